//! Loops whose turn ends in the very state that it began in.

use super::SHORT_REACH;
use crate::cycles::Clocks;
use crate::program::Program;
use crate::{Chip, DATA_SIZE};

/// The state that a turn can change without disturbing anything, but for the data space.
#[derive(PartialEq, Eq)]
struct Place {
    pc: u16,
    sp: u16,
    flags: [bool; 8],
    stack_mark: u16,
    checks_return: bool,
    timer_high_byte: u8,
}

#[repr(align(64))]
struct Data([u8; DATA_SIZE]);

impl Chip {
    fn place(&self) -> Place {
        let core = &self.core;
        Place {
            pc: core.pc,
            sp: core.sp,
            flags: core.flags,
            stack_mark: core.stack_mark,
            checks_return: core.checks_return,
            timer_high_byte: self.timer_high_byte(),
        }
    }

    fn registers(&self) -> [u8; 32] {
        std::array::from_fn(|register| self.core.data[register])
    }

    /// Steps until the CPU is back where it was with the same registers, and says how long that
    /// took. It gives up at a read of a timer's count.
    pub(super) fn find_turn(&mut self, reach: Clocks, program: &Program) -> Option<Clocks> {
        self.start_watch();
        // Each stretch starts afresh, since the last may have started before the loop had settled.
        let stretches = std::iter::successors(Some(SHORT_REACH / 3), |stretch| Some(3 * stretch));
        for stretch in stretches.take_while(|&stretch| stretch <= reach) {
            let (start, place, registers) = (self.core.clock, self.place(), self.registers());
            while self.core.clock - start < stretch {
                if !self.step_watched(program) || self.waits.watch.has_read_a_count {
                    return None;
                }
                if self.core.pc == place.pc
                    && self.registers() == registers
                    && self.place() == place
                {
                    return Some(self.core.clock - start);
                }
            }
        }
        None
    }

    /// Runs for `turn` clocks. If that has changed nothing, it skips as many more turns as end by
    /// the next event, and says so.
    pub(super) fn skip_repeats(&mut self, turn: Clocks, program: &Program) -> bool {
        let (start, place) = (self.core.clock, self.place());
        if start + 2 * turn > self.core.limit {
            return false;
        }
        let data = Data(self.core.data);
        self.start_watch();
        let has_repeated = self.run_watched(turn, 0, program)
            && !self.waits.watch.has_read_a_count
            && self.place() == place
            && self.core.data == data.0;
        if has_repeated {
            let (now, turn) = (self.core.clock, self.core.clock - start);
            let turns = self.steady_limit().saturating_sub(now) / turn;
            let clocks = turns.saturating_sub(self.waits.watch.has_fed_watchdog.into()) * turn;
            if self.core.interrupts_held_at == now {
                self.core.interrupts_held_at += clocks;
            }
            self.core.clock += clocks;
            self.waits.skipped.repeating += clocks;
        }
        has_repeated
    }
}
