//! Lending a live board to a pilot: code, such as a scenario, that runs it in the user's place.

use std::future::poll_fn;
use std::task::{Poll, ready};

use atmega328p::Cycles;

use super::Session;
use crate::rig::{Edit, block_on};
use crate::{Board, Event, Input, InputError, Rig, Stop, Watch};

/// What the session keeps for its pilot.
#[derive(Default)]
pub(super) struct Piloting {
    pub watch: Watch,
    pub events: Vec<(Cycles, Event)>,
    pub dismissed: bool,
}

pub(super) struct SessionRig<'a>(pub &'a mut Session);

impl SessionRig<'_> {
    fn piloting(&mut self) -> Option<&mut Piloting> {
        self.0.piloting.as_mut().filter(|piloting| !piloting.dismissed)
    }
}

impl Rig for SessionRig<'_> {
    fn board(&self) -> &Board {
        self.0.board()
    }

    fn apply(&mut self, input: Input) -> Result<(), InputError> {
        if self.piloting().is_some() { self.0.apply(input) } else { Ok(()) }
    }

    fn edit(&mut self, change: Edit<'_>) -> Result<(), InputError> {
        if self.piloting().is_some() { self.0.edit(change) } else { Ok(()) }
    }

    fn set_watch(&mut self, watch: Watch) {
        if let Some(piloting) = self.piloting() {
            piloting.watch = watch;
            self.0.update_watch();
        }
    }

    fn run(&mut self, until: Cycles, events: &mut Vec<(Cycles, Event)>) -> Option<Stop> {
        block_on(poll_fn(|_| self.poll_run(until, events)))
    }

    fn poll_run(&mut self, until: Cycles, events: &mut Vec<(Cycles, Event)>) -> Poll<Option<Stop>> {
        while self.piloting().is_some() {
            let stop = if self.0.board().now() >= until {
                Some(Stop::Reached)
            } else {
                ready!(self.0.turn(until))
            };
            let has_reached = self.0.board().now() >= until;
            let Some(piloting) = self.piloting() else { break };
            events.append(&mut piloting.events);
            match stop {
                Some(Stop::Crashed | Stop::Event) => return Poll::Ready(stop),
                Some(_) if has_reached => return Poll::Ready(Some(Stop::Reached)),
                _ => {}
            }
        }
        Poll::Ready(None)
    }
}
