//! Runs the instructions.

use std::mem;
use std::sync::Arc;

use unosim_hal::{Hal, Millis, Wait};

use super::instruction::{Instruction, index_of};
use super::memory::{Content, Memory, Register};
use super::parse;
use super::system::{self, Outcome};
use crate::clock::Clock;
use crate::console::{Console, Input};
use crate::files::FileName;
use crate::step::{STATEMENT_COST, spend_on_text};
use crate::{Error, Files, Note, Setup, Step, source};

/// A program, and how far it has come.
#[derive(Clone)]
struct Frame {
    /// Each with its source line.
    instructions: Arc<[(usize, Instruction)]>,
    next: usize,
}

impl Frame {
    fn load(source: &str, console: &mut Console) -> Result<Self, Vec<Error>> {
        let program = parse::program(source)?;
        console.write(program.greeting);
        Ok(Self { instructions: program.instructions.into(), next: 0 })
    }

    fn line(&self) -> Option<usize> {
        self.instructions.get(self.next).map(|&(line, _)| line)
    }
}

/// The first program, held at its `RUNF`.
#[derive(Clone)]
struct Caller {
    frame: Frame,
    callee: FileName,
}

/// What follows an instruction.
enum Flow {
    Next,
    Jump(usize),
    /// The same instruction, once this has come.
    Again(Wait),
    System(Outcome),
}

#[derive(Clone)]
pub(crate) struct Interpreter {
    frame: Frame,
    caller: Option<Caller>,
    memory: Memory,
    files: Files,
    clock: Clock,
    resting_until: Option<Millis>,
}

impl Interpreter {
    pub fn load(source: &str, setup: Setup, console: &mut Console) -> Result<Self, Vec<Error>> {
        Ok(Self {
            frame: Frame::load(source, console)?,
            caller: None,
            memory: Memory::new(),
            files: setup.files,
            clock: Clock::new(setup.start),
            resting_until: None,
        })
    }

    pub fn line(&self) -> Option<usize> {
        self.caller.as_ref().map_or(&self.frame, |caller| &caller.frame).line()
    }

    pub fn variables(&self) -> Vec<(String, String)> {
        self.memory.variables()
    }

    pub fn step(&mut self, console: &mut Console, hal: &mut impl Hal) -> Step {
        let Some(&(line, instruction)) = self.frame.instructions.get(self.frame.next) else {
            let Some(caller) = self.caller.take() else {
                return Step::Finished;
            };
            self.frame = Frame { next: caller.frame.next + 1, ..caller.frame };
            return Step::Wait(Wait::Nothing);
        };
        match self.run(instruction, console, hal) {
            Ok(Flow::Next | Flow::System(Outcome::Done)) => self.frame.next += 1,
            Ok(Flow::Jump(index)) => self.frame.next = index,
            Ok(Flow::Again(wait)) => return Step::Wait(wait),
            Ok(Flow::System(Outcome::Unfinished)) => {}
            Ok(Flow::System(Outcome::Warning(message))) => {
                console.note(self.warning(line, message));
                self.frame.next += 1;
            }
            Ok(Flow::System(Outcome::Run { name, source })) => {
                spend_on_text(hal, source.len());
                if let Some(error) = self.call(name, &source, console) {
                    return Step::Failed(error);
                }
            }
            Err(message) => {
                let file = self.caller.as_ref().map(|caller| caller.callee.as_str().into());
                return Step::Failed(Error { line, message, file });
            }
        }
        hal.spend(STATEMENT_COST);
        Step::Wait(Wait::Nothing)
    }

    /// Starts the program that `RUNF` found, or gives its first mistake.
    fn call(&mut self, callee: FileName, source: &str, console: &mut Console) -> Option<Error> {
        match source::clean(source).and_then(|source| Frame::load(&source, console)) {
            Ok(frame) => {
                self.caller = Some(Caller { frame: mem::replace(&mut self.frame, frame), callee });
                None
            }
            Err(errors) => {
                let file = Some(callee.as_str().into());
                errors.into_iter().next().map(|error| Error { file, ..error })
            }
        }
    }

    fn warning(&self, line: usize, message: String) -> Note {
        let message = match &self.caller {
            Some(caller) => format!("{message} (line {line} of {})", caller.callee),
            None => message,
        };
        Note::Warning { line: self.line().unwrap_or(line), message }
    }

    fn run(
        &mut self,
        instruction: Instruction,
        console: &mut Console,
        hal: &mut impl Hal,
    ) -> Result<Flow, String> {
        let memory = &mut self.memory;
        match instruction {
            Instruction::Point(a, cell) => memory.set_register(a, Content::Cell(cell)),
            Instruction::Assign(a, value) => memory.store(a, value)?,
            Instruction::Map(map, [a, b]) => memory.store(a, map(memory.load(b)?))?,
            Instruction::Compute(compute, [a, b, z]) => {
                match (compute(memory.load(a)?, memory.load(b)?), memory.cell(z)?) {
                    (Some(result), cell) => memory.set(cell, result),
                    (None, _) => console.write("ERR"),
                }
            }
            Instruction::JumpIfOne(a, _) if memory.load(a)? != 1 => {}
            Instruction::Jump(target) | Instruction::JumpIfOne(_, target) => {
                return index_of(target, self.frame.instructions.len()).map(Flow::Jump);
            }
            Instruction::Halt => return Ok(Flow::Jump(self.frame.instructions.len())),
            Instruction::PutInteger(a) => console.write(memory.load(a)?.to_string()),
            Instruction::PutByte(a) => console.write([memory.load(a)? as u8]),
            Instruction::PutIndexed([a, b]) => {
                console.write([memory.get(memory.indexed(a, b)?) as u8])
            }
            Instruction::LoadIndexed([a, b, z]) => {
                memory.store(z, memory.get(memory.indexed(a, b)?))?
            }
            Instruction::StoreIndexed([a, b, z]) => {
                memory.set(memory.indexed(a, b)?, memory.load(z)?)
            }
            Instruction::GetByte(a) | Instruction::GetDigit(a) => {
                let cell = memory.cell(a)?;
                let wants_digit = matches!(instruction, Instruction::GetDigit(_));
                let value = match console.read_byte(hal) {
                    Input::Ready(byte) if wants_digit => i32::from(byte) - i32::from(b'0'),
                    Input::Ready(byte) => byte.into(),
                    Input::Partial => return Ok(Flow::Again(Wait::Nothing)),
                    Input::NoKey => return Ok(Flow::Again(Wait::Key)),
                    Input::Ended if wants_digit => {
                        return Err("the input ended while GETI waited for a digit".into());
                    }
                    Input::Ended => -1,
                };
                memory.set(cell, value);
            }
            Instruction::GetLine([a, b]) => {
                let (start, length_cell) = (memory.string_start(a)?, memory.cell(b)?);
                let (length, line) = match console.read_line(hal)? {
                    Input::Ready(line) => (line.len() as i32, line),
                    Input::Partial => return Ok(Flow::Again(Wait::Nothing)),
                    Input::NoKey => return Ok(Flow::Again(Wait::Key)),
                    Input::Ended => (-1, Vec::new()),
                };
                memory.set_string(start, &line)?;
                memory.set(length_cell, length);
            }
            Instruction::Screen(sequence) => console.write(sequence),
            Instruction::Time(a) => {
                memory.set_string(
                    memory.string_start(a)?,
                    self.clock.date_and_time(hal)?.as_bytes(),
                )?;
            }
            Instruction::Rest(a) => return self.rest(a, hal),
            Instruction::RunFile(_) if self.caller.is_some() => {
                return Err("only the first program may use RUNF".into());
            }
            Instruction::RunFile(a) => {
                return system::find_program(a, memory, &self.files).map(Flow::System);
            }
            Instruction::File(instruction) => {
                return system::run(instruction, memory, &mut self.files, console)
                    .map(Flow::System);
            }
        }
        Ok(Flow::Next)
    }

    fn rest(&mut self, duration: Register, hal: &mut impl Hal) -> Result<Flow, String> {
        let milliseconds = u32::try_from(self.memory.load(duration)?).unwrap_or(0);
        let now = self.clock.read(hal);
        let deadline = *self.resting_until.get_or_insert(now.plus(milliseconds));
        if !now.has_reached(deadline) {
            return Ok(Flow::Again(Wait::Until(deadline)));
        }
        self.resting_until = None;
        Ok(Flow::Next)
    }
}
