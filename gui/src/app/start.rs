//! From a [`Launch`] to a window with a running board.

use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use egui::Context;
use unosim_board::files::FileError;
use unosim_board::files::eeprom::EepromFile;
use unosim_board::live::{Command, Ending, Options};
use unosim_board::{Board, Lang, LoadError, PinSet, Program, Setup};
use unosim_circuit::Netlist;
use unosim_project::disk;
use unosim_scenario::suite::is_scenario_file;

use super::App;
use super::breakpoints::Breakpoints;
use super::layout::{Panels, Tab};
use super::testing::Recording;
use super::wiring::Wired;
use crate::model::Simulation;
use crate::model::action::Action;
use crate::model::document::{Document, Kind};
use crate::model::drafts::Drafts;
use crate::model::drawing::Drawing;
use crate::model::lesson::{Lesson, first_example};
use crate::model::loader::{BoardBuilder, Loader};
use crate::model::notices::{Notice, Tone, Topic};
use crate::model::recent::Recent;
use crate::model::test::Test;
use crate::model::test_drafts::TestDrafts;
use crate::model::watcher::Watcher;
use crate::{DiagramChoice, Error, Extras, Launch, Start};

/// A running board's news is drawn within this time, which also bounds the frame rate.
const NEWS_DELAY: Duration = Duration::from_millis(25);

const WELCOME: &str = "The arrow marks the line that is running. Change a number and press F5, or choose another program under Examples.";

impl App {
    /// Starts the board. The context must have been [prepared](App::prepare).
    pub fn new(ctx: &Context, launch: Launch) -> Result<Self, Error> {
        Self::with_extras(ctx, launch, Extras::default())
    }

    /// [`App::new`], with the options that a [`Launch`] has no field for.
    #[doc(hidden)]
    pub fn with_extras(ctx: &Context, mut launch: Launch, extras: Extras) -> Result<Self, Error> {
        let data_folder = launch.data_folder.clone();
        #[cfg(not(target_family = "wasm"))]
        let data_folder = data_folder.or_else(|| eframe::storage_dir("unosim"));
        let data_folder = data_folder.unwrap_or_else(|| disk::temp_dir().join("unosim"));
        let mut notices = Vec::new();
        if let Start::File(path) = &mut launch.start {
            let (copy, notice) = super::files::unzipped(path, &data_folder)?;
            *path = copy;
            notices.extend(notice);
        }
        let recent = Recent::open(&data_folder);
        // Until the last project has loaded, the board is at the prompt.
        let resumes = extras.resumes && recent.last().is_some();
        if resumes {
            launch.start = Start::Prompt;
        }
        let (mut document, test) = first_document(&launch)?;
        match extras.diagram {
            DiagramChoice::OfProject => {}
            DiagramChoice::File(path) => document.circuit = Drawing::open(&path),
            DiagramChoice::None => document.circuit = Drawing::default(),
        }
        let scenario = match (&launch.start, &test) {
            (Start::File(path), Some(test)) if is_scenario_file(path) => Some(test.read()?),
            _ => None,
        };
        let mut document = scenario.as_ref().map_or(document, Document::of_scenario);
        let firmware = document.firmware.clone().unwrap_or(launch.firmware.clone());
        let mut mistake = None;
        let program = match scenario
            .as_ref()
            .map_or_else(|| document.program(firmware), |it| Ok(it.program().clone()))
        {
            Err(error @ (LoadError::Rejected { .. } | LoadError::Compiler { .. })) => {
                mistake = Some(Error::from(error));
                None
            }
            program => Some(program?),
        };
        let eeprom = match &launch.eeprom {
            Some(path) => Some(EepromFile::open(path)?),
            None => usual_eeprom(&data_folder)
                .map_err(|error| {
                    notices.push(Notice::error("This window's EEPROM will not be kept", error))
                })
                .ok(),
        };

        let mut setup = Setup {
            eeprom: eeprom.as_ref().and_then(EepromFile::contents).cloned(),
            ..launch.setup.clone()
        };
        let (mut board, eeprom, set_aside) = if let Some(scenario) = &scenario {
            (scenario.board(setup.engine)?, None, Some((setup.eeprom.unwrap_or_default(), eeprom)))
        } else {
            let program = program.unwrap_or_else(|| Program::prompt(launch.firmware.clone()));
            // Only a file that the user has named outweighs the EEPROM that an image brings.
            let brings_eeprom = program.flash_image().is_some_and(|image| image.eeprom().is_some());
            setup.eeprom.take_if(|_| brings_eeprom && launch.eeprom.is_none());
            let mut board = Board::new(&program, &setup)?;
            if !document.circuit.is_bare() || board.circuit().parts().len() == 0 {
                board.wire_netlist(Arc::clone(document.circuit.netlist()));
            }
            (board, eeprom, None)
        };
        board.start_with(&launch.inputs)?;
        extras.vet.into_iter().try_for_each(|vet| vet(&board))?;

        let waker = ctx.clone();
        let options = Options {
            speed: launch.speed,
            paused: true,
            ending: Ending { after: launch.stop_after, ..Ending::default() },
            edges: PinSet::ALL,
            vcd: launch.vcd,
            eeprom,
            feed: None,
            states: true,
            history: launch.setup.files.is_none(),
            wake: Some(Box::new(move || waker.request_repaint_after(NEWS_DELAY))),
        };
        let simulation = Simulation::new(board, options)?;
        let (engine, remote) = (launch.setup.engine, simulation.remote().clone());
        let setup = Setup { parts: Vec::new(), ..launch.setup };
        let attached = launch.attach.map(|attach| attach(&remote));
        // The setup, the inputs and an outside tool can all bring parts.
        let netlist = remote.call(|session| Arc::clone(session.board().circuit().netlist()));
        let is_other = |it: &Arc<Netlist>| !it.is_wired_like(document.circuit.netlist());
        if let Some(netlist) = netlist.filter(is_other).filter(|_| scenario.is_none()) {
            document.circuit.start_from(netlist);
        }
        let mut app = Self {
            ctx: ctx.clone(),
            attached,
            simulation,
            loader: Loader::spawn(
                ctx.clone(),
                BoardBuilder { remote, setup, set_aside, own_rulings: None },
            ),
            panels: Panels::default(),
            wired: Wired::new(document.circuit.netlist()),
            document,
            recent,
            noted: None,
            drafts: Drafts::open(data_folder.join("drafts")),
            draft_due: None,
            watcher: Watcher::spawn(ctx.clone()),
            engine,
            firmware: launch.firmware,
            firmware_file: launch.firmware_file,
            breakpoints: Breakpoints::default(),
            test,
            test_drafts: TestDrafts::new(data_folder.join("test-drafts")),
            playback: None,
            lessons: Default::default(),
            help: Default::default(),
            recording: Recording::Off,
            data_folder,
            runs_scenario: scenario.is_some(),
            dialog: None,
            title: String::new(),
            is_time_up: false,
            was_warned: false,
        };
        if let Some(scenario) = scenario {
            let pilot = app.begin_playback(scenario);
            pilot.start(app.simulation.remote());
        } else if app.document.kind == Kind::Image {
            app.panels.tab = Tab::Chip;
        }
        if !launch.paused {
            app.simulation.send(Command::Resume);
        }
        app.watch_files();
        app.warn_of_document();
        if resumes && !app.resume() {
            first_example(Lang::Basic).into_iter().for_each(|example| app.open_example(example));
        }
        app.follow_lesson();
        app.greet(matches!(launch.start, Start::Example) && !app.has_lesson());
        app.tell_of_diagram();
        notices.into_iter().for_each(|notice| app.simulation.notices.add(notice));
        mistake.iter().for_each(|error| app.report(error));
        Ok(app)
    }

    fn greet(&mut self, is_example: bool) {
        // A lesson brings its own draft back.
        let draft = self.drafts.others.iter().find(|draft| !Lesson::is_start(draft.name()));
        let notice = if let Some(draft) = draft {
            let title = format!("There are unsaved edits to {}", draft.name());
            Notice::new(Tone::News, Topic::Drafts, title, "")
                .offering("Restore", Action::RestoreDraft(draft.file.clone()))
        } else if is_example {
            Notice::new(Tone::News, Topic::Outcome, "The board is running this program", WELCOME)
        } else {
            return;
        };
        self.simulation.notices.add(notice);
    }
}

/// A scenario's document is known only once it has been read.
fn first_document(launch: &Launch) -> Result<(Document, Option<Test>), FileError> {
    let lang = launch.lang.unwrap_or(Lang::Basic);
    Ok(match (&launch.start, first_example(lang)) {
        (Start::File(path), _) if is_scenario_file(path) => {
            (Document::untitled(lang), Some(Test::in_file(path)))
        }
        (Start::File(path), _) => {
            let document = Document::open(path, launch.lang)?;
            let test = document.main.path.as_deref().and_then(Test::beside);
            (document, test)
        }
        (Start::Example, Some(example)) => {
            (Document::of_example(example), Test::of_example(example))
        }
        (Start::Example | Start::Prompt, _) => (Document::untitled(lang), None),
    })
}

fn usual_eeprom(data_folder: &Path) -> Result<EepromFile, FileError> {
    disk::create_dir_all(data_folder).map_err(|error| FileError::writing(data_folder, error))?;
    EepromFile::open(&data_folder.join("eeprom.bin"))
}
