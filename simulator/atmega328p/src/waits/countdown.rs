//! Loops that do nothing but count registers down to zero, as `_delay_ms` and `delayMicroseconds` do.

use crate::Chip;
use crate::cpu::op::{Op, Reg};
use crate::cpu::{PC_MASK, flag};
use crate::cycles::Clocks;
use crate::program::{Ops, Program};

/// The bytes of the widest counter.
const WIDEST: usize = 4;

struct Countdown {
    /// The word address of its first instruction.
    head: u16,
    /// The counter's registers, lowest byte first.
    registers: [Reg; WIDEST],
    width: usize,
    /// The clocks of a turn.
    length: Clocks,
}

impl Countdown {
    /// The one that the instruction at `pc` is part of.
    fn around(ops: &Ops, pc: u16) -> Option<Self> {
        let at = |pc: u16| ops[usize::from(pc & PC_MASK)];
        let (end, head) = (pc..=pc + WIDEST as u16).find_map(|end| match at(end) {
            Op::Brbc(bit, head) if usize::from(bit) == flag::Z => Some((end, head)),
            _ => None,
        })?;
        if head > pc || usize::from(end - head) > WIDEST {
            return None;
        }
        let (mut registers, mut width) = ([0; WIDEST], 0);
        for pc in head..end {
            let bytes = match at(pc) {
                Op::Dec(d) if end - head == 1 => d..=d,
                Op::Sbiw(d, 1) if pc == head => d..=d + 1,
                Op::Subi(d, 1) if pc == head => d..=d,
                Op::Sbci(d, 0) if pc != head => d..=d,
                _ => return None,
            };
            for register in bytes {
                if registers[..width].contains(&register) {
                    return None;
                }
                *registers.get_mut(width)? = register;
                width += 1;
            }
        }
        // Each byte takes a clock, and the branch two.
        (width != 0).then_some(Self { head, registers, width, length: width as Clocks + 2 })
    }
}

impl Chip {
    /// Says how many clocks it has skipped, if the CPU is in such a loop.
    pub(super) fn skip_countdown(&mut self, program: &Program) -> Option<Clocks> {
        let countdown = Countdown::around(&program.ops, self.core.pc)?;
        for _ in 0..WIDEST {
            if self.core.pc != countdown.head {
                self.step_watched(program);
            }
        }
        if self.core.pc != countdown.head {
            return None;
        }
        let registers = &countdown.registers[..countdown.width];
        let count =
            registers.iter().rev().fold(0, |count, &it| count << 8 | u64::from(self.core[it]));
        // A count of 0 wraps. The last of these turns is really run, for its flags.
        let left = count.wrapping_sub(1) & u64::MAX >> (64 - 8 * countdown.width);
        let room = self.core.limit.saturating_sub(self.core.clock) / countdown.length;
        let turns = left.min(room).saturating_sub(1);
        for (&register, byte) in registers.iter().zip(count.wrapping_sub(turns).to_le_bytes()) {
            self.core[register] = byte;
        }
        let clocks = turns * countdown.length;
        self.core.clock += clocks;
        self.waits.skipped.counting_down += clocks;
        Some(clocks)
    }
}
