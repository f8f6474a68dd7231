//! A simulated Arduino UNO.
//!
//! A [`Board`] is a deterministic value: its state and the inputs that you apply fix all that it
//! does, and time passes only while you run it. So a `#[test]` can drive an UNO:
//!
//! ```
//! use unosim_board::{Board, BoardTime, Cycles, Level, Pin, Program, Volts};
//!
//! let program = Program::basic("DO:OUTP 13,ADC(0)>512:LOOP")?;
//! let mut uno = Board::start(&program)?;
//! uno.set_volts("A0", Volts(4.0))?;
//! uno.run_for(Cycles::from_millis(5));
//! assert_eq!(uno.level(Pin::LED), Level::High);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`live::Live`] puts a board on its own thread, paced against the wall clock.

mod analog;
mod board;
pub mod circuit;
pub mod debug;
mod engine;
mod event;
pub mod files;
#[doc(hidden)]
pub mod hazards;
mod input;
pub mod live;
pub mod parts;
mod pins;
mod rig;
mod setup;
mod watch;
mod wiring;

pub use analog::{SUPPLY, Signal, counts_to_volts, volts_to_counts};
pub use atmega328p::{self as chip, Cycles, Drive, Volts};
pub use board::{Board, Status};
pub use event::{Event, Failure, Voice, Warning};
pub use input::{Input, InputError, Reset};
pub use nanobasic;
pub use pins::{Level, PinSet, PinState, Source, parse_pin};
pub use rig::Rig;
#[doc(hidden)]
pub use rig::block_on;
pub use setup::Setup;
pub use unosim_basic_tools::{self as basic_tools, Finding, Severity};
pub use unosim_hal::{AdcChannel, EEPROM_SIZE, Pin, PwmPin};
pub use unosim_languages as languages;
pub use unosim_project::files::eeprom::Eeprom;
pub use unosim_project::{Checked, EngineKind, Firmware, Image, Lang, LoadError, Program, Sketch};
pub use unosim_units::{BoardTime, CLOCK_HZ, Pwm};
pub use watch::{Lines, Stop, Watch};
