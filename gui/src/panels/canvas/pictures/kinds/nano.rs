//! The Arduino Nano.

use super::board::{Fittings, post};
use super::prelude::*;

pub const PICTURE: Picture =
    Picture::new(&["nano"], footprint, paint).live(|stage| FITTINGS.show(stage));

const FITTINGS: Fittings = Fittings {
    lights: [(143.0, 38.6), (123.0, 28.6), (123.0, 38.6), (143.0, 28.6)],
    reset: (99.0, 33.6),
    reset_size: 15.0,
};

/// The pins along one edge.
const ROW: usize = 15;

fn footprint(_: &Form) -> Footprint {
    Footprint::new(169.7, 67.3)
        .across((19.7, 4.8), "12 11 10 9 8 7 6 5 4 3 2 GND.2 RESET.2 0 1")
        .across((19.7, 62.4), "13 3.3V AREF A0 A1 A2 A3 A4 A5 A6 A7 5V RESET GND.1 VIN")
        .down((154.1, 24.0), "GND.3 11.2 5V.2")
        .down((163.7, 24.0), "RESET.3 13.2 12.2")
}

fn paint(pen: &Pen, _: &Form, footprint: &Footprint) {
    let board = [5.0, 0.0, 164.7, 67.3];
    pen.body(board, 2.0, rgb(0x17549E));
    pen.mounts(inset(board, -1.0), 2.2);
    for (index, (name, at)) in footprint.legs.iter().enumerate() {
        let Some(inward) = [Vec2::DOWN, Vec2::UP].get(index / ROW).copied() else {
            post(pen, *at);
            continue;
        };
        let print = match name.as_str() {
            "0" => "RX".into(),
            "1" => "TX".into(),
            "3.3V" => "3V3".into(),
            "AREF" => "REF".into(),
            "RESET" | "RESET.2" => "RST".into(),
            "GND.1" | "GND.2" => "GND".into(),
            digital if digital.parse::<u8>().is_ok() => format!("D{digital}"),
            _ => name.clone(),
        };
        pen.pad(*at);
        pen.print_along(*at + 4.4 * inward, inward, &print, 5.4, SILK);
    }
    pen.can([0.0, 21.5, 29.0, 24.3], 1.5);
    pen.text((14.5, 33.6), "USB", 5.6, darker(METAL, 0.35));
    pen.turned((46.0, 33.6), 45.0).square_chip(Pos2::ZERO, 17.0, 8, "328P");
    pen.text((76.0, 33.6), "NANO", 8.5, SILK);
    FITTINGS.paint(pen, 5.0);
}
