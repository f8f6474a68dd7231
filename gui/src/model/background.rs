//! Work that no frame should wait for. A browser has no threads, so there it is done at once.

#[cfg(not(target_family = "wasm"))]
use std::sync::mpsc::{Sender, channel};

pub fn spawn(work: impl FnOnce() + Send + 'static) {
    #[cfg(not(target_family = "wasm"))]
    std::thread::spawn(work);
    #[cfg(target_family = "wasm")]
    work();
}

/// Handles jobs in order. Its thread ends when this is dropped.
pub struct Queue<Job> {
    #[cfg(not(target_family = "wasm"))]
    jobs: Sender<Job>,
    #[cfg(target_family = "wasm")]
    handle: Box<dyn FnMut(Job)>,
}

#[cfg(not(target_family = "wasm"))]
impl<Job: Send + 'static> Queue<Job> {
    pub fn new(handle: impl FnMut(Job) + Send + 'static) -> Self {
        let (jobs, inbox) = channel();
        spawn(move || inbox.into_iter().for_each(handle));
        Self { jobs }
    }

    /// Says whether the job was taken.
    pub fn push(&mut self, job: Job) -> bool {
        self.jobs.send(job).is_ok()
    }
}

#[cfg(target_family = "wasm")]
impl<Job> Queue<Job> {
    pub fn new(handle: impl FnMut(Job) + 'static) -> Self {
        Self { handle: Box::new(handle) }
    }

    pub fn push(&mut self, job: Job) -> bool {
        (self.handle)(job);
        true
    }
}
