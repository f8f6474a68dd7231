//! Following another project's nanoBASIC, which can't announce anything.
//!
//! Its prompt is recognised by two things together, since a program may print `OK` too: the text,
//! and the loop that the chip is in. Keys are held until it is in a loop that takes them.

mod end_message;
mod waits;

use std::sync::Arc;

use atmega328p::Cycles;

use self::end_message::{EndMessage, Outcome, Words};
use self::waits::{Look, Loops, Matches, Wait};
use super::Board;
use super::keyboard::Wanted;
use crate::{BoardTime, Event, Voice};

/// Output is held back this far, which covers the longest error message and `OK`.
const HELD: usize = 48;

/// The time between looks at the chip; prime, so as not to beat with a timer.
const INTERVAL: Cycles = Cycles(80_021);

/// The same while a key may be wanted by an `INKEY` with the shortest time-out.
const SHORT_INTERVAL: Cycles = Cycles(4001);

/// Output has stopped after this much silence, or after three frames if they are longer.
const QUIET: Cycles = Cycles(16_001);

/// An interrupt may spoil a look, so a wait is over only when this many in a row miss it.
const MISSES: u8 = 4;

/// An `OK` is the program's own if no prompt follows within this time.
const PROMPT_DUE_MS: u64 = 20;

/// A wait that might be a `DELAY` is for input once it outlasts the longest 16-bit one.
const LONGEST_DELAY_MS: u64 = 33_000;

/// How much of the echo of `RUN`'s Enter is still to come.
#[derive(Clone, Copy, PartialEq)]
enum Echo {
    LineEnd,
    LineFeed,
    /// The line end may be LF CR.
    Return,
    Nothing,
}

#[derive(Clone)]
pub(super) struct Listener {
    loops: Arc<Loops>,
    words: Arc<Words>,
    echo: Echo,
    /// The end of the output since the last prompt.
    tail: Vec<u8>,
    /// How many of those bytes have not been passed on.
    held: usize,
    heard_at: Cycles,
    pub due: Cycles,
    look: Option<Look>,
    /// What the last looks found, and since when it has been so without output.
    found: Option<(Matches, Cycles)>,
    /// How many looks in a row have found nothing.
    misses: u8,
    /// Whether the program may wait for a key with a time-out.
    polls_keys: bool,
}

impl Listener {
    /// The next line end is the echo of Enter, and no output.
    pub fn skip_echo(&mut self) {
        self.echo = Echo::LineEnd;
    }

    /// Takes a byte, and gives back one that is too old to belong to a prompt.
    pub fn hear(&mut self, at: Cycles, byte: u8) -> Option<u8> {
        (self.heard_at, self.found) = (at, None);
        self.due = self.due.min(at + QUIET);
        let is_echo;
        (self.echo, is_echo) = match (self.echo, byte) {
            (Echo::LineEnd, b'\r') => (Echo::LineFeed, true),
            (Echo::LineEnd, b'\n') => (Echo::Return, true),
            (Echo::LineFeed, b'\n') | (Echo::Return, b'\r') => (Echo::Nothing, true),
            (Echo::LineEnd, _) => (Echo::LineEnd, true),
            _ => (Echo::Nothing, false),
        };
        if is_echo {
            return None;
        }
        self.tail.push(byte);
        let oldest = (self.tail.len() > HELD).then(|| self.tail.remove(0));
        let released = oldest.filter(|_| self.held == HELD);
        self.held = HELD.min(self.held + 1);
        released
    }

    /// Hands over what is held of the first `length` bytes of the tail.
    fn take_held(&mut self, length: usize) -> Vec<u8> {
        let first = self.tail.len() - self.held;
        let bytes = self.tail.get(first..length).unwrap_or_default().to_vec();
        self.held -= bytes.len();
        bytes
    }
}

impl Board {
    /// Learns the waiting loops of a firmware that has printed `greeting` and is at its prompt.
    pub(super) fn probe_firmware(&mut self, greeting: &str) -> Listener {
        let flash = self.program.firmware().map(|firmware| firmware.image().flash());
        let words = Words::new(greeting, flash.unwrap_or_default());
        Listener {
            loops: Arc::new(self.learn_loops()),
            words: Arc::new(words),
            echo: Echo::Nothing,
            tail: Vec::new(),
            held: 0,
            heard_at: Cycles::ZERO,
            due: INTERVAL,
            look: None,
            found: None,
            misses: 0,
            polls_keys: self.program.may_use("INKEY"),
        }
    }

    /// Takes the next step of a look at the chip, and acts once that is complete.
    pub(super) fn listen_for_foreign_prompt(&mut self, now: Cycles) {
        let Some(listener) = &mut self.conversation.foreign else { return };
        let look = listener.look.get_or_insert_with(|| Look::new(&listener.loops, now));
        let Some(matches) = look.step(&listener.loops, self.engine.pc_and_sp()) else {
            listener.due = now + Cycles(1);
            return;
        };
        let started = look.started;
        listener.look = None;
        let since = match listener.found {
            Some((before, since)) if before == matches && self.keyboard.is_silent_since(since) => {
                since
            }
            _ => started,
        };
        listener.misses = if matches.is_empty() { listener.misses.saturating_add(1) } else { 0 };
        match listener.misses {
            0 => listener.found = Some((matches, since)),
            MISSES.. => listener.found = None,
            _ => {}
        }

        // Output may still be leaving the firmware's buffer when it starts to wait.
        let quiet =
            self.engine.serial_frame().map_or(QUIET, |frame| QUIET.max(Cycles(3 * frame.0)));
        let waited = now - since;
        let has_settled = !matches.is_empty() && waited >= quiet;
        let is_pending = listener.held > 0 || (!matches.is_empty() && !has_settled);
        let interval = match self.keyboard.len() {
            1.. if listener.polls_keys => SHORT_INTERVAL,
            _ if is_pending => QUIET,
            _ => INTERVAL,
        };
        listener.due = now + interval;

        let silence = now - listener.heard_at;
        match listener.words.end_message(&listener.tail, self.conversation.voice == Voice::Program)
        {
            Some(end_message) if has_settled && matches.has(Wait::Command) => {
                self.reached_prompt(now, end_message)
            }
            Some(_) if silence < Cycles::from_millis(PROMPT_DUE_MS) && !has_settled => {}
            _ if silence >= quiet => self.release_held(now),
            _ => {}
        }
        if self.keyboard.is_silent_since(since) {
            self.offer_keys(matches, has_settled.then_some(waited));
        }
    }

    fn reached_prompt(&mut self, now: Cycles, EndMessage { start, outcome }: EndMessage) {
        self.release(now, start);
        self.conversation.voice = Voice::Interpreter;
        match outcome {
            Outcome::End => {}
            Outcome::Break { line } => {
                let line = line.and_then(|line| self.file_line(line));
                self.events.push((now, Event::Interrupted { line }));
            }
            Outcome::Error { message, line } => self.basic_failed(now, message, line),
        }
        self.release_held(now);
        self.conversation.foreign.iter_mut().for_each(|listener| listener.tail.clear());
        self.ended(now, None);
    }

    /// `waited` is how long it has been in this loop, once that is long enough to trust.
    fn offer_keys(&mut self, matches: Matches, waited: Option<Cycles>) {
        let is_at_prompt = matches.has(Wait::Command) && !self.conversation.in_program();
        let may_end = matches.has(Wait::TimedKey) || matches.has(Wait::Delay);
        let is_endless = waited.is_some_and(|waited| {
            let is_no_delay = waited > Cycles::from_millis(LONGEST_DELAY_MS);
            is_at_prompt || !may_end || (is_no_delay && self.program.may_use("INPUT"))
        });
        let wanted = if matches.has(Wait::Command) || matches.has(Wait::Line) {
            waited.map(|_| Wanted::Line)
        } else if matches.has(Wait::Key) {
            Some(Wanted::Key)
        } else {
            let is_queued = matches.has(Wait::TimedKey) && self.keyboard.len() > 0;
            (is_queued && self.would_take_key()).then_some(Wanted::Key)
        };
        match wanted {
            Some(wanted) => {
                let was_awaited = self.keyboard.is_awaited();
                self.keyboard.seen_waiting(wanted, is_endless);
                self.conversation.notable |= is_endless && !was_awaited;
            }
            // Only a key ends a wait with no time-out.
            None if self.keyboard.is_awaited() => {}
            None => self.keyboard.seen_busy(),
        }
    }

    /// Passes on all output that was held back.
    pub(super) fn release_held(&mut self, now: Cycles) {
        let length = self.conversation.foreign.as_ref().map_or(0, |listener| listener.tail.len());
        self.release(now, length);
    }

    fn release(&mut self, now: Cycles, length: usize) {
        let Some(listener) = &mut self.conversation.foreign else { return };
        let (bytes, voice) = (listener.take_held(length), self.conversation.voice);
        self.events.extend(bytes.into_iter().map(|byte| (now, Event::Serial { byte, voice })));
    }
}
