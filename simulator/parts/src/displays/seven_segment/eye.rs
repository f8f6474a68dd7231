//! What an eye makes of digits that are lit in turn.
//!
//! The eye measures how long one scan of the display takes, and adds up each LED's light over one
//! scan at a time. An LED that got much less than the others was a ghost. A picture is seen once
//! two scans in a row give it, so a number that changes during a scan is not seen half new.

use unosim_circuit::{CLOCK_HZ, Cycles};

/// Four digits of eight LEDs, and the colon as a fifth digit of one.
pub(super) const GROUPS: usize = 5;
pub(super) const COLON: usize = 32;
const LEDS: usize = COLON + 1;

const MILLISECOND: u64 = CLOCK_HZ / 1000;
/// With no scan, LEDs are seen once they have been left alone for this long.
const SETTLING: Cycles = Cycles(MILLISECOND / 2);
/// Faster scans are added up for this long.
const SHORTEST_SCAN: Cycles = Cycles(2 * MILLISECOND);
/// A scan may pause for this long, or for two of its turns, and still be seen.
const PAUSE: Cycles = Cycles(40 * MILLISECOND);
/// An LED with less than this share of its neighbours' light is a ghost.
const GHOST: f64 = 0.4;
/// The same, in a digit that is dark for most of its turn.
const BRIEF_GHOST: f64 = 0.1;
/// A digit with less than this share of the brightest one's light is too dim to see.
const TOO_DIM: f64 = 0.02;
/// After this many scans that all differ, the last is seen.
const RESTLESS_SCANS: u8 = 4;

/// The display at one instant.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Instant {
    /// Bit 8 × digit + segment.
    pub lit: u64,
    /// The digits whose common leg is on.
    pub selected: u8,
}

/// One LED's flashes. A burst is those of one turn, which ghosts or PWM may break up.
#[derive(Clone, Copy, Default)]
struct Flashes {
    fell_at: Cycles,
    burst_at: Option<Cycles>,
    dark_before_burst: Cycles,
}

/// The cycles of light in one scan.
#[derive(Clone, Copy)]
struct Exposure {
    length: u64,
    lit: [u64; LEDS],
    selected: [u64; GROUPS],
}

impl Exposure {
    const EMPTY: Self = Self { length: 0, lit: [0; LEDS], selected: [0; GROUPS] };

    fn add(&mut self, instant: Instant, time: u64) {
        self.length += time;
        bits(instant.lit).for_each(|led| self.lit[led] += time);
        bits(instant.selected.into()).for_each(|group| self.selected[group] += time);
    }

    fn brightest(&self) -> f64 {
        most(&self.lit[..COLON])
    }

    /// The LEDs that were meant to be lit.
    fn picture(&self) -> u64 {
        let mut picture = 0;
        for (group, leds) in self.lit.chunks(8).enumerate() {
            let (brightest, turn) = (most(leds), self.selected[group] as f64);
            // A dim digit that was dark for most of its turn is a blank one with ghosts.
            if brightest <= (turn.min(self.brightest()) * GHOST).max(self.brightest() * TOO_DIM) {
                continue;
            }
            // A program that waits with its segments off lights them only while it writes them.
            let least = brightest * if brightest < turn * GHOST { BRIEF_GHOST } else { GHOST };
            for (segment, lit) in leds.iter().enumerate() {
                picture |= u64::from(*lit as f64 > least) << (group * 8 + segment);
            }
        }
        picture
    }
}

#[derive(Clone)]
struct Scan {
    /// The longest recent time from one burst of an LED to its next, and the dark part of that.
    period: Cycles,
    dark: Cycles,
    measured_at: Cycles,
    /// The start of the last period that any LED has completed.
    last_turn_began: Cycles,
    /// When an LED last flashed again.
    repeated_at: Cycles,
    exposure: Exposure,
    last_picture: Option<u64>,
    restless_scans: u8,
}

impl Scan {
    fn starting(now: Cycles) -> Self {
        Self {
            period: Cycles::ZERO,
            dark: Cycles::ZERO,
            measured_at: now,
            last_turn_began: now,
            repeated_at: now,
            exposure: Exposure::EMPTY,
            last_picture: None,
            restless_scans: RESTLESS_SCANS,
        }
    }

    fn measure(&mut self, now: Cycles, period: Cycles, dark: Cycles) {
        self.last_turn_began = now - period;
        if period >= self.period || now - self.measured_at > self.period {
            (self.period, self.dark, self.measured_at) = (period.max(SHORTEST_SCAN), dark, now);
        }
    }
}

#[derive(Clone)]
pub(super) struct Eye {
    /// An LED that comes round more slowly than this blinks.
    slowest_scan: Cycles,
    instant: Instant,
    lit_since: Cycles,
    now: Cycles,
    flashes: [Flashes; LEDS],
    deselected_at: [Cycles; GROUPS],
    scan: Option<Scan>,
    seen: u64,
    brightness: f64,
}

impl Eye {
    pub fn new(slowest_scan: Cycles) -> Self {
        Self {
            slowest_scan,
            instant: Instant::default(),
            lit_since: Cycles::ZERO,
            now: Cycles::ZERO,
            flashes: [Flashes::default(); LEDS],
            deselected_at: [Cycles::ZERO; GROUPS],
            scan: None,
            seen: 0,
            brightness: 0.0,
        }
    }

    /// Notes how the display stands from now on.
    pub fn set(&mut self, now: Cycles, instant: Instant) {
        if instant == self.instant {
            return;
        }
        self.advance(now);
        let Instant { lit: was_lit, selected } = std::mem::replace(&mut self.instant, instant);
        for group in bits((selected & !instant.selected).into()) {
            self.deselected_at[group] = self.now;
        }
        if was_lit != instant.lit {
            self.lit_since = self.now;
        }
        bits(was_lit & !instant.lit).for_each(|led| self.flashes[led].fell_at = self.now);
        bits(instant.lit & !was_lit).for_each(|led| self.note_flash(led));
    }

    /// The LEDs that look lit, and the share of the time for which the brightest is.
    pub fn look(&self, now: Cycles) -> (u64, f64) {
        let mut eye = self.clone();
        eye.advance(now);
        (eye.seen, eye.brightness)
    }

    fn note_flash(&mut self, led: usize) {
        let (now, flashes) = (self.now, &mut self.flashes[led]);
        let dark = now - flashes.fell_at;
        let mut period = flashes.burst_at.map(|at| now - at).filter(|it| *it <= self.slowest_scan);
        if let Some(scan) = self.scan.as_mut().filter(|_| period.is_some()) {
            scan.repeated_at = now;
            // An LED that stayed dark for a turn of its digit is part of a new picture.
            if scan.last_turn_began.min(self.deselected_at[led / 8]) > flashes.fell_at {
                period = None;
            }
        }
        let Some(period) = period else {
            flashes.dark_before_burst = self.scan.as_ref().map_or(Cycles::ZERO, |scan| scan.dark);
            flashes.burst_at = Some(now);
            return;
        };
        if dark.0 >= flashes.dark_before_burst.0 / 2 {
            (flashes.burst_at, flashes.dark_before_burst) = (Some(now), dark);
            self.scan.get_or_insert_with(|| Scan::starting(now)).measure(now, period, dark);
        }
    }

    fn advance(&mut self, to: Cycles) {
        while let Some(scan) = self.scan.as_mut().filter(|_| self.now < to) {
            let pause = (scan.period + scan.period).max(PAUSE).min(self.slowest_scan);
            if to > scan.repeated_at + pause {
                self.scan = None;
                break;
            }
            let time = scan.period.0.saturating_sub(scan.exposure.length).min((to - self.now).0);
            scan.exposure.add(self.instant, time);
            self.now += Cycles(time);
            if scan.exposure.length < scan.period.0 {
                break;
            }
            let exposure = std::mem::replace(&mut scan.exposure, Exposure::EMPTY);
            // A scan that has paused shows one digit or none, which is no new picture.
            if self.now - self.lit_since >= scan.period {
                continue;
            }
            let picture = exposure.picture();
            scan.restless_scans += 1;
            if scan.last_picture.replace(picture) == Some(picture)
                || scan.restless_scans > RESTLESS_SCANS
            {
                (self.seen, scan.restless_scans) = (picture, 0);
                self.brightness = exposure.brightest() / exposure.length as f64;
            }
        }
        self.now = self.now.max(to);
        if self.scan.is_none() && self.now - self.lit_since >= SETTLING {
            self.seen = self.instant.lit;
            self.brightness = f64::from(self.seen != 0);
        }
    }
}

fn most(cycles: &[u64]) -> f64 {
    cycles.iter().copied().max().unwrap_or(0) as f64
}

/// The numbers of the bits that are set.
fn bits(mut mask: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let bit = (mask != 0).then(|| mask.trailing_zeros() as usize);
        mask &= mask.wrapping_sub(1);
        bit
    })
}
