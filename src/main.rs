//! The `gardenpath` program.

fn main() -> std::process::ExitCode {
    #[cfg(all(feature = "game", target_os = "linux"))]
    hush_wayland();
    gardenpath::main()
}

/// Mesa looks for a Wayland server, and without a runtime folder libwayland then prints an error,
/// although nothing is wrong. Given a whole path, it fails in silence.
#[cfg(all(feature = "game", target_os = "linux"))]
fn hush_wayland() {
    let unset = |name| std::env::var_os(name).is_none_or(|value| value.is_empty());
    if unset("XDG_RUNTIME_DIR") && unset("WAYLAND_DISPLAY") {
        // SAFETY: this runs first in the program, before there is any other thread.
        unsafe { std::env::set_var("WAYLAND_DISPLAY", "/dev/null") };
    }
}
