//! Talking to the serial port, and listening to it.

use std::sync::Arc;

use async_trait::async_trait;
use unosim_board::{BoardTime, Cycles};

use super::{Action, Kind, Reader, TIMEOUT};
use crate::format::{Fields, Form, Key, Node, Value};
use crate::play::{Halt, Pattern, Player};
use crate::problem::Mistake;

pub const WRITE_SERIAL: Kind = Kind {
    name: "write-serial",
    about: "Queue exactly this text or these bytes.",
    form: Form::Bytes,
    example: "\"text\"",
    read: |node, reader| reader.send(node, node.bytes()?),
};

pub const TYPE: Kind = Kind {
    name: "type",
    about: "Queue the text and Enter, which is CR.",
    form: Form::Bytes,
    example: "\"text\"",
    read: |node, reader| reader.send(node, [node.bytes()?, vec![b'\r']].concat()),
};

const TEXT: Key = Key::optional(
    "text",
    Form::Bytes,
    "Text to look for, in which CR is ignored, or a list of bytes.",
)
.or("bytes");
const REGEX: Key = Key::optional(
    "regex",
    Form::Text,
    "A regular expression to look for; ^ and $ match at each line.",
);

fn text(node: &Node) -> Result<Pattern, Mistake> {
    let is_list = matches!(node.value, Value::List(_));
    let pattern =
        if is_list { Pattern::bytes(&node.bytes()?) } else { Pattern::text(node.text()?) };
    pattern.map_err(|message| node.refused(message))
}

fn pattern(fields: &Fields<'_>, reader: &mut Reader<'_>) -> Result<Pattern, Mistake> {
    match fields.one_of("text", "regex")? {
        ("text", node) => text(node),
        (_, node) => reader.regex(node),
    }
}

const WAIT_KEYS: &[Key] = &[TEXT, REGEX, TIMEOUT];

pub const WAIT_SERIAL: Kind = Kind {
    name: "wait-serial",
    about: "Run until the output since the previous match has this in it.",
    form: Form::Either(&[Form::Bytes, Form::Map(WAIT_KEYS)]),
    example: "{text: \"ready\", timeout: 1s}",
    read: |node, reader| {
        if !node.is_map() {
            return Ok(Arc::new(Wait { pattern: text(node)?, timeout: None }));
        }
        let fields = Fields::read(node, "`wait-serial`", WAIT_KEYS)?;
        Ok(Arc::new(Wait {
            pattern: pattern(&fields, reader)?,
            timeout: fields.maybe("timeout", Node::duration)?,
        }))
    },
};

#[derive(Debug)]
struct Wait {
    pattern: Pattern,
    timeout: Option<Cycles>,
}

#[async_trait(?Send)]
impl Action for Wait {
    async fn play(&self, player: &mut Player<'_>) -> Result<(), Halt> {
        let timeout = player.timeout(self.timeout);
        let end = player.end().filter(|end| *end <= player.after(timeout));
        if player.await_match(&self.pattern, end.unwrap_or(player.after(timeout))).await? {
            return Ok(());
        }
        let expected = match end {
            Some(end) => {
                format!("{} within the scenario's {} in all", self.pattern, end.describe())
            }
            None => format!("{} within {}", self.pattern, timeout.describe()),
        };
        Err(Halt::missed(expected, player.why_unmatched(&self.pattern)))
    }

    fn awaits(&self) -> Option<&Pattern> {
        Some(&self.pattern)
    }
}

const ABSENCE_KEYS: &[Key] =
    &[TEXT, REGEX, Key::required("for", Form::Duration, "How long to run.")];

pub const EXPECT_NO_SERIAL: Kind = Kind {
    name: "expect-no-serial",
    about: "Run for a time, and fail if this is printed meanwhile.",
    form: Form::Map(ABSENCE_KEYS),
    example: "{text: \"alarm\", for: 1s}",
    read: |node, reader| {
        let fields = Fields::read(node, "`expect-no-serial`", ABSENCE_KEYS)?;
        Ok(Arc::new(ExpectNoSerial {
            pattern: pattern(&fields, reader)?,
            duration: fields.need("for")?.duration()?,
        }))
    },
};

#[derive(Debug)]
struct ExpectNoSerial {
    pattern: Pattern,
    duration: Cycles,
}

#[async_trait(?Send)]
impl Action for ExpectNoSerial {
    async fn play(&self, player: &mut Player<'_>) -> Result<(), Halt> {
        let start = player.clock();
        match player.run_until_printed(&self.pattern, player.after(self.duration)).await? {
            None => Ok(()),
            Some(at) => Err(Halt::missed(
                format!("no {} for {}", self.pattern, self.duration.describe()),
                format!("a match after {}", at.saturating_sub(start).describe()),
            )),
        }
    }
}
