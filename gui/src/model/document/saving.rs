//! Writing a document to its files, or to others.

use std::path::{Path, PathBuf};

use unosim_board::files::{FileError, extension};
use unosim_project::{Project, disk};

use super::{Document, Kind, file_name};
use crate::model::buffer::Buffer;

impl Document {
    /// Writes the edited files, and the only one in any case.
    pub fn save(&mut self) -> Result<(), FileError> {
        let is_alone = self.others.is_empty();
        for buffer in self.buffers_mut() {
            let is_due = |path: &PathBuf| is_alone || buffer.is_edited() || !disk::exists(path);
            if let Some(path) = buffer.path.clone().filter(is_due) {
                buffer.write(&path)?;
                buffer.was_saved(&path);
            }
        }
        if self.project.is_none() {
            self.open_project();
        }
        Ok(())
    }

    /// What it would be once saved under this name. Another extension changes the language.
    pub fn kind_as(&self, path: &Path) -> Kind {
        let is_another = extension(path) != extension(self.main.name.as_ref());
        Kind::of(path).filter(|_| is_another).unwrap_or(self.kind)
    }

    /// Writes it under another name. A sketch of several files goes into a folder of that name, as
    /// Arduino's tools want it, and any other program keeps only its main file.
    pub fn save_as(&mut self, chosen: &Path) -> Result<(), FileError> {
        let chosen = disk::absolute(chosen).map_err(|error| FileError::writing(chosen, error))?;
        let kind = self.kind_as(&chosen);
        let others = if kind == Kind::Sketch { &self.others[..] } else { &[] };
        let (parent, stem) = (chosen.parent().unwrap_or(&chosen), chosen.file_stem());
        let has_own_folder = parent.file_name() == stem;
        let folder = match stem {
            Some(stem) if !others.is_empty() && !has_own_folder => parent.join(stem),
            _ => parent.into(),
        };
        let main = folder.join(file_name(&chosen));
        let places = others.iter().map(|buffer| (buffer, folder.join(self.place_of(buffer))));
        let places: Vec<_> = [(&self.main, main.clone())].into_iter().chain(places).collect();
        for (index, (buffer, path)) in places.iter().enumerate() {
            // The user has agreed to replace only the file that they chose.
            let is_strangers =
                *path != chosen && buffer.path.as_ref() != Some(path) && disk::exists(path);
            if is_strangers || places[..index].iter().any(|(_, earlier)| earlier == path) {
                let cause = "the sketch would replace this file; choose another name or folder";
                return Err(FileError::new(path, cause));
            }
        }
        for (buffer, path) in &places {
            let folder = path.parent().filter(|_| has_own_folder || !others.is_empty());
            folder
                .map_or(Ok(()), disk::create_dir_all)
                .map_err(|it| FileError::writing(path, it))?;
            buffer.write(path)?;
        }

        let paths: Vec<_> = places.into_iter().map(|(_, path)| path).collect();
        if kind != self.kind {
            (self.kind, self.firmware, self.main.findings) = (kind, None, Vec::new());
        }
        self.others.truncate(paths.len() - 1);
        self.buffers_mut().zip(&paths).for_each(|(buffer, path)| buffer.was_saved(path));
        self.open_project();
        self.find_files();
        Ok(())
    }

    /// Where a copy would go: beside its file, or beside a sketch's own folder.
    pub fn folder_for_copies(&self) -> Option<&Path> {
        let main = self.main.path.as_deref()?;
        let has_own_folder =
            |it: &&Path| !self.others.is_empty() && it.file_name() == main.file_stem();
        main.parent().filter(has_own_folder).unwrap_or(main).parent()
    }

    /// A file's path from the main file's folder, or else its name.
    fn place_of<'a>(&self, buffer: &'a Buffer) -> &'a Path {
        let inside = || buffer.path.as_ref()?.strip_prefix(self.main.path.as_ref()?.parent()?).ok();
        inside().unwrap_or(buffer.name.as_ref())
    }

    fn open_project(&mut self) {
        let Some(main) = &self.main.path else { return };
        let folder = main.parent().filter(|_| !self.others.is_empty());
        let whole = folder.and_then(|it| Project::open(it).ok()).filter(|it| it.file() == main);
        self.project = whole.or_else(|| Project::open(main).ok());
    }
}
