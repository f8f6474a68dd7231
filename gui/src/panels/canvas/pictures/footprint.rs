//! A part's box, and the places of its legs.

use egui::{Pos2, Rect, Vec2, pos2, vec2};
use unosim_circuit::{Kind, Leg, Placed};

use super::pen::Area;

/// From one leg to the next: a tenth of an inch.
pub const PITCH: f32 = 9.6;

pub(super) type Legs = [(String, Pos2)];

/// In a diagram's px, from the top left corner of the unrotated box.
#[derive(Clone, Debug, PartialEq)]
pub struct Footprint {
    pub size: Vec2,
    /// Every leg, twin and hole, by the name that a diagram's wires give it.
    pub legs: Vec<(String, Pos2)>,
}

impl Footprint {
    /// The index of the leg that a wire means by this name, in any of its spellings.
    pub fn leg(&self, kind: Option<&Kind>, name: &str) -> Option<usize> {
        let find = |is_it: &dyn Fn(&str) -> bool| self.legs.iter().position(|leg| is_it(&leg.0));
        find(&|known| known == name)
            .or_else(|| find(&|known| known.eq_ignore_ascii_case(name)))
            .or_else(|| match kind? {
                // A breadboard: any hole of the same strip will do.
                kind if kind.legs.is_empty() => {
                    find(&|known| strip(known).eq_ignore_ascii_case(strip(name)))
                }
                kind => kind.leg(name).and_then(|leg| find(&|known| kind.leg(known) == Some(leg))),
            })
    }

    pub(super) fn new(width: f32, height: f32) -> Self {
        Self { size: vec2(width, height), legs: Vec::new() }
    }

    /// Adds legs a `step` apart. Their names have spaces between them, and `_` is a gap.
    pub(super) fn run(mut self, first: (f32, f32), step: (f32, f32), names: &str) -> Self {
        let legs = names.split_whitespace().enumerate().filter(|(_, name)| *name != "_");
        let place = |index: usize| Pos2::from(first) + Vec2::from(step) * index as f32;
        self.legs.extend(legs.map(|(index, name)| (name.into(), place(index))));
        self
    }

    pub(super) fn across(self, first: (f32, f32), names: &str) -> Self {
        self.run(first, (PITCH, 0.0), names)
    }

    pub(super) fn down(self, first: (f32, f32), names: &str) -> Self {
        self.run(first, (0.0, PITCH), names)
    }

    /// Adds a row of legs that is as far from the box's left as from its right.
    pub(super) fn centered(self, y: f32, names: &str) -> Self {
        let length = (names.split_whitespace().count() as f32 - 1.0) * PITCH;
        let left = (self.size.x - length) / 2.0;
        self.across((left, y), names)
    }

    /// Adds, below the box, the legs that wires end at although this form of the part lacks them.
    pub(super) fn with_wired_legs(mut self, placed: &Placed) -> Self {
        let mut place = pos2(PITCH / 2.0, self.size.y + PITCH / 2.0);
        for (index, leg) in placed.kind.legs.iter().enumerate() {
            let is_wired = placed.settings.is_wired(Leg::at(index));
            if is_wired && self.leg(Some(placed.kind), leg.name).is_none() {
                self.legs.push((leg.name.into(), place));
                place.x += PITCH;
            }
        }
        self
    }

    pub(super) fn bounds(&self) -> Rect {
        Rect::from_min_size(Pos2::ZERO, self.size)
    }

    pub(super) fn area(&self) -> Area {
        [0.0, 0.0, self.size.x, self.size.y]
    }
}

fn strip(hole: &str) -> &str {
    hole.split('.').next().unwrap_or(hole)
}
