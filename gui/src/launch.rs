//! What the window is opened with, and why it may fail.

use std::any::Any;
use std::path::PathBuf;

use unosim_board::files::FileError;
use unosim_board::live::{Remote, Speed};
use unosim_board::{Board, Cycles, Firmware, Input, InputError, Lang, LoadError, Setup};
use unosim_scenario::ScenarioError;

/// What the board runs at first.
#[derive(Clone, Debug, Default)]
pub enum Start {
    /// The first example in the language.
    #[default]
    Example,
    /// BASIC's bare prompt.
    Prompt,
    /// A program, or a scenario to play.
    File(PathBuf),
}

/// Connects outside tools to a board that has not run yet. What it returns is dropped just before
/// the board stops.
pub type Attach = Box<dyn FnOnce(&Remote) -> Box<dyn Any>>;

/// How to open the window.
#[derive(Default)]
pub struct Launch {
    /// What to run.
    pub start: Start,
    /// The file's language, whatever its extension.
    pub lang: Option<Lang>,
    /// The interpreter that BASIC is typed into.
    pub firmware: Firmware,
    /// The file that `firmware` came from, which is reloaded when it changes.
    pub firmware_file: Option<PathBuf>,
    /// The engine, the seed and the rest, but for the EEPROM.
    pub setup: Setup,
    /// What is done to the board before it starts.
    pub inputs: Vec<Input>,
    /// How fast it runs at first.
    pub speed: Speed,
    /// Whether it starts paused.
    pub paused: bool,
    /// The board time after which the window closes.
    pub stop_after: Option<Cycles>,
    /// Where to keep the EEPROM; by default in the data folder.
    pub eeprom: Option<PathBuf>,
    /// Where to write the pins' waveforms, until the board is replaced or rewound.
    pub vcd: Option<PathBuf>,
    /// See [`Attach`].
    pub attach: Option<Attach>,
    /// Where drafts and the EEPROM are kept between runs; by default the user's own.
    pub data_folder: Option<PathBuf>,
    /// Polled on another thread; the window closes in good order once it is true.
    pub is_interrupted: Option<fn() -> bool>,
}

/// The options that a [`Launch`] has no field for.
#[doc(hidden)]
#[derive(Default)]
#[non_exhaustive]
pub struct Extras {
    pub diagram: DiagramChoice,
    /// Whether to open what was open last time, if anything was, in place of the [`Start`].
    pub resumes: bool,
    /// Looks at the first board before it runs, and may refuse it.
    pub vet: Option<Vet>,
}

type Vet = Box<dyn FnOnce(&Board) -> Result<(), InputError>>;

/// What wires the first program.
#[doc(hidden)]
#[derive(Default)]
#[non_exhaustive]
pub enum DiagramChoice {
    #[default]
    OfProject,
    File(PathBuf),
    None,
}

/// Why the window did not open, or did not close in good order.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// There is no screen to open it on, for this reason. Nothing has been read or written.
    #[error("{0}")]
    NoDisplay(String),
    /// The program can't be run as asked. Mistakes in its text are shown in the window instead.
    #[error(transparent)]
    Load(#[from] LoadError),
    /// A file is unreadable, malformed or unwritable.
    #[error(transparent)]
    File(#[from] FileError),
    /// One of [`Launch::inputs`] was refused.
    #[error(transparent)]
    Input(#[from] InputError),
    /// The scenario is malformed.
    #[error(transparent)]
    Scenario(#[from] ScenarioError),
}
