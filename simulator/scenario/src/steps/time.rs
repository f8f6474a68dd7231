//! Letting time pass, and repeating steps.

use std::sync::Arc;

use async_trait::async_trait;
use unosim_board::Cycles;

use super::{Action, Kind};
use crate::format::{Fields, Form, Key};
use crate::limits;
use crate::play::{Halt, Player};

const DELAY_KEYS: &[Key] =
    &[Key::required("until", Form::Duration, "A board time, counted from the program's start.")];

pub const DELAY: Kind = Kind {
    name: "delay",
    about: "Let time pass.",
    form: Form::Either(&[Form::Duration, Form::Map(DELAY_KEYS)]),
    example: "100ms",
    read: |node, _| {
        if !node.is_map() {
            return Ok(Arc::new(Delay::For(node.duration()?)));
        }
        Ok(Arc::new(Delay::Until(
            Fields::read(node, "`delay`", DELAY_KEYS)?.need("until")?.duration()?,
        )))
    },
};

#[derive(Debug)]
enum Delay {
    For(Cycles),
    Until(Cycles),
}

#[async_trait(?Send)]
impl Action for Delay {
    async fn play(&self, player: &mut Player<'_>) -> Result<(), Halt> {
        player
            .run_until(match *self {
                Self::For(duration) => player.after(duration),
                Self::Until(time) => time,
            })
            .await
    }
}

const REPEAT_KEYS: &[Key] = &[
    Key::required("times", Form::Integer(1, limits::STEPS_PLAYED), "How often."),
    Key::required("steps", Form::List(&Form::Step), "The steps to repeat."),
];

pub const REPEAT: Kind = Kind {
    name: "repeat",
    about: "Repeat steps.",
    form: Form::Map(REPEAT_KEYS),
    example: "{times: 3, steps: [delay: 1s]}",
    read: |node, reader| {
        let fields = Fields::read(node, "`repeat`", REPEAT_KEYS)?;
        let times = fields.need("times")?;
        let help =
            format!("repeat from 1 time up to the limit of {} steps in all", limits::STEPS_PLAYED);
        let times =
            times.integer(1..=limits::STEPS_PLAYED).map_err(|mistake| mistake.help(help))?;
        reader.read_repeated(fields.need("steps")?, times)?;
        Ok(Arc::new(Repeat(times)))
    },
};

#[derive(Debug)]
struct Repeat(u64);

#[async_trait(?Send)]
impl Action for Repeat {
    /// The player's cursor does the repeating.
    async fn play(&self, _: &mut Player<'_>) -> Result<(), Halt> {
        Ok(())
    }

    fn times(&self) -> Option<u64> {
        Some(self.0)
    }
}
