//! The panels of the window, and the few formats that they share.

pub mod analog;
pub mod canvas;
pub mod chip;
pub mod debugger;
pub mod editor;
pub mod eeprom;
pub mod examples;
pub mod file_dialog;
pub mod help;
pub mod lesson;
mod markdown;
pub mod notice;
pub mod plot;
pub mod pwm;
pub mod scope;
pub mod terminal;
pub mod test;
mod test_text;
pub mod timeline;
pub mod toolbar;

use egui::{Align2, Color32, Response, Sense, Ui, vec2};
use unosim_board::{BoardTime, Cycles};

use crate::look::{font, palette};

fn hertz(frequency: f64) -> String {
    match frequency {
        1e6.. => format!("{:.2} MHz", frequency / 1e6),
        1e3.. => format!("{:.2} kHz", frequency / 1e3),
        10.0.. => format!("{frequency:.1} Hz"),
        _ => format!("{frequency:.2} Hz"),
    }
}

/// Board time as a stopwatch shows it.
fn stopwatch(time: Cycles) -> String {
    let milliseconds = time.0 / Cycles::from_millis(1).0;
    let (minutes, seconds, rest) =
        (milliseconds / 60_000, milliseconds / 1000 % 60, milliseconds % 1000);
    match minutes {
        0..60 => format!("{minutes}:{seconds:02}.{rest:03}"),
        _ => format!("{}:{:02}:{seconds:02}.{rest:03}", minutes / 60, minutes % 60),
    }
}

/// Shares what is left of a card among its rows.
fn row_height(ui: &mut Ui, rows: usize) -> f32 {
    ui.spacing_mut().item_spacing.y = 0.0;
    (ui.available_height() / rows as f32).floor()
}

/// A name in a column of this width.
fn cell(ui: &mut Ui, width: f32, text: &str) {
    let (rect, _) = ui.allocate_exact_size(vec2(width, 16.0), Sense::hover());
    ui.painter().text(
        rect.left_center(),
        Align2::LEFT_CENTER,
        text,
        font::strong(12.5),
        palette(ui).text,
    );
}

/// A number that changes, at the right of a column of this width.
fn figure(ui: &mut Ui, width: f32, text: &str, color: Color32) -> Response {
    let (rect, response) = ui.allocate_exact_size(vec2(width, 16.0), Sense::hover());
    ui.painter().text(rect.right_center(), Align2::RIGHT_CENTER, text, font::figures(), color);
    response
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_stopwatch_gains_hours_when_it_needs_them() {
        assert_eq!(stopwatch(Cycles::from_millis(61_005)), "1:01.005");
        assert_eq!(stopwatch(Cycles::from_millis(3_600_000)), "1:00:00.000");
    }
}
