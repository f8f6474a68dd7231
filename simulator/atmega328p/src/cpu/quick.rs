//! The quick interpreter, for hosts without machine code and for programs that have none yet.
//!
//! It keeps the program counter, the time and the flags in the host's registers. Like machine code
//! it touches only the [`Core`], and leaves *before* any instruction that needs more.

use super::flag::{C, H, I, N, S, T, V, Z};
use super::op::{self, Op, Reg};
use super::ports::Tested;
use super::{Core, PC_MASK, RAM_SIZE, STACK_RANGE};
use crate::bus::is_plain_to_read;
use crate::io::{SPCR, SPMCSR, SPSR, SREG};
use crate::peripherals::spi::MSTR;
use crate::peripherals::spm::SPMEN;
use crate::program::Program;
use crate::{FLASH_SIZE, RAM_END, RAM_START};

/// C, Z, N, V, S and H, as the intermediate results that they can be worked out from. Most are
/// overwritten unread.
#[derive(Clone, Copy)]
struct Flags {
    /// 0 or 1.
    carry: u32,
    /// 0 if Z is set.
    nonzero: u32,
    /// N is bit 7. Bit 8 says that S is not N ^ V, which only a write to the flags can cause.
    sign: u32,
    /// V is whether bits 7 and 8 differ: the carries into and out of the top bit.
    overflow: u32,
    /// H is bit 4.
    half: u32,
}

impl Flags {
    #[inline(always)]
    fn of(flags: &[bool; 8]) -> Self {
        let bit = |flag: usize| u32::from(flags[flag]);
        Self {
            carry: bit(C),
            nonzero: bit(Z) ^ 1,
            sign: bit(N) << 7 | (bit(S) ^ bit(N) ^ bit(V)) << 8,
            overflow: bit(V) << 7,
            half: bit(H) << 4,
        }
    }

    /// Any flag up to H.
    #[inline(always)]
    fn get(self, flag: usize) -> bool {
        let differ = |bits: u32| (bits ^ bits >> 1) & 0x80 != 0;
        match flag {
            C => self.carry != 0,
            Z => self.nonzero == 0,
            N => self.sign & 0x80 != 0,
            V => differ(self.overflow),
            S => differ(self.sign ^ self.overflow),
            _ => self.half & 0x10 != 0,
        }
    }

    #[inline(always)]
    fn store(self, flags: &mut [bool; 8]) {
        for flag in [C, Z, N, V, S, H] {
            flags[flag] = self.get(flag);
        }
    }

    #[inline(always)]
    fn result(&mut self, result: u8, overflow: u32) -> u8 {
        (self.nonzero, self.sign, self.overflow) = (result.into(), result.into(), overflow);
        result
    }

    /// `wide` is the sum or the difference of `a`, `b` and maybe the carry.
    #[inline(always)]
    fn arithmetic(&mut self, a: u8, b: u8, wide: u32) -> u8 {
        (self.carry, self.half) = (wide >> 8 & 1, u32::from(a ^ b) ^ wide);
        self.result(wide as u8, self.half)
    }

    #[inline(always)]
    fn add(&mut self, a: u8, b: u8, carry: u32) -> u8 {
        self.arithmetic(a, b, u32::from(a) + u32::from(b) + carry)
    }

    #[inline(always)]
    fn subtract(&mut self, a: u8, b: u8, borrow: u32) -> u8 {
        self.arithmetic(a, b, u32::from(a).wrapping_sub(u32::from(b) + borrow))
    }

    #[inline(always)]
    fn subtract_with_carry(&mut self, a: u8, b: u8) -> u8 {
        let so_far = self.nonzero;
        let difference = self.subtract(a, b, self.carry);
        self.nonzero |= so_far;
        difference
    }

    #[inline(always)]
    fn shift_right(&mut self, value: u8, top_bit: u32) -> u8 {
        self.carry = u32::from(value & 1);
        self.result(value >> 1 | (top_bit << 7) as u8, (top_bit ^ self.carry) << 7)
    }

    /// `wide` is `before` plus or minus a constant below 64.
    #[inline(always)]
    fn pair(&mut self, before: u16, wide: u32) -> u16 {
        let after = wide & 0xffff;
        (self.carry, self.nonzero, self.sign) = (wide >> 16 & 1, after, after >> 8);
        self.overflow = (u32::from(before) ^ wide) >> 8;
        after as u16
    }
}

#[inline(always)]
fn in_ram(address: u16) -> Option<usize> {
    (address.wrapping_sub(RAM_START) < RAM_SIZE).then_some(address.into())
}

impl Core {
    /// Runs until the limit, or an instruction that needs the plain interpreter. With `MARKS` it
    /// notes each instruction that it reaches.
    #[inline(never)]
    pub fn run_quickly<const MARKS: bool>(&mut self, program: &Program) {
        if self.clock >= self.limit || !STACK_RANGE.contains(&self.sp) {
            return;
        }
        let ops = &*program.ops;
        let mut flags = Flags::of(&self.flags);
        let mut budget = (self.limit - self.clock).cast_signed();
        let mut pc = usize::from(self.pc);

        'run: loop {
            pc &= usize::from(PC_MASK);
            if MARKS {
                self.reached[pc / 8] |= 1 << (pc % 8);
            }
            'op: {
                // Each of these ends the instruction, in so many clocks.
                macro_rules! go_to {
                    ($target:expr, $clocks:expr) => {{
                        (pc, budget) = (usize::from($target), budget - $clocks);
                        break 'op;
                    }};
                }
                macro_rules! skip_if {
                    ($condition:expr) => {
                        if $condition {
                            let words = ops[(pc + 1) & usize::from(PC_MASK)].words();
                            go_to!(pc + 1 + usize::from(words), 1 + i64::from(words))
                        }
                    };
                }
                macro_rules! call {
                    ($target:expr, $words:expr, $clocks:expr) => {{
                        let Some(top) = self.grow_stack(2) else { break 'run };
                        let resume = (pc as u16 + $words) & PC_MASK;
                        [self.data[top], self.data[top - 1]] = resume.to_le_bytes();
                        go_to!($target, $clocks)
                    }};
                }
                // A wide number takes a run of like instructions, and a comparison is followed by a
                // branch. Looking for those here is quicker than going round the loop.
                macro_rules! and_then {
                    ($next:pat => $run:expr) => {
                        while let $next = ops[(pc + 1) & usize::from(PC_MASK)]
                            && !MARKS
                            && budget > 1
                        {
                            (pc, budget) = (pc + 1, budget - 1);
                            $run;
                        }
                    };
                }
                macro_rules! and_branch {
                    () => {
                        if let next @ (Op::Brbs(bit, target) | Op::Brbc(bit, target)) =
                            ops[(pc + 1) & usize::from(PC_MASK)]
                            && !MARKS
                            && budget > 1
                        {
                            (pc, budget) = (pc + 1, budget - 1);
                            if self.test(flags, bit) == matches!(next, Op::Brbs(..)) {
                                go_to!(target, 2)
                            }
                        }
                    };
                }
                macro_rules! push {
                    ($register:expr) => {{
                        let Some(top) = self.grow_stack(1) else { break 'run };
                        self.data[top] = self[$register];
                        budget -= 1;
                    }};
                }
                macro_rules! pop {
                    ($register:expr) => {{
                        let Some(top) = self.shrink_stack(1) else { break 'run };
                        self[$register] = self.data[top];
                        budget -= 1;
                    }};
                }
                match ops[pc] {
                    Op::Nop | Op::Break => {}
                    Op::Add(d, r) => {
                        self[d] = flags.add(self[d], self[r], 0);
                        and_then!(Op::Adc(d, r) => self[d] = flags.add(self[d], self[r], flags.carry));
                    }
                    Op::Adc(d, r) => {
                        self[d] = flags.add(self[d], self[r], flags.carry);
                        and_then!(Op::Adc(d, r) => self[d] = flags.add(self[d], self[r], flags.carry));
                    }
                    Op::Sub(d, r) => {
                        self[d] = flags.subtract(self[d], self[r], 0);
                        and_then!(Op::Sbc(d, r) => self[d] = flags.subtract_with_carry(self[d], self[r]));
                    }
                    Op::Subi(d, k) => {
                        self[d] = flags.subtract(self[d], k, 0);
                        and_then!(Op::Sbci(d, k) => self[d] = flags.subtract_with_carry(self[d], k));
                        and_branch!();
                    }
                    Op::Sbc(d, r) => self[d] = flags.subtract_with_carry(self[d], self[r]),
                    Op::Sbci(d, k) => self[d] = flags.subtract_with_carry(self[d], k),
                    Op::Cp(d, r) => {
                        _ = flags.subtract(self[d], self[r], 0);
                        and_then!(Op::Cpc(d, r) => _ = flags.subtract_with_carry(self[d], self[r]));
                        and_branch!();
                    }
                    Op::Cpi(d, k) => {
                        _ = flags.subtract(self[d], k, 0);
                        and_then!(Op::Cpc(d, r) => _ = flags.subtract_with_carry(self[d], self[r]));
                        and_branch!();
                    }
                    Op::Cpc(d, r) => {
                        _ = flags.subtract_with_carry(self[d], self[r]);
                        and_branch!();
                    }
                    Op::Neg(d) => self[d] = flags.subtract(0, self[d], 0),
                    Op::And(d, r) => {
                        self[d] = flags.result(self[d] & self[r], 0);
                        and_branch!();
                    }
                    Op::Andi(d, k) => self[d] = flags.result(self[d] & k, 0),
                    Op::Or(d, r) => self[d] = flags.result(self[d] | self[r], 0),
                    Op::Ori(d, k) => self[d] = flags.result(self[d] | k, 0),
                    Op::Eor(d, r) => self[d] = flags.result(self[d] ^ self[r], 0),
                    Op::Inc(d) => {
                        self[d] =
                            flags.result(self[d].wrapping_add(1), u32::from(self[d] == 0x7f) << 7)
                    }
                    Op::Dec(d) => {
                        self[d] =
                            flags.result(self[d].wrapping_sub(1), u32::from(self[d] == 0x80) << 7);
                        and_branch!();
                    }
                    Op::Com(d) => (self[d], flags.carry) = (flags.result(!self[d], 0), 1),
                    Op::Asr(d) => {
                        self[d] = flags.shift_right(self[d], u32::from(self[d] >> 7));
                        and_then!(Op::Ror(d) => self[d] = flags.shift_right(self[d], flags.carry));
                    }
                    Op::Lsr(d) => {
                        self[d] = flags.shift_right(self[d], 0);
                        and_then!(Op::Ror(d) => self[d] = flags.shift_right(self[d], flags.carry));
                    }
                    Op::Ror(d) => {
                        self[d] = flags.shift_right(self[d], flags.carry);
                        and_then!(Op::Ror(d) => self[d] = flags.shift_right(self[d], flags.carry));
                    }
                    Op::Swap(d) => self[d] = self[d].rotate_left(4),
                    Op::Mov(d, r) => {
                        self[d] = self[r];
                        and_then!(Op::Mov(d, r) => self[d] = self[r]);
                    }
                    Op::Movw(d, r) => {
                        self.set_pair(d, self.halves(r));
                        and_then!(Op::Movw(d, r) => self.set_pair(d, self.halves(r)));
                    }
                    Op::Ldi(d, k) => {
                        self[d] = k;
                        and_then!(Op::Ldi(d, k) => self[d] = k);
                    }
                    Op::Adiw(d, k) => {
                        let before = self.halves(d);
                        self.set_pair(d, flags.pair(before, u32::from(before) + u32::from(k)));
                        budget -= 1;
                    }
                    Op::Sbiw(d, k) => {
                        let before = self.halves(d);
                        self.set_pair(
                            d,
                            flags.pair(before, u32::from(before).wrapping_sub(k.into())),
                        );
                        budget -= 1;
                    }
                    Op::Multiply(d, r, kind) => {
                        self.multiply(self[d], self[r], kind);
                        (flags.carry, flags.nonzero) =
                            (self.flags[C].into(), (!self.flags[Z]).into());
                        budget -= 1;
                    }
                    Op::Bset(bit) if usize::from(bit) == I => {
                        if self.pending != 0 {
                            break 'run;
                        }
                        self.flags[I] = true;
                        self.interrupts_held_at = self.limit.wrapping_add_signed(1 - budget);
                    }
                    Op::Bclr(bit) if usize::from(bit) == I => self.flags[I] = false,
                    Op::Bset(bit) | Op::Bclr(bit) => {
                        flags.store(&mut self.flags);
                        self.flags[usize::from(bit & 7)] = matches!(ops[pc], Op::Bset(_));
                        flags = Flags::of(&self.flags);
                    }
                    Op::Bst(d, bit) => self.flags[T] = self[d] >> bit & 1 != 0,
                    Op::Bld(d, bit) => {
                        self[d] = self[d] & !(1 << bit) | u8::from(self.flags[T]) << bit
                    }
                    Op::Ldd(d, pointer, offset) => {
                        let address = self.halves(pointer).wrapping_add(offset.into());
                        if in_ram(address).is_none()
                            && !(budget > 1
                                && self.can_read_port(address, Tested::at(ops, pc as u16 + 1, d)))
                        {
                            break 'run;
                        }
                        self[d] = self.data[usize::from(address)];
                        budget -= 1;
                    }
                    Op::LdInc(d, pointer) => {
                        let Some(address) = self.move_pointer(pointer, 0, 1) else { break 'run };
                        self[d] = self.data[address];
                        budget -= 1;
                    }
                    Op::LdDec(d, pointer) => {
                        let Some(address) = self.move_pointer(pointer, -1, -1) else { break 'run };
                        self[d] = self.data[address];
                        budget -= 1;
                    }
                    Op::Lds(d, address) => {
                        // An event in its first clock may change the register.
                        if in_ram(address).is_none() && !(is_plain_to_read(address) && budget > 1) {
                            break 'run;
                        }
                        self[d] = self.data[usize::from(address)];
                        go_to!(pc + 2, 2)
                    }
                    Op::Std(r, pointer, offset) => {
                        let address = self.halves(pointer).wrapping_add(offset.into());
                        match in_ram(address) {
                            Some(address) => self.data[address] = self[r],
                            None if self.repeats_port(address, self[r]) => {}
                            None => break 'run,
                        }
                        budget -= 1;
                    }
                    Op::StInc(r, pointer) => {
                        let value = self[r];
                        let Some(address) = self.move_pointer(pointer, 0, 1) else { break 'run };
                        self.data[address] = value;
                        budget -= 1;
                    }
                    Op::StDec(r, pointer) => {
                        let value = self[r];
                        let Some(address) = self.move_pointer(pointer, -1, -1) else { break 'run };
                        self.data[address] = value;
                        budget -= 1;
                    }
                    Op::Sts(r, address) => {
                        let Some(address) = in_ram(address) else { break 'run };
                        self.data[address] = self[r];
                        go_to!(pc + 2, 2)
                    }
                    Op::Lpm(d) if self[SPMCSR] & SPMEN == 0 => {
                        self[d] = program.flash[usize::from(self.halves(op::Z)) % FLASH_SIZE];
                        budget -= 2;
                    }
                    Op::LpmInc(d) if self[SPMCSR] & SPMEN == 0 => {
                        let address = self.halves(op::Z);
                        self.set_pair(op::Z, address.wrapping_add(1));
                        self[d] = program.flash[usize::from(address) % FLASH_SIZE];
                        budget -= 2;
                    }
                    Op::Push(r) => {
                        push!(r);
                        and_then!(Op::Push(r) => push!(r));
                    }
                    Op::Pop(d) => {
                        pop!(d);
                        and_then!(Op::Pop(d) => pop!(d));
                    }
                    Op::In(d, SREG) => {
                        flags.store(&mut self.flags);
                        self[d] = self.sreg();
                    }
                    Op::In(d, address)
                        if self.can_fetch(address, Tested::at(ops, pc as u16 + 1, d)) =>
                    {
                        self[d] = self[address]
                    }
                    Op::In(d, SPSR) if self[SPCR] & MSTR != 0 => self[d] = self.read_spi_status(),
                    Op::Out(r, SREG) if self.pending == 0 => {
                        self.clock = self.limit.wrapping_add_signed(1 - budget);
                        self.set_sreg(self[r]);
                        flags = Flags::of(&self.flags);
                    }
                    Op::Out(r, address) if self.repeats_port(address.into(), self[r]) => {}
                    Op::Sbi(address, bit)
                        if self.repeats_port(address.into(), self[address] | 1 << bit) =>
                    {
                        budget -= 1
                    }
                    Op::Cbi(address, bit)
                        if self.repeats_port(address.into(), self[address] & !(1 << bit)) =>
                    {
                        budget -= 1
                    }
                    Op::Cpse(d, r) => skip_if!(self[d] == self[r]),
                    Op::Sbrc(r, bit) => skip_if!(self[r] >> bit & 1 == 0),
                    Op::Sbrs(r, bit) => skip_if!(self[r] >> bit & 1 != 0),
                    Op::Sbic(address, bit) if self.can_fetch(address, Tested::Bits(1 << bit)) => {
                        skip_if!(self[address] >> bit & 1 == 0)
                    }
                    Op::Sbis(address, bit) if self.can_fetch(address, Tested::Bits(1 << bit)) => {
                        skip_if!(self[address] >> bit & 1 != 0)
                    }
                    Op::Brbs(bit, target) => {
                        if self.test(flags, bit) {
                            go_to!(target, 2)
                        }
                    }
                    Op::Brbc(bit, target) => {
                        if !self.test(flags, bit) {
                            go_to!(target, 2)
                        }
                    }
                    Op::Rjmp(target) if usize::from(target) != pc => go_to!(target, 2),
                    Op::Jmp(target) if usize::from(target) != pc => go_to!(target, 3),
                    Op::Ijmp => {
                        self.last_jump = pc as u32;
                        go_to!(self.halves(op::Z), 2)
                    }
                    Op::Rcall(target) => call!(target, 1, 3),
                    Op::Call(target) => call!(target, 2, 4),
                    Op::Icall => call!(self.halves(op::Z), 1, 3),
                    Op::Ret => {
                        let Some(top) = self.shrink_stack(2) else { break 'run };
                        self.last_jump = pc as u32;
                        go_to!(u16::from(self.data[top - 1]) << 8 | u16::from(self.data[top]), 4)
                    }
                    _ => break 'run,
                }
                (pc, budget) = (pc + 1, budget - 1);
            }
            if budget <= 0 {
                break;
            }
        }

        flags.store(&mut self.flags);
        self.clock = self.limit.wrapping_add_signed(-budget);
        self.pc = pc as u16 & PC_MASK;
    }

    /// Whether reading an I/O register, to test those bits, is no more than fetching its byte.
    #[inline(always)]
    fn can_fetch(&self, address: u8, tested: Tested) -> bool {
        is_plain_to_read(address.into()) || self.can_read_port(address.into(), tested)
    }

    #[inline(always)]
    fn test(&self, flags: Flags, bit: u8) -> bool {
        // Nearly every branch is on one of these two, which must not cost a jump through a table.
        let flag = usize::from(bit);
        if flag <= Z {
            return if flag == C { flags.get(C) } else { flags.get(Z) };
        }
        std::hint::cold_path();
        if flag >= T { self.flags[flag & 7] } else { flags.get(flag) }
    }

    /// [`Core::pair`] in two loads. One wide load would stall after a store to either half.
    #[inline(always)]
    fn halves(&self, low: Reg) -> u16 {
        u16::from(self[low]) | u16::from(self[low | 1]) << 8
    }

    /// The address at `offset` from the pointer. If that is in RAM, the pointer moves.
    #[inline(always)]
    fn move_pointer(&mut self, pointer: Reg, offset: i16, movement: i16) -> Option<usize> {
        let value = self.halves(pointer);
        let address = in_ram(value.wrapping_add_signed(offset))?;
        self.set_pair(pointer, value.wrapping_add_signed(movement));
        Some(address)
    }

    /// The highest of the new bytes. A depth past the mark is left to the plain interpreter.
    #[inline(always)]
    fn grow_stack(&mut self, bytes: u16) -> Option<usize> {
        let top = in_ram(self.sp).filter(|_| self.sp - bytes >= self.stack_mark)?;
        self.sp -= bytes;
        Some(top)
    }

    /// The highest of the bytes that are given up.
    #[inline(always)]
    fn shrink_stack(&mut self, bytes: u16) -> Option<usize> {
        self.sp = Some(self.sp + bytes).filter(|&sp| sp <= RAM_END)?;
        Some(self.sp.into())
    }
}
