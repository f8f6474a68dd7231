//! What all parts of one kind have in common.

use std::ops::RangeInclusive;

use crate::{Attribute, Device, Files, Leg, LegSpec, Pixels, Role, Settings};

/// Makes a device as it is when its power comes on.
type Build = fn(&Settings) -> Box<dyn Device>;
/// Says how a screenshot differs from its reference, if it does.
type Compare = fn(actual: &Pixels, reference: &Pixels) -> Result<(), String>;

/// Says why a part can't hold these files, if it can't.
type CheckFiles = fn(&Files) -> Result<(), String>;

/// A kind of part. Start from [`Kind::new`], and keep it in a `static`.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Kind {
    /// Its name in scenarios.
    pub name: &'static str,
    /// Its other names, such as Wokwi's.
    pub types: &'static [&'static str],
    /// One sentence on what it is.
    pub summary: &'static str,
    /// Its legs.
    pub legs: &'static [LegSpec],
    /// What can be worked while the board runs. An attribute of the same name sets its start.
    pub controls: &'static [Quantity],
    /// The numbers that can be observed.
    pub readings: &'static [Quantity],
    /// What is fixed when it is wired up.
    pub attributes: &'static [Attribute],
    /// Whether it shows text.
    pub has_text: bool,
    /// Whether it shows pixels.
    pub has_pixels: bool,
    /// Whether a scenario can set and check its registers.
    pub has_registers: bool,
    /// Whether it may depend on the date at which the board starts.
    #[doc(hidden)]
    pub has_date: bool,
    pub(crate) build: Option<Build>,
    pub(crate) power: Power,
    pub(crate) is_parasitic: bool,
    pub(crate) identity: &'static [&'static str],
    pub(crate) has_strips: bool,
    pub(crate) keys: fn(&Settings) -> Vec<Key>,
    pub(crate) uses_leg: fn(&Settings, Leg) -> bool,
    pub(crate) check_files: Option<CheckFiles>,
    compare: Compare,
}

/// What the loss of its supply does to a device.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Power {
    Forgets,
    Remembers,
    Passive,
}

impl Kind {
    /// A kind of device with these legs.
    pub const fn new(name: &'static str, legs: &'static [LegSpec], build: Build) -> Self {
        assert!(legs.len() <= 64, "a part has at most 64 legs");
        Self { build: Some(build), ..Self::wiring(name, legs) }
    }

    /// A kind that only offers places for wires to end, such as a board or a junction.
    #[doc(hidden)]
    pub const fn wiring(name: &'static str, legs: &'static [LegSpec]) -> Self {
        Self {
            name,
            types: &[],
            summary: "",
            legs,
            controls: &[],
            readings: &[],
            attributes: &[],
            has_text: false,
            has_pixels: false,
            has_registers: false,
            has_date: false,
            build: None,
            power: Power::Forgets,
            is_parasitic: false,
            identity: &[],
            has_strips: false,
            keys: |_| Vec::new(),
            uses_leg: |_, _| true,
            check_files: None,
            compare: Pixels::compare,
        }
    }

    /// Any name is a leg, and legs that differ only after a dot are joined, as on a breadboard.
    #[doc(hidden)]
    pub const fn with_strips(self) -> Self {
        Self { has_strips: true, ..self }
    }

    /// Sets its other names.
    pub const fn types(self, types: &'static [&'static str]) -> Self {
        Self { types, ..self }
    }

    /// Sets its summary.
    pub const fn summary(self, summary: &'static str) -> Self {
        Self { summary, ..self }
    }

    /// Sets its controls.
    pub const fn controls(self, controls: &'static [Quantity]) -> Self {
        Self { controls, ..self }
    }

    /// Sets its readings, which [`Device::reading`] gives.
    pub const fn readings(self, readings: &'static [Quantity]) -> Self {
        Self { readings, ..self }
    }

    /// Sets its attributes.
    pub const fn attributes(self, attributes: &'static [Attribute]) -> Self {
        Self { attributes, ..self }
    }

    /// Says that [`Device::text`] gives text.
    pub const fn with_text(self) -> Self {
        Self { has_text: true, ..self }
    }

    /// Says that [`Device::pixels`] gives pixels.
    pub const fn with_pixels(self) -> Self {
        Self { has_pixels: true, ..self }
    }

    /// Says that it starts with [`Settings::files`], and that [`Device::file`] gives a file.
    #[doc(hidden)]
    pub const fn with_files(self, check: CheckFiles) -> Self {
        Self { check_files: Some(check), ..self }
    }

    /// Whether it holds files.
    #[doc(hidden)]
    pub fn has_files(&self) -> bool {
        self.check_files.is_some()
    }

    /// Says that [`Device::register`] and [`Device::set_register`] work.
    #[doc(hidden)]
    pub const fn with_registers(self) -> Self {
        Self { has_registers: true, ..self }
    }

    /// Says that the device asks for [`Context::start_time`](crate::Context::start_time).
    #[doc(hidden)]
    pub const fn with_date(self) -> Self {
        Self { has_date: true, ..self }
    }

    /// Says that its data line can power the device, with its supply leg grounded.
    #[doc(hidden)]
    pub const fn parasitic(self) -> Self {
        Self { is_parasitic: true, ..self }
    }

    /// Names the attributes that tell parts apart when their first legs share a net.
    #[doc(hidden)]
    pub const fn identified_by(self, identity: &'static [&'static str]) -> Self {
        Self { identity, ..self }
    }

    /// Says that the device keeps its state while its supply is off. Otherwise it is built anew.
    pub const fn nonvolatile(self) -> Self {
        Self { power: Power::Remembers, ..self }
    }

    /// Says that the device works whatever is on its power legs, as a potentiometer does.
    pub const fn passive(self) -> Self {
        Self { power: Power::Passive, ..self }
    }

    /// Sets what a scenario's `press` can press.
    pub const fn keys(self, keys: fn(&Settings) -> Vec<Key>) -> Self {
        Self { keys, ..self }
    }

    /// Says which legs a part has, for a kind that comes in several forms.
    #[doc(hidden)]
    pub const fn uses_leg(self, uses_leg: fn(&Settings, Leg) -> bool) -> Self {
        Self { uses_leg, ..self }
    }

    /// Sets how screenshots are compared, where references are smoothed and bytes can't match.
    #[doc(hidden)]
    pub const fn compared_by(self, compare: Compare) -> Self {
        Self { compare, ..self }
    }

    /// Says how a screenshot differs from its reference, if it does.
    #[doc(hidden)]
    pub fn compare(&self, actual: &Pixels, reference: &Pixels) -> Result<(), String> {
        (self.compare)(actual, reference)
    }

    /// Whether this is its name, or one of its other names.
    pub fn is_called(&self, name: &str) -> bool {
        self.name == name || self.types.contains(&name)
    }

    /// Whether its parts do anything. Boards, breadboards and labels do not.
    #[doc(hidden)]
    pub fn is_device(&self) -> bool {
        self.build.is_some()
    }

    /// Whether it is a board.
    #[doc(hidden)]
    pub fn is_board(&self) -> bool {
        self.legs.iter().any(|leg| matches!(leg.role, Role::Pin(_)))
    }

    /// The leg with this name, in any letter case. `X.2` is a further hole of `X`.
    pub fn leg(&self, name: &str) -> Option<Leg> {
        let find = |name: &str| {
            let is_it = |leg: &LegSpec| leg.names().any(|known| known.eq_ignore_ascii_case(name));
            self.legs.iter().position(is_it).map(Leg::at)
        };
        let stem = name.rsplit_once('.').filter(|(_, hole)| hole.parse::<u8>().is_ok());
        find(name).or_else(|| find(stem?.0))
    }

    /// The index of a control, if it exists and takes this value; otherwise, why not.
    #[doc(hidden)]
    pub fn control(&self, name: &str, value: f64) -> Result<usize, String> {
        let Some(index) = self.controls.iter().position(|control| control.name == name) else {
            let names: Vec<_> = self.controls.iter().map(|control| control.name).collect();
            let known = if names.is_empty() { "none".into() } else { names.join(", ") };
            return Err(format!("a {} has no control `{name}`; it has {known}", self.name));
        };
        self.controls[index].check(value).map(|()| index)
    }

    /// The addresses of `count` registers from `first` on, if it has them; otherwise, why not.
    #[doc(hidden)]
    pub fn registers(&self, first: u8, count: usize) -> Result<RangeInclusive<u8>, String> {
        if !self.has_registers {
            let name = self.name;
            return Err(format!("a {name} has no registers to set or check; an i2c-device has"));
        }
        let more = count.checked_sub(1).ok_or("give one byte or more")?;
        let last = u8::try_from(more).ok().and_then(|more| first.checked_add(more));
        let past_end = || format!("{count} bytes from {first:#04x} pass the last register, 0xff");
        Ok(first..=last.ok_or_else(past_end)?)
    }
}

impl PartialEq for Kind {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

/// A named number of a part.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Quantity {
    /// Its name.
    pub name: &'static str,
    /// The values that it can have.
    pub range: RangeInclusive<f64>,
    /// Its value at first.
    pub initial: f64,
    /// What it is measured in, if anything.
    pub unit: &'static str,
    /// Whether it is only ever on or off. From 0.5 up counts as on.
    pub is_switch: bool,
    /// How far a reading may be off before a scenario's check of it fails, unless that says.
    pub tolerance: f64,
}

impl Quantity {
    /// A number in a range.
    pub const fn new(name: &'static str, range: RangeInclusive<f64>, initial: f64) -> Self {
        Self { name, range, initial, unit: "", is_switch: false, tolerance: 0.01 }
    }

    /// 0 or 1, and 0 at first.
    pub const fn switch(name: &'static str) -> Self {
        Self { name, range: 0.0..=1.0, initial: 0.0, unit: "", is_switch: true, tolerance: 0.01 }
    }

    /// Sets its unit.
    pub const fn unit(mut self, unit: &'static str) -> Self {
        self.unit = unit;
        self
    }

    /// Sets its tolerance.
    pub const fn within(mut self, tolerance: f64) -> Self {
        self.tolerance = tolerance;
        self
    }

    /// Whether it can have this value, or why not.
    pub fn check(&self, value: f64) -> Result<(), String> {
        check_range(self.name, &self.range, value)
    }
}

pub(crate) fn check_range(
    name: &str,
    range: &RangeInclusive<f64>,
    value: f64,
) -> Result<(), String> {
    if range.contains(&value) {
        return Ok(());
    }
    Err(format!("`{name}` goes from {} to {}, so it can't be {value}", range.start(), range.end()))
}

/// Something that can be pressed. Letting go puts its control back to its usual value.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Key {
    /// What is written on it.
    pub label: String,
    /// The control that it moves.
    pub control: &'static str,
    /// The control's value while it is down.
    pub down: f64,
}

impl Key {
    /// A key that sets `control` to `down`.
    pub fn new(label: impl Into<String>, control: &'static str, down: f64) -> Self {
        Self { label: label.into(), control, down }
    }
}
