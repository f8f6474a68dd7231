//! The editor: files, the code, and what `check` says of it.

mod code;
mod files;
mod find;
mod indent;
mod sketch;
pub mod syntax;

use egui::{Color32, Key, Label, Modifiers, Panel, RichText, ScrollArea, Sense, Ui};
use unosim_board::live::State;
use unosim_board::nanobasic::Width;
use unosim_board::nanobasic::config::PROGRAM_SIZE;
use unosim_board::{Checked, Finding, Firmware, Lang, Severity, Status};

use self::code::{CodeView, Marks};
use self::files::FileBar;
use self::find::{FindBar, Found};
use super::terminal::TerminalPanel;
use crate::look::{self, Button, Icon, font, palette};
use crate::model::Simulation;
use crate::model::action::Action;
use crate::model::buffer::{Buffer, BufferId};
use crate::model::document::{Document, Kind};
use crate::model::drafts::Draft;

/// How many findings are listed.
const MOST_FINDINGS: usize = 50;

/// A line of one of the document's files.
pub type Spot = (BufferId, usize);

#[derive(Default)]
pub struct EditorPanel {
    code: CodeView,
    files: FileBar,
    find: FindBar,
    /// The last check, and the text, language and width that it was of.
    checked: Option<(Checked, String, Lang, Width)>,
    /// Where the board last stood paused.
    paused_at: Option<Spot>,
    /// A line to bring into view, and its file unless that is the one in view.
    reveal: Option<(Option<BufferId>, usize)>,
}

impl EditorPanel {
    /// Starts afresh with another document.
    pub fn reset(&mut self) {
        (self.files, self.find, self.reveal) = Default::default();
    }

    /// Goes to a line when the editor is next shown.
    pub fn reveal(&mut self, file: Option<BufferId>, line: usize) {
        self.reveal = Some((file, line));
    }

    /// Goes to the paused board's line, even if it was there before.
    pub fn follow_board(&mut self) {
        self.paused_at = None;
    }

    pub fn take_focus(&mut self) {
        self.code.wants_focus = true;
    }

    pub fn file_was_added(&mut self) {
        (self.files.new_name, self.code.wants_focus) = (None, true);
    }

    /// The document's name, its tabs, and the buttons that open and save it.
    pub fn file_bar(
        &mut self,
        ui: &mut Ui,
        document: &mut Document,
        drafts: &[Draft],
        recent: &[std::path::PathBuf],
        actions: &mut Vec<Action>,
    ) {
        // In the terminal, the key is the board's.
        let is_pressed = !ui
            .memory(|it| it.has_focus(TerminalPanel::id()) || it.top_modal_layer().is_some())
            && ui.input_mut(|input| input.consume_key(Modifiers::COMMAND, Key::F));
        let before = document.shown().id;
        if self.files.show(ui, document, drafts, recent, actions) || is_pressed {
            self.find.open(document, CodeView::selection(ui, document.shown()));
        }
        self.code.wants_focus |= document.shown().id != before;
    }

    pub fn show(
        &mut self,
        ui: &mut Ui,
        document: &mut Document,
        simulation: &Simulation,
        firmware: &Firmware,
    ) {
        if document.buffers().next().is_none() {
            let advice = "There is no source to edit. Rebuild the file, and it is loaded again by itself. \
                          The Chip tab shows its instructions.";
            return look::empty_state(ui, "A compiled program", advice, |_| {});
        }
        self.check(document, firmware);
        let (running, failed) =
            (running_line(document, simulation), failed_line(document, simulation));
        let paused_at = running
            .filter(|_| simulation.state.paused || simulation.state.status == Status::Crashed);
        if std::mem::replace(&mut self.paused_at, paused_at) != paused_at {
            paused_at.into_iter().for_each(|(file, line)| self.reveal(Some(file), line));
        }
        self.find_bar(ui, document);
        let footer = Panel::bottom("findings").frame(egui::Frame::NONE).show_separator_line(false);
        footer.resizable(false).show(ui, |ui| self.footer(ui, document, &simulation.state));
        if let Some((file, line)) = self.reveal.take() {
            (document.shown, self.code.reveal) = (file.unwrap_or(document.shown), Some(line));
            ui.ctx().request_repaint();
        }

        let shown = document.shown().id;
        let here = |spot: Option<Spot>| spot.filter(|(file, _)| *file == shown).map(|it| it.1);
        let (matches, present) = self.find.matches(document);
        let matches = matches.into_iter().enumerate().filter(|(_, (file, _))| *file == shown);
        let marks = Marks {
            running: here(running),
            failed: here(failed),
            findings: self.findings(document.shown()).to_vec(),
            matches: matches.map(|(index, (_, bytes))| (bytes, index == present)).collect(),
        };
        let kind = document.kind;
        let buffer = document.shown_mut();
        look::well(ui).inner_margin(3).show(ui, |ui| self.code.show(ui, buffer, kind, &marks));
    }

    fn find_bar(&mut self, ui: &mut Ui, document: &mut Document) {
        match self.find.show(ui, document) {
            Some(Found::Show((file, bytes))) => {
                document.shown = file;
                self.reveal(None, line_of(&document.shown().text, bytes.start));
            }
            Some(Found::Edit(found)) => {
                let found = found.filter(|(file, _)| *file == document.shown().id);
                let present = || CodeView::selection(ui, document.shown());
                self.code.select = Some(found.map_or_else(present, |(_, bytes)| bytes));
            }
            None => {}
        }
    }

    /// `check`'s findings, or else the compiler's.
    fn findings<'a>(&'a self, buffer: &'a Buffer) -> &'a [Finding] {
        self.checked.as_ref().map_or(&buffer.findings, |(checked, ..)| &checked.findings)
    }

    fn footer(&mut self, ui: &mut Ui, document: &mut Document, state: &State) {
        ui.spacing_mut().item_spacing.y = 2.0;
        ui.add_space(4.0);
        let all = document.buffers().flat_map(|it| self.findings(it).iter().map(move |f| (it, f)));
        let mut all: Vec<_> = all.collect();
        if document.lang().is_none() {
            all.sort_by_key(|(_, finding)| finding.severity != Severity::Error);
        }
        let mut chosen = None;
        let list = ScrollArea::vertical().max_height(66.0).min_scrolled_height(66.0);
        list.auto_shrink([false, true]).show(ui, |ui| {
            for (buffer, finding) in all.into_iter().take(MOST_FINDINGS) {
                let place = match document.others.is_empty() {
                    true => format!("Line {}", finding.line),
                    false => format!("{}, line {}", buffer.name, finding.line),
                };
                if entry(ui, &place, finding).clicked() {
                    let before = buffer.text.split('\n').take(finding.line.saturating_sub(1));
                    let start: usize = before.map(|line| line.len() + 1).sum();
                    let column = finding.columns.as_ref().map_or(0, |columns| columns.start);
                    chosen = Some((buffer.id, start + column));
                }
            }
        });
        summary(ui, document, self.checked.as_ref().map(|(checked, ..)| checked), state);
        if let Some((file, byte)) = chosen {
            (document.shown, self.code.select) = (file, Some(byte..byte));
            ui.ctx().request_repaint();
        }
    }

    fn check(&mut self, document: &Document, firmware: &Firmware) {
        let (width, source) = (firmware.width(), &document.main.text);
        self.checked.take_if(|(_, text, lang, was)| {
            (&*text, Some(*lang), *was) != (source, document.lang(), width)
        });
        if let (None, Some(lang)) = (&self.checked, document.lang()) {
            self.checked = Some((lang.check(source, firmware), source.clone(), lang, width));
        }
    }
}

/// Whether the board holds the very text that is in one of the document's files.
pub fn is_on_board(document: &Document, buffer: &Buffer, state: &State) -> bool {
    let is_forgotten = state.basic.as_ref().is_some_and(|basic| basic.program.is_empty());
    match state.program.text() {
        _ if document.lang().is_none() => buffer.is_in(&state.program),
        Some(text) => text == buffer.text && !is_forgotten,
        None => buffer.text.trim().is_empty(),
    }
}

/// A line of the board's program, if the editor has the same text. A compiled one names its file.
pub fn spot(
    document: &Document,
    state: &State,
    file: &std::path::Path,
    line: usize,
) -> Option<Spot> {
    let buffer = document.lang().map(|_| &document.main).or_else(|| document.built_as(file))?;
    is_on_board(document, buffer, state).then_some((buffer.id, line))
}

fn running_line(document: &Document, simulation: &Simulation) -> Option<Spot> {
    if document.lang().is_some() {
        return spot(document, &simulation.state, "".as_ref(), simulation.state.line?);
    }
    let place = simulation.sight.as_ref()?.inspector.place()?;
    spot(document, &simulation.state, &place.file, place.line)
}

fn failed_line(document: &Document, simulation: &Simulation) -> Option<Spot> {
    let (_, failure) =
        simulation.past.failure.as_ref().filter(|(at, _)| *at <= simulation.state.now)?;
    spot(document, &simulation.state, failure.file.as_ref(), failure.line?)
}

fn line_of(text: &str, byte: usize) -> usize {
    text.bytes().take(byte).filter(|byte| *byte == b'\n').count() + 1
}

fn entry(ui: &mut Ui, place: &str, finding: &Finding) -> egui::Response {
    let help = finding.help.as_ref().map(|help| format!("; {help}")).unwrap_or_default();
    let text = look::prose(ui, &format!("{place}: {}{help}", finding.message));
    let row = ui.horizontal_top(|ui| {
        let (icon, color) = symbol(ui, finding.severity);
        icon.show(ui, color);
        ui.add(Label::new(text).wrap().sense(Sense::click()))
    });
    row.inner
}

pub fn run_button(ui: &mut Ui, actions: &mut Vec<Action>) {
    let run = ui.add(Button::new("Load and run").icon(Icon::Upload).primary().compact());
    if run.on_hover_text("Put the program on the board, and start it (F5)").clicked() {
        actions.push(Action::Run);
    }
}

fn summary(ui: &mut Ui, document: &Document, checked: Option<&Checked>, state: &State) {
    let differs = |buffer: &Buffer| !is_on_board(document, buffer, state);
    let is_stale = match document.kind {
        Kind::Source(_) => differs(&document.main),
        // With no debug information, the board's text is not known.
        Kind::Sketch if state.program.lang().is_none() && state.program.debug_info().is_err() => {
            false
        }
        Kind::Sketch => {
            let counts = |it: &&Buffer| it.is_edited() || it.text_in(&state.program).is_some();
            differs(&document.main) || document.others.iter().filter(counts).any(differs)
        }
        Kind::Image => false,
    };
    let colors = palette(ui);
    let size = |ui: &mut Ui| {
        if let Some(used) = checked.and_then(|checked| checked.bytes_used) {
            look::muted(ui, format!("{used} of {PROGRAM_SIZE} bytes"));
            let color = if used > PROGRAM_SIZE { colors.bad } else { colors.accent };
            look::meter(ui, 56.0, used as f64 / PROGRAM_SIZE as f64, color);
        }
    };
    look::bar(ui, size, |ui| {
        if is_stale {
            Icon::Info.show(ui, colors.signal);
            ui.label(RichText::new("Not on the board. Press F5.").font(font::small()));
        } else if checked.is_some_and(|checked| checked.findings.is_empty()) {
            Icon::Check.show(ui, colors.good);
            look::muted(ui, "No mistakes found");
        } else if document.kind == Kind::Image {
            look::muted(ui, "An ELF's sources are only shown.");
        } else if checked.is_none() && document.main.path.is_some() {
            look::muted(ui, "F5 saves this sketch, builds it and runs it.");
        } else if checked.is_none() {
            look::muted(ui, "F5 builds this sketch and runs it.");
        }
    });
}

fn symbol(ui: &Ui, severity: Severity) -> (Icon, Color32) {
    match severity {
        Severity::Error => (Icon::Error, palette(ui).bad),
        Severity::Warning => (Icon::Warning, palette(ui).signal),
    }
}
