//! One part, where it lies.

use std::rc::Rc;

use egui::emath::Rot2;
use egui::{Pos2, Rect, Vec2, pos2};
use unosim_circuit::{Kind, Leg, Netlist, Part, Role};

use crate::panels::canvas::pictures::{self, Footprint};

/// Positions beyond this many px would lose their fractions.
const FARTHEST: f64 = 1e5;

#[derive(Clone)]
pub struct Item {
    pub part: Part,
    pub kind: Option<&'static Kind>,
    pub footprint: Rc<Footprint>,
    /// The top left corner of its box before that is turned about its centre.
    pub corner: Pos2,
    degrees: f32,
    rotation: Rot2,
    /// Whether the diagram says where it is.
    pub has_position: bool,
}

impl Item {
    pub fn new(part: &Part, netlist: &Netlist, wired_legs: &[&str]) -> Self {
        let kind = part.kind(unosim_parts::kinds());
        let placed = netlist.part(part.id()).filter(|placed| Some(placed.kind) == kind);
        let number = |key| part.number(key).map(|it| it.clamp(-FARTHEST, FARTHEST) as f32);
        let (left, top) = (number("left"), number("top"));
        let mut item = Self {
            part: part.clone(),
            kind,
            footprint: Rc::new(pictures::footprint(part, placed, wired_legs)),
            corner: pos2(left.unwrap_or(0.0), top.unwrap_or(0.0)),
            degrees: 0.0,
            rotation: Rot2::IDENTITY,
            has_position: left.or(top).is_some() || kind.is_some_and(Kind::is_board),
        };
        item.turn(number("rotate").unwrap_or(0.0));
        item
    }

    pub fn id(&self) -> &str {
        self.part.id()
    }

    /// Clockwise, from 0 up to 360.
    pub fn degrees(&self) -> f32 {
        self.degrees
    }

    pub fn rotation(&self) -> Rot2 {
        self.rotation
    }

    pub fn turn(&mut self, degrees: f32) {
        self.degrees = (self.degrees + degrees).rem_euclid(360.0);
        self.rotation = Rot2::from_angle(self.degrees.to_radians());
    }

    pub fn center(&self) -> Pos2 {
        self.corner + self.footprint.size / 2.0
    }

    /// Where a point of its footprint is.
    pub fn point(&self, own: Pos2) -> Pos2 {
        self.center() + self.rotation * (own.to_vec2() - self.footprint.size / 2.0)
    }

    pub fn leg(&self, leg: usize) -> Pos2 {
        self.point(self.footprint.legs[leg].1)
    }

    pub fn leg_called(&self, name: &str) -> Option<usize> {
        // A junction and the symbol of a rail take any name.
        let has_one = self.kind.is_some_and(|kind| !kind.is_device() && kind.legs.len() == 1);
        let only = (has_one && !self.footprint.legs.is_empty()).then_some(0);
        only.or_else(|| self.footprint.leg(self.kind, name))
    }

    /// The leg of its kind that one of its footprint's stands for.
    pub fn kinds_leg(&self, leg: usize) -> Option<Leg> {
        self.kind?.leg(&self.footprint.legs[leg].0)
    }

    pub fn role(&self, leg: usize) -> Option<Role> {
        Some(self.kind?.legs[self.kinds_leg(leg)?.index()].role)
    }

    pub fn corners(&self) -> [Pos2; 4] {
        let own = Rect::from_min_size(Pos2::ZERO, self.footprint.size);
        [own.left_top(), own.right_top(), own.right_bottom(), own.left_bottom()]
            .map(|corner| self.point(corner))
    }

    pub fn bounds(&self) -> Rect {
        Rect::from_points(&self.corners())
    }

    pub fn contains(&self, at: Pos2) -> bool {
        let own = self.rotation.inverse() * (at - self.center());
        Rect::from_center_size(Pos2::ZERO, self.footprint.size).contains(own.to_pos2())
    }

    /// The way from a leg to the nearest edge of the part, along an axis of the screen.
    pub fn way_out(&self, leg: usize) -> Vec2 {
        let (at, bounds) = (self.leg(leg), self.bounds());
        let ways = [
            (at.y - bounds.top(), Vec2::UP),
            (bounds.bottom() - at.y, Vec2::DOWN),
            (at.x - bounds.left(), Vec2::LEFT),
            (bounds.right() - at.x, Vec2::RIGHT),
        ];
        // The last leg of a row leaves as the others do, and not along the row.
        let is_barred = |way: Vec2| {
            let is_behind = |other: Pos2| {
                let step = other - at;
                step.dot(way.rot90()).abs() < 2.0 && (1.0..12.0).contains(&step.dot(way).abs())
            };
            (0..self.footprint.legs.len()).any(|other| is_behind(self.leg(other)))
        };
        let cost =
            |(distance, way): (f32, Vec2)| distance + if is_barred(way) { 30.0 } else { 0.0 };
        ways.into_iter().min_by(|a, b| cost(*a).total_cmp(&cost(*b))).map_or(Vec2::UP, |it| it.1)
    }

    pub fn is_board(&self) -> bool {
        self.kind.is_some_and(Kind::is_board)
    }

    pub fn is_breadboard(&self) -> bool {
        self.kind.is_some_and(|kind| kind.legs.is_empty()) && !self.footprint.legs.is_empty()
    }

    /// Whether a leg points down, and so goes into a breadboard. Of the boards, only a Nano's two
    /// long rows do.
    pub fn can_plug(&self, leg: usize) -> bool {
        let (y, height) = (self.footprint.legs[leg].1.y, self.footprint.size.y);
        match self.kind {
            Some(kind) if kind.is_board() => kind.name == "nano" && y.min(height - y) < 8.0,
            _ => !self.is_breadboard(),
        }
    }
}
