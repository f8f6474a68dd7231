//! Machine code for loads, stores and the stack.
//!
//! Every address is either checked here as it is compiled, or by the code as it runs. The stack
//! pointer is in [`STACK_RANGE`] whenever the code runs.

use dynasmrt::{DynasmApi, DynasmLabelApi};

use super::blocks::Step;
use super::emitter::{Emitter, SPI_FLAGS_SEEN};
use super::ports::Detour;
use crate::cpu::op::{Op, Reg, Z};
use crate::cpu::ports::is_input_register;
use crate::cpu::{RAM_SIZE, STACK_RANGE};
use crate::io::{SPCR, SPH, SPL, SPMCSR, SPSR, SREG};
use crate::peripherals::spi::{MSTR, STATUS_FLAGS};
use crate::peripherals::spm::SPMEN;
use crate::{FLASH_SIZE, RAM_END, RAM_START};

const RAM: i32 = RAM_START as i32;

/// How an instruction uses its pointer.
#[derive(Clone, Copy)]
enum Mode {
    Displaced(u8),
    PostIncrement,
    PreDecrement,
}

impl Emitter {
    pub fn transfer(&mut self, step: &Step) {
        match step.op {
            Op::Ldd(d, pointer, offset) => self.load(step, d, pointer, Mode::Displaced(offset)),
            Op::LdInc(d, pointer) => self.load(step, d, pointer, Mode::PostIncrement),
            Op::LdDec(d, pointer) => self.load(step, d, pointer, Mode::PreDecrement),
            Op::Std(r, pointer, offset) => self.store(step, r, pointer, Mode::Displaced(offset)),
            Op::StInc(r, pointer) => self.store(step, r, pointer, Mode::PostIncrement),
            Op::StDec(r, pointer) => self.store(step, r, pointer, Mode::PreDecrement),
            Op::Lds(d, address @ ..=RAM_END) => {
                emit!(self; movzx eax, BYTE [data + i32::from(address)]);
                self.put(d);
            }
            Op::Sts(r, address @ RAM_START..=RAM_END) => {
                self.get(r);
                emit!(self; mov [data + i32::from(address)], al);
            }
            Op::Lpm(d) | Op::LpmInc(d) => self.load_program_memory(step, d),
            Op::Push(r) => {
                self.grow_stack(step, 1);
                self.get(r);
                emit!(self; mov [data + stack + 1], al);
            }
            Op::Pop(d) => {
                self.shrink_stack(step, 1);
                emit!(self; movzx eax, BYTE [data + stack]);
                self.put(d);
            }
            Op::In(d, address) => {
                if is_input_register(address.into()) {
                    self.leave_unless_pins_are_known(step, address);
                }
                match address {
                    SREG => self.get_sreg(),
                    SPSR => self.get_spi_status(step),
                    SPL => emit!(self; mov rax, stack),
                    SPH => emit!(self; mov rax, stack; shr eax, 8),
                    _ => emit!(self; movzx eax, BYTE [data + i32::from(address)]),
                }
                self.put(d);
            }
            Op::Out(r, SREG) => {
                self.get(r);
                self.put_sreg(step);
            }
            Op::Out(r, half @ (SPL | SPH)) => self.put_stack_pointer(step, half, r),
            Op::Out(_, port) | Op::Sbi(port, _) | Op::Cbi(port, _) => self.write_port(step, port),
            op => unreachable!("{op:?} is not compiled"),
        }
    }

    /// Leaves unless the SPI is a master.
    fn get_spi_status(&mut self, step: &Step) {
        let exit = self.exit_before(step);
        emit!(self
            ; test BYTE [data + i32::from(SPCR)], MSTR.cast_signed()
            ; jz =>exit
            ; movzx eax, BYTE [data + i32::from(SPSR)]
            ; mov ecx, eax
            ; and ecx, STATUS_FLAGS.into()
            ; mov [BYTE data + SPI_FLAGS_SEEN], cl
        );
    }

    fn load(&mut self, step: &Step, d: Reg, pointer: Reg, mode: Mode) {
        self.aim(step, pointer, mode);
        emit!(self; movzx eax, BYTE [data + rcx + RAM]);
        self.put(d);
    }

    fn store(&mut self, step: &Step, r: Reg, pointer: Reg, mode: Mode) {
        emit!(self; movzx edx, BYTE [BYTE data + r.cast_signed()]);
        self.aim(step, pointer, mode);
        emit!(self; mov [data + rcx + RAM], dl);
    }

    /// Puts the offset into RAM in rcx and moves the pointer, or leaves if that is not RAM.
    fn aim(&mut self, step: &Step, pointer: Reg, mode: Mode) {
        let (offset, movement) = match mode {
            Mode::Displaced(offset) => (offset.into(), 0),
            Mode::PostIncrement => (0, 1),
            Mode::PreDecrement => (-1, -1),
        };
        self.get_pair(pointer);
        emit!(self; lea ecx, [rax + offset - RAM]; cmp ecx, RAM_SIZE.into());
        // This is how a port is reached when its pin is not a constant.
        if (offset, movement) == (0, 0) {
            let (start, back) = (self.code.new_dynamic_label(), self.code.new_dynamic_label());
            self.detours.push(Detour { step: *step, start, back });
            return emit!(self; jae =>start; =>back);
        }
        let exit = self.exit_before(step);
        emit!(self; jae =>exit);
        if movement != 0 {
            emit!(self; add eax, BYTE movement);
            self.put_pair(pointer);
        }
    }

    fn load_program_memory(&mut self, step: &Step, d: Reg) {
        let exit = self.exit_before(step);
        emit!(self; test BYTE [data + i32::from(SPMCSR)], SPMEN.cast_signed(); jnz =>exit);
        self.get_pair(Z);
        if matches!(step.op, Op::LpmInc(_)) {
            emit!(self; lea ecx, [rax + 1]; mov [BYTE data + Z.cast_signed()], cx);
        }
        emit!(self; and eax, FLASH_SIZE as i32 - 1; movzx eax, BYTE [flash + rax]);
        self.put(d);
    }

    /// A depth past the mark is the interpreter's to record, or to find too deep.
    pub fn grow_stack(&mut self, step: &Step, bytes: i8) {
        let exit = self.exit_before(step);
        emit!(self
            ; lea rcx, [BYTE stack - bytes]
            ; cmp rcx, stack_mark
            ; jl =>exit
            ; mov stack, rcx
        );
    }

    pub fn shrink_stack(&mut self, step: &Step, bytes: i8) {
        let exit = self.exit_before(step);
        emit!(self
            ; cmp stack, i32::from(RAM_END) - i32::from(bytes)
            ; ja =>exit
            ; add stack, BYTE bytes
        );
    }

    fn put_stack_pointer(&mut self, step: &Step, half: u8, r: Reg) {
        let exit = self.exit_before(step);
        emit!(self; mov rax, stack);
        if half == SPL {
            emit!(self; mov al, [BYTE data + r.cast_signed()]; cmp rax, stack_mark);
        } else {
            emit!(self; mov ah, [BYTE data + r.cast_signed()]; cmp eax, (*STACK_RANGE.start()).into());
        }
        emit!(self; jb =>exit; cmp eax, (*STACK_RANGE.end()).into(); ja =>exit; mov stack, rax);
    }
}
