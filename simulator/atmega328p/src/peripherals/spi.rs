//! The SPI as master, bit by bit on its pins or [a byte at once](super::whole_bytes).

use super::ports::{Owner, Takeover};
use super::shifter::{Shifter, SpiMode};
use crate::cpu::Core;
use crate::cycles::Clocks;
use crate::io::*;
use crate::schedule::Alarm;
use crate::wires::SpiByte;
use crate::{Chip, Port, PortPin};

// SPCR
const SPIE: u8 = 0x80;
const SPE: u8 = 0x40;
const DORD: u8 = 0x20;
pub(crate) const MSTR: u8 = 0x10;
const CPOL: u8 = 0x08;
const CPHA: u8 = 0x04;
// SPSR
const SPIF: u8 = 0x80;
const WCOL: u8 = 0x40;
pub(crate) const STATUS_FLAGS: u8 = SPIF | WCOL;
const SPI2X: u8 = 0x01;

const SS: PortPin = PortPin::new(Port::B, 2);
const MOSI: PortPin = PortPin::new(Port::B, 3);
const MISO: PortPin = PortPin::new(Port::B, 4);
const SCK: PortPin = PortPin::new(Port::B, 5);

/// Of the clock, in one byte.
const EDGES: Clocks = 16;

#[derive(Clone, Default)]
pub(super) struct Spi {
    shifter: Shifter,
}

impl Core {
    /// For a master, this is all that a read of SPSR does. So waiting for a byte needs no peripheral.
    #[inline(always)]
    pub(crate) fn read_spi_status(&mut self) -> u8 {
        self.spi_flags_seen = self[SPSR] & STATUS_FLAGS;
        self[SPSR]
    }
}

impl Chip {
    fn is_spi_master(&self) -> bool {
        self.core[SPCR] & (SPE | MSTR) == SPE | MSTR
    }

    fn spi_half_period(&self) -> Clocks {
        [2, 8, 32, 64][usize::from(self.core[SPCR] & 3)] >> (self.core[SPSR] & SPI2X)
    }

    fn spi_mode(&self) -> SpiMode {
        SpiMode {
            clock_idles_high: self.any(SPCR, CPOL),
            samples_on_trailing_edge: self.any(SPCR, CPHA),
            lsb_first: self.any(SPCR, DORD),
        }
    }

    /// Not for every write to SPCR, since a master may set SPE before MSTR.
    fn warn_if_spi_slave(&mut self) {
        if self.core[SPCR] & (SPE | MSTR) == SPE {
            self.warn_unmodelled("SPI as a slave");
        }
    }

    fn clear_seen_spi_flags(&mut self) {
        self.core[SPSR] &= !std::mem::take(&mut self.core.spi_flags_seen);
    }

    pub(crate) fn read_spi(&mut self, address: u8) -> u8 {
        self.warn_if_spi_slave();
        if address == SPSR {
            return self.core.read_spi_status();
        }
        self.clear_seen_spi_flags();
        self.refresh_spi_interrupt();
        self.core[address]
    }

    /// After a change to the flags alone.
    #[inline]
    fn refresh_spi_interrupt(&mut self) {
        if self.any(SPCR, SPIE) {
            self.refresh_interrupts();
        }
    }

    pub(crate) fn write_spi_data(&mut self, byte: u8) {
        self.catch_up_on_edges();
        self.start_transfer(byte);
        if self.link.whole_byte.is_none() {
            self.drive_spi_pins();
            self.refresh_interrupts();
        } else {
            self.refresh_spi_interrupt();
        }
    }

    pub(crate) fn write_spi(&mut self, address: u8, value: u8) {
        match address {
            SPCR => {
                self.core[SPCR] = value;
                if value & SPIE != 0 {
                    self.warn_if_spi_slave();
                }
                self.check_slave_select();
            }
            _ => self.assign(SPSR, SPI2X, value & SPI2X != 0),
        }
        self.drive_spi_pins();
    }

    fn start_transfer(&mut self, byte: u8) {
        self.clear_seen_spi_flags();
        self.warn_if_spi_slave();
        if self.units.spi.shifter.is_busy() {
            self.core[SPSR] |= WCOL;
        } else if self.is_spi_master() {
            let mode = self.spi_mode();
            self.units.spi.shifter.load(byte, mode);
            let half_period = self.spi_half_period();
            if self.may_pass_spi_byte(mode) {
                self.put_off_edges(Alarm::Spi, half_period, EDGES * half_period);
            } else {
                self.set_alarm(Alarm::Spi, half_period);
            }
        }
    }

    fn may_pass_spi_byte(&self, mode: SpiMode) -> bool {
        let driven = MOSI.mask() | SCK.mask();
        mode.clock_idles_high == mode.samples_on_trailing_edge
            && self.driven().outputs & driven == driven
            && self.may_put_off(driven, MISO.mask())
            && self.link.wires().is_some_and(|wires| wires.takes_spi_byte())
    }

    fn pass_spi_byte(&mut self) {
        let (mode, now) = (self.spi_mode(), self.now());
        let half_period = self.system_clock.cycles_in(self.spi_half_period());
        let (bits, clock_idles_high) = (self.units.spi.shifter.bits(), mode.clock_idles_high);
        let Some((wires, end)) = self.link.at(now) else { return };
        let (reply, outside) =
            wires.pass_spi_byte(SpiByte { end, half_period, bits, clock_idles_high });
        let input = reply.unwrap_or(if self.level(MISO) { 0xff } else { 0 });
        self.core[SPDR] = self.units.spi.shifter.all_edges(input, mode);
        self.core[SPSR] |= SPIF;
        self.pins.move_unheard(Owner::Spi, MOSI, bits & 1 != 0);
        self.pins.note_change(self.core.clock, SCK.mask());
        if reply.is_some() || outside.is_some() {
            // The last edge moves MISO from the last bit, which PINB still shows for a clock.
            let miso = MISO.mask() * u32::from(input & 1);
            self.pins.levels = self.pins.levels & !MISO.mask() | miso;
            outside.into_iter().for_each(|outside| self.take_answer(outside));
            self.update_pins();
            self.check_slave_select();
        }
    }

    /// Another master that pulls an input SS low takes the bus.
    pub(crate) fn check_slave_select(&mut self) {
        if self.is_spi_master() && !self.any(DDRB, 1 << SS.bit()) && self.is_held_low(SS) {
            self.core[SPCR] &= !MSTR;
            self.core[SPSR] |= SPIF;
            self.drive_spi_pins();
            self.refresh_interrupts();
        }
    }

    pub(crate) fn on_spi(&mut self) {
        if self.ends_whole_byte() {
            return self.pass_spi_byte();
        }
        let (miso, mode) = (self.level(MISO), self.spi_mode());
        if let Some(byte) = self.units.spi.shifter.edge(miso, mode) {
            self.core[SPDR] = byte;
            self.core[SPSR] |= SPIF;
        } else {
            self.set_alarm(Alarm::Spi, self.spi_half_period());
        }
        self.drive_spi_pins();
    }

    pub(super) fn drive_spi_pins(&mut self) {
        let mut takeover = Takeover::default();
        if self.is_spi_master() {
            let shifter = &self.units.spi.shifter;
            let (mosi, sck) = (shifter.output, shifter.clock_is_high(self.spi_mode()));
            takeover.valued = MOSI.mask() | SCK.mask();
            takeover.high = (MOSI.mask() * u32::from(mosi)) | (SCK.mask() * u32::from(sck));
            takeover.inputs = MISO.mask();
        } else {
            self.units.spi.shifter.abort();
            self.schedule.cancel(Alarm::Spi);
            if self.any(SPCR, SPE) {
                takeover.inputs = SS.mask() | MOSI.mask() | SCK.mask();
            }
        }
        // Timer 2 shares MOSI, and may be behind.
        self.sync_timers_on(MOSI.mask() | SS.mask());
        self.take_over(Owner::Spi, takeover);
    }
}
