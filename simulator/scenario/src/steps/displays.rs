//! Checking what a display shows.

use std::fmt;
use std::sync::Arc;

use async_trait::async_trait;
use unosim_board::{BoardTime, Cycles};
use unosim_circuit::{Placed, Rgb};

use super::parts::{PART_ID, part_on};
use super::{Action, Kind, Read, Reader, TIMEOUT};
use crate::format::{Fields, Form, Key, Node, Value};
use crate::play::{Halt, Pattern, Player};
use crate::problem::Mistake;
use crate::{display, quote};

const TEXT: Key = Key::optional("text", Form::Text, "Text to find within a row.");
const REGEX: Key = Key::optional("regex", Form::Text, "A regex to find in the rows.");
const LINES: Key = Key::optional(
    "lines",
    Form::List(&Form::Text),
    "The whole rows, less their trailing spaces. Rows that are left out must be blank.",
);

const EXPECT_KEYS: &[Key] = &[
    PART_ID,
    TEXT,
    REGEX,
    LINES,
    Key::optional("timeout", Form::Duration, "The board time allowed; none by default."),
];
const WAIT_KEYS: &[Key] = &[PART_ID, TEXT, REGEX, LINES, TIMEOUT];

pub const EXPECT_TEXT: Kind = Kind {
    name: "expect-text",
    about: "Check what a character or segment display shows now.",
    form: Form::Map(EXPECT_KEYS),
    example: "{part-id: lcd, text: Hello}",
    read: |node, reader| {
        read_text(
            node,
            &Fields::read(node, "`expect-text`", EXPECT_KEYS)?,
            reader,
            Some(Cycles::ZERO),
        )
    },
};

pub const WAIT_TEXT: Kind = Kind {
    name: "wait-text",
    about: "Run until a character or segment display shows something.",
    form: Form::Map(WAIT_KEYS),
    example: "{part-id: lcd, text: Hello}",
    read: |node, reader| {
        read_text(node, &Fields::read(node, "`wait-text`", WAIT_KEYS)?, reader, None)
    },
};

/// The part that a step names, if it has pixels.
pub(super) fn with_pixels<'a>(id: &Node, reader: &'a Reader<'_>) -> Result<&'a Placed, Mistake> {
    let part = reader.plan.find(id)?;
    if !part.kind.has_pixels {
        let mistake =
            id.mistake(format!("`{}` is a {}, which has no pixels", part.id, part.kind.name));
        return Err(mistake.help(format!("`unosim parts {}` says what it has", part.kind.name)));
    }
    Ok(part)
}

fn read_text(
    node: &Node,
    fields: &Fields<'_>,
    reader: &mut Reader<'_>,
    usual: Option<Cycles>,
) -> Read {
    let id = fields.need("part-id")?;
    let part = reader.plan.find(id)?;
    if !part.kind.has_text {
        let help = if part.kind.has_pixels {
            "`expect-pixel` or `take-screenshot`"
        } else {
            "`expect-part`"
        };
        let mistake =
            id.mistake(format!("`{}` is a {}, which shows no text", part.id, part.kind.name));
        return Err(mistake.help(format!("use {help}")));
    }
    let id = part.id.clone();
    fields.not_both("text", "regex")?;
    fields.not_both("text", "lines")?;
    fields.not_both("regex", "lines")?;
    let wanted = if let Some(text) = fields.get("text") {
        if text.text()?.trim().is_empty() || text.text()?.contains('\n') {
            let mistake = text.mistake("`text` is looked for within one row, and can't be blank");
            return Err(mistake.help("use `lines` for several rows, or `lines: []` for none"));
        }
        Wanted::Text(text.text()?.into())
    } else if let Some(regex) = fields.get("regex") {
        Wanted::Regex(reader.regex(regex)?)
    } else {
        let lacking =
            || node.mistake("this needs `text`, `regex` or `lines`").help("add one of them");
        let row = |row: &Node| match row.value {
            Value::Empty => Ok(String::new()),
            _ => row.text().map(|text| text.trim_end_matches(' ').to_owned()),
        };
        let rows = fields.get("lines").ok_or_else(lacking)?.list()?;
        Wanted::Lines(rows.iter().map(row).collect::<Result<_, _>>()?)
    };
    Ok(Arc::new(Text { id, wanted, timeout: fields.maybe("timeout", Node::duration)?.or(usual) }))
}

#[derive(Debug)]
enum Wanted {
    Text(String),
    Regex(Pattern),
    Lines(Vec<String>),
}

impl Wanted {
    fn is_in(&self, rows: &[String]) -> bool {
        let trimmed = || rows.iter().map(|row| row.trim_end_matches(' '));
        match self {
            Self::Text(text) => rows.iter().any(|row| row.contains(text)),
            Self::Regex(regex) => regex.is_in(trimmed().collect::<Vec<_>>().join("\n").as_bytes()),
            Self::Lines(lines) => {
                let blanks = std::iter::repeat_n("", rows.len().saturating_sub(lines.len()));
                trimmed().eq(lines.iter().map(String::as_str).chain(blanks))
            }
        }
    }
}

impl fmt::Display for Wanted {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Text(text) => f.write_str(&quote::string(text)),
            Self::Regex(regex) => regex.fmt(f),
            Self::Lines(lines) if lines.is_empty() => f.write_str("nothing"),
            Self::Lines(lines) => {
                write!(
                    f,
                    "just [{}]",
                    lines.iter().map(|it| quote::string(it)).collect::<Vec<_>>().join(", ")
                )
            }
        }
    }
}

#[derive(Debug)]
struct Text {
    id: String,
    wanted: Wanted,
    timeout: Option<Cycles>,
}

#[async_trait(?Send)]
impl Action for Text {
    async fn play(&self, player: &mut Player<'_>) -> Result<(), Halt> {
        let timeout = player.timeout(self.timeout);
        let rows = |player: &Player<'_>| Ok(part_on(player, &self.id)?.text().unwrap_or_default());
        if player.poll(timeout, |player| Ok(self.wanted.is_in(&rows(player)?))).await? {
            return Ok(());
        }
        let mut expected = format!("`{}` to show {}", self.id, self.wanted);
        if timeout > Cycles::ZERO {
            expected += &format!(" within {}", timeout.describe());
        }
        let shown: Vec<_> = rows(player)?.iter().map(|row| quote::string(row.trim_end())).collect();
        let picture = display::draw(part_on(player, &self.id)?);
        Err(Halt::shown(expected, format!("[{}]", shown.join(", ")), picture))
    }
}

const PIXEL_KEYS: &[Key] = &[
    PART_ID,
    Key::required("x", Form::Integer(0, 65_535), "The column, or an LED's number, from 0."),
    Key::optional("y", Form::Integer(0, 65_535), "The row, from 0 at the top; 0 by default."),
    Key::required("color", Form::Text, "on, off, or a colour in quotes, as \"#ff8000\"."),
];

pub const EXPECT_PIXEL: Kind = Kind {
    name: "expect-pixel",
    about: "Check one pixel of a display, or one LED of a strip, now.",
    form: Form::Map(PIXEL_KEYS),
    example: "{part-id: oled, x: 0, y: 0, color: on}",
    read: |node, reader| {
        let fields = Fields::read(node, "`expect-pixel`", PIXEL_KEYS)?;
        let place = |node: &Node| node.integer(0..=65_535);
        Ok(Arc::new(Pixel {
            id: with_pixels(fields.need("part-id")?, reader)?.id.clone(),
            x: place(fields.need("x")?)?,
            y: fields.maybe("y", place)?.unwrap_or(0),
            color: color(fields.need("color")?)?,
        }))
    },
};

/// A colour, or `None` for any but black.
fn color(node: &Node) -> Result<Option<Rgb>, Mistake> {
    let text = node.text()?.to_ascii_lowercase();
    let digits = text.strip_prefix('#').filter(|it| it.len() == 6 && !it.starts_with('+'));
    match (text.as_str(), digits.and_then(|digits| u32::from_str_radix(digits, 16).ok())) {
        ("on" | "true", _) => Ok(None),
        ("off" | "false", _) => Ok(Some(Rgb::BLACK)),
        (_, Some(number)) => Ok(Some(Rgb([16, 8, 0].map(|shift| (number >> shift) as u8)))),
        _ => Err(node
            .mistake(format!("`{}` is not a colour", node.summary()))
            .help("use on, off, or six hexadecimal digits in quotes, as \"#ff8000\"")),
    }
}

#[derive(Debug)]
struct Pixel {
    id: String,
    x: usize,
    y: usize,
    color: Option<Rgb>,
}

#[async_trait(?Send)]
impl Action for Pixel {
    async fn play(&self, player: &mut Player<'_>) -> Result<(), Halt> {
        let Self { id, x, y, color } = self;
        let part = part_on(player, id)?;
        let word = |color: Rgb| if color == Rgb::BLACK { "off".into() } else { color.to_string() };
        let seen = match part.pixels().map(|pixels| (pixels.get(*x, *y), pixels)) {
            Some((Some(seen), _)) if color.map_or(seen != Rgb::BLACK, |it| it == seen) => {
                return Ok(());
            }
            Some((Some(seen), _)) => word(seen),
            Some((None, it)) => format!("no such pixel: it has {}×{}", it.width(), it.height()),
            None => "no pixels".into(),
        };
        let expected =
            format!("pixel ({x}, {y}) of `{id}` to be {}", color.map_or("on".into(), word));
        Err(Halt::shown(expected, seen, display::draw_pixels(part)))
    }
}
