//! Running a program, checking what it prints, and measuring it from outside.

use std::fs;
use std::io::{BufRead, BufReader};
use std::process::{Command, Output, Stdio};
use std::sync::mpsc;
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};

const FEWEST_RUNS: usize = 3;
const MOST_RUNS: usize = 9;
/// No run is repeated once this much time has gone into it.
const ENOUGH: Duration = Duration::from_secs(4);
const PATIENCE: Duration = Duration::from_secs(300);

/// The median of up to [`MOST_RUNS`] timings, in seconds.
pub fn median(mut time: impl FnMut() -> Result<Duration>) -> Result<f64> {
    let mut times = Vec::new();
    while times.len() < MOST_RUNS && times.iter().sum::<Duration>() < ENOUGH {
        times.push(time()?);
    }
    Ok(middle(times))
}

/// The same for commands that are compared. They take turns, so that a change in the machine's load
/// meets them alike, and each runs at least [`FEWEST_RUNS`] times.
pub fn medians<const N: usize>(
    mut commands: [&mut Command; N],
    mut time: impl FnMut(&mut Command) -> Result<Duration>,
) -> Result<[f64; N]> {
    let mut times = [const { Vec::new() }; N];
    let start = Instant::now();
    for _ in (0..MOST_RUNS).take_while(|&runs| runs < FEWEST_RUNS || start.elapsed() < ENOUGH) {
        for (command, times) in commands.iter_mut().zip(&mut times) {
            times.push(time(command)?);
        }
    }
    Ok(times.map(middle))
}

fn middle(mut times: Vec<Duration>) -> f64 {
    times.sort();
    times[times.len() / 2].as_secs_f64()
}

/// The cycles of an `unosim run`.
pub fn cycles_run(command: &mut Command) -> Result<f64> {
    let stats = String::from_utf8(finish(command.arg("--stats"))?.stderr)?;
    let cycles = stats.lines().find_map(|line| line.strip_prefix("cycles: ")?.parse().ok());
    cycles.context("--stats printed no cycles")
}

/// Runs a command that must succeed.
pub fn finish(command: &mut Command) -> Result<Output> {
    let output = command.output().with_context(|| format!("can't start {command:?}"))?;
    let complaint = String::from_utf8_lossy(&output.stderr);
    ensure!(output.status.success(), "{command:?} failed: {complaint}");
    Ok(output)
}

/// The time from its start to its exit. It must print `expected`, with or without CRs.
pub fn time_to_exit(command: &mut Command, expected: &str) -> Result<Duration> {
    let start = Instant::now();
    let output = finish(command)?;
    let elapsed = start.elapsed();
    check(command, &String::from_utf8_lossy(&output.stdout), expected)?;
    Ok(elapsed)
}

/// For a program that may never end: the time until it has printed `expected`.
pub fn time_to_print(command: &mut Command, expected: &str) -> Result<Duration> {
    let last_line = expected.lines().last().unwrap_or_default().to_owned();
    let start = Instant::now();
    command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::null());
    let mut child = command.spawn().with_context(|| format!("can't start {command:?}"))?;
    let stdout = BufReader::new(child.stdout.take().context("no pipe")?);
    let (sender, receiver) = mpsc::channel();
    thread::spawn(move || {
        let mut printed = String::new();
        for line in stdout.lines().map_while(Result::ok) {
            printed.extend([&line, "\n"]);
            if line == last_line {
                break;
            }
        }
        sender.send((printed, start.elapsed()))
    });
    let outcome = receiver.recv_timeout(PATIENCE);
    child.kill()?;
    child.wait()?;
    let (printed, elapsed) = outcome.with_context(|| format!("{command:?} did not finish"))?;
    check(command, &printed, expected)?;
    Ok(elapsed)
}

fn check(command: &Command, printed: &str, expected: &str) -> Result<()> {
    let last_line = printed.lines().last().unwrap_or_default();
    let is_right = printed.replace('\r', "").contains(expected);
    ensure!(is_right, "{command:?} printed the wrong thing, ending in {last_line:?}");
    Ok(())
}

/// Its peak resident memory in megabytes, as Linux last told it before the exit.
pub fn peak_memory(command: &mut Command) -> Result<f64> {
    let mut child = command.stdin(Stdio::null()).stdout(Stdio::null()).spawn()?;
    let path = format!("/proc/{}/status", child.id());
    let high_water_mark = || {
        let status = fs::read_to_string(&path).ok()?;
        status.split_once("VmHWM:")?.1.split_whitespace().next()?.parse::<f64>().ok()
    };
    let mut kibibytes = None;
    while child.try_wait()?.is_none() {
        kibibytes = high_water_mark().or(kibibytes);
        thread::sleep(Duration::from_millis(1));
    }
    ensure!(child.wait()?.success(), "{command:?} failed");
    Ok(kibibytes.context("measuring memory needs Linux's /proc")? * 1024.0 / 1e6)
}
