//! What `unosim test --coverage` costs a compiled program.

use std::fs;
use std::path::Path;
use std::process::Command;
use std::time::Instant;

use anyhow::{Result, ensure};

use super::process::{finish, median};
use super::{Benchmarks, heading, source, workloads};

pub fn cost(bench: &mut Benchmarks) -> Result<()> {
    let programs = [
        ("CPU-bound C", workloads::compile_c(bench)?, "checksum 50ecd9a8"),
        ("Busy peripherals", source("Busy"), "total 0"),
        ("`delay()`", source("Delay"), "20 seconds"),
    ];
    let mut worst = 0.0_f64;
    heading(&["Workload", "Plain", "With `--coverage`", "Ratio"]);
    for (name, program, last_line) in programs {
        let scenario = bench.scratch.join("coverage.yaml");
        let steps =
            format!("[{{set-analog: {{pin: A0, value: 0}}}}, {{wait-serial: {last_line}}}]");
        fs::write(&scenario, format!("program: {program:?}\ntimeout: 1min\nsteps: {steps}\n"))?;
        // A sketch is compiled on its first run.
        finish(&mut test(bench, &scenario))?;
        let plain = time(&mut test(bench, &scenario), "1 passed")?;
        let covered = time(test(bench, &scenario).arg("--coverage"), " lines reached")?;
        println!("| {name} | {plain:.3} s | {covered:.3} s | {:.2} |", covered / plain);
        worst = worst.max(covered / plain);
    }
    let what = "`--coverage` of a compiled program";
    bench.record(what, "At most 2 × the plain run", format!("{worst:.2} × at most"), worst <= 2.0);
    Ok(())
}

fn test(bench: &Benchmarks, scenario: &Path) -> Command {
    let mut command = Command::new(&bench.binary);
    command.current_dir(&bench.scratch).arg("test").arg(scenario);
    command
}

/// Its report must hold `expected`.
fn time(command: &mut Command, expected: &str) -> Result<f64> {
    median(|| {
        let start = Instant::now();
        let report = finish(command)?.stderr;
        let elapsed = start.elapsed();
        let report = String::from_utf8_lossy(&report);
        ensure!(report.contains(expected), "{command:?} did not report `{expected}`: {report}");
        Ok(elapsed)
    })
}
