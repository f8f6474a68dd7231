//! Modules that sense light, gas, a flame or sound. The green lamp shows their digital output.

use super::prelude::*;

pub const LIGHT: Picture = Picture::new(&["light-sensor"], light_footprint, paint_light)
    .live(|stage| show(stage, "lux", (72.0, 51.0), (123.0, 9.0)))
    .words(light_words)
    .entries(&[Entry::new(SENSORS, "Light sensor", "wokwi-photoresistor-sensor", "light")]);
pub const GAS: Picture = Picture::new(&["gas-sensor"], gas_footprint, paint_gas)
    .live(|stage| show(stage, "ppm", (34.0, 52.0), (78.0, 7.0)))
    .entries(&[Entry::new(SENSORS, "Gas sensor", "wokwi-gas-sensor", "gas")]);
pub const FLAME: Picture = Picture::new(&["flame-sensor"], flame_footprint, paint_flame)
    .live(|stage| show(stage, "intensity", (92.0, 51.0), (146.0, 9.0)))
    .entries(&[Entry::new(SENSORS, "Flame sensor", "wokwi-flame-sensor", "flame")]);
pub const SOUND: Picture = Picture::new(&["sound-sensor"], sound_footprint, paint_sound)
    .live(|stage| show(stage, "loudness", (74.0, 41.0), (55.0, 6.0)))
    .entries(&[Entry::new(SENSORS, "Sound sensor", "wokwi-small-sound-sensor", "sound")]);

fn show(stage: &Stage, control: &str, gauge: (f32, f32), lamp: (f32, f32)) {
    stage.lamp(lamp, GREEN, stage.is_high("digital"));
    stage.gauges(gauge, &[control]);
}

/// A board from `left` on with its comparator, and two wires to a sensor beyond that edge.
fn long_module(pen: &Pen, footprint: &Footprint, left: f32) {
    let size = footprint.size;
    pen.board([left, 0.0, size.x - left - 11.0, size.y], MODULE_BLUE);
    pen.header(&footprint.legs, Vec2::LEFT);
    for y in [26.0, 35.5] {
        pen.lead(&[(12.0, y), (left + 7.0, y)]);
        pen.disc((left + 7.0, y), 2.6, METAL);
    }
    pen.passives((left + 20.0, 12.0), (0.0, 7.0), 4);
    pen.trimmer((left + 42.0, 21.0));
    pen.chip([left + 60.0, 18.0, 21.0, 14.0], 4, "LM393");
    pen.mount((size.x - 52.0, 47.0), 4.6);
}

fn light_footprint(_: &Form) -> Footprint {
    Footprint::new(173.7, 61.5).down((172.0, 16.0), "VCC GND DO AO")
}

fn paint_light(pen: &Pen, _: &Form, footprint: &Footprint) {
    long_module(pen, footprint, 30.0);
    let pen = pen.turned((12.0, 30.75), 0.0);
    pen.round_body(Pos2::ZERO, 12.0, rgb(0xF0DDB4));
    let turn = |index: u8| {
        (
            if index.div_ceil(2).is_multiple_of(2) { -6.5 } else { 6.5 },
            3.4 * f32::from(index / 2) - 6.8,
        )
    };
    pen.line(&Vec::from_iter((0..10).map(turn)), 1.4, rgb(0xB8401E));
}

fn light_words(part: PartState) -> String {
    let lux = value(part, "lux");
    if lux < 10.0 { format!("{lux:.1} lux") } else { format!("{lux:.0} lux") }
}

fn gas_footprint(_: &Form) -> Footprint {
    Footprint::new(136.9, 62.8).down((137.0, 16.5), "AOUT DOUT GND VCC")
}

fn paint_gas(pen: &Pen, _: &Form, footprint: &Footprint) {
    const CENTER: Pos2 = pos2(34.0, 31.4);
    const MESH: f32 = 20.0;
    pen.module(footprint, MODULE_BLUE, Vec2::LEFT);
    pen.round_body(CENTER, 28.5, rgb(0xC9772B));
    pen.disc(CENTER, 24.0, lighter(METAL, 0.2));
    pen.disc(CENTER, MESH, darker(METAL, 0.42));
    for angle in [45.0, 135.0] {
        let pen = pen.turned(CENTER, angle);
        for x in (-5..=5i8).map(|wire| 3.5 * f32::from(wire)) {
            let half = (MESH * MESH - x * x).sqrt();
            pen.line(&[(x, -half), (x, half)], 0.9, METAL);
        }
    }
    pen.trimmer((80.0, 27.0));
    pen.text((80.0, 50.0), "MQ-2", 7.5, SILK);
}

fn flame_footprint(_: &Form) -> Footprint {
    Footprint::new(200.0, 61.5).down((199.0, 14.6), "VCC GND DOUT AOUT")
}

fn paint_flame(pen: &Pen, _: &Form, footprint: &Footprint) {
    long_module(pen, footprint, 50.0);
    pen.body([0.0, 21.25, 30.0, 19.0], 9.5, rgb(0x16181F));
    pen.block([17.0, 21.25, 13.0, 19.0], 0.0, rgb(0x16181F));
    pen.body([28.0, 19.5, 4.0, 22.5], 1.0, PLASTIC);
    pen.wire(&[(7.0, 26.0), (22.0, 25.0)], 1.6, gloss(0.4));
}

fn sound_footprint(form: &Form) -> Footprint {
    let width = if form.is("big") { 140.1 } else { 133.1 };
    Footprint::new(width, 50.4).down((0.0, 11.0), "AOUT GND VCC DOUT")
}

fn paint_sound(pen: &Pen, form: &Form, footprint: &Footprint) {
    let radius = if form.is("big") { 18.0 } else { 12.0 };
    let microphone = pos2(footprint.size.x - radius, 25.2);
    pen.board([11.0, 0.0, 108.0, 50.4], MODULE_RED);
    pen.header(&footprint.legs, Vec2::RIGHT);
    pen.chip([47.0, 15.0, 21.0, 13.0], 4, "LM393");
    pen.trimmer((87.0, 17.0));
    pen.round_body(microphone, radius, METAL);
    pen.disc(microphone, radius - 2.4, rgb(0x1A1B1E));
}
