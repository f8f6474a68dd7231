//! Keeping an EEPROM's file to one board.

use std::fs::{self, File, TryLockError};
use std::path::{Path, PathBuf};

use super::FileError;
use super::atomic::{destination, is_still_at, remove_leftovers};

/// A lock on a hidden file beside the image. The image itself is replaced at each write, which
/// would shed a lock of its own.
#[derive(Debug)]
pub struct Lock {
    path: PathBuf,
    _file: File,
}

impl Lock {
    pub fn take(image: &Path) -> Result<Self, FileError> {
        let real = destination(image).map_err(|error| FileError::writing(image, error))?;
        remove_leftovers(real.parent().unwrap_or(&real));
        let name = real.file_name().unwrap_or_default().to_string_lossy();
        let path = real.with_file_name(format!(".{name}.lock"));
        loop {
            let file = File::create(&path).map_err(|error| FileError::writing(image, error))?;
            match file.try_lock() {
                Err(TryLockError::WouldBlock) => {
                    return Err(FileError::new(
                        image,
                        "this EEPROM file is in use by another board",
                    ));
                }
                Err(TryLockError::Error(error)) => return Err(FileError::writing(image, error)),
                Ok(()) if is_still_at(&file, &path) => return Ok(Self { path, _file: file }),
                // The last holder removed it between our opening and our locking.
                Ok(()) => {}
            }
        }
    }
}

impl Drop for Lock {
    fn drop(&mut self) {
        // One left behind is unlocked, and does no harm.
        let _ = fs::remove_file(&self.path);
    }
}
