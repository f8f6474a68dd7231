//! Paths that lead into a zip, as `lamp.zip/sketch.ino` does.
//!
//! A zip is unpacked into a temporary folder, which lasts while a [`Place`] in it does.

use std::path::{MAIN_SEPARATOR, Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError, Weak};

use super::archive;
use crate::disk::{self, Metadata, TempDir};
use crate::files::paths::{upwards, within};
use crate::files::{FileError, extension};
use crate::{Diagnostic, LoadError};

/// The zips that are unpacked now, so that a suite in one unpacks it once.
static UNPACKED: Mutex<Vec<Weak<Unpacked>>> = Mutex::new(Vec::new());

#[derive(Debug)]
struct Unpacked {
    zip: PathBuf,
    stamp: Option<Metadata>,
    root: PathBuf,
    _temporary: TempDir,
}

/// A file or a folder, perhaps in a zip.
#[derive(Clone, Debug)]
pub struct Place {
    real: PathBuf,
    unpacked: Option<Arc<Unpacked>>,
}

impl Place {
    /// Finds a path on disk, unpacking the zip that it names or leads through.
    pub fn of(path: &Path) -> Result<Self, FileError> {
        let mut all = UNPACKED.lock().unwrap_or_else(PoisonError::into_inner);
        all.retain(|unpacked| unpacked.strong_count() > 0);
        let mut known = all.iter().filter_map(Weak::upgrade);
        let Some(zip) = Self::zip_of(path) else {
            let unpacked = known.find(|unpacked| path.starts_with(&unpacked.root));
            return Ok(Self { real: path.to_owned(), unpacked });
        };
        let Some(inside) = path.strip_prefix(zip).ok().and_then(within) else {
            return Err(FileError::new(path, "this path leaves the zip's folder"));
        };
        let stamp = disk::metadata(zip).ok();
        let unpacked = match known.find(|it| it.zip == zip && it.stamp == stamp) {
            Some(unpacked) => unpacked,
            None => {
                let unpacked = Arc::new(Unpacked::new(zip, stamp)?);
                all.push(Arc::downgrade(&unpacked));
                unpacked
            }
        };
        Ok(Self { real: joined(&unpacked.root, &inside), unpacked: Some(unpacked) })
    }

    /// The zip that a path names or leads through.
    pub fn zip_of(path: &Path) -> Option<&Path> {
        path.ancestors().find(|path| extension(path) == "zip" && disk::is_file(path))
    }

    /// Unpacks the zip that `path` names or leads through into a lasting folder in `parent`, unless
    /// that has been done before, and gives the path there.
    pub fn unpack_into(path: &Path, parent: &Path) -> Result<PathBuf, FileError> {
        let Some(zip) = Self::zip_of(path) else { return Ok(path.to_owned()) };
        let digest = crate::files::digest(&crate::files::read_bytes(zip, archive::SIZE_LIMIT_MIB)?);
        let stem = zip.file_stem().unwrap_or_default().to_string_lossy();
        let folder = parent.join(format!("{}-{}", stem.trim_start_matches('.'), &digest[..8]));
        if !disk::exists(&folder) {
            let unwritten = |error| FileError::writing(parent, error);
            disk::create_dir_all(parent).map_err(unwritten)?;
            let draft = TempDir::new_in(parent).map_err(unwritten)?;
            archive::unpack(zip, draft.path())?;
            disk::rename(draft.path(), &folder).map_err(unwritten)?;
        }
        Ok(joined(&folder, path.strip_prefix(zip).unwrap_or(Path::new(""))))
    }

    /// Where it is on disk.
    pub fn real(&self) -> &Path {
        &self.real
    }

    /// Whether it is in a zip.
    pub fn is_zipped(&self) -> bool {
        self.unpacked.is_some()
    }

    /// What the user calls a file near this place.
    pub fn name_of(&self, real: &Path) -> PathBuf {
        let zipped = |it: &Arc<Unpacked>| Some(joined(&it.zip, real.strip_prefix(&it.root).ok()?));
        self.unpacked.as_ref().and_then(zipped).unwrap_or_else(|| real.to_owned())
    }

    /// A message, with the user's names for the files that it mentions.
    pub fn with_names(&self, text: &str) -> String {
        let Some(unpacked) = &self.unpacked else { return text.to_owned() };
        let zip = crate::diagnostic::escape_path(&unpacked.zip);
        text.replace(unpacked.root.to_string_lossy().trim_end_matches(MAIN_SEPARATOR), &zip)
    }

    pub(super) fn file_error(&self, FileError { path, line, cause }: FileError) -> FileError {
        FileError { path: self.name_of(&path), line, cause: self.with_names(&cause) }
    }

    pub(super) fn load_error(&self, error: LoadError) -> LoadError {
        match error {
            LoadError::File(error) => self.file_error(error).into(),
            LoadError::Compiler { name, output } => {
                let name = self.name_of(name.as_ref()).display().to_string();
                LoadError::Compiler { name, output: self.with_names(&output) }
            }
            other => other,
        }
    }

    pub(super) fn diagnostic(&self, mut diagnostic: Diagnostic) -> Diagnostic {
        diagnostic.file = diagnostic.file.map(|file| self.name_of(&file));
        diagnostic.message = self.with_names(&diagnostic.message);
        diagnostic
    }

    /// A folder near this place and those above it, but none outside its zip.
    pub(super) fn upwards(&self, folder: &Path) -> Vec<PathBuf> {
        let mut folders = upwards(folder);
        folders.retain(|it| self.unpacked.as_ref().is_none_or(|zip| it.starts_with(&zip.root)));
        folders
    }
}

impl Unpacked {
    fn new(zip: &Path, stamp: Option<Metadata>) -> Result<Self, FileError> {
        let unwritten = |error| FileError::writing(&disk::temp_dir(), error);
        let temporary = TempDir::new().map_err(unwritten)?;
        // A sketch's main file may have the name of the folder that was zipped.
        let stem = zip.file_stem().filter(|stem| !stem.as_encoded_bytes().starts_with(b"."));
        let root = temporary.path().join(stem.unwrap_or("zip".as_ref()));
        disk::create_dir_all(&root).map_err(unwritten)?;
        archive::unpack(zip, &root)?;
        Ok(Self { zip: zip.to_owned(), stamp, root, _temporary: temporary })
    }
}

/// Joining an empty path would add a slash.
fn joined(folder: &Path, inside: &Path) -> PathBuf {
    if inside.as_os_str().is_empty() { folder.to_owned() } else { folder.join(inside) }
}
