//! Runs the statements.

use std::sync::Arc;

use fastrand::Rng;
use unosim_hal::{Hal, Wait};

use super::program::Program;
use super::statement::{
    Action, Comparison, Expression, Index, Letter, Operand, Operator, Statement, Variable,
};
use super::{Dialect, report};
use crate::console::{Console, Input};
use crate::source::is_blank;
use crate::step::STATEMENT_COST;
use crate::{Error, Note, Step};

const LAST_INDEX: usize = 32_767;
/// How much of the array [`Interpreter::variables`] lists.
const ELEMENTS_SHOWN: usize = 1024;

#[derive(Clone)]
pub(crate) struct Interpreter {
    program: Arc<Program>,
    memory: Memory,
    next: usize,
    return_slot: Option<usize>,
    completed: u64,
    /// An `INP` has prompted and is under way, so its `IF` is not tested again.
    reading: bool,
}

/// The variables.
#[derive(Clone)]
pub(super) struct Memory {
    dialect: Dialect,
    /// `None` until assigned, which reads as 0.
    pub letters: [Option<i32>; Letter::COUNT],
    pub step: u8,
    pub array: Arc<Vec<i32>>,
    random: Rng,
}

impl Interpreter {
    pub fn load(dialect: Dialect, source: &str, random: Rng) -> Result<Self, Vec<Error>> {
        let program = Arc::new(Program::parse(dialect, source)?);
        let mut letters = [None; Letter::COUNT];
        for (letter, value) in dialect.presets() {
            letters[letter.index()] = Some(value);
        }
        let memory = Memory { dialect, letters, step: 1, array: Arc::new(vec![0]), random };
        Ok(Self { program, memory, next: 0, return_slot: None, completed: 0, reading: false })
    }

    pub fn line(&self) -> Option<usize> {
        self.program.lines.get(self.next).map(|line| line.number)
    }

    pub fn variables(&self) -> Vec<(String, String)> {
        let memory = &self.memory;
        let letters = Letter::all().map(|letter| (letter.to_string(), memory.letter(letter)));
        let elements = memory.array.iter().take(ELEMENTS_SHOWN).enumerate();
        let elements = elements.map(|(index, &value)| (format!("A.{index}"), value));
        let values: Vec<_> = match memory.dialect {
            Dialect::Atto | Dialect::Minus => letters.collect(),
            Dialect::Plus => letters.chain([("@".into(), memory.step.into())]).collect(),
            Dialect::Nano7 => letters.skip(1).chain(elements).collect(),
        };
        values.into_iter().map(|(name, value)| (name, value.to_string())).collect()
    }

    pub fn step(&mut self, console: &mut Console, hal: &mut impl Hal) -> Step {
        let program = Arc::clone(&self.program);
        let Some(line) = program.lines.get(self.next) else {
            if program.wants_report {
                console.write(report::write(&program, &self.memory, self.completed));
            }
            return Step::Finished;
        };
        match self.run(&line.statement, console, hal) {
            Ok(wait) => Step::Wait(wait),
            Err(message) => Step::Failed(Error::new(line.number, message)),
        }
    }

    fn run(
        &mut self,
        statement: &Statement,
        console: &mut Console,
        hal: &mut impl Hal,
    ) -> Result<Wait, String> {
        let mut next = self.next + 1;
        let mut action = &statement.action;
        if !self.reading {
            hal.spend(STATEMENT_COST);
            if let Some((left, comparison, right)) = statement.condition
                && !self.memory.compare(left, comparison, right)?
            {
                action = &Action::Nothing;
            }
        }
        match action {
            Action::Assign(target, expression) => {
                let value = self.memory.evaluate(*expression)?;
                self.memory.store(*target, value)?;
            }
            Action::Input { target, prompt } => {
                if let Some(wait) = self.input(*target, prompt, console, hal)? {
                    return Ok(wait);
                }
            }
            Action::Print(variables) => {
                for &variable in variables {
                    let value = self.memory.stored(variable)?;
                    match variable {
                        Variable::Letter(name) if name.holds_byte() => console.write([value as u8]),
                        _ => console.write(value.to_string()),
                    }
                }
            }
            Action::Jump(target) => {
                self.return_slot = Some(next);
                next = *target;
            }
            Action::Return => next = self.return_slot.ok_or("RET before any jump")?,
            Action::Nothing => {}
        }
        self.next = next;
        self.completed += 1;
        if Some(self.completed) == self.program.dialect.endless_at() {
            return Err(format!(
                "{} statements have run: taken for an endless loop",
                self.completed
            ));
        }
        Ok(Wait::Nothing)
    }

    /// Carries an `INP` on. Gives what it waits for, unless it is done.
    fn input(
        &mut self,
        target: Variable,
        prompt: &str,
        console: &mut Console,
        hal: &mut impl Hal,
    ) -> Result<Option<Wait>, String> {
        if self.reading {
            let line = match console.read_line(hal)? {
                Input::Ready(line) => line,
                Input::Partial => return Ok(Some(Wait::Nothing)),
                Input::NoKey => return Ok(Some(Wait::Key)),
                Input::Ended => return Err("the input ended while INP waited for a number".into()),
            };
            if let Ok(number) = String::from_utf8_lossy(&line).trim_matches(is_blank).parse() {
                self.reading = false;
                return self.memory.store(target, number).map(|()| None);
            }
        } else {
            // A bad index is reported before anyone types a number for it.
            self.memory.stored(target)?;
            self.reading = true;
        }
        console.note(Note::Prompt(prompt.into()));
        Ok(Some(Wait::Nothing))
    }
}

impl Memory {
    pub fn letter(&self, letter: Letter) -> i32 {
        self.letters[letter.index()].unwrap_or(0)
    }

    /// The element's position, once the array reaches that far.
    fn element(&mut self, index: Index) -> Result<usize, String> {
        let index = match index {
            Index::Number(number) => number,
            Index::Letter(letter) => self.letter(letter),
        };
        let Ok(position @ ..=LAST_INDEX) = usize::try_from(index) else {
            return Err(format!("the array index {index} is outside 0 to {LAST_INDEX}"));
        };
        if position >= self.array.len() {
            Arc::make_mut(&mut self.array).resize(position + 1, 0);
        }
        Ok(position)
    }

    /// What the variable holds, which for `R` is its bound.
    fn stored(&mut self, variable: Variable) -> Result<i32, String> {
        match variable {
            Variable::Letter(letter) => Ok(self.letter(letter)),
            Variable::Step => Ok(self.step.into()),
            Variable::Element(index) => self.element(index).map(|position| self.array[position]),
        }
    }

    fn store(&mut self, variable: Variable, value: i32) -> Result<(), String> {
        match variable {
            Variable::Letter(letter) => {
                let value = if letter.holds_byte() { value & 0xff } else { value };
                self.letters[letter.index()] = Some(value);
            }
            Variable::Step => self.step = value as u8,
            Variable::Element(index) => {
                let position = self.element(index)?;
                Arc::make_mut(&mut self.array)[position] = value;
            }
        }
        Ok(())
    }

    fn operand(&mut self, operand: Operand) -> Result<i32, String> {
        match operand {
            Operand::Number(number) => Ok(number),
            Operand::Variable(Variable::Letter(Letter::R)) => {
                let largest = self.dialect.largest_random(self.letter(Letter::R));
                Ok(self.random.i32(0..=largest))
            }
            Operand::Variable(variable) => self.stored(variable),
        }
    }

    fn evaluate(&mut self, expression: Expression) -> Result<i32, String> {
        let (left, operator, right) = match expression {
            Expression::Copy(value) => return self.operand(value),
            Expression::Square(value) => return Ok(self.operand(value)?.wrapping_pow(2)),
            Expression::Compute(left, operator, right) => {
                (self.operand(left)?, operator, self.operand(right)?)
            }
        };
        match operator {
            Operator::Divide | Operator::Remainder if right == 0 => Err("division by zero".into()),
            Operator::Add => Ok(left.wrapping_add(right)),
            Operator::Subtract => Ok(left.wrapping_sub(right)),
            Operator::Multiply => Ok(left.wrapping_mul(right)),
            Operator::Divide => Ok(left.wrapping_div(right)),
            Operator::Remainder => Ok(left.wrapping_rem(right)),
        }
    }

    fn compare(&mut self, left: Operand, test: Comparison, right: Operand) -> Result<bool, String> {
        let (left, right) = (self.operand(left)?, self.operand(right)?);
        Ok(match test {
            Comparison::Less => left < right,
            Comparison::Greater => left > right,
            Comparison::Equal => left == right,
            Comparison::Unequal => left != right,
        })
    }
}
