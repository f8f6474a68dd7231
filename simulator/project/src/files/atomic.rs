//! Writing a file so that a crash at any moment leaves the old contents or the new.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use tempfile::NamedTempFile;

const DRAFT_PREFIX: &str = ".unosim-";
const DRAFT_LETTERS: usize = 6;

/// As many links in a row as Linux follows.
const LINKS: usize = 40;

/// A file that appears under its name only once it is whole.
pub struct AtomicFile(Destination);

enum Destination {
    Renamed {
        draft: NamedTempFile,
        path: PathBuf,
    },
    /// A device or a pipe, which must be written and never replaced.
    Direct(File),
}

impl AtomicFile {
    /// Starts a draft beside `path`. A link is followed, and an old file's permissions are kept.
    pub fn create(path: &Path) -> io::Result<Self> {
        let old = fs::metadata(path).ok();
        if old.as_ref().is_some_and(|old| !old.is_file()) {
            return Ok(Self(Destination::Direct(File::options().write(true).open(path)?)));
        }
        if old.as_ref().is_some_and(|old| old.permissions().readonly()) {
            return Err(io::Error::new(io::ErrorKind::PermissionDenied, "it is read-only"));
        }
        let path = destination(path)?;
        let folder = path.parent().unwrap_or(&path);
        remove_leftovers(folder);
        let draft = new_draft(folder)?;
        if let Some(old) = old {
            draft.as_file().set_permissions(old.permissions())?;
        }
        Ok(Self(Destination::Renamed { draft, path }))
    }

    /// Puts the draft in place.
    pub fn commit(self) -> io::Result<()> {
        if let Destination::Renamed { draft, path } = self.0 {
            draft.as_file().sync_data()?;
            draft.persist(path)?;
        }
        Ok(())
    }

    fn file(&mut self) -> &mut File {
        match &mut self.0 {
            Destination::Renamed { draft, .. } => draft.as_file_mut(),
            Destination::Direct(file) => file,
        }
    }
}

impl Write for AtomicFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file().flush()
    }
}

/// The file that a write to `path` reaches, which need not exist yet even if a link names it.
pub(crate) fn destination(path: &Path) -> io::Result<PathBuf> {
    let mut path = std::path::absolute(path)?;
    for _ in 0..LINKS {
        if let Ok(real) = path.canonicalize() {
            return Ok(real);
        }
        match fs::read_link(&path) {
            Ok(target) => path = path.parent().unwrap_or(&path).join(target),
            Err(_) => return Ok(path),
        }
    }
    Err(io::Error::other("its links lead in a circle"))
}

/// A draft is locked while its writer lives, which tells it from a leftover.
fn new_draft(folder: &Path) -> io::Result<NamedTempFile> {
    loop {
        let mut builder = tempfile::Builder::new();
        builder.prefix(DRAFT_PREFIX).rand_bytes(DRAFT_LETTERS);
        let draft = builder.make_in(folder, |draft| File::create_new(draft))?;
        // Where nothing can be locked, nothing is removed either.
        if draft.as_file().lock().is_err() || is_still_at(draft.as_file(), draft.path()) {
            return Ok(draft);
        }
    }
}

/// Removes the drafts of writers that were killed. Listing a folder is slow, so it is done once
/// for a run of writes there.
pub(crate) fn remove_leftovers(folder: &Path) {
    static LAST: Mutex<Option<PathBuf>> = Mutex::new(None);
    let last = LAST.lock().unwrap_or_else(PoisonError::into_inner).replace(folder.to_owned());
    if last.as_deref() == Some(folder) {
        return;
    }
    let is_draft = |entry: &fs::DirEntry| {
        let name = entry.file_name();
        let letters = name.to_str().and_then(|name| name.strip_prefix(DRAFT_PREFIX));
        letters.is_some_and(|it| {
            it.len() == DRAFT_LETTERS && it.bytes().all(|byte| byte.is_ascii_alphanumeric())
        }) && entry.file_type().is_ok_and(|kind| kind.is_file())
    };
    for entry in fs::read_dir(folder).into_iter().flatten().flatten().filter(is_draft) {
        if let Ok(draft) = File::open(entry.path())
            && draft.try_lock().is_ok()
        {
            let _ = fs::remove_file(entry.path());
        }
    }
}

/// Whether an open file is the one that a path names now.
#[cfg(unix)]
pub fn is_still_at(file: &File, path: &Path) -> bool {
    use std::os::unix::fs::MetadataExt;
    matches!((file.metadata(), fs::metadata(path)), (Ok(held), Ok(named)) if held.ino() == named.ino())
}

#[cfg(not(unix))]
pub fn is_still_at(_: &File, path: &Path) -> bool {
    path.exists()
}
