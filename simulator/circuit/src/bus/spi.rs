//! An SPI target.

use crate::context::Terminals;
use crate::{Context, Leg, Output};

/// What a controller has done to this target.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SpiEvent {
    /// It has taken the chip select low.
    Selected,
    /// It has sent a byte.
    Received(u8),
    /// It has taken the chip select high.
    Deselected,
}

/// An SPI target in modes 0 and 3, highest bit first. A chip select that floats counts as low.
#[derive(Clone, Debug)]
pub struct Spi {
    clock: Leg,
    input: Leg,
    select: Leg,
    output: Option<Leg>,
    received: u8,
    bits: u8,
    reply: Option<u8>,
}

impl Spi {
    /// A target that only listens.
    pub fn new(clock: Leg, input: Leg, select: Leg) -> Self {
        Self { clock, input, select, output: None, received: 0, bits: 0, reply: None }
    }

    /// Gives it a leg for its replies, which should be three-state.
    pub fn with_output(self, output: Leg) -> Self {
        Self { output: Some(output), ..self }
    }

    /// Follows the legs. Call it in every [`Device::legs_changed`](crate::Device::legs_changed).
    #[inline]
    pub fn poll(&mut self, context: &mut Context) -> Option<SpiEvent> {
        if let Some(byte) = context.terminals.whole_spi_byte.take() {
            return self.take_whole_byte(context, byte);
        }
        if context.is_high(self.select) != context.was_high(self.select) {
            (self.bits, self.reply) = (0, None);
            self.put_out(context);
            let is_over = context.is_high(self.select);
            return Some(if is_over { SpiEvent::Deselected } else { SpiEvent::Selected });
        }
        if context.is_high(self.select) {
            return None;
        }
        if context.fell(self.clock) {
            self.put_out(context);
        } else if context.rose(self.clock) {
            self.received = self.received << 1 | u8::from(context.is_high(self.input));
            self.bits = (self.bits + 1) % 8;
            if self.bits == 0 {
                let has_answered = self.reply.take().is_some() && self.output.is_some();
                if has_answered && context.level(self.select).is_none() {
                    context.warn(
                        "missing-pull-up",
                        "answers on SPI while its chip select floats; drive that pin high before \
                         the bus is first used",
                    );
                }
                return Some(SpiEvent::Received(self.received));
            }
        }
        None
    }

    /// Sets the byte that goes out while the next one comes in. Without one, the output lets go.
    pub fn reply(&mut self, context: &mut Context, byte: u8) {
        self.reply = Some(byte);
        if !context.is_high(self.clock) && !context.is_high(self.select) {
            self.put_out(context);
        }
    }

    #[inline]
    fn put_out(&self, context: &mut Context) {
        match (self.output, self.reply) {
            (Some(leg), Some(byte)) => context.set(leg, byte << self.bits & 0x80 != 0),
            (Some(leg), None) => context.drive(leg, Output::Open),
            (None, _) => {}
        }
    }
}

/// Whole bytes, whose edges are skipped.
impl Spi {
    #[inline]
    pub(crate) fn listens_on(&self, clock: Leg, input: Leg) -> bool {
        (self.clock, self.input) == (clock, input)
    }

    pub(crate) fn replies_on(&self, leg: Leg) -> bool {
        self.output == Some(leg)
    }

    /// The leg on which it will put out a reply during the next byte.
    #[inline]
    pub(crate) fn replying_leg(&self, terminals: &Terminals) -> Option<Leg> {
        self.output.filter(|_| self.reply.is_some() && terminals.high & self.select.mask() == 0)
    }

    /// Whether it is at the start of a byte, or will ignore one.
    #[inline]
    pub(crate) fn takes_byte(&self, terminals: &Terminals) -> bool {
        if terminals.high & self.select.mask() != 0 {
            return true;
        }
        let is_output_ready =
            match (self.output.map(|it| terminals.outputs[it.index()]), self.reply) {
                (None, _) => true,
                (Some(output), None) => output == Output::Open,
                // An answer while the chip select floats may be warned of.
                (Some(_), Some(_)) if terminals.volts[self.select.index()].is_none() => false,
                (Some(_), Some(_)) if terminals.high & self.clock.mask() != 0 => true,
                (Some(output), Some(reply)) => {
                    output == if reply >= 0x80 { Output::High } else { Output::Low }
                }
            };
        self.bits == 0 && is_output_ready
    }

    /// The clock stands as it will after the byte.
    #[inline]
    fn take_whole_byte(&mut self, context: &mut Context, byte: u8) -> Option<SpiEvent> {
        if context.is_high(self.select) {
            return None;
        }
        if let Some((reply, leg)) = self.reply.take().zip(self.output) {
            context.terminals.whole_reply = Some((leg, reply));
            match context.is_high(self.clock) {
                true => context.set(leg, reply & 1 != 0),
                false => context.drive(leg, Output::Open),
            }
        }
        self.received = byte;
        Some(SpiEvent::Received(byte))
    }
}
