//! A run's output: the board's bytes on stdout, messages on stderr, and the exit code.

use std::io::{self, IsTerminal, Write};
use std::sync::atomic::Ordering;

use same_file::Handle;
use unosim_board::circuit::Hazard;
use unosim_board::hazards::{self, DENIAL};
use unosim_board::live::{End, Ending, TextWatch, Update};
use unosim_board::{Board, Event, Failure, Program, Status, Stop, Voice, Warning};
use unosim_project::Diagnostic;
use unosim_project::diagnostic::escape;

use crate::exit::{Error, Exit, LINE_IS_OPEN, say, tell};

pub struct Narrator {
    /// Whether the serial port is somewhere else.
    pub is_mute: bool,
    /// Whether an upload or a debugger may yet revive a crashed chip.
    pub outlasts_crash: bool,
    program: Program,
    /// Whether BASIC's own words are shown, so that its errors are only part of a conversation.
    converses: bool,
    survives_break: bool,
    interactive: bool,
    /// A raw terminal needs a CR before each LF.
    adds_returns: bool,
    on_screen: bool,
    /// Whether stdout and stderr lead to one pipe or file, as after `2>&1`.
    shares_log: bool,
    output: Vec<u8>,
    last_byte: u8,
    failure: Option<Box<Failure>>,
    status: Option<u8>,
    end: Option<Result<End, io::Error>>,
}

impl Narrator {
    pub fn new(program: Program, ending: Ending, interactive: bool) -> Self {
        let on_screen = io::stdout().is_terminal();
        Self {
            is_mute: false,
            outlasts_crash: false,
            program,
            converses: !ending.with_program,
            survives_break: ending.survives_break,
            interactive,
            adds_returns: interactive && on_screen,
            on_screen,
            shares_log: !on_screen
                && matches!((Handle::stdout(), Handle::stderr()), (Ok(out), Ok(err)) if out == err),
            output: Vec::new(),
            last_byte: b'\n',
            failure: None,
            status: None,
            end: None,
        }
    }

    pub fn is_done(&self) -> bool {
        self.end.is_some()
    }

    pub fn has_used_up_input(&self) -> bool {
        matches!(self.end, Some(Ok(End::Input)))
    }

    pub fn tell(&mut self, updates: impl Iterator<Item = Update>) {
        for update in updates {
            match update {
                Update::Event(_, event) => self.tell_event(event),
                Update::Ended(end) => drop(self.end.get_or_insert(Ok(end))),
                Update::Paused(Stop::Crashed) if !self.outlasts_crash => {
                    self.end.get_or_insert(Ok(End::Program));
                }
                Update::Loaded => (self.failure, self.status) = (None, None),
                _ => {}
            }
        }
        self.flush();
    }

    fn tell_event(&mut self, event: Event) {
        match event {
            Event::Serial { .. } if self.is_mute => {}
            Event::Failed(failure) if failure.message.starts_with(DENIAL) => {
                self.end.get_or_insert(Ok(End::Program));
            }
            Event::Failed(failure) if self.outlasts_crash && failure.printed.is_none() => {
                self.remark(&of_failure(*failure))
            }
            Event::Serial { byte, voice } if self.converses || voice == Voice::Program => {
                if self.adds_returns && byte == b'\n' && self.last_byte != b'\r' {
                    self.output.push(b'\r');
                }
                self.output.push(byte);
                self.last_byte = byte;
            }
            Event::Warning(warning) if warning.hazard_name().is_some() => {}
            Event::Warning(warning) => self.remark(&match *warning {
                Warning::Language(line, message) => {
                    Diagnostic::warning(message).at(self.program.name(), line)
                }
                other => Diagnostic::warning(other),
            }),
            Event::Prompt(text) => {
                self.flush();
                if self.interactive {
                    let _ = write!(io::stderr(), "{}", escape(&text));
                    // The prompt leaves the line open.
                    self.last_byte = b' ';
                } else {
                    say!("{}", escape(&text));
                }
            }
            Event::Failed(failure) if !self.converses || failure.printed.is_none() => {
                self.failure = Some(failure)
            }
            Event::Interrupted { .. } if self.survives_break => self.converses = true,
            Event::Interrupted { line } if !self.converses => {
                self.remark(&Diagnostic::note("Break").at(self.program.name(), line))
            }
            Event::Ended { status } => self.status = status,
            _ => {}
        }
    }

    pub fn warn(&mut self, hazard: &Hazard) {
        self.remark(&hazards::diagnostic(hazard));
    }

    fn remark(&mut self, diagnostic: &Diagnostic) {
        self.end_line();
        let end = if self.interactive && io::stderr().is_terminal() { "\r" } else { "" };
        diagnostic.to_string().lines().for_each(|line| say!("{line}{end}"));
    }

    /// On a screen, moves off a line that the board has left open.
    pub fn end_line(&mut self) {
        self.flush();
        if self.on_screen
            && io::stderr().is_terminal()
            && std::mem::replace(&mut self.last_byte, b'\n') != b'\n'
        {
            say!("\r");
        }
    }

    fn flush(&mut self) {
        let mut stdout = io::stdout().lock();
        if let Err(error) = stdout.write_all(&self.output).and_then(|()| stdout.flush()) {
            self.end = Some(Err(error));
        }
        if let Some(last) = self.output.last().filter(|_| self.shares_log) {
            LINE_IS_OPEN.store(*last != b'\n', Ordering::Relaxed);
        }
        self.output.clear();
    }

    /// Says what went wrong, if anything did. `board` is as the run left it.
    pub fn verdict(self, board: &Board, text_watch: &TextWatch) -> Result<Exit, Error> {
        let exit = self.own_verdict(board)?;
        let Some(complaint) = text_watch.complaint() else { return Ok(exit) };
        tell(&Diagnostic::error(complaint));
        Ok(Exit::Failure)
    }

    fn own_verdict(self, board: &Board) -> Result<Exit, Error> {
        match &self.end {
            // The reader has closed stdout, as `head` does.
            Some(Err(error)) if error.kind() == io::ErrorKind::BrokenPipe => {
                return Ok(Exit::Success);
            }
            Some(Err(error)) => {
                return Err(Error::bad_input(format!("cannot write to stdout: {error}")));
            }
            Some(Ok(End::File(error))) => return Err(Error::bad_input(error)),
            Some(Ok(End::Input)) if board.status() == Status::AwaitingInput => {
                let error = Diagnostic::error("the program waits for input, but stdin is used up");
                tell(&error.at(self.program.name(), board.line()));
                return Ok(Exit::Failure);
            }
            _ => {}
        }
        if let Some(failure) = board.denied().cloned().map(Box::new).or(self.failure) {
            tell(&of_failure(*failure));
            return Ok(Exit::Failure);
        }
        if board.status() == Status::Crashed {
            return Ok(Exit::Failure);
        }
        Ok(self.status.map_or(Exit::Success, Exit::Status))
    }
}

fn of_failure(Failure { message, file, line, source, help, .. }: Failure) -> Diagnostic {
    let mut diagnostic = Diagnostic::failure(message).at(file, line);
    (diagnostic.source, diagnostic.help) = (source, help);
    diagnostic
}
