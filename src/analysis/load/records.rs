//! What `session.json` adds to the tables: ids as they were typed, and how the session was run.

use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use rustc_hash::FxHashMap;
use serde::Deserialize;

use super::identity::is_unique;
use super::spreadsheet::{comes_from, is_convertible};
use crate::analysis::data::{Session, Setup};
use crate::analysis::{Progress, count, parallel};
use crate::experiment::Settings;
use crate::results::FORMAT;
use crate::stimuli::split_bunsetsu;
use crate::table::cell::BYTE_ORDER_MARK;

pub struct Record {
    pub path: PathBuf,
    pub participant: String,
    pub session: Session,
}

/// A stimulus's id, condition and item.
type Names = [String; 3];

#[derive(Default)]
pub struct Records {
    /// By session id, or by folder where other sessions could have the same id.
    sessions: FxHashMap<PathBuf, Record>,
    unreadable: Vec<String>,
    /// By sentence, the names that a spreadsheet could change.
    fragile: FxHashMap<Vec<String>, Vec<Names>>,
}

impl Records {
    pub fn read(paths: &[PathBuf], progress: &Progress) -> Result<Self> {
        let mut records = Self::default();
        for read in parallel::map(paths, |path| read(path).inspect(|_| progress.advance())) {
            let (record, fragile) = match read? {
                Read::Record(record, fragile) => (*record, fragile),
                Read::Unreadable(cause) => {
                    records.unreadable.push(cause);
                    continue;
                }
            };
            records.sessions.insert(key(&record.session.id, &record.path), record);
            for (sentence, names) in fragile {
                let known = records.fragile.entry(sentence).or_default();
                if !known.contains(&names) {
                    known.push(names);
                }
            }
        }
        Ok(records)
    }

    /// The record of a session that has rows in `table`.
    pub fn get(&self, session: &str, table: &Path) -> Option<&Record> {
        self.sessions.get(&key(session, table))
    }

    pub fn warning(&self) -> Option<String> {
        Some(format!(
            "The tables are analysed without {} that cannot be read, such as {}. `gardenpath rebuild` writes it again.",
            count(self.unreadable.len(), "session.json file"),
            self.unreadable.first()?
        ))
    }

    /// The id, condition and item that these cells had when they were written.
    pub fn restore(&self, sentence: &str, cells: [&str; 3]) -> Names {
        let known = self.fragile.get(&split_bunsetsu(sentence)).into_iter().flatten();
        let fits =
            |names: &&Names| cells.iter().zip(*names).all(|(cell, name)| comes_from(cell, name));
        let exact = known.clone().find(|names| **names == cells);
        exact
            .or_else(|| known.clone().find(fits))
            .cloned()
            .unwrap_or_else(|| cells.map(String::from))
    }
}

fn key(session: &str, file: &Path) -> PathBuf {
    if is_unique(session) { session.into() } else { file.with_file_name("") }
}

/// The fields that matter here. The tables can be analysed without any of them.
#[derive(Default, Deserialize)]
#[serde(default)]
struct Document {
    format: u32,
    software: String,
    experiment: String,
    fingerprint: String,
    participant: String,
    session: String,
    simulated: bool,
    pilot: bool,
    sentences_planned: Option<usize>,
    settings: Settings,
    stimuli: Stimuli,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct Stimuli {
    blocks: Vec<Block>,
}

#[derive(Deserialize)]
struct Block {
    sentences: Vec<Named>,
}

/// A sentence without the parts that would be slow to read for every session.
#[derive(Deserialize)]
struct Named {
    id: String,
    condition: String,
    item: Option<String>,
    bunsetsu: Vec<String>,
}

enum Read {
    Record(Box<Record>, Vec<(Vec<String>, Names)>),
    Unreadable(String),
}

fn read(path: &Path) -> Result<Read> {
    let json = std::fs::read_to_string(path).map_err(|error| error.to_string());
    let json =
        json.as_deref().map(|json| json.trim_start_matches(BYTE_ORDER_MARK)).map_err(Clone::clone);
    let document = json
        .clone()
        .and_then(|json| serde_json::from_str::<Document>(json).map_err(|error| error.to_string()));
    let format = match &document {
        Ok(document) => Some(document.format.into()),
        Err(_) => json.ok().and_then(|json| {
            serde_json::from_str::<serde_json::Value>(json).ok()?["format"].as_u64()
        }),
    };
    if let Some(format) = format.filter(|format| *format > FORMAT.into()) {
        bail!(
            "{} is in format {format}, from a newer Gardenpath; this one reads up to {FORMAT}, so update it",
            path.display()
        );
    }
    let document = match document {
        Ok(document) => document,
        Err(cause) => return Ok(Read::Unreadable(format!("{} ({cause})", path.display()))),
    };
    let Document { software, experiment, fingerprint, participant, simulated, pilot, .. } =
        document;
    let Settings { animation_ms, feedback, deadline_ms, .. } = document.settings;
    let setup = document.sentences_planned.map(|planned| Setup {
        software,
        animation_ms,
        feedback,
        deadline_ms,
        planned,
    });
    let session = Session {
        id: document.session,
        experiment,
        fingerprint,
        simulated,
        pilot,
        setup,
        ..Session::default()
    };
    let sentences = document.stimuli.blocks.into_iter().flat_map(|block| block.sentences);
    let named = sentences
        .map(|each| (each.bunsetsu, [each.id, each.condition, each.item.unwrap_or_default()]));
    let fragile =
        named.filter(|(_, names)| names.iter().any(|name| is_convertible(name))).collect();
    Ok(Read::Record(Box::new(Record { path: path.into(), participant, session }), fragile))
}
