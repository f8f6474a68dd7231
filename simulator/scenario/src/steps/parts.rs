//! Working parts, and checking their readings.

use std::sync::Arc;

use async_trait::async_trait;
use unosim_board::parts::Part;
use unosim_board::{BoardTime, Cycles, Input, Pin};
use unosim_circuit::{PartState, Placed, Quantity, Reach};
use unosim_parts::declaration::Declaration;

use super::{Action, Kind, Read, Reader, TIMEOUT};
use crate::format::{Fields, Form, Key, Node, Tolerance};
use crate::play::{Halt, Player};
use crate::problem::Mistake;
use crate::{parts, quote};

pub(super) const PART_ID: Key = Key::required("part-id", Form::Text, "The part's id.");

/// A part as it stands.
pub(super) fn part_on<'a>(player: &'a Player<'_>, id: &str) -> Result<PartState<'a>, Halt> {
    let gone =
        || Halt::missed(format!("a part `{id}`"), "the part has been taken off the board".into());
    player.board().circuit().part(id).ok_or_else(gone)
}

fn named(
    node: &Node,
    part: &Placed,
    what: &str,
    known: &'static [Quantity],
) -> Result<&'static Quantity, Mistake> {
    let name = node.text()?;
    known.iter().find(|quantity| quantity.name == name).ok_or_else(|| {
        let mistake = node.mistake(format!(
            "`{}` is a {}, which has no {what} `{name}`",
            part.id, part.kind.name
        ));
        mistake.suggest(name, known.iter().map(|quantity| quantity.name))
    })
}

const CONTROL_KEYS: &[Key] = &[
    PART_ID,
    Key::required("name", Form::Text, "The control; `unosim parts TYPE` lists them.").or("control"),
    Key::required("value", Form::Number, "Where to put it."),
];

pub const SET_CONTROL: Kind = Kind {
    name: "set-control",
    about: "Work a part.",
    form: Form::Map(CONTROL_KEYS),
    example: "{part-id: button1, name: pressed, value: 1}",
    read: |node, reader| {
        let fields = Fields::read(node, "`set-control`", CONTROL_KEYS)?;
        let (part, value) = (reader.plan.find(fields.need("part-id")?)?, fields.need("value")?);
        let control = named(fields.need("name")?, part, "control", part.kind.controls)?;
        let value = parts::within(control, value, value.number()?)?;
        Ok(Arc::new(Input::Control { part: part.id.clone(), name: control.name.into(), value }))
    },
};

const PRESS_KEYS: &[Key] = &[
    PART_ID,
    Key::optional("key", Form::Text, "The label of a keypad's or a remote's key."),
    Key::optional("for", Form::Duration, "How long it is down, and then up; 100ms by default."),
];

pub const PRESS: Kind = Kind {
    name: "press",
    about: "Press a button or a key, let go, and wait as long again.",
    form: Form::Either(&[Form::Text, Form::Map(PRESS_KEYS)]),
    example: "{part-id: keypad, key: '5'}",
    read: |node, reader| {
        let fields =
            node.is_map().then(|| Fields::read(node, "`press`", PRESS_KEYS)).transpose()?;
        let field = |name| fields.as_ref().and_then(|fields| fields.get(name));
        let id = field("part-id").unwrap_or(node);
        let part = reader.plan.find(id)?;
        let key = key(part, id, field("key"))?;
        let control = part.kind.controls.iter().find(|control| control.name == key.control);
        let set = |value| Input::Control { part: part.id.clone(), name: key.control.into(), value };
        Ok(Arc::new(Press {
            inputs: [set(key.down), set(control.map_or(0.0, |control| control.initial))],
            duration: field("for").map_or(Ok(Cycles::from_millis(100)), Node::duration)?,
        }))
    },
};

fn key(part: &Placed, id: &Node, label: Option<&Node>) -> Result<unosim_circuit::Key, Mistake> {
    let (keys, what) = (part.keys(), format!("`{}` is a {}", part.id, part.kind.name));
    let labels = keys.iter().map(|key| key.label.as_str()).collect::<Vec<_>>().join(" ");
    match (&keys[..], label) {
        ([], _) => {
            Err(id.mistake(format!("{what}, which has nothing to press")).help("use `set-control`"))
        }
        ([only], None) => Ok(only.clone()),
        ([only], Some(label)) if only.label.is_empty() => Err(label
            .mistake(format!("{what}, which has no keys to choose from"))
            .help("remove `key`")),
        (_, None) => Err(id
            .mistake(format!("{what}, so `press` needs `key`"))
            .help(format!("it has {labels}"))),
        (_, Some(label)) => {
            let text = label.text()?;
            let exact = keys.iter().find(|key| key.label == text);
            let key =
                exact.or_else(|| keys.iter().find(|key| key.label.eq_ignore_ascii_case(text)));
            let lacking = || label.mistake(format!("`{}` has no key `{text}`", part.id));
            key.cloned().ok_or_else(|| lacking().help(format!("it has {labels}")))
        }
    }
}

#[derive(Debug)]
struct Press {
    inputs: [Input; 2],
    duration: Cycles,
}

#[async_trait(?Send)]
impl Action for Press {
    async fn play(&self, player: &mut Player<'_>) -> Result<(), Halt> {
        for input in &self.inputs {
            player.apply(input.clone()).await?;
            player.run_until(player.after(self.duration)).await?;
        }
        Ok(())
    }
}

const READING: Key =
    Key::required("name", Form::Text, "The reading; `unosim parts TYPE` lists them.");
const VALUE: Key = Key::required("value", Form::Number, "What it should be.");
const TOLERANCE: Key = Key::optional(
    "tolerance",
    Form::Number,
    "An amount, or a percentage. By default 2 degrees of a servo, 1% of a frequency, or else 0.01.",
);

const EXPECT_KEYS: &[Key] = &[PART_ID, READING, VALUE, TOLERANCE];
const WAIT_KEYS: &[Key] = &[PART_ID, READING, VALUE, TOLERANCE, TIMEOUT];

pub const EXPECT_PART: Kind = Kind {
    name: "expect-part",
    about: "Check a part's reading now, such as an LED's brightness or a servo's angle.",
    form: Form::Map(EXPECT_KEYS),
    example: "{part-id: servo1, name: angle, value: 90}",
    read: |node, reader| {
        read_check(&Fields::read(node, "`expect-part`", EXPECT_KEYS)?, reader, Some(Cycles::ZERO))
    },
};

pub const WAIT_PART: Kind = Kind {
    name: "wait-part",
    about: "Run until a part's reading has a value.",
    form: Form::Map(WAIT_KEYS),
    example: "{part-id: servo1, name: angle, value: 90}",
    read: |node, reader| {
        let fields = Fields::read(node, "`wait-part`", WAIT_KEYS)?;
        read_check(&fields, reader, fields.maybe("timeout", Node::duration)?)
    },
};

fn read_check(fields: &Fields<'_>, reader: &mut Reader<'_>, timeout: Option<Cycles>) -> Read {
    let part = reader.plan.find(fields.need("part-id")?)?;
    let reading = named(fields.need("name")?, part, "reading", part.kind.readings)?;
    let (units, usual): (&[(&str, f64)], _) = match reading.unit {
        "Hz" => (&[("hz", 1.0), ("khz", 1e3)], Tolerance::Share(0.01)),
        "°" => (&[("°", 1.0), ("deg", 1.0)], Tolerance::Amount(reading.tolerance)),
        _ if *reading.range.end() == 1.0 => (&[("%", 0.01)], Tolerance::Amount(reading.tolerance)),
        _ => (&[], Tolerance::Amount(reading.tolerance)),
    };
    let amount = |node: &Node| {
        parts::within(reading, node, node.quantity(units).map_or_else(|| node.number(), Ok)?)
    };
    let tolerance = fields.maybe("tolerance", |node| match node.quantity(units) {
        Some(_) => amount(node).map(Tolerance::Amount),
        None => node.tolerance(amount),
    })?;
    let pins = part.legs().filter_map(|leg| match reader.plan.netlist.reach(part, leg) {
        Reach::Pin(number) => Pin::new(number),
        _ => None,
    });
    let (id, pin) = (part.id.clone(), pins.min_by_key(|pin| pin.number()));
    Ok(Arc::new(Check {
        id,
        name: reading.name,
        value: amount(fields.need("value")?)?,
        tolerance: tolerance.unwrap_or(usual),
        timeout,
        pin: pin.map(|pin| reader.watch(pin)),
    }))
}

#[derive(Debug)]
struct Check {
    id: String,
    name: &'static str,
    value: f64,
    tolerance: Tolerance,
    timeout: Option<Cycles>,
    /// The pin to draw if it fails.
    pin: Option<Pin>,
}

#[async_trait(?Send)]
impl Action for Check {
    async fn play(&self, player: &mut Player<'_>) -> Result<(), Halt> {
        let Self { id, name, value, tolerance, .. } = self;
        let timeout = player.timeout(self.timeout);
        let seen = |player: &Player<'_>| Ok(part_on(player, id)?.value(name).unwrap_or(f64::NAN));
        if player.poll(timeout, |player| Ok(tolerance.allows(*value, seen(player)?))).await? {
            return Ok(());
        }
        let mut expected = format!(
            "the {name} of `{id}` at {value} ± {}",
            quote::number(tolerance.around(*value), 3)
        );
        if timeout > Cycles::ZERO {
            expected += &format!(" within {}", timeout.describe());
        }
        Err(Halt::Missed { expected, seen: quote::number(seen(player)?, 3), pin: self.pin })
    }
}

fn once(node: &Node, reader: &Reader<'_>) -> Result<(), Mistake> {
    if reader.is_repeated() {
        return Err(node
            .mistake("parts can't be added or removed inside a `repeat`")
            .help("move this step out"));
    }
    Ok(())
}

pub const ADD_PART: Kind = Kind {
    name: "add-part",
    about: "Wire up a part while the board runs.",
    form: Form::Map(parts::KEYS),
    example: "{id: led1, type: led, pin: 9}",
    read: |node, reader| {
        once(node, reader)?;
        let declaration = reader.plan.add(std::slice::from_ref(node))?.remove(0);
        // Any rig takes an `Input`, but `Input::AddPart` can't describe every part.
        Ok(match Part::of_declaration(&declaration) {
            Some(part) => Arc::new(Input::AddPart(part)),
            None => Arc::new(declaration),
        })
    },
};

#[async_trait(?Send)]
impl Action for Declaration {
    async fn play(&self, player: &mut Player<'_>) -> Result<(), Halt> {
        player.edit(&|board| board.declare(self)).await
    }
}

pub const REMOVE_PART: Kind = Kind {
    name: "remove-part",
    about: "Take the part with this id away.",
    form: Form::Text,
    example: "led1",
    read: |node, reader| {
        once(node, reader)?;
        reader.plan.remove(node)?;
        Ok(Arc::new(Input::RemovePart(node.text()?.into())))
    },
};
