//! Every column of a session's tables: its name, unit and meaning, beside the code that fills it.

use std::collections::BTreeSet;

use super::Header;
use crate::input::{Device, Posture, Timed};
use crate::parsing::Action;
use crate::session::{ActionRecord, Flag, Response, TrialRecord};
use crate::stimuli::Sentence;
use crate::table::Column;
use crate::table::cell::escape;

/// A finished sentence, with all that its rows are made from.
pub struct Played<'a> {
    pub header: &'a Header,
    pub sentence: &'a Sentence,
    pub block: String,
    pub trial: &'a TrialRecord,
    /// The device of the run in which the sentence was played.
    pub device: Device,
}

/// A column and how to fill it.
pub struct Field<F>(pub Column, pub F);

type OfTrial = Field<fn(&Played) -> String>;
type OfAction = Field<fn(&Played, &ActionRecord) -> String>;
type OfSample = Field<fn(&Timed<Posture>) -> String>;

const fn column(name: &'static str, unit: &'static str, meaning: &'static str) -> Column {
    Column::new(name, unit, meaning)
}

fn text(text: &str) -> String {
    escape(text).into_owned()
}

fn bit(value: bool) -> String {
    u8::from(value).to_string()
}

fn maybe(value: Option<impl ToString>) -> String {
    value.map(|value| value.to_string()).unwrap_or_default()
}

fn decimals(value: Option<f32>, places: usize) -> String {
    maybe(value.map(|value| format!("{value:.places$}")))
}

fn flags(flags: &BTreeSet<Flag>) -> String {
    flags.iter().map(|flag| flag.name()).collect::<Vec<_>>().join(" ")
}

fn count(played: &Played, action: Action) -> String {
    played.trial.actions.iter().filter(|record| record.action == action).count().to_string()
}

fn devices(played: &Played) -> String {
    let responses = played.trial.actions.iter().filter_map(|record| record.response);
    let mut used: BTreeSet<_> = responses.map(|response| response.device.name()).collect();
    if used.is_empty() {
        used.insert(played.device.name());
    }
    used.into_iter().collect::<Vec<_>>().join(" ")
}

fn of_response<T>(record: &ActionRecord, get: impl Fn(Response) -> Option<T>) -> Option<T> {
    record.response.and_then(get)
}

/// The first columns of both `trials.csv` and `actions.csv`.
#[rustfmt::skip]
pub const LEADING: &[OfTrial] = &[
    Field(column("participant", "text", "The participant's id. `007` is not `7`."), |p| text(&p.header.participant)),
    Field(column("session", "text", "The session's id, which is also its folder's name."), |p| text(&p.header.session)),
    Field(column("phase", "text", "`practice` or `main`."), |p| p.trial.phase.name().into()),
    Field(column("order", "count", "The sentence's place within its phase, from 1."), |p| p.trial.order.to_string()),
    Field(column("id", "text", "The sentence's id in the stimulus table."), |p| text(&p.sentence.id)),
    Field(column("condition", "text", "The sentence's condition."), |p| text(&p.sentence.condition)),
];

#[rustfmt::skip]
pub const TRIAL: &[OfTrial] = &[
    Field(column("correct", "0/1", "Whether the whole tree was right."), |p| bit(p.trial.correct)),
    Field(column("rt_ms", "ms", "The sum of the decision times. Empty after a timeout."), |p| maybe(p.trial.rt())),
    Field(column("input", "text", "`board`, `keyboard` or `gamepad`; two, if the keyboard stood in for part of the sentence."), devices),
    Field(column("flags", "text", "Reasons to distrust the row, separated by spaces. It includes those of every action."), |p| flags(&p.trial.flags)),
    Field(column("sentence", "text", "The bunsetsu, separated by slashes."), |p| text(&p.sentence.slashed())),
    Field(column("heads", "positions", "The correct head of each bunsetsu, from 1, with 0 for the root."), |p| p.sentence.tree.to_string()),
    Field(column("response_heads", "positions", "The heads that the participant built. Empty after a timeout."), |p| maybe(p.trial.response_heads.as_ref())),
    Field(column("actions", "text", "The play: `s` default shift, `r` default reduce, `S` SHIFT, `R` REDUCE."), |p| Action::spell(&p.trial.play())),
    Field(column("morae", "count", "The sentence's morae. Empty if the stimulus table gives no reading or count."), |p| maybe(p.sentence.morae)),
    Field(column("characters", "count", "The sentence's characters."), |p| p.sentence.characters().to_string()),
    Field(column("bunsetsu", "count", "The sentence's bunsetsu."), |p| p.sentence.bunsetsu.len().to_string()),
    Field(column("default_shifts", "count", "Default shifts in the play."), |p| count(p, Action::DefaultShift)),
    Field(column("default_reduces", "count", "Default reduces in the play."), |p| count(p, Action::DefaultReduce)),
    Field(column("shifts", "count", "The participant's SHIFTs."), |p| count(p, Action::Shift)),
    Field(column("reduces", "count", "The participant's REDUCEs."), |p| count(p, Action::Reduce)),
    Field(column("switches", "count", "Changes between SHIFT and REDUCE, skipping automatic actions."), |p| Action::switches(&p.trial.play()).to_string()),
    Field(column("duration_ms", "ms", "From the sentence's first frame to the end of its last animation."), |p| (p.trial.end - p.trial.onset).to_string()),
    Field(column("onset_ms", "ms", "The frame that first showed the sentence, from the session's start."), |p| p.trial.onset.to_string()),
    Field(column("dropped_frames", "count", "Frames lost while the sentence was played."), |p| p.trial.dropped_frames.to_string()),
];

#[rustfmt::skip]
pub const ACTION: &[OfAction] = &[
    Field(column("correct", "0/1", "Whether the action does what `expected` says."), |_, a| bit(a.is_correct())),
    Field(column("rt_ms", "ms", "`response_ms` minus `onset_ms`. Empty for automatic actions."), |_, a| maybe(a.rt())),
    Field(column("input", "text", "The device that answered; for automatic actions, the session's."), |p, a| a.response.map_or(p.device, |r| r.device).name().into()),
    Field(column("flags", "text", "Reasons to distrust the row, separated by spaces."), |_, a| flags(&a.flags)),
    Field(column("step", "count", "The action's place in the play, from 0."), |_, a| a.step.to_string()),
    Field(column("action", "text", "`default_shift`, `default_reduce`, `shift` or `reduce`."), |_, a| a.action.name().into()),
    Field(column("stack_top", "position", "The bunsetsu on top of the stack, from 1. Empty when the stack is."), |_, a| maybe(a.stack_top)),
    Field(column("queue_front", "position", "The bunsetsu at the front of the queue, from 1."), |_, a| a.queue_front.to_string()),
    Field(column("expected", "text", "`reduce` if the stack top's correct head is the queue front, else `shift`."), |_, a| Action::from(a.expected).name().into()),
    Field(column("on_path", "0/1", "Whether the sentence had no error before this step."), |_, a| bit(a.on_path)),
    Field(column("onset_ms", "ms", "The frame that opened the decision, or an automatic action's start, from the session's start."), |_, a| a.onset.to_string()),
    Field(column("response_ms", "ms", "The key press or wall crossing, from the session's start. Empty for automatic actions."), |_, a| maybe(a.response.map(|r| r.at))),
    Field(column("duration_ms", "ms", "From the onset to the end of the animation."), |_, a| (a.end - a.onset).to_string()),
    Field(column("side", "text", "The wall touched: `left` or `right`."), |_, a| maybe(a.response.map(|r| r.side.name()))),
    Field(column("movement_onset_ms", "ms", "Board only: when the movement that reached the wall began, from the session's start."), |_, a| maybe(of_response(a, |r| Some(r.hesitation?.movement_onset)))),
    Field(column("opposite_lean", "walls", "Board only: the furthest lean toward the wall not chosen, where that wall is 1."), |_, a| decimals(of_response(a, |r| Some(r.hesitation?.opposite_lean)), 3)),
    Field(column("reversals", "count", "Board only: changes of direction within the decision."), |_, a| maybe(of_response(a, |r| Some(r.hesitation?.reversals)))),
    Field(column("peak_speed_mm_s", "mm/s", "Board only: the highest sideways speed of the centre of pressure."), |_, a| decimals(of_response(a, |r| Some(r.hesitation?.peak_speed_mm_s)), 1)),
];

/// The last columns of both tables. The stimulus table's own columns follow them.
#[rustfmt::skip]
pub const TRAILING: &[OfTrial] = &[
    Field(column("item", "text", "The item of which the sentence is a version. Empty if the stimulus table has none."), |p| text(p.sentence.item.as_deref().unwrap_or_default())),
    Field(column("block", "text", "The block's name, or `practice1`, `practice2` and so on."), |p| text(&p.block)),
    Field(column("list", "count", "The counterbalancing list, from 1."), |p| p.header.plan.list.to_string()),
    Field(column("experiment", "text", "The experiment's name."), |p| text(&p.header.plan.experiment)),
    Field(column("fingerprint", "text", "A digest of the design and stimuli. It changes when either is edited."), |p| text(&p.header.plan.fingerprint)),
    Field(column("simulated", "0/1", "Whether the player was simulated, or the board virtual."), |p| bit(p.header.simulated)),
    Field(column("pilot", "0/1", "Whether the session was a pilot run."), |p| bit(p.header.pilot)),
];

#[rustfmt::skip]
pub const SAMPLE: &[OfSample] = &[
    Field(column("t_ms", "ms", "The report's arrival, from the session's start."), |s| s.at.to_string()),
    Field(column("top_left", "body weights", "The load on the front left sensor."), |s| decimals(Some(s.value.shares[0]), 4)),
    Field(column("top_right", "body weights", "The load on the front right sensor."), |s| decimals(Some(s.value.shares[1]), 4)),
    Field(column("bottom_left", "body weights", "The load on the back left sensor."), |s| decimals(Some(s.value.shares[2]), 4)),
    Field(column("bottom_right", "body weights", "The load on the back right sensor."), |s| decimals(Some(s.value.shares[3]), 4)),
    Field(column("x_mm", "mm", "The centre of pressure, right of the board's centre. Empty without enough load."), |s| decimals(s.value.centre_mm.map(|centre| centre[0]), 1)),
    Field(column("y_mm", "mm", "The centre of pressure, forward of the board's centre."), |s| decimals(s.value.centre_mm.map(|centre| centre[1]), 1)),
    Field(column("lean", "walls", "0 at the participant's neutral point, −1 at the left wall and 1 at the right."), |s| decimals(s.value.lean, 3)),
    Field(column("fresh", "0/1", "0 when the board repeated its last sample."), |s| bit(s.value.fresh)),
];

fn of<F>(fields: &[Field<F>]) -> impl Iterator<Item = Column> {
    fields.iter().map(|field| field.0)
}

/// The columns of `trials.csv`.
pub fn trials() -> Vec<Column> {
    of(LEADING).chain(of(TRIAL)).chain(of(TRAILING)).collect()
}

/// The columns of `actions.csv`.
pub fn actions() -> Vec<Column> {
    of(LEADING).chain(of(ACTION)).chain(of(TRAILING)).collect()
}

/// The columns of `board.csv`.
pub fn board() -> Vec<Column> {
    of(SAMPLE).collect()
}
