//! Finding and reading wokwi.toml.

use std::path::{Path, PathBuf};

use serde::Deserialize;
use serde::de::IgnoredAny;
use toml::Spanned;

use super::Place;
use crate::files::pasted::{advice, with_plain_blanks};
use crate::files::paths::{file_in, resolve};
use crate::files::text::TextFile;
use crate::{Diagnostic, disk};

pub const MANIFEST: &str = "wokwi.toml";
pub const DIAGRAM: &str = "diagram.json";

#[derive(Deserialize)]
struct Manifest {
    wokwi: Table,
}

#[derive(Deserialize)]
struct Table {
    version: Option<Spanned<IgnoredAny>>,
    firmware: Spanned<String>,
}

/// Why a wokwi.toml gives no firmware.
pub enum NoFirmware {
    Malformed(Box<Diagnostic>),
    NotBuilt(Box<Diagnostic>),
}

/// The file that a wokwi.toml names.
pub fn firmware(path: &Path) -> Result<PathBuf, NoFirmware> {
    let malformed = |diagnostic| NoFirmware::Malformed(Box::new(diagnostic));
    let file = TextFile::read(path).map_err(|error| malformed(error.into()))?;
    let text = with_plain_blanks(&file.text);
    let error = |offset, message| Diagnostic::error(message).at_offset(path, &text, offset);
    let Manifest { wokwi } = toml::from_str(&text).map_err(|cause| {
        let usual =
            "it needs a table [wokwi] with version = 1 and firmware = 'path of a HEX or ELF'";
        let error = error(cause.span().unwrap_or_default().start, cause.message().to_owned());
        let help = advice(&text, error.line.unwrap_or(1)).unwrap_or(usual);
        malformed(error.help(help))
    })?;
    let spelling = |version: &Spanned<_>| text[version.span()].trim_matches(['"', '\'']).to_owned();
    if let Some(version) = wokwi.version.filter(|it| spelling(it).trim_end_matches(".0") != "1") {
        let message = format!("version {} of wokwi.toml is not known", spelling(&version));
        return Err(malformed(error(version.span().start, message).help("write version = 1")));
    }
    let firmware = resolve(path.parent().unwrap_or(path), wokwi.firmware.get_ref());
    if !disk::is_file(&firmware) {
        let message = format!("there is no file {}", crate::diagnostic::escape_path(&firmware));
        let error = error(wokwi.firmware.span().start, message).help("build the firmware first");
        return Err(NoFirmware::NotBuilt(Box::new(error)));
    }
    Ok(firmware)
}

/// The project files in a scenario's folder, or the nearest above it.
pub struct WokwiFiles {
    manifest: Option<PathBuf>,
    /// The nearest diagram.json inside the project.
    pub diagram: Option<PathBuf>,
}

impl WokwiFiles {
    /// Looks in `folder`, which is near `place`, and above it.
    pub fn around(place: &Place, folder: &Path) -> Self {
        let mut folders = place.upwards(folder);
        let nearest = |folders: &[PathBuf], name| {
            folders.iter().enumerate().find_map(|(level, it)| Some((level, file_in(it, name)?)))
        };
        let manifest = nearest(&folders, MANIFEST);
        // A diagram above the project's own folder belongs to another project.
        folders.truncate(manifest.as_ref().map_or(1, |(level, _)| level + 1));
        let diagram = nearest(&folders, DIAGRAM);
        Self { manifest: manifest.map(|(_, path)| path), diagram: diagram.map(|(_, path)| path) }
    }

    /// Whether there is either file.
    pub fn exist(&self) -> bool {
        self.manifest.is_some() || self.diagram.is_some()
    }

    /// The project that a scenario with no program of its own tests: that of the wokwi.toml, or
    /// else a sketch beside the diagram, as in a download from wokwi.com.
    pub fn project(&self) -> Result<Option<PathBuf>, Box<Diagnostic>> {
        let folder_of =
            |file: &Path| crate::files::paths::or_current(file.parent().unwrap_or(file)).to_owned();
        let Some(manifest) = &self.manifest else {
            let folder = self.diagram.as_deref().map(folder_of);
            return Ok(folder.filter(|folder| !crate::Sketch::main_files(folder).is_empty()));
        };
        match firmware(manifest) {
            Err(NoFirmware::Malformed(error)) => Err(error),
            Err(NoFirmware::NotBuilt(error)) if !super::find::has_sketch(&folder_of(manifest)) => {
                Err(error)
            }
            _ => Ok(Some(folder_of(manifest))),
        }
    }
}
