//! How a simulated participant answers, and how long they take.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rand_distr::StandardNormal;

use crate::parsing::{Choice, Machine};
use crate::session::Place;
use crate::stimuli::Sentence;
use crate::time::Micros;

pub struct Player {
    rng: ChaCha8Rng,
}

impl Player {
    pub fn new(seed: u64) -> Self {
        Self { rng: ChaCha8Rng::seed_from_u64(seed) }
    }

    /// Each decision of one sentence, in order, with its time.
    pub fn decide(&mut self, sentence: &Sentence, _place: Place) -> Vec<(Choice, Micros)> {
        let (accuracy, slowing) = match sentence.condition.as_str() {
            "CTRL" => (0.69, 1.0),
            "EB" => (0.85, 1.0),
            "LB" => (0.49, 1.25),
            _ => (0.73, 1.0),
        };
        let decisions =
            sentence.tree.correct_play().iter().filter(|action| !action.is_automatic()).count();
        let slip = (decisions > 0 && !self.rng.random_bool(accuracy))
            .then(|| self.rng.random_range(0..decisions));
        let mut machine = Machine::new(sentence.bunsetsu.len());
        let mut made = Vec::new();
        let mut choose = |state: &Machine| {
            let right = state.expected(&sentence.tree);
            let choice = if slip == Some(made.len()) { right.other() } else { right };
            let median = if made.is_empty() { 7.3 } else { 2.8 } * slowing;
            let noise: f64 = self.rng.sample(StandardNormal);
            made.push((choice, Micros::from_secs(median * (0.4 * noise).exp())));
            choice
        };
        while machine.advance(&mut choose).is_some() {}
        made
    }
}
