//! Reading and writing a circuit's diagram.json.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use unosim_board::files::{FileError, write_atomically};
use unosim_project::{Diagnostic, DiagramFile, Place, disk};

use super::{Drawing, Revision};
use crate::model::file_name;
use crate::model::notices::{Notice, Tone, Topic};

impl Drawing {
    /// The circuit in a file. A damaged one gives a bare board, and a complaint.
    pub fn open(path: &Path) -> Self {
        let (read, complaint) = read(path);
        let (drawing, on_disk) = match read {
            Some((revision, text)) => (Self::of(revision.netlist), Some(text)),
            None => (Self::default(), None),
        };
        let path = Some(disk::absolute(path).unwrap_or_else(|_| path.into()));
        Self { path, on_disk, complaint, ..drawing }
    }

    /// Whether its file holds something else than when that was last read or written.
    pub fn is_outdated(&self) -> bool {
        let text = |path| DiagramFile::read(path).ok().map(|file| file.text);
        self.path.as_deref().is_some_and(|path| disk::exists(path) && text(path) != self.on_disk)
    }

    /// Takes what a file holds, as a change that can be undone. A damaged one changes nothing.
    pub fn take_file(&mut self, path: &Path) {
        let (read, complaint) = read(path);
        (self.path, self.complaint) = (Some(path.into()), complaint);
        if let Some((revision, text)) = read {
            (self.saved, self.on_disk) = (Arc::clone(&revision.json), Some(text));
            self.push(revision);
        }
    }

    /// Writes it to its own file, or to `otherwise`. A bare board needs no file.
    pub fn save(&mut self, otherwise: &Path) -> Result<Option<PathBuf>, FileError> {
        let own = self.path.clone().filter(|path| Place::zip_of(path).is_none());
        match own {
            Some(path) if disk::exists(&path) && !self.is_edited() => Ok(None),
            Some(path) if disk::exists(&path) => self.save_as(&path),
            _ if self.is_bare() && self.path.is_none() => {
                self.saved = Arc::clone(&self.now.json);
                Ok(None)
            }
            _ => self.save_as(own.as_deref().unwrap_or(otherwise)),
        }
    }

    /// Makes this file its own. If that would replace something that the window has not shown, it
    /// is copied first, and the copy's path is returned.
    pub fn save_as(&mut self, path: &Path) -> Result<Option<PathBuf>, FileError> {
        let is_known = self.path.as_deref() == Some(path) && !self.is_outdated();
        let is_stranger = disk::exists(path) && !is_known && !self.is_in(path);
        let backup = is_stranger.then(|| back_up(path)).transpose()?;
        write_atomically(path, self.json().as_bytes())?;
        (self.path, self.on_disk) = (Some(path.into()), Some(self.json().into()));
        (self.saved, self.complaint) = (Arc::clone(&self.now.json), None);
        Ok(backup)
    }

    /// Whether a file holds this very circuit.
    pub fn is_in(&self, path: &Path) -> bool {
        read(path).0.is_some_and(|(revision, _)| revision.json == self.now.json)
    }
}

fn back_up(path: &Path) -> Result<PathBuf, FileError> {
    let numbers = std::iter::once(String::new()).chain((2..).map(|it: u32| it.to_string()));
    let mut names = numbers.map(|it| path.with_file_name(format!("{}.bak{it}", file_name(path))));
    let backup = names.find(|name| !disk::exists(name)).unwrap_or_default();
    let copy = || std::io::copy(&mut disk::open(path)?, &mut disk::create_new(&backup)?);
    copy().map_err(|error| FileError::writing(&backup, error))?;
    Ok(backup)
}

/// A file's circuit and text, unless it is damaged, and what to say about it.
fn read(path: &Path) -> (Option<(Revision, String)>, Option<Notice>) {
    let name = file_name(path);
    let notice = |title: &str, diagnostics: Vec<Diagnostic>| {
        let lines = diagnostics.into_iter().map(|mut diagnostic| {
            (diagnostic.grade, diagnostic.file) = (None, Some(name.as_str().into()));
            diagnostic.to_string()
        });
        let text = lines.collect::<Vec<_>>().join("\n");
        Notice::new(Tone::Hint, Topic::Diagram, format!("{name} {title}"), text)
    };
    let file = DiagramFile::read(path).map_err(|error| Box::new(error.into()));
    match file.and_then(|file| Ok((unosim_scenario::diagram::read(&file)?, file.text))) {
        Ok(((netlist, mut warnings), text)) => {
            // The board raises the hazards among them.
            warnings.retain(|it| it.name.is_none());
            let has_warnings = !warnings.is_empty();
            let notice = has_warnings.then(|| notice("is wired up, with warnings", warnings));
            (Some((Revision::of(netlist), text)), notice)
        }
        Err(damage) => (None, Some(notice("can't be read, and is not used", vec![*damage]))),
    }
}
