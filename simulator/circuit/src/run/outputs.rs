//! A short cut for the commonest change: an output that is its island's only pin goes high or low.
//!
//! The island then comes to the same state as the last time, unless a device or a probe has done
//! something to it since.

use unosim_units::Volts;

use super::nets::{Listeners, Nets, announce_diodes};
use crate::context::{Terminals, is_high};
use crate::{Leg, set_bits};

/// An island while its pin is an output at one level.
#[derive(Default)]
struct Outcome {
    island: usize,
    pin_node: usize,
    pin_volts: Volts,
    other_nodes: Vec<(usize, Option<Volts>)>,
    legs: Vec<(usize, Leg, Option<Volts>)>,
    /// A bit for each diode, if it has any.
    conducting: Option<u64>,
}

/// It changes only the speed, so a clone starts empty.
#[derive(Default)]
pub(super) struct Outputs {
    /// By pin, and then by level.
    outcomes: Vec<[Outcome; 2]>,
    /// The pins whose outcomes hold, for low and for high.
    known: [u32; 2],
}

impl Clone for Outputs {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl Outputs {
    #[inline]
    pub fn forget(&mut self, pins: u32) {
        self.known = self.known.map(|known| known & !pins);
    }
}

impl Nets {
    /// Takes the short cut for those of the changed pins that have one, and gives the others.
    #[inline]
    pub fn recall_outputs(&mut self, changed: u32, listeners: &mut Listeners) -> u32 {
        let ([low, high], raised) = (self.outputs.known, self.pins.raised);
        let known = changed & self.pins.outputs & (raised & high | !raised & low);
        if known.is_power_of_two() {
            self.recall_output(known.trailing_zeros() as usize, listeners);
        } else if known != 0 {
            self.recall_several(known, listeners);
        }
        changed & !known
    }

    #[inline(never)]
    fn recall_several(&mut self, pins: u32, listeners: &mut Listeners) {
        set_bits(pins.into()).for_each(|pin| self.recall_output(pin, listeners));
    }

    #[inline(always)]
    fn recall_output(&mut self, pin: usize, listeners: &mut Listeners) {
        let outcome = &self.outputs.outcomes[pin][(self.pins.raised >> pin & 1) as usize];
        let (levels, volts) = (&mut self.levels, outcome.pin_volts);
        let has_moved = self.volts[outcome.pin_node].replace(volts) != Some(volts);
        levels.held |= 1 << pin;
        levels.high = levels.high & !(1 << pin) | u32::from(is_high(volts)) << pin;
        levels.moved |= u32::from(has_moved) << pin;
        for &(node, volts) in &outcome.other_nodes {
            self.volts[node] = volts;
        }
        for &(part, leg, volts) in &outcome.legs {
            if listeners.terminals[part].sense(leg, volts) {
                listeners.waiting.insert(part);
            }
        }
        if let Some(conducting) = outcome.conducting {
            let island = &self.topology.islands[outcome.island];
            announce_diodes(island, 0, conducting, &mut self.conducting, listeners);
        }
        self.recalled += 1;
    }

    /// Notes what these pins have just led to, before any device has answered.
    pub fn remember_outputs(&mut self, changed: u32, terminals: &[Terminals]) {
        let pins = changed & self.pins.outputs & self.topology.lone_pins & !self.levels.contended;
        for pin in set_bits(pins.into()) {
            let Some(pin_node) = self.topology.node_of_pin[pin] else { continue };
            let Some(pin_volts) = self.volts[pin_node] else { continue };
            let (index, level) =
                (self.topology.nodes[pin_node].island, self.pins.raised >> pin & 1);
            let island = &self.topology.islands[index];
            if self.outputs.outcomes.len() <= pin {
                self.outputs.outcomes.resize_with(pin + 1, Default::default);
            }
            let outcome = &mut self.outputs.outcomes[pin][level as usize];
            (outcome.island, outcome.pin_node, outcome.pin_volts) = (index, pin_node, pin_volts);
            outcome.conducting =
                (!island.diodes.is_empty()).then(|| self.conducting[island.first_word]);
            outcome.other_nodes.clear();
            outcome.legs.clear();
            for &node in &island.nodes {
                outcome.other_nodes.extend((node != pin_node).then_some((node, self.volts[node])));
                for &(part, leg) in &self.topology.nodes[node].listeners {
                    outcome.legs.push((part, leg, terminals[part].volts[leg.index()]));
                }
            }
            self.outputs.known[level as usize] |= 1 << pin;
        }
    }
}
