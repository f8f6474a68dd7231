//! The date and time, worked out from the board's clock.

use chrono::{DateTime, Datelike};
use unosim_hal::{Hal, Millis};

/// The local date and time at reset, in seconds since the start of 1970 on the same wall clock.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct StartTime(pub i64);

impl Default for StartTime {
    /// The start of 1 January 2025.
    fn default() -> Self {
        Self(1_735_689_600)
    }
}

/// Keeps count where the board's milliseconds wrap.
#[derive(Clone)]
pub(crate) struct Clock {
    start: StartTime,
    last_reading: Millis,
    elapsed_milliseconds: i64,
}

impl Clock {
    pub fn new(start: StartTime) -> Self {
        Self { start, last_reading: Millis(0), elapsed_milliseconds: 0 }
    }

    pub fn read(&mut self, hal: &mut impl Hal) -> Millis {
        let now = hal.millis();
        self.elapsed_milliseconds += i64::from(now.0.wrapping_sub(self.last_reading.0));
        self.last_reading = now;
        now
    }

    /// Such as `2025/3/7 08:05:09`.
    pub fn date_and_time(&mut self, hal: &mut impl Hal) -> Result<String, String> {
        self.read(hal);
        let seconds = self.start.0.saturating_add(self.elapsed_milliseconds / 1000);
        let now = DateTime::from_timestamp(seconds, 0).ok_or("the date is beyond the calendar")?;
        Ok(format!("{}/{}/{} {}", now.year(), now.month(), now.day(), now.time()))
    }
}
