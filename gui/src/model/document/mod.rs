//! The program in the editor, with all its files and its circuit.

mod circuit;
mod saving;
mod sketch;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use unosim_board::files::FileError;
use unosim_board::files::text::TextFile;
use unosim_board::{Firmware, Lang, LoadError, Program};
use unosim_circuit::{Diagram, Finding};
use unosim_project::diagnostic::Grade;
use unosim_project::disk::{self, TempDir};
use unosim_project::{Diagnostic, Place, Project, Sketch};
use unosim_scenario::Scenario;
use unosim_scenario::examples::Example;

pub use self::circuit::is_diagram;
use super::buffer::{Buffer, BufferId};
use super::drawing::Drawing;
use super::file_name;

const NEW_SKETCH: &str =
    "void setup() {\n  // Runs once.\n\n}\n\nvoid loop() {\n  // Runs over and over.\n\n}\n";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Source(Lang),
    /// An Arduino sketch, which is built from its file.
    Sketch,
    /// A HEX or an ELF, which has no text to edit.
    Image,
}

impl Kind {
    pub fn lang(self) -> Option<Lang> {
        if let Self::Source(lang) = self { Some(lang) } else { None }
    }

    /// The kind of text that a file's extension stands for.
    fn of(path: &Path) -> Option<Self> {
        Lang::of(path).map(Self::Source).or_else(|| Sketch::is_source(path).then_some(Self::Sketch))
    }
}

#[derive(Clone)]
pub struct Document {
    pub kind: Kind,
    /// The file that stands for the program. An image's has no text.
    pub main: Buffer,
    /// A sketch's other files, or the sources that an ELF names.
    pub others: Vec<Buffer>,
    /// The one in view.
    pub shown: BufferId,
    /// The interpreter that its example or its scenario asks for, if not the usual one.
    pub firmware: Option<Firmware>,
    /// The project that it was opened from.
    pub project: Option<Project>,
    pub circuit: Drawing,
    /// The warnings about it that the user has been given.
    pub told: Vec<Diagnostic>,
    /// Where a sketch is built until it is saved.
    scratch: Option<Arc<TempDir>>,
}

impl Document {
    fn of(kind: Kind, main: Buffer) -> Self {
        Self {
            kind,
            shown: main.id,
            main,
            others: Vec::new(),
            firmware: None,
            project: None,
            circuit: Drawing::default(),
            told: Vec::new(),
            scratch: None,
        }
    }

    /// A program that is in no file.
    pub fn loose(name: &str, text: &str, kind: Kind) -> Self {
        Self::of(kind, Buffer::loose(name, text))
    }

    pub fn untitled(lang: Lang) -> Self {
        Self::loose(&format!("untitled.{}", lang.extension()), "", Kind::Source(lang))
    }

    pub fn untitled_sketch() -> Self {
        Self::loose("untitled.ino", NEW_SKETCH, Kind::Sketch)
    }

    /// The same, with a circuit that is in no file.
    pub fn with_circuit(self, diagram: Diagram) -> Result<Self, Finding> {
        Ok(Self { circuit: Drawing::of(Arc::new(unosim_parts::compile(diagram)?)), ..self })
    }

    /// Reads a program by its extension or as `lang`, or that of a folder, a zip or a diagram.
    pub fn open(path: &Path, lang: Option<Lang>) -> Result<Self, FileError> {
        let path = disk::absolute(path).map_err(|error| FileError::reading(path, error))?;
        match circuit::diagram_at(&path) {
            Some(diagram) => Self::open_diagram(&diagram, lang),
            None => Self::open_program(&path, lang),
        }
    }

    fn open_program(path: &Path, lang: Option<Lang>) -> Result<Self, FileError> {
        let project = Project::open(path)?;
        let path = project.file().to_owned();
        let kind = match lang.map(Kind::Source).or_else(|| Kind::of(&path)) {
            Some(kind) => kind,
            None if project.is_image() => Kind::Image,
            None => {
                return Err(FileError::new(
                    &path,
                    "its extension is that of no program or scenario; rename it, or name its language with --lang",
                ));
            }
        };
        let file = if kind == Kind::Image { TextFile::default() } else { TextFile::read(&path)? };
        let circuit = project.diagram_name().map(|it| Drawing::open(&it)).unwrap_or_default();
        let main = Buffer::of_file(&path, file);
        let mut document = Self { project: Some(project), circuit, ..Self::of(kind, main) };
        document.find_files();
        Ok(document)
    }

    /// A scenario's program. If that has no diagram, it gets the scenario's circuit.
    pub fn of_scenario(scenario: &Scenario) -> Self {
        let program = scenario.program();
        // An edit to a file in a zip could not be saved there.
        let unzipped =
            program.path().filter(|path| Place::of(path).is_ok_and(|it| !it.is_zipped()));
        let in_file = unzipped.and_then(|path| Self::open(path, program.lang()).ok());
        let in_file =
            in_file.filter(|document| program.text().is_none_or(|text| text == document.main.text));
        let mut document = in_file.unwrap_or_else(|| match (program.lang(), program.text()) {
            (Some(lang), text) => {
                let name = Path::new(program.name()).with_extension(lang.extension());
                Self::loose(&file_name(&name), text.unwrap_or_default(), Kind::Source(lang))
            }
            (None, _) => Self::loose(program.name(), "", Kind::Image),
        });
        if document.circuit.path.is_none() {
            document.circuit.start_from(Arc::clone(scenario.netlist()));
        }
        Self { firmware: unusual_firmware(program), ..document }
    }

    /// With the circuit that its scenario has.
    pub fn of_example(example: &Example) -> Self {
        if Sketch::is_source(example.file_name.as_ref()) {
            let sketch = Self::loose(example.file_name, example.text, Kind::Sketch);
            let diagram = example.diagram_text().and_then(|text| Diagram::parse(text).ok());
            return diagram.and_then(|it| sketch.clone().with_circuit(it).ok()).unwrap_or(sketch);
        }
        let scenario = example.scenario().and_then(Result::ok);
        let program = scenario.as_ref().map(Scenario::program);
        let lang = program.and_then(Program::lang).or_else(|| Lang::of(example.file_name.as_ref()));
        let loose =
            Self::loose(example.file_name, example.text, Kind::Source(lang.unwrap_or(Lang::Basic)));
        let circuit = scenario.as_ref().map(|it| Drawing::of(Arc::clone(it.netlist())));
        let firmware = program.and_then(unusual_firmware);
        Self { firmware, circuit: circuit.unwrap_or_default(), ..loose }
    }

    /// The files that have a text, in the order of their tabs.
    pub fn buffers(&self) -> impl Iterator<Item = &Buffer> {
        (self.kind != Kind::Image).then_some(&self.main).into_iter().chain(&self.others)
    }

    pub fn buffers_mut(&mut self) -> impl Iterator<Item = &mut Buffer> {
        (self.kind != Kind::Image).then_some(&mut self.main).into_iter().chain(&mut self.others)
    }

    pub fn shown(&self) -> &Buffer {
        let shown = self.buffers().find(|it| it.id == self.shown);
        shown.or_else(|| self.buffers().next()).unwrap_or(&self.main)
    }

    pub fn shown_mut(&mut self) -> &mut Buffer {
        let id = self.shown().id;
        self.others.iter_mut().find(|it| it.id == id).unwrap_or(&mut self.main)
    }

    /// The file that compiler messages and debug information call by this path.
    pub fn built_as(&self, path: &Path) -> Option<&Buffer> {
        self.buffers().find(|buffer| buffer.is_built_as(path))
    }

    /// Its files and its diagram, and for a sketch the folders in which more may appear.
    pub fn watched(&self) -> Vec<PathBuf> {
        let others = self.others.iter().filter(|_| self.kind == Kind::Sketch);
        let files = others.chain([&self.main]).filter_map(|buffer| buffer.path.as_deref());
        let folders = files.clone().filter_map(Path::parent).filter(|_| self.kind == Kind::Sketch);
        files.chain(folders).map(PathBuf::from).chain(self.diagram_places()).collect()
    }

    /// What is doubtful about its files, such as a guess at an encoding that saving would make final.
    pub fn warnings(&self) -> Vec<Diagnostic> {
        let Some(project) = self.project.as_ref().filter(|_| self.kind != Kind::Image) else {
            return Vec::new();
        };
        let mut warnings = project.text().unwrap_or_default().1;
        let others = self.others.iter().filter_map(|buffer| buffer.path.as_deref());
        warnings.extend(others.filter_map(|path| TextFile::read_noting(path).ok()?.1));
        warnings.retain(|warning| warning.grade == Some(Grade::Warning));
        warnings
    }

    pub fn lang(&self) -> Option<Lang> {
        self.kind.lang()
    }

    /// Whether closing it would lose anything.
    pub fn is_edited(&self) -> bool {
        self.is_text_edited() || self.circuit.is_edited()
    }

    pub fn is_text_edited(&self) -> bool {
        self.buffers().any(Buffer::is_edited)
    }

    /// What the board would run. A sketch takes seconds to build. Empty BASIC gives the prompt.
    pub fn program(&self, firmware: Firmware) -> Result<Program, LoadError> {
        match (self.kind, &self.project) {
            (Kind::Source(Lang::Basic), _) if self.main.text.trim().is_empty() => {
                Ok(Program::prompt(firmware))
            }
            (Kind::Source(lang), project) => {
                let program =
                    Program::from_source(&self.main.name, &self.main.text, lang, firmware)?;
                Ok(project.iter().fold(program, |program, project| project.adopt(program)))
            }
            (_, Some(project)) => project.program(None, firmware),
            (Kind::Sketch, None) if self.main.path.is_none() => self.build_unsaved(),
            (_, None) => Err(LoadError::Unsupported(format!("{} is in no file", self.main.name))),
        }
    }
}

fn unusual_firmware(program: &Program) -> Option<Firmware> {
    program.firmware().filter(|firmware| !matches!(firmware, Firmware::Nanobasic)).cloned()
}
