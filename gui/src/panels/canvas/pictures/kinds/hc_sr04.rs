//! An ultrasonic sensor, with its two round transducers.

use super::prelude::*;

pub const PICTURE: Picture = Picture::new(&["hc-sr04"], footprint, paint)
    .live(|stage| stage.gauges((85.05, 10.5), &["distance"]))
    .words(|part| either(part, "noEcho", "no echo", &summary(part)))
    .entries(&[Entry::new(
        SENSORS,
        "HC-SR04 ultrasonic distance sensor",
        "wokwi-hc-sr04",
        "sonar",
    )]);

fn footprint(_: &Form) -> Footprint {
    Footprint::new(170.1, 94.5).across((71.3, 94.5), "VCC TRIG ECHO GND")
}

fn paint(pen: &Pen, _: &Form, footprint: &Footprint) {
    pen.module(footprint, MODULE_BLUE, Vec2::UP);
    pen.mounts([0.0, 0.0, 170.1, 83.5], 2.6);
    for center in [pos2(34.0, 42.0), pos2(136.1, 42.0)] {
        pen.round_body(center, 30.0, lighter(METAL, 0.2));
        pen.disc(center, 24.5, darker(METAL, 0.35));
        pen.disc(center, 23.0, rgb(0x2B2E33));
        [8.0, 13.0, 18.0].into_iter().for_each(|radius| pen.ring(center, radius, 0.7, gloss(0.2)));
        pen.disc(center, 4.5, darker(METAL, 0.4));
    }
    pen.can([70.0, 21.0, 30.1, 11.0], 5.5);
    pen.text((85.05, 41.0), "HC-SR04", 7.5, SILK);
}
