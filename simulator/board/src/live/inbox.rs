//! The board's end of the channel, and the one place where a session waits.

use std::sync::{Arc, Mutex, PoisonError};
use std::task::Poll;
use std::time::Duration;

use crossbeam_channel::Receiver;
use web_time::Instant;

use super::protocol::Message;

/// When the present poll of a session must return.
#[derive(Clone)]
pub(super) struct Deadline(Arc<Mutex<Instant>>);

impl Deadline {
    pub fn now() -> Self {
        Self(Arc::new(Mutex::new(Instant::now())))
    }

    pub fn set(&self, budget: Duration) {
        *self.0.lock().unwrap_or_else(PoisonError::into_inner) = Instant::now() + budget;
    }

    fn has_passed(&self) -> bool {
        Instant::now() >= *self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

pub(super) struct Inbox {
    pub messages: Receiver<Message>,
    /// `None` on a thread of its own, which may block.
    pub deadline: Option<Deadline>,
}

impl Inbox {
    pub fn may_block(&self) -> bool {
        self.deadline.is_none()
    }

    pub fn is_out_of_time(&self) -> bool {
        self.deadline.as_ref().is_some_and(Deadline::has_passed)
    }

    /// The next message. A thread waits for it, up to any `timeout`; a poll returns instead.
    pub fn wait(&self, timeout: Option<Duration>) -> Poll<Option<Message>> {
        if !self.may_block() {
            return self.messages.try_recv().map_or(Poll::Pending, |it| Poll::Ready(Some(it)));
        }
        Poll::Ready(match timeout {
            Some(timeout) => self.messages.recv_timeout(timeout).ok(),
            None => Some(self.messages.recv().unwrap_or(Message::Quit)),
        })
    }
}
