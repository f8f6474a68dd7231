//! Skipping the turns of a loop that only waits.
//!
//! Now and then the chip runs one turn of the loop that it is in under [watch]. If that turn
//! [ends as it began](repeat), so will every turn up to the next event. If it differs from the next
//! only in what it reads from a timer, the turns to come are [worked out side by side](timed) to
//! find the first that takes another path. A bare [countdown] is solved outright. Nothing
//! here depends on the compiler, and nothing can be seen from outside but as speed.

mod analysis;
mod countdown;
mod lanes;
mod repeat;
mod terms;
mod timed;
mod watch;

use self::timed::Plans;
use self::watch::Watch;
use crate::Chip;
use crate::cycles::Clocks;
use crate::program::Program;

/// A look is not worth it with less time than this to the next event.
const LEAST_ROOM: Clocks = 256;
/// Time for a short handler to return, after an event.
const LEAD: Clocks = 88;
/// Machine code is allowed this much more, to stop between two of its blocks.
const SLACK: Clocks = 20;
/// The longest turn that a search finds: usually, and now and then.
const SHORT_REACH: Clocks = 120;
const MIDDLE_REACH: Clocks = 9 * SHORT_REACH;
const LONG_REACH: Clocks = 9 * MIDDLE_REACH;
const SHORTEST_PAUSE: Clocks = 32;
const LONGEST_PAUSE: Clocks = 1 << 18;

/// Looking is paid for in the time that it takes to run a clock the usual way.
type Cost = i64;
const COST_OF_A_LOOK: Cost = 250;
const COST_OF_A_STEPPED_CLOCK: Cost = 5;
/// Looking may cost what it has saved, and one part in this many of the rest of the run.
const ALLOWANCE: Clocks = 128;
const MOST_CREDIT: Cost = 200_000;

/// How many clocks have been skipped, for tests of the fast paths.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Skipped {
    /// In loops that come back to the same state.
    pub repeating: u64,
    /// In loops that read a timer's count.
    pub timed: u64,
    /// In loops that only count down.
    pub counting_down: u64,
}

impl Skipped {
    /// In all loops.
    pub fn total(self) -> u64 {
        self.repeating + self.timed + self.counting_down
    }
}

/// The loop that the last look found, which the next one will probably find again.
#[derive(Clone, Copy, Default)]
enum Known {
    #[default]
    Nothing,
    /// The clocks of its turn.
    Repeating(Clocks),
    Timed,
}

#[derive(Clone, Default)]
pub(crate) struct Waits {
    pub watch: Watch,
    known: Known,
    plans: Plans,
    next_look: Clocks,
    /// How many looks in a row have saved next to nothing.
    failures: u32,
    /// How far the credit is below [`MOST_CREDIT`], as of `settled_at`.
    spent: Cost,
    settled_at: Clocks,
    skipped: Skipped,
}

impl Waits {
    /// Call when the flash has changed.
    pub fn forget_loops(&mut self) {
        (self.known, self.plans) = Default::default();
    }

    fn charge(&mut self, cost: Cost) {
        self.spent += cost;
    }

    fn can_afford(&self, cost: Cost) -> bool {
        self.spent + cost <= MOST_CREDIT
    }

    fn reach(&self) -> Clocks {
        let wanted = match self.failures % 16 {
            3 => MIDDLE_REACH,
            7 => LONG_REACH,
            _ => SHORT_REACH,
        };
        let cost = 2 * wanted.cast_signed() * COST_OF_A_STEPPED_CLOCK;
        if self.can_afford(cost) { wanted } else { SHORT_REACH }
    }

    /// Books what a look has saved, and sets the time of the next.
    fn settle(&mut self, now: Clocks, saved: Clocks) {
        let earned = saved + (now - self.settled_at - saved) / ALLOWANCE;
        self.spent = (self.spent - earned.cast_signed()).max(0);
        self.settled_at = now;
        let has_paid = saved.cast_signed() >= 2 * COST_OF_A_LOOK;
        self.failures = if has_paid { 0 } else { self.failures.wrapping_add(1) };
        let debt = (self.spent - MOST_CREDIT).max(0).cast_unsigned();
        let pause = match self.failures {
            0 | 1 => 0,
            failures => LONGEST_PAUSE.min(SHORTEST_PAUSE << failures.min(32)),
        };
        self.next_look = now + pause.max(debt * ALLOWANCE);
    }
}

impl Chip {
    /// How much of the program has been skipped.
    #[doc(hidden)]
    pub fn skipped(&self) -> Skipped {
        self.waits.skipped
    }

    /// Runs until the limit, or less, and skips what it can on the way.
    #[inline]
    pub(crate) fn run_skipping(&mut self, program: &Program) {
        let look_at = self.waits.next_look.max(self.core.clock);
        if look_at + LEAST_ROOM < self.core.limit {
            if look_at == self.core.clock {
                return self.look_for_wait(program);
            }
            self.core.limit = look_at;
        }
        self.run_to_limit(program, 0);
    }

    fn look_for_wait(&mut self, program: &Program) {
        let before = self.waits.skipped.total();
        self.waits.charge(COST_OF_A_LOOK);
        self.start_watch();
        // What the event has changed takes a turn to reach the loop's registers.
        let turn = if let Known::Repeating(turn) = self.waits.known { turn } else { 0 };
        if self.run_watched(LEAD + turn, SLACK, program) {
            self.find_and_skip(program);
        }
        self.waits.watch.is_on = false;
        let saved = self.waits.skipped.total() - before;
        self.waits.settle(self.core.clock, saved);
        if self.core.clock < self.core.limit
            && self.core.limit < self.core.clock + LEAST_ROOM + turn
        {
            self.run_to_limit(program, 0);
        }
    }

    fn find_and_skip(&mut self, program: &Program) {
        let is_found = match self.waits.known {
            Known::Nothing => false,
            Known::Repeating(turn) => self.skip_repeats(turn, program),
            Known::Timed => self.skip_latest_plan(program),
        };
        if is_found || !self.can_go_on_looking() {
            return;
        }
        let reach = self.waits.reach();
        // A short countdown may be part of a longer wait, which a thorough search is to find.
        if reach == SHORT_REACH
            && let Some(clocks) = self.skip_countdown(program)
        {
            if clocks > MIDDLE_REACH {
                self.waits.known = Known::Nothing;
            }
        } else if let Some(turn) = self.find_turn(reach, program) {
            if self.skip_repeats(turn, program) {
                self.waits.known = Known::Repeating(turn);
            }
        } else if self.waits.watch.has_read_a_count && self.skip_timed(reach, program) {
            self.waits.known = Known::Timed;
        } else if reach > SHORT_REACH {
            self.waits.known = Known::Nothing;
        }
    }

    fn can_go_on_looking(&self) -> bool {
        self.core.clock < self.core.limit && !self.waits.watch.is_disturbed
    }

    /// Runs the usual way for that long, or up to `slack` more. Says whether looking can go on.
    fn run_watched(&mut self, clocks: Clocks, slack: Clocks, program: &Program) -> bool {
        let (limit, end) = (self.core.limit, self.core.clock + clocks + slack);
        if end >= limit {
            self.run_to_limit(program, 0);
            return false;
        }
        self.core.limit = end;
        self.run_to_limit(program, slack);
        if self.core.limit == end && !self.waits.watch.is_disturbed {
            self.core.limit = limit.min(self.schedule.next());
        }
        self.can_go_on_looking()
    }

    /// Runs one instruction, if looking can go on.
    #[inline(always)]
    fn step_watched(&mut self, program: &Program) -> bool {
        let (start, goes_on) = (self.core.clock, self.can_go_on_looking());
        if goes_on {
            self.interpret_one(program);
            // A jump to itself takes all the time that there is, at no cost.
            let clocks = (self.core.clock - start).min(4);
            self.waits.charge(clocks.cast_signed() * COST_OF_A_STEPPED_CLOCK);
        }
        goes_on
    }
}
