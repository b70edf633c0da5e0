//! Simulated participants, who play the real session on a clock of their own.

mod player;

use std::sync::Arc;

pub use player::Player;

use crate::experiment::Plan;
use crate::input::{Device, Signal, Timed};
use crate::parsing::Choice;
use crate::results::Entry;
use crate::session::{Input, Moment, Progress, Session, Stage};
use crate::time::Micros;

/// How long a simulated participant looks at a screen that only needs a jump.
const GLANCE: Micros = Micros::from_ms(1500);

/// Plays `plan` to its end, giving `record` every input and event as a journal would get them.
pub fn play(plan: Arc<Plan>, player: &mut Player, mut record: impl FnMut(Micros, Entry)) {
    let device = Device::Keyboard;
    let mut now = Micros::ZERO;
    let (mut session, mut events) =
        Session::start(Arc::clone(&plan), device, Progress::default(), now);
    let mut choices: Vec<(Choice, Micros)> = Vec::new();
    loop {
        for Timed { at, value } in events {
            record(at, Entry::Event(value));
        }
        let view = session.view();
        let (delay, input) = match (&view.stage, view.trial().map(|trial| trial.moment())) {
            (Stage::Over, _) => return,
            (Stage::Sentence { place, .. }, Some(Moment::Opening)) => {
                let sentence = place.find(&plan).map(|found| found.0);
                choices =
                    sentence.map(|sentence| player.decide(sentence, *place)).unwrap_or_default();
                choices.reverse();
                (Micros::ZERO, Input::Presented(view.cue))
            }
            (Stage::Sentence { .. }, Some(Moment::Asking)) => {
                (Micros::ZERO, Input::Presented(view.cue))
            }
            (Stage::Sentence { .. }, Some(Moment::Animating { until, .. })) => {
                (until - now, Input::Tick)
            }
            (Stage::Sentence { .. }, Some(Moment::Deciding { .. })) => {
                let (choice, rt) = choices.pop().unwrap_or((Choice::Shift, GLANCE));
                (rt, Input::Signal(Signal::Respond { side: plan.side_of(choice), device }))
            }
            _ => (GLANCE, Input::Signal(Signal::Next { device })),
        };
        now += delay;
        events = session.handle(now, &input);
        record(now, Entry::Input(input));
    }
}
