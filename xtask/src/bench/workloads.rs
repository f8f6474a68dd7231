//! The programs that every simulator runs.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};

use super::process::finish;
use super::{Benchmarks, source};
use crate::root;

const EEPROM_SIZE: usize = 1024;

pub struct Workload {
    pub name: &'static str,
    /// How unosim runs it.
    pub command: Command,
    /// The raw images that the others get.
    pub flash: PathBuf,
    pub eeprom: PathBuf,
    pub expected: String,
    /// QEMU has no ADC, no EEPROM and no 8-bit timers.
    pub runs_on_qemu: bool,
    /// How many times simavr's speed we must reach, in words and as a number.
    pub goal: Option<(&'static str, f64)>,
}

pub fn build_all(bench: &Benchmarks) -> Result<Vec<Workload>> {
    let rounds: String = (1..=20_000).map(|round| format!("round {round}\n")).collect();
    let busy = compile_sketch(bench, "Busy")?;
    let mut busy = image(bench, "Busy peripherals", &busy, &(rounds + "total 0\n"))?;
    busy.goal = Some(("4 × simavr", 4.0));
    busy.command.args(["--set", "A0=0V"]);
    let delay = image(bench, "`delay()`", &compile_sketch(bench, "Delay")?, "20 seconds\n")?;
    let primes = autorun(bench, "BASIC, busy", "primes.bas", "3245 primes\n")?;
    let mut blink = autorun(bench, "BASIC, idle", "blink.bas", "minute 1\n")?;
    blink.command.args(["--for", "64s"]);
    Ok(vec![compute(bench)?, busy, delay, primes, blink])
}

pub fn compute(bench: &Benchmarks) -> Result<Workload> {
    let compute = image(bench, "CPU-bound C", &compile_c(bench)?, "checksum 50ecd9a8\n")?;
    Ok(Workload { runs_on_qemu: true, goal: Some(("5 × simavr", 5.0)), ..compute })
}

pub fn compile_c(bench: &Benchmarks) -> Result<PathBuf> {
    let elf = bench.scratch.join("compute.elf");
    let mut gcc = Command::new("avr-gcc");
    gcc.args(["-mmcu=atmega328p", "-std=c11", "-Os", "-gdwarf-4", "-Wall", "-o"]).arg(&elf);
    finish(gcc.arg(source("compute.c")).arg("-lm")).context("this needs gcc-avr and avr-libc")?;
    Ok(elf)
}

pub fn compile_sketch(bench: &Benchmarks, name: &str) -> Result<PathBuf> {
    let folder = bench.scratch.join(name);
    fs::create_dir_all(&folder)?;
    let mut builder = Command::new("arduino-builder");
    builder
        .args([
            "-hardware",
            "/usr/share/arduino/hardware",
            "-hardware",
            "/usr/share/arduino-builder",
        ])
        .args(["-tools", "/usr/bin", "-fqbn", "arduino:avr:uno"])
        // Debian's core does not compile without this.
        .arg("-prefs=compiler.cpp.extra_flags=-DDECIMAL_DIG=17")
        .arg("-build-path")
        .arg(&folder)
        .arg(source(&format!("{name}/{name}.ino")));
    finish(&mut builder).context("this needs arduino-builder and arduino-core-avr")?;
    Ok(folder.join(format!("{name}.ino.elf")))
}

/// An ELF or HEX image with an erased EEPROM.
pub fn image(
    bench: &Benchmarks,
    name: &'static str,
    file: &Path,
    expected: &str,
) -> Result<Workload> {
    let flash = bench.scratch.join(file.file_name().context("no name")?).with_extension("bin");
    let format = if file.extension() == Some("hex".as_ref()) { "ihex" } else { "elf32-avr" };
    let mut objcopy = Command::new("avr-objcopy");
    finish(objcopy.args(["-I", format, "-O", "binary", "-R", ".eeprom"]).arg(file).arg(&flash))?;
    let eeprom = bench.scratch.join("erased.eeprom");
    fs::write(&eeprom, [0xff; EEPROM_SIZE])?;
    let (command, expected) = (bench.run(file), expected.to_owned());
    Ok(Workload { name, command, flash, eeprom, expected, runs_on_qemu: false, goal: None })
}

/// Our firmware, which starts a program from the EEPROM so that nobody has to type it.
fn autorun(bench: &Benchmarks, name: &'static str, file: &str, expected: &str) -> Result<Workload> {
    let eeprom = bench.scratch.join(file).with_extension("eeprom");
    let keys = eeprom.with_extension("keys");
    fs::write(&eeprom, [0xff; EEPROM_SIZE])?;
    fs::write(&keys, format!("PROG\n{}#\nSAVE !\n", fs::read_to_string(source(file))?))?;
    let board = || {
        let mut command = Command::new(&bench.binary);
        command.args(["run", "--eeprom"]).arg(&eeprom);
        command
    };
    finish(board().stdin(File::open(&keys)?))?;
    let firmware = root().join("firmware/uno/images/nanobasic.hex");
    Ok(Workload {
        command: board(),
        eeprom: eeprom.clone(),
        ..image(bench, name, &firmware, expected)?
    })
}
