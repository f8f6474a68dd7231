//! Places for parts that have none: in rows above and below the board, near the pins that they use.

use egui::{Pos2, Rect, Vec2, pos2, vec2};
use unosim_circuit::Role;

use super::{PITCH, Scene};

/// The space between parts, and between rows, where wires run.
const GAP: Vec2 = vec2(2.5 * PITCH, 4.0 * PITCH);
/// How much wider than high the whole should come out.
const ASPECT: f32 = 1.7;

pub fn place_the_rest(scene: &mut Scene) {
    let (placed, rest): (Vec<usize>, Vec<usize>) =
        scene.order.iter().partition(|index| scene.items[**index].has_position);
    if rest.is_empty() {
        return;
    }
    let board = scene.items[scene.board()].bounds();
    let taken = placed.iter().fold(board, |all, index| all | scene.items[*index].bounds());
    let size = |index: &usize| scene.items[*index].bounds().size();
    let area: f32 = rest.iter().map(|it| (size(it).x + GAP.x) * (size(it).y + GAP.y)).sum();
    let width = (ASPECT * 1.3 * (area + taken.area())).sqrt().max(taken.width());

    let anchors = anchors(scene);
    let anchor = |index: &usize| anchors[*index].unwrap_or(pos2(f32::MAX, board.top()));
    let mut rest = rest;
    rest.sort_by(|a, b| anchor(a).x.total_cmp(&anchor(b).x));
    // Tall parts go beside the board, where they add no height.
    let (mut beside, mut right) = (Vec::new(), taken.right());
    rest.retain(|index| {
        let is_beside = size(index).y > 110.0 && right - taken.left() + size(index).x / 2.0 < width;
        if is_beside {
            right += 2.0 * GAP.x + size(index).x;
            beside.push((
                *index,
                pos2(right - size(index).x, taken.center().y - size(index).y / 2.0),
            ));
        }
        !is_beside
    });
    let taken =
        beside.iter().fold(taken, |all, (index, at)| all | Rect::from_min_size(*at, size(index)));
    let (above, below): (Vec<_>, Vec<_>) =
        rest.iter().partition(|it| anchor(it).y < board.center().y);
    let mut places = beside;
    for (side, way, mut edge) in [(above, -1.0, taken.top()), (below, 1.0, taken.bottom())] {
        edge += way * PITCH;
        for row in rows(&side, width, |index| size(index).x) {
            let length: f32 = row.iter().map(|index| size(index).x + GAP.x).sum::<f32>() - GAP.x;
            let wanted = row.iter().map(|it| anchor(it).x.min(board.right())).sum::<f32>();
            let left = (wanted / row.len() as f32 - length / 2.0).min(taken.right() - length);
            let mut left = left.max(taken.left().min(taken.center().x - length / 2.0));
            edge += way * GAP.y;
            for index in row {
                places.push((
                    *index,
                    pos2(left, if way < 0.0 { edge - size(index).y } else { edge }),
                ));
                left += size(index).x + GAP.x;
            }
            edge += way * row.iter().map(|index| size(index).y).fold(0.0, f32::max);
        }
    }
    for (index, at) in places {
        let item = &mut scene.items[index];
        item.corner += at - item.bounds().min;
        item.corner = (item.corner * 10.0).round() / 10.0;
    }
}

fn rows(items: &[usize], width: f32, width_of: impl Fn(&usize) -> f32) -> Vec<&[usize]> {
    let (mut rows, mut start, mut length) = (Vec::new(), 0, 0.0);
    for (at, index) in items.iter().enumerate() {
        if at > start && length + width_of(index) > width {
            rows.push(&items[start..at]);
            (start, length) = (at, 0.0);
        }
        length += width_of(index) + GAP.x;
    }
    rows.extend((start < items.len()).then(|| &items[start..]));
    rows
}

/// For each item, about where on the board its signals come from, straight or through other parts.
fn anchors(scene: &Scene) -> Vec<Option<Pos2>> {
    let board = scene.board();
    let mut of_net = std::collections::HashMap::new();
    let is_pin = |leg: usize| matches!(scene.items[board].role(leg), Some(Role::Pin(_)));
    let (pins, rails): (Vec<_>, Vec<_>) = scene.spots(board).partition(|spot| is_pin(spot.leg));
    let rails = Vec::from_iter(rails.into_iter().map(|spot| scene.nets.of(spot)));
    of_net.extend(pins.into_iter().map(|spot| (scene.nets.of(spot), scene.place(spot))));
    let mut anchors = vec![None; scene.items.len()];
    for _ in 0..4 {
        for (index, anchor) in anchors.iter_mut().enumerate().filter(|it| it.1.is_none()) {
            let nets = scene.spots(index).map(|spot| scene.nets.of(spot));
            let nets = nets.filter(|net| !rails.contains(net));
            let known = Vec::from_iter(nets.clone().filter_map(|net| of_net.get(&net).copied()));
            if !known.is_empty() && !scene.items[index].is_breadboard() {
                let sum = known.iter().fold(Vec2::ZERO, |sum, at: &Pos2| sum + at.to_vec2());
                let middle = (sum / known.len() as f32).to_pos2();
                *anchor = Some(middle);
                // What hangs on this part comes just after it.
                nets.for_each(|net| _ = of_net.entry(net).or_insert(middle + vec2(0.1, 0.0)));
            }
        }
    }
    anchors
}

/// The corner of a box of this size that covers no part, in `view` if it can be, and near the board.
pub fn free_place(scene: &Scene, size: Vec2, view: Rect) -> Pos2 {
    let bodies = scene.order.iter().map(|index| scene.items[*index].bounds().expand(2.5 * PITCH));
    let bodies = Vec::from_iter(bodies);
    let board = scene.items[scene.board()].bounds();
    // Above the digital pins, if the board is in view.
    let goal = view.clamp(pos2(board.center().x, board.top() - size.y / 2.0));
    let steps = -30..=30_i8;
    let offsets = steps.clone().flat_map(|y| steps.clone().map(move |x| vec2(x.into(), y.into())));
    let boxes = offsets.map(|offset| Rect::from_center_size(goal + offset * 2.0 * PITCH, size));
    // Out of view, the place that makes the whole circuit the least smaller on the screen is best.
    let all = scene.bounds();
    let cost = |it: &Rect| {
        let shrinking = ((all | *it).size() / view.size()).max_elem();
        it.center().distance(goal) + if view.contains_rect(*it) { 0.0 } else { 900.0 * shrinking }
    };
    let free = boxes.filter(|it| bodies.iter().all(|body| !body.intersects(*it)));
    let best = free.min_by(|a, b| cost(a).total_cmp(&cost(b)));
    best.map_or(scene.bounds().right_top() + vec2(GAP.x, 0.0), |it| it.min)
}
