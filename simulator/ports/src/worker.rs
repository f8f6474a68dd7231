//! A port's thread.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread::{self, JoinHandle};

/// A port being served. Dropping it sends the client its last bytes and closes the port, so drop it
/// before the board.
pub struct Worker {
    closing: Closing,
    thread: Option<JoinHandle<()>>,
}

/// Tells a port's thread to finish.
#[derive(Clone, Default)]
pub(crate) struct Closing(Arc<AtomicBool>);

impl Closing {
    pub fn is_due(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

impl Worker {
    pub(crate) fn spawn(serve: impl FnOnce(Closing) + Send + 'static) -> Self {
        let closing = Closing::default();
        Self { closing: closing.clone(), thread: Some(thread::spawn(|| serve(closing))) }
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        self.closing.0.store(true, Ordering::Relaxed);
        let _ = self.thread.take().map(JoinHandle::join);
    }
}
