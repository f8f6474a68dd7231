//! A scenario that has been read and vetted.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use unosim_board::hazards::{self, Rulings};
use unosim_board::parts::Part;
use unosim_board::{
    Board, Cycles, EngineKind, Input, InputError, LoadError, PinSet, Program, Rig, Setup, block_on,
};
use unosim_circuit::Netlist;
use unosim_project::Place;

use crate::play::Rules;
use crate::{Outcome, Problem, Step, StepState, play};

/// A program, what is wired to the board, and steps that work and check it.
#[derive(Clone, Debug)]
pub struct Scenario {
    pub(crate) path: PathBuf,
    /// Keeps the files of its zip on disk.
    pub(crate) _files: Arc<Place>,
    pub(crate) name: Option<String>,
    pub(crate) program: Program,
    /// For a program that is written inline, the lines of the scenario above it.
    pub(crate) lines_above_source: Option<usize>,
    pub(crate) setup: Setup,
    /// Sets the host's rate, if the file gives one.
    pub(crate) baud: Option<Input>,
    /// Where a sketch's clocks start.
    pub(crate) uptime: Option<Cycles>,
    pub(crate) is_realistic: bool,
    pub(crate) rulings: Rulings,
    pub(crate) netlist: Arc<Netlist>,
    pub(crate) parts: Vec<Part>,
    pub(crate) updates_screenshots: bool,
    /// What the file lists, if it does.
    pub(crate) engines: Option<Vec<EngineKind>>,
    /// For each wait, if it is not the usual one.
    pub(crate) timeout: Option<Cycles>,
    pub(crate) rules: Rules,
    pub(crate) steps: Arc<[Step]>,
    /// The pins that steps look at.
    pub(crate) watched: PinSet,
    pub(crate) warnings: Vec<Problem>,
}

impl Scenario {
    /// Its file.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Its `name`, or else its file's.
    pub fn name(&self) -> &str {
        self.name.as_deref().or_else(|| self.path.file_stem()?.to_str()).unwrap_or("scenario")
    }

    /// What it tests.
    pub fn program(&self) -> &Program {
        &self.program
    }

    /// Where a line of its program stands in the file that holds it.
    pub fn file_line(&self, program_line: usize) -> usize {
        program_line + self.lines_above_source.unwrap_or(0)
    }

    /// What is wired to the board at first.
    pub fn parts(&self) -> &[Part] {
        &self.parts
    }

    /// Its circuit at first.
    #[doc(hidden)]
    pub fn netlist(&self) -> &Arc<Netlist> {
        &self.netlist
    }

    /// Its steps in the order of the file; those of a `repeat` follow it.
    pub fn steps(&self) -> &[Step] {
        &self.steps
    }

    /// What is doubtful about it, but does not keep it from being played.
    pub fn warnings(&self) -> &[Problem] {
        &self.warnings
    }

    /// The engines that it lists, or else those of `native` and `avr` that can run its program.
    pub fn engines(&self) -> Vec<EngineKind> {
        let usual = [EngineKind::Native, EngineKind::Avr].into_iter();
        let able = usual.filter(|engine| self.program.runs_on(*engine).is_ok());
        self.engines.clone().unwrap_or_else(|| able.collect())
    }

    /// A board that is ready for the first step. By default it runs on `avr` if that is among
    /// [`Scenario::engines`], and else on the first of them.
    pub fn board(&self, engine: impl Into<Option<EngineKind>>) -> Result<Board, LoadError> {
        let usual = || self.engines().into_iter().min_by_key(|engine| *engine != EngineKind::Avr);
        let setup = Setup { engine: engine.into().or_else(usual), ..self.setup.clone() };
        let mut board = Board::new(&self.program, &setup)?;
        board.wire_netlist(Arc::clone(&self.netlist));
        self.prepare(&mut board).map_err(|error| LoadError::Unsupported(error.0))?;
        Ok(board)
    }

    fn prepare(&self, board: &mut Board) -> Result<(), InputError> {
        let realistic = self.is_realistic.then(hazards::realistic);
        self.baud.clone().into_iter().chain(realistic).try_for_each(|input| board.apply(input))?;
        self.uptime.map_or(Ok(()), |uptime| board.set_uptime(uptime))?;
        // A hazard of the wiring that is denied stops the board, so these come last.
        self.rulings.inputs().into_iter().try_for_each(|input| board.apply(input))
    }

    /// Plays the steps on a [board](Scenario::board), up to the first that fails. `on_step` hears
    /// how each is doing, by its index in [`Scenario::steps`].
    pub fn play(&self, rig: &mut dyn Rig, on_step: impl FnMut(usize, StepState<'_>)) -> Outcome {
        block_on(self.play_resumably(rig, on_step))
    }

    /// [`Scenario::play`] that is pending whenever [`Rig::poll_run`] is.
    #[doc(hidden)]
    pub async fn play_resumably(
        &self,
        rig: &mut dyn Rig,
        mut on_step: impl FnMut(usize, StepState<'_>),
    ) -> Outcome {
        play::play(self, rig, &mut on_step).await.0
    }
}
