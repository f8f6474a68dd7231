//! Input from a pipe, handed over so that the run doesn't depend on when it happens to arrive.

use std::io::{ErrorKind, Read};
use std::thread;
use std::time::Duration;

use crossbeam_channel::{Receiver, RecvTimeoutError, bounded};
use web_time::Instant;

use super::pace::TICK;

/// How long board time stands still for bytes that the board asks for. After that the writer is
/// taken to be waiting for the board.
const GRACE: Duration = Duration::from_millis(200);

const CHUNK: usize = 4096;

/// Bytes that a thread reads a little ahead of the board.
pub struct Feed {
    chunks: Receiver<Vec<u8>>,
    asked_at: Option<Instant>,
}

pub(super) enum Portion {
    Bytes(Vec<u8>),
    /// Ask again before any board time passes.
    Coming,
    /// Nothing has come for a while.
    Late,
    End,
}

impl Feed {
    /// Starts reading. An error counts as the end.
    #[allow(clippy::disallowed_methods, reason = "a web page has no pipe")]
    pub fn from_reader(mut reader: impl Read + Send + 'static) -> Self {
        let (sender, chunks) = bounded(2);
        thread::spawn(move || {
            let mut buffer = [0; CHUNK];
            loop {
                match reader.read(&mut buffer) {
                    Err(error) if error.kind() == ErrorKind::Interrupted => {}
                    Ok(length @ 1..) if sender.send(buffer[..length].to_vec()).is_ok() => {}
                    _ => return,
                }
            }
        });
        Self { chunks, asked_at: None }
    }

    pub(super) fn next(&mut self) -> Portion {
        let is_late = self.asked_at.get_or_insert_with(Instant::now).elapsed() > GRACE;
        match self.chunks.recv_timeout(if is_late { Duration::ZERO } else { TICK }) {
            Ok(bytes) => {
                self.asked_at = None;
                Portion::Bytes(bytes)
            }
            Err(RecvTimeoutError::Disconnected) => Portion::End,
            Err(RecvTimeoutError::Timeout) if is_late => Portion::Late,
            Err(RecvTimeoutError::Timeout) => Portion::Coming,
        }
    }
}
