//! The `native` engine: an interpreter compiled for the host, on a model of the board.
//!
//! The interpreter takes a whole step at once, so its clock runs ahead of the board's. What it does
//! is queued with the time at which the chip would do it, and the board's clock then catches up.

mod basic;
mod hardware;
mod host;
mod script;

use atmega328p::wires::Outside;
use atmega328p::{AnalogSource, Cycles, Drive};
use nanobasic::inspect::{Variable, View};
use nanobasic::{Basic16, Basic32, Width};
use unosim_hal::{Pin, Wait};
use unosim_languages::{Language, Machine};
use unosim_units::Undefined;

use self::hardware::{CtrlC, Effect, Hardware};
use self::host::Host;
use super::{Attention, Engine, Report};
use crate::{Eeprom, LoadError, PinSet, Program, Reset, Setup, Stop};

/// An interpreter that the engine can run.
trait Guest: Clone + Send + 'static {
    /// Does a little work. `None` means that it has ended.
    fn step(&mut self, host: &mut Host<'_>) -> Option<Wait>;
    fn restart(&mut self);

    fn end_input(&mut self) -> bool {
        false
    }
    fn view(&self) -> Option<View<'_>> {
        None
    }
    fn variable_mut(&mut self, _variable: Variable) -> Option<&mut [u8]> {
        None
    }
    fn machine(&self) -> Option<&Machine> {
        None
    }
}

pub(super) fn basic(width: Width) -> Box<dyn Engine> {
    match width {
        Width::Bits16 => Native::boxed(Basic16::new()),
        Width::Bits32 => Native::boxed(Basic32::new()),
    }
}

pub(super) fn script(
    program: &Program,
    language: Language,
    text: &str,
    setup: &Setup,
) -> Result<Box<dyn Engine>, LoadError> {
    Ok(Native::boxed(script::Script::load(program, language, text, setup)?))
}

#[derive(Clone)]
struct Native<G> {
    guest: G,
    hardware: Hardware,
    marks_statements: bool,
    stops_on_serial: bool,
    /// Where BASIC stood before its last step, which has moved it on already.
    acted_at: Option<u16>,
}

impl<G: Guest> Native<G> {
    fn boxed(guest: G) -> Box<dyn Engine> {
        Box::new(Self {
            guest,
            hardware: Hardware::new(),
            marks_statements: false,
            stops_on_serial: false,
            acted_at: None,
        })
    }

    /// The next moment at which there is something to report.
    fn next_report(&self) -> Cycles {
        let Hardware { now, marked_at, .. } = self.hardware;
        let mark = if self.marks_statements && marked_at > now { marked_at } else { Cycles::MAX };
        self.hardware.next_change().min(mark)
    }

    /// Moves the board's clock to `time`, and says whether the run must stop there.
    fn arrive(&mut self, time: Cycles, reports: &mut Vec<(Cycles, Report)>) -> bool {
        self.hardware.now = time;
        let mut stops = false;
        while let Some(effect) = self.hardware.take_due_effect() {
            if matches!(effect, Effect::Restart) {
                self.reset(Reset::Button);
            }
            let Some(report) = self.hardware.carry_out(effect) else { continue };
            stops |= match report {
                Report::Serial(_) => self.stops_on_serial,
                Report::EepromWritten(_) | Report::Note(_) => false,
                _ => true,
            };
            reports.push((time, report));
        }
        stops |= self.hardware.report_edges(reports);
        if self.marks_statements && self.hardware.marked_at == time {
            reports.push((time, Report::Statement));
            stops = true;
        }
        stops
    }
}

impl<G: Guest> Engine for Native<G> {
    fn now(&self) -> Cycles {
        self.hardware.now
    }

    fn run(
        &mut self,
        until: Cycles,
        around: &mut dyn AnalogSource,
        reports: &mut Vec<(Cycles, Report)>,
    ) -> Stop {
        /// A run ends after this many reports, so that its caller can pass them on.
        const BATCH: usize = 4096;
        while self.hardware.now < until {
            let next = self.next_report().min(until);
            if self.hardware.wakes_at < next {
                self.acted_at = self.guest.view().and_then(|view| view.position());
                let mut host = Host::wake(&mut self.hardware, around);
                let wait = self.guest.step(&mut host);
                host.sleep(wait);
            } else if self.arrive(next, reports) || reports.len() >= BATCH {
                return Stop::Event;
            }
        }
        Stop::Reached
    }

    fn set_attention(&mut self, attention: Attention) {
        (self.marks_statements, self.stops_on_serial) =
            (attention.statements, attention.stop_on_serial);
        self.hardware.watch(attention.edges | attention.stop_on_edges, attention.stop_on_edges);
    }

    fn drive(&self, pin: Pin) -> Drive {
        self.hardware.drive(pin, self.hardware.now)
    }

    fn is_high(&self, pin: Pin) -> bool {
        self.hardware.is_high(pin, self.hardware.now)
    }

    fn set_outside(&mut self, outside: Outside) {
        self.hardware.externals = crate::pins::externals(outside);
    }

    fn make_realistic(&mut self, undefined: Undefined) -> bool {
        self.hardware.undefined = Some(undefined);
        true
    }

    fn set_floating_levels(&mut self, high: PinSet) {
        self.hardware.floating_high = high;
    }

    fn serial_frame(&self) -> Option<Cycles> {
        Some(hardware::FRAME)
    }

    fn serial_receive(&mut self, byte: u8) {
        self.hardware.start_receiving(byte, CtrlC::Breaks);
    }

    fn serial_pipe(&mut self, byte: u8) {
        let ctrl_c = if self.script().is_some() { CtrlC::IsData } else { CtrlC::Breaks };
        self.hardware.start_receiving(byte, ctrl_c);
    }

    fn unsent_serial(&self, _: Cycles) -> Vec<u8> {
        self.hardware.tx.bytes().collect()
    }

    fn end_input(&mut self) -> bool {
        let wakes = self.guest.end_input();
        if wakes {
            self.hardware.interrupt();
        }
        wakes
    }

    fn eeprom(&self) -> Eeprom {
        self.hardware.eeprom.clone()
    }

    fn set_eeprom(&mut self, eeprom: &Eeprom) {
        self.hardware.eeprom.clone_from(eeprom);
    }

    fn reset(&mut self, reset: Reset) {
        self.guest.restart();
        self.hardware.reset(reset);
    }

    fn hold_in_reset(&mut self, held: bool) {
        self.reset(Reset::Button);
        if held {
            (self.hardware.wakes_at, self.hardware.has_halted) = (Cycles::MAX, true);
        }
    }

    fn snapshot(&self) -> Option<Box<dyn Engine>> {
        Some(Box::new(self.clone()))
    }

    fn basic(&self) -> Option<View<'_>> {
        self.guest.view()
    }

    fn set_basic_variable(&mut self, variable: Variable, value: i32) -> bool {
        let Some(bytes) = self.guest.variable_mut(variable) else { return false };
        bytes.copy_from_slice(&value.to_le_bytes()[..bytes.len()]);
        true
    }

    fn acting_line(&self) -> Option<u16> {
        self.guest.view()?.line_at(self.acted_at?)
    }

    fn script(&self) -> Option<&Machine> {
        self.guest.machine()
    }
}
