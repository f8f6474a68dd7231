//! The files under `scenarios/`, which the build script embeds.

use std::path::Path;

/// The name and the text of every program, scenario and diagram.
pub static FILES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/files.rs"));

pub fn file(path: &Path) -> Option<&'static str> {
    FILES.iter().find(|(name, _)| Path::new(name) == path).map(|(_, text)| *text)
}
