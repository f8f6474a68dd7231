//! Which legs and holes are joined: by wires, by a breadboard's strips, or inside a part.

use std::collections::HashMap;

use unosim_circuit::{Circuit, Role, Volts};

use super::{Item, Line, Scene, Spot};

/// What joins legs with no wire.
#[derive(PartialEq, Eq, Hash)]
enum Joint<'a> {
    Leg(usize, usize),
    Strip(usize, &'a str),
    /// By the bits of its voltage.
    Rail(u64),
}

#[derive(Clone)]
pub struct Nets {
    /// Where each item's legs start in `nets`.
    starts: Vec<usize>,
    nets: Vec<usize>,
}

impl Nets {
    pub fn new(items: &[Item], lines: &[Line]) -> Self {
        let (mut nets, mut joints) =
            (Self { starts: Vec::new(), nets: Vec::new() }, HashMap::new());
        for (index, item) in items.iter().enumerate() {
            nets.starts.push(nets.nets.len());
            for (leg, (name, _)) in item.footprint.legs.iter().enumerate() {
                let joint = match (rail(item, leg), item.kinds_leg(leg)) {
                    (Some(volts), _) => Joint::Rail(volts.0.to_bits()),
                    (_, Some(own)) => Joint::Leg(index, own.index()),
                    _ if item.is_breadboard() => {
                        Joint::Strip(index, name.split('.').next().unwrap_or(name))
                    }
                    _ => Joint::Strip(index, name),
                };
                let first = *joints.entry(joint).or_insert(nets.nets.len());
                nets.nets.push(first);
            }
        }
        for line in lines {
            let [a, b] = line.ends.map(|end| nets.root(nets.starts[end.item] + end.leg));
            nets.nets[a.max(b)] = a.min(b);
        }
        // Each points at an earlier one, which by then points at its root.
        for index in 0..nets.nets.len() {
            nets.nets[index] = nets.nets[nets.nets[index]];
        }
        nets
    }

    fn root(&self, mut index: usize) -> usize {
        while self.nets[index] != index {
            index = self.nets[index];
        }
        index
    }

    pub fn of(&self, spot: Spot) -> usize {
        self.nets[self.starts[spot.item] + spot.leg]
    }
}

fn rail(item: &Item, leg: usize) -> Option<Volts> {
    let Role::Rail(usual) = item.role(leg)? else { return None };
    let own = item.part.attrs().find(|(name, _)| *name == "voltage");
    let own = own.and_then(|(_, text)| text.trim_end_matches(['V', 'v', ' ']).parse().ok());
    Some(own.map_or(usual, Volts))
}

impl Scene {
    /// All that is on a net.
    pub fn on_net(&self, net: usize) -> impl Iterator<Item = Spot> + Clone {
        let spots = (0..self.items.len()).flat_map(|item| self.spots(item));
        spots.filter(move |spot| self.nets.of(*spot) == net)
    }

    /// A net's voltage, unless it floats.
    pub fn volts(&self, net: usize, circuit: &Circuit) -> Option<Volts> {
        self.on_net(net).find_map(|spot| {
            let item = &self.items[spot.item];
            circuit.volts_at(item.id(), item.kinds_leg(spot.leg)?).or(rail(item, spot.leg))
        })
    }

    /// The voltage of a net, if it is a rail.
    pub fn rail(&self, net: usize) -> Option<Volts> {
        self.on_net(net).find_map(|spot| rail(&self.items[spot.item], spot.leg))
    }
}
