//! The changes that the user makes, each from a scene to its new diagram.

use egui::{Pos2, Rect, Vec2, vec2};
use unosim_circuit::{Diagram, End, Part, Role, Wire};

use super::palette::part_of;
use super::pictures::Entry;
use super::scene::{Item, PITCH, PLUG, Scene, Spot, free_place, route};

/// The colours that a wire can be given. New signal wires take turns from the third on.
pub const COLORS: [&str; 10] =
    ["black", "red", "green", "blue", "orange", "purple", "gold", "cyan", "magenta", "white"];

/// The scene's diagram, with every part where it is shown. Parts that were placed by rule would
/// otherwise move about as the circuit changes.
fn as_shown(scene: &Scene) -> Diagram {
    let mut diagram = scene.netlist.diagram().clone();
    for (part, item) in diagram.parts_mut().iter_mut().zip(&scene.items) {
        for (key, value) in [("left", item.corner.x), ("top", item.corner.y)] {
            set_if_other(part, key, value, !item.has_position);
        }
        if (part.number("rotate").unwrap_or(0.0) as f32).rem_euclid(360.0) != item.degrees() {
            part.set_number("rotate", item.degrees().into());
        }
    }
    diagram
}

/// A number that has not changed keeps its spelling.
fn set_if_other(part: &mut Part, key: &str, value: f32, in_any_case: bool) {
    if in_any_case || (part.number(key).unwrap_or(0.0) as f32 - value).abs() > 0.004 {
        part.set_number(key, value.into());
    }
}

/// How far to shift moving items so that a leg is in a hole, or else on the board's grid.
pub fn snap(scene: &Scene, lead: usize, moving: &[usize]) -> Vec2 {
    let item = &scene.items[lead];
    let is_holder = |it: &Item| {
        it.is_breadboard() && moving.iter().all(|index| scene.items[*index].id() != it.id())
    };
    let to_hole = |leg: Spot| {
        let at = scene.place(leg);
        Some(scene.place(scene.nearest_leg(at, PITCH * 0.75, is_holder)?) - at)
    };
    let into_hole = scene.spots(lead).filter(|leg| item.can_plug(leg.leg)).find_map(to_hole);
    into_hole.unwrap_or_else(|| {
        let at = if item.footprint.legs.is_empty() { item.corner } else { item.leg(0) };
        on_grid(at, PITCH / 2.0) - at
    })
}

pub fn on_grid(point: Pos2, pitch: f32) -> Pos2 {
    (point / pitch).round() * pitch
}

/// The diagram after these items of the scene have been moved or turned. Their legs come out of
/// the holes that they were in, and go into those that they are over.
pub fn moved(scene: &Scene, items: &[usize]) -> Diagram {
    let mut diagram = as_shown(scene);
    let is_parted =
        |ends: [Spot; 2]| items.contains(&ends[0].item) != items.contains(&ends[1].item);
    let pulled = scene.lines.iter().filter(|line| line.is_plug && is_parted(line.ends));
    remove_wires(&mut diagram, &Vec::from_iter(pulled.map(|line| line.wire)));
    for (leg, hole) in items.iter().flat_map(|item| scene.holes_under(*item, items)) {
        let mut plug = Wire::new(&scene.name(leg), &scene.name(hole), "");
        plug.set_route(vec![PLUG.into()]);
        diagram.wires_mut().push(plug);
    }
    diagram
}

pub fn shifted(scene: &Scene, items: &[usize], by: Vec2) -> Diagram {
    let (mut scene, items) = (scene.clone(), scene.with_plugged(items));
    items.iter().for_each(|index| scene.items[*index].corner += by);
    moved(&scene, &items)
}

/// Turns items a quarter clockwise about their common centre.
pub fn rotated(scene: &Scene, chosen: &[usize]) -> Diagram {
    let (mut scene, items) = (scene.clone(), scene.with_plugged(chosen));
    let center =
        chosen.iter().fold(Rect::NOTHING, |all, it| all | scene.items[*it].bounds()).center();
    for index in &items {
        let item = &mut scene.items[*index];
        let arm = item.center() - center;
        item.corner += vec2(-arm.y, arm.x) - arm;
        item.turn(90.0);
    }
    let shift = chosen.first().map_or(Vec2::ZERO, |lead| snap(&scene, *lead, &items));
    items.iter().for_each(|index| scene.items[*index].corner += shift);
    let mut diagram = moved(&scene, &items);
    // A route's moves are along the screen's axes, so they no longer fit.
    let is_turned = |end: &Spot| items.contains(&end.item);
    let turned = scene.lines.iter().filter(|it| !it.is_plug && it.ends.iter().any(is_turned));
    for old in turned.map(|line| &scene.netlist.diagram().wires()[line.wire]) {
        let wires = diagram.wires_mut().iter_mut();
        wires.filter(|wire| *wire == old).for_each(|wire| wire.set_route(Vec::new()));
    }
    diagram
}

/// An id that no part has: `led1`, `led2`, and so on.
fn free_id(diagram: &Diagram, stem: &str) -> String {
    let joint = if stem.ends_with(|c: char| c.is_ascii_digit()) { "-" } else { "" };
    // A wire to a part that was deleted elsewhere must not come to life.
    let ends = || diagram.wires().iter().flat_map(|wire| &wire.ends);
    let is_free = |id: &String| diagram.part(id).is_none() && ends().all(|end| end.split().0 != id);
    (1..).map(|number: u32| format!("{stem}{joint}{number}")).find(is_free).unwrap_or_default()
}

/// Adds a part in a free place. Returns its id and its box too.
pub fn added(scene: &Scene, entry: &Entry, view: Rect) -> (Diagram, String, Rect) {
    let mut diagram = as_shown(scene);
    let mut part = part_of(entry, &free_id(&diagram, entry.stem));
    let mut item = Item::new(&part, &scene.netlist, &[]);
    item.corner = free_place(scene, item.footprint.size, view);
    let lead = if item.footprint.legs.is_empty() { item.corner } else { item.leg(0) };
    item.corner += on_grid(lead, PITCH / 2.0) - lead;
    part.set_number("left", item.corner.x.into());
    part.set_number("top", item.corner.y.into());
    // Other editors draw the parts in their order.
    let at = if item.is_breadboard() { 0 } else { diagram.parts().len() };
    diagram.parts_mut().insert(at, part);
    (diagram, item.id().into(), item.bounds())
}

/// Copies items, with the wires among them. Returns the copies' ids and their box too.
pub fn duplicated(scene: &Scene, items: &[usize], view: Rect) -> (Diagram, Vec<String>, Rect) {
    let mut diagram = as_shown(scene);
    let items = Vec::from_iter(items.iter().copied().filter(|it| !scene.items[*it].is_board()));
    let bounds = items.iter().fold(Rect::NOTHING, |all, it| all | scene.items[*it].bounds());
    if items.is_empty() {
        return (diagram, Vec::new(), bounds);
    }
    let shift =
        on_grid((free_place(scene, bounds.size(), view) - bounds.min).to_pos2(), PITCH).to_vec2();
    let mut ids = Vec::new();
    for item in items.iter().map(|index| &scene.items[*index]) {
        let stem = item.id().trim_end_matches(|c: char| c.is_ascii_digit()).trim_end_matches('-');
        let mut copy =
            item.part.with_id(&free_id(&diagram, if stem.is_empty() { "part" } else { stem }));
        copy.set_number("left", (item.corner.x + shift.x).into());
        copy.set_number("top", (item.corner.y + shift.y).into());
        ids.push(copy.id().to_owned());
        diagram.add(copy);
    }
    for line in &scene.lines {
        let end = |spot: Spot| {
            let id = &ids[items.iter().position(|item| *item == spot.item)?];
            Some(End::new(&format!("{id}:{}", scene.items[spot.item].footprint.legs[spot.leg].0)))
        };
        if let [Some(from), Some(to)] = line.ends.map(end) {
            let mut copy = diagram.wires()[line.wire].clone();
            copy.ends = [from, to];
            diagram.wires_mut().push(copy);
        }
    }
    (diagram, ids, bounds.translate(shift))
}

/// Takes out items with their wires, but never the board.
pub fn deleted(scene: &Scene, items: &[usize]) -> Diagram {
    let mut diagram = as_shown(scene);
    let parts = items.iter().map(|index| &scene.items[*index]).filter(|item| !item.is_board());
    parts.for_each(|item| _ = diagram.remove(item.id()));
    diagram
}

/// Changes a part itself, such as an attribute or its type.
pub fn with_part(scene: &Scene, item: usize, change: impl FnOnce(&mut Part)) -> Diagram {
    let mut diagram = as_shown(scene);
    change(&mut diagram.parts_mut()[item]);
    diagram
}

pub fn renamed(scene: &Scene, item: usize, id: &str) -> Diagram {
    let mut diagram = as_shown(scene);
    diagram.rename(scene.items[item].id(), id);
    diagram
}

/// Puts a board of another type in the place of this one.
pub fn with_board(scene: &Scene, type_name: &str) -> Diagram {
    let board = scene.board();
    let mut diagram = with_part(scene, board, |part| part.set_type_name(type_name));
    let on_board = scene.lines.iter().filter(|line| line.ends.iter().any(|end| end.item == board));
    for wire in on_board.map(|line| line.wire) {
        // What was plugged in stays joined, by a wire that can be seen.
        let wire = &mut diagram.wires_mut()[wire];
        wire.set_route(Vec::new());
        if wire.color().is_empty() {
            wire.set_color(COLORS[2]);
        }
    }
    diagram
}

/// Joins pairs of legs, but for those that a wire joins already.
pub fn wired(scene: &Scene, pairs: &[[Spot; 2]]) -> Diagram {
    let mut diagram = as_shown(scene);
    add_wires(scene, &mut diagram, pairs);
    diagram
}

fn add_wires(scene: &Scene, diagram: &mut Diagram, pairs: &[[Spot; 2]]) {
    for [from, to] in pairs.iter().copied() {
        let is_there = scene.lines.iter().any(|line| [[from, to], [to, from]].contains(&line.ends));
        if !is_there && from != to {
            let color = color_for(scene, [from, to], diagram.wires().len());
            diagram.wires_mut().push(Wire::new(&scene.name(from), &scene.name(to), color));
        }
    }
}

/// Black for ground and red for a supply, as on a desk.
fn color_for(scene: &Scene, ends: [Spot; 2], turn: usize) -> &'static str {
    let rail = ends.iter().find_map(|end| scene.rail(scene.nets.of(*end)));
    let has = |role| ends.iter().any(|end| scene.items[end.item].role(end.leg) == Some(role));
    match rail {
        Some(volts) => COLORS[usize::from(volts.0 != 0.0)],
        None if has(Role::Ground) => COLORS[0],
        None if has(Role::Supply) => COLORS[1],
        None => COLORS[2 + turn % (COLORS.len() - 3)],
    }
}

/// Takes a leg's wires off it, and wires it to another leg if one is given.
pub fn rewired(scene: &Scene, leg: Spot, to: Option<Spot>) -> Diagram {
    let item = &scene.items[leg.item];
    let is_it =
        |end: &Spot| end.item == leg.item && item.kinds_leg(end.leg) == item.kinds_leg(leg.leg);
    let is_kept = |ends: &[Spot; 2]| to.is_some_and(|to| ends.contains(&to) && ends.contains(&leg));
    let old = scene.lines.iter().filter(|it| !it.is_plug && !is_kept(&it.ends));
    let old = Vec::from_iter(old.filter(|it| it.ends.iter().any(is_it)).map(|line| line.wire));
    let mut diagram = as_shown(scene);
    remove_wires(&mut diagram, &old);
    add_wires(scene, &mut diagram, to.map(|to| [leg, to]).as_slice());
    diagram
}

pub fn with_wire(scene: &Scene, wire: usize, change: impl FnOnce(&mut Wire)) -> Diagram {
    let mut diagram = as_shown(scene);
    change(&mut diagram.wires_mut()[wire]);
    diagram
}

/// Gives a line's wire the route that the line has in the scene.
pub fn bent(scene: &Scene, line: usize) -> Diagram {
    let line = &scene.lines[line];
    with_wire(scene, line.wire, |wire| wire.set_route(route::moves(&line.points)))
}

pub fn with_end(scene: &Scene, line: usize, end: usize, to: Spot) -> Diagram {
    with_wire(scene, scene.lines[line].wire, |wire| {
        wire.ends[end] = End::new(&scene.name(to));
        wire.set_route(Vec::new());
    })
}

pub fn without_wire(scene: &Scene, wire: usize) -> Diagram {
    let mut diagram = as_shown(scene);
    remove_wires(&mut diagram, &[wire]);
    diagram
}

fn remove_wires(diagram: &mut Diagram, wires: &[usize]) {
    let mut indexes = 0..;
    diagram.wires_mut().retain(|_| indexes.next().is_some_and(|index| !wires.contains(&index)));
}
