//! Devices coming to life and going dead: with the wiring, and with their supply.

use std::sync::Arc;

use unosim_units::{Cycles, SUPPLY, Volts};

use super::Circuit;
use super::nets::{PinLevels, usual_volts};
use super::part_set::PartSet;
use crate::context::Terminals;
use crate::kind::Power;
use crate::netlist::Placed;
use crate::{Device, Leg, Netlist, Output, Role};

/// A device is dead below this.
const LEAST_SUPPLY: Volts = Volts(1.5);

/// A device that does nothing.
#[derive(Clone)]
struct Inert;

impl Device for Inert {}

fn build(part: &Placed) -> Box<dyn Device> {
    part.kind.build.map_or_else(|| Box::new(Inert) as _, |build| build(&part.settings))
}

/// These are for the board that the circuit is on.
#[doc(hidden)]
impl Circuit {
    /// Changes the wiring. A part that stays as it was keeps its state.
    pub fn rewire(&mut self, netlist: Arc<Netlist>) {
        let old = std::mem::replace(&mut self.netlist, Arc::clone(&netlist));
        let mut kept: Vec<_> =
            self.devices.drain(..).zip(self.terminals.drain(..)).map(Some).collect();
        (self.waiting, self.sleeping) = (PartSet::default(), PartSet::default());
        for (index, part) in netlist.parts.iter().enumerate() {
            let was = old.parts.iter().position(|it| it.id == part.id && it.kind == part.kind);
            let was =
                was.and_then(|was| Some((&old.parts[was].settings, kept.get_mut(was)?.take()?)));
            let fresh =
                || (build(part), Terminals::new(part, self.seed.wrapping_add(index as u64)));
            let (device, mut terminals) = match was {
                Some((settings, _)) if settings.controls != part.settings.controls => fresh(),
                Some((settings, state)) if settings.builds_the_same(&part.settings) => state,
                Some((_, (_, Terminals { controls, .. }))) => {
                    let (device, mut terminals) = fresh();
                    terminals.controls = controls;
                    (device, terminals)
                }
                None => fresh(),
            };
            for leg in crate::set_bits(part.assumed).map(Leg::at) {
                terminals.sense(leg, Some(usual_volts(part.role(leg))));
            }
            if !terminals.is_on || terminals.changed != 0 {
                self.waiting.insert(index);
            }
            self.sleeping.insert(index);
            self.devices.push(device);
            self.terminals.push(terminals);
        }
        self.nets.levels = PinLevels { moved: u32::MAX, ..PinLevels::default() };
        self.is_relinked = true;
        self.start_up();
    }

    /// Lets each warning be given again.
    pub fn forget_warnings(&mut self) {
        self.terminals.iter_mut().for_each(Terminals::forget_warnings);
        (self.has_warned_of_short, self.nets.overloaded) = (false, 0);
    }

    /// Switches the supply off and on. Controls stay where they are.
    pub fn cycle_power(&mut self) {
        for part in 0..self.devices.len() {
            if self.netlist.parts[part].kind.power != Power::Passive && self.terminals[part].is_on {
                self.switch_off(part);
                self.waiting.insert(part);
            }
        }
        self.start_up();
    }
}

impl Circuit {
    fn start_up(&mut self) {
        self.is_stuck = false;
        self.next = self.terminals.iter().map(|it| it.due).min().unwrap_or(Cycles::MAX);
        // Parts with no supply go first, so that the others start with their resistors in place.
        self.resolve();
        for part in 0..self.devices.len() {
            if self.netlist.parts[part].power == 0 && !self.terminals[part].is_on {
                self.follow_power(part);
            }
        }
        self.settle();
    }

    /// Tells a device of a change, when it is off or the change is to its supply.
    pub(super) fn follow_power(&mut self, part: usize) {
        let (placed, terminals) = (&self.netlist.parts[part], &mut self.terminals[part]);
        // Of several supply legs, one that is really fed counts.
        let volts = |role| {
            let legs =
                || crate::set_bits(placed.power).filter(|leg| placed.role(Leg::at(*leg)) == role);
            let leg = legs().find(|leg| placed.assumed >> leg & 1 == 0).or_else(|| legs().next());
            leg.map_or(Some(usual_volts(role)), |leg| terminals.volts[leg])
        };
        let (supply, ground) = (volts(Role::Supply), volts(Role::Ground));
        let feed = if placed.kind.is_parasitic { Some(SUPPLY) } else { supply };
        let is_fed = feed.zip(ground).is_some_and(|(high, low)| high.0 - low.0 >= LEAST_SUPPLY.0);
        let is_on = is_fed || placed.kind.power == Power::Passive;
        let supply = supply.unwrap_or(SUPPLY);
        if std::mem::replace(&mut terminals.supply, supply) != supply {
            terminals.moved = driven_legs(terminals);
        }
        match (terminals.is_on, is_on) {
            (true, true) => self.call(part, |device, context| device.legs_changed(context)),
            (true, false) => self.switch_off(part),
            (false, true) => {
                // What the legs did while it was off is no edge.
                (terminals.is_on, terminals.was_high, terminals.changed) =
                    (true, terminals.high, 0);
                self.call(part, |device, context| device.start(context));
            }
            (false, false) => {}
        }
    }

    fn switch_off(&mut self, part: usize) {
        self.call(part, |device, context| {
            device.stop(context);
            for leg in crate::set_bits(driven_legs(context.terminals)) {
                context.drive(Leg::at(leg), Output::Open);
            }
            context.cancel_wake();
        });
        self.terminals[part].is_on = false;
        if self.netlist.parts[part].kind.power == Power::Forgets {
            let blank = &mut self.terminals[part].blank;
            let blank = blank.get_or_insert_with(|| build(&self.netlist.parts[part]).into());
            self.devices[part] = dyn_clone::clone_box(&**blank);
        }
    }
}

fn driven_legs(terminals: &Terminals) -> u64 {
    let legs = terminals.outputs.iter().enumerate().filter(|(_, output)| **output != Output::Open);
    legs.fold(0, |mask, (leg, _)| mask | 1 << leg)
}
