//! The pieces that screens are made of.

pub mod aid;
pub mod cards;
pub mod diagram;
pub mod face;
pub mod garden;
pub mod panels;
pub mod slots;
pub mod walls;
