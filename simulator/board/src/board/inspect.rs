//! Looking at a board.

use std::collections::BTreeSet;

use atmega328p::{Chip, Volts, Watchpoint};
use nanobasic::inspect::View;
use unosim_hal::Pin;
use unosim_languages::Machine;

use super::{Board, Status};
use crate::analog::SUPPLY;
use crate::{Eeprom, EngineKind, Level, PinState, Program, Pwm, Setup, Source};

impl Board {
    /// The engine that plays the chip.
    pub fn engine(&self) -> EngineKind {
        self.kind
    }

    /// What was loaded.
    pub fn program(&self) -> &Program {
        &self.program
    }

    /// What it is doing.
    pub fn status(&self) -> Status {
        match self.conversation.status {
            Status::Running if self.keyboard.is_awaited() && self.conversation.in_program() => {
                Status::AwaitingInput
            }
            Status::Running if self.keyboard.is_awaited() => Status::AtPrompt,
            status => status,
        }
    }

    /// Whether the chip has halted while a timer still drives a pin.
    pub(crate) fn has_halted_with_waveforms(&self) -> bool {
        self.status() == Status::Ended && self.engine.has_waveforms()
    }

    /// Whether the board would take a byte now, and none is queued.
    pub fn wants_input(&self) -> bool {
        self.keyboard.wants_byte(self.is_listening())
    }

    /// Whether only more input can move the interpreter on, and none is queued.
    pub fn is_starved(&self) -> bool {
        self.keyboard.is_awaited() && self.keyboard.is_drained()
    }

    /// How many queued bytes have not been sent yet.
    pub fn queued_input(&self) -> usize {
        self.keyboard.len()
    }

    /// The pin's level.
    pub fn level(&self, pin: Pin) -> Level {
        self.engine.is_high(pin).into()
    }

    /// The pin's direction, outside source and level.
    pub fn pin(&self, pin: Pin) -> PinState {
        let source = self.wiring.source(pin);
        PinState { drive: self.engine.drive(pin), source, level: self.level(pin) }
    }

    /// What [`Input::Connect`](crate::Input::Connect) last connected to the pin; parts don't count.
    pub fn hand_on(&self, pin: Pin) -> Source {
        self.wiring.probes.sources[pin.index()]
    }

    /// How it was set up.
    pub fn setup(&self) -> &Setup {
        &self.setup
    }

    /// The voltage on the pin.
    pub fn volts(&self, pin: Pin) -> Volts {
        let outside = self.wiring.volts(pin, self.now());
        let by_level = if self.level(pin).is_high() { SUPPLY } else { Volts(0.0) };
        outside.filter(|_| Level::of_output(self.engine.drive(pin)).is_none()).unwrap_or(by_level)
    }

    /// The seed that [`Signal::volts`](crate::Signal::volts) needs to give this pin's noise.
    pub fn noise_seed(&self, pin: Pin) -> u64 {
        self.wiring.probes.noise_seed(pin)
    }

    /// The pin's last whole period, if its edges are [watched](crate::Watch::edges).
    pub fn pwm(&self, pin: Pin) -> Pwm {
        self.wiring.pwm(pin, self.now())
    }

    /// The EEPROM's contents.
    pub fn eeprom(&self) -> Eeprom {
        self.engine.eeprom()
    }

    /// BASIC's variables, program and position, if it runs a build of ours.
    pub fn basic(&self) -> Option<View<'_>> {
        self.engine.basic()
    }

    /// The interpreter, if it runs one of the small languages.
    pub fn script(&self) -> Option<&Machine> {
        self.engine.script()
    }

    /// The line of the program's file that is running.
    pub fn line(&self) -> Option<usize> {
        match self.script() {
            Some(machine) => machine.line(),
            None => self.file_line(self.basic()?.line()?),
        }
    }

    /// The file's line for one of BASIC's stored lines, while BASIC still holds that file.
    pub fn file_line(&self, stored_line: u16) -> Option<usize> {
        if self.basic().is_some_and(|view| view.program() != &*self.conversation.loaded) {
            return None;
        }
        let index = usize::from(stored_line).checked_sub(1)?;
        Some(self.program.basic_source()?.lines().get(index)?.file_line)
    }

    /// The file's lines on which a statement ran while [`coverage`](crate::Watch::coverage) was on.
    pub fn lines_reached(&self) -> &BTreeSet<usize> {
        &self.conversation.lines_reached
    }

    /// The chip, on the `avr` engine.
    pub fn chip(&self) -> Option<&Chip> {
        self.engine.chip()
    }

    /// The chip, for a debugger to change. Set watchpoints through [`Board::set_watchpoints`].
    pub fn chip_mut(&mut self) -> Option<&mut Chip> {
        self.engine.chip_mut()
    }

    /// Sets a debugger's watchpoints, on the `avr` engine.
    pub fn set_watchpoints(&mut self, watchpoints: &[Watchpoint]) {
        self.engine.set_watchpoints(watchpoints);
    }
}
