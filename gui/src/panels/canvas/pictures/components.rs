//! The pieces that modules are made of: boards, headers, chips and lamps.

use egui::{Align2, Color32, Pos2, Vec2, vec2};

use super::Footprint;
use super::colors::*;
use super::footprint::{Legs, PITCH};
use super::pen::{Area, Pen, around, inset, rect};
use crate::look::font;

/// How far a module's legs stand out from its board.
const OVERHANG: f32 = 11.0;
/// The size of a leg's name.
pub const LEG_PRINT: f32 = 5.6;

impl Pen<'_> {
    /// A circuit board.
    pub fn board(&self, area: Area, color: Color32) {
        self.body(area, 3.5, color);
    }

    /// A board that fills the box, but for the [header](Pen::header) that stands out from it.
    pub fn module(&self, footprint: &Footprint, color: Color32, inward: Vec2) {
        let (start, end) = (inward.max(Vec2::ZERO), inward.abs());
        let (corner, size) = (OVERHANG * start, footprint.size - OVERHANG * end);
        self.board([corner.x, corner.y, size.x, size.y], color);
        self.header(&footprint.legs, inward);
    }

    /// Pins that lie flat, with their plastic and their names.
    pub fn header(&self, legs: &Legs, inward: Vec2) {
        for (_, tip) in legs {
            self.lead(&[*tip, *tip + (OVERHANG + 9.0) * inward]);
            let size = 5.5 * inward.abs() + (PITCH - 0.3) * inward.rot90().abs();
            self.block(around(*tip + (OVERHANG + 3.5) * inward, size.x, size.y), 1.0, PLASTIC);
        }
        self.names(legs, inward, OVERHANG + 11.5, SILK);
    }

    /// Pins that are soldered through the board, with their names.
    pub fn pads(&self, legs: &Legs, inward: Vec2) {
        legs.iter().for_each(|leg| self.pad(leg.1));
        self.names(legs, inward, 5.2, SILK);
    }

    pub fn pad(&self, center: impl Into<Pos2> + Copy) {
        self.disc(center, 3.4, GOLD);
        self.disc(center, 1.8, darker(GOLD, 0.75));
    }

    /// Prints each leg's name, from `gap` beyond the leg.
    pub fn names(&self, legs: &Legs, inward: Vec2, gap: f32, color: Color32) {
        for (name, place) in legs {
            let twin = name.rsplit_once('.').filter(|(_, hole)| hole.parse::<u8>().is_ok());
            let name = twin.map_or(name.as_str(), |it| it.0);
            self.print_along(*place + gap * inward, inward, name, LEG_PRINT, color);
        }
    }

    /// Text that takes its room in the direction `way`, and reads rightwards or upwards.
    pub fn print_along(&self, start: Pos2, way: Vec2, text: &str, size: f32, color: Color32) {
        let pen = self.turned(start, if way.x == 0.0 { -90.0 } else { 0.0 });
        let anchor = if way.x - way.y > 0.0 { Align2::LEFT_CENTER } else { Align2::RIGHT_CENTER };
        pen.write(Pos2::ZERO, anchor, text, font::strong(size), color);
    }

    /// A bare leg.
    pub fn lead(&self, points: &[impl Into<Pos2> + Copy]) {
        self.wire(points, 2.3, TIN);
        if self.pixels(0.7) >= 1.0 {
            self.line(points, 0.7, lighter(TIN, 0.5));
        }
    }

    /// Straight legs of one length.
    pub fn leads(&self, legs: &Legs, inward: Vec2) {
        legs.iter().for_each(|(_, tip)| self.lead(&[*tip, *tip + inward]));
    }

    /// A plug on the legs, with a wire of each colour that runs to `end`.
    pub fn cable(&self, legs: &Legs, inward: Vec2, end: Pos2, colors: &[Color32]) {
        let middle = (legs.len() as f32 - 1.0) / 2.0;
        for (index, ((_, tip), color)) in legs.iter().zip(colors).enumerate() {
            let end = end + inward.rot90().abs() * 3.2 * (index as f32 - middle);
            let path = [*tip + 8.0 * inward, *tip + 17.0 * inward, end - 7.0 * inward, end];
            self.line(&path, 3.2, self.edge(*color));
            self.line(&path, 2.2, *color);
            let size = 16.0 * inward.abs() + PITCH * inward.rot90().abs();
            self.body(around(*tip + 5.5 * inward, size.x, size.y), 1.0, PLASTIC);
            self.block(around(*tip + inward, 3.6, 3.6), 0.5, TIN);
        }
    }

    /// A hole for a screw.
    pub fn mount(&self, center: impl Into<Pos2> + Copy, radius: f32) {
        self.disc(center, radius * 1.35, GOLD);
        self.disc(center, radius, self.ground());
    }

    /// A [mount](Pen::mount) in each corner.
    pub fn mounts(&self, area: Area, radius: f32) {
        let inner = rect(area).shrink(radius * 1.35 + 2.5);
        for corner in [inner.min, inner.right_top(), inner.left_bottom(), inner.max] {
            self.mount(corner, radius);
        }
    }

    pub fn screw(&self, center: impl Into<Pos2>, radius: f32) {
        let center = center.into();
        self.disc(center, radius, darker(METAL, 0.45));
        self.disc(center, 0.85 * radius, METAL);
        for way in [vec2(0.42, 0.42), vec2(0.42, -0.42)] {
            let ends = [center - radius * way, center + radius * way];
            self.line(&ends, 0.25 * radius, darker(METAL, 0.55));
        }
    }

    /// A bright metal case.
    pub fn can(&self, area: Area, radius: f32) {
        self.body(area, radius, darker(METAL, 0.12));
        self.block(inset(area, 1.6), (radius - 1.2).max(0.5), lighter(METAL, 0.25));
    }

    /// A small chip, with so many legs along its top and its bottom.
    pub fn chip(&self, area: Area, legs: u8, label: &str) {
        self.chip_legs(area, legs);
        self.block(area, 0.8, darker(PLASTIC, 0.25));
        let size = (1.45 * area[2] / label.len().max(1) as f32).min(0.5 * area[3]);
        self.text(rect(area).center(), label, size, ETCHING);
    }

    /// A chip with legs on all four sides.
    pub fn square_chip(&self, center: impl Into<Pos2> + Copy, side: f32, legs: u8, label: &str) {
        self.turned(center, 90.0).chip_legs(around(Pos2::ZERO, side, side), legs);
        self.chip(around(center, side, side), legs, label);
    }

    fn chip_legs(&self, [left, top, width, height]: Area, legs: u8) {
        let pitch = width / (f32::from(legs) + 0.4);
        for leg in 0..legs {
            let center = (left + pitch * (f32::from(leg) + 0.7), top + height / 2.0);
            self.block(around(center, 0.5 * pitch, height + 4.5), 0.0, METAL);
        }
    }

    /// A row of tiny resistors and capacitors.
    pub fn passives(&self, first: (f32, f32), step: (f32, f32), count: u8) {
        if self.pixels(3.0) < 2.0 {
            return;
        }
        for index in 0..count {
            let center = Pos2::from(first) + Vec2::from(step) * f32::from(index);
            let pen = self.turned(center, if step.0 == 0.0 { 0.0 } else { 90.0 });
            pen.block([-3.4, -1.5, 6.8, 3.0], 0.3, METAL);
            pen.block([-2.0, -1.5, 4.0, 3.0], 0.0, if index % 3 == 1 { CERAMIC } else { GLASS });
        }
    }

    pub fn trimmer(&self, center: impl Into<Pos2> + Copy) {
        self.body(around(center, 21.0, 21.0), 1.5, CASE_BLUE);
        self.disc(center, 7.0, darker(CASE_BLUE, 0.25));
        self.screw(center, 5.5);
    }

    /// A tiny LED on a board. A lit one has a halo, so that it differs by more than colour.
    pub fn lamp(&self, center: impl Into<Pos2> + Copy, color: Color32, glow: f32) {
        self.block(around(center, 9.0, 3.6), 0.0, TIN);
        self.block(around(center, 6.0, 4.4), 0.0, rgb(0x55574F).lerp_to_gamma(color, glow));
        if glow > 0.0 {
            self.glow(center, 12.0, color.gamma_multiply(0.85 * glow));
            self.block(around(center, 3.4, 2.2), 0.0, gloss(0.9 * glow));
        }
    }
}
