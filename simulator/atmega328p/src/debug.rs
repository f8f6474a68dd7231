//! What a debugger needs.

use crate::cpu::{PC_MASK, RAM_SIZE};
use crate::cycles::{Clocks, NEVER};
use crate::peripherals::power::Activity;
use crate::{Chip, DATA_SIZE, RAM_START, Stop, io};

/// A range of the data space whose use ends a run. It sees loads, stores, I/O and the stack, but
/// not an instruction's register operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Watchpoint {
    /// The first address.
    pub address: u16,
    /// How many bytes.
    pub length: u16,
    /// Whether reads count.
    pub read: bool,
    /// Whether writes count.
    pub write: bool,
}

impl Watchpoint {
    fn covers(&self, address: u16) -> bool {
        address >= self.address && address - self.address < self.length
    }

    fn reaches_ram(&self) -> bool {
        self.address.saturating_add(self.length) > RAM_START
    }

    fn concerns_the_cpu(&self) -> bool {
        self.read || self.reaches_ram() || (io::SPL..=io::SREG).any(|it| self.covers(it.into()))
    }
}

#[derive(Clone)]
pub(crate) struct Debugger {
    /// Word addresses, sorted.
    breakpoints: Vec<u16>,
    /// The moment of the last stop at a breakpoint, so that the next run gets past it.
    passed_at: Clocks,
    watchpoints: Vec<Watchpoint>,
    /// How much of RAM can be used without a look at the watchpoints: all of it, or none.
    pub unwatched_ram: u16,
    /// Whether a watchpoint could be hit by anything but a write to a peripheral.
    pub watches_the_cpu: bool,
}

impl Default for Debugger {
    fn default() -> Self {
        Self {
            breakpoints: Vec::new(),
            passed_at: NEVER,
            watchpoints: Vec::new(),
            unwatched_ram: RAM_SIZE,
            watches_the_cpu: false,
        }
    }
}

impl Debugger {
    pub fn has_breakpoints(&self) -> bool {
        !self.breakpoints.is_empty()
    }

    pub fn pass_breakpoint(&mut self, now: Clocks) {
        self.passed_at = now;
    }

    pub fn breaks_at(&mut self, pc: u16, now: Clocks) -> bool {
        let breaks = now != self.passed_at && self.breakpoints.binary_search(&pc).is_ok();
        if breaks {
            self.passed_at = now;
        }
        breaks
    }
}

impl Chip {
    /// The data space: the registers, the I/O registers and RAM.
    pub fn data(&self) -> &[u8; DATA_SIZE] {
        &self.core.data
    }

    /// A byte of the data space, without the side effects of reading it; 0 beyond its end.
    pub fn peek(&self, address: u16) -> u8 {
        self.core.data.get(usize::from(address)).copied().unwrap_or(0)
    }

    /// Writes a byte of the data space as an instruction would, unseen by watchpoints.
    pub fn poke(&mut self, address: u16, value: u8) {
        match u8::try_from(address) {
            Ok(0x20..) if self.units.activity == Activity::InReset => {}
            Ok(io::SPL) => self.set_sp(self.core.sp & 0xff00 | u16::from(value)),
            _ if usize::from(address) < DATA_SIZE => self.write(address, value),
            _ => {}
        }
        self.publish_registers();
    }

    /// The byte address of the next instruction.
    pub fn pc(&self) -> u32 {
        u32::from(self.core.pc) * 2
    }

    /// Moves the CPU to a byte address.
    pub fn set_pc(&mut self, address: u32) {
        self.core.pc = (address / 2) as u16 & PC_MASK;
        self.halt_reported &= self.is_halted();
    }

    /// The stack pointer.
    pub fn sp(&self) -> u16 {
        self.core.sp
    }

    /// Sets the stack pointer.
    pub fn set_sp(&mut self, sp: u16) {
        self.core.sp = sp;
        self.core.set_pair(io::SPL, sp);
    }

    /// The status register.
    pub fn sreg(&self) -> u8 {
        self.core.sreg()
    }

    /// The lowest that the stack pointer has been since power-on.
    pub fn lowest_sp(&self) -> u16 {
        self.core.lowest_sp
    }

    /// The crash that has stopped the chip, if one has.
    pub fn fault(&self) -> Option<crate::Fault> {
        self.fault
    }

    /// Replaces the breakpoints, which are byte addresses. One on the next instruction counts.
    pub fn set_breakpoints(&mut self, addresses: &[u32]) {
        let words = addresses.iter().filter_map(|address| u16::try_from(address / 2).ok());
        self.debugger.breakpoints = words.collect();
        self.debugger.breakpoints.sort_unstable();
        self.debugger.passed_at = NEVER;
    }

    /// Replaces the watchpoints. Those on writes to a peripheral's register cost no speed.
    pub fn set_watchpoints(&mut self, watchpoints: &[Watchpoint]) {
        let in_ram = watchpoints.iter().any(Watchpoint::reaches_ram);
        self.debugger.unwatched_ram = if in_ram { 0 } else { RAM_SIZE };
        self.debugger.watches_the_cpu = watchpoints.iter().any(Watchpoint::concerns_the_cpu);
        self.core.watch_port_writes(|address| watchpoints.iter().any(|it| it.covers(address)));
        self.debugger.watchpoints = watchpoints.to_vec();
    }

    pub(crate) fn check_watchpoints(&mut self, address: u16, write: bool) {
        let hit = |watch: &Watchpoint| {
            watch.covers(address) && if write { watch.write } else { watch.read }
        };
        if self.debugger.watchpoints.iter().any(hit) {
            self.request_stop(Stop::Watchpoint { address, write });
        }
    }

    /// Brings the lazy registers in the data space up to date, for a look from outside.
    pub(crate) fn publish_registers(&mut self) {
        self.sync_timers();
        self.publish_timers();
        self.publish_pins();
        self.core[io::SREG] = self.core.sreg();
        self.core.set_pair(io::SPL, self.core.sp);
    }
}
