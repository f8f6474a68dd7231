//! Sketches that wait in a loop, beside the release.

use std::fs;
use std::process::Command;

use anyhow::{Result, ensure};

use super::process::{cycles_run, medians, time_to_exit};
use super::{Benchmarks, heading, workloads};

/// What each waits for, its folder, what it prints, and how many times the release's speed it needs.
const SKETCHES: [(&str, &str, &str, f64); 4] = [
    ("Polls `millis()`", "PollMillis", "minute 1\n", 10.0),
    ("Polls `Serial.available()`", "PollSerial", "ready\n", 10.0),
    ("Polls `digitalRead`", "PollButton", "released\n", 10.0),
    ("Sits in `delay()`", "DelayBlink", "minute 1\n", 5.0),
];
/// The board time of each.
const SECONDS: usize = 200;

pub fn compare(bench: &mut Benchmarks) -> Result<()> {
    let mut rows = Vec::new();
    for (name, folder, expected, least) in SKETCHES {
        let mut ours = bench.run(&workloads::compile_sketch(bench, folder)?);
        ours.args(["--for", &format!("{SECONDS}s")]);
        let mut released = bench.on_release(&ours)?;
        let times = medians([&mut ours, &mut released], |it| time_to_exit(it, expected))?;
        let is_same = cycles_run(&mut ours)? == cycles_run(&mut released)?;
        ensure!(is_same, "{folder} ends on another cycle now");
        rows.push(row(bench, name, times, least));
    }
    let mut ours = press_button(bench)?;
    let mut released = bench.on_release(&ours)?;
    // A scenario that fails makes its command fail.
    let times = medians([&mut ours, &mut released], |it| time_to_exit(it, ""))?;
    rows.push(row(bench, "Polls a wired button, and lights an LED", times, 10.0));

    heading(&["Sketch", "unosim", "Times real time", "The release"]);
    println!("{}", rows.join("\n"));
    Ok(())
}

fn row(bench: &mut Benchmarks, name: &str, [now, then]: [f64; 2], least: f64) -> String {
    let (speed, gain) = (SECONDS as f64 / now, then / now);
    bench.record(name, &format!("{least} × the release"), format!("{gain:.1} ×"), gain >= least);
    format!("| {name} | {now:.3} s | {speed:.0} | {then:.2} s ({gain:.1} ×) |")
}

/// `unosim test` on a scenario that presses or releases the button every second.
fn press_button(bench: &Benchmarks) -> Result<Command> {
    let elf = workloads::compile_sketch(bench, "PollButton")?;
    let parts = "[{id: button, type: button, pin: 2}, {id: lamp, type: led, pin: 13}]";
    let mut text = format!("program: {elf:?}\nparts: {parts}\ntimeout: 10min\nsteps:\n");
    for (value, word) in [(1, "pressed"), (0, "released")].into_iter().cycle().take(SECONDS) {
        text += &format!(
            "  - set-control: {{part-id: button, name: pressed, value: {value}}}
  - wait-serial: {word}
  - delay: 1s
  - expect-part: {{part-id: lamp, name: brightness, value: {value}}}
"
        );
    }
    let scenario = bench.scratch.join("button.yaml");
    fs::write(&scenario, text)?;
    let mut command = Command::new(&bench.binary);
    command.arg("test").arg(scenario);
    Ok(command)
}
