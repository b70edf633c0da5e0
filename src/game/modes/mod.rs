//! What the window can be used for. Each mode draws one frame at a time, and says when it is done.

mod demo;
mod replay;
mod session;
mod start;
mod timing;

use std::sync::Arc;

use anyhow::Result;
pub use demo::Demo;
pub use replay::Playback;
pub use session::Running;
pub use start::Start;
pub use timing::TimingTest;

use super::{Desk, Lab};
use crate::fonts::Fonts;
use crate::scene::Canvas;

pub enum Turn {
    Stay,
    /// From the start screen, which comes back when the mode ends.
    Visit(Box<Start>, Box<dyn Mode>),
    End,
}

pub trait Mode {
    fn frame(&mut self, lab: &mut Lab, desk: &Desk, canvas: &mut Canvas) -> Turn;

    /// Called once, however the mode ends. Gives what the operator should be told.
    fn finish(&mut self, _lab: &mut Lab) -> Result<Option<String>> {
        Ok(None)
    }

    /// None for the embedded fonts.
    fn fonts(&self) -> Option<Arc<Fonts>> {
        None
    }

    /// Whether the pointer and an input method are wanted.
    fn is_for_operator(&self) -> bool {
        false
    }
}
