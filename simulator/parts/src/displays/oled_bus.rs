//! The I²C protocol that OLED controllers share: a control byte says what the next bytes are.

use unosim_circuit::bus::{I2c, I2cEvent};
use unosim_circuit::{Attribute, Context, Leg, Settings};

/// In a control byte: another control byte follows the next byte.
const ONE_BYTE: u8 = 0x80;
/// In a control byte: the bytes are for the RAM, and no commands.
const DATA: u8 = 0x40;
/// The most bytes in a command.
const LONGEST: usize = 7;

pub(super) const ADDRESS: Attribute =
    Attribute::number("i2cAddress", 0.0..=127.0, "0x3c").aliases(&["i2c-address", "address"]);

/// What the program asks of the controller.
pub(super) enum Request {
    /// A whole command, and then its arguments. The other bytes are zero.
    Command([u8; LONGEST]),
    Write(u8),
    /// Answer with [`OledBus::send`].
    ReadStatus,
    /// Answer with [`OledBus::send`].
    ReadData,
}

#[derive(Clone)]
pub(super) struct OledBus {
    pub i2c: I2c,
    arguments_of: fn(u8) -> usize,
    control: u8,
    wants_control: bool,
    /// The command so far. Libraries send its bytes in transfers of their own.
    command: [u8; LONGEST],
    length: usize,
}

impl OledBus {
    pub fn new(sda: Leg, scl: Leg, settings: &Settings, arguments_of: fn(u8) -> usize) -> Self {
        Self {
            i2c: I2c::new(sda, scl, settings.number(ADDRESS.name) as u8),
            arguments_of,
            control: 0,
            wants_control: true,
            command: [0; LONGEST],
            length: 0,
        }
    }

    #[inline]
    pub fn poll(&mut self, context: &mut Context) -> Option<Request> {
        match self.i2c.poll(context)? {
            I2cEvent::Received(byte) => self.receive(byte),
            I2cEvent::Requested if self.control & DATA != 0 => Some(Request::ReadData),
            I2cEvent::Requested => Some(Request::ReadStatus),
            _ => {
                self.wants_control = true;
                None
            }
        }
    }

    pub fn send(&mut self, context: &mut Context, byte: u8) {
        self.i2c.send(context, byte);
    }

    fn receive(&mut self, byte: u8) -> Option<Request> {
        if self.wants_control {
            (self.control, self.wants_control) = (byte, false);
            return None;
        }
        self.wants_control = self.control & ONE_BYTE != 0;
        if self.control & DATA != 0 {
            return Some(Request::Write(byte));
        }
        self.command[self.length] = byte;
        self.length += 1;
        if self.length <= (self.arguments_of)(self.command[0]) {
            return None;
        }
        self.length = 0;
        Some(Request::Command(std::mem::take(&mut self.command)))
    }
}
