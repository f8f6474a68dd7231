//! What a picture draws with.

use egui::emath::GuiRounding;
use egui::{Align2, Color32, Painter, Pos2, Rect, Stroke, StrokeKind, Ui, Vec2, vec2};
use unosim_board::SUPPLY;
use unosim_board::circuit::{PartState, Pixels, Rgb, Settings};

use super::colors::{self, GLASS, METAL};
use super::screen::Screen;
use crate::look::{font, palette};
use crate::model::Simulation;

/// The side of an icon's square.
pub const ICON_SIZE: f32 = 52.0;
/// The frame around a display's glass.
pub const BEZEL: f32 = 6.0;
/// No display is shown taller than this.
const TALLEST: f32 = 330.0;

/// A part on its tile. Places are in points from [`Stage::center`].
pub struct Stage<'a> {
    pub ui: &'a mut Ui,
    pub painter: Painter,
    /// The middle of the icon, or of the latest [area](Stage::area).
    pub center: Pos2,
    pub part: PartState<'a>,
    pub simulation: &'a Simulation,
    pub screen: &'a mut Screen,
    /// The controls that the picture has seen to. The tile offers the others.
    pub claimed: Vec<&'static str>,
}

impl<'a> Stage<'a> {
    /// A control or a reading.
    pub fn value(&self, name: &str) -> f64 {
        self.part.value(name).unwrap_or_default()
    }

    pub fn is_on(&self, name: &str) -> bool {
        self.value(name) >= 0.5
    }

    /// Whether the leg of this name is at a high level.
    pub fn is_high(&self, leg: &str) -> bool {
        let volts = self.part.kind().leg(leg).and_then(|leg| self.part.volts(leg));
        volts.is_some_and(|volts| volts.0 > SUPPLY.0 / 2.0)
    }

    pub fn settings(&self) -> &'a Settings {
        &self.part.placed().settings
    }

    /// The colour that an attribute names, or else `usual`.
    pub fn color(&self, attribute: &str, usual: Color32) -> Color32 {
        colors::parse(self.settings().text(attribute)).unwrap_or(usual)
    }

    /// What it shows; one black pixel if nothing.
    pub fn pixels(&self) -> Pixels {
        self.part.pixels().unwrap_or_else(|| Pixels::from_fn(1, 1, |_, _| Rgb::BLACK))
    }

    pub fn at(&self, x: f32, y: f32) -> Pos2 {
        self.center + vec2(x, y)
    }

    pub fn block(&self, x: f32, y: f32, size: Vec2, radius: u8, color: Color32) {
        self.painter.rect_filled(Rect::from_center_size(self.at(x, y), size), radius, color);
    }

    pub fn disc(&self, x: f32, y: f32, radius: f32, color: Color32) {
        self.painter.circle_filled(self.at(x, y), radius, color);
    }

    pub fn line(&self, points: &[(f32, f32)], width: f32, color: Color32) {
        let points = points.iter().map(|(x, y)| self.at(*x, *y));
        self.painter.line(points.collect(), Stroke::new(width, color));
    }

    /// A line between two distances from the middle, turned clockwise from straight up.
    pub fn hand(&self, degrees: f32, reach: [f32; 2], width: f32, color: Color32) {
        let pointing = Vec2::angled((degrees - 90.0).to_radians());
        let ends = reach.map(|radius| self.center + radius * pointing);
        self.painter.line_segment(ends, (width, color));
    }

    pub fn text(&self, x: f32, y: f32, text: &str, size: f32, color: Color32) {
        self.painter.text(self.at(x, y), Align2::CENTER_CENTER, text, font::strong(size), color);
    }

    /// A row of legs that hangs from the foot of the icon.
    pub fn legs(&self, count: u8) {
        for leg in 0..count {
            let x = (f32::from(leg) - f32::from(count - 1) / 2.0) * 6.0;
            self.block(x, 19.0, vec2(2.0, 12.0), 0, METAL);
        }
    }

    /// A small circuit board with legs, whose middle is at (0, -3).
    pub fn module(&self, color: Color32, legs: u8) {
        self.legs(legs);
        self.block(0.0, -3.0, vec2(46.0, 40.0), 5, color);
    }

    /// A module's indicator LED.
    pub fn lamp(&self, x: f32, y: f32, is_lit: bool, color: Color32) {
        if is_lit {
            self.disc(x, y, 5.5, color.gamma_multiply(0.4));
        }
        self.disc(x, y, 2.8, if is_lit { color } else { Color32::from_gray(0x58) });
    }

    /// The most that a display's glass can take.
    pub fn room(&self) -> Vec2 {
        vec2(self.ui.available_width() - 2.0 * BEZEL, TALLEST)
    }

    /// Takes room of this size below what has been drawn, and moves the middle there.
    pub fn area(&mut self, size: Vec2) -> Rect {
        let (_, row) = self.ui.allocate_space(vec2(self.ui.available_width(), size.y));
        let corner = (row.center() - size / 2.0).round_to_pixels(self.ui.pixels_per_point());
        let rect = Rect::from_min_size(corner, size);
        self.center = rect.center();
        rect
    }

    /// An [area](Stage::area) with a frame around it.
    pub fn framed(&mut self, size: Vec2, color: Color32) -> Rect {
        let frame = self.area(size + Vec2::splat(2.0 * BEZEL));
        self.painter.rect(frame, 5, color, (1.0, palette(self.ui).line), StrokeKind::Inside);
        frame.shrink(BEZEL)
    }

    /// Shows pixels in a frame, as large as `room` allows, and returns where they are.
    pub fn glass(&mut self, pixels: Pixels, room: Vec2, frame: Color32) -> Rect {
        let rect = self.framed(Screen::fit(self.ui, &pixels, room.min(self.room())), frame);
        self.screen.paint(self.ui, rect, pixels);
        rect
    }

    /// Shows each pixel as a round LED, unless there are too many for that.
    pub fn leds(&mut self, pixels: &Pixels, color: impl Fn(Rgb) -> Color32) {
        let (width, count) = (pixels.width(), vec2(pixels.width() as f32, pixels.height() as f32));
        let pitch = (self.room() / count).min_elem().min(20.0);
        if pitch < 5.0 {
            let lit = |x, y| {
                let [red, green, blue, _] = color(pixels.colors()[y * width + x]).to_array();
                Rgb([red, green, blue])
            };
            self.glass(Pixels::from_fn(width, pixels.height(), lit), self.room(), GLASS);
            return;
        }
        let rect = self.framed(count * pitch, GLASS);
        for (index, pixel) in pixels.colors().iter().enumerate() {
            let place = vec2((index % width) as f32 + 0.5, (index / width) as f32 + 0.5);
            self.painter.circle_filled(rect.min + place * pitch, 0.42 * pitch, color(*pixel));
        }
    }
}
