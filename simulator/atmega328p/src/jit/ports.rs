//! Machine code for the reads and writes of ports that [need no care](crate::cpu::ports).

use dynasmrt::{DynamicLabel, DynasmApi, DynasmLabelApi};

use super::blocks::Step;
use super::emitter::{Emitter, PORT_CARE};
use crate::RAM_START;
use crate::cpu::op::{Op, Reg};
use crate::cpu::ports::{PORT_REGISTERS, Tested, UNKNOWN, WRITES_ACT};
use crate::io::PINB;

/// What a load or a store through a pointer does if that turns out not to point into RAM.
pub(super) struct Detour {
    pub step: Step,
    pub start: DynamicLabel,
    /// Where the instruction goes on as it would with RAM, at the offset in rcx.
    pub back: DynamicLabel,
}

fn care_of(address: u8) -> i32 {
    PORT_CARE + 2 * i32::from(address - PINB)
}

impl Emitter {
    /// Puts in eax the care that would bar a read.
    fn get_read_care(&mut self, tested: Tested) {
        match tested {
            Tested::Bits(bits) => emit!(self; mov eax, i32::from(UNKNOWN) | i32::from(bits)),
            Tested::Mask(register) => {
                self.get(register);
                emit!(self; or eax, UNKNOWN.into());
            }
        }
    }

    /// Comes before a read of PINx.
    pub fn leave_unless_pins_are_known(&mut self, step: &Step, address: u8) {
        let exit = self.exit_before(step);
        self.get_read_care(step.tested);
        emit!(self; test [data + care_of(address)], ax; jnz =>exit);
    }

    /// An OUT, SBI or CBI leaves, unless it would change nothing.
    pub fn write_port(&mut self, step: &Step, address: u8) {
        let (exit, port) = (self.exit_before(step), address.cast_signed());
        match step.op {
            Op::Sbi(_, bit) => emit!(self; test BYTE [BYTE data + port], 1 << bit; jz =>exit),
            Op::Cbi(_, bit) => emit!(self; test BYTE [BYTE data + port], 1 << bit; jnz =>exit),
            Op::Out(r, _) => {
                self.get(r);
                emit!(self; cmp al, [BYTE data + port]; jne =>exit);
            }
            op => unreachable!("{op:?} writes no port"),
        }
        emit!(self; test BYTE [data + care_of(address) + 1], (WRITES_ACT >> 8) as i8; jnz =>exit);
    }

    pub fn detour(&mut self, Detour { step, start, back }: Detour) {
        let (exit, first) = (self.exit_before(&step), i32::from(PINB) - i32::from(RAM_START));
        emit!(self
            ; =>start
            ; sub ecx, first
            ; cmp ecx, PORT_REGISTERS as i32
            ; jae =>exit
        );
        match step.op {
            Op::Std(r, ..) => self.check_port_store(r, exit),
            _ => self.get_read_care(step.tested),
        }
        emit!(self
            ; test [data + rcx * 2 + PORT_CARE], ax
            ; jnz =>exit
            ; add rcx, first
            ; jmp =>back
        );
    }

    /// Leaves if the value is new, and else puts in eax the care that would bar the write.
    fn check_port_store(&mut self, r: Reg, exit: DynamicLabel) {
        self.get(r);
        emit!(self
            ; cmp al, [BYTE data + rcx + PINB.cast_signed()]
            ; jne =>exit
            ; mov eax, WRITES_ACT.into()
        );
    }
}
