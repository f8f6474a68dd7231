//! The same workloads on unosim and on other simulators.

use std::env;
use std::path::Path;
use std::process::Command;

use anyhow::Result;

use super::process::{cycles_run, finish, median, medians, time_to_exit, time_to_print};
use super::workloads::{self, Workload};
use super::{Benchmarks, NOISE, heading, source};

pub fn compare(bench: &mut Benchmarks, only_simavr: bool) -> Result<()> {
    let simavr = bench.simavr()?;
    let works = |command: &mut Command| !only_simavr && finish(command).is_ok();
    let has_avr8js = works(node(&bench.scratch)?.args(["--eval", "require('avr8js')"]));
    let has_qemu = works(Command::new("qemu-system-avr").arg("--version"));
    let workloads = workloads::build_all(bench)?;

    let releases = workloads.iter().map(|it| bench.on_release(&it.command));
    let releases = releases.collect::<Result<Vec<_>>>()?;
    let mut least_gain = f64::INFINITY;

    heading(&["Workload", "Board time", "unosim", "The release", "simavr", "avr8js", "QEMU"]);
    for (mut workload, mut released) in workloads.into_iter().zip(releases) {
        let [ours, then] = medians([&mut workload.command, &mut released], |command| {
            time_to_exit(command, &workload.expected)
        })?;
        least_gain = least_gain.min(then / ours);
        let cycles = cycles_run(&mut workload.command)?;
        let Workload { name, flash, eeprom, expected, .. } = &workload;
        let time = |command: &mut Command| median(|| time_to_print(command, expected));
        let mut simavr = Command::new(&simavr);
        let [simavr] = medians([simavr.args([flash, eeprom])], |it| time_to_print(it, expected))?;
        let mut avr8js = node(&bench.scratch)?;
        avr8js.arg(source("avr8js.cjs")).args([flash, eeprom]);
        let avr8js = has_avr8js.then(|| time(&mut avr8js)).transpose()?;
        let qemu =
            (has_qemu && workload.runs_on_qemu).then(|| time(&mut qemu(flash))).transpose()?;

        let cells = [Some(then), Some(simavr), avr8js, qemu].map(|theirs| match theirs {
            Some(theirs) => format!("{theirs:.3} s ({:.1} ×)", theirs / ours),
            None => "-".to_owned(),
        });
        let (board_time, megahertz) = (cycles / super::CLOCK_HZ, cycles / ours / 1e6);
        let cells = cells.join(" | ");
        println!("| {name} | {board_time:.0} s | {ours:.3} s, {megahertz:.0} MHz | {cells} |");
        if let Some((wanted, least)) = workload.goal {
            bench.record(name, wanted, format!("{:.1} ×", simavr / ours), simavr / ours >= least);
        }
    }
    let (measured, is_met) = (format!("{least_gain:.2} × at least"), least_gain >= 1.0 - NOISE);
    bench.record("The five workloads", "No slower than the release", measured, is_met);
    Ok(())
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
