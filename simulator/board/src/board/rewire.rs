//! Changing what is wired to a board, and looking at it.

use std::cell::OnceCell;
use std::sync::Arc;

use atmega328p::Volts;
use unosim_circuit::{Circuit, Diagram, Gravity, Netlist, PART_LIMIT, Role};
use unosim_parts::declaration::{self, Declaration};
use unosim_parts::wiring::board::{A6, AREF};

use super::Board;
use super::serial::BAUD_CONTROL;
use crate::parts::{Attached, Net, Part, parts_of};
use crate::{Input, InputError, Pin, SUPPLY, Signal, Source};

/// The circuit as [`Board::parts`] shows it, worked out when it is asked for.
#[derive(Clone, Default)]
pub(super) struct PartList {
    /// Parts that were added in this form, which come back just as they were given.
    given: Arc<Vec<Part>>,
    parts: OnceCell<Arc<[Part]>>,
    /// Emptied whenever the circuit may change.
    pub attached: OnceCell<Vec<Attached>>,
}

impl Board {
    /// Wires the board as in a diagram, in place of all its parts. A part that stays as it was
    /// keeps its state. A part, leg or attribute that does not exist is an error.
    pub fn wire(&mut self, diagram: Diagram) -> Result<(), InputError> {
        let netlist = compile(diagram)?;
        if let Some(fault) = netlist.findings().iter().find(|it| it.gravity >= Gravity::UnknownName)
        {
            return Err(InputError(fault.to_string()));
        }
        self.wire_netlist(netlist);
        Ok(())
    }

    /// [`Board::wire`], for a caller that has dealt with the diagram's findings.
    #[doc(hidden)]
    pub fn wire_netlist(&mut self, netlist: Arc<Netlist>) {
        self.part_list.given = Arc::default();
        self.install(netlist);
        self.settle();
    }

    /// [`Board::wire_netlist`], for a user who is drawing: the wiring's hazards are judged anew.
    #[doc(hidden)]
    pub fn redraw(&mut self, netlist: Arc<Netlist>) {
        self.forget_wiring_hazards();
        self.wire_netlist(netlist);
    }

    /// The parts that are wired to it, as they stand.
    pub fn circuit(&self) -> &Circuit {
        &self.wiring.circuit
    }

    /// The parts on its pins, but for devices of your own. [`Board::circuit`] tells more.
    pub fn parts(&self) -> &[Attached] {
        self.part_list.attached.get_or_init(|| Attached::all(self.listed_parts(), self.circuit()))
    }

    /// The inputs that give a new board this one's [parts](Board::parts) and outside sources.
    pub fn rewiring(&self) -> Vec<Input> {
        let attached = |part: &Part| self.parts().iter().find(|it| it.part().id == part.id);
        let standing =
            |part: &Part| attached(part).map_or_else(|| part.clone(), Attached::as_it_stands);
        let parts = self.listed_parts().iter().map(|part| Input::AddPart(standing(part)));
        parts.chain(self.probe_inputs()).collect()
    }

    /// The inputs that give a new board this one's outside sources and settings.
    #[doc(hidden)]
    pub fn probe_inputs(&self) -> Vec<Input> {
        let sources = Pin::all().filter_map(|pin| {
            let source = match self.hand_on(pin) {
                Source::Open => return None,
                Source::Analog(Signal::Ramp { to, .. }) => Source::Analog(Signal::Steady(to)),
                source => source,
            };
            Some(Input::Connect { pin, source })
        });
        let extras = self.wiring.probes.extras.iter().filter_map(|(pin, volts)| {
            let legs = self.circuit().netlist().board().kind.legs;
            let name = legs.iter().find(|leg| leg.role == Role::Pin(*pin))?.name.into();
            Some(Input::Control { part: String::new(), name, value: volts.0 })
        });
        let baud = self.baud().and_then(|rate| Input::baud(rate).ok());
        sources.chain(extras).chain(baud).chain(self.hazard_inputs()).collect()
    }

    /// The inputs that give a new board's parts the registers that this one's hold.
    #[doc(hidden)]
    pub fn register_inputs(&self) -> Vec<Input> {
        let inputs = self.circuit().parts().flat_map(|part| {
            let registers = (0..=u8::MAX).zip(part.registers(0, 256).unwrap_or_default());
            let changed = registers.filter(|(_, value)| *value != 0);
            changed.map(move |(address, value)| Input::register(part.id(), address, value))
        });
        inputs.collect()
    }

    /// Takes over another board's circuit, with its controls where they stand, and its sources.
    #[doc(hidden)]
    pub fn wire_like(&mut self, other: &Self) -> Result<(), InputError> {
        let is_given =
            |it: &&Attached| other.part_list.given.iter().any(|part| part.id == it.part().id);
        let given = other.parts().iter().filter(is_given).map(Attached::as_it_stands);
        self.wire_netlist(compile(other.circuit().diagram_as_it_stands())?);
        self.part_list = PartList { given: Arc::new(given.collect()), ..PartList::default() };
        other
            .probe_inputs()
            .into_iter()
            .chain(other.register_inputs())
            .try_for_each(|input| self.apply(input))
    }

    fn listed_parts(&self) -> &Arc<[Part]> {
        self.part_list.parts.get_or_init(|| {
            let given =
                |part: &Part| self.part_list.given.iter().find(|it| it.id == part.id).cloned();
            let parts = parts_of(self.circuit().netlist()).into_iter();
            parts.map(|part| given(&part).unwrap_or(part)).collect()
        })
    }

    fn install(&mut self, netlist: Arc<Netlist>) {
        self.part_list =
            PartList { given: Arc::clone(&self.part_list.given), ..PartList::default() };
        self.wiring.circuit.rewire(netlist);
        self.revive();
        self.check_wiring();
    }

    /// Wires up one more part.
    #[doc(hidden)]
    pub fn declare(&mut self, declaration: &Declaration) -> Result<(), InputError> {
        self.add_declared(declaration)?;
        self.settle();
        Ok(())
    }

    fn add_declared(&mut self, declaration: &Declaration) -> Result<(), InputError> {
        let (netlist, id) = (self.circuit().netlist(), declaration.part.id());
        let (mut diagram, mut board) = (netlist.diagram().clone(), netlist.board().id.clone());
        if id == board {
            board = diagram.free_id("board");
            diagram.rename(id, &board);
        }
        if diagram.part(id).is_some() {
            return Err(InputError(format!("there is already a part `{id}`")));
        }
        if netlist.parts().len() == PART_LIMIT {
            return Err(InputError(format!("a board takes at most {PART_LIMIT} parts")));
        }
        let added = declaration.add_to(&mut diagram, &board);
        added.map_err(|finding| InputError(finding.to_string()))?;
        self.install(compile(diagram)?);
        Ok(())
    }

    pub(super) fn add_part(&mut self, mut part: Part) -> Result<(), InputError> {
        part.nets.resize(part.kind.terminals.len(), Net::Open);
        part.junctions.resize(part.nets.len(), None);
        let lacking = || InputError(format!("unosim has no part `{}`", part.kind.name));
        self.add_declared(&part.declaration().ok_or_else(lacking)?)?;
        Arc::make_mut(&mut self.part_list.given).push(part);
        Ok(())
    }

    /// Applies inputs before the program starts. A switch is there from the start, with no bounce.
    #[doc(hidden)]
    pub fn start_with(&mut self, inputs: &[Input]) -> Result<(), InputError> {
        let mut diagram = self.circuit().diagram().clone();
        for input in inputs {
            if let Input::Control { part, name, value } = input
                && let Some((state, part)) = self.circuit().part(part).zip(diagram.part_mut(part))
                && state.kind().controls.iter().any(|it| it.name == name && it.is_switch)
            {
                part.set_attr(name, value);
            }
        }
        if diagram != *self.circuit().diagram() {
            self.wire_netlist(compile(diagram)?);
        }
        inputs.iter().try_for_each(|input| self.apply(input.clone()))
    }

    fn known_part(&self, id: &str) -> Result<(), InputError> {
        const LISTED: usize = 20;
        let ids: Vec<_> = self.circuit().parts().map(|part| part.id()).take(LISTED).collect();
        match (self.circuit().part(id), &ids[..]) {
            (Some(_), _) => Ok(()),
            (None, []) => Err(InputError(format!("there is no part `{id}`"))),
            (None, ids) => Err(InputError(format!(
                "there is no part `{id}`; the board has {}",
                ids.join(", ")
            ))),
        }
    }

    pub(super) fn remove_part(&mut self, id: &str) -> Result<(), InputError> {
        self.known_part(id)?;
        let mut diagram = self.circuit().diagram().clone();
        declaration::remove(&mut diagram, id, &self.circuit().netlist().board().id);
        let netlist = compile(diagram)?;
        Arc::make_mut(&mut self.part_list.given).retain(|part| part.id != id);
        self.install(netlist);
        Ok(())
    }

    /// The board's own controls are the voltages on its pins that are no [`Pin`], the host's rate,
    /// and what is done about hazards.
    pub(super) fn set_control(
        &mut self,
        id: &str,
        name: &str,
        value: f64,
    ) -> Result<(), InputError> {
        let board = self.circuit().netlist().board();
        if self.circuit().part(id).is_some() || !(id.is_empty() || id == board.id) {
            self.known_part(id)?;
            return self.wiring.circuit.set_control(id, name, value).map_err(InputError);
        }
        if name == BAUD_CONTROL {
            return self.set_baud(value);
        }
        if let Some(outcome) = self.set_hazard_control(name) {
            return outcome;
        }
        let board = self.circuit().netlist().board();
        let pin = match board.kind.leg(name).map(|leg| board.role(leg)) {
            Some(Role::Pin(pin @ (AREF | A6..))) => pin,
            _ if matches!(name, "A6" | "A7") => {
                return Err(InputError(format!("an UNO has no pin {name}; a Nano has")));
            }
            _ => {
                let known = "it has AREF, and on a Nano A6 and A7";
                return Err(InputError(format!("the board has no control `{name}`; {known}")));
            }
        };
        if !(0.0..=SUPPLY.0).contains(&value) {
            return Err(InputError(format!("{name} goes from 0 V to 5 V, so it can't be {value}")));
        }
        self.wiring.probes.extras.retain(|(other, _)| *other != pin);
        self.wiring.probes.extras.push((pin, Volts(value)));
        Ok(())
    }
}

fn compile(diagram: Diagram) -> Result<Arc<Netlist>, InputError> {
    unosim_parts::compile(diagram).map(Arc::new).map_err(|finding| InputError(finding.to_string()))
}
