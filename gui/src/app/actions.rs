//! Carrying out what panels and keys ask for.

use std::sync::Arc;

use egui::{Key, Modifiers};
use unosim_board::Lang;
use unosim_board::debug::SourceStep;

use super::App;
use crate::model::action::{Action, Purpose};
use crate::model::document::{Document, Kind};
use crate::model::notices::Notice;

/// With more modifiers first, since egui lets Shift pass where it is not asked for.
const SHORTCUTS: [(Modifiers, Key, Action); 10] = [
    (Modifiers::COMMAND.plus(Modifiers::SHIFT), Key::S, Action::Ask(Purpose::SaveProgram)),
    (Modifiers::COMMAND, Key::S, Action::Save),
    (Modifiers::COMMAND, Key::O, Action::Ask(Purpose::Open)),
    (Modifiers::NONE, Key::F1, Action::ToggleHelp),
    (Modifiers::NONE, Key::F5, Action::Run),
    (Modifiers::NONE, Key::F6, Action::TogglePause),
    (Modifiers::SHIFT, Key::F10, Action::Step(SourceStep::Back)),
    (Modifiers::NONE, Key::F10, Action::Step(SourceStep::Over)),
    (Modifiers::SHIFT, Key::F11, Action::Step(SourceStep::Out)),
    (Modifiers::NONE, Key::F11, Action::Step(SourceStep::Into)),
];

impl App {
    /// What keys and dropped files ask for, unless a dialog is open.
    pub(super) fn shortcuts(&self) -> Vec<Action> {
        if self.dialog.is_some() {
            return Vec::new();
        }
        self.ctx.input_mut(|input| {
            let dropped =
                input.raw.dropped_files.first().map(|file| Action::Open(file.path().into()));
            let pressed = SHORTCUTS
                .into_iter()
                .filter(|(modifiers, key, _)| input.consume_key(*modifiers, *key));
            pressed.map(|(.., action)| action).chain(dropped).collect()
        })
    }

    pub(super) fn perform(&mut self, action: Action) {
        match action {
            Action::Run => self.run(),
            Action::Restart => self.restart(),
            Action::TogglePause => self.simulation.toggle_pause(),
            Action::Step(kind) => self.simulation.step(kind),
            Action::SetEngine(engine) => self.set_engine(engine),
            Action::SetFirmware(firmware) => self.set_firmware(firmware, None),
            Action::SetTheme(theme) => self.ctx.set_theme(theme),
            Action::New(lang) => self.begin(Document::untitled(lang)),
            Action::NewSketch => self.begin(Document::untitled_sketch()),
            Action::AddFile(name) => self.add_file(&name),
            Action::Open(path) => self.open_file(&path),
            Action::OpenExample(example) => self.open_example(example),
            Action::EditListing(text) => {
                let mut document = Document::loose("saved.bas", &text, Kind::Source(Lang::Basic));
                document.circuit.start_from(Arc::clone(self.document.circuit.netlist()));
                if self.replace_document(document) {
                    self.board_has_come(self.runs_scenario);
                }
            }
            Action::Reload => self.reload(),
            Action::TakeDiagram(path) => self.take_diagram(&path),
            Action::Draw(diagram) => self.draw(*diagram),
            Action::UndoDrawing => self.document.circuit.undo(),
            Action::RedoDrawing => self.document.circuit.redo(),
            Action::Save if self.is_editing_test() => self.save_test(),
            Action::Save => drop(self.save()),
            Action::Ask(purpose) => self.ask(purpose),
            Action::RestoreDraft(file) => self.restore_draft(&file),
            Action::DeleteDraft(file) => {
                let deleted = self.drafts.delete(&file);
                self.succeeded("The draft was not deleted", deleted);
            }
            Action::Record => self.start_recording(),
            Action::StopRecording => self.stop_recording(),
            #[cfg(target_family = "wasm")]
            Action::Share => self.share(),
            #[cfg(target_family = "wasm")]
            Action::Download => self.download_project(),
            Action::PlayTest => self.play_test(),
            Action::EditTest(text) => self.edit_test(text),
            Action::SaveTest => self.save_test(),
            Action::Lesson(action) => self.perform_in_lesson(action),
            Action::ToggleHelp => self.toggle_help(),
            Action::ShowOutput(output) => {
                self.simulation.notices.add(super::building::complaint(output))
            }
        }
    }

    fn begin(&mut self, document: Document) {
        if self.replace_document(document) {
            self.panels.editor.take_focus();
        }
    }

    /// Passes a result on, and tells the user if it is an error.
    pub(super) fn succeeded<T>(
        &mut self,
        title: &str,
        result: Result<T, impl ToString>,
    ) -> Option<T> {
        result.map_err(|error| self.simulation.notices.add(Notice::error(title, error))).ok()
    }
}
