//! The programs under `scenarios/`, built in so that they need no files.

use std::path::Path;

use unosim_board::{Firmware, Lang, LoadError, Program};

#[doc(hidden)]
pub use crate::embedded::FILES;
use crate::embedded::file;
use crate::programs::Programs;
use crate::{Scenario, ScenarioError, StandIns, load};

/// Every example that needs no compiler, by group and then by file name.
pub const ALL: &[Example] = include!(concat!(env!("OUT_DIR"), "/all.rs"));

/// The sketches, and the lessons' starting points.
static OTHERS: &[Example] = include!(concat!(env!("OUT_DIR"), "/others.rs"));

/// The program of this name. It may be a sketch, or a lesson's starting point.
#[doc(hidden)]
pub fn named(file_name: &str) -> Option<&'static Example> {
    ALL.iter().chain(OTHERS).find(|example| example.file_name == file_name)
}

/// A section of the examples menu.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Group {
    /// The lessons' solutions in BASIC, in order.
    Lessons,
    /// Other BASIC programs.
    Examples,
    /// Programs in the other languages.
    Languages,
}

impl Group {
    /// Every group, in the order of [`ALL`].
    pub const ALL: [Self; 3] = [Self::Lessons, Self::Examples, Self::Languages];

    /// Its heading.
    pub fn title(self) -> &'static str {
        match self {
            Self::Lessons => "Lessons",
            Self::Examples => "Examples",
            Self::Languages => "Other languages",
        }
    }
}

/// A program, and the scenario that tests it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Example {
    /// Where it belongs.
    pub group: Group,
    /// The program's file, without a folder.
    pub file_name: &'static str,
    /// Its scenario's name.
    pub title: &'static str,
    /// Its first comment line.
    pub description: &'static str,
    /// The program.
    pub text: &'static str,
    /// The scenario of the same name, if there is one.
    pub scenario_text: Option<&'static str>,
}

impl Example {
    /// The program, in the language and on the firmware that its scenario asks for.
    pub fn program(&self) -> Result<Program, LoadError> {
        if let Some(Ok(scenario)) = self.scenario() {
            return Ok(scenario.program);
        }
        let lang = Lang::of(Path::new(self.file_name)).unwrap_or(Lang::Basic);
        Program::from_source(self.file_name, self.text, lang, Firmware::default())
    }

    /// Its scenario, which also holds the parts that the program expects.
    pub fn scenario(&self) -> Option<Result<Scenario, ScenarioError>> {
        Some(self.read_scenario(self.scenario_text?, StandIns::default()))
    }

    /// Reads an edited text of its scenario. A sketch must be built, and given as a stand-in.
    #[doc(hidden)]
    pub fn read_scenario(
        &self,
        text: &str,
        stand_ins: StandIns,
    ) -> Result<Scenario, ScenarioError> {
        let path = Path::new(self.file_name).with_extension("yaml");
        let programs = Programs::embedding(self.file_name, self.text);
        load::scenario(text, &path, &programs.with(stand_ins))
    }

    /// The text of its diagram, if it has one.
    #[doc(hidden)]
    pub fn diagram_text(&self) -> Option<&'static str> {
        let name = self.scenario_text?.lines().find_map(|line| line.strip_prefix("diagram: "))?;
        file(name.as_ref())
    }

    /// The same example as a sketch, if there is one.
    #[doc(hidden)]
    pub fn sketch(&self) -> Option<&'static Self> {
        named(Path::new(self.file_name).with_extension("ino").to_str()?)
    }
}
