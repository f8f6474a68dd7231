//! What harms a real circuit and not the ideal one: too much current, and no pull-up.

use unosim_units::SUPPLY;

use super::feed::{Feed, Pins};
use super::solver::Solver;
use super::topology::{BranchEnd, Island, Topology};
use super::{Circuit, Notice};
use crate::{Hazard, Leg};

/// The datasheet's absolute maximum for one pin.
const MOST_AMPERES: f64 = 0.040;

/// A pin that carries too much.
#[derive(Clone, Copy)]
pub(super) struct Overload {
    pub pins: u32,
    /// Out of each pin.
    amperes: f64,
    /// The part that carries the most of it, and whether that is a diode.
    part: usize,
    is_diode: bool,
}

/// The pins whose branches could carry too much at the full supply.
pub(super) fn pins_at_risk(topology: &Topology, island: &Island) -> u32 {
    let is_at_risk = |place: usize| {
        let branches =
            island.branches.iter().filter(|it| it.ends.contains(&BranchEnd::Node(place)));
        branches.map(|it| it.siemens).sum::<f64>() * SUPPLY.0 > MOST_AMPERES
    };
    let nodes = island.nodes.iter().map(|node| &topology.nodes[*node]).enumerate();
    nodes
        .filter(|(place, node)| node.pins != 0 && is_at_risk(*place))
        .fold(0, |pins, it| pins | it.1.pins)
}

/// Looks at these outputs of an island that has just been solved.
pub(super) fn overload(
    topology: &Topology,
    island: &Island,
    solver: &Solver,
    pins: &Pins,
    suspects: u32,
) -> Option<Overload> {
    crate::set_bits(suspects.into()).find_map(|pin| {
        let node = topology.node_of_pin[pin]?;
        let place = island.nodes.iter().position(|it| *it == node)?;
        let flows = || {
            island.branches.iter().enumerate().filter_map(|(index, branch)| {
                match branch.ends.map(|end| end == BranchEnd::Node(place)) {
                    [true, false] => Some((solver.amperes(branch, index), branch)),
                    [false, true] => Some((-solver.amperes(branch, index), branch)),
                    _ => None,
                }
            })
        };
        let pins = topology.nodes[node].pins & pins.outputs;
        let amperes = flows().map(|flow| flow.0).sum::<f64>() / f64::from(pins.count_ones());
        // A rail on the pin itself is a short circuit, or else carries the load.
        let is_alone =
            topology.nodes[node].rail.is_none() && topology.nodes[node].switched.is_empty();
        if amperes.abs() <= MOST_AMPERES + 1e-6 || !is_alone {
            return None;
        }
        let (most, branch) = flows().max_by(|a, b| a.0.abs().total_cmp(&b.0.abs()))?;
        let is_diode = branch.forward.is_some() && most.abs() > MOST_AMPERES;
        Some(Overload { pins, amperes, part: branch.part, is_diode })
    })
}

impl Circuit {
    #[cold]
    pub(super) fn warn_of_overloads(&mut self) {
        for Overload { pins, amperes, part, is_diode } in std::mem::take(&mut self.nets.overloads) {
            // A display's other segments would say the same.
            if !self.terminals[part].may_warn("overcurrent") {
                continue;
            }
            let pin = pins.trailing_zeros() as u8;
            let name = if pin < 14 { format!("D{pin}") } else { format!("A{}", pin - 14) };
            let (verb, id) =
                (if amperes > 0.0 { "gives" } else { "takes" }, &self.netlist.parts[part].id);
            let message = format!(
                "{name} {verb} {:.0} mA through `{id}`, and a pin's limit is 40 mA. On a real \
                 board that damages the chip",
                amperes.abs() * 1e3
            );
            let help = if is_diode {
                "put a resistor of 220 Ω or more in series with each LED"
            } else {
                "use larger resistors, or let the pin switch the load through a transistor"
            };
            let hazard = Hazard::new("overcurrent", message).help(help).on_pin(pin);
            self.notices.push((self.now, Notice::Hazard(hazard)));
        }
    }

    /// A device has let go of a leg, and counts on a resistor to raise it.
    #[cold]
    pub(super) fn check_pull_up(&mut self, part: usize, leg: Leg) {
        let (placed, topology) = (&self.netlist.parts[part], &self.nets.topology);
        let node = &topology.nodes[topology.node_of_net[placed.nets[leg.index()]]];
        let feed = Feed::of(node, &self.nets.pins, 0, &self.terminals);
        if feed.firm().is_some() {
            // Something else holds the line, so nothing can be told yet.
            return;
        }
        self.terminals[part].has_checked_pull_up = true;
        let is_bare = feed.siemens == 0.0 && feed.chip_pull_ups == 0;
        if is_bare
            && topology.islands[node.island].branches.is_empty()
            && placed.settings.is_drawn()
        {
            let (id, leg) = (&placed.id, placed.kind.legs[leg.index()].name);
            let message = format!(
                "`{id}` lets go of its {leg} line, and nothing pulls that up. It rises here, but a \
                 real one would stay low or wander, and no reading would get through"
            );
            let hazard = Hazard::new("missing-pull-up", message)
                .help("wire a resistor of 4.7 kΩ from that line to 5V");
            self.notices.push((self.now, Notice::Hazard(hazard)));
        }
    }
}
