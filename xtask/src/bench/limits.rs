//! The goals that need no other simulator.

use std::fs;
use std::path::Path;
use std::process::Command;
use std::time::Instant;

use anyhow::{Result, ensure};

use super::process::{finish, median, peak_memory, time_to_exit};
use super::{Benchmarks, heading, source, workloads};

const MEMORY_LIMIT_MEGABYTES: f64 = 30.0;
/// Two runs of the same thing can differ by this much, as their threads happen to meet.
const MEMORY_NOISE_MEGABYTES: f64 = 1.0;

pub fn idle(bench: &mut Benchmarks) -> Result<()> {
    let goals =
        [("avr", 60, "500 × real time", 500.0), ("native", 6000, "50,000 × real time", 5e4)];
    heading(&["Run", "Measured"]);
    for (engine, minutes, wanted, least) in goals {
        // The program's own work makes each of its minutes a little long.
        let seconds = minutes * 60 + minutes / 6;
        let mut command = bench.run(&source("blink.bas"));
        command.args(["--engine", engine, "--for", &format!("{seconds}s")]);
        let expected: String = (1..=minutes).map(|minute| format!("minute {minute}\n")).collect();
        let speed = f64::from(seconds) / median(|| time_to_exit(&mut command, &expected))?;
        let what = format!("BASIC blink on `{engine}`, {} h", minutes / 60);
        println!("| {what} | {speed:.0} × real time |");
        bench.record(&what, wanted, format!("{speed:.0} ×"), speed >= least);
    }

    let program = bench.scratch.join("one-line.bas");
    fs::write(&program, "PRINT 6*7\n")?;
    let milliseconds = 1e3 * median(|| time_to_exit(&mut bench.run(&program), "42\n"))?;
    let (what, measured) = ("A one-line program, start to exit", format!("{milliseconds:.1} ms"));
    println!("| {what} | {measured} |");
    bench.record(what, "Under 30 ms", measured, milliseconds < 30.0);
    Ok(())
}

pub fn memory(bench: &mut Benchmarks) -> Result<()> {
    let (blink, busy) = (source("blink.bas"), workloads::compile_sketch(bench, "Busy")?);
    let vcd = bench.scratch.join("memory.vcd");
    let (mut most, mut growth) = (0.0_f64, 0.0_f64);
    heading(&["Run", "Board time", "Peak memory", "After ten times as long"]);
    for (name, file, seconds) in [("BASIC blink", &blink, 300.0), ("Busy peripherals", &busy, 2.0)]
    {
        for has_vcd in [false, true] {
            let peak = |seconds: f64| {
                let mut command = bench.run(file);
                command.args(has_vcd.then_some([Path::new("--vcd"), &vcd]).into_iter().flatten());
                peak_memory(command.args(["--set", "A0=0V", "--for", &format!("{seconds}s")]))
            };
            let (short, long) = (peak(seconds)?, peak(10.0 * seconds)?);
            let option = if has_vcd { " with `--vcd`" } else { "" };
            println!("| {name}{option} | {seconds} s | {short:.1} MB | {long:.1} MB |");
            (most, growth) = (most.max(short).max(long), growth.max(long - short));
        }
    }
    let is_met = most < MEMORY_LIMIT_MEGABYTES && growth < MEMORY_NOISE_MEGABYTES;
    let measured = format!("{most:.1} MB at most, growing by {growth:.1} MB at most");
    bench.record("Memory", "Under 30 MB, and flat", measured, is_met);
    Ok(())
}

pub fn scenarios(bench: &mut Benchmarks) -> Result<()> {
    let (few, many) = (time_suite(bench, 1000)?, time_suite(bench, 10_000)?);
    heading(&["Scenarios", "Time"]);
    println!("| 1,000 | {few:.2} s |\n| 10,000 | {many:.1} s |");
    let what = "1,000 one-second BASIC scenarios on `avr`, two jobs";
    bench.record(what, "Under 10 s", format!("{few:.2} s"), few < 10.0);
    let measured = format!("{many:.1} s, {:.1} × as long", many / few);
    bench.record("10,000 of them", "About 10 × as long", measured, many / few < 12.0);
    Ok(())
}

fn time_suite(bench: &Benchmarks, count: usize) -> Result<f64> {
    let folder = bench.scratch.join(format!("suite-{count}"));
    fs::create_dir_all(&folder)?;
    for number in 0..count {
        fs::write(folder.join(format!("{number}.yaml")), scenario(number))?;
    }
    let mut command = Command::new(&bench.binary);
    command.args(["test", "--engine", "avr", "--jobs", "2"]).arg(&folder);
    median(|| {
        let start = Instant::now();
        let report = finish(&mut command)?.stderr;
        let elapsed = start.elapsed();
        let summary = format!(" {count} passed");
        ensure!(String::from_utf8_lossy(&report).contains(&summary), "not all of {count} passed");
        Ok(elapsed)
    })
}

/// A second of blinking. No two programs are the same.
fn scenario(number: usize) -> String {
    let pin = 2 + number % 12;
    format!(
        "\
source: |
  FOR I=1 TO 5
  OUTP {pin},1:DELAY 100
  OUTP {pin},0:DELAY 100
  NEXT
  PRINT \"done {number}\"
steps:
  - expect-pulse: {{pin: {pin}, value: high, width: 100ms}}
  - wait-serial: done {number}
"
    )
}
