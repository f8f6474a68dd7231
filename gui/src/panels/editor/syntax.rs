//! Colours for a program's text.

use egui::text::LayoutJob;
use egui::{Color32, TextFormat};
use unosim_board::languages::Token;
use unosim_board::{Lang, basic_tools, languages};

use crate::look::{Palette, font};

pub const LINE_HEIGHT: f32 = 18.0;

/// A text in no language of ours is a sketch.
fn tokens(lang: Option<Lang>, line: &str) -> Vec<(std::ops::Range<usize>, Token)> {
    match lang {
        Some(Lang::Basic) => basic_tools::highlight(line),
        Some(Lang::Script(language)) => languages::highlight(language, line),
        None => super::sketch::tokens(line),
    }
}

/// Whether a program can stop at this line.
pub fn has_code(lang: Option<Lang>, line: &str) -> bool {
    let does_something = |(bytes, token): &(std::ops::Range<usize>, Token)| {
        !matches!(token, Token::Comment | Token::Label)
            && line.get(bytes.clone()).is_none_or(|piece| !piece.trim().is_empty())
    };
    tokens(lang, line).iter().any(does_something)
}

fn color(token: Token, colors: &Palette) -> Color32 {
    match token {
        Token::Keyword => colors.inks[0],
        Token::Number => colors.inks[1],
        Token::Function => colors.inks[2],
        Token::Text => colors.inks[3],
        Token::Label => colors.inks[4],
        Token::Comment => colors.muted,
        Token::Variable | Token::Operator => colors.text,
    }
}

/// The text in colour.
pub fn highlighted(text: &str, lang: Option<Lang>, colors: &Palette) -> LayoutJob {
    let mut job = LayoutJob::default();
    let mut append = |text: &str, color| {
        job.append(
            text,
            0.0,
            TextFormat {
                line_height: Some(LINE_HEIGHT),
                ..TextFormat::simple(font::code(), color)
            },
        );
    };
    for line in text.split_inclusive('\n') {
        let mut done = 0;
        for (range, token) in tokens(lang, line.trim_end_matches('\n')) {
            if let (Some(gap), Some(piece)) = (line.get(done..range.start), line.get(range.clone()))
            {
                append(gap, colors.text);
                append(piece, color(token, colors));
                done = range.end;
            }
        }
        append(&line[done..], colors.text);
    }
    if text.is_empty() {
        append("", colors.text);
    }
    job
}

/// The variables that a BASIC program names.
pub fn basic_letters(text: &str) -> std::collections::BTreeSet<char> {
    let of_line = |line: &str| -> Vec<char> {
        let variables =
            basic_tools::highlight(line).into_iter().filter(|(_, token)| *token == Token::Variable);
        variables.filter_map(|(range, _)| line.get(range)?.chars().next()).collect()
    };
    text.lines().flat_map(of_line).map(|letter| letter.to_ascii_uppercase()).collect()
}

/// A scenario, with each line's first key or its comment in colour.
pub fn yaml(text: &str, colors: &Palette) -> LayoutJob {
    let mut job = LayoutJob::default();
    for line in text.split_inclusive('\n').chain(text.is_empty().then_some("")) {
        let body = line.trim_start_matches([' ', '-']);
        let is_key = |key: &&str| key.chars().all(|c| c.is_ascii_lowercase() || c == '-');
        let (marked, token) = match body.split_once(':').map(|(key, _)| key).filter(is_key) {
            _ if body.starts_with('#') => (body, Token::Comment),
            key => (key.unwrap_or_default(), Token::Keyword),
        };
        for (text, color) in [
            (&line[..line.len() - body.len()], colors.muted),
            (marked, color(token, colors)),
            (&body[marked.len()..], colors.text),
        ] {
            let format = TextFormat::simple(font::figures(), color);
            job.append(text, 0.0, TextFormat { line_height: Some(LINE_HEIGHT), ..format });
        }
    }
    job
}
