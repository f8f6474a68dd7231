//! The one way to the user's files: the file system on the desktop, and a tree in memory in a
//! browser, which the page keeps in its storage.
//!
//! Code that the window can reach must work in both. So it uses:
//!
//! - these functions, `files::read_bytes` and `files::write_atomically`, and never `std::fs`,
//!   `Path::exists` and its kin, `std::path::absolute`, `std::env`'s folders or `tempfile`;
//! - `web_time::{Instant, SystemTime}`, since those of `std::time` panic in a browser;
//! - no thread, and no wait for one.
//!
//! `cargo xtask web --lint` checks that.

#[cfg(target_family = "wasm")]
mod browser;
#[cfg(not(target_family = "wasm"))]
mod desktop;
#[cfg(any(test, target_family = "wasm"))]
mod tree;

use std::path::Path;

use web_time::SystemTime;

#[cfg(target_family = "wasm")]
pub use self::browser::*;
#[cfg(not(target_family = "wasm"))]
pub use self::desktop::*;

/// What is known of a file or a folder without reading it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Metadata {
    pub is_file: bool,
    pub is_dir: bool,
    pub len: u64,
    pub modified: Option<SystemTime>,
}

pub fn exists(path: &Path) -> bool {
    metadata(path).is_ok()
}

pub fn is_file(path: &Path) -> bool {
    metadata(path).is_ok_and(|it| it.is_file)
}

pub fn is_dir(path: &Path) -> bool {
    metadata(path).is_ok_and(|it| it.is_dir)
}

pub(crate) fn is_hidden(path: &Path) -> bool {
    path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."))
}
