//! Which diagram belongs to which program.

use std::path::{Path, PathBuf};

use unosim_board::Lang;
use unosim_board::files::{FileError, extension};
use unosim_project::{Project, disk};

use super::{Document, Kind, file_name};
use crate::model::drawing::Drawing;

const DIAGRAM: &str = "diagram.json";

pub fn is_diagram(path: &Path) -> bool {
    extension(path) == "json"
}

/// The diagram that a path stands for: itself, or that of a folder which holds no program.
pub(super) fn diagram_at(path: &Path) -> Option<PathBuf> {
    if !disk::is_dir(path) {
        return is_diagram(path).then(|| path.into());
    }
    let entries = disk::read_dir(path).ok()?;
    let is_inert = |it: &PathBuf| ["json", "md", "txt", "png"].contains(&&*extension(it));
    Some(path.join(DIAGRAM)).filter(|it| disk::is_file(it) && entries.iter().all(is_inert))
}

impl Document {
    /// A diagram with the program that it wires, or else with an empty one.
    pub(super) fn open_diagram(path: &Path, lang: Option<Lang>) -> Result<Self, FileError> {
        disk::metadata(path).map_err(|error| FileError::reading(path, error))?;
        let name = file_name(path);
        let programs = match name.strip_suffix(&format!(".{DIAGRAM}")) {
            Some(stem) => {
                let others = Lang::ALL.into_iter().map(Lang::extension);
                let extensions = ["bas", "ino"].into_iter().chain(others).chain(["elf", "hex"]);
                extensions.map(|it| path.with_file_name(format!("{stem}.{it}"))).collect()
            }
            None => Vec::from_iter(path.parent().filter(|_| name == DIAGRAM).map(PathBuf::from)),
        };
        let program = programs.iter().find_map(|it| Self::open_program(it, lang).ok());
        let document = program.unwrap_or_else(|| Self::untitled(lang.unwrap_or(Lang::Basic)));
        Ok(Self { circuit: Drawing::open(path), ..document })
    }

    /// Its diagram, or else the places where one may appear.
    pub fn diagram_places(&self) -> Vec<PathBuf> {
        let beside = |main: &Path| vec![own_diagram(main), main.with_file_name(DIAGRAM)];
        match (&self.circuit.path, &self.main.path) {
            (Some(path), _) => vec![path.clone()],
            (None, Some(main)) => beside(main),
            (None, None) => Vec::new(),
        }
    }

    /// Writes the circuit where the program will find it. Returns the copy that was made of a file
    /// in its way.
    pub fn save_circuit(&mut self, has_moved: bool) -> Result<Option<PathBuf>, FileError> {
        let Some(main) = self.main.path.clone() else {
            return self.circuit.path.clone().map_or(Ok(None), |path| self.circuit.save(&path));
        };
        let found = Project::open(&main).ok().and_then(|project| project.diagram_name());
        // In a sketch's own folder it has the name that Wokwi looks for.
        let has_own_folder = main.parent().and_then(Path::file_name) == main.file_stem();
        let place = match self.kind == Kind::Sketch && has_own_folder && found.is_none() {
            true => main.with_file_name(DIAGRAM),
            false => own_diagram(&main),
        };
        let backup = match found {
            _ if !has_moved => self.circuit.save(&place)?,
            Some(found) if self.circuit.is_in(&found) => {
                self.circuit.take_file(&found);
                None
            }
            None if self.circuit.is_bare() => {
                self.circuit.path = None;
                self.circuit.save(&place)?
            }
            _ => self.circuit.save_as(&place)?,
        };
        // A program is built with the diagram that its project had when it was opened.
        if self.project.as_ref().is_some_and(|it| it.diagram_name() != self.circuit.path) {
            self.project = self.project.as_ref().and_then(|it| Project::open(&it.name()).ok());
        }
        Ok(backup)
    }
}

fn own_diagram(program: &Path) -> PathBuf {
    program.with_extension(DIAGRAM)
}
