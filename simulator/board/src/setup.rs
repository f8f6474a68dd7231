//! How a board is set up.

use std::path::PathBuf;

use unosim_languages::StartTime;

use crate::parts::Part;
use crate::{Eeprom, EngineKind};

/// How to set a board up.
#[derive(Clone, Debug, Default)]
pub struct Setup {
    /// By default, [`Program::default_engine`](crate::Program::default_engine).
    pub engine: Option<EngineKind>,
    /// Seeds all that is random.
    pub seed: u64,
    /// By default, what the image brings, or erased.
    pub eeprom: Option<Eeprom>,
    /// What is wired to the pins.
    pub parts: Vec<Part>,
    /// The register language's folder. By default it gets a copy in memory of the small files
    /// beside the program.
    pub files: Option<PathBuf>,
    /// The date at board time zero, for real-time clocks and the register language.
    pub start_time: StartTime,
    /// Whether the small languages echo what is typed, for a person at a terminal.
    pub echo: bool,
}
