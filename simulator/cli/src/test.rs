//! `unosim test`: scenarios, with reports for people and for CI.

use std::io::{self, IsTerminal, Write};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::time::Instant;
use std::{env, fs};

use crossterm::style::{Color, Stylize};
use unosim_board::files::{FileError, Output, write_atomically};
use unosim_board::{BoardTime, Cycles, EngineKind, Firmware};
use unosim_project::diagnostic::{Grade, escape, escape_path};
use unosim_scenario::Problem;
use unosim_scenario::report::{self, Tally, github, junit};
use unosim_scenario::suite::{self, Coverage, Results, Shard, Status, Suite};

use crate::exit::{Error, Exit, github_workspace, print, say, tell};
use crate::hazards::HazardOptions;
use crate::options::LibraryOptions;
use crate::signals;

pub const EXAMPLES: &str = "\
Examples:
  unosim test                              all of scenarios/, or else of this folder
  unosim test lamp.yaml --vcd-dir waves    keep the waveforms and the serial log
  unosim test --engine avr --shard 2/4 --junit report.xml
  unosim test --deny all --shake 20        fail on hazards, and on what a real board leaves to chance
  unosim test --coverage                   show the lines that nothing reached";

#[derive(clap::Args)]
pub struct Args {
    /// Scenario files, or folders and zips to search for *.yaml and *.yml [default: scenarios/, else .]
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,

    /// Run on avr, native or simavr; repeatable [default: each scenario's engines]
    #[arg(long = "engine", value_name = "ENGINE", value_delimiter = ',')]
    engines: Vec<EngineKind>,

    /// The interpreter for all BASIC: nanobasic, nanobasic32, or any nanoBASIC build as HEX or ELF
    /// [default: each scenario's firmware]
    #[arg(long, value_name = "NAME|IMAGE")]
    firmware: Option<String>,

    #[command(flatten)]
    libraries: LibraryOptions,

    /// Run only scenarios with TEXT in their path or name; repeatable
    #[arg(long = "filter", value_name = "TEXT")]
    filters: Vec<String>,

    /// Rewrite the pictures that `take-screenshot` compares with
    #[arg(long)]
    update_screenshots: bool,

    /// The board time allowed to each wait, unless its scenario sets one [default: 10s]
    #[arg(long, value_name = "DURATION", value_parser = Cycles::parse)]
    timeout: Option<Cycles>,

    /// Play by wokwi-cli's rules: a wait-serial sees only what is printed after it starts, and a
    /// scenario has 30 s in all
    #[arg(long)]
    wokwi: bool,

    #[command(flatten)]
    hazards: HazardOptions,

    /// Also run each scenario N times as --realistic, with the seeds 1 to N
    #[arg(long, value_name = "N", default_value_t = 0, hide_default_value = true)]
    shake: u32,

    /// Seeds all that is random [default: each scenario's seed]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,

    /// Write a JUnit XML report
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,

    /// Write each run's waveforms and serial log into DIR
    #[arg(long, value_name = "DIR")]
    vcd_dir: Option<PathBuf>,

    /// Run up to N scenarios at once [default: one for each core]
    #[arg(long, short, value_name = "N")]
    jobs: Option<NonZeroUsize>,

    /// Run the Ith of N parts of the suite, with I from 1
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,

    /// Show which lines of BASIC and of sketches no scenario reached, and write lcov to FILE [default: lcov.info]
    #[arg(long, value_name = "FILE", num_args = 0..=1, require_equals = true, default_missing_value = "lcov.info")]
    coverage: Option<PathBuf>,
}

pub fn run(args: &Args) -> Result<Exit, Error> {
    args.engines.iter().try_for_each(|engine| engine.availability()).map_err(Error::bad_input)?;
    args.libraries.apply()?;
    args.outputs().try_for_each(|(output, path)| output.vet(path))?;
    let suite = args.suite()?;
    args.make_folders()?;
    let options = suite::Options {
        engines: args.engines.clone(),
        filters: args.filters.clone(),
        jobs: args.jobs,
        vcd_dir: args.vcd_dir.clone(),
        coverage: args.coverage.is_some(),
        // Only these files are open for long, and would be left behind as drafts.
        is_interrupted: args.vcd_dir.is_some().then_some(signals::is_caught as fn() -> bool),
    };
    if options.is_interrupted.is_some() {
        signals::catch();
    }

    let mut screen = Screen::new(suite.files().len(), suite.runs());
    let (mut files, mut coverage) = (Vec::new(), Coverage::default());
    let mut told = Vec::new();
    suite.run_with_seeds(&options, |mut results, shake| {
        if signals::is_caught() {
            return;
        }
        match shake {
            Some(seed) => {
                args.say_how_to_repeat(&mut results, seed);
                results.warnings.retain(|warning| !told.contains(&gist(warning)));
            }
            None => told.clear(),
        }
        told.extend(results.warnings.iter().map(gist));
        screen.tell(&results);
        coverage.merge(std::mem::take(&mut results.coverage));
        files.push(results);
    });
    signals::die_if_caught();
    screen.tell_failures(&files);
    if args.coverage.is_some() {
        say!("\n{coverage}");
    }
    let tally = Tally::of(&files);
    let exit = match tally {
        Tally { invalid: 1.., .. } => Exit::BadInput,
        Tally { failed: 1.., .. } => Exit::Failure,
        // A shard may rightly be left with nothing to run.
        Tally { passed: 0, .. } if args.shard.is_none() => Exit::BadInput,
        _ => Exit::Success,
    };
    screen.sum_up(tally, exit);

    if let Some(path) = &args.junit {
        write_atomically(
            path,
            &junit::xml(&files).map_err(|error| FileError::writing(path, error))?,
        )?;
    }
    if let Some(path) = &args.coverage {
        write_atomically(path, coverage.lcov().as_bytes())?;
    }
    if exit == Exit::BadInput && tally.invalid == 0 {
        let cause = if tally.ignored > 0 {
            "none can run on the engines asked for"
        } else {
            "none matches --filter"
        };
        return Err(Error::bad_input(format!("no scenario ran: {cause}")));
    }
    Ok(exit)
}

/// The key by which a shaken run's warning repeats an earlier one, whose wording may differ.
fn gist(warning: &Problem) -> (Option<usize>, String) {
    (warning.line, warning.message.split(". ").next().unwrap_or_default().to_owned())
}

pub fn print_schema() -> Result<Exit, Error> {
    print(unosim_scenario::json_schema().as_bytes()).map(|()| Exit::Success)
}

impl Args {
    fn suite(&self) -> Result<Suite, Error> {
        let usual = if Path::new("scenarios").is_dir() { "scenarios" } else { "." };
        let paths = if self.paths.is_empty() { vec![usual.into()] } else { self.paths.clone() };
        let mut suite = Suite::find(&paths);
        suite.notes().iter().for_each(tell);
        if suite.files().len() == 0 {
            let places: Vec<_> = paths.iter().map(|path| escape_path(path)).collect();
            return Err(Error::bad_input(format!(
                "found no scenario (*.yaml or *.yml) in {}",
                places.join(", ")
            )));
        }
        self.shard.into_iter().for_each(|shard| suite.keep(shard));
        if self.update_screenshots {
            suite.update_screenshots();
        }
        self.timeout.into_iter().for_each(|timeout| suite.set_timeout(timeout));
        suite.set_hazards(self.hazards.rulings()?, self.hazards.realistic);
        self.seed.into_iter().for_each(|seed| suite.set_seed(seed));
        suite.shake(self.shake);
        if self.wokwi {
            suite.use_wokwi_rules();
        }
        if let Some(name) = &self.firmware {
            suite.set_firmware(Firmware::open(name, Path::new(""))?);
        }
        Ok(suite)
    }

    /// Adds to each failure of a shaken run the command that repeats it.
    fn say_how_to_repeat(&self, results: &mut Results, seed: u64) {
        let option = |name: &str, value: String| [name.to_owned(), value];
        let folders = self.libraries.folders.iter();
        let options = (folders.map(|it| option("--library", it.display().to_string())))
            .chain(self.firmware.clone().map(|name| option("--firmware", name)))
            .chain(
                self.timeout
                    .map(|it| option("--timeout", format!("{}ns", u128::from(it.0) * 125 / 2))),
            );
        let wokwi = self.wokwi.then(|| "--wokwi".to_owned());
        let words: Vec<_> = options.flatten().chain(wokwi).chain(self.hazards.words()).collect();
        let path = results.path.to_string_lossy();
        let path = if path.starts_with('-') { format!("./{path}") } else { path.into() };
        for case in &mut results.cases {
            let (Status::Failed(failure), Some(engine)) = (&mut case.status, case.engine) else {
                continue;
            };
            let start =
                ["unosim", "test", &path, "--engine", engine.name(), "--realistic", "--seed"];
            let seed = seed.to_string();
            let all = start.into_iter().chain([&*seed]).chain(words.iter().map(String::as_str));
            let command = shlex::try_join(all).unwrap_or_default();
            failure.step += &format!("\n{:>13} {}", "to repeat:", escape(&command));
        }
    }

    fn outputs(&self) -> impl Iterator<Item = (Output, &Path)> {
        let junit = self.junit.as_deref().map(|path| (Output::Junit, path));
        junit.into_iter().chain(self.coverage.as_deref().map(|path| (Output::Coverage, path)))
    }

    /// Makes the reports' folders first, so that a long run is not lost for want of one.
    fn make_folders(&self) -> Result<(), Error> {
        let parents = self.outputs().filter_map(|(_, path)| path.parent());
        let mut folders = parents.chain(self.vcd_dir.as_deref());
        Ok(folders.try_for_each(|folder| {
            fs::create_dir_all(folder).map_err(|error| FileError::writing(folder, error))
        })?)
    }
}

/// Writes the report. Only a terminal gets colour, progress and wall time.
struct Screen {
    is_terminal: bool,
    has_colour: bool,
    started: Instant,
    runs: usize,
    done: usize,
}

impl Screen {
    fn new(files: usize, runs: usize) -> Self {
        let is_terminal = io::stderr().is_terminal() && env::var("TERM").as_deref() != Ok("dumb");
        let has_colour =
            is_terminal && env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
        say!("running {files} scenario{}", if files == 1 { "" } else { "s" });
        let screen = Self { is_terminal, has_colour, started: Instant::now(), runs, done: 0 };
        screen.show_progress(true);
        screen
    }

    fn painted(&self, text: &str, colour: Color) -> String {
        if self.has_colour { text.with(colour).to_string() } else { text.into() }
    }

    fn show_progress(&self, is_shown: bool) {
        const WIDTH: usize = 30;
        const CLEAR_LINE: &str = "\r\x1B[K";
        if self.is_terminal {
            let bar = "=".repeat(WIDTH * self.done / self.runs.max(1));
            let progress = format!("[{bar:WIDTH$}] {}/{}", self.done, self.runs);
            let _ = write!(io::stderr(), "{CLEAR_LINE}{}", if is_shown { &progress } else { "" });
        }
    }

    fn tell(&mut self, results: &Results) {
        self.show_progress(false);
        for case in &results.cases {
            let colour = match case.status {
                Status::Passed => Color::Green,
                Status::Ignored(_) => Color::Yellow,
                Status::Failed(_) | Status::Invalid(_) => Color::Red,
            };
            say!(
                "test {} ... {}",
                report::title(results, case),
                self.painted(&report::verdict(case), colour)
            );
        }
        for warning in report::warnings(results) {
            let told = warning.diagnostic(Grade::Warning);
            let label = told.name.map_or("warning:".into(), |name| format!("warning[{name}]:"));
            let told = told.to_string();
            say!("{}", told.replacen(&label, &self.painted(&label, Color::Yellow), 1));
        }
        if let Some(workspace) = github_workspace() {
            github::annotations(results, Some(&workspace))
                .iter()
                .for_each(|command| say!("{command}"));
        }
        self.done += 1;
        self.show_progress(true);
    }

    fn tell_failures(&self, files: &[Results]) {
        self.show_progress(false);
        let cases =
            files.iter().flat_map(|results| results.cases.iter().map(move |case| (results, case)));
        let failures = cases.filter_map(|(results, case)| {
            Some((report::title(results, case), report::failure(results, case)?))
        });
        let failures: Vec<_> = failures.collect();
        if !failures.is_empty() {
            say!("\nfailures:");
            failures.iter().for_each(|(title, details)| say!("\n---- {title} ----\n{details}"));
            say!("\nfailures:");
            failures.iter().for_each(|(title, _)| say!("    {title}"));
        }
    }

    fn sum_up(&self, tally: Tally, exit: Exit) {
        let result = if exit == Exit::Success {
            self.painted("ok", Color::Green)
        } else {
            self.painted("FAILED", Color::Red)
        };
        let took = Some(self.started.elapsed()).filter(|_| self.is_terminal);
        let took = took.map(|took| format!("; finished in {:.2}s", took.as_secs_f64()));
        say!("\ntest result: {result}. {tally}{}", took.unwrap_or_default());
    }
}
