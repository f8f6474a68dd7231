//! Passing the bits of a byte to the targets on a bus at once, where nothing else would notice
//! the edges. Pins are given by their numbers.

use unosim_units::{Cycles, SUPPLY, Volts};

use super::Circuit;
use super::nets::Nets;
use super::topology::Node;
use crate::context::is_high;
use crate::{Leg, Output};

/// The pins of an SPI controller.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs, reason = "the names are the bus's own")]
pub struct SpiPins {
    pub sck: u8,
    pub mosi: u8,
    pub miso: u8,
}

/// The pins of an I²C controller.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs, reason = "the names are the bus's own")]
pub struct I2cPins {
    pub sda: u8,
    pub scl: u8,
}

impl Nets {
    /// The node of a pin, if only the chip and the legs on it have a say in its level.
    #[inline]
    fn bus_line(&self, pin: u8) -> Option<&Node> {
        let node = &self.topology.nodes[self.topology.node_of_pin[usize::from(pin)]?];
        (node.is_plain && node.pins == 1 << pin && node.pins & self.pins.probed == 0)
            .then_some(node)
    }

    fn node_of(&self, net: usize) -> &Node {
        &self.topology.nodes[self.topology.node_of_net[net]]
    }
}

/// These are for the board that the circuit is on.
#[doc(hidden)]
impl Circuit {
    /// Whether the next byte may go to [`Circuit::pass_spi_byte`], if nothing else happens first.
    /// The chip must drive SCK and MOSI, and sample as SCK rises.
    #[inline]
    pub fn takes_spi_byte(&self, pins: SpiPins) -> bool {
        self.takes_next_spi_byte || self.spi_bus_is_ready(pins)
    }

    fn spi_bus_is_ready(&self, pins: SpiPins) -> bool {
        let (Some(sck), Some(mosi)) = (self.nets.bus_line(pins.sck), self.nets.bus_line(pins.mosi))
        else {
            return false;
        };
        let is_target = |(&(part, clock), &(other, input)): (&(usize, Leg), &(usize, Leg))| {
            let terminals = &self.terminals[part];
            let spi = self.devices[part].spi().filter(|_| part == other && terminals.is_on);
            let Some(spi) = spi.filter(|spi| spi.listens_on(clock, input)) else { return false };
            spi.takes_byte(terminals)
                && spi.replying_leg(terminals).is_none_or(|leg| self.replies_alone(part, leg, pins))
        };
        !self.is_stuck
            && sck.listeners.len() == mosi.listeners.len()
            && sck.listeners.iter().zip(&mosi.listeners).all(is_target)
    }

    /// Whether a reply on this leg gets to MISO unharmed, and to nothing else.
    fn replies_alone(&self, part: usize, leg: Leg, pins: SpiPins) -> bool {
        let node = self.nets.node_of(self.netlist.parts[part].nets[leg.index()]);
        let is_silent = |&(other, its_leg): &(usize, Leg)| {
            let terminals = &self.terminals[other];
            terminals.outputs[its_leg.index()] == Output::Open
                && self.devices[other].spi().is_some_and(|spi| {
                    spi.replies_on(its_leg) && spi.replying_leg(terminals).is_none()
                })
        };
        node.is_plain
            && node.pins & !(1 << pins.miso & !self.nets.pins.probed) == 0
            && is_high(self.terminals[part].supply)
            && node.listeners.iter().filter(|it| **it != (part, leg)).all(is_silent)
    }

    /// Does what the edges of a byte would, given when its last bit is sampled and when it ends.
    /// Gives the byte on MISO, unless that has stayed as it was.
    #[inline]
    pub fn pass_spi_byte(
        &mut self,
        pins: SpiPins,
        byte: u8,
        sampled: Cycles,
        end: Cycles,
    ) -> Option<u8> {
        self.now = self.now.max(sampled);
        self.move_unheard(pins.mosi, byte & 1 != 0);
        let sck = self.nets.topology.node_of_pin[usize::from(pins.sck)]?;
        let mut reply = None;
        for index in 0..self.nets.topology.nodes[sck].listeners.len() {
            let (part, _) = self.nets.topology.nodes[sck].listeners[index];
            self.terminals[part].whole_spi_byte = Some(byte);
            self.call(part, |device, context| device.legs_changed(context));
            if let Some((leg, byte)) = self.terminals[part].whole_reply.take()
                && self.nets.node_of(self.netlist.parts[part].nets[leg.index()]).pins != 0
            {
                reply = Some(byte);
            }
        }
        // While the clock is low, a new reply would have moved its leg at once.
        self.takes_next_spi_byte = self.nets.pins.raised >> pins.sck & 1 == 0;
        if self.next <= end || self.nets.has_stale() {
            self.finish_spi_byte(end);
        }
        self.now = self.now.max(end);
        reply
    }

    #[inline(never)]
    fn finish_spi_byte(&mut self, end: Cycles) {
        self.advance(end);
        self.settle();
    }

    /// Moves an output of the chip on a bus line, and calls no device.
    #[inline]
    fn move_unheard(&mut self, pin: u8, high: bool) {
        let nets = &mut self.nets;
        let moved = (nets.pins.raised ^ u32::from(high) << pin) & 1 << pin;
        let node = nets.topology.node_of_pin[usize::from(pin)];
        let Some(node) = node.filter(|_| moved != 0) else { return };
        nets.pins.raised ^= moved;
        nets.levels.high ^= moved;
        let volts = Some(Volts(SUPPLY.0 * f64::from(high)));
        nets.volts[node] = volts;
        for &(part, leg) in &nets.topology.nodes[node].listeners {
            let terminals = &mut self.terminals[part];
            terminals.volts[leg.index()] = volts;
            terminals.high = terminals.high & !leg.mask() | u64::from(high) << leg.index();
            terminals.was_high = terminals.high;
        }
    }

    /// Whether the next byte may start with [`Circuit::skip_i2c_bits`], if nothing else happens
    /// first. The chip must hold SCL low, and must have let go of SDA in order to read.
    pub fn takes_i2c_byte(&self, pins: I2cPins, is_read: bool) -> bool {
        let (Some(sda), Some(scl)) = (self.nets.bus_line(pins.sda), self.nets.bus_line(pins.scl))
        else {
            return false;
        };
        let mut senders = 0;
        let is_target = |(&(part, data), &(other, clock)): (&(usize, Leg), &(usize, Leg))| {
            let terminals = &self.terminals[part];
            let i2c = self.devices[part].i2c().filter(|_| part == other && terminals.is_on);
            let Some(i2c) = i2c.filter(|i2c| i2c.listens_on(data, clock)) else { return false };
            senders += usize::from(i2c.is_sending());
            i2c.takes_byte(terminals)
        };
        !self.is_stuck
            && sda.has_open_drain
            && scl.has_open_drain
            && sda.listeners.len() == scl.listeners.len()
            && sda.listeners.iter().zip(&scl.listeners).all(is_target)
            && senders <= usize::from(is_read)
    }

    /// Does what a byte's first seven clock pulses would, and gives the byte that is on SDA. For
    /// a read, the chip sends 0xff.
    pub fn skip_i2c_bits(&mut self, pins: I2cPins, sent: u8) -> u8 {
        let Some(sda) = self.nets.topology.node_of_pin[usize::from(pins.sda)] else { return sent };
        let targets = &self.nets.topology.nodes[sda].listeners;
        let answers = targets.iter().filter_map(|(part, _)| self.devices[*part].i2c()?.answer());
        let byte = answers.fold(sent, |byte, answer| byte & answer);
        for index in 0..targets.len() {
            let (part, _) = self.nets.topology.nodes[sda].listeners[index];
            self.terminals[part].whole_i2c_byte = Some(byte);
            self.call(part, |device, context| device.legs_changed(context));
        }
        self.settle();
        byte
    }
}
