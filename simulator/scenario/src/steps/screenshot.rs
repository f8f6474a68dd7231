//! Saving a display's picture, and holding it against a reference.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use async_trait::async_trait;
use unosim_circuit::Pixels;
use unosim_project::Output;
use unosim_project::files::{FileError, is_same, resolve};

use super::displays::with_pixels;
use super::parts::{PART_ID, part_on};
use super::{Action, Kind, Reader};
use crate::display::{self, read_png, write_png};
use crate::format::{Fields, Form, Key, Node};
use crate::play::{Halt, Player};
use crate::problem::Mistake;

const KEYS: &[Key] = &[
    PART_ID,
    Key::optional("save-to", Form::Text, "A PNG to write, relative to this file."),
    Key::optional("compare-with", Form::Text, "A PNG that it must equal, relative to this file."),
];

pub const TAKE_SCREENSHOT: Kind = Kind {
    name: "take-screenshot",
    about: "Save a display's picture, or compare it with a reference.",
    form: Form::Map(KEYS),
    example: "{part-id: oled, compare-with: oled.png}",
    read: |node, reader| {
        let fields = Fields::read(node, "`take-screenshot`", KEYS)?;
        let id = with_pixels(fields.need("part-id")?, reader)?.id.clone();
        let save_to = fields.maybe("save-to", |node| output(node, reader))?;
        let reference =
            fields.maybe("compare-with", |it| Ok(resolve(reader.folder, it.text()?)))?;
        match (&save_to, &reference) {
            (None, None) => drop(fields.one_of("save-to", "compare-with")?),
            (Some(saved), Some(reference)) if saved == reference || is_same(saved, reference) => {
                let mistake = node.mistake("this would compare the picture with itself");
                return Err(
                    mistake.help("remove `save-to`; `--update-screenshots` renews references")
                );
            }
            _ => {}
        }
        Ok(Arc::new(Screenshot { id, save_to, reference, is_zipped: reader.is_zipped }))
    },
};

/// A zip can't be written to, so its scenarios write into the current folder.
fn output(node: &Node, reader: &Reader<'_>) -> Result<PathBuf, Mistake> {
    let path = resolve(reader.folder, node.text()?);
    let path = if reader.is_zipped { path.file_name().unwrap_or_default().into() } else { path };
    Output::Screenshot.vet(&path).map_err(|error| node.refused(error.cause))?;
    Ok(path)
}

#[derive(Debug)]
struct Screenshot {
    id: String,
    save_to: Option<PathBuf>,
    reference: Option<PathBuf>,
    is_zipped: bool,
}

#[async_trait(?Send)]
impl Action for Screenshot {
    async fn play(&self, player: &mut Player<'_>) -> Result<(), Halt> {
        let part = part_on(player, &self.id)?;
        let lacking = || Halt::missed(format!("a picture of `{}`", self.id), "none".into());
        let actual = part.screenshot().ok_or_else(lacking)?;
        self.save_to.iter().try_for_each(|path| save(path, &actual))?;
        let Some(reference) = &self.reference else { return Ok(()) };
        let (kind, picture) = (part.kind(), display::draw(part));
        let may_update = player.may_update_screenshot(reference) && !self.is_zipped;
        let compared =
            read_png(reference).map_err(|error| format!("the reference: {}", error.cause));
        let Err(difference) = compared.and_then(|it| kind.compare(&actual, &it)) else {
            return Ok(());
        };
        if may_update {
            return save(reference, &actual);
        }
        let saved = self.save_to.clone().unwrap_or_else(|| self.beside(reference));
        let advice = match write_png(&saved, &actual) {
            Ok(()) => {
                format!("the picture is in {}; `--update-screenshots` accepts it", saved.display())
            }
            Err(error) => format!("the picture could not be saved: {error}"),
        };
        let name = reference.file_name().unwrap_or_default().to_string_lossy();
        let expected = format!("`{}` to look like {name}", self.id);
        Err(Halt::shown(expected, format!("{difference}\n{advice}"), picture))
    }
}

impl Screenshot {
    fn beside(&self, reference: &Path) -> PathBuf {
        let path = reference.with_extension("actual.png");
        if self.is_zipped { path.file_name().unwrap_or_default().into() } else { path }
    }
}

fn save(path: &Path, pixels: &Pixels) -> Result<(), Halt> {
    let unsaved =
        |error: FileError| Halt::missed("the picture to be saved".into(), error.to_string());
    write_png(path, pixels).map_err(unsaved)
}
