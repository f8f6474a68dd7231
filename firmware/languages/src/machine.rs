//! A loaded program of any of the languages, run a step at a time.

use fastrand::Rng;
use unosim_hal::{Hal, Wait};

use crate::atto::{self, Dialect};
use crate::console::Console;
use crate::{Error, Language, Note, Setup, Step, regvm, snh, source};

#[derive(Clone)]
enum Interpreter {
    Atto(Box<atto::Interpreter>),
    Snh(snh::Interpreter),
    RegVm(Box<regvm::Interpreter>),
}

/// A program and its state. Clones share all that is large until one of them changes it.
#[derive(Clone)]
pub struct Machine {
    interpreter: Interpreter,
    console: Console,
    /// Held back until the output is sent.
    ending: Option<Step>,
}

impl Machine {
    /// Reads a whole program. One with a mistake anywhere is never run in part.
    pub fn load(language: Language, source: &str, setup: Setup) -> Result<Self, Vec<Error>> {
        let source = source::clean(source)?;
        let random = Rng::with_seed(setup.seed);
        let mut console = Console::default();
        let atto = |dialect| {
            atto::Interpreter::load(dialect, &source, random.clone())
                .map(|interpreter| Interpreter::Atto(Box::new(interpreter)))
        };
        let interpreter = match language {
            Language::Nano7 => atto(Dialect::Nano7)?,
            Language::Atto => atto(Dialect::Atto)?,
            Language::AttoPlus => atto(Dialect::Plus)?,
            Language::AttoMinus => atto(Dialect::Minus)?,
            Language::Snh => Interpreter::Snh(snh::Interpreter::load(&source, random)?),
            Language::RegVm => {
                let loaded = regvm::Interpreter::load(&source, setup, &mut console)?;
                Interpreter::RegVm(Box::new(loaded))
            }
        };
        Ok(Self { interpreter, console, ending: None })
    }

    /// Runs at most one statement or takes one key, and sends a few bytes of output at most.
    pub fn step(&mut self, hal: &mut impl Hal) -> Step {
        let mut wait = Wait::Nothing;
        if self.ending.is_none() && !self.console.has_output() {
            let step = match &mut self.interpreter {
                Interpreter::Atto(atto) => atto.step(&mut self.console, hal),
                Interpreter::Snh(snh) => snh.step(&mut self.console, hal),
                Interpreter::RegVm(regvm) => regvm.step(&mut self.console, hal),
            };
            match step {
                Step::Wait(next) => wait = next,
                ending => self.ending = Some(ending),
            }
        }
        self.console.send(hal);
        if self.console.has_output() {
            return Step::Wait(Wait::Nothing);
        }
        self.ending.clone().unwrap_or(Step::Wait(wait))
    }

    /// The source line of the statement that runs next or is waiting. While a program started by
    /// `RUNF` runs, that is the `RUNF`.
    pub fn line(&self) -> Option<usize> {
        match &self.interpreter {
            _ if self.ending.is_some() => None,
            Interpreter::Atto(atto) => atto.line(),
            Interpreter::Snh(snh) => snh.line(),
            Interpreter::RegVm(regvm) => regvm.line(),
        }
    }

    /// The names and values of the program's variables, cells or registers.
    pub fn variables(&self) -> Vec<(String, String)> {
        match &self.interpreter {
            Interpreter::Atto(atto) => atto.variables(),
            Interpreter::Snh(snh) => snh.variables(),
            Interpreter::RegVm(regvm) => regvm.variables(),
        }
    }

    /// Says that no keys will come beyond those that the serial port already holds.
    pub fn end_input(&mut self) {
        self.console.input_ended = true;
    }

    /// Suits input to a person at a terminal: keys are echoed, Backspace works, and Ctrl-D reads
    /// as the end of input.
    pub fn set_echo(&mut self, echo: bool) {
        self.console.echo = echo;
    }

    /// The prompts and warnings since the last call.
    pub fn take_notes(&mut self) -> Vec<Note> {
        self.console.take_notes()
    }
}
