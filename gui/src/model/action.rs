//! What panels and keys ask of the window.

use std::path::PathBuf;

use egui::Theme;
use unosim_board::debug::SourceStep;
use unosim_board::{EngineKind, Firmware, Lang};
use unosim_circuit::Diagram;
use unosim_scenario::examples::Example;

use super::lesson::{Language, Lesson};

#[derive(Clone)]
pub enum Action {
    /// Puts the editor's program on the board, and starts it.
    Run,
    /// Starts what the board holds again, on the drawn circuit.
    Restart,
    TogglePause,
    Step(SourceStep),
    SetEngine(EngineKind),
    SetFirmware(Firmware),
    SetTheme(Theme),
    New(Lang),
    NewSketch,
    /// Adds a file of this name to the sketch.
    AddFile(String),
    Open(PathBuf),
    OpenExample(&'static Example),
    /// Opens the EEPROM's program as a new document.
    EditListing(String),
    /// Takes the file's text instead of the editor's.
    Reload,
    /// Takes the circuit in this file instead of the drawn one.
    TakeDiagram(PathBuf),
    /// Changes the circuit to this.
    Draw(Box<Diagram>),
    UndoDrawing,
    RedoDrawing,
    Save,
    Ask(Purpose),
    RestoreDraft(PathBuf),
    DeleteDraft(PathBuf),
    Record,
    StopRecording,
    PlayTest,
    /// Gives the scenario this text.
    EditTest(String),
    SaveTest,
    Lesson(LessonAction),
    ToggleHelp,
    /// Shows all that the compiler said.
    ShowOutput(String),
    /// Makes a link that holds the program and its circuit.
    #[cfg(target_family = "wasm")]
    Share,
    /// Gives the project as a zip.
    #[cfg(target_family = "wasm")]
    Download,
}

#[derive(Clone, Copy)]
pub enum LessonAction {
    Open(&'static Lesson, Language),
    Check,
    Close,
}

/// What a file is asked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    Open,
    Firmware,
    ImportEeprom,
    SaveProgram,
    SaveDiagram,
    SaveScenario,
    ExportEeprom,
    ExportVcd,
}
