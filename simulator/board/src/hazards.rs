//! The names of hazards, and what is done about each.

use std::collections::BTreeMap;

use unosim_project::Diagnostic;

use crate::circuit::Hazard;
use crate::{Input, InputError};

/// The names that `--deny` and `--allow` take, besides [`ALL`].
pub const NAMES: [&str; 17] = [
    "floating-read",
    "short-circuit",
    "stack-collision",
    "unhandled-interrupt",
    "torn-read",
    "eeprom-wear",
    "serial-overrun",
    "baud-mismatch",
    "unheard-serial",
    "overcurrent",
    "unpowered",
    "missing-pull-up",
    "no-answer",
    "bus-conflict",
    "part-timing",
    "not-simulated",
    "held-in-reset",
];

/// Whether other wiring may mend a hazard of this name.
#[doc(hidden)]
pub fn is_of_wiring(name: &str) -> bool {
    let names = ["floating-read", "short-circuit", "overcurrent", "unpowered", "missing-pull-up"];
    names.contains(&name) || ["no-answer", "bus-conflict", "held-in-reset"].contains(&name)
}

/// Stands for every hazard that is not named itself.
pub const ALL: &str = "all";

/// How the message of a [`Failure`](crate::Failure) starts, if that is a denied hazard.
pub const DENIAL: &str = "error[";

/// The board's control that makes it realistic.
pub(crate) const REALISTIC: &str = "realistic";

/// What is done about a hazard.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ruling {
    /// It is not shown.
    Allow,
    /// It stops the board, with a failure.
    Deny,
}

impl Ruling {
    /// The word for it in options and scenarios.
    pub fn word(self) -> &'static str {
        match self {
            Self::Allow => "allow",
            Self::Deny => "deny",
        }
    }

    /// The ruling and the hazard that a control of [`Rulings::inputs`] names.
    pub(crate) fn of_control(control: &str) -> Option<(Self, &'static str)> {
        let (word, name) = control.split_once(' ')?;
        Some((
            [Self::Allow, Self::Deny].into_iter().find(|it| it.word() == word)?,
            known(name).ok()?,
        ))
    }
}

fn known(name: &str) -> Result<&'static str, InputError> {
    let unknown = || InputError(format!("there is no such hazard; there are {}", NAMES.join(", ")));
    NAMES.into_iter().chain([ALL]).find(|known| *known == name).ok_or_else(unknown)
}

/// The input that has a board leave to its seed what a real one leaves to chance.
pub fn realistic() -> Input {
    control(REALISTIC.into())
}

fn control(name: String) -> Input {
    Input::Control { part: String::new(), name, value: 1.0 }
}

/// What is done about each hazard. The rest are warnings.
#[derive(Clone, Debug, Default)]
pub struct Rulings(pub(crate) BTreeMap<&'static str, Ruling>);

impl Rulings {
    /// Rules on a hazard, or on [`ALL`].
    pub fn add(&mut self, ruling: Ruling, name: &str) -> Result<(), InputError> {
        if self.0.insert(known(name)?, ruling).is_some_and(|old| old != ruling) {
            return Err(InputError(format!("`{name}` is both denied and allowed")));
        }
        Ok(())
    }

    /// Takes those rulings of `other` that are about names on which it has none.
    pub fn fall_back_on(&mut self, other: &Self) {
        for (name, ruling) in &other.0 {
            self.0.entry(name).or_insert(*ruling);
        }
    }

    /// The inputs that put them in force on a board. Each acts at once, so exceptions come first.
    pub fn inputs(&self) -> Vec<Input> {
        let (all, named): (Vec<_>, Vec<_>) = self.0.iter().partition(|(name, _)| **name == ALL);
        let input = |(name, ruling): (&&str, &Ruling)| control(format!("{} {name}", ruling.word()));
        named.into_iter().chain(all).map(input).collect()
    }

    pub(crate) fn on(&self, name: &str) -> Option<Ruling> {
        self.0.get(name).or(self.0.get(ALL)).copied()
    }
}

/// A hazard as a warning.
pub fn diagnostic(hazard: &Hazard) -> Diagnostic {
    let mut told = Diagnostic::warning(&hazard.message);
    told.name = Some(hazard.name);
    (told.help, told.source) = (hazard.help.clone(), hazard.source.clone());
    match &hazard.place {
        Some((file, line)) => told.at(file, *line),
        None => told,
    }
}
