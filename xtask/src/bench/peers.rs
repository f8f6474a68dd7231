//! The same workloads on unosim and on other simulators.

use std::env;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result};

use super::process::{finish, median, time_to_exit, time_to_print};
use super::workloads::{self, Workload};
use super::{Benchmarks, build, heading, source};

pub fn compare(bench: &mut Benchmarks, only_simavr: bool) -> Result<()> {
    let simavr = build("simavr-peer", &["--package", "xtask", "--features", "simavr"])
        .context("simavr needs clang, libclang-dev, libelf-dev and make")?;
    let works = |command: &mut Command| !only_simavr && finish(command).is_ok();
    let has_avr8js = works(node(&bench.scratch)?.args(["--eval", "require('avr8js')"]));
    let has_qemu = works(Command::new("qemu-system-avr").arg("--version"));
    let workloads = workloads::build_all(bench)?;

    heading(&["Workload", "Board time", "unosim", "simavr", "avr8js", "QEMU"]);
    for mut workload in workloads {
        let ours = median(|| time_to_exit(&mut workload.command, &workload.expected))?;
        let cycles = cycles_run(&mut workload.command)?;
        let Workload { name, flash, eeprom, expected, .. } = &workload;
        let time = |command: &mut Command| median(|| time_to_print(command, expected));
        let simavr = time(Command::new(&simavr).args([flash, eeprom]))?;
        let mut avr8js = node(&bench.scratch)?;
        avr8js.arg(source("avr8js.cjs")).args([flash, eeprom]);
        let avr8js = has_avr8js.then(|| time(&mut avr8js)).transpose()?;
        let qemu =
            (has_qemu && workload.runs_on_qemu).then(|| time(&mut qemu(flash))).transpose()?;

        let cells = [Some(simavr), avr8js, qemu].map(|theirs| match theirs {
            Some(theirs) => format!("{theirs:.2} s ({:.1} ×)", theirs / ours),
            None => "-".to_owned(),
        });
        let (board_time, megahertz) = (cycles / super::CLOCK_HZ, cycles / ours / 1e6);
        let cells = cells.join(" | ");
        println!("| {name} | {board_time:.0} s | {ours:.3} s, {megahertz:.0} MHz | {cells} |");
        if let Some((wanted, least)) = workload.goal {
            bench.record(name, wanted, format!("{:.1} ×", simavr / ours), simavr / ours >= least);
        }
    }
    Ok(())
}

fn cycles_run(command: &mut Command) -> Result<f64> {
    let stats = String::from_utf8(finish(command.arg("--stats"))?.stderr)?;
    let cycles = stats.lines().find_map(|line| line.strip_prefix("cycles: ")?.parse().ok());
    cycles.context("--stats printed no cycles")
}

/// Node.js, which also finds the packages that are installed in `folder`.
fn node(folder: &Path) -> Result<Command> {
    let others = env::var_os("NODE_PATH").unwrap_or_default();
    let paths = env::split_paths(&others).chain([folder.join("node_modules")]);
    let mut node = Command::new("node");
    node.env("NODE_PATH", env::join_paths(paths)?);
    Ok(node)
}

fn qemu(flash: &Path) -> Command {
    let mut qemu = Command::new("qemu-system-avr");
    qemu.args(["-machine", "uno", "-display", "none", "-monitor", "none", "-serial", "stdio"]);
    qemu.arg("-bios").arg(flash);
    qemu
}
