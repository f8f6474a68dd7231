//! An I²C target.

use super::Attempts;
use crate::context::Terminals;
use crate::{Context, Leg, Notice, Output};

/// What a controller has done to this target.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum I2cEvent {
    /// It has sent the target's address, in order to write.
    WriteStarted,
    /// It has sent the target's address, in order to read.
    ReadStarted,
    /// It has written a byte.
    Received(u8),
    /// It wants a byte: call [`I2c::send`].
    Requested,
    /// It has ended the transfer, with a stop or a repeated start.
    Ended,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Phase {
    Idle,
    Address,
    Receiving,
    /// Acknowledging a byte; `then_send` if it was an address for reading.
    Acknowledging {
        then_send: bool,
    },
    Sending,
    AwaitingAck,
}

/// An I²C target with a 7-bit address. Both legs should be open-drain. To stretch the clock, drive
/// SCL low on an event, and let go later.
#[derive(Clone, Debug)]
pub struct I2c {
    sda: Leg,
    scl: Leg,
    address: u8,
    phase: Phase,
    is_addressed: bool,
    shift: u8,
    bits: u8,
    others: Attempts,
}

impl I2c {
    /// A target on these legs.
    pub fn new(sda: Leg, scl: Leg, address: u8) -> Self {
        Self {
            sda,
            scl,
            address,
            phase: Phase::Idle,
            is_addressed: false,
            shift: 0,
            bits: 0,
            others: Attempts::default(),
        }
    }

    /// Changes its address.
    pub fn set_address(&mut self, address: u8) {
        self.address = address;
    }

    /// Drops any transfer.
    pub(super) fn reset(&mut self) {
        *self = Self::new(self.sda, self.scl, self.address);
    }

    /// Follows the legs. Call it in every [`Device::legs_changed`](crate::Device::legs_changed).
    /// It acknowledges its address and each byte.
    #[inline]
    pub fn poll(&mut self, context: &mut Context) -> Option<I2cEvent> {
        if let Some(byte) = context.terminals.whole_i2c_byte.take() {
            self.skip_seven_bits(context, byte);
        }
        let sda = context.is_high(self.sda);
        match (context.was_high(self.scl), context.is_high(self.scl)) {
            (true, true) if sda != context.was_high(self.sda) => self.start_or_stop(context, sda),
            (false, true) => {
                self.sample(context, sda);
                None
            }
            (true, false) => self.clock_fell(context),
            _ => None,
        }
    }

    /// Answers [`I2cEvent::Requested`].
    pub fn send(&mut self, context: &mut Context, byte: u8) {
        if self.phase == Phase::Sending && self.bits == 0 {
            self.shift = byte;
            context.set(self.sda, byte & 0x80 != 0);
        }
    }

    /// Withholds the acknowledgement of the address or the byte that has just come.
    pub fn refuse(&mut self, context: &mut Context) {
        if matches!(self.phase, Phase::Acknowledging { .. }) {
            self.phase = Phase::Idle;
            context.set(self.sda, true);
        }
    }

    fn start_or_stop(&mut self, context: &mut Context, is_stop: bool) -> Option<I2cEvent> {
        self.phase = if is_stop { Phase::Idle } else { Phase::Address };
        self.bits = 0;
        context.set(self.sda, true);
        std::mem::take(&mut self.is_addressed).then_some(I2cEvent::Ended)
    }

    fn sample(&mut self, context: &mut Context, sda: bool) {
        match self.phase {
            Phase::Address | Phase::Receiving => {
                self.shift = self.shift << 1 | u8::from(sda);
                self.bits += 1;
            }
            Phase::AwaitingAck if sda => self.phase = Phase::Idle,
            // A low first bit may be the controller's, which stops after an acknowledgement.
            Phase::Sending if !sda && self.bits > 0 && self.shift << self.bits & 0x80 != 0 => {
                let message = format_args!(
                    "had its answer spoilt by something else that pulled SDA low, as on a real bus; check that no \
                     other part has the I²C address {:#04x}",
                    self.address
                );
                context.warn("bus-conflict", message);
            }
            _ => {}
        }
    }

    fn clock_fell(&mut self, context: &mut Context) -> Option<I2cEvent> {
        let (phase, sda, event) = match self.phase {
            Phase::Idle => return None,
            Phase::Address | Phase::Receiving if self.bits < 8 => return None,
            Phase::Address if self.shift >> 1 != self.address => {
                context.terminals.i2c_address = Some(self.address);
                if self.others.keeps_calling(self.shift >> 1) {
                    context.notices.push((context.now, Notice::OtherAddress(self.shift >> 1)));
                }
                (Phase::Idle, true, None)
            }
            Phase::Address => {
                context.terminals.i2c_address = Some(self.address);
                let then_send = self.shift & 1 != 0;
                self.is_addressed = true;
                let event = if then_send { I2cEvent::ReadStarted } else { I2cEvent::WriteStarted };
                (Phase::Acknowledging { then_send }, false, Some(event))
            }
            Phase::Receiving => {
                let event = I2cEvent::Received(self.shift);
                (Phase::Acknowledging { then_send: false }, false, Some(event))
            }
            Phase::Acknowledging { then_send: false } => (Phase::Receiving, true, None),
            Phase::Acknowledging { then_send: true } | Phase::AwaitingAck => {
                self.shift = 0xff;
                (Phase::Sending, true, Some(I2cEvent::Requested))
            }
            Phase::Sending if self.bits == 7 => (Phase::AwaitingAck, true, None),
            Phase::Sending => {
                self.bits += 1;
                context.set(self.sda, self.shift << self.bits & 0x80 != 0);
                return None;
            }
        };
        (self.phase, self.bits) = (phase, 0);
        context.set(self.sda, sda);
        event
    }
}

/// Bytes whose first seven clock pulses are skipped.
impl I2c {
    pub(crate) fn listens_on(&self, sda: Leg, scl: Leg) -> bool {
        (self.sda, self.scl) == (sda, scl)
    }

    pub(crate) fn is_sending(&self) -> bool {
        self.phase == Phase::Sending
    }

    /// The byte that it is about to send.
    pub(crate) fn answer(&self) -> Option<u8> {
        self.is_sending().then_some(self.shift)
    }

    /// Whether it is at the start of a byte, or will ignore one, and does not stretch the clock.
    pub(crate) fn takes_byte(&self, terminals: &Terminals) -> bool {
        let is_at_start = match self.phase {
            Phase::Idle => true,
            Phase::Address | Phase::Receiving | Phase::Sending => self.bits == 0,
            Phase::Acknowledging { .. } | Phase::AwaitingAck => false,
        };
        let sda =
            if self.answer().is_some_and(|it| it < 0x80) { Output::Low } else { Output::Open };
        is_at_start
            && terminals.outputs[self.sda.index()] == sda
            && terminals.outputs[self.scl.index()] == Output::Open
    }

    fn skip_seven_bits(&mut self, context: &mut Context, byte: u8) {
        match self.phase {
            Phase::Address | Phase::Receiving => {
                (self.shift, self.bits) = (self.shift << 7 | byte >> 1, 7);
            }
            Phase::Sending => {
                self.bits = 7;
                context.set(self.sda, self.shift & 1 != 0);
            }
            _ => {}
        }
    }
}
