//! Opening the manual at what the user is working on.

use super::App;
use super::layout::Tab;
use crate::panels::help::{Subject, Topic};

impl App {
    fn subject(&self) -> Subject {
        let part = self.panels.canvas.selected_kind().map(|kind| kind.name);
        Subject { program: self.document.kind, part }
    }

    pub(super) fn toggle_help(&mut self) {
        self.help.toggle(match self.subject().part {
            Some(_) => Topic::Parts,
            None if self.panels.tab == Tab::Test => Topic::Scenarios,
            None => Topic::Language,
        });
    }

    pub(super) fn show_help(&mut self) {
        self.help.show(&self.ctx, self.subject());
    }
}
