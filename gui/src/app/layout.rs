//! Where the panels go. The board's side is always in view; the tabs share one card.

use egui::{
    Align, Align2, CursorIcon, Id, Layout, Panel, Rect, ScrollArea, Sense, Ui, UiBuilder, Vec2,
    vec2,
};
use unosim_board::Stop;
use unosim_board::live::Update;

use super::App;
use crate::look::{self, Button, GAP, card, font, palette};
use crate::model::action::Action;
use crate::model::document::Kind;
use crate::panels::board::BoardPanel;
use crate::panels::chip::ChipPanel;
use crate::panels::debugger::SourcePanel;
use crate::panels::editor::EditorPanel;
use crate::panels::eeprom::EepromPanel;
use crate::panels::parts::{self, PartsPanel};
use crate::panels::plot::PlotPanel;
use crate::panels::scope::ScopePanel;
use crate::panels::terminal::TerminalPanel;
use crate::panels::test::{self, Activity, TestPanel};
use crate::panels::{analog, debugger, editor, notice, pwm, timeline, toolbar};

/// With less room than this, as at a high zoom, the whole window scrolls.
pub const SMALLEST_SIZE: Vec2 = vec2(1020.0, 620.0);

const TOOLBAR_HEIGHT: f32 = 46.0;
const TIMELINE_HEIGHT: f32 = 40.0;
const NARROWEST_TABS: f32 = 460.0;
/// The board, the analog inputs and the PWM outputs in one column need this height.
const COLUMN_HEIGHT: f32 = 660.0;

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Tab {
    #[default]
    Program,
    Scope,
    Plot,
    Eeprom,
    Chip,
    Test,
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
    board: BoardPanel,
    parts: PartsPanel,
    terminal: TerminalPanel,
    scope: ScopePanel,
    plot: PlotPanel,
    eeprom: EepromPanel,
    chip: ChipPanel,
    test: TestPanel,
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
                let (top, rest) =
                    page.shrink2(vec2(GAP, 0.0)).split_top_bottom_at_y(page.top() + TOOLBAR_HEIGHT);
                let (middle, bottom) = rest.split_top_bottom_at_y(rest.bottom() - TIMELINE_HEIGHT);
                let has_big_parts = parts::need_room(&self.simulation.circuit);
                let (left, right) = beside(middle, hardware_width(ui, middle, has_big_parts));

                toolbar::show(
                    &mut strip(ui, "toolbar", top),
                    &self.simulation,
                    self.firmware(),
                    self.recording.activity(),
                    actions,
                );
                match has_big_parts {
                    true => self.hardware_with_big_parts(ui, left),
                    false => self.hardware(ui, left),
                }
                self.software(ui, right, actions);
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

    fn hardware(&mut self, ui: &mut Ui, area: Rect) {
        let (upper, lower) =
            above(area, area.height() - (area.height() * 0.31).clamp(176.0, 240.0).round());
        let (board, parts) =
            beside(upper, upper.width() - (upper.width() * 0.235).clamp(146.0, 210.0).round());
        let (outputs, inputs) = beside(lower, (lower.width() * 0.42).max(230.0).round());
        card(ui, "board", board, |ui| self.panels.board.show(ui, &self.simulation));
        card(ui, "parts", parts, |ui| self.panels.parts.show(ui, &self.simulation));
        card(ui, "pwm", outputs, |ui| pwm::show(ui, &self.simulation.state));
        card(ui, "analog", inputs, |ui| analog::show(ui, &self.simulation));
    }

    /// The parts get the whole height, and the rest shares a column beside them.
    fn hardware_with_big_parts(&mut self, ui: &mut Ui, area: Rect) {
        let (column, parts) = beside(area, (area.width() * 0.47).clamp(312.0, 540.0).round());
        card(ui, "parts", parts, |ui| self.panels.parts.show(ui, &self.simulation));
        let mut ui = ui.new_child(UiBuilder::new().id_salt("column").max_rect(column));
        ScrollArea::vertical().auto_shrink(false).show(&mut ui, |ui| {
            let (_, column) = ui.allocate_space(column.size().max(vec2(0.0, COLUMN_HEIGHT)));
            let (board, lower) = above(column, (column.height() * 0.48).round());
            let (inputs, outputs) = above(lower, (lower.height() * 0.56).round());
            card(ui, "board", board, |ui| self.panels.board.show(ui, &self.simulation));
            card(ui, "analog", inputs, |ui| analog::show(ui, &self.simulation));
            card(ui, "pwm", outputs, |ui| pwm::show(ui, &self.simulation.state));
        });
    }

    fn software(&mut self, ui: &mut Ui, area: Rect, actions: &mut Vec<Action>) {
        let (upper, terminal) = above(area, area.height() - terminal_height(ui, area));
        let notice = notice::show(ui, upper, &mut self.simulation.notices, actions);
        let tabs = notice.map_or(upper, |notice| upper.with_max_y(notice.top() - GAP));
        card(ui, "tabs", tabs, |ui| self.tabs(ui, actions));
        card(ui, "terminal", terminal, |ui| self.panels.terminal.show(ui, &mut self.simulation));
    }

    fn tabs(&mut self, ui: &mut Ui, actions: &mut Vec<Action>) {
        let run = |ui: &mut Ui| editor::run_button(ui, actions);
        look::bar(ui, run, |ui| {
            ui.spacing_mut().item_spacing.x = 0.0;
            for (tab, label) in TABS {
                if ui.add(Button::tab(label, self.panels.tab == tab)).clicked() {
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
        self.panels.editor.file_bar(ui, &mut self.document, &self.drafts.others, actions);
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

/// The gap beside the tabs can be dragged. Each of the board's two layouts has its own.
fn hardware_width(ui: &Ui, area: Rect, has_big_parts: bool) -> f32 {
    let id = Id::unique(("hardware's share", has_big_parts));
    let usual: f32 = if has_big_parts { 0.61 } else { 0.505 };
    let share = ui.data_mut(|data| data.get_persisted(id)).unwrap_or(usual);
    let width = (share * area.width()).min(area.width() - NARROWEST_TABS).max(545.0).round();
    let edge = area.left() + width;
    let gap = Rect::from_x_y_ranges(edge - GAP..=edge, area.y_range());
    if let Some(pointer) = grip(ui, gap, id, "Tabs' width") {
        let share = (pointer.x + GAP / 2.0 - area.left()) / area.width();
        ui.data_mut(|data| data.insert_persisted(id, share));
    }
    width
}

/// The gap above the terminal can be dragged.
fn terminal_height(ui: &Ui, area: Rect) -> f32 {
    let id = Id::unique("terminal's share");
    let share = ui.data_mut(|data| data.get_persisted(id)).unwrap_or(0.31_f32);
    let height = (share * area.height()).clamp(110.0, area.height() - 250.0).round();
    let edge = area.bottom() - height;
    let gap = Rect::from_x_y_ranges(area.x_range(), edge - GAP..=edge);
    if let Some(pointer) = grip(ui, gap, id, "Terminal's height") {
        let share = (area.bottom() - pointer.y - GAP / 2.0) / area.height();
        ui.data_mut(|data| data.insert_persisted(id, share));
    }
    height
}

/// Marks a gap between cards, and returns where it is being dragged to.
fn grip(ui: &Ui, gap: Rect, id: Id, label: &str) -> Option<egui::Pos2> {
    let grip = ui.interact(gap, id, Sense::DRAG);
    grip.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Splitter, true, label));
    let color = if grip.hovered() || grip.dragged() {
        palette(ui).accent
    } else {
        palette(ui).muted.gamma_multiply(0.5)
    };
    let (mark, cursor) = match gap.width() > gap.height() {
        true => (vec2(32.0, 2.0), CursorIcon::ResizeVertical),
        false => (vec2(2.0, 32.0), CursorIcon::ResizeHorizontal),
    };
    ui.painter().rect_filled(Rect::from_center_size(gap.center(), mark), 1, color);
    grip.on_hover_cursor(cursor).interact_pointer_pos()
}

fn strip(ui: &mut Ui, name: &str, rect: Rect) -> Ui {
    ui.new_child(
        UiBuilder::new().id_salt(name).max_rect(rect).layout(Layout::left_to_right(Align::Center)),
    )
}

/// Cuts an area in two with a gap, which is taken from the left.
fn beside(area: Rect, width: f32) -> (Rect, Rect) {
    let edge = area.left() + width;
    (area.with_max_x(edge - GAP), area.with_min_x(edge))
}

/// Cuts an area in two with a gap, which is taken from the top.
fn above(area: Rect, height: f32) -> (Rect, Rect) {
    let edge = area.top() + height;
    (area.with_max_y(edge - GAP), area.with_min_y(edge))
}
