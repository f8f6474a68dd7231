//! What the canvas paints around the parts: its ground, the wires, and what is chosen or lit up.

use egui::{Color32, Mesh, Painter, Pos2, Rect, Shape, Stroke, StrokeKind, Ui, Vec2, pos2};

use super::Canvas;
use super::gestures::Gesture;
use super::scene::{PITCH, Spot, route};
use crate::look::{RADIUS, palette};

/// The least space between the ground's dots, in points.
const DOT_SPACE: f32 = 22.0;
/// In the diagram's px.
const WIRE_WIDTH: f32 = 2.4;
const BEND_RADIUS: f32 = 3.5;

impl Canvas {
    pub(super) fn paint_ground(&self, ui: &Ui) {
        let (colors, view) = (palette(ui), &self.view);
        let ground = super::pictures::ground(colors, ui.visuals().dark_mode);
        ui.painter().rect(view.area, RADIUS, ground, (1.0, colors.line), StrokeKind::Inside);
        let space = PITCH * (DOT_SPACE / (PITCH * view.zoom)).log2().ceil().max(0.0).exp2();
        let first = view.on_screen((view.visible().min / space).ceil() * space);
        let counts = (view.area.max - first) / (space * view.zoom);
        let (mut dots, ink) = (Mesh::default(), ground.lerp_to_gamma(colors.muted, 0.3));
        for (x, y) in (0..=counts.x as u16).flat_map(|x| (0..=counts.y as u16).map(move |y| (x, y)))
        {
            let at = first + Vec2::new(x.into(), y.into()) * space * view.zoom;
            dots.add_colored_rect(Rect::from_min_size(at.round(), Vec2::splat(1.0)), ink);
        }
        ui.painter().add(dots);
    }

    /// `lit` is the net under the pointer.
    pub(super) fn paint_wires(&self, ui: &Ui, lit: Option<usize>) {
        let (scene, colors, painter) = (&self.scene, palette(ui), ui.painter());
        let (chosen, width) = (self.selection.line(scene), self.wire_width());
        let is_lit = |spot: Spot| Some(scene.nets.of(spot)) == lit;
        let mut lines = Vec::from_iter(scene.lines.iter().enumerate());
        lines.sort_by_key(|(index, line)| is_lit(line.ends[0]) || Some(*index) == chosen);
        for (index, line) in lines {
            let is_loose = matches!(self.gesture, Gesture::End { line, .. } if line == index);
            let is_in_view =
                self.view.visible().intersects(Rect::from_points(&line.points).expand(PITCH));
            if line.points.is_empty() || is_loose || !is_in_view {
                continue;
            }
            let halo = match () {
                _ if Some(index) == chosen => Some(colors.accent),
                _ => is_lit(line.ends[0]).then_some(colors.glow),
            };
            self.paint_wire(ui, &line.points, line.color, halo);
        }
        for spot in lit.into_iter().flat_map(|net| scene.on_net(net)) {
            if !scene.items[spot.item].part.is_hidden() {
                self.ring(painter, spot, colors.glow);
            }
        }
        for end in chosen.into_iter().flat_map(|line| scene.lines[line].ends) {
            let at = self.view.on_screen(scene.place(end));
            painter.circle(at, width + 2.5, colors.card, (2.0, colors.accent));
        }
    }

    fn wire_width(&self) -> f32 {
        (WIRE_WIDTH * self.view.zoom).max(1.2)
    }

    fn paint_wire(&self, ui: &Ui, corners: &[Pos2], color: Color32, halo: Option<Color32>) {
        let (painter, width) = (ui.painter(), self.wire_width());
        let path = Vec::from_iter(rounded(corners).map(|point| self.view.on_screen(point)));
        // An edge in the opposite shade keeps it apart from the ground and from wires that it crosses.
        let edge = match color.intensity() < 0.2 && ui.visuals().dark_mode {
            true => Color32::from_gray(150),
            false => color.lerp_to_gamma(Color32::BLACK, 0.45),
        };
        let under =
            halo.map_or(Stroke::new(width + 1.0, edge), |halo| Stroke::new(width + 5.0, halo));
        let ends = [path[0], path[path.len() - 1]];
        painter.add(Shape::line(path.clone(), under));
        painter.add(Shape::line(path, (width, color)));
        for end in ends {
            painter.circle(end, width * 0.95, color, (0.6, edge));
        }
    }

    fn ring(&self, painter: &Painter, spot: Spot, color: Color32) {
        let at = self.view.on_screen(self.scene.place(spot));
        let radius = (PITCH * 0.42 * self.view.zoom).max(3.0);
        painter.circle(at, radius, color.gamma_multiply(0.3), (1.6, color));
    }

    /// Outlines the chosen parts, and shows what the mouse is about to do at `pointer`.
    pub(super) fn paint_gesture(&self, ui: &Ui, pointer: Option<Pos2>) {
        let (scene, view, colors, painter) = (&self.scene, &self.view, palette(ui), ui.painter());
        for item in self.selection.items(scene).into_iter().map(|index| &scene.items[index]) {
            let outward =
                |corner: Pos2| view.on_screen(corner) + 4.0 * (corner - item.center()).normalized();
            painter
                .add(Shape::closed_line(item.corners().map(outward).into(), (1.5, colors.accent)));
        }
        let Some(at) = pointer else { return };
        if let Some(from) = self.gesture.loose_wire(scene) {
            let target = self.target(at);
            let is_across = scene.items[from.item].way_out(from.leg).x != 0.0;
            let to = target.map_or(at, |spot| scene.place(spot));
            let corners =
                route::points(scene.place(from), to, &[if is_across { "h0" } else { "v0" }]);
            self.paint_wire(ui, &corners, colors.accent, None);
            target.into_iter().for_each(|spot| self.ring(painter, spot, colors.accent));
        }
        match &self.gesture {
            Gesture::Frame(from) => {
                let frame = view.rect_on_screen(Rect::from_two_pos(*from, at));
                painter.rect(
                    frame,
                    0,
                    colors.accent.gamma_multiply(0.12),
                    (1.0, colors.accent),
                    StrokeKind::Inside,
                );
            }
            Gesture::Move { items, .. } => {
                let holes = items.iter().flat_map(|item| scene.holes_under(*item, items));
                holes.for_each(|(_, hole)| self.ring(painter, hole, colors.good));
            }
            _ => {}
        }
    }
}

/// A path with each corner cut by a short curve.
fn rounded(corners: &[Pos2]) -> impl Iterator<Item = Pos2> {
    let curves = corners.windows(3).flat_map(|three| {
        let [before, corner, after] = [three[0], three[1], three[2]];
        let radius = BEND_RADIUS.min(corner.distance(before).min(corner.distance(after)) / 2.2);
        let [a, b] = [before, after].map(|other| corner + radius * (other - corner).normalized());
        [a, pos2(a.x + b.x, a.y + b.y).lerp(corner * 2.0, 0.5) / 2.0, b]
    });
    corners.first().copied().into_iter().chain(curves).chain(corners.last().copied())
}
