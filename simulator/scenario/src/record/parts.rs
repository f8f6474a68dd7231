//! Spelling any circuit as a list of `parts`.

use std::path::Path;

use unosim_board::{Pin, Volts};
use unosim_circuit::{Files, Leg, Netlist, Part, Placed, Role};
use unosim_parts::declaration::{Declaration, Target};

use super::RecordError;
use super::write::{way_to, word};

/// The circuit's devices. Pins that are wired to each other or to a rail get resistors of no ohms.
pub fn declarations(netlist: &Netlist, folder: &Path) -> Result<Vec<Declaration>, RecordError> {
    let devices = netlist.parts().iter().map(|placed| {
        let drawn = netlist.diagram().part(&placed.id).filter(|part| !part.has_own_kind());
        let cause = format!("`{}` is a device of your own, which a scenario can't name", placed.id);
        let mut declaration = declaration(netlist, placed, drawn.ok_or(RecordError(cause))?);
        if let sources @ [_, ..] = placed.settings.files().sources() {
            let names: serde_json::Value = sources.iter().map(|it| way_to(it, folder)).collect();
            declaration.part.set_attr(Files::ATTRIBUTE, names);
        }
        Ok(declaration)
    });
    devices.chain((0..netlist.net_count()).flat_map(|net| links(netlist, net)).map(Ok)).collect()
}

/// The board's pins on a net, by name.
fn pins(netlist: &Netlist, net: usize) -> impl Iterator<Item = String> {
    netlist.board().kind.legs.iter().filter_map(move |leg| match leg.role {
        Role::Pin(number) if netlist.pins_on(net) >> number & 1 != 0 => {
            Some(Pin::new(number).map_or_else(|| leg.name.into(), |pin| pin.to_string()))
        }
        _ => None,
    })
}

/// The rail or the pin that all else on a net is said to go to.
fn anchor(netlist: &Netlist, net: usize) -> Option<Target> {
    netlist.rail_on(net).map(Target::Rail).or_else(|| pins(netlist, net).next().map(Target::Board))
}

fn links(netlist: &Netlist, net: usize) -> impl Iterator<Item = Declaration> {
    pins(netlist, net).filter_map(move |pin| {
        let anchor = anchor(netlist, net).filter(|it| *it != Target::Board(pin.clone()))?;
        let id = netlist.diagram().free_id(&format!("{pin}-link"));
        let (part, kind) = (Part::new(&id, "resistor"), unosim_parts::kind_named("resistor")?);
        let legs = vec![(Leg::at(0), Target::Board(pin)), (Leg::at(1), anchor)];
        Some(Declaration { part: part.with_attr("value", 0), kind, legs })
    })
}

fn declaration(netlist: &Netlist, placed: &Placed, drawn: &Part) -> Declaration {
    let legs = placed.legs().filter(|leg| placed.role(*leg) != Role::Wireless).map(|leg| {
        let net = netlist.net_of(placed, leg);
        let first =
            netlist.legs_on(net).find(|(part, other)| (&part.id, *other) != (&placed.id, leg));
        let first =
            first.map(|(part, leg)| format!("{}:{}", part.id, part.kind.legs[leg.index()].name));
        (leg, anchor(netlist, net).or(first.map(Target::Leg)).unwrap_or(Target::Open))
    });
    // An attribute that is only a warning in a diagram would be an error here.
    let mut part = Part::new(&placed.id, drawn.type_name());
    let is_control = |name: &str| placed.kind.controls.iter().any(|control| control.name == name);
    for (name, text) in drawn.attrs().filter(|(name, text)| !text.is_empty() && !is_control(name)) {
        let alone = Part::new(&placed.id, drawn.type_name()).with_attr(name, &text);
        if unosim_parts::declaration::check(alone).is_none() {
            part.set_attr(name, text);
        }
    }
    if placed.kind.name == "resistor" {
        part.set_attr("value", placed.settings.number("value"));
    }
    for control in placed.kind.controls {
        let is_given = drawn.attrs().any(|(name, _)| name == control.name);
        let start = placed.start_of(control.name).filter(|it| is_given || *it != control.initial);
        start.into_iter().for_each(|start| part.set_attr(control.name, start));
    }
    Declaration { part, kind: placed.kind, legs: legs.collect() }
}

fn spelled(target: &Target) -> String {
    match target {
        Target::Open | Target::Junction(..) => "open".into(),
        Target::Board(name) => name.clone(),
        Target::Rail(Volts(0.0)) => "GND".into(),
        Target::Rail(Volts(volts)) => format!("{volts}V"),
        Target::Leg(end) => word(end),
    }
}

/// A part as one line of YAML, without its defaults.
pub fn spell(Declaration { part, kind, legs }: &Declaration) -> String {
    let is_usual = |(leg, target): &&(Leg, Target)| {
        let spec = &kind.legs[leg.index()];
        let usual = spec.usual.map_or("open".into(), |name| match name.parse::<u8>() {
            Ok(_) => format!("D{name}"),
            Err(_) => name.to_owned(),
        });
        spelled(target) == usual || spec.role.is_power() && *target == Target::Open
    };
    let legs: Vec<_> = legs.iter().filter(|leg| !is_usual(leg)).collect();
    let wiring = match legs[..] {
        [(leg, Target::Board(pin))] if leg.index() == 0 => format!("pin: {pin}"),
        _ => {
            let name = |leg: &Leg| word(kind.legs[leg.index()].name);
            let legs =
                legs.iter().map(|(leg, target)| format!("{}: {}", name(leg), spelled(target)));
            format!("pins: {{{}}}", legs.collect::<Vec<_>>().join(", "))
        }
    };
    let is_default = |name: &str, text: &str| {
        let control = kind.controls.iter().find(|control| control.name == name);
        let is_overriding = part.attrs().any(|(name, _)| name == "value");
        control.is_some_and(|it| !is_overriding && text.parse() == Ok(it.initial))
    };
    let value = |text: &str| if text.parse::<f64>().is_ok() { text.into() } else { word(text) };
    let attrs = part.attrs().filter(|(name, text)| !is_default(name, text));
    let attrs: Vec<_> =
        attrs.map(|(name, text)| format!("{}: {}", word(name), value(&text))).collect();
    let attrs =
        if attrs.is_empty() { String::new() } else { format!(", attrs: {{{}}}", attrs.join(", ")) };
    format!("{{id: {}, type: {}, {wiring}{attrs}}}", word(part.id()), part.type_name())
}
