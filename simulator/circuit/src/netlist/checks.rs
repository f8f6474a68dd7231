//! What can be told from the wiring alone: where power comes from, and what is shorted.

use super::sets::Sets;
use super::{JUNCTION_LIMIT, Net, Netlist, Placed};
use crate::kind::Power;
use crate::{Finding, Gravity, Leg, Role};

pub(super) fn check(netlist: &mut Netlist) -> Result<(), Finding> {
    limit_networks(netlist)?;
    let shorts = netlist.nets.iter().filter_map(|net| short_circuit(net, &netlist.parts));
    netlist.findings.extend(shorts.collect::<Vec<_>>());
    for index in 0..netlist.parts.len() {
        trace_power(netlist, index);
        netlist.findings.extend(super::supply::unpowered(netlist, &netlist.parts[index]));
        netlist.findings.extend(shared_address(&netlist.parts[index], &netlist.parts[..index]));
    }
    Ok(())
}

/// The time to solve a network grows with the cube of its size.
fn limit_networks(netlist: &Netlist) -> Result<(), Finding> {
    let mut sets = Sets::new(netlist.nets.len());
    for part in &netlist.parts {
        let links = part.kind.legs.iter().zip(&part.nets).filter(|(leg, net)| {
            matches!(leg.role, Role::Resistive | Role::Contact)
                && netlist.nets[**net].rail.is_none()
        });
        let nets: Vec<_> = links.map(|(_, net)| *net).collect();
        nets.windows(2).for_each(|pair| sets.join(pair[0], pair[1]));
    }
    let (networks, count) = sets.numbered();
    let mut sizes = vec![0; count];
    networks.into_iter().for_each(|network| sizes[network] += 1);
    if sizes.iter().any(|size| *size > JUNCTION_LIMIT) {
        return Err(Finding::fatal(format!(
            "the diagram's resistors and switches pass the limit of {JUNCTION_LIMIT} junctions"
        )));
    }
    Ok(())
}

fn short_circuit(net: &Net, parts: &[Placed]) -> Option<Finding> {
    let legs = net.legs.iter().map(|(part, leg)| (&parts[*part], *leg));
    let outputs: Vec<_> = legs
        .filter(|(part, leg)| matches!(part.role(*leg), Role::PushPull | Role::Analog))
        .collect();
    let legs = outputs.iter().map(|(part, leg)| describe(part, *leg));
    let mut drivers = legs.chain(net.rail.iter().map(|volts| format!("the {} V rail", volts.0)));
    let (a, b) = drivers.next().zip(drivers.next())?;
    let message = format!("{a} is wired straight to {b}");
    // A short does not harm the tap of a divider, though its reading is lost.
    let finding = if outputs.iter().any(|(part, _)| part.kind.power == Power::Passive) {
        Finding::new(Gravity::Odd, message)
    } else {
        let message = message + ". On a real board that is a short circuit";
        Finding::new(Gravity::Odd, message).help("remove the wire").hazard("short-circuit")
    };
    Some(finding.at(outputs.first().and_then(|(part, _)| part.offset)))
}

/// Two targets with one address on one wire would answer together.
fn shared_address(part: &Placed, earlier: &[Placed]) -> Option<Finding> {
    let (identity, name) = (part.kind.identity, part.kind.identity.first()?);
    let same = earlier.iter().find(|other| {
        let is_same = |name: &&str| other.settings.number(name) == part.settings.number(name);
        other.kind == part.kind && other.nets[0] == part.nets[0] && identity.iter().all(is_same)
    })?;
    let message = format!("`{}` and `{}` have the same `{name}` on one wire", same.id, part.id);
    let help = format!("they answer together; give each its own `{name}`");
    Some(Finding::new(Gravity::Odd, message).at(part.offset).help(help))
}

fn describe(part: &Placed, leg: Leg) -> String {
    format!("`{}`'s {} leg", part.id, part.kind.legs[leg.index()].name)
}

/// A part works with its power legs unwired, as it does in Wokwi.
fn trace_power(netlist: &mut Netlist, index: usize) {
    let part = &netlist.parts[index];
    let (mut power, mut assumed, mut lenient) = (0, 0, 0);
    let legs = (0..part.nets.len()).map(Leg::at).filter(|leg| part.role(*leg).is_power());
    for leg in legs {
        let net = &netlist.nets[part.nets[leg.index()]];
        let roles = || net.legs.iter().map(|(part, leg)| netlist.parts[*part].role(*leg));
        let can_feed = |role: Role| !role.is_power() && !matches!(role, Role::Input | Role::Unused);
        let is_fed = net.pins != 0 || net.rail.is_some() || roles().any(can_feed);
        let is_active = part.kind.power != Power::Passive;
        let is_supply = part.role(leg) == Role::Supply;
        let has_one_rail = is_active && !(is_supply && part.kind.is_parasitic);
        let wrong_rail = net.rail.filter(|volts| has_one_rail && (volts.0 > 0.0) != is_supply);
        if let Some(volts) = wrong_rail {
            let message = format!(
                "{} is wired to the {} V rail. It works here, but a real one would not",
                describe(part, leg),
                volts.0
            );
            let finding = Finding::new(Gravity::Odd, message).at(part.offset);
            let help = format!("wire it to {}", part.kind.legs[leg.index()].usual.unwrap_or("5V"));
            netlist.findings.push(finding.help(help).hazard("unpowered"));
        }
        power |= leg.mask();
        if !is_fed || wrong_rail.is_some() {
            assumed |= leg.mask();
        } else if (is_active || part.settings.is_drawn())
            && roles().all(|role| role != Role::Contact)
        {
            lenient |= leg.mask();
        }
    }
    let part = &mut netlist.parts[index];
    (part.power, part.assumed, part.lenient) = (power, assumed, lenient);
}
