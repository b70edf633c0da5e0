//! The experiment file, its lists, and each participant's order.

mod plan;
mod settings;

pub use plan::{Block, Plan};
pub use settings::{Language, Settings, Text, Triggers};
