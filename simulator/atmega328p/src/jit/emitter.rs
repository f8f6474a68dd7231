//! The shape of the generated code: its way in, its blocks and its ways out.

use std::mem::offset_of;

use dynasmrt::x64::X64Relocation;
use dynasmrt::{DynamicLabel, DynasmApi, DynasmLabelApi, VecAssembler};

use super::blocks::{self, Flow, Step};
use super::ports::Detour;
use crate::cpu::Core;
use crate::cpu::op::Reg;
use crate::program::Ops;

/// Where a field of the core is, from the start of its data space.
const fn field(offset: usize) -> i8 {
    offset as i8 - offset_of!(Core, data) as i8
}

pub(super) const FLAGS: i8 = field(offset_of!(Core, flags));
pub(super) const LIMIT: i8 = field(offset_of!(Core, limit));
pub(super) const HELD_AT: i8 = field(offset_of!(Core, interrupts_held_at));
pub(super) const PENDING: i8 = field(offset_of!(Core, pending));
pub(super) const LAST_JUMP: i8 = field(offset_of!(Core, last_jump));
pub(super) const CHECKS_RETURN: i8 = field(offset_of!(Core, checks_return));
pub(super) const SPI_FLAGS_SEEN: i8 = field(offset_of!(Core, spi_flags_seen));
const CLOCK: i8 = field(offset_of!(Core, clock));
const PC: i8 = field(offset_of!(Core, pc));
const SP: i8 = field(offset_of!(Core, sp));
const STACK_MARK: i8 = field(offset_of!(Core, stack_mark));
const REACHED: i32 = (offset_of!(Core, reached) - offset_of!(Core, data)) as i32;
pub(super) const PORT_CARE: i32 = (offset_of!(Core, port_care) - offset_of!(Core, data)) as i32;

/// rbx, rbp and r12 to r15, which the System V convention asks a function to preserve.
const CALLEE_SAVED: [u8; 6] = [3, 5, 12, 13, 14, 15];

/// Machine code that can run at any address. The function that enters it comes first.
pub(super) struct Translation {
    pub bytes: Vec<u8>,
    /// The offset of the code that returns, with the program counter in eax.
    pub exit: usize,
    /// The word address and offset of each block at which the code may be entered.
    pub blocks: Vec<(u16, usize)>,
}

pub(super) struct Emitter {
    pub code: VecAssembler<X64Relocation>,
    /// The block that starts at each word.
    labels: Vec<Option<DynamicLabel>>,
    exit: DynamicLabel,
    /// Ways out, kept away from the hot code: where the CPU is, and the clocks that it didn't use.
    exits: Vec<(DynamicLabel, u16, u16)>,
    pub detours: Vec<Detour>,
}

pub(super) fn translate(ops: &Ops, marks: &[u16]) -> Option<Translation> {
    let starts = blocks::find_starts(ops);
    let mut code = VecAssembler::new(0);
    let labels = starts.iter().map(|start| start.then(|| code.new_dynamic_label())).collect();
    let (exit, exits, detours) = (code.new_dynamic_label(), Vec::new(), Vec::new());
    let mut emitter = Emitter { code, labels, exit, exits, detours };
    emitter.enter();
    let exit = emitter.code.offset().0;
    emitter.leave();

    let mut blocks = Vec::new();
    let mut addresses =
        (0..).zip(&starts).filter(|(_, start)| **start).map(|(pc, _)| pc).peekable();
    while let Some(pc) = addresses.next() {
        // A program that toggles pins would go in only to come straight out.
        if !blocks::may_need_port(ops[usize::from(pc)]) {
            blocks.push((pc, emitter.code.offset().0));
        }
        emitter.block(ops, marks, &blocks::block(ops, &starts, pc), addresses.peek().copied());
    }
    for detour in std::mem::take(&mut emitter.detours) {
        emitter.detour(detour);
    }
    for (label, pc, unused) in std::mem::take(&mut emitter.exits) {
        let both = i32::from(unused) << 16 | i32::from(pc);
        emit!(emitter; =>label; mov eax, both; jmp =>emitter.exit);
    }
    Some(Translation { bytes: emitter.code.finalize().ok()?, exit, blocks })
}

impl Emitter {
    /// Takes the core, the table of entries, the flash and the block to start at.
    fn enter(&mut self) {
        for register in CALLEE_SAVED {
            emit!(self; push Rq(register));
        }
        emit!(self
            ; add data, offset_of!(Core, data) as i32
            ; mov entries, rsi
            ; mov flash, rdx
            ; mov budget, [BYTE data + LIMIT]
            ; sub budget, [BYTE data + CLOCK]
            ; movzx stack, WORD [BYTE data + SP]
            ; movzx stack_mark, WORD [BYTE data + STACK_MARK]
        );
        self.load_flags();
        emit!(self; jmp rcx);
    }

    /// The program counter is in the low half of eax, and the unused clocks are in the high half.
    fn leave(&mut self) {
        emit!(self
            ; =>self.exit
            ; mov [BYTE data + PC], ax
            ; shr eax, 16
            ; add budget, rax
            ; mov rax, [BYTE data + LIMIT]
            ; sub rax, budget
            ; mov [BYTE data + CLOCK], rax
            ; mov rax, stack
            ; mov [BYTE data + SP], ax
        );
        self.store_flags();
        for register in CALLEE_SAVED.into_iter().rev() {
            emit!(self; pop Rq(register));
        }
        emit!(self; ret);
    }

    /// `following` is the block whose code comes next.
    fn block(&mut self, ops: &Ops, marks: &[u16], steps: &[Step], following: Option<u16>) {
        let (first, last) = (&steps[0], &steps[steps.len() - 1]);
        let (start, too_late) = (self.label(first.pc), self.exit_before(first));
        emit!(self
            ; =>start
            ; sub budget, i32::from(first.clocks + first.clocks_after)
            ; jl =>too_late
        );
        for step in steps {
            if marks.binary_search(&step.pc).is_ok() {
                let (byte, bit) = (REACHED + i32::from(step.pc / 8), 1u8 << (step.pc % 8));
                emit!(self; or BYTE [data + byte], bit.cast_signed());
            }
            match blocks::flow(ops, step.pc) {
                Flow::Onward => self.operation(step),
                Flow::Branch(target) => self.branch(step, target),
                Flow::Jump(target) => return self.jump(step, target),
            }
        }
        if following != Some(last.next()) {
            let next = self.label(last.next());
            emit!(self; jmp =>next);
        }
    }

    /// Where to jump, at the end of a block, to go on at `pc`.
    pub fn label(&mut self, pc: u16) -> DynamicLabel {
        self.labels[usize::from(pc)].unwrap_or_else(|| self.exit_at(pc, 0))
    }

    /// Where to jump to have the interpreter run this step. It must have changed nothing yet.
    pub fn exit_before(&mut self, step: &Step) -> DynamicLabel {
        self.exit_at(step.pc, step.clocks + step.clocks_after)
    }

    fn exit_at(&mut self, pc: u16, unused_clocks: u16) -> DynamicLabel {
        let label = self.code.new_dynamic_label();
        self.exits.push((label, pc, unused_clocks));
        label
    }

    /// Loads eax from a register.
    pub fn get(&mut self, register: Reg) {
        emit!(self; movzx eax, BYTE [BYTE data + register.cast_signed()]);
    }

    /// Stores al in a register.
    pub fn put(&mut self, register: Reg) {
        emit!(self; mov [BYTE data + register.cast_signed()], al);
    }

    /// Loads eax from a pair. One wide load would stall after a store to either half.
    pub fn get_pair(&mut self, low: Reg) {
        self.get(low);
        emit!(self; mov ah, [BYTE data + low.cast_signed() + 1]);
    }

    /// Stores ax in a pair.
    pub fn put_pair(&mut self, low: Reg) {
        emit!(self; mov [BYTE data + low.cast_signed()], ax);
    }
}
