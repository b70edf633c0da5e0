//! A participant's run as a pure state machine: timed [`Input`]s go in, timed [`Event`]s come out.
//!
//! Nothing here reads a clock, a file or a device, so the same inputs always give the same events.

mod course;
mod event;
mod holds;
mod record;
mod run;
#[cfg(test)]
pub mod tests;
mod trial;
pub mod tutorial;

pub use course::{AfterSet, Place, Progress};
pub use event::{Event, Input, Screen};
pub use holds::Hold;
pub use record::{ActionRecord, Flag, Phase, Response, TrialRecord};
pub use run::{Session, Stage, View};
pub use trial::{Moment, Pace, Trial};
