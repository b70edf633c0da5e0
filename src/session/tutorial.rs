//! The tutorial's lessons. What the coach says about them belongs to the game.

use super::{Pace, Trial};
use crate::parsing::Tree;
use crate::stimuli::Sentence;
use crate::time::Micros;

/// Each lesson's sentence, heads and gloss. The first is shown; the others are played.
const LESSONS: [(&str, &[usize], &str); 4] = [
    ("白い/犬が/ボールを/追いかけた", &[2, 4, 4, 0], "white/the dog/a ball/chased"),
    ("丸い/月が/昇った", &[2, 3, 0], "round/the moon/rose"),
    ("馬が/にんじんを/かじった", &[3, 3, 0], "the horse/a carrot/bit"),
    ("王様が/長い/ひげを/なでた", &[4, 3, 4, 0], "the king/long/his beard/stroked"),
];
pub const LESSON_COUNT: usize = LESSONS.len();

/// Automatic actions stay long enough for the coach's words about them to be read.
const READING_FACTOR: i64 = 4;

#[derive(Clone, Debug, PartialEq)]
pub struct Lesson {
    pub index: usize,
    pub sentence: Sentence,
    /// None for a lesson that is only shown.
    pub trial: Option<Trial>,
    /// The open decision was answered wrongly. Lessons take only the right answer.
    pub mistaken: bool,
}

impl Lesson {
    /// None after the last lesson.
    pub fn new(index: usize, animation: Micros) -> Option<Self> {
        let (text, heads, gloss) = LESSONS.get(index)?;
        let split = |text: &str| text.split('/').map(str::to_owned).collect();
        let tree = Tree::from_heads(heads).ok()?;
        let automatic = Micros(animation.0.saturating_mul(READING_FACTOR));
        let trial = (index > 0)
            .then(|| Trial::new(tree.clone(), Pace { automatic, ..Pace::even(animation) }));
        let sentence = Sentence {
            gloss: Some(split(gloss)),
            ..Sentence::new("", "tutorial", split(text), tree)
        };
        Some(Self { index, sentence, trial, mistaken: false })
    }
}
