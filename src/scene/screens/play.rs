//! A sentence in play. While a decision is open, the picture depends on the lean and on nothing else.

use crate::input::Device;
use crate::parsing::{Choice, Machine};
use crate::scene::canvas::ease;
use crate::scene::widgets::aid::Shown;
use crate::scene::widgets::diagram::{Diagram, arc};
use crate::scene::widgets::face::{Mood, face};
use crate::scene::widgets::slots::{FACE_RADIUS, ROW_Y};
use crate::scene::widgets::{cards, walls};
use crate::scene::words::{self, Controls};
use crate::scene::{Canvas, Rect, palette};
use crate::session::{Moment, Trial};
use crate::time::Micros;

/// The cards take no longer than this to move, however long the animation is.
const GLIDE: Micros = Micros::from_ms(760);

/// The machine after the trial's first `steps` actions.
fn machine_after(trial: &Trial, steps: usize) -> Machine {
    let mut machine = Machine::new(trial.machine().heads().len());
    for record in &trial.actions()[..steps] {
        machine.advance(|_| record.action.effect());
    }
    machine
}

/// The sentence along the top of the screen.
pub fn sentence(canvas: &mut Canvas, shown: Shown) -> Diagram {
    Diagram::draw(canvas, shown, Rect::new(0.0, 170.0, 2.0 * canvas.reach(), 204.0), 44.0)
}

pub fn draw(
    canvas: &mut Canvas,
    shown: Shown,
    trial: &Trial,
    controls: Controls,
    lean: f32,
    now: Micros,
) {
    let animation = match (trial.moment(), trial.actions().last()) {
        (Moment::Animating { since, until }, Some(last)) => {
            let span = (until - since).secs().max(1e-3);
            let elapsed = (now - since).secs();
            Some((last, (elapsed / (span * 0.9).min(GLIDE.secs())) as f32))
        }
        _ => None,
    };
    let open = matches!(trial.moment(), Moment::Asking | Moment::Deciding { .. });
    let moved = animation.map_or(1.0, |(_, share)| ease(share));
    let after = trial.machine();
    let before = animation.map(|_| machine_after(trial, trial.actions().len() - 1));

    let diagram = sentence(canvas, shown);
    let growing = animation.and_then(|(last, _)| last.stack_top);
    diagram.arcs(canvas, after.heads(), |dependent| {
        (palette::ARC, 4.5, if Some(dependent) == growing { moved } else { 1.0 })
    });
    if let Some(top) = after.stack_top().filter(|_| open) {
        diagram.underline(canvas, top, palette::INK);
        diagram.underline(canvas, after.queue_front(), palette::INK);
    }

    let gaze = cards::cards(canvas, shown, (before.as_ref().unwrap_or(after), after), moved, open);
    let mood = match trial.moment() {
        Moment::Finished { .. } => Mood::Delighted,
        Moment::Animating { .. } if moved < 1.0 => Mood::Watching(gaze),
        _ => Mood::Attentive,
    };
    face(canvas, [0.0, ROW_Y], FACE_RADIUS, mood);
    let under_face = ROW_Y + FACE_RADIUS + 40.0;
    if open {
        // An arc, since a straight arrow would point at one of the walls and speed that answer.
        arc(canvas, [-46.0, under_face + 28.0], 46.0, 46.0, (palette::INK, 5.5, 1.0));
        canvas.text("?", [0.0, under_face + 22.0], 46.0, palette::INK);
    } else if let Some((last, _)) = animation {
        let choice: Choice = last.action.effect();
        let (name, colour) = match last.response {
            Some(_) => (words::wall(canvas, choice).0, walls::colour_of(choice)),
            None => (canvas.say("自動", "auto"), palette::QUIET_INK),
        };
        canvas.text(name, [0.0, under_face], 28.0, colour);
    }

    if !trial.is_finished() {
        // After an answer the icon rests on its wall for a moment, then walks home.
        let homeward = |share: f32| 1.0 - ease((share - 0.2) / 0.8);
        let answer =
            animation.and_then(|(last, share)| Some(last.response?.side.sign() * homeward(share)));
        walls::walls(canvas, controls, if open { lean } else { answer.unwrap_or(0.0) });
        if controls.device == Device::Board && !open {
            walls::shadow(canvas, lean);
        }
    }
}
