//! Following files that change on disk.

use std::path::{Path, PathBuf};

use unosim_board::files::text::TextFile;
use unosim_project::disk;
use unosim_scenario::suite::is_scenario_file;

use super::App;
use crate::model::action::Action;
use crate::model::document::Kind;
use crate::model::notices::{Notice, Tone, Topic};
use crate::model::test::Test;

const NOT_RELOADED: &str = "The file was not reloaded";

impl App {
    /// Watches the open files, as they are now.
    pub(super) fn watch_files(&self) {
        self.watch(false);
    }

    /// The same, but changes that are still to be reported will be.
    pub(super) fn keep_watching(&self) {
        self.watch(true);
    }

    fn watch(&self, kept: bool) {
        let test = self.test.as_ref().filter(|test| test.is_saved()).and_then(Test::path);
        let files = self.document.watched();
        self.watcher.watch(files.iter().chain(&self.firmware_file).chain(test), kept);
    }

    pub(super) fn follow_files(&mut self) {
        let mut is_changed = false;
        while let Some(path) = self.watcher.next_change() {
            if self.firmware_file.as_ref() == Some(&path) {
                let opened = self.open_firmware(&path);
                self.succeeded("The firmware was not reloaded", opened);
            } else if self.document.diagram_places().contains(&path) {
                self.diagram_changed_on_disk(&path);
            } else if is_scenario_file(&path) && disk::is_file(&path) {
                self.scenario_changed_on_disk(&path);
            } else if self.document.kind == Kind::Image {
                is_changed = true;
            } else {
                is_changed |= self.source_changed_on_disk(&path) | self.document.find_files();
                self.keep_watching();
            }
        }
        // Running the edits would save a sketch that the user has not saved.
        if is_changed && !self.document.is_text_edited() {
            self.run();
        }
    }

    /// One that has the board is played again.
    fn scenario_changed_on_disk(&mut self, path: &Path) {
        (self.test, self.playback) = (Some(Test::in_file(path)), None);
        match (self.runs_scenario, self.document.is_edited()) {
            (true, true) => self.play_test(),
            (true, false) => self.open_scenario(path),
            (false, _) => {}
        }
    }

    /// Says whether the file's new text has been taken.
    fn source_changed_on_disk(&mut self, path: &Path) -> bool {
        let is_it = |own: &Option<PathBuf>| own.as_deref() == Some(path);
        let Some(buffer) = self.document.buffers_mut().find(|it| is_it(&it.path)) else {
            return false;
        };
        match buffer.newer_file() {
            Ok(None) => false,
            Ok(Some(file)) if !buffer.is_edited() || file.text == buffer.text => {
                buffer.take(file);
                true
            }
            Ok(Some(_)) => {
                buffer.is_outdated = true;
                self.tell_of_conflict();
                false
            }
            Err(error) => {
                self.simulation.notices.add(Notice::new(
                    Tone::Error,
                    Topic::Loading,
                    NOT_RELOADED,
                    error,
                ));
                false
            }
        }
    }

    fn tell_of_conflict(&mut self) {
        let outdated = self.document.buffers().filter(|buffer| buffer.is_outdated);
        let names: Vec<_> = outdated.map(|buffer| buffer.name.as_str()).collect();
        let verb = if names.len() == 1 { "has" } else { "have" };
        let title = format!("{} {verb} changed on disk", names.join(", "));
        let text = "Your edits are still here, and Save would replace the file with them. Whichever you give up is kept as a draft.";
        let notice = Notice::new(Tone::Hint, Topic::Conflict, title, text);
        self.simulation.notices.add(notice.offering("Take the file", Action::Reload));
    }

    /// Takes the files that have changed under edits.
    pub(super) fn reload(&mut self) {
        let outdated = self.document.buffers().filter(|buffer| buffer.is_outdated);
        let files: Result<Vec<_>, _> = outdated.map(|buffer| buffer.newer_file()).collect();
        if let Some(files) = self.succeeded(NOT_RELOADED, files)
            && self.shelve_edits()
        {
            let outdated = self.document.buffers_mut().filter(|buffer| buffer.is_outdated);
            for (buffer, file) in outdated.zip(files) {
                let (text, line_end) = (buffer.original.clone(), buffer.line_end);
                buffer.take(file.unwrap_or(TextFile { text, line_end }));
            }
            if !self.document.is_text_edited() {
                self.run();
            }
        }
    }
}
