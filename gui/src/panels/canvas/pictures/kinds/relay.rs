//! Relays, with their contacts drawn on their case.

use super::prelude::*;

pub const MODULE: Picture = Picture::new(&["relay-module"], module_footprint, paint_module)
    .live(show_module)
    .entries(&[Entry::new(MOTION, "Relay module", "wokwi-relay-module", "relay")]);
pub const BARE: Picture = Picture::new(&["ks2e-m-dc5"], bare_footprint, paint_bare)
    .live(show_bare)
    .entries(&[Entry::new(MOTION, "Relay, two poles", "wokwi-ks2e-m-dc5", "relay")]);

const BARE_INK: Color32 = rgb(0x4A2A08);

/// A changeover contact.
fn contact(stage: &Stage, [common, open, closed]: [(f32, f32); 3], color: Color32) {
    stage.pen.line(&[common, if stage.is_on("on") { open } else { closed }], 1.5, color);
    [common, open, closed].into_iter().for_each(|point| stage.pen.disc(point, 1.9, color));
}

fn module_footprint(_: &Form) -> Footprint {
    Footprint::new(128.0, 58.2).down((0.0, 19.0), "VCC GND IN").down((124.8, 19.0), "NO COM NC")
}

fn paint_module(pen: &Pen, _: &Form, footprint: &Footprint) {
    let (inputs, contacts) = footprint.legs.split_at(3);
    pen.board([11.0, 0.0, 117.0, 58.2], MODULE_RED);
    pen.header(inputs, Vec2::RIGHT);
    pen.body([39.0, 7.0, 58.0, 44.2], 2.0, CASE_BLUE);
    pen.body([118.3, 12.5, 13.0, 32.2], 1.0, CASE_BLUE);
    contacts.iter().for_each(|leg| pen.screw(leg.1, 4.0));
    pen.names(contacts, Vec2::LEFT, 8.0, SILK);
    pen.text((52.0, 14.0), "5 V", 6.5, SILK);
}

fn show_module(stage: &mut Stage) {
    contact(stage, [(56.0, 29.1), (86.0, 19.5), (86.0, 38.7)], SILK);
    stage.lamp((25.0, 7.0), RED, true);
    stage.lamp((25.0, 51.2), GREEN, stage.is_on("on"));
}

fn bare_footprint(_: &Form) -> Footprint {
    let mut footprint = Footprint::new(79.4, 37.8);
    for (y, names) in [(5.1, ["NO2", "NC2", "P2", "COIL2"]), (32.7, ["NO1", "NC1", "P1", "COIL1"])]
    {
        let legs = names.into_iter().zip([5.5, 25.0, 45.0, 74.0]);
        footprint.legs.extend(legs.map(|(name, x)| (name.into(), pos2(x, y))));
    }
    footprint
}

fn paint_bare(pen: &Pen, _: &Form, footprint: &Footprint) {
    pen.body(footprint.area(), 2.0, rgb(0xF0A030));
    for (edge, inward) in [(5.1, 1.0), (32.7, -1.0)] {
        let at = |x: f32, depth: f32| (x, edge + inward * depth);
        pen.line(&[at(5.5, 0.0), at(5.5, 10.5), at(25.0, 10.5)], 0.8, BARE_INK);
        pen.line(&[at(25.0, 0.0), at(25.0, 4.5)], 0.8, BARE_INK);
        pen.line(&[at(45.0, 0.0), at(45.0, 7.5)], 0.8, BARE_INK);
        pen.line(&[at(74.0, 0.0), at(74.0, 4.5), at(65.0, 4.5), at(65.0, 8.8)], 0.8, BARE_INK);
    }
    pen.frame(around((65.0, 18.9), 16.0, 10.0), 0.0, 1.0, BARE_INK);
    for (_, at) in &footprint.legs {
        pen.disc(*at, 2.7, BARE_INK);
        pen.disc(*at, 2.0, METAL);
    }
}

fn show_bare(stage: &mut Stage) {
    contact(stage, [(45.0, 12.6), (25.0, 15.6), (25.0, 9.6)], BARE_INK);
    contact(stage, [(45.0, 25.2), (25.0, 22.2), (25.0, 28.2)], BARE_INK);
    if stage.is_on("on") {
        stage.pen.block(around((65.0, 18.9), 13.0, 7.0), 0.0, MODULE_RED);
    }
}
