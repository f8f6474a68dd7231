//! Putting programs on the board.

use std::path::PathBuf;

use unosim_board::live::{Command, Update};
use unosim_board::{Board, EngineKind, Firmware, Input, Lang};

use super::App;
use crate::Error;
use crate::model::action::Action;
use crate::model::loader::{BoardBuilder, Done};
use crate::model::notices::{Notice, Tone, Topic};

impl App {
    pub(super) fn run(&mut self) {
        if self.make_ready() {
            let (document, firmware) = (self.document.clone(), self.firmware().clone());
            let (engine, wiring) = (self.engine, self.next_wiring());
            self.load(move |builder| builder.build(&document.program(firmware)?, engine, wiring));
        }
    }

    pub(super) fn load(
        &mut self,
        build: impl FnOnce(&BoardBuilder) -> Result<Board, Error> + Send + 'static,
    ) {
        let breakpoints = self.take_breakpoints();
        self.loader.order(move |builder| {
            let board = build(builder)?;
            builder.install(board);
            breakpoints.send(&builder.remote);
            builder.remote.send(Command::Resume);
            Ok(Done::Running)
        });
    }

    /// Loads a board that stands in for the open program's, and leaves the notices about that.
    pub(super) fn load_quietly(
        &mut self,
        build: impl FnOnce(&BoardBuilder) -> Result<Board, Error> + Send + 'static,
    ) {
        self.loader.order(move |builder| {
            let board = build(builder)?;
            builder.install(board);
            builder.remote.send(Command::Resume);
            Ok(Done::StandingIn)
        });
    }

    pub(super) fn set_engine(&mut self, engine: EngineKind) {
        self.engine = Some(engine);
        self.restart();
    }

    /// Loads what the board holds again, which may be an upload and not the document.
    pub(super) fn restart(&mut self) {
        let (program, engine) = (self.simulation.state.program.clone(), self.engine);
        let wiring = self.next_wiring();
        self.load(move |builder| builder.build(&program, engine, wiring));
    }

    pub(super) fn set_firmware(&mut self, firmware: Firmware, file: Option<PathBuf>) {
        (self.firmware, self.firmware_file, self.document.firmware) = (firmware, file, None);
        self.watch_files();
        if self.document.lang() == Some(Lang::Basic) {
            self.run();
        }
    }

    pub(super) fn finish_jobs(&mut self) {
        while let Some(outcome) = self.loader.next_outcome() {
            if !matches!(outcome, Ok(Done::StandingIn)) {
                self.simulation.notices.withdraw(Topic::Loading);
            }
            match outcome {
                #[cfg(target_family = "wasm")]
                Ok(Done::Nothing) => {}
                Ok(Done::Running | Done::StandingIn) => self.board_has_come(false),
                Ok(Done::Playing) => self.board_has_come(true),
                Ok(Done::Opened(opened)) => self.scenario_was_opened(opened.0, opened.1),
                Ok(Done::Read(scenario)) => self.play(*scenario),
                Ok(Done::ReadyToRecord(board)) => self.record(*board),
                Ok(Done::ReadyToCheck(scenario, program)) => self.play_check(*scenario, program),
                Err(error) => self.report(&error),
            }
        }
    }

    pub(super) fn explain_reset(&mut self) {
        let state = &self.simulation.state;
        if state.program.basic_source().is_some() && !state.piloted {
            let text = "As on a real UNO, a reset clears BASIC's memory. SAVE ! keeps a program in the EEPROM, and starts it after each reset.";
            let notice =
                Notice::new(Tone::News, Topic::Run(state.now), "The board has restarted", text);
            self.simulation.notices.add(notice.offering("Load it again", Action::Run));
        }
    }
}

pub(super) fn is_reset_by_hand(update: &Update) -> bool {
    matches!(update, Update::Applied(_, input) if matches!(**input, Input::Reset(_)))
}
