//! SNH, "Strings Now Handled": one-character commands over numbered cells of text.

mod code;
mod data;
mod function;
mod operator;
mod run;
mod text;

pub(crate) use run::Interpreter;

use crate::error::{Errors, quote};
use crate::source::is_blank;
use crate::token::Spans;
use crate::{Doubt, Token};

/// Words in the code, which look like a comment while some of their letters are commands.
pub(crate) fn doubts(source: &str) -> Vec<Doubt> {
    let parts = data::parse(source, &mut Errors::default());
    let is_kept = |letter: char| code::token(letter).is_some();
    let doubt = |(line, text): (usize, &str)| {
        let mut words = text.split(|character: char| !character.is_alphabetic());
        let word = words.find(|word| word.contains(is_kept) && !word.chars().all(is_kept))?;
        let kept = word.replace(|letter| !is_kept(letter), "").to_ascii_uppercase();
        let message = format!("{} is no comment here: it runs as {}", quote(word), quote(&kept));
        Some(Doubt { line, message })
    };
    (parts.code_line..).zip(parts.code.lines()).filter_map(doubt).collect()
}

/// One line cannot show which part of the program it is in. So a line without braces counts as
/// code if it holds nothing that would be discarded, and as a comment otherwise.
pub(crate) fn highlight(line: &str) -> Spans {
    let mut spans = Spans::new();
    let mut at = 0;
    let find = |from: usize, sought: char| line[from..].find(sought).map(|offset| from + offset);
    while let Some(open) = find(at, '{')
        && let Some(close) = find(open, '}')
    {
        spans.extend([(at..open, Token::Comment), (open..close + 1, Token::Label)]);
        if data::closes_data(&line[open + 1..close]) {
            highlight_code(line, close + 1, &mut spans);
            return spans;
        }
        let end = find(close, ';').unwrap_or(line.len());
        at = line.len().min(end + 1);
        spans.extend([(close + 1..end, Token::Text), (end..at, Token::Operator)]);
    }
    if at == 0 && line.chars().all(|c| is_blank(c) || code::token(c).is_some()) {
        highlight_code(line, 0, &mut spans);
    } else {
        spans.push((at..line.len(), Token::Comment));
    }
    spans
}

fn highlight_code(line: &str, start: usize, spans: &mut Spans) {
    for (offset, character) in line[start..].char_indices() {
        let at = start + offset;
        match (code::token(character), spans.last_mut()) {
            (Some(token), Some((last, kind))) if token == *kind && last.end == at => last.end += 1,
            (Some(token), _) => spans.push((at..at + 1, token)),
            (None, _) => {}
        }
    }
}
