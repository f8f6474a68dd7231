//! The voltage of every node, worked out again only where something has changed.

use std::sync::Arc;

use unosim_units::{SUPPLY, Volts};

use super::feed::{Feed, Pins};
use super::solver::Solver;
use super::strain::{self, Overload};
use super::topology::{Island, Node, Topology};
use super::waiting::Waiting;
use crate::context::{Terminals, is_high};
use crate::{Leg, Netlist, Role};

/// What the circuit does to the board's pins. Masks are by pin number.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct PinLevels {
    /// The pins that do not float.
    pub held: u32,
    /// Those of them that are high.
    pub high: u32,
    /// The pins whose voltage has changed since the levels were last taken.
    pub moved: u32,
    /// The outputs that have been driven against something since then.
    pub contended: u32,
}

/// How the circuit would hold a pin if the chip let go of it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Held {
    /// Not at all.
    Not,
    /// Through resistors.
    Weakly(Volts),
    /// By a rail or a logic output.
    Firmly(Volts),
    /// By an analog output.
    Analog(Volts),
}

#[derive(Clone, Default)]
pub(super) struct Nets {
    pub topology: Arc<Topology>,
    pub pins: Pins,
    pub levels: PinLevels,
    volts: Vec<Option<Volts>>,
    stale: Vec<usize>,
    is_stale: Vec<bool>,
    /// Whether listeners must be told of every node, changed or not.
    is_new: bool,
    solver: Solver,
    /// What the circuit has yet to warn of, and the pins that it has found so.
    pub overloads: Vec<Overload>,
    pub overloaded: u32,
}

/// Those who hear of a change.
pub(super) struct Listeners<'a> {
    pub netlist: &'a Netlist,
    pub terminals: &'a mut [Terminals],
    pub waiting: &'a mut Waiting,
}

/// The voltage that a power leg is taken to have when nothing gives it one.
pub(super) fn usual_volts(role: Role) -> Volts {
    if role == Role::Supply { SUPPLY } else { Volts(0.0) }
}

impl Nets {
    pub fn rebuild(&mut self, netlist: &Netlist, terminals: &[Terminals]) {
        self.topology = Arc::new(Topology::new(netlist, terminals));
        self.volts = vec![None; self.topology.nodes.len()];
        self.stale = (0..self.topology.islands.len()).collect();
        self.is_stale = vec![true; self.topology.islands.len()];
        self.is_new = true;
    }

    pub fn volts_of_net(&self, net: usize) -> Option<Volts> {
        self.volts[self.topology.node_of_net[net]]
    }

    #[inline]
    pub fn volts_of_pin(&self, pin: u8) -> Option<Volts> {
        self.volts[(*self.topology.node_of_pin.get(usize::from(pin))?)?]
    }

    #[inline]
    pub fn touch_net(&mut self, net: usize) {
        self.touch(self.topology.nodes[self.topology.node_of_net[net]].island);
    }

    #[inline]
    pub fn touch_pins(&mut self, pins: u32) {
        for pin in crate::set_bits(pins.into()) {
            if let Some(node) = self.topology.node_of_pin[pin] {
                self.touch(self.topology.nodes[node].island);
            }
        }
    }

    #[inline]
    fn touch(&mut self, island: usize) {
        if !std::mem::replace(&mut self.is_stale[island], true) {
            self.stale.push(island);
        }
    }

    /// Works out the islands that were touched, and tells their listeners of what has changed.
    #[inline]
    pub fn resolve(&mut self, listeners: &mut Listeners) {
        let Self {
            topology,
            pins,
            levels,
            volts,
            stale,
            is_stale,
            is_new,
            solver,
            overloads,
            overloaded,
        } = self;
        while let Some(index) = stale.pop() {
            is_stale[index] = false;
            let island = &topology.islands[index];
            let mut feed = |node: &Node, terminals: &[Terminals]| {
                let feed = Feed::of(node, pins, 0, terminals);
                levels.contended |= if feed.is_contended() { node.pins & pins.outputs } else { 0 };
                feed
            };
            if island.branches.is_empty() {
                let (index, node) = (island.nodes[0], &topology.nodes[island.nodes[0]]);
                let found = feed(node, listeners.terminals).alone();
                if std::mem::replace(&mut volts[index], found) != found || *is_new {
                    announce(node, found, levels, listeners);
                }
                continue;
            }
            solver.feeds.clear();
            let nodes = island.nodes.iter().map(|node| &topology.nodes[*node]);
            solver.feeds.extend(nodes.map(|node| feed(node, listeners.terminals)));
            solver.solve(&island.branches, true);
            for (index, found) in island.nodes.iter().zip(&solver.volts) {
                if std::mem::replace(&mut volts[*index], *found) != *found || *is_new {
                    announce(&topology.nodes[*index], *found, levels, listeners);
                }
            }
            while let suspects @ 1.. = island.pins_at_risk & pins.outputs & !*overloaded
                && let Some(overload) = strain::overload(topology, island, solver, pins, suspects)
            {
                *overloaded |= overload.pins;
                overloads.push(overload);
            }
            announce_diodes(island, solver, listeners);
        }
        *is_new = false;
    }

    pub fn held(&self, pin: u8, terminals: &[Terminals]) -> Held {
        let Some(node) = self.topology.node_of_pin[usize::from(pin)] else { return Held::Not };
        let island = &self.topology.islands[self.topology.nodes[node].island];
        let nodes = || island.nodes.iter().map(|node| &self.topology.nodes[*node]);
        let Some(place) = nodes().position(|node| node.pins >> pin & 1 != 0) else {
            return Held::Not;
        };
        let mut solver = Solver::default();
        solver.feeds.extend(nodes().map(|node| Feed::of(node, &self.pins, 1 << pin, terminals)));
        solver.solve(&island.branches, true);
        match (solver.feeds[place].firm(), solver.feeds[place].is_analog) {
            (Some(volts), true) => Held::Analog(volts),
            (Some(volts), false) => Held::Firmly(volts),
            (None, _) => solver.volts[place].map_or(Held::Not, Held::Weakly),
        }
    }
}

#[inline]
fn announce(node: &Node, volts: Option<Volts>, levels: &mut PinLevels, listeners: &mut Listeners) {
    let pins_if = |is_so| if is_so { node.pins } else { 0 };
    levels.held = levels.held & !node.pins | pins_if(volts.is_some());
    levels.high = levels.high & !node.pins | pins_if(volts.is_some_and(is_high));
    levels.moved |= node.pins;
    for &(part, leg) in &node.listeners {
        let volts = volts.or_else(|| while_floating(listeners.netlist, part, leg));
        if listeners.terminals[part].sense(leg, volts) {
            listeners.waiting.insert(part);
        }
    }
}

fn while_floating(netlist: &Netlist, part: usize, leg: Leg) -> Option<Volts> {
    let part = &netlist.parts[part];
    (part.lenient & leg.mask() != 0).then(|| usual_volts(part.role(leg)))
}

fn announce_diodes(island: &Island, solver: &mut Solver, listeners: &mut Listeners) {
    let diodes = || island.branches.iter().enumerate().filter(|(_, it)| it.forward.is_some());
    let is_pulled_up = solver.feeds.iter().any(|it| it.chip_pull_ups > 0 && it.firm().is_none());
    if is_pulled_up && diodes().any(|(index, _)| solver.conducts[index]) {
        solver.solve(&island.branches, false);
    }
    for (index, diode) in diodes() {
        let link = &mut listeners.terminals[diode.part].links[diode.link];
        if std::mem::replace(&mut link.conducts, solver.conducts[index]) != solver.conducts[index] {
            listeners.waiting.insert(diode.part);
        }
    }
}
