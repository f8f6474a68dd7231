//! Sketches that wait in a loop, beside the release.

use anyhow::{Result, ensure};

use super::process::{cycles_run, medians, time_to_exit};
use super::{Benchmarks, CLOCK_HZ, heading, workloads};

/// What each waits for, its folder, what it prints, and how many times the release's speed it needs.
const SKETCHES: [(&str, &str, &str, f64); 4] = [
    ("Polls `millis()`", "PollMillis", "minute 1\n", 10.0),
    ("Polls `Serial.available()`", "PollSerial", "ready\n", 10.0),
    ("Polls `digitalRead`", "PollButton", "released\n", 10.0),
    ("Sits in `delay()`", "Delay", "20 seconds\n", 5.0),
];

pub fn compare(bench: &mut Benchmarks) -> Result<()> {
    let mut rows = Vec::new();
    for (name, folder, expected, least) in SKETCHES {
        let mut ours = bench.run(&workloads::compile_sketch(bench, folder)?);
        ours.args(["--for", "100s"]);
        let mut released = bench.on_release(&ours)?;
        let [now, then] = medians([&mut ours, &mut released], |it| time_to_exit(it, expected))?;
        let cycles = cycles_run(&mut ours)?;
        ensure!(cycles == cycles_run(&mut released)?, "{folder} ends on another cycle now");
        let (board_time, speed) = (cycles / CLOCK_HZ, then / now);
        rows.push(format!(
            "| {name} | {board_time:.0} s | {now:.3} s | {:.0} × | {then:.3} s ({speed:.1} ×) |",
            board_time / now
        ));
        let wanted = format!("{least} × the release");
        bench.record(name, &wanted, format!("{speed:.1} ×"), speed >= least);
    }
    heading(&["Sketch", "Board time", "unosim", "Times real time", "The release"]);
    println!("{}", rows.join("\n"));
    Ok(())
}
