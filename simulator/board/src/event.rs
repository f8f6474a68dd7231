//! What a board reports.

use std::fmt;

use unosim_hal::Pin;

use crate::pins::Level;

/// Something that happened on the board.
#[derive(Clone, Debug, PartialEq)]
#[allow(missing_docs, reason = "each variant's sentence covers its fields")]
pub enum Event {
    /// A byte finished leaving the serial port.
    Serial { byte: u8, voice: Voice },
    /// A watched pin changed level, whoever moved it.
    Edge { pin: Pin, level: Level },
    /// The program finished writing an EEPROM byte.
    EepromWritten { address: u16 },
    /// A likely mistake, which stops nothing. Each is given once.
    Warning(Box<Warning>),
    /// An error in the program, or a crash of the chip. BASIC prints its message after this.
    Failed(Box<Failure>),
    /// `STOP` or Ctrl-C interrupted the program, at this line of its file.
    Interrupted { line: Option<usize> },
    /// The program is over, for whatever reason: BASIC is back at its prompt, another language
    /// has ended, or the chip has halted. `status` is what an ELF passed to `exit`.
    Ended { status: Option<u8> },
    /// The board restarted.
    Restarted,
    /// Text that a language addresses to the user outside its output, such as an input prompt.
    Prompt(Box<str>),
}

/// Who is speaking on the serial port.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Voice {
    /// The running program.
    Program,
    /// BASIC itself, or a line typed at its prompt: the banner, echo, error messages and `OK`.
    Interpreter,
}

/// Why a program failed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Failure {
    /// The cause: `Division by 0 error`.
    pub message: String,
    /// The cause as BASIC prints it, with its own line count: `Division by 0 error in 3`.
    /// `None` where nothing is printed: other languages, and crashes.
    pub printed: Option<String>,
    /// The program's name.
    pub file: String,
    /// The line of that file, if the failure is in one.
    pub line: Option<usize>,
    /// That line's text.
    pub source: Option<String>,
    /// What might mend it.
    pub help: Option<String>,
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.line {
            Some(line) => write!(f, "{}:{line}: {}", self.file, self.message)?,
            None => write!(f, "{}: {}", self.file, self.message)?,
        }
        if let (Some(line), Some(source)) = (self.line, &self.source) {
            write!(f, "\n{line:>5} | {}", unosim_project::files::text::printable(source))?;
        }
        self.help.iter().try_for_each(|help| write!(f, "\n  help: {help}"))
    }
}

/// A likely mistake.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Warning {
    /// The program read a pin that nothing holds.
    FloatingRead(Pin),
    /// The program drives a pin to this level while the outside holds it at the other.
    Contention(Pin, Level),
    /// The program uses something that the engine does not model.
    Unmodelled(&'static str),
    /// One of the small languages has a complaint about this line of its file.
    Language(usize, String),
}

impl Warning {
    /// The name under which the board also raises it as a hazard, which says more.
    #[doc(hidden)]
    pub fn hazard_name(&self) -> Option<&'static str> {
        match self {
            Self::FloatingRead(_) => Some("floating-read"),
            Self::Contention(..) => Some("short-circuit"),
            Self::Unmodelled(_) | Self::Language(..) => None,
        }
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::FloatingRead(pin) => write!(
                f,
                "{pin} is read while floating: nothing holds it. It reads 0 here, but a \
                 real pin would pick up noise. Drive it, or give it a pull-up or pull-down resistor."
            ),
            Self::Contention(pin, level) => write!(
                f,
                "{pin} is driven {level} against an outside source that holds it {}. On a real \
                 board that is a short circuit. Let go of the pin, or keep it an input.",
                !*level
            ),
            Self::Unmodelled(what) => write!(f, "not modelled: {what}"),
            Self::Language(line, message) => write!(f, "line {line}: {message}"),
        }
    }
}
