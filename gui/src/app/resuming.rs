//! Coming back to what was open last time.

use unosim_project::{Project, disk};
use unosim_scenario::examples;

use super::App;
use crate::model::recent::Last;

impl App {
    /// Opens what the last window had open, and says whether that is still there.
    pub(super) fn resume(&mut self) -> bool {
        let last = self.recent.last().cloned();
        let draft_exists = |file| self.drafts.others.iter().any(|draft| draft.file == file);
        match last {
            Some(Last::Draft(file)) if draft_exists(file.clone()) => self.restore_draft(&file),
            Some(Last::Project(path)) if disk::exists(&path) => self.open_file(&path),
            Some(Last::Example(name)) => {
                let Some(example) = examples::ALL.iter().find(|it| it.file_name == name) else {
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
        let named = document.project.as_ref().map(Project::name);
        let project = named.or(document.circuit.path.clone());
        let is_example = examples::ALL.iter().any(|it| it.file_name == document.main.name);
        let last = match (self.drafts.current_file(), &project) {
            (Some(draft), _) => Some(Last::Draft(draft.into())),
            (None, Some(path)) => Some(Last::Project(path.clone())),
            (None, None) if is_example => Some(Last::Example(document.main.name.clone())),
            (None, None) => self.recent.last().cloned(),
        };
        self.recent.note(project, last);
    }
}
