//! Moving a part's controls.

use egui::{Response, Ui};
use unosim_board::{Input, Source};
use unosim_circuit::{Key, PartState, Quantity};

use super::words::value;
use crate::look::Momentary;
use crate::model::{Simulation, wiring};

#[derive(Clone, Copy)]
pub struct Hand<'a> {
    pub part: PartState<'a>,
    pub simulation: &'a Simulation,
}

impl Hand<'_> {
    pub fn control(&self, name: &str) -> Option<&'static Quantity> {
        self.part.kind().controls.iter().find(|control| control.name == name)
    }

    /// Moves a control as far towards `to` as it goes, unless it is there already.
    pub fn set(&self, name: &str, to: f64) {
        let Some(Quantity { range, .. }) = self.control(name) else { return };
        let to = to.clamp(*range.start(), *range.end());
        if to != value(self.part, name) {
            self.send(name, to);
        }
    }

    pub fn send(&self, name: &str, value: f64) {
        // A slider or a wire on one of its pins would hide what the part does.
        for pin in wiring::pins(self.part).iter() {
            let source = self.simulation.state.by_hand[pin.index()];
            if matches!(source, Source::Level(_) | Source::Analog(_)) {
                self.simulation.connect(pin, Source::Open);
            }
        }
        let (part, name) = (self.part.id().into(), name.into());
        self.simulation.apply(Input::Control { part, name, value });
    }

    /// Holds a key down while `response` is. A right-click leaves it down.
    pub fn hold(&self, ui: &Ui, response: &Response, key: &Key) {
        let goes_down = match Momentary::of(ui, response) {
            Some(change) => Some(change == Momentary::Pressed),
            None => response.secondary_clicked().then(|| value(self.part, key.control) != key.down),
        };
        if let Some(goes_down) = goes_down {
            let up = self.control(key.control).map_or(0.0, |control| control.initial);
            self.send(key.control, if goes_down { key.down } else { up });
        }
    }

    /// Flips the switch `name` at a click.
    pub fn toggle(&self, response: &Response, name: &str) {
        if response.clicked() || response.drag_stopped_by(egui::PointerButton::Primary) {
            self.send(name, f64::from(value(self.part, name) < 0.5));
        }
    }
}
