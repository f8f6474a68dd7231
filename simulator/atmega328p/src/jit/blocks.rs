//! Cutting a program into straight runs of instructions, and finding the flags that each must set.

use crate::bus::reader;
use crate::cpu::flag::{C, H, I, N, S, V, Z};
use crate::cpu::op::Op;
use crate::cpu::ports::{Tested, is_input_register};
use crate::cpu::{FLASH_WORDS, PC_MASK};
use crate::io::{PINB, PORTD, SPH, SPL, SPSR, SREG};
use crate::program::Ops;
use crate::{RAM_END, RAM_START};

/// A block that would pass the limit is interpreted, so none should be long.
const LONGEST_BLOCK: usize = 10;

/// A set of flags, laid out like SREG.
pub(super) type Flags = u8;
const ALL: Flags = 0xff;
const CARRY: Flags = 1 << C;
const ZERO: Flags = 1 << Z;
const LOGIC: Flags = ZERO | 1 << N | 1 << V | 1 << S;
const ARITHMETIC: Flags = LOGIC | CARRY | 1 << H;

/// An instruction in its block.
#[derive(Clone, Copy)]
pub(super) struct Step {
    pub op: Op,
    pub pc: u16,
    /// Its clocks, if it branches or skips.
    pub clocks: u16,
    /// The same for all that follow it in the block.
    pub clocks_after: u16,
    /// The flags that it sets and that something may see before they are set again.
    pub wanted: Flags,
    /// What is tested of the byte that it reads, which matters if that is a PINx.
    pub tested: Tested,
}

impl Step {
    /// The address of the instruction after it.
    pub fn next(&self) -> u16 {
        after(self.pc, self.op)
    }

    pub fn wants(&self, flag: usize) -> bool {
        self.wanted >> flag & 1 != 0
    }
}

/// Where an instruction can send the CPU.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Flow {
    Onward,
    /// Onward, or to this address.
    Branch(u16),
    /// Never onward: to this address, or to one that is known only then.
    Jump(Option<u16>),
}

fn after(pc: u16, op: Op) -> u16 {
    (pc + op.words()) & PC_MASK
}

pub(super) fn flow(ops: &Ops, pc: u16) -> Flow {
    match ops[usize::from(pc)] {
        Op::Brbs(_, target) | Op::Brbc(_, target) => Flow::Branch(target),
        op @ (Op::Cpse(..) | Op::Sbrc(..) | Op::Sbrs(..) | Op::Sbic(..) | Op::Sbis(..)) => {
            let skipped = after(pc, op);
            Flow::Branch(after(skipped, ops[usize::from(skipped)]))
        }
        Op::Rjmp(target) | Op::Jmp(target) | Op::Rcall(target) | Op::Call(target) => {
            Flow::Jump(Some(target))
        }
        Op::Ijmp | Op::Icall | Op::Ret | Op::Reti => Flow::Jump(None),
        _ => Flow::Onward,
    }
}

/// Whether it reads PINx or writes a port by its address, which often needs the interpreter.
pub(super) fn may_need_port(op: Op) -> bool {
    match op {
        Op::In(_, at) | Op::Sbic(at, _) | Op::Sbis(at, _) => is_input_register(at.into()),
        Op::Out(_, at) | Op::Sbi(at, _) | Op::Cbi(at, _) => {
            (PINB..=PORTD).contains(&at) && !is_input_register(at.into())
        }
        _ => false,
    }
}

/// Whether the instruction can have machine code. The rest are left to the interpreter.
fn is_compiled(op: Op, pc: u16) -> bool {
    let is_plain = |address: u8| reader(address).is_none();
    match op {
        _ if may_need_port(op) => true,
        Op::In(_, SPL | SPH | SREG | SPSR) | Op::Out(_, SPL | SPH | SREG) => true,
        Op::In(_, address) | Op::Sbic(address, _) | Op::Sbis(address, _) => is_plain(address),
        Op::Lds(_, address) => u8::try_from(address).map_or(address <= RAM_END, is_plain),
        Op::Sts(_, address) => (RAM_START..=RAM_END).contains(&address),
        Op::Rjmp(target) | Op::Jmp(target) => target != pc,
        Op::Out(..) | Op::Sbi(..) | Op::Cbi(..) | Op::StsHeap(..) => false,
        Op::Sleep | Op::Wdr | Op::Spm | Op::Erased | Op::Illegal(_) => false,
        _ => true,
    }
}

/// For each word, whether a block starts there. Data is taken for code, which only wastes a little
/// room. A start that is missed costs only the interpretation of a few instructions.
pub(super) fn find_starts(ops: &Ops) -> Vec<bool> {
    let mut starts = vec![false; FLASH_WORDS];
    let (mut pc, mut length) = (0, LONGEST_BLOCK);
    while let Some(&op) = ops.get(usize::from(pc)) {
        if length == LONGEST_BLOCK {
            (starts[usize::from(pc)], length) = (true, 0);
        }
        let flow = flow(ops, pc);
        if let Flow::Branch(target) | Flow::Jump(Some(target)) = flow {
            starts[usize::from(target)] = true;
        }
        // An interrupt often comes at the end of a critical section.
        let may_leave = may_need_port(op) || matches!(op, Op::Out(_, SREG));
        let goes_on = flow == Flow::Onward && is_compiled(op, pc) && !may_leave;
        length = if goes_on { length + 1 } else { LONGEST_BLOCK };
        pc += op.words();
    }
    for (pc, start) in (0..).zip(&mut starts) {
        *start &= is_compiled(ops[usize::from(pc)], pc);
    }
    starts
}

/// The block that starts at `pc`.
pub(super) fn block(ops: &Ops, starts: &[bool], mut pc: u16) -> Vec<Step> {
    let mut steps = Vec::with_capacity(LONGEST_BLOCK);
    loop {
        let op = ops[usize::from(pc)];
        let tested = match op {
            Op::In(d, _) | Op::Ldd(d, ..) => Tested::at(ops, after(pc, op), d),
            Op::Sbic(_, bit) | Op::Sbis(_, bit) => Tested::Bits(1 << bit),
            _ => Tested::Bits(0),
        };
        steps.push(Step { op, pc, clocks: clocks(ops, pc), clocks_after: 0, wanted: 0, tested });
        let is_last = flow(ops, pc) != Flow::Onward || steps.len() == LONGEST_BLOCK;
        pc = after(pc, op);
        if is_last || starts[usize::from(pc)] || !is_compiled(ops[usize::from(pc)], pc) {
            break;
        }
    }
    // An interrupt may come at the end, and see every flag.
    let (mut seen, mut clocks_after) = (ALL, 0);
    for step in steps.iter_mut().rev() {
        let (read, written) = flags_used(step.op);
        (step.wanted, step.clocks_after) = (seen & written, clocks_after);
        seen = seen & !written | read;
        clocks_after += step.clocks;
    }
    steps
}

fn clocks(ops: &Ops, pc: u16) -> u16 {
    use Op::*;
    match ops[usize::from(pc)] {
        op @ (Cpse(..) | Sbrc(..) | Sbrs(..) | Sbic(..) | Sbis(..)) => {
            1 + ops[usize::from(after(pc, op))].words()
        }
        Adiw(..) | Sbiw(..) | Multiply(..) | Brbs(..) | Brbc(..) | Rjmp(_) | Ijmp => 2,
        Ldd(..) | LdInc(..) | LdDec(..) | Lds(..) | Pop(_) => 2,
        Std(..) | StInc(..) | StDec(..) | Sts(..) | Push(_) | Sbi(..) | Cbi(..) => 2,
        Lpm(_) | LpmInc(_) | Jmp(_) | Rcall(_) | Icall => 3,
        Call(_) | Ret | Reti => 4,
        _ => 1,
    }
}

/// The flags that it reads, and those that it sets. One that may leave reads them all.
fn flags_used(op: Op) -> (Flags, Flags) {
    use Op::*;
    match op {
        Add(..) | Sub(..) | Subi(..) | Cp(..) | Cpi(..) | Neg(_) => (0, ARITHMETIC),
        Adc(..) => (CARRY, ARITHMETIC),
        Sbc(..) | Sbci(..) | Cpc(..) => (CARRY | ZERO, ARITHMETIC),
        And(..) | Andi(..) | Or(..) | Ori(..) | Eor(..) | Inc(_) | Dec(_) => (0, LOGIC),
        Com(_) | Asr(_) | Lsr(_) | Adiw(..) | Sbiw(..) => (0, LOGIC | CARRY),
        Ror(_) => (CARRY, LOGIC | CARRY),
        Multiply(..) => (0, CARRY | ZERO),
        Bset(flag) | Bclr(flag) if usize::from(flag) != I => (0, 1 << flag),
        Nop | Break | Mov(..) | Movw(..) | Ldi(..) | Swap(_) | Lds(..) | Sts(..) => (0, 0),
        Bst(..) | Bld(..) => (0, 0),
        _ => (ALL, 0),
    }
}
