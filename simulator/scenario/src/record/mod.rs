//! Turning what a user did to a live board into a scenario.
//!
//! Only the inputs are kept. A board is deterministic, so playing them again on a fresh one gives
//! its answers, and shows whether tidying the inputs for the reader has changed any.

mod checks;
mod diagram;
mod parts;
mod replay;
mod tidy;
mod write;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use unosim_board::files::write_atomically;
use unosim_board::live::Update;
use unosim_board::{Board, Cycles, EngineKind, Input, Pin, Program, Setup, Source};
use unosim_circuit::{Diagram, Netlist};

use self::diagram::Spelling;
use self::replay::Replay;
use crate::{Scenario, Verdict};

/// An hour of dragging a slider without a rest.
const MOST_INPUTS: usize = 250_000;

/// Inputs, and when each was applied.
type Timeline = Vec<(Cycles, Input)>;

/// What has been done to a board since its program was loaded.
#[derive(Clone, Debug)]
pub struct Recorder {
    program: Program,
    setup: Setup,
    diagram: Diagram,
    baud: Option<u32>,
    is_realistic: bool,
    firmware_file: Option<PathBuf>,
    diagram_file: Option<PathBuf>,
    inputs: Timeline,
    rewound_to: Option<Cycles>,
}

/// Why a recording can't be saved.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct RecordError(String);

impl RecordError {
    fn new(cause: impl ToString) -> Self {
        Self(cause.to_string())
    }
}

impl Recorder {
    /// Starts on a board that has just been loaded, at its time zero.
    pub fn new(board: &Board) -> Self {
        let held = Pin::all().filter(|pin| board.hand_on(*pin) != Source::Open);
        let held = held.map(|pin| Input::Connect { pin, source: board.hand_on(pin) });
        let extras =
            board.probe_inputs().into_iter().filter(|it| matches!(it, Input::Control { .. }));
        let baud = board.baud().and_then(|rate| Input::baud(rate).ok());
        let settings = board.hazard_inputs();
        let extras = extras.filter(|it| Some(it) != baud.as_ref() && !settings.contains(it));
        let inputs = tidy::eeprom_changes(board).into_iter().chain(held).chain(extras);
        let inputs = inputs.chain(board.register_inputs());
        // Other recordings are not cluttered with the day on which they were made.
        let has_date = board.circuit().parts().any(|part| part.kind().has_date);
        Self {
            program: board.program().clone(),
            setup: Setup {
                engine: Some(board.engine()),
                seed: board.setup().seed,
                start_time: if has_date { board.setup().start_time } else { Default::default() },
                ..Setup::default()
            },
            diagram: board.circuit().diagram_as_it_stands(),
            baud: board.baud(),
            is_realistic: board.is_realistic(),
            firmware_file: None,
            diagram_file: None,
            inputs: inputs.map(|input| (Cycles::ZERO, input)).collect(),
            rewound_to: None,
        }
    }

    /// Says which file the board's [`Firmware::Image`](unosim_board::Firmware::Image) came from.
    #[must_use]
    pub fn with_firmware_file(self, path: &Path) -> Self {
        Self { firmware_file: Some(path.to_owned()), ..self }
    }

    /// Names the files that may hold the program and the circuit by now. Each is referred to only
    /// if it does.
    #[doc(hidden)]
    #[must_use]
    pub fn with_files(mut self, program: Option<&Path>, diagram: Option<&Path>) -> Self {
        if let Some(path) = program.filter(|_| self.program.basic_source().is_some()) {
            self.program = self.program.located_at(path);
        }
        Self { diagram_file: diagram.map(Into::into), ..self }
    }

    /// Follows a live board. [`Update::Loaded`] calls for a new recorder.
    pub fn hear(&mut self, update: &Update) {
        match update {
            Update::Applied(at, input) => self.applied(*at, input),
            Update::Rewound { to, .. } => self.rewound_to = Some(*to),
            Update::Branched => {
                let to = self.rewound_to.take().unwrap_or(Cycles::MAX);
                self.inputs.retain(|(at, _)| *at <= to);
            }
            _ => {}
        }
    }

    /// Notes an input that the board took at this time.
    pub fn applied(&mut self, at: Cycles, input: &Input) {
        let input = match input {
            Input::EndOfInput => return,
            Input::Piped(bytes) => Input::Keys(bytes.clone()),
            other => other.clone(),
        };
        if self.inputs.len() <= MOST_INPUTS {
            self.inputs.push((at, input));
        }
    }

    /// How many inputs it holds.
    pub fn input_count(&self) -> usize {
        self.inputs.len()
    }

    /// The text of a scenario that covers the board's time up to `end`, and that has been seen to
    /// pass as the file `path`. This plays the recording a few times, at full speed.
    pub fn scenario(&self, name: &str, path: &Path, end: Cycles) -> Result<String, RecordError> {
        let mut added = self.inputs.iter().filter_map(|(_, input)| match input {
            Input::AddPart(part) => Some(part),
            _ => None,
        });
        if let Some(part) = added.find(|it| it.is_at_junction()) {
            return Err(RecordError::new(format!(
                "only a diagram can say how `{}` is wired; write this scenario by hand, with `diagram`",
                part.id
            )));
        }
        if self.inputs.get(MOST_INPUTS).is_some_and(|(at, _)| *at <= end) {
            return Err(RecordError::new(
                "the recording is too long; load the program again and record anew",
            ));
        }
        let truth = self.replay(&self.inputs_until(end), end)?;
        if let Some(file) = &self.diagram_file
            && let Some(on_file) = self.on_diagram_file(file)
            && let Ok(replay) = on_file.replay(&on_file.inputs_until(end), end)
            && replay.answers_like(&truth)
            && let Ok(text) = on_file.tidiest(name, path, Spelling::File(file), &replay, end)
        {
            return Ok(text);
        }
        let spelled = |spelling| self.tidiest(name, path, spelling, &truth, end);
        let as_text = self.is_laid_out().then(|| spelled(Spelling::Text).ok()).flatten();
        as_text.map_or_else(|| spelled(Spelling::Parts), Ok)
    }

    fn inputs_until(&self, end: Cycles) -> Timeline {
        self.inputs.iter().filter(|(at, _)| *at <= end).cloned().collect()
    }

    /// The scenario with the tidiest inputs that give the same answers as `truth`.
    fn tidiest(
        &self,
        name: &str,
        path: &Path,
        circuit: Spelling,
        truth: &Replay,
        end: Cycles,
    ) -> Result<String, RecordError> {
        let exact = self.inputs_until(end);
        for tidied in [tidy::rounded(tidy::joined(&exact)), tidy::rounded(exact)] {
            let replay = self.replay(&tidied, tidy::rounded_time(end))?;
            if replay.answers_like(truth)
                && let Ok(text) = self.verified(name, path, circuit, &replay)
            {
                return Ok(text);
            }
        }
        self.verified(name, path, circuit, truth)
    }

    /// Writes [`Recorder::scenario`] to its file.
    pub fn save(&self, name: &str, path: &Path, end: Cycles) -> Result<(), RecordError> {
        write_atomically(path, self.scenario(name, path, end)?.as_bytes()).map_err(RecordError::new)
    }

    fn replay(&self, inputs: &Timeline, end: Cycles) -> Result<Replay, RecordError> {
        let mut board = Board::new(&self.program, &self.setup).map_err(RecordError::new)?;
        board.wire_netlist(Arc::new(self.netlist()?));
        if let Some(rate) = self.baud {
            Input::baud(rate).and_then(|baud| board.apply(baud)).map_err(RecordError::new)?;
        }
        if self.is_realistic {
            board.apply(unosim_board::hazards::realistic()).map_err(RecordError::new)?;
        }
        Replay::of(board, inputs, end)
    }

    fn netlist(&self) -> Result<Netlist, RecordError> {
        unosim_parts::compile(self.diagram.clone()).map_err(RecordError::new)
    }

    /// The scenario, which names its engine only if it does not pass on the usual ones.
    fn verified(
        &self,
        name: &str,
        path: &Path,
        circuit: Spelling,
        replay: &Replay,
    ) -> Result<String, RecordError> {
        let (steps, timeout) = checks::steps(replay);
        let passing = |only: Option<EngineKind>| {
            let text = write::scenario(self, name, path, circuit, only, timeout, &steps)?;
            if text.len() as u64 > unosim_board::files::text::TEXT_LIMIT_MIB << 20 {
                return Err(RecordError::new("the recording is too long for a scenario file"));
            }
            let scenario = Scenario::parse(&text, path).map_err(RecordError::new)?;
            for engine in scenario.engines() {
                let mut board = scenario.board(engine).map_err(RecordError::new)?;
                if let Verdict::Failed(failure) = scenario.play(&mut board, |_, _| {}).verdict {
                    return Err(RecordError(format!(
                        "the recording does not play back: {}",
                        failure.headline()
                    )));
                }
            }
            Ok(text)
        };
        passing(None).or_else(|_| passing(self.setup.engine))
    }
}
