//! The files that a board's user reads and writes. A board itself touches none.

mod channels;
pub mod vcd;

pub use unosim_project::Output;
pub use unosim_project::files::*;
