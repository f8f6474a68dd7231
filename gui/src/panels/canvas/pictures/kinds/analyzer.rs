//! A logic analyzer, with a lamp for each channel that is high.

use super::prelude::*;

pub const PICTURE: Picture = Picture::new(&["logic-analyzer"], footprint, paint)
    .live(show)
    .entries(&[Entry::new(LOGIC, "Logic analyzer", "wokwi-logic-analyzer", "logic")]);

const CHANNELS: usize = 8;

fn footprint(_: &Form) -> Footprint {
    Footprint::new(156.0, 94.0).down((0.0, 8.6), "D0 D1 D2 D3 D4 D5 D6 D7 GND")
}

fn paint(pen: &Pen, _: &Form, footprint: &Footprint) {
    pen.module(footprint, rgb(0x353B45), Vec2::RIGHT);
    pen.block([56.0, 22.0, 92.0, 48.0], 3.0, GLASS);
    for (top, period, color) in [(29.0, 10.0, GREEN), (50.0, 20.0, YELLOW)] {
        let corner = |index: u8| {
            let y = if (index / 2).is_multiple_of(2) { top + 12.0 } else { top };
            (62.0 + period * f32::from(index.div_ceil(2)), y)
        };
        pen.line(&Vec::from_iter((0..(160.0 / period) as u8).map(corner)), 1.3, color);
    }
    pen.text((102.0, 12.0), "LOGIC ANALYZER", 8.0, SILK);
}

fn show(stage: &mut Stage) {
    for (name, at) in stage.subject.footprint.legs.iter().take(CHANNELS) {
        stage.lamp((43.0, at.y), GREEN, stage.is_high(name));
    }
    stage.caption((102.0, 82.0));
}
