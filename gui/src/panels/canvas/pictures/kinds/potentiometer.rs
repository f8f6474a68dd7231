//! Potentiometers, with a knob that turns or one that slides.

use egui::{lerp, remap_clamp};

use super::prelude::*;

pub const PICTURE: Picture = Picture::new(&["potentiometer"], footprint, paint)
    .live(|stage| if stage.form.is("slide") { slide(stage) } else { turn(stage) })
    .words(|part| format!("{:.0}%", value(part, "position") * 100.0))
    .entries(&[
        Entry::new(BASICS, "Potentiometer", "wokwi-potentiometer", "pot"),
        Entry::new(INPUTS, "Slide potentiometer", "wokwi-slide-potentiometer", "pot"),
    ]);

const AXLE: Pos2 = pos2(37.8, 29.5);
const KNOB: f32 = 20.0;
/// How many degrees the knob turns to each side of straight up.
const SWING: f32 = 135.0;
/// From each end of the box to that end of the slider's travel.
const SLOT_MARGIN: f32 = 47.25;
const SLOT_Y: f32 = 53.0;

fn footprint(form: &Form) -> Footprint {
    if !form.is("slide") {
        return Footprint::new(75.6, 75.6).across((29.0, 68.5), "GND SIG VCC");
    }
    let width = 2.0 * SLOT_MARGIN + 3.78 * form.number("travelLength", 10.0..=200.0, 30.0);
    Footprint::new(width, 109.6)
        .run((1.0, 43.0), (0.0, 20.0), "VCC SIG")
        .across((width - 0.9, 43.0), "GND")
}

fn paint(pen: &Pen, form: &Form, footprint: &Footprint) {
    if form.is("slide") {
        return paint_slider(pen, footprint);
    }
    pen.board(footprint.area(), MODULE_BLUE);
    pen.mounts(footprint.area(), 2.8);
    for tick in -5..=5i8 {
        let ends = [23.0, 26.0].map(|radius| polar(AXLE, radius, SWING * f32::from(tick) / 5.0));
        pen.line(&ends, 0.8, SILK);
    }
    pen.round_body(AXLE, KNOB, PLASTIC);
    pen.disc(AXLE, KNOB - 4.5, lighter(METAL, 0.3));
    pen.pads(&footprint.legs, Vec2::UP);
}

fn paint_slider(pen: &Pen, footprint: &Footprint) {
    let width = footprint.size.x;
    for (legs, inward) in [(&footprint.legs[..2], Vec2::RIGHT), (&footprint.legs[2..], Vec2::LEFT)]
    {
        pen.leads(legs, 18.0 * inward);
        pen.names(legs, inward, 20.0, PLASTIC);
    }
    pen.can([17.0, SLOT_Y - 18.0, width - 34.0, 36.0], 2.0);
    pen.block(around((width / 2.0, SLOT_Y), width - 2.0 * SLOT_MARGIN + 12.0, 6.0), 3.0, GLASS);
    [26.0, width - 26.0].into_iter().for_each(|x| pen.screw((x, SLOT_Y), 3.8));
    for tick in 0..=10u8 {
        let x = lerp(SLOT_MARGIN..=width - SLOT_MARGIN, f32::from(tick) / 10.0);
        pen.line(&[(x, SLOT_Y + 8.0), (x, SLOT_Y + 13.0)], 0.7, darker(METAL, 0.45));
    }
}

fn set(grip: &Grip, position: f32) {
    grip.hand.set("position", (f64::from(position) * 1000.0).round() / 1000.0);
}

fn turn(stage: &Stage) {
    if let Some(grip) = stage.grip(around(AXLE, 2.0 * KNOB, 2.0 * KNOB), "Turn", "")
        && let Some(way) = grip.pointer.map(|pointer| pointer - AXLE)
    {
        set(&grip, remap_clamp(way.x.atan2(-way.y).to_degrees(), -SWING..=SWING, 0.0..=1.0));
    }
    let angle = lerp(-SWING..=SWING, stage.value("position"));
    stage.pen.wire(&[4.0, KNOB - 6.0].map(|radius| polar(AXLE, radius, angle)), 3.0, PLASTIC);
    stage.pen.disc(polar(AXLE, KNOB - 2.2, angle), 1.5, SILK);
}

fn slide(stage: &Stage) {
    let travel = SLOT_MARGIN..=stage.size().x - SLOT_MARGIN;
    let slot = around((stage.size().x / 2.0, SLOT_Y), travel.end() - travel.start() + 20.0, 36.0);
    if let Some(grip) = stage.grip(slot, "Slide", "")
        && let Some(pointer) = grip.pointer
    {
        set(&grip, remap_clamp(pointer.x, travel.clone(), 0.0..=1.0));
    }
    let center = (lerp(travel, stage.value("position")), SLOT_Y);
    stage.pen.body(around(center, 20.0, 48.0), 3.5, PLASTIC);
    stage.pen.block(around(center, 11.0, 44.0), 2.0, lighter(PLASTIC, 0.1));
    stage.pen.block(around(center, 2.0, 42.0), 0.0, SILK);
}
