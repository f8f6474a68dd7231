//! The one folder that the register language can see: a real one, or a copy in memory.

#[allow(clippy::disallowed_methods, reason = "a web page lends no folder")]
mod folder;
#[allow(clippy::disallowed_methods, reason = "in a web page the copy is empty")]
mod memory;

use std::path::Path;
use std::sync::Arc;
use std::{fmt, io};

use crate::error::quote;
use folder::Folder;
use memory::MemoryFolder;

/// The register language's files. The default is an empty folder in memory.
#[derive(Clone, Debug, Default)]
pub struct Files(Store);

#[derive(Clone, Debug)]
enum Store {
    Memory(Arc<MemoryFolder>),
    Real(Arc<Folder>),
}

impl Default for Store {
    fn default() -> Self {
        Self::Memory(Arc::default())
    }
}

/// A name that cannot lead out of the folder.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct FileName(Arc<str>);

impl FileName {
    pub fn new(bytes: &[u8]) -> Result<Self, String> {
        let reason = match str::from_utf8(bytes) {
            Ok("") => return Err("the file name is empty".into()),
            Ok("." | "..") => "it names a folder",
            Ok(name) if name.contains(['/', '\\', ':']) => "it may not hold `/`, `\\` or `:`",
            Ok(name) => return Ok(Self(name.into())),
            Err(_) => "it is not UTF-8",
        };
        Err(format!("{} is not a file name: {reason}", quote(&String::from_utf8_lossy(bytes))))
    }

    pub fn with_txt(&self) -> Self {
        Self(format!("{}.txt", self.0).into())
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }
}

impl fmt::Display for FileName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&quote(&self.0))
    }
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum FileError {
    /// Always stops the program.
    #[error("it is a link, a folder or a device, not a regular file")]
    NotRegular,
    #[error("there is no such file")]
    Missing,
    #[error("{0}")]
    Other(String),
}

impl From<io::Error> for FileError {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::NotFound => Self::Missing,
            _ => Self::Other(error.to_string()),
        }
    }
}

/// What to do about a file before writing to it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Existing {
    Empty,
    Keep,
}

impl Files {
    /// A copy in memory of the small regular files in `dir`, so that a program cannot damage
    /// them. What cannot be read is left out.
    pub fn copy_of(dir: &Path) -> Self {
        Self(Store::Memory(Arc::new(MemoryFolder::copy_of(dir))))
    }

    /// The real files in `dir`. Nothing outside it can be read, written or deleted.
    pub fn folder(dir: &Path) -> io::Result<Self> {
        Folder::new(dir).map(|folder| Self(Store::Real(Arc::new(folder))))
    }

    /// Whether the files are real. A snapshot does not hold those, so a replay would repeat its
    /// writes.
    pub fn is_folder(&self) -> bool {
        matches!(self.0, Store::Real(_))
    }

    /// Up to `limit` bytes from `offset` on.
    pub(crate) fn read(
        &self,
        name: &FileName,
        offset: usize,
        limit: usize,
    ) -> Result<Vec<u8>, FileError> {
        match &self.0 {
            Store::Memory(memory) => memory.read(name, offset, limit),
            Store::Real(folder) => folder.read(name, offset, limit),
        }
    }

    pub(crate) fn create(&mut self, name: &FileName, existing: Existing) -> Result<(), FileError> {
        match &mut self.0 {
            Store::Memory(memory) => Arc::make_mut(memory).create(name, existing),
            Store::Real(folder) => folder.create(name, existing),
        }
    }

    pub(crate) fn append(&mut self, name: &FileName, bytes: &[u8]) -> Result<(), FileError> {
        match &mut self.0 {
            Store::Memory(memory) => Arc::make_mut(memory).append(name, bytes),
            Store::Real(folder) => folder.append(name, bytes),
        }
    }

    pub(crate) fn delete(&mut self, name: &FileName) -> Result<(), FileError> {
        match &mut self.0 {
            Store::Memory(memory) => Arc::make_mut(memory).delete(name),
            Store::Real(folder) => folder.delete(name),
        }
    }
}
