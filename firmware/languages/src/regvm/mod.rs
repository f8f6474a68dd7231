//! The register language: the machine language of Sky Machine.

mod instruction;
mod memory;
mod parse;
mod run;
mod system;

pub(crate) use run::Interpreter;

use crate::source::{is_blank, numbered_lines, words};
use crate::token::Spans;
use crate::{Doubt, Token};
use instruction::{Instruction, index_of};
use parse::Line;

/// Instructions that are skipped for being indented, and jumps that lead nowhere.
pub(crate) fn doubts(source: &str) -> Vec<Doubt> {
    let Ok(program) = parse::program(source) else { return Vec::new() };
    let indented = numbered_lines(source).filter_map(|(line, text)| {
        let rest = text.strip_prefix(is_blank)?.trim_start_matches(is_blank);
        let is_lost = !matches!(parse::line(rest, &mut Spans::new()), Ok(Line::Skipped) | Err(_));
        is_lost.then(|| Doubt { line, message: "this line is indented, so it is skipped".into() })
    });
    let jumps = program.instructions.iter().filter_map(|&(line, instruction)| {
        let (Instruction::Jump(target) | Instruction::JumpIfOne(_, target)) = instruction else {
            return None;
        };
        Some(Doubt { line, message: index_of(target, program.instructions.len()).err()? })
    });
    let mut doubts: Vec<_> = indented.chain(jumps).collect();
    doubts.sort_by_key(|doubt| doubt.line);
    doubts
}

pub(crate) fn highlight(line: &str) -> Spans {
    let mut spans = Spans::new();
    match parse::line(line, &mut spans) {
        Ok(Line::Skipped | Line::Instruction(_)) => {
            let end = spans.last().map_or(0, |(range, _)| range.end);
            let ignored = words(&line[end..]).next();
            spans.extend(ignored.map(|(word, _)| (end + word.start..line.len(), Token::Comment)));
        }
        Ok(Line::Greeting(text)) => spans.push((line.len() - text.len()..line.len(), Token::Text)),
        Err(_) => {}
    }
    spans
}
