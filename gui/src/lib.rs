//! The unosim window: a board, its circuit and its program.
//!
//! `model` keeps what is known of the board and the open program, `panels` draw it with the
//! widgets of `look`, and `app` lays them out and carries out what they ask for.

mod app;
mod launch;
mod look;
mod model;
mod native;
mod panels;

pub use app::App;
pub use launch::{Attach, Error, Launch, Start};
#[doc(hidden)]
pub use launch::{DiagramChoice, Extras};
#[doc(hidden)]
pub use native::open_with_extras;
pub use native::{find_display, open};
