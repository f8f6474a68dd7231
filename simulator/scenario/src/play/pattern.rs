//! Searching serial output as it arrives, in memory that does not grow with it.
//!
//! The regex crates search only whole texts, so the compiled automaton is stepped here, a byte at
//! a time. A search ends at the first byte after which there is a match.

use std::fmt;
use std::sync::Arc;

use regex_automata::nfa::thompson::{self, NFA, State, WhichCaptures};
use regex_automata::util::look::Look;
use regex_automata::util::primitives::StateID;
use regex_automata::util::syntax;
use unosim_board::{BoardTime, Cycles, Failure};

use crate::{limits, quote};

/// `$` and `\b` match at the end of the output once nothing has followed for this long.
const QUIET_MS: u64 = 20;

/// How far `^` and `\b` look back: one character.
pub const LOOK_BEHIND: usize = char::MAX.len_utf8();

/// Text or a regex to look for. Clones are cheap.
#[derive(Clone, Debug)]
pub struct Pattern {
    source: Arc<str>,
    regex: Option<NFA>,
    /// Bytes to find in place of the source. Among them a CR counts.
    bytes: Option<Arc<[u8]>>,
}

impl Pattern {
    pub fn text(text: &str) -> Result<Self, String> {
        let source = text.replace('\r', "");
        if source.is_empty() {
            return Err(
                "empty text matches before anything is printed; give some text other than CR"
                    .into(),
            );
        }
        Ok(Self { source: source.into(), regex: None, bytes: None })
    }

    pub fn bytes(bytes: &[u8]) -> Result<Self, String> {
        if bytes.is_empty() {
            return Err("no bytes match before anything is printed; list some".into());
        }
        let source = String::from_utf8_lossy(bytes).into();
        Ok(Self { source, regex: None, bytes: Some(bytes.into()) })
    }

    /// What a pattern that is no regex looks for.
    fn literal(&self) -> &[u8] {
        self.bytes.as_deref().unwrap_or(self.source.as_bytes())
    }

    pub fn regex(source: &str) -> Result<Self, String> {
        if source.chars().count() > limits::REGEX_CHARACTERS {
            return Err(format!(
                "this regex is longer than the limit of {} characters; split it up",
                limits::REGEX_CHARACTERS
            ));
        }
        // The output has no CRs, so `\r\n` can only mean the end of a line.
        let parsed = syntax::parse_with(
            &source.replace(r"\r\n", r"\n"),
            &syntax::Config::new().multi_line(true).utf8(false),
        );
        let parsed = parsed.map_err(|error| {
            let error = error.to_string();
            let cause = error.lines().last().unwrap_or_default().trim_start_matches("error: ");
            format!("this regex is not valid: {cause}; use `text` to look for it as it stands")
        })?;
        let config = thompson::Config::new().utf8(false).which_captures(WhichCaptures::None);
        let config = config.nfa_size_limit(Some(limits::REGEX_BYTES));
        let regex = thompson::Compiler::new().configure(config).build_from_hir(&parsed).map_err(|_| {
            format!("this regex passes the limit of {} MiB once compiled; use smaller counts in its braces", limits::REGEX_BYTES >> 20)
        })?;
        let pattern = Self { source: source.into(), regex: Some(regex), bytes: None };
        if Search::new(&pattern).is_match(Next::Unknown) {
            return Err("this regex matches before anything is printed; make it ask for a character, as `.+` does".into());
        }
        Ok(pattern)
    }

    pub fn memory_usage(&self) -> usize {
        self.source.len() + self.regex.as_ref().map_or(0, NFA::memory_usage)
    }

    /// Whether it is found in a whole text.
    pub fn is_in(&self, text: &[u8]) -> bool {
        let mut search = Search::new(self);
        text.iter().any(|byte| search.hear(Cycles::ZERO, *byte) != Found::Nothing)
            || search.is_match(Next::End)
    }

    /// Whether it is plain text that would be found if letter case did not count.
    pub fn is_in_any_case(&self, text: &[u8]) -> bool {
        self.regex.is_none()
            && self.bytes.is_none()
            && String::from_utf8_lossy(text).to_lowercase().contains(&self.source.to_lowercase())
    }

    /// Whether it looks for this error, and not just for a digit in it or the `OK` that follows.
    pub fn is_after(&self, failure: &Failure) -> bool {
        let message = failure.printed.as_ref().unwrap_or(&failure.message);
        self.quotes("", message, "")
            || self.source.contains(&failure.message)
            || (self.quotes("\n", message, "\nOK\n") && !self.is_in(b"\n\nOK\n"))
    }

    /// Whether a match in the three texts together takes in a distinctive piece of the message.
    fn quotes(&self, before: &str, message: &str, after: &str) -> bool {
        let text = [before, message, after].concat().into_bytes();
        let message_end = before.len() + message.len();
        (0..message_end).any(|start| {
            let is_mid_word =
                start > 0 && text[start - 1..=start].iter().all(u8::is_ascii_alphabetic);
            self.end_of_match_at(&text, start)
                .is_some_and(|end| is_distinctive(&text[start..end.min(message_end)], is_mid_word))
        })
    }

    /// Where the shortest match that begins at `start` ends.
    fn end_of_match_at(&self, text: &[u8], start: usize) -> Option<usize> {
        let (before, rest) = text.split_at(start);
        let Some(regex) = &self.regex else {
            return rest.starts_with(self.literal()).then_some(start + self.literal().len());
        };
        let mut search = Search::after(self, before);
        search.states = vec![regex.start_anchored()];
        let end =
            (start..).zip(rest).find_map(|(at, byte)| match search.hear(Cycles::ZERO, *byte) {
                Found::Nothing => None,
                Found::Before => Some(at),
                Found::With => Some(at + 1),
            });
        end.or_else(|| search.is_match(Next::End).then_some(text.len()))
    }
}

/// Whether a piece of a message is too much to match by accident, as `1`, `on` and the end of
/// `overflow` would.
fn is_distinctive(piece: &[u8], is_mid_word: bool) -> bool {
    let letters = piece.iter().filter(|byte| byte.is_ascii_alphabetic()).count();
    match letters {
        0 | 1 => false,
        2 => !is_mid_word && piece.iter().any(u8::is_ascii_digit),
        3 => !is_mid_word,
        _ => true,
    }
}

impl fmt::Display for Pattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let source = quote::shortened(&self.source, 200);
        if self.regex.is_some() {
            write!(f, "match for /{source}/")
        } else if let Some(bytes) = &self.bytes {
            f.write_str(&quote::byte_list(bytes))
        } else {
            f.write_str(&quote::string(&source))
        }
    }
}

/// What a byte did for a search.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Found {
    Nothing,
    /// It showed that a match ended just before it.
    Before,
    /// It is the last of a match.
    With,
}

/// What follows the output so far.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Next {
    Unknown,
    Byte(u8),
    End,
}

/// A search under way.
pub struct Search {
    pattern: Pattern,
    /// The last bytes: enough for the text, or for the character that a regex looks back at.
    recent: Vec<u8>,
    heard_at: Option<Cycles>,
    /// Whether a match that ends before the next byte is an old one, which does not count.
    is_catching_up: bool,
    /// The regex's states after the last byte.
    states: Vec<StateID>,
    /// Those that they lead to without a byte, and a mark on each.
    reached: Vec<StateID>,
    is_reached: Vec<bool>,
    /// Empty between calls, and kept only for its allocation.
    pending: Vec<StateID>,
}

impl Search {
    pub fn new(pattern: &Pattern) -> Self {
        let regex = pattern.regex.as_ref();
        Self {
            pattern: pattern.clone(),
            recent: Vec::new(),
            heard_at: None,
            is_catching_up: false,
            states: regex.map(NFA::start_unanchored).into_iter().collect(),
            reached: Vec::new(),
            pending: Vec::new(),
            is_reached: vec![false; regex.map_or(0, |regex| regex.states().len())],
        }
    }

    /// A search for a match that begins after `earlier`, whose end `^` and `\b` can see.
    pub fn after(pattern: &Pattern, earlier: &[u8]) -> Self {
        let mut search = Self::new(pattern);
        if pattern.regex.is_some() {
            let last = earlier.iter().rev().filter(|byte| **byte != b'\r').take(LOOK_BEHIND);
            search.recent.extend(last);
            search.recent.reverse();
        }
        search
    }

    /// Takes in output in which a match may begin. One that also ends there is passed over.
    pub fn catch_up(&mut self, earlier: &[u8]) {
        for byte in earlier {
            self.is_catching_up = true;
            if self.hear(Cycles::ZERO, *byte) == Found::With {
                self.start_over();
            }
            self.heard_at = None;
        }
        self.is_catching_up = !earlier.is_empty();
    }

    fn start_over(&mut self) {
        match &self.pattern.regex {
            Some(regex) => self.states = vec![regex.start_unanchored()],
            None => self.recent.clear(),
        }
    }

    pub fn hear(&mut self, at: Cycles, byte: u8) -> Found {
        if byte == b'\r' && self.pattern.bytes.is_none() {
            return Found::Nothing;
        }
        if self.pattern.regex.is_some() && (self.has_settled(at) || self.is_match(Next::Byte(byte)))
        {
            if !self.is_catching_up {
                return Found::Before;
            }
            self.start_over();
            self.is_match(Next::Byte(byte));
        }
        self.is_catching_up = false;
        if let Some(regex) = &self.pattern.regex {
            self.states.clear();
            self.states.extend(self.reached.iter().filter_map(|id| match regex.state(*id) {
                State::ByteRange { trans } => trans.matches_byte(byte).then_some(trans.next),
                State::Sparse(sparse) => sparse.matches_byte(byte),
                State::Dense(dense) => dense.matches_byte(byte),
                _ => None,
            }));
        }
        let needed = self.pattern.literal().len().max(LOOK_BEHIND);
        if self.recent.len() >= 2 * needed {
            self.recent.drain(..needed);
        }
        self.recent.push(byte);
        self.heard_at = Some(at);
        if self.is_match(Next::Unknown) { Found::With } else { Found::Nothing }
    }

    /// When it will count as a match if nothing more is printed.
    pub fn settles_at(&mut self) -> Option<Cycles> {
        let quiet_at = self.heard_at? + Cycles::from_millis(QUIET_MS);
        self.is_match(Next::End).then_some(quiet_at)
    }

    pub fn has_settled(&mut self, now: Cycles) -> bool {
        self.heard_at.is_some_and(|at| now >= at + Cycles::from_millis(QUIET_MS))
            && self.is_match(Next::End)
    }

    /// Whether a match ends here. For a regex, this also works out `reached`.
    fn is_match(&mut self, next: Next) -> bool {
        let Some(regex) = &self.pattern.regex else {
            return self.recent.ends_with(self.pattern.literal());
        };
        self.reached.drain(..).for_each(|id| self.is_reached[id.as_usize()] = false);
        let here = self.recent.len();
        if let Next::Byte(byte) = next {
            self.recent.push(byte);
        }
        let (pending, mut is_match) = (&mut self.pending, false);
        pending.extend(&self.states);
        while let Some(id) = pending.pop() {
            if std::mem::replace(&mut self.is_reached[id.as_usize()], true) {
                continue;
            }
            self.reached.push(id);
            match regex.state(id) {
                State::Look { look, next: then } => {
                    let can_tell =
                        next != Next::Unknown || matches!(look, Look::Start | Look::StartLF);
                    if can_tell && regex.look_matcher().matches(*look, &self.recent, here) {
                        pending.push(*then);
                    }
                }
                State::Union { alternates } => pending.extend(alternates),
                State::BinaryUnion { alt1, alt2 } => pending.extend([alt1, alt2]),
                State::Capture { next, .. } => pending.push(*next),
                State::Match { .. } => is_match = true,
                State::ByteRange { .. } | State::Sparse(_) | State::Dense(_) | State::Fail => {}
            }
        }
        self.recent.truncate(here);
        is_match
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// How many bytes of the output the first match takes in.
    fn end(pattern: Result<Pattern, String>, output: &[u8]) -> Option<usize> {
        let mut search = Search::new(&pattern.unwrap());
        output.iter().enumerate().find_map(|(index, byte)| match search.hear(Cycles::ZERO, *byte) {
            Found::Nothing => None,
            Found::Before => Some(index),
            Found::With => Some(index + 1),
        })
    }

    #[test]
    fn a_match_ends_as_early_as_it_can_and_ignores_cr() {
        assert_eq!(end(Pattern::text("aab\r\n"), b"aaaaaaaaaaaab\r\nx"), Some(15));
        assert_eq!(end(Pattern::regex(r"t=\d+"), b"\xFFt=t=123"), Some(6));
        assert_eq!(end(Pattern::regex(r"(?i)É.\r\n"), "éß\r\n".as_bytes()), Some(6));
    }

    #[test]
    fn the_end_of_a_line_or_a_word_waits_for_what_follows() {
        assert_eq!(end(Pattern::regex("^42$"), b"421\n142\n42"), None);
        assert_eq!(end(Pattern::regex("^42$"), b"421\n142\n42\n"), Some(10));
        assert_eq!(end(Pattern::regex(r"\bon\b"), b"one upon on."), Some(11));
    }

    #[test]
    fn a_match_may_begin_in_earlier_output_but_not_end_there() {
        for (pattern, earlier, later, is_found) in [
            (Pattern::text("ALARM"), "ALARM AL", "ARM", true),
            (Pattern::text("aa"), "aa", "a", false),
            (Pattern::regex(r"^\d\d$"), "12\n1", "2\n", true),
            (Pattern::regex(r"\bALARM\b"), "ALARM", "\n", false),
            (Pattern::regex(r"\bALARM\b"), "ALARM", "\nALARM\n", true),
            (Pattern::regex(r"t=\d+"), "t=1", "23\n", false),
            (Pattern::regex("^OK"), "NOT", "OK", false),
        ] {
            let mut search = Search::new(&pattern.unwrap());
            search.catch_up(earlier.as_bytes());
            assert_eq!(search.settles_at(), None);
            let found = later.bytes().any(|byte| search.hear(Cycles::ZERO, byte) != Found::Nothing);
            assert_eq!(found, is_found, "{earlier:?} then {later:?}");
        }
    }

    #[test]
    fn only_a_telling_piece_of_an_error_awaits_it() {
        let failure = Failure {
            message: "Division by 0 error".into(),
            printed: Some("Division by 0 error in 1".into()),
            file: String::new(),
            line: None,
            source: None,
            help: None,
        };
        let text = |text| Pattern::text(text).unwrap().is_after(&failure);
        let regex = |regex| Pattern::regex(regex).unwrap().is_after(&failure);
        for meant in ["Division by 0", "error", "error in 1\nOK", "by 0", "err", "rror", "\nDiv"] {
            assert!(text(meant), "{meant}");
        }
        for other in ["1", "0", " 1\n", "1\nOK", "on", "in", "ion", "y", " ", "OK"] {
            assert!(!text(other), "{other}");
        }
        for meant in ["(?i)ERROR", r"\d+|error", r"in \d+$", "^D.*1$"] {
            assert!(regex(meant), "{meant}");
        }
        for other in [r"\d+", r"\d+$", r"\b[01]\b", ".+", "on|off", "(?s).*OK"] {
            assert!(!regex(other), "{other}");
        }
    }

    #[test]
    fn a_search_stays_small_however_long_it_runs() {
        for pattern in [Pattern::text("xy"), Pattern::regex("x.*y")] {
            let mut search = Search::new(&pattern.unwrap());
            assert!((0..10_000).all(|_| search.hear(Cycles::ZERO, b'x') == Found::Nothing));
            assert!(search.recent.len() + search.states.len() + search.reached.len() < 50);
            assert!(search.hear(Cycles::ZERO, b'y') == Found::With);
        }
    }

    #[test]
    fn the_end_of_the_output_counts_once_it_is_quiet() {
        let mut search = Search::new(&Pattern::regex(">$").unwrap());
        assert!(search.hear(Cycles(5), b'>') == Found::Nothing);
        assert_eq!(search.settles_at(), Some(Cycles(5) + Cycles::from_millis(QUIET_MS)));
        assert!(!search.has_settled(Cycles(6)) && search.has_settled(Cycles::from_millis(21)));
    }
}
