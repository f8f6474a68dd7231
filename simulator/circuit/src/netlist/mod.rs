//! A diagram, compiled: its devices, and the nets that their legs are on.

mod checks;
mod compile;
mod reach;
pub(crate) mod sets;
mod supply;

use unosim_units::Volts;

pub use self::reach::Reach;
use crate::{Diagram, Finding, Gravity, Hazard, Key, Kind, Leg, Role, Settings};

/// The most devices in one circuit.
pub const PART_LIMIT: usize = 256;
/// The most nets that resistors and switches may join into one network.
pub const JUNCTION_LIMIT: usize = 100;

/// What never changes while a circuit runs. Snapshots share it.
#[derive(Debug)]
pub struct Netlist {
    diagram: Diagram,
    board: Placed,
    pub(crate) parts: Vec<Placed>,
    pub(crate) nets: Vec<Net>,
    /// The nets of the serial monitor's RX and TX, if they are wired.
    monitor: [Option<usize>; 2],
    findings: Vec<Finding>,
    /// The name and the text of the diagram's file, if they are known.
    file: Option<(String, String)>,
}

/// A part with its kind, its settings and its nets.
#[derive(Clone, Debug)]
pub struct Placed {
    /// What wires and scenarios call it.
    pub id: String,
    /// What it is.
    pub kind: &'static Kind,
    /// Its attributes.
    pub settings: Settings,
    pub(crate) nets: Vec<usize>,
    /// Its power legs, as a mask.
    pub(crate) power: u64,
    /// The power legs that are at their usual voltage whatever their net does.
    pub(crate) assumed: u64,
    /// The power legs that are at their usual voltage while their net floats.
    pub(crate) lenient: u64,
    offset: Option<usize>,
}

/// All that wires alone join.
#[derive(Clone, Debug, Default)]
pub(crate) struct Net {
    pub rail: Option<Volts>,
    pub pins: u32,
    pub legs: Vec<(usize, Leg)>,
}

impl Netlist {
    /// The diagram that it was compiled from.
    pub fn diagram(&self) -> &Diagram {
        &self.diagram
    }

    /// The board.
    pub fn board(&self) -> &Placed {
        &self.board
    }

    /// The devices, in the diagram's order.
    pub fn parts(&self) -> &[Placed] {
        &self.parts
    }

    /// The device with this id.
    pub fn part(&self, id: &str) -> Option<&Placed> {
        self.parts.iter().find(|part| part.id == id)
    }

    /// What is wrong with the diagram, short of being fatal.
    pub fn findings(&self) -> &[Finding] {
        &self.findings
    }

    /// The findings that are hazards.
    pub fn hazards(&self) -> impl Iterator<Item = Hazard> {
        self.findings.iter().filter_map(|it| {
            let place = self.file.as_ref().zip(it.offset).and_then(|((name, text), offset)| {
                Some((name.clone(), text.get(..offset)?.matches('\n').count() + 1))
            });
            Some(Hazard { help: it.help.clone(), place, ..Hazard::new(it.hazard?, &it.message) })
        })
    }

    /// Names the file that the diagram was read from, so that hazards have their lines.
    pub fn set_file(&mut self, name: String, text: &str) {
        if self.findings.iter().any(|it| it.hazard.is_some()) {
            self.file = Some((name, text.into()));
        }
    }

    /// Whether a part of the diagram is left out, for lack of its kind.
    pub fn lacks_parts(&self) -> bool {
        self.findings.iter().any(|it| it.gravity == Gravity::UnknownKind)
    }

    /// Whether the two differ at most in their layout, and in where their controls start.
    pub fn is_wired_like(&self, other: &Self) -> bool {
        let without_controls = |netlist: &Self| {
            let mut diagram = netlist.diagram.clone();
            for placed in netlist.parts.iter().filter(|it| !it.kind.controls.is_empty()) {
                let Some(part) = diagram.part_mut(&placed.id) else { continue };
                placed.kind.controls.iter().for_each(|control| part.remove_attr(control.name));
            }
            diagram
        };
        without_controls(self).is_wired_like(&without_controls(other))
    }

    /// The board's pins that are wired to anything, as a mask.
    pub fn wired_pins(&self) -> u32 {
        let is_shared = |net: &&Net| {
            net.pins.count_ones() as usize + net.legs.len() + net.rail.iter().len() > 1
        };
        self.nets.iter().filter(is_shared).fold(0, |pins, net| pins | net.pins)
    }

    /// The number of the net that a leg is on.
    pub fn net_of(&self, part: &Placed, leg: Leg) -> usize {
        part.nets[leg.index()]
    }

    /// The board's pins that are on a net, as a mask.
    pub fn pins_on(&self, net: usize) -> u32 {
        self.nets[net].pins
    }

    /// The voltage of a net, if it is a rail.
    pub fn rail_on(&self, net: usize) -> Option<Volts> {
        self.nets[net].rail
    }

    /// The legs of devices that are on a net.
    pub fn legs_on(&self, net: usize) -> impl Iterator<Item = (&Placed, Leg)> {
        self.nets[net].legs.iter().map(|(part, leg)| (&self.parts[*part], *leg))
    }

    /// How many nets there are.
    pub fn net_count(&self) -> usize {
        self.nets.len()
    }
}

impl Placed {
    /// What can be pressed on it.
    pub fn keys(&self) -> Vec<Key> {
        (self.kind.keys)(&self.settings)
    }

    /// The legs that this form of its kind has.
    pub fn legs(&self) -> impl Iterator<Item = Leg> {
        let legs = (0..self.kind.legs.len()).map(Leg::at);
        legs.filter(|leg| (self.kind.uses_leg)(&self.settings, *leg))
    }

    /// Where a control starts.
    pub fn start_of(&self, control: &str) -> Option<f64> {
        let index = self.kind.controls.iter().position(|it| it.name == control)?;
        Some(self.settings.controls[index])
    }

    /// What a leg does.
    pub fn role(&self, leg: Leg) -> Role {
        self.kind.legs[leg.index()].role
    }
}
