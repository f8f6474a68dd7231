//! The page's files. The page stores what [`take_changes`] gives it, and hands it to [`restore`]
//! at its next start.

use std::io::{self, Cursor, ErrorKind, Read, Seek, Write};
use std::path::{Component, Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

pub use super::tree::Entry;
use super::tree::Tree;
use super::{Metadata, is_hidden};

const HOME: &str = "/files";
const TEMPORARY: &str = "/tmp";

fn tree() -> MutexGuard<'static, Tree> {
    static TREE: Mutex<Tree> = Mutex::new(Tree::new());
    TREE.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The path as the tree spells it.
fn key(path: &Path) -> PathBuf {
    let mut key = PathBuf::from(if path.has_root() { "/" } else { HOME });
    for component in path.components() {
        match component {
            Component::Normal(name) => key.push(name),
            Component::ParentDir => drop(key.pop()),
            _ => {}
        }
    }
    key
}

/// What is now at each path that has changed since the last call, but for temporary ones.
pub fn take_changes() -> Vec<(PathBuf, Option<Entry>)> {
    let mut changes = tree().take_changes();
    changes.retain(|(path, _)| !path.starts_with(TEMPORARY));
    changes
}

/// Sets or removes one entry as the storage has it.
pub fn restore(path: &Path, entry: Option<Entry>) {
    tree().restore(&key(path), entry);
}

pub fn metadata(path: &Path) -> io::Result<Metadata> {
    if path.as_os_str().is_empty() {
        return Err(ErrorKind::NotFound.into());
    }
    tree().metadata(&key(path))
}

pub fn is_symlink(_: &Path) -> bool {
    false
}

pub fn absolute(path: &Path) -> io::Result<PathBuf> {
    Ok(key(path))
}

pub fn canonicalize(path: &Path) -> io::Result<PathBuf> {
    metadata(path).map(|_| key(path))
}

pub fn current_dir() -> io::Result<PathBuf> {
    Ok(HOME.into())
}

pub fn home_dir() -> Option<PathBuf> {
    Some(HOME.into())
}

pub fn temp_dir() -> PathBuf {
    TEMPORARY.into()
}

pub fn open(path: &Path) -> io::Result<impl Read + Seek + use<>> {
    tree().read(&key(path)).map(Cursor::new)
}

/// Starts a file that must not exist yet. It has its contents once the writer is dropped.
pub fn create_new(path: &Path) -> io::Result<impl Write + use<>> {
    struct NewFile(AtomicFile);

    impl Write for NewFile {
        fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
            self.0.write(bytes)
        }

        fn flush(&mut self) -> io::Result<()> {
            tree().write(&self.0.path, &self.0.bytes)
        }
    }

    impl Drop for NewFile {
        fn drop(&mut self) {
            let _ = self.flush();
        }
    }

    if super::exists(path) {
        return Err(ErrorKind::AlreadyExists.into());
    }
    AtomicFile::create(path).map(NewFile)
}

/// The paths of what a folder holds.
pub fn read_dir(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let entries = tree().list(&key(folder))?;
    Ok(entries.iter().filter_map(|it| Some(folder.join(it.file_name()?))).collect())
}

/// The files at any depth under a folder, in order and without hidden ones.
pub fn files_under(
    folder: &Path,
    is_searched: impl Fn(&Path) -> bool,
) -> impl Iterator<Item = PathBuf> {
    let last_first = |folder: &Path| read_dir(folder).unwrap_or_default().into_iter().rev();
    let mut unseen = Vec::from_iter(last_first(folder));
    std::iter::from_fn(move || {
        loop {
            match unseen.pop()? {
                path if is_hidden(&path) => {}
                path if super::is_file(&path) => return Some(path),
                path if is_searched(&path) => unseen.extend(last_first(&path)),
                _ => {}
            }
        }
    })
}

pub fn create_dir_all(folder: &Path) -> io::Result<()> {
    tree().create_dir_all(&key(folder))
}

pub fn remove_file(path: &Path) -> io::Result<()> {
    open(path).and_then(|_| tree().remove(&key(path)))
}

pub fn remove_dir_all(folder: &Path) -> io::Result<()> {
    read_dir(folder).and_then(|_| tree().remove(&key(folder)))
}

pub fn rename(from: &Path, to: &Path) -> io::Result<()> {
    tree().rename(&key(from), &key(to))
}

/// A folder that is removed, with all that it holds, when this is dropped.
#[derive(Debug)]
pub struct TempDir(PathBuf);

impl TempDir {
    pub fn new() -> io::Result<Self> {
        static COUNT: AtomicU64 = AtomicU64::new(0);
        let path = temp_dir().join(format!("unosim-{}", COUNT.fetch_add(1, Ordering::Relaxed)));
        create_dir_all(&path).map(|()| Self(path))
    }

    /// Here any folder can be renamed into any other, so it need not be near.
    pub fn new_in(_parent: &Path) -> io::Result<Self> {
        Self::new()
    }

    pub fn path(&self) -> &Path {
        &self.0
    }
}

impl Drop for TempDir {
    fn drop(&mut self) {
        let _ = remove_dir_all(&self.0);
    }
}

/// A file that appears under its name only once it is whole.
pub struct AtomicFile {
    path: PathBuf,
    bytes: Vec<u8>,
}

impl AtomicFile {
    /// Starts a draft.
    pub fn create(path: &Path) -> io::Result<Self> {
        let path = key(path);
        tree().has_place_for(&path)?;
        Ok(Self { path, bytes: Vec::new() })
    }

    /// Puts the draft in place.
    pub fn commit(self) -> io::Result<()> {
        tree().write(&self.path, &self.bytes)
    }
}

impl Write for AtomicFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.bytes.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
