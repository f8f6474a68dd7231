//! The board: an engine, what is wired to it, and the host's end of its serial port.

mod convenience;
mod conversation;
mod foreign;
mod hazards;
mod inspect;
mod keyboard;
mod load;
mod pins;
mod rewire;
mod serial;
mod variables;

use std::sync::Arc;

use atmega328p::Cycles;
use unosim_hal::EEPROM_SIZE;

use self::conversation::Conversation;
use self::hazards::Hazards;
use self::keyboard::{Delivery, Keyboard};
use self::pins::WiringSlot;
use self::rewire::PartList;
use self::serial::SerialLink;
use crate::engine::{Attention, Engine, Report};
use crate::{EngineKind, Event, Input, InputError, PinSet, Program, Setup, Stop, Warning, Watch};

/// What a board is doing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// Computing, or waiting for a deadline.
    Running,
    /// BASIC waits for a command.
    AtPrompt,
    /// A program waits for input, with no time-out.
    AwaitingInput,
    /// The chip has halted, or one of the small languages has ended. Time still passes.
    Ended,
    /// The chip has crashed.
    Crashed,
}

/// An Arduino UNO. Its time is zero when the program is about to start, and passes only in
/// [`Board::run`].
pub struct Board {
    engine: Box<dyn Engine>,
    kind: EngineKind,
    program: Program,
    setup: Arc<Setup>,
    wiring: WiringSlot,
    part_list: PartList,
    hazards: Hazards,
    is_held_in_reset: bool,
    /// Whether the circuit can't be simulated any further.
    is_stopped: bool,
    keyboard: Keyboard,
    serial: SerialLink,
    conversation: Conversation,
    watch: Watch,
    attention: Attention,
    reports: Vec<(Cycles, Report)>,
    events: Vec<(Cycles, Event)>,
}

/// The engine runs at most this long at a time, so that watched edges can't pile up.
const LONGEST_STRETCH: Cycles = Cycles(1 << 20);

/// A run stops for its caller to take the events once there are this many.
const EVENT_BACKLOG: usize = 1 << 14;

impl Board {
    /// The time since the program's start.
    pub fn now(&self) -> Cycles {
        self.engine.now() - self.wiring.origin
    }

    /// Chooses what to report and what to stop for.
    pub fn set_watch(&mut self, watch: Watch) {
        if watch.coverage && !self.watch.coverage {
            self.mark_lines();
        }
        self.watch = watch;
        self.update_attention();
    }

    /// What it reports and stops for.
    pub fn watch(&self) -> &Watch {
        &self.watch
    }

    /// Hands over what has happened since the last call, in time order.
    pub fn take_events(&mut self) -> std::vec::Drain<'_, (Cycles, Event)> {
        self.events.drain(..)
    }

    /// An independent copy. simavr can't be copied.
    pub fn snapshot(&self) -> Option<Self> {
        Some(Self {
            engine: self.engine.snapshot()?,
            kind: self.kind,
            program: self.program.clone(),
            setup: Arc::clone(&self.setup),
            wiring: self.wiring.clone(),
            part_list: self.part_list.clone(),
            hazards: self.hazards.clone(),
            is_held_in_reset: self.is_held_in_reset,
            is_stopped: self.is_stopped,
            keyboard: self.keyboard.clone(),
            serial: self.serial.clone(),
            conversation: self.conversation.clone(),
            watch: self.watch.clone(),
            attention: self.attention,
            reports: Vec::new(),
            events: self.events.clone(),
        })
    }

    /// Does something to the board, now.
    pub fn apply(&mut self, input: Input) -> Result<(), InputError> {
        self.note_input();
        match input {
            Input::Connect { pin, source } => self.wiring.probes.sources[pin.index()] = source,
            Input::Keys(bytes) => self.keyboard.queue(&bytes, Delivery::TypedAhead),
            Input::Piped(bytes) => self.keyboard.queue(&bytes, Delivery::OnRequest),
            Input::EndOfInput => self.keyboard.end(),
            Input::Control { part, name, value } => self.set_control(&part, &name, value)?,
            Input::AddPart(part) => self.add_part(part)?,
            Input::RemovePart(id) => self.remove_part(&id)?,
            Input::WriteEeprom { address, bytes } => {
                let mut eeprom = self.engine.eeprom();
                let target = eeprom
                    .0
                    .get_mut(usize::from(address)..)
                    .and_then(|rest| rest.get_mut(..bytes.len()));
                let past_end =
                    || InputError(format!("the EEPROM ends at address {}", EEPROM_SIZE - 1));
                target.ok_or_else(past_end)?.copy_from_slice(&bytes);
                self.engine.set_eeprom(&eeprom);
            }
            Input::Reset(reset) => self.reset(reset),
        }
        self.settle();
        Ok(())
    }

    /// Runs until the board time `until`, or until something needs the caller's attention: what
    /// [`Watch`] asks for, the program's failure, interruption or end, a restart, a wish for
    /// input that is not queued, or many events.
    pub fn run(&mut self, until: Cycles) -> Stop {
        self.part_list.attached.take();
        loop {
            let now = self.now();
            if self.is_stopped {
                return Stop::Crashed;
            }
            if now >= until {
                return Stop::Reached;
            }
            let mut horizon = until;
            if self.wiring.followed() != PinSet::NONE || self.kind != EngineKind::Native {
                horizon = horizon.min(now + LONGEST_STRETCH);
            }
            let (wanted_input, was_starved) = (self.wants_input(), self.is_starved());
            let duties = [
                self.send_keys(now),
                self.wiring_due(),
                self.conversation.due(),
                self.hazards.wanders_at,
            ];
            if self.is_starved() && !was_starved {
                return Stop::Event;
            }
            let horizon = duties.into_iter().flatten().fold(horizon, Cycles::min);
            self.update_attention();

            let first_new = self.events.len();
            let mut stop = self.run_engine(horizon);
            self.hazards.is_running = true;
            let mut reports = std::mem::take(&mut self.reports);
            let mut pending = reports.drain(..).peekable();
            while let Some((time, report)) = pending.next() {
                let (at, moves_pin) = (time.saturating_sub(self.wiring.origin), report.moves_pin());
                stop = self.digest(at, report).unwrap_or(stop);
                // One write to a port is one change.
                if moves_pin
                    && pending.peek().is_none_or(|(next, it)| *next != time || !it.moves_pin())
                {
                    self.pins_moved(at);
                }
            }
            drop(pending);
            self.reports = reports;
            self.catch_up();
            self.hazards.is_running = false;

            if !matches!(stop, Stop::Reached | Stop::Event) {
                return stop;
            }
            if self.events[first_new..].iter().any(|(_, event)| self.stops_for(event))
                || self.events.len() >= EVENT_BACKLOG
                || std::mem::take(&mut self.conversation.notable)
                || (self.wants_input() && !wanted_input)
            {
                return Stop::Event;
            }
        }
    }

    fn stops_for(&self, event: &Event) -> bool {
        match event {
            Event::Serial { .. } => self.watch.stop_on_serial,
            Event::Edge { pin, .. } => self.watch.stop_on_edges.contains(*pin),
            Event::EepromWritten { .. } | Event::Warning(_) | Event::Prompt(_) => false,
            Event::Failed(_)
            | Event::Interrupted { .. }
            | Event::Ended { .. }
            | Event::Restarted => true,
        }
    }

    fn digest(&mut self, at: Cycles, report: Report) -> Option<Stop> {
        match report {
            Report::Drive(pin, drive) => self.wiring.note_drive(pin, drive),
            Report::RxLine(high) => self.wiring.note_rx_line(high),
            Report::FloatingRead(pin) => {
                self.wiring.read_floating(at, pin);
                self.take_sightings();
            }
            Report::Wiring(sighting) => self.sighted(at, sighting),
            Report::UnmodelledBus(bus, pins) => self.used_unmodelled_bus(at, bus, pins),
            Report::EepromWritten(address) => {
                self.events.push((at, Event::EepromWritten { address }));
                self.note_eeprom_write(at, address);
            }
            Report::Sign(sign) => self.read_sign(at, sign),
            Report::Unmodelled(what) => self.warn(at, Warning::Unmodelled(what)),
            Report::Serial(byte) => self.usart_sent(at, byte),
            Report::Signal(signal) => self.signalled(at, signal),
            Report::Statement => return self.at_statement(),
            Report::Note(note) => self.noted(at, note),
            Report::Restarted => self.restarted(at),
            Report::Halted(status) => self.halted(at, status),
            Report::Crash { address, cause } => self.crashed(at, address, &cause),
            Report::ScriptFailed(error) => self.script_failed(at, error),
            Report::ScriptInterrupted => self.script_interrupted(at),
        }
        None
    }

    /// Does what has fallen due outside the engine.
    fn catch_up(&mut self) {
        let now = self.now();
        self.catch_up_wiring(now);
        if self.hazards.wanders_at.is_some_and(|due| due <= now) {
            self.wander(now);
        }
        if self.conversation.due().is_some_and(|due| due <= now) {
            self.listen_for_foreign_prompt(now);
        }
    }

    fn warn(&mut self, at: Cycles, warning: Warning) {
        self.events.push((at, Event::Warning(Box::new(warning))));
    }
}
