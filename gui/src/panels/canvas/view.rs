//! Which piece of the diagram is on the screen, and how large.

use egui::{Pos2, Rect, Vec2, vec2};

use super::pictures::Placement;
use super::scene::Item;

const ZOOMS: (f32, f32) = (0.05, 8.0);
/// A small circuit is not blown up beyond this, which leaves room to add to it.
const CLOSEST_FIT: f32 = 1.45;
/// What a fit leaves free: for the marks of the pins, and below for a notice.
const MARGIN: Vec2 = vec2(20.0, 16.0);
const FOOT: f32 = 44.0;

#[derive(Clone, Copy)]
pub struct View {
    pub area: Rect,
    /// The diagram's point that is in the middle of the area.
    center: Pos2,
    /// Points of the screen to one px of the diagram.
    pub zoom: f32,
    /// Whether the user has neither panned nor zoomed since the last fit.
    pub is_fitted: bool,
}

impl Default for View {
    fn default() -> Self {
        Self { area: Rect::ZERO, center: Pos2::ZERO, zoom: 1.0, is_fitted: true }
    }
}

impl View {
    pub fn on_screen(&self, point: Pos2) -> Pos2 {
        self.area.center() + (point - self.center) * self.zoom
    }

    pub fn in_diagram(&self, point: Pos2) -> Pos2 {
        self.center + (point - self.area.center()) / self.zoom
    }

    pub fn rect_on_screen(&self, rect: Rect) -> Rect {
        Rect::from_min_max(self.on_screen(rect.min), self.on_screen(rect.max))
    }

    /// What can be seen of the diagram.
    pub fn visible(&self) -> Rect {
        Rect::from_center_size(self.center, self.area.size() / self.zoom)
    }

    pub fn placement(&self, item: &Item) -> Placement {
        let origin = self.on_screen(item.point(Pos2::ZERO));
        Placement { origin, scale: self.zoom, rotation: item.rotation() }
    }

    pub fn fit(&mut self, bounds: Rect) {
        self.fit_above(bounds, FOOT.min(self.area.height() / 9.0));
    }

    /// Leaves so many points free at the foot of the area.
    pub fn fit_above(&mut self, bounds: Rect, foot: f32) {
        let room = (self.area.size() - 2.0 * MARGIN - vec2(0.0, foot)).max(Vec2::splat(1.0));
        self.zoom = (room / bounds.size()).min_elem().clamp(ZOOMS.0, CLOSEST_FIT);
        (self.center, self.is_fitted) = (bounds.center() + vec2(0.0, foot / 2.0 / self.zoom), true);
    }

    pub fn pan(&mut self, on_screen: Vec2) {
        self.center -= on_screen / self.zoom;
        self.is_fitted = false;
    }

    /// Zooms so that what is at this point of the screen stays there.
    pub fn zoom_about(&mut self, point: Pos2, factor: f32) {
        let held = self.in_diagram(point);
        self.zoom = (self.zoom * factor).clamp(ZOOMS.0, ZOOMS.1);
        self.pan(point - self.on_screen(held));
    }
}
