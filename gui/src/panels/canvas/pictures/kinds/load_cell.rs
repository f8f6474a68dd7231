//! A load cell, and the HX711 that reads it.

use super::prelude::*;

pub const PICTURE: Picture = Picture::new(&["hx711"], footprint, paint)
    .live(show)
    .words(|part| format!("{} kg", number(value(part, "load"))))
    .card(card)
    .entries(&[Entry::new(SENSORS, "HX711 with load cell", "wokwi-hx711", "scale")]);

/// Where the cell's share of the box begins.
const CELL_LEFT: f32 = 104.0;

fn full_load(cell: &str) -> f64 {
    if cell == "5kg" { 5.0 } else { 50.0 }
}

fn footprint(form: &Form) -> Footprint {
    let (width, height) = match &*form.text("type") {
        "5kg" => (192.0, 102.0),
        "gauge" => (192.0, 76.0),
        _ => (219.0, 163.0),
    };
    Footprint::new(width, height).down((7.0, 26.5), "GND DT SCK VCC")
}

fn cell_center(size: Vec2) -> (f32, f32) {
    ((CELL_LEFT + size.x) / 2.0, size.y / 2.0)
}

fn paint(pen: &Pen, form: &Form, footprint: &Footprint) {
    let (x, y) = cell_center(footprint.size);
    pen.board([0.0, 12.0, 84.0, 58.0], MODULE_GREEN);
    pen.pads(&footprint.legs, Vec2::RIGHT);
    pen.turned((50.0, 41.0), 90.0).chip([-18.0, -7.0, 36.0, 14.0], 8, "HX711");
    for (index, color) in (0u8..).zip([RED, PLASTIC, TIN, GREEN]) {
        let (from, to) = (26.5 + PITCH * f32::from(index), y - 4.5 + 3.0 * f32::from(index));
        pen.pad((77.0, from));
        pen.wire(&[(77.0, from), (87.0, from), (CELL_LEFT - 2.0, to), (x, to)], 2.0, color);
    }
    let (pen, steel) = (pen.turned((x, y), 0.0), darker(METAL, 0.4));
    match &*form.text("type") {
        "5kg" => {
            pen.can(around(Pos2::ZERO, 34.0, 100.0), 1.5);
            [-7.0, 7.0].into_iter().for_each(|y| pen.disc((0.0, y), 10.0, steel));
            [-41.0, -30.0, 41.0].into_iter().for_each(|y| pen.disc((0.0, y), 3.0, steel));
        }
        "gauge" => {
            pen.body(around(Pos2::ZERO, 62.0, 44.0), 1.5, rgb(0xD9902F));
            let turn = |index: u8| {
                let x = if index.div_ceil(2).is_multiple_of(2) { -24.0 } else { 24.0 };
                (x, 4.4 * f32::from(index / 2) - 15.4)
            };
            pen.line(&Vec::from_iter((0..16).map(turn)), 1.5, rgb(0x6B3F12));
        }
        _ => {
            pen.can(around(Pos2::ZERO, 110.0, 110.0), 16.0);
            pen.frame(around(Pos2::ZERO, 76.0, 76.0), 9.0, 6.0, steel);
            pen.block(around((-38.0, 0.0), 9.0, 26.0), 0.0, lighter(METAL, 0.25));
            pen.round_body(Pos2::ZERO, 11.0, METAL);
        }
    }
}

fn show(stage: &mut Stage) {
    let ((x, y), full) = (cell_center(stage.size()), full_load(&stage.form.text("type")));
    stage.gauge((x, y + 26.0), 0.0, "load", Some(0.0..=full));
}

fn card(card: &mut Card) {
    card.slider("load", 0.0..=full_load(card.hand.part.placed().settings.text("type")));
    card.whole_field("channelB");
}
