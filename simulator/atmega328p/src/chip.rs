//! The chip as a whole: its memories, its reset and its reports.

use std::sync::Arc;

use unosim_units::Undefined;

use crate::cpu::Core;
use crate::cycles::{Clocks, NEVER};
use crate::debug::Debugger;
use crate::hazards::Hazards;
use crate::peripherals::Peripherals;
use crate::peripherals::clock::SystemClock;
use crate::peripherals::ports::Pins;
use crate::peripherals::power::Activity;
use crate::program::{Flash, Program};
use crate::schedule::{Alarm, Schedule};
use crate::trace::Trace;
use crate::waits::Waits;
use crate::wires::Link;
use crate::{Attention, Cycles, Event, Fault, FaultKind, Stop, io};
use crate::{EEPROM_SIZE, FLASH_SIZE, RAM_END, RAM_START};

/// Why the chip was reset.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ResetCause {
    /// The power came on. RAM is cleared.
    PowerOn,
    /// The reset pin was pulled low.
    External,
    /// The watchdog ran out.
    Watchdog,
}

/// The I/O registers that a reset does not clear.
const RESET_VALUES: [(u8, u8); 5] =
    [(io::UCSR0A, 0x20), (io::UCSR0C, 0x06), (io::TWSR, 0xf8), (io::TWAR, 0xfe), (io::TWDR, 0xff)];

/// An ATmega328P. A clone is a snapshot, and costs a few kilobytes.
#[derive(Clone)]
pub struct Chip {
    pub(crate) core: Core,
    pub(crate) flash: Arc<Flash>,
    /// `flash` decoded, unless that has changed since the last run.
    pub(crate) program: Option<Arc<Program>>,
    pub(crate) eeprom: [u8; EEPROM_SIZE],
    pub(crate) system_clock: SystemClock,
    pub(crate) schedule: Schedule,
    pub(crate) pins: Pins,
    pub(crate) link: Link,
    pub(crate) units: Peripherals,
    pub(crate) debugger: Debugger,
    pub(crate) trace: Trace,
    pub(crate) hazards: Hazards,
    pub(crate) waits: Waits,
    pub(crate) undefined: Option<Undefined>,
    pub(crate) attention: Attention,
    /// Why the run must end after this instruction.
    pub(crate) stop: Option<Stop>,
    pub(crate) fault: Option<Fault>,
    pub(crate) halt_reported: bool,
    pub(crate) is_held_in_reset: bool,
    pub(crate) may_use_machine_code: bool,
    pub(crate) clocks_in_machine_code: Clocks,
    pub(crate) clocks_interpreted_quickly: Clocks,
    events: Vec<(Cycles, Event)>,
    unmodelled: Vec<&'static str>,
}

impl Default for Chip {
    fn default() -> Self {
        Self::new()
    }
}

impl Chip {
    /// An erased chip, just powered on.
    pub fn new() -> Self {
        let mut chip = Self {
            core: Core::new(),
            flash: Arc::new([0xff; FLASH_SIZE]),
            program: None,
            eeprom: [0xff; EEPROM_SIZE],
            system_clock: SystemClock::default(),
            schedule: Schedule::default(),
            pins: Pins::default(),
            link: Link::default(),
            units: Peripherals::default(),
            debugger: Debugger::default(),
            trace: Trace::default(),
            hazards: Hazards::default(),
            waits: Waits::default(),
            undefined: None,
            attention: Attention::default(),
            stop: None,
            fault: None,
            halt_reported: false,
            is_held_in_reset: false,
            may_use_machine_code: true,
            clocks_in_machine_code: 0,
            clocks_interpreted_quickly: 0,
            events: Vec::new(),
            unmodelled: Vec::new(),
        };
        chip.reset(ResetCause::PowerOn);
        chip.events.clear();
        chip
    }

    /// Programs flash from a byte address on. Bytes past its end are dropped.
    pub fn write_flash(&mut self, address: usize, bytes: &[u8]) {
        let cells = Arc::make_mut(&mut self.flash).iter_mut().skip(address);
        cells.zip(bytes).for_each(|(cell, byte)| *cell = *byte);
        self.program = None;
        self.core.limit = 0;
        if self.core.clock == 0 {
            self.core.pc = self.reset_vector();
        }
    }

    /// The flash.
    pub fn flash(&self) -> &[u8; FLASH_SIZE] {
        &self.flash
    }

    /// The EEPROM.
    pub fn eeprom(&self) -> &[u8; EEPROM_SIZE] {
        &self.eeprom
    }

    /// The EEPROM, to program it.
    pub fn eeprom_mut(&mut self) -> &mut [u8; EEPROM_SIZE] {
        &mut self.eeprom
    }

    /// The time since the chip was made. No reset turns it back.
    pub fn now(&self) -> Cycles {
        self.system_clock.cycles_at(self.core.clock)
    }

    /// Resets the chip. It starts in the boot section if that holds a bootloader, otherwise at 0.
    pub fn reset(&mut self, cause: ResetCause) {
        self.sync_timers();
        self.emit(Event::Reset(cause));
        self.restart(cause);
    }

    pub(crate) fn restart(&mut self, cause: ResetCause) {
        let frame = self.serial_frame();
        let causes = match cause {
            ResetCause::PowerOn => 0x01,
            ResetCause::External => 0x02 | self.core[io::MCUSR],
            ResetCause::Watchdog => 0x08 | self.core[io::MCUSR],
        };
        if cause == ResetCause::PowerOn {
            self.core.data.fill(0);
            self.scramble_memory();
            self.core.lowest_sp = RAM_END;
        }
        self.core.data[0x20..usize::from(RAM_START)].fill(0);
        for (address, value) in RESET_VALUES {
            self.core[address] = value;
        }
        self.core[io::MCUSR] = causes;
        self.forget_reset_cause();
        self.reset_hazards();
        self.core.flags = [false; 8];
        self.core.interrupts_held_at = NEVER;
        self.core.spi_flags_seen = 0;
        self.core.sp = RAM_END;
        self.core.pc = self.reset_vector();
        self.core.limit = 0;
        self.system_clock.set_division(0, self.core.clock);
        self.schedule = Schedule::default();
        self.schedule_wires();
        self.units = Peripherals::default();
        (self.stop, self.fault, self.halt_reported) = (None, None, false);
        self.reset_timers();
        if self.is_held_in_reset {
            self.units.activity = Activity::InReset;
        } else {
            self.reset_watchdog();
        }
        self.release_pins();
        self.notice_receiver_change(frame);
        self.refresh_interrupts();
        self.publish_registers();
    }

    /// Says what to report, and what ends a run.
    pub fn set_attention(&mut self, attention: Attention) {
        if attention != self.attention {
            self.attention = attention;
            self.schedule_timers();
        }
    }

    /// What has happened since the last call, in order of time.
    pub fn drain_events(&mut self) -> std::vec::Drain<'_, (Cycles, Event)> {
        self.events.drain(..)
    }

    pub(crate) fn emit(&mut self, event: Event) {
        self.events.push((self.now(), event));
    }

    pub(crate) fn warn_unmodelled(&mut self, what: &'static str) {
        if !self.unmodelled.contains(&what) {
            self.unmodelled.push(what);
            self.emit(Event::Unmodelled(what));
        }
    }

    /// Ends the run after this instruction. Any other reason outranks [`Stop::Attention`].
    pub(crate) fn request_stop(&mut self, stop: Stop) {
        if matches!(self.stop, None | Some(Stop::Attention)) {
            self.stop = Some(stop);
        }
        self.core.limit = 0;
    }

    #[cold]
    pub(crate) fn crash(&mut self, pc: u16, kind: FaultKind) {
        self.core.pc = pc;
        self.core.limit = 0;
        self.fault = Some(Fault { address: u32::from(pc) * 2, kind });
    }

    pub(crate) fn set_alarm(&mut self, alarm: Alarm, delay: Clocks) {
        self.schedule.set(alarm, self.core.clock, delay);
        self.core.limit = self.core.limit.min(self.schedule.next());
    }

    /// Whether any of these bits is set in an I/O register.
    pub(crate) fn any(&self, address: u8, bits: u8) -> bool {
        self.core[address] & bits != 0
    }

    pub(crate) fn assign(&mut self, address: u8, bits: u8, set: bool) {
        self.core[address] =
            if set { self.core[address] | bits } else { self.core[address] & !bits };
    }
}
