//! The scope: pins and analog inputs over time.

mod lane;

use egui::{
    Align2, CursorIcon, Popup, PopupCloseBehavior, Rect, Role, Sense, Shape, Stroke, Ui,
    WidgetInfo, pos2, vec2,
};
use unosim_board::{BoardTime, CLOCK_HZ, Cycles, Pin};

use self::lane::Axis;
use super::hertz;
use crate::look::{self, Button, Icon, RADIUS, font, palette};
use crate::model::Simulation;
use crate::model::action::{Action, Purpose};

const SHORTEST_SPAN: f64 = 2e-6;
const LONGEST_SPAN: f64 = 64.0;

/// Below this span a running picture would be a blur, so it is held still on an edge.
const TRIGGERED_SPAN: f64 = 0.2;

const NAME_WIDTH: f32 = 52.0;
const RULER_HEIGHT: f32 = 20.0;

pub struct ScopePanel {
    /// `None` shows the pins that have done something.
    pins: Option<Vec<Pin>>,
    /// The width of the view, in seconds.
    span: f64,
    /// The time at the right, in seconds; `None` follows the board.
    end: Option<f64>,
    cursors: Option<[Cycles; 2]>,
}

impl Default for ScopePanel {
    fn default() -> Self {
        Self { pins: None, span: 4.0, end: None, cursors: None }
    }
}

impl ScopePanel {
    /// Another board has another clock.
    pub fn restart(&mut self) {
        (self.end, self.cursors) = (None, None);
    }

    pub fn show(&mut self, ui: &mut Ui, simulation: &Simulation, actions: &mut Vec<Action>) {
        let is_active = |pin: &Pin| {
            ![Pin::RX, Pin::TX].contains(pin) && simulation.past.traces.of(*pin).is_active()
        };
        let pins = self.pins.clone().unwrap_or_else(|| Pin::all().filter(is_active).collect());
        let end = self.end.unwrap_or_else(|| self.followed_end(simulation, &pins));
        self.controls(ui, simulation, &pins, end, actions);
        if pins.is_empty() {
            return look::empty_state(
                ui,
                "No pin has moved yet",
                "Pins appear here when they change. Or choose some under Pins.",
                |_| {},
            );
        }

        let colors = palette(ui);
        let frame = ui.available_rect_before_wrap();
        let (frame, footer) = frame.split_top_bottom_at_y(frame.bottom() - 20.0);
        ui.painter().rect(frame, RADIUS, colors.well, (1.0, colors.line), egui::StrokeKind::Inside);
        let graph = Rect::from_min_max(
            frame.min + vec2(NAME_WIDTH, 4.0),
            frame.max - vec2(8.0, RULER_HEIGHT),
        );
        let axis = Axis { across: graph.x_range(), start: end - self.span, span: self.span };
        ruler(ui, graph, &axis);
        let height = (graph.height() / pins.len() as f32).min(96.0);
        for (index, pin) in pins.iter().enumerate() {
            let rect = Rect::from_min_size(
                graph.min + vec2(0.0, height * index as f32),
                vec2(graph.width(), height),
            );
            let name = pos2(frame.left() + 8.0, rect.center().y);
            ui.painter().text(name, Align2::LEFT_CENTER, pin, font::strong(12.0), colors.text);
            lane::paint(ui, rect, &axis, simulation, *pin);
        }
        self.navigate(ui, graph, &axis, simulation.state.now.seconds());
        let readout = self.show_cursors(ui, graph, &axis, simulation, &pins);
        let ink = if self.cursors.is_some() { colors.text } else { colors.muted };
        ui.painter().text(footer.left_bottom(), Align2::LEFT_BOTTOM, &readout, font::small(), ink);
        look::describe(ui, footer, "readout", || readout.clone());
    }

    fn followed_end(&self, simulation: &Simulation, pins: &[Pin]) -> f64 {
        let now = simulation.state.now.seconds();
        let trigger = pins.iter().filter(|_| self.span < TRIGGERED_SPAN).find_map(|pin| {
            let trace = simulation.past.traces.of(*pin);
            let count = trace.edges_by(Cycles::from_seconds(now - 0.9 * self.span));
            let rise = count.checked_sub(if trace.level_after(count).is_high() { 1 } else { 2 })?;
            Some(trace.edge(rise)?.seconds() + 0.9 * self.span)
                .filter(|end| now - end < TRIGGERED_SPAN)
        });
        trigger.unwrap_or(now).max(self.span)
    }

    fn controls(
        &mut self,
        ui: &mut Ui,
        simulation: &Simulation,
        pins: &[Pin],
        end: f64,
        actions: &mut Vec<Action>,
    ) {
        let export = |ui: &mut Ui| {
            if ui.add(Button::new("Export VCD…")).clicked() {
                actions.push(Action::Ask(Purpose::ExportVcd));
            }
        };
        look::bar(ui, export, |ui| {
            let button = ui.add(Button::new("Pins").menu());
            Popup::menu(&button)
                .close_behavior(PopupCloseBehavior::CloseOnClickOutside)
                .show(|ui| self.pin_menu(ui, pins));
            if ui.add(Button::symbol(Icon::Minus, "Zoom out")).clicked() {
                self.zoom(2.0, 0.5);
            }
            let span = Cycles::from_seconds(self.span).describe();
            let shown = super::figure(ui, 72.0, &format!("{span:^10}"), palette(ui).text);
            look::describe(ui, shown.rect, "span", || format!("The view spans {span}"));
            if ui.add(Button::symbol(Icon::Plus, "Zoom in")).clicked() {
                self.zoom(0.5, 0.5);
            }
            if ui.add(Button::new("Follow").quiet().selected(self.end.is_none())).clicked() {
                (self.end, self.cursors) = (self.end.is_none().then_some(end), None);
            }
            if ui.add(Button::new("Cursors").quiet().selected(self.cursors.is_some())).clicked() {
                let start = end - self.span;
                let first =
                    nearest_edge(simulation, pins, start + self.span / 3.0, self.span / 6.0);
                let second =
                    nearest_edge(simulation, pins, start + self.span * 2.0 / 3.0, self.span / 6.0);
                self.cursors = self.cursors.is_none().then_some([first, second]);
                self.end = self.cursors.map(|_| end);
            }
        });
    }

    fn pin_menu(&mut self, ui: &mut Ui, shown: &[Pin]) {
        let mut is_automatic = self.pins.is_none();
        if ui.checkbox(&mut is_automatic, "Whichever change").changed() {
            self.pins = (!is_automatic).then(|| shown.to_vec());
        }
        egui::Grid::new("pins").show(ui, |ui| {
            for pin in Pin::all() {
                if ui.checkbox(&mut shown.contains(&pin), pin.to_string()).changed() {
                    self.pins = Some(
                        Pin::all()
                            .filter(|other| shown.contains(other) != (*other == pin))
                            .collect(),
                    );
                }
                if matches!(pin.number(), 6 | 13) {
                    ui.end_row();
                }
            }
        });
    }

    /// `anchor` is the share of the width, from the left, that stays where it is.
    fn zoom(&mut self, factor: f64, anchor: f64) {
        let span = (self.span * factor).clamp(SHORTEST_SPAN, LONGEST_SPAN);
        self.end = self.end.map(|end| (end + (span - self.span) * (1.0 - anchor)).max(span));
        self.span = span;
    }

    fn navigate(&mut self, ui: &Ui, graph: Rect, axis: &Axis, now: f64) {
        let response = ui.interact(graph, ui.make_persistent_id("graph"), Sense::DRAG);
        response.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, "Waveforms"));
        if response.drag_delta().x != 0.0 {
            let end = axis.seconds(graph.right() - response.drag_delta().x);
            self.end = Some(end.min(now + self.span / 2.0).max(self.span));
        }
        let wheel = ui.input(|input| input.smooth_scroll_delta.y);
        if let Some(pointer) = response.hover_pos().filter(|_| wheel != 0.0) {
            self.zoom(
                f64::from(-wheel / 150.0).exp(),
                f64::from((pointer.x - graph.left()) / graph.width()),
            );
        }
    }

    /// Returns what they measure.
    fn show_cursors(
        &mut self,
        ui: &Ui,
        graph: Rect,
        axis: &Axis,
        simulation: &Simulation,
        pins: &[Pin],
    ) -> String {
        let Some(cursors) = &mut self.cursors else {
            return "Scroll to zoom, and drag to look back. A band is a wave too fast to draw, filled up to its duty.".into();
        };
        let colors = palette(ui);
        for (cursor, name) in cursors.iter_mut().zip(["A", "B"]) {
            let x = graph.x_range().clamp(axis.x(cursor.seconds()));
            let grip = Rect::from_x_y_ranges(x - 8.0..=x + 8.0, graph.y_range());
            let response = ui.interact(grip, ui.make_persistent_id(name), Sense::DRAG);
            response.widget_info(|| {
                WidgetInfo::slider(true, cursor.seconds(), format!("Cursor {name}"))
            });
            if let Some(pointer) =
                response.on_hover_cursor(CursorIcon::ResizeHorizontal).interact_pointer_pos()
            {
                let reach = 6.0 * axis.span / f64::from(graph.width());
                *cursor = nearest_edge(
                    simulation,
                    pins,
                    axis.seconds(graph.x_range().clamp(pointer.x)),
                    reach,
                );
            }
            let line = [pos2(x, graph.top()), pos2(x, graph.bottom())];
            ui.painter().extend(Shape::dashed_line(&line, Stroke::new(1.5, colors.text), 5.0, 3.0));
            let flag = grip.with_max_y(graph.top() + 16.0);
            ui.painter().rect_filled(flag, 4, colors.text);
            ui.painter().text(
                flag.center(),
                Align2::CENTER_CENTER,
                name,
                font::strong(11.5),
                colors.card,
            );
        }
        let [a, b] = *cursors;
        let apart = Cycles(a.0.abs_diff(b.0));
        let rate = if apart.0 > 0 {
            format!(" ({})", hertz(CLOCK_HZ as f64 / apart.0 as f64))
        } else {
            String::new()
        };
        format!(
            "A to B: {}{rate}      A at {:.6} s      B at {:.6} s",
            apart.describe(),
            a.seconds(),
            b.seconds()
        )
    }
}

/// The edge nearest to a time, or that time if none is within `reach`.
fn nearest_edge(simulation: &Simulation, pins: &[Pin], seconds: f64, reach: f64) -> Cycles {
    let time = Cycles::from_seconds(seconds);
    let neighbours = pins.iter().flat_map(|pin| {
        let trace = simulation.past.traces.of(*pin);
        let count = trace.edges_by(time);
        [trace.edge(count.wrapping_sub(1)), trace.edge(count)]
    });
    let nearest = neighbours.flatten().min_by_key(|edge| edge.0.abs_diff(time.0));
    nearest.filter(|edge| (edge.seconds() - seconds).abs() <= reach).unwrap_or(time)
}

/// Close up, times count from the left of the view, since whole ones would be too long.
fn ruler(ui: &Ui, graph: Rect, axis: &Axis) {
    let colors = palette(ui);
    let decade = 10f64.powf((axis.span / 7.0).log10().floor());
    let step = [1.0, 2.0, 5.0]
        .map(|times| times * decade)
        .into_iter()
        .find(|step| axis.span / step <= 7.0);
    let step = step.unwrap_or(10.0 * decade);
    let is_close = axis.span < TRIGGERED_SPAN;
    let first = if is_close { axis.start } else { (axis.start / step).ceil() * step };
    for offset in (0..=7u8).map(|tick| f64::from(tick) * step) {
        let x = axis.x(first + offset);
        if x < graph.right() - 16.0 {
            ui.painter().vline(x, graph.y_range(), (1.0, colors.line));
            let label = match is_close {
                true => format!("+{}", Cycles::from_seconds(offset).describe()),
                false => Cycles::from_seconds(first + offset).describe(),
            };
            ui.painter().text(
                pos2(x, graph.bottom() + 3.0),
                Align2::CENTER_TOP,
                label,
                font::small(),
                colors.muted,
            );
        }
    }
}
