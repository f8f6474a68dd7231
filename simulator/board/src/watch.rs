//! What a run of a board stops for, and why it has stopped.

use std::collections::BTreeSet;

use crate::PinSet;

/// What a board should report, and stop for. Watching never changes what it does.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Watch {
    /// Pins whose edges become [`Event::Edge`](crate::Event::Edge) and feed [`Board::pwm`](crate::Board::pwm). Others cost nothing.
    pub edges: PinSet,
    /// Pins, watched likewise, after whose every edge a run stops.
    pub stop_on_edges: PinSet,
    /// Whether a run stops after every serial byte.
    pub stop_on_serial: bool,
    /// Lines of the program's file before which a run stops.
    pub lines: Lines,
    /// Whether to collect [`Board::lines_reached`](crate::Board::lines_reached).
    pub coverage: bool,
}

/// A choice of source lines.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum Lines {
    /// None.
    #[default]
    None,
    /// These.
    Some(BTreeSet<usize>),
    /// Every one.
    All,
}

/// Why a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "each variant's sentence covers its fields")]
pub enum Stop {
    /// The time has come. The chip may be a few cycles past it, to finish an instruction.
    Reached,
    /// Something happened first: look at the events, and run again.
    Event,
    /// The program is about to enter a watched line. `None` is a line that is not from its file.
    Line(Option<usize>),
    /// The chip is at one of its breakpoints.
    Breakpoint,
    /// The chip touched a watched address.
    Watchpoint { address: u16, write: bool },
    /// The chip has crashed, and time stands still until a reset.
    Crashed,
}
