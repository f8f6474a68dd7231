//! The serial terminal.

mod keys;
mod paint;
mod typing;

use egui::{
    Align2, CursorIcon, Event, EventFilter, FocusDirection, Id, Key, Modifiers, Rect, Response,
    Role, Sense, Ui, WidgetInfo, vec2,
};

use self::paint::Grid;
use self::typing::{Typed, Typing};
use crate::look::{self, Button, Icon, RADIUS, font, palette};
use crate::model::Simulation;
use crate::model::console::{Console, Spot};
use crate::model::monitor::{Monitor, Newline};

const CTRL_C: u8 = 0x03;

/// The row for the line that waits for Enter.
const LINE_HEIGHT: f32 = 22.0;

#[derive(Default)]
pub struct TerminalPanel {
    /// Where a drag began, and where it is.
    selection: Option<(Spot, Spot)>,
    /// Taken as it is selected, since a busy board may push it out of the scrollback.
    selected_text: String,
    /// Scrolling that has not yet made a whole line.
    wheel: f32,
    typing: Typing,
}

impl TerminalPanel {
    pub fn id() -> Id {
        Id::unique("terminal")
    }

    /// Another board has taken over.
    pub fn restart(&mut self) {
        self.selection = None;
    }

    pub fn show(&mut self, ui: &mut Ui, simulation: &mut Simulation) {
        let mut typed = Typed::default();
        self.header(ui, simulation, &mut typed);
        let monitor = simulation.monitor;
        let console = &mut simulation.past.console;
        let frame = ui.available_rect_before_wrap();
        let frame = frame.with_max_y(frame.bottom() + 2.0);
        let line_height = if monitor.holds_lines { LINE_HEIGHT } else { 0.0 };
        let (screen, line) = frame.split_top_bottom_at_y(frame.bottom() - line_height);
        let grid = Grid::fitted(ui, screen.shrink2(vec2(8.0, 5.0)));
        console.resize(grid.rows, grid.columns);

        let id = Self::id();
        let had_focus = ui.memory(|memory| memory.has_focus(id));
        if had_focus {
            leave_by_keyboard(ui);
        }
        let response =
            ui.interact(frame, id, Sense::click_and_drag()).on_hover_cursor(CursorIcon::Text);
        let is_typed_at =
            ui.input(|input| input.events.iter().any(|event| matches!(event, Event::Text(_))));
        let is_unclaimed =
            ui.memory(|memory| memory.focused().is_none() && memory.top_modal_layer().is_none());
        if response.is_pointer_button_down_on()
            || response.clicked()
            || (is_typed_at && is_unclaimed)
        {
            response.request_focus();
        }
        self.select(ui, &response, &grid, console);
        self.scroll(ui, &response, &grid, console);
        if response.has_focus() {
            let all = EventFilter {
                tab: true,
                horizontal_arrows: true,
                vertical_arrows: true,
                escape: true,
            };
            ui.memory_mut(|memory| memory.set_focus_lock_filter(id, all));
            if !had_focus {
                // The Tab that led here is not for the board.
                ui.input_mut(|input| input.consume_key(Modifiers::NONE, Key::Tab));
            }
            self.listen(ui, console, grid.rows.into(), monitor, &mut typed);
        }

        ui.painter().rect_filled(frame, RADIUS, paint::GROUND);
        if response.has_focus() {
            ui.painter().rect_stroke(
                frame,
                RADIUS,
                (1.5, palette(ui).accent),
                egui::StrokeKind::Outside,
            );
        }
        let cursor = (!monitor.holds_lines).then(|| response.has_focus());
        grid.paint(ui, console, self.ordered_selection(), cursor);
        if monitor.holds_lines {
            paint::held_line(ui, line, &self.typing.line, response.has_focus());
            look::describe(ui, line, "line", || format!("To be sent: {}", self.typing.line));
        }
        scroll_bar(ui, screen, grid.rows, console);
        let text = console.text_in_view();
        if text.is_empty() && !response.has_focus() {
            let advice = "What the program prints appears here. Click to type.";
            ui.painter().text(
                screen.center(),
                Align2::CENTER_CENTER,
                advice,
                font::body(),
                paint::DIM,
            );
        }
        response.widget_info(|| WidgetInfo {
            current_text_value: Some(text.clone()),
            ..WidgetInfo::labeled(Role::Terminal, true, "Serial terminal")
        });

        if !typed.bytes.is_empty() {
            console.follow();
            self.selection = None;
            simulation.type_keys(typed.bytes, typed.echo);
        }
    }

    fn header(&mut self, ui: &mut Ui, simulation: &mut Simulation, typed: &mut Typed) {
        let console = &mut simulation.past.console;
        let controls = |ui: &mut Ui| {
            if ui.add(Button::new("Clear").quiet()).clicked() {
                console.clear(simulation.state.now);
                console.follow();
                self.selection = None;
            }
            let copy = ui.add(Button::new("Copy").icon(Icon::Copy).quiet());
            if copy.on_hover_text("Copy the selection, or else everything").clicked() {
                self.copy(ui, console);
            }
            let stop = ui.add(Button::new("Break").icon(Icon::Stop).quiet());
            if stop.on_hover_text("Send Ctrl-C, which stops a BASIC program").clicked() {
                typed.bytes.push(CTRL_C);
            }
            monitor_menu(ui, &mut simulation.monitor);
            if simulation.state.queued_input > 1 {
                look::muted(ui, format!("{} bytes wait", simulation.state.queued_input));
            }
        };
        look::bar(ui, controls, |ui| {
            look::title(ui, "Terminal");
            if ui.memory(|memory| memory.has_focus(Self::id())) {
                look::muted(ui, "Shift-Tab leaves");
            }
        });
    }

    fn ordered_selection(&self) -> Option<(Spot, Spot)> {
        self.selection
            .filter(|(from, to)| from != to)
            .map(|(from, to)| (from.min(to), from.max(to)))
    }

    fn copy(&mut self, ui: &Ui, console: &mut Console) {
        let text = if self.ordered_selection().is_some() {
            self.selected_text.clone()
        } else {
            console.all_text()
        };
        ui.ctx().copy_text(text);
        self.selection = None;
    }

    fn select(&mut self, ui: &Ui, response: &Response, grid: &Grid, console: &mut Console) {
        let Some(pointer) = response.interact_pointer_pos() else { return };
        let spot = |position| grid.spot(position, console.top_line());
        if response.clicked() {
            self.selection = None;
        } else if response.drag_started() {
            let origin = ui.input(|input| input.pointer.press_origin()).unwrap_or(pointer);
            self.selection = Some((spot(origin), spot(pointer)));
        } else if let Some((_, end)) = self.selection.as_mut().filter(|_| response.dragged()) {
            *end = spot(pointer);
        }
        if let Some((from, to)) = self.ordered_selection() {
            self.selected_text = console.text(from, to);
        }
    }

    fn scroll(&mut self, ui: &Ui, response: &Response, grid: &Grid, console: &mut Console) {
        if response.contains_pointer() {
            self.wheel += ui.input(|input| input.smooth_scroll_delta.y) / grid.cell.y;
            if self.wheel.abs() >= 1.0 {
                console.scroll_to(console.top_line().saturating_add_signed(-self.wheel as isize));
            }
            self.wheel = self.wheel.fract();
        }
    }

    fn listen(
        &mut self,
        ui: &Ui,
        console: &mut Console,
        page: usize,
        monitor: Monitor,
        typed: &mut Typed,
    ) {
        let (events, shift) = ui.input(|input| (input.events.clone(), input.modifiers.shift));

        for event in events {
            match event {
                Event::Copy if shift || self.ordered_selection().is_some() => {
                    self.copy(ui, console)
                }
                Event::Copy => typed.bytes.push(CTRL_C),
                Event::Key { key: Key::PageUp, pressed: true, .. } => {
                    console.scroll_to(console.top_line().saturating_sub(page));
                }
                Event::Key { key: Key::PageDown, pressed: true, .. } => {
                    console.scroll_to(console.top_line() + page);
                }
                event => self.typing.take(&event, monitor, typed),
            }
        }
    }
}

/// Tab and Escape belong to the board, so Ctrl-Tab goes to the next control and Shift-Tab back.
fn leave_by_keyboard(ui: &Ui) {
    // egui lets Shift pass where it is not asked for, so the keys with Shift come first.
    let ways = [
        (Modifiers::SHIFT, FocusDirection::Previous),
        (Modifiers::CTRL | Modifiers::SHIFT, FocusDirection::Previous),
        (Modifiers::CTRL, FocusDirection::Next),
    ];
    for (modifiers, direction) in ways {
        if ui.input_mut(|input| input.consume_key(modifiers, Key::Tab)) {
            ui.memory_mut(|memory| memory.move_focus(direction));
            ui.ctx().request_repaint();
        }
    }
}

fn monitor_menu(ui: &mut Ui, monitor: &mut Monitor) {
    let button = Button::new("Line ending").text(monitor.newline.name()).quiet();
    let menu = look::select(ui, button, |ui| {
        look::caption(ui, "Enter sends");
        for newline in Newline::ALL {
            ui.selectable_value(&mut monitor.newline, newline, newline.name());
        }
        ui.separator();
        ui.checkbox(&mut monitor.echoes, "Local echo").on_hover_text("Show what you type");
        ui.checkbox(&mut monitor.holds_lines, "Send whole lines")
            .on_hover_text("Hold text back until Enter. Otherwise each key goes at once");
    });
    menu.on_hover_text("The line ending, and the echo");
}

fn scroll_bar(ui: &Ui, frame: Rect, rows: u16, console: &mut Console) {
    let above = console.last_top_line() as f32;
    if above == 0.0 {
        return;
    }
    let track = frame.with_min_x(frame.right() - 10.0).shrink2(vec2(0.0, 4.0));
    let length = (track.height() * f32::from(rows) / (above + f32::from(rows))).max(18.0);
    let travel = (track.height() - length).max(1.0);
    let response =
        ui.interact(track, ui.make_persistent_id("scrollback"), Sense::CLICK | Sense::DRAG);
    response.widget_info(|| WidgetInfo::labeled(Role::ScrollBar, true, "Scrollback"));
    if let Some(pointer) = response.interact_pointer_pos() {
        let share = (pointer.y - track.top() - length / 2.0) / travel;
        console.scroll_to((share.clamp(0.0, 1.0) * above).round() as usize);
    }
    let top = track.top() + travel * console.top_line() as f32 / above;
    let thumb = Rect::from_x_y_ranges(track.x_range().shrink(3.0), top..=top + length);
    ui.painter().rect_filled(
        thumb,
        2,
        paint::DIM.gamma_multiply(if response.hovered() { 1.0 } else { 0.5 }),
    );
}
