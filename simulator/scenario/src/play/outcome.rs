//! How a step or a scenario went.

use std::fmt;

use unosim_board::{BoardTime, Cycles, Failure, Pin, Warning};

/// How a scenario went on one board.
#[derive(Clone, Debug, PartialEq)]
pub struct Outcome {
    /// Whether it passed.
    pub verdict: Verdict,
    /// The board time at its end.
    pub time: Cycles,
    /// Likely mistakes that the board noticed.
    pub warnings: Vec<Warning>,
}

/// Whether a scenario passed.
#[derive(Clone, Debug, PartialEq)]
pub enum Verdict {
    /// Every step did.
    Passed,
    /// A step did not, and the rest were not played.
    Failed(Box<StepFailure>),
    /// The user of a live board cancelled it.
    Cancelled,
}

/// How a step is doing.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum StepState<'a> {
    /// It is under way.
    Started,
    /// It is done.
    Passed,
    /// It has failed, or it is a `repeat` around the step that has.
    Failed(&'a StepFailure),
}

/// Why a step failed. All its text is safe to print, and it displays as a report.
#[derive(Clone, Debug, PartialEq)]
pub struct StepFailure {
    /// The step's line.
    pub line: usize,
    /// Its description.
    pub step: String,
    /// The round of each `repeat` around it, outermost first.
    pub rounds: Vec<u64>,
    /// What should have happened.
    pub expected: String,
    /// What did.
    pub seen: String,
    /// The board time.
    pub time: Cycles,
    /// What the board was doing, where that is known. Any further lines are a backtrace.
    pub state: Option<String>,
    /// A drawing of the pin in question.
    pub waveform: Option<String>,
    /// The last lines of serial output.
    pub serial: Vec<String>,
}

impl StepFailure {
    /// What was expected and what was seen, on one line.
    pub fn headline(&self) -> String {
        let seen = self.seen.lines().next().unwrap_or_default();
        format!("line {}: expected {}; seen: {seen}", self.line, self.expected)
    }
}

impl fmt::Display for StepFailure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rounds: Vec<_> = self.rounds.iter().map(|round| format!("round {round}")).collect();
        let serial: Vec<_> = self.serial.iter().map(|line| format!("| {line}")).collect();
        let state = self.state.as_deref().unwrap_or_default();
        let (state, backtrace) = state.split_once('\n').unwrap_or((state, ""));
        let comma = if state.is_empty() { "" } else { ", " };
        let rows = [
            ("repeat", rounds.join(", ")),
            ("expected", self.expected.clone()),
            ("seen", self.seen.clone()),
            ("board time", self.time.describe() + comma + state),
            ("backtrace", backtrace.into()),
            ("waveform", self.waveform.clone().unwrap_or_default()),
            (
                "serial",
                if serial.is_empty() { "nothing was printed".into() } else { serial.join("\n") },
            ),
        ];
        f.write_str(&self.step)?;
        for (label, text) in rows {
            for (index, line) in text.lines().enumerate() {
                let label = if index == 0 { format!("{label}:") } else { String::new() };
                write!(f, "\n{label:>13} {}", line.trim_end())?;
            }
        }
        Ok(())
    }
}

/// What ends a step early.
pub(crate) enum Halt {
    /// The board did something else; `pin` is worth drawing.
    Missed {
        expected: String,
        seen: String,
        pin: Option<Pin>,
    },
    /// A display showed something else, which `picture` draws.
    Shown {
        expected: String,
        seen: String,
        picture: Vec<String>,
    },
    /// An error in the program, or a crash.
    Program(Box<Failure>),
    Cancelled,
}

impl Halt {
    pub fn missed(expected: String, seen: String) -> Self {
        Self::Missed { expected, seen, pin: None }
    }

    pub fn shown(expected: String, seen: String, picture: Option<Vec<String>>) -> Self {
        Self::Shown { expected, seen, picture: picture.unwrap_or_default() }
    }

    pub fn missed_on(pin: Pin, expected: String, seen: String) -> Self {
        Self::Missed { expected, seen, pin: Some(pin) }
    }
}
