//! A cycle-exact ATmega328P with a 16 MHz crystal and the fuses FF DE FD.
//!
//! A [`Chip`] is a deterministic value: its state and the inputs given to it fix all that it does,
//! so a clone is a snapshot. How a run is sliced, and what is watched, never changes behaviour.
//!
//! ```
//! use atmega328p::{Chip, Cycles, Drive, NoAnalog, Port, PortPin, Stop};
//!
//! let mut chip = Chip::new();
//! // sbi DDRB, 5; sbi PORTB, 5; rjmp .-2
//! chip.write_flash(0, &[0x25, 0x9a, 0x2d, 0x9a, 0xff, 0xcf]);
//! assert_eq!(chip.run(Cycles(100), &mut NoAnalog), Stop::Halted);
//! assert_eq!(chip.drive(PortPin::new(Port::B, 5)), Drive::High);
//! ```

mod analog;
mod boot;
mod bus;
mod chip;
mod cpu;
mod cycles;
mod debug;
mod event;
#[doc(hidden)]
pub mod hazards;
mod interrupts;
pub mod io;
#[cfg(target_arch = "x86_64")]
mod jit;
mod peripherals;
mod pin;
mod program;
mod realistic;
mod run;
mod schedule;
#[doc(hidden)]
pub mod trace;
#[doc(hidden)]
pub mod unwind;
mod waits;
#[doc(hidden)]
pub mod wires;

pub use analog::{AnalogInput, AnalogSource, NoAnalog, Volts};
pub use chip::{Chip, ResetCause};
pub use cpu::disassemble::{Instruction, disassemble};
pub use cycles::Cycles;
pub use debug::Watchpoint;
pub use event::{Attention, Event, Fault, FaultKind, Stop};
pub use io::{IO_REGISTERS, IoRegister};
pub use pin::{Drive, External, Port, PortPin};

/// Bytes of flash.
pub const FLASH_SIZE: usize = 0x8000;
/// Bytes of EEPROM.
pub const EEPROM_SIZE: usize = 0x400;
/// Bytes of data space: the registers, the I/O registers and RAM.
pub const DATA_SIZE: usize = 0x900;
/// The first address of RAM.
pub const RAM_START: u16 = 0x100;
/// The last address of RAM.
pub const RAM_END: u16 = 0x8ff;
/// The byte address of the boot section.
pub const BOOT_START: usize = 0x7e00;
