//! Playing scenarios, and recording new ones.

use std::path::{Path, PathBuf};
use std::sync::mpsc::{Receiver, channel};

use unosim_board::files::FileError;
use unosim_board::live::{Command, Update};
use unosim_board::{Board, Cycles};
use unosim_scenario::{Recorder, Scenario};

use super::App;
use super::layout::Tab;
use crate::model::background;
use crate::model::document::{Document, Kind};
use crate::model::loader::Done;
use crate::model::notices::{Notice, Tone, Topic};
use crate::model::test::{Pilot, Playback, Take, Test};
use crate::panels::test::Activity;

/// The latest recording is kept under this name in the data folder.
const LATEST_RECORDING: &str = "recording.yaml";

pub(super) enum Recording {
    Off,
    /// Waiting for its board to be installed.
    Armed(Recorder),
    On(Recorder),
    /// Its board has been replaced.
    Cut(Take),
    /// Being checked and written to this file, in the background.
    Writing(Take, PathBuf, Receiver<Result<(), String>>),
}

impl Recording {
    /// `now` is the latest board time that has been shown.
    pub fn follow(&mut self, update: &Update, now: Cycles) {
        if let Self::On(recorder) = self {
            recorder.hear(update);
        }
        if matches!(update, Update::Loaded) {
            *self = match std::mem::replace(self, Self::Off) {
                Self::Armed(recorder) => Self::On(recorder),
                Self::On(recorder) => Self::Cut(Take { recorder, end: now }),
                other => other,
            };
        }
    }

    pub fn activity(&self) -> Activity {
        match self {
            Self::Off => Activity::Idle,
            Self::Armed(recorder) | Self::On(recorder) => {
                Activity::Recording { inputs: recorder.input_count() }
            }
            Self::Cut(_) | Self::Writing(..) => Activity::Writing,
        }
    }
}

impl App {
    /// Shows its program in the editor, and plays it.
    pub(super) fn open_scenario(&mut self, path: &Path) {
        let test = Test::in_file(path);
        self.loader.order(move |_| Ok(Done::Opened(Box::new((test.read()?, test)))));
    }

    pub(super) fn scenario_was_opened(&mut self, scenario: Scenario, test: Test) {
        let document = Document::of_scenario(&scenario);
        let is_open = (&document.main.path, &document.main.text)
            == (&self.document.main.path, &self.document.main.text);
        if is_open || self.replace_document(document) {
            self.test = Some(test);
            self.watch_files();
            self.play(scenario);
        }
    }

    pub(super) fn play_test(&mut self) {
        let Some(test) = self.test.clone().filter(|_| self.make_ready()) else { return };
        let (document, firmware) = (self.document.clone(), self.firmware().clone());
        // A program that is written in the scenario may have been edited there.
        let is_inside = test.path().is_some() && document.main.path.is_none();
        let brings_program = is_inside && test.is_edited() && !document.is_edited();
        self.loader.order(move |_| {
            let scenario = test.read_for(&document, firmware)?;
            Ok(match brings_program {
                true => Done::Opened(Box::new((scenario, test))),
                false => Done::Read(Box::new(scenario)),
            })
        });
    }

    /// Plays the scenario on the program as it is in the editor.
    pub(super) fn play(&mut self, scenario: Scenario) {
        self.set_circuit_aside();
        let engine = self.engine.filter(|engine| scenario.engines().contains(engine));
        let is_edited = self.document.lang().is_some()
            && scenario.program().text().unwrap_or_default() != self.document.main.text;
        let edited = is_edited.then(|| self.document.clone());
        let (pilot, breakpoints) = (self.begin_playback(scenario.clone()), self.take_breakpoints());
        self.loader.order(move |builder| {
            let mut board = scenario.board(engine)?;
            if let Some(document) = edited {
                let program =
                    document.program(scenario.program().firmware().cloned().unwrap_or_default())?;
                board = board.reprogrammed(&program, Some(board.engine()))?;
            }
            builder.install_for_scenario(board);
            breakpoints.send(&builder.remote);
            pilot.start(&builder.remote);
            builder.remote.send(Command::Resume);
            Ok(Done::Playing)
        });
    }

    pub(super) fn begin_playback(&mut self, scenario: Scenario) -> Pilot {
        let (playback, pilot) = Playback::new(scenario);
        (self.playback, self.panels.tab) = (Some(playback), Tab::Test);
        self.panels.test.show_steps();
        self.lessons.call_off_check();
        pilot
    }

    pub(super) fn start_recording(&mut self) {
        // A recording names a sketch by its file.
        let is_named = self.document.kind != Kind::Sketch || self.document.main.path.is_some();
        if (is_named || self.save()) && self.make_ready() {
            let (document, firmware, engine) =
                (self.document.clone(), self.firmware().clone(), self.engine);
            let wiring = self.next_wiring();
            self.loader.order(move |builder| {
                Ok(Done::ReadyToRecord(Box::new(builder.build(
                    &document.program(firmware)?,
                    engine,
                    wiring,
                )?)))
            });
        }
    }

    pub(super) fn record(&mut self, board: Board) {
        let recorder = Recorder::new(&board);
        let recorder = self
            .firmware_file
            .iter()
            .fold(recorder, |recorder, file| recorder.with_firmware_file(file));
        (self.recording, self.playback, self.panels.tab) =
            (Recording::Armed(recorder), None, Tab::Test);
        self.load(move |_| Ok(board));
    }

    pub(super) fn stop_recording(&mut self) {
        self.recording = match std::mem::replace(&mut self.recording, Recording::Off) {
            Recording::On(recorder) => {
                Recording::Cut(Take { recorder, end: self.simulation.state.now })
            }
            Recording::Armed(_) => Recording::Off,
            other => other,
        };
    }

    pub(super) fn follow_recording(&mut self) {
        match &self.recording {
            Recording::Cut(take) => {
                self.write_take(take.clone(), self.data_folder.join(LATEST_RECORDING))
            }
            Recording::Writing(take, path, outcome) => {
                let Ok(outcome) = outcome.try_recv() else { return };
                let (test, is_named) = (Test::in_file(path), !path.starts_with(&self.data_folder));
                let mut test = Test { take: (!is_named).then(|| take.clone()), ..test };
                let edited = self.test.as_ref().filter(|old| is_named && old.is_edited());
                edited.into_iter().for_each(|old| test.take_edits_of(old));
                self.recording = Recording::Off;
                if self.succeeded("The recording was not saved", outcome).is_some() {
                    let advice = "It was played back, and the board gave the same answers. Save the test to keep it.";
                    self.simulation.notices.add(match is_named {
                        true => Notice::saved(&test.name),
                        false => {
                            Notice::new(Tone::News, Topic::Outcome, "The recording passed", advice)
                        }
                    });
                    (self.test, self.playback, self.panels.tab) = (Some(test), None, Tab::Test);
                    if self.test.as_ref().is_some_and(Test::is_edited) {
                        self.save_test();
                    }
                    self.watch_files();
                }
            }
            _ => {}
        }
    }

    fn write_take(&mut self, mut take: Take, path: PathBuf) {
        let (program, diagram) = (&self.document.main.path, &self.document.circuit.path);
        take.recorder = take.recorder.with_files(program.as_deref(), diagram.as_deref());
        let (reply, outcome) = channel();
        let (name, ctx) = (format!("A recording of {}", self.document.main.name), self.ctx.clone());
        self.recording = Recording::Writing(take.clone(), path.clone(), outcome);
        background::spawn(move || {
            let _ = reply.send(
                take.recorder.save(&name, &path, take.end).map_err(|error| error.to_string()),
            );
            ctx.request_repaint();
        });
    }

    /// A recording is written anew, since it names its program by a path from its own file.
    pub(super) fn save_scenario(&mut self, path: &Path) -> Result<(), FileError> {
        match self.test.clone() {
            Some(Test { take: Some(take), .. }) => self.write_take(take, path.into()),
            _ => self.write_test(path)?,
        }
        Ok(())
    }
}
