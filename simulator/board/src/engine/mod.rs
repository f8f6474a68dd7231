//! Engines: what plays the chip. Pins, parts and traces are written once, above them.

mod avr;
mod native;
mod serial_line;
#[cfg(feature = "simavr")]
mod simavr;
mod unsent;
mod wave;

use atmega328p::hazards::Sign;
use atmega328p::wires::Outside;
use atmega328p::{AnalogSource, Chip, Cycles, Drive, Watchpoint};
use nanobasic::inspect::{Variable, View};
use nanobasic::mailbox::Signal;
use unosim_hal::Pin;
use unosim_languages::{Machine, Note};
use unosim_project::{Code, EngineKind, LoadError, Program};
use unosim_units::Undefined;

use crate::wiring::{Sighting, Wiring};
use crate::{Eeprom, PinSet, Reset, Setup, Stop};

/// The register that holds a function's first argument, and so `exit`'s status.
const STATUS_REGISTER: usize = 24;

/// What an engine should report, and stop for.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Attention {
    pub edges: PinSet,
    pub stop_on_edges: PinSet,
    pub stop_on_serial: bool,
    pub stop_on_receiver: bool,
    pub statements: bool,
}

/// Something that an engine saw. A run ends at once after [`Report::Signal`] and those below it.
#[derive(Clone, Debug)]
pub(crate) enum Report {
    Drive(Pin, Drive),
    /// The level that the host's frame gives D0.
    RxLine(bool),
    Serial(u8),
    EepromWritten(u16),
    FloatingRead(Pin),
    Unmodelled(&'static str),
    Note(Note),
    Wiring(Sighting),
    /// The program has switched on this bus, and the engine does not put it on these pins.
    #[cfg_attr(not(feature = "simavr"), expect(dead_code))]
    UnmodelledBus(&'static str, PinSet),
    Signal(Signal),
    Sign(Sign),
    /// The interpreter is about to run a statement.
    Statement,
    /// The board restarted itself.
    Restarted,
    /// The chip halted or the script ended, with `exit`'s status.
    Halted(Option<u8>),
    Crash {
        address: u32,
        cause: String,
    },
    ScriptFailed(unosim_languages::Error),
    ScriptInterrupted,
}

impl Report {
    pub fn moves_pin(&self) -> bool {
        matches!(self, Self::Drive(..) | Self::RxLine(_))
    }
}

/// Times are on the engine's own clock, which starts at power-on and never goes back.
pub(crate) trait Engine: Send {
    fn now(&self) -> Cycles;

    /// Runs to the first possible moment at or after `until`, or to something that needs
    /// attention. How a run is sliced never changes what happens.
    fn run(
        &mut self,
        until: Cycles,
        around: &mut dyn AnalogSource,
        reports: &mut Vec<(Cycles, Report)>,
    ) -> Stop;

    /// [`Engine::run`], for an engine with a [chip](Engine::chip), which calls the wiring on each
    /// edge's own cycle.
    fn run_wired(
        &mut self,
        until: Cycles,
        mut wiring: Box<Wiring>,
        reports: &mut Vec<(Cycles, Report)>,
    ) -> (Stop, Box<Wiring>) {
        (self.run(until, &mut *wiring, reports), wiring)
    }

    fn set_attention(&mut self, attention: Attention);
    fn set_watchpoints(&mut self, _watchpoints: &[Watchpoint]) {}
    fn drive(&self, pin: Pin) -> Drive;
    fn is_high(&self, pin: Pin) -> bool;
    fn set_outside(&mut self, outside: Outside);
    /// Leaves to `undefined` what a real chip leaves to chance, and says whether it can.
    fn make_realistic(&mut self, _undefined: Undefined) -> bool {
        false
    }
    /// Says which floating pins the program reads as high. [`Engine::is_high`] takes no notice.
    fn set_floating_levels(&mut self, _high: PinSet) {}
    /// Whether a running timer is connected to a pin. It matters only where the CPU can halt.
    fn has_waveforms(&self) -> bool {
        false
    }

    /// How long a byte takes to arrive, or `None` while the receiver is off.
    fn serial_frame(&self) -> Option<Cycles>;
    /// How long a bit lasts on the wire, for an engine with no chip.
    fn serial_bit(&self) -> Option<Cycles> {
        Some(Cycles(self.serial_frame()?.0 / serial_line::FRAME_BITS))
    }
    fn serial_receive(&mut self, byte: u8);
    /// Receives a byte that comes from a pipe, where the small languages take Ctrl-C for data.
    fn serial_pipe(&mut self, byte: u8) {
        self.serial_receive(byte);
    }
    /// What the program has queued for the serial port, given how long a byte takes.
    fn unsent_serial(&self, frame: Cycles) -> Vec<u8> {
        self.chip().map(|chip| unsent::of(chip, frame)).unwrap_or_default()
    }
    /// No more bytes will come. Says whether that wakes the program.
    fn end_input(&mut self) -> bool {
        false
    }

    fn eeprom(&self) -> Eeprom;
    fn set_eeprom(&mut self, eeprom: &Eeprom);
    fn reset(&mut self, reset: Reset);

    /// While it is held, the pins float and only time passes. Letting go restarts it.
    fn hold_in_reset(&mut self, held: bool);

    fn snapshot(&self) -> Option<Box<dyn Engine>>;

    /// The program counter and the stack pointer.
    fn pc_and_sp(&self) -> Option<(u32, u16)> {
        None
    }
    fn basic(&self) -> Option<View<'_>>;
    /// BASIC's stored line that did what was last reported.
    fn acting_line(&self) -> Option<u16> {
        self.basic()?.line()
    }
    /// For an engine with no chip. Says whether BASIC has the variable.
    fn set_basic_variable(&mut self, _variable: Variable, _value: i32) -> bool {
        false
    }
    /// Writes to a chip's data space.
    fn write_data(&mut self, address: u16, bytes: &[u8]) {
        if let Some(chip) = self.chip_mut() {
            (address..).zip(bytes).for_each(|(address, byte)| chip.poke(address, *byte));
        }
    }
    fn script(&self) -> Option<&Machine> {
        None
    }
    fn chip(&self) -> Option<&Chip> {
        None
    }
    fn chip_mut(&mut self) -> Option<&mut Chip> {
        None
    }
}

/// [`Engine::has_waveforms`], from a chip's data space.
fn timers_drive_pins(data: &[u8]) -> bool {
    use atmega328p::io::{TCCR0A, TCCR0B, TCCR1A, TCCR1B, TCCR2A, TCCR2B};
    const OUTPUT_MODES: u8 = 0xF0;
    const CLOCK_SELECT: u8 = 0x07;
    [(TCCR0A, TCCR0B), (TCCR1A, TCCR1B), (TCCR2A, TCCR2B)].into_iter().any(|(a, b)| {
        data[usize::from(a)] & OUTPUT_MODES != 0 && data[usize::from(b)] & CLOCK_SELECT != 0
    })
}

/// An engine that has just been powered on, with an erased EEPROM.
pub(crate) fn power_on(
    kind: EngineKind,
    program: &Program,
    setup: &Setup,
) -> Result<Box<dyn Engine>, LoadError> {
    program.runs_on(kind)?;
    let (image, layout) = match &program.code {
        Code::Script { language, text } => return native::script(program, *language, text, setup),
        Code::Basic { firmware, .. } if kind == EngineKind::Native => {
            return Ok(native::basic(firmware.width()));
        }
        Code::Basic { firmware, .. } => (firmware.image(), firmware.layout()),
        Code::Image(image) => (&**image, None),
    };
    #[cfg(feature = "simavr")]
    if kind == EngineKind::Simavr {
        return Ok(Box::new(simavr::Simavr::new(image, layout)?));
    }
    Ok(Box::new(avr::Avr::new(image, layout)))
}
