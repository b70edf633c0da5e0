//! When frames reach the display: the stamp that opens a decision, dropped frames, and pacing.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use bevy::prelude::*;
use bevy::render::render_resource::PollType;
use bevy::render::renderer::RenderDevice;
use bevy::render::view::ExtractedWindows;
use bevy::render::{Render, RenderApp, RenderSystems};

use crate::frames::FrameLog;
use crate::input::clock;
use crate::live::Switchboard;
use crate::results::FrameSummary;
use crate::session::Input;
use crate::time::Micros;

/// Taken for a monitor that reports no rate.
const USUAL_HZ: f64 = 60.0;

/// Shared between the main world and the render world, which run in turn on one thread.
#[derive(Resource, Clone)]
pub struct Presentation {
    line: Switchboard,
    state: Arc<Mutex<State>>,
}

#[derive(Default)]
struct State {
    period: Micros,
    /// The least time between the starts of two frames.
    pace: Micros,
    frame_began: Micros,
    own_began: Micros,
    own: Micros,
    /// The cue of the view that this frame shows, if the session is waiting for it.
    cue: Option<u32>,
    has_surface: bool,
    first_frame: Option<Micros>,
    log: FrameLog,
}

impl Presentation {
    pub fn new(line: Switchboard) -> Self {
        Self { line, state: Arc::default() }
    }

    pub fn plugin(&self) -> impl Plugin {
        let presentation = self.clone();
        // Benchmarks slow the frames down to show that no time depends on them.
        let forced = std::env::var("GARDENPATH_FRAME_MS")
            .ok()
            .and_then(|ms| ms.parse().ok())
            .map(Micros::from_ms);
        move |app: &mut App| {
            app.insert_resource(presentation.clone());
            let stamping = (
                look_for_surface.in_set(RenderSystems::PrepareBindGroups),
                stamp.after(RenderSystems::Render).before(RenderSystems::Cleanup),
            );
            let pacing = (move |presentation: Res<Self>| presentation.pace(forced))
                .after(RenderSystems::Cleanup);
            app.sub_app_mut(RenderApp)
                .insert_resource(presentation.clone())
                .add_systems(Render, (stamping, pacing));
        }
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn set_refresh(&self, hz: Option<f64>) {
        let mut state = self.state();
        state.period = Micros::from_secs(1.0 / hz.unwrap_or(USUAL_HZ));
        // Frames that follow a monitor are a tenth further apart than this, and are never held back.
        state.pace = if hz.is_some() { Micros(state.period.0 * 9 / 10) } else { state.period };
    }

    /// Asks for [`Input::Presented`] when the frame being made is presented.
    pub fn report(&self, cue: u32) {
        self.state().cue = Some(cue);
    }

    /// Whether a frame has been presented, and so whether the shaders are ready.
    pub fn is_showing(&self) -> bool {
        self.state().first_frame.is_some()
    }

    pub fn begin_own_work(&self, now: Micros) {
        self.state().own_began = now;
    }

    pub fn end_own_work(&self, now: Micros) {
        let mut state = self.state();
        state.own = now - state.own_began;
    }

    pub fn restart_log(&self) {
        self.state().log = FrameLog::default();
    }

    pub fn summary(&self, key_path: &str) -> FrameSummary {
        let state = self.state();
        state.log.summary(state.first_frame.unwrap_or_default(), key_path)
    }

    /// Where nothing waits for the monitor, this keeps the game from taking the whole processor.
    fn pace(&self, forced: Option<Micros>) {
        let next = {
            let state = self.state();
            state.frame_began + forced.unwrap_or(state.pace)
        };
        std::thread::sleep((next - clock::now()).duration());
        self.state().frame_began = clock::now();
    }
}

/// A minimised window has no surface, and its frames are shown to nobody.
fn look_for_surface(presentation: Res<Presentation>, windows: Res<ExtractedWindows>) {
    presentation.state().has_surface =
        windows.values().any(|window| window.swap_chain_texture.is_some());
}

fn stamp(presentation: Res<Presentation>, device: Res<RenderDevice>) {
    // The call to present only queues the work. A device that cannot be waited for is lost, and the engine says so.
    let _ = device.poll(PollType::wait_indefinitely());
    let now = clock::now();
    let mut state = presentation.state();
    let cue = state.cue.take();
    if !state.has_surface {
        return;
    }
    state.first_frame.get_or_insert(now);
    let (period, own) = (state.period, state.own);
    let lost = state.log.presented(now, period, own);
    let inputs = [(lost > 0).then_some(Input::Dropped(lost)), cue.map(Input::Presented)];
    inputs.into_iter().flatten().for_each(|input| presentation.line.input(now, input));
}
