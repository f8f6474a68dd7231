//! What only a drawing has: the symbols of the rails, junctions and text.

use egui::{Align2, FontId};

use super::prelude::*;

pub const GROUND: Picture =
    Picture::new(&["gnd"], |_| Footprint::new(20.4, 28.8).across((10.2, 0.0), "GND"), ground)
        .entries(&[Entry::new(WIRING, "Ground", "wokwi-gnd", "gnd")]);
pub const SUPPLY: Picture =
    Picture::new(&["vcc"], |_| Footprint::new(19.2, 28.8).across((9.6, 28.0), "VCC"), supply)
        .entries(&[Entry::new(WIRING, "Supply", "wokwi-vcc", "vcc")]);
pub const JUNCTION: Picture =
    Picture::new(&["junction"], |_| Footprint::new(9.6, 9.6).across((4.8, 4.8), "J"), junction)
        .entries(&[Entry::new(WIRING, "Junction", "wokwi-junction", "j")]);
pub const TEXT: Picture = Picture::new(&["text"], text_box, text).entries(&[Entry::new(
    WIRING,
    "Text",
    "wokwi-text",
    "text",
)
.with(&[("text", "Text")])]);

/// The height of a line of text, and the mean width of a letter, as shares of its size.
const LINE: f32 = 1.21;
const LETTER: f32 = 0.56;

fn ground(pen: &Pen, _: &Form, _: &Footprint) {
    pen.wire(&[(10.2, 0.0), (10.2, 16.0)], 1.8, pen.theme.text);
    for (y, half) in [(16.0, 9.0), (21.0, 5.6), (26.0, 2.2)] {
        pen.wire(&[(10.2 - half, y), (10.2 + half, y)], 1.8, pen.theme.text);
    }
}

fn supply(pen: &Pen, form: &Form, _: &Footprint) {
    let volts = format!("{}V", form.text("voltage").trim_end_matches(['V', 'v', ' ']));
    pen.wire(&[(9.6, 28.0), (9.6, 16.0)], 1.8, pen.theme.bad);
    pen.polygon(&[(9.6, 10.5), (15.0, 19.0), (4.2, 19.0)], pen.theme.bad);
    pen.text((9.6, 4.5), &volts, 8.5, pen.theme.bad);
}

fn junction(pen: &Pen, _: &Form, _: &Footprint) {
    pen.disc((4.8, 4.8), 3.4, pen.theme.text);
}

fn font_size(form: &Form) -> f32 {
    form.number("fontSize", 4.0..=200.0, 15.0)
}

fn text_box(form: &Form) -> Footprint {
    let (text, size) = (form.text("text"), font_size(form));
    let columns = text.lines().map(|line| line.chars().count()).max().unwrap_or(0).max(2);
    Footprint::new(LETTER * size * columns as f32, LINE * size * text.lines().count().max(1) as f32)
}

fn text(pen: &Pen, form: &Form, footprint: &Footprint) {
    let text = form.text("text");
    if text.trim().is_empty() {
        // Otherwise it could not be found.
        pen.frame(footprint.area(), 2.0, 0.8, pen.theme.muted);
    }
    // Its author may have chosen the colour for another ground.
    let color = form.color("color", pen.theme.text);
    let can_be_read = (color.intensity() - pen.ground().intensity()).abs() > 0.25;
    let color = if can_be_read { color } else { pen.theme.text };
    let size = font_size(form);
    if pen.can_print(size) {
        return pen.write(Pos2::ZERO, Align2::LEFT_TOP, &text, FontId::proportional(size), color);
    }
    // From afar, each line is a bar.
    for (index, line) in text.lines().enumerate() {
        let (top, width) = (LINE * index as f32 + 0.4, LETTER * line.chars().count() as f32);
        pen.block([0.0, top, width, 0.5].map(|it| it * size), 0.0, color.gamma_multiply(0.5));
    }
}
