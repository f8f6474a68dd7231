//! The unosim window: a board, its circuit and its program.
//!
//! `model` keeps what is known of the board and the open program, `panels` draw it with the
//! widgets of `look`, and `app` lays them out and carries out what they ask for.

mod app;
#[cfg(target_family = "wasm")]
mod browser;
mod launch;
mod look;
mod model;
#[cfg(not(target_family = "wasm"))]
mod native;
mod panels;
mod pointer;

pub use app::App;
pub use launch::{Attach, Error, Launch, Start};
#[doc(hidden)]
pub use launch::{DiagramChoice, Extras};
#[cfg(not(target_family = "wasm"))]
#[doc(hidden)]
pub use native::open_with_extras;
#[cfg(not(target_family = "wasm"))]
pub use native::{find_display, open};
