//! Keeps the screen on. The system does not count leaning on a board as using the computer.

use std::time::Duration;

/// Shorter than any screen saver's delay.
const EVERY: Duration = Duration::from_secs(30);

/// Lasts until the program ends.
pub fn keep_screen_on() {
    std::thread::spawn(|| {
        loop {
            std::thread::sleep(EVERY);
            stir();
        }
    });
}

#[cfg(target_os = "linux")]
fn stir() {
    use x11rb::protocol::xproto::{ConnectionExt, ScreenSaver};
    // If the display has gone, so has the window.
    if let Ok((display, _)) = x11rb::connect(None) {
        let _ = display.force_screen_saver(ScreenSaver::RESET).map(|request| request.check());
    }
}

#[cfg(windows)]
fn stir() {
    #[link(name = "kernel32")]
    unsafe extern "system" {
        safe fn SetThreadExecutionState(flags: u32) -> u32;
    }
    const SYSTEM_AND_DISPLAY_REQUIRED: u32 = 1 | 2;
    SetThreadExecutionState(SYSTEM_AND_DISPLAY_REQUIRED);
}

#[cfg(not(any(target_os = "linux", windows)))]
fn stir() {}
