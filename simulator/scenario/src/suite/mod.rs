//! Running many scenarios in parallel, with their results in a fixed order.

mod coverage;
mod file;
mod find;
mod foreign;
mod probe;
mod shard;

use std::collections::BTreeMap;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc;
use std::thread;

use unosim_board::hazards::Rulings;
use unosim_board::{Cycles, EngineKind, Firmware, Warning};
use unosim_project::Diagnostic;

pub use self::coverage::Coverage;
use self::file::run_file;
use self::find::Entry;
pub use self::find::{Found, find_files};
pub use self::shard::Shard;
pub use crate::load::is_scenario_file;
use crate::play::Rules;
use crate::programs::Programs;
use crate::{Problem, Scenario, ScenarioError, StepFailure};

/// Scenario files, in the order of their results.
pub struct Suite {
    entries: Vec<Entry>,
    found: Found,
    timeout: Option<Cycles>,
    has_wokwi_rules: bool,
    firmware: Option<Firmware>,
    updates_screenshots: bool,
    rulings: Rulings,
    is_realistic: bool,
    seed: Option<u64>,
    shakes: u32,
}

/// How to run a suite.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// The engines to run on; if there are none, each scenario's own.
    pub engines: Vec<EngineKind>,
    /// Words of which a scenario's path or name must hold one, if there are any.
    pub filters: Vec<String>,
    /// How many scenarios run at once; by default one for each core.
    pub jobs: Option<NonZeroUsize>,
    /// A folder for each run's waveforms and serial log.
    pub vcd_dir: Option<PathBuf>,
    /// Whether to note which lines of BASIC and of sketches run.
    pub coverage: bool,
    /// Asked now and then. Once it says so, the runs stop and their files are put in place.
    pub is_interrupted: Option<fn() -> bool>,
}

/// How one file did.
#[derive(Debug)]
pub struct Results {
    /// The file.
    pub path: PathBuf,
    /// Its scenario's name.
    pub name: Option<String>,
    /// What is doubtful about it.
    pub warnings: Vec<Problem>,
    /// One for each engine, or one alone for a file that does not load. None if it is filtered out.
    pub cases: Vec<Case>,
    /// The lines that ran, if [`Options::coverage`] is set.
    pub coverage: Coverage,
}

/// A scenario on one engine.
#[derive(Debug)]
pub struct Case {
    /// The engine, unless the file does not load.
    pub engine: Option<EngineKind>,
    /// How it ended.
    pub status: Status,
    /// The board time that it took.
    pub time: Cycles,
    /// Likely mistakes that the board noticed.
    pub warnings: Vec<Warning>,
}

/// How a case ended.
#[derive(Debug)]
pub enum Status {
    /// Every step passed.
    Passed,
    /// A step failed.
    Failed(Box<StepFailure>),
    /// A file could not be read or written, or has mistakes.
    Invalid(ScenarioError),
    /// It did not run on this engine, for this reason.
    Ignored(String),
}

impl Suite {
    /// Takes files, and searches folders and zips for `*.yaml` and `*.yml`.
    pub fn find(paths: &[PathBuf]) -> Self {
        let mut found = Found::search(paths, is_scenario_file);
        Self {
            entries: find::entries(std::mem::take(&mut found.files)),
            found,
            firmware: None,
            updates_screenshots: false,
            timeout: None,
            has_wokwi_rules: false,
            rulings: Rulings::default(),
            is_realistic: false,
            seed: None,
            shakes: 0,
        }
    }

    /// What the search passed over as other tools' files.
    pub fn notes(&self) -> &[Diagnostic] {
        &self.found.notes
    }

    /// Runs all BASIC on this interpreter, whichever a scenario names.
    pub fn set_firmware(&mut self, firmware: Firmware) {
        self.firmware = Some(firmware);
    }

    /// Makes each `take-screenshot` that differs from its reference replace that, and pass.
    pub fn update_screenshots(&mut self) {
        self.updates_screenshots = true;
    }

    /// Allows each wait this long, where neither it nor its scenario has a `timeout`.
    pub fn set_timeout(&mut self, timeout: Cycles) {
        self.timeout = Some(timeout);
    }

    /// Plays by wokwi-cli's rules: a `wait-serial` sees only what is printed after it starts, and a
    /// scenario has 30 s in all, or the [time-out](Self::set_timeout) if that is longer.
    pub fn use_wokwi_rules(&mut self) {
        self.has_wokwi_rules = true;
    }

    /// Rules on the hazards that a scenario does not name, and may make every board realistic.
    #[doc(hidden)]
    pub fn set_hazards(&mut self, rulings: Rulings, is_realistic: bool) {
        (self.rulings, self.is_realistic) = (rulings, is_realistic);
    }

    /// Gives every scenario this seed, in place of its own.
    #[doc(hidden)]
    pub fn set_seed(&mut self, seed: u64) {
        self.seed = Some(seed);
    }

    /// Also runs each scenario this many times as `realistic`, with the seeds from 1. Each of those
    /// runs has [`Results`] of its own, whose name holds the seed.
    #[doc(hidden)]
    pub fn shake(&mut self, times: u32) {
        self.shakes = times;
    }

    fn load(
        &self,
        entry: &Entry,
        shake: Option<u64>,
        programs: &Programs,
    ) -> Result<Scenario, ScenarioError> {
        let mut scenario = Scenario::load_with(&entry.path, programs)?;
        scenario.rulings.fall_back_on(&self.rulings);
        scenario.is_realistic |= self.is_realistic || shake.is_some();
        scenario.setup.seed = shake.or(self.seed).unwrap_or(scenario.setup.seed);
        scenario.updates_screenshots &= shake.is_none();
        scenario.timeout = scenario.timeout.or(self.timeout);
        if self.has_wokwi_rules {
            scenario.rules =
                Rules::Wokwi(Rules::wokwi_time().max(self.timeout.unwrap_or_default()));
        }
        Ok(scenario)
    }

    /// Keeps this shard's files.
    pub fn keep(&mut self, shard: Shard) {
        let mut indexes = 0..;
        self.entries.retain(|_| indexes.next().is_some_and(|index| shard.holds(index)));
    }

    /// Its files.
    pub fn files(&self) -> impl ExactSizeIterator<Item = &Path> {
        self.entries.iter().map(|entry| entry.path.as_path())
    }

    /// Runs it. `on_results` hears of the files in order, on the calling thread.
    pub fn run(&self, options: &Options, mut on_results: impl FnMut(Results)) {
        self.run_with_seeds(options, |results, _| on_results(results));
    }

    /// How many [`Results`] a run gives.
    #[doc(hidden)]
    pub fn runs(&self) -> usize {
        self.entries.len().saturating_mul(self.shakes as usize + 1)
    }

    /// [`Suite::run`], which also gives the seed of each [shaken](Suite::shake) run.
    #[doc(hidden)]
    pub fn run_with_seeds(
        &self,
        options: &Options,
        mut on_results: impl FnMut(Results, Option<u64>),
    ) {
        /// Each thread reserves address space, which a memory cap counts.
        const JOBS_PER_CORE: usize = 4;
        let cores = thread::available_parallelism().map_or(1, usize::from);
        let jobs = options.jobs.map_or(cores, usize::from).min(cores * JOBS_PER_CORE);
        let mut programs = Programs::on(self.firmware.clone());
        programs.updates_screenshots = self.updates_screenshots;
        let (programs, next) = (&programs, &AtomicUsize::new(0));
        let rounds = self.shakes as usize + 1;
        let (sender, receiver) = mpsc::channel();
        thread::scope(|scope| {
            for sender in vec![sender; jobs.min(self.runs())] {
                scope.spawn(move || {
                    while !options.is_interrupted.is_some_and(|ask| ask()) {
                        let index = next.fetch_add(1, Ordering::Relaxed);
                        let Some(entry) = self.entries.get(index / rounds) else { break };
                        let shake = Some((index % rounds) as u64).filter(|seed| *seed > 0);
                        let results =
                            run_file(entry, shake, options, self.load(entry, shake, programs));
                        if sender.send((index, (results, shake))).is_err() {
                            break;
                        }
                    }
                });
            }
            let (mut early, mut due) = (BTreeMap::new(), 0);
            for (index, results) in receiver {
                early.insert(index, results);
                while let Some((results, shake)) = early.remove(&due) {
                    on_results(results, shake);
                    due += 1;
                }
            }
        });
    }
}

impl Options {
    fn selects(&self, path: &Path, name: Option<&str>) -> bool {
        let text = format!("{}\n{}", path.display(), name.unwrap_or_default()).to_lowercase();
        self.filters.is_empty()
            || self.filters.iter().any(|word| text.contains(&word.to_lowercase()))
    }
}
