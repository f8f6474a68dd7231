//! The interpreter alone, as on hosts for which there is no machine code.

use std::process::Command;

use anyhow::Result;

use super::process::{medians, time_to_print};
use super::workloads::{self, Workload};
use super::{Benchmarks, heading};

pub fn compare(bench: &mut Benchmarks) -> Result<()> {
    let Workload { name, mut command, flash, eeprom, expected, .. } = workloads::compute(bench)?;
    let mut released = bench.on_release(&command)?;
    deny_executable_memory(&mut command)?;
    deny_executable_memory(&mut released)?;
    let mut simavr = Command::new(bench.simavr()?);
    simavr.args([flash, eeprom]);
    let [now, then, theirs] =
        medians([&mut command, &mut released, &mut simavr], |it| time_to_print(it, &expected))?;
    let (gain, speed) = (then / now, theirs / now);
    heading(&["Workload", "The interpreter", "The release's", "simavr"]);
    println!("| {name} | {now:.2} s | {then:.2} s ({gain:.1} ×) | {theirs:.2} s ({speed:.1} ×) |");
    bench.record("The interpreter alone", "6 × simavr", format!("{speed:.1} ×"), speed >= 6.0);
    Ok(())
}

/// unosim then falls back on its interpreter. This needs Linux 6.3.
#[cfg(target_os = "linux")]
#[expect(unsafe_code, reason = "FFI")]
fn deny_executable_memory(command: &mut Command) -> Result<()> {
    use std::os::unix::process::CommandExt;

    let deny = || {
        let (flags, unused) = (libc::c_ulong::from(libc::PR_MDWE_REFUSE_EXEC_GAIN), 0_usize);
        // SAFETY: this call takes no pointers.
        match unsafe { libc::prctl(libc::PR_SET_MDWE, flags, unused, unused, unused) } {
            0 => Ok(()),
            _ => Err(std::io::Error::last_os_error()),
        }
    };
    // SAFETY: `deny` makes one system call, and neither allocates nor locks.
    unsafe { command.pre_exec(deny) };
    Ok(())
}

#[cfg(not(target_os = "linux"))]
fn deny_executable_memory(_: &mut Command) -> Result<()> {
    anyhow::bail!("measuring the interpreter alone needs Linux")
}
