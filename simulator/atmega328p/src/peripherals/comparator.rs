//! The analog comparator. It looks at its inputs only when told that one may have changed.

use super::adc::ADEN;
use crate::analog::BANDGAP;
use crate::io::*;
use crate::{AnalogInput, AnalogSource, Chip, Cycles, NoAnalog, Port, PortPin, Stop};

// ACSR
const ACD: u8 = 0x80;
const ACBG: u8 = 0x40;
const ACO: u8 = 0x20;
const ACI: u8 = 0x10;
const ACIC: u8 = 0x04;
// ADCSRB
const ACME: u8 = 0x40;

const INPUT_PINS: u32 = PortPin::new(Port::D, 6).mask() | PortPin::new(Port::D, 7).mask();
const MULTIPLEXED_PINS: u32 = 0xff << Port::C.shift();

#[derive(Clone, Default)]
pub(super) struct Comparator {
    /// Whether the program has touched ACSR.
    is_wanted: bool,
    is_current: bool,
    /// The first look after a reset finds a level, not an edge.
    has_looked: bool,
}

impl Chip {
    /// Says that an outside voltage has changed. The comparator looks again as the next run starts.
    pub fn analog_changed(&mut self) {
        self.units.comparator.is_current = false;
        self.core.limit = 0;
    }

    /// Whether the program uses the comparator, so that a varying voltage needs
    /// [`Chip::analog_changed`] from time to time.
    pub fn comparator_in_use(&self) -> bool {
        self.units.comparator.is_wanted && !self.any(ACSR, ACD)
    }

    pub(super) fn comparator_captures(&self) -> bool {
        self.any(ACSR, ACIC)
    }

    /// The pins that it compares, if the chip drives them itself.
    pub(super) fn comparator_pins(&self) -> u32 {
        let multiplexed = if self.any(ADCSRB, ACME) { MULTIPLEXED_PINS } else { 0 };
        if self.comparator_in_use() { INPUT_PINS | multiplexed } else { 0 }
    }

    pub(super) fn notice_comparator_pins(&mut self, redriven: u32) {
        if redriven & self.comparator_pins() != 0 {
            self.analog_changed();
        }
    }

    /// The wires have changed the voltage on these pins.
    pub(crate) fn notice_moved_voltages(&mut self, moved: u32) {
        // It can start conversions without the program ever touching ACSR.
        let triggers = if self.adc_trigger_in(ACSR) != 0 { INPUT_PINS } else { 0 };
        if moved & (self.comparator_pins() | triggers) != 0 {
            self.analog_changed();
        }
    }

    pub(super) fn notice_multiplexer_change(&mut self, address: u8) {
        if address == ADCSRB || self.any(ADCSRB, ACME) {
            self.analog_changed();
        }
    }

    #[inline]
    pub(crate) fn sample_for_comparator(&mut self, analog: &mut dyn AnalogSource) {
        if !self.units.comparator.is_current {
            self.compare(self.now(), analog);
        }
    }

    pub(crate) fn sample_for_comparator_at(&mut self, at: Cycles, analog: &mut dyn AnalogSource) {
        if !self.units.comparator.is_current {
            self.compare(at, analog);
        }
    }

    fn compare(&mut self, at: Cycles, analog: &mut dyn AnalogSource) {
        self.sync_timers();
        let is_multiplexed = self.any(ADCSRB, ACME) && !self.any(ADCSRA, ADEN);
        let channel = AnalogInput::Adc(self.core[ADMUX] & 7);
        let (is_on, uses_bandgap) = (!self.any(ACSR, ACD), self.any(ACSR, ACBG));
        let mut volts = |input| self.input_volts(input, at, analog);
        let high = is_on && {
            let positive = if uses_bandgap { BANDGAP } else { volts(AnalogInput::Ain0) };
            positive > volts(if is_multiplexed { channel } else { AnalogInput::Ain1 })
        };
        let comparator = &mut self.units.comparator;
        comparator.is_current = true;
        let is_edge =
            std::mem::replace(&mut comparator.has_looked, true) && high != self.any(ACSR, ACO);
        self.assign(ACSR, ACO, high);
        if is_edge {
            let mode = self.core[ACSR] & 3;
            if mode == 0 || mode == 2 + u8::from(high) {
                self.core[ACSR] |= ACI;
            }
            if self.comparator_captures() {
                self.sense_capture_edge(high);
            }
            self.refresh_interrupts();
        }
    }

    pub(crate) fn read_comparator(&mut self) -> u8 {
        if !self.units.comparator.is_wanted {
            self.catch_up_on_edges();
            self.write_comparator(self.core[ACSR] & !ACI);
        }
        self.core[ACSR]
    }

    pub(crate) fn write_comparator(&mut self, value: u8) {
        self.sync_timers();
        if !self.units.comparator.is_wanted && self.link.is_wired() {
            // Until now it has not followed the wires' voltages.
            self.compare(self.now(), &mut NoAnalog);
        }
        let was_in_use = self.comparator_in_use();
        self.units.comparator.is_wanted = true;
        self.core[ACSR] = value & !(ACO | ACI) | self.core[ACSR] & (ACO | ACI & !value);
        self.analog_changed();
        self.schedule_timers();
        if self.comparator_in_use() && !was_in_use {
            self.request_stop(Stop::Attention);
        }
    }
}
