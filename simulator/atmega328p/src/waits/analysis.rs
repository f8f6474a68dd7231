//! Following a timer's count through one recorded turn, to the branches that depend on it.
//!
//! All that the count doesn't reach is steady: the same on every turn, provided that the turn leaves
//! its own steady inputs as it found them. What the count does reach must be forgotten within a few
//! turns, so that really running the last of them puts it right.

use std::collections::{BTreeMap, BTreeSet};

use super::terms::{Change, FLAGS, Id, Location, Operation, Term, Terms};
use super::timed::Step;
use super::watch::counted_timer;
use crate::cpu::flag::{C, H, I, N, S, T, V, Z};
use crate::cpu::op::{self, Op, Product, Reg};
use crate::cpu::ports::{LOOK_AHEAD, is_input_register};
use crate::io::{OCR1AL, OCR1BH, SREG, TCNT1H};
use crate::{RAM_END, RAM_START};

/// How many turns a count may be remembered for.
const LONGEST_MEMORY: u8 = 3;

pub(super) struct Analysis {
    pub terms: Terms,
    /// The flags that the path depends on, and whether each is set on it.
    pub guards: Vec<(Id, bool)>,
    /// The steady locations that a turn reads and then writes.
    pub carried: Vec<Location>,
    /// How many turns it takes to forget those before them.
    pub memory: u8,
}

/// Fails unless the counts that a turn reads are enough to say whether it follows `steps`.
pub(super) fn analyse(steps: &[Step]) -> Option<Analysis> {
    // What the last turn has left unsteady, and from how many turns back.
    let mut inherited = BTreeMap::new();
    loop {
        let mut turn = Turn::default();
        for (&location, &age) in &inherited {
            let id = turn.terms.add(Term::Unknown, Change::Unknown(age));
            turn.unsteady.insert(location, id);
        }
        for (index, step) in steps.iter().enumerate() {
            turn.step = index;
            turn.follow(step)?;
        }
        let age =
            |id: Id| if let Change::Unknown(age) = turn.terms.change(id) { age + 1 } else { 1 };
        let left: BTreeMap<_, _> = turn.unsteady.iter().map(|(&at, &id)| (at, age(id))).collect();
        let memory = left.values().copied().max().unwrap_or(1);
        if memory > LONGEST_MEMORY {
            return None;
        }
        if left == inherited {
            let carried = turn.inputs.intersection(&turn.written).copied().collect();
            return Some(Analysis { terms: turn.terms, guards: turn.guards, carried, memory });
        }
        inherited = left;
    }
}

#[derive(Default)]
struct Turn {
    terms: Terms,
    guards: Vec<(Id, bool)>,
    step: usize,
    unsteady: BTreeMap<Location, Id>,
    /// The steady locations that are read before any write.
    inputs: BTreeSet<Location>,
    written: BTreeSet<Location>,
    /// What a read of TCNT1H gives.
    high_byte: Option<Id>,
    /// The last step that read PINx.
    pins_read_at: Option<usize>,
}

impl Turn {
    /// An instruction must do all of its reading before it writes.
    fn get(&mut self, location: impl Into<Location>) -> Id {
        let location = location.into();
        self.unsteady.get(&location).copied().unwrap_or_else(|| {
            if !self.written.contains(&location) {
                self.inputs.insert(location);
            }
            self.terms.add(Term::Seen { step: self.step, location }, Change::Steady)
        })
    }

    fn set(&mut self, location: impl Into<Location>, id: Id) {
        let location = location.into();
        self.written.insert(location);
        match self.terms.change(id) {
            Change::Steady => self.unsteady.remove(&location),
            _ => self.unsteady.insert(location, id),
        };
    }

    /// Notes a write of a steady value, whatever that is.
    fn set_steady(&mut self, location: impl Into<Location>) {
        let id = self.terms.opaque(Term::Unknown, &[]);
        self.set(location, id);
    }

    fn flag(&mut self, flag: usize) -> Id {
        self.get(FLAGS + flag as Location)
    }

    fn set_flag(&mut self, flag: usize, id: Id) {
        self.set(FLAGS + flag as Location, id);
    }

    fn require_steady(&self, id: Id) -> Option<()> {
        (self.terms.change(id) == Change::Steady).then_some(())
    }

    fn require_steady_pair(&mut self, low: impl Into<Location>) -> Option<()> {
        let low = low.into();
        let pair = [self.get(low), self.get(low + 1)];
        pair.into_iter().try_for_each(|id| self.require_steady(id))
    }

    fn guard(&mut self, flag: Id, is_set: bool) -> Option<()> {
        match self.terms.change(flag) {
            Change::Steady => {}
            Change::Counted => self.guards.push((flag, is_set)),
            Change::Unknown(_) => return None,
        }
        Some(())
    }

    fn follow(&mut self, step: &Step) -> Option<()> {
        use Operation::{And, IsZero, Or, ProductHigh, ProductLow, Xor};
        let (zero, ones) = (self.terms.constant(0), self.terms.constant(0xff));
        let is_taken = step.clocks > 1;
        match step.op {
            Op::Nop | Op::Break | Op::Wdr | Op::Rjmp(_) | Op::Jmp(_) => {}
            Op::Add(d, r) | Op::Adc(d, r) => {
                let (a, b) = (self.get(d), self.get(r));
                let carry = if matches!(step.op, Op::Adc(..)) { self.flag(C) } else { zero };
                let sum = self.arithmetic(false, [a, b, carry]);
                self.set(d, sum);
            }
            Op::Sub(d, r) | Op::Sbc(d, r) | Op::Cp(d, r) | Op::Cpc(d, r) => {
                // A register less itself doesn't depend on what it held.
                let operands = if d == r { [zero; 2] } else { [self.get(d), self.get(r)] };
                self.subtract(step.op, d, operands);
            }
            Op::Subi(d, k) | Op::Sbci(d, k) | Op::Cpi(d, k) => {
                let operands = [self.get(d), self.terms.constant(k)];
                self.subtract(step.op, d, operands);
            }
            Op::Neg(d) => {
                let operands = [zero, self.get(d)];
                self.subtract(step.op, d, operands);
            }
            Op::Eor(d, r) if d == r => self.result(d, zero, zero),
            Op::And(d, r) | Op::Or(d, r) | Op::Eor(d, r) => {
                let operands = [self.get(d), self.get(r)];
                let operation = match step.op {
                    Op::And(..) => And,
                    Op::Or(..) => Or,
                    _ => Xor,
                };
                let result = self.terms.apply(operation, operands);
                // A mask that changes could come to test a floating pin, which must be reported.
                let near = |at: usize| self.step - at <= usize::from(LOOK_AHEAD) + 1;
                if operation == And && self.pins_read_at.is_some_and(near) {
                    self.require_steady(result)?;
                }
                self.result(d, result, zero);
            }
            Op::Andi(d, k) | Op::Ori(d, k) => {
                let operands = [self.get(d), self.terms.constant(k)];
                let operation = if matches!(step.op, Op::Andi(..)) { And } else { Or };
                let result = self.terms.apply(operation, operands);
                self.result(d, result, zero);
            }
            Op::Com(d) => {
                let value = self.get(d);
                let result = self.terms.xor(value, ones);
                self.result(d, result, zero);
                self.set_flag(C, ones);
            }
            Op::Inc(d) | Op::Dec(d) => {
                let operands = [self.get(d), zero, ones];
                let (result, _, _, overflow) = self.sum(matches!(step.op, Op::Dec(_)), operands);
                self.result(d, result, overflow);
            }
            Op::Asr(d) | Op::Lsr(d) | Op::Ror(d) => {
                let value = self.get(d);
                let top = match step.op {
                    Op::Asr(_) => self.terms.bit(value, 7),
                    Op::Lsr(_) => zero,
                    _ => self.flag(C),
                };
                let carry = self.terms.bit(value, 0);
                let result = self.terms.apply(Operation::ShiftRight, [value, top]);
                let overflow = self.terms.xor(top, carry);
                self.result(d, result, overflow);
                self.set_flag(C, carry);
            }
            Op::Swap(d) => {
                let operands = [self.get(d), self.terms.constant(16)];
                let halves = [ProductLow, ProductHigh].map(|half| self.terms.apply(half, operands));
                let result = self.terms.apply(Or, halves);
                self.set(d, result);
            }
            Op::Mov(d, r) => {
                let value = self.get(r);
                self.set(d, value);
            }
            Op::Movw(d, r) => {
                let (low, high) = (self.get(r), self.get(r + 1));
                self.set(d, low);
                self.set(d + 1, high);
            }
            Op::Ldi(d, _) => self.set_steady(d),
            Op::Adiw(d, k) | Op::Sbiw(d, k) => {
                let subtracts = matches!(step.op, Op::Sbiw(..));
                let (low, high, k) = (self.get(d), self.get(d + 1), self.terms.constant(k));
                let (low, carry, ..) = self.sum(subtracts, [low, k, zero]);
                let (high, carry, _, overflow) = self.sum(subtracts, [high, zero, carry]);
                self.result(d + 1, high, overflow);
                self.set_wide_result(d, [low, high], carry);
            }
            Op::Multiply(d, r, kind) => {
                let operands = [self.get(d), self.get(r)];
                if kind == Product::Mul {
                    let product =
                        [ProductLow, ProductHigh].map(|it| self.terms.apply(it, operands));
                    let carry = self.terms.bit(product[1], 7);
                    self.set_wide_result(0, product, carry);
                } else {
                    let unknown = self.terms.opaque(Term::Unknown, &operands);
                    self.set_wide_result(0, [unknown; 2], unknown);
                }
            }
            Op::Bset(flag) | Op::Bclr(flag) => self.set_flag(flag.into(), zero),
            Op::Bst(d, bit) => {
                let value = self.get(d);
                let flag = self.terms.bit(value, bit);
                self.set_flag(T, flag);
            }
            Op::Bld(d, bit) => {
                let kept = [self.get(d), self.terms.constant(!(1 << bit))];
                let loaded = [self.flag(T), self.terms.constant(1 << bit)];
                let parts = [kept, loaded].map(|operands| self.terms.apply(And, operands));
                let result = self.terms.apply(Or, parts);
                self.set(d, result);
            }
            Op::Ldd(d, ..) | Op::LdInc(d, _) | Op::LdDec(d, _) => {
                self.use_pointer(step.op)?;
                let value = self.load(step)?;
                self.set(d, value);
            }
            Op::Lds(d, _) | Op::In(d, _) | Op::Pop(d) => {
                let value = self.load(step)?;
                self.set(d, value);
            }
            Op::Std(r, ..) | Op::StInc(r, _) | Op::StDec(r, _) => {
                let value = self.get(r);
                self.use_pointer(step.op)?;
                self.store(step.address, value)?;
            }
            Op::Sts(r, _) | Op::Out(r, _) | Op::Push(r) => {
                let value = self.get(r);
                self.store(step.address, value)?;
            }
            Op::Sbi(address, _) | Op::Cbi(address, _) => {
                let value = self.get(address);
                self.store(address.into(), value)?;
            }
            Op::Lpm(d) | Op::LpmInc(d) => {
                let pointer = [self.get(op::Z), self.get(op::Z + 1)];
                let unknown = self.terms.opaque(Term::Unknown, &pointer);
                if matches!(step.op, Op::LpmInc(_)) {
                    self.set(op::Z, unknown);
                    self.set(op::Z + 1, unknown);
                }
                self.set(d, unknown);
            }
            Op::Cpse(d, r) => {
                let (a, b) = (self.get(d), self.get(r));
                let difference = self.terms.xor(a, b);
                let are_equal = self.terms.apply(IsZero, [difference]);
                self.guard(are_equal, is_taken)?;
            }
            Op::Sbrc(r, bit) | Op::Sbrs(r, bit) => {
                let value = self.get(r);
                let flag = self.terms.bit(value, bit);
                self.guard(flag, is_taken == matches!(step.op, Op::Sbrs(..)))?;
            }
            Op::Sbic(address, _) | Op::Sbis(address, _) => {
                let value = self.get(address);
                self.require_steady(value)?;
            }
            Op::Brbs(flag, _) | Op::Brbc(flag, _) => {
                let flag = self.flag(flag.into());
                self.guard(flag, is_taken == matches!(step.op, Op::Brbs(..)))?;
            }
            Op::Ijmp => self.require_steady_pair(op::Z)?,
            Op::Rcall(_) | Op::Call(_) | Op::Icall => {
                if step.op == Op::Icall {
                    self.require_steady_pair(op::Z)?;
                }
                self.set_steady(step.sp);
                self.set_steady(step.sp.wrapping_sub(1));
            }
            Op::Ret => self.require_steady_pair(step.address.min(RAM_END - 1))?,
            Op::StsHeap(..) | Op::Reti | Op::Sleep | Op::Spm | Op::Erased | Op::Illegal(_) => {
                return None;
            }
        }
        Some(())
    }

    fn use_pointer(&mut self, op: Op) -> Option<()> {
        let (pointer, _) = op.pointer()?;
        self.require_steady_pair(pointer)?;
        if !matches!(op, Op::Ldd(..) | Op::Std(..)) {
            self.set_steady(pointer);
            self.set_steady(pointer + 1);
        }
        Some(())
    }

    fn load(&mut self, step: &Step) -> Option<Id> {
        if let Some(timer) = counted_timer(step.address) {
            let offset = step.offset + step.clocks - 1;
            let [low, high] = [false, true].map(|is_high| {
                self.terms.add(Term::Count { timer, offset, is_high }, Change::Counted)
            });
            self.high_byte = if timer == 1 { Some(high) } else { self.high_byte };
            return Some(low);
        }
        if is_input_register(step.address) {
            self.pins_read_at = Some(self.step);
        }
        match u8::try_from(step.address) {
            Ok(TCNT1H) => self.high_byte,
            Ok(SREG) => {
                let flags = std::array::from_fn(|flag| self.flag(flag));
                Some(self.terms.opaque(Term::Status(flags), &flags))
            }
            Ok(..0x20) => None,
            _ => (step.address <= RAM_END).then(|| self.get(step.address)),
        }
    }

    fn store(&mut self, address: u16, value: Id) -> Option<()> {
        match u8::try_from(address) {
            Ok(SREG) => {
                let flags: [_; 8] = std::array::from_fn(|flag| self.terms.bit(value, flag as u8));
                self.require_steady(flags[I])?;
                flags.into_iter().enumerate().for_each(|(flag, id)| self.set_flag(flag, id));
                return Some(());
            }
            // These share the hidden byte that TCNT1H reads.
            Ok(OCR1AL..=OCR1BH) => return None,
            _ if address < RAM_START => self.require_steady(value)?,
            _ => {}
        }
        (address <= RAM_END).then(|| self.set(address, value))
    }

    /// The sum or the difference of two bytes and a carry, with its C, H and V.
    fn sum(&mut self, subtracts: bool, operands: [Id; 3]) -> (Id, Id, Id, Id) {
        let terms = &mut self.terms;
        let result =
            terms.apply(if subtracts { Operation::Subtract } else { Operation::Add }, operands);
        let carry = terms.add(Term::Carry(result), terms.change(result));
        let without_carries = terms.xor(operands[0], operands[1]);
        let carries = terms.xor(without_carries, result);
        let into_top = terms.bit(carries, 7);
        (result, carry, terms.bit(carries, 4), terms.xor(into_top, carry))
    }

    /// The same, and sets the flags.
    fn arithmetic(&mut self, subtracts: bool, operands: [Id; 3]) -> Id {
        let (result, carry, half_carry, overflow) = self.sum(subtracts, operands);
        self.set_flag(C, carry);
        self.set_flag(H, half_carry);
        self.set_result_flags(result, overflow);
        result
    }

    fn subtract(&mut self, op: Op, d: Reg, [a, b]: [Id; 2]) {
        let goes_on = matches!(op, Op::Sbc(..) | Op::Sbci(..) | Op::Cpc(..));
        let so_far = goes_on.then(|| (self.flag(C), self.flag(Z)));
        let borrow = so_far.map_or_else(|| self.terms.constant(0), |(borrow, _)| borrow);
        let difference = self.arithmetic(true, [a, b, borrow]);
        if let Some((_, zero_so_far)) = so_far {
            let is_zero = self.terms.apply(Operation::IsZero, [difference]);
            let all_are_zero = self.terms.apply(Operation::And, [zero_so_far, is_zero]);
            self.set_flag(Z, all_are_zero);
        }
        if !matches!(op, Op::Cp(..) | Op::Cpi(..) | Op::Cpc(..)) {
            self.set(d, difference);
        }
    }

    fn result(&mut self, d: Reg, result: Id, overflow: Id) {
        self.set(d, result);
        self.set_result_flags(result, overflow);
    }

    fn set_result_flags(&mut self, result: Id, overflow: Id) {
        let is_zero = self.terms.apply(Operation::IsZero, [result]);
        let is_negative = self.terms.bit(result, 7);
        let is_less = self.terms.xor(is_negative, overflow);
        for (flag, id) in [(Z, is_zero), (N, is_negative), (V, overflow), (S, is_less)] {
            self.set_flag(flag, id);
        }
    }

    /// Sets a pair of registers, C and Z.
    fn set_wide_result(&mut self, d: Reg, [low, high]: [Id; 2], carry: Id) {
        let either = self.terms.apply(Operation::Or, [low, high]);
        let is_zero = self.terms.apply(Operation::IsZero, [either]);
        self.set(d, low);
        self.set(d + 1, high);
        self.set_flag(C, carry);
        self.set_flag(Z, is_zero);
    }
}
