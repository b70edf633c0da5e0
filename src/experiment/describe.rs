//! A design in words, so that its author can see whether it is the one that they meant.

use anyhow::Result;

use super::{Experiment, Wall};
use crate::stimuli::Lengths;

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

impl Experiment {
    /// One statement a line. Counts are those of the first list.
    pub fn describe(&self) -> Result<Vec<String>> {
        let plan = self.plan(0)?;
        let mut lines = vec![format!(
            "{} has {} ({}). A participant sees {}.",
            self.main.place,
            counted(self.sentences().len(), "sentence"),
            self.main.encoding,
            plan.main().count()
        )];
        lines.push(match plan.practice.len() {
            0 => "Practice: none.".to_owned(),
            sets => format!(
                "Practice: {} in {}, with {} required.",
                counted(self.practice_sentences().len(), "sentence"),
                counted(sets, "set"),
                self.settings().min_practice_sets
            ),
        });
        for (block, spec) in plan.blocks.iter().zip(self.design.specs()) {
            let mut groups = Lengths::by_condition(&block.sentences);
            groups.sort_by_key(|group| group.condition);
            let mut parts: Vec<_> = groups
                .iter()
                .map(|group| format!("{} {}", group.sentences, group.condition))
                .collect();
            parts.push(if spec.shuffle { "shuffled" } else { "in the table's order" }.to_owned());
            parts.extend((!block.breaks.is_empty()).then(|| counted(block.breaks.len(), "break")));
            lines.push(format!("Block {}: {}.", block.name, parts.join(", ")));
        }
        lines.push(match self.wall() {
            Wall::Fixed(side) => format!("SHIFT is the {} wall.", side.name()),
            Wall::Counterbalanced => "The SHIFT wall is counterbalanced.".to_owned(),
        });
        lines.push(match self.lists() {
            1 => "There is one list: everyone sees the same sentences.".to_owned(),
            lists => format!(
                "There are {lists} lists: balance is exact after every {lists} participants."
            ),
        });
        Ok(lines)
    }
}
