//! Measuring duty and frequency.

use std::sync::Arc;

use async_trait::async_trait;
use unosim_board::{BoardTime, CLOCK_HZ, Cycles, Pin, Pwm};

use super::{Action, Kind, PIN, TIMEOUT, pins};
use crate::format::{Fields, Form, Key, Node, Tolerance, percent};
use crate::play::{Halt, Player};
use crate::quote;

/// A pin that is meant to be steady is so after this long: what moves more slowly is blinking.
const STEADY_MS: u64 = 100;

/// Fast periods are averaged over this long, which evens out an interrupt's jitter.
const SHORTEST_MS: u64 = 2;

/// Slow periods are enough once they add up to this.
const LONGEST_MS: u64 = 100;

const USUAL_TOLERANCE: f64 = 0.01;

const KEYS: &[Key] = &[
    PIN,
    Key::required("duty", Form::Percentage, "The share of a period for which the pin is high."),
    Key::optional("frequency", Form::Frequency, "Such as 490Hz."),
    Key::optional(
        "tolerance",
        Form::Either(&[Form::Percentage, Form::Frequency]),
        "Points of duty and percent of frequency, 1% by default; in Hz, for the frequency alone.",
    ),
    TIMEOUT,
];

pub const EXPECT_PWM: Kind = Kind {
    name: "expect-pwm",
    about: "Measure the next whole periods. A steady pin is 0% or 100%.",
    form: Form::Map(KEYS),
    example: "{pin: 9, duty: 75%}",
    read: |node, reader| {
        let fields = Fields::read(node, "`expect-pwm`", KEYS)?;
        let tolerance = fields.maybe("tolerance", |node| {
            if node.text()?.to_lowercase().ends_with("hz") {
                return node.hertz().map(Tolerance::Amount);
            }
            let points = node.quantity(&[("", 0.01)]).filter(|share| (0.0..=1.0).contains(share));
            points.map_or_else(|| node.share(), Ok).map(Tolerance::Share)
        })?;
        let frequency_tolerance = tolerance.unwrap_or(Tolerance::Share(USUAL_TOLERANCE));
        Ok(Arc::new(Expect {
            pin: reader.watch(fields.need("pin")?.pin()?),
            duty: fields.need("duty")?.share()?,
            frequency: fields.maybe("frequency", Node::hertz)?,
            duty_tolerance: Tolerance::Amount(match frequency_tolerance {
                Tolerance::Share(points) => points,
                Tolerance::Amount(_) => USUAL_TOLERANCE,
            }),
            frequency_tolerance,
            timeout: fields.maybe("timeout", Node::duration)?,
        }))
    },
};

#[derive(Debug)]
struct Expect {
    pin: Pin,
    duty: f64,
    frequency: Option<f64>,
    duty_tolerance: Tolerance,
    frequency_tolerance: Tolerance,
    timeout: Option<Cycles>,
}

/// Whole periods, added up.
#[derive(Clone, Copy, Default)]
struct Periods {
    count: u32,
    length: Cycles,
    high: Cycles,
}

impl Periods {
    fn average(self) -> Pwm {
        let length = self.length.0.max(1) as f64;
        Pwm {
            duty: self.high.0 as f64 / length,
            frequency: Some(CLOCK_HZ as f64 * f64::from(self.count) / length),
        }
    }
}

impl Expect {
    fn allows(&self, seen: Pwm) -> bool {
        let hertz = seen.frequency.unwrap_or(0.0);
        self.duty_tolerance.allows(self.duty, seen.duty)
            && self
                .frequency
                .is_none_or(|expected| self.frequency_tolerance.allows(expected, hertz))
    }

    async fn measure(&self, player: &mut Player<'_>) -> Result<Pwm, Halt> {
        let deadline = player.after(player.timeout(self.timeout));
        let may_be_steady =
            [0.0, 1.0].into_iter().any(|duty| self.allows(Pwm { duty, frequency: None }));
        let (mut first, mut later) = (None::<Periods>, Periods::default());
        let mut edges = Vec::with_capacity(3);
        loop {
            let steady_at = player.after(Cycles::from_millis(STEADY_MS));
            let until = if may_be_steady { steady_at.min(deadline) } else { deadline };
            let Some(edge) = player.next_edge(self.pin, until).await? else {
                let steady = Pwm {
                    duty: f64::from(player.board().level(self.pin).is_high()),
                    frequency: None,
                };
                return Ok(if later.count > 0 && !may_be_steady {
                    later.average()
                } else {
                    steady
                });
            };
            edges.push(edge.at);
            let [start, middle, end] = edges[..] else { continue };
            edges.drain(..2);
            let high = if edge.level.is_high() { middle - start } else { end - middle };
            let period = Periods { count: 1, length: end - start, high };

            // A new duty takes hold only at the end of a timer's period, so the first may be a
            // mixture. It counts only where it is too slow to be a timer's.
            let Some(first) = first else {
                if period.length >= Cycles::from_millis(LONGEST_MS) {
                    return Ok(period.average());
                }
                first = Some(period);
                continue;
            };
            later = Periods {
                count: later.count + 1,
                length: later.length + period.length,
                high: later.high + high,
            };
            if (later.count >= 2 && later.length >= Cycles::from_millis(SHORTEST_MS))
                || first.length + later.length >= Cycles::from_millis(LONGEST_MS)
            {
                return Ok(later.average());
            }
        }
    }
}

#[async_trait(?Send)]
impl Action for Expect {
    async fn play(&self, player: &mut Player<'_>) -> Result<(), Halt> {
        let (pin, seen) = (self.pin, self.measure(player).await?);
        if self.allows(seen) {
            return Ok(());
        }
        let hertz = |hertz| format!("{} Hz", quote::number(hertz, 2));
        let mut expected = format!(
            "{pin} at {} ± {} duty",
            percent(self.duty),
            percent(self.duty_tolerance.around(0.0))
        );
        if let Some(frequency) = self.frequency {
            expected += &format!(
                " and {} ± {}",
                hertz(frequency),
                hertz(self.frequency_tolerance.around(frequency))
            );
        }
        let rate = match seen.frequency {
            Some(frequency) => format!(" and {}", hertz(frequency)),
            None => format!(": steady {}{}", player.board().level(pin), pins::remark(player, pin)),
        };
        Err(Halt::missed_on(pin, expected, format!("{} duty{rate}", percent(seen.duty))))
    }
}
