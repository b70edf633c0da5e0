//! What the operator has chosen on the start screen, and what there is to choose from.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use crate::experiment::{Experiment, Language};
use crate::live::InputChoice;
use crate::results::{Listing, Participant, folders};
use crate::scene::screens::start::Item;

const INPUTS: [InputChoice; 4] =
    [InputChoice::Auto, InputChoice::Board, InputChoice::Keyboard, InputChoice::Gamepad];

pub fn cycle(index: usize, step: isize, len: usize) -> usize {
    (index as isize + step).rem_euclid(len.max(1) as isize) as usize
}

#[derive(Clone)]
pub struct Form {
    pub results: PathBuf,
    pub participant: String,
    pub language: Language,
    pub pilot: bool,
    /// None is the bundled study.
    experiments: Vec<Option<PathBuf>>,
    experiment: usize,
    /// The chosen experiment's name, if it loads.
    name: Option<String>,
    /// The id is still the suggested one, which typing replaces.
    suggested: bool,
    language_chosen: bool,
    input: usize,
    sessions: Vec<Listing>,
    unfinished: usize,
}

/// Experiment files in the current folder and up to two below it.
fn experiment_files() -> impl Iterator<Item = PathBuf> {
    let skipped = |name: &str| {
        name.starts_with('.') || ["target", "results", "analysis", "tests"].contains(&name)
    };
    let walk = walkdir::WalkDir::new(".").min_depth(1).max_depth(3).sort_by_file_name().into_iter();
    let entries =
        walk.filter_entry(move |entry| !skipped(&entry.file_name().to_string_lossy())).flatten();
    // A bound, for someone who starts the program in a huge home folder.
    let paths =
        entries.take(20_000).map(|entry| entry.path().components().skip(1).collect::<PathBuf>());
    paths.filter(|path| path.extension().is_some_and(|end| end == "toml")).filter(|path| {
        let text = crate::table::read_text(path, 1 << 20).unwrap_or_default();
        text.lines().any(|line| {
            line.trim_start()
                .strip_prefix("stimuli")
                .is_some_and(|rest| rest.trim_start().starts_with('='))
        })
    })
}

impl Form {
    pub fn new(results: PathBuf) -> Self {
        Self {
            results,
            participant: String::new(),
            language: Language::Ja,
            pilot: false,
            experiments: [None].into_iter().chain(experiment_files().map(Some)).collect(),
            experiment: 0,
            name: None,
            suggested: true,
            language_chosen: false,
            input: 0,
            sessions: Vec::new(),
            unfinished: 0,
        }
    }

    pub fn say<T>(&self, ja: T, en: T) -> T {
        self.language.pick(ja, en)
    }

    pub fn experiment(&self) -> Option<&Path> {
        self.experiments[self.experiment].as_deref()
    }

    pub fn input(&self) -> InputChoice {
        INPUTS[self.input]
    }

    /// Adds a file that was dropped on the window, and points at it.
    pub fn offer(&mut self, path: &Path) {
        self.experiment = self.experiments.len();
        self.experiments.push(Some(path.to_owned()));
    }

    /// Moves on by `step` and loads the experiment, so that its problems show before anyone is waiting.
    pub fn choose_experiment(&mut self, step: isize) -> Result<()> {
        self.experiment = cycle(self.experiment, step, self.experiments.len());
        let experiment = Experiment::load(self.experiment());
        self.name = experiment.as_ref().ok().map(|experiment| experiment.name().to_owned());
        if let (Ok(experiment), false) = (&experiment, self.language_chosen) {
            self.language = experiment.settings().language;
        }
        self.read_results();
        experiment.map(drop)
    }

    fn own_sessions(&self) -> impl DoubleEndedIterator<Item = &Listing> {
        self.sessions.iter().filter(|session| Some(&session.experiment) == self.name.as_ref())
    }

    /// Looks at who has been run, and suggests the next id.
    pub fn read_results(&mut self) {
        self.sessions = folders::sessions(&self.results);
        (self.unfinished, self.suggested) = (0, true);
        self.suggest();
    }

    fn suggest(&mut self) {
        let taken: Vec<_> =
            self.own_sessions().map(|session| session.participant.as_str()).collect();
        let latest = self
            .own_sessions()
            .rfind(|session| session.pilot == self.pilot)
            .map(|session| session.participant.as_str());
        self.participant =
            Participant::suggest(latest.or(self.pilot.then_some("pilot0")), &taken).to_string();
    }

    pub fn has_run(&self, participant: &Participant) -> bool {
        self.own_sessions().any(|session| participant.resembles(&session.participant))
    }

    /// The latest first, whatever their experiment: resuming needs none of its files.
    fn all_unfinished(&self) -> impl Iterator<Item = &Listing> {
        self.sessions.iter().rev().filter(|session| !session.completed)
    }

    pub fn unfinished(&self) -> Option<&Listing> {
        self.all_unfinished().nth(self.unfinished)
    }

    /// The chosen experiment's results, and where their analysis goes: beside the results folder.
    pub fn analysis_folders(&self) -> Result<(PathBuf, PathBuf)> {
        let name = self
            .name
            .as_ref()
            .context(self.say("この実験は読み込めません。", "This experiment cannot be loaded."))?;
        ensure!(
            self.own_sessions().next().is_some(),
            self.say("この実験の記録はまだありません。", "This experiment has no results yet.")
        );
        Ok((self.results.join(name), self.results.with_file_name("analysis").join(name)))
    }

    pub fn type_text(&mut self, text: &str) {
        if std::mem::take(&mut self.suggested) {
            self.participant.clear();
        }
        self.participant.push_str(text);
    }

    pub fn erase(&mut self) {
        self.suggested = false;
        self.participant.pop();
    }

    pub fn change(&mut self, item: Item, step: isize) {
        match item {
            Item::Input => self.input = cycle(self.input, step, INPUTS.len()),
            Item::Language => {
                (self.language, self.language_chosen) = (self.say(Language::En, Language::Ja), true)
            }
            Item::Pilot => {
                self.pilot = !self.pilot;
                if self.suggested {
                    self.suggest();
                }
            }
            Item::Unfinished => {
                self.unfinished = cycle(self.unfinished, step, self.all_unfinished().count())
            }
            _ => {}
        }
    }

    pub fn value(&self, item: Item) -> String {
        match item {
            Item::Experiment => self.experiment().map_or(self.say("付属の実験（study）", "The bundled study").into(), |path| path.display().to_string()),
            Item::Participant => self.participant.clone(),
            Item::Language => self.say("日本語", "English").into(),
            Item::Pilot if self.pilot => self.say("はい（分析から除外されます）", "Yes (kept out of the analysis)").into(),
            Item::Pilot => self.say("いいえ", "No").into(),
            Item::Unfinished => self.unfinished().map_or(self.say("なし", "None").into(), |session| {
                let started = session.started.get(..16).unwrap_or_default().replace('T', " ");
                let Listing { participant, experiment, sentences_done, sentences_planned, .. } = session;
                format!("{participant}　{experiment}　{sentences_done} / {sentences_planned}　{started}")
            }),
            _ => String::new(),
        }
    }

    /// What to say when there is no news.
    pub fn overview(&self) -> String {
        let done = self
            .own_sessions()
            .filter(|session| session.completed && !session.pilot && !session.simulated)
            .count();
        let folder = std::path::absolute(&self.results).unwrap_or_else(|_| self.results.clone());
        let home = std::env::home_dir().filter(|_| cfg!(unix));
        let at_home =
            home.and_then(|home| Some(Path::new("~").join(folder.strip_prefix(home).ok()?)));
        let folder = at_home.as_ref().unwrap_or(&folder).display();
        self.say(
            format!("完了した参加者：{done}人　保存先：{folder}\nほかの実験ファイルは、このウィンドウにドロップしても選べます。"),
            format!("Participants finished: {done}.　Results go to {folder}\nTo use another experiment file, drop it on this window."),
        )
    }
}
