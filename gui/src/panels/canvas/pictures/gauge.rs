//! The small sliders on a sensor, which show and set what it senses.

use std::ops::RangeInclusive;

use egui::{Color32, lerp, pos2, remap_clamp, vec2};

use super::colors::rgb;
use super::pen::{LABEL_PRINT, around};
use super::scale::Scale;
use super::{Stage, words};

const WIDTH: f32 = 56.0;
const HEIGHT: f32 = 13.0;
const THUMB: Color32 = rgb(0x3CCBCD);
const FILL: Color32 = rgb(0x0B7F86);

impl Stage<'_> {
    /// A gauge for each of these controls, one below the other.
    pub fn gauges(&self, center: (f32, f32), names: &[&str]) {
        for (index, name) in names.iter().enumerate() {
            let row = index as f32 - (names.len() - 1) as f32 / 2.0;
            self.gauge(center, row, name, None);
        }
    }

    /// A gauge so many rows below `center`. It spans `range`, or else all of the control's.
    pub fn gauge(
        &self,
        center: (f32, f32),
        row: f32,
        name: &str,
        range: Option<RangeInclusive<f64>>,
    ) {
        let Some(hand) = self.hand() else { return };
        let Some(control) = hand.control(name) else { return };
        let scale = Scale::new(control, range.unwrap_or(control.range.clone()));
        let pen = self.pen.readable(center);
        let area @ [left, top, ..] = around((0.0, row * (HEIGHT + 2.0)), WIDTH, HEIGHT);
        let label = || format!("Adjust {} {name}", hand.part.id());
        let response = self.button_with(&pen, area, name, label);
        if let Some(pointer) = self.holding(&response) {
            let share = f64::from((pen.under(pointer).x - left) / WIDTH).clamp(0.0, 1.0);
            hand.set(name, scale.value(lerp(scale.span(), share)));
        }

        response.on_hover_ui(|ui| drop(ui.label(format!("Drag to change its {name}"))));

        let value = words::value(hand.part, name);
        let share = remap_clamp(scale.position(value), scale.span(), 0.0..=1.0) as f32;
        let length = lerp(2.0..=WIDTH - 2.0, share);
        pen.label(area, 3.0);
        pen.block([left + 1.0, top + 1.0, length, HEIGHT - 2.0], 2.0, FILL);
        // Its thumb runs along the foot, clear of the print.
        let foot = pos2(left + length, top + HEIGHT);
        let thumb = [vec2(0.0, -2.6), vec2(3.0, 1.6), vec2(-3.0, 1.6)].map(|it| foot + it);
        pen.polygon(&thumb, THUMB);
        let text = match control.unit {
            "" => format!("{:.0}%", 100.0 * share),
            unit => words::with_unit(value, unit),
        };
        pen.text(pos2(0.0, top + HEIGHT / 2.0), &text, LABEL_PRINT, Color32::WHITE);
    }
}
