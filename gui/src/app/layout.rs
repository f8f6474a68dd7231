//! Where the panels go. The circuit and the pins are always in view; the tabs share one card.

use egui::{Align, Align2, Layout, Panel, Rect, ScrollArea, Ui, UiBuilder, Vec2, vec2};
use unosim_board::Stop;
use unosim_board::live::Update;

use super::App;
use super::panes::Split;
use crate::look::{self, Button, GAP, card, font, palette};
use crate::model::action::Action;
use crate::model::document::Kind;
use crate::panels::canvas::{self, Canvas};
use crate::panels::chip::ChipPanel;
use crate::panels::debugger::SourcePanel;
use crate::panels::editor::EditorPanel;
use crate::panels::eeprom::EepromPanel;
use crate::panels::plot::PlotPanel;
use crate::panels::scope::ScopePanel;
use crate::panels::terminal::TerminalPanel;
use crate::panels::test::{self, Activity, TestPanel};
use crate::panels::{analog, debugger, editor, notice, pwm, timeline, toolbar};

/// With less room than this, as at a high zoom, the whole window scrolls.
pub const SMALLEST_SIZE: Vec2 = vec2(880.0, 460.0);

/// A window that is lower than this has thinner bars.
const LOW_WINDOW: f32 = 600.0;

/// The least widths of a lesson's column and of all that is beside it.
const LESSON_WIDTHS: [f32; 2] = [280.0, 850.0];

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Tab {
    #[default]
    Program,
    Scope,
    Plot,
    Eeprom,
    Chip,
    Test,
    /// Only in a window that has no room for a lesson's own column.
    Lesson,
}

const TABS: [(Tab, &str); 6] = [
    (Tab::Program, "Code"),
    (Tab::Scope, "Scope"),
    (Tab::Plot, "Plot"),
    (Tab::Eeprom, "EEPROM"),
    (Tab::Chip, "Chip"),
    (Tab::Test, "Test"),
];

#[derive(Default)]
pub struct Panels {
    pub tab: Tab,
    pub editor: EditorPanel,
    debugger: SourcePanel,
    pub canvas: Canvas,
    terminal: TerminalPanel,
    scope: ScopePanel,
    plot: PlotPanel,
    eeprom: EepromPanel,
    chip: ChipPanel,
    pub test: TestPanel,
}

impl Panels {
    pub fn follow(&mut self, update: &Update) {
        match update {
            Update::Loaded => {
                self.scope.restart();
                self.terminal.restart();
            }
            Update::Paused(Stop::Line(Some(line))) => self.editor.reveal(None, *line),
            Update::Paused(_) | Update::Rewound { .. } => self.editor.follow_board(),
            _ => {}
        }
    }
}

impl App {
    pub(super) fn lay_out(&mut self, ui: &mut Ui, actions: &mut Vec<Action>) {
        let window = ui.max_rect();
        ui.painter().rect_filled(window, 0, palette(ui).page);
        let size = window.size().max(SMALLEST_SIZE);
        ScrollArea::new([size.x > window.width(), size.y > window.height()])
            .auto_shrink(false)
            .show(ui, |ui| {
                let (_, page) = ui.allocate_space(size);
                let (toolbar, timeline) =
                    if size.y < LOW_WINDOW { (38.0, 32.0) } else { (46.0, 40.0) };
                let (top, rest) =
                    page.shrink2(vec2(GAP, 0.0)).split_top_bottom_at_y(page.top() + toolbar);
                let (middle, bottom) = rest.split_top_bottom_at_y(rest.bottom() - timeline);
                let activity = self.recording.activity();
                toolbar::show(&mut strip(ui, "toolbar", top), &self.simulation, activity, actions);
                self.cards(ui, middle, actions);
                timeline::show(
                    &mut strip(ui, "timeline", bottom),
                    &mut self.simulation,
                    self.loader.is_busy(),
                );
            });
        if ui.input(|input| !input.raw.hovered_files.is_empty()) {
            ui.painter().rect_filled(window, 0, palette(ui).page.gamma_multiply(0.85));
            ui.painter().text(
                window.center(),
                Align2::CENTER_CENTER,
                "Drop it to open it",
                font::strong(24.0),
                palette(ui).text,
            );
        }
    }

    /// The circuit and the tabs above; the outputs, the inputs and the terminal below.
    fn cards(&mut self, ui: &mut Ui, area: Rect, actions: &mut Vec<Action>) {
        let beside = |label, usual, least| Split { label, is_stacked: false, usual, least };
        let has_column =
            self.has_lesson() && area.width() > LESSON_WIDTHS.iter().sum::<f32>() + GAP;
        let has_lesson_tab = self.has_lesson() && !has_column;
        let mut area = area;
        if has_column {
            let lesson;
            (lesson, area) = beside("Lesson's width", 310.0, LESSON_WIDTHS).cut(ui, area);
            card(ui, "lesson", lesson, |ui| self.lesson_pane(ui, actions));
        }
        // The PWM outputs and the analog inputs have a row for each pin, and a Nano has two more.
        let is_nano = self.simulation.circuit.netlist().board().kind.name == "nano";
        let lowest = if is_nano { 166.0 } else { 140.0 };
        let usual = area.height() - GAP - (area.height() * 0.26).min(260.0);
        let rows =
            Split { label: "Terminal's height", is_stacked: true, usual, least: [200.0, lowest] };
        let (upper, lower) = rows.cut(ui, area);
        let (circuit, tabs) = beside(
            "Tabs' width",
            (upper.width() * 0.52).min(upper.width() - 600.0),
            [370.0, 460.0],
        )
        .cut(ui, upper);
        let usual = (circuit.width()).max(530.0);
        let (pins, terminal) = beside("Terminal's width", usual, [490.0, 340.0]).cut(ui, lower);
        let (outputs, inputs) =
            beside("Analog inputs' width", pins.width() * 0.41, [220.0, 260.0]).cut(ui, pins);

        let firmware = &self.firmware().clone();
        let (drawing, simulation) = (&self.document.circuit, &self.simulation);
        let subject =
            canvas::Subject { drawing, simulation, firmware, runs_scenario: self.runs_scenario };
        card(ui, "circuit", circuit, |ui| self.panels.canvas.show(ui, &subject, actions));
        let room = self.panels.canvas.room_for_notices();
        if let Some(notice) = notice::show(ui, room, &mut self.simulation.notices, actions) {
            self.panels.canvas.make_room_for(ui, notice);
        }
        card(ui, "tabs", tabs, |ui| self.tabs(ui, has_lesson_tab, actions));
        card(ui, "pwm", outputs, |ui| pwm::show(ui, &self.simulation.state));
        card(ui, "analog", inputs, |ui| analog::show(ui, &self.simulation));
        card(ui, "terminal", terminal, |ui| self.panels.terminal.show(ui, &mut self.simulation));
    }

    fn tabs(&mut self, ui: &mut Ui, has_lesson_tab: bool, actions: &mut Vec<Action>) {
        let mut tabs = Vec::from(TABS);
        if has_lesson_tab {
            // There is no room for both.
            tabs.retain(|(tab, _)| *tab != Tab::Chip);
            tabs.insert(0, (Tab::Lesson, "Lesson"));
        }
        if tabs.iter().all(|(tab, _)| *tab != self.panels.tab) {
            self.panels.tab = Tab::Program;
        }
        let run = |ui: &mut Ui| editor::run_button(ui, actions);
        look::bar(ui, run, |ui| {
            ui.spacing_mut().item_spacing.x = 0.0;
            for (tab, label) in tabs {
                let button = Button::tab(label, self.panels.tab == tab);
                let button = match tab {
                    Tab::Lesson => button.text("").icon(look::Icon::Book).width(40.0),
                    _ => button,
                };
                if ui.add(button).clicked() {
                    self.panels.tab = tab;
                }
            }
        });
        ui.painter().hline(
            ui.max_rect().x_range().expand(12.0),
            ui.cursor().top() - 2.0,
            (1.0, palette(ui).line),
        );
        ui.add_space(4.0);

        let (panels, simulation) = (&mut self.panels, &self.simulation);
        match panels.tab {
            Tab::Program => self.program(ui, actions),
            Tab::Lesson => self.lesson_pane(ui, actions),
            Tab::Scope => panels.scope.show(ui, simulation, actions),
            Tab::Plot => panels.plot.show(ui, simulation),
            Tab::Eeprom => panels.eeprom.show(ui, simulation, self.runs_scenario, actions),
            Tab::Chip => panels.chip.show(ui, simulation, actions),
            Tab::Test => match (self.recording.activity(), &self.test) {
                (Activity::Idle, Some(test)) => {
                    panels.test.show(ui, test, self.playback.as_ref(), simulation, actions)
                }
                (activity, _) => test::placeholder(ui, activity, actions),
            },
        }
    }

    fn program(&mut self, ui: &mut Ui, actions: &mut Vec<Action>) {
        let (drafts, recent) = (&self.drafts.others, self.recent.projects());
        self.panels.editor.file_bar(ui, &mut self.document, drafts, recent, actions);
        if self.document.buffers().next().is_some() {
            let margin = egui::Margin { left: 12, top: 2, ..Default::default() };
            let side = |name| {
                let frame = egui::Frame::new().inner_margin(margin);
                Panel::right(name).frame(frame).show_separator_line(false)
            };
            let width = ui.available_width();
            if matches!(self.document.kind, Kind::Source(_)) {
                let side = side("debugger").resizable(false);
                side.exact_size((width * 0.26).max(150.0).round()).show(ui, |ui| {
                    debugger::show(ui, &self.simulation.state, &mut self.document.main);
                });
            } else {
                let side = side("source debugger").resizable(true).size_range(150.0..=width * 0.6);
                side.default_size((width * 0.31).round()).show(ui, |ui| {
                    let Panels { debugger, editor, .. } = &mut self.panels;
                    let place = debugger.show(ui, &self.simulation, &mut self.document, actions);
                    place.into_iter().for_each(|(file, line)| editor.reveal(Some(file), line));
                });
            }
        }
        let firmware = self.firmware().clone();
        self.panels.editor.show(ui, &mut self.document, &self.simulation, &firmware);
    }
}

fn strip(ui: &mut Ui, name: &str, rect: Rect) -> Ui {
    ui.new_child(
        UiBuilder::new().id_salt(name).max_rect(rect).layout(Layout::left_to_right(Align::Center)),
    )
}
