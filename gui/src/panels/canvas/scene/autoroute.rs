//! Finds a way for a wire that has no route: around the parts, and not along another wire.

use std::collections::HashMap;

use egui::{Pos2, Rangef, Rect, Vec2, pos2};

use super::route::simplified;
use super::{PITCH, Scene, Spot};

/// The space between wires that run side by side.
const LANE: f32 = PITCH * 0.75;
const LANES: u8 = 10;
/// Further wires keep their plain two pieces, so that a huge diagram opens at once.
const MOST_WIRES: usize = 400;
const MOST_PARTS: usize = 400;

/// The costs of a path, in px of plain wire.
const PER_CORNER: f32 = 14.0;
const PER_PX_OVER_A_PART: f32 = 5.0;
const PER_PX_ALONG_A_WIRE: f32 = 8.0;
const PER_LEG_PASSED: f32 = 120.0;

/// Things that lie along one axis, by the narrow band of the other axis that they are in.
#[derive(Default)]
struct Bands([HashMap<i32, Vec<(f32, Rangef)>>; 2]);

impl Bands {
    /// Closer than this, two wires look like one.
    const WIDTH: f32 = 3.5;

    /// A piece's axis, where it is on the other one, and its extent.
    fn split(a: Pos2, b: Pos2) -> (usize, f32, Rangef) {
        let axis = usize::from((a.x - b.x).abs() < (a.y - b.y).abs());
        (axis, a[1 - axis], Rangef::new(a[axis].min(b[axis]), a[axis].max(b[axis])))
    }

    fn add(&mut self, a: Pos2, b: Pos2) {
        let (axis, across, along) = Self::split(a, b);
        self.0[axis]
            .entry((across / Self::WIDTH).floor() as i32)
            .or_default()
            .push((across, along));
    }

    /// The length that a piece shares with each thing that it runs along.
    fn shared(&self, a: Pos2, b: Pos2) -> impl Iterator<Item = f32> {
        let (axis, across, along) = Self::split(a, b);
        let band = (across / Self::WIDTH).floor() as i32;
        let near = (band - 1..=band + 1).filter_map(move |it| self.0[axis].get(&it)).flatten();
        let near = near.filter(move |(other, _)| (other - across).abs() < Self::WIDTH);
        near.map(move |(_, other)| other.intersection(along).span()).filter(|length| *length > 0.0)
    }
}

struct Obstacles {
    bodies: Vec<Rect>,
    wires: Bands,
    legs: Bands,
}

impl Obstacles {
    fn cost(&self, path: &[Pos2], bodies: &[Rect]) -> f32 {
        let piece = |ends: &[Pos2]| {
            let (a, b, rect) = (ends[0], ends[1], Rect::from_points(ends));
            let crossed = bodies.iter().filter(|body| body.intersects(rect));
            let over: f32 = crossed.map(|body| body.intersect(rect).size().max_elem()).sum();
            a.distance(b)
                + PER_CORNER
                + PER_PX_OVER_A_PART * over
                + PER_PX_ALONG_A_WIRE * self.wires.shared(a, b).sum::<f32>()
                + PER_LEG_PASSED * self.legs.shared(a, b).count() as f32
        };
        path.windows(2).map(piece).sum()
    }
}

/// Routes these lines, given in their order: the shortest first, so that the longer ones go around them.
pub fn route(scene: &mut Scene, lines: &[usize]) {
    if lines.is_empty() || scene.items.len() > MOST_PARTS {
        return;
    }
    let parts = scene.order.iter().filter(|index| !scene.items[**index].is_breadboard());
    let bodies = parts.clone().map(|index| scene.items[*index].bounds().shrink(1.0)).collect();
    let mut obstacles = Obstacles { bodies, wires: Bands::default(), legs: Bands::default() };
    for at in parts.flat_map(|index| scene.spots(*index)).map(|spot| scene.place(spot)) {
        [Vec2::X, Vec2::Y].into_iter().for_each(|way| obstacles.legs.add(at - way, at + way));
    }
    for (_, line) in
        scene.lines.iter().enumerate().filter(|(index, _)| lines.binary_search(index).is_err())
    {
        line.points.windows(2).for_each(|piece| obstacles.wires.add(piece[0], piece[1]));
    }
    let mut lines = lines[..lines.len().min(MOST_WIRES)].to_vec();
    lines.sort_by_cached_key(|index| {
        let [from, to] = scene.lines[*index].ends.map(|end| scene.place(end));
        ((from.x - to.x).abs() + (from.y - to.y).abs()) as u32
    });
    for index in lines {
        let paths = candidates(scene, scene.lines[index].ends);
        let reach = paths.iter().fold(Rect::NOTHING, |all, path| all | Rect::from_points(path));
        let near = obstacles.bodies.iter().copied().filter(|body| body.intersects(reach));
        let near = Vec::from_iter(near);
        let costs = paths.into_iter().map(|path| (obstacles.cost(&path, &near), path));
        if let Some((_, path)) = costs.min_by(|a, b| a.0.total_cmp(&b.0)) {
            path.windows(2).for_each(|piece| obstacles.wires.add(piece[0], piece[1]));
            scene.lines[index].points = path;
        }
    }
}

/// Paths that leave each end for one of the lanes beside its part, and then meet.
fn candidates(scene: &Scene, ends: [Spot; 2]) -> Vec<Vec<Pos2>> {
    let [from, to] = ends.map(|end| scene.place(end));
    let [near, far] = ends.map(|end| lanes(scene, end));
    let both = ends.iter().fold(Rect::NOTHING, |all, end| all | scene.items[end.item].bounds());
    let mut paths = Vec::new();
    for lane in 0..near.len() {
        let (first, last) = (near[lane], far[lane]);
        for (a, b) in [(first, to), (first, far[1]), (from, last), (near[1], last), (first, last)] {
            for corner in [pos2(a.x, b.y), pos2(b.x, a.y)] {
                paths.push(simplified([from, a, corner, b, to]));
            }
        }
        let own = ends.map(|end| scene.items[end.item].bounds());
        for around in [both, own[0], own[1]].map(|it| it.expand(LANE * (lane + 1) as f32)) {
            for x in [around.left(), around.right()] {
                paths.push(simplified([from, first, pos2(x, first.y), pos2(x, last.y), last, to]));
            }
            for y in [around.top(), around.bottom()] {
                paths.push(simplified([from, first, pos2(first.x, y), pos2(last.x, y), last, to]));
            }
        }
    }
    paths
}

/// An end itself, and then the points straight out from it, a lane apart.
fn lanes(scene: &Scene, end: Spot) -> Vec<Pos2> {
    let (item, at) = (&scene.items[end.item], scene.place(end));
    // A wire passes between a breadboard's rows of holes, and over the marks of the board's pins.
    let (way, edge) = if item.is_breadboard() {
        (if at.y < item.center().y { Vec2::UP } else { Vec2::DOWN }, at)
    } else {
        let way = item.way_out(end.leg);
        let margin = if item.is_board() { PITCH } else { 0.0 };
        (way, item.bounds().expand(margin).union(Rect::from_pos(at)).clamp(at + way * 1e4))
    };
    let lanes = (1..=LANES).map(|lane| edge + way * LANE * f32::from(lane));
    std::iter::once(at).chain(lanes).collect()
}
