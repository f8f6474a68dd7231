//! The plain interpreter: the reference for what each instruction does and how long it takes.
//!
//! An instruction reads the data space as its last clock begins, and writes as that clock ends.

use super::PC_MASK;
use super::flag::{C, I, T};
use super::op::{Op, Reg, Z};
use super::ports::is_input_register;
use crate::cycles::Clocks;
use crate::program::Ops;
use crate::{Chip, FaultKind, RAM_END, RAM_START};

impl Chip {
    /// Runs the instruction at the program counter.
    #[inline(always)]
    pub(crate) fn execute(&mut self, ops: &Ops) {
        let core = &mut self.core;
        let pc = core.pc & PC_MASK;
        core.pc = (pc + 1) & PC_MASK;
        core.clock += 1;
        match ops[usize::from(pc)] {
            // Without a debugWIRE session BREAK does nothing.
            Op::Nop | Op::Break => {}
            Op::Add(d, r) => core[d] = core.add(core[d], core[r], false),
            Op::Adc(d, r) => core[d] = core.add(core[d], core[r], core.flags[C]),
            Op::Sub(d, r) => core[d] = core.subtract(core[d], core[r], false),
            Op::Subi(d, k) => core[d] = core.subtract(core[d], k, false),
            Op::Sbc(d, r) => core[d] = core.subtract_with_carry(core[d], core[r]),
            Op::Sbci(d, k) => core[d] = core.subtract_with_carry(core[d], k),
            Op::Cp(d, r) => _ = core.subtract(core[d], core[r], false),
            Op::Cpi(d, k) => _ = core.subtract(core[d], k, false),
            Op::Cpc(d, r) => _ = core.subtract_with_carry(core[d], core[r]),
            Op::Neg(d) => core[d] = core.subtract(0, core[d], false),
            Op::And(d, r) => core[d] = core.result(core[d] & core[r], false),
            Op::Andi(d, k) => core[d] = core.result(core[d] & k, false),
            Op::Or(d, r) => core[d] = core.result(core[d] | core[r], false),
            Op::Ori(d, k) => core[d] = core.result(core[d] | k, false),
            Op::Eor(d, r) => core[d] = core.result(core[d] ^ core[r], false),
            Op::Inc(d) => core[d] = core.result(core[d].wrapping_add(1), core[d] == 0x7f),
            Op::Dec(d) => core[d] = core.result(core[d].wrapping_sub(1), core[d] == 0x80),
            Op::Com(d) => {
                core[d] = core.result(!core[d], false);
                core.flags[C] = true;
            }
            Op::Asr(d) => core[d] = core.shift_right(core[d], core[d] >= 0x80),
            Op::Lsr(d) => core[d] = core.shift_right(core[d], false),
            Op::Ror(d) => core[d] = core.shift_right(core[d], core.flags[C]),
            Op::Swap(d) => core[d] = core[d].rotate_left(4),
            Op::Mov(d, r) => core[d] = core[r],
            Op::Movw(d, r) => (core[d], core[d | 1]) = (core[r], core[r | 1]),
            Op::Ldi(d, k) => core[d] = k,
            Op::Adiw(d, k) => {
                core.add_to_pair(d, k.into());
                core.clock += 1;
            }
            Op::Sbiw(d, k) => {
                core.add_to_pair(d, -i16::from(k));
                core.clock += 1;
            }
            Op::Multiply(d, r, kind) => {
                core.multiply(core[d], core[r], kind);
                core.clock += 1;
            }
            Op::Bset(bit) if usize::from(bit) == I => core.enable_interrupts(),
            Op::Bset(bit) => core.flags[usize::from(bit & 7)] = true,
            Op::Bclr(bit) => core.flags[usize::from(bit & 7)] = false,
            Op::Bst(d, bit) => core.flags[T] = core[d] >> bit & 1 != 0,
            Op::Bld(d, bit) => core[d] = core[d] & !(1 << bit) | u8::from(core.flags[T]) << bit,
            Op::Ldd(d, pointer, offset) => {
                let address = core.pair(pointer).wrapping_add(offset.into());
                self.load_register(d, address, ops);
            }
            Op::LdInc(d, pointer) => {
                let address = self.post_increment(pointer);
                self.load_register(d, address, ops);
            }
            Op::LdDec(d, pointer) => {
                let address = self.pre_decrement(pointer);
                self.load_register(d, address, ops);
            }
            Op::Lds(d, address) => {
                core.pc = (pc + 2) & PC_MASK;
                self.load_register(d, address, ops);
            }
            Op::Std(r, pointer, offset) => {
                core.clock += 1;
                let (address, value) = (core.pair(pointer).wrapping_add(offset.into()), core[r]);
                self.store(address, value);
            }
            Op::StInc(r, pointer) => {
                core.clock += 1;
                let (value, address) = (core[r], self.post_increment(pointer));
                self.store(address, value);
            }
            Op::StDec(r, pointer) => {
                core.clock += 1;
                let (value, address) = (core[r], self.pre_decrement(pointer));
                self.store(address, value);
            }
            Op::Sts(r, address) => {
                core.clock += 1;
                core.pc = (pc + 2) & PC_MASK;
                self.store(address, self.core[r]);
            }
            Op::StsHeap(r, address) => {
                core.clock += 1;
                core.pc = (pc + 2) & PC_MASK;
                self.store(address, self.core[r]);
                self.heap_moved();
            }
            Op::Lpm(d) => self.core[d] = self.load_program_memory(self.core.pair(Z)),
            Op::LpmInc(d) => {
                let address = self.post_increment(Z);
                self.core[d] = self.load_program_memory(address);
            }
            Op::Push(r) => {
                core.clock += 1;
                self.push([self.core[r]], pc);
            }
            Op::Pop(d) => {
                core.clock += 1;
                if let Some([value]) = self.pop(pc) {
                    self.core[d] = value;
                }
            }
            Op::In(d, address) => {
                core.clock -= 1;
                self.load_register(d, address.into(), ops);
            }
            Op::Out(r, address) => self.store(address.into(), self.core[r]),
            Op::Sbi(address, bit) => self.write_io_bit(address, bit, true),
            Op::Cbi(address, bit) => self.write_io_bit(address, bit, false),
            Op::Cpse(d, r) => self.skip_if(self.core[d] == self.core[r], ops),
            Op::Sbrc(r, bit) => self.skip_if(self.core[r] >> bit & 1 == 0, ops),
            Op::Sbrs(r, bit) => self.skip_if(self.core[r] >> bit & 1 != 0, ops),
            Op::Sbic(address, bit) => {
                let set = self.test_io_bit(address, bit);
                self.skip_if(!set, ops);
            }
            Op::Sbis(address, bit) => {
                let set = self.test_io_bit(address, bit);
                self.skip_if(set, ops);
            }
            Op::Brbs(bit, target) if core.flags[usize::from(bit & 7)] => self.jump(target, 1),
            Op::Brbc(bit, target) if !core.flags[usize::from(bit & 7)] => self.jump(target, 1),
            Op::Brbs(..) | Op::Brbc(..) => {}
            Op::Rjmp(target) if target == pc => self.spin(pc, 2),
            Op::Jmp(target) if target == pc => self.spin(pc, 3),
            Op::Rjmp(target) => self.jump(target, 1),
            Op::Jmp(target) => self.jump(target, 2),
            Op::Ijmp => {
                self.core.last_jump = pc.into();
                self.jump(self.core.pair(Z), 1)
            }
            Op::Rcall(target) => self.call(pc, pc + 1, target, 2),
            Op::Call(target) => self.call(pc, pc + 2, target, 3),
            Op::Icall => self.call(pc, pc + 1, self.core.pair(Z), 2),
            Op::Ret => self.return_from_call(pc),
            Op::Reti => {
                self.return_from_call(pc);
                self.core.enable_interrupts();
                if self.core.checks_return {
                    self.check_return(ops);
                }
            }
            Op::Sleep => self.sleep(),
            Op::Wdr => {
                self.waits.watch.has_fed_watchdog = true;
                self.restart_watchdog();
            }
            Op::Spm => {
                self.waits.watch.is_disturbed = true;
                self.store_program_memory(pc);
            }
            Op::Erased => {
                self.waits.watch.is_disturbed = true;
                self.run_into_erased_flash(pc);
            }
            Op::Illegal(word) => self.crash(pc, FaultKind::IllegalOpcode(word)),
        }
    }

    fn post_increment(&mut self, pointer: Reg) -> u16 {
        let address = self.core.pair(pointer);
        self.core.set_pair(pointer, address.wrapping_add(1));
        address
    }

    fn pre_decrement(&mut self, pointer: Reg) -> u16 {
        let address = self.core.pair(pointer).wrapping_sub(1);
        self.core.set_pair(pointer, address);
        address
    }

    /// The last clock of an instruction that reads the data space.
    #[inline(always)]
    fn load_register(&mut self, d: Reg, address: u16, ops: &Ops) {
        self.core[d] = self.load(address);
        self.core.clock += 1;
        if is_input_register(address) {
            self.check_floating_byte(address as u8, d, ops);
        }
    }

    fn test_io_bit(&mut self, address: u8, bit: u8) -> bool {
        self.core.clock -= 1;
        let value = self.load(address.into());
        self.core.clock += 1;
        if is_input_register(address.into()) {
            self.check_floating_bit(address, 1 << bit);
        }
        value >> bit & 1 != 0
    }

    #[inline(always)]
    fn skip_if(&mut self, condition: bool, ops: &Ops) {
        if condition {
            let words = ops[usize::from(self.core.pc & PC_MASK)].words();
            self.jump(self.core.pc + words, words.into());
        }
    }

    #[inline(always)]
    fn jump(&mut self, target: u16, more_clocks: Clocks) {
        self.core.pc = target & PC_MASK;
        self.core.clock += more_clocks;
    }

    /// A jump to itself changes nothing, so it takes all of its turns up to the limit at once.
    fn spin(&mut self, pc: u16, clocks: Clocks) {
        let start = self.core.clock - 1;
        self.core.pc = pc;
        self.report_halt();
        self.core.clock =
            start + self.core.limit.saturating_sub(start).max(1).next_multiple_of(clocks);
    }

    #[inline(always)]
    pub(crate) fn call(&mut self, pc: u16, resume: u16, target: u16, more_clocks: Clocks) {
        self.jump(target, more_clocks);
        self.push((resume & PC_MASK).to_le_bytes(), pc);
    }

    #[inline(always)]
    fn return_from_call(&mut self, pc: u16) {
        self.core.last_jump = pc.into();
        if let Some(address) = self.pop(pc) {
            self.jump(u16::from_be_bytes(address), 3);
        }
    }

    #[inline(always)]
    fn push<const N: usize>(&mut self, bytes: [u8; N], pc: u16) {
        let sp = self.core.sp;
        if !(RAM_START + N as u16 - 1..=RAM_END).contains(&sp) {
            return self.crash(pc, FaultKind::StackOverflow);
        }
        for (depth, byte) in (0..).zip(bytes) {
            self.store(sp - depth, byte);
        }
        self.core.sp = sp - N as u16;
        if self.core.sp < self.core.stack_mark {
            self.pushed_past_mark(sp);
        }
    }

    #[inline(always)]
    fn pop<const N: usize>(&mut self, pc: u16) -> Option<[u8; N]> {
        let sp = self.core.sp;
        if !(RAM_START - 1..=RAM_END - N as u16).contains(&sp) {
            self.crash(pc, FaultKind::StackUnderflow);
            return None;
        }
        self.core.sp = sp + N as u16;
        Some(std::array::from_fn(|index| self.load(sp + 1 + index as u16)))
    }
}
