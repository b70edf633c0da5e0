//! Words in boxes: pages, prompts, badges and the operator's notices.

use super::face::{Mood, face};
use super::walls::TRACK_Y;
use crate::scene::palette::{self, Colour};
use crate::scene::{Align, Canvas, Rect};

/// A page of its own: the face, a title and a few lines.
pub fn page(canvas: &mut Canvas, mood: Mood, title: &str, body: &str) {
    face(canvas, [0.0, 215.0], 84.0, mood);
    canvas.fitted(title, [0.0, 375.0], 58.0, 1120.0, palette::INK);
    let height = (canvas.wrap(body, 36.0, 1120.0).len() as f32 * 54.0).min(250.0);
    canvas.paragraph(
        body,
        Rect::new(0.0, 450.0 + height / 2.0, 1120.0, height),
        Align::Centre,
        36.0,
        palette::INK,
    );
}

/// What to do to move on.
pub fn prompt(canvas: &mut Canvas, text: &str) {
    let size = canvas.size_to_fit(text, 36.0, 1040.0);
    let rect = Rect::new(0.0, TRACK_Y, canvas.width_of(text, size) + 84.0, 76.0);
    canvas.plate(rect, palette::INK, palette::INK.mix(palette::BLACK, 0.4), 1.0);
    canvas.text(text, [0.0, TRACK_Y], size, palette::CARD);
}

/// A box of words between the cards and the lawn.
pub fn speech(canvas: &mut Canvas, text: &str, edge: Colour) {
    let rect = Rect::new(0.0, 654.0, 2.0 * canvas.reach() - 10.0, 148.0);
    canvas.plate(rect, palette::CARD, edge, 3.0);
    canvas.paragraph(
        text,
        Rect { width: rect.width - 48.0, height: rect.height - 16.0, ..rect },
        Align::Centre,
        32.0,
        palette::INK,
    );
}

/// A mark in the top right corner, such as PILOT.
pub fn badge(canvas: &mut Canvas, text: &str) {
    let width = canvas.width_of(text, 22.0) + 28.0;
    let rect = Rect::new(canvas.reach() - width / 2.0, 36.0, width, 40.0);
    canvas.rounded(rect, 10.0, palette::WRONG);
    canvas.text(text, [rect.x, rect.y], 22.0, palette::CARD);
}

/// Small words for the operator along the bottom edge.
pub fn notice(canvas: &mut Canvas, text: &str) {
    let rect = Rect::new(0.0, 882.0, 2.0 * canvas.reach(), 34.0);
    canvas.above(|canvas| {
        canvas.rounded(rect, 8.0, palette::NOTICE);
        let line = text.split_whitespace().collect::<Vec<_>>().join(" ");
        let size = canvas.size_to_fit(&line, 19.0, rect.width - 20.0).max(14.0);
        canvas.text(
            &canvas.shortened(&line, size, rect.width - 20.0),
            [rect.x, rect.y],
            size,
            palette::INK,
        );
    });
}

/// A bar that is filled to `share`.
pub fn meter(canvas: &mut Canvas, y: f32, share: f32) {
    canvas.line(&[[-300.0, y], [300.0, y]], 22.0, palette::EDGE);
    canvas.line(&[[-300.0, y], [-300.0 + 600.0 * share.clamp(0.0, 1.0), y]], 22.0, palette::LEAF);
}
