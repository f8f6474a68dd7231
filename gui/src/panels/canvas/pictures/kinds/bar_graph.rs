//! A bar graph of ten LEDs, with the first at the top.

use super::prelude::*;

pub const PICTURE: Picture = Picture::new(&["led-bar-graph"], footprint, paint)
    .live(show)
    .words(|part| format!("{} lit", value(part, "lit")))
    .card(|card| card.claim(BARS))
    .entries(&[Entry::new(LIGHTS, "LED bar graph", "wokwi-led-bar-graph", "bars")]);

const BARS: [&str; 10] = ["1", "2", "3", "4", "5", "6", "7", "8", "9", "10"];

fn footprint(_: &Form) -> Footprint {
    Footprint::new(38.2, 96.4)
        .down((4.8, 4.8), "A1 A2 A3 A4 A5 A6 A7 A8 A9 A10")
        .down((33.4, 4.8), "C1 C2 C3 C4 C5 C6 C7 C8 C9 C10")
}

fn bar(index: usize) -> Area {
    around((19.1, 4.8 + PITCH * index as f32), 21.0, 6.2)
}

fn color(form: &Form, index: usize) -> Color32 {
    match (&*form.text("color"), index) {
        ("GYR", 0..5) => GREEN,
        ("BCYR", 0) => BLUE,
        ("BCYR", 1..5) => CYAN,
        ("GYR" | "BCYR", 5..8) => YELLOW,
        _ => form.color("color", RED),
    }
}

fn paint(pen: &Pen, form: &Form, footprint: &Footprint) {
    pen.body(footprint.area(), 1.5, darker(PLASTIC, 0.5));
    footprint.legs.iter().for_each(|leg| pen.disc(leg.1, 1.7, TIN));
    for index in 0..BARS.len() {
        let unlit = form.color("offColor", UNLIT.lerp_to_gamma(color(form, index), 0.14));
        pen.block(bar(index), 0.6, unlit);
    }
}

fn show(stage: &mut Stage) {
    for (index, name) in BARS.into_iter().enumerate() {
        let glow = stage.value(name).sqrt();
        if glow > 0.0 {
            let color = color(&stage.form, index).gamma_multiply(glow);
            stage.pen.block(inset(bar(index), -1.6), 2.0, color.gamma_multiply(0.3));
            stage.pen.block(bar(index), 0.6, color);
        }
    }
}
