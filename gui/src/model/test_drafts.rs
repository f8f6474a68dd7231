//! Unsaved edits to scenarios. They come back whenever their scenario is opened again.

use std::path::PathBuf;
use std::time::Duration;

use serde::{Deserialize, Serialize};
use unosim_board::files::{FileError, read_bytes, write_atomically};
use unosim_project::disk;
use web_time::Instant;

use super::test::{Place, Test};

/// The most typing that a crash can lose. A browser closes a page without waiting for it.
pub const DELAY: Duration = Duration::from_secs(if cfg!(target_family = "wasm") { 0 } else { 1 });
const LIMIT_MIB: u64 = 64;

#[derive(Serialize, Deserialize)]
struct Edits {
    /// The text that they started from.
    original: String,
    text: String,
}

pub struct TestDrafts {
    folder: PathBuf,
    /// What is still to be written, where to, and since when.
    pending: Option<(Edits, PathBuf, Instant)>,
}

impl TestDrafts {
    pub fn new(folder: PathBuf) -> Self {
        Self { folder, pending: None }
    }

    /// Notes that a test's text has changed, or has been saved.
    pub fn note(&mut self, test: &Test) {
        let since = self.pending.take().map_or_else(Instant::now, |(.., since)| since);
        let edits = Edits { original: test.original.clone(), text: test.text.clone() };
        self.pending = Some((edits, self.file(test), since));
    }

    pub fn lags(&self) -> bool {
        self.pending.is_some()
    }

    pub fn is_due(&self) -> bool {
        self.pending.as_ref().is_some_and(|(.., since)| since.elapsed() >= DELAY)
    }

    pub fn write(&mut self) -> Result<(), FileError> {
        let Some((edits, file, _)) = self.pending.take() else { return Ok(()) };
        let failed = |error| FileError::writing(&file, error);
        if edits.text == edits.original {
            return if disk::exists(&file) {
                disk::remove_file(&file).map_err(failed)
            } else {
                Ok(())
            };
        }
        let json = serde_json::to_vec_pretty(&edits).map_err(|it| FileError::new(&file, it))?;
        disk::create_dir_all(&self.folder).map_err(failed)?;
        write_atomically(&file, &json)
    }

    /// Gives a test that has just been opened its edits back.
    pub fn restore(&self, test: &mut Test) {
        let json = read_bytes(&self.file(test), LIMIT_MIB).unwrap_or_default();
        if let Ok(Edits { original, text }) = serde_json::from_slice(&json) {
            test.is_outdated = original != test.original && text != test.original;
            test.text = text;
        }
    }

    fn file(&self, test: &Test) -> PathBuf {
        let place = match &test.place {
            // Each recording has the same file as the last.
            Place::File(_) if test.take.is_some() => test.original.clone(),
            Place::File(path) => disk::absolute(path).unwrap_or(path.clone()).display().to_string(),
            Place::Example(example) => example.file_name.into(),
        };
        // FNV-1a, since the standard library's hash may change between releases.
        let step = |hash: u64, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
        self.folder.join(format!("{:016x}.json", place.bytes().fold(0xcbf2_9ce4_8422_2325, step)))
    }
}
