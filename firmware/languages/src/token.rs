//! The pieces of a line, as an editor colours them.

use std::ops::Range;

/// What a piece of a line is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Token {
    /// A statement's or an instruction's name.
    Keyword,
    /// Something that gives a value, such as `INP`.
    Function,
    /// A number.
    Number,
    /// Text that is printed or stored.
    Text,
    /// Text that has no effect.
    Comment,
    /// A place to jump to, or a data item's cell.
    Label,
    /// A variable, a cell or a register.
    Variable,
    /// An operator or a comparison.
    Operator,
}

/// Pieces of a line as byte ranges, in order and without overlap.
pub(crate) type Spans = Vec<(Range<usize>, Token)>;
