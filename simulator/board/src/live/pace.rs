//! Keeping board time in step with the wall clock.

use std::fmt;
use std::str::FromStr;
use std::time::Duration;

use atmega328p::Cycles;
use web_time::Instant;

use crate::BoardTime;

/// How long the board sleeps when it is ahead of the clock.
pub(super) const TICK: Duration = Duration::from_millis(3);

/// The most that a board tries to catch up on.
const LONGEST_LAG: Duration = Duration::from_millis(250);

/// How long the board runs between looks at its commands.
const SLICE: Duration = Duration::from_millis(2);
const SHORTEST_SLICE: Cycles = Cycles(1 << 12);
const LONGEST_SLICE: Cycles = Cycles(1 << 30);

/// How fast a live board runs.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Speed {
    /// This many times real time.
    Times(f64),
    /// As fast as the host can.
    Max,
}

impl Default for Speed {
    fn default() -> Self {
        Self::Times(1.0)
    }
}

impl FromStr for Speed {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        if text.eq_ignore_ascii_case("max") {
            return Ok(Self::Max);
        }
        let times = text.trim_end_matches(['x', '×']).parse::<f64>().ok();
        let times = times.filter(|times| times.is_finite() && *times > 0.0);
        times
            .map(Self::Times)
            .ok_or_else(|| format!("`{text}` is not a speed; use a number above 0, or max"))
    }
}

impl fmt::Display for Speed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Times(times) => write!(f, "{times}×"),
            Self::Max => f.write_str("max"),
        }
    }
}

pub(super) struct Pace {
    /// A moment on both clocks, and the speed since.
    anchor: Option<(Instant, Cycles, f64)>,
    /// Whether the board has used all the time that it was last allowed.
    caught_up: Option<Cycles>,
    slice: Cycles,
}

impl Pace {
    pub fn new() -> Self {
        Self { anchor: None, caught_up: None, slice: SHORTEST_SLICE }
    }

    /// The board does not catch up on the wall time until now.
    pub fn restart(&mut self) {
        (self.anchor, self.caught_up) = (None, None);
    }

    /// How far the board may run now, or `None` if it should sleep for a [`TICK`] first.
    pub fn allowance(&mut self, now: Cycles, speed: Speed) -> Option<Cycles> {
        let slice_end = now.saturating_add(self.slice);
        let Speed::Times(times) = speed else {
            self.restart();
            return Some(slice_end);
        };
        if self.caught_up.take().is_some_and(|allowed| now >= allowed) {
            return None;
        }
        self.anchor.take_if(|anchor| anchor.2 != times);
        let (wall, board, _) = *self.anchor.get_or_insert((Instant::now(), now, times));
        let mut due =
            board.saturating_add(Cycles::from_seconds(wall.elapsed().as_secs_f64() * times));
        // A board that is polled rarely would stand still if all of its lag were forgiven.
        let lag = Cycles::from_seconds(LONGEST_LAG.as_secs_f64() * times).max(Cycles(1));
        if due.saturating_sub(now) > lag {
            due = now.saturating_add(lag);
            self.anchor = Some((Instant::now(), due, times));
        }
        self.caught_up = Some(due);
        (due > now).then_some(due.min(slice_end))
    }

    /// Sizes the next slice by how long this much board time took.
    pub fn ran(&mut self, board: Cycles, wall: Duration) {
        if wall > SLICE * 2 {
            self.slice = Cycles(board.0 / 2).max(SHORTEST_SLICE);
        } else if wall < SLICE && board >= self.slice {
            self.slice = Cycles(self.slice.0 * 2).min(LONGEST_SLICE);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_board_that_is_far_behind_still_gets_the_longest_lag() {
        let (mut pace, mut now) = (Pace::new(), Cycles::ZERO);
        pace.anchor = Some((Instant::now(), Cycles::from_millis(3_600_000), 1.0));
        let lag = Cycles::from_seconds(LONGEST_LAG.as_secs_f64());
        while now < lag {
            now = pace.allowance(now, Speed::default()).expect("it is owed more");
        }
        assert!(pace.anchor.is_some_and(|(_, board, _)| board < Cycles::from_millis(3_600_000)));
    }
}
