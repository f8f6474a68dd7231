//! A membrane keypad, whose keys are down while the mouse is.

use super::prelude::*;

pub const PICTURE: Picture = Picture::new(&["keypad"], footprint, paint)
    .live(show)
    .words(words)
    .card(card)
    .entries(&[Entry::new(INPUTS, "Keypad", "wokwi-membrane-keypad", "keypad")]);

const ROWS: usize = 4;
const KEY_PITCH: f32 = 56.7;
const PAD_HEIGHT: f32 = 287.0;
const USUAL_LABELS: &str = "123A456B789C*0#D";

fn columns(form: &Form) -> usize {
    if form.text("columns") == "3" { 3 } else { 4 }
}

fn cap(index: usize, columns: usize) -> Area {
    let cell = vec2((index % columns) as f32, (index / columns) as f32);
    around(pos2(47.85, 58.5) + KEY_PITCH * cell, 44.0, 44.0)
}

fn footprint(form: &Form) -> Footprint {
    match columns(form) {
        3 => Footprint::new(209.1, 343.9).across((76.5, 338.0), "R1 R2 R3 R4 C1 C2 C3"),
        _ => Footprint::new(265.8, 343.9).across((100.0, 338.0), "R1 R2 R3 R4 C1 C2 C3 C4"),
    }
}

fn labels(form: &Form) -> Vec<String> {
    let usual = USUAL_LABELS.chars().enumerate().filter(|it| it.0 % 4 < columns(form));
    match form.placed {
        Some(placed) => placed.keys().into_iter().map(|key| key.label).collect(),
        None => usual.map(|it| it.1.into()).collect(),
    }
}

fn paint(pen: &Pen, form: &Form, footprint: &Footprint) {
    let (legs, width) = (&footprint.legs, footprint.size.x);
    let (left, tail) = (legs[0].1.x - PITCH / 2.0, PITCH * legs.len() as f32);
    pen.body([left, PAD_HEIGHT - 2.0, tail, 44.0], 0.0, rgb(0xCFD6D2));
    legs.iter().for_each(|(_, at)| pen.line(&[*at, pos2(at.x, PAD_HEIGHT)], 2.4, rgb(0x8E9A94)));
    pen.body([left - 1.0, 320.0, tail + 2.0, 23.0], 1.5, PLASTIC);
    legs.iter().for_each(|leg| pen.block(around(leg.1, 3.8, 3.8), 0.5, TIN));
    pen.names(legs, Vec2::UP, 5.0, SILK);

    let pad = [0.0, 0.0, width, PAD_HEIGHT];
    pen.body(pad, 14.0, rgb(0x23262C));
    pen.frame(inset(pad, 11.0), 8.0, 1.8, IVORY);
    for (index, label) in labels(form).iter().enumerate() {
        let cap = cap(index, columns(form));
        pen.block(cap, 7.0, if label.parse::<u8>().is_ok() { CASE_BLUE } else { rgb(0xD43C3C) });
        pen.frame(cap, 7.0, 1.6, IVORY);
        let size = (56.0 / label.chars().count() as f32).min(22.0);
        pen.text(rect(cap).center(), label, size, Color32::WHITE);
    }
}

fn show(stage: &mut Stage) {
    for (index, key) in stage.keys().iter().enumerate() {
        let cap = cap(index, columns(&stage.form));
        if stage.hold(cap, "Press", key) {
            stage.pen.block(cap, 7.0, shade(0.4));
            stage.pen.frame(cap, 7.0, 3.0, stage.pen.theme.glow);
        }
    }
}

fn words(part: PartState) -> String {
    let down = part.placed().keys().into_iter().filter(|key| value(part, key.control) >= 0.5);
    down.map(|key| key.label).collect::<Vec<_>>().join(" ")
}

fn card(card: &mut Card) {
    let (part, keys) = (card.hand.part, card.hand.part.placed().keys());
    card.keys(&keys, keys.len().div_ceil(ROWS));
    // With three columns, the fourth's controls have no keys.
    card.claim(part.kind().controls.iter().map(|control| control.name));
}
