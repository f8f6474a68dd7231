//! Where a part's legs lead.

use unosim_board::circuit::{Circuit, Leg, PartState};
use unosim_board::{Pin, PinSet, Volts};
use unosim_circuit::Reach;

/// The header pins that a part's legs lead to, straight or through resistors.
pub fn pins(part: PartState) -> PinSet {
    let pin = |leg| match reach(part, leg) {
        Reach::Pin(number) => Pin::new(number),
        _ => None,
    };
    part.placed().legs().filter_map(pin).collect()
}

/// The voltage of the first rail that a part has a leg on.
pub fn rail(part: PartState) -> Option<Volts> {
    let (netlist, placed) = (part.circuit().netlist(), part.placed());
    placed.legs().find_map(|leg| netlist.rail_on(netlist.net_of(placed, leg)))
}

/// The header pins that anything is wired to.
pub fn taken_pins(circuit: &Circuit) -> PinSet {
    let wired = circuit.netlist().wired_pins();
    Pin::all().filter(|pin| wired >> pin.number() & 1 != 0).collect()
}

fn reach(part: PartState, leg: Leg) -> Reach {
    part.circuit().netlist().reach(part.placed(), leg)
}
