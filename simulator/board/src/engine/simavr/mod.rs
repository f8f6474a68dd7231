//! The `simavr` engine: any image on simavr, as a second opinion.

mod ffi;
mod pins;
mod registers;

use atmega328p::wires::Outside;
use atmega328p::{AnalogInput, AnalogSource, Cycles, Drive};
use nanobasic::inspect::{Layout, View};
use nanobasic::mailbox::{SIGNAL_ADDRESS, STATEMENT_ADDRESS, Signal};
use unosim_hal::{AdcChannel, EEPROM_SIZE, Pin};

use self::ffi::{Activity, Mcu, SUPPLY_MILLIVOLTS, Sighting};
use self::pins::Pins;
use self::registers::{ADMUX, EEAR, EECR, EEPE, RXEN0, SP, UCSR0B, WATCHDOG_ON, WDTCSR};
use super::serial_line::{FRAME_BITS, SerialLine};
use super::{Attention, Engine, Report, STATUS_REGISTER};
use crate::{Eeprom, Image, LoadError, Reset, SUPPLY, Stop, Volts};

const BANDGAP_MILLIVOLTS: u32 = 1100;

#[derive(Clone, Copy, PartialEq)]
enum Life {
    Running,
    /// It has halted, which is reported once its last bytes are out.
    Halting,
    Halted,
    Crashed,
}

pub(super) struct Simavr {
    mcu: Mcu,
    pins: Pins,
    layout: Option<Layout>,
    now: Cycles,
    life: Life,
    attention: Attention,
    /// The buses whose use has been reported.
    buses: Vec<&'static str>,
}

impl Simavr {
    pub fn new(image: &Image, layout: Option<Layout>) -> Result<Self, LoadError> {
        let mailbox: &[u16] =
            if layout.is_some() { &[SIGNAL_ADDRESS, STATEMENT_ADDRESS] } else { &[] };
        let mcu = Mcu::new(image.flash(), mailbox, &[EECR]);
        let mcu = mcu
            .ok_or_else(|| LoadError::Unsupported("simavr could not make an ATmega328P".into()))?;
        Ok(Self {
            mcu,
            pins: Pins::new(),
            layout,
            now: Cycles::ZERO,
            life: Life::Running,
            attention: Attention::default(),
            buses: Vec::new(),
        })
    }

    /// Runs until `limit`, or until something may have changed. Gives the last instruction's address.
    fn execute(&mut self, limit: Cycles) -> (u32, Option<Sighting>) {
        self.mcu.set_alarm(limit - self.now);
        loop {
            let (cycle, pc) = (self.mcu.cycle(), self.mcu.pc());
            let activity = self.mcu.step();
            self.now += Cycles(self.mcu.cycle().saturating_sub(cycle));
            let is_stuck = self.mcu.pc() == pc
                && !self.mcu.interrupts_enabled()
                && self.mcu.data()[WDTCSR] & WATCHDOG_ON == 0;
            if activity == Activity::Crashed {
                self.life = Life::Crashed;
            } else if activity == Activity::Done || is_stuck {
                self.life = Life::Halting;
            }
            let sighting = self.mcu.take_sighting();
            if sighting.is_some()
                || self.now >= limit
                || self.life != Life::Running
                || self.pins.are_outdated(&self.mcu)
            {
                return (pc, sighting);
            }
        }
    }

    /// Reports the edges and bytes up to now, and says whether the run stops for one.
    fn catch_up(&mut self, reports: &mut Vec<(Cycles, Report)>) -> bool {
        let mut stops = false;
        while let at = self.pins.next_change()
            && at <= self.now
        {
            if let Some(byte) = self.pins.tx.take_arrived(at) {
                reports.push((at, Report::Serial(byte)));
                stops |= self.attention.stop_on_serial;
            }
            stops |= self.pins.show(at, reports);
        }
        let was_receiving = self.pins.receives;
        self.pins.update(&mut self.mcu, self.now);
        for (bus, pins) in registers::buses_in_use(self.mcu.data()) {
            if self.attention.stop_on_edges.mask() & pins.mask() != 0 && !self.buses.contains(&bus)
            {
                self.buses.push(bus);
                reports.push((self.now, Report::UnmodelledBus(bus, pins)));
                stops = true;
            }
        }
        self.pins.show(self.now, reports) || stops || self.pins.receives != was_receiving
    }

    fn interpret(&mut self, sighting: Sighting, around: &mut dyn AnalogSource) -> Option<Report> {
        let data = self.mcu.data();
        match sighting {
            Sighting::Sent(byte) => self.pins.tx.send(self.now, registers::serial_bit(data), byte),
            Sighting::ConversionStarted => self.convert(around),
            Sighting::Wrote { address: EECR, value } if value & EEPE != 0 => {
                return Some(Report::EepromWritten(
                    registers::word(data, EEAR) % EEPROM_SIZE as u16,
                ));
            }
            // simavr keeps received bytes to itself for a while, so the firmware may ask too soon.
            Sighting::Wrote { address: SIGNAL_ADDRESS, value } => {
                let signal = Signal::decode(value)?;
                return (matches!(signal, Signal::Phase(_)) || !self.mcu.receiver().1)
                    .then_some(Report::Signal(signal));
            }
            Sighting::Wrote { address: STATEMENT_ADDRESS, .. } if self.attention.statements => {
                return Some(Report::Statement);
            }
            Sighting::Wrote { .. } => {}
            Sighting::Reset => {
                self.mcu.quieten_uart();
                return Some(Report::Restarted);
            }
        }
        None
    }

    /// simavr scales by 1023 and the chip by 1024, so it gets the voltage that gives the chip's count.
    fn convert(&mut self, around: &mut dyn AnalogSource) {
        let multiplexer = self.mcu.data()[ADMUX];
        let channel @ 0..8 = multiplexer & 0xF else { return };
        let own = AdcChannel::new(channel).and_then(|channel| match self.drive(channel.pin()) {
            Drive::Low => Some(Volts(0.0)),
            Drive::High => Some(SUPPLY),
            Drive::PullUp => {
                around.sample(AnalogInput::Adc(channel.number()), self.now).or(Some(SUPPLY))
            }
            Drive::Floating => None,
        });
        let volts =
            own.or_else(|| around.sample(AnalogInput::Adc(channel), self.now)).unwrap_or_default();
        let reference = if multiplexer >> 6 == 3 { BANDGAP_MILLIVOLTS } else { SUPPLY_MILLIVOLTS };
        let wired = (multiplexer >> 6 == 0).then(|| around.sample(AnalogInput::Aref, self.now));
        let full_scale = wired.flatten().map_or(f64::from(reference) / 1000.0, |aref| aref.0);
        let counts = ((volts.0 / full_scale * 1024.0) as u32).min(1023);
        self.mcu.set_analog(channel, (counts * reference).div_ceil(1023));
    }
}

impl Engine for Simavr {
    fn now(&self) -> Cycles {
        self.now
    }

    fn run(
        &mut self,
        until: Cycles,
        around: &mut dyn AnalogSource,
        reports: &mut Vec<(Cycles, Report)>,
    ) -> Stop {
        if self.life == Life::Crashed {
            return Stop::Crashed;
        }
        let mut stops = self.catch_up(reports);
        while !stops && self.now < until {
            let limit = until.min(self.pins.next_change());
            let (address, mut sighting) = if self.life == Life::Running {
                self.execute(limit)
            } else {
                self.now = limit;
                (self.mcu.pc(), None)
            };
            stops = self.catch_up(reports);
            while let Some(seen) = sighting {
                if let Some(report) = self.interpret(seen, around) {
                    // simavr's transmitter may run ahead of the wire, and a signal follows all output.
                    while let Some(byte) =
                        matches!(report, Report::Signal(Signal::Phase(_) | Signal::AwaitsKey))
                            .then(|| self.pins.tx.take_arrived(Cycles::MAX))
                            .flatten()
                    {
                        reports.push((self.now, Report::Serial(byte)));
                    }
                    reports.push((self.now, report));
                    stops = true;
                }
                sighting = self.mcu.take_sighting();
            }
            stops |= self.pins.show(self.now, reports);
            let ending = match self.life {
                Life::Crashed => {
                    Report::Crash { address, cause: format!("simavr gave up at {address:#06x}") }
                }
                Life::Halting if self.now >= self.pins.tx.free_at => {
                    self.life = Life::Halted;
                    Report::Halted(Some(self.mcu.data()[STATUS_REGISTER]))
                }
                _ => continue,
            };
            reports.push((self.now, ending));
            stops = true;
        }
        if stops { Stop::Event } else { Stop::Reached }
    }

    fn set_attention(&mut self, attention: Attention) {
        self.attention = attention;
        self.buses.clear();
        self.pins.watch(attention, self.now);
    }

    fn drive(&self, pin: Pin) -> Drive {
        self.pins.drive(pin, self.now)
    }

    fn is_high(&self, pin: Pin) -> bool {
        self.pins.is_high(pin, self.now)
    }

    fn set_outside(&mut self, outside: Outside) {
        let externals = crate::pins::externals(outside);
        if std::mem::replace(&mut self.pins.externals, externals) != externals {
            self.pins.update(&mut self.mcu, self.now);
        }
    }

    fn has_waveforms(&self) -> bool {
        super::timers_drive_pins(self.mcu.data())
    }

    fn serial_frame(&self) -> Option<Cycles> {
        let data = self.mcu.data();
        let on_the_wire = Cycles(FRAME_BITS * registers::serial_bit(data).0);
        (data[UCSR0B] & RXEN0 != 0).then(|| on_the_wire.max(self.mcu.receiver().0))
    }

    fn serial_bit(&self) -> Option<Cycles> {
        Some(registers::serial_bit(self.mcu.data()))
    }

    fn serial_receive(&mut self, byte: u8) {
        self.pins.rx = SerialLine::default();
        self.pins.rx.send(self.now, registers::serial_bit(self.mcu.data()), byte);
        self.mcu.receive(byte);
    }

    fn eeprom(&self) -> Eeprom {
        self.mcu.eeprom()
    }

    fn set_eeprom(&mut self, eeprom: &Eeprom) {
        self.mcu.set_eeprom(eeprom);
    }

    fn reset(&mut self, _: Reset) {
        self.mcu.reset();
        self.buses.clear();
        self.mcu.quieten_uart();
        while self.mcu.take_sighting().is_some() {}
        (self.life, self.pins.tx) = (Life::Running, SerialLine::default());
        self.pins.update(&mut self.mcu, self.now);
    }

    fn hold_in_reset(&mut self, held: bool) {
        self.reset(Reset::Button);
        if held {
            self.life = Life::Halted;
        }
    }

    fn snapshot(&self) -> Option<Box<dyn Engine>> {
        None
    }

    fn pc_and_sp(&self) -> Option<(u32, u16)> {
        Some((self.mcu.pc(), registers::word(self.mcu.data(), SP)))
    }

    fn write_data(&mut self, address: u16, bytes: &[u8]) {
        let cells = self.mcu.data_mut().iter_mut().skip(address.into());
        cells.zip(bytes).for_each(|(cell, byte)| *cell = *byte);
    }

    fn basic(&self) -> Option<View<'_>> {
        self.layout?.view(self.mcu.data())
    }
}
