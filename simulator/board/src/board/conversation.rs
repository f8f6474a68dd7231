//! Following the program: whether it or its interpreter prints, its line, and how it ended.

use std::collections::BTreeSet;
use std::sync::Arc;

use atmega328p::Cycles;
use nanobasic::mailbox::Signal;
use unosim_hal::Phase;
use unosim_languages::Note;
use unosim_project::Code;

use super::foreign::Listener;
use super::{Board, Status};
use crate::{Event, Failure, Lang, Lines, Stop, Voice, Warning};
use unosim_project::files::text::printable;

#[derive(Clone)]
pub(super) struct Conversation {
    /// Running, ended or crashed; the keyboard knows whether it waits.
    pub status: Status,
    pub voice: Voice,
    /// Whether a program has started, and its end is still to be reported.
    pub program_open: bool,
    /// Set when the caller should have a look although there is no event.
    pub notable: bool,
    /// The bytecode of the program's file.
    pub loaded: Arc<[u8]>,
    pub lines_reached: BTreeSet<usize>,
    /// The line and position of the last statement.
    last_statement: Option<(usize, u16)>,
    pub foreign: Option<Listener>,
}

impl Conversation {
    pub fn new(voice: Voice) -> Self {
        Self {
            status: Status::Running,
            voice,
            program_open: voice == Voice::Program,
            notable: false,
            loaded: Arc::default(),
            lines_reached: BTreeSet::new(),
            last_statement: None,
            foreign: None,
        }
    }

    pub fn in_program(&self) -> bool {
        self.voice == Voice::Program
    }

    pub fn is_foreign(&self) -> bool {
        self.foreign.is_some()
    }

    pub fn due(&self) -> Option<Cycles> {
        Some(self.foreign.as_ref()?.due)
    }
}

impl Board {
    pub(super) fn heard(&mut self, at: Cycles, byte: u8) {
        let voice = self.conversation.voice;
        let byte = match &mut self.conversation.foreign {
            Some(listener) => listener.hear(at, byte),
            None => Some(byte),
        };
        self.events.extend(byte.map(|byte| (at, Event::Serial { byte, voice })));
    }

    pub(super) fn signalled(&mut self, at: Cycles, signal: Signal) {
        let phase = match signal {
            Signal::Phase(phase) => phase,
            Signal::AwaitsKey | Signal::AwaitsKeyBriefly => {
                self.keyboard.requested(at, signal == Signal::AwaitsKey);
                self.conversation.notable |= self.is_starved();
                return;
            }
        };
        self.conversation.last_statement = None;
        self.conversation.voice =
            if phase == Phase::Program { Voice::Program } else { Voice::Interpreter };
        match phase {
            Phase::Boot => self.keyboard.booted(),
            Phase::Program => {
                self.conversation.program_open = true;
                self.conversation.notable = true;
            }
            Phase::Error => {
                let error = self.basic().and_then(|view| view.error());
                let message = error.map_or_else(|| "error".into(), |error| error.to_string());
                self.basic_failed(at, message, self.basic().and_then(|view| view.line()));
            }
            Phase::Break => self.events.push((at, Event::Interrupted { line: self.line() })),
            Phase::Prompt => self.ended(at, None),
        }
    }

    pub(super) fn basic_failed(&mut self, at: Cycles, message: String, stored_line: Option<u16>) {
        let printed =
            stored_line.map_or_else(|| message.clone(), |line| format!("{message} in {line}"));
        let mut failure = self.failure(message, stored_line.and_then(|line| self.file_line(line)));
        if let (Code::Basic { firmware, listing: Some(listing) }, Some(line)) =
            (&self.program.code, failure.line)
        {
            failure.help = unosim_basic_tools::explain(&listing.text, firmware.width(), line);
        }
        if failure.line.is_none() {
            failure.message.clone_from(&printed);
        }
        failure.printed = Some(printed);
        self.events.push((at, Event::Failed(Box::new(failure))));
    }

    pub(super) fn failure(&self, message: String, line: Option<usize>) -> Failure {
        let source = line.and_then(|line| self.program.text()?.lines().nth(line.checked_sub(1)?));
        let (file, source) = (self.program.name().into(), source.map(str::to_owned));
        Failure { message, printed: None, file, line, source, help: None }
    }

    pub(super) fn ended(&mut self, at: Cycles, status: Option<u8>) {
        if std::mem::take(&mut self.conversation.program_open) {
            self.events.push((at, Event::Ended { status }));
        }
    }

    /// A line is entered by its first statement, or by a jump back into it.
    pub(super) fn at_statement(&mut self) -> Option<Stop> {
        let here = match self.script() {
            Some(machine) => (machine.line()?, 0),
            None => self.basic().and_then(|view| Some((view.line()?.into(), view.position()?)))?,
        };
        let before = self.conversation.last_statement.replace(here);
        if before.is_some_and(|before| before.0 == here.0 && before.1 < here.1) {
            return None;
        }
        let line = self.line();
        if self.watch.coverage {
            self.conversation.lines_reached.extend(line);
        }
        let wanted = match &self.watch.lines {
            Lines::None => false,
            Lines::Some(lines) => line.is_some_and(|line| lines.contains(&line)),
            Lines::All => true,
        };
        wanted.then_some(Stop::Line(line))
    }

    pub(super) fn noted(&mut self, at: Cycles, note: Note) {
        match note {
            Note::Prompt(text) => self.events.push((at, Event::Prompt(text.into()))),
            Note::Warning { line, message } => self.warn(at, Warning::Language(line, message)),
        }
    }

    pub(super) fn restarted(&mut self, at: Cycles) {
        let is_basic = self.program.lang() == Some(Lang::Basic);
        self.release_held(at);
        self.serial.restarted(at);
        self.keyboard.restarted(is_basic && !self.conversation.is_foreign());
        self.conversation.status = Status::Running;
        if is_basic {
            self.conversation.voice = Voice::Interpreter;
        } else {
            self.conversation.program_open = true;
        }
        self.events.push((at, Event::Restarted));
    }

    pub(super) fn halted(&mut self, at: Cycles, status: Option<u8>) {
        self.finish_hearing(at);
        self.release_held(at);
        let image = self.program.flash_image().zip(self.engine.pc_and_sp());
        let exited = image.is_some_and(|(image, (pc, _))| image.exits_at(pc));
        self.conversation.status = Status::Ended;
        self.conversation.program_open = true;
        self.ended(at, status.filter(|_| exited));
    }

    pub(super) fn crashed(&mut self, at: Cycles, address: u32, cause: &str) {
        self.release_held(at);
        let function = self.program.flash_image().and_then(|image| image.function_at(address));
        let place = function.map(|name| format!(", in `{name}`")).unwrap_or_default();
        let mut failure = self.failure(format!("the chip crashed: {cause}{place}"), None);
        if let Some(place) = self.inspector().and_then(|inspector| inspector.place()) {
            let source = self.program.debug_info().ok().and_then(|info| info.text_of(&place));
            failure.source = source.map(str::to_owned);
            (failure.file, failure.line) = (place.file.display().to_string(), Some(place.line));
        }
        self.conversation.status = Status::Crashed;
        self.events.push((at, Event::Failed(Box::new(failure))));
    }

    pub(super) fn script_failed(&mut self, at: Cycles, error: unosim_languages::Error) {
        let mut failure = self.failure(error.message, Some(error.line));
        if let Some(file) = error.file {
            failure = Failure { file: printable(&file), source: None, ..failure };
        }
        self.events.push((at, Event::Failed(Box::new(failure))));
        self.halted(at, None);
    }

    pub(super) fn script_interrupted(&mut self, at: Cycles) {
        self.events.push((at, Event::Interrupted { line: self.line() }));
        self.halted(at, None);
    }
}
