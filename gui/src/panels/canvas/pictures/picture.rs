//! What a file under `kinds` says about its parts.

use unosim_circuit::PartState;

use super::{Card, Footprint, Form, Pen, Stage, words};

pub const BASICS: &str = "Basics";
pub const LIGHTS: &str = "Lights";
pub const DISPLAYS: &str = "Displays";
pub const INPUTS: &str = "Inputs";
pub const SENSORS: &str = "Sensors";
pub const MOTION: &str = "Motors and relays";
pub const LOGIC: &str = "Logic";
pub const STORAGE: &str = "Time and storage";
pub const WIRING: &str = "Wiring";

pub const GROUPS: [&str; 9] =
    [BASICS, LIGHTS, DISPLAYS, INPUTS, SENSORS, MOTION, LOGIC, STORAGE, WIRING];

/// Draws what depends only on a part's attributes. The result is kept.
pub type Paint = fn(&Pen, &Form, &Footprint);

pub struct Picture {
    pub kinds: &'static [&'static str],
    pub footprint: fn(&Form) -> Footprint,
    pub paint: Paint,
    /// Draws what changes, in each frame, and takes the mouse.
    pub show: fn(&mut Stage),
    pub words: fn(PartState) -> String,
    /// Offers the controls for which the usual widget won't do.
    pub card: fn(&mut Card),
    pub entries: &'static [Entry],
}

impl Picture {
    pub const fn new(
        kinds: &'static [&'static str],
        footprint: fn(&Form) -> Footprint,
        paint: Paint,
    ) -> Self {
        let words = words::summary;
        Self { kinds, footprint, paint, show: |_| {}, words, card: |_| {}, entries: &[] }
    }

    pub const fn live(self, show: fn(&mut Stage)) -> Self {
        Self { show, ..self }
    }

    pub const fn words(self, words: fn(PartState) -> String) -> Self {
        Self { words, ..self }
    }

    pub const fn card(self, card: fn(&mut Card)) -> Self {
        Self { card, ..self }
    }

    pub const fn entries(self, entries: &'static [Entry]) -> Self {
        Self { entries, ..self }
    }
}

/// A part that the palette offers.
pub struct Entry {
    pub title: &'static str,
    pub group: &'static str,
    /// Wokwi's name for it, where there is one.
    pub type_name: &'static str,
    pub attrs: &'static [(&'static str, &'static str)],
    /// What its id starts with.
    pub stem: &'static str,
}

impl Entry {
    pub(super) const fn new(
        group: &'static str,
        title: &'static str,
        type_name: &'static str,
        stem: &'static str,
    ) -> Self {
        Self { title, group, type_name, attrs: &[], stem }
    }

    pub(super) const fn with(self, attrs: &'static [(&'static str, &'static str)]) -> Self {
        Self { attrs, ..self }
    }
}
