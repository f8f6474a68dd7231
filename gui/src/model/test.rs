//! The open program's scenario, and how its steps are doing.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use unosim_board::files::SCENARIO_EXTENSIONS;
use unosim_board::files::text::TextFile;
use unosim_board::live::Remote;
use unosim_board::{Cycles, Firmware};
use unosim_project::disk;
use unosim_scenario::examples::Example;
use unosim_scenario::{Outcome, Recorder, Scenario, ScenarioError, StandIns, StepState};

use super::document::{Document, Kind};
use super::file_name;
use crate::Error;

const PATH_KEYS: [&str; 4] = ["program:", "diagram:", "firmware:", "eeprom:"];

/// A scenario's text. One in a file is read anew for each play, unless it has edits.
#[derive(Clone)]
pub struct Test {
    pub name: String,
    pub text: String,
    /// The text as it was opened or last saved.
    pub original: String,
    /// Whether its file has changed under unsaved edits.
    pub is_outdated: bool,
    /// Whether its draft is still to be looked for.
    pub is_new: bool,
    pub place: Place,
    /// The recording behind it, until the user has saved that.
    pub take: Option<Take>,
}

#[derive(Clone)]
pub enum Place {
    File(PathBuf),
    Example(&'static Example),
}

/// A finished recording.
#[derive(Clone)]
pub struct Take {
    pub recorder: Recorder,
    pub end: Cycles,
}

impl Test {
    fn new(name: String, text: String, place: Place) -> Self {
        let original = text.clone();
        Self { name, text, original, is_outdated: false, is_new: true, place, take: None }
    }

    /// What is wrong with the file comes out when it is played.
    pub fn in_file(path: &Path) -> Self {
        let text = TextFile::read(path).unwrap_or_default().text;
        Self::new(file_name(path), text, Place::File(path.into()))
    }

    /// The scenario of the same name as a program's file.
    pub fn beside(program: &Path) -> Option<Self> {
        let mut paths =
            SCENARIO_EXTENSIONS.into_iter().map(|extension| program.with_extension(extension));
        paths.find(|path| disk::is_file(path)).as_deref().map(Self::in_file)
    }

    pub fn of_example(example: &'static Example) -> Option<Self> {
        let name = file_name(&Path::new(example.file_name).with_extension("yaml"));
        Some(Self::new(name, example.scenario_text?.into(), Place::Example(example)))
    }

    pub fn path(&self) -> Option<&PathBuf> {
        if let Place::File(path) = &self.place { Some(path) } else { None }
    }

    pub fn is_saved(&self) -> bool {
        self.path().is_some() && self.take.is_none()
    }

    pub fn is_edited(&self) -> bool {
        self.text != self.original
    }

    pub fn read(&self) -> Result<Scenario, ScenarioError> {
        self.read_with(StandIns::default())
    }

    /// Reads it with the document's circuit in place of that circuit's file, and with its sketch in
    /// place of a program in another language.
    pub fn read_for(&self, document: &Document, firmware: Firmware) -> Result<Scenario, Error> {
        let (mut stand_ins, circuit) = (StandIns::default(), &document.circuit);
        if self.path().is_none() || circuit.is_edited() && circuit.path.is_some() {
            stand_ins.diagram = Some(circuit.diagram().to_json());
            stand_ins.diagram_file = self.path().and(circuit.path.clone());
        }
        if self.path().is_some() || document.kind != Kind::Sketch {
            let scenario = self.read_with(stand_ins.clone())?;
            if document.kind != Kind::Sketch || scenario.program().lang().is_none() {
                return Ok(scenario);
            }
        }
        stand_ins.program = Some(document.program(firmware)?);
        Ok(self.read_with(stand_ins)?)
    }

    fn read_with(&self, stand_ins: StandIns) -> Result<Scenario, ScenarioError> {
        match &self.place {
            Place::Example(example) => example.read_scenario(&self.text, stand_ins),
            Place::File(path) if self.is_edited() => {
                Scenario::parse_with_stand_ins(&self.text, path, stand_ins)
            }
            Place::File(path) => Scenario::load_with_stand_ins(path, stand_ins),
        }
    }

    /// Takes the edits of a recording that has been written anew, as this one. The lines that name
    /// its files have changed with its place.
    pub fn take_edits_of(&mut self, old: &Self) {
        let moved = |line: &str| {
            let key = line.split_inclusive(':').next().filter(|it| PATH_KEYS.contains(it))?;
            let is_untouched = old.original.lines().any(|it| it == line);
            self.original.lines().find(|new| is_untouched && new.starts_with(key))
        };
        self.text = old.text.lines().flat_map(|line| [moved(line).unwrap_or(line), "\n"]).collect();
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Mark {
    NotReached,
    UnderWay,
    Passed,
    Failed,
}

#[derive(Clone)]
pub struct Progress {
    /// One for each step.
    pub marks: Vec<Mark>,
    /// The step that started last.
    pub latest: usize,
    pub outcome: Option<Outcome>,
}

/// One play of a scenario.
pub struct Playback {
    pub scenario: Scenario,
    progress: Arc<Mutex<Progress>>,
}

impl Playback {
    pub fn new(scenario: Scenario) -> (Self, Pilot) {
        let marks = vec![Mark::NotReached; scenario.steps().len()];
        let progress = Arc::new(Mutex::new(Progress { marks, latest: 0, outcome: None }));
        let playback = Self { scenario: scenario.clone(), progress: Arc::clone(&progress) };
        (playback, Pilot { scenario, progress })
    }

    /// False also where the pilot was dropped before it could start.
    pub fn is_under_way(&self) -> bool {
        Arc::strong_count(&self.progress) > 1
    }

    pub fn progress(&self) -> MutexGuard<'_, Progress> {
        lock(&self.progress)
    }
}

/// What plays a [`Playback`] on the board.
pub struct Pilot {
    scenario: Scenario,
    progress: Arc<Mutex<Progress>>,
}

impl Pilot {
    pub fn start(self, remote: &Remote) {
        remote.resumable_pilot(move |rig| {
            Box::pin(async move {
                let on_step = |index, state: StepState<'_>| self.mark(index, state);
                let outcome = self.scenario.play_resumably(rig, on_step).await;
                lock(&self.progress).outcome = Some(outcome);
            })
        });
    }

    fn mark(&self, index: usize, state: StepState<'_>) {
        let mut progress = lock(&self.progress);
        progress.marks[index] = match state {
            StepState::Started => Mark::UnderWay,
            StepState::Passed => Mark::Passed,
            StepState::Failed(_) => Mark::Failed,
        };
        if state == StepState::Started {
            progress.latest = index;
        }
    }
}

fn lock(progress: &Mutex<Progress>) -> MutexGuard<'_, Progress> {
    progress.lock().unwrap_or_else(PoisonError::into_inner)
}
