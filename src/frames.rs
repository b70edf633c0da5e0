//! How evenly frames are presented, and what that means for an experiment.

use std::collections::{BTreeMap, VecDeque};

use crate::results::{Display, FrameSummary};
use crate::time::Micros;

/// Frames from which the usual interval is taken.
const RECENT: usize = 61;

/// Spans counted in bins of 10 µs, so that memory does not grow with a session's length.
#[derive(Clone, Debug, Default)]
struct Histogram(BTreeMap<i64, u64>);

impl Histogram {
    fn add(&mut self, span: Micros) {
        *self.0.entry((span.0 + 5) / 10).or_default() += 1;
    }

    fn bins(&self) -> impl Iterator<Item = (f64, f64)> {
        self.0.iter().map(|(&bin, &count)| (bin as f64 / 100.0, count as f64))
    }

    fn count(&self) -> u64 {
        self.0.values().sum()
    }

    fn quantile_ms(&self, share: f64) -> f64 {
        let mut left = share * self.count() as f64;
        let reached = |&(_, count): &(f64, f64)| {
            left -= count;
            left <= 0.0
        };
        self.bins().find(reached).map_or(0.0, |(ms, _)| ms)
    }

    fn sd_ms(&self) -> f64 {
        let count = self.count().max(2) as f64;
        let mean = self.bins().map(|(ms, n)| ms * n).sum::<f64>() / count;
        let variance =
            self.bins().map(|(ms, n)| (ms - mean).powi(2) * n).sum::<f64>() / (count - 1.0);
        (variance.sqrt() * 100.0).round() / 100.0
    }
}

#[derive(Clone, Debug, Default)]
pub struct FrameLog {
    last: Option<Micros>,
    recent: VecDeque<Micros>,
    intervals: Histogram,
    own: Histogram,
    dropped: u64,
}

impl FrameLog {
    /// Notes a frame, and returns how many were lost before it. An interval is measured against the
    /// recent median, or the monitor's `period` if that is longer.
    pub fn presented(&mut self, at: Micros, period: Micros, own: Micros) -> u32 {
        self.own.add(own);
        let Some(interval) = self.last.replace(at).map(|last| at - last) else { return 0 };
        self.intervals.add(interval);
        self.recent.push_front(interval);
        self.recent.truncate(RECENT);
        let mut sorted: Vec<_> = self.recent.iter().copied().collect();
        let usual = *sorted.select_nth_unstable((self.recent.len() - 1) / 2).1;
        let lost = ((interval.secs() / usual.max(period).secs().max(1e-4)).round() as u32)
            .saturating_sub(1);
        self.dropped += u64::from(lost);
        lost
    }

    pub fn summary(&self, first_frame: Micros, key_path: &str) -> FrameSummary {
        FrameSummary {
            frames: self.own.count(),
            frame_median_ms: self.intervals.quantile_ms(0.5),
            frame_sd_ms: self.intervals.sd_ms(),
            frame_p99_ms: self.intervals.quantile_ms(0.99),
            frame_max_ms: self.intervals.quantile_ms(1.0),
            dropped_frames: self.dropped,
            first_frame_ms: first_frame.ms(),
            own_median_ms: self.own.quantile_ms(0.5),
            own_p99_ms: self.own.quantile_ms(0.99),
            key_path: key_path.to_owned(),
        }
    }
}

/// What stands between this computer and precise reaction times, each with its cure.
pub fn concerns(display: &Display, timing: &FrameSummary) -> Vec<String> {
    let period_ms = display.refresh_hz.map(|hz| 1000.0 / hz);
    let checks = [
        (
            timing.key_path == "frame",
            "Keys have only a frame's time, which adds several ms of noise. On Linux, log in to an X11 session.",
        ),
        (
            display.software_rendering,
            "There is no graphics card in use, so frames are drawn by the processor. Install its driver (on Linux, for Vulkan).",
        ),
        (
            !display.fullscreen,
            "In a window, the desktop may add a frame of delay. Run in full screen.",
        ),
        (
            period_ms.is_none(),
            "The monitor reports no refresh rate, so it is not known whether frames follow it.",
        ),
        (
            period_ms.is_some_and(|period| (timing.frame_median_ms / period - 1.0).abs() > 0.04),
            "Frames do not follow the monitor's refresh. Turn on vertical sync, turn off variable refresh, or lower the resolution.",
        ),
        (
            timing.frame_sd_ms > 1.0,
            "Frame intervals vary by more than 1 ms. Close other programs, and use mains power.",
        ),
        (
            timing.dropped_frames * 100 > timing.frames,
            "More than 1% of frames were dropped. Close other programs, or lower the resolution.",
        ),
    ];
    checks
        .into_iter()
        .filter(|(applies, _)| *applies)
        .map(|(_, concern)| concern.to_owned())
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    const PERIOD: Micros = Micros(16_670);

    fn log(intervals: impl IntoIterator<Item = i64>) -> (Vec<u32>, FrameSummary) {
        let (mut log, mut at) = (FrameLog::default(), Micros::ZERO);
        let present = |interval| {
            at += Micros(interval);
            log.presented(at, PERIOD, Micros(200))
        };
        (intervals.into_iter().map(present).collect(), log.summary(Micros::ZERO, "xinput2"))
    }

    #[test]
    fn counts_the_frames_that_a_stall_cost() {
        let (lost, summary) = log([0, 16_670, 16_670, 18_000, 33_340, 16_670, 100_020, 16_670]);
        assert_eq!(lost, [0, 0, 0, 0, 1, 0, 5, 0]);
        assert_eq!(
            (summary.dropped_frames, summary.frame_median_ms, summary.frame_max_ms),
            (6, 16.67, 100.02)
        );
        assert_eq!(log([0, 10_000, 20_000, 30_000]).1.frame_sd_ms, 10.0);
    }

    #[test]
    fn the_verdict_is_clean_only_when_frames_follow_the_monitor() {
        let (monitor, adapter) = (None, String::new());
        let display = Display {
            width_px: 1,
            height_px: 1,
            fullscreen: true,
            monitor,
            refresh_hz: Some(60.0),
            adapter,
            software_rendering: false,
        };
        assert_eq!(concerns(&display, &log([16_670; 200]).1), [""; 0]);
        let slow = concerns(&display, &log([33_340; 200]).1);
        assert!(slow.len() == 1 && slow[0].starts_with("Frames do not follow"), "{slow:?}");
    }
}
