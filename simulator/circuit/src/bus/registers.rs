//! An I²C target that is a page of registers.

use super::{I2c, I2cEvent};
use crate::{Context, Leg};

/// The registers behind a [`RegisterPort`].
#[allow(unused_variables, reason = "the names document the defaults")]
pub trait Registers {
    /// The controller reads a register.
    fn read(&mut self, context: &mut Context, address: u8) -> u8;

    /// The controller writes a register.
    fn write(&mut self, context: &mut Context, address: u8, value: u8);

    /// A transfer begins. A value of several bytes that is latched here can't be read torn.
    fn latch(&mut self, context: &mut Context) {}

    /// Where the pointer goes from a register that has been read or written.
    fn after(&self, address: u8) -> u8 {
        address.wrapping_add(1)
    }
}

/// An I²C target with a register pointer. The first byte written sets it, and reads and writes go
/// on from there.
#[derive(Clone, Debug)]
pub struct RegisterPort {
    i2c: I2c,
    pointer: u8,
    awaits_pointer: bool,
}

impl RegisterPort {
    /// A target on these legs, which should be open-drain.
    pub fn new(sda: Leg, scl: Leg, address: u8) -> Self {
        Self { i2c: I2c::new(sda, scl, address), pointer: 0, awaits_pointer: false }
    }

    /// Changes its address on the bus.
    pub fn set_address(&mut self, address: u8) {
        self.i2c.set_address(address);
    }

    /// Drops any transfer and points at register 0, as when its power comes on.
    pub fn reset(&mut self) {
        self.i2c.reset();
        self.pointer = 0;
    }

    /// For [`Device::i2c`](crate::Device::i2c).
    #[doc(hidden)]
    pub fn i2c(&self) -> &I2c {
        &self.i2c
    }

    /// Follows the legs. Call it in every [`Device::legs_changed`](crate::Device::legs_changed).
    #[inline]
    pub fn poll(&mut self, context: &mut Context, registers: &mut impl Registers) {
        match self.i2c.poll(context) {
            Some(I2cEvent::WriteStarted | I2cEvent::ReadStarted) => {
                self.awaits_pointer = true;
                registers.latch(context);
            }
            Some(I2cEvent::Received(address)) if self.awaits_pointer => {
                (self.pointer, self.awaits_pointer) = (address, false);
            }
            Some(I2cEvent::Received(value)) => {
                registers.write(context, self.pointer, value);
                self.pointer = registers.after(self.pointer);
            }
            Some(I2cEvent::Requested) => {
                let value = registers.read(context, self.pointer);
                self.i2c.send(context, value);
                self.pointer = registers.after(self.pointer);
            }
            Some(I2cEvent::Ended) | None => {}
        }
    }
}
