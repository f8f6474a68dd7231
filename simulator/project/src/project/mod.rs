//! Projects: a program with what belongs to it, from a file, a folder or a zip.

mod archive;
mod find;
mod place;
mod wokwi;

use std::path::{Path, PathBuf};

pub use self::place::Place;
pub use self::wokwi::WokwiFiles;
use crate::files::FileError;
use crate::files::paths::{file_in, is_same, or_current};
use crate::files::text::TextFile;
use crate::program::PLATFORMIO_INI;
use crate::{Diagnostic, Firmware, Lang, LoadError, Program, Sketch, disk};

/// How far above a program its project's folder may be, as from `.pio/build/uno/firmware.hex`.
const LEVELS: usize = 5;

/// The text of a project's diagram.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct DiagramFile {
    /// What messages call it. For a diagram in a zip, the path leads through the zip.
    pub name: PathBuf,
    /// Its text, with LF line ends.
    pub text: String,
}

impl DiagramFile {
    /// A diagram's text that is not the whole of a file on disk.
    #[doc(hidden)]
    pub fn new(name: PathBuf, text: String) -> Self {
        Self { name, text }
    }

    /// Reads a diagram that the user has named. The path may lead through a zip.
    pub fn read(path: &Path) -> Result<Self, FileError> {
        let place = Place::of(path)?;
        let file = TextFile::read(place.real()).map_err(|error| place.file_error(error))?;
        Ok(Self { name: place.name_of(place.real()), text: file.text })
    }
}

/// A program and its diagram. Nothing is ever written beside its files.
#[derive(Clone, Debug)]
pub struct Project {
    /// What the user has named.
    place: Place,
    file: PathBuf,
    diagram: Option<PathBuf>,
    warnings: Vec<Diagnostic>,
}

impl Project {
    /// Finds the program and the diagram of a file, a folder or a zip, and reads neither.
    pub fn open(path: &Path) -> Result<Self, FileError> {
        let place = Place::of(path)?;
        let found = if disk::is_dir(place.real()) {
            find::program(place.real())
        } else {
            let file = place.real().to_owned();
            let exists = disk::metadata(&file).map_err(|error| FileError::reading(&file, error));
            exists.map(|_| find::Found { file, warnings: Vec::new() })
        };
        let find::Found { file, warnings } = found.map_err(|error| place.file_error(error))?;
        let diagram = diagram_of(&file, &place);
        Ok(Self { place, file, diagram, warnings })
    }

    /// The program's file on disk; for a sketch, its main file. If the project is a zip, the file
    /// lasts only as long as the project.
    pub fn file(&self) -> &Path {
        &self.file
    }

    /// What messages call the program: its file, or a sketch's folder. It opens the same program.
    pub fn name(&self) -> PathBuf {
        self.place.name_of(if self.is_sketch() { self.sketch() } else { &self.file })
    }

    /// Where its diagram is, as messages call it.
    pub fn diagram_name(&self) -> Option<PathBuf> {
        self.diagram.as_deref().map(|path| self.place.name_of(path))
    }

    /// Reads `NAME.diagram.json` beside the program, or else the project's `diagram.json`.
    pub fn diagram(&self) -> Result<Option<DiagramFile>, FileError> {
        self.diagram.as_deref().map(DiagramFile::read).transpose()
    }

    /// Reads the program, or builds it. `lang` overrides its extension, and `firmware` matters only
    /// to BASIC.
    pub fn program(&self, lang: Option<Lang>, firmware: Firmware) -> Result<Program, LoadError> {
        let name = self.name().display().to_string();
        let program = if lang.is_none() && self.is_sketch() {
            Sketch::build(self.sketch())
                .and_then(|sketch| sketch.named_by(&self.place).program(&name))
        } else {
            Program::read(&self.file, &name, lang, firmware)
        };
        Ok(self.adopt(program.map_err(|error| self.place.load_error(error))?))
    }

    /// Reads the program's text without vetting it, with a warning if its encoding is a guess.
    pub fn text(&self) -> Result<(TextFile, Vec<Diagnostic>), FileError> {
        let (file, warnings) =
            Program::read_text(&self.file).map_err(|error| self.place.file_error(error))?;
        Ok((file, self.warnings_with(&warnings)))
    }

    /// A sketch's own files on disk: the main one, the other tabs, and then the other sources and
    /// headers, but none of a library. It is empty if the program is no sketch.
    pub fn sketch_files(&self) -> Vec<PathBuf> {
        if !self.is_sketch() {
            return Vec::new();
        }
        let mut files = Sketch::files(self.sketch()).unwrap_or_default();
        files.retain(|file| !is_same(file, &self.file));
        files.insert(0, self.file.clone());
        files
    }

    fn warnings_with(&self, more: &[Diagnostic]) -> Vec<Diagnostic> {
        self.warnings.iter().chain(more).map(|it| self.place.diagnostic(it.clone())).collect()
    }

    /// Builds its sketch as [`Sketch::build_for_debugging`] does, if its program is a sketch.
    pub fn sketch_for_debugging(&self) -> Result<Option<Sketch>, LoadError> {
        let sketch = self.is_sketch().then(|| Sketch::build_for_debugging(self.sketch()));
        let sketch = sketch.map(|built| built.map(|it| it.named_by(&self.place)));
        sketch.transpose().map_err(|error| self.place.load_error(error))
    }

    /// Makes a program, such as an edited text or another build, this project's own: it gets the
    /// project's path, diagram and warnings.
    pub fn adopt(&self, program: Program) -> Program {
        // The register language reads the files beside it, so they must stay on disk.
        let program = match program.lang() {
            Some(Lang::Script(_)) => program.located_at(&self.file).keeping(self.place.clone()),
            _ => program.located_at(&self.name()),
        };
        let warnings = self.warnings_with(program.warnings());
        let compilers =
            program.compiler_warnings().iter().map(|it| self.place.diagnostic(it.clone()));
        let compilers = compilers.collect();
        let program = program.with_compiler_warnings(compilers);
        program.with_warnings(warnings).with_diagram(self.diagram().transpose())
    }

    /// Whether its program is a HEX or an ELF.
    pub fn is_image(&self) -> bool {
        crate::program::is_image(&self.file)
    }

    fn is_sketch(&self) -> bool {
        Sketch::is_source(&self.file)
    }

    /// A folder means all of its files, whereas a lone file brings only what it includes.
    fn sketch(&self) -> &Path {
        let folder = or_current(self.file.parent().unwrap_or(&self.file));
        let is_whole = disk::is_dir(self.place.real())
            && !Sketch::is_in_platformio_project(&self.file)
            && matches!(&Sketch::main_files(folder)[..], [main] if is_same(main, &self.file))
            && file_in(folder, wokwi::MANIFEST).is_none_or(|it| wokwi::firmware(&it).is_err());
        if is_whole { folder } else { &self.file }
    }
}

fn diagram_of(file: &Path, place: &Place) -> Option<PathBuf> {
    let (folder, name) = (file.parent()?, file.file_name()?.to_string_lossy());
    // `Blink.ino.hex` is a build of `Blink`.
    let stems = [&*file.file_stem()?.to_string_lossy(), name.split('.').next()?].map(String::from);
    let own = stems.iter().find_map(|stem| file_in(folder, &format!("{stem}.{}", wokwi::DIAGRAM)));
    let of_named_folder = || file_in(place.real(), wokwi::DIAGRAM);
    own.or_else(of_named_folder).or_else(|| nearest_diagram(file, place))
}

/// The diagram.json beside a file, or in a folder above whose project the file belongs to.
fn nearest_diagram(file: &Path, place: &Place) -> Option<PathBuf> {
    let mut nearest = None;
    for (level, folder) in place.upwards(file.parent()?).iter().take(LEVELS).enumerate() {
        let here = file_in(folder, wokwi::DIAGRAM);
        let is_root =
            [wokwi::MANIFEST, PLATFORMIO_INI].iter().any(|it| file_in(folder, it).is_some());
        let runs_file = || find::program(folder).is_ok_and(|found| is_same(&found.file, file));
        if here.is_some() && (level == 0 || runs_file()) {
            return here;
        }
        nearest = nearest.or(here);
        if is_root {
            return nearest;
        }
    }
    None
}
