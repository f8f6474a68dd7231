//! Coming back to what was open last time.

use std::path::PathBuf;

use unosim_project::{Project, disk};
use unosim_scenario::examples;

use super::App;
use crate::model::recent::Last;

impl App {
    /// Opens what the last window had open, and says whether that is still there.
    pub(super) fn resume(&mut self) -> bool {
        let is_gone = |last: &Last| matches!(last, Last::Draft(file) if !disk::exists(file));
        let last = self.recent.last().filter(|last| !is_gone(last)).cloned();
        match last.or_else(|| self.recent.projects().first().cloned().map(Last::Project)) {
            Some(Last::Draft(file)) => self.restore_draft(&file),
            Some(Last::Project(path)) if disk::exists(&path) => self.open_file(&path),
            Some(Last::Example(name)) => {
                let Some(example) = examples::named(&name) else {
                    return false;
                };
                self.open_example(example);
            }
            _ => return false,
        }
        true
    }

    pub(super) fn note_what_is_open(&mut self) {
        let document = &self.document;
        // A project's name is looked up on disk, which is too slow for every frame.
        let draft = self.drafts.current_file().map(PathBuf::from);
        let open = Some((document.main.id, [document.main.path.clone(), draft]));
        if std::mem::replace(&mut self.noted, open) == self.noted {
            return;
        }
        let named = document.project.as_ref().map(Project::name);
        let project = named.or(document.circuit.path.clone());
        let is_example = examples::named(&document.main.name).is_some();
        let last = match (self.drafts.current_file(), &project) {
            (Some(draft), _) => Some(Last::Draft(draft.into())),
            (None, Some(path)) => Some(Last::Project(path.clone())),
            (None, None) if is_example => Some(Last::Example(document.main.name.clone())),
            (None, None) => self.recent.last().cloned(),
        };
        self.recent.note(project, last);
    }
}
