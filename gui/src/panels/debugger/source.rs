//! The debugger of a sketch or an ELF: steps, the call stack, and variables.

use std::collections::HashSet;

use egui::text::LayoutJob;
use egui::{Id, Label, Response, ScrollArea, Sense, TextFormat, Ui};
use unosim_board::debug::{Frame, Place, SourceStep, Variable};
use unosim_board::{Cycles, Status};

use super::{LONGEST_VALUE, MOST_VARIABLES, NOT_LOADED};
use crate::look::{self, Button, Icon, font, palette};
use crate::model::Simulation;
use crate::model::action::Action;
use crate::model::document::{Document, Kind};
use crate::model::file_name;
use crate::model::sight::Sight;
use crate::panels::editor::{self, Spot};

/// How many calls of a deep recursion are listed.
const MOST_FRAMES: usize = 24;

const NO_LINES: &str = "The firmware on the board has no debug information that can be read, so its lines and variables are not shown";

const STEPS: [(SourceStep, Icon, &str); 4] = [
    (SourceStep::Over, Icon::StepOver, "Step over (F10)"),
    (SourceStep::Into, Icon::StepInto, "Step into (F11)"),
    (SourceStep::Out, Icon::StepOut, "Step out (Shift-F11)"),
    (SourceStep::Back, Icon::StepBack, "Step back (Shift-F10)"),
];

#[derive(Default)]
pub struct SourcePanel {
    /// The frame whose locals the user has asked for, and at which board time.
    chosen: Option<(Cycles, usize)>,
    /// The variables whose members are shown.
    unfolded: HashSet<Id>,
}

impl SourcePanel {
    /// Returns a line that the user wants to see.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        simulation: &Simulation,
        document: &mut Document,
        actions: &mut Vec<Action>,
    ) -> Option<Spot> {
        let (state, mut wanted) = (&simulation.state, None);
        let is_loaded = document.buffers().any(|it| it.text_in(&state.program).is_some());
        let sight = simulation.sight.as_ref().filter(|_| is_loaded);
        let spot = |place: &Place| editor::spot(document, state, &place.file, place.line);
        if let Some(sight) = sight {
            let place = sight.inspector.place();
            let title = position(simulation, document, place.as_ref());
            let title = Label::new(egui::RichText::new(title).font(font::strong(13.5)));
            if ui.add(title.truncate().sense(Sense::click())).clicked() {
                wanted = place.as_ref().and_then(spot);
            }
            steps(ui, state.history.is_some(), actions);
        } else {
            let reason = simulation.why_no_source().filter(|_| state.program.lang().is_none());
            let is_prebuilt = document.kind == Kind::Sketch && state.program.debug_info().is_err();
            let reason = reason.map(|it| if is_prebuilt { NO_LINES.into() } else { it });
            let mut reason = reason.map_or(NOT_LOADED.into(), |reason| reason + ".");
            reason.get_mut(..1).into_iter().for_each(str::make_ascii_uppercase);
            look::muted(ui, reason);
        }
        let mut clears = false;
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 3.0;
            ui.spacing_mut().interact_size.y = 14.0;
            if let Some(sight) = sight {
                if state.paused || state.status == Status::Crashed {
                    wanted = self
                        .calls(ui, document, sight, state.now)
                        .as_ref()
                        .and_then(spot)
                        .or(wanted);
                }
                look::caption(ui, "Globals");
                self.variables(ui, Id::unique("globals"), sight.globals());
            }
            ui.add_space(6.0);
            look::caption(ui, "Breakpoints");
            let all =
                document.buffers().flat_map(|it| it.breakpoints.iter().map(move |at| (it, *at)));
            let all: Vec<_> = all.collect();
            for (buffer, line) in &all {
                if row(ui, &format!("{}:{line}", buffer.name), "", true).clicked() {
                    wanted = Some((buffer.id, *line));
                }
            }
            if all.is_empty() {
                look::muted(ui, "Click a line's number to add one.");
            } else {
                clears = ui.add(Button::new("Remove all").compact()).clicked();
            }
        });
        if clears {
            document.buffers_mut().for_each(|buffer| buffer.breakpoints.clear());
        }
        wanted
    }

    /// The call stack, and one frame's locals. Returns the place of a frame that was clicked.
    fn calls(
        &mut self,
        ui: &mut Ui,
        document: &Document,
        sight: &Sight,
        now: Cycles,
    ) -> Option<Place> {
        let (stack, mut clicked) = (sight.stack(), None);
        let chosen = self.chosen.filter(|(at, index)| *at == now && *index < stack.len());
        let innermost_own = || stack.iter().position(|frame| frame.is_own);
        let chosen = chosen.map(|(_, index)| index).or_else(innermost_own).unwrap_or(0);
        look::caption(ui, "Call stack");
        for (index, frame) in stack.iter().enumerate().take(MOST_FRAMES) {
            let ground = ui.painter().add(egui::Shape::Noop);
            let row = call(ui, document, frame);
            if index == chosen {
                let (rect, color) = (row.rect.expand2(egui::vec2(3.0, 1.0)), palette(ui).hover);
                ui.painter().set(ground, egui::Shape::rect_filled(rect, 3, color));
            }
            if row.clicked() {
                (self.chosen, clicked) = (Some((now, index)), frame.place.clone());
                ui.ctx().request_repaint();
            }
        }
        more(ui, stack.len(), MOST_FRAMES);
        ui.add_space(6.0);
        if let Some(frame) = stack.get(chosen) {
            look::caption(ui, &format!("Locals of {}", frame.function));
            self.variables(ui, Id::unique(&frame.function), &sight.inspector.locals(chosen));
            ui.add_space(6.0);
        }
        clicked
    }

    fn variables(&mut self, ui: &mut Ui, parent: Id, variables: &[Variable]) {
        if variables.is_empty() {
            look::muted(ui, "None.");
        }
        for variable in variables.iter().take(MOST_VARIABLES) {
            let Variable { name, type_name, value, children, .. } = variable;
            let id = parent.with(name);
            let is_open = !children.is_empty() && self.unfolded.contains(&id);
            let line = ui.horizontal(|ui| {
                ui.spacing_mut().item_spacing.x = 0.0;
                let (rect, arrow) = ui.allocate_exact_size(egui::vec2(13.0, 14.0), Sense::CLICK);
                if !children.is_empty() {
                    let icon = if is_open { Icon::Chevron } else { Icon::ChevronRight };
                    icon.paint(ui.painter(), rect.center(), palette(ui).muted);
                }
                let text = format!("{name} = {value:.LONGEST_VALUE$}");
                arrow | row(ui, &text, &format!("  {type_name}"), !value.starts_with('<'))
            });
            if line.inner.clicked() && !self.unfolded.remove(&id) {
                self.unfolded.insert(id);
            }
            if is_open {
                let frame =
                    egui::Frame::new().inner_margin(egui::Margin { left: 9, ..Default::default() });
                frame.show(ui, |ui| self.variables(ui, id, children));
            }
        }
        more(ui, variables.len(), MOST_VARIABLES);
    }
}

fn position(simulation: &Simulation, document: &Document, place: Option<&Place>) -> String {
    let verb = match simulation.state.status {
        Status::Crashed => "Crashed at",
        _ if simulation.state.paused => "Paused at",
        _ => "Running",
    };
    place.map_or("No line is running".into(), |place| format!("{verb} {}", short(document, place)))
}

/// A file is called as its tab is, which saving may have renamed.
fn short(document: &Document, place: &Place) -> String {
    let tab = document.built_as(&place.file).map(|buffer| buffer.name.clone());
    format!("{}:{}", tab.unwrap_or_else(|| file_name(&place.file)), place.line)
}

fn steps(ui: &mut Ui, has_history: bool, actions: &mut Vec<Action>) {
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        for (step, icon, label) in STEPS {
            let is_possible = step != SourceStep::Back || has_history;
            if ui.add_enabled(is_possible, Button::symbol(icon, label)).clicked() {
                actions.push(Action::Step(step));
            }
        }
    });
}

fn call(ui: &mut Ui, document: &Document, frame: &Frame) -> Response {
    let place =
        frame.place.as_ref().map(|it| format!("  {}", short(document, it))).unwrap_or_default();
    let cause = if frame.is_interrupt { ", an interrupt" } else { "" };
    row(ui, &frame.function, &(place + cause), frame.is_own)
}

/// One line that can be clicked, with a remark at its end. Its tooltip has what does not fit.
fn row(ui: &mut Ui, text: &str, remark: &str, is_strong: bool) -> Response {
    let (colors, mut job) = (palette(ui), LayoutJob::default());
    let color = if is_strong { colors.text } else { colors.muted };
    job.append(text, 0.0, TextFormat::simple(font::figures(), color));
    let remark_format = TextFormat::simple(font::small(), colors.muted);
    job.append(remark, 0.0, TextFormat { valign: egui::Align::Center, ..remark_format });
    ui.add(Label::new(job).truncate().selectable(false).sense(Sense::CLICK))
}

fn more(ui: &mut Ui, all: usize, listed: usize) {
    if all > listed {
        look::muted(ui, format!("and {} more", all - listed));
    }
}
