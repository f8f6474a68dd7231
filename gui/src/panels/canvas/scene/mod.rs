//! A diagram's geometry: where its parts, legs and wires are, in the diagram's own px.

mod arrange;
mod autoroute;
mod item;
mod nets;
pub mod route;

use std::collections::HashMap;
use std::sync::Arc;

use egui::{Color32, Pos2, Rect};
use unosim_circuit::{End, Netlist};

pub use self::arrange::free_place;
pub use self::item::Item;
pub use self::nets::Nets;
use super::pictures;

/// From one leg to the next: a tenth of an inch.
pub const PITCH: f32 = 9.6;
/// The route of a wire that stands for a leg in a breadboard's hole.
pub const PLUG: &str = "$bb";

/// A leg, a pin or a hole, by its place in the scene's items and in that item's footprint.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Spot {
    pub item: usize,
    pub leg: usize,
}

/// A wire whose ends both exist.
#[derive(Clone)]
pub struct Line {
    /// Its place in the diagram's wires.
    pub wire: usize,
    pub ends: [Spot; 2],
    /// Its corners from end to end. A wire that is not drawn has none.
    pub points: Vec<Pos2>,
    pub color: Color32,
    pub is_plug: bool,
}

/// What is under the pointer.
#[derive(Clone, Copy, PartialEq)]
pub enum Hit {
    Leg(Spot),
    /// A line, and which of its straight pieces.
    Line(usize, usize),
    Item(usize),
}

#[derive(Clone)]
pub struct Scene {
    pub netlist: Arc<Netlist>,
    /// One for each of the diagram's parts, in their order.
    pub items: Vec<Item>,
    /// The items that are drawn, from the lowest up.
    pub order: Vec<usize>,
    pub lines: Vec<Line>,
    pub nets: Nets,
}

impl Scene {
    pub fn new(netlist: &Arc<Netlist>) -> Self {
        let diagram = netlist.diagram();
        let mut wired: HashMap<&str, Vec<&str>> = HashMap::new();
        for (id, leg) in diagram.wires().iter().flat_map(|wire| &wire.ends).map(End::split) {
            let legs = wired.entry(id).or_default();
            legs.extend(Some(leg).filter(|leg| !legs.contains(leg)));
        }
        let item = |part: &unosim_circuit::Part| {
            Item::new(part, netlist, wired.get(part.id()).map_or(&[], Vec::as_slice))
        };
        let items = Vec::from_iter(diagram.parts().iter().map(item));
        let mut order = Vec::from_iter((0..items.len()).filter(|it| !items[*it].part.is_hidden()));
        order.sort_by_key(|index| !items[*index].is_breadboard());

        // Wires go to the first part of an id.
        let ids: HashMap<_, _> =
            diagram.parts().iter().enumerate().rev().map(|(at, part)| (part.id(), at)).collect();
        let spot = |end: &End| {
            let (id, name) = end.split();
            let item = *ids.get(id)?;
            Some(Spot { item, leg: items[item].leg_called(name)? })
        };
        let lines = diagram.wires().iter().enumerate().filter_map(|(index, wire)| {
            Some(Line {
                wire: index,
                ends: [spot(&wire.ends[0])?, spot(&wire.ends[1])?],
                points: Vec::new(),
                color: pictures::color(&wire.color()).unwrap_or(Color32::GRAY),
                is_plug: wire.route().first() == Some(&PLUG),
            })
        });
        let lines = Vec::from_iter(lines);
        let nets = Nets::new(&items, &lines);
        let mut scene = Self { netlist: Arc::clone(netlist), items, order, lines, nets };
        arrange::place_the_rest(&mut scene);
        scene.route(|_| true);
        scene
    }

    /// Works out the corners of some of the lines. Those that have no route are given a tidy one.
    pub fn route(&mut self, is_due: impl Fn(&Line) -> bool) {
        let mut unrouted = Vec::new();
        for index in 0..self.lines.len() {
            let line = &self.lines[index];
            let wire = &self.netlist.diagram().wires()[line.wire];
            let is_hidden = line.ends.iter().any(|end| self.items[end.item].part.is_hidden());
            if !is_due(line) || line.is_plug || is_hidden || wire.color().is_empty() {
                continue;
            }
            let [from, to] = line.ends.map(|end| self.place(end));
            self.lines[index].points = route::points(from, to, &wire.route());
            unrouted.extend(wire.route().is_empty().then_some(index));
        }
        autoroute::route(self, &unrouted);
    }

    pub fn place(&self, spot: Spot) -> Pos2 {
        self.items[spot.item].leg(spot.leg)
    }

    /// As a wire's end is written: `part:leg`.
    pub fn name(&self, spot: Spot) -> String {
        let item = &self.items[spot.item];
        format!("{}:{}", item.id(), item.footprint.legs[spot.leg].0)
    }

    pub fn find(&self, id: &str) -> Option<usize> {
        self.items.iter().position(|item| item.id() == id)
    }

    pub fn board(&self) -> usize {
        self.find(&self.netlist.board().id).unwrap_or_default()
    }

    pub fn spots(&self, item: usize) -> impl Iterator<Item = Spot> + Clone + use<> {
        (0..self.items[item].footprint.legs.len()).map(move |leg| Spot { item, leg })
    }

    /// All that is drawn.
    pub fn bounds(&self) -> Rect {
        let parts = self.order.iter().map(|index| self.items[*index].bounds());
        let wires = self.lines.iter().map(|line| Rect::from_points(&line.points));
        let bounds = parts.chain(wires).fold(Rect::NOTHING, Rect::union);
        if bounds.is_positive() { bounds } else { self.items[self.board()].bounds() }
    }

    /// The nearest leg within `reach`, of the items that `is_meant` accepts.
    pub fn nearest_leg(
        &self,
        at: Pos2,
        reach: f32,
        is_meant: impl Fn(&Item) -> bool,
    ) -> Option<Spot> {
        let is_near =
            |item: &Item| is_meant(item) && item.bounds().expand(reach + PITCH).contains(at);
        let items = self.order.iter().filter(|index| is_near(&self.items[**index]));
        let spots = items.flat_map(|index| self.spots(*index));
        let distances = spots.map(|spot| (spot, self.place(spot).distance(at)));
        distances.filter(|it| it.1 <= reach).min_by(|a, b| a.1.total_cmp(&b.1)).map(|it| it.0)
    }

    /// Where a wire that is let go of here would end. A leg goes before the hole that it is in.
    pub fn target(&self, at: Pos2, reach: f32) -> Option<Spot> {
        let is_part = |item: &Item| !item.is_breadboard();
        self.nearest_leg(at, PITCH / 2.0, is_part)
            .or_else(|| self.nearest_leg(at, PITCH * 0.75, Item::is_breadboard))
            .or_else(|| self.nearest_leg(at, reach, is_part))
    }

    /// `reach` is how far a wire may be missed by.
    pub fn hit(&self, at: Pos2, reach: f32) -> Option<Hit> {
        let body = |is_breadboard: bool| {
            let is_it = |item: &Item| item.is_breadboard() == is_breadboard && item.contains(at);
            self.order
                .iter()
                .rev()
                .find(|index| is_it(&self.items[**index]))
                .map(|it| Hit::Item(*it))
        };
        let line = || {
            self.lines.iter().enumerate().rev().find_map(|(index, line)| {
                let is_near = |piece: &[Pos2]| Rect::from_points(piece).expand(reach).contains(at);
                Some(Hit::Line(index, line.points.windows(2).position(is_near)?))
            })
        };
        (self.nearest_leg(at, PITCH / 2.0, |item| !item.is_breadboard()).map(Hit::Leg))
            .or_else(line)
            .or_else(|| body(false))
            .or_else(|| self.nearest_leg(at, PITCH * 0.38, Item::is_breadboard).map(Hit::Leg))
            .or_else(|| body(true))
    }

    /// These items, and the parts that are plugged into the breadboards among them.
    pub fn with_plugged(&self, items: &[usize]) -> Vec<usize> {
        let mut all = items.to_vec();
        for line in self.lines.iter().filter(|line| line.is_plug) {
            let [a, b] = line.ends.map(|end| end.item);
            let (holder, part) = if self.items[a].is_breadboard() { (a, b) } else { (b, a) };
            all.extend((items.contains(&holder) && !all.contains(&part)).then_some(part));
        }
        all
    }

    /// The holes that an item's legs are over, in breadboards other than `moving` ones.
    pub fn holes_under(&self, item: usize, moving: &[usize]) -> Vec<(Spot, Spot)> {
        let is_still = |it: &Item| moving.iter().all(|index| self.items[*index].id() != it.id());
        let hole = |leg: Spot| {
            let is_holder = |it: &Item| it.is_breadboard() && is_still(it);
            Some((leg, self.nearest_leg(self.place(leg), PITCH * 0.45, is_holder)?))
        };
        self.spots(item).filter(|leg| self.items[item].can_plug(leg.leg)).filter_map(hole).collect()
    }
}
