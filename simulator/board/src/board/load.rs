//! Powering a board on, and typing a BASIC program into it as a person would.

use std::sync::Arc;

use atmega328p::Cycles;
use unosim_basic_tools::{Finding, Severity, SourceLine};
use unosim_project::{Code, Listing};

use super::Board;
use super::conversation::Conversation;
use super::keyboard::{Delivery, Keyboard, Reader, Wanted};
use super::pins::WiringSlot;
use super::rewire::PartList;
use crate::engine::{self, Attention};
use crate::wiring::Wiring;
use crate::{BoardTime, EngineKind, Event, Input, LoadError, Program, Setup, Stop, Voice, Watch};

/// Far longer than any build needs to start, or to take one line.
const PATIENCE_MS: u64 = 3000;

/// What the nanoBASIC manual asks for between lines.
const PAUSE_MS: u64 = 100;

impl Board {
    /// A board with the program loaded and about to start.
    pub fn new(program: &Program, setup: &Setup) -> Result<Self, LoadError> {
        let kind = setup.engine.unwrap_or_else(|| program.default_engine());
        let (reader, voice) = match &program.code {
            Code::Basic { .. } if program.is_inspectable() => {
                (Reader::Interpreter, Voice::Interpreter)
            }
            Code::Basic { .. } => (Reader::ForeignBasic, Voice::Interpreter),
            Code::Script { .. } => (Reader::Interpreter, Voice::Program),
            Code::Image(_) => (Reader::Image, Voice::Program),
        };
        let mut board = Self {
            engine: engine::power_on(kind, program, setup)?,
            kind,
            program: program.clone(),
            setup: Arc::new(setup.clone()),
            wiring: WiringSlot::new(Wiring::new(setup.seed, setup.start_time)),
            part_list: PartList::default(),
            hazards: Default::default(),
            is_held_in_reset: false,
            is_stopped: false,
            keyboard: Keyboard::new(reader),
            serial: Default::default(),
            conversation: Conversation::new(voice),
            watch: Watch::default(),
            attention: Attention::default(),
            reports: Vec::new(),
            events: Vec::new(),
        };
        if reader == Reader::Image {
            board.wiring.host.serve_image();
        }
        board.settle();
        match (&program.code, reader) {
            (Code::Basic { listing: Some(listing), .. }, Reader::Interpreter) => {
                board.type_in(listing)?
            }
            (Code::Basic { listing, .. }, Reader::ForeignBasic) => {
                board.type_in_blind(listing.as_deref(), setup)?
            }
            (Code::Basic { .. }, _) => board.keyboard.restarted(true),
            _ => {}
        }
        // The EEPROM comes last, so that its AutoRun program can't start instead of this one.
        if let Some(eeprom) = setup.eeprom.as_ref().or_else(|| program.flash_image()?.eeprom()) {
            board.engine.set_eeprom(eeprom);
        }
        for part in &setup.parts {
            board
                .apply(Input::AddPart(part.clone()))
                .map_err(|error| LoadError::Unsupported(error.0))?;
        }
        Ok(board)
    }

    /// This board with another program, as after an upload: the same seed, EEPROM, parts and
    /// outside sources, and a new clock. `engine` is as in [`Setup`].
    pub fn reprogrammed(
        &self,
        program: &Program,
        engine: Option<EngineKind>,
    ) -> Result<Self, LoadError> {
        let brings_eeprom = program.flash_image().is_some_and(|image| image.eeprom().is_some());
        let eeprom = (!brings_eeprom).then(|| self.eeprom());
        let setup = Setup { engine, eeprom, parts: Vec::new(), ..Setup::clone(&self.setup) };
        let mut board = Self::new(program, &setup)?;
        board.wire_like(self).map_err(|error| LoadError::Unsupported(error.0))?;
        Ok(board)
    }

    fn type_in(&mut self, listing: &Listing) -> Result<(), LoadError> {
        self.keyboard.restarted(true);
        self.exchange("", Self::is_starved)?;
        self.type_lines(listing, |board, keys| board.exchange(keys, Self::is_starved))?;
        self.exchange("RUN\r", |board| board.conversation.in_program())?;
        self.conversation.loaded =
            self.basic().map(|view| view.program().into()).unwrap_or_default();
        self.start_clock();
        Ok(())
    }

    fn type_in_blind(&mut self, listing: Option<&Listing>, setup: &Setup) -> Result<(), LoadError> {
        let greeting = self.wait_blind("")?;
        let mut listener = self.probe_firmware(&greeting);
        if let Some(listing) = listing {
            self.type_lines(listing, Self::wait_blind)?;
            // The program starts as soon as Enter arrives, so that is left for board time.
            self.wait_blind("RUN")?;
            self.keyboard.queue(b"\r", Delivery::TypedAhead);
            self.keyboard.seen_waiting(Wanted::Line, false);
            listener.skip_echo();
            self.conversation = Conversation::new(Voice::Program);
            self.start_clock();
        } else {
            self.engine = engine::power_on(self.kind, &self.program, setup)?;
            (*self.wiring, self.attention) =
                (Wiring::new(setup.seed, setup.start_time), Attention::default());
            self.settle();
            self.keyboard = Keyboard::new(Reader::ForeignBasic);
        }
        self.keyboard.is_blind = false;
        self.conversation.foreign = Some(listener);
        Ok(())
    }

    fn type_lines(
        &mut self,
        listing: &Listing,
        send: impl Fn(&mut Self, &str) -> Result<String, LoadError>,
    ) -> Result<(), LoadError> {
        send(self, "PROG\r")?;
        for SourceLine { file_line, typed, .. } in listing.source.lines() {
            let answer = send(self, &format!("{typed}\r"))?;
            // The first line of the answer is the echo.
            if let Some(refusal) = answer.lines().skip(1).find(|line| line.contains("error")) {
                let message = format!("the firmware refused this line: {}", refusal.trim());
                let finding = Finding {
                    severity: Severity::Error,
                    line: *file_line,
                    columns: None,
                    message,
                    help: None,
                };
                let (name, text) = (self.program.name().into(), listing.text.clone());
                return Err(LoadError::Rejected { name, text, findings: vec![finding] });
            }
        }
        send(self, "#\r").map(drop)
    }

    /// Types keys, runs until `done`, and returns the answer.
    fn exchange(&mut self, keys: &str, done: impl Fn(&Self) -> bool) -> Result<String, LoadError> {
        self.keyboard.queue(keys.as_bytes(), Delivery::TypedAhead);
        let deadline = self.now() + Cycles::from_millis(PATIENCE_MS);
        while !done(self) {
            if matches!(self.run(deadline), Stop::Reached | Stop::Crashed) {
                return Err(no_answer());
            }
        }
        Ok(printed(self.take_events()))
    }

    /// Types keys, and runs until an answer has come and the line has gone quiet.
    fn wait_blind(&mut self, keys: &str) -> Result<String, LoadError> {
        self.keyboard.queue(keys.as_bytes(), Delivery::TypedAhead);
        let deadline = self.now() + Cycles::from_millis(PATIENCE_MS);
        let mut answer = String::new();
        while self.now() < deadline && self.conversation.status == super::Status::Running {
            let more = printed(self.run_for(Cycles::from_millis(PAUSE_MS)).into_iter());
            answer += &more;
            if more.is_empty()
                && answer.contains(if keys.is_empty() { "OK" } else { "" })
                && !answer.is_empty()
            {
                return Ok(answer);
            }
        }
        Err(no_answer())
    }

    fn start_clock(&mut self) {
        self.keyboard.rebase(self.now());
        let probes = self.wiring.probes.clone();
        *self.wiring = Wiring::new(self.setup.seed, self.setup.start_time);
        (self.wiring.origin, self.wiring.probes) = (self.engine.now(), probes);
        self.settle();
        self.events.clear();
        self.hazards = Default::default();
    }
}

fn printed(events: impl Iterator<Item = (Cycles, Event)>) -> String {
    let bytes = events.filter_map(|(_, event)| match event {
        Event::Serial { byte, .. } => Some(byte),
        _ => None,
    });
    String::from_utf8_lossy(&bytes.collect::<Vec<_>>()).into_owned()
}

fn no_answer() -> LoadError {
    LoadError::Unsupported(
        "the firmware does not answer on the serial port as nanoBASIC does".into(),
    )
}
