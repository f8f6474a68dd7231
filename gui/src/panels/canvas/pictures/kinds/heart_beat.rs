//! A pulse sensor, with the trace of a heart beat.

use super::prelude::*;

pub const PICTURE: Picture = Picture::new(&["heart-beat-sensor"], footprint, paint)
    .live(show)
    .entries(&[Entry::new(SENSORS, "Heart beat sensor", "wokwi-heart-beat-sensor", "pulse")]);

fn footprint(_: &Form) -> Footprint {
    Footprint::new(88.4, 79.2).down((88.0, 18.0), "GND VCC OUT")
}

fn paint(pen: &Pen, _: &Form, footprint: &Footprint) {
    pen.module(footprint, MODULE_BLACK, Vec2::LEFT);
    let heart = pen.turned((26.0, 25.0), 45.0);
    heart.block([-8.0, -8.0, 18.0, 18.0], 1.0, MODULE_RED);
    [(-8.0, 1.0), (1.0, -8.0)].into_iter().for_each(|lobe| heart.disc(lobe, 9.0, MODULE_RED));
    let trace = [(6.0, 25.0), (19.0, 25.0), (23.0, 16.0), (28.0, 32.0), (31.0, 25.0), (46.0, 25.0)];
    pen.line(&trace, 1.3, SILK);
    pen.passives((46.0, 50.0), (7.0, 0.0), 3);
}

fn show(stage: &mut Stage) {
    stage.lamp((26.0, 50.0), RED, stage.is_high("out"));
    stage.gauges((38.7, 67.0), &["rate"]);
}
