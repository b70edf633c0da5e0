//! Measures this computer's frames for a few seconds.

use std::sync::mpsc::Sender;

use bevy::prelude::KeyCode;

use super::{Desk, Lab, Mode, Turn};
use crate::experiment::Language;
use crate::input::clock;
use crate::results::{Display, FrameSummary};
use crate::scene::{Canvas, screens};
use crate::time::Micros;

/// A window takes a moment to reach its size and its pace.
const SETTLING: Micros = Micros::from_ms(1000);

pub struct TimingTest {
    span: Micros,
    began: Option<Micros>,
    findings: Sender<(Display, FrameSummary)>,
}

impl TimingTest {
    pub fn new(span: Micros, findings: Sender<(Display, FrameSummary)>) -> Self {
        Self { span, began: None, findings }
    }
}

impl Mode for TimingTest {
    fn frame(&mut self, lab: &mut Lab, desk: &Desk, canvas: &mut Canvas) -> Turn {
        let now = clock::now();
        self.began = self.began.or(lab.presentation.is_showing().then_some(now + SETTLING));
        let elapsed = self.began.map_or(Micros(-1), |began| now - began);
        canvas.language = Language::En;
        screens::timing::draw(
            canvas,
            now.secs() as f32,
            (elapsed.secs() / self.span.secs()) as f32,
        );
        if elapsed < Micros::ZERO {
            lab.presentation.restart_log();
        }
        if let Some(display) = lab.display.clone().filter(|_| elapsed >= self.span) {
            // The command is waiting for them.
            let _ = self.findings.send((display, lab.timing()));
        }
        if elapsed >= self.span || desk.pressed(KeyCode::Escape) { Turn::End } else { Turn::Stay }
    }
}
