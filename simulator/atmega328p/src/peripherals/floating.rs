//! Noticing a program that tests an input which nothing holds.
//!
//! Reading a whole port proves nothing, since most of its bits are thrown away. So this looks at
//! what the program does with the byte next.

use crate::cpu::op::Reg;
use crate::cpu::ports::Tested;
use crate::program::Ops;
use crate::{Chip, Event, PortPin};

impl Chip {
    /// The floating pins of the port that `address` reads, which are still to be reported.
    pub(super) fn suspects(&self, address: u8) -> u32 {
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
        let mask = Tested::at(ops, self.core.pc, register).bits(&self.core);
        if mask.is_power_of_two() {
            self.check_floating_bit(address, mask);
        }
    }
}
