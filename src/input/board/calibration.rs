//! Fitting the walls to one participant.

use serde::{Deserialize, Serialize};

/// What the participant is asked to do.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum CalibrationStep {
    /// Stay off the board.
    Empty,
    /// Step on and stand still.
    Stand,
    LeanLeft,
    LeanRight,
    /// Come back to the middle.
    Centre,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct CalibrationProgress {
    pub step: CalibrationStep,
    /// How much of the step is done, from 0 to 1.
    pub done: f32,
}

/// A participant's neutral point and walls, in millimetres right of the board's centre.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Calibration {
    pub neutral_mm: f32,
    pub left_wall_mm: f32,
    pub right_wall_mm: f32,
    /// The board faces the wrong way, and its readings are turned to make up for it.
    pub turned_round: bool,
}
