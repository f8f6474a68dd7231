//! Working out many turns side by side, one in each lane of an array, which the compiler turns into
//! the host's vector instructions.

use std::array;

use super::terms::{Id, Location, Operation, Term, Terms};
use crate::cycles::Clocks;
use crate::peripherals::timer::Ramp;

const LANES: usize = 64;

/// A byte for each of that many turns.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub(super) struct Lanes(pub [u8; LANES]);

/// A place in [`Slots`].
type Slot = u8;
pub(super) type Slots = [Lanes; 256];

/// Where the result of an operation goes, and its carry if it has one.
type Results = [Slot; 2];

/// A steady value, to be taken from a turn as it runs.
pub(super) struct Input {
    pub step: usize,
    pub location: Location,
    pub slot: Slot,
}

/// The turns to come, and the timers' counts during them.
pub(super) struct Turns {
    pub start: Clocks,
    pub length: Clocks,
    pub most: u64,
    pub ramps: [Ramp; 3],
}

/// Just the terms that a turn's path depends on.
#[derive(Default)]
pub(super) struct Formula {
    /// In the order of their steps.
    pub inputs: Vec<Input>,
    constants: Vec<(Slot, u8)>,
    /// The timer, how long into the turn it is read, and the shift to the wanted byte.
    counts: Vec<(Slot, usize, Clocks, u8)>,
    operations: Vec<(Results, Operation, [Slot; 3])>,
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
            match terms.term(id) {
                _ if !is_needed[id] => {}
                Term::Apply(_, operands) => operands.iter().for_each(|&it| is_needed[it] = true),
                Term::Carry(sum) => is_needed[sum] = true,
                _ => {}
            }
        }
        let (mut formula, mut slots) = (Self::default(), vec![0; terms.len()]);
        let mut free = 0..=Slot::MAX;
        let unwanted = free.next()?;
        for id in (0..terms.len()).filter(|&id| is_needed[id]) {
            let slot = free.next()?;
            slots[id] = slot;
            match terms.term(id) {
                Term::Constant(value) => formula.constants.push((slot, value)),
                Term::Seen { step, location } => {
                    formula.inputs.push(Input { step, location, slot })
                }
                Term::Count { timer, offset, is_high } => {
                    formula.counts.push((slot, timer, offset, 8 * u8::from(is_high)));
                }
                Term::Apply(operation, operands) => {
                    formula.operations.push((
                        [slot, unwanted],
                        operation,
                        operands.map(|id| slots[id]),
                    ));
                }
                Term::Carry(sum) => {
                    let mut results = formula.operations.iter_mut().map(|(results, ..)| results);
                    results.rfind(|results| results[0] == slots[sum])?[1] = slot;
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

    /// The operations that `turns` turns take to work out.
    pub fn work(&self, turns: u64) -> u64 {
        turns.div_ceil(LANES as u64) * (self.operations.len() + self.counts.len()) as u64
    }

    /// How many of the turns stay on the path. The inputs must be in their slots.
    pub fn turns_on_path(&self, slots: &mut Slots, turns: &Turns) -> u64 {
        #[cfg(target_arch = "x86_64")]
        if is_x86_feature_detected!("avx2") {
            #[expect(unsafe_code, reason = "a hot path, which takes half the time with AVX2")]
            // SAFETY: the host has AVX2.
            return unsafe { self.evaluate_with_avx2(slots, turns) };
        }
        self.evaluate(slots, turns)
    }

    #[cfg(target_arch = "x86_64")]
    #[target_feature(enable = "avx2")]
    fn evaluate_with_avx2(&self, slots: &mut Slots, turns: &Turns) -> u64 {
        self.evaluate(slots, turns)
    }

    #[inline(always)]
    fn evaluate(&self, slots: &mut Slots, turns: &Turns) -> u64 {
        let &Turns { start, length, most, ref ramps } = turns;
        if self.guards.is_empty() {
            return most;
        }
        self.constants.iter().for_each(|&(slot, value)| slots[usize::from(slot)].0.fill(value));
        for first in (0..most).step_by(LANES) {
            for &(slot, timer, offset, shift) in &self.counts {
                let time = start + first * length + offset;
                ramps[timer].fill(&mut slots[usize::from(slot)].0, time, length, shift);
            }
            for &(results, operation, operands) in &self.operations {
                apply(slots, operation, operands, results);
            }
            let strays = self.guards.iter().fold([0; LANES], |strays, &(slot, wanted)| {
                array::from_fn(|lane| strays[lane] | slots[usize::from(slot)].0[lane] ^ wanted)
            });
            for (lane, eight) in (first..).step_by(8).zip(strays.as_chunks().0) {
                if let bits @ 1.. = u64::from_le_bytes(*eight) {
                    return most.min(lane + u64::from(bits.trailing_zeros() / 8));
                }
            }
        }
        most
    }
}

#[inline(always)]
fn apply(slots: &mut Slots, operation: Operation, operands: [Slot; 3], results: Results) {
    let [a, b, c] = operands.map(|slot| &slots[usize::from(slot)].0);
    let [result, carry] = results.map(usize::from);
    macro_rules! each {
        ($function:expr) => {
            Lanes(array::from_fn(|lane| $function(a[lane], b[lane], c[lane])))
        };
    }
    // A flag that is set is -1.
    let product = |a: u8, b: u8| u16::from(a) * u16::from(b);
    let top_bit = |byte: u8| flag(byte >= 0x80);
    let sum = |a: u8, b: u8, c: u8| a.wrapping_add(b).wrapping_sub(c);
    let difference = |a: u8, b: u8, c: u8| a.wrapping_sub(b).wrapping_add(c);
    match operation {
        Operation::Add => {
            let carries = |a: u8, b: u8, c| top_bit(a & b | (a | b) & !sum(a, b, c));
            (slots[result], slots[carry]) = (each!(sum), each!(carries));
        }
        Operation::Subtract => {
            let borrows = |a: u8, b: u8, c| top_bit(!a & b | !(a ^ b) & difference(a, b, c));
            (slots[result], slots[carry]) = (each!(difference), each!(borrows));
        }
        Operation::And => slots[result] = each!(|a: u8, b: u8, _| a & b),
        Operation::Or => slots[result] = each!(|a: u8, b: u8, _| a | b),
        Operation::Xor => slots[result] = each!(|a: u8, b: u8, _| a ^ b),
        Operation::ProductLow => slots[result] = each!(|a, b, _| product(a, b) as u8),
        Operation::ProductHigh => slots[result] = each!(|a, b, _| (product(a, b) >> 8) as u8),
        Operation::ShiftRight => slots[result] = each!(|a: u8, top: u8, _| a >> 1 | top & 0x80),
        Operation::IsZero => slots[result] = each!(|a: u8, _, _| flag(a == 0)),
        Operation::Bit(bit) => slots[result] = each!(|a: u8, _, _| flag(a & 1 << (bit & 7) != 0)),
    }
}
