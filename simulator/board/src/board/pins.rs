//! Keeping the engine's pins and the wiring in step.

use std::ops::{Deref, DerefMut};

use atmega328p::Cycles;
use unosim_circuit::{Hazard, Leg, Notice, Placed};

use super::{Board, Status};
use crate::engine::{Attention, Report};
use crate::wiring::{Sighting, Wiring};
use crate::{Drive, Event, Lines, Pin, PinSet, Reset, Stop};

/// A board's wiring, which the chip holds during a run.
#[derive(Clone)]
pub(super) struct WiringSlot(Option<Box<Wiring>>);

impl WiringSlot {
    pub fn new(wiring: Wiring) -> Self {
        Self(Some(Box::new(wiring)))
    }
}

impl Deref for WiringSlot {
    type Target = Wiring;

    fn deref(&self) -> &Wiring {
        self.0.as_deref().expect("the chip holds the wiring only during `run_engine`")
    }
}

impl DerefMut for WiringSlot {
    fn deref_mut(&mut self) -> &mut Wiring {
        self.0.as_deref_mut().expect("the chip holds the wiring only during `run_engine`")
    }
}

impl Board {
    /// When the engine must stop for the wiring's sake.
    pub(super) fn wiring_due(&self) -> Option<Cycles> {
        let wake = Some(self.wiring.due()).filter(|_| self.engine.chip().is_none());
        wake.into_iter().chain(self.wiring.probes.due).min()
    }

    /// Runs the engine, and leaves its reports and the wiring's in `reports`, in time order.
    pub(super) fn run_engine(&mut self, until: Cycles) -> Stop {
        let until = until.saturating_add(self.wiring.origin);
        if !self.wiring.is_active() || self.engine.chip().is_none() {
            return self.engine.run(until, &mut *self.wiring, &mut self.reports);
        }
        let Some(wiring) = self.wiring.0.take() else { return Stop::Reached };
        let (stop, mut wiring) = self.engine.run_wired(until, wiring, &mut self.reports);
        if !wiring.sightings.is_empty() {
            let (origin, sightings) = (wiring.origin, wiring.sightings.drain(..));
            let engines = std::mem::take(&mut self.reports);
            self.reports.extend(sightings.map(|(at, it)| (at + origin, Report::Wiring(it))));
            self.reports.extend(engines);
            self.reports.sort_by_key(|(at, _)| *at);
        }
        self.wiring.0 = Some(wiring);
        stop
    }

    /// Follows up the drives that the engine has reported for one moment.
    pub(super) fn pins_moved(&mut self, at: Cycles) {
        let (wired, followed) = (self.wiring.wired(), self.wiring.followed());
        if wired != PinSet::NONE && self.engine.chip().is_none() {
            self.wiring.update(at);
        }
        self.wiring.observe(at, followed.without(wired));
        self.take_sightings();
    }

    /// Brings the wiring up to the engine's time, and gives the engine what has changed.
    pub(super) fn catch_up_wiring(&mut self, now: Cycles) {
        for pin in self.wiring.take_open_reads().iter() {
            if self.engine.drive(pin) == Drive::Floating {
                self.wiring.read_floating(now, pin);
            }
        }
        self.wiring.advance(now);
        if self.wiring.probes.due.is_some_and(|due| due <= now) {
            self.settle();
        } else if self.wiring.is_active() {
            self.answer(now);
        }
        self.take_sightings();
    }

    /// Works everything out afresh, after a change from outside.
    pub(super) fn settle(&mut self) {
        let now = self.now();
        self.part_list.attached.take();
        self.wiring.rewired(now);
        self.update_attention();
        self.read_drives(now);
        self.answer(now);
        self.take_sightings();
    }

    fn read_drives(&mut self, now: Cycles) {
        let followed = self.wiring.followed();
        followed.iter().for_each(|pin| self.wiring.note_drive(pin, self.engine.drive(pin)));
        self.wiring.update(now);
        self.wiring.observe(now, followed);
    }

    /// Gives the engine the circuit's levels, RESET among them.
    fn answer(&mut self, now: Cycles) {
        if std::mem::take(&mut self.wiring.was_reset) && !self.is_held_in_reset {
            self.is_held_in_reset = true;
            self.engine.hold_in_reset(true);
            self.keyboard.clear();
            // A pin that did this floats now, and so may let go of RESET.
            self.read_drives(now);
        }
        if self.is_held_in_reset && !self.wiring.holds_reset() {
            self.is_held_in_reset = false;
            self.engine.hold_in_reset(false);
            self.restarted(now);
        }
        let outside = self.wiring.take_outside(false);
        self.engine.set_outside(outside);
    }

    pub(super) fn reset(&mut self, reset: Reset) {
        self.engine.reset(reset);
        if self.is_held_in_reset {
            self.engine.hold_in_reset(true);
        }
        self.keyboard.clear();
        self.restarted(self.now());
        if reset == Reset::Power || self.is_stopped {
            self.is_stopped = false;
            self.read_drives(self.now());
            self.wiring.circuit.cycle_power();
        }
    }

    /// Lets a board go on that its old wiring had stopped.
    pub(super) fn revive(&mut self) {
        if std::mem::take(&mut self.is_stopped) {
            self.conversation.status = Status::Running;
        }
        let board = self.circuit().netlist().board();
        let reset = board.kind.leg("RESET").map(|leg| self.circuit().netlist().net_of(board, leg));
        if reset.and_then(|net| self.circuit().netlist().rail_on(net)).is_some_and(|it| it.0 == 0.0)
        {
            let message = "RESET is wired to ground, so the program never starts";
            self.raise(self.now(), Hazard::new("held-in-reset", message).help("remove the wire"));
        }
    }

    #[inline]
    pub(super) fn take_sightings(&mut self) {
        if !self.wiring.sightings.is_empty() {
            let mut sightings = std::mem::take(&mut self.wiring.sightings);
            sightings.drain(..).for_each(|(at, sighting)| self.sighted(at, sighting));
            self.wiring.sightings = sightings;
        }
    }

    pub(super) fn sighted(&mut self, at: Cycles, sighting: Sighting) {
        match sighting {
            Sighting::Event(event) => self.events.push((at, event)),
            Sighting::Warning(warning) => self.raise_warning(at, warning),
            Sighting::Host(heard) => self.host_heard(at, heard),
            Sighting::Notice(Notice::Unsettled(message)) => self.stop_for_good(at, message),
            Sighting::Notice(Notice::Hazard(hazard)) => self.circuit_warned(at, hazard),
            Sighting::Notice(Notice::OtherAddress(address)) => {
                self.raise_unanswered_address(at, address)
            }
        }
    }

    /// The legs of parts that wires alone join to these pins.
    pub(super) fn legs_on(&self, pins: PinSet) -> Vec<(&Placed, Leg)> {
        let netlist = self.circuit().netlist();
        let nets = (0..netlist.net_count()).filter(|net| netlist.pins_on(*net) & pins.mask() != 0);
        nets.flat_map(|net| netlist.legs_on(net)).collect()
    }

    /// The engine has switched on a bus that it does not put on the pins.
    pub(super) fn used_unmodelled_bus(&mut self, at: Cycles, bus: &str, pins: PinSet) {
        let mut legs = self.legs_on(pins).into_iter();
        let message = legs.find(|(part, leg)| part.role(*leg).is_logic()).map(|(part, _)| {
            let (engine, id) = (self.kind, &part.id);
            format!("the {engine} engine does not put the chip's {bus} on the pins, where `{id}` is; use the avr engine")
        });
        drop(legs);
        message.into_iter().for_each(|message| self.stop_for_good(at, message));
    }

    fn stop_for_good(&mut self, at: Cycles, message: String) {
        if !std::mem::replace(&mut self.is_stopped, true) {
            self.events.push((at, Event::Failed(Box::new(self.failure(message, None)))));
            self.conversation.status = Status::Crashed;
        }
    }

    /// Tells the engine what the caller, the circuit and the keyboard need to hear of.
    pub(super) fn update_attention(&mut self) {
        let (reported, wired) = (self.watch.edges | self.watch.stop_on_edges, self.wiring.wired());
        let followed = reported | self.wiring.host.overheard();
        // The chip calls the circuit itself. Other engines stop at each edge, for its answer.
        let (edges, stop_on_edges) = match self.engine.chip() {
            Some(_) => (followed.without(wired), self.watch.stop_on_edges.without(wired)),
            None => (followed | wired, self.watch.stop_on_edges | wired),
        };
        let attention = Attention {
            edges,
            stop_on_edges,
            stop_on_serial: self.watch.stop_on_serial || self.conversation.is_foreign(),
            stop_on_receiver: true,
            statements: self.watch.coverage || self.watch.lines != Lines::None,
        };
        (self.wiring.reported, self.wiring.stop_on) = (reported, self.watch.stop_on_edges);
        if self.wiring.followed() != followed | wired {
            let engine = &self.engine;
            self.wiring.follow(|pin: Pin| (engine.drive(pin), engine.is_high(pin).into()));
        }
        if attention != self.attention {
            self.attention = attention;
            self.engine.set_attention(attention);
        }
    }
}
