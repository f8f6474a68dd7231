//! Sessions that have no thread, and run only while their owner polls them.
//!
//! A session in the middle of a pilot is not `Send`, but [`Live`](super::Live) and
//! [`Remote`](super::Remote) are. So it stays with the thread that made it, and they hold its key.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::pin::Pin;
use std::sync::atomic::{AtomicU64, Ordering};
use std::task::{Context, Poll, Waker};
use std::time::Duration;

use super::Session;
use super::inbox::Deadline;
use crate::Board;
use crate::files::FileError;

type Outcome = Result<Board, FileError>;

enum Entry {
    Serving(Pin<Box<dyn Future<Output = Outcome>>>, Deadline),
    Finished(Box<Outcome>),
}

thread_local! {
    static SESSIONS: RefCell<BTreeMap<Polled, Entry>> = RefCell::default();
}

/// The key to a session. On any other thread than the one that started it, it finds nothing.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Polled(u64);

impl Polled {
    /// `deadline` is that of the session's inbox.
    pub fn start(session: Session, deadline: Deadline) -> Self {
        static COUNT: AtomicU64 = AtomicU64::new(0);
        let key = Self(COUNT.fetch_add(1, Ordering::Relaxed));
        key.put(Entry::Serving(Box::pin(session.serve()), deadline));
        key
    }

    /// Handles every message, and runs the board until it is on time or the budget is spent.
    pub fn poll(self, budget: Duration) {
        let Some(mut entry) = self.take() else { return };
        if let Entry::Serving(session, deadline) = &mut entry {
            deadline.set(budget);
            let mut context = Context::from_waker(Waker::noop());
            if let Poll::Ready(outcome) = session.as_mut().poll(&mut context) {
                entry = Entry::Finished(Box::new(outcome));
            }
        }
        self.put(entry);
    }

    /// Removes the session, and returns what it left if it has quit.
    pub fn finish(self) -> Option<Outcome> {
        if let Entry::Finished(outcome) = self.take()? { Some(*outcome) } else { None }
    }

    fn take(self) -> Option<Entry> {
        SESSIONS.try_with(|sessions| sessions.borrow_mut().remove(&self)).ok()?
    }

    fn put(self, entry: Entry) {
        SESSIONS.with_borrow_mut(|sessions| sessions.insert(self, entry));
    }
}
