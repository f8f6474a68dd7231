//! A resistor, with the bands of its value.

use super::prelude::*;
use crate::model::wiring;

pub const PICTURE: Picture = Picture::new(&["resistor"], footprint, paint)
    .words(words)
    .entries(&[Entry::new(BASICS, "Resistor", "wokwi-resistor", "r").with(&[("value", "220")])]);

/// The bands for the powers of ten from -2. The digits 0 to 9 are among them.
const BANDS: [u32; 12] = [
    0xC0C4C8, 0xC9A227, 0x111111, 0x7B4216, 0xD92B2B, 0xFF8A2B, 0xF5D90A, 0x259B48, 0x2B66C2,
    0x8E3FD1, 0x808080, 0xFFFFFF,
];
const CASE: Color32 = rgb(0xDFC295);

fn footprint(_: &Form) -> Footprint {
    Footprint::new(59.1, 11.3).run((0.0, 5.65), (58.8, 0.0), "1 2")
}

/// Two digits, and the power of ten that they are multiplied by.
fn code(ohms: f64) -> [i32; 3] {
    if ohms < 0.1 {
        return [0; 3];
    }
    let figures = |power: i32| (ohms / 10f64.powi(power)).round() as i32;
    let power = (-2..9).find(|power| figures(*power) < 100).unwrap_or(9);
    let figures = figures(power).min(99);
    [figures / 10, figures % 10, power]
}

fn paint(pen: &Pen, form: &Form, _: &Footprint) {
    pen.lead(&[(0.0, 5.65), (58.8, 5.65)]);
    let ends = [[13.0, 0.0, 10.5, 11.3], [35.3, 0.0, 10.5, 11.3]];
    ends.into_iter().for_each(|end| pen.body(end, 4.0, CASE));
    pen.block([20.0, 1.0, 19.0, 9.3], 0.0, CASE);
    let [first, second, power] = code(form.number("value", 0.0..=1e12, 1000.0).into());
    let bands = [(17.0, 0.2, first), (23.6, 1.0, second), (29.4, 1.0, power), (39.0, 0.2, -1)];
    for (x, top, band) in bands {
        pen.block([x, top, 3.1, 11.3 - 2.0 * top], 0.0, rgb(BANDS[(band + 2) as usize]));
    }
    pen.block([16.0, 2.2, 27.0, 1.6], 0.8, gloss(0.35));
}

fn words(part: PartState) -> String {
    let value = match part.placed().settings.number("value") {
        ohms @ 1e6.. => format!("{} MΩ", number(ohms / 1e6)),
        ohms @ 1e3.. => format!("{} kΩ", number(ohms / 1e3)),
        ohms => format!("{} Ω", number(ohms)),
    };
    match wiring::rail(part).filter(|_| wiring::pins(part).iter().count() > 0) {
        Some(volts) if volts.0 > 0.0 => format!("{value} pull-up"),
        Some(_) => format!("{value} pull-down"),
        None => value,
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_bands_spell_the_value() {
        let cases = [
            (220.0, [2, 2, 1]),
            (4700.0, [4, 7, 2]),
            (1e6, [1, 0, 5]),
            (999.0, [1, 0, 2]),
            (4.7, [4, 7, -1]),
            (0.0, [0, 0, 0]),
            (1e12, [9, 9, 9]),
        ];
        for (ohms, bands) in cases {
            assert_eq!(super::code(ohms), bands, "{ohms}");
        }
    }
}
