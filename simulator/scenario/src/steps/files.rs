//! Checking a file on a memory card.

use std::sync::Arc;

use async_trait::async_trait;

use super::parts::{PART_ID, part_on};
use super::{Action, Kind, Read, Reader};
use crate::format::{Fields, Form, Key, Node};
use crate::play::{Halt, Pattern, Player};
use crate::quote;

/// A failure shows this many characters from the end of the file.
const SHOWN: usize = 400;

const KEYS: &[Key] = &[
    PART_ID,
    Key::required("path", Form::Text, "The file's path on the card, in any letter case."),
    Key::optional("text", Form::Text, "Text to find in the file. CRs do not count."),
    Key::optional("regex", Form::Text, "A regex to find in the file."),
];

pub const EXPECT_FILE: Kind = Kind {
    name: "expect-file",
    about: "Check now that a memory card has a file, and what is in it.",
    form: Form::Map(KEYS),
    example: "{part-id: sd, path: log.txt, text: started}",
    read,
};

fn read(node: &Node, reader: &mut Reader<'_>) -> Read {
    let fields = Fields::read(node, "`expect-file`", KEYS)?;
    fields.not_both("text", "regex")?;
    let id = fields.need("part-id")?;
    let part = reader.plan.find(id)?;
    if !part.kind.has_files() {
        let message = format!("`{}` is a {}, which holds no files", part.id, part.kind.name);
        return Err(id.mistake(message).help("name a memory card"));
    }
    let (id, path) = (part.id.clone(), fields.need("path")?.text()?.into());
    let wanted = match (fields.get("text"), fields.get("regex")) {
        (Some(text), _) => Some(Pattern::text(text.text()?).map_err(|_| {
            text.mistake("empty text is in every file").help("remove `text`, or give some")
        })?),
        (_, Some(regex)) => Some(reader.regex(regex)?),
        (None, None) => None,
    };
    Ok(Arc::new(File { id, path, wanted }))
}

#[derive(Debug)]
struct File {
    id: String,
    path: String,
    wanted: Option<Pattern>,
}

#[async_trait(?Send)]
impl Action for File {
    async fn play(&self, player: &mut Player<'_>) -> Result<(), Halt> {
        let Self { id, path, wanted } = self;
        let seen = match part_on(player, id)?.file(path) {
            Ok(mut bytes) => {
                bytes.retain(|byte| *byte != b'\r');
                if wanted.as_ref().is_none_or(|wanted| wanted.is_in(&bytes)) {
                    return Ok(());
                }
                describe(&bytes)
            }
            Err(why) => format!("that {}", quote::line(&why)),
        };
        let holding = wanted.as_ref().map_or(String::new(), |it| format!(" that holds {it}"));
        Err(Halt::missed(format!("a file `{path}` on `{id}`{holding}"), seen))
    }
}

fn describe(bytes: &[u8]) -> String {
    let start = bytes.len().saturating_sub(SHOWN);
    let text = quote::string(&String::from_utf8_lossy(&bytes[start..]));
    match (bytes, start) {
        ([], _) => "an empty file; what a program writes counts once it flushes or closes".into(),
        (_, 0) => text,
        _ => format!("a file that ends with {text}"),
    }
}
