//! Exit codes, and printing messages.

use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::{env, fmt};

use unosim_board::files::FileError;
use unosim_board::{InputError, LoadError};
use unosim_project::Diagnostic;
use unosim_project::diagnostic::escape_path;

/// Writes a line on stderr. Unlike `eprintln!`, it doesn't panic when that is a closed pipe.
macro_rules! say {
    ($($argument:tt)*) => {
        $crate::exit::say_line(format_args!($($argument)*))
    };
}
pub(crate) use say;

/// Whether the board has left a line open where stderr leads.
pub static LINE_IS_OPEN: AtomicBool = AtomicBool::new(false);

pub fn say_line(text: fmt::Arguments) {
    let line_break = if LINE_IS_OPEN.swap(false, Ordering::Relaxed) { "\n" } else { "" };
    let _ = writeln!(io::stderr(), "{line_break}{text}");
}

/// Writes a diagnostic on stderr. Under GitHub Actions, one with a line is also annotated there.
pub fn tell(diagnostic: &Diagnostic) {
    say!("{diagnostic}");
    if let Some(workspace) = github_workspace() {
        let own = diagnostic.line.map(|_| diagnostic.clone());
        for it in own.into_iter().chain(diagnostic.compiler_errors()) {
            say!("{}", it.github_annotation("unosim", &it.to_string(), Some(&workspace)));
        }
    }
}

/// Under GitHub Actions, the folder that annotations' paths start from.
pub fn github_workspace() -> Option<PathBuf> {
    let is_github = env::var("GITHUB_ACTIONS").is_ok_and(|value| value == "true");
    is_github.then(|| env::var_os("GITHUB_WORKSPACE").unwrap_or_default().into())
}

/// Writes a command's product on stdout. A reader that has had enough is no error.
pub fn print(bytes: &[u8]) -> Result<(), Error> {
    match io::stdout().write_all(bytes) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Error::bad_input(format!("cannot write to stdout: {error}")))
        }
        _ => Ok(()),
    }
}

/// The path as it would be typed.
pub fn shell_word(path: &Path) -> String {
    let text = escape_path(path);
    let is_plain = |c: char| c.is_alphanumeric() || "-_./\\:=".contains(c);
    if text.chars().all(is_plain) { text } else { format!("'{}'", text.replace('\'', r"'\''")) }
}

/// An exit code. The later of two is the graver.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Exit {
    Success,
    /// The program or a test failed, or `check` found an error.
    Failure,
    /// Bad usage, or a file that is unreadable or malformed.
    BadInput,
    /// What the board's program passed to `exit`.
    Status(u8),
}

impl Exit {
    pub fn code(self) -> u8 {
        match self {
            Self::Success => 0,
            Self::Failure => 1,
            Self::BadInput => 2,
            Self::Status(status) => status,
        }
    }
}

/// Why a command could not be carried out.
#[derive(Debug)]
pub struct Error {
    pub exit: Exit,
    pub diagnostics: Vec<Diagnostic>,
}

impl Error {
    pub fn bad_input(message: impl ToString) -> Self {
        Self { exit: Exit::BadInput, diagnostics: vec![Diagnostic::error(message.to_string())] }
    }

    /// Tells the user, and gives the exit code.
    pub fn tell(self) -> Exit {
        self.diagnostics.iter().for_each(tell);
        self.exit
    }
}

impl From<LoadError> for Error {
    fn from(error: LoadError) -> Self {
        let exit = if matches!(error, LoadError::Rejected { .. } | LoadError::Compiler { .. }) {
            Exit::Failure
        } else {
            Exit::BadInput
        };
        Self { exit, diagnostics: error.diagnostics() }
    }
}

impl From<FileError> for Error {
    fn from(error: FileError) -> Self {
        Self { exit: Exit::BadInput, diagnostics: vec![error.into()] }
    }
}

impl From<InputError> for Error {
    fn from(error: InputError) -> Self {
        Self::bad_input(error)
    }
}
