//! Runs the commands.

use std::collections::BTreeMap;
use std::sync::Arc;

use fastrand::Rng;
use unosim_hal::{Hal, Wait};

use super::code::{self, Command};
use super::text::Text;
use super::{data, function};
use crate::console::{Console, Input};
use crate::error::Errors;
use crate::step::{STATEMENT_COST, spend_on_text};
use crate::{Error, Step};

/// The most text in all cells together.
const MAX_TOTAL_BYTES: usize = 64 << 20;
/// How much of a cell's text [`Interpreter::variables`] gives.
const CHARACTERS_SHOWN: usize = 1024;

#[derive(Clone)]
pub(crate) struct Interpreter {
    /// Each with its source line.
    commands: Arc<[(usize, Command)]>,
    next: usize,
    cells: Cells,
    random: Rng,
}

#[derive(Clone)]
struct Cells {
    written: Arc<BTreeMap<u16, Text>>,
    unwritten: Text,
    total_bytes: usize,
}

impl Cells {
    fn get(&self, cell: u16) -> &Text {
        self.written.get(&cell).unwrap_or(&self.unwritten)
    }

    fn set(&mut self, cell: u16, text: Text) -> Result<(), String> {
        self.total_bytes += text.as_str().len();
        if let Some(old) = Arc::make_mut(&mut self.written).insert(cell, text) {
            self.total_bytes -= old.as_str().len();
        }
        if self.total_bytes > MAX_TOTAL_BYTES {
            return Err(format!("the cells hold more than {} MiB of text", MAX_TOTAL_BYTES >> 20));
        }
        Ok(())
    }
}

impl Interpreter {
    pub fn load(source: &str, random: Rng) -> Result<Self, Vec<Error>> {
        let mut errors = Errors::default();
        let parts = data::parse(source, &mut errors);
        let commands = code::parse(parts.code, parts.code_line, &mut errors).into();
        let mut written = BTreeMap::new();
        written.extend(parts.items);
        let total_bytes = written.values().map(|text| text.as_str().len()).sum();
        let cells = Cells { written: Arc::new(written), unwritten: Text::new("0"), total_bytes };
        errors.or(Self { commands, next: 0, cells, random })
    }

    pub fn line(&self) -> Option<usize> {
        self.commands.get(self.next).map(|&(line, _)| line)
    }

    pub fn variables(&self) -> Vec<(String, String)> {
        let shown = |text: &Text| text.as_str().chars().take(CHARACTERS_SHOWN).collect();
        self.cells.written.iter().map(|(cell, text)| (cell.to_string(), shown(text))).collect()
    }

    pub fn step(&mut self, console: &mut Console, hal: &mut impl Hal) -> Step {
        let Some(&(line, command)) = self.commands.get(self.next) else {
            return Step::Finished;
        };
        match self.run(command, console, hal) {
            Ok(wait) => Step::Wait(wait),
            Err(message) => Step::Failed(Error::new(line, message)),
        }
    }

    fn run(
        &mut self,
        command: Command,
        console: &mut Console,
        hal: &mut impl Hal,
    ) -> Result<Wait, String> {
        let cells = &mut self.cells;
        let mut next = self.next + 1;
        match command {
            Command::Copy { from, to } => cells.set(to, cells.get(from).clone())?,
            Command::Write(cell) => console.write(cells.get(cell).as_str()),
            Command::Read(cell) => match console.read_line(hal)? {
                Input::Ready(line) => {
                    cells.set(cell, Text::new(&String::from_utf8_lossy(&line)))?
                }
                Input::Partial => return Ok(Wait::Nothing),
                Input::NoKey => return Ok(Wait::Key),
                Input::Ended => return Err("the input ended while `?` waited for a line".into()),
            },
            Command::Call(cell) => {
                let operands = [1, 2, 3, 4].map(|operand| cells.get(operand));
                spend_on_text(hal, operands.iter().map(|text| text.as_str().len()).sum());
                if let Some(result) = function::call(operands, &mut self.random, console)? {
                    cells.set(0, result.clone())?;
                    cells.set(cell, result)?;
                }
            }
            Command::NewLine => console.write("\n"),
            Command::Operate(operator) => {
                let (left, right) = (cells.get(1), cells.get(2));
                spend_on_text(hal, left.as_str().len() + right.as_str().len());
                cells.set(0, operator.apply(left, right)?)?;
            }
            Command::Jump(target) => next = target,
            Command::JumpIfZero(target) if cells.get(0).value()? == 0.0 => next = target,
            Command::JumpIfZero(_) | Command::Nothing => {}
        }
        hal.spend(STATEMENT_COST);
        self.next = next;
        Ok(Wait::Nothing)
    }
}
