//! What looking for hazards costs.

use std::process::Command;
use std::time::Duration;

use anyhow::Result;

use super::process::time_to_exit;
use super::workloads::{self, Workload};
use super::{Benchmarks, heading};

const ROUNDS: usize = 15;

pub fn cost(bench: &mut Benchmarks) -> Result<()> {
    let mut worst = 0.0_f64;
    heading(&["Workload", "With `--allow all`", "Looking for hazards", "Ratio"]);
    for Workload { name, mut command, expected, .. } in workloads::build_all(bench)? {
        let mut blind = Command::new(command.get_program());
        blind.args(command.get_args()).args(["--allow", "all"]);
        // The difference is less than a shared machine's noise, so the two take turns.
        let (mut plain, mut looking) = (Duration::MAX, Duration::MAX);
        for _ in 0..ROUNDS {
            plain = plain.min(time_to_exit(&mut blind, &expected)?);
            looking = looking.min(time_to_exit(&mut command, &expected)?);
        }
        let (plain, looking) = (plain.as_secs_f64(), looking.as_secs_f64());
        println!("| {name} | {plain:.3} s | {looking:.3} s | {:.2} |", looking / plain);
        worst = worst.max(looking / plain);
    }
    bench.record(
        "Hazards",
        "At most 1.1 × a run without",
        format!("{worst:.2} × at most"),
        worst <= 1.1,
    );
    Ok(())
}
