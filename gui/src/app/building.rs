//! Getting a sketch ready for the compiler, and showing what comes of it.

use std::path::MAIN_SEPARATOR;

use unosim_board::{LoadError, Severity};
use unosim_project::Diagnostic;
use unosim_project::diagnostic::Grade;

use super::App;
use super::layout::Tab;
use crate::Error;
use crate::model::action::Action;
use crate::model::document::Kind;
use crate::model::notices::{Notice, Tone, Topic};

impl App {
    /// A sketch that has files is built from them, so its edits are saved first.
    pub(super) fn make_ready(&mut self) -> bool {
        if self.document.kind != Kind::Sketch {
            return true;
        }
        if self.document.main.path.is_some() && self.document.is_text_edited() && !self.save() {
            return false;
        }
        if self.document.find_files() {
            self.keep_watching();
        }
        let begun = self.document.begin_build();
        self.succeeded("The sketch was not built", begun).is_some()
    }

    /// Takes a compiled program's warnings, or an ELF's sources, once it is on the board.
    pub(super) fn follow_program(&mut self) {
        let Some(program) = self.simulation.take_new_program() else { return };
        self.breakpoints.is_sure = false;
        match self.document.kind {
            Kind::Image => self.document.show_sources_of(&program),
            Kind::Sketch => {
                let built = self.document.buffers_mut().filter(|it| it.is_in(&program));
                built.for_each(|buffer| buffer.mark(program.compiler_warnings()));
                self.warn_once(program.warnings());
            }
            Kind::Source(_) => {}
        }
    }

    /// Says why a program was not loaded. A compiler's errors are marked on their lines.
    pub(super) fn report(&mut self, error: &Error) {
        let (title, text) = match error {
            Error::Load(LoadError::Rejected { name, findings, .. }) => {
                let first = findings.first().map(|it| format!("Line {}: {}", it.line, it.message));
                (format!("{name} was not run, since it has errors"), first.unwrap_or_default())
            }
            Error::Load(error @ LoadError::Compiler { output, .. }) => {
                return self.report_compiler(&error.compiler_findings(), output);
            }
            Error::Scenario(_) => {
                let errors = Diagnostic::error(error).compiler_errors();
                if !errors.is_empty() {
                    return self.report_compiler(&errors, &error.to_string());
                }
                ("The scenario can't be played".into(), error.to_string())
            }
            _ => ("The program was not loaded".into(), error.to_string()),
        };
        self.simulation.notices.add(Notice::new(Tone::Error, Topic::Loading, title, text));
    }

    fn report_compiler(&mut self, findings: &[Diagnostic], output: &str) {
        let document = &mut self.document;
        document.buffers_mut().for_each(|buffer| buffer.mark(findings));
        let file_of = |it: &Diagnostic| it.line.and(document.built_as(it.file.as_deref()?));
        let mut errors = findings.iter().filter(|it| it.grade == Some(Grade::Error));
        let first = errors.clone().find_map(file_of).and_then(|buffer| {
            let error = buffer.findings.iter().find(|it| it.severity == Severity::Error)?;
            Some((buffer.id, error.line))
        });
        let output = match document.scratch_folder() {
            Some(folder) => output.replace(&format!("{}{MAIN_SEPARATOR}", folder.display()), ""),
            None => output.into(),
        };
        let notice = if first.is_some() && errors.all(|error| file_of(error).is_some()) {
            // Advice may hold a command, which can be copied from a notice.
            complaint(Vec::from_iter(findings.iter().filter_map(|it| it.help.clone())).join("\n"))
                .offering("Show the output", Action::ShowOutput(output))
        } else {
            complaint(output)
        };
        self.simulation.notices.add(notice);
        if let Some((file, line)) = first {
            self.panels.tab = Tab::Program;
            self.panels.editor.reveal(Some(file), line);
        }
    }
}

pub(super) fn complaint(output: String) -> Notice {
    Notice::new(Tone::Error, Topic::Loading, "The sketch does not compile", output)
}
