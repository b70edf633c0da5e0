//! Tables as spreadsheets read and save them.

pub mod cell;
mod column;

pub use column::Column;
