//! Bytes that pass over SPI and I²C at once. The edges of watched pins are worked out afterwards.

use atmega328p::Cycles;
use atmega328p::wires::{Outside, SpiByte, TwiByte};
use unosim_circuit::{I2cPins, SpiPins};

use super::Wiring;

const SPI: SpiPins = SpiPins { sck: 13, mosi: 11, miso: 12 };
const I2C: I2cPins = I2cPins { sda: 18, scl: 19 };

const SCK: u32 = 1 << SPI.sck;
const MOSI: u32 = 1 << SPI.mosi;
const MISO: u32 = 1 << SPI.miso;
const SDA: u32 = 1 << I2C.sda;
const SCL: u32 = 1 << I2C.scl;

/// `levels`, with that pin at a bit of a byte. Bits count from the highest.
#[inline]
fn with_bit(levels: u32, pin: u32, byte: u8, index: u64) -> u32 {
    levels & !pin | if byte << index >= 0x80 { pin } else { 0 }
}

impl Wiring {
    #[inline]
    pub(super) fn must_hear_each_edge(&self, pins: u32) -> bool {
        let heard = self.host.listens.map_or(0, super::bit);
        (self.stop_on.mask() | heard) & pins != 0
    }

    #[inline]
    pub(super) fn takes_spi(&self) -> bool {
        !self.must_hear_each_edge(SCK | MOSI | MISO) && self.circuit.takes_spi_byte(SPI)
    }

    #[inline]
    pub(super) fn pass_spi(&mut self, byte: SpiByte) -> (Option<u8>, Option<Outside>) {
        let end = byte.end.saturating_sub(self.origin);
        let sampled =
            if byte.clock_idles_high { end } else { end.saturating_sub(byte.half_period) };
        let next_wake = self.circuit.next_wake();
        let reply = self.circuit.pass_spi_byte(SPI, byte.bits, sampled, end);
        self.raised = with_bit(self.raised, MOSI, byte.bits, 7);
        self.driven_at = end;
        if self.reported.mask() & (SCK | MOSI | MISO) != 0 {
            self.report_spi_edges(byte, reply, end);
        } else if !self.circuit.has_news() && self.circuit.next_wake() == next_wake {
            self.levels = with_bit(self.levels, MOSI, byte.bits, 7);
            self.meters[usize::from(SPI.mosi)].observe(end, (byte.bits & 1 != 0).into());
            return (reply, None);
        }
        let stops = self.listen(end);
        (reply, Some(self.take_outside(stops)))
    }

    /// All but the last edge of the clock, and what moves with that.
    #[inline(never)]
    fn report_spi_edges(&mut self, byte: SpiByte, reply: Option<u8>, end: Cycles) {
        let first = u64::from(byte.clock_idles_high);
        for edge in first..16 {
            let index = (edge - first) / 2;
            let levels =
                with_bit(self.levels ^ if edge == 0 { 0 } else { SCK }, MOSI, byte.bits, index);
            let levels = reply.map_or(levels, |reply| with_bit(levels, MISO, reply, index));
            let at = end.saturating_sub(Cycles(byte.half_period.0 * (16 - edge)));
            self.note_edges(at, levels ^ self.levels);
        }
    }

    pub(super) fn takes_twi(&self, is_read: bool) -> bool {
        !self.must_hear_each_edge(SDA | SCL) && self.circuit.takes_i2c_byte(I2C, is_read)
    }

    pub(super) fn skip_twi(&mut self, byte: TwiByte) -> u8 {
        let seen = self.circuit.skip_i2c_bits(I2C, byte.bits);
        if self.reported.mask() & (SDA | SCL) != 0 {
            self.report_twi_edges(byte, seen);
        }
        seen
    }

    /// All before the eighth rise of the clock.
    fn report_twi_edges(&mut self, byte: TwiByte, seen: u8) {
        let start = byte.start.saturating_sub(self.origin);
        for index in 0..8 {
            let fall = start + Cycles(byte.half_period.0 * 2 * index);
            let clock = if index == 0 { 0 } else { SCL };
            let data = with_bit(self.levels, SDA, seen, index) ^ self.levels;
            if byte.hold == Cycles::ZERO {
                self.note_edges(fall, clock | data);
            } else {
                self.note_edges(fall, clock);
                self.note_edges(fall + byte.hold, data);
            }
            if index < 7 {
                self.note_edges(fall + byte.half_period, SCL);
            }
        }
    }
}
