//! Something that works here, and would go wrong on a real board.

use std::fmt;

/// Something that would go wrong on a real board. It displays as its message and its cure.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Hazard {
    /// What sort it is, such as `part-timing`.
    pub name: &'static str,
    /// What happened, and what a real board would do.
    pub message: String,
    /// The cure.
    pub help: Option<String>,
    /// The file and the line of the program that did it, where that is known.
    pub place: Option<(String, usize)>,
    /// That line's text.
    pub source: Option<String>,
    /// The number of the board's pin that it is about.
    pub pin: Option<u8>,
}

impl Hazard {
    #[doc(hidden)]
    pub fn new(name: &'static str, message: impl Into<String>) -> Self {
        Self { name, message: message.into(), help: None, place: None, source: None, pin: None }
    }

    /// What follows the text's last semicolon is the cure.
    #[doc(hidden)]
    pub fn with_cure(name: &'static str, text: String) -> Self {
        match text.rsplit_once("; ") {
            Some((message, help)) => Self::new(name, message).help(help),
            None => Self::new(name, text),
        }
    }

    /// Whether it is about the part with this id. Every message sets its parts' ids in backticks.
    #[doc(hidden)]
    pub fn names_part(&self, id: &str) -> bool {
        self.message.contains(&format!("`{id}`"))
    }

    #[doc(hidden)]
    #[must_use]
    pub fn help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    #[doc(hidden)]
    #[must_use]
    pub fn at(self, place: Option<(String, usize)>, source: Option<String>) -> Self {
        Self { place, source, ..self }
    }

    #[doc(hidden)]
    #[must_use]
    pub fn on_pin(self, pin: u8) -> Self {
        Self { pin: Some(pin), ..self }
    }
}

impl fmt::Display for Hazard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)?;
        self.help.iter().try_for_each(|help| write!(f, "; {help}"))
    }
}
