//! Sleep modes and the power reduction register: which clocks run, and what wakes the CPU.

use crate::cpu::flag;
use crate::cycles::Clocks;
use crate::interrupts::vector;
use crate::io::*;
use crate::schedule::Alarm;
use crate::{Chip, Cycles};

/// A set of clocks. The low byte is laid out like PRR.
pub(super) type Stopped = u16;
const ADC: Stopped = 0x01;
pub(super) const USART: Stopped = 0x02;
const SPI: Stopped = 0x04;
pub(super) const TIMER1: Stopped = 0x08;
pub(super) const TIMER0: Stopped = 0x20;
pub(super) const TIMER2: Stopped = 0x40;
const TWI: Stopped = 0x80;
pub(super) const IO_CLOCK: Stopped = 0x100;

// SMCR
const SE: u8 = 0x01;

/// The crystal's start-up time, as the fuses choose it. It is counted ahead of `CLKPR`.
const CRYSTAL_START: Cycles = Cycles(16_384);
const STANDBY_START: Cycles = Cycles(6);
/// Waking adds this to an interrupt's response time.
const WAKE_UP: Clocks = 4;

/// INT0, INT1, the pin changes and the watchdog.
const ALWAYS_WAKE: u32 = (2 << vector::WDT) - (1 << vector::INT0);
const TIMER2_VECTORS: u32 = 7 << vector::TIMER2_COMPA;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum SleepMode {
    Idle,
    NoiseReduction,
    PowerDown,
    PowerSave,
    Standby,
    ExtendedStandby,
}

impl SleepMode {
    fn stopped_clocks(self) -> Stopped {
        match self {
            Self::Idle => 0,
            Self::NoiseReduction => !ADC,
            Self::PowerDown | Self::Standby => !0,
            Self::PowerSave | Self::ExtendedStandby => !TIMER2,
        }
    }

    fn waking_vectors(self) -> u32 {
        match self {
            Self::Idle => !0,
            Self::NoiseReduction => {
                ALWAYS_WAKE | 1 << vector::ADC | 1 << vector::EE_READY | 1 << vector::SPM_READY
            }
            Self::PowerDown | Self::Standby => ALWAYS_WAKE,
            Self::PowerSave | Self::ExtendedStandby => ALWAYS_WAKE | TIMER2_VECTORS,
        }
    }

    fn start_up_time(self) -> Cycles {
        match self {
            Self::Idle | Self::NoiseReduction => Cycles::ZERO,
            Self::PowerDown | Self::PowerSave => CRYSTAL_START,
            Self::Standby | Self::ExtendedStandby => STANDBY_START,
        }
    }
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Activity {
    #[default]
    Running,
    Asleep(SleepMode),
    /// Waiting for the oscillator after sleep.
    Waking,
    /// Waiting for flash that it cannot read while that is being written.
    Stalled,
    /// The reset pin is low.
    InReset,
}

impl Chip {
    /// Whether the CPU is in a sleep mode.
    pub fn is_asleep(&self) -> bool {
        matches!(self.units.activity, Activity::Asleep(_))
    }

    pub(super) fn is_clocked(&self, clock: Stopped) -> bool {
        self.units.stopped_clocks & clock == 0
    }

    /// Whether the register belongs to a peripheral that PRR has turned off.
    pub(crate) fn is_powered_down(&self, address: u8) -> bool {
        let clock = match address {
            _ if self.core[PRR] == 0 => 0,
            TCCR0A..=OCR0B => TIMER0,
            TCCR1A..=OCR1BH => TIMER1,
            TCCR2A..=OCR2B => TIMER2,
            SPCR..=SPDR => SPI,
            ADCL..=ADMUX => ADC,
            TWBR..=TWAMR => TWI,
            UCSR0A..=UDR0 => USART,
            _ => 0,
        };
        !self.is_clocked(clock)
    }

    pub(crate) fn write_power_reduction(&mut self, value: u8) {
        self.core[PRR] = value;
        self.stop_clocks(0);
    }

    /// Stops these clocks and those in PRR, and starts the others.
    fn stop_clocks(&mut self, by_sleep: Stopped) {
        let stopped = by_sleep | Stopped::from(self.core[PRR]);
        if stopped == self.units.stopped_clocks {
            return;
        }
        self.catch_up_on_edges();
        self.sync_timers();
        self.units.stopped_clocks = stopped;
        self.select_timer_clocks();
        for (alarm, clock) in [
            (Alarm::Transmitter, USART),
            (Alarm::Receiver, USART),
            (Alarm::Adc, ADC),
            (Alarm::Spi, SPI),
            (Alarm::Twi, TWI),
        ] {
            self.schedule.set_paused(alarm, stopped & clock != 0, self.core.clock);
        }
        self.core.limit = 0;
    }

    pub(crate) fn sleep(&mut self) {
        let mode = match self.core[SMCR] >> 1 {
            _ if !self.any(SMCR, SE) => return,
            1 => SleepMode::NoiseReduction,
            2 => SleepMode::PowerDown,
            3 => SleepMode::PowerSave,
            6 => SleepMode::Standby,
            7 => SleepMode::ExtendedStandby,
            _ => SleepMode::Idle,
        };
        self.ring_alarms();
        self.units.activity = Activity::Asleep(mode);
        self.core.limit = 0;
        self.stop_clocks(mode.stopped_clocks());
        if self.is_clocked(ADC) {
            self.convert_in_sleep();
        }
    }

    /// Starts to wake the CPU if it is asleep and an interrupt can.
    pub(crate) fn try_to_wake(&mut self) -> bool {
        let Activity::Asleep(mode) = self.units.activity else { return false };
        if !self.core.flags[flag::I] || self.core.pending & mode.waking_vectors() == 0 {
            return false;
        }
        self.units.activity = Activity::Waking;
        match mode.start_up_time() {
            Cycles::ZERO => {
                self.restart_cpu();
                self.core.clock += WAKE_UP;
            }
            time => self.set_alarm_in_real_time(Alarm::Resume, time),
        }
        true
    }

    /// The end of a stall, or of one of the two waits of a slow wake-up.
    pub(crate) fn resume(&mut self) {
        let was_waking = self.units.activity == Activity::Waking;
        self.restart_cpu();
        if was_waking {
            self.units.activity = Activity::Stalled;
            self.set_alarm(Alarm::Resume, WAKE_UP);
        }
    }

    fn restart_cpu(&mut self) {
        self.units.activity = Activity::Running;
        self.stop_clocks(0);
    }
}
