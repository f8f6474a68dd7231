//! What is said to a live board, and what it answers.

use std::path::PathBuf;
use std::pin::Pin;

use atmega328p::Cycles;
use crossbeam_channel::Sender;

use super::{Feed, Session, Speed};
use crate::files::FileError;
use crate::files::eeprom::EepromFile;
use crate::{Board, Event, Input, InputError, Lines, PinSet, Program, Rig, Stop};

/// How to run a live board.
#[derive(Default)]
pub struct Options {
    /// How fast.
    pub speed: Speed,
    /// Whether to start paused.
    pub paused: bool,
    /// When to stop for good.
    pub ending: Ending,
    /// Pins whose edges become updates, and whose duty is measured.
    pub edges: PinSet,
    /// Where to write all pins' waveforms. The file follows the first board until it is replaced
    /// or rewound.
    pub vcd: Option<PathBuf>,
    /// Where to keep the EEPROM, soon after each change.
    pub eeprom: Option<EepromFile>,
    /// Input that is handed over as the board asks for it.
    pub feed: Option<Feed>,
    /// Whether to publish [`State`](super::State)s.
    pub states: bool,
    /// Whether to keep a history for rewinding. Replaying repeats what a program does to real
    /// files, so leave it off when [`Setup::files`](crate::Setup::files) is set.
    pub history: bool,
    /// Called on the board's thread when there is news, such as to ask for a repaint.
    pub wake: Option<Box<dyn Fn() + Send>>,
}

/// What ends a live board's run, beside a file that can't be written.
#[derive(Clone, Copy, Debug, Default)]
pub struct Ending {
    /// This much board time.
    pub after: Option<Cycles>,
    /// The end of the program, or a crash.
    pub with_program: bool,
    /// Whether BASIC's `Break` leads on to the prompt instead, and lifts `with_program`.
    pub survives_break: bool,
}

/// An order to a live board.
pub enum Command {
    /// Does something to the board. After a rewind, this starts a new future.
    Apply(Input),
    /// Stops time.
    Pause,
    /// Lets it pass again.
    Resume,
    /// Runs a little, then pauses.
    Step(Step),
    /// Changes the pace.
    SetSpeed(Speed),
    /// Pauses before these lines of the program's file.
    SetBreakpoints(Lines),
    /// Replaces the board, and leaves it running or paused as the old one was. To keep the EEPROM
    /// and the wiring, see [`Command::Reprogram`].
    Load(Box<Board>),
    /// Does [`Session::reprogram`]; a failure comes back as [`Update::Refused`].
    Reprogram(Program, Option<crate::EngineKind>),
    /// Pauses at this moment of the history, which may lie ahead after an earlier rewind.
    Rewind(Cycles),
    /// Cancels [`Remote::pilot`](super::Remote::pilot).
    DismissPilot,
}

/// A little running.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    /// To the next line that the interpreter enters.
    Line,
    /// This much board time. One cycle is one instruction, unless the chip sleeps.
    Time(Cycles),
}

/// News from a live board, in the order in which it happened.
#[derive(Debug)]
#[allow(missing_docs, reason = "each variant's sentence covers its fields")]
pub enum Update {
    /// Something happened at this time.
    Event(Cycles, Event),
    /// An input was applied at this time, by whomever.
    Applied(Cycles, Box<Input>),
    /// A command could not be carried out.
    Refused(InputError),
    /// A step is done, or a breakpoint or a crash has paused the board.
    Paused(Stop),
    /// Another board has taken over, with its own clock.
    Loaded,
    /// The board is back at the time `to`, when it had printed `serial_bytes` since it was loaded.
    /// What came later is still its future, and is not sent again.
    Rewound { to: Cycles, serial_bytes: u64 },
    /// The board goes on from where it was rewound to; forget all that came later.
    Branched,
    /// The run is over, and the board stays paused.
    Ended(End),
}

/// Why a run is over.
#[derive(Debug)]
pub enum End {
    /// [`Ending::after`] has passed.
    Time,
    /// The program has ended or crashed.
    Program,
    /// The [`Feed`] is used up, and only more input could move the interpreter on.
    Input,
    /// A file could not be written.
    File(Box<FileError>),
}

/// What a [tap](super::Remote::tap) hears.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notice {
    /// A byte left the serial port.
    Serial(u8),
    /// As [`Update::Paused`].
    Paused(Stop),
    /// As [`Event::Ended`].
    Ended(Option<u8>),
}

pub(super) type Pilot =
    Box<dyn FnOnce(&mut dyn Rig) -> Pin<Box<dyn Future<Output = ()> + '_>> + Send>;

pub(super) enum Message {
    Command(Command),
    Call(Box<dyn FnOnce(&mut Session) + Send>),
    Tap(Sender<Notice>),
    Quit,
}
