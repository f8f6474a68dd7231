//! The terminal's screen, and the recent bytes from which it can be rebuilt at an earlier moment.

use std::collections::VecDeque;
use std::num::NonZeroU16;

use unosim_board::Cycles;
use vt100::{Cell, Parser, Screen};

use super::KEPT;

/// How many lines can be scrolled back to.
pub const SCROLLBACK: usize = 2000;

/// Programs that place the cursor expect a VT100's rows, so a smaller view shows a part of them.
const FEWEST_ROWS: u16 = 24;

/// More rows than any window shows.
const MOST_ROWS: u16 = 200;

/// The log gives up its oldest bytes in pieces of this size.
const CHUNK: usize = 1 << 16;

/// A cell, by its line from the top of the scrollback and its column.
pub type Spot = (usize, u16);

/// Offsets count the bytes since the board was loaded: its serial bytes, and the asides.
pub struct Console {
    shown: Parser,
    shown_to: usize,
    /// Bytes that are shown after those, although they are still on their way.
    unsent: Vec<u8>,
    /// The screen as it was before the log's first byte.
    base: Parser,
    log: Vec<u8>,
    log_start: usize,
    /// When each chunk of the log was completed.
    chunk_times: VecDeque<Cycles>,
    /// When text was shown that the board did not send, and the total length of such text by then.
    asides: VecDeque<(Cycles, usize)>,
    /// The offset that the board was rewound to.
    rewound_to: Option<usize>,
    view_rows: u16,
    /// The screen's rows above the view, once the user has scrolled; `None` follows the cursor.
    rows_above: Option<u16>,
}

impl Default for Console {
    fn default() -> Self {
        Self {
            shown: blank((24, 80)),
            shown_to: 0,
            unsent: Vec::new(),
            base: blank((24, 80)),
            log: Vec::new(),
            log_start: 0,
            chunk_times: VecDeque::new(),
            asides: VecDeque::new(),
            rewound_to: None,
            view_rows: FEWEST_ROWS,
            rows_above: None,
        }
    }
}

impl Console {
    pub fn push(&mut self, at: Cycles, byte: u8) {
        self.log.push(byte);
        if self.log.len() >= (self.chunk_times.len() + 1) * CHUNK {
            self.chunk_times.push_back(at);
            self.trim(at);
        }
    }

    /// Shows text that did not come over the serial port.
    pub fn push_aside(&mut self, at: Cycles, text: &str) {
        let total = self.asides.back().map_or(0, |(_, total)| *total) + text.len();
        self.asides.push_back((at, total));
        text.bytes().for_each(|byte| self.push(at, byte));
    }

    /// Shows what the user has typed, in a colour of its own.
    pub fn push_echo(&mut self, at: Cycles, text: &str) {
        self.catch_up();
        let usual = self.screen().attributes_formatted();
        self.push_aside(at, &format!("\x1b[96m{text}{usual}"));
    }

    /// Empties the screen and the scrollback.
    pub fn clear(&mut self, now: Cycles) {
        const FULL_RESET: &str = "\x1bc";
        match self.rewound_to {
            Some(_) => self.shown.process(FULL_RESET.as_bytes()),
            None => self
                .push_aside(self.asides.back().map_or(now, |(last, _)| now.max(*last)), FULL_RESET),
        }
        self.catch_up();
    }

    pub fn rewind(&mut self, to: Cycles, serial_bytes: u64) {
        let asides = self.asides.iter().rfind(|(at, _)| *at <= to).map_or(0, |(_, total)| *total);
        let offset = serial_bytes as usize + asides;
        self.rewound_to = Some(offset.clamp(self.log_start, self.log_start + self.log.len()));
    }

    /// Forgets what came after the moment that it was rewound to.
    pub fn branch(&mut self, at: Cycles) {
        self.catch_up();
        if let Some(offset) = self.rewound_to.take() {
            self.log.truncate(offset - self.log_start);
            self.chunk_times.truncate(self.log.len() / CHUNK);
            self.asides.retain(|(time, _)| *time <= at);
        }
    }

    /// Brings the screen up to date with the log.
    pub fn catch_up(&mut self) {
        let end = self.rewound_to.unwrap_or(self.log_start + self.log.len());
        let is_as_shown = |new: &[u8]| new.iter().zip(&self.unsent).all(|(a, b)| a == b);
        let new = self.log.get(self.shown_to - self.log_start..end - self.log_start);
        if !new.is_some_and(is_as_shown) {
            self.start_over();
        }
        let new = &self.log[self.shown_to - self.log_start..end - self.log_start];
        let arrived = self.unsent.drain(..new.len().min(self.unsent.len())).len();
        feed(&mut self.shown, &new[arrived..]);
        self.shown_to = end;
    }

    /// Shows the bytes that the board is about to send. If others come, they are taken back.
    pub fn show_unsent(&mut self, bytes: Vec<u8>) {
        self.catch_up();
        if !bytes.starts_with(&self.unsent) {
            self.start_over();
            self.catch_up();
        }
        feed(&mut self.shown, &bytes[self.unsent.len()..]);
        self.unsent = bytes;
    }

    /// Lets go of bytes that can no longer be rewound to.
    fn trim(&mut self, now: Cycles) {
        let horizon = now.saturating_sub(KEPT);
        let chunks = self.chunk_times.partition_point(|at| *at < horizon);
        let old = &self.log[..(chunks * CHUNK).min(self.shown_to - self.log_start)];
        if old.len() >= CHUNK {
            // After a line feed, the parser is in the middle of no character or escape sequence.
            let length = old.iter().rposition(|byte| *byte == b'\n').map_or(old.len(), |at| at + 1);
            let length = if old.len() - length < CHUNK / 2 { length } else { old.len() };
            feed(&mut self.base, &old[..length]);
            self.log.drain(..length);
            self.log_start += length;
            self.chunk_times.drain(..chunks);
        }
        while self.asides.get(1).is_some_and(|(at, _)| *at < horizon) {
            self.asides.pop_front();
        }
    }

    /// Wraps the recent text anew, if the size has changed.
    pub fn resize(&mut self, rows: u16, columns: u16) {
        self.view_rows = rows.clamp(1, MOST_ROWS);
        let (rows, columns) =
            (at_least_two(self.view_rows.max(FEWEST_ROWS)), at_least_two(columns));
        if self.shown.screen().size() != (rows, columns) {
            self.base.set_size(rows, columns);
            let unsent = std::mem::take(&mut self.unsent);
            self.start_over();
            self.show_unsent(unsent);
        }
    }

    fn start_over(&mut self) {
        self.unsent.clear();
        self.shown = blank((2, 2));
        *self.shown.screen_mut() = self.base.screen().clone();
        (self.shown_to, self.rows_above) = (self.log_start, None);
    }

    pub fn screen(&self) -> &Screen {
        self.shown.screen()
    }

    /// Brings the cursor into view, and keeps it there.
    pub fn follow(&mut self) {
        self.shown.screen_mut().set_scrollback(0);
        self.rows_above = None;
    }

    /// Puts a line at the top of the view.
    pub fn scroll_to(&mut self, line: usize) {
        self.follow();
        let (line, above) = (line.min(self.last_top_line()), self.screen().scrollback_len());
        if line != self.top_line() {
            self.shown.screen_mut().set_scrollback(above.saturating_sub(line));
            self.rows_above = Some(line.saturating_sub(above) as u16);
        }
    }

    /// The row of [`Console::screen`] that is at the top of the view.
    pub fn first_row(&self) -> u16 {
        self.rows_above
            .unwrap_or_else(|| self.last_first_row().min(self.screen().cursor_position().0))
    }

    /// The first row of a view that ends with the cursor or the last text.
    fn last_first_row(&self) -> u16 {
        let (screen, (rows, columns)) = (self.screen(), self.screen().size());
        let has_text = |row: &u16| {
            (0..columns.get())
                .filter_map(|column| screen.cell(*row, column))
                .any(Cell::has_contents)
        };
        let cursor = screen.cursor_position().0;
        let last = (cursor..rows.get()).rfind(has_text).unwrap_or(cursor);
        (last + 1).saturating_sub(self.view_rows)
    }

    /// The line that is at the top of the view.
    pub fn top_line(&self) -> usize {
        self.screen().scrollback_len() - self.screen().scrollback() + usize::from(self.first_row())
    }

    /// The same, when it is scrolled to the end.
    pub fn last_top_line(&mut self) -> usize {
        let offset = self.screen().scrollback();
        self.shown.screen_mut().set_scrollback(0);
        let line = self.screen().scrollback_len() + usize::from(self.last_first_row());
        self.shown.screen_mut().set_scrollback(offset);
        line
    }

    pub fn text_in_view(&mut self) -> String {
        let top = self.top_line();
        self.text((top, 0), (top + usize::from(self.view_rows) - 1, u16::MAX)).trim_end().to_owned()
    }

    /// The text from one cell up to another, with wrapped lines joined.
    pub fn text(&mut self, from: Spot, to: Spot) -> String {
        let screen = self.shown.screen_mut();
        let (offset, above, (rows, columns)) =
            (screen.scrollback(), screen.scrollback_len(), screen.size());
        let mut text = String::new();
        for line in from.0..=to.0.min(above + usize::from(rows.get()) - 1) {
            screen.set_scrollback(above.saturating_sub(line));
            let row = line.saturating_sub(above) as u16;
            let start = if line == from.0 { from.1 } else { 0 };
            let end = if line == to.0 { to.1.min(columns.get()) } else { columns.get() };
            text += &screen.contents_between(row, start, row, end);
            if line != to.0 && !screen.row_wrapped(row) {
                text.push('\n');
            }
        }
        screen.set_scrollback(offset);
        text
    }

    /// The scrollback and the screen.
    pub fn all_text(&mut self) -> String {
        self.text((0, 0), (usize::MAX, 0)).trim_end().to_owned()
    }
}

fn at_least_two(size: u16) -> NonZeroU16 {
    NonZeroU16::MIN.saturating_add(size.max(2) - 1)
}

fn blank((rows, columns): (u16, u16)) -> Parser {
    Parser::new(at_least_two(rows), at_least_two(columns), SCROLLBACK)
}

/// A bare line feed starts a new line, as in Arduino's serial monitor.
fn feed(parser: &mut Parser, bytes: &[u8]) {
    for line in without_unseen_lines(bytes).split_inclusive(|byte| *byte == b'\n') {
        parser.process(line);
        if line.ends_with(b"\n") {
            parser.process(b"\r");
        }
    }
}

/// Skips plain text that the plain text after it would push out of the scrollback anyway.
fn without_unseen_lines(bytes: &[u8]) -> &[u8] {
    let mut line_feeds = bytes.iter().enumerate().rev().filter(|(_, byte)| **byte == b'\n');
    match line_feeds.nth(SCROLLBACK + 2 * usize::from(MOST_ROWS)) {
        Some((at, _)) if !bytes.contains(&0x1B) => &bytes[at..],
        _ => bytes,
    }
}

#[cfg(test)]
mod tests {
    use unosim_board::BoardTime;

    use super::*;

    fn print(console: &mut Console, milliseconds: u64, text: &str) -> u64 {
        text.bytes().for_each(|byte| console.push(Cycles::from_millis(milliseconds), byte));
        text.len() as u64
    }

    #[test]
    fn an_hour_of_output_keeps_a_bounded_log_and_still_rewinds_a_minute() {
        let mut console = Console::default();
        let (mut printed, mut a_minute_ago) = (0, 0);
        for tenth in 0..36_000 {
            printed += print(&mut console, tenth * 100, &format!("line {tenth}\r\n"));
            if tenth == 35_400 {
                a_minute_ago = printed;
            }
            if tenth % 3000 == 2999 {
                console.catch_up();
            }
        }
        assert!(console.log.len() < 3 * CHUNK, "{}", console.log.len());
        console.rewind(Cycles::from_millis(3_540_000), a_minute_ago);
        console.catch_up();
        let text = console.all_text();
        assert!(text.ends_with("line 35399\nline 35400"));
        assert_eq!(text.lines().count(), SCROLLBACK + 23);
    }

    #[test]
    fn asides_are_rewound_with_the_bytes_around_them() {
        let mut console = Console::default();
        print(&mut console, 1, "a");
        console.push_aside(Cycles::from_millis(2), "? ");
        print(&mut console, 3, "b");
        print(&mut console, 4, "c");
        console.rewind(Cycles::from_millis(3), 2);
        console.branch(Cycles::from_millis(3));
        print(&mut console, 5, "d");
        console.catch_up();
        assert_eq!(console.all_text(), "a? bd");
    }

    #[test]
    fn unsent_bytes_are_shown_once_and_taken_back_if_others_come() {
        let mut console = Console::default();
        print(&mut console, 1, "H");
        console.show_unsent(b"ello".into());
        console.resize(2, 40);
        assert_eq!(console.all_text(), "Hello");
        print(&mut console, 2, "el");
        console.catch_up();
        assert_eq!(console.all_text(), "Hello");
        print(&mut console, 3, "lo ");
        console.show_unsent(b"world".into());
        assert_eq!(console.all_text(), "Hello world");
        print(&mut console, 4, "we");
        console.catch_up();
        assert_eq!(console.all_text(), "Hello we");
        console.show_unsent(b"ll".into());
        console.show_unsent(Vec::new());
        assert_eq!(console.all_text(), "Hello we");
    }

    #[test]
    fn any_bytes_can_be_shown_at_any_size() {
        let pieces: Vec<_> =
            "\x1b[ \x1b ; 0 9 25 ? h l H J K L M P @ X r m 7 8 D 日 e\u{301} \r \n \t \x08 x"
                .split(' ')
                .collect();
        let (mut random, mut console) = (fastrand::Rng::with_seed(1), Console::default());
        for _ in 0..20_000 {
            print(&mut console, 0, pieces[random.usize(..pieces.len())]);
            if random.u16(..500) == 0 {
                console.resize(random.u16(..30), random.u16(..12));
                // As if the log had been trimmed up to here.
                *console.base.screen_mut() = console.screen().clone();
                console.scroll_to(random.usize(..40));
                console.text_in_view();
            }
        }
        print(&mut console, 0, "\x18\x1bcok");
        console.catch_up();
        assert_eq!(console.all_text(), "ok");
    }

    #[test]
    fn a_narrower_screen_wraps_text_and_loses_none() {
        let mut console = Console::default();
        print(&mut console, 0, "0123456789\nnext");
        console.resize(2, 4);
        assert_eq!(console.all_text(), "0123456789\nnext");
    }

    #[test]
    fn a_small_view_follows_the_cursor_over_a_whole_screen() {
        let mut console = Console::default();
        console.resize(2, 20);
        print(&mut console, 0, "top\x1b[24;1Hbottom\x1b[12;1Hmiddle");
        console.catch_up();
        assert_eq!(console.text_in_view(), "middle");
        for (line, text) in [(0, "top"), (99, "\nbottom")] {
            console.scroll_to(line);
            assert_eq!(console.text_in_view(), text);
        }
    }
}
