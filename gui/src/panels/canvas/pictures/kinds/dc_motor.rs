//! A DC motor with a fan, which turns in board time.

use unosim_board::BoardTime;

use super::prelude::*;

pub const PICTURE: Picture = Picture::new(&["dc-motor"], footprint, paint)
    .live(show)
    .words(words)
    .entries(&[Entry::new(MOTION, "DC motor", "dc-motor", "motor")]);

const AXLE: Pos2 = pos2(43.2, 43.2);
/// Slow enough for the eye to see which way it turns.
const DEGREES_A_SECOND: f64 = 540.0;

fn footprint(_: &Form) -> Footprint {
    Footprint::new(86.4, 115.2).centered(115.2, "plus minus")
}

fn paint(pen: &Pen, _: &Form, footprint: &Footprint) {
    pen.cable(&footprint.legs, Vec2::UP, pos2(AXLE.x, 72.0), &[RED, PLASTIC]);
    pen.round_body(AXLE, 32.0, darker(METAL, 0.12));
    pen.disc(AXLE, 29.5, lighter(METAL, 0.2));
    [-19.0, 19.0].into_iter().for_each(|x| pen.screw(AXLE + vec2(x, 0.0), 3.4));
}

fn show(stage: &mut Stage) {
    let (speed, now) =
        (f64::from(stage.value("speed")), stage.subject.simulation.state.now.seconds());
    let (then, angle) = stage.spin.unwrap_or((now, 0.0));
    let angle = (angle + (now - then) * speed * DEGREES_A_SECOND) % 360.0;
    *stage.spin = Some((now, angle));
    for blade in [0.0, 120.0, 240.0] {
        let pen = stage.pen.turned(AXLE, angle as f32 + blade);
        let mut outline = pen.arc((0.0, -31.0), 11.5, -105.0, 105.0);
        outline.extend([pos2(3.0, 0.0), pos2(-3.0, 0.0)]);
        pen.polygon(&outline, ORANGE);
        pen.border(&outline, 0.7, darker(ORANGE, 0.3));
    }
    stage.pen.disc(AXLE, 8.0, darker(ORANGE, 0.3));
    stage.pen.disc(AXLE, 2.8, METAL);
    stage.caption((AXLE.x, 88.0));
}

fn words(part: PartState) -> String {
    match value(part, "speed") {
        0.0 => "stopped".into(),
        speed => format!("{:+.0}%", speed * 100.0),
    }
}
