//! How each device's movements are named to a participant.

use super::Canvas;
use crate::experiment::Settings;
use crate::input::{Device, Key, Keys, Side};
use crate::parsing::Choice;

/// What a participant answers with.
#[derive(Clone, Copy, Debug)]
pub struct Controls {
    pub device: Device,
    pub keys: Keys,
    pub ask_for_jump: bool,
    pub shift_side: Side,
}

fn key_name(canvas: &Canvas, key: Key) -> String {
    let name = key.to_string();
    match name.as_str() {
        "Left" => "←".into(),
        "Right" => "→".into(),
        "Up" => "↑".into(),
        "Down" => "↓".into(),
        "Space" => canvas.say("スペース", "Space").into(),
        _ => name,
    }
}

impl Controls {
    pub fn new(device: Device, settings: &Settings, shift_side: Side) -> Self {
        Self { device, keys: settings.keys, ask_for_jump: settings.ask_for_jump, shift_side }
    }

    pub fn choice_at(self, side: Side) -> Choice {
        if side == self.shift_side { Choice::Shift } else { Choice::Reduce }
    }

    pub fn side_of(self, choice: Choice) -> Side {
        if choice == Choice::Shift { self.shift_side } else { self.shift_side.other() }
    }

    /// The movement that touches a wall, such as "Lean left".
    pub fn touch(self, canvas: &Canvas, side: Side) -> String {
        let (ja, en, key) = match side {
            Side::Left => ("左", "left", self.keys.left),
            Side::Right => ("右", "right", self.keys.right),
        };
        let key = key_name(canvas, key);
        match self.device {
            Device::Board => canvas.say(format!("{ja}に体重をかける"), format!("Lean {en}")),
            Device::Keyboard => canvas.say(format!("{key}キーを押す"), format!("Press {key}")),
            Device::Gamepad => {
                canvas.say(format!("スティックを{ja}に倒す"), format!("Push the stick {en}"))
            }
        }
    }

    /// How to move on, followed by what that will do: 次へ, "go on".
    pub fn prompt(self, canvas: &Canvas, ja: &str, en: &str) -> String {
        let key = key_name(canvas, self.keys.next);
        match self.device {
            Device::Board if self.ask_for_jump => {
                canvas.say(format!("ジャンプで{ja}"), format!("Jump to {en}"))
            }
            Device::Board => canvas.say(
                format!("ひざをすばやく曲げ伸ばしして{ja}"),
                format!("Bend your knees and rise quickly to {en}"),
            ),
            Device::Keyboard => {
                canvas.say(format!("{key}キーで{ja}"), format!("Press {key} to {en}"))
            }
            Device::Gamepad => {
                canvas.say(format!("ボタンで{ja}"), format!("Press a button to {en}"))
            }
        }
    }
}

/// A wall's name, and the answer that it stands for.
pub fn wall(canvas: &Canvas, choice: Choice) -> (&'static str, &'static str) {
    match choice {
        Choice::Shift => ("SHIFT", canvas.say("係らない", "does not depend")),
        Choice::Reduce => ("REDUCE", canvas.say("係る", "depends")),
    }
}
