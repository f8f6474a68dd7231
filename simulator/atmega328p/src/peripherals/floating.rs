//! Noticing a program that tests an input which nothing holds.
//!
//! Reading a whole port proves nothing, since most of its bits are thrown away. So this looks at
//! what the program does with the byte next.

use crate::cpu::PC_MASK;
use crate::cpu::op::{Op, Reg};
use crate::io::{PINB, PINC, PIND};
use crate::program::Ops;
use crate::{Chip, Event, PortPin};

/// How many constants may be loaded between the read and the test.
pub(crate) const LOOK_AHEAD: u16 = 3;

/// Whether the address is that of a PINx, which the checks here need.
pub(crate) fn is_input_register(address: u16) -> bool {
    matches!(u8::try_from(address), Ok(PINB | PINC | PIND))
}

impl Chip {
    /// The floating pins of the port that `address` reads, which are still to be reported.
    fn suspects(&self, address: u8) -> u32 {
        let excused = self.idling_high() | self.pins.reported_floating;
        let port = 0xff << Self::port_at(address).shift();
        port & self.pins.floating() & self.digital_inputs() & !excused
    }

    pub(crate) fn check_floating_bit(&mut self, address: u8, bit_mask: u8) {
        let tested = u32::from(bit_mask) << Self::port_at(address).shift();
        for pin in PortPin::each(self.suspects(address) & tested) {
            self.pins.reported_floating |= pin.mask();
            self.emit(Event::FloatingRead(pin));
            self.show_place();
        }
    }

    /// `register` has just been loaded from `address`.
    pub(crate) fn check_floating_byte(&mut self, address: u8, register: Reg, ops: &Ops) {
        if self.suspects(address) == 0 {
            return;
        }
        let mut overwritten = 0_u32;
        for ahead in 0..=LOOK_AHEAD {
            let mask = match ops[usize::from((self.core.pc + ahead) & PC_MASK)] {
                Op::Ldi(other, _) if other != register => {
                    overwritten |= 1 << other;
                    continue;
                }
                Op::Andi(d, mask) if d == register => mask,
                Op::Sbrc(r, bit) | Op::Sbrs(r, bit) if r == register => 1 << bit,
                Op::And(d, r) if (d == register) != (r == register) => {
                    let other = d ^ r ^ register;
                    if overwritten >> other & 1 == 0 { self.core[other] } else { 0 }
                }
                _ => 0,
            };
            if mask.is_power_of_two() {
                self.check_floating_bit(address, mask);
            }
            return;
        }
    }
}
