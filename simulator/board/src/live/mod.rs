//! A board that is paced against the wall clock, on its own thread or in its owner's polls.
//!
//! [`Command`]s reach it over a channel. [`Update`]s leave in order through a ring; when that is
//! full the board waits, so nothing is dropped. The latest [`State`] lies ready beside them.
//! No call of [`Live`] waits for the board, except those that say so.

mod feed;
mod history;
mod inbox;
mod outbox;
mod pace;
mod piloting;
mod polled;
mod protocol;
mod recorder;
mod reverse;
mod session;
mod state;
mod text_watch;
mod unsent;

use std::path::PathBuf;
use std::pin::Pin;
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

use self::inbox::{Deadline, Inbox};
use self::outbox::{Outbox, Shelf};
use self::polled::Polled;
use self::protocol::{Message, Pilot};
use crate::debug::{Inspector, SourceStep};
use crate::files::FileError;
use crate::rig::block_on;
use crate::{Board, Rig};

/// Enough for the updates of several frames at full speed.
const WINDOW_RING_SIZE: usize = 1 << 16;
/// Any other owner empties the ring as soon as there is news.
const RING_SIZE: usize = 1 << 14;

/// A tap that is not read loses what comes after this many notices, as a serial port would.
const TAP_SIZE: usize = 1 << 16;

/// The owner's end of a live board. Dropping it stops the board.
pub struct Live {
    remote: Remote,
    updates: HeapCons<Update>,
    shelf: Arc<Mutex<Shelf>>,
    doorbell: Receiver<()>,
    driver: Option<Driver>,
}

/// What runs the session.
enum Driver {
    Thread(JoinHandle<Result<Board, FileError>>),
    Polls(Polled),
}

impl Live {
    /// Starts the board's thread. The first [`State`] is ready at once.
    pub fn spawn(board: Board, options: Options) -> Result<Self, FileError> {
        let (mut live, session) = Self::connect(board, options, None)?;
        let thread = thread::Builder::new().name("board".into());
        let thread = thread.spawn(|| block_on(session.serve()));
        let thread =
            thread.map_err(|error| FileError::new("the board's thread".as_ref(), error))?;
        live.driver = Some(Driver::Thread(thread));
        Ok(live)
    }

    /// A board with no thread, for a browser. Commands take effect as they are sent, and time passes
    /// only in [`Live::poll`]. It must stay on this thread, and takes no [`Options::feed`].
    #[doc(hidden)]
    pub fn polled(board: Board, options: Options) -> Result<Self, FileError> {
        let (options, deadline) = (Options { feed: None, ..options }, Deadline::now());
        let (mut live, session) = Self::connect(board, options, Some(deadline.clone()))?;
        let polled = Polled::start(session, deadline);
        (live.remote.polled, live.driver) = (Some(polled), Some(Driver::Polls(polled)));
        Ok(live)
    }

    fn connect(
        board: Board,
        mut options: Options,
        deadline: Option<Deadline>,
    ) -> Result<(Self, Session), FileError> {
        let (commands, messages) = unbounded();
        let size = if options.states { WINDOW_RING_SIZE } else { RING_SIZE };
        let (producer, updates) = HeapRb::new(size).split();
        let (bell, doorbell) = bounded(1);
        let shelf = Arc::default();
        let outbox = Outbox::new(producer, Arc::clone(&shelf), bell, options.wake.take());
        let session = Session::new(board, options, Inbox { messages, deadline }, outbox)?;
        let remote = Remote { messages: commands, polled: None };
        Ok((Self { remote, updates, shelf, doorbell, driver: None }, session))
    }

    /// Runs a [polled](Live::polled) board until it is on time, or for about `budget` at most.
    #[doc(hidden)]
    pub fn poll(&self, budget: Duration) {
        self.remote.polled.iter().for_each(|polled| polled.poll(budget));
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
        self.stop().expect("only `finish` and `drop` take the driver")
    }

    fn stop(&mut self) -> Option<Result<Board, FileError>> {
        self.remote.post(Message::Quit);
        let outcome = match self.driver.take()? {
            Driver::Thread(thread) => thread.join().ok(),
            Driver::Polls(polled) => polled.finish(),
        };
        let lost = || Err(FileError::new("the board's thread".as_ref(), "it panicked"));
        Some(outcome.unwrap_or_else(lost))
    }
}

impl Drop for Live {
    fn drop(&mut self) {
        self.stop();
    }
}

/// Commands a live board from any thread. Once the board has gone, nothing has any effect.
#[derive(Clone)]
pub struct Remote {
    messages: Sender<Message>,
    polled: Option<Polled>,
}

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
    /// board, rewinding, or [`Command::DismissPilot`] cancels it.
    pub fn pilot(&self, pilot: impl FnOnce(&mut dyn Rig) + Send + 'static) {
        let pilot: Pilot = Box::new(|rig| Box::pin(async { pilot(rig) }));
        self.post(Message::Call(Box::new(|session| session.take_blocking_pilot(pilot))));
    }

    /// [`Remote::pilot`] for one that uses [`Rig::poll_run`], and so needs no thread.
    #[doc(hidden)]
    pub fn resumable_pilot(
        &self,
        pilot: impl FnOnce(&mut dyn Rig) -> Pin<Box<dyn Future<Output = ()> + '_>> + Send + 'static,
    ) {
        self.post(Message::Call(Box::new(|session| session.take_pilot(Box::new(pilot)))));
    }

    /// A second listener, which never holds the board up.
    pub fn tap(&self) -> Receiver<Notice> {
        let (sender, tap) = bounded(TAP_SIZE);
        self.post(Message::Tap(sender));
        tap
    }

    fn post(&self, message: Message) {
        let _ = self.messages.send(message);
        self.polled.iter().for_each(|polled| polled.poll(Duration::ZERO));
    }
}
