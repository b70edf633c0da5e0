//! Keyboard, gamepad and board, each read on its own thread and turned into timed [`Signal`]s.

pub mod board;
pub mod clock;
pub mod key;
pub mod signal;

pub use key::{Key, Keys};
pub use signal::{Device, Posture, Side, Signal, Sink, Timed};
