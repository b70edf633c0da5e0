//! `gardenpath power`: how many participants does an effect need?

use std::fmt::Write;
use std::path::PathBuf;

use anyhow::Result;
use clap::value_parser;

use super::outfile::print;
use crate::analysis::{Measure, Progress};
use crate::experiment::Experiment;
use crate::simulation::Effects;
use crate::simulation::power::{self, Power, Question, Studies};

/// The sizes tried when none is given.
const SIZES: [u32; 22] =
    [4, 6, 8, 10, 12, 14, 16, 18, 20, 24, 28, 32, 36, 40, 50, 60, 70, 80, 100, 120, 160, 200];

#[derive(clap::Args)]
pub struct Args {
    /// An experiment file or a stimulus table [default: the bundled study]
    experiment: Option<PathBuf>,
    /// The condition to test [default: the first with a planted effect, else LB]
    #[arg(long)]
    condition: Option<String>,
    /// The condition to compare it with [default: the first other one that is not the fillers]
    #[arg(long, value_name = "CONDITION")]
    baseline: Option<String>,
    /// What to compare [default: time, unless only accuracies are planted]
    #[arg(long, value_enum)]
    measure: Option<Compared>,
    /// The share of studies that should find the effect
    #[arg(long, default_value_t = 0.8, value_parser = share)]
    power: f64,
    /// The significance level, two-sided
    #[arg(long, default_value_t = 0.05, value_parser = share)]
    alpha: f64,
    /// The sizes to try, as in 12,24 [default: from 4 until the power is reached, at most 200]
    #[arg(long, value_name = "N", value_delimiter = ',', value_parser = value_parser!(u32).range(2..=2000))]
    participants: Vec<u32>,
    /// How many studies to simulate
    #[arg(long, default_value_t = 1000, value_parser = value_parser!(u32).range(1..=10_000))]
    studies: u32,
    /// The first study's seed. The next study has the next seed
    #[arg(long, default_value_t = 1)]
    seed: u32,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    effects: Effects,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Compared {
    /// The studentized residual of sentence time
    Time,
    /// The share of whole trees correct
    Accuracy,
}

fn share(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|share| *share > 0.0 && *share < 1.0)
        .ok_or("give a number between 0 and 1")
}

pub fn run(args: Args) -> Result<()> {
    let experiment = Experiment::load(args.experiment.as_deref())?;
    args.effects.check(&experiment)?;
    let (condition, baseline) =
        power::choose_pair(&experiment, &args.effects, args.condition, args.baseline)?;
    let only_accuracy = args.effects.costs_ms.is_empty() && !args.effects.are_published();
    let is_accuracy = args.measure.map_or(only_accuracy, |measure| measure == Compared::Accuracy);
    let measure = if is_accuracy { Measure::Accuracy } else { Measure::Studentized };
    let question = Question { condition, baseline, measure, alpha: args.alpha };
    let players = if args.effects.are_published() {
        "like the published study's"
    } else {
        "with the planted effects"
    };

    let searching = args.participants.is_empty();
    let mut sizes = if searching { SIZES.to_vec() } else { args.participants };
    sizes.sort_unstable();
    sizes.dedup();
    let seeds = (0..args.studies).map(|study| args.seed.wrapping_add(study));
    let mut studies = Studies::new(&experiment, args.effects, &question, seeds);
    let (progress, mut rows) = (Progress::on_stderr(), Vec::new());
    for size in sizes {
        let row = studies.grow_to(size, &progress)?;
        rows.push(row);
        if searching && row.by_participants_holm.min(row.by_both) >= args.power {
            break;
        }
    }
    drop(progress);

    let needed = |of: fn(&Power) -> f64| {
        rows.iter().find(|row| of(row) >= args.power).map(|row| row.participants)
    };
    let answers = [
        ("by_participants", "by participants", needed(|row| row.by_participants)),
        (
            "by_participants_holm",
            "by participants, with Holm's correction",
            needed(|row| row.by_participants_holm),
        ),
        ("by_both", "both by participants and by items", needed(|row| row.by_both)),
    ];
    if args.json {
        let needed: serde_json::Map<_, _> =
            answers.iter().map(|(key, _, size)| (key.to_string(), (*size).into())).collect();
        let json = serde_json::json!({
            "contrast": question, "studies": args.studies, "power": args.power, "sizes": rows, "needed": needed,
        });
        return print(&format!("{json:#}"));
    }
    let mut out = String::new();
    let Question { condition, baseline, alpha, .. } = &question;
    let what = if is_accuracy { "accuracy" } else { "residual time" };
    writeln!(out, "{condition} against {baseline} in {what}, with players {players}.")?;
    writeln!(out, "The share of {} simulated studies with p < {alpha}:\n", args.studies)?;
    writeln!(out, "participants  by participants  with Holm  by items  by both")?;
    for Power { participants, by_participants, by_participants_holm, by_items, by_both } in &rows {
        writeln!(
            out,
            "{participants:12}  {by_participants:15.3}  {by_participants_holm:9.3}  {by_items:8.3}  {by_both:7.3}"
        )?;
    }
    writeln!(out, "\nParticipants needed for a power of {}:", args.power)?;
    let largest = rows.last().map_or(0, |row| row.participants);
    for (_, test, size) in answers {
        let size = size.map_or(format!("not reached with {largest}"), |size| size.to_string());
        writeln!(out, "  {test}: {size}")?;
    }
    print(out.trim_end())
}
