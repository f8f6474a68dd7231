//! Programs: what a board can be asked to run, read and vetted before any of it runs.

mod elf;
mod error;
mod firmware;
mod image;
mod lang;
#[allow(clippy::disallowed_methods, reason = "a web page builds no sketch")]
mod sketch;

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use unosim_basic_tools::Source;
use unosim_languages::Language;

pub use error::LoadError;
pub use firmware::Firmware;
pub use image::Image;
pub(crate) use image::is_image;
pub use lang::{Checked, Lang, finding};
pub(crate) use sketch::PLATFORMIO_INI;
pub use sketch::Sketch;

use crate::files::text::TextFile;
use crate::files::{FileError, SCENARIO_EXTENSIONS, extension};
use crate::{Diagnostic, DiagramFile, EngineKind, Place, Project};

/// Something to run. Clones are cheap.
#[derive(Clone)]
pub struct Program {
    name: Arc<str>,
    path: Option<PathBuf>,
    #[doc(hidden)]
    pub code: Code,
    diagram: Option<Arc<Result<DiagramFile, FileError>>>,
    warnings: Arc<[Diagnostic]>,
    compiler_warnings: Arc<[Diagnostic]>,
    /// Keeps the files of its zip on disk.
    _files: Option<Arc<Place>>,
}

/// What an engine is given to run.
#[doc(hidden)]
#[derive(Clone)]
pub enum Code {
    /// BASIC, with or without a program to type in.
    Basic {
        firmware: Firmware,
        listing: Option<Arc<Listing>>,
    },
    Image(Arc<Image>),
    Script {
        language: Language,
        text: Arc<str>,
    },
}

/// A BASIC program, as written and as it is typed in.
#[doc(hidden)]
pub struct Listing {
    pub text: String,
    pub source: Source,
}

impl Program {
    fn new(name: &str, code: Code) -> Self {
        Self {
            name: name.into(),
            path: None,
            code,
            diagram: None,
            warnings: Arc::new([]),
            compiler_warnings: Arc::new([]),
            _files: None,
        }
    }

    /// BASIC's bare prompt.
    pub fn prompt(firmware: Firmware) -> Self {
        Self::new("nanoBASIC", Code::Basic { firmware, listing: None })
    }

    /// A BASIC program for the usual 16-bit firmware.
    pub fn basic(text: &str) -> Result<Self, LoadError> {
        Self::from_source("program", text, Lang::Basic, Firmware::default())
    }

    /// A program for the chip itself.
    pub fn image(name: &str, image: Image) -> Self {
        Self::new(name, Code::Image(Arc::new(image)))
    }

    /// Reads a file by its extension or as `lang`, or the program of a [`Project`]. `firmware`
    /// matters only to BASIC.
    pub fn open(path: &Path, lang: Option<Lang>, firmware: Firmware) -> Result<Self, LoadError> {
        Project::open(path)?.program(lang, firmware)
    }

    /// Reads a file that needs no build.
    pub(crate) fn read(
        path: &Path,
        name: &str,
        lang: Option<Lang>,
        firmware: Firmware,
    ) -> Result<Self, LoadError> {
        let cause = match lang.or_else(|| Lang::of(path)) {
            Some(lang) => {
                let (file, warnings) = Self::read_text(path)?;
                return Ok(
                    Self::from_source(name, &file.text, lang, firmware)?.with_warnings(warnings)
                );
            }
            None if is_image(path) => return Ok(Self::image(name, Image::open(path)?)),
            None if SCENARIO_EXTENSIONS.contains(&extension(path).as_str()) => {
                "this is a scenario; play it with `unosim test`"
            }
            None => {
                "its extension is none of .bas, .hex, .elf, .ino, .zip, .nano7, .atto, .snh and \
                 .regvm; name its language with --lang"
            }
        };
        Err(FileError::new(path, cause).into())
    }

    pub(crate) fn read_text(path: &Path) -> Result<(TextFile, Vec<Diagnostic>), FileError> {
        let (file, guess) = TextFile::read_noting(path)?;
        let empty = file.text.trim().is_empty();
        let empty = empty.then(|| Diagnostic::note("the program is empty").at(path, None));
        Ok((file, guess.into_iter().chain(empty).collect()))
    }

    /// Takes a program's text, with LF line ends. `name` stands for it in messages.
    pub fn from_source(
        name: &str,
        text: &str,
        lang: Lang,
        firmware: Firmware,
    ) -> Result<Self, LoadError> {
        let rejected =
            |findings| LoadError::Rejected { name: name.into(), text: text.into(), findings };
        let code = match lang {
            Lang::Basic => {
                let source = Source::parse(text, firmware.width()).map_err(rejected)?;
                Code::Basic {
                    firmware,
                    listing: Some(Arc::new(Listing { text: text.into(), source })),
                }
            }
            Lang::Script(language) => {
                let errors = unosim_languages::check(language, text);
                if !errors.is_empty() {
                    return Err(rejected(errors.into_iter().map(finding).collect()));
                }
                Code::Script { language, text: text.into() }
            }
        };
        Ok(Self::new(name, code))
    }

    /// Says which file the program belongs to; the register language sees the files beside it.
    #[must_use]
    pub fn located_at(self, path: &Path) -> Self {
        Self { path: Some(path.to_owned()), ..self }
    }

    pub(crate) fn keeping(self, files: Place) -> Self {
        Self { _files: Some(Arc::new(files)), ..self }
    }

    pub(crate) fn with_diagram(self, diagram: Option<Result<DiagramFile, FileError>>) -> Self {
        Self { diagram: diagram.map(Arc::new), ..self }
    }

    pub(crate) fn with_warnings(self, warnings: Vec<Diagnostic>) -> Self {
        Self { warnings: warnings.into(), ..self }
    }

    pub(crate) fn with_compiler_warnings(self, warnings: Vec<Diagnostic>) -> Self {
        Self { compiler_warnings: warnings.into(), ..self }
    }

    /// What the compiler warned of in a sketch's own files.
    pub fn compiler_warnings(&self) -> &[Diagnostic] {
        &self.compiler_warnings
    }

    /// Its project's diagram as it was when the program was read, or why that can't be read.
    pub fn diagram(&self) -> Option<Result<&DiagramFile, &FileError>> {
        self.diagram.as_deref().map(Result::as_ref)
    }

    /// What was doubtful about its files.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// What messages call it: for a file, its path.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The file that it came from.
    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    /// Its language; `None` for an image.
    pub fn lang(&self) -> Option<Lang> {
        match self.code {
            Code::Basic { .. } => Some(Lang::Basic),
            Code::Script { language, .. } => Some(Lang::Script(language)),
            Code::Image(_) => None,
        }
    }

    /// Its text; `None` for an image and for the bare prompt.
    pub fn text(&self) -> Option<&str> {
        match &self.code {
            Code::Basic { listing, .. } => listing.as_ref().map(|listing| listing.text.as_str()),
            Code::Script { text, .. } => Some(text),
            Code::Image(_) => None,
        }
    }

    /// False only if it has a text, and the keyword is nowhere in it.
    #[doc(hidden)]
    pub fn may_use(&self, keyword: &str) -> bool {
        self.text().is_none_or(|text| text.to_ascii_uppercase().contains(keyword))
    }

    /// The interpreter that it is typed into, if it is BASIC.
    pub fn firmware(&self) -> Option<&Firmware> {
        match &self.code {
            Code::Basic { firmware, .. } => Some(firmware),
            _ => None,
        }
    }

    /// Its stored lines, if it is a BASIC program.
    pub fn basic_source(&self) -> Option<&Source> {
        match &self.code {
            Code::Basic { listing: Some(listing), .. } => Some(&listing.source),
            _ => None,
        }
    }

    /// What goes into the chip's flash: the image itself, or BASIC's firmware.
    pub fn flash_image(&self) -> Option<&Image> {
        match &self.code {
            Code::Basic { firmware, .. } => Some(firmware.image()),
            Code::Image(image) => Some(image),
            Code::Script { .. } => None,
        }
    }

    /// The debug information of a sketch or an ELF, or why there is none.
    pub fn debug_info(&self) -> Result<&crate::debug::DebugInfo, &str> {
        match &self.code {
            Code::Image(image) => image.debug_info(),
            _ => Err(crate::debug::NOT_AN_ELF),
        }
    }

    /// Whether the interpreter's variables and current line can be seen.
    pub fn is_inspectable(&self) -> bool {
        match &self.code {
            Code::Basic { firmware, .. } => firmware.layout().is_some(),
            Code::Image(_) => false,
            Code::Script { .. } => true,
        }
    }

    /// `avr` where it can run the program, else `native`.
    pub fn default_engine(&self) -> EngineKind {
        if self.runs_on(EngineKind::Avr).is_ok() { EngineKind::Avr } else { EngineKind::Native }
    }

    /// Whether this build's `engine` can run the program, or why not.
    pub fn runs_on(&self, engine: EngineKind) -> Result<(), LoadError> {
        let name = &self.name;
        let reason = match (&self.code, engine) {
            (Code::Script { .. }, EngineKind::Avr | EngineKind::Simavr) => format!(
                "{name}: this language runs natively, not on the {engine} engine; use the native engine"
            ),
            (Code::Image(_), EngineKind::Native) => format!(
                "{name}: the native engine runs only interpreted programs; an image needs the avr engine"
            ),
            (Code::Basic { firmware: Firmware::Image(_), .. }, EngineKind::Native) => {
                "the native engine has its own interpreter; a firmware image needs the avr engine"
                    .into()
            }
            _ => return engine.availability().map_err(LoadError::Unsupported),
        };
        Err(LoadError::Unsupported(reason))
    }
}

impl fmt::Debug for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Program").field(&self.name).finish()
    }
}
