//! Wiring the board by the open project's diagram.

use std::sync::Arc;

use unosim_circuit::Netlist;

use super::App;
use crate::model::diagram;
use crate::model::loader::Done;
use crate::model::notices::Topic;

impl App {
    /// Gives the next board the circuit of a program that has just been opened.
    pub(super) fn expect_circuit(&mut self, own: Option<Arc<Netlist>>) {
        self.loader.order(|builder| Ok(builder.expect_circuit(own).map(|()| Done::Nothing)?));
    }

    /// The circuit of the open program's diagram. Its warnings are shown.
    pub(super) fn read_diagram(&mut self) -> Option<Arc<Netlist>> {
        self.simulation.notices.withdraw(Topic::Diagram);
        let (netlist, notice) = diagram::read(self.document.diagram.as_deref()?);
        notice.into_iter().for_each(|notice| self.simulation.notices.add(notice));
        netlist
    }

    /// One that can't be read leaves the board as it is.
    pub(super) fn diagram_changed_on_disk(&mut self) {
        let Some(netlist) = self.read_diagram() else { return };
        self.expect_circuit(Some(netlist));
        match (self.runs_scenario, self.document.is_edited()) {
            (true, _) => self.play_test(),
            (false, false) => self.run(),
            // Running the edits would save a sketch that the user has not saved.
            (false, true) => self.restart(),
        }
    }
}
