//! The cache: folders that are named by the hash of what went into them.

use std::fs::{self, File};
use std::hash::Hash;
use std::path::{Path, PathBuf};
use std::time::Duration;
use std::{env, io};

use tempfile::TempDir;

use super::manifest;
use crate::files::{FileError, digest, write_atomically};

const LOCK: &str = "lock";

/// Each edit makes a new entry, so those that nobody has asked for in this long are removed.
const SHELF_LIFE: Duration = Duration::from_secs(30 * 24 * 3600);

/// A folder in the cache, which no other thread or process uses meanwhile.
pub struct Slot {
    folder: PathBuf,
    _lock: Option<File>,
    _stand_in: Option<TempDir>,
}

impl Slot {
    /// Waits for the slot. Where the cache can't be written, a temporary folder stands in.
    pub fn lock(section: &str, key: &impl Hash) -> Result<Self, FileError> {
        let slot = Self::in_cache(section, key).or_else(|_| {
            let stand_in =
                tempfile::tempdir().map_err(|error| FileError::writing(&env::temp_dir(), error))?;
            Ok(Self { folder: stand_in.path().to_owned(), _lock: None, _stand_in: Some(stand_in) })
        });
        // arduino-cli resolves links in its messages. On Windows this would add a prefix instead.
        slot.map(|slot| match slot.folder.canonicalize() {
            Ok(folder) if cfg!(unix) => Self { folder, ..slot },
            _ => slot,
        })
    }

    fn in_cache(section: &str, key: &impl Hash) -> io::Result<Self> {
        let named = |name| env::var_os(name).filter(|path| !path.is_empty()).map(PathBuf::from);
        let caches = named("XDG_CACHE_HOME").or_else(|| named("LOCALAPPDATA"));
        let caches = caches.or_else(|| Some(env::home_dir()?.join(".cache")));
        let root = named("UNOSIM_CACHE")
            .or_else(|| Some(caches?.join("unosim")))
            .ok_or(io::ErrorKind::NotFound)?;
        let section = std::path::absolute(root)?.join(section);
        let folder = section.join(digest(key));
        let is_new = !folder.exists();
        fs::create_dir_all(&folder)?;
        // Emptying the lock file also notes the time of this use.
        let lock = File::create(folder.join(LOCK))?;
        lock.lock()?;
        if is_new {
            remove_unused(&section);
        }
        Ok(Self { folder, _lock: Some(lock), _stand_in: None })
    }

    /// Unlocks it for other threads and processes.
    pub fn unlocked(self) -> Self {
        Self { _lock: None, ..self }
    }

    pub fn folder(&self) -> &Path {
        &self.folder
    }
}

fn remove_unused(section: &Path) {
    let age = |folder: &Path| folder.join(LOCK).metadata().ok()?.modified().ok()?.elapsed().ok();
    // The user may have named a folder that holds other things too.
    let is_digest = |name: &[u8]| name.len() == 16 && name.iter().all(u8::is_ascii_hexdigit);
    for entry in fs::read_dir(section).into_iter().flatten().flatten() {
        if is_digest(entry.file_name().as_encoded_bytes()) && age(&entry.path()) > Some(SHELF_LIFE)
        {
            let _ = fs::remove_dir_all(entry.path());
        }
    }
}

/// A compiled sketch.
///
/// Which libraries a sketch uses is known only after a build. So an entry also lists the files
/// that the compiler read elsewhere, and is stale once one of them changes.
pub struct Entry(Slot);

impl Entry {
    pub fn lock(key: &impl Hash) -> Result<Self, FileError> {
        Slot::lock("sketches", key).map(Self)
    }

    /// Unlocks it. Others may replace the ELF, but never leave it half written.
    pub fn unlocked(self) -> Self {
        Self(self.0.unlocked())
    }

    pub fn elf(&self) -> PathBuf {
        self.0.folder.join("sketch.elf")
    }

    fn messages_file(&self) -> PathBuf {
        self.0.folder.join("messages")
    }

    /// What the compiler said.
    pub fn messages(&self) -> String {
        fs::read_to_string(self.messages_file()).unwrap_or_default()
    }

    pub fn is_fresh(&self) -> bool {
        manifest::changed(&self.0.folder).is_some_and(|changed| changed.is_empty())
    }

    /// Keeps a build that was made from the sketch and these `inputs`.
    pub fn store(&self, elf: &[u8], messages: &str, inputs: &[PathBuf]) -> Result<(), FileError> {
        write_atomically(&self.elf(), elf)?;
        write_atomically(&self.messages_file(), messages.as_bytes())?;
        manifest::write(
            &self.0.folder,
            &[&[self.elf(), self.messages_file()], inputs].concat(),
            &[],
        )
    }
}
