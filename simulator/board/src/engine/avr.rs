//! The `avr` engine: any image, on the cycle-exact ATmega328P.

use atmega328p::hazards::Symbols;
use atmega328p::wires::{Outside, Wires};
use atmega328p::{self as chip, AnalogSource, Chip, Cycles, Drive, ResetCause, Watchpoint};
use nanobasic::inspect::{Layout, View};
use nanobasic::mailbox::{SIGNAL_ADDRESS, STATEMENT_ADDRESS, Signal};
use unosim_hal::Pin;
use unosim_units::Undefined;

use super::{Attention, Engine, Report, STATUS_REGISTER};
use crate::pins::{header_pin, port_pin};
use crate::wiring::Wiring;
use crate::{Eeprom, Image, PinSet, Reset, Stop};

#[derive(Clone)]
pub(super) struct Avr {
    chip: Chip,
    /// Set when the image is our BASIC, which signals through its mailbox registers.
    layout: Option<Layout>,
    marks_statements: bool,
    watchpoints: Vec<Watchpoint>,
    crashed: bool,
}

impl Avr {
    pub fn new(image: &Image, layout: Option<Layout>) -> Self {
        let mut avr = Self {
            chip: image.chip(),
            layout,
            marks_statements: false,
            watchpoints: Vec::new(),
            crashed: false,
        };
        avr.arm_watchpoints();
        avr.chip.watch_for_hazards(Symbols {
            heap_start: image.data_symbol("__heap_start").or_else(|| image.data_symbol("_end")),
            heap_pointer: image.data_symbol("__brkval"),
        });
        avr
    }

    fn arm_watchpoints(&mut self) {
        let mailbox = [(SIGNAL_ADDRESS, true), (STATEMENT_ADDRESS, self.marks_statements)]
            .into_iter()
            .filter(|(_, wanted)| *wanted && self.layout.is_some())
            .map(|(address, _)| Watchpoint { address, length: 1, read: false, write: true });
        let all: Vec<_> = mailbox.chain(self.watchpoints.iter().copied()).collect();
        self.chip.set_watchpoints(&all);
    }

    /// Reports what the chip did, and why it stopped.
    fn conclude(&mut self, stop: chip::Stop, reports: &mut Vec<(Cycles, Report)>) -> Stop {
        let events = self.chip.drain_events();
        reports.extend(events.filter_map(|(at, event)| Some((at, Self::translate(event)?))));
        reports.extend(self.chip.drain_signs().map(|(at, sign)| (at, Report::Sign(sign))));
        let has_mailbox = self.layout.is_some();
        let report = match stop {
            chip::Stop::Reached => return Stop::Reached,
            chip::Stop::Breakpoint => return Stop::Breakpoint,
            chip::Stop::Attention => None,
            chip::Stop::Watchpoint { address: SIGNAL_ADDRESS, .. } if has_mailbox => {
                Signal::decode(self.chip.peek(SIGNAL_ADDRESS)).map(Report::Signal)
            }
            chip::Stop::Watchpoint { address: STATEMENT_ADDRESS, .. } if has_mailbox => {
                Some(Report::Statement)
            }
            chip::Stop::Watchpoint { address, write } => {
                return Stop::Watchpoint { address, write };
            }
            chip::Stop::Halted => Some(Report::Halted(Some(self.chip.data()[STATUS_REGISTER]))),
            chip::Stop::Fault(_) if self.crashed => return Stop::Crashed,
            chip::Stop::Fault(fault) => {
                self.crashed = true;
                Some(Report::Crash { address: fault.address, cause: fault.to_string() })
            }
        };
        reports.extend(report.map(|report| (self.chip.now(), report)));
        Stop::Event
    }

    fn translate(event: chip::Event) -> Option<Report> {
        Some(match event {
            chip::Event::Pin { pin, drive } => Report::Drive(header_pin(pin)?, drive),
            chip::Event::RxLine(high) => Report::RxLine(high),
            chip::Event::Serial(byte) => Report::Serial(byte),
            chip::Event::EepromWritten { address } => Report::EepromWritten(address),
            chip::Event::Reset(_) => Report::Restarted,
            chip::Event::Unmodelled(what) => Report::Unmodelled(what),
            chip::Event::FloatingRead(pin) => Report::FloatingRead(header_pin(pin)?),
        })
    }
}

impl Engine for Avr {
    fn now(&self) -> Cycles {
        self.chip.now()
    }

    fn run(
        &mut self,
        until: Cycles,
        around: &mut dyn AnalogSource,
        reports: &mut Vec<(Cycles, Report)>,
    ) -> Stop {
        let stop = self.chip.run(until, around);
        self.conclude(stop, reports)
    }

    fn run_wired(
        &mut self,
        until: Cycles,
        mut wiring: Box<Wiring>,
        reports: &mut Vec<(Cycles, Report)>,
    ) -> (Stop, Box<Wiring>) {
        // A debugger may have written to a port since the last run.
        let outside = wiring.driven(self.chip.now(), self.chip.driven());
        self.chip.set_outside(outside);
        let (stop, wiring) =
            self.chip.run_wired(until, wiring.wired().port_mask(), outside.next, wiring);
        (self.conclude(stop, reports), wiring)
    }

    fn set_attention(&mut self, attention: Attention) {
        self.chip.set_attention(chip::Attention {
            edges: attention.edges.port_mask(),
            stop_on_edges: attention.stop_on_edges.port_mask(),
            stop_on_serial: attention.stop_on_serial,
            stop_on_receiver: attention.stop_on_receiver,
        });
        if self.marks_statements != attention.statements {
            self.marks_statements = attention.statements;
            self.arm_watchpoints();
        }
    }

    fn set_watchpoints(&mut self, watchpoints: &[Watchpoint]) {
        self.watchpoints = watchpoints.to_vec();
        self.arm_watchpoints();
    }

    fn drive(&self, pin: Pin) -> Drive {
        self.chip.drive(port_pin(pin))
    }

    fn is_high(&self, pin: Pin) -> bool {
        self.chip.level(port_pin(pin)) && !self.chip.floats_high(port_pin(pin))
    }

    fn set_outside(&mut self, outside: Outside) {
        self.chip.set_outside(outside);
    }

    fn make_realistic(&mut self, undefined: Undefined) -> bool {
        self.chip.make_realistic(undefined);
        true
    }

    fn set_floating_levels(&mut self, high: PinSet) {
        self.chip.set_floating_levels(high.port_mask());
    }

    fn has_waveforms(&self) -> bool {
        super::timers_drive_pins(self.chip.data())
    }

    fn serial_frame(&self) -> Option<Cycles> {
        self.chip.serial_frame()
    }

    fn serial_receive(&mut self, byte: u8) {
        self.chip.serial_receive(byte);
    }

    fn eeprom(&self) -> Eeprom {
        Eeprom(*self.chip.eeprom())
    }

    fn set_eeprom(&mut self, eeprom: &Eeprom) {
        *self.chip.eeprom_mut() = eeprom.0;
    }

    fn reset(&mut self, reset: Reset) {
        self.crashed = false;
        self.chip.reset(match reset {
            Reset::Button => ResetCause::External,
            Reset::Power => ResetCause::PowerOn,
        });
    }

    fn hold_in_reset(&mut self, held: bool) {
        self.crashed = false;
        self.chip.hold_in_reset(held);
    }

    fn snapshot(&self) -> Option<Box<dyn Engine>> {
        Some(Box::new(self.clone()))
    }

    fn pc_and_sp(&self) -> Option<(u32, u16)> {
        Some((self.chip.pc(), self.chip.sp()))
    }

    fn basic(&self) -> Option<View<'_>> {
        self.layout?.view(self.chip.data())
    }

    fn chip(&self) -> Option<&Chip> {
        Some(&self.chip)
    }

    fn chip_mut(&mut self) -> Option<&mut Chip> {
        Some(&mut self.chip)
    }
}
