//! Saving, and keeping drafts, so that no work is lost.

use std::path::{Path, PathBuf};
use std::time::Duration;

use egui::ViewportCommand;
use unosim_board::files::FileError;
use unosim_project::disk;
use web_time::Instant;

use super::App;
use crate::model::action::{Action, Purpose};
use crate::model::document::Kind;
use crate::model::drawing::Drawing;
use crate::model::file_name;
use crate::model::notices::{Notice, Tone, Topic};

/// The most typing that a crash can lose. A browser closes a page without waiting for it.
const DRAFT_DELAY: Duration = Duration::from_secs(if cfg!(target_family = "wasm") { 0 } else { 1 });

const DRAFT_FAILED: &str = "Your edits could not be kept as a draft. Save them now.";

impl App {
    pub(super) fn shelve_edits(&mut self) -> bool {
        let shelved = self.drafts.shelve(&self.document);
        let Some(file) = self.succeeded(DRAFT_FAILED, shelved) else { return false };
        for topic in [Topic::Conflict, Topic::Loading, Topic::Outcome] {
            self.simulation.notices.withdraw(topic);
        }
        let title = format!("Your edits to {} are kept as a draft", self.document.main.name);
        self.offer_draft(&title, file);
        true
    }

    pub(super) fn restore_draft(&mut self, file: &Path) {
        self.simulation.notices.withdraw(Topic::Drafts);
        if let Some(draft) = self.drafts.others.iter().find(|draft| draft.file == file).cloned()
            && self.replace_document(draft.document())
        {
            self.drafts.adopt(&draft);
            // Running a sketch would save its edits.
            let is_in_files =
                self.document.kind == Kind::Sketch && self.document.main.path.is_some();
            if !(is_in_files && self.document.is_text_edited()) {
                self.run();
            }
        }
    }

    pub(super) fn keep_draft(&mut self) {
        let is_closing = self.ctx.input(|input| input.viewport().close_requested());
        if !self.drafts.lags(&self.document) {
            self.draft_due = None;
            return;
        }
        let due = *self.draft_due.get_or_insert_with(|| Instant::now() + DRAFT_DELAY);
        if Instant::now() < due && !is_closing && !self.drafts.lags_in_circuit(&self.document) {
            return self.ctx.request_repaint_after(DRAFT_DELAY);
        }
        self.draft_due = None;
        let kept = self.drafts.keep(&self.document);
        if self.succeeded(DRAFT_FAILED, kept).is_none()
            && is_closing
            && !std::mem::replace(&mut self.was_warned, true)
        {
            self.ctx.send_viewport_cmd(ViewportCommand::CancelClose);
        }
    }

    /// Says whether the document is in its files now; one that has none is asked for.
    pub(super) fn save(&mut self) -> bool {
        let document = &self.document;
        let is_just_a_diagram = document.circuit.path.is_some() && document.main.text.is_empty();
        if document.main.path.is_none() && !is_just_a_diagram {
            let is_image = document.kind == Kind::Image;
            self.ask(if is_image { Purpose::SaveDiagram } else { Purpose::SaveProgram });
            return false;
        }
        let saved = self.save_in_place();
        self.succeeded("The program was not saved", saved).is_some()
    }

    fn save_in_place(&mut self) -> Result<(), FileError> {
        if self.document.kind != Kind::Image {
            self.keep_outside_edits()?;
            self.document.save()?;
        }
        self.was_saved(false)
    }

    pub(super) fn save_as(&mut self, path: &Path) -> Result<(), FileError> {
        let (kind, main) = (self.document.kind_as(path), &self.document.main);
        let is_in_place = disk::absolute(path).ok() == main.path && main.path.is_some();
        if is_in_place {
            self.save_in_place()?;
        } else {
            // No other language has room for a sketch's other files.
            if kind != Kind::Sketch && self.document.others.iter().any(|it| it.is_edited()) {
                let file = self.drafts.keep_other(&self.document)?;
                self.offer_draft("The sketch's other files are kept as a draft", file);
            }
            // A sketch's folder may be the one that it is in.
            if kind == Kind::Sketch && !self.document.others.is_empty() {
                self.keep_outside_edits()?;
            }
            let was = self.document.kind;
            self.document.save_as(path)?;
            if kind != was {
                self.simulation.notices.withdraw(Topic::Loading);
            }
            self.was_saved(true)?;
        }
        let main = &self.document.main;
        let mut notice = Notice::saved(&main.name);
        if let Some(folder) = main.path.as_deref().and_then(Path::parent)
            && !self.document.others.is_empty()
        {
            notice.text = format!("Its files are in {}", folder.display());
        }
        self.simulation.notices.add(notice);
        Ok(())
    }

    /// Saves the circuit, now that the program has its files.
    fn was_saved(&mut self, has_moved: bool) -> Result<(), FileError> {
        let was_edited = self.document.circuit.is_edited();
        if let Some(backup) = self.document.save_circuit(has_moved)? {
            let title = format!("The diagram that was replaced is kept as {}", file_name(&backup));
            self.simulation.notices.add(Notice::new(Tone::Hint, Topic::Diagram, title, ""));
        } else if was_edited {
            self.simulation.notices.withdraw(Topic::Diagram);
        }
        self.simulation.notices.withdraw(Topic::Conflict);
        self.keep_watching();
        self.drafts.keep(&self.document)
    }

    /// What another program has written under the user's edits becomes a draft before it is replaced.
    fn keep_outside_edits(&mut self) -> Result<(), FileError> {
        let mut theirs = self.document.clone();
        theirs.circuit = theirs.circuit.path.as_deref().map(Drawing::open).unwrap_or_default();
        for buffer in theirs.buffers_mut() {
            let is_replaced = buffer.is_edited() || self.document.others.is_empty();
            buffer.original.clone_from(&buffer.text);
            let ours = self.document.buffers().find(|it| it.id == buffer.id);
            let newer = ours.filter(|_| is_replaced).and_then(|it| it.newer_file().ok()?);
            newer.into_iter().for_each(|file| buffer.text = file.text);
        }
        let file = self.drafts.keep_other(&theirs)?;
        self.offer_draft("What had changed on disk is kept as a draft", file);
        Ok(())
    }

    fn offer_draft(&mut self, title: &str, file: Option<PathBuf>) {
        if let Some(file) = file {
            let notice = Notice::new(Tone::News, Topic::Drafts, title, "");
            self.simulation.notices.add(notice.offering("Restore", Action::RestoreDraft(file)));
        }
    }
}
