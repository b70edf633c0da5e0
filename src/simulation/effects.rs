//! What is true of a simulated population: the study's findings, or effects planted by a user.

use anyhow::{Result, bail, ensure};

use crate::analysis::{milliseconds, percent_argument};
use crate::experiment::Experiment;
use crate::table::closest;

/// With none of these given, players are like those of the published study.
#[derive(Clone, Debug, Default, clap::Args)]
#[command(
    next_help_heading = "Planted effects (without any, players are like the published study's)"
)]
pub struct Effects {
    /// Make a condition's sentences take this much longer, as in LB=2000; LB=0 plants nothing
    #[arg(long = "effect", value_name = "CONDITION=MS", value_parser = cost)]
    pub costs_ms: Vec<(String, f64)>,
    /// Give a condition this accuracy instead of 73%, as in LB=50
    #[arg(long = "accuracy", value_name = "CONDITION=PERCENT", value_parser = accuracy)]
    pub accuracies: Vec<(String, f64)>,
    /// Let items differ in time by this SD [default: 0 with planted effects, else 700]
    #[arg(long, value_name = "MS", value_parser = milliseconds)]
    pub item_sd_ms: Option<f64>,
}

impl Effects {
    pub fn are_published(&self) -> bool {
        self.costs_ms.is_empty() && self.accuracies.is_empty()
    }

    pub fn item_sd_ms(&self) -> f64 {
        self.item_sd_ms.unwrap_or(if self.are_published() { 700.0 } else { 0.0 })
    }

    /// Refuses an effect that would silently go nowhere.
    pub fn check(&self, experiment: &Experiment) -> Result<()> {
        for planted in [&self.costs_ms, &self.accuracies] {
            for (at, (name, _)) in planted.iter().enumerate() {
                check_condition(experiment, name)?;
                ensure!(
                    planted[..at].iter().all(|other| other.0 != *name),
                    "{name} is given twice; give it once"
                );
            }
        }
        Ok(())
    }
}

/// The value given for a condition.
pub fn planted(values: &[(String, f64)], condition: &str) -> Option<f64> {
    values.iter().find(|(name, _)| name == condition).map(|(_, value)| *value)
}

/// The main phase's conditions, in the order of the stimulus table.
pub fn conditions(experiment: &Experiment) -> Vec<String> {
    let mut names: Vec<String> = Vec::new();
    for sentence in experiment.sentences() {
        if !names.contains(&sentence.condition) {
            names.push(sentence.condition.clone());
        }
    }
    names
}

pub fn check_condition(experiment: &Experiment, name: &str) -> Result<()> {
    let names = conditions(experiment);
    if !names.iter().any(|known| known == name) {
        let near = closest(name, names.iter().map(String::as_str));
        let hint = near.map(|near| format!(" (is {near} meant?)")).unwrap_or_default();
        bail!("the experiment has no condition {name}{hint}; it has {}", names.join(", "));
    }
    Ok(())
}

fn cost(text: &str) -> Result<(String, f64), &'static str> {
    let parts = text
        .rsplit_once('=')
        .and_then(|(name, ms)| Some((name.to_owned(), ms.parse::<f64>().ok()?)));
    parts
        .filter(|(_, ms)| ms.abs() <= 600_000.0)
        .ok_or("give a condition and up to 600000 ms, as in LB=2000")
}

fn accuracy(text: &str) -> Result<(String, f64), String> {
    let (name, percent) =
        text.rsplit_once('=').ok_or("give a condition and a percentage, as in LB=50")?;
    Ok((name.to_owned(), percent_argument(percent)?))
}
