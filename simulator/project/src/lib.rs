//! What the user of a simulated UNO has on disk: text, images, sketches and the folders that hold
//! them. It is read and vetted here, before any of it runs.
//!
//! [`Project::open`] takes whatever a user names: a file, a folder or a zip.

pub mod debug;
pub mod diagnostic;
#[doc(hidden)]
pub mod disk;
mod engine_kind;
pub mod files;
mod output;
mod program;
mod project;

pub use diagnostic::Diagnostic;
pub use engine_kind::EngineKind;
pub use output::Output;
pub use program::{Checked, Firmware, Image, Lang, LoadError, Program, Sketch};
#[doc(hidden)]
pub use program::{Code, Listing, finding};
pub use project::{DiagramFile, Project};
#[doc(hidden)]
pub use project::{Place, WokwiFiles};
