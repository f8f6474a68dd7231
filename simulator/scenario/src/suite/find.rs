//! Finding scenario files.

use std::collections::HashSet;
use std::path::{Component, Path, PathBuf};

use unosim_board::files::text::TextFile;
use unosim_project::{Diagnostic, Place};

use super::foreign::is_foreign;
use crate::load::is_scenario_file;

/// What only the folder of a venv or of a conda environment holds.
const ENVIRONMENT_MARKS: [&str; 2] = ["pyvenv.cfg", "conda-meta"];

/// Leaves room for an engine and an extension in a file name of 255 bytes.
const STEM_BYTES: usize = 200;

pub struct Entry {
    pub path: PathBuf,
    /// A name for its output files, which no other entry has.
    pub stem: String,
}

/// Takes files, and searches folders and zips for those that are wanted. A path that can't be
/// searched is taken for a file, so that reading it reports why.
pub fn find_files(paths: &[PathBuf], is_wanted: fn(&Path) -> bool) -> Vec<PathBuf> {
    Found::search(paths, is_wanted).files
}

/// What a search has found. The zips among its paths stay unpacked while it lasts.
#[derive(Default)]
#[non_exhaustive]
pub struct Found {
    /// The files, in order. Those in a zip have paths that lead through it.
    pub files: Vec<PathBuf>,
    /// A note for each file or folder that was passed over as another tool's.
    pub notes: Vec<Diagnostic>,
    places: Vec<Place>,
    /// Real paths, so that nothing runs twice and links can't loop.
    seen: HashSet<PathBuf>,
}

pub fn entries(files: Vec<PathBuf>) -> Vec<Entry> {
    let names: Vec<_> = files.iter().map(|path| folder_names(path)).collect();
    let shared = |length: &usize| {
        names.iter().all(|it| it.len() > *length && it[..*length] == names[0][..*length])
    };
    let common = (1..).take_while(|length| !names.is_empty() && shared(length)).count();
    let mut taken = HashSet::new();
    let entries = files.into_iter().zip(&names).map(|(path, names)| {
        let joined = names[common..].join("-");
        let stem = &joined[joined.ceil_char_boundary(joined.len().saturating_sub(STEM_BYTES))..];
        let mut candidates =
            std::iter::once(stem.to_owned()).chain((2..).map(|number| format!("{stem}-{number}")));
        Entry {
            path,
            stem: candidates.find(|stem| taken.insert(stem.to_lowercase())).unwrap_or_default(),
        }
    });
    entries.collect()
}

/// The names of the file's folders, then its own without the extension.
fn folder_names(path: &Path) -> Vec<String> {
    let path = path.with_extension("");
    let names = path.components().filter(|component| matches!(component, Component::Normal(_)));
    names.map(|name| name.as_os_str().to_string_lossy().into_owned()).collect()
}

impl Found {
    /// Searches as [`find_files`] does.
    pub fn search(paths: &[PathBuf], is_wanted: fn(&Path) -> bool) -> Self {
        let mut found = Self::default();
        for path in paths {
            match Place::of(path) {
                Ok(place) => {
                    found.visit(&place, place.real(), is_wanted);
                    found.places.push(place);
                }
                Err(_) => found.files.push(path.clone()),
            }
        }
        // Shards must agree on the order, however a shell has listed the files.
        found.files.sort();
        found
    }

    fn visit(&mut self, place: &Place, path: &Path, is_wanted: fn(&Path) -> bool) {
        let name = |path: &Path| place.name_of(path.strip_prefix(".").unwrap_or(path));
        if !self.seen.insert(path.canonicalize().unwrap_or_else(|_| path.to_owned())) {
            return;
        }
        let Ok(listing) = path.read_dir() else {
            return self.files.push(name(path));
        };
        let mut children: Vec<_> = listing.flatten().map(|entry| entry.path()).collect();
        children.sort();
        for child in children.iter().filter(|child| is_searched(child, is_wanted)) {
            let reason = if ENVIRONMENT_MARKS.iter().any(|mark| child.join(mark).exists()) {
                "it is a Python environment"
            } else if child.is_file() && is_scenario_file(child) && is_foreign(child) {
                "it does not look like a scenario"
            } else {
                self.visit(place, child, is_wanted);
                continue;
            };
            self.notes
                .push(Diagnostic::note(format!("passed over: {reason}")).at(name(child), None));
        }
    }
}

/// Passes over what other tools keep in a project: workflows, build output and Arduino's settings.
fn is_searched(path: &Path, is_wanted: fn(&Path) -> bool) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    if name.starts_with('.') {
        false
    } else if path.is_dir() {
        name != "node_modules" && !path.join("CACHEDIR.TAG").exists()
    } else if matches!(&*name, "sketch.yaml" | "sketch.yml") {
        TextFile::read(path).is_ok_and(|file| file.text.contains("steps"))
    } else {
        // Opening a pipe would wait for ever. A broken link is kept, to be reported.
        is_wanted(path) && (path.is_file() || !path.exists())
    }
}
