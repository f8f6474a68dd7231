//! Wiring a part in the usual way: its power to the rails, its bus to the bus, the rest to free pins.

use unosim_circuit::{Leg, Role};

use super::scene::{Scene, Spot};

/// Pins by name, in the order in which they are taken. The serial port's never are.
const ANALOG: &str = "A0 A1 A2 A3 A4 A5";
const PWM_FIRST: &str = "9 10 11 3 5 6 13 12 8 7 4 2 A0 A1 A2 A3 A4 A5";
const IN_A_ROW: &str = "2 3 4 5 6 7 8 9 10 11 12 A0 A1 A2 A3 13 A4 A5";
/// This leaves PWM and the buses to the parts that need them.
const PLAIN_FIRST: &str = "2 4 7 8 3 5 6 9 10 12 11 A0 A1 A2 A3 13 A4 A5";

/// The wires that a part with none would get, or why it has no usual way.
pub fn plan(scene: &Scene, item: usize) -> Result<Vec<[Spot; 2]>, &'static str> {
    let part = &scene.items[item];
    let placed = scene.netlist.part(part.id()).ok_or("")?;
    let is_wirable = |leg: &Leg| !matches!(placed.role(*leg), Role::Unused | Role::Wireless);
    let spot = |leg: Leg| {
        Some((leg, Spot { item, leg: part.leg_called(placed.kind.legs[leg.index()].name)? }))
    };
    let legs = Vec::from_iter(placed.legs().filter(is_wirable).filter_map(spot));
    if legs.iter().any(|(leg, _)| placed.role(*leg) == Role::Diode) {
        return Err("A bare LED needs a resistor in line with it.");
    }
    if legs.iter().all(|(leg, _)| placed.role(*leg) == Role::Resistive) {
        return Err("");
    }
    let usual = |leg: Leg| placed.kind.legs[leg.index()].usual;
    let open = Vec::from_iter(legs.iter().filter(|(leg, _)| usual(*leg).is_none()));
    let mut wires = Vec::new();
    for (leg, spot) in &legs {
        wires.extend(
            usual(*leg).and_then(|name| nearest_pin(scene, name, *spot)).map(|it| [*spot, it]),
        );
    }
    for (leg, spot) in &open {
        let order = match placed.role(*leg) {
            Role::Analog => ANALOG,
            _ if open.len() > 3 => IN_A_ROW,
            Role::Input if open.len() == 1 => PWM_FIRST,
            _ => PLAIN_FIRST,
        };
        let is_free = |pin: &Spot| {
            let net = scene.nets.of(*pin);
            let mut ends =
                scene.lines.iter().map(|line| line.ends[0]).chain(wires.iter().map(|it| it[1]));
            ends.all(|end| scene.nets.of(end) != net)
        };
        let pin = order.split(' ').filter_map(|name| nearest_pin(scene, name, *spot)).find(is_free);
        wires.push([*spot, pin.ok_or("The board has too few free pins for it.")?]);
    }
    Ok(wires)
}

/// The board's pin of this name that is nearest to a leg. There are several grounds.
pub fn nearest_pin(scene: &Scene, name: &str, leg: Spot) -> Option<Spot> {
    let (board, at) = (scene.board(), scene.place(leg));
    let item = &scene.items[board];
    let wanted = item.kind?.leg(name)?;
    // Other twins are sockets that few projects use, such as those of the ICSP header.
    let is_usual = |pin: &Spot| {
        let own = &item.footprint.legs[pin.leg].0;
        item.kinds_leg(pin.leg) == Some(wanted) && (own == name || own.starts_with("GND"))
    };
    let pins = scene.spots(board).filter(is_usual);
    let nearest =
        pins.min_by(|a, b| scene.place(*a).distance(at).total_cmp(&scene.place(*b).distance(at)));
    nearest.or_else(|| Some(Spot { item: board, leg: item.leg_called(name)? }))
}
