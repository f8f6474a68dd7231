//! A motion sensor, which sees motion while the mouse is down on its dome.

use super::prelude::*;

pub const PICTURE: Picture = Picture::new(&["pir"], footprint, paint)
    .live(show)
    .words(|part| either(part, "triggered", "triggered", "still"))
    .entries(&[Entry::new(SENSORS, "PIR motion sensor", "wokwi-pir-motion-sensor", "pir")]);

const DOME: Pos2 = pos2(45.35, 28.5);
const RADIUS: f32 = 25.0;

fn footprint(_: &Form) -> Footprint {
    Footprint::new(90.7, 92.4).across((36.2, 92.0), "VCC OUT GND")
}

fn paint(pen: &Pen, _: &Form, footprint: &Footprint) {
    pen.module(footprint, MODULE_GREEN, Vec2::UP);
    [8.0, 82.7].into_iter().for_each(|x| pen.mount((x, DOME.y), 3.0));
    pen.body(around(DOME, 53.0, 53.0), 2.0, darker(IVORY, 0.1));
    pen.round_body(DOME, RADIUS, IVORY);
    let facet = darker(IVORY, 0.16);
    [7.5, 16.5].into_iter().for_each(|radius| pen.ring(DOME, radius, 0.7, facet));
    for (count, reach) in [(6u8, [7.5, 16.5]), (12, [16.5, RADIUS - 0.7])] {
        for angle in (0..count).map(|index| 360.0 * (f32::from(index) + 0.5) / f32::from(count)) {
            pen.line(&reach.map(|radius| polar(DOME, radius, angle)), 0.7, facet);
        }
    }
    pen.passives((10.0, 62.0), (0.0, 6.0), 3);
}

fn show(stage: &mut Stage) {
    if let Some(grip) = stage.grip(around(DOME, 44.0, 44.0), "Move before", "") {
        let grip = grip.hint("Press to move in front of it");
        grip.hand.hold(stage.ui, &grip.response, &Key::new("", "motion", 1.0));
    }
    if stage.is_on("motion") {
        stage.pen.disc(DOME, RADIUS, ORANGE.gamma_multiply(0.4));
    }
    stage.lamp((77.0, 68.0), RED, stage.is_on("triggered"));
}
