//! What a turn does to the peripherals, and for how long they would answer it the same.

use crate::Chip;
use crate::bus::reader;
use crate::cycles::{Clocks, NEVER};
use crate::io::*;

#[derive(Clone, Default)]
pub(crate) struct Watch {
    pub is_on: bool,
    /// Whether an instruction has done something that doing again would add to.
    pub is_disturbed: bool,
    /// Whether one has read the count of a running timer.
    pub(super) has_read_a_count: bool,
    /// Whether one has restarted the watchdog, which then needs the last turn to be really run.
    pub has_fed_watchdog: bool,
    /// But for an event, all else that was read stays the same until then.
    pub(super) steady_until: Clocks,
}

/// The timer whose count is read at this address.
pub(super) fn counted_timer(address: u16) -> Option<usize> {
    [TCNT0, TCNT1L, TCNT2].iter().position(|&count| u16::from(count) == address)
}

impl Chip {
    pub(super) fn start_watch(&mut self) {
        self.waits.watch = Watch { is_on: true, steady_until: NEVER, ..Watch::default() };
    }

    /// The end of the time in which turns can be skipped.
    pub(super) fn steady_limit(&self) -> Clocks {
        self.core.limit.min(self.waits.watch.steady_until)
    }

    /// The register has just been read.
    pub(crate) fn watch_read(&mut self, address: u8) {
        let until = match address {
            PINB | PINC | PIND => self.pins_steady_until(address),
            TIFR0..=TIFR2 => self.flags_steady_until(usize::from(address - TIFR0)),
            _ if let Some(index) = counted_timer(address.into()) => {
                self.waits.watch.has_read_a_count |= self.is_counting(index);
                NEVER
            }
            TCNT1H | SPL | SPH | SREG => NEVER,
            _ => {
                self.waits.watch.is_disturbed |= reader(address).is_some();
                NEVER
            }
        };
        self.waits.watch.steady_until = self.waits.watch.steady_until.min(until);
    }

    /// The register is about to be written.
    pub(crate) fn watch_write(&mut self, address: u8, value: u8) {
        let is_harmless = match address {
            // These are no more than state, which is compared.
            GPIOR0 | GPIOR1 | GPIOR2 | SPL | SPH | SREG | OCR1AH | OCR1BH => true,
            // The Arduino core writes these again in `digitalWrite`, `digitalRead` and `analogWrite`.
            DDRB | PORTB | DDRC | PORTC | DDRD | PORTD => value == self.core[address],
            TCCR0A | TCCR1A | TCCR2A | OCR0A | OCR0B | OCR2A | OCR2B => value == self.core[address],
            OCR1AL | OCR1BL => self.repeats_wide_compare(address, value),
            _ => false,
        };
        self.waits.watch.is_disturbed |= !is_harmless;
    }
}
