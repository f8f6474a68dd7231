//! A source file as the lines that are typed after `PROG`.

use nanobasic::bytecode::{Item, fits};
use nanobasic::config::{LINE_LIMIT, PROGRAM_SIZE};
use nanobasic::tokenizer::{Mistake, tokenize};
use nanobasic::{Keyword, Width};

use crate::finding::{Finding, Place, quote};
use crate::hint::hint_for;
use crate::line::Line;

/// A line that the interpreter stores.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SourceLine {
    /// Its place in the file, counted from 1.
    pub file_line: usize,
    /// The keys that enter it, without Enter.
    pub typed: String,
}

/// A program that can be loaded without an error.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Source {
    lines: Vec<SourceLine>,
    bytes_used: usize,
}

impl Source {
    /// Reads a file's text. It may begin with `PROG`, and end with `#` and `RUN`.
    ///
    /// Grammar is not checked, since the board stores `? 1+` too: see [`check`](crate::check).
    pub fn parse(text: &str, width: Width) -> Result<Self, Vec<Finding>> {
        let mut findings = Vec::new();
        let source = Self::store(&program_lines(text, width, &mut findings), width, &mut findings);
        findings.sort_by_key(|finding| finding.line);
        if findings.is_empty() { Ok(source) } else { Err(findings) }
    }

    /// The stored lines. BASIC's line `n` is at index `n - 1`.
    pub fn lines(&self) -> &[SourceLine] {
        &self.lines
    }

    /// The program's size, as `LIST` prints it.
    pub fn bytes_used(&self) -> usize {
        self.bytes_used
    }

    /// Takes the lines that `PROG` would take, and reports the others.
    pub(crate) fn store(lines: &[Line<'_>], width: Width, findings: &mut Vec<Finding>) -> Self {
        let mut stored = Vec::new();
        let (mut bytes, mut overflow) = (0, None);
        for line in lines {
            let typed = line.typed();
            match stored_size(line, &typed, width) {
                Ok(size) => {
                    if !fits(bytes, size) {
                        overflow.get_or_insert(line);
                    }
                    bytes += size;
                    stored.push(SourceLine { file_line: line.number, typed });
                }
                Err(finding) => findings.push(finding),
            }
        }
        // The closing zero counts.
        let bytes_used = bytes + usize::from(bytes > 0);
        findings.extend(overflow.map(|line| too_large(line, bytes_used)));
        Self { lines: stored, bytes_used }
    }
}

/// The lines between any `PROG` and any `#`, without those that store nothing.
pub(crate) fn program_lines<'a>(
    text: &'a str,
    width: Width,
    findings: &mut Vec<Finding>,
) -> Vec<Line<'a>> {
    let numbered = (1..).zip(text.lines()).map(|(number, text)| Line::new(number, text, width));
    let mut lines: Vec<_> = numbered.filter(|line| !line.tokens.is_empty()).collect();
    let is_idle = |line: &Line<'_>, command| line.code().is_empty() || line.is_only(command);

    let opening = lines.iter().take_while(|line| is_idle(line, Keyword::NEW)).count();
    if lines.get(opening).is_some_and(|line| line.is_only(Keyword::PROG)) {
        lines.drain(..=opening);
    }
    let is_end = |line: &Line<'_>| line.item(0) == Some(Item::Symbol(b'#'));
    let closing = lines.iter().rposition(|line| !is_idle(line, Keyword::RUN) && !is_end(line));
    let closing = closing.map_or(0, |last| last + 1);
    if let Some(end) = lines[closing..].iter().position(is_end) {
        lines.truncate(closing + end);
    }
    findings.extend(lines.extract_if(.., |line| is_end(line)).map(|line| {
        let finding = line.place(0..1).error("`#` ends the program here, but more lines follow");
        finding.with_help("only `RUN` may follow `#`; a comment starts with `'`")
    }));
    lines
}

/// The bytes that a line takes in the program area.
fn stored_size(line: &Line<'_>, typed: &str, width: Width) -> Result<usize, Finding> {
    if let Some((index, mistake)) = line.mistake() {
        let finding = line.place(index..index + 1).error(describe(mistake, line.word(index)));
        return Err(Finding { help: hint_for(line), ..finding });
    }
    let whole = line.place(0..line.tokens.len());
    // The line editor would take these for keys.
    if let Some(control) = typed.chars().find(|&c| c.is_ascii_control() && c != '\t') {
        let code = u32::from(control);
        let finding = whole.error(format!("the control character U+{code:04X} can't be typed"));
        return Err(finding.with_help(format!("inside a string, write it as `\\x{code:02X}`")));
    }
    match tokenize(typed.as_bytes(), width) {
        Ok(stored) => Ok(stored.bytes().len()),
        Err(_) => Err(too_long(line, &whole, typed)),
    }
}

fn describe(mistake: Mistake, word: &str) -> String {
    let first = word.chars().next().unwrap_or_default();
    let cause = match mistake {
        Mistake::UnknownWord => format!("{} is neither a keyword nor a variable", quote(word)),
        Mistake::UnclosedString => "the string has no closing quote".into(),
        Mistake::EmptyHex => "`0x` has no hexadecimal digit after it".into(),
        _ if first.is_control() => format!("stray control character U+{:04X}", u32::from(first)),
        _ if crate::hint::is_curly_quote(first) => {
            format!("`{first}` is a curly quote, which nanoBASIC does not read")
        }
        _ => {
            format!("`{first}` (U+{:04X}) belongs only in a string or a comment", u32::from(first))
        }
    };
    format!("syntax error: {cause}")
}

fn too_long(line: &Line<'_>, place: &Place, typed: &str) -> Finding {
    let (length, unit) =
        (typed.len(), if typed.is_ascii() { "characters" } else { "bytes in UTF-8" });
    let message = format!("the line is too long: {length} {unit}, and the limit is {LINE_LIMIT}");
    place.error(message).with_help(if line.code().len() < line.tokens.len() {
        "start the comment with `''`: then it is not stored, and does not count"
    } else {
        "split it into shorter lines"
    })
}

fn too_large(line: &Line<'_>, bytes_used: usize) -> Finding {
    let message = format!(
        "PG area overflow: from this line on the program does not fit; it takes {bytes_used} \
         bytes, and {} of the area's {PROGRAM_SIZE} can be used",
        PROGRAM_SIZE - 1
    );
    let help = "comments that start with `''` take no room, and each line costs 2 bytes";
    line.place(0..line.tokens.len()).error(message).with_help(help)
}
