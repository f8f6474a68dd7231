//! What is wrong with a scenario, and where.

use std::fmt;
use std::path::{Path, PathBuf};

use unosim_board::LoadError;
use unosim_board::files::FileError;
use unosim_board::hazards::NAMES;
use unosim_project::diagnostic::Grade;
use unosim_project::{Diagnostic, Place};

use crate::quote;

/// How much of a long line is quoted.
const WIDTH: usize = 160;

/// Why a scenario can't be played. It displays as a whole report.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ScenarioError {
    /// The mistakes, at least one, in the order of the file.
    pub problems: Vec<Problem>,
    /// Whether the scenario is sound, and it is its program's text that does not load.
    pub in_program: bool,
}

/// One mistake in a scenario, or in a file that it names.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    /// The file at fault.
    pub file: PathBuf,
    /// The line, from 1, unless the whole file is at fault.
    pub line: Option<usize>,
    /// The column, in characters from 1.
    pub column: Option<usize>,
    /// What is wrong.
    pub message: String,
    /// What might mend it.
    pub help: Option<String>,
    /// The start of that line.
    pub source: Option<String>,
}

/// A place in a text; both numbers start at 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Position {
    pub line: usize,
    pub column: usize,
}

impl Position {
    pub const START: Self = Self { line: 1, column: 1 };

    pub fn of_offset(text: &str, offset: usize) -> Self {
        let before = text.get(..offset).unwrap_or(text);
        let column = before.rsplit('\n').next().unwrap_or_default().chars().count() + 1;
        Self { line: before.matches('\n').count() + 1, column }
    }
}

/// A [`Problem`] that does not know its file yet.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Mistake {
    pub at: Position,
    pub message: String,
    pub help: Option<String>,
}

impl Mistake {
    pub fn new(at: Position, message: impl Into<String>) -> Self {
        Self { at, message: message.into(), help: None }
    }

    pub fn help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    /// Suggests the known word nearest to `wrong`, and lists them all.
    pub fn suggest<'a>(self, wrong: &str, known: impl IntoIterator<Item = &'a str>) -> Self {
        let known: Vec<_> = known.into_iter().collect();
        let all = known.join(", ");
        let by_likeness = |a: &&&str, b: &&&str| likeness(wrong, a).total_cmp(&likeness(wrong, b));
        match (near(wrong, known.iter().copied()), known.iter().max_by(by_likeness)) {
            (Some(near), _) => self.help(format!("did you mean `{near}`?")),
            (None, Some(only)) if known.len() == 1 => self.help(format!("did you mean `{only}`?")),
            (None, Some(best)) if likeness(wrong, best) == 0.0 => {
                self.help(format!("there are {all}"))
            }
            (None, Some(best)) => self.help(format!("the nearest is `{best}`; there are {all}")),
            (None, None) => self.help("there are none"),
        }
    }

    pub fn in_file(self, file: &Path, text: &str) -> Problem {
        Problem {
            file: file.to_owned(),
            line: Some(self.at.line),
            column: Some(self.at.column),
            message: self.message,
            help: self.help,
            source: source_line(text, self.at.line),
        }
    }
}

fn source_line(text: &str, line: usize) -> Option<String> {
    Some(quote::shortened(text.lines().nth(line.checked_sub(1)?)?, WIDTH))
}

/// The known word that `wrong` is plainly a misspelling of.
pub(crate) fn near<'a>(wrong: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let scored = known.into_iter().map(|word| (likeness(wrong, word), word));
    let close = scored.filter(|(likeness, _)| *likeness >= 0.6);
    close.min_by(|a, b| b.0.total_cmp(&a.0)).map(|(_, word)| word)
}

pub(crate) fn likeness(wrong: &str, known: &str) -> f64 {
    let wrong = quote::shortened(wrong, 64).to_lowercase();
    strsim::normalized_damerau_levenshtein(&wrong, &known.to_lowercase())
}

impl Problem {
    /// A problem with a whole file.
    pub(crate) fn about(file: &Path, message: String) -> Self {
        FileError::new(file, message).into()
    }

    /// The problem with a word such as `error` after its place, as compilers write it.
    pub fn labelled(&self, label: &str) -> Self {
        Self { message: format!("{label}: {}", self.message), ..self.clone() }
    }

    /// The problem in the form that all messages have.
    pub fn diagnostic(&self, grade: impl Into<Option<Grade>>) -> Diagnostic {
        let (name, message) = split_hazard_name(&self.message).unzip();
        let message = message.unwrap_or(&self.message);
        let mut told = Diagnostic::error(message).at(&self.file, self.line);
        told.name = name;
        (told.grade, told.column) = (grade.into(), self.column);
        (told.source, told.help) = (self.source.clone(), self.help.clone());
        told
    }

    /// Gives the files of a zip the names that the user knows.
    pub(crate) fn rename(&mut self, place: &Place) {
        (self.file, self.message) = (place.name_of(&self.file), place.with_names(&self.message));
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.diagnostic(None).fmt(f)
    }
}

impl From<Diagnostic> for Problem {
    fn from(Diagnostic { file, line, column, message, help, source, .. }: Diagnostic) -> Self {
        Self { file: file.unwrap_or_default(), line, column, message, help, source }
    }
}

impl From<FileError> for Problem {
    fn from(FileError { path, line, cause }: FileError) -> Self {
        Self { file: path, line, column: None, message: cause, help: None, source: None }
    }
}

impl ScenarioError {
    /// Why a program does not load. Its first line is line `lines_above + 1` of its file.
    pub(crate) fn of_program(error: LoadError, scenario: &Path, lines_above: usize) -> Self {
        match error {
            LoadError::Rejected { name, text, findings } => {
                let problems =
                    findings.into_iter().take(crate::limits::PROBLEMS).map(|finding| Problem {
                        file: name.as_str().into(),
                        line: Some(finding.line + lines_above),
                        column: None,
                        message: finding.message,
                        help: finding.help,
                        source: source_line(&text, finding.line),
                    });
                Self { problems: problems.collect(), in_program: true }
            }
            LoadError::Compiler { name, output } => {
                let problem = Problem::about(
                    name.as_ref(),
                    format!("it does not compile\n{}", output.trim_end()),
                );
                Self { problems: vec![problem], in_program: true }
            }
            LoadError::File(error) => error.into(),
            other => FileError::new(scenario, other).into(),
        }
    }
}

impl From<Problem> for ScenarioError {
    fn from(problem: Problem) -> Self {
        Self { problems: vec![problem], in_program: false }
    }
}

impl From<FileError> for ScenarioError {
    fn from(error: FileError) -> Self {
        Problem::from(error).into()
    }
}

impl fmt::Display for ScenarioError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.problems.iter().map(Problem::to_string).collect::<Vec<_>>().join("\n"))
    }
}

impl std::error::Error for ScenarioError {}

/// The hazard's name and the rest, if the message starts with such a name in brackets.
fn split_hazard_name(message: &str) -> Option<(&'static str, &str)> {
    let (name, rest) = message.strip_prefix('[')?.split_once("] ")?;
    Some((NAMES.into_iter().find(|known| *known == name)?, rest))
}
