//! Drawing in a part's own coordinates, wherever it is and however it is turned.

use std::cell::RefCell;
use std::f32::consts::{FRAC_PI_2, TAU};

use egui::emath::{Rot2, TSTransform};
use egui::epaint::TextShape;
use egui::{
    Align2, Color32, FontId, Mesh, Painter, Pos2, Rect, Shape, Stroke, TextureId, Ui, Vec2, pos2,
    vec2,
};

use super::colors::{self, darker, lighter, shade};
use crate::look::{Palette, font, palette};

/// Print of fewer pixels than this can't be read, and is left out.
const SMALLEST_PRINT: f32 = 4.2;
/// The size of a value on its label.
pub const LABEL_PRINT: f32 = 8.5;

/// Where a part is on the screen: `origin + rotation * (point * scale)`.
#[derive(Clone, Copy, PartialEq)]
pub struct Placement {
    /// Where the box's own top left corner is.
    pub origin: Pos2,
    pub scale: f32,
    pub rotation: Rot2,
}

/// Left, top, width and height.
pub type Area = [f32; 4];

pub fn rect([left, top, width, height]: Area) -> Rect {
    Rect::from_min_size(pos2(left, top), vec2(width, height))
}

pub fn around(center: impl Into<Pos2>, width: f32, height: f32) -> Area {
    let center = center.into();
    [center.x - width / 2.0, center.y - height / 2.0, width, height]
}

pub fn inset([left, top, width, height]: Area, margin: f32) -> Area {
    [left + margin, top + margin, width - 2.0 * margin, height - 2.0 * margin]
}

/// The point at a distance from `center`, so many degrees clockwise from straight up.
pub fn polar(center: impl Into<Pos2>, radius: f32, degrees: f32) -> Pos2 {
    center.into() + radius * Vec2::angled((degrees - 90.0).to_radians())
}

#[derive(Clone, Copy)]
pub struct Pen<'a> {
    pub painter: &'a Painter,
    pub placement: Placement,
    pub theme: &'static Palette,
    pub is_dark: bool,
    pub pixels_per_point: f32,
    /// Where the shapes go instead of the painter, if they are to be kept.
    pub record: Option<&'a RefCell<Vec<Shape>>>,
}

impl<'a> Pen<'a> {
    pub fn new(ui: &'a Ui, placement: Placement) -> Self {
        Self {
            painter: ui.painter(),
            placement,
            theme: palette(ui),
            is_dark: ui.visuals().dark_mode,
            pixels_per_point: ui.pixels_per_point(),
            record: None,
        }
    }

    /// A pen whose (0, 0) is at `origin`, and which is turned clockwise.
    pub fn turned(&self, origin: impl Into<Pos2>, degrees: f32) -> Self {
        let rotation = self.placement.rotation * Rot2::from_angle(degrees.to_radians());
        Self {
            placement: Placement { origin: self.at(origin), rotation, ..self.placement },
            ..*self
        }
    }

    /// A pen whose (0, 0) is at `origin`, and whose axes are the screen's.
    pub fn upright(&self, origin: impl Into<Pos2>) -> Self {
        let (origin, rotation) = (self.at(origin), Rot2::IDENTITY);
        Self { placement: Placement { origin, rotation, ..self.placement }, ..*self }
    }

    /// A pen whose (0, 0) is at `origin`, turned by half if its print would be upside down.
    pub fn readable(&self, origin: impl Into<Pos2>) -> Self {
        // Sideways print reads upwards.
        let along = self.placement.rotation * Vec2::RIGHT;
        self.turned(origin, if along.x - 0.01 * along.y < 0.0 { 180.0 } else { 0.0 })
    }

    pub fn scaled(mut self, factor: f32) -> Self {
        self.placement.scale *= factor;
        self
    }

    /// What shows through a hole.
    pub fn ground(&self) -> Color32 {
        colors::ground(self.theme, self.is_dark)
    }

    /// Where a point is on the screen.
    pub fn at(&self, point: impl Into<Pos2>) -> Pos2 {
        let Placement { origin, scale, rotation } = self.placement;
        origin + rotation * (point.into().to_vec2() * scale)
    }

    /// The reverse of [`Pen::at`].
    pub fn under(&self, pointer: Pos2) -> Pos2 {
        let Placement { origin, scale, rotation } = self.placement;
        (rotation.inverse() * (pointer - origin) / scale).to_pos2()
    }

    /// The upright rectangle of the screen that holds `rect`.
    pub fn on_screen(&self, rect: Rect) -> Rect {
        Rect::from_points(&self.corners(rect))
    }

    pub fn can_see(&self, rect: Rect) -> bool {
        self.painter.clip_rect().intersects(self.on_screen(rect))
    }

    /// How many of the screen's pixels a length takes.
    pub fn pixels(&self, length: f32) -> f32 {
        length * self.placement.scale * self.pixels_per_point
    }

    fn corners(&self, rect: Rect) -> [Pos2; 4] {
        [rect.left_top(), rect.right_top(), rect.right_bottom(), rect.left_bottom()]
            .map(|corner| self.at(corner))
    }

    fn add(&self, shape: impl Into<Shape>) {
        match self.record {
            Some(shapes) => shapes.borrow_mut().push(shape.into()),
            None => drop(self.painter.add(shape)),
        }
    }

    fn stroke(&self, width: f32, color: Color32) -> Stroke {
        Stroke::new(width * self.placement.scale, color)
    }

    fn outline(&self, area: Area, radius: f32) -> Vec<Pos2> {
        let radius = radius.min(0.49 * area[2].min(area[3]));
        if self.pixels(radius) < 0.8 {
            return self.corners(rect(area)).into();
        }
        let (inner, steps) = (rect(area).shrink(radius), self.steps(radius, 90.0));
        let centers = [inner.right_bottom(), inner.left_bottom(), inner.min, inner.right_top()];
        let mut points = Vec::with_capacity(4 * (steps + 1));
        for (quarter, center) in centers.into_iter().enumerate() {
            let angle = |step| (quarter as f32 + step as f32 / steps as f32) * FRAC_PI_2;
            points.extend((0..=steps).map(|it| self.at(center + radius * Vec2::angled(angle(it)))));
        }
        points
    }

    /// How many straight pieces make an arc look round.
    fn steps(&self, radius: f32, degrees: f32) -> usize {
        ((self.pixels(radius).sqrt() * degrees.abs() / 65.0) as usize).clamp(1, 200) + 1
    }

    /// A filled rectangle with round corners.
    pub fn block(&self, area: Area, radius: f32, color: Color32) {
        let (rect, [_, _, width, height]) = (rect(area), area);
        // A shape thinner than a pixel fades as a line does, where a polygon would turn inside out.
        if self.pixels(width.min(height)) >= 1.0 {
            self.add(Shape::convex_polygon(self.outline(area, radius), color, Stroke::NONE));
        } else if self.pixels(width.max(height)) < 1.0 {
        } else if width < height {
            self.line(&[rect.center_top(), rect.center_bottom()], width, color);
        } else {
            self.line(&[rect.left_center(), rect.right_center()], height, color);
        }
    }

    pub fn frame(&self, area: Area, radius: f32, width: f32, color: Color32) {
        self.add(Shape::closed_line(self.outline(area, radius), self.stroke(width, color)));
    }

    /// A block with a shadow, and with an edge that sets it off from the ground in either theme.
    pub fn body(&self, area: Area, radius: f32, color: Color32) {
        let [left, top, width, height] = area;
        self.block([left - 0.3, top + 0.6, width + 1.2, height + 1.0], radius + 0.5, shade(0.2));
        self.block(area, radius, color);
        self.frame(inset(area, 0.35), radius, 0.7, self.edge(color));
    }

    /// A round [body](Pen::body).
    pub fn round_body(&self, center: impl Into<Pos2>, radius: f32, color: Color32) {
        let center = center.into();
        self.disc(center + vec2(0.3, 1.1), radius + 0.5, shade(0.22));
        self.disc(center, radius, color);
        self.ring(center, radius - 0.35, 0.7, self.edge(color));
    }

    pub fn edge(&self, color: Color32) -> Color32 {
        if self.is_dark && color.intensity() < 0.45 {
            lighter(color, 0.2)
        } else {
            darker(color, 0.25)
        }
    }

    /// A rectangle whose colour runs from its top to its bottom. Its edges are not smoothed.
    pub fn fade(&self, area: Area, top: Color32, bottom: Color32) {
        let mut mesh = Mesh::default();
        for (corner, color) in self.corners(rect(area)).into_iter().zip([top, top, bottom, bottom])
        {
            mesh.colored_vertex(corner, color);
        }
        mesh.indices.extend([0, 1, 2, 0, 2, 3]);
        self.add(mesh);
    }

    pub fn image(&self, area: Area, texture: TextureId) {
        let mut mesh = Mesh::with_texture(texture);
        let whole = [pos2(0.0, 0.0), pos2(1.0, 0.0), pos2(1.0, 1.0), pos2(0.0, 1.0)];
        for (pos, uv) in self.corners(rect(area)).into_iter().zip(whole) {
            mesh.vertices.push(egui::epaint::Vertex { pos, uv, color: Color32::WHITE });
        }
        mesh.indices.extend([0, 1, 2, 0, 2, 3]);
        self.add(mesh);
    }

    pub fn disc(&self, center: impl Into<Pos2>, radius: f32, color: Color32) {
        if self.pixels(radius) >= 0.4 {
            self.add(Shape::circle_filled(self.at(center), radius * self.placement.scale, color));
        }
    }

    /// A circle whose line has its middle at `radius`.
    pub fn ring(&self, center: impl Into<Pos2>, radius: f32, width: f32, color: Color32) {
        let (center, steps) = (center.into(), self.steps(radius, 360.0).max(6));
        let point = |step| self.at(polar(center, radius, 360.0 * step as f32 / steps as f32));
        self.add(Shape::closed_line((0..steps).map(point).collect(), self.stroke(width, color)));
    }

    /// Points along a circle, between two angles as [`polar`] takes them.
    pub fn arc(&self, center: impl Into<Pos2>, radius: f32, from: f32, to: f32) -> Vec<Pos2> {
        let (center, steps) = (center.into(), self.steps(radius, to - from));
        let angle = |step| egui::lerp(from..=to, step as f32 / steps as f32);
        (0..=steps).map(|step| polar(center, radius, angle(step))).collect()
    }

    /// Light that is `color` at its middle and fades to nothing.
    pub fn glow(&self, center: impl Into<Pos2>, radius: f32, color: Color32) {
        let spokes: u32 = if self.pixels(radius) < 24.0 { 10 } else { 24 };
        let (center, radius) = (self.at(center), radius * self.placement.scale);
        let mut mesh = Mesh::default();
        mesh.reserve_vertices(2 * spokes as usize + 1);
        mesh.reserve_triangles(3 * spokes as usize);
        for spoke in 0..spokes {
            let way = radius * Vec2::angled(TAU * spoke as f32 / spokes as f32);
            mesh.colored_vertex(center + 0.55 * way, color.gamma_multiply(0.3));
            mesh.colored_vertex(center + way, Color32::TRANSPARENT);
            let (this, next) = (2 * spoke, 2 * ((spoke + 1) % spokes));
            mesh.indices.extend([
                2 * spokes,
                this,
                next,
                this,
                this + 1,
                next + 1,
                this,
                next + 1,
                next,
            ]);
        }
        mesh.colored_vertex(center, color);
        self.add(mesh);
    }

    pub fn line(&self, points: &[impl Into<Pos2> + Copy], width: f32, color: Color32) {
        let points = points.iter().map(|point| self.at(*point)).collect();
        self.add(Shape::line(points, self.stroke(width, color)));
    }

    /// A line with round ends.
    pub fn wire(&self, points: &[impl Into<Pos2> + Copy], width: f32, color: Color32) {
        self.line(points, width, color);
        if self.pixels(width) >= 2.0 {
            let ends = points.first().into_iter().chain(points.last());
            ends.for_each(|end| self.disc(*end, width / 2.0, color));
        }
    }

    /// A polygon all of whose corners can be seen from its first.
    pub fn polygon(&self, points: &[impl Into<Pos2> + Copy], color: Color32) {
        let points = points.iter().map(|point| self.at(*point)).collect();
        self.add(Shape::convex_polygon(points, color, Stroke::NONE));
    }

    /// The line around a polygon.
    pub fn border(&self, points: &[impl Into<Pos2> + Copy], width: f32, color: Color32) {
        let points = points.iter().map(|point| self.at(*point)).collect();
        self.add(Shape::closed_line(points, self.stroke(width, color)));
    }

    pub fn can_print(&self, size: f32) -> bool {
        self.pixels(size) >= SMALLEST_PRINT
    }

    /// Text with its middle at a point.
    pub fn text(&self, center: impl Into<Pos2>, text: &str, size: f32, color: Color32) {
        self.write(center, Align2::CENTER_CENTER, text, font::strong(size), color);
    }

    pub fn write(
        &self,
        at: impl Into<Pos2>,
        anchor: Align2,
        text: &str,
        font: FontId,
        color: Color32,
    ) {
        if !self.can_print(font.size) || text.is_empty() {
            return;
        }
        // Each size takes room in the font atlas, so there are few, and large print is scaled.
        let wanted = self.pixels(font.size);
        let (size, factor) = if wanted <= 20.0 {
            (wanted.round(), 1.0)
        } else {
            let size = [28.0, 40.0, 56.0].into_iter().find(|it| *it >= wanted).unwrap_or(80.0);
            (size, wanted / size)
        };
        let font = FontId { size: size / self.pixels_per_point, ..font };
        let mut shape = TextShape::new(
            Pos2::ZERO,
            self.painter.layout_no_wrap(text.into(), font, color),
            color,
        );
        if factor != 1.0 {
            shape.transform(TSTransform::from_scaling(factor));
        }
        let (corner, rotation) =
            (anchor.anchor_size(Pos2::ZERO, shape.galley.size()).min, self.placement.rotation);
        shape.pos = self.at(at) + rotation * corner.to_vec2();
        self.add(shape.with_angle(rotation.angle()));
    }

    /// The dark ground of a value.
    pub fn label(&self, area: Area, radius: f32) {
        self.block(area, radius, Color32::from_rgb(16, 20, 27));
        self.frame(area, radius, 0.5, Color32::from_white_alpha(70));
    }

    /// A value on a label, which stays upright however the part is turned.
    pub fn caption(&self, center: impl Into<Pos2>, text: &str) {
        if !self.can_print(LABEL_PRINT) || text.is_empty() {
            return;
        }
        let (pen, width) = (self.upright(center), 0.6 * LABEL_PRINT * text.chars().count() as f32);
        pen.label(around(Pos2::ZERO, width + 8.0, 12.0), 6.0);
        pen.text(Pos2::ZERO, text, LABEL_PRINT, Color32::WHITE);
    }
}
