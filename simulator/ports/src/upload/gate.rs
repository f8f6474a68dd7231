//! Telling an uploader from any other client of the serial port.
//!
//! A real UNO is reset through DTR, which a pseudo-terminal lacks. So the gate goes by what
//! avrdude does: it opens the port, waits for a quarter of a second of silence, sends `0␠` three
//! times with such a silence between them, waits for the answer, and asks for a parameter.
//! With `-c urclock` it sends `0␠` once, and then `␠␠` until it has had the same answer twice.
//! While a client might be doing either, bytes in both directions are held back. As soon as it
//! does anything else, they are all delivered.

use std::ops::RangeInclusive;
use std::time::Duration;

use super::bootloader::{END, GET_PARAMETER, GET_SYNC, IN_SYNC, OK};
use super::{Bootloader, Memories, Upload};

const SYNC: [u8; 2] = [GET_SYNC, END];
const SYNCS: usize = 3;

/// What `-c urclock` sends after its first sync, and how many of them go by before an answer.
const PROBE: [u8; 2] = [END, END];
const PROBES: usize = 3;

/// avrdude sends its first sync about 0.6 s after opening, and only if the line is quiet.
const HUSH: Duration = Duration::from_millis(850);

/// From opening to the first sync, and between syncs. avrdude takes 250 ms at least.
const GAP: RangeInclusive<Duration> = Duration::from_millis(100)..=Duration::from_millis(450);

/// How long an uploader may take to follow up our answer, or to close the port when it is done.
const PATIENCE: Duration = Duration::from_millis(1000);

enum State {
    /// The client has sent nothing since it opened the port.
    Fresh,
    /// It has sent this many syncs.
    Syncing(usize),
    /// Its syncs have been answered.
    Answered,
    /// It has sent one sync and this many probes, of which only the last may have been answered.
    Probing(usize),
    Uploading(Box<Bootloader>),
    /// The new program's first output must not reach the uploader.
    Leaving,
    /// It talks to the program.
    Plain,
}

/// Where bytes should go, after a call to the [`Gate`].
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Routed {
    /// For the running program.
    pub to_program: Vec<u8>,
    /// The bootloader's answer.
    pub to_client: Vec<u8>,
    /// An upload that is now complete.
    pub upload: Option<Upload>,
}

fn in_sync() -> Routed {
    Routed { to_client: vec![IN_SYNC, OK], ..Routed::default() }
}

/// Routes a client's bytes. Times are on any one clock that never goes back.
pub struct Gate {
    state: State,
    /// When the state began.
    since: Duration,
    held: Vec<u8>,
}

impl Default for Gate {
    fn default() -> Self {
        Self { state: State::Plain, since: Duration::ZERO, held: Vec::new() }
    }
}

impl Gate {
    /// A client has opened the port. An upload that was left unfinished changes nothing.
    pub fn opened(&mut self, now: Duration) -> Routed {
        let routed = self.release();
        self.enter(State::Fresh, now);
        routed
    }

    /// The last client has closed the port.
    pub fn closed(&mut self) -> Routed {
        self.release()
    }

    /// The client has set a baud rate at which no bootloader listens.
    pub fn rule_out_upload(&mut self) -> Routed {
        match self.state {
            State::Fresh | State::Syncing(_) | State::Probing(_) => self.release(),
            _ => Routed::default(),
        }
    }

    /// The client has sent these bytes at once. `memories` is called if an upload starts.
    pub fn received(
        &mut self,
        bytes: &[u8],
        now: Duration,
        memories: impl FnOnce() -> Memories,
    ) -> Routed {
        let is_sync = bytes == SYNC && now.saturating_sub(self.since) >= *GAP.start();
        let next = match (&self.state, bytes) {
            (_, []) => return Routed::default(),
            (State::Uploading(_), _) => return self.boot(bytes, now),
            (State::Answered, [GET_PARAMETER, 0x80..=0xFF, END])
            | (State::Probing(PROBES), [END, END]) => {
                self.held.clear();
                self.enter(State::Uploading(Box::new(Bootloader::new(memories()))), now);
                return self.boot(bytes, now);
            }
            (State::Fresh, _) if is_sync => State::Syncing(1),
            (&State::Syncing(count), _) if is_sync && count < SYNCS => State::Syncing(count + 1),
            (State::Syncing(1), _) if bytes == PROBE => State::Probing(1),
            (&State::Probing(count), _) if bytes == PROBE => State::Probing(count + 1),
            _ => State::Plain,
        };
        self.held.extend(bytes);
        self.enter(next, now);
        match self.state {
            State::Plain => self.release(),
            State::Probing(PROBES) => in_sync(),
            _ => Routed::default(),
        }
    }

    /// The client has been silent until now.
    pub fn waited(&mut self, now: Duration) -> Routed {
        let silence = now.saturating_sub(self.since);
        match self.state {
            State::Syncing(SYNCS) if silence > *GAP.end() => {
                self.enter(State::Answered, now);
                in_sync()
            }
            State::Syncing(_) | State::Probing(_) if silence > *GAP.end() => self.release(),
            State::Answered | State::Leaving if silence > PATIENCE => self.release(),
            _ => Routed::default(),
        }
    }

    /// Whether the program's output may go to the client now.
    pub fn lets_output_pass(&self, now: Duration) -> bool {
        match self.state {
            State::Plain => true,
            State::Fresh => now.saturating_sub(self.since) > HUSH,
            _ => false,
        }
    }

    fn boot(&mut self, bytes: &[u8], now: Duration) -> Routed {
        let mut routed = Routed::default();
        for &byte in bytes {
            let State::Uploading(bootloader) = &mut self.state else {
                routed.to_program.push(byte);
                continue;
            };
            routed.upload = bootloader.receive(byte, &mut routed.to_client);
            if routed.upload.is_some() {
                self.enter(State::Leaving, now);
            }
        }
        routed
    }

    fn enter(&mut self, state: State, now: Duration) {
        (self.state, self.since) = (state, now);
    }

    fn release(&mut self) -> Routed {
        self.state = State::Plain;
        Routed { to_program: std::mem::take(&mut self.held), ..Routed::default() }
    }
}
