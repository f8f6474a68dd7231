//! One part's tile: its picture, its name, its pins, its state and its controls.

use egui::{Align2, Margin, Rect, Ui, Vec2, vec2};
use unosim_board::Input;
use unosim_board::circuit::PartState;

use super::controls::in_words;
use super::pictures::{self, Size};
use super::screen::Screen;
use super::stage::{ICON_SIZE, Stage};
use crate::look::{self, Button, Icon, font, palette};
use crate::model::{Simulation, wiring};

pub fn show(ui: &mut Ui, simulation: &Simulation, part: PartState, screen: &mut Screen) {
    let picture = pictures::of(part.kind());
    let margin = Margin { left: 5, right: 5, top: 0, bottom: 4 };
    look::well(ui).inner_margin(margin).show(ui, |ui| {
        ui.spacing_mut().item_spacing.y = 1.0;
        let is_one_line = picture.size == Size::Display && ui.available_width() > 300.0;
        let height = match picture.size {
            Size::Icon => 62.0,
            _ if is_one_line => 26.0,
            _ => 42.0,
        };
        let (_, head) = ui.allocate_space(vec2(ui.available_width(), height));
        let (center, painter) = (head.min + vec2(ICON_SIZE / 2.0, 33.0), ui.painter().clone());
        let mut stage =
            Stage { ui, painter, center, part, simulation, screen, claimed: Vec::new() };
        let state = (picture.show)(&mut stage);
        stage.remaining_controls();

        let state = if part.is_on() { state } else { "no power".into() };
        let indent = if picture.size == Size::Icon { ICON_SIZE + 6.0 } else { 3.0 };
        let words = head.with_min_x(head.left() + indent);
        heading(ui, words, part, &state);
        let said = || match part.text() {
            Some(rows) => format!("{}: {}\n{state}", part.id(), rows.join("\n")),
            None => format!("{}: {state}", part.id()),
        };
        look::describe(ui, words, "state", said).on_hover_ui(|ui| details(ui, part));
        remove_button(ui, head, simulation, part.id());
    });
}

/// The id, the pins and the state, on as many lines as `area` has room for.
fn heading(ui: &Ui, area: Rect, part: PartState, state: &str) {
    let (colors, pins) = (palette(ui), wiring::summary(part));
    let line = |x: f32, y: f32, right: f32, text: &str, font, color| {
        look::paint_cut(ui, area.min + vec2(x, y), area.width() - x - right, text, font, color);
    };
    let state_at_right = |x: f32, y: f32| {
        let corner = area.right_top() + vec2(-x, y);
        ui.painter().text(corner, Align2::RIGHT_TOP, state, font::body(), colors.text).width() + x
    };
    if area.height() > 50.0 {
        line(0.0, 8.0, 16.0, part.id(), font::strong(12.5), colors.text);
        line(0.0, 26.0, 0.0, &pins, font::small(), colors.muted);
        line(0.0, 42.0, 0.0, state, font::body(), colors.text);
    } else if area.height() > 30.0 {
        line(0.0, 6.0, 16.0, part.id(), font::strong(12.5), colors.text);
        line(0.0, 24.0, state_at_right(2.0, 23.0) + 6.0, &pins, font::small(), colors.muted);
    } else {
        let taken = state_at_right(24.0, 5.0) + 8.0;
        let id = ui.painter().layout_no_wrap(part.id().into(), font::strong(12.5), colors.text);
        line(0.0, 6.0, taken, part.id(), font::strong(12.5), colors.text);
        line(id.size().x + 8.0, 7.0, taken, &pins, font::small(), colors.muted);
    }
}

/// What it is, where each leg goes, and all its readings.
fn details(ui: &mut Ui, part: PartState) {
    let kind = part.kind();
    look::title(ui, &format!("{} ({})", part.id(), kind.name));
    ui.label(look::prose(ui, kind.summary));
    let legs = wiring::legs(part).map(|(leg, place)| format!("{leg} → {place}"));
    look::muted(ui, legs.collect::<Vec<_>>().join(",  "));
    for reading in kind.readings {
        let words = in_words(reading, part.value(reading.name).unwrap_or_default());
        let name = if reading.unit.is_empty() { "" } else { reading.name };
        look::muted(ui, format!("{name} {words}").trim_start());
    }
}

fn remove_button(ui: &mut Ui, head: Rect, simulation: &Simulation, id: &str) {
    let corner = Rect::from_center_size(head.right_top() + vec2(-8.0, 13.0), Vec2::splat(22.0));
    let label = format!("Remove {id}");
    let button = Button::symbol(Icon::Cross, &label).icon_color(palette(ui).muted).compact();
    if ui.place(corner, button).clicked() {
        simulation.apply(Input::RemovePart(id.into()));
    }
}
