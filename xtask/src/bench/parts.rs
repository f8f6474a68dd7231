//! Sketches that keep parts busy, and what idle parts add to them.

use std::fs;
use std::path::Path;
use std::process::Command;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use serde_json::{Value, json};

use super::process::{finish, medians, time_to_print};
use super::{Benchmarks, NOISE, heading, source, workloads};

/// What each does, its folder, and a step that checks what its display shows in the end.
const DISPLAYS: [(&str, &str, &str); 4] = [
    (
        "An ILI9341 filled at 8 MHz",
        "Tft",
        "expect-pixel: {part-id: tft, x: 120, y: 160, color: on}",
    ),
    (
        "An SSD1306 redrawn at 400 kHz",
        "Oled",
        "expect-pixel: {part-id: oled, x: 127, y: 63, color: on}",
    ),
    ("300 WS2812s", "Strip", "expect-pixel: {part-id: strip, x: 299, y: 0, color: '#756e7c'}"),
    ("Four multiplexed digits", "Digits", "expect-text: {part-id: digits, lines: ['1333']}"),
];
const LEDS_CHECK: &str = "expect-part: {part-id: led13, name: brightness, value: 1}";

/// Parts that nothing stirs, each with its legs and the board's that they go to.
const IDLE: [(&str, &[(&str, &str)]); 5] = [
    ("wokwi-pushbutton", &[("1.l", "A0"), ("2.l", "GND.1")]),
    ("wokwi-servo", &[("PWM", "A1"), ("V+", "5V"), ("GND", "GND.1")]),
    ("wokwi-hc-sr04", &[("TRIG", "A2"), ("VCC", "5V"), ("GND", "GND.1")]),
    ("wokwi-resistor", &[("1", "5V"), ("2", "GND.1")]),
    ("wokwi-74hc595", &[("DS", "A1"), ("MR", "5V"), ("VCC", "5V"), ("GND", "GND.1")]),
];
const FEW_PARTS: usize = 25;

pub fn compare(bench: &mut Benchmarks) -> Result<()> {
    let simavr = bench.simavr()?;
    let mut rows = Vec::new();
    for (name, folder, check) in DISPLAYS {
        let elf = workloads::compile_sketch(bench, folder)?;
        let image = workloads::image(bench, name, &elf, "done\n")?;
        let mut ours = test(bench, folder, &elf, &source(folder).join("diagram.json"), check)?;
        let mut theirs = Command::new(&simavr);
        theirs.args([&image.flash, &image.eeprom]);
        let [ours, theirs] =
            medians([&mut ours, &mut theirs], |command| match command.get_program() == simavr {
                true => time_to_print(command, &image.expected),
                false => time_to_pass(command),
            })?;
        let speed = theirs / ours;
        rows.push(format!("| {name} | {ours:.2} s | simavr: {theirs:.2} s ({speed:.1} ×) |"));
        bench.record(name, "2 × simavr with no part", format!("{speed:.1} ×"), speed >= 2.0);
    }

    let (name, elf) = ("Twelve LEDs toggled", workloads::compile_sketch(bench, "Leds")?);
    let diagram = source("Leds").join("diagram.json");
    let mut ours = test(bench, "Leds", &elf, &diagram, LEDS_CHECK)?;
    let mut released = bench.on_release(&ours)?;
    let [ours, then] = medians([&mut ours, &mut released], time_to_pass)?;
    let speed = then / ours;
    rows.push(format!("| {name} | {ours:.2} s | The release: {then:.2} s ({speed:.1} ×) |"));
    let is_met = speed >= 1.0 - NOISE;
    bench.record(name, "No slower than the release", format!("{speed:.1} ×"), is_met);

    let [few, many] = [FEW_PARTS, 10 * FEW_PARTS].map(|count| {
        let padded = bench.scratch.join(format!("{count}-parts.json"));
        fs::write(&padded, with_idle_parts(&diagram, count)?)?;
        test(bench, &format!("{count}-parts"), &elf, &padded, LEDS_CHECK)
    });
    let [few, many] = medians([&mut few?, &mut many?], time_to_pass)?;
    let ratio = many / few;
    rows.push(format!(
        "| Those, a 100 kHz clock and 225 idle parts | {many:.2} s | With no idle parts: {few:.2} s |"
    ));
    bench.record("Ten times the parts", "Under 2 × the time", format!("{ratio:.2} ×"), ratio < 2.0);

    heading(&["Sketch", "unosim", "Beside"]);
    println!("{}", rows.join("\n"));
    Ok(())
}

/// `unosim test` on a scenario that runs the sketch to its end, and then makes the check.
fn test(
    bench: &Benchmarks,
    name: &str,
    elf: &Path,
    diagram: &Path,
    check: &str,
) -> Result<Command> {
    let scenario = bench.scratch.join(name).with_extension("yaml");
    let steps = format!("[{{wait-serial: done}}, {{{check}}}]");
    let text = format!("program: {elf:?}\ndiagram: {diagram:?}\ntimeout: 1min\nsteps: {steps}\n");
    fs::write(&scenario, text)?;
    let mut command = Command::new(&bench.binary);
    command.arg("test").arg(scenario);
    Ok(command)
}

fn time_to_pass(command: &mut Command) -> Result<Duration> {
    let start = Instant::now();
    let output = finish(command)?;
    let elapsed = start.elapsed();
    let report = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    ensure!(report.contains("1 passed"), "{command:?} did not pass: {report}");
    Ok(elapsed)
}

/// The diagram with a clock generator, which keeps waking, and idle parts up to `count` in all.
fn with_idle_parts(diagram: &Path, count: usize) -> Result<String> {
    let diagram: Value = serde_json::from_slice(&fs::read(diagram)?)?;
    let list = |key: &str| diagram[key].as_array().cloned().context("that is no diagram");
    let (mut parts, mut wires) = (list("parts")?, list("connections")?);
    let clock = json!({"frequency": "100k"});
    parts.push(json!({"type": "wokwi-clock-generator", "id": "clock", "attrs": clock}));
    wires.push(json!(["clock:CLK", "uno:A3", "green", []]));
    // The board is in the list too.
    for (number, (kind, legs)) in (parts.len()..=count).zip(IDLE.iter().cycle()) {
        let id = format!("idle{number}");
        let wire = |(leg, to)| json!([format!("{id}:{leg}"), format!("uno:{to}"), "green", []]);
        wires.extend(legs.iter().copied().map(wire));
        parts.push(json!({"type": kind, "id": id}));
    }
    Ok(json!({"version": 1, "parts": parts, "connections": wires}).to_string())
}
