//! The timing test: a steady movement, in which a dropped frame is easy to see.

use crate::scene::Canvas;
use crate::scene::widgets::face::Mood;
use crate::scene::widgets::{garden, panels, walls};

pub fn draw(canvas: &mut Canvas, seconds: f32, done: f32) {
    garden::scenery(canvas);
    panels::page(
        canvas,
        Mood::Attentive,
        canvas.say("タイミングを測定中", "Measuring this computer's timing"),
        "",
    );
    panels::meter(canvas, 520.0, done);
    walls::track(canvas);
    walls::icon(canvas, (seconds * 2.5).sin());
}
