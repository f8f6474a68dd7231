//! Why a program does not load.

use std::path::Path;

use unosim_basic_tools::Finding;

use crate::Diagnostic;
use crate::diagnostic::{SHOWN, escape};
use crate::files::FileError;

/// Why a program could not be put on a board.
#[derive(Debug, thiserror::Error)]
pub enum LoadError {
    /// A file is unreadable or malformed.
    #[error(transparent)]
    File(#[from] FileError),
    /// The program has errors, so none of it is run.
    #[error("{}", lines(&rejection(name, text, findings)))]
    Rejected {
        /// The program's name.
        name: String,
        /// Its text.
        text: String,
        /// The mistakes.
        findings: Vec<Finding>,
    },
    /// A sketch has mistakes.
    #[error("{} does not compile\n{output}", escape(name))]
    Compiler {
        /// The sketch's name.
        name: String,
        /// The compiler's messages, with the user's files and lines.
        output: String,
    },
    /// The engine or the firmware can't do what was asked.
    #[error("{0}")]
    Unsupported(String),
}

impl LoadError {
    /// What to tell the user.
    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        match self {
            Self::File(FileError { path, line, cause }) => {
                vec![Diagnostic::error(cause).at(path, *line)]
            }
            Self::Rejected { name, text, findings } => rejection(name, text, findings),
            Self::Compiler { .. } | Self::Unsupported(_) => vec![Diagnostic::error(self)],
        }
    }
}

fn rejection(name: &str, text: &str, findings: &[Finding]) -> Vec<Diagnostic> {
    let shown = findings.iter().take(SHOWN);
    let mut told: Vec<_> =
        shown.map(|it| Diagnostic::of_finding(it, Path::new(name), text)).collect();
    let more =
        findings.len().checked_sub(SHOWN + 1).map(|more| format!(" ({} more not shown)", more + 1));
    let (name, more) = (escape(name), more.unwrap_or_default());
    told.push(Diagnostic::error(format!("{name} was not run, since it has errors{more}")));
    told
}

fn lines(diagnostics: &[Diagnostic]) -> String {
    diagnostics.iter().map(Diagnostic::to_string).collect::<Vec<_>>().join("\n")
}
