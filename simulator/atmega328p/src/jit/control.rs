//! Machine code for the instructions that end a block.

use dynasmrt::{DynasmApi, DynasmLabelApi};

use super::blocks::Step;
use super::emitter::{CHECKS_RETURN, Emitter, LAST_JUMP};
use crate::cpu::PC_MASK;
use crate::cpu::op::{Op, Z};
use crate::cpu::ports::is_input_register;

impl Emitter {
    /// A branch or a skip. The block has paid for taking it, and gets the difference back if not.
    pub fn branch(&mut self, step: &Step, target: u16) {
        if let Op::Sbic(address, _) | Op::Sbis(address, _) = step.op
            && is_input_register(address.into())
        {
            self.leave_unless_pins_are_known(step, address);
        }
        match step.op {
            Op::Brbs(flag, _) | Op::Brbc(flag, _) => self.test_flag(flag.into()),
            Op::Cpse(d, r) => {
                self.get(d);
                emit!(self; cmp al, [BYTE data + r.cast_signed()]);
            }
            Op::Sbrc(address, bit)
            | Op::Sbrs(address, bit)
            | Op::Sbic(address, bit)
            | Op::Sbis(address, bit) => {
                emit!(self; test BYTE [BYTE data + address.cast_signed()], 1 << bit);
            }
            op => unreachable!("{op:?} is no branch"),
        }
        let target = self.label(target);
        match step.op {
            Op::Brbs(..) | Op::Sbrs(..) | Op::Sbis(..) => emit!(self; jnz =>target),
            _ => emit!(self; jz =>target),
        }
        emit!(self; add budget, BYTE step.clocks as i8 - 1);
    }

    /// A jump, a call or a return. Without a `target`, that is looked up as the code runs.
    pub fn jump(&mut self, step: &Step, target: Option<u16>) {
        match step.op {
            Op::Rcall(_) | Op::Call(_) => self.push_return_address(step),
            Op::Ijmp => self.get_pair(Z),
            Op::Icall => {
                self.push_return_address(step);
                self.get_pair(Z);
            }
            Op::Ret => self.pop_return_address(step),
            Op::Reti => {
                self.leave_if_interrupt_waits(step);
                let exit = self.exit_before(step);
                emit!(self; cmp BYTE [BYTE data + CHECKS_RETURN], 0; jne =>exit);
                self.pop_return_address(step);
                self.enable_interrupts(step);
            }
            _ => {}
        }
        if matches!(step.op, Op::Ijmp | Op::Ret | Op::Reti) {
            emit!(self; mov DWORD [BYTE data + LAST_JUMP], step.pc.into());
        }
        match target.map(|target| self.label(target)) {
            Some(target) => emit!(self; jmp =>target),
            None => emit!(self; and eax, PC_MASK.into(); jmp QWORD [entries + rax * 8]),
        }
    }

    fn push_return_address(&mut self, step: &Step) {
        self.grow_stack(step, 2);
        emit!(self; mov eax, step.next().swap_bytes().into(); mov [data + stack + 1], ax);
    }

    fn pop_return_address(&mut self, step: &Step) {
        self.shrink_stack(step, 2);
        emit!(self; movzx eax, WORD [data + stack - 1]; rol ax, 8);
    }
}
