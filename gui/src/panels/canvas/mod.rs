//! The canvas, on which the circuit is seen and wired.

#[allow(dead_code, unused_imports)]
pub mod pictures;
