//! Reading and writing the user's files.

#[cfg(not(target_family = "wasm"))]
mod atomic;
pub mod eeprom;
mod encoding;
pub(crate) mod hex;
#[cfg(not(target_family = "wasm"))]
mod lock;
#[doc(hidden)]
pub mod pasted;
pub(crate) mod paths;
pub mod text;

use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

#[cfg(not(target_family = "wasm"))]
pub use self::atomic::AtomicFile;
#[cfg(not(target_family = "wasm"))]
pub(crate) use self::atomic::destination;
#[doc(hidden)]
pub use self::paths::{is_same, resolve};
#[cfg(target_family = "wasm")]
pub use crate::disk::AtomicFile;
#[cfg(target_family = "wasm")]
pub(crate) use crate::disk::absolute as destination;
use crate::{Diagnostic, disk};

/// The extensions of scenario files.
pub const SCENARIO_EXTENSIONS: [&str; 2] = ["yaml", "yml"];

/// A file that could not be read or written, or that is malformed.
#[derive(Debug, thiserror::Error)]
#[error("{}{}: {cause}", path.display(), line.map(|line| format!(":{line}")).unwrap_or_default())]
pub struct FileError {
    /// The file.
    pub path: PathBuf,
    /// The line at fault, if one is.
    pub line: Option<usize>,
    /// What is wrong.
    pub cause: String,
}

impl FileError {
    /// An error about a whole file.
    pub fn new(path: &Path, cause: impl ToString) -> Self {
        Self { path: path.to_owned(), line: None, cause: cause.to_string() }
    }

    /// A failure to read a file.
    pub fn reading(path: &Path, error: io::Error) -> Self {
        Self::new(path, format!("cannot read it: {error}"))
    }

    /// A failure to write a file.
    pub fn writing(path: &Path, error: io::Error) -> Self {
        Self::new(path, format!("cannot write it: {error}"))
    }
}

impl From<FileError> for Diagnostic {
    fn from(FileError { path, line, cause }: FileError) -> Self {
        Self::error(cause).at(path, line)
    }
}

/// Reads a whole file, unless it is longer than `limit_mib` mebibytes.
pub fn read_bytes(path: &Path, limit_mib: u64) -> Result<Vec<u8>, FileError> {
    let limit = limit_mib << 20;
    let mut bytes = Vec::new();
    disk::open(path)
        .and_then(|file| file.take(limit + 1).read_to_end(&mut bytes))
        .map_err(|error| FileError::reading(path, error))?;
    if bytes.len() as u64 > limit {
        return Err(FileError::new(
            path,
            format!("it is larger than the limit of {limit_mib} MiB"),
        ));
    }
    Ok(bytes)
}

/// Replaces a file so that a crash at any moment leaves the old contents or the new.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> Result<(), FileError> {
    AtomicFile::create(path)
        .and_then(|mut file| file.write_all(bytes).and_then(|()| file.commit()))
        .map_err(|error| FileError::writing(path, error))
}

/// The file's extension in lower case, or nothing.
pub fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase()
}

/// A name for a value, which another value is unlikely to get.
pub(crate) fn digest(value: &impl Hash) -> String {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    format!("{:016x}", hasher.finish())
}
