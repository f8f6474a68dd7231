//! The HX711 converter, with a load cell on its channel A.

use unosim_circuit::{
    Attribute, BoardTime, Context, Cycles, Device, Kind, Quantity, Settings, legs,
};

legs! {
    DT: PushPull "dt" | "DOUT" | "data";
    SCK: Input "sck" | "PD_SCK" | "clock";
    GND: Ground "gnd";
    VCC: Supply "vcc";
}

pub(super) static KIND: Kind = Kind::new("hx711", LEGS, build)
    .types(&["wokwi-hx711"])
    .summary(
        "An HX711 with a load cell, at ten samples a second. It counts 420 a kilogram at a gain of \
         128, and half that at 64. Channel B gives the count in `channelB`.",
    )
    .controls(&[
        Quantity::new("load", -MOST_KILOGRAMS..=MOST_KILOGRAMS, 0.0).unit("kg"),
        Quantity::new("channelB", -FULL_SCALE..=FULL_SCALE - 1.0, 0.0),
    ])
    .readings(&[Quantity::new("gain", 32.0..=128.0, 128.0)])
    .attributes(&[
        Attribute::picture("type", "50kg"),
        Attribute::number("weight", -MOST_KILOGRAMS..=MOST_KILOGRAMS, "0").starts("load"),
    ]);

const COUNTS_PER_KILOGRAM: f64 = 420.0;
const FULL_SCALE: f64 = (1 << 23) as f64;
/// A little more than fills the converter. The cell's own rating is no limit.
const MOST_KILOGRAMS: f64 = 20_000.0;
const BITS: u8 = 24;
const SAMPLE_MILLIS: u64 = 100;
/// After a reset, or a change of channel or gain.
const SETTLING_MILLIS: u64 = 400;
const POWER_DOWN_MICROS: u64 = 60;

#[derive(Clone, Copy, PartialEq)]
enum Input {
    A128,
    B32,
    A64,
}

#[derive(Clone, Copy, PartialEq)]
enum Phase {
    Settling,
    Ready,
    /// The clock has risen this many times since the sample was ready.
    Clocked(u8),
    PoweredDown,
}

#[derive(Clone)]
struct Hx711 {
    phase: Phase,
    input: Input,
    sample: i32,
    /// Samples end at this time, and at each period after it.
    sample_ends: Cycles,
}

/// It starts with a sample ready, since a real one settles while the bootloader waits.
fn build(_: &Settings) -> Box<dyn Device> {
    Box::new(Hx711 {
        phase: Phase::Ready,
        input: Input::A128,
        sample: 0,
        sample_ends: Cycles::ZERO,
    })
}

impl Hx711 {
    fn convert(&self, context: &Context) -> i32 {
        let counts = match self.input {
            Input::A128 => context.control("load") * COUNTS_PER_KILOGRAM,
            Input::A64 => context.control("load") * COUNTS_PER_KILOGRAM / 2.0,
            Input::B32 => context.control("channelB"),
        };
        counts.round().clamp(-FULL_SCALE, FULL_SCALE - 1.0) as i32
    }

    fn clock_rose(&mut self, context: &mut Context) {
        context.wake_after(Cycles::from_micros(POWER_DOWN_MICROS) + Cycles(1));
        let pulses = match self.phase {
            Phase::Ready => {
                self.sample = self.convert(context);
                1
            }
            Phase::Clocked(pulses) => pulses.saturating_add(1),
            Phase::Settling | Phase::PoweredDown => return,
        };
        self.phase = Phase::Clocked(pulses);
        context.set(DT, pulses > BITS || self.sample >> (BITS - pulses) & 1 != 0);
        if pulses > BITS + 3 {
            context.warn(
                "part-timing",
                "got over 27 clock pulses for one sample, and a real one would give a wrong one; wait for DT to go low before each read",
            );
        }
    }

    fn clock_fell(&mut self, context: &mut Context) {
        let (now, period) = (context.now(), Cycles::from_millis(SAMPLE_MILLIS));
        match self.phase {
            Phase::PoweredDown => {
                self.settle(context, Input::A128, Cycles::from_millis(SETTLING_MILLIS))
            }
            Phase::Settling => context.wake_at(self.sample_ends),
            Phase::Ready => context.cancel_wake(),
            Phase::Clocked(pulses) => {
                // A read is left time to finish, so that the next sample never spoils it.
                let spare = if pulses < BITS { period } else { Cycles::from_millis(1) };
                let periods = (now + spare).saturating_sub(self.sample_ends).0.div_ceil(period.0);
                context.wake_at(self.sample_ends + Cycles(periods * period.0));
            }
        }
    }

    fn settle(&mut self, context: &mut Context, input: Input, time: Cycles) {
        (self.phase, self.input, self.sample_ends) = (Phase::Settling, input, context.now() + time);
        context.wake_at(self.sample_ends);
    }

    fn chosen_input(&self) -> Input {
        match self.phase {
            Phase::Clocked(25) => Input::A128,
            Phase::Clocked(26) => Input::B32,
            Phase::Clocked(27) => Input::A64,
            _ => self.input,
        }
    }
}

impl Device for Hx711 {
    fn start(&mut self, context: &mut Context) {
        self.sample_ends = context.now();
        self.wake(context);
    }

    fn legs_changed(&mut self, context: &mut Context) {
        if context.rose(SCK) {
            self.clock_rose(context);
        } else if context.fell(SCK) {
            self.clock_fell(context);
        }
    }

    fn wake(&mut self, context: &mut Context) {
        if context.is_high(SCK) {
            self.phase = Phase::PoweredDown;
        } else if self.chosen_input() != self.input {
            let rest = Cycles::from_millis(SETTLING_MILLIS - SAMPLE_MILLIS);
            self.settle(context, self.chosen_input(), rest);
        } else {
            self.phase = Phase::Ready;
        }
        context.set(DT, self.phase != Phase::Ready);
    }

    fn reading(&self, _: &str, _: Cycles) -> f64 {
        match self.chosen_input() {
            Input::A128 => 128.0,
            Input::B32 => 32.0,
            Input::A64 => 64.0,
        }
    }
}
