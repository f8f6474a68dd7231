//! A board on its own thread, paced against the wall clock.
//!
//! [`Command`]s reach it over a channel. [`Update`]s leave in order through a ring; when that is
//! full the board waits, so nothing is dropped. The latest [`State`] lies ready beside them.
//! No call of [`Live`] waits for the board, except those that say so.

mod feed;
mod history;
mod outbox;
mod pace;
mod piloting;
mod protocol;
mod recorder;
mod reverse;
mod session;
mod state;
mod text_watch;

use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use crossbeam_channel::{Receiver, Sender, bounded, unbounded};
use ringbuf::traits::{Consumer, Observer, Split};
use ringbuf::{HeapCons, HeapRb};
use unosim_circuit::{Circuit, Cycles, Hazard};

pub use feed::Feed;
pub use pace::Speed;
pub use protocol::{Command, End, Ending, Notice, Options, Step, Update};
pub use reverse::{Sought, Traps};
pub use session::Session;
pub use state::{BasicState, State};
#[doc(hidden)]
pub use text_watch::TextWatch;

use self::outbox::{Outbox, Shelf};
use self::protocol::Message;
use crate::debug::{Inspector, SourceStep};
use crate::files::FileError;
use crate::{Board, Rig};

/// Enough for the updates of several frames at full speed.
const WINDOW_RING_SIZE: usize = 1 << 16;
/// Any other owner empties the ring as soon as there is news.
const RING_SIZE: usize = 1 << 14;

/// A tap that is not read loses what comes after this many notices, as a serial port would.
const TAP_SIZE: usize = 1 << 16;

/// The owner's end of a board's thread. Dropping it stops the board.
pub struct Live {
    remote: Remote,
    updates: HeapCons<Update>,
    shelf: Arc<Mutex<Shelf>>,
    doorbell: Receiver<()>,
    thread: Option<JoinHandle<Result<Board, FileError>>>,
}

impl Live {
    /// Starts the board's thread. The first [`State`] is ready at once.
    pub fn spawn(board: Board, mut options: Options) -> Result<Self, FileError> {
        let (commands, inbox) = unbounded();
        let size = if options.states { WINDOW_RING_SIZE } else { RING_SIZE };
        let (producer, updates) = HeapRb::new(size).split();
        let (bell, doorbell) = bounded(1);
        let shelf = Arc::default();
        let outbox = Outbox::new(producer, Arc::clone(&shelf), bell, options.wake.take());
        let session = Session::new(board, options, inbox, outbox)?;
        let thread = thread::Builder::new().name("board".into()).spawn(|| session.serve());
        let thread =
            thread.map_err(|error| FileError::new("the board's thread".as_ref(), error))?;
        Ok(Self { remote: Remote(commands), updates, shelf, doorbell, thread: Some(thread) })
    }

    /// The means to command the board; clone it for other threads.
    pub fn remote(&self) -> &Remote {
        &self.remote
    }

    /// Short for [`Remote::send`].
    pub fn send(&self, command: Command) {
        self.remote.send(command);
    }

    /// The updates that are ready now, oldest first.
    pub fn updates(&mut self) -> impl Iterator<Item = Update> {
        let ready = self.updates.occupied_len();
        self.updates.pop_iter().take(ready)
    }

    /// The newest state, if there is one since the last call.
    pub fn take_state(&self) -> Option<State> {
        self.shelf().state.take()
    }

    /// The circuit as it stood at the newest state, if there is one since the last call.
    pub fn take_circuit(&self) -> Option<Circuit> {
        self.shelf().circuit.take()
    }

    /// A compiled program as it stood at the newest state, if there is one since the last call.
    pub fn take_inspector(&self) -> Option<Inspector> {
        self.shelf().inspector.take()
    }

    /// The [hazards](Board::hazards) since the last call.
    pub fn take_hazards(&self) -> Vec<(Cycles, Hazard)> {
        std::mem::take(&mut self.shelf().hazards)
    }

    fn shelf(&self) -> MutexGuard<'_, Shelf> {
        self.shelf.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Waits until there may be news, or for `timeout`. False once the thread has gone.
    pub fn wait(&self, timeout: Duration) -> bool {
        !self.doorbell.recv_timeout(timeout).is_err_and(|error| error.is_disconnected())
    }

    /// Stops the board, waits until its files are complete, and hands it back.
    pub fn finish(mut self) -> Result<Board, FileError> {
        self.stop().expect("only `finish` and `drop` take the thread")
    }

    fn stop(&mut self) -> Option<Result<Board, FileError>> {
        self.remote.post(Message::Quit);
        let outcome = self.thread.take()?.join();
        Some(
            outcome.unwrap_or_else(|_| {
                Err(FileError::new("the board's thread".as_ref(), "it panicked"))
            }),
        )
    }
}

impl Drop for Live {
    fn drop(&mut self) {
        self.stop();
    }
}

/// Commands a live board from any thread. Once the board has gone, nothing has any effect.
#[derive(Clone)]
pub struct Remote(Sender<Message>);

impl Remote {
    /// Queues a command. Commands and calls take effect in the order in which they were sent.
    pub fn send(&self, command: Command) {
        self.post(Message::Command(command));
    }

    /// Pauses before these lines of a sketch's or an ELF's files, in this and in later programs.
    pub fn set_source_breakpoints(&self, lines: Vec<(PathBuf, usize)>) {
        self.post(Message::Call(Box::new(|session| session.set_source_breakpoints(lines))));
    }

    /// Steps through a sketch or an ELF. The step ends with [`Update::Paused`], or going back with
    /// [`Update::Rewound`], unless it is [refused](Update::Refused).
    pub fn step_source(&self, step: SourceStep) {
        self.post(Message::Call(Box::new(move |session| session.step_source(step))));
    }

    /// Runs a brief closure on the board's thread, and waits for its answer.
    pub fn call<T: Send + 'static>(
        &self,
        work: impl FnOnce(&mut Session) -> T + Send + 'static,
    ) -> Option<T> {
        let (reply, answer) = bounded(1);
        self.post(Message::Call(Box::new(move |session| drop(reply.send(work(session))))));
        answer.recv().ok()
    }

    /// Hands the board to a pilot, such as a scenario, on the board's thread; the board pauses when
    /// the pilot returns. Speed, pausing and updates go on working meanwhile. Loading another
    /// board, rewinding, or [`Command::DismissPilot`] calls it off.
    pub fn pilot(&self, pilot: impl FnOnce(&mut dyn Rig) + Send + 'static) {
        self.post(Message::Pilot(Box::new(pilot)));
    }

    /// A second listener, which never holds the board up.
    pub fn tap(&self) -> Receiver<Notice> {
        let (sender, tap) = bounded(TAP_SIZE);
        self.post(Message::Tap(sender));
        tap
    }

    fn post(&self, message: Message) {
        let _ = self.0.send(message);
    }
}
