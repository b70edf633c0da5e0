//! The Wii Balance Board: protocol, driver, virtual board, and the leans and jumps read from it.

mod calibration;
pub mod hesitation;

pub use calibration::{Calibration, CalibrationProgress, CalibrationStep};
