//! Stimulus tables and the sentences in them.

mod sentence;

pub use sentence::Sentence;
