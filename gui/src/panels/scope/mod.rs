//! The scope: pins, analog inputs and the bytes of a bus over time.

mod bus;
mod bytes;
mod lane;

use std::collections::BTreeSet;
use std::ops::Range;

use egui::{
    Align2, CursorIcon, Popup, PopupCloseBehavior, Rect, Role, Sense, Shape, Stroke, Ui,
    WidgetInfo, pos2, vec2,
};
use unosim_board::{BoardTime, CLOCK_HZ, Cycles, Pin};

use self::bus::Decoding;
use self::lane::Axis;
use super::hertz;
use crate::look::{self, Button, Icon, RADIUS, font, palette};
use crate::model::Simulation;
use crate::model::action::{Action, Purpose};
use crate::model::decode::{Bus, Channel};

const SHORTEST_SPAN: f64 = 2e-6;
const LONGEST_SPAN: f64 = 64.0;

/// Below this span a running picture would be a blur, so it is held still on an edge.
const TRIGGERED_SPAN: f64 = 0.2;

/// The share of the view that is left free on each side of bytes that it is zoomed to.
const MARGIN: f64 = 0.04;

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
    decoding: Decoding,
    /// Whether to zoom to the latest bytes, once there are any.
    awaits_bytes: bool,
}

impl Default for ScopePanel {
    fn default() -> Self {
        Self {
            pins: None,
            span: 4.0,
            end: None,
            cursors: None,
            decoding: Decoding::default(),
            awaits_bytes: false,
        }
    }
}

impl ScopePanel {
    /// Another board has another clock.
    pub fn restart(&mut self) {
        (self.end, self.cursors) = (None, None);
        self.decoding.restart();
    }

    pub fn show(&mut self, ui: &mut Ui, simulation: &Simulation, actions: &mut Vec<Action>) {
        let is_active = |pin: &Pin| {
            ![Pin::RX, Pin::TX].contains(pin) && simulation.past.traces.of(*pin).is_active()
        };
        self.decoding.follow(simulation);
        let now = simulation.state.now;
        if self.awaits_bytes
            && let Some(latest) = self.decoding.before(now)
        {
            self.zoom_to(latest);
            (self.end, self.awaits_bytes) = (None, false);
        }
        let chosen = self.pins.clone().or(self.decoding.bus.map(Bus::pins));
        let mut pins = chosen.unwrap_or_else(|| Pin::all().filter(is_active).collect());
        let mut seen = BTreeSet::new();
        pins.retain(|pin| seen.insert(*pin));
        let end = self.end.unwrap_or_else(|| self.followed_end(simulation, &pins));
        self.controls(ui, simulation, &pins, end, actions);
        self.bus_controls(ui, end, now);
        if pins.is_empty() && self.decoding.bus.is_none() {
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
        self.navigate(ui, graph, &axis, now.seconds());
        self.lanes(ui, graph, &axis, simulation, &pins);
        let readout = self.show_cursors(ui, graph, &axis, simulation, &pins);
        let ink = if self.cursors.is_some() { colors.text } else { colors.muted };
        ui.painter().text(footer.left_bottom(), Align2::LEFT_BOTTOM, &readout, font::small(), ink);
        look::describe(ui, footer, "readout", || readout.clone());
    }

    /// Bytes go under the waveform of their data, or last if that is not shown.
    fn lanes(&mut self, ui: &Ui, graph: Rect, axis: &Axis, simulation: &Simulation, pins: &[Pin]) {
        let (colors, channels) = (palette(ui), &self.decoding.channels);
        let room = (graph.height() - bytes::HEIGHT * channels.len() as f32).max(0.0);
        let (height, mut top) = ((room / pins.len() as f32).min(96.0), graph.top());
        let mut next_lane = |height: f32, name: String, color| {
            let rect = Rect::from_x_y_ranges(graph.x_range(), top..=top + height);
            let place = pos2(graph.left() - NAME_WIDTH + 8.0, rect.center().y);
            ui.painter().text(place, Align2::LEFT_CENTER, name, font::strong(12.0), color);
            top += height;
            rect
        };
        let mut clicked = None;
        for pin in pins.iter().copied().map(Some).chain([None]) {
            if let Some(pin) = pin {
                let rect = next_lane(height, pin.to_string(), colors.text);
                lane::paint(ui, rect, axis, simulation, pin);
            }
            let is_here = |it: &&Channel| pin == Some(it.data_pin()).filter(|it| pins.contains(it));
            for channel in channels.iter().filter(is_here) {
                let rect = next_lane(bytes::HEIGHT, channel.name.into(), colors.accent);
                let index = bytes::show(ui, rect, axis, channel, simulation.state.now);
                clicked = index.and_then(|it| bus::view(channel.words().range(it..))).or(clicked);
            }
        }
        clicked.into_iter().for_each(|view| self.zoom_to(view));
    }

    /// Shows these seconds, with a margin.
    fn zoom_to(&mut self, view: Range<f64>) {
        self.span =
            ((view.end - view.start) / (1.0 - 2.0 * MARGIN)).clamp(SHORTEST_SPAN, LONGEST_SPAN);
        self.end = Some((view.end + MARGIN * self.span).max(self.span));
    }

    fn bus_controls(&mut self, ui: &mut Ui, end: f64, now: Cycles) {
        ui.horizontal_wrapped(|ui| {
            ui.spacing_mut().item_spacing = vec2(2.0, 2.0);
            if self.decoding.controls(ui) {
                *self = Self {
                    awaits_bytes: self.decoding.bus.is_some(),
                    decoding: std::mem::take(&mut self.decoding),
                    ..Self::default()
                };
            }
            if self.decoding.bus.is_some() {
                let earlier = self.decoding.before(Cycles::from_seconds(end - self.span).min(now));
                let later = self.decoding.after(Cycles::from_seconds(end), now);
                for (icon, label, view) in [
                    (Icon::ChevronLeft, "Earlier bytes", earlier),
                    (Icon::ChevronRight, "Later bytes", later),
                ] {
                    let button = ui.add_enabled(view.is_some(), Button::symbol(icon, label));
                    view.into_iter().filter(|_| button.clicked()).for_each(|it| self.zoom_to(it));
                }
            }
        });
    }

    fn followed_end(&self, simulation: &Simulation, pins: &[Pin]) -> f64 {
        let now = simulation.state.now.seconds();
        if self.span < TRIGGERED_SPAN
            && let Some(latest) = self.decoding.before(simulation.state.now)
        {
            return (latest.end + MARGIN * self.span).max(self.span);
        }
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
            let button = ui.add(Button::new("Pins in the scope").text("Pins").menu());
            Popup::menu(&button)
                .close_behavior(PopupCloseBehavior::CloseOnClickOutside)
                .show(|ui| self.pin_menu(ui, pins));
            if ui.add(Button::symbol(Icon::Minus, "Zoom the scope out")).clicked() {
                self.zoom(2.0, 0.5);
            }
            let span = Cycles::from_seconds(self.span).describe();
            let shown = super::figure(ui, 72.0, &format!("{span:^10}"), palette(ui).text);
            look::describe(ui, shown.rect, "span", || format!("The view spans {span}"));
            if ui.add(Button::symbol(Icon::Plus, "Zoom the scope in")).clicked() {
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
            let advice = match self.decoding.bus {
                None => "A band is a wave too fast to draw, filled up to its duty.",
                Some(_) if self.awaits_bytes => "No bytes yet on these pins.",
                Some(_) => "Bytes are in hex. Click a band of them to zoom in.",
            };
            return format!("Scroll to zoom, and drag to look back. {advice}");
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
