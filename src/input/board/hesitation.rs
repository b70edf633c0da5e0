//! How the body moved within one decision.

use serde::{Deserialize, Serialize};

use crate::time::Micros;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Hesitation {
    /// The instant at which the movement that reached the wall began.
    pub movement_onset: Micros,
    /// The furthest lean toward the wall not chosen, where that wall is 1.
    pub opposite_lean: f32,
    pub reversals: u32,
    pub peak_speed_mm_s: f32,
}
