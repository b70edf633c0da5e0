//! A session or a practice run in the window.

use std::sync::Arc;

use anyhow::Result;
use bevy::prelude::KeyCode;

use super::{Desk, Lab, Mode, Turn};
use crate::fonts::Fonts;
use crate::input::{Device, clock};
use crate::live::{Launch, Live, Message};
use crate::results::{Display, Header, Note};
use crate::scene::{Canvas, screens};
use crate::session::{Hold, Input, Phase, Stage, View};

pub struct Running {
    launch: Option<Launch>,
    live: Option<Live>,
    device: Device,
    header: Option<Arc<Header>>,
    fonts: Arc<Fonts>,
    /// What the session was last told.
    focused: bool,
    display: Option<Display>,
    summed_up_at: usize,
}

impl Running {
    pub fn new(launch: Launch, device: Device) -> Self {
        let (header, fonts) = (launch.header().cloned(), Arc::clone(&launch.fonts));
        Self {
            launch: Some(launch),
            live: None,
            device,
            header,
            fonts,
            focused: true,
            display: None,
            summed_up_at: 0,
        }
    }

    fn begin(&mut self, lab: &mut Lab, mut launch: Launch) {
        if let Some(why) = lab.keyboard.why_frame().filter(|_| self.device == Device::Keyboard) {
            let warning =
                format!("Keys are timed by the frame, which adds several ms of noise: {why}");
            tell!("warning: {warning}");
            launch.notices.push(warning);
        }
        lab.keyboard.set_keys(launch.plan.settings.keys);
        lab.presentation.restart_log();
        self.live = Some(Live::start(launch, &lab.devices, self.device));
    }

    /// Tells the session, and through it the journal, what only the window knows.
    fn report(&mut self, lab: &Lab, desk: &Desk, view: &View) {
        let line = &lab.devices.line;
        if std::mem::replace(&mut self.focused, desk.focused) != desk.focused {
            line.input(clock::now(), Input::Focus(desk.focused));
        }
        if self.display != lab.display {
            self.display.clone_from(&lab.display);
            self.display
                .iter()
                .for_each(|display| line.send(Message::Note(Note::Display(display.clone()))));
        }
        if std::mem::replace(&mut self.summed_up_at, view.main_done) != view.main_done {
            line.send(Message::Note(Note::Timing(lab.timing())));
        }
        if view.awaits_frame() {
            lab.presentation.report(view.cue);
        }
    }
}

impl Mode for Running {
    fn frame(&mut self, lab: &mut Lab, desk: &Desk, canvas: &mut Canvas) -> Turn {
        if let Some(launch) = self.launch.take() {
            self.begin(lab, launch);
        }
        let Some(live) = &self.live else { return Turn::End };
        let view = live.view();
        screens::session(canvas, &view, self.header.as_deref(), live.now());
        if let Some((sentence, _)) = view.coming.and_then(|place| place.find(&view.plan)) {
            screens::warm(canvas, sentence);
        }
        self.report(lab, desk, &view);
        let settings = &view.plan.settings;
        if settings.sound {
            let in_main =
                matches!(view.stage, Stage::Sentence { place, .. } if place.phase == Phase::Main);
            lab.sounds.follow(view.trial(), settings.feedback || !in_main);
        }
        let paused = view.hold == Some(Hold::Operator);
        if paused && desk.pressed(KeyCode::KeyC) {
            lab.devices.line.input(clock::now(), Input::Recalibrate);
        }
        if view.stage == Stage::Over || paused && desk.pressed(KeyCode::KeyQ) {
            Turn::End
        } else {
            Turn::Stay
        }
    }

    fn finish(&mut self, lab: &mut Lab) -> Result<Option<String>> {
        let Some(mut live) = self.live.take() else { return Ok(None) };
        lab.devices.line.send(Message::Note(Note::Timing(lab.timing())));
        let folder = live.stop()?;
        let view = live.view();
        let (done, planned) = (view.main_done, view.plan.main().count());
        let advice = if done < planned { " The session can be resumed." } else { "" };
        Ok(folder.map(|folder| {
            format!("Saved {done} of {planned} sentences in {}.{advice}", folder.display())
        }))
    }

    fn fonts(&self) -> Option<Arc<Fonts>> {
        Some(Arc::clone(&self.fonts))
    }
}
