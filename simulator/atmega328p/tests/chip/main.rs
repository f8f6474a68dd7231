//! The chip against its datasheet and the instruction set manual.

mod analog;
mod assembler;
mod boot;
mod buses;
mod circuit;
mod cpu;
mod debugging;
mod fast_paths;
mod interrupts;
mod memories;
#[cfg(feature = "simavr")]
mod oracle;
mod ports;
mod power;
mod quiet_ports;
mod random;
mod rig;
mod timers;
mod twi;
mod usart;
mod waits;
mod wires;
