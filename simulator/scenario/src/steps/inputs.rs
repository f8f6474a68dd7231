//! Driving pins from outside, and resetting the board.

use std::sync::Arc;

use async_trait::async_trait;
use unosim_board::{
    Cycles, Input, Level, Pin, Reset, SUPPLY, Signal, Source, Volts, counts_to_volts,
};

use super::{Action, Kind, PIN};
use crate::format::{Fields, Form, Key, Node};
use crate::play::{Halt, Player};
use crate::problem::Mistake;

const SET_PIN_KEYS: &[Key] = &[
    PIN,
    Key::required(
        "value",
        Form::Either(&[Form::Level, Form::Choice(&["float", "pull-up", "pull-down"])]),
        "A level, a resistor's pull, or float to let go.",
    ),
];

pub const SET_PIN: Kind = Kind {
    name: "set-pin",
    about: "Drive a level from outside.",
    form: Form::Map(SET_PIN_KEYS),
    example: "{pin: 2, value: high}",
    read: |node, _| {
        let fields = Fields::read(node, "`set-pin`", SET_PIN_KEYS)?;
        let (pin, value) = (fields.need("pin")?.pin()?, fields.need("value")?);
        let source = match value.text()?.to_ascii_lowercase().as_str() {
            "float" => Source::Open,
            "pull-up" => Source::Pull(Level::High),
            "pull-down" => Source::Pull(Level::Low),
            _ => Source::Level(value.level().map_err(|mistake| {
                mistake.help("use high, low, 1, 0, true, false, float, pull-up or pull-down")
            })?),
        };
        Ok(Arc::new(Input::Connect { pin, source }))
    },
};

const ANALOG_PIN: Key = Key::required("pin", Form::Pin, "A0 to A5, or the comparator's D6 or D7.");

fn analog_pin(node: &Node) -> Result<Pin, Mistake> {
    let pin = node.pin()?;
    let help = match pin.number() {
        6 | 7 | 14.. => return Ok(pin),
        channel @ ..6 => format!("did you mean `A{channel}`?"),
        _ => "use A0 to A5, or `set-pin` for a level".into(),
    };
    Err(node.mistake(format!("{pin} is not an analog input")).help(help))
}

const SET_ANALOG_KEYS: &[Key] = &[
    Key::required(
        "pin",
        Form::Either(&[Form::Pin, Form::Choice(&["AREF", "A6", "A7"])]),
        "A0 to A5, the comparator's D6 or D7, AREF, or a Nano's A6 or A7.",
    ),
    Key::optional("value", Form::Integer(0, 1023), "What the ADC reads against 5 V."),
    Key::optional("volts", Form::Volts, "The voltage, from 0 to 5."),
    Key::optional("over", Form::Duration, "Ramp to it in this time, while later steps run."),
];

pub const SET_ANALOG: Kind = Kind {
    name: "set-analog",
    about: "Put a voltage on a pin.",
    form: Form::Map(SET_ANALOG_KEYS),
    example: "{pin: A0, value: 512}",
    read: |node, reader| {
        let fields = Fields::read(node, "`set-analog`", SET_ANALOG_KEYS)?;
        let name = fields.need("pin")?;
        let extra = reader.plan.extra_pin(name.text()?).filter(|(name, _)| *name != "RESET");
        let to = match fields.one_of("value", "volts")? {
            ("volts", volts) => volts.volts()?,
            (_, counts) => counts_to_volts(counts.integer(0..=1023).map_err(|mistake| {
                mistake.help("use a whole number from 0 to 1023, or `volts` in place of `value`")
            })?),
        };
        if let Some((name, _)) = extra {
            if let Some(over) = fields.get("over") {
                return Err(over.mistake(format!("{name} takes no ramp")).help("remove `over`"));
            }
            return Ok(Arc::new(Input::Control {
                part: String::new(),
                name: name.into(),
                value: to.0,
            }));
        }
        let pin = analog_pin(name)?;
        Ok(match fields.maybe("over", Node::duration)? {
            Some(over) => Arc::new(Ramp { pin, to, over }),
            None => Arc::new(Input::Connect { pin, source: Source::Analog(Signal::Steady(to)) }),
        })
    },
};

#[derive(Debug)]
struct Ramp {
    pin: Pin,
    to: Volts,
    over: Cycles,
}

#[async_trait(?Send)]
impl Action for Ramp {
    async fn play(&self, player: &mut Player<'_>) -> Result<(), Halt> {
        let Self { pin, to, over } = *self;
        let ramp =
            Signal::Ramp { from: player.board().volts(pin), to, start: player.clock(), over };
        player.apply(Input::Connect { pin, source: Source::Analog(ramp) }).await
    }
}

const SHAPES: [&str; 3] = ["sine", "sawtooth", "noise"];

const SET_WAVE_KEYS: &[Key] = &[
    ANALOG_PIN,
    Key::required("shape", Form::Choice(&SHAPES), "sine, sawtooth or noise."),
    Key::optional("period", Form::Duration, "The period of a sine or a sawtooth."),
    Key::optional("low", Form::Volts, "The lowest voltage; 0 by default."),
    Key::optional("high", Form::Volts, "The highest voltage; 5 by default."),
];

pub const SET_WAVE: Kind = Kind {
    name: "set-wave",
    about: "Put a moving voltage on a pin.",
    form: Form::Map(SET_WAVE_KEYS),
    example: "{pin: A0, shape: sine, period: 2s}",
    read: |node, _| {
        let fields = Fields::read(node, "`set-wave`", SET_WAVE_KEYS)?;
        let pin = analog_pin(fields.need("pin")?)?;
        let low = fields.maybe("low", Node::volts)?.unwrap_or(Volts(0.0));
        let high = fields.maybe("high", Node::volts)?.unwrap_or(SUPPLY);
        let period = || {
            let node = fields.need("period")?;
            let period = Some(node.duration()?).filter(|period| *period > Cycles::ZERO);
            period.ok_or_else(|| node.mistake("a period can't be zero").help("write it like 2s"))
        };
        let signal =
            match (SHAPES[fields.need("shape")?.choice("a shape", &SHAPES)?], fields.get("period"))
            {
                ("sine", _) => Signal::Sine { low, high, period: period()? },
                ("sawtooth", _) => Signal::Sawtooth { low, high, period: period()? },
                (_, Some(period)) => {
                    return Err(period.mistake("noise has no period").help("remove it"));
                }
                (_, None) => Signal::Noise { low, high },
            };
        Ok(Arc::new(Input::Connect { pin, source: Source::Analog(signal) }))
    },
};

const RESETS: [&str; 2] = ["button", "power"];

pub const RESET: Kind = Kind {
    name: "reset",
    about: "Restart the board; the EEPROM stays.",
    form: Form::Choice(&RESETS),
    example: "button",
    read: |node, _| {
        Ok(Arc::new(Input::Reset(
            [Reset::Button, Reset::Power][node.choice("a way to reset", &RESETS)?],
        )))
    },
};
