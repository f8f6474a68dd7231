//! The voltage of every node, worked out again only where something has changed.

use std::sync::Arc;

use unosim_units::{SUPPLY, Volts};

use super::feed::{Feed, Pins};
use super::memo::{Key, Memo, Solution};
use super::outputs::Outputs;
use super::part_set::PartSet;
use super::solver::Solver;
use super::strain::{self, Overload};
use super::topology::{Island, Node, Topology};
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
    pub volts: Vec<Option<Volts>>,
    /// A bit for each diode, as its device last heard.
    pub conducting: Vec<u64>,
    stale: Vec<usize>,
    is_stale: Vec<bool>,
    /// Whether listeners must be told of every node, changed or not.
    is_new: bool,
    solver: Solver,
    memo: Memo,
    pub outputs: Outputs,
    pub recalled: u64,
    /// What the circuit has yet to warn of, and the pins that it has found so.
    pub overloads: Vec<Overload>,
    pub overloaded: u32,
}

/// Those who hear of a change.
pub(super) struct Listeners<'a> {
    pub netlist: &'a Netlist,
    pub terminals: &'a mut [Terminals],
    pub waiting: &'a mut PartSet,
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
        self.memo.clear();
        self.outputs.forget(u32::MAX);
        self.conducting.clear();
        for island in &self.topology.islands {
            let conducts = |diode: &usize| {
                let diode = &island.branches[*diode];
                u64::from(terminals[diode.part].links[diode.link].conducts)
            };
            let word =
                |diodes: &[usize]| diodes.iter().rfold(0, |word, it| word << 1 | conducts(it));
            self.conducting.extend(island.diodes.chunks(64).map(word));
        }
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
        let island = self.topology.nodes[self.topology.node_of_net[net]].island;
        self.outputs.forget(self.topology.islands[island].pins);
        self.touch(island);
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

    #[inline]
    pub fn has_stale(&self) -> bool {
        !self.stale.is_empty()
    }

    /// Works out the islands that were touched, and tells their listeners of what has changed.
    #[inline]
    pub fn resolve(&mut self, listeners: &mut Listeners) {
        while let Some(index) = self.stale.pop() {
            self.is_stale[index] = false;
            let island = &self.topology.islands[index];
            if island.branches.is_empty() {
                let (index, node) = (island.nodes[0], &self.topology.nodes[island.nodes[0]]);
                let feed = Feed::of(node, &self.pins, 0, listeners.terminals);
                self.levels.contended |= contended(&feed, node, &self.pins);
                let found = feed.alone();
                if std::mem::replace(&mut self.volts[index], found) != found || self.is_new {
                    announce(node, found, &mut self.levels, listeners);
                }
                continue;
            }
            let key = Key::of(index, island, &self.pins, listeners.terminals);
            match key.and_then(|key| self.memo.recall(key)) {
                Some(solution) => {
                    self.recalled += 1;
                    self.apply(index, solution, listeners);
                }
                None => self.solve(index, key, listeners),
            }
        }
        self.is_new = false;
    }

    #[inline(never)]
    fn solve(&mut self, index: usize, key: Option<Key>, listeners: &mut Listeners) {
        let Self { topology, pins, solver, memo, overloads, overloaded, .. } = self;
        let island = &topology.islands[index];
        let mut fighting = 0;
        solver.feeds.clear();
        for node in island.nodes.iter().map(|node| &topology.nodes[*node]) {
            let feed = Feed::of(node, pins, 0, listeners.terminals);
            fighting |= contended(&feed, node, pins);
            solver.feeds.push(feed);
        }
        solver.solve(&island.branches, true);
        let solution = memo.begin(&solver.volts, fighting);
        // A pin is found only once, so a state that comes again has no overload to give.
        while let suspects @ 1.. = island.pins_at_risk & pins.outputs & !*overloaded
            && let Some(overload) = strain::overload(topology, island, solver, pins, suspects)
        {
            *overloaded |= overload.pins;
            overloads.push(overload);
        }
        // The chip's pull-ups are too weak to light an LED.
        let is_pulled_up =
            solver.feeds.iter().any(|it| it.chip_pull_ups > 0 && it.firm().is_none());
        if is_pulled_up && island.diodes.iter().any(|diode| solver.conducts[*diode]) {
            solver.solve(&island.branches, false);
        }
        memo.finish(island.diodes.iter().map(|diode| solver.conducts[*diode]));
        self.apply(index, solution, listeners);
        match key {
            Some(key) => self.memo.remember(key, solution),
            None => self.memo.forget(solution),
        }
    }

    #[inline(always)]
    fn apply(&mut self, index: usize, solution: Solution, listeners: &mut Listeners) {
        let island = &self.topology.islands[index];
        self.levels.contended |= solution.contended;
        for (node, found) in island.nodes.iter().zip(self.memo.volts(solution)) {
            if std::mem::replace(&mut self.volts[*node], *found) != *found || self.is_new {
                announce(&self.topology.nodes[*node], *found, &mut self.levels, listeners);
            }
        }
        for word in 0..island.diodes.len().div_ceil(64) {
            let now = self.memo.conducting(solution)[word];
            announce_diodes(island, word, now, &mut self.conducting, listeners);
        }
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

/// The outputs on a node, if firm drivers pull it both ways.
#[inline]
fn contended(feed: &Feed, node: &Node, pins: &Pins) -> u32 {
    if feed.is_contended() { node.pins & pins.outputs } else { 0 }
}

/// Gives 64 of an island's diodes their new states.
#[inline]
pub(super) fn announce_diodes(
    island: &Island,
    word: usize,
    now: u64,
    conducting: &mut [u64],
    listeners: &mut Listeners,
) {
    let before = std::mem::replace(&mut conducting[island.first_word + word], now);
    for bit in crate::set_bits(before ^ now) {
        let diode = &island.branches[island.diodes[word * 64 + bit]];
        listeners.terminals[diode.part].links[diode.link].conducts = now >> bit & 1 != 0;
        listeners.waiting.insert(diode.part);
    }
}
