//! The analog-to-digital converter.

use crate::analog::{BANDGAP, GROUND, SUPPLY};
use crate::cycles::Clocks;
use crate::io::*;
use crate::schedule::Alarm;
use crate::{AnalogInput, AnalogSource, Chip, Cycles, Drive, NoAnalog, Port, PortPin, Volts};

// ADCSRA
pub(super) const ADEN: u8 = 0x80;
const ADSC: u8 = 0x40;
const ADATE: u8 = 0x20;
const ADIF: u8 = 0x10;
// ADMUX
const ADLAR: u8 = 0x20;

/// The temperature sensor at 25 °C.
const TEMPERATURE: Volts = Volts(0.314);
/// The clocks that a trigger takes to pass the synchroniser.
const TRIGGER_DELAY: Clocks = 3;
/// The flag that each value of ADTS2:0 starts a conversion on. Free running has none.
const TRIGGERS: [(u8, u8); 8] = [
    (ADCSRA, 0),
    (ACSR, 0x10),
    (EIFR, 0x01),
    (TIFR0, 0x02),
    (TIFR0, 0x01),
    (TIFR1, 0x04),
    (TIFR1, 0x01),
    (TIFR1, 0x20),
];

/// What the alarm is set for.
#[derive(Clone, Copy, Default)]
enum Phase {
    #[default]
    Start,
    Hold,
    Finish,
}

#[derive(Clone, Default)]
pub(super) struct Adc {
    phase: Phase,
    /// When its prescaler started.
    origin: Clocks,
    is_warm: bool,
    was_triggered: bool,
    trigger_level: bool,
    /// ADMUX as it was when the conversion started.
    selection: u8,
    /// When the input was held, until the outside has been asked for its voltage.
    held_at: Option<Cycles>,
    converted: u16,
    result: u16,
    /// Between a read of ADCL and one of ADCH, results are lost.
    is_locked: bool,
}

impl Chip {
    fn adc_period(&self) -> Clocks {
        1 << (self.core[ADCSRA] & 7).max(1)
    }

    fn adc_trigger(&self) -> (u8, u8) {
        TRIGGERS[usize::from(self.core[ADCSRB] & 7)]
    }

    /// The flag in that register that starts conversions, or 0.
    pub(super) fn adc_trigger_in(&self, register: u8) -> u8 {
        if !self.any(ADCSRA, ADATE) {
            return 0;
        }
        let (source, flag) = self.adc_trigger();
        if source == register { flag } else { 0 }
    }

    pub(crate) fn check_adc_trigger(&mut self) {
        if !self.any(ADCSRA, ADATE) {
            return;
        }
        let (source, flag) = self.adc_trigger();
        let level = self.any(source, flag);
        let was_high = std::mem::replace(&mut self.units.adc.trigger_level, level);
        if level && !was_high && self.core[ADCSRA] & (ADEN | ADSC) == ADEN {
            self.units.adc.origin = self.core.clock + TRIGGER_DELAY;
            self.begin_conversion(TRIGGER_DELAY, true);
        }
    }

    /// Starts a conversion on the next edge of the ADC clock, unless one is under way.
    fn request_conversion(&mut self) {
        if self.core[ADCSRA] & (ADEN | ADSC) == ADEN {
            let period = self.adc_period();
            let phase = self.core.clock.wrapping_sub(self.units.adc.origin) % period;
            self.begin_conversion(period - phase, false);
        }
    }

    /// The noise canceller: going to sleep starts a conversion.
    pub(super) fn convert_in_sleep(&mut self) {
        if !self.any(ADCSRA, ADATE) {
            self.request_conversion();
        }
    }

    fn begin_conversion(&mut self, delay: Clocks, was_triggered: bool) {
        self.core[ADCSRA] |= ADSC;
        (self.units.adc.phase, self.units.adc.was_triggered) = (Phase::Start, was_triggered);
        self.set_alarm(Alarm::Adc, delay);
    }

    pub(crate) fn on_adc(&mut self) {
        let (half_period, now) = (self.adc_period() / 2, self.now());
        let adc = &mut self.units.adc;
        match adc.phase {
            Phase::Start => {
                let halves = if adc.is_warm { 3 + u64::from(adc.was_triggered) } else { 27 };
                (adc.phase, adc.is_warm, adc.selection) = (Phase::Hold, true, self.core[ADMUX]);
                self.set_alarm(Alarm::Adc, halves * half_period);
            }
            Phase::Hold => {
                (adc.phase, adc.held_at) = (Phase::Finish, Some(now));
                self.set_alarm(Alarm::Adc, 23 * half_period);
                if self.link.is_wired() {
                    self.sample_for_adc(&mut NoAnalog);
                } else {
                    self.core.limit = 0;
                }
            }
            Phase::Finish => {
                if !adc.is_locked {
                    adc.result = adc.converted;
                }
                self.show_adc_result();
                self.core[ADCSRA] = self.core[ADCSRA] & !ADSC | ADIF;
                if self.any(ADCSRA, ADATE) && self.core[ADCSRB] & 7 == 0 {
                    self.begin_conversion(0, false);
                }
            }
        }
    }

    /// Asks the outside for the voltage that was held.
    #[inline]
    pub(crate) fn sample_for_adc(&mut self, analog: &mut dyn AnalogSource) {
        if let Some(at) = self.units.adc.held_at {
            self.units.adc.held_at = None;
            self.convert(at, analog);
        }
    }

    fn convert(&mut self, at: Cycles, analog: &mut dyn AnalogSource) {
        let selection = self.units.adc.selection;
        let input = match selection & 15 {
            channel @ 0..8 => self.input_volts(AnalogInput::Adc(channel), at, analog),
            8 => TEMPERATURE,
            14 => BANDGAP,
            _ => GROUND,
        };
        let reference = match selection >> 6 {
            0 => self.sample(AnalogInput::Aref, at, analog).unwrap_or_else(|| {
                self.warn_unmodelled("an AREF pin with nothing connected (5 V is used)");
                SUPPLY
            }),
            1 => SUPPLY,
            _ => BANDGAP,
        };
        // The margin keeps a voltage that is exactly on a step from rounding below it.
        let counts = ((input.0 * 1024.0 / reference.0 + 1e-9) as u16).min(1023);
        self.units.adc.converted = self.undefined.map_or(counts, |it| it.noisy(counts, at));
    }

    pub(super) fn input_volts(
        &mut self,
        input: AnalogInput,
        at: Cycles,
        analog: &mut dyn AnalogSource,
    ) -> Volts {
        let drive = match input {
            AnalogInput::Adc(channel @ 0..6) => self.drive(PortPin::new(Port::C, channel)),
            AnalogInput::Ain0 => self.drive(PortPin::new(Port::D, 6)),
            AnalogInput::Ain1 => self.drive(PortPin::new(Port::D, 7)),
            _ => Drive::Floating,
        };
        match drive {
            Drive::Low => GROUND,
            Drive::High => SUPPLY,
            Drive::PullUp => self.sample(input, at, analog).unwrap_or(SUPPLY),
            Drive::Floating => self.sample(input, at, analog).unwrap_or_else(|| match input {
                AnalogInput::Adc(channel) => self.floating_volts(channel, at),
                _ => GROUND,
            }),
        }
    }

    fn floating_volts(&mut self, channel: u8, at: Cycles) -> Volts {
        self.notice_floating_channel(channel);
        self.undefined.map_or(GROUND, |undefined| undefined.floating_volts(channel, at))
    }

    fn show_adc_result(&mut self) {
        let shift = if self.any(ADMUX, ADLAR) { 6 } else { 0 };
        self.core.set_pair(ADCL, self.units.adc.result << shift);
    }

    pub(crate) fn read_adc(&mut self, address: u8) -> u8 {
        self.units.adc.is_locked = address == ADCL;
        self.core[address]
    }

    pub(crate) fn write_adc(&mut self, address: u8, value: u8) {
        let involves_timers = self.any(ADCSRA, ADATE) || (address == ADCSRA && value & ADATE != 0);
        if involves_timers {
            self.sync_timers();
        }
        match address {
            ADCSRA => self.write_adc_control(value),
            ADCSRB | ADMUX => self.core[address] = value,
            _ => {}
        }
        self.show_adc_result();
        self.notice_multiplexer_change(address);
        if involves_timers {
            self.schedule_timers();
        }
    }

    fn write_adc_control(&mut self, value: u8) {
        let old = self.core[ADCSRA];
        self.core[ADCSRA] = value & !(ADSC | ADIF) | old & (ADSC | ADIF & !value);
        if old & ADATE == 0 {
            let (source, flag) = self.adc_trigger();
            self.units.adc.trigger_level = self.any(source, flag);
        }
        if value & ADEN == 0 {
            self.core[ADCSRA] &= !ADSC;
            self.units.adc.is_warm = false;
            self.schedule.cancel(Alarm::Adc);
        } else if old & ADEN == 0 {
            self.units.adc.origin = self.core.clock;
        }
        if value & ADSC != 0 {
            self.request_conversion();
        }
    }
}
