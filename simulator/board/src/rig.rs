//! What a script of actions needs from a board, whether it is bare or live in a window.

use std::pin::pin;
use std::task::{Context, Poll, Waker};

use atmega328p::Cycles;

use crate::{Board, Event, Input, InputError, Stop, Watch};

/// A board that can be looked at, worked and run.
pub trait Rig {
    /// The board, to look at.
    fn board(&self) -> &Board;

    /// See [`Board::apply`].
    fn apply(&mut self, input: Input) -> Result<(), InputError>;

    /// See [`Board::set_watch`]. A live board may report more edges than are asked for here.
    fn set_watch(&mut self, watch: Watch);

    /// Does [`Board::run`] and appends the events. `None` means that the user has cancelled it.
    fn run(&mut self, until: Cycles, events: &mut Vec<(Cycles, Event)>) -> Option<Stop>;

    /// [`Rig::run`] that may be left unfinished, to be called again with the same arguments. Nothing
    /// wakes the caller: whoever drives the rig polls it.
    #[doc(hidden)]
    fn poll_run(&mut self, until: Cycles, events: &mut Vec<(Cycles, Event)>) -> Poll<Option<Stop>> {
        Poll::Ready(self.run(until, events))
    }

    /// Changes the board in a way that is no [`Input`]. Time must not pass.
    #[doc(hidden)]
    fn edit(&mut self, _change: Edit<'_>) -> Result<(), InputError> {
        Err(InputError("this rig takes only plain inputs".into()))
    }
}

/// See [`Rig::edit`].
pub(crate) type Edit<'a> = &'a dyn Fn(&mut Board) -> Result<(), InputError>;

/// Completes work that waits for nothing but [`Rig::poll_run`], on a rig that may block.
#[doc(hidden)]
pub fn block_on<T>(work: impl Future<Output = T>) -> T {
    let mut work = pin!(work);
    loop {
        if let Poll::Ready(result) = work.as_mut().poll(&mut Context::from_waker(Waker::noop())) {
            return result;
        }
    }
}

impl Rig for Board {
    fn board(&self) -> &Board {
        self
    }

    fn apply(&mut self, input: Input) -> Result<(), InputError> {
        Board::apply(self, input)
    }

    fn set_watch(&mut self, watch: Watch) {
        Board::set_watch(self, watch);
    }

    fn edit(&mut self, change: Edit<'_>) -> Result<(), InputError> {
        change(self)
    }

    fn run(&mut self, until: Cycles, events: &mut Vec<(Cycles, Event)>) -> Option<Stop> {
        let stop = Board::run(self, until);
        events.extend(self.take_events());
        Some(stop)
    }
}
