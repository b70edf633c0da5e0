//! The window. It decides nothing: it draws what a mode puts on the canvas, passes on the operator's
//! keys, and reports when each frame was presented.

mod awake;
mod desk;
pub mod modes;
mod painter;
mod presentation;
mod sound;
mod window;

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;

use anyhow::Result;
use bevy::prelude::{
    App, AppExit, IntoScheduleConfigs, MessageWriter, NonSend, Res, ResMut, SystemSet, Update,
};
pub use window::{Options, check_display};

use self::desk::Desk;
use self::modes::{Mode, Turn};
use self::painter::Picture;
use self::presentation::Presentation;
use self::sound::Sounds;
use crate::fonts::Fonts;
use crate::input::keyboard::Keyboard;
use crate::input::{Keys, clock};
use crate::live::Devices;
use crate::results::{Display, FrameSummary};
use crate::scene::Canvas;

/// The order of a frame. `presentation` then stamps it, once it has been drawn.
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Step {
    ReadDesk,
    Direct,
    Paint,
}

/// What outlasts a mode.
pub struct Lab {
    devices: Devices,
    keyboard: Keyboard,
    sounds: Sounds,
    presentation: Presentation,
    options: Options,
    /// Known once the window is open.
    display: Option<Display>,
    monitors: Vec<String>,
    /// The embedded fonts.
    fonts: Arc<Fonts>,
}

impl Lab {
    fn timing(&self) -> FrameSummary {
        self.presentation.summary(self.keyboard.path().name())
    }
}

struct Show {
    lab: Lab,
    mode: Box<dyn Mode>,
    /// The start screen, while it waits for the mode that it started.
    home: Option<modes::Start>,
}

/// Shared with [`play`], which must save the session however the window ends.
type SharedShow = Rc<RefCell<Show>>;

/// Opens the window, and returns when `mode` has ended or the window was closed.
pub fn play(mode: impl Mode + 'static, devices: Devices, options: Options) -> Result<()> {
    let mut shared = None;
    let ran = window::explaining_failures(|| {
        let mut app = App::new();
        let presentation = Presentation::new(devices.line.clone());
        app.add_plugins(window::engine(&options));
        app.add_plugins((window::plugin, desk::plugin, painter::plugin, presentation.plugin()));
        let lab = Lab {
            keyboard: Keyboard::start(Keys::default(), devices.line.sink()),
            sounds: Sounds::new(!options.mute),
            fonts: mode.fonts().map_or_else(|| Fonts::load(&[]).map(Arc::new), Ok)?,
            devices,
            presentation,
            options,
            display: None,
            monitors: Vec::new(),
        };
        let show =
            shared.insert(Rc::new(RefCell::new(Show { lab, mode: Box::new(mode), home: None })));
        app.insert_non_send::<SharedShow>(Rc::clone(show));
        app.configure_sets(Update, (Step::ReadDesk, Step::Direct, Step::Paint).chain());
        app.add_systems(Update, direct.in_set(Step::Direct));
        awake::keep_screen_on();
        Ok(app.run())
    });
    let finished = shared.map_or(Ok(None), |show| {
        let Show { lab, mode, .. } = &mut *show.borrow_mut();
        mode.finish(lab)
    });
    if let Some(news) = finished? {
        tell!("{news}");
    }
    ran
}

fn direct(
    show: NonSend<SharedShow>,
    desk: Res<Desk>,
    mut picture: ResMut<Picture>,
    mut exit: MessageWriter<AppExit>,
) {
    let Show { lab, mode, home } = &mut *show.borrow_mut();
    lab.presentation.begin_own_work(clock::now());
    lab.keyboard.set_focused(desk.focused);
    for (code, pressed) in &desk.key_events {
        lab.keyboard.frame_key(code, *pressed);
    }
    let mut canvas =
        Canvas::new(desk.size_px, mode.fonts().unwrap_or_else(|| Arc::clone(&lab.fonts)));
    match mode.frame(lab, &desk, &mut canvas) {
        Turn::Stay => {}
        Turn::Visit(start, next) => (*home, *mode) = (Some(*start), next),
        Turn::End => match home.take() {
            Some(mut start) => {
                start.come_back(mode.finish(lab));
                *mode = Box::new(start);
            }
            None => drop(exit.write(AppExit::Success)),
        },
    }
    picture.0 = Some(canvas);
}
