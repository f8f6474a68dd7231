//! Saving a scenario's edits, and keeping them until then.

use std::path::Path;

use unosim_board::files::FileError;
use unosim_board::files::text::TextFile;

use super::App;
use super::layout::Tab;
use crate::model::action::Purpose;
use crate::model::file_name;
use crate::model::notices::{Notice, Tone, Topic};
use crate::model::test::Test;
use crate::model::test_drafts::DELAY;

impl App {
    pub(super) fn edit_test(&mut self, text: String) {
        let Some(test) = &mut self.test else { return };
        test.text = text;
        test.is_outdated &= test.is_edited();
        self.test_drafts.note(test);
        // Its result is that of other steps.
        self.playback.take_if(|playback| !playback.is_under_way());
    }

    pub(super) fn keep_test_draft(&mut self) {
        let is_new = self.test.as_ref().is_some_and(|test| test.is_new);
        if is_new || self.test_drafts.is_due() {
            let written = self.test_drafts.write();
            self.succeeded("Your edits to the test could not be kept. Save it now.", written);
        } else if self.test_drafts.lags() {
            self.ctx.request_repaint_after(DELAY);
        }
        let Some(test) = self.test.as_mut().filter(|_| is_new) else { return };
        test.is_new = false;
        self.test_drafts.restore(test);
        if test.is_edited() && self.playback.is_some() {
            let title = format!("{} has unsaved edits", test.name);
            let text = "This is its file that plays. Play the test plays your edits.";
            self.simulation.notices.add(Notice::new(Tone::Hint, Topic::Outcome, title, text));
        }
    }

    /// Whether the key for saving is meant for the scenario.
    pub(super) fn is_editing_test(&self) -> bool {
        self.panels.tab == Tab::Test && self.test.as_ref().is_some_and(Test::is_edited)
    }

    pub(super) fn save_test(&mut self) {
        match self.test.as_ref().filter(|it| it.is_saved()).and_then(Test::path).cloned() {
            Some(path) => {
                let saved = self.write_test(&path);
                self.succeeded("The test was not saved", saved);
            }
            None => self.ask(Purpose::SaveScenario),
        }
    }

    /// Writes its text. An example's stays open as it is, since its program is in no file yet.
    pub(super) fn write_test(&mut self, path: &Path) -> Result<(), FileError> {
        let Some(test) = &mut self.test else { return Ok(()) };
        let line_end = TextFile::read(path).unwrap_or_default().line_end;
        TextFile { text: test.text.clone(), line_end }.write(path)?;
        let mut notice = Notice::saved(&file_name(path));
        if !test.is_saved() {
            let name = &self.document.main.name;
            notice.text = format!("Save {name} beside it, and unosim test can run it.");
        }
        self.simulation.notices.add(notice);
        (test.original, test.is_outdated) = (test.text.clone(), false);
        self.test_drafts.note(test);
        self.test_drafts.write()
    }
}
