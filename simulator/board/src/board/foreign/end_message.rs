//! Telling BASIC's own words before its prompt from what the program printed.

use std::collections::BTreeSet;

/// What BASIC said as it went back to its prompt.
#[derive(Debug, PartialEq)]
pub(super) struct EndMessage {
    /// Where its words begin.
    pub start: usize,
    pub outcome: Outcome,
}

/// How a program ended. Lines are BASIC's stored lines.
#[derive(Debug, PartialEq)]
pub(super) enum Outcome {
    End,
    Break { line: Option<u16> },
    Error { message: String, line: Option<u16> },
}

/// What a firmware can say.
pub(super) struct Words {
    /// What it prints when it starts, up to its first prompt.
    greeting: Vec<u8>,
    /// The runs of text in its flash, among which are the names of its errors.
    texts: BTreeSet<Vec<u8>>,
}

impl Words {
    pub fn new(greeting: &str, flash: &[u8]) -> Self {
        let texts = flash.split(|byte| !matches!(byte, b' '..=b'~')).filter(|text| text.len() > 2);
        Self { greeting: greeting.into(), texts: texts.map(Vec::from).collect() }
    }

    /// Reads the end of `output`. `in_program` is false for a line that was typed at the prompt.
    pub fn end_message(&self, output: &[u8], in_program: bool) -> Option<EndMessage> {
        let before_ok = strip_line_end(output)?.strip_suffix(b"OK")?;
        // `RESET` may be a jump to address 0, of which the chip tells nothing.
        let start = output.strip_suffix(&self.greeting[..]).unwrap_or(before_ok).len();
        let plain = EndMessage { start, outcome: Outcome::End };
        Some(self.message(before_ok, in_program).unwrap_or(plain))
    }

    /// A message has a line end before it, as well as after.
    fn message(&self, before_ok: &[u8], in_program: bool) -> Option<EndMessage> {
        let lines = strip_line_end(before_ok)?;
        let (earlier, last) = lines.split_at(lines.iter().rposition(is_line_end)? + 1);
        let last = str::from_utf8(last).ok()?;
        let numbered =
            last.rsplit_once(" in ").and_then(|(text, at)| Some((text, Some(at.parse().ok()?))));
        let (text, line) = numbered.unwrap_or((last, None));
        let outcome = match text.strip_suffix(" error") {
            Some(name) if self.is_error(name) => Outcome::Error { message: text.into(), line },
            None if text == "Break" => Outcome::Break { line },
            _ => return None,
        };
        // In a program, BASIC always gives the line.
        if in_program && line.is_none() {
            return None;
        }
        Some(EndMessage { start: strip_line_end(earlier)?.len(), outcome })
    }

    fn is_error(&self, name: &str) -> bool {
        let message = format!("{name} error");
        // The bytes before a string may happen to be text too.
        let is_stored =
            |words: &str| self.texts.iter().any(|text| text.ends_with(words.as_bytes()));
        nanobasic::Error::ALL.iter().any(|error| error.to_string() == message)
            || is_stored(&message)
            || (name.contains(' ') && is_stored(name))
            || self.texts.contains(name.as_bytes())
    }
}

fn is_line_end(byte: &u8) -> bool {
    matches!(byte, b'\r' | b'\n')
}

/// The original ends some lines with CR LF, and others with LF CR.
fn strip_line_end(bytes: &[u8]) -> Option<&[u8]> {
    [&b"\r\n"[..], b"\n\r", b"\n", b"\r"].into_iter().find_map(|end| bytes.strip_suffix(end))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(output: &str) -> Option<(usize, Outcome)> {
        let words = Words::new("\r\nBASIC\r\nOK\r\n", b"\x0c\x94xNot in run-mode\0Odd\0 error\0");
        let end_message = words.end_message(output.as_bytes(), true)?;
        Some((end_message.start, end_message.outcome))
    }

    fn error(message: &str, line: u16) -> Outcome {
        Outcome::Error { message: message.into(), line: Some(line) }
    }

    #[test]
    fn messages_are_found_between_any_line_ends() {
        for end in ["\r\n", "\n\r", "\n", "\r"] {
            for last in ["\r\n", end] {
                assert_eq!(read(&format!("hi{end}OK{last}")), Some((2 + end.len(), Outcome::End)));
                assert_eq!(
                    read(&format!("1{end}{end}Syntax error in 12{end}OK{last}")),
                    Some((1 + end.len(), error("Syntax error", 12)))
                );
            }
        }
        let stopped = read("1\n\r\r\nBreak in 2\n\rOK\r\n");
        assert_eq!(stopped, Some((3, Outcome::Break { line: Some(2) })));
        assert_eq!(read("OK\r\nmore"), None);
    }

    #[test]
    fn an_error_that_only_this_firmware_has_is_known_from_its_flash() {
        for message in ["Not in run-mode error", "Odd error"] {
            assert_eq!(
                read(&format!("\n\r{message} in 1\n\rOK\r\n")),
                Some((0, error(message, 1)))
            );
        }
    }

    #[test]
    fn a_programs_own_talk_of_errors_is_output() {
        for line in ["Sensor error in 3", "Syntax error", "Break", "no error", "d error in 1"] {
            let output = format!("1\n\r{line}\n\r");
            assert_eq!(read(&format!("{output}OK\r\n")), Some((output.len(), Outcome::End)));
        }
    }

    #[test]
    fn the_greeting_after_a_restart_is_no_output() {
        assert_eq!(read("1\n\r\r\nBASIC\r\nOK\r\n"), Some((3, Outcome::End)));
    }
}
