//! Scripted hardware tests for a simulated UNO.
//!
//! A [`Scenario`] is read and vetted whole, then played on any [`Rig`](unosim_board::Rig):
//!
//! ```
//! use unosim_scenario::{Scenario, Verdict};
//!
//! let text = "
//! source: 'PWM 9,ADC(0)/4'
//! steps:
//!   - set-analog: {pin: A0, volts: 2.5}
//!   - expect-pwm: {pin: 9, duty: 50%, frequency: 490Hz}
//! ";
//! let scenario = Scenario::parse(text, "dimmer.yaml".as_ref())?;
//! let outcome = scenario.play(&mut scenario.board(None)?, |_, _| {});
//! assert_eq!(outcome.verdict, Verdict::Passed);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`suite`] runs many in parallel, [`report`] tells people and CI how they did, and a
//! [`Recorder`] writes one from what a user did.

#[doc(hidden)]
pub mod diagram;
#[doc(hidden)]
pub mod display;
mod embedded;
pub mod examples;
mod format;
mod hazards;
mod limits;
mod load;
mod part_files;
mod parts;
mod play;
mod problem;
mod programs;
mod quote;
mod record;
pub mod report;
mod scenario;
mod schema;
mod stand_ins;
mod steps;
#[allow(clippy::disallowed_methods, reason = "a web page runs no suite")]
pub mod suite;

pub use play::{Outcome, StepFailure, StepState, Verdict};
pub use problem::{Problem, ScenarioError};
pub use record::{RecordError, Recorder};
pub use scenario::Scenario;
pub use schema::json_schema;
#[doc(hidden)]
pub use stand_ins::StandIns;
pub use steps::Step;
