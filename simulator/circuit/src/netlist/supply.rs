//! Parts that work here although nothing feeds them.

use super::{Netlist, Placed};
use crate::kind::Power;
use crate::{Finding, Gravity, Leg, Role};

/// A part that is in use, with no supply or no ground.
pub(super) fn unpowered(netlist: &Netlist, part: &Placed) -> Option<Finding> {
    let net = |leg: Leg| &netlist.nets[part.nets[leg.index()]];
    let legs = |role: Role| part.legs().filter(move |leg| part.role(*leg) == role);
    let signals = || part.legs().filter(|leg| !part.role(*leg).is_power());
    let is_in_use = signals().any(|leg| net(leg).pins != 0 || net(leg).legs.len() > 1);
    // A potentiometer can be a variable resistor, and switches need no supply.
    let has_other_use = part.kind.power == Power::Passive
        && (signals().any(|leg| net(leg).legs.len() > 1 && part.role(leg) == Role::Analog)
            || signals().all(|leg| !matches!(part.role(leg), Role::Analog | Role::Contact))
            || signals().any(|leg| part.role(leg) == Role::OpenDrain));
    // A wire may lead to a supply that unosim lacks.
    let lacks_parts = netlist.lacks_parts();
    let is_unfed = |leg: Leg| {
        let is_wired = part.settings.is_wired(leg);
        part.assumed & leg.mask() != 0 && net(leg).rail.is_none() && !(lacks_parts && is_wired)
    };
    let roles = [Role::Supply, Role::Ground].into_iter();
    let needed = roles.filter(|role| !(*role == Role::Supply && part.kind.is_parasitic));
    let missing: Vec<_> = needed
        .filter(|role| legs(*role).all(is_unfed))
        .filter_map(|role| Some(&part.kind.legs[legs(role).next()?.index()]))
        .collect();
    if missing.is_empty() || !is_in_use || has_other_use {
        return None;
    }
    let names: Vec<_> = missing.iter().map(|leg| leg.name).collect();
    let cures = missing.iter().map(|leg| format!("{} to {}", leg.name, leg.usual.unwrap_or("5V")));
    let message = format!(
        "`{}` has nothing that feeds its {} leg. It works here, but a real one would not",
        part.id,
        names.join(" or its ")
    );
    let help = format!("wire {}", cures.collect::<Vec<_>>().join(", and "));
    Some(Finding::new(Gravity::Odd, message).at(part.offset).help(help).hazard("unpowered"))
}
