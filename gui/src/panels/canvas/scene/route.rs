//! A wire's route, as diagram.json spells it: moves such as `v10` and `h-9.6`. Those after a `*`
//! start at the far end, last first.

use egui::{Pos2, Vec2, pos2, vec2};

/// Lengths below this many px are no step.
const SLACK: f32 = 0.05;
const LONGEST_MOVE: f32 = 1e5;

/// A move's step, and whether it is vertical. The step may be zero.
fn parse(text: &str) -> Option<(Vec2, bool)> {
    let length = text.get(1..)?.parse::<f32>().ok().filter(|it| it.abs() < LONGEST_MOVE)?;
    match text.get(..1)? {
        "v" => Some((vec2(0.0, length), true)),
        "h" => Some((vec2(length, 0.0), false)),
        _ => None,
    }
}

/// The corners of a wire. What the moves leave open is closed with two straight pieces.
pub fn points(from: Pos2, to: Pos2, route: &[&str]) -> Vec<Pos2> {
    let star = route.iter().position(|text| *text == "*").unwrap_or(route.len());
    let (mut near, mut far, mut goes_down_first) = (vec![from], vec![to], true);
    for (step, is_vertical) in route[..star].iter().filter_map(|text| parse(text)) {
        near.push(near[near.len() - 1] + step);
        // A move of nothing only names the axis to go on along.
        goes_down_first = is_vertical == (step == Vec2::ZERO);
    }
    for (step, _) in route[star..].iter().rev().filter_map(|text| parse(text)) {
        far.push(far[far.len() - 1] + step);
    }
    let (a, b) = (near[near.len() - 1], far[far.len() - 1]);
    near.push(if goes_down_first { pos2(a.x, b.y) } else { pos2(b.x, a.y) });
    simplified(near.into_iter().chain(far.into_iter().rev()))
}

/// The same path without the points that are no corners.
pub fn simplified(points: impl IntoIterator<Item = Pos2>) -> Vec<Pos2> {
    let mut corners: Vec<Pos2> = Vec::new();
    for point in points {
        while let [.., before, last] = corners[..] {
            let is_in_line = |axis: usize| {
                (before[axis] - last[axis]).abs().max((last[axis] - point[axis]).abs()) < SLACK
            };
            if !is_in_line(0) && !is_in_line(1) {
                break;
            }
            corners.pop();
        }
        corners.extend(
            corners.last().is_none_or(|last| last.distance(point) >= SLACK).then_some(point),
        );
    }
    corners
}

/// The route of a path. Each half is given from its own end, so that it follows that end's part.
pub fn moves(points: &[Pos2]) -> Vec<String> {
    let spell = |step: Vec2| {
        let (axis, length) =
            if step.x.abs() > step.y.abs() { ('h', step.x) } else { ('v', step.y) };
        format!("{axis}{}", (length * 100.0).round() / 100.0 + 0.0)
    };
    let steps = Vec::from_iter(points.windows(2).map(|piece| piece[1] - piece[0]));
    let (near, rest) = steps.split_at(steps.len() / 2);
    let mut moves = Vec::from_iter(near.iter().copied().map(spell));
    match rest {
        [_, far @ ..] if !far.is_empty() => {
            moves.push("*".into());
            moves.extend(far.iter().map(|step| spell(-*step)));
        }
        _ if near.is_empty() => moves.push("v0".into()),
        _ => {}
    }
    moves
}

/// A path with one of its pieces pushed sideways until it passes `through`. Its ends stay.
pub fn bent(points: &[Pos2], piece: usize, through: Pos2) -> Vec<Pos2> {
    let (a, b) = (points[piece], points[piece + 1]);
    let pushed = |point: Pos2| match (a.x - b.x).abs() > (a.y - b.y).abs() {
        true => pos2(point.x, through.y),
        false => pos2(through.x, point.y),
    };
    let (before, after) = points.split_at(piece + 1);
    simplified(before.iter().copied().chain([pushed(a), pushed(b)]).chain(after.iter().copied()))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn path(corners: &[(f32, f32)]) -> Vec<Pos2> {
        corners.iter().map(|corner| Pos2::from(*corner)).collect()
    }

    #[test]
    fn moves_after_the_star_start_at_the_far_end_and_are_made_last_first() {
        let route = ["v10", "*", "h-5", "v-20", "nonsense", "é1", "vNaN"];
        let corners = [(0., 0.), (0., 10.), (95., 10.), (95., 80.), (100., 80.), (100., 100.)];
        assert_eq!(points(pos2(0.0, 0.0), pos2(100.0, 100.0), &route), path(&corners));
    }

    #[test]
    fn a_move_of_nothing_picks_the_first_axis() {
        let corner = |route| points(pos2(0.0, 0.0), pos2(30.0, 40.0), &[route])[1];
        assert_eq!([corner("v0"), corner("h0")], [pos2(0.0, 40.0), pos2(30.0, 0.0)]);
    }

    #[test]
    fn any_bent_path_is_read_back_from_its_moves() {
        let mut random = fastrand::Rng::with_seed(7);
        let mut place = || pos2(random.i8(..).into(), random.i8(..).into());
        for round in 0..300 {
            let (from, to) = (place(), place() + vec2(300.0, 0.0));
            let mut corners = points(from, to, &[]);
            for bend in 0..round % 5 {
                corners = bent(&corners, (round + bend) % (corners.len() - 1), place());
            }
            let moves = moves(&corners);
            let route = Vec::from_iter(moves.iter().map(String::as_str));
            assert_eq!(points(from, to, &route), corners, "{route:?}");
        }
    }
}
