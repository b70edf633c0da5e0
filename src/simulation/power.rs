//! Many simulated studies, grown together, to see how often an effect comes out significant.

use std::sync::{Arc, Mutex};

use anyhow::{Context, Result, ensure};
use rustc_hash::FxHashMap;
use serde::Serialize;

use super::effects::{check_condition, conditions};
use super::{Effects, Player, participant_seed};
use crate::analysis::{Interim, Measure, Observation, PValues, Progress, parallel};
use crate::experiment::{Experiment, Plan};
use crate::parsing::{Action, Choice, Machine};
use crate::session::{Phase, Place};
use crate::stimuli::is_filler;
use crate::time::Micros;

/// The contrast whose power is wanted.
#[derive(Serialize)]
pub struct Question {
    pub condition: String,
    pub baseline: String,
    pub measure: Measure,
    pub alpha: f64,
}

/// The shares of studies in which the contrast was significant.
#[derive(Clone, Copy, Serialize)]
pub struct Power {
    pub participants: u32,
    pub by_participants: f64,
    pub by_participants_holm: f64,
    pub by_items: f64,
    pub by_both: f64,
}

/// The condition to test and its baseline, where the user has not named them.
pub fn choose_pair(
    experiment: &Experiment,
    effects: &Effects,
    condition: Option<String>,
    baseline: Option<String>,
) -> Result<(String, String)> {
    let mut names = conditions(experiment);
    names.sort_by_key(|name| is_filler(name));
    let planted =
        effects.costs_ms.iter().chain(&effects.accuracies).map(|(name, _)| name.clone()).next();
    let condition = condition.or(planted).or(names.iter().find(|name| *name == "LB").cloned());
    let condition =
        condition.context("say which effect to look for, as in --effect CONDITION=2000")?;
    let baseline = baseline.or(names.into_iter().find(|name| *name != condition));
    let baseline =
        baseline.context("the experiment has one condition, so there is nothing to compare")?;
    check_condition(experiment, &condition)?;
    check_condition(experiment, &baseline)?;
    ensure!(
        condition != baseline,
        "{condition} cannot be compared with itself; choose another --baseline"
    );
    Ok((condition, baseline))
}

pub struct Studies<'a> {
    experiment: &'a Experiment,
    effects: Arc<Effects>,
    question: &'a Question,
    conditions: Vec<String>,
    items: FxHashMap<&'a str, usize>,
    /// Each with its seed: the one that `simulate` would need to write the same study.
    studies: Vec<(u32, Mutex<Interim>)>,
    participants: u32,
}

impl<'a> Studies<'a> {
    pub fn new(
        experiment: &'a Experiment,
        effects: Effects,
        question: &'a Question,
        seeds: impl Iterator<Item = u32>,
    ) -> Self {
        let conditions = conditions(experiment);
        let position =
            |name: &String| conditions.iter().position(|other| other == name).unwrap_or_default();
        let pair = (position(&question.condition), position(&question.baseline));
        let studies =
            seeds.map(|seed| (seed, Mutex::new(Interim::new(&conditions, pair)))).collect();
        let items =
            experiment.sentences().iter().map(|each| each.item.as_deref().unwrap_or(&each.id));
        let items = items.zip(0..).collect();
        Self {
            experiment,
            effects: effects.into(),
            question,
            conditions,
            items,
            studies,
            participants: 0,
        }
    }

    /// Adds participants to every study until it has this many, and tests each.
    pub fn grow_to(&mut self, participants: u32, progress: &Progress) -> Result<Power> {
        progress.start(
            format!("Simulating studies of {participants} participants"),
            self.studies.len(),
        );
        let tested = parallel::map(&self.studies, |(study, interim)| {
            let mut interim = interim.lock().expect("a study is given to one thread");
            for number in self.participants..participants {
                let seed = participant_seed(self.experiment, *study, number);
                let player = Player::new(self.effects.clone(), (*study).into(), seed);
                interim.add(&self.observe(&self.experiment.plan(seed)?, &player, number as usize));
            }
            progress.advance();
            Ok(interim.test(self.question.measure))
        });
        let tested = tested.into_iter().collect::<Result<Vec<PValues>>>()?;
        self.participants = participants;
        let share = |p_value: fn(&PValues) -> Option<f64>| {
            let significant =
                tested.iter().filter_map(p_value).filter(|p| *p < self.question.alpha);
            significant.count() as f64 / tested.len() as f64
        };
        Ok(Power {
            participants,
            by_participants: share(|p| p.by_participants),
            by_participants_holm: share(|p| p.holm),
            by_items: share(|p| p.by_items),
            by_both: share(|p| Some(p.by_participants?.max(p.by_items?))),
        })
    }

    /// What the analysis would read from this player's session, without the session's screens.
    fn observe(&self, plan: &Plan, player: &Player, participant: usize) -> Vec<Observation> {
        let length = plan.main().count();
        let deadline = plan.settings.deadline_ms.map(|ms| Micros::from_ms(ms.into()));
        let mut observed = Vec::with_capacity(length);
        for (order, sentence) in (1..).zip(plan.main()) {
            let decisions = player.decide(sentence, Place { phase: Phase::Main, order }, length);
            // It would be flagged, and so excluded.
            if deadline.is_some_and(|deadline| decisions.iter().any(|(_, rt)| *rt > deadline)) {
                continue;
            }
            let (mut machine, mut choices) =
                (Machine::new(sentence.bunsetsu.len()), decisions.iter());
            let mut next =
                |_: &Machine| choices.next().map_or(Choice::Shift, |(choice, _)| *choice);
            let play: Vec<Action> = std::iter::from_fn(|| machine.advance(&mut next)).collect();
            let count = |action| Some(play.iter().filter(|taken| **taken == action).count());
            let covariates = [
                sentence.morae.map(|morae| morae as usize),
                Some(sentence.characters()),
                Some(sentence.bunsetsu.len()),
                Some(order),
                count(Action::DefaultShift),
                count(Action::DefaultReduce),
                count(Action::Shift),
                count(Action::Reduce),
                Some(Action::switches(&play)),
            ];
            observed.push(Observation {
                participant,
                condition: self
                    .conditions
                    .iter()
                    .position(|name| *name == sentence.condition)
                    .unwrap_or_default(),
                item: self.items[sentence.item.as_deref().unwrap_or(&sentence.id)],
                correct: machine.heads() == sentence.tree.heads(),
                rt_ms: Some(decisions.iter().map(|(_, rt)| *rt).sum::<Micros>().ms()),
                covariates: covariates.map(|count| count.map(|count| count as f32)),
            });
        }
        observed
    }
}
