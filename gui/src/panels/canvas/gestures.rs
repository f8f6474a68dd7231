//! What the mouse does on the canvas.

use egui::{PointerButton, Pos2, Rect, Response, Ui, Vec2};

use super::scene::{Hit, PITCH, Scene, Spot, route};
use super::selection::Selection;
use super::{Canvas, edits};

/// By how many points of the screen a wire may be missed, and a leg that a wire is dropped on.
const WIRE_REACH: f32 = 4.0;
const LEG_REACH: f32 = 12.0;
/// How far the wheel turns, in points, to zoom by a factor of e.
const WHEEL: f32 = 400.0;

#[derive(Clone, Default)]
pub enum Gesture {
    #[default]
    None,
    Pan,
    /// A box is being drawn around parts, from this point.
    Frame(Pos2),
    /// The first of the items is held at `grip` from its corner.
    Move {
        items: Vec<usize>,
        grip: Vec2,
    },
    /// A new wire follows the pointer: until the button is let go, or else until the next click.
    Wire {
        from: Spot,
        is_dragged: bool,
    },
    /// One end of a line is being taken to another leg.
    End {
        line: usize,
        end: usize,
    },
    Bend {
        line: usize,
        piece: usize,
        before: Vec<Pos2>,
    },
}

impl Gesture {
    /// The leg from which a wire hangs loose.
    pub fn loose_wire(&self, scene: &Scene) -> Option<Spot> {
        match self {
            Self::Wire { from, .. } => Some(*from),
            Self::End { line, end } => Some(scene.lines[*line].ends[1 - end]),
            _ => None,
        }
    }
}

impl Canvas {
    pub(super) fn hit(&self, at: Pos2) -> Option<Hit> {
        self.scene.hit(at, WIRE_REACH / self.view.zoom)
    }

    /// The leg that a loose wire would end at.
    pub(super) fn target(&self, at: Pos2) -> Option<Spot> {
        let from = self.gesture.loose_wire(&self.scene)?;
        self.scene.target(at, LEG_REACH / self.view.zoom).filter(|to| *to != from)
    }

    pub(super) fn follow_wheel(&mut self, ui: &Ui, ground: &Response) {
        let Some(pointer) =
            ui.input(|it| it.pointer.hover_pos()).filter(|_| ground.contains_pointer())
        else {
            return;
        };
        let (wheel, pinch) =
            ui.input_mut(|it| (std::mem::take(&mut it.smooth_scroll_delta), it.zoom_delta()));
        if wheel != Vec2::ZERO || pinch != 1.0 {
            self.view.zoom_about(pointer, pinch * (wheel.y / WHEEL).exp());
            self.view.pan(Vec2::X * wheel.x);
        }
    }

    pub(super) fn follow_mouse(&mut self, ui: &Ui, ground: &Response) {
        let (pointer, origin, is_down, shift) = ui.input(|input| {
            let pointer = &input.pointer;
            (
                pointer.latest_pos(),
                pointer.press_origin(),
                pointer.any_down(),
                input.modifiers.shift,
            )
        });
        let Some(at) = pointer.map(|pointer| self.view.in_diagram(pointer)) else { return };
        if ground.drag_started_by(PointerButton::Primary) {
            let origin = origin.or(pointer).unwrap_or_default();
            self.begin_drag(self.view.in_diagram(origin), shift);
            if matches!(self.gesture, Gesture::Pan) {
                self.view.pan(pointer.unwrap_or(origin) - origin - ground.drag_delta());
            }
        }
        if ground.dragged_by(PointerButton::Middle) || ground.dragged_by(PointerButton::Secondary) {
            return self.view.pan(ground.drag_delta());
        }
        if ground.secondary_clicked() {
            self.cancel_gesture();
        } else if ground.clicked_by(PointerButton::Primary) {
            return self.click(at, shift);
        }
        self.drag(at, ground.drag_delta());
        if !is_down && !matches!(self.gesture, Gesture::Wire { is_dragged: false, .. }) {
            self.let_go(at);
        }
    }

    pub(super) fn cancel_gesture(&mut self) {
        if matches!(std::mem::take(&mut self.gesture), Gesture::Move { .. } | Gesture::Bend { .. })
        {
            self.scene = Scene::new(&self.scene.netlist);
        }
    }

    fn begin_drag(&mut self, at: Pos2, shift: bool) {
        if let Gesture::Wire { is_dragged, .. } = &mut self.gesture {
            *is_dragged = true;
            return;
        }
        let scene = &self.scene;
        let chosen_end = self.selection.line(scene).and_then(|line| {
            let is_near = |end: &Spot| scene.place(*end).distance(at) < PITCH * 0.6;
            Some(Gesture::End { line, end: scene.lines[line].ends.iter().position(is_near)? })
        });
        self.gesture = match (chosen_end, self.hit(at)) {
            _ if self.is_locked => Gesture::Pan,
            (Some(end), _) => end,
            (_, None) if shift => Gesture::Frame(at),
            (_, None) => Gesture::Pan,
            (_, Some(Hit::Leg(from))) => Gesture::Wire { from, is_dragged: true },
            (_, Some(Hit::Line(line, piece))) => {
                Gesture::Bend { line, piece, before: scene.lines[line].points.clone() }
            }
            (_, Some(Hit::Item(item))) => {
                let mut items = self.selection.items(scene);
                if !items.contains(&item) {
                    (self.selection, items) = (Selection::Nothing, Vec::new());
                }
                items.retain(|other| *other != item);
                items.insert(0, item);
                Gesture::Move {
                    items: scene.with_plugged(&items),
                    grip: at - scene.items[item].corner,
                }
            }
        };
    }

    /// Starts a wire at one of the board's pins, which take the mouse themselves.
    pub(super) fn drag_from_pin(&mut self, ui: &Ui) {
        if let Some(origin) = ui.input(|input| input.pointer.press_origin()) {
            self.begin_drag(self.view.in_diagram(origin), false);
            // Only the ground knows how far a drag has gone.
            if matches!(self.gesture, Gesture::Pan) {
                self.gesture = Gesture::None;
            }
        }
    }

    fn drag(&mut self, at: Pos2, on_screen: Vec2) {
        let scene = &mut self.scene;
        match &self.gesture {
            Gesture::Pan if on_screen != Vec2::ZERO => self.view.pan(on_screen),
            Gesture::Move { items, grip } => {
                let before = scene.items[items[0]].corner;
                let shift = |scene: &mut Scene, by| {
                    items.iter().for_each(|it| scene.items[*it].corner += by)
                };
                shift(scene, at - *grip - before);
                let snap = edits::snap(scene, items[0], items);
                shift(scene, snap);
                if scene.items[items[0]].corner.distance(before) > 0.01 {
                    scene.route(|line| line.ends.iter().any(|end| items.contains(&end.item)));
                }
            }
            Gesture::Bend { line, piece, before } => {
                // In line with a corner that it has, or else on the grid.
                let mut through = edits::on_grid(at, PITCH / 2.0);
                for axis in 0..2 {
                    let near = before.iter().find(|it| (it[axis] - at[axis]).abs() < PITCH / 3.0);
                    through[axis] = near.map_or(through[axis], |corner| corner[axis]);
                }
                scene.lines[*line].points = route::bent(before, *piece, through);
            }
            _ => {}
        }
    }

    fn let_go(&mut self, at: Pos2) {
        let (target, scene) = (self.target(at), &self.scene);
        self.change = match std::mem::take(&mut self.gesture) {
            Gesture::None | Gesture::Pan => return,
            Gesture::Frame(from) => {
                let frame = Rect::from_two_pos(from, at);
                let items = scene.order.iter().map(|index| &scene.items[*index]);
                let inside = items.filter(|item| frame.contains_rect(item.bounds()));
                self.selection = Selection::Parts(inside.map(|item| item.id().into()).collect());
                return;
            }
            Gesture::Move { items, .. } => Some(edits::moved(scene, &items)),
            Gesture::Wire { from, .. } => target.map(|to| edits::wired(scene, &[[from, to]])),
            Gesture::End { line, end } => target.map(|to| edits::with_end(scene, line, end, to)),
            Gesture::Bend { line, .. } => Some(edits::bent(scene, line)),
        };
    }

    fn click(&mut self, at: Pos2, shift: bool) {
        if matches!(self.gesture, Gesture::Wire { .. }) {
            return self.let_go(at);
        }
        match self.hit(at) {
            Some(Hit::Leg(from)) if !self.is_locked => {
                self.gesture = Gesture::Wire { from, is_dragged: false };
                self.selection = Selection::Nothing;
            }
            Some(Hit::Item(item)) if shift => self.selection.toggle(self.scene.items[item].id()),
            Some(Hit::Item(item) | Hit::Leg(Spot { item, .. })) => {
                self.selection = Selection::of(&self.scene, item)
            }
            Some(Hit::Line(line, _)) => {
                self.selection = Selection::Wire(self.scene.lines[line].wire)
            }
            None => self.selection = Selection::Nothing,
        }
    }
}
