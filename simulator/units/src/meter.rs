//! Duty and frequency, measured from a pin's edges.

use crate::{CLOCK_HZ, Cycles, Level};

/// A measured waveform.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Pwm {
    /// The share of the last whole period for which the pin was high, from 0 to 1.
    /// A steady pin is 0 or 1.
    pub duty: f64,
    /// Hertz, or `None` for a steady pin.
    pub frequency: Option<f64>,
}

impl Pwm {
    /// How bright an LED on the pin looks, from 0 to 1, while the pin is at `level`.
    pub fn brightness(self, level: Level) -> f64 {
        // Slower than this, the eye sees blinking and not dimming.
        const FLICKER_HZ: f64 = 30.0;
        if self.frequency.is_some_and(|hertz| hertz >= FLICKER_HZ) {
            self.duty
        } else {
            f64::from(level.is_high())
        }
    }
}

/// Follows one pin, and remembers its last whole period.
#[derive(Clone, Copy, Debug, Default)]
pub struct Meter {
    level: Level,
    /// The last three edges, newest first.
    edges: [Option<Cycles>; 3],
}

impl Meter {
    /// A meter on a pin that is at this level.
    pub fn starting_at(level: Level) -> Self {
        Self { level, edges: [None; 3] }
    }

    /// The level that it last saw.
    pub fn level(&self) -> Level {
        self.level
    }

    /// Notes the level at a moment, and says whether that is an edge.
    #[inline]
    pub fn observe(&mut self, at: Cycles, level: Level) -> bool {
        let changed = level != self.level;
        if changed {
            self.level = level;
            self.edges = [Some(at), self.edges[0], self.edges[1]];
        }
        changed
    }

    /// The waveform at a moment.
    pub fn read(&self, now: Cycles) -> Pwm {
        match self.edges {
            // A pin that has missed two periods has stopped.
            [Some(last), Some(middle), Some(first)]
                if last > first && now.saturating_sub(last).0 <= 2 * (last - first).0 =>
            {
                let period = (last - first).0 as f64;
                let high = if self.level.is_high() { middle - first } else { last - middle };
                Pwm { duty: high.0 as f64 / period, frequency: Some(CLOCK_HZ as f64 / period) }
            }
            _ => Pwm { duty: f64::from(self.level.is_high()), frequency: None },
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_whole_period_is_measured_after_either_edge_until_the_pin_stops() {
        let quarter = Pwm { duty: 0.25, frequency: Some(1000.0) };
        let mut meter = Meter::default();
        for (at, high) in [(0, true), (4000, false), (16_000, true)] {
            meter.observe(Cycles(at), high.into());
        }
        assert_eq!(meter.read(Cycles(17_000)), quarter);
        meter.observe(Cycles(20_000), Level::Low);
        assert_eq!(meter.read(Cycles(21_000)), quarter);
        assert_eq!(meter.read(Cycles(60_000)), Pwm { duty: 0.0, frequency: None });
    }
}
