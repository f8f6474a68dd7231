//! The files of a sketch or an ELF: finding them, adding one, and building them.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use unosim_board::files::text::TextFile;
use unosim_board::files::{FileError, extension};
use unosim_board::{LoadError, Program};
use unosim_project::{Project, Sketch, disk};

use super::{Document, Kind, file_name};
use crate::model::buffer::Buffer;

/// The extensions that a new file may have.
const EXTENSIONS: [&str; 6] = ["ino", "h", "hpp", "c", "cpp", "S"];

impl Document {
    fn files_on_disk(&self) -> Vec<PathBuf> {
        let project = self.project.as_ref().filter(|_| self.kind == Kind::Sketch);
        project.map(Project::sketch_files).unwrap_or_default()
    }

    /// Opens a sketch's new files and closes the deleted ones, unless they have edits. Says whether
    /// there were any.
    pub fn find_files(&mut self) -> bool {
        if self.kind != Kind::Sketch {
            return false;
        }
        let before = self.others.len();
        self.others.retain(|it| it.is_edited() || it.path.as_deref().is_none_or(disk::exists));
        let kept = self.others.len();
        for path in self.files_on_disk() {
            // The build reports a file that can't be read.
            if self.buffers().all(|buffer| buffer.path.as_ref() != Some(&path))
                && let Ok(file) = TextFile::read(&path)
            {
                self.others.push(Buffer::of_file(&path, file));
            }
        }
        before != kept || kept != self.others.len()
    }

    /// Whether a build would leave this file out.
    pub fn leaves_out(&self, buffer: &Buffer) -> bool {
        buffer.path.as_ref().is_some_and(|path| !self.files_on_disk().contains(path))
    }

    /// Adds a file beside a sketch's main one, and shows it. One that exists is opened as it is.
    pub fn add_file(&mut self, name: &str) -> Result<(), FileError> {
        let name = if name.contains('.') { name.into() } else { format!("{name}.ino") };
        let is_plain = |c: char| c.is_ascii_alphanumeric() || "_-.".contains(c);
        let refusal = if !name.chars().all(is_plain) || name.starts_with(['.', '-']) {
            Some("a name starts with a letter, a digit or _, and may also hold - and .".into())
        } else if !EXTENSIONS.iter().any(|it| it.eq_ignore_ascii_case(&extension(name.as_ref()))) {
            Some(format!("a sketch's files end in .{}", EXTENSIONS.join(", .")))
        } else if self.buffers().any(|buffer| buffer.name.eq_ignore_ascii_case(&name)) {
            Some("the sketch has a file of this name already".into())
        } else {
            None
        };
        refusal.map_or(Ok(()), |cause: String| Err(FileError::new(Path::new(&name), cause)))?;
        let mut buffer = Buffer { line_end: self.main.line_end, ..Buffer::loose(&name, "") };
        if let Some(path) = self.main.path.as_ref().map(|main| main.with_file_name(&name)) {
            if disk::exists(&path) {
                buffer = Buffer::of_file(&path, TextFile::read(&path)?);
            } else {
                buffer.write(&path)?;
                buffer.was_saved(&path);
            }
        }
        self.shown = buffer.id;
        self.others.push(buffer);
        Ok(())
    }

    /// Notes what a sketch's next build is given, and forgets the last one's messages.
    pub fn begin_build(&mut self) -> Result<(), FileError> {
        if self.main.path.is_none() && self.scratch.is_none() {
            let folder = disk::TempDir::new();
            let folder = folder.map_err(|error| FileError::writing(&disk::temp_dir(), error))?;
            self.scratch = Some(Arc::new(folder));
        }
        let scratch = self.scratch_folder().unwrap_or_default();
        for buffer in self.buffers_mut() {
            let path = buffer.path.clone().unwrap_or_else(|| scratch.join(&buffer.name));
            (buffer.built, buffer.findings) = (Some((path, buffer.text.clone())), Vec::new());
        }
        Ok(())
    }

    /// The folder in which a sketch with no file is built.
    pub fn scratch_folder(&self) -> Option<PathBuf> {
        Some(self.scratch.as_ref()?.path().join(Path::new(&self.main.name).file_stem()?))
    }

    pub(super) fn build_unsaved(&self) -> Result<Program, LoadError> {
        let unsaved = || LoadError::Unsupported(format!("{} is in no file", self.main.name));
        let folder = self.scratch_folder().ok_or_else(unsaved)?;
        disk::create_dir_all(&folder).map_err(|error| FileError::writing(&folder, error))?;
        self.buffers().try_for_each(|it| it.write(&folder.join(file_name(it.name.as_ref()))))?;
        Sketch::build(&folder)?.program(&self.main.name)
    }

    /// Shows the sources that an ELF names, where they can be read. Breakpoints stay.
    pub fn show_sources_of(&mut self, program: &Program) {
        let Ok(info) = program.debug_info() else { return };
        let mut before = std::mem::take(&mut self.others);
        for source in info.own_files() {
            let Some(text) = source.text() else { continue };
            let file = TextFile { text: text.into(), ..TextFile::default() };
            let known = before.iter().position(|it| it.built_path() == Some(source.path()));
            self.others.push(match known.map(|index| before.swap_remove(index)) {
                Some(mut buffer) => {
                    buffer.take(file);
                    buffer
                }
                None => Buffer::of_file(source.path(), file),
            });
        }
    }
}
