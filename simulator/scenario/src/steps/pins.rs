//! Checking a pin's level and its pulses.

use std::sync::Arc;

use async_trait::async_trait;
use unosim_board::{BoardTime, Cycles, Level, Pin, SUPPLY, Volts};
use unosim_circuit::{Leg, Reach, Role};

use super::{Action, Kind, PIN, TIMEOUT};
use crate::format::{Fields, Form, Key, Node, Tolerance};
use crate::parts::{self, Plan};
use crate::play::{Halt, Player};
use crate::problem::Mistake;

const LEVEL: Key = Key::required("value", Form::Level, "The level: high or low.");

const EXPECT_KEYS: &[Key] = &[
    Key::required(
        "pin",
        Form::Text,
        "A pin, such as 13, D13 or A0; with part-id, one of that part's.",
    )
    .or("name"),
    Key::optional("part-id", Form::Text, "The part whose pin is meant; by default the board."),
    LEVEL.or("expected"),
    Key::optional("for", Form::Duration, "How long the level must last."),
];

pub const EXPECT_PIN: Kind = Kind {
    name: "expect-pin",
    about: "Check a pin's level now, and perhaps that it lasts.",
    form: Form::Map(EXPECT_KEYS),
    example: "{pin: 13, value: high}",
    read: |node, reader| {
        let fields = Fields::read(node, "`expect-pin`", EXPECT_KEYS)?;
        let leg = fields.need("pin")?;
        let probe = match fields.get("part-id") {
            Some(id) => probe(id, leg, reader.plan)?,
            None => Probe::Pin(leg.pin()?),
        };
        match (&probe, fields.get("for")) {
            (Probe::Pin(pin), _) => drop(reader.watch(*pin)),
            (Probe::Net(..), Some(node)) => {
                let mistake = node.mistake("only the board's own pins can be watched for a time");
                return Err(mistake.help("remove `for`, or wire this leg to a free pin too"));
            }
            _ => {}
        }
        let duration = fields.maybe("for", Node::duration)?.unwrap_or(Cycles::ZERO);
        Ok(Arc::new(Expect { probe, level: fields.need("value")?.level()?, duration }))
    },
};

#[derive(Debug)]
enum Probe {
    Pin(Pin),
    Rail(Level),
    /// A leg of a part, or of the board, that is on no header pin.
    Net(String, Leg),
}

fn level_of(volts: Volts) -> Level {
    Level::from(volts.0 > SUPPLY.0 / 2.0)
}

/// An LED's or a resistor's leg stands for the pin or the rail behind its series resistor.
fn probe(id: &Node, name: &Node, plan: &Plan) -> Result<Probe, Mistake> {
    let (board, netlist) = (plan.board(), &plan.netlist);
    let part = if id.text()? == board.id {
        if board.kind.leg(name.text()?).is_none() {
            return name.pin().map(Probe::Pin);
        }
        board
    } else {
        plan.find(id).map_err(|mistake| {
            let help = mistake.help.clone().unwrap_or_default();
            mistake.help(format!("{help} (the board is `{}`)", board.id))
        })?
    };
    let leg = parts::leg(part.kind, name)?;
    let (net, role) = (netlist.net_of(part, leg), part.role(leg));
    let is_output =
        |role| matches!(role, Role::PushPull | Role::ThreeState | Role::OpenDrain | Role::Analog);
    let is_direct = netlist.pins_on(net) != 0 || netlist.rail_on(net).is_some();
    let is_driven = netlist.legs_on(net).any(|(part, leg)| is_output(part.role(leg)));
    let is_in_series = role == Role::Diode && netlist.legs_on(net).count() == 2;
    Ok(match netlist.reach(part, leg) {
        Reach::Pin(number)
            if let Some(pin) = Pin::new(number).filter(|_| is_direct || !is_driven) =>
        {
            Probe::Pin(pin)
        }
        Reach::Rail(volts) if is_direct || is_in_series => Probe::Rail(level_of(volts)),
        Reach::Nothing if role.is_power() && !is_driven => {
            Probe::Rail((role == Role::Supply).into())
        }
        Reach::Nothing if !is_driven && netlist.legs_on(net).count() < 2 => {
            let cause =
                format!("`{}` is wired to no pin of the board, so it has no level", name.text()?);
            return Err(name.mistake(cause).help("check the wiring"));
        }
        _ => Probe::Net(part.id.clone(), leg),
    })
}

#[derive(Debug)]
struct Expect {
    probe: Probe,
    level: Level,
    duration: Cycles,
}

#[async_trait(?Send)]
impl Action for Expect {
    async fn play(&self, player: &mut Player<'_>) -> Result<(), Halt> {
        let (level, start, end) = (self.level, player.clock(), player.after(self.duration));
        let pin = match self.probe {
            Probe::Pin(pin) => pin,
            Probe::Net(ref id, leg) => {
                return match player.board().circuit().volts_at(id, leg) {
                    volts if level_of(volts.unwrap_or_default()) == level => Ok(()),
                    Some(volts) => Err(Halt::missed(
                        level.to_string(),
                        format!("{}, at {:.2} V", !level, volts.0),
                    )),
                    None => Err(Halt::missed(level.to_string(), "low: nothing drives it".into())),
                };
            }
            Probe::Rail(rail) if rail == level => return player.run_until(end).await,
            Probe::Rail(rail) => {
                return Err(Halt::missed(
                    level.to_string(),
                    format!("{rail}: it is wired to the power"),
                ));
            }
        };
        let seen = if player.board().level(pin) != level {
            format!("{}{}", !level, remark(player, pin))
        } else if self.duration > Cycles::ZERO
            && let Some(edge) = player.next_edge(pin, end).await?
        {
            format!("{} after {}", edge.level, edge.at.saturating_sub(start).describe())
        } else {
            return Ok(());
        };
        let lasting = if self.duration > Cycles::ZERO {
            format!(" for {}", self.duration.describe())
        } else {
            String::new()
        };
        Err(Halt::missed_on(pin, format!("{pin} {level}{lasting}"), seen))
    }
}

/// What may explain a pin that does not move.
pub(super) fn remark(player: &Player<'_>, pin: Pin) -> &'static str {
    if player.board().now() == Cycles::ZERO {
        " (the program has not started yet: wait or delay first)"
    } else if player.board().pin(pin).is_floating() {
        " (nothing drives it: it is a floating input)"
    } else {
        ""
    }
}

const WAIT_KEYS: &[Key] = &[PIN, LEVEL, TIMEOUT];

pub const WAIT_PIN: Kind = Kind {
    name: "wait-pin",
    about: "Run until a pin has a level.",
    form: Form::Map(WAIT_KEYS),
    example: "{pin: 13, value: high}",
    read: |node, reader| {
        let fields = Fields::read(node, "`wait-pin`", WAIT_KEYS)?;
        Ok(Arc::new(Wait {
            pin: reader.watch(fields.need("pin")?.pin()?),
            level: fields.need("value")?.level()?,
            timeout: fields.maybe("timeout", Node::duration)?,
        }))
    },
};

#[derive(Debug)]
struct Wait {
    pin: Pin,
    level: Level,
    timeout: Option<Cycles>,
}

#[async_trait(?Send)]
impl Action for Wait {
    async fn play(&self, player: &mut Player<'_>) -> Result<(), Halt> {
        let (pin, level, timeout) = (self.pin, self.level, player.timeout(self.timeout));
        if player.board().level(pin) == level
            || edge_to(player, pin, level, player.after(timeout)).await?.is_some()
        {
            return Ok(());
        }
        let seen = format!("it stayed {}{}", !level, remark(player, pin));
        Err(Halt::missed_on(pin, format!("{pin} {level} within {}", timeout.describe()), seen))
    }
}

/// Runs until the pin goes to the level, and says when that was.
async fn edge_to(
    player: &mut Player<'_>,
    pin: Pin,
    level: Level,
    deadline: Cycles,
) -> Result<Option<Cycles>, Halt> {
    while let Some(edge) = player.next_edge(pin, deadline).await? {
        if edge.level == level {
            return Ok(Some(edge.at));
        }
    }
    Ok(None)
}

const PULSE_KEYS: &[Key] = &[
    PIN,
    LEVEL,
    Key::required("width", Form::Duration, "How long the pulse lasts."),
    Key::optional(
        "tolerance",
        Form::Either(&[Form::Percentage, Form::Duration]),
        "5% of the width by default.",
    ),
    TIMEOUT,
];

pub const EXPECT_PULSE: Kind = Kind {
    name: "expect-pulse",
    about: "Measure the next whole pulse at a level.",
    form: Form::Map(PULSE_KEYS),
    example: "{pin: 13, value: high, width: 500ms}",
    read: |node, reader| {
        let fields = Fields::read(node, "`expect-pulse`", PULSE_KEYS)?;
        let tolerance = fields.maybe("tolerance", |node| {
            let tolerance = node.tolerance(|node| Ok(node.duration()?.0 as f64));
            tolerance.map_err(|mistake| mistake.help("write it like 5% or 2ms"))
        })?;
        Ok(Arc::new(Pulse {
            pin: reader.watch(fields.need("pin")?.pin()?),
            level: fields.need("value")?.level()?,
            width: fields.need("width")?.duration()?,
            tolerance: tolerance.unwrap_or(Tolerance::Share(0.05)),
            timeout: fields.maybe("timeout", Node::duration)?,
        }))
    },
};

#[derive(Debug)]
struct Pulse {
    pin: Pin,
    level: Level,
    width: Cycles,
    /// In cycles.
    tolerance: Tolerance,
    timeout: Option<Cycles>,
}

#[async_trait(?Send)]
impl Action for Pulse {
    async fn play(&self, player: &mut Player<'_>) -> Result<(), Halt> {
        let Self { pin, level, width, tolerance, .. } = *self;
        let (timeout, slack) =
            (player.timeout(self.timeout), Cycles(tolerance.around(width.0 as f64) as u64));
        let missed = |seen: String| {
            let expected =
                format!("a {level} pulse of {} ± {} on {pin}", width.describe(), slack.describe());
            Err(Halt::missed_on(pin, expected, seen))
        };
        // A pulse that starts with the very edge that ended the last step is still whole.
        let start = match player
            .last_edge(pin)
            .filter(|edge| edge.at == player.clock() && edge.level == level)
        {
            Some(edge) => Some(edge.at),
            None => edge_to(player, pin, level, player.after(timeout)).await?,
        };
        let Some(start) = start else {
            let (now, remark) = (player.board().level(pin), remark(player, pin));
            return missed(format!(
                "none began within {}; the pin is {now}{remark}",
                timeout.describe()
            ));
        };
        let patience = timeout.max(width + slack + Cycles(1));
        match edge_to(player, pin, !level, start.saturating_add(patience)).await? {
            Some(end) if tolerance.allows(width.0 as f64, (end - start).0 as f64) => Ok(()),
            Some(end) => missed(format!("a pulse of {}", (end - start).describe())),
            None => missed(format!("it was still {level} after {}", patience.describe())),
        }
    }
}
