//! Stepper motors, with a hand on each shaft.

use super::prelude::*;

pub const SINGLE: Picture = Picture::new(&["stepper-motor"], footprint, paint)
    .live(show)
    .words(words)
    .entries(&[Entry::new(MOTION, "Stepper motor", "wokwi-stepper-motor", "stepper")
        .with(&[("size", "17")])]);
pub const BIAXIAL: Picture = Picture::new(&["biaxial-stepper"], biaxial_footprint, paint_biaxial)
    .live(show_biaxial)
    .words(|part| format!("{:.1}°, {:.1}°", value(part, "outerAngle"), value(part, "innerAngle")))
    .entries(&[Entry::new(MOTION, "Biaxial stepper motor", "wokwi-biaxial-stepper", "stepper")]);

const BIAXIAL_AXLE: Pos2 = pos2(128.0, 100.0);

/// The side of its face, by its NEMA size.
fn side(form: &Form) -> f32 {
    match &*form.text("size") {
        "8" => 80.9,
        "11" => 110.4,
        "14" => 136.8,
        "17" => 163.7,
        "34" => 328.8,
        _ => 220.3,
    }
}

fn footprint(form: &Form) -> Footprint {
    let side = side(form);
    Footprint::new(side, side + 15.1).centered(side + 15.1, "A- A+ B+ B-")
}

fn paint(pen: &Pen, form: &Form, footprint: &Footprint) {
    let side = side(form);
    let center = pos2(side / 2.0, side / 2.0);
    pen.leads(&footprint.legs, 8.0 * Vec2::UP);
    pen.body(around((center.x, side + 2.0), 44.0, 15.0), 1.0, IVORY);
    pen.body([0.0, 0.0, side, side], 0.12 * side, PLASTIC);
    pen.can(inset([0.0, 0.0, side, side], 0.02 * side), 0.11 * side);
    for corner in [45.0, 135.0, 225.0, 315.0] {
        pen.screw(polar(center, 0.52 * side, corner), 0.05 * side);
    }
    pen.round_body(center, 0.27 * side, darker(METAL, 0.08));
    dial(pen, center, 0.37 * side, darker(METAL, 0.5));
    pen.names(&footprint.legs, Vec2::UP, 17.5 + 0.02 * side, PLASTIC);
}

fn dial(pen: &Pen, center: Pos2, radius: f32, color: Color32) {
    for tick in 0..12u8 {
        let inner = if tick.is_multiple_of(3) { 0.86 } else { 0.93 };
        let ends = [inner, 1.0].map(|share| polar(center, share * radius, 30.0 * f32::from(tick)));
        pen.line(&ends, 1.2, color);
    }
}

/// A hand that is turned by the reading `angle`.
fn hand(stage: &Stage, axle: Pos2, angle: &str, length: f32, color: Color32) {
    // After many turns, an f32 would lose the steps.
    let degrees = stage.subject.state.map_or(0.0, |part| value(part, angle) % 360.0);
    let (pen, half) = (stage.pen.turned(axle, degrees as f32), 2.0 + 0.05 * length);
    let outline = [(0.0, -length), (half, 0.0), (0.0, 2.5 * half), (-half, 0.0)];
    pen.polygon(&outline, color);
    pen.border(&outline, 0.6, darker(color, 0.45));
    pen.disc(Pos2::ZERO, 1.15 * half, darker(color, 0.45));
    pen.disc(Pos2::ZERO, 0.55 * half, METAL);
}

fn show(stage: &mut Stage) {
    let (side, color) = (stage.size().x, stage.form.color("arrow", ORANGE));
    hand(stage, pos2(side / 2.0, side / 2.0), "angle", 0.36 * side, color);
    if stage.form.text("display") != "none" {
        stage.caption((side / 2.0, 0.69 * side));
    }
}

fn words(part: PartState) -> String {
    match part.placed().settings.text("display") {
        "angle" => format!("{:.1}°", value(part, "angle")),
        _ => format!("{} steps", number(value(part, "steps"))),
    }
}

fn biaxial_footprint(_: &Form) -> Footprint {
    Footprint::new(211.7, 255.1).down((45.0, 109.2), "A1- A1+ B1+ B1- A2- A2+ B2+ B2-")
}

fn paint_biaxial(pen: &Pen, _: &Form, footprint: &Footprint) {
    pen.leads(&footprint.legs, 14.0 * Vec2::RIGHT);
    pen.body([56.0, 28.0, 144.0, 190.0], 40.0, PLASTIC);
    pen.names(&footprint.legs, Vec2::RIGHT, 14.0, SILK);
    [96.0, 160.0].into_iter().for_each(|x| pen.screw((x, 196.0), 6.0));
    pen.disc(BIAXIAL_AXLE, 42.0, darker(PLASTIC, 0.4));
    dial(pen, BIAXIAL_AXLE, 40.0, ETCHING);
}

fn show_biaxial(stage: &mut Stage) {
    for (shaft, usual, reach) in [("outer", GOLD, 1.5), ("inner", METAL, 1.2)] {
        let length = stage.form.number(&format!("{shaft}HandLength"), 20.0..=70.0, 30.0);
        let color = stage.form.color(&format!("{shaft}HandColor"), usual);
        hand(stage, BIAXIAL_AXLE, &format!("{shaft}Angle"), reach * length, color);
    }
    stage.caption((BIAXIAL_AXLE.x, 172.0));
}
