//! The one form in which errors, warnings and notes are told, and the escaping that it gets.

use std::fmt::{self, Write};
use std::path::{Path, PathBuf};

use unicode_width::UnicodeWidthStr;
use unosim_basic_tools::{Finding, Severity};

/// How much of a long line is quoted.
const WIDTH: usize = 160;

/// More findings than this in one file would only bury the first.
pub const SHOWN: usize = 20;

/// How GitHub's workflow commands begin.
const GITHUB_COMMANDS: [&str; 12] = [
    "add-", "debug", "echo", "endgroup", "error", "group", "notice", "remove-", "save-", "set-",
    "stop-", "warning",
];

/// How grave a [`Diagnostic`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Grade {
    /// The command fails.
    Error,
    /// It is likely a mistake.
    Warning,
    /// It is worth knowing.
    Note,
}

/// Something to tell the user. It displays as compilers write it, and is always safe to print.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// How grave it is; `None` leaves the word out.
    pub grade: Option<Grade>,
    /// The name by which it can be denied or allowed, as in `warning[short-circuit]`.
    pub name: Option<&'static str>,
    /// The file that it is about.
    pub file: Option<PathBuf>,
    /// The line, from 1.
    pub line: Option<usize>,
    /// The column, in characters from 1.
    pub column: Option<usize>,
    /// How many characters are at fault there.
    pub length: usize,
    /// What is wrong. Lines after the first are details.
    pub message: String,
    /// The text of that line.
    pub source: Option<String>,
    /// What might mend it.
    pub help: Option<String>,
}

impl Diagnostic {
    fn new(grade: Grade, message: String) -> Self {
        Self {
            grade: Some(grade),
            name: None,
            file: None,
            line: None,
            column: None,
            length: 1,
            message,
            source: None,
            help: None,
        }
    }

    /// An error, so far about no file.
    pub fn error(message: impl ToString) -> Self {
        Self::new(Grade::Error, message.to_string())
    }

    /// An error whose message says so itself, as `step failed` and `Syntax error` do.
    pub fn failure(message: impl ToString) -> Self {
        Self { grade: None, ..Self::error(message) }
    }

    /// A warning, so far about no file.
    pub fn warning(message: impl ToString) -> Self {
        Self::new(Grade::Warning, message.to_string())
    }

    /// A note, so far about no file.
    pub fn note(message: impl ToString) -> Self {
        Self::new(Grade::Note, message.to_string())
    }

    /// Says which file it is about, and perhaps which line.
    #[must_use]
    pub fn at(self, file: impl AsRef<Path>, line: impl Into<Option<usize>>) -> Self {
        Self { file: Some(file.as_ref().to_owned()), line: line.into(), ..self }
    }

    /// Points at a byte of a file's text, and quotes its line.
    #[must_use]
    pub fn at_offset(self, file: &Path, text: &str, offset: usize) -> Self {
        let before = text.get(..offset).unwrap_or(text);
        let column = before.rsplit('\n').next().unwrap_or_default().chars().count() + 1;
        let line = before.matches('\n').count() + 1;
        Self { column: Some(column), ..self.at(file, line).quoting(text) }
    }

    /// Quotes its line from the file's text.
    #[must_use]
    pub fn quoting(self, text: &str) -> Self {
        let source = self.line.and_then(|line| text.lines().nth(line.checked_sub(1)?));
        Self { source: source.map(|source| shortened(source, WIDTH)), ..self }
    }

    /// Adds what might mend it.
    #[must_use]
    pub fn help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    /// A finding in the program `text`.
    pub fn of_finding(finding: &Finding, file: &Path, text: &str) -> Self {
        let grade = if finding.severity == Severity::Error { Grade::Error } else { Grade::Warning };
        let source = text.lines().nth(finding.line.wrapping_sub(1)).unwrap_or_default();
        let characters = |range| source.get(range).map(|text: &str| text.chars().count());
        let columns = finding.columns.clone();
        Self {
            column: columns.as_ref().and_then(|columns| Some(characters(0..columns.start)? + 1)),
            length: columns.and_then(characters).unwrap_or(1),
            help: finding.help.clone(),
            ..Self::new(grade, finding.message.clone()).at(file, finding.line).quoting(text)
        }
    }

    /// The command that shows it on its line in GitHub Actions, which wants paths from `workspace`.
    #[allow(clippy::disallowed_methods, reason = "a web page makes none")]
    pub fn github_annotation(&self, title: &str, text: &str, workspace: Option<&Path>) -> String {
        let data = |text: &str| text.replace('%', "%25").replace('\n', "%0A");
        let property = |text: &str| data(text).replace(':', "%3A").replace(',', "%2C");
        let file = self.file.as_deref().map(|file| {
            let whole = file.canonicalize().unwrap_or_default();
            let root = workspace.and_then(|root| root.canonicalize().ok());
            let inside = root.and_then(|root| whole.strip_prefix(root).ok());
            format!("file={}", property(&escape_path(inside.unwrap_or(file))))
        });
        let properties = [
            file,
            self.line.map(|line| format!("line={line}")),
            self.column.map(|column| format!("col={column}")),
            Some(format!("title={}", property(title))),
        ];
        let command = match self.grade {
            None | Some(Grade::Error) => "error",
            Some(Grade::Warning) => "warning",
            Some(Grade::Note) => "notice",
        };
        let properties: Vec<_> = properties.into_iter().flatten().collect();
        format!("::{command} {}::{}", properties.join(","), data(text))
    }

    fn write_source(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (Some(line), Some(source)) = (self.line, &self.source) else { return Ok(()) };
        let source = shortened(source, WIDTH).replace('\t', " ");
        write!(f, "\n{line:>5} | {}", escape(&source))?;
        let Some(column @ 1..=WIDTH) = self.column else { return Ok(()) };
        let width = |characters| {
            let start: String = source.chars().chain([' '; WIDTH]).take(characters).collect();
            escape(&start).width()
        };
        let (start, end) = (width(column - 1), width(column - 1 + self.length.min(WIDTH)));
        write!(f, "\n      | {:start$}{}", "", "^".repeat(end.saturating_sub(start).max(1)))
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = self.name.map(|name| format!("[{name}]")).unwrap_or_default();
        let label = self.grade.map(|grade| match grade {
            Grade::Error => format!("error{name}: "),
            Grade::Warning => format!("warning{name}: "),
            Grade::Note => format!("note{name}: "),
        });
        let place = self.file.as_deref().map(|file| {
            let numbers = [self.line, self.column].into_iter().flatten();
            numbers.fold(file.display().to_string(), |place, it| format!("{place}:{it}")) + ": "
        });
        let (label, place) = (label.unwrap_or_default(), place.unwrap_or_default());
        let head = if self.line.is_some() { place + &label } else { label + &place };
        let message = shortened(&self.message, 60 * WIDTH);
        let (first, details) = message.split_once('\n').unwrap_or((&message, ""));
        f.write_str(&escape(&(head + first)))?;
        details.lines().try_for_each(|line| write!(f, "\n{}", escape(line)))?;
        self.write_source(f)?;
        let help = self.help.iter().map(|help| escape(&shortened(help, 4 * WIDTH)));
        help.into_iter().try_for_each(|help| write!(f, "\n  help: {help}"))
    }
}

/// One line, with all that could command a terminal or a CI runner spelled out. Escaping it again
/// changes nothing.
pub fn escape(text: &str) -> String {
    let mut safe = String::with_capacity(text.len());
    for c in text.chars() {
        // Line separators, direction overrides, and the two characters that XML forbids.
        let misleads = matches!(c, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}' | '\u{FFFE}' | '\u{FFFF}');
        match c {
            '\t' | '\n' | '\r' => safe.extend(c.escape_default()),
            '\0'..='\x1F' | '\x7F' => drop(write!(safe, "\\x{:02x}", c as u8)),
            _ if c.is_control() || misleads => safe.extend(c.escape_unicode()),
            _ => safe.push(c),
        }
    }
    // CI runners obey `##[`, `##vso[` and the like anywhere in a line.
    if safe.contains('[') {
        safe = safe.replace("##", "#\\x23");
    }
    // GitHub obeys `::` at the start of a line, where a tool that rewraps a log may move a command.
    let is_command =
        |rest: &str| GITHUB_COMMANDS.iter().any(|name| rest.to_lowercase().starts_with(name));
    if safe.trim_start().starts_with("::") || safe.split("::").skip(1).any(is_command) {
        safe = safe.replace("::", ":\\x3a");
    }
    safe
}

/// [`escape`] for a file's name.
pub fn escape_path(path: &Path) -> String {
    escape(&path.to_string_lossy())
}

/// The text, cut to at most `most` characters and an ellipsis.
#[doc(hidden)]
pub fn shortened(text: &str, most: usize) -> String {
    match text.char_indices().nth(most) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn escape_sequences_and_workflow_commands_are_defused_once() {
        for (text, safe) in [
            ("\x1B[2J\u{9B}\r", "\\x1b[2J\\u{9b}\\r"),
            ("  ::new::x", "  :\\x3anew:\\x3ax"),
            ("a ::error::x", "a :\\x3aerror:\\x3ax"),
            ("a ###[error] ##vso[task]", "a #\\x23#[error] #\\x23vso[task]"),
            ("#### 50% é a::b", "#### 50% é a::b"),
        ] {
            assert_eq!((escape(text), escape(safe)), (safe.into(), safe.into()));
        }
    }

    #[test]
    fn the_mark_stands_under_its_column_after_escapes_and_wide_characters() {
        let told = Diagnostic::warning("odd").at_offset(Path::new("a\n"), "\n温\x1B x", 6);
        let expected = "a\\n:2:4: warning: odd\n    2 | 温\\x1b x\n      |        ^\n  help: mend";
        assert_eq!(told.help("mend").to_string(), expected);
    }
}
