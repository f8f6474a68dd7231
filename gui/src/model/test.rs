//! The open program's scenario, and how its steps are doing.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use unosim_board::Cycles;
use unosim_board::files::SCENARIO_EXTENSIONS;
use unosim_board::files::text::TextFile;
use unosim_board::live::Remote;
use unosim_project::disk;
use unosim_scenario::examples::Example;
use unosim_scenario::{Outcome, Recorder, Scenario, ScenarioError, StepState};

use super::document::file_name;

/// A scenario's text. One in a file is read anew for each play.
#[derive(Clone)]
pub struct Test {
    pub name: String,
    pub text: String,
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
    /// What is wrong with the file comes out when it is played.
    pub fn in_file(path: &Path) -> Self {
        let text = TextFile::read(path).unwrap_or_default().text;
        Self { name: file_name(path), text, place: Place::File(path.into()), take: None }
    }

    /// The scenario of the same name as a program's file.
    pub fn beside(program: &Path) -> Option<Self> {
        let mut paths =
            SCENARIO_EXTENSIONS.into_iter().map(|extension| program.with_extension(extension));
        paths.find(|path| disk::is_file(path)).as_deref().map(Self::in_file)
    }

    pub fn of_example(example: &'static Example) -> Option<Self> {
        let name = file_name(&Path::new(example.file_name).with_extension("yaml"));
        Some(Self {
            name,
            text: example.scenario_text?.into(),
            place: Place::Example(example),
            take: None,
        })
    }

    pub fn path(&self) -> Option<&PathBuf> {
        if let Place::File(path) = &self.place { Some(path) } else { None }
    }

    pub fn is_saved(&self) -> bool {
        self.path().is_some() && self.take.is_none()
    }

    pub fn read(&self) -> Result<Scenario, ScenarioError> {
        match &self.place {
            Place::File(path) => Scenario::load(path),
            Place::Example(example) => example
                .scenario()
                .unwrap_or_else(|| Scenario::parse(&self.text, self.name.as_ref())),
        }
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
