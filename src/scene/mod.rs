//! What each screen looks like: plain functions from a state to shapes and text on a [`Canvas`].
//!
//! Nothing here knows of Bevy, so every layout can be tested at every size without a window.

mod canvas;
pub mod palette;
pub mod screens;
mod shapes;
#[cfg(test)]
mod tests;
mod text;
mod widgets;
mod words;

pub use canvas::{Canvas, LAYERS, Point, Rect};
pub use shapes::Triangles;
pub use text::{Align, Label};
pub use widgets::garden::photodiode;
