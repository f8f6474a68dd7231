//! Reads a program's lines.

use std::ops::Range;

use super::instruction::{FileInstruction, Instruction, Target};
use super::memory::{Area, Cell, Register};
use crate::error::{Errors, quote, quote_code};
use crate::source::{is_digits, numbered_lines, words};
use crate::token::Spans;
use crate::{Error, Token};

const MAX_INSTRUCTIONS: usize = 10_000;

pub(super) struct Program {
    /// Each with its source line.
    pub instructions: Vec<(usize, Instruction)>,
    /// What the `PRIT` lines print.
    pub greeting: String,
}

pub(super) enum Line<'a> {
    Skipped,
    Greeting(&'a str),
    Instruction(Instruction),
}

pub(super) fn program(source: &str) -> Result<Program, Vec<Error>> {
    let mut program = Program { instructions: Vec::new(), greeting: String::new() };
    let mut errors = Errors::default();
    for (number, text) in numbered_lines(source) {
        match line(text, &mut Spans::new()) {
            Ok(Line::Skipped) => {}
            Ok(Line::Greeting(text)) => program.greeting.extend([text, "\n"]),
            Ok(Line::Instruction(_)) if program.instructions.len() == MAX_INSTRUCTIONS => {
                errors.add(
                    number,
                    format!("the program has more than {MAX_INSTRUCTIONS} instructions"),
                );
                break;
            }
            Ok(Line::Instruction(instruction)) => program.instructions.push((number, instruction)),
            Err(message) => errors.add(number, message),
        }
    }
    errors.or(program)
}

/// Reads one line, and adds what it has understood to `spans`.
pub(super) fn line<'a>(text: &'a str, spans: &mut Spans) -> Result<Line<'a>, String> {
    let mut words = words(text).take_while(|(_, word)| !word.starts_with('#'));
    let first = words.next().filter(|_| text.starts_with(|c: char| c.is_ascii_alphabetic()));
    let Some((range, word)) = first else {
        return Ok(Line::Skipped);
    };
    let name = word.to_ascii_uppercase();
    spans.push((range, Token::Keyword));
    if name == "PRIT" {
        return Ok(Line::Greeting(&text[word.len()..]));
    }
    let Some(instruction) = (Operands { name: &name, words, spans }).instruction()? else {
        spans.pop();
        return Err(format!("{} is not an instruction", quote_code(word)));
    };
    Ok(Line::Instruction(instruction))
}

struct Operands<'a, Words> {
    name: &'a str,
    words: Words,
    spans: &'a mut Spans,
}

impl<'text, Words: Iterator<Item = (Range<usize>, &'text str)>> Operands<'_, Words> {
    fn instruction(&mut self) -> Result<Option<Instruction>, String> {
        Ok(Some(match self.name {
            "MOVE" => Instruction::Point(self.register()?, self.cell()?),
            "ASSN" => Instruction::Assign(self.register()?, self.value()?),
            "ASSV" => Instruction::Map(|value| value, self.registers()?),
            "ADDO" => Instruction::Map(|value| value.wrapping_add(1), [self.register()?; 2]),
            "NOTC" => Instruction::Map(|value| (value == 0).into(), [self.register()?; 2]),
            "ADDN" => self.compute(|a, b| Some(a.wrapping_add(b)))?,
            "MULT" => self.compute(|a, b| Some(a.wrapping_mul(b)))?,
            "DIVI" => self.compute(|a, b| (b != 0).then(|| a.wrapping_div(b)))?,
            "MODE" => self.compute(|a, b| (b != 0).then(|| a.wrapping_rem(b)))?,
            "COMP" => self.compute(|a, b| Some((a < b).into()))?,
            "EQAL" => self.compute(|a, b| Some((a == b).into()))?,
            "NEQL" => self.compute(|a, b| Some((a != b).into()))?,
            "ANDC" => self.compute(|a, b| Some((a != 0 && b != 0).into()))?,
            "ORLC" => self.compute(|a, b| Some((a != 0 || b != 0).into()))?,
            "JUMP" => Instruction::Jump(self.target()?),
            "CJMP" => Instruction::JumpIfOne(self.register()?, self.target()?),
            "HALT" => Instruction::Halt,
            "PUTI" => Instruction::PutInteger(self.register()?),
            "PUTC" => Instruction::PutByte(self.register()?),
            "PUTS" => Instruction::PutIndexed(self.registers()?),
            "PUSH" => Instruction::LoadIndexed(self.registers()?),
            "STOR" => Instruction::StoreIndexed(self.registers()?),
            "GETC" => Instruction::GetByte(self.register()?),
            "GETI" => Instruction::GetDigit(self.register()?),
            "GETS" => Instruction::GetLine(self.registers()?),
            "CLER" => Instruction::Screen("\x1b[2J\x1b[H"),
            "CTCT" => Instruction::Screen(match self.word("a colour", Token::Text)? {
                "R" => "\x1b[31m",
                "G" => "\x1b[32m",
                "Y" => "\x1b[33m",
                "B" => "\x1b[34m",
                _ => "\x1b[0m",
            }),
            "TIME" => Instruction::Time(self.register()?),
            "REST" => Instruction::Rest(self.register()?),
            "RUNF" => Instruction::RunFile(self.register()?),
            "OPEN" => Instruction::File(FileInstruction::Open(self.registers()?)),
            "CLOS" => Instruction::File(FileInstruction::Close(self.register()?)),
            "READ" => Instruction::File(FileInstruction::Print(self.register()?)),
            "WRIT" | "APND" => Instruction::File(FileInstruction::Write(self.registers()?)),
            "FGET" => Instruction::File(FileInstruction::GetByte(self.registers()?)),
            "MAKE" => Instruction::File(FileInstruction::Make(self.register()?)),
            "KILL" => Instruction::File(FileInstruction::Delete(self.register()?)),
            _ => return Ok(None),
        }))
    }

    fn compute(&mut self, compute: fn(i32, i32) -> Option<i32>) -> Result<Instruction, String> {
        Ok(Instruction::Compute(compute, self.registers()?))
    }

    fn word(&mut self, wanted: &str, token: Token) -> Result<&'text str, String> {
        let missing = || format!("{} is missing an operand: {wanted}", self.name);
        let (range, word) = self.words.next().ok_or_else(missing)?;
        self.spans.push((range, token));
        Ok(word)
    }

    fn integer(&mut self, wanted: &str, token: Token) -> Result<i64, String> {
        let word = self.word(wanted, token)?;
        if !is_integer(word) {
            return Err(format!("{} is not {wanted}", quote_code(word)));
        }
        word.parse().map_err(|_| format!("{} is too large for {wanted}", quote(word)))
    }

    fn register(&mut self) -> Result<Register, String> {
        Register::new(self.integer("a register number", Token::Variable)?)
    }

    fn registers<const N: usize>(&mut self) -> Result<[Register; N], String> {
        let mut registers = [Register::default(); N];
        for register in &mut registers {
            *register = self.register()?;
        }
        Ok(registers)
    }

    fn target(&mut self) -> Result<Target, String> {
        self.integer("an instruction number", Token::Label)
    }

    fn cell(&mut self) -> Result<Cell, String> {
        let address = self.integer("an address", Token::Number)?;
        let area = match self.word("an area, I, C or S", Token::Function)? {
            "I" | "i" => Area::I,
            "C" | "c" => Area::C,
            "S" | "s" => Area::S,
            other => return Err(format!("{} is not an area: use I, C or S", quote_code(other))),
        };
        Cell::new(area, address)
    }

    fn value(&mut self) -> Result<i32, String> {
        let word = self.word("a value", Token::Number)?;
        match word.as_bytes() {
            _ if is_integer(word) => {
                word.parse().map_err(|_| format!("{} does not fit in 32 bits", quote(word)))
            }
            &[character] => Ok(character.into()),
            _ => Err(format!("{} is not an integer or one ASCII character", quote_code(word))),
        }
    }
}

fn is_integer(word: &str) -> bool {
    is_digits(word.strip_prefix('-').unwrap_or(word))
}
