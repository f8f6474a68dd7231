//! What is wrong with a diagram.

use std::fmt;

/// How much a [`Finding`] matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Gravity {
    /// The wiring is odd, but can be simulated.
    Odd,
    /// A wire or an attribute names something that does not exist, and is left out.
    UnknownName,
    /// An attribute has a value that it can't have, or two parts have one id.
    Invalid,
    /// A part is of a kind that does not exist, and is left out.
    UnknownKind,
    /// No circuit can be made of the diagram.
    Fatal,
}

/// Something that is wrong with a diagram.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Finding {
    /// How much it matters.
    pub gravity: Gravity,
    /// Where it is in the diagram's text, in bytes, if the diagram was read from one.
    pub offset: Option<usize>,
    /// What is wrong.
    pub message: String,
    /// What might mend it.
    pub help: Option<String>,
    /// A name that is not known, and those that are.
    pub choices: Option<Box<(String, Vec<String>)>>,
    /// The name of the [`Hazard`](crate::Hazard) that a board raises for it.
    pub hazard: Option<&'static str>,
}

impl Finding {
    pub(crate) fn new(gravity: Gravity, message: impl Into<String>) -> Self {
        Self {
            gravity,
            offset: None,
            message: message.into(),
            help: None,
            choices: None,
            hazard: None,
        }
    }

    pub(crate) fn fatal(message: impl Into<String>) -> Self {
        Self::new(Gravity::Fatal, message)
    }

    pub(crate) fn at(self, offset: Option<usize>) -> Self {
        Self { offset, ..self }
    }

    pub(crate) fn help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    pub(crate) fn hazard(self, name: &'static str) -> Self {
        Self { hazard: Some(name), ..self }
    }

    pub(crate) fn among<'a>(self, wrong: &str, known: impl IntoIterator<Item = &'a str>) -> Self {
        Self {
            choices: Some(Box::new((wrong.into(), known.into_iter().map(Into::into).collect()))),
            ..self
        }
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Finding {}
