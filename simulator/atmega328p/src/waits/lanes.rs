//! Working out many turns side by side, one in each lane of an array, which the compiler turns into
//! the host's vector instructions.

use std::array;

use super::terms::{Id, Location, Operation, Term, Terms};
use crate::cycles::Clocks;
use crate::peripherals::timer::Ramp;

const LANES: usize = 64;
pub(super) type Lanes = [u8; LANES];

/// A place among the lanes that a [`Formula`] works on.
type Slot = usize;

/// A steady value, to be taken from a turn as it runs.
pub(super) struct Input {
    pub step: usize,
    pub location: Location,
    pub slot: Slot,
}

/// Just the terms that a turn's path depends on.
#[derive(Default)]
pub(super) struct Formula {
    pub slots: usize,
    /// In the order of their steps.
    pub inputs: Vec<Input>,
    constants: Vec<(Slot, u8)>,
    /// The timer, how long into the turn it is read, and the shift to the wanted byte.
    counts: Vec<(Slot, usize, Clocks, u8)>,
    operations: Vec<(Slot, Operation, [Slot; 3])>,
    guards: Vec<(Slot, u8)>,
}

pub(super) fn flag(is_set: bool) -> u8 {
    if is_set { 0xff } else { 0 }
}

impl Formula {
    pub fn new(terms: &Terms, guards: &[(Id, bool)]) -> Option<Self> {
        let mut is_needed = vec![false; terms.len()];
        guards.iter().for_each(|&(id, _)| is_needed[id] = true);
        for id in (0..terms.len()).rev() {
            if let (true, Term::Apply(_, operands)) = (is_needed[id], terms.term(id)) {
                operands.iter().for_each(|&operand| is_needed[operand] = true);
            }
        }
        let (mut formula, mut slots) = (Self::default(), vec![0; terms.len()]);
        for id in (0..terms.len()).filter(|&id| is_needed[id]) {
            let slot = formula.slots;
            (slots[id], formula.slots) = (slot, slot + 1);
            match terms.term(id) {
                Term::Constant(value) => formula.constants.push((slot, value)),
                Term::Seen { step, location } => {
                    formula.inputs.push(Input { step, location, slot })
                }
                Term::Count { timer, offset, is_high } => {
                    formula.counts.push((slot, timer, offset, 8 * u8::from(is_high)));
                }
                Term::Apply(operation, operands) => {
                    formula.operations.push((slot, operation, operands.map(|id| slots[id])));
                }
                Term::Status(_) | Term::Unknown => return None,
            }
        }
        formula.guards = guards.iter().map(|&(id, is_set)| (slots[id], flag(is_set))).collect();
        Some(formula)
    }

    /// The timers whose counts matter.
    pub fn timers(&self) -> impl Iterator<Item = usize> {
        self.counts.iter().map(|&(_, timer, ..)| timer)
    }

    /// The arrays that `turns` turns take to work out.
    pub fn work(&self, turns: u64) -> u64 {
        turns.div_ceil(LANES as u64) * self.slots as u64
    }

    /// How many turns of `length` clocks from `start` on stay on the path, out of `most`. The
    /// inputs must be in their slots.
    pub fn turns_on_path(
        &self,
        slots: &mut [Lanes],
        ramps: &[Ramp; 3],
        (start, length): (Clocks, Clocks),
        most: u64,
    ) -> u64 {
        if self.guards.is_empty() {
            return most;
        }
        self.constants.iter().for_each(|&(slot, value)| slots[slot].fill(value));
        for first in (0..most).step_by(LANES) {
            for &(slot, timer, offset, shift) in &self.counts {
                ramps[timer].fill(&mut slots[slot], start + first * length + offset, length, shift);
            }
            for &(slot, operation, operands) in &self.operations {
                let (earlier, rest) = slots.split_at_mut(slot);
                apply(operation, operands.map(|slot| &earlier[slot]), &mut rest[0]);
            }
            let strays = self.guards.iter().fold([0; LANES], |strays: Lanes, &(slot, wanted)| {
                array::from_fn(|lane| strays[lane] | slots[slot][lane] ^ wanted)
            });
            if strays != [0; LANES] {
                let on_path = strays.iter().take_while(|&&stray| stray == 0).count();
                return most.min(first + on_path as u64);
            }
        }
        most
    }
}

#[inline(always)]
fn apply(operation: Operation, [a, b, c]: [&Lanes; 3], result: &mut Lanes) {
    macro_rules! each {
        ($function:expr) => {
            *result = array::from_fn(|lane| $function(a[lane], b[lane], c[lane]))
        };
    }
    // A flag that is set is -1.
    let product = |a: u8, b: u8| u16::from(a) * u16::from(b);
    match operation {
        Operation::Sum => each!(|a: u8, b, c| a.wrapping_add(b).wrapping_sub(c)),
        Operation::Difference => each!(|a: u8, b, c| a.wrapping_sub(b).wrapping_add(c)),
        Operation::Carry => each!(|a: u8, b: u8, c: u8| flag(a > !b) | flag(a == !b) & c),
        Operation::Borrow => each!(|a: u8, b: u8, c: u8| flag(a < b) | flag(a == b) & c),
        Operation::And => each!(|a: u8, b: u8, _| a & b),
        Operation::Or => each!(|a: u8, b: u8, _| a | b),
        Operation::Xor => each!(|a: u8, b: u8, _| a ^ b),
        Operation::ProductLow => each!(|a, b, _| product(a, b) as u8),
        Operation::ProductHigh => each!(|a, b, _| (product(a, b) >> 8) as u8),
        Operation::ShiftRight => each!(|a: u8, top: u8, _| a >> 1 | top & 0x80),
        Operation::IsZero => each!(|a: u8, _, _| flag(a == 0)),
        Operation::Bit(bit) => each!(|a: u8, _, _| flag(a & 1 << (bit & 7) != 0)),
    }
}
