//! The memory of the real window, with a display on the board and the rewind history full.

use std::fs::{self, File};
use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Child, Command, Stdio};

use anyhow::{Context, Result, ensure};

use super::process::peak_memory;
use super::{Benchmarks, build, heading, source, workloads};

const LIMIT_MEGABYTES: f64 = 200.0;
/// Two runs of the same length can differ by this much.
const NOISE_MEGABYTES: f64 = 10.0;

/// An X server of the benchmark's own.
struct Display {
    server: Child,
    name: String,
}

impl Display {
    fn start() -> Result<Self> {
        let mut xvfb = Command::new("Xvfb");
        xvfb.args(["-displayfd", "1", "-screen", "0", "1366x768x24", "-nolisten", "tcp"]);
        let server = xvfb.arg("-noreset").stdout(Stdio::piped()).stderr(Stdio::null()).spawn();
        let mut display = Self { server: server.context("this needs xvfb")?, name: ":".into() };
        let stdout = display.server.stdout.take().context("no pipe")?;
        display.name += &BufReader::new(stdout).lines().next().context("Xvfb did not start")??;
        Ok(display)
    }
}

impl Drop for Display {
    fn drop(&mut self) {
        let _ = self.server.kill().and_then(|()| self.server.wait());
    }
}

/// `given` is a binary to use in place of building one with the window.
pub fn memory(bench: &mut Benchmarks, given: Option<&Path>) -> Result<()> {
    let binary = match given {
        Some(binary) => binary.to_owned(),
        None => {
            // The build replaces the binary that has no window.
            let headless = bench.scratch.join("unosim-headless");
            if bench.binary != headless {
                fs::copy(&bench.binary, &headless)?;
                bench.binary = headless;
            }
            build("unosim", &["--package", "unosim"])?
        }
    };
    let (elf, display) = (workloads::compile_sketch(bench, "Tiles")?, Display::start()?);
    let peak = |board_time: &str| {
        let log = bench.scratch.join("window.log");
        let mut window = Command::new(&binary);
        window.arg(&elf).arg("--diagram").arg(source("Tiles").join("diagram.json"));
        window.args(["--speed", "max", "--for", board_time]).stderr(File::create(&log)?);
        window.env("XDG_DATA_HOME", bench.scratch.join("data")).env("DISPLAY", &display.name);
        let peak = peak_memory(window.env_remove("WAYLAND_DISPLAY"))?;
        let said = fs::read_to_string(&log)?;
        ensure!(!said.contains("window"), "the window did not open: {said}");
        Ok(peak)
    };
    let (short, long) = (peak("10min")?, peak("60min")?);
    heading(&["The window", "After 10 minutes", "After an hour"]);
    println!("| An ILI9341 | {short:.0} MB | {long:.0} MB |");
    let is_met = long < LIMIT_MEGABYTES && long - short < NOISE_MEGABYTES;
    let measured = format!("{long:.0} MB, growing by {:.0} MB", long - short);
    bench.record("The window for an hour", "Under 200 MB, and flat", measured, is_met);
    Ok(())
}
