//! Chips in a DIP case, and the A4988 on its carrier.

use super::prelude::*;

pub const SHIFT_OUT: Picture = Picture::new(&["74hc595", "nlsf595"], footprint, paint)
    .live(show_outputs)
    .words(|part| format!("0x{:02X}", value(part, "value") as u8))
    .entries(&[
        Entry::new(LOGIC, "74HC595 shift register, outputs", "wokwi-74hc595", "sr"),
        Entry::new(LOGIC, "NLSF595 LED driver", "wokwi-nlsf595", "sr"),
    ]);
pub const PLAIN: Picture = Picture::new(&["74hc165", "l293d"], footprint, paint).entries(&[
    Entry::new(LOGIC, "74HC165 shift register, inputs", "wokwi-74hc165", "sr"),
    Entry::new(MOTION, "L293D motor driver", "l293d", "driver"),
]);
pub const STEP_DRIVER: Picture = Picture::new(&["a4988"], carrier_footprint, paint_carrier)
    .words(|part| format!("{} steps", number(value(part, "steps"))))
    .entries(&[Entry::new(MOTION, "A4988 stepper driver", "wokwi-a4988", "driver")]);

fn footprint(form: &Form) -> Footprint {
    let [first, second] = match form.kind_name() {
        "74hc595" => ["Q1 Q2 Q3 Q4 Q5 Q6 Q7 GND", "Q7S MR SHCP STCP OE DS Q0 VCC"],
        "nlsf595" => ["QB QC QD QE QF QG QH GND", "SQH SCLR SCK RCK OE SI QA VCC"],
        "74hc165" => ["PL CP D4 D5 D6 D7 Q7_N GND", "Q7 DS D0 D1 D2 D3 CE VCC"],
        _ => ["EN1 IN1 OUT1 GND.1 GND.2 OUT2 IN2 VS", "EN2 IN3 OUT3 GND.3 GND.4 OUT4 IN4 VCC"],
    };
    // Pins are counted anticlockwise.
    Footprint::new(74.9, 31.6).across((4.2, 30.2), first).run((71.4, 1.4), (-PITCH, 0.0), second)
}

fn paint(pen: &Pen, form: &Form, footprint: &Footprint) {
    for (_, at) in &footprint.legs[..8] {
        pen.block(around((at.x, 15.8), 2.4, 31.0), 1.0, TIN);
        pen.block(around((at.x, 15.8), 5.0, 25.5), 0.6, TIN);
    }
    pen.body([0.0, 5.3, 75.6, 21.0], 1.5, PLASTIC);
    pen.polygon(&pen.arc((0.6, 15.8), 3.4, 0.0, 180.0), darker(PLASTIC, 0.55));
    pen.disc((5.5, 22.4), 1.3, darker(PLASTIC, 0.55));
    let y = if form.is("595") { 12.6 } else { 15.8 };
    pen.text((38.5, y), &form.kind_name().to_uppercase(), 8.5, ETCHING);
}

/// Its outputs are in a row, with the last on the left.
fn show_outputs(stage: &mut Stage) {
    let byte = stage.value("value") as u8;
    for bit in 0..8u8 {
        let color = if byte >> bit & 1 != 0 { YELLOW } else { darker(PLASTIC, 0.55) };
        stage.pen.block(around((59.5 - 6.0 * f32::from(bit), 21.4), 4.0, 3.2), 0.0, color);
    }
}

fn carrier_footprint(_: &Form) -> Footprint {
    Footprint::new(57.4, 76.7)
        .down((4.8, 4.8), "ENABLE MS1 MS2 MS3 RESET SLEEP STEP DIR")
        .down((52.6, 4.8), "VMOT GND.2 2B 2A 1A 1B VDD GND.1")
}

fn paint_carrier(pen: &Pen, _: &Form, footprint: &Footprint) {
    pen.board(footprint.area(), MODULE_GREEN);
    footprint.legs.iter().for_each(|leg| pen.pad(leg.1));
    let short = ["EN", "MS1", "MS2", "MS3", "RST", "SLP", "STEP", "DIR"];
    for ((_, at), name) in footprint.legs.iter().zip(short) {
        pen.print_along(*at + vec2(4.6, 0.0), Vec2::RIGHT, name, 5.2, SILK);
    }
    pen.names(&footprint.legs[8..], Vec2::LEFT, 4.6, SILK);
    pen.square_chip((30.5, 38.4), 12.0, 5, "");
    pen.screw((29.5, 58.0), 3.6);
}
