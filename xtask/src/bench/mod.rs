//! Measures a release build of `unosim` against its goals, and prints Markdown tables.

mod coverage;
mod firmware;
mod hazards;
mod interpreter;
mod limits;
mod parts;
mod peers;
mod process;
mod release;
mod waiting;
mod window;
mod workloads;

use std::env::consts::EXE_SUFFIX;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use clap::ValueEnum;

use crate::root;

const CLOCK_HZ: f64 = 16e6;
/// The share by which two medians of the same thing can differ.
const NOISE: f64 = 0.05;
const HEADLESS: &[&str] = &["--package", "unosim", "--no-default-features"];

#[derive(clap::Args)]
pub struct Options {
    /// The parts to run. By default, all.
    parts: Vec<Part>,
    /// Measure this binary instead of building one.
    #[arg(long, value_name = "FILE")]
    unosim: Option<PathBuf>,
    /// Take this binary for the last release instead of building that from git.
    #[arg(long, value_name = "FILE")]
    release: Option<PathBuf>,
    /// Use this `simavr-peer` instead of building one.
    #[arg(long, value_name = "FILE")]
    simavr: Option<PathBuf>,
    /// Leave out avr8js and QEMU even if they are installed.
    #[arg(long)]
    only_simavr: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum Part {
    /// Five workloads, beside the release, simavr, avr8js and QEMU.
    Peers,
    /// Sketches that wait in a loop, beside the release.
    Waiting,
    /// CPU-bound C without machine code, beside simavr.
    Interpreter,
    /// Sketches that keep parts busy, beside simavr and the release.
    Parts,
    /// A blink that is mostly asleep, and the time to start.
    Idle,
    /// Peak memory.
    Memory,
    /// Suites of 1,000 and 10,000 scenarios.
    Scenarios,
    /// Compiled programs with and without `--coverage`.
    Coverage,
    /// The five workloads, with and without looking for hazards.
    Hazards,
    /// The BASIC firmware's cycles, and the native engine's estimate of them.
    Firmware,
    /// The window's peak memory over an hour with a display.
    Window,
}

/// What every part needs, and the goals that they have measured so far.
struct Benchmarks {
    binary: PathBuf,
    /// These two are built when a part first asks for them.
    release: Option<PathBuf>,
    simavr: Option<PathBuf>,
    /// Holds what is built or written for the runs.
    scratch: PathBuf,
    goals: Vec<Goal>,
}

struct Goal {
    what: String,
    wanted: String,
    measured: String,
    is_met: bool,
}

pub fn run(options: &Options) -> Result<()> {
    let binary = match &options.unosim {
        Some(binary) => std::path::absolute(binary)?,
        None => build("unosim", HEADLESS)?,
    };
    let mut bench = Benchmarks {
        binary,
        release: options.release.as_ref().map(std::path::absolute).transpose()?,
        simavr: options.simavr.as_ref().map(std::path::absolute).transpose()?,
        scratch: root().join("target/bench"),
        goals: Vec::new(),
    };
    fs::create_dir_all(&bench.scratch)?;
    let parts = if options.parts.is_empty() { Part::value_variants() } else { &options.parts };
    for part in parts {
        match part {
            Part::Peers => peers::compare(&mut bench, options.only_simavr)?,
            Part::Waiting => waiting::compare(&mut bench)?,
            Part::Interpreter => interpreter::compare(&mut bench)?,
            Part::Parts => parts::compare(&mut bench)?,
            Part::Idle => limits::idle(&mut bench)?,
            Part::Memory => limits::memory(&mut bench)?,
            Part::Scenarios => limits::scenarios(&mut bench)?,
            Part::Coverage => coverage::cost(&mut bench)?,
            Part::Hazards => hazards::cost(&mut bench)?,
            Part::Firmware => firmware::cycles(&mut bench)?,
            Part::Window => window::memory(&mut bench, options.unosim.as_deref())?,
        }
    }
    heading(&["What", "Goal", "Measured"]);
    for Goal { what, wanted, measured, is_met } in &bench.goals {
        println!("| {what} | {wanted} | {measured}{} |", if *is_met { "" } else { " (missed)" });
    }
    let missed = bench.goals.iter().filter(|goal| !goal.is_met).count();
    ensure!(missed == 0, "{missed} of {} goals were missed", bench.goals.len());
    Ok(())
}

impl Benchmarks {
    /// `unosim run` on that file, still open to more arguments.
    fn run(&self, file: &Path) -> Command {
        let mut command = Command::new(&self.binary);
        command.arg("run").arg(file);
        command
    }

    /// The same arguments for the last release's `unosim`.
    fn on_release(&mut self, ours: &Command) -> Result<Command> {
        let binary = self.release.take().map_or_else(|| release::build(&self.scratch), Ok)?;
        let mut command = Command::new(self.release.insert(binary));
        command.args(ours.get_args());
        Ok(command)
    }

    /// The program that runs a raw flash image and a raw EEPROM image on simavr.
    fn simavr(&mut self) -> Result<PathBuf> {
        let build = || {
            build("simavr-peer", &["--package", "xtask", "--features", "simavr"])
                .context("simavr needs clang, libclang-dev, libelf-dev and make")
        };
        let binary = self.simavr.take().map_or_else(build, Ok)?;
        Ok(self.simavr.insert(binary).clone())
    }

    fn record(&mut self, what: &str, wanted: &str, measured: String, is_met: bool) {
        let (what, wanted) = (what.to_owned(), wanted.to_owned());
        self.goals.push(Goal { what, wanted, measured, is_met });
    }
}

/// A file in benchmarks/.
fn source(name: &str) -> PathBuf {
    root().join("benchmarks").join(name)
}

/// Builds one of the workspace's binaries for release.
fn build(binary: &str, arguments: &[&str]) -> Result<PathBuf> {
    build_in(root(), binary, arguments)
}

fn build_in(workspace: &Path, binary: &str, arguments: &[&str]) -> Result<PathBuf> {
    let target = workspace.join("target");
    let mut cargo = Command::new(env!("CARGO"));
    cargo.current_dir(workspace).args(["build", "--release", "--bin", binary]).args(arguments);
    ensure!(cargo.arg("--target-dir").arg(&target).status()?.success(), "can't build {binary}");
    Ok(target.join("release").join(format!("{binary}{EXE_SUFFIX}")))
}

/// Starts a table.
fn heading(columns: &[&str]) {
    println!("\n| {} |\n{}|", columns.join(" | "), "|---".repeat(columns.len()));
}
