//! Telling the board of the editor's breakpoints.

use std::collections::BTreeSet;
use std::path::PathBuf;

use unosim_board::Lines;
use unosim_board::live::{Command, Remote};

use super::App;
use crate::model::buffer::Buffer;
use crate::model::notices::{Notice, Tone, Topic};
use crate::panels::editor::is_on_board;

#[derive(Clone, Default, PartialEq)]
pub(super) struct Breakpoints {
    /// An interpreted program's lines.
    lines: BTreeSet<usize>,
    /// A compiled program's files and lines.
    places: Vec<(PathBuf, usize)>,
    /// False once another board has come, which has those of the time that it was ordered.
    pub is_sure: bool,
}

impl Breakpoints {
    pub fn send(&self, remote: &Remote) {
        let lines =
            if self.lines.is_empty() { Lines::None } else { Lines::Some(self.lines.clone()) };
        remote.send(Command::SetBreakpoints(lines));
        remote.set_source_breakpoints(self.places.clone());
    }
}

impl App {
    /// The breakpoints for a board that gets the editor's text.
    pub(super) fn take_breakpoints(&mut self) -> Breakpoints {
        self.breakpoints = self.breakpoints_of(|_| true);
        self.breakpoints.clone()
    }

    /// While a text differs from the board's, its line numbers mean nothing there.
    pub(super) fn follow_breakpoints(&mut self) {
        let wanted = |app: &Self| {
            app.breakpoints_of(|buffer| {
                buffer.breakpoints.is_empty()
                    || is_on_board(&app.document, buffer, &app.simulation.state)
            })
        };
        if wanted(self) != self.breakpoints {
            self.move_breakpoints_to_code();
            self.breakpoints = wanted(self);
            self.breakpoints.send(self.simulation.remote());
        }
    }

    /// The breakpoints of the files that `count`, and the earlier ones of the rest.
    fn breakpoints_of(&self, count: impl Fn(&Buffer) -> bool) -> Breakpoints {
        let (mut all, before) = (Breakpoints::default(), &self.breakpoints);
        for buffer in self.document.buffers() {
            let lines = count(buffer).then_some(&buffer.breakpoints);
            if self.document.lang().is_some() {
                all.lines.extend(lines.unwrap_or(&before.lines));
            } else if let Some(path) = buffer.built_path() {
                let earlier = before.places.iter().filter(|(file, _)| file == path);
                match lines {
                    Some(lines) => all.places.extend(lines.iter().map(|it| (path.into(), *it))),
                    None => all.places.extend(earlier.cloned()),
                }
            }
        }
        Breakpoints { is_sure: true, ..all }
    }

    /// Shows a compiled program's breakpoints where the board will stop.
    fn move_breakpoints_to_code(&mut self) {
        let program = &self.simulation.state.program;
        let Ok(info) = program.debug_info() else { return };
        for buffer in self.document.buffers_mut().filter(|buffer| buffer.is_in(program)) {
            let Some(path) = buffer.built_path().map(PathBuf::from) else { continue };
            for line in std::mem::take(&mut buffer.breakpoints) {
                let landed = info.line_with_code(&path, line);
                buffer.breakpoints.extend(landed);
                if landed.is_none() {
                    let title = format!("{} has no code from line {line} on", buffer.name);
                    let text = "The compiler leaves out what is never used, so the breakpoint could not be reached.";
                    self.simulation.notices.add(Notice::new(
                        Tone::Hint,
                        Topic::Outcome,
                        title,
                        text,
                    ));
                }
            }
        }
    }
}
