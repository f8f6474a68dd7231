//! Duty and frequency of the six PWM pins.

use egui::Ui;
use unosim_board::live::State;
use unosim_board::{Pwm, PwmPin};

use super::{cell, figure, hertz, row_height};
use crate::look::{self, palette};

pub fn show(ui: &mut Ui, state: &State) {
    look::header(ui, "PWM outputs", |_| {});
    let (colors, height) = (palette(ui), row_height(ui, PwmPin::all().count()));
    for pin in PwmPin::all().map(PwmPin::pin) {
        let is_output = state.pins[pin.index()].is_output();
        let pwm = if is_output { state.pwm[pin.index()] } else { Pwm::default() };
        let duty = if is_output { format!("{:.1}%", pwm.duty * 100.0) } else { String::new() };
        let frequency =
            pwm.frequency.map_or(if is_output { "steady" } else { "input" }.into(), hertz);
        look::row(ui, height, |ui| {
            look::describe(ui, ui.max_rect(), pin, || match is_output {
                true => format!("PWM {pin}: {duty}, {frequency}"),
                false => format!("PWM {pin}: {frequency}"),
            });
            cell(ui, 28.0, &pin.to_string());
            look::meter(ui, ui.available_width() - 130.0, pwm.duty, colors.glow);
            figure(ui, 44.0, &duty, colors.text);
            figure(
                ui,
                74.0,
                &frequency,
                if pwm.frequency.is_some() { colors.text } else { colors.muted },
            );
        });
    }
}
