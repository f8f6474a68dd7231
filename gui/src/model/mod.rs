//! What the window knows: the board and its past, the open program, and the user's files.

pub mod action;
pub mod background;
pub mod buffer;
#[cfg(any(test, target_family = "wasm"))]
pub mod bundle;
pub mod console;
pub mod decode;
pub mod document;
pub mod drafts;
pub mod drawing;
pub mod help;
#[cfg(target_family = "wasm")]
pub mod host;
pub mod knob;
pub mod lesson;
pub mod loader;
pub mod markdown;
pub mod monitor;
pub mod notices;
#[cfg(target_family = "wasm")]
pub mod page_files;
pub mod readings;
pub mod recent;
pub mod sight;
mod simulation;
pub mod test;
pub mod test_drafts;
pub mod traces;
mod unsent;
pub mod watcher;
pub mod wiring;

use std::path::Path;

use unosim_board::{CLOCK_HZ, Cycles};

pub use self::simulation::Simulation;

/// How much of the past is kept: a little more than the board can be rewound by.
const KEPT: Cycles = Cycles(70 * CLOCK_HZ);

pub fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into_owned()
}
