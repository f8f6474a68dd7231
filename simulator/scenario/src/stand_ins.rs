//! A program and a circuit that are being edited, in place of those that a scenario names.

use std::path::{Path, PathBuf};

use unosim_board::Program;
use unosim_project::files::is_same;

/// What a scenario is read with, in place of its files.
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct StandIns {
    /// Replaces its program.
    pub program: Option<Program>,
    /// The text that replaces that of its diagram's file.
    pub diagram: Option<String>,
    /// If this is given, the diagram of no other file is replaced.
    pub diagram_file: Option<PathBuf>,
}

impl StandIns {
    pub(crate) fn diagram_for(&self, path: &Path) -> Option<&str> {
        let is_meant = self.diagram_file.as_deref().is_none_or(|file| is_same(file, path));
        self.diagram.as_deref().filter(|_| is_meant)
    }
}
