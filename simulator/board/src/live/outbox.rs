//! The board's end of the ring, the state slot and the taps.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex, PoisonError};

use crossbeam_channel::Sender;
use ringbuf::HeapProd;
use ringbuf::traits::{Observer, Producer};

use unosim_circuit::{Circuit, Cycles, Hazard};

use super::{Notice, State, Update};
use crate::debug::Inspector;

/// The latest values for the owner to take, beside the updates.
#[derive(Default)]
pub(super) struct Shelf {
    pub state: Option<State>,
    pub circuit: Option<Circuit>,
    pub inspector: Option<Inspector>,
    pub hazards: Vec<(Cycles, Hazard)>,
}

pub(super) struct Outbox {
    ring: HeapProd<Update>,
    /// What the ring had no room for. The board doesn't run while there is any.
    overflow: VecDeque<Update>,
    shelf: Arc<Mutex<Shelf>>,
    bell: Sender<()>,
    wake: Option<Box<dyn Fn() + Send>>,
    pub taps: Vec<Sender<Notice>>,
    has_news: bool,
}

impl Outbox {
    pub fn new(
        ring: HeapProd<Update>,
        shelf: Arc<Mutex<Shelf>>,
        bell: Sender<()>,
        wake: Option<Box<dyn Fn() + Send>>,
    ) -> Self {
        Self {
            ring,
            overflow: VecDeque::new(),
            shelf,
            bell,
            wake,
            taps: Vec::new(),
            has_news: false,
        }
    }

    pub fn send(&mut self, update: Update) {
        self.has_news = true;
        let refused =
            if self.overflow.is_empty() { self.ring.try_push(update).err() } else { Some(update) };
        self.overflow.extend(refused);
    }

    pub fn notify(&mut self, notice: Notice) {
        self.taps.retain(|tap| !tap.try_send(notice).is_err_and(|error| error.is_disconnected()));
    }

    pub fn publish(&mut self, state: State, circuit: Circuit, inspector: Option<Inspector>) {
        let mut shelf = self.shelf.lock().unwrap_or_else(PoisonError::into_inner);
        shelf.inspector = inspector;
        (shelf.state, shelf.circuit, self.has_news) = (Some(state), Some(circuit), true);
    }

    pub fn warn(&mut self, hazards: &[(Cycles, Hazard)]) {
        self.shelf
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .hazards
            .extend_from_slice(hazards);
        self.has_news = true;
    }

    /// Tells the owner of any news, and says whether all of it is in the ring.
    pub fn flush(&mut self) -> bool {
        let room = self.ring.vacant_len().min(self.overflow.len());
        self.has_news |= self.ring.push_iter(self.overflow.drain(..room)) > 0;
        if std::mem::take(&mut self.has_news) {
            let _ = self.bell.try_send(());
            self.wake.iter().for_each(|wake| wake());
        }
        self.overflow.is_empty()
    }
}
