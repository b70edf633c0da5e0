//! `gardenpath simulate`: simulated participants through the real session, without a window.

use std::path::PathBuf;
use std::sync::Arc;

use anyhow::{Result, anyhow};

use crate::experiment::Experiment;
use crate::input::Device;
use crate::results::{Entry, Header, Note, Participant, Recorder, Run};
use crate::simulation::{self, Player};
use crate::time::Micros;

#[derive(clap::Args)]
pub struct Args {
    /// An experiment file or a stimulus table [default: the bundled study]
    experiment: Option<PathBuf>,
    /// How many participants to simulate
    #[arg(long, value_parser = clap::value_parser!(u32).range(1..))]
    participants: u32,
    /// The folder for their results
    #[arg(long, value_name = "DIR")]
    results: PathBuf,
    /// The same seed gives the same results
    #[arg(long, default_value_t = 1)]
    seed: u32,
}

pub fn run(args: Args) -> Result<()> {
    let experiment = Experiment::load(args.experiment.as_deref())?;
    for number in 0..args.participants {
        // Consecutive seeds take the lists in turn.
        let seed = (u64::from(args.seed) << 20) * u64::from(experiment.lists()) + u64::from(number);
        let participant: Participant =
            format!("sim{:03}", number + 1).parse().map_err(|cause| anyhow!("{cause}"))?;
        let plan = experiment.plan(seed)?;
        let header = Header {
            simulated: true,
            session: format!("sim-{seed}"),
            ..Header::new(&participant, plan.clone())
        };
        let mut recorder = Recorder::create(&args.results, header)?;
        recorder.push(Micros::ZERO, &Entry::Note(Note::Run(Run::new(Device::Keyboard))));
        simulation::play(Arc::new(plan), &mut Player::new(seed), |at, entry| {
            recorder.push(at, &entry)
        });
        recorder.commit(false)?;
        recorder.save_tables()?;
    }
    eprintln!("Simulated {} participants in {}", args.participants, args.results.display());
    Ok(())
}
