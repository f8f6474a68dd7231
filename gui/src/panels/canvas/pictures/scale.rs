//! How a control's values lie along a slider.

use std::ops::RangeInclusive;

use unosim_circuit::Quantity;

use super::words::rounded;

/// Where a slider over powers of ten starts.
const FAINTEST: f64 = 0.1;

pub struct Scale {
    range: RangeInclusive<f64>,
    is_in_powers: bool,
}

impl Scale {
    pub fn new(control: &Quantity, range: RangeInclusive<f64>) -> Self {
        // A usual value that would be lost at the left end calls for powers of ten, as light does.
        let is_in_powers =
            *range.start() == 0.0 && (1.0..range.end() / 100.0).contains(&control.initial);
        Self { range, is_in_powers }
    }

    /// The positions of its two ends.
    pub fn span(&self) -> RangeInclusive<f64> {
        self.position(*self.range.start())..=self.position(*self.range.end())
    }

    /// From one position to the next.
    pub fn step(&self) -> f64 {
        if self.is_in_powers { 0.05 } else { 1.0 / steps(&self.range) }
    }

    pub fn position(&self, value: f64) -> f64 {
        if self.is_in_powers { value.max(FAINTEST).log10() } else { value }
    }

    /// The round value nearest to a position.
    pub fn value(&self, position: f64) -> f64 {
        let value = match self.is_in_powers {
            true => rounded(10f64.powf(position), 10f64.powf(2.0 - position.floor())),
            false => rounded(position, steps(&self.range)),
        };
        value.clamp(*self.range.start(), *self.range.end())
    }
}

/// How many steps a slider has to one unit: the power of ten that gives it a few hundred in all.
pub fn steps(range: &RangeInclusive<f64>) -> f64 {
    10f64.powf((200.0 / (range.end() - range.start())).log10().ceil())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sliders_stop_at_round_values() {
        let cases = [
            (-40.0..=80.0, 24.0, 23.4567, 23.5),
            (0.0..=1.0, 0.0, 0.12345, 0.123),
            (3e4..=11e4, 101_325.0, 99_949.0, 99_900.0),
            (0.0..=1e5, 500.0, 2.5, 316.0),
        ];
        for (range, usual, position, expected) in cases {
            let control = Quantity::new("x", range.clone(), usual);
            assert_eq!(Scale::new(&control, range).value(position), expected);
        }
    }
}
