//! How bright a lamp looks that is switched faster than the eye follows.

use unosim_units::{Cycles, Meter};

/// The eye's memory is this many slots of [`SLOT`] cycles, which is 33 ms.
const SLOTS: u64 = 64;
const SLOT: u64 = 8192;
const WINDOW: Cycles = Cycles(SLOTS * SLOT);
/// A period is uneven when its length or its lit time is off the last one's by this share of it.
const UNEVEN: f64 = 0.1;
/// Fewer uneven periods than this are a change of brightness, and no pattern.
const PATTERN_PERIODS: u32 = 8;

/// Follows one LED. Even pulses give their duty at once. Uneven ones, as in a multiplexed matrix,
/// give their mean. Below 30 Hz the LED is seen to blink.
#[derive(Clone, Debug)]
pub struct Light {
    meter: Meter,
    last_edge: Cycles,
    /// The cycles for which it was lit in each slot, up to `last_edge`.
    lit: [u16; SLOTS as usize],
    last_rise: Cycles,
    /// The length and the lit time of the last whole period.
    period: [Cycles; 2],
    uneven: Option<UnevenPeriods>,
}

#[derive(Clone, Copy, Debug)]
struct UnevenPeriods {
    first: Cycles,
    last: Cycles,
    periods: u32,
}

impl Default for Light {
    fn default() -> Self {
        Self {
            meter: Meter::default(),
            last_edge: Cycles::ZERO,
            lit: [0; SLOTS as usize],
            last_rise: Cycles::ZERO,
            period: [Cycles::ZERO; 2],
            uneven: None,
        }
    }
}

impl Light {
    /// Notes whether it is lit from now on.
    #[inline]
    pub fn set(&mut self, now: Cycles, is_lit: bool) {
        if is_lit != self.is_lit() {
            self.switch(now.max(self.last_edge), is_lit);
        }
    }

    /// Whether it is lit at this instant.
    #[inline]
    pub fn is_lit(&self) -> bool {
        self.meter.level().is_high()
    }

    /// How bright it looks, from 0 to 1.
    pub fn brightness(&self, now: Cycles) -> f64 {
        let is_pattern = self.uneven.is_some_and(|it| {
            it.periods >= PATTERN_PERIODS
                && it.last - it.first >= WINDOW
                && now.saturating_sub(it.last) < WINDOW
        });
        if is_pattern {
            self.mean(now)
        } else {
            self.meter.read(now).brightness(self.meter.level())
        }
    }

    /// The share of the last 33 ms for which it was lit.
    pub fn mean(&self, now: Cycles) -> f64 {
        let mut light = self.clone();
        light.fill(now.max(self.last_edge));
        let span = light.last_edge.0.min((SLOTS - 1) * SLOT + light.last_edge.0 % SLOT);
        if span == 0 {
            return f64::from(self.is_lit());
        }
        light.lit.iter().map(|cycles| f64::from(*cycles)).sum::<f64>() / span as f64
    }

    fn switch(&mut self, now: Cycles, is_lit: bool) {
        if is_lit {
            self.end_period(now);
        }
        self.fill(now);
        self.meter.observe(now, is_lit.into());
    }

    fn end_period(&mut self, now: Cycles) {
        let period = [now - self.last_rise, self.last_edge.saturating_sub(self.last_rise)];
        let slack = period[0].0 as f64 * UNEVEN;
        let is_uneven =
            period.iter().zip(self.period).any(|(a, b)| a.0.abs_diff(b.0) as f64 > slack);
        (self.last_rise, self.period) = (now, period);
        if period[0] > WINDOW {
            self.uneven = None;
        } else if is_uneven {
            self.uneven = Some(match self.uneven.filter(|it| now - it.last < WINDOW) {
                Some(it) => {
                    UnevenPeriods { last: now, periods: it.periods.saturating_add(1), ..it }
                }
                None => UnevenPeriods { first: now, last: now, periods: 1 },
            });
        }
    }

    /// Brings the slots up to `now`.
    fn fill(&mut self, now: Cycles) {
        let (from, last) = (self.last_edge.0, now.0 / SLOT);
        if from / SLOT == last {
            self.lit[(last % SLOTS) as usize] += u16::from(self.is_lit()) * (now.0 - from) as u16;
            self.last_edge = now;
            return;
        }
        for slot in (from / SLOT).max(last.saturating_sub(SLOTS - 1))..=last {
            let (start, end) = (from.max(slot * SLOT), now.0.min((slot + 1) * SLOT));
            let added = if self.is_lit() { (end - start) as u16 } else { 0 };
            let cycles = &mut self.lit[(slot % SLOTS) as usize];
            *cycles = added + if slot == from / SLOT { *cycles } else { 0 };
        }
        self.last_edge = now;
    }
}

#[cfg(test)]
mod tests {
    use unosim_units::BoardTime;

    use super::*;

    /// Plays pairs of lit and dark microseconds, and gives the time at the end.
    fn play(light: &mut Light, mut now: Cycles, pattern: &[(u64, u64)], times: usize) -> Cycles {
        for (lit, dark) in pattern.iter().cycle().take(pattern.len() * times) {
            light.set(now, true);
            light.set(now + Cycles::from_micros(*lit), false);
            now += Cycles::from_micros(lit + dark);
        }
        now
    }

    #[test]
    fn even_pulses_give_their_duty_at_once() {
        let mut light = Light::default();
        let now = play(&mut light, Cycles::ZERO, &[(500, 1500)], 100);
        assert_eq!(light.brightness(now), 0.25);
        let now = play(&mut light, now, &[(1500, 500)], 2);
        assert_eq!(light.brightness(now), 0.75);
    }

    #[test]
    fn uneven_pulses_give_their_mean_at_any_moment() {
        let mut light = Light::default();
        let mut now = play(&mut light, Cycles::ZERO, &[(900, 100), (100, 2900)], 20);
        for pulse in [(900, 100), (100, 2900)] {
            now = play(&mut light, now, &[pulse], 1);
            assert!((light.brightness(now) - 0.25).abs() < 0.03, "{}", light.brightness(now));
        }
        assert_eq!(light.brightness(now + Cycles::from_millis(40)), 0.0);
    }

    #[test]
    fn slow_blinking_and_the_end_of_a_bounce_are_seen_as_they_are() {
        let mut light = Light::default();
        let now = play(&mut light, Cycles::ZERO, &[(100_000, 100_000)], 4);
        assert_eq!(light.brightness(now), 0.0);
        let now = play(&mut light, now, &[(30, 90), (110, 20)], 2);
        light.set(now, true);
        assert_eq!(light.brightness(now + Cycles::from_millis(1)), 1.0);
    }
}
