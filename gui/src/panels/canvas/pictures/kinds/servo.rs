//! A servo, whose arm points up at 0° and down at 180°.

use super::prelude::*;

pub const PICTURE: Picture = Picture::new(&["servo"], footprint, paint)
    .live(show)
    .words(|part| format!("{:.0}°", value(part, "angle")))
    .entries(&[Entry::new(MOTION, "Servo", "wokwi-servo", "servo")]);

const AXLE: Pos2 = pos2(91.5, 59.6);
const CASE: Color32 = rgb(0x2563C9);

fn footprint(_: &Form) -> Footprint {
    Footprint::new(170.1, 119.5).down((0.0, 50.0), "GND V+ PWM")
}

fn paint(pen: &Pen, _: &Form, footprint: &Footprint) {
    pen.cable(&footprint.legs, Vec2::RIGHT, pos2(52.0, AXLE.y), &[rgb(0x7A4A24), RED, ORANGE]);
    pen.body([50.0, 41.6, 120.0, 36.0], 3.0, darker(CASE, 0.15));
    [58.0, 162.0].into_iter().for_each(|x| pen.disc((x, AXLE.y), 3.6, pen.ground()));
    pen.body([67.0, 36.6, 86.0, 46.0], 3.0, CASE);
    pen.round_body(AXLE + vec2(22.0, 0.0), 11.0, lighter(CASE, 0.1));
    pen.round_body(AXLE, 21.5, lighter(CASE, 0.1));
}

fn show(stage: &mut Stage) {
    let color = stage.form.color("hornColor", IVORY);
    let arms: &[(f32, f32)] = match &*stage.form.text("horn") {
        "double" => &[(0.0, 52.0), (180.0, 52.0)],
        "cross" => &[(0.0, 52.0), (180.0, 52.0), (90.0, 28.0), (270.0, 28.0)],
        _ => &[(0.0, 52.0)],
    };
    let arm = |turn: f32| stage.pen.turned(AXLE, stage.value("angle") + turn);
    for (grow, color) in [(0.8, darker(color, 0.4)), (0.0, color)] {
        for &(turn, length) in arms {
            let (pen, root, tip) = (arm(turn), 8.5 + grow, 4.8 + grow);
            pen.polygon(&[(-root, 0.0), (-tip, -length), (tip, -length), (root, 0.0)], color);
            pen.disc((0.0, -length), tip, color);
        }
        stage.pen.disc(AXLE, 12.0 + grow, color);
    }
    for &(turn, length) in arms {
        let (pen, holes) = (arm(turn), (0..5u8).map(|hole| length - 8.0 * f32::from(hole)));
        holes.filter(|it| *it > 16.0).for_each(|it| pen.disc((0.0, -it), 1.5, darker(color, 0.5)));
    }
    arm(0.0).screw(Pos2::ZERO, 4.6);
    stage.caption((135.0, 92.0));
}
