//! One of the small languages as a guest of the native engine.

use std::path::Path;

use unosim_hal::{Hal, Wait};
use unosim_languages::{Files, Language, Machine, Step};
use unosim_project::finding;

use super::{Guest, Host};
use crate::engine::Report;
use crate::{LoadError, Program, Setup};
use unosim_project::files::FileError;

#[derive(Clone)]
pub(super) struct Script {
    machine: Machine,
    /// What a reset brings back.
    fresh: Machine,
    has_started: bool,
}

impl Script {
    pub fn load(
        program: &Program,
        language: Language,
        text: &str,
        setup: &Setup,
    ) -> Result<Self, LoadError> {
        let beside = program.path().and_then(Path::parent);
        let beside = beside
            .map(|folder| if folder.as_os_str().is_empty() { Path::new(".") } else { folder });
        let files = match (&setup.files, beside) {
            _ if language != Language::RegVm => Files::default(),
            (Some(folder), _) => {
                Files::folder(folder).map_err(|error| FileError::reading(folder, error))?
            }
            (None, Some(folder)) => Files::copy_of(folder),
            (None, None) => Files::default(),
        };
        let given = unosim_languages::Setup { seed: setup.seed, files, start: setup.start_time };
        let mut machine =
            Machine::load(language, text, given).map_err(|errors| LoadError::Rejected {
                name: program.name().into(),
                text: text.into(),
                findings: errors.into_iter().map(finding).collect(),
            })?;
        machine.set_echo(setup.echo);
        Ok(Self { fresh: machine.clone(), machine, has_started: false })
    }
}

impl Guest for Script {
    fn step(&mut self, host: &mut Host<'_>) -> Option<Wait> {
        if !std::mem::replace(&mut self.has_started, true) {
            host.mark_statement();
            return Some(Wait::Nothing);
        }
        if host.take_break() {
            host.report_when_quiet(Report::ScriptInterrupted);
            return None;
        }
        let line = self.machine.line();
        let step = self.machine.step(host);
        for note in self.machine.take_notes() {
            host.report_when_quiet(Report::Note(note));
        }
        let ending = match step {
            Step::Wait(wait) => {
                // A step that stays on its line and uses the serial port is in mid-statement.
                if self.machine.line() != line || (wait == Wait::Nothing && !host.used_serial) {
                    host.mark_statement();
                }
                return Some(wait);
            }
            Step::Finished => Report::Halted(None),
            Step::Failed(error) => Report::ScriptFailed(error),
        };
        host.report_when_quiet(ending);
        None
    }

    fn restart(&mut self) {
        (self.machine, self.has_started) = (self.fresh.clone(), false);
    }

    fn end_input(&mut self) -> bool {
        self.fresh.end_input();
        self.machine.end_input();
        true
    }

    fn machine(&self) -> Option<&Machine> {
        Some(&self.machine)
    }
}
