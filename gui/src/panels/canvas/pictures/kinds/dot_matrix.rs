//! A chain of 8×8 LED matrices.

use unosim_circuit::{Pixels, Rgb};

use super::prelude::*;

pub const PICTURE: Picture = Picture::new(&["max7219-matrix"], footprint, paint)
    .live(show)
    .words(|_| String::new())
    .entries(&[Entry::new(DISPLAYS, "MAX7219 dot matrix", "wokwi-max7219-matrix", "matrix")]);

/// The side of one matrix, and the board beyond each end of the chain.
const SIDE: f32 = 75.6;
const MARGIN: f32 = 18.9;
const DOT: f32 = SIDE / 8.0;

fn chain(form: &Form) -> usize {
    form.count("chain", 128)
}

fn face(form: &Form) -> Area {
    [MARGIN, 0.0, SIDE * chain(form) as f32, SIDE]
}

/// Whether each LED is round, where otherwise it is a pixel of one picture.
fn has_discs(pen: &Pen, form: &Form) -> bool {
    chain(form) <= 12 && pen.pixels(DOT) >= 4.0
}

fn center(index: usize, columns: usize) -> Pos2 {
    pos2(MARGIN, 0.0) + DOT * vec2((index % columns) as f32 + 0.5, (index / columns) as f32 + 0.5)
}

fn footprint(form: &Form) -> Footprint {
    let width = face(form)[2] + 2.0 * MARGIN;
    Footprint::new(width, SIDE)
        .down((width - 2.0, 18.6), "V+ GND DIN CS CLK")
        .down((2.0, 18.6), "V+.2 GND.2 DOUT CS.2 CLK.2")
}

fn paint(pen: &Pen, form: &Form, footprint: &Footprint) {
    pen.body(footprint.area(), 2.0, MODULE_BLUE);
    for (legs, inward) in footprint.legs.chunks(5).zip([Vec2::LEFT, Vec2::RIGHT]) {
        for (name, at) in legs {
            pen.disc(*at, 1.8, GOLD);
            pen.print_along(*at + 2.6 * inward, inward, name.trim_end_matches(".2"), 4.8, SILK);
        }
    }

    pen.block(face(form), 0.0, GLASS);
    if has_discs(pen, form) {
        let columns = 8 * chain(form);
        (0..8 * columns).for_each(|index| pen.disc(center(index, columns), 0.38 * DOT, UNLIT));
    }
}

fn show(stage: &mut Stage) {
    if !stage.is_seen() {
        return;
    }
    let (pixels, glow) = (stage.pixels(), 0.6 + 0.4 * stage.value("brightness").sqrt());
    let lit = UNLIT.lerp_to_gamma(stage.form.color("color", RED), glow);
    if has_discs(&stage.pen, &stage.form) {
        for (index, _) in pixels.colors().iter().enumerate().filter(|it| *it.1 != Rgb::BLACK) {
            stage.pen.disc(center(index, pixels.width()), 0.42 * DOT, lit);
        }
    } else {
        let dot = |x, y| to_pixel(if pixels.get(x, y) == Some(Rgb::BLACK) { UNLIT } else { lit });
        let dots = Pixels::from_fn(pixels.width(), pixels.height(), dot);
        stage.display(face(&stage.form), dots, Some(GLASS));
    }
}
