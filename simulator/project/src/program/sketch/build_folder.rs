//! Where the tools work. It is kept, so that they compile only what an edit has changed.
//!
//! The tools go by the times of files, which an unpacked library or a coarse file system gets
//! wrong. So an object is removed here once the contents of a file that went into it change.

use std::collections::BTreeSet;
use std::fs;
use std::hash::Hash;
use std::path::{Path, PathBuf};

use walkdir::WalkDir;

use super::cache::Slot;
use super::manifest;
use super::sources::Sources;
use crate::files::paths::within;
use crate::files::{FileError, extension};

pub struct BuildFolder {
    slot: Slot,
    /// The copy of the sketch. It stays, for a debugger to show.
    pub copy: PathBuf,
    /// The tools' own folder, which they empty when they like.
    pub build: PathBuf,
}

impl BuildFolder {
    /// Sketches with the same `key` take turns in one folder.
    pub fn lock(key: &impl Hash, name: &str) -> Result<Self, FileError> {
        let slot = Slot::lock("builds", key)?;
        let (copy, build) = (slot.folder().join("source").join(name), slot.folder().join("build"));
        Ok(Self { slot, copy, build })
    }

    /// Where the tools put a second copy of some kinds of file, which is the one that they compile.
    pub fn second_copy(&self) -> PathBuf {
        self.build.join("sketch")
    }

    /// A place for links to libraries.
    pub fn links(&self) -> PathBuf {
        self.slot.folder().join("links")
    }

    /// Brings the copy up to date, and removes what was built from files that have changed.
    pub fn update(&self, sources: &Sources) -> Result<(), FileError> {
        let changed = manifest::changed(self.slot.folder());
        // A build that is killed leaves no manifest, so the next one starts afresh.
        manifest::remove(self.slot.folder());
        let rules = self.rules();
        let is_traced = |path: &PathBuf| {
            path.starts_with(self.slot.folder()) || rules.iter().any(|it| it.1.contains(path))
        };
        let rewritten = sources.copy_to(&self.copy)?;
        match changed.filter(|changed| changed.iter().all(is_traced)) {
            Some(changed) => self.remove_objects(rules, changed.into_iter().chain(rewritten))?,
            None => remove(&self.build)?,
        }
        remove(&self.elf(&sources.name))?;
        remove(&self.links())?;
        fs::create_dir_all(&self.build).map_err(|error| FileError::writing(&self.build, error))
    }

    fn remove_objects(
        &self,
        rules: Vec<(PathBuf, Vec<PathBuf>)>,
        changed: impl Iterator<Item = PathBuf>,
    ) -> Result<(), FileError> {
        let second =
            |path: &Path| Some(self.second_copy().join(path.strip_prefix(&self.copy).ok()?));
        let changed: BTreeSet<_> =
            changed.flat_map(|it| [second(&it), Some(it)]).flatten().collect();
        let has_new_tab = changed.iter().any(|path| extension(path) == "ino");
        for (rule, files) in rules {
            // The tabs are compiled as one file, whose rule does not name them.
            let is_of_tabs =
                rule.file_name().is_some_and(|it| it.to_string_lossy().contains(".ino.cpp"));
            if is_of_tabs && has_new_tab || files.iter().any(|file| changed.contains(file)) {
                remove(&rule.with_extension("o"))?;
                remove(&rule)?;
            }
        }
        Ok(())
    }

    pub fn elf(&self, name: &str) -> PathBuf {
        self.build.join(format!("{name}.ino.elf"))
    }

    /// The files outside the sketch that the build has read, with their folders and their
    /// libraries' manifests.
    pub fn inputs(&self) -> Vec<PathBuf> {
        let read: BTreeSet<_> = self.rules().into_iter().flat_map(|(_, files)| files).collect();
        let read =
            read.into_iter().filter(|it| !it.starts_with(self.slot.folder()) && it.is_file());
        let mut inputs: BTreeSet<_> = read.collect();
        let folders: BTreeSet<_> =
            inputs.iter().filter_map(|it| Some(it.parent()?.to_owned())).collect();
        let above = folders.iter().flat_map(|folder| folder.ancestors().take(2));
        inputs.extend(above.map(|it| it.join("library.properties")).filter(|it| it.is_file()));
        inputs.into_iter().chain(folders).collect()
    }

    /// Notes that the tool has finished, having read these `inputs`. The files that it has
    /// `warned` of will be compiled again, or else their warnings would be lost.
    pub fn finish(&self, inputs: &[PathBuf], warned: &[PathBuf]) -> Result<(), FileError> {
        manifest::write(self.slot.folder(), inputs, warned)
    }

    /// Each file in which the compiler lists what it read for an object, with that list.
    fn rules(&self) -> Vec<(PathBuf, Vec<PathBuf>)> {
        let files =
            WalkDir::new(&self.build).into_iter().flatten().map(walkdir::DirEntry::into_path);
        let (root, links) = (self.slot.folder(), self.links());
        // An include may lead through a link, or through `..`.
        let real = |path: PathBuf| match path.strip_prefix(root).ok().and_then(within) {
            _ if path.starts_with(&links) => path.canonicalize().unwrap_or(path),
            Some(inside) => root.join(inside),
            None => path,
        };
        let rule = |path: PathBuf| {
            let files = prerequisites(&fs::read_to_string(&path).ok()?);
            Some((path, files.into_iter().map(real).collect()))
        };
        files.filter(|path| extension(path) == "d").filter_map(rule).collect()
    }
}

fn remove(path: &Path) -> Result<(), FileError> {
    match if path.is_dir() { fs::remove_dir_all(path) } else { fs::remove_file(path) } {
        Err(error) if error.kind() != std::io::ErrorKind::NotFound => {
            Err(FileError::writing(path, error))
        }
        _ => Ok(()),
    }
}

/// The files after the colon of a Makefile rule, as gcc writes one.
fn prerequisites(rule: &str) -> Vec<PathBuf> {
    let files = rule.split_once(": ").unwrap_or_default().1.replace("\\ ", "\0");
    let unescaped =
        |file: &str| file.replace('\0', " ").replace("\\#", "#").replace("$$", "$").into();
    files.split_whitespace().filter(|file| *file != "\\").map(unescaped).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_rule_may_have_several_lines_and_spaces_in_its_paths() {
        let files = prerequisites("/a\\ b/x.o: \\\n /a\\ b/x.cpp /lib/c\\#.h \\\n /lib/y.h\n");
        assert_eq!(files, ["/a b/x.cpp", "/lib/c#.h", "/lib/y.h"].map(PathBuf::from));
    }
}
