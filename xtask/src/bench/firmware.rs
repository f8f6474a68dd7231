//! The cycles that our BASIC takes on the chip, and the `native` engine's estimate of them.

use std::fs::File;
use std::io::BufReader;
use std::path::Path;

use anyhow::{Context, Result, bail};
use vcd::{Command, ScopeItem, Value};

use super::process::time_to_exit;
use super::{Benchmarks, CLOCK_HZ, heading, source};

/// Each program, what it prints, and its cycles on nanoBASIC UNO 0.18 as counted with avr8js.
const PROGRAMS: [(&str, &str, f64); 6] = [
    ("empty-loop", "", 1_868_200.0),
    ("arithmetic", "2999\n", 7_948_504.0),
    ("subroutines", "1497\n", 5_829_894.0),
    ("sieve", "18\n", 10_950_614.0),
    ("collatz", "3142\n", 11_627_406.0),
    ("toggle", "", 4_466_687.0),
];

pub fn cycles(bench: &mut Benchmarks) -> Result<()> {
    let vcd = bench.scratch.join("firmware.vcd");
    let (mut product, mut least, mut worst_error) = (1.0, f64::INFINITY, 0.0_f64);
    heading(&["Program", "Original's cycles", "Ours", "Speed", "`native` against `avr`"]);
    for (name, prints, original) in PROGRAMS {
        let measure = |engine: &str| {
            let mut command = bench.run(&source(&format!("basic/{name}.bas")));
            time_to_exit(command.args(["--engine", engine, "--vcd"]).arg(&vcd), prints)?;
            cycles_high(&vcd, "D13")
        };
        let (ours, estimate) = (measure("avr")?, measure("native")?);
        let (speed, error) = (original / ours, 100.0 * (estimate / ours - 1.0));
        println!("| {name} | {original} | {ours:.0} | {speed:.2} × | {error:+.1}% |");
        (product, least, worst_error) =
            (product * speed, least.min(speed), worst_error.max(error.abs()));
    }
    let mean = product.powf(1.0 / PROGRAMS.len() as f64);
    bench.record(
        "Our firmware against the original",
        "2 × in the geometric mean, and slower on none",
        format!("{mean:.2} ×, and {least:.2} × at least"),
        mean >= 2.0 && least >= 1.0,
    );
    let measured = format!("{worst_error:.1}% at most");
    bench.record("`native` board time against `avr`", "Within 25%", measured, worst_error <= 25.0);
    Ok(())
}

/// The length of the pin's first high pulse.
fn cycles_high(path: &Path, pin: &str) -> Result<f64> {
    let mut parser = vcd::Parser::new(BufReader::new(File::open(path)?));
    let header = parser.parse_header()?;
    let (scale, unit) = header.timescale.context("the VCD has no timescale")?;
    let cycles_per_tick = f64::from(scale) * unit.fraction() * CLOCK_HZ;
    let Some(ScopeItem::Scope(scope)) = header.items.first() else { bail!("the VCD has no scope") };
    let code = scope.find_var(pin).with_context(|| format!("the VCD has no {pin}"))?.code;
    let (mut now, mut rose) = (0, None);
    for command in parser {
        match (command?, rose) {
            (Command::Timestamp(time), _) => now = time,
            (Command::ChangeScalar(id, Value::V1), None) if id == code => rose = Some(now),
            (Command::ChangeScalar(id, Value::V0), Some(rose)) if id == code => {
                return Ok((now - rose) as f64 * cycles_per_tick);
            }
            _ => {}
        }
    }
    bail!("{pin} gave no pulse")
}
