//! The time-outs and the matching of waits: ours, and wokwi-cli's.

use unosim_board::{Board, BoardTime, Cycles, Event, Stop, Watch};

use super::pattern::{Found, Pattern, Search};
use crate::{Problem, Scenario};

/// Whose rules a scenario is played by.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rules {
    Ours,
    /// Ours, with a warning where wokwi-cli's would fail a wait.
    OursInWokwiProject,
    /// A wait sees only what is printed after it starts, and the scenario has this long in all.
    Wokwi(Cycles),
}

impl Rules {
    /// The time that wokwi-cli gives a scenario.
    pub fn wokwi_time() -> Cycles {
        Cycles::from_millis(30_000)
    }
}

/// The board time allowed to a wait, where nothing else sets it.
pub fn usual_timeout() -> Cycles {
    Cycles::from_millis(10_000)
}

/// Whether the board, left alone, prints the pattern from now until the deadline. `None` if it
/// can't be copied.
pub fn will_print(board: &Board, pattern: &Pattern, deadline: Cycles) -> Option<bool> {
    let (mut copy, mut search) = (board.snapshot()?, Search::new(pattern));
    copy.set_watch(Watch { stop_on_serial: true, ..Watch::default() });
    while copy.now() < deadline && copy.run(deadline) != Stop::Crashed {
        let is_match = |(at, event): (Cycles, Event)| matches!(event, Event::Serial { byte, .. } if search.hear(at, byte) != Found::Nothing);
        if copy.take_events().into_iter().any(is_match) {
            return Some(true);
        }
    }
    Some(search.settles_at().is_some())
}

pub fn early_match_warning(scenario: &Scenario, line: usize) -> Problem {
    let message = "this matches only what was printed before the step began, which wokwi-cli \
                   would not see";
    let help = "start the wait sooner; `unosim test --wokwi` plays by wokwi-cli's rules";
    Problem {
        line: Some(line),
        help: Some(help.into()),
        ..Problem::about(&scenario.path, message.into())
    }
}
