//! Arduino sketches, built by the user's own tools and cached by content.

mod build_folder;
mod cache;
mod flags;
mod includes;
mod layout;
mod libraries;
mod manifest;
mod messages;
mod missing;
mod names;
mod platformio;
mod profile;
mod search;
mod sources;
mod tool;
mod yaml;

use std::fs;
use std::path::{Path, PathBuf};

use self::build_folder::BuildFolder;
use self::cache::Entry;
pub(crate) use self::platformio::PLATFORMIO_INI;
use self::search::{Kind, Tool};
use self::sources::Sources;
use self::tool::{Job, Outcome, Purpose};
use super::{Image, LoadError, Program};
use crate::debug::OwnFile;
use crate::diagnostic::{Grade, escape};
use crate::files::{FileError, extension};
use crate::{Diagnostic, Place, disk};

/// A compiler's later errors often follow from the first, so only its first lines are kept.
const COMPLAINT_LINES: usize = 60;

/// Stands for the copy's folder in the messages that the cache keeps.
const COPY: &str = "<sketch>";

/// Why a browser runs no sketch from its source.
const NO_COMPILER: &str = "which needs the desktop program to compile it. Here you can edit and \
    download it, or open the HEX or ELF that it was built into.";

/// A compiled sketch.
pub struct Sketch {
    image: PathBuf,
    /// Keeps the image on disk where there is no cache.
    _entry: Option<Entry>,
    warnings: Vec<Diagnostic>,
    compiler_warnings: Vec<Diagnostic>,
    own_files: Vec<OwnFile>,
}

impl Sketch {
    /// Whether the path names a sketch: a `.ino` file, or a folder.
    pub fn is_at(path: &Path) -> bool {
        extension(path) == "ino" || disk::is_dir(path)
    }

    /// The sketches right inside a folder: itself if it is one, or else each `.ino` file.
    pub fn all_in(folder: &Path) -> Vec<PathBuf> {
        match &layout::main_files(folder)[..] {
            [main] if layout::is_tab(main) => vec![folder.to_owned()],
            _ => layout::tabs(folder),
        }
    }

    /// Names folders in which all later builds of this process look for libraries, before the
    /// installed ones. Each holds libraries, or is one.
    pub fn use_libraries(folders: &[PathBuf]) -> Result<(), FileError> {
        libraries::name_folders(folders)
    }

    /// Whether a file is one that the compiler takes: a tab, or C, C++ or assembly.
    #[doc(hidden)]
    pub fn is_source(path: &Path) -> bool {
        layout::is_tab(path) || layout::is_any_unit(path)
    }

    pub(crate) fn is_in_platformio_project(file: &Path) -> bool {
        matches!(layout::of(file), Ok((_, layout::Layout::PlatformIo(_))))
    }

    /// The main file of the sketch in a folder, or each file that may be one.
    pub(crate) fn main_files(folder: &Path) -> Vec<PathBuf> {
        layout::main_files(folder)
    }

    /// The user's own files of the sketch at `path`, as [`crate::Project::sketch_files`] lists them.
    pub(crate) fn files(path: &Path) -> Result<Vec<PathBuf>, FileError> {
        Ok(Sources::read(path)?.editable())
    }

    /// Compiles a `.ino` file or a sketch folder, unless the cache holds it, or PlatformIO has built
    /// it as it is now.
    pub fn build(path: &Path) -> Result<Self, LoadError> {
        Self::build_for(Purpose::Running, path)
    }

    /// The same, but functions stay whole and have their lines and variables, at some cost in speed.
    pub fn build_for_debugging(path: &Path) -> Result<Self, LoadError> {
        Self::build_for(Purpose::Debugging, path)
    }

    fn build_for(purpose: Purpose, path: &Path) -> Result<Self, LoadError> {
        if cfg!(target_family = "wasm") {
            let name = path.file_name().unwrap_or_default().display();
            return Err(LoadError::Unsupported(format!("{name} is a sketch, {NO_COMPILER}")));
        }
        let mut sources = Sources::read(path)?;
        let is_running = matches!(purpose, Purpose::Running);
        // A zip's files have the times at which they were unpacked.
        if let Some(image) = sources.firmware.take().filter(|_| is_running)
            && !Place::of(path)?.is_zipped()
        {
            let note =
                Diagnostic::note("PlatformIO's build is newer than its sources, so it is used");
            let warnings = vec![note.at(&image, None)];
            // Its debug information names the user's files themselves, as any ELF's does.
            let (compiler_warnings, own_files) = (Vec::new(), Vec::new());
            return Ok(Self { image, _entry: None, warnings, compiler_warnings, own_files });
        }
        let tool = Tool::find().map_err(|advice| FileError::new(path, advice))?;
        let libraries = [libraries::named_folders(), sources.libraries.clone()].concat();
        // A new library may take the place of one that an earlier build used.
        let named = libraries.iter().flat_map(|it| libraries::libraries_in(it));
        let usual = tool.settings.library_folders().flat_map(|it| libraries::folders_in(it));
        let installed: Vec<_> = named.chain(usual).collect();
        match sources.profile.for_cli(&libraries).filter(|_| tool.kind != Kind::Builder) {
            Some(text) => drop(sources.files.insert(profile::SKETCH_YAML.into(), text.into())),
            None => sources.warnings.extend(sources.profile.other_versions(&installed)),
        }
        let Sources { name, files, flags, include_folders, .. } = &sources;
        // gdb shows the copy, so another sketch must not take its place.
        let owner = std::path::absolute(path).ok().filter(|_| !is_running);
        let profile = files.get(Path::new(profile::SKETCH_YAML));
        let setup = (&tool, purpose, owner, name, flags, include_folders, profile, &installed);
        let entry = Entry::lock(&(&setup, tool::DWARF, files))?;
        // A build for gdb also brings back the copy, which a later edit may have replaced.
        if !(is_running && entry.is_fresh()) {
            let folder = &BuildFolder::lock(&(&setup, Vec::from_iter(files.keys())), name)?;
            folder.update(&sources)?;
            let (libraries, installed) = (&libraries, &installed);
            let job = Job { purpose, sources: &sources, folder, libraries, installed };
            compile(&tool, &job, &entry, path)?;
        }
        let said = sources.with_users_paths(&entry.messages(), &[COPY.as_ref()]);
        let own = sources.editable();
        let mut compiler_warnings = messages::findings(&said);
        compiler_warnings.retain(|it| it.file.as_ref().is_some_and(|file| own.contains(file)));
        let (image, own_files, warnings) = (entry.elf(), sources.own_files(), sources.warnings);
        Ok(Self { image, _entry: Some(entry.unlocked()), warnings, compiler_warnings, own_files })
    }

    /// The linked program, with its debugging data. It is in the cache, unless PlatformIO built it.
    pub fn elf(&self) -> PathBuf {
        self.image.clone()
    }

    /// What it was built into. `name` stands for it in messages.
    pub fn program(&self, name: &str) -> Result<Program, LoadError> {
        let mut image = Image::open(&self.image)?;
        image.own_files.clone_from(&self.own_files);
        let program =
            Program::image(name, image).with_compiler_warnings(self.compiler_warnings.clone());
        Ok(program.with_warnings(self.warnings.clone()))
    }

    /// Has its debug information call the files as messages do, even in a zip.
    pub(crate) fn named_by(mut self, place: &Place) -> Self {
        self.own_files.iter_mut().for_each(|file| file.path = place.name_of(&file.path));
        self
    }
}

/// Runs the tool for the sketch at `path`, and keeps what it builds in `entry`.
fn compile(tool: &Tool, job: &Job<'_>, entry: &Entry, path: &Path) -> Result<(), LoadError> {
    let Job { sources, folder, .. } = *job;
    let copies = [&*folder.copy, &folder.second_copy()];
    let complaint = |output: &str| {
        let output = sources.with_users_paths(output, &copies);
        let lines = output.lines().take(COMPLAINT_LINES);
        lines.map(|line| escape(&line.replace('\t', " "))).collect::<Vec<_>>().join("\n")
    };
    let own = sources.editable();
    let warned_files = |said: &str| {
        let is_own = |file: &PathBuf| {
            own.contains(&sources.with_users_paths(&file.to_string_lossy(), &copies).into())
        };
        let warnings =
            messages::findings(said).into_iter().filter(|it| it.grade == Some(Grade::Warning));
        Vec::from_iter(warnings.filter_map(|it| it.file).filter(is_own))
    };
    match tool.compile(job) {
        Outcome::Built(said) => {
            let (elf, inputs) = (folder.elf(&sources.name), folder.inputs());
            let bytes = fs::read(&elf).map_err(|error| FileError::reading(&elf, error))?;
            folder.finish(&inputs, &warned_files(&said))?;
            let said =
                copies.iter().fold(said, |said, it| said.replace(&*it.to_string_lossy(), COPY));
            Ok(entry.store(&bytes, &said, &inputs)?)
        }
        Outcome::Mistakes { said, help } => {
            folder.finish(&folder.inputs(), &warned_files(&said))?;
            // What was left out of the project's settings may be the cause.
            let lines = sources.warnings.iter().map(Diagnostic::to_string);
            let lines = lines.chain([complaint(&messages::without_warnings(&said))]);
            let lines = lines.chain(help.map(|help| format!("  help: {}", escape(&help))));
            let output = lines.collect::<Vec<_>>().join("\n");
            Err(LoadError::Compiler { name: path.display().to_string(), output })
        }
        Outcome::Broken(cause) => Err(FileError::new(path, complaint(&cause)).into()),
    }
}
