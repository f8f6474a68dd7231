//! Builds boards in the background, since a sketch takes seconds to compile.

use std::sync::Arc;
use std::sync::mpsc::{Receiver, channel};

use unosim_board::files::eeprom::EepromFile;
use unosim_board::live::{Command, Remote};
use unosim_board::{Board, Eeprom, EngineKind, Input, LoadError, Program, Setup};
use unosim_circuit::Netlist;
use unosim_scenario::Scenario;

use super::background::Queue;
use super::buffer::BufferId;
use super::test::Test;
use crate::Error;

/// The user's EEPROM and its file, while a scenario's board is running.
pub type SetAside = (Eeprom, Option<EepromFile>);

/// How a new board is wired.
pub struct Wiring {
    pub netlist: Arc<Netlist>,
    /// Whether it gets what the user has done to the present board's pins.
    pub keeps_probes: bool,
}

/// What a job has brought about.
pub enum Done {
    /// Nothing that the window has to follow up.
    #[cfg(target_family = "wasm")]
    Nothing,
    Running,
    /// BASIC's prompt stands in for a program that was not loaded.
    StandingIn,
    Playing,
    /// A scenario that brings its own program has been read.
    Opened(Box<(Scenario, Test)>),
    /// The open program's scenario has been read.
    Read(Box<Scenario>),
    ReadyToRecord(Box<Board>),
    /// A lesson's check has been read, for this program.
    ReadyToCheck(Box<Scenario>, BufferId),
}

type Job = Box<dyn FnOnce(&mut BoardBuilder) -> Result<Done, Error> + Send>;

/// What a job works with.
pub struct BoardBuilder {
    pub remote: Remote,
    pub setup: Setup,
    pub set_aside: Option<SetAside>,
    /// What the user has ruled on hazards, while a scenario's rulings hold.
    pub own_rulings: Option<Vec<Input>>,
}

impl BoardBuilder {
    /// Asks the present board something.
    fn ask<T: Send + 'static>(&self, question: fn(&Board) -> T) -> Result<T, LoadError> {
        let answer = self.remote.call(move |session| question(session.board()));
        answer.ok_or_else(|| LoadError::Unsupported("the board has stopped".into()))
    }

    /// A board with the user's EEPROM, as after an upload.
    pub fn build(
        &self,
        program: &Program,
        engine: Option<EngineKind>,
        wiring: Wiring,
    ) -> Result<Board, Error> {
        let (eeprom, sources) = self.ask(|board| (board.eeprom(), board.probe_inputs()))?;
        let eeprom = self.set_aside.as_ref().map_or(eeprom, |(own, _)| own.clone());
        let brings_eeprom = program.flash_image().is_some_and(|image| image.eeprom().is_some());
        let setup = Setup {
            engine: engine.filter(|engine| program.runs_on(*engine).is_ok()),
            eeprom: (!brings_eeprom).then_some(eeprom),
            ..self.setup.clone()
        };
        // It is read here, where no frame has to wait for it.
        let _ = program.debug_info();
        let mut board = Board::new(program, &setup)?;
        board.wire_netlist(wiring.netlist);
        let rulings = self.ask(Board::hazard_inputs)?;
        let mut inputs = if wiring.keeps_probes { sources } else { Vec::new() };
        inputs.retain(|input| !rulings.contains(input));
        inputs.extend(self.own_rulings.clone().unwrap_or(rulings));
        inputs.into_iter().try_for_each(|input| board.apply(input))?;
        Ok(board)
    }

    /// Installs a board from [`BoardBuilder::build`], paused.
    pub fn install(&mut self, board: Board) {
        self.replace(board);
        self.own_rulings = None;
        if let Some((_, file)) = self.set_aside.take() {
            self.remote.call(|session| session.swap_eeprom_file(file));
        }
    }

    /// Installs a scenario's board, paused. Its EEPROM never reaches the user's file.
    pub fn install_for_scenario(&mut self, board: Board) {
        if self.set_aside.is_none() {
            self.own_rulings = self.ask(Board::hazard_inputs).ok();
            self.set_aside = self
                .remote
                .call(|session| (session.board().eeprom(), session.swap_eeprom_file(None)));
        }
        self.replace(board);
    }

    /// Keeps the user's EEPROM in another file from now on, and takes what that holds.
    #[cfg(target_family = "wasm")]
    pub fn use_eeprom(&mut self, path: &std::path::Path) -> Result<Done, Error> {
        // The old file is completed first, since it may be the same one.
        self.remote.call(|session| session.swap_eeprom_file(None));
        let file = EepromFile::open(path)?;
        let contents = file.contents().cloned().unwrap_or_default();
        if let Some(set_aside) = &mut self.set_aside {
            *set_aside = (contents, Some(file));
            return Ok(Done::Nothing);
        }
        if self.ask(Board::eeprom)? != contents {
            let bytes = contents.0.into();
            self.remote
                .send(Command::Apply(unosim_board::Input::WriteEeprom { address: 0, bytes }));
        }
        self.remote.call(|session| session.swap_eeprom_file(Some(file)));
        Ok(Done::Nothing)
    }

    fn replace(&self, board: Board) {
        self.remote.send(Command::Pause);
        self.remote.send(Command::Load(Box::new(board)));
    }
}

/// Does jobs in order.
pub struct Loader {
    jobs: Queue<Job>,
    outcomes: Receiver<Result<Done, Error>>,
    unfinished: usize,
}

impl Loader {
    pub fn spawn(ctx: egui::Context, mut builder: BoardBuilder) -> Self {
        let (outbox, outcomes) = channel();
        let jobs = Queue::new(move |job: Job| {
            let _ = outbox.send(job(&mut builder));
            ctx.request_repaint();
        });
        Self { jobs, outcomes, unfinished: 0 }
    }

    pub fn order(
        &mut self,
        job: impl FnOnce(&mut BoardBuilder) -> Result<Done, Error> + Send + 'static,
    ) {
        self.unfinished += usize::from(self.jobs.push(Box::new(job)));
    }

    pub fn is_busy(&self) -> bool {
        self.unfinished > 0
    }

    pub fn next_outcome(&mut self) -> Option<Result<Done, Error>> {
        self.outcomes.try_recv().ok().inspect(|_| self.unfinished -= 1)
    }
}
