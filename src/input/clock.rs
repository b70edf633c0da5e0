//! The one monotonic clock that every thread stamps with.

use std::sync::LazyLock;
use std::time::Instant;

use crate::time::Micros;

static ORIGIN: LazyLock<Instant> = LazyLock::new(Instant::now);

/// The time since the clock was first read in this process.
pub fn now() -> Micros {
    Micros(i64::try_from(ORIGIN.elapsed().as_micros()).unwrap_or(i64::MAX))
}
