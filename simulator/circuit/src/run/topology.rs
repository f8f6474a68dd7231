//! How the nets hang together while the switches stand as they do.

use unosim_units::Volts;

use crate::context::{Terminals, is_high};
use crate::netlist::sets::Sets;
use crate::{Leg, Netlist, Path, Role};

/// Nets that closed switches join. A rail is always a node by itself.
#[derive(Debug, Default)]
pub(super) struct Node {
    pub rail: Option<Volts>,
    /// The rails that closed switches join it to.
    pub switched: Vec<Volts>,
    pub pins: u32,
    pub drivers: Vec<Driver>,
    pub listeners: Vec<(usize, Leg)>,
    pub has_open_drain: bool,
    pub island: usize,
    /// Whether nothing but pins, legs and harmless pull-up resistors is on it.
    pub is_plain: bool,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Driver {
    pub part: usize,
    pub leg: Leg,
    pub is_open_drain: bool,
}

/// Nodes that resistors and diodes join, short of the rails. Most are one node.
#[derive(Debug, Default)]
pub(super) struct Island {
    pub nodes: Vec<usize>,
    pub branches: Vec<Branch>,
    /// Those of the branches that are diodes, by their places.
    pub diodes: Vec<usize>,
    /// Where its diodes start in a list of bits for all islands, in words of 64.
    pub first_word: usize,
    pub pins: u32,
    /// The drivers of all its nodes, if it has branches.
    pub drivers: Vec<Driver>,
    /// The pins that its drawn parts might overload.
    pub pins_at_risk: u32,
}

/// A resistor or a diode.
#[derive(Clone, Copy, Debug)]
pub(super) struct Branch {
    pub part: usize,
    pub link: usize,
    pub ends: [BranchEnd; 2],
    pub siemens: f64,
    /// A diode's forward voltage.
    pub forward: Option<Volts>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum BranchEnd {
    /// The node at this place in the island's list.
    Node(usize),
    Rail(Volts),
}

/// Less resistance than this would overflow the solver's sums.
const LEAST_OHMS: f64 = 1e-6;

#[derive(Debug, Default)]
pub(super) struct Topology {
    pub node_of_net: Vec<usize>,
    pub nodes: Vec<Node>,
    pub islands: Vec<Island>,
    pub node_of_pin: [Option<usize>; 32],
    /// The pins that are alone on an island of up to 64 diodes.
    pub lone_pins: u32,
    /// A part whose closed switch joins two rails.
    pub shorting_part: Option<usize>,
}

impl Topology {
    pub fn new(netlist: &Netlist, terminals: &[Terminals]) -> Self {
        let mut topology = Self::default();
        let links: Vec<_> = links(netlist, terminals).collect();
        topology.make_nodes(netlist, &links);
        topology.make_islands(&links);
        for index in 0..topology.islands.len() {
            let island = &topology.islands[index];
            if island.branches.iter().any(|it| netlist.parts[it.part].settings.is_drawn()) {
                topology.islands[index].pins_at_risk =
                    super::strain::pins_at_risk(&topology, island);
            }
        }
        topology.sum_up_islands();
        topology
    }

    fn sum_up_islands(&mut self) {
        let mut words = 0;
        for island in &mut self.islands {
            let places = 0..island.branches.len();
            island.diodes = places.filter(|it| island.branches[*it].forward.is_some()).collect();
            island.first_word = words;
            words += island.diodes.len().div_ceil(64);
            for node in &island.nodes {
                island.pins |= self.nodes[*node].pins;
                if !island.branches.is_empty() {
                    island.drivers.extend(&self.nodes[*node].drivers);
                }
            }
            if island.pins.is_power_of_two() && island.diodes.len() <= 64 {
                self.lone_pins |= island.pins;
            }
            let pulls_up = |branch: &Branch| {
                branch.ends.iter().any(|end| matches!(end, BranchEnd::Rail(it) if is_high(*it)))
            };
            if let [node] = island.nodes[..] {
                let node = &mut self.nodes[node];
                node.is_plain = node.rail.is_none()
                    && node.switched.is_empty()
                    && island.diodes.is_empty()
                    && island.pins_at_risk == 0
                    && island.branches.iter().all(pulls_up);
            }
        }
    }

    fn make_nodes(&mut self, netlist: &Netlist, links: &[Span]) {
        let closed = || links.iter().filter(|link| link.path == Path::Closed);
        let rails = |link: &Span| link.nets.map(|net| netlist.rail_on(net));
        let mut sets = Sets::new(netlist.nets.len());
        for link in closed().filter(|link| rails(link) == [None, None]) {
            sets.join(link.nets[0], link.nets[1]);
        }
        let count;
        (self.node_of_net, count) = sets.numbered();
        self.nodes.resize_with(count, Node::default);
        for (net, node) in netlist.nets.iter().zip(&self.node_of_net) {
            let node = &mut self.nodes[*node];
            node.rail = net.rail;
            node.pins |= net.pins;
            for &(part, leg) in &net.legs {
                let role = netlist.parts[part].role(leg);
                let is_open_drain = role == Role::OpenDrain;
                node.has_open_drain |= is_open_drain;
                node.drivers.extend(role.can_drive().then_some(Driver {
                    part,
                    leg,
                    is_open_drain,
                }));
                if role.listens() && netlist.parts[part].assumed & leg.mask() == 0 {
                    node.listeners.push((part, leg));
                }
            }
        }
        for link in closed() {
            let (volts, net) = match rails(link) {
                [Some(volts), None] => (volts, link.nets[1]),
                [None, Some(volts)] => (volts, link.nets[0]),
                [a, b] => {
                    self.shorting_part = self.shorting_part.or((a != b).then_some(link.part));
                    continue;
                }
            };
            let switched = &mut self.nodes[self.node_of_net[net]].switched;
            if switched.iter().any(|other| *other != volts) {
                self.shorting_part = Some(link.part);
            }
            switched.push(volts);
        }
    }

    fn make_islands(&mut self, links: &[Span]) {
        let branches = || {
            links.iter().filter_map(|link| match link.path {
                Path::Ohms(ohms) => Some((link, ohms, None)),
                Path::Diode { forward, ohms } => Some((link, ohms, Some(forward))),
                Path::Open | Path::Closed => None,
            })
        };
        let mut sets = Sets::new(self.nodes.len());
        for (link, ..) in branches() {
            let [a, b] = link.nets.map(|net| self.node_of_net[net]);
            if self.nodes[a].rail.is_none() && self.nodes[b].rail.is_none() {
                sets.join(a, b);
            }
        }
        let (island_of, count) = sets.numbered();
        self.islands.resize_with(count, Island::default);
        let mut places = Vec::new();
        for (index, (node, island)) in self.nodes.iter_mut().zip(island_of).enumerate() {
            node.island = island;
            places.push(self.islands[island].nodes.len());
            self.islands[island].nodes.push(index);
            crate::set_bits(node.pins.into()).for_each(|pin| self.node_of_pin[pin] = Some(index));
        }
        for (link, ohms, forward) in branches() {
            let nodes = link.nets.map(|net| self.node_of_net[net]);
            let end = |node: usize| {
                self.nodes[node].rail.map_or(BranchEnd::Node(places[node]), BranchEnd::Rail)
            };
            let home = nodes.into_iter().find(|node| self.nodes[*node].rail.is_none());
            let (ends, siemens) = (nodes.map(end), 1.0 / ohms.max(LEAST_OHMS));
            let branch = Branch { part: link.part, link: link.index, ends, siemens, forward };
            self.islands[self.nodes[home.unwrap_or(nodes[0])].island].branches.push(branch);
        }
    }
}

/// A device's link, by its nets.
struct Span {
    part: usize,
    index: usize,
    nets: [usize; 2],
    path: Path,
}

fn links<'a>(netlist: &'a Netlist, terminals: &'a [Terminals]) -> impl Iterator<Item = Span> + 'a {
    terminals.iter().enumerate().flat_map(move |(part, terminals)| {
        terminals.links.iter().enumerate().filter_map(move |(index, link)| {
            let [a, b] = link.legs.map(|leg| netlist.parts[part].nets.get(leg.index()).copied());
            Some(Span { part, index, nets: [a?, b?], path: link.path })
        })
    })
}
