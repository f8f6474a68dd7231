//! The Nokia 5110's display: dark dots on grey-green glass.

use unosim_circuit::{Pixels, Rgb};

use super::prelude::*;

pub const PICTURE: Picture = Picture::new(&["nokia-5110"], footprint, paint)
    .live(show)
    .words(|part| either(part, "on", "", "off"))
    .entries(&[Entry::new(DISPLAYS, "Nokia 5110 LCD", "board-nokia-5110", "lcd")]);

const SCREEN: Area = [22.4, 54.0, 126.0, 72.0];

fn footprint(_: &Form) -> Footprint {
    Footprint::new(170.8, 170.5)
        .across((51.8, 159.3), "RST CE DC DIN CLK VCC BL GND")
        .across((51.8, 11.3), "RST.2 CE.2 DC.2 DIN.2 CLK.2 VCC.2 BL.2 GND.2")
}

fn paint(pen: &Pen, _: &Form, footprint: &Footprint) {
    pen.board(footprint.area(), MODULE_RED);
    pen.mounts(footprint.area(), 4.6);
    pen.can([9.0, 32.0, 152.8, 107.0], 5.0);
    pen.block(inset(SCREEN, -6.0), 4.0, darker(METAL, 0.5));
    pen.pads(&footprint.legs[..8], Vec2::UP);
    pen.pads(&footprint.legs[8..], Vec2::DOWN);
}

fn show(stage: &mut Stage) {
    if !stage.is_seen() {
        return;
    }
    let glass = rgb(0xA5B59C).lerp_to_gamma(rgb(0xC4DEE8), stage.value("backlight"));
    let (dots, [off, on]) = (stage.pixels(), [glass, rgb(0x18201C)].map(to_pixel));
    let shade = |x, y| if dots.get(x, y) == Some(Rgb::BLACK) { off } else { on };
    stage.pen.block(inset(SCREEN, -5.0), 3.0, glass);
    stage.display(SCREEN, Pixels::from_fn(dots.width(), dots.height(), shade), Some(glass));
}
