//! The picture of each kind of part. A new one is a file here, listed in [`PICTURES`].

mod analyzer;
mod bar_graph;
mod board;
mod breadboard;
mod button;
mod buzzer;
mod chips;
mod dc_motor;
mod detectors;
mod dot_matrix;
mod hc_sr04;
mod heart_beat;
mod i2c_modules;
mod infrared;
mod joystick;
mod keypad;
mod lcd;
mod led;
mod load_cell;
mod logic;
mod nano;
mod neopixels;
mod nokia;
mod oled;
mod pir;
mod plain;
mod potentiometer;
mod relay;
mod resistor;
mod rfid;
mod rotary_encoder;
mod sd_card;
mod servo;
mod seven_segment;
mod stepper;
mod switches;
mod symbols;
mod tft;
mod thermometers;
mod uno;

use unosim_circuit::Kind;

pub use self::plain::footprint as plain_footprint;
use super::picture::Picture;

/// All that a picture's file is likely to need.
mod prelude {
    pub use egui::{Color32, Pos2, Vec2, pos2, vec2};
    pub use unosim_circuit::{Key, PartState};

    pub use super::super::card::Card;
    pub use super::super::colors::*;
    pub use super::super::footprint::{Footprint, PITCH};
    pub use super::super::form::Form;
    pub use super::super::pen::{Area, Pen, around, inset, polar, rect};
    pub use super::super::picture::*;
    pub use super::super::stage::{Grip, Stage};
    pub use super::super::words::{either, is_high, number, summary, value, with_unit};
}

/// In the palette's order.
pub static PICTURES: &[Picture] = &[
    uno::PICTURE,
    nano::PICTURE,
    led::PLAIN,
    resistor::PICTURE,
    button::PICTURE,
    potentiometer::PICTURE,
    buzzer::PICTURE,
    breadboard::PICTURE,
    led::RGB,
    bar_graph::PICTURE,
    neopixels::SINGLE,
    neopixels::RING,
    neopixels::GRID,
    neopixels::METER,
    lcd::PICTURE,
    seven_segment::BARE,
    seven_segment::MODULE,
    dot_matrix::PICTURE,
    oled::PICTURE,
    nokia::PICTURE,
    tft::PICTURE,
    switches::SLIDE,
    switches::DIP,
    keypad::PICTURE,
    joystick::PICTURE,
    rotary_encoder::PICTURE,
    infrared::REMOTE,
    infrared::RECEIVER,
    hc_sr04::PICTURE,
    detectors::LIGHT,
    thermometers::DHT,
    thermometers::IN_A_CASE,
    thermometers::THERMISTOR,
    pir::PICTURE,
    switches::TILT,
    detectors::GAS,
    detectors::FLAME,
    detectors::SOUND,
    heart_beat::PICTURE,
    load_cell::PICTURE,
    i2c_modules::MOTION,
    i2c_modules::BAROMETER,
    i2c_modules::REGISTERS,
    servo::PICTURE,
    dc_motor::PICTURE,
    stepper::SINGLE,
    stepper::BIAXIAL,
    relay::MODULE,
    relay::BARE,
    chips::STEP_DRIVER,
    chips::SHIFT_OUT,
    chips::PLAIN,
    logic::GATE,
    logic::FLIP_FLOP,
    logic::CLOCK,
    analyzer::PICTURE,
    i2c_modules::CLOCK,
    sd_card::PICTURE,
    rfid::PICTURE,
    symbols::GROUND,
    symbols::SUPPLY,
    symbols::JUNCTION,
    symbols::TEXT,
];

/// A kind's own picture, or else a labelled box.
pub fn of(kind: Option<&Kind>) -> &'static Picture {
    let own = kind.and_then(|kind| PICTURES.iter().find(|it| it.kinds.contains(&kind.name)));
    own.unwrap_or(&plain::PICTURE)
}
