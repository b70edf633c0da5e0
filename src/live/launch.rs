//! Everything that can be refused, done before the participant sees a screen.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Result, bail};

use crate::experiment::{Experiment, Language, Plan, is_bare_table};
use crate::fonts::Fonts;
use crate::input::clock;
use crate::input::trigger::Port;
use crate::results::{Header, Listing, Participant, Recorder, folders, journal};
use crate::session::Progress;
use crate::time::Micros;

/// A new session, as the operator asked for it.
pub struct Request {
    pub experiment: Option<PathBuf>,
    pub participant: Participant,
    pub results: PathBuf,
    pub seed: Option<u64>,
    pub language: Option<Language>,
    pub practice: bool,
    pub pilot: bool,
    /// The board is a virtual one.
    pub simulated: bool,
}

/// A session that is ready to run.
pub struct Launch {
    pub plan: Arc<Plan>,
    pub fonts: Arc<Fonts>,
    /// What the operator should know before it starts.
    pub notices: Vec<String>,
    pub(super) recorder: Option<Recorder>,
    pub(super) progress: Progress,
    pub(super) triggers: Option<Port>,
    /// The session's instant 0 on the process's clock.
    pub(super) origin: Micros,
}

fn file_name(path: &Path) -> Option<String> {
    path.file_name().map(|name| name.to_string_lossy().into_owned())
}

impl Launch {
    fn unrecorded(plan: Plan) -> Result<Self> {
        Ok(Self {
            fonts: Arc::new(Fonts::load(&plan.settings.fonts)?),
            triggers: plan.settings.triggers.as_ref().map(Port::open).transpose()?,
            plan: Arc::new(plan),
            notices: Vec::new(),
            recorder: None,
            progress: Progress::default(),
            origin: clock::now(),
        })
    }

    /// `ready` is asked last, so that a folder is made only for a session that can run.
    pub fn new(request: &Request, ready: fn() -> Result<()>) -> Result<Self> {
        let experiment = Experiment::load(request.experiment.as_deref())?;
        let mut earlier = folders::sessions(&request.results);
        earlier.retain(|session| session.experiment == experiment.name());
        let seed = request.seed.unwrap_or_else(|| {
            let counted = earlier
                .iter()
                .filter(|session| !session.pilot && session.simulated == request.simulated);
            let (list, lists) =
                (folders::least_used_list(counted, experiment.lists()), experiment.lists());
            // The list is the seed's remainder, so the seed alone reproduces the whole session.
            u64::from(rand::random::<u32>() / lists * lists) + u64::from(list - 1)
        });
        let mut plan = experiment.plan(seed)?;
        plan.settings.language = request.language.unwrap_or(plan.settings.language);
        if !request.practice {
            plan.practice.clear();
        }
        let mut launch = Self::unrecorded(plan.clone())?;
        if let Some(same) =
            earlier.iter().rfind(|session| request.participant.resembles(&session.participant))
        {
            let advice = if same.completed {
                ""
            } else {
                " To finish that one instead, quit and resume it."
            };
            let id = &same.participant;
            launch.notices.push(format!(
                "{id} has been run before. This is a new session, and the old one is kept.{advice}"
            ));
        }
        ready()?;
        let source = request.experiment.as_deref().and_then(file_name);
        launch.origin = clock::now();
        let header = Header::new(&request.participant, plan);
        let header =
            Header { pilot: request.pilot, simulated: request.simulated, source, ..header };
        launch.recorder = Some(Recorder::create(&request.results, header)?);
        Ok(launch)
    }

    /// The tutorial and practice alone. Nothing is recorded.
    pub fn practice(path: Option<&Path>, language: Option<Language>) -> Result<Self> {
        let mut plan = Experiment::load(path)?.plan(rand::random::<u32>().into())?;
        if plan.practice.is_empty() {
            // Someone who names a bare table wants to play it. A design's test sentences stay unseen.
            if let Some(path) = path.filter(|path| !is_bare_table(path)) {
                bail!("{} has no practice sentences; add a [practice] section", path.display());
            }
            plan.practice = vec![plan.main().cloned().collect()];
            plan.settings.tutorial = false;
        }
        plan.blocks.clear();
        plan.settings.triggers = None;
        plan.settings.language = language.unwrap_or(plan.settings.language);
        Self::unrecorded(plan)
    }

    /// The participant's latest session, which must be unfinished. The experiment's files may have
    /// changed or gone, so they only help to choose between experiments.
    pub fn find_unfinished(
        results: &Path,
        participant: &Participant,
        experiment: Option<&Path>,
    ) -> Result<Listing> {
        let mut own = folders::sessions(results);
        own.retain(|session| session.participant == participant.to_string());
        if let Some(path) = experiment {
            let name =
                Experiment::load(experiment).ok().map(|experiment| experiment.name().to_owned());
            let named = |session: &Listing| Some(&session.experiment) == name.as_ref();
            let any_named = own.iter().any(named);
            own.retain(
                |session| {
                    if any_named { named(session) } else { session.source == file_name(path) }
                },
            );
        } else if own.iter().any(|session| session.source.is_none()) {
            own.retain(|session| session.source.is_none());
        }
        let Some(latest) = own.last() else {
            bail!(
                "{participant} has no session of this experiment in {}; check the id and --results",
                results.display()
            );
        };
        if own.iter().any(|session| session.experiment != latest.experiment) {
            bail!("{participant} has sessions of several experiments; name the experiment's file");
        }
        // A session begun again by mistake, and left at once, must not hide the one with the data.
        let unfinished = own.iter().rev().take_while(|session| !session.completed);
        match unfinished.min_by_key(|session| session.sentences_done == 0) {
            Some(session) => Ok(session.clone()),
            None => bail!(
                "{participant} finished the session in {}; there is nothing to resume",
                latest.folder.display()
            ),
        }
    }

    pub fn resume(folder: &Path, simulated: bool) -> Result<Self> {
        let (recorder, resumed) = Recorder::resume(folder)?;
        let header = Arc::clone(recorder.header());
        if simulated && !header.simulated {
            bail!(
                "{} is a real session, and cannot go on with a virtual board",
                folder.join(journal::FILE).display()
            );
        }
        let started = header.started.parse::<jiff::Timestamp>().ok();
        let since = started.map(|started| {
            Micros(jiff::Timestamp::now().as_microsecond() - started.as_microsecond())
        });
        // The wall clock bridges the interruption, unless it was put back meanwhile.
        let origin =
            clock::now() - since.unwrap_or_default().max(resumed.last + Micros::from_ms(1));
        Ok(Self {
            recorder: Some(recorder),
            progress: resumed.progress,
            origin,
            ..Self::unrecorded(header.plan.clone())?
        })
    }

    /// None for practice, which is not recorded.
    pub fn header(&self) -> Option<&Arc<Header>> {
        self.recorder.as_ref().map(Recorder::header)
    }
}
