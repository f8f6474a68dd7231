//! Small modules on I²C: motion, air pressure, the time, and plain registers.

use unosim_parts::storage::Ds1307;

use super::prelude::*;

pub const MOTION: Picture = Picture::new(&["mpu6050"], motion_footprint, paint_motion)
    .live(show_motion)
    .words(|part| either(part, "awake", "awake", "asleep"))
    .card(motion_card)
    .entries(&[Entry::new(SENSORS, "MPU6050 accelerometer and gyroscope", "wokwi-mpu6050", "imu")]);
pub const BAROMETER: Picture = Picture::new(&["bmp180"], barometer_footprint, paint_barometer)
    .live(|stage| stage.gauges((30.0, 63.0), &["temperature", "pressure"]))
    .words(|part| format!("{:.0} hPa", value(part, "pressure") / 100.0))
    .entries(&[Entry::new(SENSORS, "BMP180 barometer", "board-bmp180", "bmp")]);
pub const REGISTERS: Picture = Picture::new(&["i2c-device"], registers_footprint, paint_registers)
    .words(|part| format!("at 0x{:02X}", part.placed().settings.number("address") as u8))
    .entries(&[Entry::new(SENSORS, "Any I²C device", "i2c-device", "i2c")]);
pub const CLOCK: Picture = Picture::new(&["ds1307"], clock_footprint, paint_clock)
    .live(|stage| stage.caption((48.75, 75.0)))
    .words(|part| time(part)[1].clone())
    .card(|card| card.reading("date", &time(card.hand.part)[0]))
    .entries(&[Entry::new(STORAGE, "DS1307 real-time clock", "wokwi-ds1307", "rtc")]);

/// The bubble level on the motion sensor, whose rim stands for 1 g.
const LEVEL: Pos2 = pos2(40.8, 42.0);
const RIM: f32 = 15.0;

fn motion_footprint(_: &Form) -> Footprint {
    Footprint::new(81.6, 61.2).across((7.3, 5.8), "INT AD0 XCL XDA SDA SCL GND VCC")
}

fn paint_motion(pen: &Pen, _: &Form, footprint: &Footprint) {
    pen.board(footprint.area(), MODULE_BLUE);
    pen.pads(&footprint.legs, Vec2::DOWN);
    [9.5, 72.1].into_iter().for_each(|x| pen.mount((x, 51.7), 4.6));
    pen.square_chip(LEVEL, 15.0, 6, "");
    pen.ring(LEVEL, RIM, 0.7, SILK);
    pen.passives((13.0, 30.0), (0.0, 6.0), 2);
}

/// The dot shows which way it is pushed, in the plane of its board.
fn show_motion(stage: &mut Stage) {
    if let Some(grip) = stage.grip(around(LEVEL, 2.0 * RIM, 2.0 * RIM), "Tilt", "") {
        let grip = grip.hint("Drag to tilt it");
        if let Some(way) = grip.pointer.map(|pointer| (pointer - LEVEL) / RIM) {
            let way = way / way.length().max(1.0);
            let up = (1.0 - way.length_sq()).max(0.0).sqrt();
            for (name, share) in [("accelX", way.x), ("accelY", -way.y), ("accelZ", up)] {
                grip.hand.set(name, 0.0 + (f64::from(share) * 100.0).round() / 100.0);
            }
        }
    }
    let push = vec2(stage.value("accelX"), -stage.value("accelY"));
    let dot = LEVEL + RIM * push / push.length().max(1.0);
    stage.pen.line(&[LEVEL, dot], 1.4, ORANGE);
    stage.pen.disc(dot, 3.0, ORANGE);
    stage.lamp((69.0, 33.0), GREEN, stage.is_on("awake"));
}

fn motion_card(card: &mut Card) {
    for name in ["accelX", "accelY", "accelZ"] {
        card.slider(name, -2.0..=2.0);
    }
    for name in ["rotationX", "rotationY", "rotationZ"] {
        card.slider(name, -250.0..=250.0);
    }
}

fn barometer_footprint(_: &Form) -> Footprint {
    Footprint::new(68.2, 46.8).down((66.9, 4.2), "VCC GND SCL SDA 3.3V")
}

fn paint_barometer(pen: &Pen, _: &Form, footprint: &Footprint) {
    pen.board([0.0, 0.0, 71.0, 46.8], rgb(0x6A3FB5));
    pen.pads(&footprint.legs, Vec2::LEFT);
    pen.mount((10.0, 10.0), 4.2);
    pen.can([22.0, 14.0, 16.0, 16.0], 2.0);
    pen.disc((33.0, 19.0), 1.3, PLASTIC);
    pen.passives((10.0, 24.0), (0.0, 6.0), 2);
    pen.text((22.0, 40.0), "BMP180", 6.5, SILK);
}

fn registers_footprint(_: &Form) -> Footprint {
    Footprint::new(57.6, 76.8).centered(76.8, "GND VCC SDA SCL")
}

fn paint_registers(pen: &Pen, form: &Form, footprint: &Footprint) {
    pen.module(footprint, MODULE_GREEN, Vec2::UP);
    pen.chip([14.8, 7.0, 28.0, 16.0], 4, "I²C");
    pen.text((28.8, 32.0), &form.text("address"), 7.5, SILK);
}

fn clock_footprint(_: &Form) -> Footprint {
    Footprint::new(97.5, 84.0).down((9.5, 15.0), "GND 5V SDA SCL SQW")
}

fn paint_clock(pen: &Pen, _: &Form, footprint: &Footprint) {
    const CELL: Pos2 = pos2(66.0, 43.0);
    pen.board(footprint.area(), MODULE_BLUE);
    pen.pads(&footprint.legs, Vec2::RIGHT);
    [9.0, 88.5].into_iter().for_each(|x| pen.mount((x, 75.0), 3.8));
    pen.chip([38.0, 5.0, 28.0, 10.0], 4, "DS1307");
    pen.can([72.0, 6.0, 20.0, 7.5], 3.0);
    pen.round_body(CELL, 23.5, PLASTIC);
    pen.round_body(CELL, 20.5, lighter(METAL, 0.2));
    pen.text(CELL, "+ 3V", 9.0, darker(METAL, 0.45));
}

/// The date and the time of day.
fn time(part: PartState) -> [String; 2] {
    part.device::<Ds1307>().map(|it| it.time(part.circuit().now())).unwrap_or_default()
}
