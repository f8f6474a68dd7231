//! What the interpreters share: their setup, the cost of a step, and its result.

use unosim_hal::{Cost, Hal, Wait};

use crate::{Error, Files, StartTime};

/// About what the chip would take to fetch and run a parsed statement on 32-bit numbers.
pub(crate) const STATEMENT_COST: Cost = Cost(200);

/// Charges board time for going through text, so that no step is long on the host and free on
/// the board.
pub(crate) fn spend_on_text(hal: &mut impl Hal, bytes: usize) {
    const CYCLES_PER_BYTE: usize = 8;
    let mut cycles = bytes * CYCLES_PER_BYTE;
    while cycles > 0 {
        let part = u16::try_from(cycles).unwrap_or(u16::MAX);
        hal.spend(Cost(part));
        cycles -= usize::from(part);
    }
}

/// All that a program's run depends on, beside its source and its input.
#[derive(Clone, Debug, Default)]
pub struct Setup {
    /// Fixes the random numbers.
    pub seed: u64,
    /// The register language's files.
    pub files: Files,
    /// What the register language's clock shows at reset.
    pub start: StartTime,
}

/// How things stand after a step.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Step {
    /// The program goes on once this has come.
    Wait(Wait),
    /// The program has ended, and all its output is sent.
    Finished,
    /// The program has stopped, and all its earlier output is sent.
    Failed(Error),
}
