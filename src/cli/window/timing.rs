//! `gardenpath timing`: is this computer fit for reaction times?

use std::io::Write;
use std::sync::mpsc;

use anyhow::{Context, Result};

use crate::frames;
use crate::game::{self, modes::TimingTest};
use crate::live::Devices;
use crate::time::Micros;

#[derive(clap::Args)]
pub struct Args {
    /// How long to measure
    #[arg(long, default_value_t = 5, value_parser = clap::value_parser!(u16).range(1..))]
    seconds: u16,
    /// Print the findings as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    window: game::Options,
}

pub fn run(args: Args) -> Result<()> {
    game::check_display()?;
    let (findings, found) = mpsc::channel();
    game::play(
        TimingTest::new(Micros::from_secs(args.seconds.into()), findings),
        Devices::default(),
        args.window,
    )?;
    let (display, timing) = found.try_recv().ok().context("the test was stopped before its end")?;
    let concerns = frames::concerns(&display, &timing);
    let mut out = std::io::stdout().lock();
    if args.json {
        let verdict = if concerns.is_empty() { "good" } else { "concerns" };
        writeln!(
            out,
            "{:#}",
            serde_json::json!({ "display": display, "timing": timing, "verdict": verdict, "concerns": concerns })
        )?;
        return Ok(());
    }
    let refresh = display.refresh_hz.map_or("not reported".to_owned(), |hz| format!("{hz:.2} Hz"));
    writeln!(
        out,
        "Display       {}×{} on {}",
        display.width_px, display.height_px, display.adapter
    )?;
    writeln!(
        out,
        "Refresh rate  {refresh}; measured {:.2} frames a second",
        1000.0 / timing.frame_median_ms
    )?;
    writeln!(
        out,
        "Frame jitter  SD {:.2} ms; 99% of intervals under {:.2} ms, the longest {:.2} ms",
        timing.frame_sd_ms, timing.frame_p99_ms, timing.frame_max_ms
    )?;
    writeln!(out, "Dropped       {} in {} frames", timing.dropped_frames, timing.frames)?;
    writeln!(out, "Input path    {}", timing.key_path)?;
    writeln!(
        out,
        "Verdict       {}",
        if concerns.is_empty() {
            "good for reaction times"
        } else {
            "not ready for precise reaction times"
        }
    )?;
    concerns.iter().try_for_each(|concern| writeln!(out, "  - {concern}"))?;
    writeln!(out, "Only a photodiode shows the screen's own lag.")?;
    Ok(())
}
