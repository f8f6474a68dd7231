//! YAML as a tree that remembers positions.
//!
//! Scalars stay text until a key says what they are, so `wait-serial: 007` waits for `007`.

use std::collections::{HashMap, HashSet};
use std::ops::Range;
use std::rc::Rc;

use granit_parser::{Event, Marker, Parser, ScalarStyle, ScanError};

use super::blanks::with_plain_separators;
use super::pasted::{advice, indentation, with_tabs_expanded};
use super::traps;
use crate::problem::{Mistake, Position};
use crate::{limits, quote};

/// A value and its place. Clones share the value.
#[derive(Clone, Debug)]
pub struct Node {
    pub at: Position,
    pub value: Value,
}

#[derive(Clone, Debug)]
pub enum Value {
    Empty,
    Scalar { text: Rc<str>, quoted: bool, span: Range<usize> },
    List(Rc<[Node]>),
    Map(Rc<[(Node, Node)]>),
}

impl Node {
    /// The value on one line, cut short if it is long.
    pub fn summary(&self) -> String {
        const WIDTH: usize = 100;
        let mut text = String::new();
        self.summarise(&mut text, WIDTH);
        quote::shortened(&text, WIDTH)
    }

    fn summarise(&self, out: &mut String, width: usize) {
        let entries: Vec<(Option<&Self>, &Self)> = match &self.value {
            Value::Empty => return,
            Value::Scalar { text, quoted, .. } => {
                let text = quote::shortened(text, width);
                return out.push_str(&if *quoted { quote::string(&text) } else { text });
            }
            Value::List(items) => items.iter().take(width).map(|item| (None, item)).collect(),
            Value::Map(pairs) => {
                pairs.iter().take(width).map(|(key, value)| (Some(key), value)).collect()
            }
        };
        let is_map = matches!(self.value, Value::Map(_));
        out.push(if is_map { '{' } else { '[' });
        for (index, (key, value)) in entries.into_iter().enumerate() {
            if out.len() > 4 * width {
                break;
            }
            out.push_str(if index > 0 { ", " } else { "" });
            if let Some(key) = key {
                key.summarise(out, width);
                out.push_str(": ");
            }
            value.summarise(out, width);
        }
        out.push(if is_map { '}' } else { ']' });
    }
}

/// Reads one document, forgiving the blanks that editors and web pages put in. Also gives warnings.
pub fn parse(text: &str) -> Result<(Node, Vec<Mistake>), Mistake> {
    let build = |text: &str| {
        let root = build(text)?;
        let warnings = traps::warnings(&root, text);
        Ok((root, warnings))
    };
    let text = with_plain_separators(text);
    let as_written = build(&text);
    if as_written.is_ok() || !text.lines().any(|line| indentation(line).contains('\t')) {
        return as_written;
    }
    let mut attempts = [2, 4, 8].into_iter().map(|width| build(&with_tabs_expanded(&text, width)));
    attempts.find(Result::is_ok).unwrap_or(as_written)
}

/// What a value amounts to once its aliases are written out.
#[derive(Clone, Copy, Default)]
struct Weight {
    values: usize,
    bytes: usize,
    depth: usize,
}

/// A list or map whose end is still to come.
struct Open {
    at: Position,
    is_map: bool,
    anchor: usize,
    items: Vec<Node>,
    weight: Weight,
}

fn build(text: &str) -> Result<Node, Mistake> {
    let mut open: Vec<Open> = Vec::new();
    let mut anchors: HashMap<usize, (Value, Weight)> = HashMap::new();
    let (mut total, mut root) = (Weight::default(), None);
    for next in Parser::new_from_str(text) {
        let (event, span) = next.map_err(|error| syntax_error(&error, text))?;
        let mut at = position(&span.start);
        if event
            .tag()
            .is_some_and(|tag| !matches!(tag.core_suffix(), Some("str" | "int" | "float")))
        {
            let mistake = Mistake::new(at, "a scenario takes no YAML tags");
            return Err(mistake.help("put text that starts with `!` in quotes"));
        }
        let (value, weight, anchor) = match event {
            Event::SequenceStart { anchor_id, .. } | Event::MappingStart { anchor_id, .. } => {
                let is_map = matches!(event, Event::MappingStart { .. });
                total.values += 1;
                check(at, total, open.len() + 1)?;
                let weight = Weight { values: 1, bytes: 0, depth: 1 };
                open.push(Open { at, is_map, anchor: anchor_id, items: Vec::new(), weight });
                continue;
            }
            Event::SequenceEnd { .. } | Event::MappingEnd { .. } => {
                let Some(ended) = open.pop() else { continue };
                at = ended.at;
                total.values -= ended.weight.values;
                total.bytes -= ended.weight.bytes;
                let value = if ended.is_map {
                    refuse_accidental_keys(&ended.items, text)?;
                    Value::Map(merged(&ended.items))
                } else {
                    Value::List(ended.items.into())
                };
                (value, ended.weight, ended.anchor)
            }
            Event::Scalar { value, style, anchor_id, .. } => {
                let weight = Weight { values: 1, bytes: value.len(), depth: 0 };
                let value = match style {
                    ScalarStyle::Plain { implicit: true, .. } => Value::Empty,
                    _ => Value::Scalar {
                        text: (*value).into(),
                        quoted: !matches!(style, ScalarStyle::Plain { .. }),
                        span: span.byte_range().unwrap_or_default(),
                    },
                };
                (value, weight, anchor_id)
            }
            Event::Alias { anchor_id, .. } => {
                let endless = || Mistake::new(at, "this alias stands for a value that contains it");
                let (value, weight) = anchors.get(&anchor_id).cloned().ok_or_else(endless)?;
                (value, weight, 0)
            }
            _ => continue,
        };
        total.values += weight.values;
        total.bytes += weight.bytes;
        check(at, total, open.len() + weight.depth)?;
        if anchor != 0 {
            anchors.insert(anchor, (value.clone(), weight));
        }
        let node = Node { at, value };
        match open.last_mut() {
            Some(parent) => {
                parent.items.push(node);
                parent.weight.values += weight.values;
                parent.weight.bytes += weight.bytes;
                parent.weight.depth = parent.weight.depth.max(weight.depth + 1);
            }
            None if matches!(node.value, Value::Empty) => {}
            None if root.is_some() => {
                let mistake = Mistake::new(at, "a second YAML document starts here");
                return Err(mistake.help("give each scenario a file of its own"));
            }
            None => root = Some(node),
        }
    }
    root.ok_or_else(|| {
        Mistake::new(Position::START, "the file is empty").help("a scenario needs `steps`")
    })
}

/// Refuses keys that come from a stray comma, or from a missing space after a dash.
fn refuse_accidental_keys(items: &[Node], source: &str) -> Result<(), Mistake> {
    let mut previous: Option<&Node> = None;
    for [key, value] in items.as_chunks().0 {
        if let Value::Scalar { text, quoted: false, span } = &key.value {
            let after = source.get(span.end..).unwrap_or_default();
            let is_bare =
                matches!(value.value, Value::Empty) && !after.trim_start().starts_with(':');
            if lacks_space_after_dash(text) {
                return Err(missing_space(key.at, text));
            } else if let Some(Value::Scalar { text: before, quoted: false, span: start }) =
                previous.map(|it| &it.value).filter(|_| is_bare && !text.contains(':'))
            {
                let whole =
                    quote::shortened(source.get(start.start..span.end).unwrap_or(text), 100);
                let is_digit = |c: char| c.is_ascii_digit();
                let is_decimal = start.end + 1 == span.start
                    && before.trim_start_matches('-').chars().all(|c| c.is_ascii_digit())
                    && text.starts_with(is_digit);
                let help = if is_decimal {
                    format!("write a decimal point, as in `{}`", whole.replace(',', "."))
                } else {
                    format!("put text with a comma in quotes: \"{whole}\"")
                };
                let message =
                    format!("between braces a comma ends a value, so `{whole}` is cut in two");
                return Err(key.mistake(message).help(help));
            }
        }
        previous = Some(value);
    }
    Ok(())
}

fn lacks_space_after_dash(text: &str) -> bool {
    text.strip_prefix('-')
        .is_some_and(|rest| rest.starts_with(|c: char| c.is_alphabetic() || c == '{'))
}

fn missing_space(at: Position, item: &str) -> Mistake {
    let help = format!("write `- {}`", quote::shortened(&item[1..], 100));
    Mistake::new(at, "a space is missing after the dash").help(help)
}

/// A map's keys and values, with those that `<<: *alias` or `<<: [*a, *b]` brings in. Its own
/// override those, and an earlier alias a later.
fn merged(items: &[Node]) -> Rc<[(Node, Node)]> {
    let (mut pairs, mut brought) = (Vec::new(), Vec::new());
    for [key, value] in items.as_chunks().0 {
        let maps =
            if let Value::List(items) = &value.value { items } else { std::slice::from_ref(value) };
        if key.text() == Ok("<<") && maps.iter().all(Node::is_map) {
            brought.extend(maps.iter().flat_map(Node::pairs).flatten());
        } else {
            pairs.push((key.clone(), value.clone()));
        }
    }
    if !brought.is_empty() {
        let mut taken: HashSet<_> = pairs.iter().filter_map(|(key, _)| key.text().ok()).collect();
        brought.retain(|(key, _)| key.text().ok().is_none_or(|key| taken.insert(key)));
    }
    pairs.into_iter().chain(brought.into_iter().cloned()).collect()
}

fn check(at: Position, total: Weight, depth: usize) -> Result<(), Mistake> {
    let excess = if depth > limits::NESTING {
        format!("the nesting is deeper than the limit of {} levels", limits::NESTING)
    } else if total.values > limits::VALUES {
        format!(
            "with any aliases written out, the file passes the limit of {} values",
            limits::VALUES
        )
    } else if total.bytes > limits::TEXT_BYTES {
        format!(
            "with its aliases written out, the file passes the limit of {} MiB",
            limits::TEXT_BYTES >> 20
        )
    } else {
        return Ok(());
    };
    Err(Mistake::new(at, excess))
}

fn position(marker: &Marker) -> Position {
    Position { line: marker.line(), column: marker.col() + 1 }
}

fn syntax_error(error: &ScanError, text: &str) -> Mistake {
    let (at, cause) = (position(error.marker()), error.info());
    let line = text.lines().nth(at.line.saturating_sub(1)).unwrap_or_default();
    if lacks_space_after_dash(line.trim_start()) {
        let column = indentation(line).len() + 1;
        return missing_space(Position { column, ..at }, line.trim());
    }
    let help = if let Some(advice) = advice(text, at.line) {
        advice
    } else if line.contains(": ?") {
        "put text that starts with `?` in quotes"
    } else if cause.contains("escape") {
        "put text with backslashes, such as a regex, in 'single quotes'"
    } else if indentation(line).contains('\t') {
        "indent with spaces, not tabs"
    } else if cause.contains("limit") {
        return Mistake::new(
            at,
            format!("the nesting is deeper than the limit of {} levels", limits::NESTING),
        );
    } else {
        "check the indentation and the brackets, and put text with punctuation in quotes"
    };
    Mistake::new(at, format!("this is not valid YAML: {cause}")).help(help)
}
