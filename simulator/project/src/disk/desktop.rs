//! The operating system's files.

use std::fs::{self, File};
use std::io::{self, Read, Seek, Write};
use std::path::{Path, PathBuf};

use walkdir::WalkDir;

use super::{Metadata, is_hidden};

/// Follows links.
pub fn metadata(path: &Path) -> io::Result<Metadata> {
    fs::metadata(path).map(|it| Metadata {
        is_file: it.is_file(),
        is_dir: it.is_dir(),
        len: it.len(),
        modified: it.modified().ok(),
    })
}

pub fn is_symlink(path: &Path) -> bool {
    path.is_symlink()
}

pub fn absolute(path: &Path) -> io::Result<PathBuf> {
    std::path::absolute(path)
}

pub fn canonicalize(path: &Path) -> io::Result<PathBuf> {
    fs::canonicalize(path)
}

pub fn current_dir() -> io::Result<PathBuf> {
    std::env::current_dir()
}

pub fn home_dir() -> Option<PathBuf> {
    std::env::home_dir()
}

pub fn temp_dir() -> PathBuf {
    std::env::temp_dir()
}

pub fn open(path: &Path) -> io::Result<impl Read + Seek + use<>> {
    File::open(path)
}

/// Starts a file that must not exist yet.
pub fn create_new(path: &Path) -> io::Result<impl Write + use<>> {
    File::create_new(path)
}

/// The paths of what a folder holds, in no order.
pub fn read_dir(folder: &Path) -> io::Result<Vec<PathBuf>> {
    fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect()
}

/// The files at any depth under a folder, in order and without hidden ones. Links are followed.
pub fn files_under(
    folder: &Path,
    is_searched: impl Fn(&Path) -> bool,
) -> impl Iterator<Item = PathBuf> {
    let walk = WalkDir::new(folder).follow_links(true).min_depth(1).sort_by_file_name().into_iter();
    let walk = walk.filter_entry(move |entry| {
        !is_hidden(entry.path()) && (!entry.file_type().is_dir() || is_searched(entry.path()))
    });
    walk.flatten().filter(|it| it.file_type().is_file()).map(walkdir::DirEntry::into_path)
}

pub fn create_dir_all(folder: &Path) -> io::Result<()> {
    fs::create_dir_all(folder)
}

pub fn remove_file(path: &Path) -> io::Result<()> {
    fs::remove_file(path)
}

pub fn remove_dir_all(folder: &Path) -> io::Result<()> {
    fs::remove_dir_all(folder)
}

pub fn rename(from: &Path, to: &Path) -> io::Result<()> {
    fs::rename(from, to)
}

/// A folder that is removed, with all that it holds, when this is dropped.
#[derive(Debug)]
pub struct TempDir(tempfile::TempDir);

impl TempDir {
    pub fn new() -> io::Result<Self> {
        tempfile::Builder::new().prefix("unosim-").tempdir().map(Self)
    }

    pub fn new_in(parent: &Path) -> io::Result<Self> {
        tempfile::tempdir_in(parent).map(Self)
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }
}
