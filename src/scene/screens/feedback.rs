//! After a sentence: OK or NG and, in practice, where the player left the right path.

use std::f32::consts::TAU;

use super::play;
use crate::parsing::Choice;
use crate::scene::canvas::ease;
use crate::scene::shapes::curve;
use crate::scene::widgets::aid::Shown;
use crate::scene::widgets::diagram::Diagram;
use crate::scene::widgets::face::{Mood, face};
use crate::scene::widgets::{garden, panels};
use crate::scene::{Align, Canvas, Point, Rect, palette, words};
use crate::session::Trial;

fn timed_out(trial: &Trial) -> bool {
    trial.machine().tree().is_none()
}

/// A ring for OK and a cross for NG, as a Japanese teacher marks them.
pub fn mark(canvas: &mut Canvas, [x, y]: Point, radius: f32, correct: bool) {
    if correct {
        canvas.line(&curve([x, y], [radius, radius], 0.0, TAU), radius * 0.3, palette::RIGHT);
    } else {
        for slope in [-0.85, 0.85] {
            canvas.line(
                &[[x - 0.85 * radius, y - slope * radius], [x + 0.85 * radius, y + slope * radius]],
                radius * 0.3,
                palette::WRONG,
            );
        }
    }
}

/// Flowers that spring out from a point and settle.
pub fn burst(canvas: &mut Canvas, [x, y]: Point, radius: f32, age: f32) {
    let out = ease(age / 0.45);
    for (index, petals) in
        (0_u8..).zip([palette::PETAL, palette::FACE, palette::LAWN].into_iter().cycle().take(9))
    {
        let angle = (f32::from(index) / 9.0 - 0.25) * TAU;
        garden::flower(
            canvas,
            [x + radius * out * angle.cos(), y + 0.9 * radius * out * angle.sin()],
            6.0 + 11.0 * out,
            petals,
        );
    }
}

/// OK or NG over the tree that the player built. It shows nothing of the right tree.
pub fn verdict(canvas: &mut Canvas, shown: Shown, trial: &Trial, age: f32) {
    play::sentence(canvas, shown)
        .arcs(canvas, trial.machine().heads(), |_| (palette::ARC, 4.5, 1.0));
    let (correct, y) = (trial.is_correct(), 480.0);
    let settling = 1.0 - ease(age / 0.6);
    if correct {
        burst(canvas, [0.0, y - 8.0], 160.0, age);
        face(canvas, [0.0, y - 36.0 * (age * 10.0).sin().abs() * settling], 92.0, Mood::Delighted);
    } else {
        face(canvas, [14.0 * (age * 22.0).sin() * settling, y], 92.0, Mood::Sorry);
    }
    mark(canvas, [-330.0, y], 74.0 * (0.6 + 0.4 * ease(age / 0.2)), correct);
    let (word, colour) = if correct { ("OK", palette::RIGHT) } else { ("NG", palette::WRONG) };
    canvas.text(word, [340.0, y], 130.0, colour);
    if timed_out(trial) {
        canvas.text(canvas.say("時間切れです", "Time is up"), [0.0, 640.0], 44.0, palette::WRONG);
    }
}

/// For an experiment without feedback.
pub fn withheld(canvas: &mut Canvas, trial: &Trial) {
    let (mood, title) = if timed_out(trial) {
        (Mood::Sorry, canvas.say("時間切れです", "Time is up"))
    } else {
        (Mood::Friendly, canvas.say("この文は終わりです", "That sentence is done"))
    };
    panels::page(canvas, mood, title, "");
}

/// The verdict or, after a wrong action, both trees and the step where they part.
pub fn explained(canvas: &mut Canvas, shown: Shown, trial: &Trial, age: f32) {
    let decisions = trial.actions().iter().filter(|record| record.response.is_some());
    let parting = (1..).zip(decisions).find(|(_, record)| !record.is_correct());
    let Some((number, parting, top)) =
        parting.and_then(|(number, record)| Some((number, record, record.stack_top?)))
    else {
        return verdict(canvas, shown, trial, age);
    };
    let (built, gold, reach) =
        (trial.machine().heads(), shown.sentence.tree.heads(), canvas.reach());
    let rows = [
        (188.0, built, false, canvas.say("あなたの答え", "Your tree")),
        (442.0, gold, true, canvas.say("正しい答え", "The right tree")),
    ];
    for (y, heads, correct, name) in rows {
        let colour = if correct { palette::RIGHT } else { palette::WRONG };
        let panel = Rect::new(0.0, y, 2.0 * reach - 8.0, 234.0);
        canvas.plate(panel, palette::CARD, palette::EDGE, 2.0);
        mark(canvas, [panel.left() + 36.0, panel.top() + 32.0], 14.0, correct);
        let name = if correct { name.to_owned() } else { format!("NG　{name}") };
        canvas.text_at(&name, [panel.left() + 66.0, panel.top() + 32.0], Align::Left, 28.0, colour);
        let diagram =
            Diagram::draw(canvas, shown, Rect::new(0.0, y + 12.0, panel.width - 32.0, 184.0), 42.0);
        let differs = |dependent: usize| built[dependent - 1] != gold[dependent - 1];
        diagram.arcs(canvas, heads, |dependent| {
            if differs(dependent) { (colour, 7.0, 1.0) } else { (palette::QUIET_INK, 3.0, 1.0) }
        });
        diagram.underline(canvas, top, colour);
    }
    let (dependent, head) = (shown.quoted(canvas, top), shown.quoted(canvas, parting.queue_front));
    let (chosen, right) =
        (words::wall(canvas, parting.action.effect()).0, words::wall(canvas, parting.expected).0);
    let (ja, en) = if parting.expected == Choice::Reduce {
        ("係る", "depends")
    } else {
        ("係らない", "does not depend")
    };
    let text = canvas.say(
        format!("{number}回目の判断で {chosen} を選びました。\n{dependent}は{head}に{ja}ので、正解は {right} です。"),
        format!("At decision {number} you chose {chosen}.\n{dependent} {en} on {head}, so the answer was {right}."),
    );
    panels::speech(canvas, &text, palette::EDGE);
}
