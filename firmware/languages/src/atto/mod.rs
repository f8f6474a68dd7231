//! Atto, Atto Plus, Atto Minus and nano7: one interpreter with four dialects.

mod dialect;
mod parse;
mod program;
mod report;
mod run;
mod statement;

pub(crate) use dialect::Dialect;
pub(crate) use run::Interpreter;

use crate::Token;
use crate::source::words;
use crate::token::Spans;

pub(crate) fn highlight(line: &str, is_nano7: bool) -> Spans {
    let code = program::without_comment(line);
    let classify = |word: &str| match word.to_ascii_uppercase().as_bytes() {
        b"IF" | b"JMP" | b"RET" | b"PRN" | b"TRC" => Some(Token::Keyword),
        b"NOP" if is_nano7 => Some(Token::Keyword),
        b"INP" if is_nano7 => Some(Token::Function),
        [b'A', b'.', _, ..] if is_nano7 => Some(Token::Variable),
        [b'@'..=b'Z'] => Some(Token::Variable),
        [b'.', _, ..] => Some(Token::Label),
        [sign] if b"+-*/%<>=#".contains(sign) => Some(Token::Operator),
        _ => word.parse::<i32>().ok().map(|_| Token::Number),
    };
    words(code)
        .filter_map(|(range, word)| Some((range, classify(word)?)))
        .chain([(code.len()..line.len(), Token::Comment)])
        .collect()
}
