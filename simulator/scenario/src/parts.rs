//! Parts as a scenario declares them and refers to them.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use unosim_board::{Volts, parse_pin};
use unosim_circuit::{
    Diagram, Files, Finding, Gravity, Kind, Leg, Netlist, PART_LIMIT, Part, Placed, Quantity, Role,
};
use unosim_parts::declaration::{self, Declaration, Target};

use crate::diagram::mistake;
use crate::format::{Fields, Form, Key, Node, Value};
use crate::problem::Mistake;

pub const KEYS: &[Key] = &[
    Key::required("id", Form::Text, "What steps call the part."),
    Key::required("type", Form::PartType, "The kind of part."),
    Key::optional(
        "pin",
        Form::Either(&[Form::Pin, Form::Choice(&["AREF", "RESET", "A6", "A7"])]),
        "The pin that its first leg goes to.",
    ),
    Key::optional(
        "pins",
        Form::Table(&Form::Text),
        "Where each leg goes: a pin, GND, 5V, 3.3V, open, or another part's leg, as sr:Q0.",
    ),
    Key::optional(
        "attrs",
        Form::Table(&Form::Either(&[Form::Text, Form::List(&Form::Text)])),
        "Its color, its settings, and where its controls start.",
    ),
];

/// The circuit as it will be wired at the step that is being read.
pub struct Plan {
    pub netlist: Arc<Netlist>,
    /// What is doubtful about the declared parts.
    pub doubts: Vec<Mistake>,
    /// What the files of a declared part are relative to.
    folder: PathBuf,
}

impl Plan {
    pub fn new(netlist: Netlist, folder: &Path) -> Self {
        Self { netlist: Arc::new(netlist), doubts: Vec::new(), folder: folder.into() }
    }

    pub fn board(&self) -> &Placed {
        self.netlist.board()
    }

    /// Reads declarations, which may refer to each other, and wires their parts up.
    pub fn add(&mut self, nodes: &[Node]) -> Result<Vec<Declaration>, Mistake> {
        let mut diagram = self.netlist.diagram().clone();
        let (mut declarations, mut references) = (Vec::new(), Vec::new());
        for node in nodes {
            if self.netlist.parts().len() + declarations.len() >= PART_LIMIT {
                return Err(node.mistake(format!("this passes the limit of {PART_LIMIT} parts")));
            }
            let declaration = self.read(node, &diagram, &mut references)?;
            let added = declaration.add_to(&mut diagram, &self.board().id);
            added.map_err(|finding| mistake(node.at, &finding))?;
            declarations.push(declaration);
        }
        let Some(last) = nodes.last() else { return Ok(declarations) };
        references.into_iter().try_for_each(|node| check_reference(node, &diagram))?;
        let netlist = unosim_parts::compile(diagram).map_err(|it| mistake(last.at, &it))?;
        let is_new = |it: &&Finding| {
            it.hazard.is_none()
                && self.netlist.findings().iter().all(|old| old.message != it.message)
        };
        for finding in netlist.findings().iter().filter(is_new).take(crate::limits::PROBLEMS) {
            let names = |it: &Declaration| finding.message.contains(&format!("`{}`", it.part.id()));
            let node = declarations.iter().position(names).map_or(last, |index| &nodes[index]);
            self.doubts.push(mistake(node.at, finding));
        }
        self.netlist = Arc::new(netlist);
        Ok(declarations)
    }

    /// Takes away the part that `id` names.
    pub fn remove(&mut self, id: &Node) -> Result<(), Mistake> {
        let mut diagram = self.netlist.diagram().clone();
        declaration::remove(&mut diagram, &self.find(id)?.id, &self.board().id);
        self.netlist = Arc::new(unosim_parts::compile(diagram).map_err(|it| mistake(id.at, &it))?);
        Ok(())
    }

    /// The device that `id` names.
    pub fn find(&self, id: &Node) -> Result<&Placed, Mistake> {
        let name = id.text()?;
        self.netlist.part(name).ok_or_else(|| {
            let mistake = id.mistake(format!("there is no part `{name}`"));
            if self.netlist.parts().is_empty() {
                return mistake.help(
                    "declare it under `parts`, or name a Wokwi diagram.json under `diagram`",
                );
            }
            mistake.suggest(name, self.netlist.parts().iter().map(|part| part.id.as_str()))
        })
    }

    /// The number of the board's pin that is no header pin, such as AREF, if `name` is one.
    pub fn extra_pin(&self, name: &str) -> Option<(&'static str, u8)> {
        let leg = self.board().kind.leg(name).filter(|_| parse_pin(name).is_err())?;
        match self.board().kind.legs[leg.index()] {
            unosim_circuit::LegSpec { name, role: Role::Pin(number @ 20..), .. } => {
                Some((name, number))
            }
            _ => None,
        }
    }

    fn read<'a>(
        &self,
        node: &'a Node,
        diagram: &Diagram,
        references: &mut Vec<&'a Node>,
    ) -> Result<Declaration, Mistake> {
        let fields = Fields::read(node, "a part", KEYS)?;
        let (id, type_name) = (fields.need("id")?, fields.need("type")?);
        if diagram.part(id.text()?).is_some() {
            return Err(id
                .mistake(format!("the id `{}` is taken", id.text()?))
                .help("choose another"));
        }
        let kind = kind(type_name)?;
        let mut legs = Vec::new();
        if let Some(pin) = fields.get("pin") {
            let name = match self.extra_pin(pin.text()?) {
                Some((name, _)) => name.to_owned(),
                None => pin.pin()?.to_string(),
            };
            legs.push((Leg::at(0), Target::Board(name)));
        } else if !has_usual_pins(kind) {
            fields.one_of("pin", "pins")?;
        }
        for (name, target) in fields.maybe("pins", Node::pairs)?.unwrap_or_default() {
            let (leg, far) = (leg(kind, name)?, self.target(target)?);
            references.extend(matches!(far, Target::Leg(_)).then_some(target));
            legs.retain(|(other, _)| *other != leg);
            legs.push((leg, far));
        }
        let mut part = Part::new(id.text()?, type_name.text()?);
        for (name, value) in fields.maybe("attrs", Node::pairs)?.unwrap_or_default() {
            part.set_attr(name.text()?, attribute(kind, part.id(), name, value)?);
            if name.text()? == Files::ATTRIBUTE {
                self.load_files(&mut part, value)?;
            }
        }
        Ok(Declaration { part, kind, legs })
    }

    fn load_files(&self, part: &mut Part, names: &Node) -> Result<(), Mistake> {
        match crate::part_files::load_declared(
            &part.named_files().unwrap_or_default(),
            &self.folder,
        ) {
            Ok(files) => part.set_files(files),
            Err(why) => part.set_files_error(why),
        }
        declaration::check(part.clone()).map_or(Ok(()), |finding| {
            let help = "name files and folders, relative to the scenario's file";
            Err(names.mistake(finding.message).help(help))
        })
    }

    fn target(&self, node: &Node) -> Result<Target, Mistake> {
        let (text, board) = (node.text()?, self.board());
        let volts =
            node.quantity(&[("v", 1.0), ("mv", 1e-3)]).filter(|it| (0.0..=60.0).contains(it));
        if text.eq_ignore_ascii_case("open") {
            Ok(Target::Open)
        } else if let Ok(pin) = parse_pin(text) {
            Ok(Target::Board(pin.to_string()))
        } else if let Some(volts) = volts {
            Ok(Target::Rail(Volts(volts)))
        } else if text.contains(':') {
            Ok(Target::Leg(text.into()))
        } else if let Some(leg) = board.kind.leg(text).filter(|_| text.parse::<f64>().is_err()) {
            Ok(match board.role(leg) {
                Role::Rail(volts) => Target::Rail(volts),
                _ => Target::Board(board.kind.legs[leg.index()].name.into()),
            })
        } else {
            let name = if board.kind.name == "uno" { "an UNO" } else { "the board" };
            Err(node.mistake(format!("{name} has no pin `{text}`")).help(
                "use D0 to D13, A0 to A5, GND, 5V, 3.3V, open, or another part's leg, as sr:Q0",
            ))
        }
    }
}

fn kind(node: &Node) -> Result<&'static Kind, Mistake> {
    let name = node.text()?;
    match unosim_parts::kind_named(name) {
        Some(kind) if kind.is_device() => Ok(kind),
        Some(kind) if kind.is_board() => Err(node
            .mistake("the board is not declared as a part")
            .help(format!("write `board: {}`", kind.name))),
        Some(_) => Err(node
            .mistake(format!("a `{name}` has a place only in a diagram"))
            .help("wire legs to each other directly, as in `pins: {anode: sr:Q0}`")),
        None => {
            let mistake = node.mistake(format!("unosim has no part `{name}`"));
            let names = unosim_parts::kinds().iter().filter(|it| it.is_device()).map(|it| it.name);
            Err(match crate::problem::near(name, names) {
                Some(near) => mistake.help(format!("did you mean `{near}`?")),
                None => mistake.help("`unosim parts` lists those that it has"),
            })
        }
    }
}

/// Whether a part of this kind does anything with no leg named, as one on I²C does.
fn has_usual_pins(kind: &Kind) -> bool {
    let is_pin = |name| parse_pin(name).is_ok();
    kind.legs.iter().any(|leg| leg.usual.is_some_and(is_pin))
        || kind.legs.iter().all(|leg| leg.role == Role::Wireless)
}

/// The leg that `node` names.
pub fn leg(kind: &Kind, node: &Node) -> Result<Leg, Mistake> {
    leg_named(kind, node.text()?, node)
}

fn leg_named(kind: &Kind, name: &str, node: &Node) -> Result<Leg, Mistake> {
    kind.leg(name).ok_or_else(|| {
        let mistake = node.mistake(format!("a {} has no leg `{name}`", kind.name));
        mistake.suggest(name, kind.legs.iter().flat_map(|leg| leg.names()))
    })
}

fn check_reference(node: &Node, diagram: &Diagram) -> Result<(), Mistake> {
    let (id, name) = node.text()?.rsplit_once(':').unwrap_or_default();
    match diagram.part(id).and_then(|part| part.kind(unosim_parts::kinds())) {
        // A breadboard's holes are not listed.
        Some(kind) if kind.legs.is_empty() => Ok(()),
        Some(kind) => leg_named(kind, name, node).map(drop),
        None => {
            let mistake = node.mistake(format!("there is no part `{id}`"));
            Err(mistake.suggest(id, diagram.parts().iter().map(Part::id).take(PART_LIMIT)))
        }
    }
}

/// An attribute's value as a diagram would hold it, once it has been checked.
fn attribute(kind: &'static Kind, id: &str, key: &Node, value: &Node) -> Result<String, Mistake> {
    let name = key.text()?;
    let is_attribute = kind.attributes.iter().any(|it| it.name == name);
    let text = match (&value.value, kind.controls.iter().find(|control| control.name == name)) {
        (_, Some(control)) if !is_attribute => within(control, value, value.number()?)?.to_string(),
        (Value::List(items), _) => {
            let items = items.iter().map(Node::text).collect::<Result<Vec<_>, _>>()?;
            serde_json::Value::from(items).to_string()
        }
        _ => value.text()?.to_owned(),
    };
    if name == Files::ATTRIBUTE && kind.has_files() {
        return Ok(text);
    }
    match declaration::check(Part::new(id, kind.name).with_attr(name, &text)) {
        Some(finding) if finding.gravity == Gravity::UnknownName => Err(mistake(key.at, &finding)),
        Some(finding) => {
            let cause = finding.message.split(", so it counts as").next().unwrap_or_default();
            Err(value
                .mistake(cause)
                .help(format!("`unosim parts {}` says what it takes", kind.name)))
        }
        None => Ok(text),
    }
}

/// The number that was read from `node`, if the quantity can have it.
pub fn within(quantity: &Quantity, node: &Node, number: f64) -> Result<f64, Mistake> {
    let help = format!("use a number from {} to {}", quantity.range.start(), quantity.range.end());
    quantity.check(number).map(|()| number).map_err(|message| node.mistake(message).help(help))
}
