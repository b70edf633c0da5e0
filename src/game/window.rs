//! The engine and its window: starting quietly, the choice of monitor, and what can go wrong.

use std::num::NonZero;
use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::{AtomicBool, Ordering};

use anyhow::{Result, anyhow, bail};
use bevy::app::PluginGroupBuilder;
use bevy::log::LogPlugin;
use bevy::prelude::{
    App, AppExit, DefaultPlugins, Entity, Has, IntoScheduleConfigs, Local, MonitorSelection,
    NonSend, PluginGroup, Query, Res, Single, Update, Window, WindowPlugin, WindowPosition,
    default,
};
use bevy::render::RenderPlugin;
use bevy::render::pipelined_rendering::PipelinedRenderingPlugin;
use bevy::render::renderer::RenderAdapterInfo;
use bevy::window::{
    CursorOptions, Monitor, PresentMode, PrimaryMonitor, WindowMode, WindowResolution,
};
use bevy::winit::WinitSettings;

use super::{SharedShow, Step};
use crate::results::Display;

/// Until the first frame, a panic is the engine's way of saying that it cannot start.
static STARTING: AtomicBool = AtomicBool::new(true);

#[derive(Clone, Debug, clap::Args)]
pub struct Options {
    /// Open a window instead of filling the screen
    #[arg(long)]
    pub windowed: bool,
    /// The window's size in pixels, with --windowed
    #[arg(long, value_name = "WxH", value_parser = size, default_value = "1024x768")]
    pub size: (u32, u32),
    /// The monitor to use, counted from 1 at the left [default: the primary one]
    #[arg(long, value_name = "N")]
    pub monitor: Option<NonZero<usize>>,
    /// Play no sounds
    #[arg(long)]
    pub mute: bool,
}

fn size(text: &str) -> Result<(u32, u32), String> {
    let side = |text: &str| text.parse().ok().filter(|pixels| (200..=8192).contains(pixels));
    text.split_once('x')
        .and_then(|(width, height)| side(width).zip(side(height)))
        .ok_or_else(|| "give a size such as 1280x720".into())
}

pub fn plugin(app: &mut App) {
    app.insert_resource(WinitSettings::continuous());
    app.add_systems(Update, follow_options.in_set(Step::ReadDesk));
}

pub fn engine(options: &Options) -> PluginGroupBuilder {
    // A full-screen window is made at winit's default size, whatever is asked, and grows afterwards.
    let (width, height) = if options.windowed { options.size } else { (800, 600) };
    let window = Window {
        title: "Gardenpath".into(),
        name: Some("gardenpath".into()),
        mode: if options.windowed {
            WindowMode::Windowed
        } else {
            WindowMode::BorderlessFullscreen(MonitorSelection::Primary)
        },
        resolution: WindowResolution::new(width, height).with_scale_factor_override(1.0),
        present_mode: PresentMode::Fifo,
        desired_maximum_frame_latency: NonZero::new(1),
        ..default()
    };
    let engine = DefaultPlugins
        .set(WindowPlugin { primary_window: Some(window), ..default() })
        // A shader that compiled in the background would leave the first frames without their picture.
        .set(RenderPlugin { synchronous_pipeline_compilation: true, ..default() })
        // With pipelining, the frame on screen would be one behind the session.
        .disable::<PipelinedRenderingPlugin>();
    if std::env::var_os("RUST_LOG").is_some() { engine } else { engine.disable::<LogPlugin>() }
}

/// Refuses at once where no window can open, before any results folder is made.
pub fn check_display() -> Result<()> {
    #[cfg(target_os = "linux")]
    if let Err(cause) = x11rb::connect(None) {
        bail!(
            "there is no display to open a window on ({cause}). Run this from a desktop with X11 or XWayland; \
             check, simulate and analyze need no display"
        );
    }
    Ok(())
}

pub fn explaining_failures(run: impl FnOnce() -> Result<AppExit>) -> Result<()> {
    let usual = panic::take_hook();
    panic::set_hook(Box::new(move |panic| {
        if !STARTING.load(Ordering::Relaxed) || std::env::var_os("RUST_LOG").is_some() {
            usual(panic);
        }
    }));
    let cause = match panic::catch_unwind(AssertUnwindSafe(run)) {
        Ok(exit) => {
            return match exit? {
                AppExit::Success => Ok(()),
                AppExit::Error(code) if code.get() == 130 => Err(stopped("Ctrl+C was pressed")),
                AppExit::Error(_) => Err(stopped("the graphics driver failed")),
            };
        }
        Err(panic) => panic
            .downcast_ref::<String>()
            .cloned()
            .or(panic.downcast_ref::<&str>().map(|text| text.to_string())),
    };
    let cause = cause.unwrap_or_default();
    if STARTING.load(Ordering::Relaxed) {
        let cause = cause.split(['!', '\n']).next().unwrap_or_default();
        let cure = if cfg!(target_os = "linux") {
            "Install a Vulkan driver and the X11 libraries, as scripts/setup.sh does"
        } else {
            "Update the graphics driver"
        };
        bail!("the window could not be opened: {cause}. {cure}");
    }
    Err(stopped(&cause))
}

fn stopped(cause: &str) -> anyhow::Error {
    anyhow!("the window stopped: {cause}. Every finished sentence is saved; go on with --resume")
}

/// Moves the window to the chosen monitor, and keeps the lab's description of the display up to date.
fn follow_options(
    show: NonSend<SharedShow>,
    window: Single<(&mut Window, &mut CursorOptions)>,
    monitors: Query<(Entity, &Monitor, Has<PrimaryMonitor>)>,
    adapter: Res<RenderAdapterInfo>,
    mut placed_on: Local<Option<Entity>>,
) {
    STARTING.store(false, Ordering::Relaxed);
    let (mut window, mut cursor) = window.into_inner();
    let show = &mut *show.borrow_mut();
    let lab = &mut show.lab;
    let mut monitors: Vec<_> = monitors.iter().collect();
    monitors.sort_by_key(|(_, monitor, _)| monitor.physical_position.to_array());
    let primary = monitors.iter().position(|(.., primary)| *primary).unwrap_or(0);
    let wanted = lab.options.monitor.map(|number| number.get() - 1);
    if let Some(missing) = wanted.filter(|&index| index >= monitors.len() && !monitors.is_empty()) {
        tell!("warning: there is no monitor {}, so monitor {} is used", missing + 1, primary + 1);
    }
    let index = wanted.filter(|&index| index < monitors.len()).unwrap_or(primary);
    let chosen = monitors.get(index);
    if let Some(&(entity, monitor, _)) = chosen {
        lab.options.monitor = NonZero::new(index + 1);
        if placed_on.replace(entity) != Some(entity) {
            if !lab.options.windowed {
                window.mode = WindowMode::BorderlessFullscreen(MonitorSelection::Entity(entity));
                // Without a window manager, nobody else would.
                window
                    .resolution
                    .set_physical_resolution(monitor.physical_width, monitor.physical_height);
            } else if wanted.is_some() {
                window.position = WindowPosition::Centered(MonitorSelection::Entity(entity));
            }
        }
    }
    let describe = |monitor: &Monitor| {
        format!(
            "{} ({}×{})",
            monitor.name.as_deref().unwrap_or("?"),
            monitor.physical_width,
            monitor.physical_height
        )
    };
    lab.monitors = monitors.iter().map(|(_, monitor, _)| describe(monitor)).collect();
    let refresh_hz =
        chosen.and_then(|(_, monitor, _)| monitor.refresh_rate_millihertz).filter(|&rate| rate > 0);
    let refresh_hz = refresh_hz.map(|millihertz| f64::from(millihertz) / 1000.0);
    lab.presentation.set_refresh(refresh_hz);
    lab.display = Some(Display {
        width_px: window.physical_width(),
        height_px: window.physical_height(),
        fullscreen: !lab.options.windowed,
        monitor: lab.monitors.get(index).cloned(),
        refresh_hz,
        adapter: adapter.name.clone(),
        software_rendering: format!("{:?}", adapter.device_type) == "Cpu",
    });
    // An input method would take Space and the arrows from a participant, and a pointer would distract.
    let for_operator = show.mode.is_for_operator();
    if window.ime_enabled != for_operator {
        window.ime_enabled = for_operator;
    }
    let visible = for_operator || lab.options.windowed;
    if cursor.visible != visible {
        cursor.visible = visible;
    }
}
