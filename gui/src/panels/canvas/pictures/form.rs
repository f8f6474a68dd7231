//! Which form of its kind a part has: its type and its attributes.

use std::borrow::Cow;
use std::ops::RangeInclusive;

use egui::Color32;
use unosim_circuit::{Kind, Part, Placed};

use super::colors;

#[derive(Clone, Copy)]
pub struct Form<'a> {
    pub part: &'a Part,
    pub kind: Option<&'static Kind>,
    /// Only the board and the devices of a circuit have one.
    pub placed: Option<&'a Placed>,
}

impl<'a> Form<'a> {
    pub fn new(part: &'a Part, placed: Option<&'a Placed>) -> Self {
        let kind = placed.map(|it| it.kind).or_else(|| part.kind(unosim_parts::kinds()));
        Self { part, kind, placed }
    }

    pub fn kind_name(&self) -> &'static str {
        self.kind.map_or("", |kind| kind.name)
    }

    /// Whether the type's name has this in it.
    pub fn is(&self, word: &str) -> bool {
        self.part.type_name().contains(word)
    }

    /// An attribute as the simulation reads it, where it does.
    pub fn text(&self, name: &str) -> Cow<'a, str> {
        if let Some(placed) = self.placed {
            return placed.settings.text(name).into();
        }
        let given = self.part.attrs().find(|it| it.0 == name && !it.1.is_empty());
        let usual = || self.kind?.attributes.iter().find(|it| it.name == name).map(|it| it.default);
        given.map_or_else(|| usual().unwrap_or_default().into(), |it| it.1.into())
    }

    /// An attribute that is a number, brought into `range`. It is `usual` if it is no number.
    pub fn number(&self, name: &str, range: RangeInclusive<f32>, usual: f32) -> f32 {
        let read = self.placed.map(|it| it.settings.number(name) as f32).filter(|it| *it != 0.0);
        let number = read.or_else(|| self.text(name).trim().trim_end_matches("px").parse().ok());
        number.filter(|it| it.is_finite()).unwrap_or(usual).clamp(*range.start(), *range.end())
    }

    /// An attribute that counts something, from 1 to `most`.
    pub fn count(&self, name: &str, most: usize) -> usize {
        self.number(name, 1.0..=most as f32, 1.0) as usize
    }

    pub fn flag(&self, name: &str) -> bool {
        !["", "0", "0.0", "false", "no", "off"].contains(&&*self.text(name).to_ascii_lowercase())
    }

    /// The colour that an attribute names, or else `usual`.
    pub fn color(&self, name: &str, usual: Color32) -> Color32 {
        colors::parse(&self.text(name)).unwrap_or(usual)
    }

    pub fn is_wired(&self, leg: &str) -> bool {
        self.placed.is_some_and(|it| it.kind.leg(leg).is_some_and(|leg| it.settings.is_wired(leg)))
    }
}
