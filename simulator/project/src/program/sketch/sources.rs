//! Which files make up a sketch.
//!
//! Arduino's tools want `Name/Name.ino`, so they are given a copy that is laid out like that. They
//! compile all that is under its `src/`, so a project's other folders go there.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use super::flags::Flags;
use super::includes::includes;
use super::layout::{self, Layout, defines_setup, is_any_unit, is_tab, is_unit, lacked_extension};
use super::libraries::{self, Declared};
use super::names::{place_of, plain_name, plain_path};
use super::platformio::{self, Config};
use super::profile::{Profile, SKETCH_YAML};
use crate::diagnostic::escape_path;
use crate::files::paths::{is_same, or_current, within};
use crate::files::text::TextFile;
use crate::files::{FileError, extension, read_bytes};
use crate::{Diagnostic, disk};

const HEADER_EXTENSIONS: [&str; 7] = ["h", "hh", "hpp", "inc", "ipp", "tpp", "pde"];

/// The folders of a library that are no part of its code.
const NOT_CODE: [&str; 6] = ["example", "examples", "extras", "docs", "test", "tests"];

const FILE_LIMIT: usize = 4096;
const SIZE_LIMIT_MIB: u64 = 16;

/// The limit once a project's own libraries are added; some hold many fonts.
const LIMIT_WITH_LIBRARIES_MIB: u64 = 64;

/// The header that holds a project's `-D` flags.
pub(super) const FLAGS_HEADER: &str = "unosim_flags.h";

#[derive(Default)]
pub(super) struct Sources {
    /// The name of the copy's folder and main file.
    pub name: String,
    /// The contents, by path within the copy.
    pub files: BTreeMap<PathBuf, Vec<u8>>,
    /// Where in the copy headers are looked for.
    pub include_folders: Vec<PathBuf>,
    pub flags: Flags,
    /// The project's own folders of libraries.
    pub library_folders: Vec<PathBuf>,
    /// Libraries that the project names by their folders. The tools take them as they are.
    pub libraries: Vec<PathBuf>,
    pub declared: Declared,
    pub profile: Profile,
    /// What PlatformIO has built from these very sources.
    pub firmware: Option<PathBuf>,
    pub warnings: Vec<Diagnostic>,
    /// The user's own path, by path within the copy.
    originals: BTreeMap<PathBuf, PathBuf>,
    /// The names of the project's own libraries that are not to be used.
    ignored: Vec<String>,
    bytes: u64,
    limit_mib: u64,
}

impl Sources {
    pub fn read(path: &Path) -> Result<Self, FileError> {
        disk::metadata(path).map_err(|error| FileError::reading(path, error))?;
        let (main, layout) = layout::of(path)?;
        let folder = main.parent().unwrap_or(&main);
        let mut sources = Self {
            name: plain_name(&main),
            library_folders: vec![folder.join("libraries"), folder.join("lib")],
            declared: Declared::in_folder(folder),
            limit_mib: SIZE_LIMIT_MIB,
            ..Self::default()
        };
        let main_tab = PathBuf::from(format!("{}.ino", sources.name));
        if is_tab(&main) {
            sources.add(&main_tab, &main)?;
        } else {
            sources.files.insert(main_tab, Vec::new());
        }
        let is_platformio = matches!(layout, Layout::PlatformIo(_));
        match layout {
            Layout::Folder => sources.add_folder(folder, &main, false)?,
            Layout::SharedFolder => sources.add_folder(folder, &main, true)?,
            Layout::LoneFile => sources.add_lone_file(folder, &main)?,
            Layout::PlatformIo(config) => sources.add_platformio(&config, &main)?,
        }
        sources.add_own_libraries(is_platformio)?;
        sources.mend_includes();
        Ok(sources)
    }

    fn add_folder(&mut self, folder: &Path, main: &Path, is_shared: bool) -> Result<(), FileError> {
        let own_libraries = self.library_folders.clone();
        let is_library = |path: &Path| {
            own_libraries.iter().any(|it| path.parent() == Some(it))
                && libraries::has_manifest(path)
        };
        let mut found = sources_under(folder, |path| !is_library(path));
        found.retain(|(inside, _)| is_unit(inside) || !is_any_unit(inside));
        self.profile = Profile::in_folder(folder);
        self.warnings.append(&mut self.profile.warnings);
        self.libraries.clone_from(&self.profile.folders);
        if !self.profile.releases.is_empty() {
            self.declared =
                Declared::new(SKETCH_YAML, self.profile.releases.iter().map(|it| &*it.name));
        }
        let has_rivals = is_shared && defines_setup(main);
        for (inside, original) in found {
            let is_compiled = inside.components().count() == 1
                && !HEADER_EXTENSIONS.contains(&extension(&inside).as_str());
            let is_rival =
                has_rivals && is_compiled && original != main && defines_setup(&original);
            if !(is_tab(main) && original == main || is_rival) {
                self.add(&inside, &original)?;
            }
        }
        self.add_included(folder)
    }

    fn add_lone_file(&mut self, folder: &Path, main: &Path) -> Result<(), FileError> {
        if !is_tab(main) {
            self.add(main.file_name().unwrap_or_default().as_ref(), main)?;
        }
        self.add_included(folder)
    }

    /// The folder may hold anything, so only what the files include is taken from it.
    fn add_included(&mut self, folder: &Path) -> Result<(), FileError> {
        let mut unread: Vec<_> = self.files.keys().cloned().collect();
        while let Some(includer) = unread.pop() {
            for include in includes(&self.files[&includer]).iter().filter(|it| it.is_quoted) {
                let header = include.path();
                let places = [includer.with_file_name(&header), header];
                let mut places = places.iter().filter_map(|place| within(place));
                let Some(header) = places.find(|place| disk::is_file(&folder.join(place))) else {
                    continue;
                };
                let bodies = ["cpp", "c", "S"].map(|kind| header.with_extension(kind));
                for inside in bodies.into_iter().chain([header]) {
                    let original = folder.join(&inside);
                    if disk::is_file(&original) && !self.files.contains_key(&place_of(&inside)) {
                        self.add(&inside, &original)?;
                        unread.push(place_of(&inside));
                    }
                }
            }
        }
        Ok(())
    }

    fn add_platformio(&mut self, config: &Config, main: &Path) -> Result<(), FileError> {
        let mut environment = config.environment()?;
        let (root, source_folder) = (config.root(), config.source_folder());
        // Folders keep their places, so that `../include/pins.h` is found.
        let place = |folder: &Path| {
            let inside = folder.strip_prefix(root).ok().and_then(within);
            Path::new("src").join(inside.unwrap_or_else(|| plain_name(folder).into()))
        };
        let is_code = |path: &Path| {
            !environment.library_folders.iter().any(|it| is_same(it, path))
                && !is_same(path, &root.join("test"))
        };
        let sources_root = disk::canonicalize(or_current(&source_folder)).unwrap_or_default();
        let named = disk::canonicalize(main).unwrap_or_default();
        if !is_tab(main)
            && named.strip_prefix(sources_root).is_ok_and(|it| !environment.filter.takes(it))
        {
            return Err(FileError::new(main, "the project's `build_src_filter` leaves it out"));
        }
        for folder in [&source_folder].into_iter().chain(&environment.include_folders) {
            let is_compiled = *folder == source_folder;
            for (inside, original) in sources_under(folder, is_code) {
                let is_top = inside.components().count() == 1;
                if is_tab(&original) {
                    if is_compiled && is_top && !is_same(&original, main) {
                        self.add(&inside, &original)?;
                    }
                } else if !is_any_unit(&original)
                    || is_compiled && environment.filter.takes(&inside)
                {
                    self.add_once(&place(folder).join(inside), &original, true)?;
                }
            }
            self.include_folders.push(plain_path(&place(folder)));
        }
        self.firmware = platformio::firmware::fresh(config, &environment);
        environment.flags.header.insert_str(0, platformio::VERSION_MACRO);
        self.files.insert(FLAGS_HEADER.into(), environment.flags.header.clone().into());
        let lib_deps = environment.lib_deps.iter().map(String::as_str);
        self.declared = Declared::new(super::PLATFORMIO_INI, lib_deps);
        self.warnings.extend(environment.warnings);
        (self.flags, self.library_folders) = (environment.flags, environment.library_folders);
        (self.libraries, self.ignored) = (environment.libraries, environment.lib_ignore);
        Ok(())
    }

    /// Takes those of the project's own libraries whose headers are included, as the tools would.
    fn add_own_libraries(&mut self, is_platformio: bool) -> Result<(), FileError> {
        self.limit_mib = LIMIT_WITH_LIBRARIES_MIB;
        let folders = self.library_folders.iter().flat_map(|it| libraries::folders_in(it));
        let is_wanted = |library: &PathBuf| {
            !self.libraries.iter().any(|it| is_same(it, library))
                && !self.ignored.iter().any(|name| libraries::is_named(library, name))
        };
        let mut unused: Vec<_> = folders.filter(is_wanted).collect();
        let mut scanned = BTreeSet::new();
        while !unused.is_empty() {
            let unscanned =
                self.files.iter().filter(|(inside, _)| scanned.insert((*inside).clone()));
            let mut headers: BTreeSet<_> = BTreeSet::new();
            for (includer, source) in unscanned {
                let is_own = |header: &PathBuf| {
                    let beside = [includer.with_file_name(header)].into_iter();
                    let mut places =
                        beside.chain(self.include_folders.iter().map(|it| it.join(header)));
                    places.any(|place| self.files.contains_key(&place))
                };
                let all = includes(source).into_iter().map(|include| include.path());
                headers.extend(all.filter_map(|it| within(&it)).filter(|header| !is_own(header)));
            }
            if headers.is_empty() {
                break;
            }
            for header in headers {
                let provides = |library: &PathBuf| {
                    code_folders(library)
                        .iter()
                        .any(|it| disk::is_file(&library.join(it).join(&header)))
                };
                if let Some(index) = unused.iter().position(provides) {
                    self.add_library(&unused.remove(index), is_platformio)?;
                }
            }
        }
        Ok(())
    }

    fn add_library(&mut self, library: &Path, is_platformio: bool) -> Result<(), FileError> {
        let place = Path::new("src/lib").join(library.file_name().unwrap_or_default());
        let is_code = |path: &Path| !NOT_CODE.iter().any(|name| path == library.join(name));
        for code in code_folders(library) {
            for (inside, original) in sources_under(&library.join(code), is_code) {
                if !is_tab(&original) {
                    self.add_once(&place.join(code).join(inside), &original, is_platformio)?;
                }
            }
            self.include_folders.push(plain_path(&place.join(code)));
        }
        self.include_folders.push(plain_path(&place.join("utility")));
        Ok(())
    }

    /// Windows takes backslashes in an `#include`, and it and macOS any letter case.
    fn mend_includes(&mut self) {
        let lowered = |path: &Path| path.to_string_lossy().to_ascii_lowercase().replace('\\', "/");
        let exact: BTreeSet<_> = self.files.keys().cloned().collect();
        let known: BTreeMap<_, _> = exact.iter().map(|path| (lowered(path), path)).collect();
        for (includer, source) in &mut self.files {
            for include in includes(source) {
                let path = include.path();
                let beside = [includer.with_file_name(&path), path.clone()].into_iter();
                let places = beside.chain(self.include_folders.iter().map(|it| it.join(&path)));
                let places: Vec<_> = places.filter_map(|place| within(&place)).collect();
                let mut name = include.name.replace('\\', "/");
                // A servo.h of the user's that includes "Servo.h" means the library's.
                let own = places.iter().find_map(|place| known.get(&lowered(place)));
                let right = match own.filter(|own| include.is_quoted && **own != includer) {
                    _ if places.iter().any(|place| exact.contains(place)) => None,
                    Some(own) => Some(own.to_string_lossy().replace('\\', "/")),
                    None => libraries::core_header(&name),
                };
                if let Some(right) = right {
                    let start = name.rfind("./").map_or(0, |at| at + 2);
                    let end = right.get(right.len().saturating_sub(name.len() - start)..);
                    if let Some(end) = end.filter(|end| end.eq_ignore_ascii_case(&name[start..])) {
                        name.replace_range(start.., end);
                    }
                }
                source[include.span].copy_from_slice(name.as_bytes());
            }
        }
    }

    fn add_once(
        &mut self,
        inside: &Path,
        original: &Path,
        is_platformio: bool,
    ) -> Result<(), FileError> {
        let added = lacked_extension(inside).filter(|_| is_platformio);
        let inside = added.map_or_else(|| inside.to_owned(), |it| inside.with_added_extension(it));
        if self.files.contains_key(&place_of(&inside)) {
            Ok(())
        } else {
            self.add(&inside, original)
        }
    }

    fn add(&mut self, inside: &Path, original: &Path) -> Result<(), FileError> {
        let place = place_of(inside);
        if let Some(other) = self.originals.get(&place) {
            let cause = format!("its name is too like that of {}; rename one", escape_path(other));
            return Err(FileError::new(original, cause));
        }
        self.bytes += disk::metadata(original).map_or(0, |file| file.len);
        if self.files.len() >= FILE_LIMIT || self.bytes > self.limit_mib << 20 {
            let cause = format!(
                "with this file, the sketch passes the limit of {FILE_LIMIT} files and {} MiB in all",
                self.limit_mib
            );
            return Err(FileError::new(original, cause));
        }
        let (bytes, warning) = read_source(original)?;
        self.warnings.extend(warning);
        // A header is needed beside the files that include it, whose folder may have been renamed.
        let beside = plain_path(place.parent().unwrap_or(&place));
        for place in [beside.join(place.file_name().unwrap_or_default()), place] {
            self.files.insert(place.clone(), bytes.clone());
            self.originals.insert(place, original.to_owned());
        }
        Ok(())
    }

    /// The user's sources but for libraries: the tabs, and then the others.
    pub fn editable(&self) -> Vec<PathBuf> {
        let is_own = |path: &&PathBuf| {
            !self.library_folders.iter().any(|folder| {
                // A header right in `lib/` is no library.
                path.parent().is_some_and(|it| it.starts_with(folder) && it != folder)
            })
        };
        let files: BTreeSet<_> = self.originals.values().filter(is_own).cloned().collect();
        let mut files = Vec::from_iter(files);
        files.sort_by_key(|path| !is_tab(path));
        files
    }

    /// Writes those files that the folder lacks or has with other contents, and gives their paths.
    pub fn copy_to(&self, folder: &Path) -> Result<Vec<PathBuf>, FileError> {
        let mut written = Vec::new();
        for (inside, bytes) in &self.files {
            let path = folder.join(inside);
            if fs::read(&path).ok().as_ref() != Some(bytes) {
                let made = fs::create_dir_all(path.parent().unwrap_or(folder));
                made.and_then(|()| fs::write(&path, bytes))
                    .map_err(|error| FileError::writing(&path, error))?;
                written.push(path);
            }
        }
        Ok(written)
    }

    /// The user's files. The tools compile the copy, or their own copy of it in `sketch/`.
    pub fn own_files(&self) -> Vec<crate::debug::OwnFile> {
        let file = |(inside, original): (&PathBuf, &PathBuf)| {
            let name = inside.to_string_lossy().replace('\\', "/");
            crate::debug::OwnFile {
                endings: [&self.name, "sketch"].map(|folder| format!("/{folder}/{name}")),
                path: original.clone(),
                text: String::from_utf8_lossy(&self.files[inside]).into(),
            }
        };
        self.originals.iter().map(file).collect()
    }

    /// Makes a compiler's messages about the `copies` name the user's files.
    pub fn with_users_paths(&self, output: &str, copies: &[&Path]) -> String {
        // The tools join the tabs into a file that the user never sees.
        let mut output = output.replace(".ino.cpp:", ".ino:");
        for (inside, original) in self.originals.iter().rev() {
            for copy in copies {
                output =
                    output.replace(&*copy.join(inside).to_string_lossy(), &escape_path(original));
            }
        }
        output
    }
}

/// A source file as UTF-8, which is all that the compiler reads right, and a warning if its
/// encoding is a guess. A file that is no text stays as it is.
pub(super) fn read_source(path: &Path) -> Result<(Vec<u8>, Option<Diagnostic>), FileError> {
    let bytes = read_bytes(path, LIMIT_WITH_LIBRARIES_MIB)?;
    if bytes.is_ascii()
        && !bytes.contains(&b'\r')
        && !bytes.contains(&0)
        && !bytes.ends_with(b"\x1A")
    {
        return Ok((bytes, None));
    }
    Ok(match TextFile::decode_noting(&bytes, path) {
        Ok((file, warning)) => (file.text.into(), warning),
        Err(_) => (bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(&bytes).to_vec(), None),
    })
}

/// The source files under a folder, each by its path from there and by the user's.
fn sources_under(folder: &Path, is_searched: impl Fn(&Path) -> bool) -> Vec<(PathBuf, PathBuf)> {
    let root = or_current(folder);
    let inside = |path: &Path| path.strip_prefix(root).unwrap_or(path).to_owned();
    let is_source = |path: &Path| {
        is_tab(path) || is_any_unit(path) || HEADER_EXTENSIONS.contains(&extension(path).as_str())
    };
    let files = disk::files_under(root, |path| is_searched(&folder.join(inside(path))));
    let files = files.filter(|path| is_source(path)).take(FILE_LIMIT + 1).map(|path| inside(&path));
    files.map(|inside| (inside.clone(), folder.join(inside))).collect()
}

/// The folders of a library that hold its code.
fn code_folders(library: &Path) -> &'static [&'static str] {
    if disk::is_dir(&library.join("src")) { &["src", "include"] } else { &[""] }
}

#[cfg(test)]
mod tests;
