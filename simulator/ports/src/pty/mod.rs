//! The board's serial port as a pseudo-terminal.

mod device;
mod link;

use std::collections::VecDeque;
use std::path::Path;
use std::thread;
use std::time::{Duration, Instant};

use crossbeam_channel::Receiver;
use unosim_board::files::FileError;
use unosim_board::live::{Command, Notice, Remote, Session};
use unosim_board::{Input, Reset, Status};

use self::device::{Arrival, Device, Visits};
use self::link::Link;
use crate::upload::{Gate, Memories, Routed};
use crate::worker::{Closing, Worker};

/// How long the board's bytes may wait for this thread.
const TICK: Duration = Duration::from_millis(2);

/// How much of the newest output is kept for the next client, and for one that is slow to read.
const BACKLOG_FOR_NEXT: usize = 64 << 10;
const BACKLOG_FOR_SLOW: usize = 64 << 20;

/// A client's writes wait once the board has this many bytes still to take.
const QUEUED_INPUT: usize = 1 << 20;

/// Optiboot's baud rate, and that of the bootloader before it.
const UPLOAD_BAUDS: [u32; 2] = [115_200, 57_600];

/// How long a client has to set its baud rate, and to discard what it takes for stale input.
const SETTLING: Duration = Duration::from_millis(150);

/// How long the client has to read the last bytes when the run is over.
const DRAIN_TIMEOUT: Duration = Duration::from_millis(500);

/// A raw pseudo-terminal, and a link to it.
pub struct Pty {
    // The link goes first, so that it never leads to someone else's terminal.
    link: Link,
    device: Device,
    resets_on_open: bool,
}

impl Pty {
    /// Makes one, linked at `path`. Only a link that a killed run left behind is replaced.
    pub fn open(path: &Path) -> Result<Self, FileError> {
        let device = Device::open().map_err(|error| {
            FileError::new(path, format!("cannot make a pseudo-terminal: {error}"))
        })?;
        Ok(Self { link: Link::create(path, &device.path)?, device, resets_on_open: false })
    }

    /// Chooses whether opening the port resets the board, as on an UNO. By default it does not.
    pub fn set_reset_on_open(&mut self, resets: bool) {
        self.resets_on_open = resets;
    }

    /// The device that the link leads to.
    pub fn device(&self) -> &Path {
        &self.device.path
    }

    /// Puts a new pseudo-terminal behind the link, if no client could open the old one.
    fn keep_open(&mut self) {
        if self.device.is_left_exclusive()
            && let Ok(device) = Device::open()
            && self.link.point_at(&device.path).is_ok()
        {
            self.device = device;
        }
    }

    /// Connects it to a board. Output from before this call is not heard.
    pub fn serve(self, remote: &Remote) -> Worker {
        let mut bridge = Bridge {
            pty: self,
            remote: remote.clone(),
            tap: remote.tap(),
            gate: Gate::default(),
            output: VecDeque::new(),
            epoch: Instant::now(),
            opened_at: None,
            queued_input: 0,
        };
        Worker::spawn(move |closing| bridge.serve(&closing))
    }
}

/// Starts the program afresh. A board that the user has paused stays so.
fn restart(session: &mut Session) {
    let board = session.board();
    let has_crashed = board.status() == Status::Crashed;
    // A BASIC file is in RAM, where it would not survive a reset.
    session.obey(if board.program().basic_source().is_some() {
        Command::Reprogram(board.program().clone(), Some(board.engine()))
    } else {
        Command::Apply(Input::Reset(Reset::Button))
    });
    if has_crashed && !session.has_debugger() {
        session.obey(Command::Resume);
    }
}

struct Bridge {
    pty: Pty,
    remote: Remote,
    tap: Receiver<Notice>,
    gate: Gate,
    output: VecDeque<u8>,
    epoch: Instant,
    /// When the client came, if there is one.
    opened_at: Option<Instant>,
    /// No fewer than the bytes that the board has still to take.
    queued_input: usize,
}

impl Bridge {
    fn serve(&mut self, closing: &Closing) {
        while !closing.is_due() {
            self.hear_client();
            self.hear_board();
            if self.opened_at.is_some() && self.gate.lets_output_pass(self.epoch.elapsed()) {
                self.write_output();
            }
        }
        if self.pty.device.has_client() {
            self.hear_board();
            let mut deadline = Instant::now() + DRAIN_TIMEOUT;
            while !self.output.is_empty() && Instant::now() < deadline {
                if self.write_output() > 0 {
                    deadline = Instant::now() + DRAIN_TIMEOUT;
                }
                thread::sleep(TICK);
            }
            self.pty.device.drain(deadline);
        }
    }

    fn hear_client(&mut self) {
        if self.queued_input >= QUEUED_INPUT {
            self.queued_input =
                self.remote.call(|session| session.board().queued_input()).unwrap_or(0);
        }
        let has_room = self.queued_input < QUEUED_INPUT;
        if has_room {
            self.pty.device.wait(TICK)
        } else {
            thread::sleep(TICK)
        }

        // Reading comes first, so that the opening by whoever sent these bytes is seen before them.
        let may_read = has_room || !self.pty.device.has_client();
        let mut bytes = if may_read { self.pty.device.read() } else { Vec::new() };
        let has_client = self.pty.device.has_client();
        let Visits { arrival, was_unused } = self.pty.device.visits();
        let is_new = arrival != Arrival::Nobody || has_client && self.opened_at.is_none();
        // A second client beside the first does not move DTR.
        if self.pty.resets_on_open && is_new && (was_unused || self.opened_at.is_none()) {
            self.reset_board();
        }
        if arrival == Arrival::Successor {
            loop {
                self.receive(&bytes);
                bytes = self.pty.device.read();
                if bytes.is_empty() {
                    break;
                }
            }
        }
        if is_new {
            self.opened_at = Some(Instant::now());
            self.route(|gate, now| gate.opened(now));
        }
        let has_settled = self.opened_at.is_some_and(|opened_at| opened_at.elapsed() > SETTLING);
        if has_settled && self.pty.device.baud().is_some_and(|baud| !UPLOAD_BAUDS.contains(&baud)) {
            self.route(|gate, _| gate.rule_out_upload());
        }
        if !bytes.is_empty() {
            self.receive(&bytes);
        } else if !has_client && arrival == Arrival::Nobody {
            if self.opened_at.take().is_some() {
                if self.pty.resets_on_open {
                    self.pty.device.discard_unread();
                }
                self.pty.keep_open();
            }
            self.route(|gate, _| gate.closed());
        } else {
            self.route(Gate::waited);
        }
    }

    fn reset_board(&mut self) {
        let tap = self.tap.clone();
        self.remote.call(move |session| {
            // What was said before the reset is not for this client.
            tap.try_iter().count();
            restart(session);
        });
        self.output.clear();
        self.pty.device.discard_unread();
    }

    fn receive(&mut self, bytes: &[u8]) {
        let remote = self.remote.clone();
        let memories = || remote.call(|session| Memories::of(session.board())).unwrap_or_default();
        self.route(|gate, now| gate.received(bytes, now, memories));
    }

    fn route(&mut self, step: impl FnOnce(&mut Gate, Duration) -> Routed) {
        let Routed { to_program, to_client, upload } = step(&mut self.gate, self.epoch.elapsed());
        if let Some(upload) = upload {
            let tap = self.tap.clone();
            self.remote.call(move |session| {
                // What the old program said is not for the new one's client.
                tap.try_iter().count();
                upload.install(session);
            });
            self.output.clear();
        }
        if !to_client.is_empty() {
            self.pty.device.write(&to_client);
        }
        if !to_program.is_empty() {
            self.queued_input += to_program.len();
            self.remote.send(Command::Apply(Input::Keys(to_program)));
        }
    }

    fn hear_board(&mut self) {
        let notices = self.tap.try_iter().take(self.tap.len());
        self.output.extend(notices.filter_map(|notice| {
            if let Notice::Serial(byte) = notice { Some(byte) } else { None }
        }));
        let limit = if self.opened_at.is_some() { BACKLOG_FOR_SLOW } else { BACKLOG_FOR_NEXT };
        self.output.drain(..self.output.len().saturating_sub(limit));
    }

    fn write_output(&mut self) -> usize {
        let mut total = 0;
        while !self.output.is_empty()
            && let written @ 1.. = self.pty.device.write(self.output.as_slices().0)
        {
            self.output.drain(..written);
            total += written;
        }
        total
    }
}
