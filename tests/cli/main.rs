//! End-to-end tests, which drive the built binary.

mod arduino_core;
mod avr;
mod baud;
mod check;
mod damaged_dwarf;
mod diagrams;
mod eeprom;
#[cfg(unix)]
mod gdb;
mod hazards;
mod images;
mod insight;
#[cfg(unix)]
mod install;
mod languages;
mod logic_analyzer;
#[cfg(unix)]
mod mock_cli;
mod other_firmware;
#[cfg(unix)]
mod platformio;
mod projects;
#[cfg(unix)]
mod pty;
mod run;
mod safety;
mod scenarios;
mod sketch_builds;
#[cfg(target_os = "linux")]
mod sketch_tools;
#[cfg(unix)]
mod sketches;
mod stepping;
mod support;
#[cfg(unix)]
mod terminal;
mod text_files;
// Elsewhere there is always a display, and it is the user's.
#[cfg(target_os = "linux")]
mod window;
#[cfg(all(target_os = "linux", target_arch = "x86_64"))]
mod windows;
