//! One file for each screen.

mod calibration;
pub mod exhibition;
mod feedback;
mod hold;
mod pages;
mod play;
pub mod replay;
pub mod start;
pub mod timing;
mod tutorial;

use super::widgets::aid::Shown;
use super::widgets::{garden, panels};
use super::words::Controls;
use super::{Canvas, photodiode};
use crate::results::Header;
use crate::session::{Moment, Phase, Progress, Stage, View};
use crate::time::Micros;

/// Draws whatever a session is showing at `now`. Practice alone has no header.
pub fn session(canvas: &mut Canvas, view: &View, header: Option<&Header>, now: Micros) {
    let (plan, settings) = (&view.plan, &view.plan.settings);
    canvas.language = settings.language;
    let controls = Controls::new(view.device, settings, plan.shift_side);
    let age = (now - view.since).secs() as f32;
    garden::scenery(canvas);
    match (&view.stage, view.hold) {
        (_, Some(hold)) => hold::draw(canvas, hold, view, header.is_some()),
        (Stage::Instructions { page }, _) => pages::instructions(canvas, plan, *page, controls),
        (Stage::Tutorial(lesson), _) => {
            tutorial::draw(canvas, lesson, controls, view.lean, (now, age))
        }
        (Stage::Ready { place, resumed }, _) => {
            pages::ready(canvas, plan, *place, *resumed, controls)
        }
        (Stage::Sentence { place, trial }, _) => {
            let Some((sentence, _)) = place.find(plan) else { return };
            let shown = Shown { sentence, aid: None };
            let practice = place.phase == Phase::Practice;
            let (number, total) = Progress::count(*place, plan);
            garden::progress(
                canvas,
                if practice { canvas.say("練習", "Practice") } else { "" },
                number,
                total,
            );
            if !trial.is_finished() {
                play::draw(canvas, shown, trial, controls, view.lean, now);
            } else {
                match (practice, settings.feedback) {
                    (true, _) => feedback::explained(canvas, shown, trial, age),
                    (false, true) => feedback::verdict(canvas, shown, trial, age),
                    (false, false) => feedback::withheld(canvas, trial),
                }
                panels::prompt(canvas, &controls.prompt(canvas, "次へ", "go on"));
            }
        }
        (&Stage::PracticeEnd { correct, size, after, another }, _) => {
            pages::practice_end(
                canvas,
                (correct, size),
                after,
                another,
                controls,
                !plan.blocks.is_empty(),
            );
        }
        (Stage::Break, _) => pages::rest(canvas, view, controls),
        (Stage::Closing | Stage::Over, _) => pages::closing(canvas, plan, controls, age),
    }
    match header {
        Some(header) if header.pilot => panels::badge(canvas, canvas.say("予備実験", "PILOT")),
        Some(header) if header.simulated => {
            panels::badge(canvas, canvas.say("模擬データ", "SIMULATED"))
        }
        _ => {}
    }
    if let Some(notice) = view.notice.as_ref().filter(|_| view.shows_notice()) {
        panels::notice(canvas, notice);
    }
    if settings.photodiode {
        let open = matches!(&view.stage, Stage::Sentence { trial, .. } if matches!(trial.moment(), Moment::Asking | Moment::Deciding { .. }));
        photodiode(canvas, open && view.hold.is_none());
    }
}

/// Draws the coming sentence unseen, so that its glyphs are ready before its first frame.
pub fn warm(canvas: &mut Canvas, sentence: &crate::stimuli::Sentence) {
    let mut rehearsal = Canvas::new(
        [canvas.window.width * canvas.scale, canvas.window.height * canvas.scale],
        canvas.fonts.clone(),
    );
    rehearsal.language = canvas.language;
    let trial =
        crate::session::Trial::new(sentence.tree.clone(), crate::session::Pace::even(Micros::ZERO));
    let controls = Controls::new(
        crate::input::Device::Keyboard,
        &Default::default(),
        crate::input::Side::Left,
    );
    play::draw(&mut rehearsal, Shown { sentence, aid: None }, &trial, controls, 0.0, Micros::ZERO);
    for label in rehearsal.layers.into_iter().flat_map(|layer| layer.labels) {
        canvas.label(super::Label { colour: label.colour.faded(0.0), ..label });
    }
}
