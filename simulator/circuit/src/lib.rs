//! The circuit around the chip. It knows no particular part.
//!
//! A [`Diagram`] is compiled into a [`Netlist`], which a [`Circuit`] runs. Each part in it is a
//! [`Device`] of some [`Kind`].
//!
//! This crate is internal. Its stable items are those that `unosim_board::circuit` re-exports.

mod attribute;
pub mod bus;
mod context;
mod device;
mod diagram;
mod files;
mod finding;
mod hazard;
mod kind;
mod leg;
mod light;
mod netlist;
mod pixels;
mod run;

pub use attribute::{Attribute, Settings};
pub use context::{Context, Link, Output, Path};
pub use device::Device;
pub use diagram::{Diagram, End, Part, Wire};
pub use files::Files;
pub use finding::{Finding, Gravity};
pub use hazard::Hazard;
pub use kind::{Key, Kind, Quantity};
pub use leg::{Leg, LegSpec, Role};
pub use light::Light;
pub use netlist::{JUNCTION_LIMIT, Netlist, PART_LIMIT, Placed, Reach};
pub use pixels::{Pixels, Rgb};
pub use run::{Circuit, Held, I2cPins, Notice, PartState, PinLevels, Probe, SpiPins};
pub use unosim_units::{BoardTime, CLOCK_HZ, Cycles, Level, Meter, SUPPLY, Volts};

/// The numbers of the bits that are set, lowest first.
fn set_bits(mut mask: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let bit = (mask != 0).then(|| mask.trailing_zeros() as usize);
        mask &= mask.wrapping_sub(1);
        bit
    })
}
