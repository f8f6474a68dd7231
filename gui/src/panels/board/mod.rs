//! The drawn board, whose pins and reset button can be worked.

mod drawing;
mod nano;
mod pin;
mod uno;

use egui::{Align2, CursorIcon, Rect, Role, Sense, Ui, WidgetInfo, pos2, vec2};
use unosim_board::{Input, Pin, Reset};

use self::drawing::{Canvas, LIGHTS, Model};
use self::pin::{Hand, Mark};
use crate::look::{self, describe, font, palette};
use crate::model::Simulation;

const LEGEND_HEIGHT: f32 = 18.0;
/// With less room than this, the legend takes two rows.
const LEGEND_WIDTH: f32 = 470.0;

#[derive(Default)]
pub struct BoardPanel {
    hand: Hand,
}

impl BoardPanel {
    pub fn show(&mut self, ui: &mut Ui, simulation: &Simulation) {
        let is_nano = simulation.circuit.netlist().board().kind.name == "nano";
        let model = if is_nano { &nano::NANO } else { &uno::UNO };
        let is_wide = ui.available_width() > 385.0;
        look::header(ui, model.name, |ui| {
            look::choices(ui, &mut self.hand.tool, &pin::TOOLS);
            if is_wide {
                look::muted(ui, "Click a pin to");
            }
        });
        let area = ui.available_rect_before_wrap();
        let rows = if area.width() < LEGEND_WIDTH { 2 } else { 1 };
        let (area, legend) =
            area.split_top_bottom_at_y(area.bottom() - LEGEND_HEIGHT * rows as f32);
        let canvas = Canvas::fitted(ui.painter(), area.with_max_y(area.bottom() - 4.0), model.size);
        (model.paint)(&canvas, palette(ui).card);
        canvas.pin_names(model);
        lights(ui, &canvas, model, simulation);
        reset_button(ui, &canvas, model, simulation);
        for pin in Pin::all() {
            self.hand.show(ui, &canvas, model, simulation, pin);
        }
        for (row, marks) in pin::LEGEND.chunks(pin::LEGEND.len() / rows).enumerate() {
            let top = legend.top() + LEGEND_HEIGHT * row as f32;
            show_legend(
                ui,
                Rect::from_x_y_ranges(legend.x_range(), top..=top + LEGEND_HEIGHT),
                marks,
            );
        }
    }
}

fn lights(ui: &Ui, canvas: &Canvas, model: &Model, simulation: &Simulation) {
    let glows = [
        pin::brightness(&simulation.state, Pin::LED) as f32,
        f32::from(simulation.is_transmitting()),
        f32::from(simulation.is_receiving()),
        1.0,
    ];
    for (((name, color), at), glow) in LIGHTS.into_iter().zip(model.lights).zip(glows) {
        let rect = canvas.light(at, name, color, glow);
        describe(ui, rect, name, || {
            format!("{name} light is {}", if glow > 0.0 { "on" } else { "off" })
        });
    }
}

fn reset_button(ui: &Ui, canvas: &Canvas, model: &Model, simulation: &Simulation) {
    let response =
        ui.interact(canvas.reset_rect(model.reset), ui.make_persistent_id("reset"), Sense::click());
    response.widget_info(|| WidgetInfo::labeled(Role::Button, true, "Reset button"));
    canvas.reset_button(
        model.reset,
        response.hovered() || response.has_focus(),
        response.is_pointer_button_down_on(),
    );
    if response
        .on_hover_cursor(CursorIcon::PointingHand)
        .on_hover_text("Restart the chip")
        .clicked()
    {
        simulation.apply(Input::Reset(Reset::Button));
    }
}

fn show_legend(ui: &Ui, rect: Rect, marks: &[(Mark, &str)]) {
    let colors = palette(ui);
    let width =
        |text: &str| ui.painter().layout_no_wrap(text.into(), font::small(), colors.muted).size().x;
    let taken: f32 = marks.iter().map(|(_, text)| 18.0 + width(text)).sum();
    let gap = ((rect.width() - taken) / (marks.len() - 1) as f32).clamp(2.0, 16.0);
    let mut left =
        (rect.center().x - (taken + gap * (marks.len() - 1) as f32) / 2.0).max(rect.left());
    let painter = ui.painter_at(rect.expand2(vec2(2.0, 2.0)));
    for (mark, text) in marks {
        let canvas =
            Canvas { painter: &painter, origin: pos2(left + 7.0, rect.center().y), scale: 0.85 };
        mark.paint(&canvas, colors, pos2(0.0, 0.0), -1.0);
        painter.text(
            pos2(left + 18.0, rect.center().y),
            Align2::LEFT_CENTER,
            text,
            font::small(),
            colors.muted,
        );
        left += 18.0 + width(text) + gap;
    }
}
