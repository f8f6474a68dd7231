//! Every rule of the four languages, seen through the serial port.

mod atto;
mod doubts;
mod files;
mod highlight;
mod host;
mod machine;
mod nano7;
mod regvm;
mod snh;
