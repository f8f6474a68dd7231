//! Four small teaching languages over [`unosim_hal::Hal`]: Atto (with Plus and Minus) and nano7
//! by Robo Hw, SNH by B+, and the register language of Sky Machine.
//!
//! A [`Machine`] is a plain value that never blocks, like the BASIC interpreter. Its input and
//! output are the board's serial port, its waits are board time, and a clone is a snapshot.
#![forbid(unsafe_code)]

mod atto;
mod clock;
mod console;
mod error;
mod files;
mod highlight;
mod machine;
mod regvm;
mod snh;
mod source;
mod step;
mod token;

pub use clock::StartTime;
pub use console::Note;
pub use error::{Doubt, Error};
pub use files::Files;
pub use highlight::highlight;
pub use machine::Machine;
pub use step::{Setup, Step};
pub use token::Token;

/// A language, or a dialect of one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Language {
    /// Atto's relative with an array and input.
    Nano7,
    /// Plain Atto.
    Atto,
    /// Atto with the step variable `@`.
    AttoPlus,
    /// Atto without `#` and squaring.
    AttoMinus,
    /// Strings Now Handled.
    Snh,
    /// The register language.
    RegVm,
}

/// The mistakes that would keep a program from loading, in the order of their lines.
pub fn check(language: Language, source: &str) -> Vec<Error> {
    Machine::load(language, source, Setup::default()).err().unwrap_or_default()
}

/// The likely mistakes that do not keep a program from loading, in the order of their lines.
pub fn doubts(language: Language, source: &str) -> Vec<Doubt> {
    let source = source::clean(source).unwrap_or_default();
    match language {
        Language::Snh => snh::doubts(&source),
        Language::RegVm => regvm::doubts(&source),
        // These drop nothing silently, and their jumps are checked on loading.
        Language::Nano7 | Language::Atto | Language::AttoPlus | Language::AttoMinus => Vec::new(),
    }
}
