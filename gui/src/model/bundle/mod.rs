//! A project's files as one value, which goes into a zip or a link, or comes from one.

pub mod link;

use std::collections::BTreeMap;
use std::io::{Cursor, Write};
use std::path::{Path, PathBuf};

use unosim_board::files::{FileError, read_bytes, write_atomically};
use unosim_project::disk;
use zip::write::SimpleFileOptions;

const FILE_LIMIT_MIB: u64 = 256;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Bundle {
    /// By their paths within the project.
    pub files: BTreeMap<PathBuf, Vec<u8>>,
}

impl Bundle {
    /// All that a folder holds, but for hidden files.
    pub fn of_folder(folder: &Path) -> Result<Self, FileError> {
        let read = |path: PathBuf| {
            let bytes = read_bytes(&path, FILE_LIMIT_MIB)?;
            Ok((path.strip_prefix(folder).unwrap_or(&path).to_owned(), bytes))
        };
        let files = disk::files_under(folder, |_| true).map(read).collect::<Result<_, _>>()?;
        Ok(Self { files })
    }

    /// Writes the files into a folder of `parent` that is called `name`, or `name-2` and so on, and
    /// returns it. No file is replaced: an existing folder serves only if it holds the same.
    pub fn place(&self, parent: &Path, name: &str) -> Result<PathBuf, FileError> {
        let name = Some(name.trim_matches('.')).filter(|it| !it.is_empty()).unwrap_or("project");
        let (mut folder, mut number) = (parent.join(name), 1);
        while disk::exists(&folder) {
            if self.is_in(&folder) {
                return Ok(folder);
            }
            number += 1;
            folder = parent.join(format!("{name}-{number}"));
        }
        self.write(&folder).inspect_err(|_| drop(disk::remove_dir_all(&folder)))?;
        Ok(folder)
    }

    fn is_in(&self, folder: &Path) -> bool {
        Self::of_folder(folder).is_ok_and(|there| there == *self)
    }

    fn write(&self, folder: &Path) -> Result<(), FileError> {
        self.files.iter().try_for_each(|(name, bytes)| {
            let path = folder.join(name);
            disk::create_dir_all(path.parent().unwrap_or(folder))
                .map_err(|error| FileError::writing(&path, error))?;
            write_atomically(&path, bytes)
        })
    }

    pub fn to_zip(&self) -> zip::result::ZipResult<Vec<u8>> {
        let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
        for (path, bytes) in &self.files {
            zip.start_file(with_slashes(path), SimpleFileOptions::default())?;
            zip.write_all(bytes)?;
        }
        Ok(zip.finish()?.into_inner())
    }
}

fn with_slashes(path: &Path) -> String {
    Vec::from_iter(path.iter().map(|name| name.to_string_lossy())).join("/")
}

#[cfg(test)]
mod tests {
    use std::fs;

    use unosim_project::Project;

    use super::*;

    pub fn bundle(files: &[(&str, &str)]) -> Bundle {
        Bundle { files: files.iter().map(|&(name, text)| (name.into(), text.into())).collect() }
    }

    #[test]
    fn placing_never_replaces_a_file() {
        let (parent, lamp) = (tempfile::tempdir().unwrap(), bundle(&[("src/a.bas", "? 1")]));
        let place = || lamp.place(parent.path(), "lamp").unwrap();
        let first = place();
        assert_eq!((&first, place()), (&parent.path().join("lamp"), first.clone()));
        fs::write(first.join("src/a.bas"), "? 2").unwrap();
        assert_eq!(Bundle::of_folder(&place()).unwrap(), lamp);
        assert_eq!(place(), parent.path().join("lamp-2"));
        assert_eq!(fs::read(first.join("src/a.bas")).unwrap(), b"? 2");
    }

    #[test]
    fn files_that_cannot_be_placed_leave_nothing() {
        let parent = tempfile::tempdir().unwrap();
        assert!(bundle(&[("a", ""), ("a/b", "")]).place(parent.path(), "..").is_err());
        assert_eq!(fs::read_dir(parent.path()).unwrap().count(), 0);
    }

    #[test]
    fn its_zip_is_a_project() {
        let (folder, files) =
            (tempfile::tempdir().unwrap(), [("a.bas", "? 1"), ("diagram.json", "{}")]);
        let path = folder.path().join("a.zip");
        fs::write(&path, bundle(&files).to_zip().unwrap()).unwrap();
        let project = Project::open(&path).unwrap();
        assert_eq!(project.text().unwrap().0.text, "? 1");
        assert_eq!(project.diagram().unwrap().unwrap().text, "{}");
    }
}
