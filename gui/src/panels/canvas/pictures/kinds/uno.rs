//! The Arduino UNO.

use super::board::{Fittings, post};
use super::prelude::*;

pub const PICTURE: Picture =
    Picture::new(&["uno"], footprint, paint).live(|stage| FITTINGS.show(stage));

const FITTINGS: Fittings = Fittings {
    lights: [(118.0, 52.0), (118.0, 68.0), (118.0, 78.0), (247.0, 62.0)],
    reset: (37.0, 17.0),
    reset_size: 21.0,
};

const PCB: Color32 = rgb(0x0A6676);
const TRACK: Color32 = rgb(0x137585);
const FAINT: Color32 = rgb(0xB4D8DD);
const TOP_ROW: f32 = 9.0;
const BOTTOM_ROW: f32 = 191.5;

fn footprint(_: &Form) -> Footprint {
    Footprint::new(274.3, 201.6)
        .across((87.0, TOP_ROW), "A5.2 A4.2 AREF GND.1 13 12 11 10 9 8")
        .run((189.0, TOP_ROW), (9.5, 0.0), "7 6 5 4 3 2 1 0")
        .across((131.0, BOTTOM_ROW), "IOREF RESET 3.3V 5V GND.2 GND.3 VIN")
        .run((208.0, BOTTOM_ROW), (9.5, 0.0), "A0 A1 A2 A3 A4 A5")
}

fn paint(pen: &Pen, _: &Form, footprint: &Footprint) {
    let wing = [(262.0, 46.0), (274.0, 58.0), (274.0, 180.0), (262.0, 192.0)];
    pen.border(&wing, 1.2, pen.edge(PCB));
    pen.body([15.0, 0.0, 250.0, 201.6], 4.0, PCB);
    pen.polygon(&wing, PCB);
    tracks(pen);
    for hole in [(72.0, 10.0), (67.0, 191.5), (264.5, 68.0), (265.0, 163.0)] {
        pen.mount(hole, 4.8);
    }
    connectors(pen);
    components(pen);
    sockets(pen, footprint);
    FITTINGS.paint(pen, 6.5);
    pen.text((37.0, 33.0), "RESET", 5.6, SILK);
    pen.text((181.0, 76.0), "UNO", 29.0, SILK);
    pen.text((181.0, 97.0), "u n o s i m", 6.5, FAINT);
}

fn tracks(pen: &Pen) {
    for step in 0..4u8 {
        let by = 3.2 * f32::from(step);
        let from_bridge = [
            (82.0 - by, 84.0),
            (82.0 - by, 90.0 + by / 2.0),
            (94.0 - by / 2.0, 102.0 + by),
            (140.0 - by, 102.0 + by),
            (152.0 - 2.0 * by, 114.0),
            (152.0 - 2.0 * by, 124.0),
        ];
        pen.line(&from_bridge, 1.0, TRACK);
        pen.line(
            &[
                (222.0 + by, 48.0),
                (222.0 + by, 102.0 + by / 2.0),
                (206.0 + 1.5 * by, 118.0),
                (206.0 + 1.5 * by, 124.0),
            ],
            1.0,
            TRACK,
        );
        pen.line(
            &[
                (56.0, 112.0 + by),
                (62.0 - by / 2.0, 112.0 + by),
                (72.0 - by, 122.0 + by / 2.0),
                (72.0 - by, 150.0),
            ],
            1.0,
            TRACK,
        );
    }
}

fn connectors(pen: &Pen) {
    pen.can([0.0, 41.0, 53.0, 43.0], 1.5);
    pen.line(&[(8.0, 42.0), (8.0, 83.0)], 0.6, darker(METAL, 0.2));
    pen.text((30.0, 62.5), "USB", 7.0, darker(METAL, 0.35));
    pen.body([12.0, 156.0, 45.0, 30.0], 2.0, darker(PLASTIC, 0.2));
    pen.fade([18.0, 160.0, 37.0, 22.0], lighter(PLASTIC, 0.12), darker(PLASTIC, 0.3));
    pen.body([6.0, 153.5, 12.0, 35.0], 2.0, PLASTIC);
    for index in 0..6u8 {
        let (short, long) = (PITCH * f32::from(index % 2), PITCH * f32::from(index / 2));
        post(pen, pos2(254.0 + short, 86.0 + long));
    }
}

fn components(pen: &Pen) {
    pen.block([121.0, 120.0, 138.0, 34.0], 1.0, GLASS);
    for leg in 0..14u8 {
        pen.block(around((127.6 + PITCH * f32::from(leg), 137.0), 4.4, 31.0), 0.6, METAL);
    }
    pen.block([122.0, 125.0, 136.0, 24.0], 1.5, PLASTIC);
    pen.disc((251.0, 137.0), 2.8, darker(PLASTIC, 0.4));
    pen.text((187.0, 137.0), "ATmega328P", 8.5, ETCHING);
    pen.square_chip((79.0, 72.0), 18.0, 7, "");
    pen.can([76.0, 119.0, 38.0, 15.0], 7.5);
    pen.text((95.0, 126.5), "16 MHz", 5.6, darker(METAL, 0.55));
    pen.block([21.0, 113.0, 8.0, 14.0], 0.5, METAL);
    pen.turned((36.0, 120.0), 90.0).chip([-12.0, -7.0, 24.0, 14.0], 3, "");
    for center in [(76.0, 167.0), (102.0, 167.0)] {
        pen.block(around(center, 22.0, 22.0), 3.0, PLASTIC);
        pen.round_body(center, 10.0, METAL);
        pen.polygon(&pen.arc(center, 9.4, -52.0, 52.0), PLASTIC);
    }
    pen.passives((64.0, 36.0), (6.0, 0.0), 3);
    pen.passives((28.0, 95.0), (6.0, 0.0), 5);
    pen.passives((86.0, 144.0), (6.0, 0.0), 4);
}

fn sockets(pen: &Pen, footprint: &Footprint) {
    let unused = pos2(121.4, BOTTOM_ROW);
    let strips = [
        (87.0, 173.4, TOP_ROW),
        (189.0, 255.5, TOP_ROW),
        (unused.x, 188.6, BOTTOM_ROW),
        (208.0, 255.5, BOTTOM_ROW),
    ];
    for (first, last, y) in strips {
        pen.block([first - 5.4, y - 5.0, last - first + 10.8, 10.0], 0.8, darker(PLASTIC, 0.2));
    }
    for at in footprint.legs.iter().map(|leg| leg.1).chain([unused]) {
        pen.block(around(at, 6.2, 6.2), 0.5, lighter(PLASTIC, 0.13));
        pen.block(around(at, 4.0, 4.0), 0.0, Color32::BLACK);
    }
    for (name, at) in &footprint.legs {
        let print = match name.as_str() {
            "A5.2" => "SCL".into(),
            "A4.2" => "SDA".into(),
            "0" => "RX 0".into(),
            "1" => "TX 1".into(),
            "3" | "5" | "6" | "9" | "10" | "11" => format!("~{name}"),
            "GND.1" | "GND.2" | "GND.3" => "GND".into(),
            _ => name.clone(),
        };
        let inward = if at.y == TOP_ROW { Vec2::DOWN } else { Vec2::UP };
        pen.print_along(*at + 7.5 * inward, inward, &print, 7.0, SILK);
    }
    pen.line(&[(121.0, 38.5), (260.0, 38.5)], 0.6, FAINT);
    pen.text((190.0, 44.0), "DIGITAL (PWM ~)", 5.8, FAINT);
    pen.line(&[(204.0, 170.0), (256.0, 170.0)], 0.6, FAINT);
    pen.text((230.0, 164.5), "ANALOG IN", 5.8, FAINT);
    pen.text((172.0, 161.0), "POWER", 5.8, FAINT);
}
