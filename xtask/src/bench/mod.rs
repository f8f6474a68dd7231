//! Measures a release build of `unosim` against its goals, and prints Markdown tables.

mod coverage;
mod firmware;
mod hazards;
mod limits;
mod peers;
mod process;
mod workloads;

use std::env::consts::EXE_SUFFIX;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Result, ensure};
use clap::ValueEnum;

use crate::root;

const CLOCK_HZ: f64 = 16e6;

#[derive(clap::Args)]
pub struct Options {
    /// The parts to run. By default, all.
    parts: Vec<Part>,
    /// Measure this binary instead of building one.
    #[arg(long, value_name = "FILE")]
    unosim: Option<PathBuf>,
    /// Leave out avr8js and QEMU even if they are installed.
    #[arg(long)]
    only_simavr: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum Part {
    /// Five workloads, beside simavr, avr8js and QEMU.
    Peers,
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
}

/// What every part needs, and the goals that they have measured so far.
struct Benchmarks {
    binary: PathBuf,
    /// Holds what is built or written for the runs.
    scratch: PathBuf,
    goals: Vec<Goal>,
}

struct Goal {
    what: String,
    wanted: &'static str,
    measured: String,
    is_met: bool,
}

pub fn run(options: &Options) -> Result<()> {
    let binary = match &options.unosim {
        Some(binary) => std::path::absolute(binary)?,
        None => build("unosim", &["--package", "unosim", "--no-default-features"])?,
    };
    let mut bench = Benchmarks { binary, scratch: root().join("target/bench"), goals: Vec::new() };
    fs::create_dir_all(&bench.scratch)?;
    let parts = if options.parts.is_empty() { Part::value_variants() } else { &options.parts };
    for part in parts {
        match part {
            Part::Peers => peers::compare(&mut bench, options.only_simavr)?,
            Part::Idle => limits::idle(&mut bench)?,
            Part::Memory => limits::memory(&mut bench)?,
            Part::Scenarios => limits::scenarios(&mut bench)?,
            Part::Coverage => coverage::cost(&mut bench)?,
            Part::Hazards => hazards::cost(&mut bench)?,
            Part::Firmware => firmware::cycles(&mut bench)?,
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

    fn record(&mut self, what: &str, wanted: &'static str, measured: String, is_met: bool) {
        self.goals.push(Goal { what: what.to_owned(), wanted, measured, is_met });
    }
}

/// A file in benchmarks/.
fn source(name: &str) -> PathBuf {
    root().join("benchmarks").join(name)
}

/// Builds one of the workspace's binaries for release.
fn build(binary: &str, arguments: &[&str]) -> Result<PathBuf> {
    let target = root().join("target");
    let mut cargo = Command::new(env!("CARGO"));
    cargo.current_dir(root()).args(["build", "--release", "--bin", binary]).args(arguments);
    ensure!(cargo.arg("--target-dir").arg(&target).status()?.success(), "can't build {binary}");
    Ok(target.join("release").join(format!("{binary}{EXE_SUFFIX}")))
}

/// Starts a table.
fn heading(columns: &[&str]) {
    println!("\n| {} |\n{}|", columns.join(" | "), "|---".repeat(columns.len()));
}
