//! A part's numbers, in words.

use unosim_circuit::{PartState, Quantity, SUPPLY};

/// A control or a reading.
pub fn value(part: PartState, name: &str) -> f64 {
    part.value(name).unwrap_or_default()
}

/// Whether the leg of this name is at a high level.
pub fn is_high(part: PartState, leg: &str) -> bool {
    let volts = part.kind().leg(leg).and_then(|leg| part.volts(leg));
    volts.is_some_and(|volts| volts.0 > SUPPLY.0 / 2.0)
}

/// One of two words, by whether a switch is on.
pub fn either(part: PartState, name: &str, on: &str, off: &str) -> String {
    if value(part, name) >= 0.5 { on } else { off }.into()
}

/// Its first reading, or else its first control.
pub fn summary(part: PartState) -> String {
    let first = part.kind().readings.iter().chain(part.kind().controls).next();
    first.map(|it| in_words(it, value(part, it.name))).unwrap_or_default()
}

/// A value with its unit, or else with its name.
pub fn in_words(quantity: &Quantity, value: f64) -> String {
    match (quantity.name, quantity.unit) {
        ("on", _) => if value >= 0.5 { "on" } else { "off" }.into(),
        (name, _) if quantity.is_switch => format!("{name} {}", u8::from(value >= 0.5)),
        (name, "") => format!("{name} {}", number(value)),
        (_, unit) => with_unit(value, unit),
    }
}

pub fn with_unit(value: f64, unit: &str) -> String {
    let space = if matches!(unit, "" | "°" | "%") { "" } else { " " };
    format!("{}{space}{unit}", number(value))
}

/// A number with at most three decimals, and no zeros at their end.
pub fn number(value: f64) -> String {
    rounded(value, 1000.0).to_string()
}

/// The nearest of so many steps to one unit. Adding zero turns -0 into 0.
pub fn rounded(value: f64, steps: f64) -> f64 {
    let count = (value * steps).round();
    0.0 + if steps < 1.0 { count * (1.0 / steps).round() } else { count / steps }
}
