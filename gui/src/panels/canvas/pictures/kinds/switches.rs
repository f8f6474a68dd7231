//! Switches that a click moves to their other side.

use super::prelude::*;

pub const SLIDE: Picture = Picture::new(&["slide-switch"], slide_footprint, paint_slide)
    .live(show_slide)
    .words(|part| either(part, "position", "right", "left"))
    .entries(&[Entry::new(INPUTS, "Slide switch", "wokwi-slide-switch", "switch")]);
pub const DIP: Picture = Picture::new(&["dip-switch-8"], dip_footprint, paint_dip)
    .live(show_dip)
    .words(|part| LEVERS.map(|name| either(part, name, "1", "0")).concat())
    .entries(&[Entry::new(INPUTS, "DIP switch", "wokwi-dip-switch-8", "dip")]);
pub const TILT: Picture = Picture::new(&["tilt-switch"], tilt_footprint, paint_tilt)
    .live(show_tilt)
    .words(|part| either(part, "tilted", "tilted", "upright"))
    .entries(&[Entry::new(SENSORS, "Tilt switch", "wokwi-tilt-switch", "tilt")]);

const LEVERS: [&str; 8] = ["1", "2", "3", "4", "5", "6", "7", "8"];

fn slide_footprint(_: &Form) -> Footprint {
    Footprint::new(32.1, 34.9).across((6.5, 34.0), "1 2 3")
}

fn paint_slide(pen: &Pen, _: &Form, footprint: &Footprint) {
    pen.leads(&footprint.legs, 11.0 * Vec2::UP);
    pen.can([0.0, 9.0, 32.1, 16.0], 1.5);
    pen.block([5.0, 9.0, 22.1, 3.0], 0.0, GLASS);
}

fn show_slide(stage: &mut Stage) {
    let is_right = stage.toggle([3.0, -1.0, 26.1, 14.0], "Slide", "", "position");
    let (pen, side) = (stage.pen.turned((16.05, 0.0), 0.0), if is_right { 1.0 } else { -1.0 });
    pen.body(around((5.2 * side, 5.6), 11.0, 11.2), 1.2, PLASTIC);
    for rib in [-2.6, 0.0, 2.6] {
        pen.block(around((5.2 * side + rib, 4.4), 0.8, 5.5), 0.0, TIN);
    }
    pen.wire(&[(0.0, 19.5), (9.6 * side, 19.5)], 2.2, darker(METAL, 0.5));
}

fn dip_footprint(_: &Form) -> Footprint {
    Footprint::new(82.9, 55.4)
        .across((8.1, 51.3), "1a 2a 3a 4a 5a 6a 7a 8a")
        .across((8.1, 3.0), "1b 2b 3b 4b 5b 6b 7b 8b")
}

fn slot(index: usize) -> Pos2 {
    pos2(8.1 + PITCH * index as f32, 27.2)
}

fn paint_dip(pen: &Pen, _: &Form, footprint: &Footprint) {
    pen.leads(&footprint.legs[..8], 6.0 * Vec2::UP);
    pen.leads(&footprint.legs[8..], 6.0 * Vec2::DOWN);
    pen.body([0.0, 7.5, 82.9, 39.5], 1.5, rgb(0xD23434));
    pen.text((10.0, 12.6), "ON", 6.2, SILK);
    for (index, name) in LEVERS.into_iter().enumerate() {
        pen.block(around(slot(index), 6.4, 20.0), 0.6, rgb(0x6E1717));
        pen.text((slot(index).x, 42.0), name, 6.2, SILK);
    }
}

fn show_dip(stage: &mut Stage) {
    for (index, name) in LEVERS.into_iter().enumerate() {
        let is_on = stage.toggle(around(slot(index), PITCH, 20.0), "Flip", name, name);
        let lever = slot(index) + vec2(0.0, if is_on { -5.2 } else { 5.2 });
        stage.pen.block(around(lever, 5.4, 8.4), 0.6, Color32::WHITE);
    }
}

fn tilt_footprint(_: &Form) -> Footprint {
    Footprint::new(88.4, 55.6).down((88.0, 18.0), "GND VCC OUT")
}

fn paint_tilt(pen: &Pen, _: &Form, footprint: &Footprint) {
    pen.module(footprint, MODULE_BLUE, Vec2::LEFT);
    [8.0, 47.6].into_iter().for_each(|y| pen.mount((68.0, y), 3.0));
    pen.disc((20.0, 46.0), 3.0, TIN);
}

fn show_tilt(stage: &mut Stage) {
    let is_tilted = stage.toggle([11.0, 8.0, 28.0, 38.0], "Tilt", "", "tilted");
    let pen = stage.pen.turned((20.0, 46.0), if is_tilted { 35.0 } else { 0.0 });
    pen.lead(&[(0.0, 0.0), (0.0, -8.0)]);
    pen.body([-7.0, -38.0, 14.0, 32.0], 3.5, GOLD);
    pen.block([-4.6, -35.0, 9.2, 26.0], 4.6, darker(GOLD, 0.55));
    pen.disc((0.0, if is_tilted { -30.4 } else { -13.6 }), 4.0, IVORY);
}
