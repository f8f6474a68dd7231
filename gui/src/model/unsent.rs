//! Completing the terminal's text while the board is paused. A PRINT only queues its bytes, so after
//! a step most of them have not left the serial port.

use std::sync::mpsc::{Receiver, Sender, channel};

use unosim_board::Cycles;
use unosim_board::live::{Remote, State};

/// The board's time, and its unsent bytes then.
type Answer = (Cycles, Vec<u8>);

pub struct Unsent {
    reply: Sender<Answer>,
    answers: Receiver<Answer>,
    /// The board time that the last question was about.
    asked_about: Option<Cycles>,
}

impl Default for Unsent {
    fn default() -> Self {
        let (reply, answers) = channel();
        Self { reply, answers, asked_about: None }
    }
}

impl Unsent {
    /// Call it once a frame, after the updates. Gives the bytes when they become known.
    pub fn follow(&mut self, remote: &Remote, state: &State, has_changed: bool) -> Option<Vec<u8>> {
        if has_changed {
            // A new channel, so that no earlier answer can arrive.
            *self = Self::default();
        }
        if state.paused && self.asked_about.replace(state.now) != Some(state.now) {
            let reply = self.reply.clone();
            remote.ask_for_unsent_serial(move |at, bytes| drop(reply.send((at, bytes))));
        }
        let (at, bytes) = self.answers.try_iter().last()?;
        (at == state.now).then_some(bytes)
    }
}
