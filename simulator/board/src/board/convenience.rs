//! Short methods for tests written in Rust.

use atmega328p::{Cycles, Volts};

use super::Board;
use crate::{
    BoardTime, Event, Input, InputError, Level, LoadError, Program, Setup, Signal, Source, Stop,
    Watch, parse_pin,
};

impl Board {
    /// A board with the default [`Setup`], about to start the program.
    pub fn start(program: &Program) -> Result<Self, LoadError> {
        Self::new(program, &Setup::default())
    }

    /// Holds a pin such as `"D2"` at a level.
    pub fn set_pin(&mut self, pin: &str, level: Level) -> Result<(), InputError> {
        self.apply(Input::Connect {
            pin: parse_pin(pin).map_err(InputError)?,
            source: Source::Level(level),
        })
    }

    /// Holds a pin such as `"A0"` at a voltage.
    pub fn set_volts(&mut self, pin: &str, volts: Volts) -> Result<(), InputError> {
        let source = Source::Analog(Signal::Steady(volts));
        self.apply(Input::Connect { pin: parse_pin(pin).map_err(InputError)?, source })
    }

    /// Types a line and Enter.
    pub fn type_line(&mut self, line: &str) {
        self.keyboard.queue(format!("{line}\r").as_bytes(), super::Delivery::TypedAhead);
    }

    /// Lets time pass, unless the chip crashes, and returns what happened.
    pub fn run_for(&mut self, duration: Cycles) -> Vec<(Cycles, Event)> {
        let until = self.now().saturating_add(duration);
        let mut events = Vec::new();
        loop {
            let stop = self.run(until);
            events.extend(self.take_events());
            if matches!(stop, Stop::Reached | Stop::Crashed) {
                return events;
            }
        }
    }

    /// Runs until the board prints `text`, and returns all that it printed meanwhile, without CRs.
    pub fn wait_for_serial(&mut self, text: &str, timeout: Cycles) -> Result<String, String> {
        let until = self.now().saturating_add(timeout);
        let watch = self.watch.clone();
        self.set_watch(Watch { stop_on_serial: true, ..watch.clone() });
        let (mut output, mut found) = (Vec::new(), text.is_empty());
        let mut stop = Stop::Event;
        while !found && !matches!(stop, Stop::Reached | Stop::Crashed) {
            stop = self.run(until);
            for (_, event) in self.take_events() {
                if let Event::Serial { byte, .. } = event
                    && byte != b'\r'
                {
                    output.push(byte);
                    found |= output.ends_with(text.as_bytes());
                }
            }
        }
        self.set_watch(watch);
        let output = String::from_utf8_lossy(&output).into_owned();
        if found {
            return Ok(output);
        }
        Err(format!("no {text:?} within {}; the board printed {output:?}", timeout.describe()))
    }
}
