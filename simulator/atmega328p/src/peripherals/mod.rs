//! The peripherals, one to a file.
//!
//! Each keeps its registers in the data space, where a plain load can read most of them. It works
//! out the rest of its state when it is touched, and sets an alarm only for what can be seen.

mod adc;
pub(crate) mod clock;
mod comparator;
mod counter;
mod eeprom;
mod floating;
mod pin_interrupts;
pub(crate) mod ports;
pub(crate) mod power;
mod receiver;
mod shifter;
pub(crate) mod spi;
pub(crate) mod spm;
pub(crate) mod timer;
mod twi;
mod usart;
mod watchdog;
pub(crate) mod whole_bytes;

/// The state that no register shows. A reset clears all of it.
#[derive(Clone, Default)]
pub(crate) struct Peripherals {
    pub activity: power::Activity,
    pub watchdog: watchdog::Watchdog,
    stopped_clocks: power::Stopped,
    timers: timer::Timers,
    transmitter: usart::Transmitter,
    receiver: receiver::Receiver,
    adc: adc::Adc,
    comparator: comparator::Comparator,
    spi: spi::Spi,
    twi: twi::Twi,
    spm: spm::Spm,
}
