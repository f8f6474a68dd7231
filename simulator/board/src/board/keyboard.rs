//! The host's end of the serial line: queued bytes, sent at the baud rate and never too early.

use std::collections::VecDeque;

use atmega328p::Cycles;
use unosim_hal::{CTRL_C, TYPE_AHEAD};

use crate::engine::Engine;

/// How far to get ahead of the interpreter. The rest is for bytes already on the wire.
const WINDOW: usize = TYPE_AHEAD - 8;

/// When a byte may be sent to an interpreter.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Delivery {
    /// Whenever its type-ahead has room.
    TypedAhead,
    /// Only when it has asked for a key.
    OnRequest,
}

/// Who reads the bytes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reader {
    /// One of our interpreters, which says when it waits.
    Interpreter,
    /// Another nanoBASIC, which says nothing, and drops the keys that it does not wait for.
    ForeignBasic,
    /// Any other image.
    Image,
}

/// What another nanoBASIC waits for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Wanted {
    Key,
    /// All keys up to Enter.
    Line,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Request {
    None,
    Brief,
    Indefinite,
}

#[derive(Clone)]
pub(super) struct Keyboard {
    reader: Reader,
    queue: VecDeque<(u8, Delivery)>,
    /// How many of the queued bytes are a typed Ctrl-C.
    breaks: usize,
    line_free_at: Cycles,
    request: Request,
    /// Bytes sent since the interpreter last had none.
    unread: usize,
    /// A restarting interpreter would lose keys.
    booting: bool,
    end_pending: bool,
    /// What another nanoBASIC is known to wait for.
    wanted: Option<Wanted>,
    /// Whether a CR has just ended its line, so that an LF would be the same Enter.
    follows_return: bool,
    /// Whether it gets all keys unasked, as it does while it is being loaded.
    pub is_blind: bool,
}

impl Keyboard {
    pub fn new(reader: Reader) -> Self {
        Self {
            reader,
            queue: VecDeque::new(),
            breaks: 0,
            line_free_at: Cycles::ZERO,
            request: Request::None,
            unread: 0,
            booting: false,
            end_pending: false,
            wanted: None,
            follows_return: false,
            is_blind: true,
        }
    }

    pub fn queue(&mut self, bytes: &[u8], delivery: Delivery) {
        self.queue.extend(bytes.iter().map(|&byte| (byte, delivery)));
        if delivery == Delivery::TypedAhead {
            self.breaks += bytes.iter().filter(|byte| **byte == CTRL_C).count();
        }
    }

    pub fn end(&mut self) {
        self.end_pending = true;
    }

    pub fn clear(&mut self) {
        self.queue.clear();
        self.breaks = 0;
    }

    pub fn len(&self) -> usize {
        self.queue.len()
    }

    /// Board time starts again from zero.
    pub fn rebase(&mut self, origin: Cycles) {
        self.line_free_at = self.line_free_at.saturating_sub(origin);
    }

    pub fn restarted(&mut self, booting: bool) {
        (self.request, self.wanted) = (Request::None, None);
        self.unread = 0;
        self.booting = booting;
    }

    pub fn booted(&mut self) {
        self.booting = false;
    }

    /// The interpreter has no keys left, and waits for one.
    pub fn requested(&mut self, now: Cycles, indefinitely: bool) {
        // A byte that is still on the wire will answer this request.
        if now >= self.line_free_at {
            self.request = if indefinitely { Request::Indefinite } else { Request::Brief };
            self.unread = 0;
        }
    }

    /// Another nanoBASIC is in a loop that takes keys.
    pub fn seen_waiting(&mut self, wanted: Wanted, indefinitely: bool) {
        self.wanted = Some(wanted);
        self.request = if indefinitely { Request::Indefinite } else { Request::Brief };
    }

    /// It was not found in such a loop. A line that it has begun goes on all the same.
    pub fn seen_busy(&mut self) {
        if self.request != Request::None {
            (self.request, self.wanted) = (Request::None, None);
        }
    }

    /// Whether nothing has been on the wire since then.
    pub fn is_silent_since(&self, time: Cycles) -> bool {
        self.line_free_at <= time
    }

    /// Whether the interpreter waits with no time-out.
    pub fn is_awaited(&self) -> bool {
        self.request == Request::Indefinite
    }

    pub fn is_drained(&self) -> bool {
        self.queue.is_empty() && !self.end_pending
    }

    pub fn wants_byte(&self, is_listening: bool) -> bool {
        self.is_drained()
            && match self.reader {
                Reader::Interpreter => self.request != Request::None,
                Reader::ForeignBasic | Reader::Image => is_listening,
            }
    }

    /// Does what takes no time on the wire: drops the LF of a CR LF, and passes on the input's end.
    pub fn tidy(&mut self, engine: &mut dyn Engine) {
        if !self.queue.is_empty() && std::mem::take(&mut self.follows_return) {
            self.queue.pop_front_if(|(byte, _)| *byte == b'\n');
        }
        if self.queue.is_empty()
            && self.end_pending
            && (self.request != Request::None || self.reader != Reader::Interpreter)
        {
            self.end_pending = false;
            if engine.end_input() {
                self.request = Request::None;
            }
        }
    }

    /// When the byte on the wire will have arrived.
    pub fn busy_until(&self, now: Cycles) -> Option<Cycles> {
        Some(self.line_free_at).filter(|free_at| now < *free_at)
    }

    /// The next byte, if it may start now. It will be on the wire for `frame`.
    pub fn take(&mut self, now: Cycles, frame: Cycles) -> Option<(u8, Delivery)> {
        if now < self.line_free_at || self.booting {
            return None;
        }
        let (mut byte, delivery) = self.next_byte()?;
        self.line_free_at = now + frame;
        if self.reader == Reader::ForeignBasic {
            byte = self.for_foreign_basic(byte);
            // That leaves it time for the echo.
            self.line_free_at += frame;
        }
        self.request = Request::None;
        self.unread = if byte == CTRL_C { 0 } else { self.unread + 1 };
        Some((byte, delivery))
    }

    fn next_byte(&mut self) -> Option<(u8, Delivery)> {
        const BREAK: (u8, Delivery) = (CTRL_C, Delivery::TypedAhead);
        let is_asked_for = self.request != Request::None;
        let may_go = match (self.reader, self.queue.front()?.1) {
            (Reader::Interpreter, Delivery::TypedAhead) => self.unread < WINDOW,
            (Reader::Interpreter, Delivery::OnRequest) => is_asked_for,
            (Reader::ForeignBasic, _) => self.wanted.is_some() || self.is_blind,
            (Reader::Image, _) => true,
        };
        if !may_go && self.breaks == 0 {
            return None;
        }
        // Ctrl-C empties the type-ahead, of which this queue is the overflow.
        while !may_go && *self.queue.front()? != BREAK {
            self.queue.pop_front();
        }
        let next = self.queue.pop_front()?;
        self.breaks -= usize::from(next == BREAK);
        Some(next)
    }

    /// Notes what `byte` does to its wait. In a line, only CR is sure to be Enter.
    fn for_foreign_basic(&mut self, byte: u8) -> u8 {
        let is_in_line = self.wanted == Some(Wanted::Line);
        if !is_in_line || matches!(byte, b'\r' | b'\n' | CTRL_C) {
            self.wanted = None;
        }
        self.follows_return = is_in_line && byte == b'\r';
        if is_in_line && byte == b'\n' { b'\r' } else { byte }
    }
}
