//! Noting which instructions run, and what they cost. A chip that is asked for neither pays nothing.

use std::sync::Arc;

use crate::cpu::op::Op;
use crate::cpu::{FLASH_WORDS, PC_MASK, flag};
use crate::program::Program;
use crate::{Chip, Cycles, RAM_END};

/// Where a chip's time and memory went.
#[derive(Clone, Debug)]
pub struct Profile {
    /// The cycles of the instruction at each word of flash.
    pub cycles: Vec<u64>,
    /// How many of them were in an interrupt's handler, or in what it calls.
    pub in_interrupts: Cycles,
    /// The highest value that the heap's end has had.
    pub heap_end: u16,
    /// The longest time with interrupts off once they had been on, and the byte address at which
    /// they went off.
    pub longest_off: Option<(Cycles, u32)>,
    heap_end_address: Option<u16>,
    off_since: Option<(Cycles, u32)>,
    /// The stack pointer outside the outermost handler that is running.
    interrupted_sp: Option<u16>,
    /// The program counter, the stack pointer and the I flag after the last instruction.
    last: (u16, u16, bool),
}

impl Profile {
    /// Notes what has happened since the last instruction: an interrupt, or a reset.
    fn before(&mut self, chip: &Chip, now: Cycles) {
        const ENTRY: Cycles = Cycles(4);
        let (core, (_, sp, was_on)) = (&chip.core, self.last);
        if was_on && !core.flags[flag::I] && core.sp == sp.wrapping_sub(2) {
            self.interrupted_sp.get_or_insert(sp);
            self.off_since = Some((now.saturating_sub(ENTRY), chip.pc()));
            self.cycles[usize::from(core.pc & PC_MASK)] += ENTRY.0;
            self.in_interrupts += ENTRY;
        } else if core.sp == RAM_END && core.pc != self.last.0 {
            (self.interrupted_sp, self.off_since) = (None, None);
        }
    }

    fn after(&mut self, chip: &Chip, pc: u16, op: Op, was_on: bool, start: Cycles) {
        let (core, now) = (&chip.core, chip.now());
        let is_on = core.flags[flag::I];
        self.cycles[usize::from(pc)] += (now - start).0;
        if self.interrupted_sp.is_some() {
            self.in_interrupts += now - start;
        }
        if was_on && !is_on {
            self.off_since = Some((now, u32::from(pc) * 2));
        }
        if let Some((since, address)) = self.off_since
            && self.longest_off.is_none_or(|(longest, _)| now - since > longest)
        {
            self.longest_off = Some((now - since, address));
        }
        self.off_since.take_if(|_| is_on);
        // Only at a return are both bytes of a pointer sure to belong together.
        if matches!(op, Op::Ret | Op::Reti) {
            self.interrupted_sp.take_if(|sp| op == Op::Reti && core.sp >= *sp);
            if let Some(at) = self.heap_end_address.filter(|_| op == Op::Ret)
                && self.interrupted_sp.is_none()
            {
                let end = u16::from_le_bytes([chip.peek(at), chip.peek(at.wrapping_add(1))]);
                self.heap_end = self.heap_end.max(end);
            }
        }
        self.last = (core.pc, core.sp, is_on);
    }
}

#[derive(Clone, Default)]
pub(crate) struct Trace {
    pub has_marks: bool,
    /// The word addresses, sorted, whose execution machine code must note.
    pub marks: Arc<[u16]>,
    pub profile: Option<Box<Profile>>,
}

impl Chip {
    /// From now on, notes whether the instructions at these byte addresses run.
    #[doc(hidden)]
    pub fn mark(&mut self, addresses: impl Iterator<Item = u32>) {
        let mut words: Vec<_> = addresses.map(|address| (address / 2) as u16 & PC_MASK).collect();
        words.sort_unstable();
        (self.trace.marks, self.trace.has_marks, self.program) = (words.into(), true, None);
    }

    /// Whether a [marked](Chip::mark) instruction has run.
    #[doc(hidden)]
    pub fn has_reached(&self, address: u32) -> bool {
        let word = (address / 2) as usize % FLASH_WORDS;
        self.core.reached[word / 8] >> (word % 8) & 1 != 0
    }

    /// From now on, keeps a profile. The pointer to the heap's end may be named.
    #[doc(hidden)]
    pub fn start_profile(&mut self, heap_end_address: Option<u16>) {
        self.trace.profile = Some(Box::new(Profile {
            cycles: vec![0; FLASH_WORDS],
            in_interrupts: Cycles::ZERO,
            heap_end: 0,
            longest_off: None,
            heap_end_address,
            off_since: None,
            interrupted_sp: None,
            last: (self.core.pc, self.core.sp, self.core.flags[flag::I]),
        }));
    }

    /// The profile so far.
    #[doc(hidden)]
    pub fn profile(&self) -> Option<&Profile> {
        self.trace.profile.as_deref()
    }

    /// Takes the profile out, if there is one, to run some instructions.
    pub(crate) fn begin_profiling(&mut self) -> Option<Box<Profile>> {
        let mut profile = self.trace.profile.take()?;
        profile.before(self, self.now());
        Some(profile)
    }

    pub(crate) fn profile_one(&mut self, profile: &mut Profile, program: &Program) {
        let (pc, was_on, start) = (self.core.pc & PC_MASK, self.core.flags[flag::I], self.now());
        self.interpret_one(program);
        profile.after(self, pc, program.ops[usize::from(pc)], was_on, start);
    }

    #[inline(always)]
    pub(crate) fn execute_marking(&mut self, program: &Program, marks: bool) {
        if marks {
            let pc = usize::from(self.core.pc & PC_MASK);
            self.core.reached[pc / 8] |= 1 << (pc % 8);
        }
        self.execute(&program.ops);
    }
}
