//! The source files that debug information names, and which of them are the user's.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use crate::disk;
use crate::files::text::TextFile;

/// What the paths of cores, libraries and compilers hold.
const FOREIGN: [&str; 15] = [
    "/cores/arduino/",
    "/hardware/arduino/",
    "/hardware/avr/",
    "/Arduino/libraries/",
    "/avr/include/",
    "/lib/gcc/",
    "/libgcc/",
    "/avr-libc",
    "/.platformio/",
    "/.pio/libdeps/",
    "/.cargo/",
    "/rustc/",
    "/rustlib/",
    "/library/core/src/",
    "/<",
];

/// A file of a sketch.
#[derive(Clone)]
pub(crate) struct OwnFile {
    /// How the paths of the copies that were compiled end.
    pub endings: [String; 2],
    pub path: PathBuf,
    pub text: String,
}

/// A file that a program was compiled from.
#[derive(Debug)]
pub struct SourceFile {
    path: PathBuf,
    pub(super) is_own: bool,
    text: OnceLock<Option<String>>,
}

impl SourceFile {
    /// Where it is.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// A sketch's file as it was compiled, or an ELF's as it is now, if it can be read.
    pub fn text(&self) -> Option<&str> {
        let read = || disk::is_file(&self.path).then(|| TextFile::read(&self.path).ok()).flatten();
        self.text.get_or_init(|| read().map(|file| file.text)).as_deref()
    }

    pub(super) fn line(&self, number: usize) -> Option<&str> {
        self.text()?.lines().nth(number.checked_sub(1)?)
    }
}

pub(super) struct Files<'a> {
    own: &'a [OwnFile],
    list: Vec<SourceFile>,
    indexes: HashMap<PathBuf, usize>,
}

impl<'a> Files<'a> {
    pub fn new(own: &'a [OwnFile]) -> Self {
        let mut files = Self { own, list: Vec::new(), indexes: HashMap::new() };
        // A file whose every variable is optimised away is still the user's.
        own.iter().for_each(|file| _ = files.add(file.path.clone(), true, Some(&file.text)));
        files
    }

    /// The index of the file that the compiler knew by this path.
    pub fn index(&mut self, path: &str) -> usize {
        let path = plain(path);
        let length = |file: &OwnFile| {
            file.endings.iter().filter(|it| path.ends_with(*it)).map(String::len).max()
        };
        match self.own.iter().filter(|file| length(file).is_some()).max_by_key(|it| length(it)) {
            Some(file) => self.add(file.path.clone(), true, None),
            None => {
                let is_own = self.own.is_empty() && !FOREIGN.iter().any(|it| path.contains(it));
                self.add(path.into(), is_own, None)
            }
        }
    }

    fn add(&mut self, path: PathBuf, is_own: bool, text: Option<&String>) -> usize {
        *self.indexes.entry(path.clone()).or_insert_with(|| {
            let text = text.map_or_else(OnceLock::new, |text| Some(text.clone()).into());
            self.list.push(SourceFile { path, is_own, text });
            self.list.len() - 1
        })
    }

    pub fn into_list(self) -> Vec<SourceFile> {
        self.list
    }
}

/// A path with forward slashes, and with no `.` or `..` inside.
fn plain(path: &str) -> String {
    let mut names = Vec::new();
    for name in path.split(['/', '\\']) {
        match name {
            "" | "." if !names.is_empty() => {}
            ".." if names.last().is_some_and(|last| !["", ".", ".."].contains(last)) => {
                names.pop();
            }
            _ => names.push(name),
        }
    }
    names.join("/")
}
