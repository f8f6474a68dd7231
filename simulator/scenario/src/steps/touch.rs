//! Wokwi's steps for a touch screen. They only move its controls.

use std::sync::Arc;

use async_trait::async_trait;
use unosim_board::{BoardTime, Cycles, Input};
use unosim_circuit::{Placed, Quantity};

use super::parts::PART_ID;
use super::{Action, Kind, Read, Reader};
use crate::format::{Fields, Form, Key, Node};
use crate::parts::within;
use crate::play::{Halt, Player};
use crate::problem::Mistake;

const X: Key = Key::required("x", Form::Number, "The column that the touch controller reports.");
const Y: Key = Key::required("y", Form::Number, "The row that the touch controller reports.");
const PLACE_KEYS: &[Key] = &[PART_ID, X, Y];
const TOUCH_KEYS: &[Key] = &[
    PART_ID,
    X,
    Y,
    Key::optional("duration", Form::Duration, "How long the finger stays; 50ms by default."),
    Key::optional("wait", Form::Text, "true to go on only once the finger is gone."),
];

pub const TOUCH: Kind = Kind {
    name: "touch",
    about: "Tap a touch screen.",
    form: Form::Map(TOUCH_KEYS),
    example: "{part-id: tft, x: 50, y: 80}",
    read: |node, reader| {
        let fields = Fields::read(node, "`touch`", TOUCH_KEYS)?;
        let (part, tap) = screen(&fields, reader)?;
        let duration = fields.maybe("duration", Node::duration)?.unwrap_or(Cycles::from_millis(50));
        let seconds = within(tap, fields.get("duration").unwrap_or(node), duration.seconds())?;
        let wait = fields.maybe("wait", |node| node.choice("an answer", &["false", "true"]))?;
        let then_wait = if wait == Some(1) { duration } else { Cycles::ZERO };
        gesture(&fields, part, Some((tap.name, seconds)), then_wait)
    },
};

pub const TOUCH_PRESS: Kind = Kind {
    name: "touch-press",
    about: "Put a finger on a touch screen.",
    form: Form::Map(PLACE_KEYS),
    example: "{part-id: tft, x: 50, y: 80}",
    read: |node, reader| {
        let fields = Fields::read(node, "`touch-press`", PLACE_KEYS)?;
        gesture(&fields, screen(&fields, reader)?.0, Some(("pressed", 1.0)), Cycles::ZERO)
    },
};

pub const TOUCH_MOVE: Kind = Kind {
    name: "touch-move",
    about: "Move the finger on a touch screen.",
    form: Form::Map(PLACE_KEYS),
    example: "{part-id: tft, x: 60, y: 80}",
    read: |node, reader| {
        let fields = Fields::read(node, "`touch-move`", PLACE_KEYS)?;
        gesture(&fields, screen(&fields, reader)?.0, None, Cycles::ZERO)
    },
};

pub const TOUCH_RELEASE: Kind = Kind {
    name: "touch-release",
    about: "Take the finger off a touch screen.",
    form: Form::Map(&[PART_ID]),
    example: "{part-id: tft}",
    read: |node, reader| {
        let fields = Fields::read(node, "`touch-release`", &[PART_ID])?;
        Ok(Arc::new(input(screen(&fields, reader)?.0, "pressed", 0.0)))
    },
};

/// The part that a step names, and its control `tap`, which only a touch screen has.
fn screen<'a>(
    fields: &Fields<'_>,
    reader: &'a Reader<'_>,
) -> Result<(&'a Placed, &'static Quantity), Mistake> {
    let id = fields.need("part-id")?;
    let part = reader.plan.find(id)?;
    let tap = part.kind.controls.iter().find(|control| control.name == "tap");
    tap.map(|tap| (part, tap)).ok_or_else(|| {
        id.mistake(format!("`{}` is a {}, which has no touch screen", part.id, part.kind.name))
            .help(format!("`unosim parts {}` says what it has", part.kind.name))
    })
}

fn input(part: &Placed, name: &str, value: f64) -> Input {
    Input::Control { part: part.id.clone(), name: name.into(), value }
}

/// Moves the finger to the step's place, and then sets one more control.
fn gesture(
    fields: &Fields<'_>,
    part: &Placed,
    last: Option<(&str, f64)>,
    then_wait: Cycles,
) -> Read {
    let mut inputs = Vec::new();
    for control in part.kind.controls.iter().filter(|it| [X.name, Y.name].contains(&it.name)) {
        let node = fields.need(control.name)?;
        inputs.push(input(part, control.name, within(control, node, node.number()?)?));
    }
    inputs.extend(last.map(|(name, value)| input(part, name, value)));
    Ok(Arc::new(Gesture { inputs, then_wait }))
}

#[derive(Debug)]
struct Gesture {
    inputs: Vec<Input>,
    then_wait: Cycles,
}

#[async_trait(?Send)]
impl Action for Gesture {
    async fn play(&self, player: &mut Player<'_>) -> Result<(), Halt> {
        for input in &self.inputs {
            player.apply(input.clone()).await?;
        }
        player.run_until(player.after(self.then_wait)).await
    }
}
