//! A rotary encoder. A drag around its knob turns it, and a click presses it.

use super::prelude::*;
use crate::look::{Button, Icon};

pub const PICTURE: Picture = Picture::new(&["ky-040"], footprint, paint)
    .live(show)
    .words(|part| {
        either(part, "pressed", "pressed", &format!("{} clicks", value(part, "position")))
    })
    .card(card)
    .entries(&[Entry::new(INPUTS, "Rotary encoder", "wokwi-ky-040", "encoder")]);

const AXLE: Pos2 = pos2(38.0, 29.0);
const KNOB: f32 = 18.0;
const DEGREES_A_CLICK: f32 = 18.0;
/// The buttons below the knob, which turn it by one click.
const STEPS: [(&str, f32); 2] = [("anticlockwise", -1.0), ("clockwise", 1.0)];

fn footprint(_: &Form) -> Footprint {
    Footprint::new(116.5, 70.4).down((116.0, 7.9), "CLK DT SW VCC GND")
}

fn step_center(side: f32) -> Pos2 {
    pos2(AXLE.x + 13.0 * side, 61.5)
}

fn paint(pen: &Pen, _: &Form, footprint: &Footprint) {
    pen.module(footprint, MODULE_BLACK, Vec2::LEFT);
    pen.mount((92.0, 61.0), 3.6);
    pen.can(around(AXLE, 46.0, 46.0), 2.5);
    for (_, side) in STEPS {
        let pen = pen.turned(step_center(side), 0.0);
        pen.block(around(Pos2::ZERO, 22.0, 12.0), 3.0, lighter(PLASTIC, 0.15));
        pen.polygon(&[(4.0 * side, 0.0), (-3.0 * side, 3.8), (-3.0 * side, -3.8)], SILK);
    }
}

fn show(stage: &mut Stage) {
    let position = f64::from(stage.value("position"));
    for (way, side) in STEPS {
        let grip = stage.grip(around(step_center(side), 22.0, 12.0), "Turn", way);
        if let Some(grip) = grip.filter(|grip| grip.response.clicked()) {
            grip.hand.set("position", position + f64::from(side));
        }
    }
    if let Some(grip) = stage.grip(around(AXLE, 2.0 * KNOB, 2.0 * KNOB), "Press", "") {
        let grip = grip.hint("Drag around it to turn it; click to press it");
        turn(stage, &grip, position);
        grip.press_at_click(stage.ui, "pressed");
    }
    let pen = stage.pen.turned(AXLE, stage.value("angle"));
    let radius = if stage.is_on("pressed") { KNOB - 3.0 } else { KNOB };
    stage.pen.round_body(AXLE, radius, PLASTIC);
    for rib in 0..10u8 {
        pen.disc(polar(Pos2::ZERO, radius - 2.2, 36.0 * f32::from(rib)), 1.1, TIN);
    }
    pen.wire(&[(0.0, -3.0), (0.0, 6.0 - radius)], 2.6, SILK);
}

/// A drag so far: the position that it began at, where the mouse was last, and the degrees since.
type Drag = (f64, Vec2, f32);

fn turn(stage: &Stage, grip: &Grip, position: f64) {
    let id = grip.response.id.with("turn");
    let Some(way) = grip.pointer.map(|pointer| pointer - AXLE) else {
        return stage.ui.data_mut(|data| data.remove::<Drag>(id));
    };
    let drag = stage.ui.data(|data| data.get_temp::<Drag>(id));
    let (start, before, mut degrees) = drag.unwrap_or((position, way, 0.0));
    // Near the axle, the smallest move is a large angle.
    if before.length().min(way.length()) > 4.0 {
        degrees += before.dot(way.rot90()).atan2(before.dot(way)).to_degrees();
    }
    stage.ui.data_mut(|data| data.insert_temp(id, (start, way, degrees)));
    if grip.response.dragged() {
        grip.hand.set("position", start + f64::from((degrees / DEGREES_A_CLICK).round()));
    }
}

fn card(card: &mut Card) {
    card.whole_field("position");
    let (hand, position) = (card.hand, card.value("position"));
    let width = ((card.ui.available_width() - 3.0) / 2.0).floor();
    card.ui.horizontal(|ui| {
        for ((way, side), icon) in STEPS.into_iter().zip([Icon::Minus, Icon::Plus]) {
            let label = format!("{} one click {way}", hand.part.id());
            if ui.add(Button::new(&label).text("").icon(icon).compact().width(width)).clicked() {
                hand.set("position", position + f64::from(side));
            }
        }
    });
}
