//! The canvas: the board and its circuit, to be looked at, worked and rewired.
//!
//! A [`Scene`] is a diagram's geometry. Gestures and commands turn it into a new diagram, which the
//! window makes the drawing's next revision; the scene is then made anew from that.

mod autowire;
mod commands;
mod edits;
mod gestures;
mod header;
mod inspector;
mod marks;
mod paint;
mod palette;
mod parts;
pub mod pictures;
mod pins;
mod probe;
mod scene;
mod selection;
mod view;

use std::collections::HashMap;
use std::sync::Arc;

use egui::{
    CursorIcon, EventFilter, Popup, Rect, Response, Role, Sense, Ui, UiBuilder, WidgetInfo, vec2,
};
use unosim_board::Firmware;
use unosim_circuit::{Diagram, Kind, Netlist, PartState};

use self::gestures::Gesture;
use self::inspector::Inspector;
use self::palette::Palette;
use self::pins::Pins;
use self::scene::{Hit, Item, Scene};
use self::selection::Selection;
use self::view::View;
use crate::look::{self, Button};
use crate::model::Simulation;
use crate::model::action::Action;
use crate::model::drawing::Drawing;

pub struct Canvas {
    scene: Scene,
    view: View,
    selection: Selection,
    gesture: Gesture,
    pins: Pins,
    palette: Palette,
    inspector: Inspector,
    /// What is kept of each part's picture, by its id.
    memories: HashMap<String, pictures::Memory>,
    /// What the user has just made of the diagram.
    change: Option<Diagram>,
    /// Whether it shows the board's circuit because that is not the user's.
    is_locked: bool,
    /// The drawing and the board's circuit that were last compared, and whether they differ.
    compared: Option<([Arc<Netlist>; 2], bool)>,
    /// Whether the last click was on it, so that keys are meant for it.
    is_active: bool,
    /// Whether the scene is to be made anew, and whether the view is then to be fitted to it.
    is_stale: bool,
    wants_fit: bool,
}

impl Default for Canvas {
    fn default() -> Self {
        Self {
            scene: Scene::new(Drawing::default().netlist()),
            view: View::default(),
            selection: Selection::Nothing,
            gesture: Gesture::None,
            pins: Pins::default(),
            palette: Palette::default(),
            inspector: Inspector::default(),
            memories: HashMap::new(),
            change: None,
            is_locked: false,
            compared: None,
            is_active: false,
            is_stale: false,
            wants_fit: true,
        }
    }
}

/// What the canvas is to show.
pub struct Subject<'a> {
    pub drawing: &'a Drawing,
    pub simulation: &'a Simulation,
    pub firmware: &'a Firmware,
    pub runs_scenario: bool,
}

impl Canvas {
    /// Gets ready for another circuit.
    pub fn reset(&mut self) {
        (self.selection, self.is_stale, self.wants_fit) = (Selection::Nothing, true, true);
    }

    /// The kind of the part that is selected, if just one is.
    pub fn selected_kind(&self) -> Option<&'static Kind> {
        let [item] = self.selection.items(&self.scene)[..] else { return None };
        self.scene.items[item].kind
    }

    /// The foot of the canvas, as far as no card covers it.
    pub fn room_for_notices(&self) -> Rect {
        let area = self.view.area.shrink(6.0);
        match self.inspector.rect.filter(|card| card.bottom() > area.bottom() - 130.0) {
            Some(card) if area.width() - card.width() < 240.0 => area,
            Some(card) if card.center().x < area.center().x => area.with_min_x(card.right() + 6.0),
            Some(card) => area.with_max_x(card.left() - 6.0),
            None => area,
        }
    }

    /// Moves the circuit out from under a notice, unless the user is at work on it.
    pub fn make_room_for(&mut self, ui: &Ui, notice: Rect) {
        let (area, bounds) = (self.view.area, self.scene.bounds());
        let is_at_work = ui.input(|it| it.pointer.latest_pos()).is_some_and(|it| area.contains(it));
        let is_covered = self.view.rect_on_screen(bounds).intersects(notice);
        let foot = area.bottom() - notice.top();
        if self.view.is_fitted && is_covered && !is_at_work && foot < area.height() / 2.0 {
            self.view.fit_above(bounds, foot);
            ui.ctx().request_repaint();
        }
    }

    pub fn show(&mut self, ui: &mut Ui, subject: &Subject, actions: &mut Vec<Action>) {
        let Subject { drawing, simulation, firmware, runs_scenario } = *subject;
        let card = ui.max_rect();
        self.follow_circuit(subject);
        self.header(ui, drawing, simulation, firmware, actions);
        if self.is_locked {
            banner(ui, runs_scenario, actions);
        }
        let area = ui.available_rect_before_wrap().expand2(vec2(4.0, 0.0));
        let is_resized = std::mem::replace(&mut self.view.area, area).size() != area.size();
        if std::mem::take(&mut self.wants_fit) || is_resized && self.view.is_fitted {
            self.view.fit(self.scene.bounds());
        }
        let mut ui = ui.new_child(UiBuilder::new().id_salt("canvas").max_rect(area));
        ui.shrink_clip_rect(area);
        let ground = ui.interact(area, ui.make_persistent_id("ground"), Sense::click_and_drag());
        ground.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, "Circuit"));
        self.follow_wheel(&ui, &ground);
        self.follow_mouse(&ui, &ground);
        let has_focus = self.paint(&mut ui, &ground, simulation);
        self.follow_keys(&ui, &ground, card, has_focus, actions);
        self.inspect(&ui, simulation, actions);
        if let Some(diagram) = self.change.take() {
            self.is_stale = true;
            actions.push(Action::Draw(Box::new(diagram)));
        }
    }

    /// Shows the drawing, unless a scenario or a rewind has given the board another circuit.
    fn follow_circuit(&mut self, subject: &Subject) {
        let Subject { drawing, simulation, runs_scenario, .. } = subject;
        let both = [drawing.netlist(), simulation.circuit.netlist()];
        let is_rewound =
            simulation.state.history.as_ref().is_some_and(|it| simulation.state.now < *it.end());
        let is_locked = (*runs_scenario || is_rewound) && self.differ(both);
        if std::mem::replace(&mut self.is_locked, is_locked) != is_locked {
            self.wants_fit |= *runs_scenario || self.view.is_fitted;
            self.selection = Selection::Nothing;
        }
        let shown = both[usize::from(is_locked)];
        if std::mem::take(&mut self.is_stale) || !Arc::ptr_eq(shown, &self.scene.netlist) {
            (self.scene, self.gesture) = (Scene::new(shown), Gesture::None);
            self.memories.retain(|id, _| shown.diagram().part(id).is_some());
        }
    }

    fn differ(&mut self, both: [&Arc<Netlist>; 2]) -> bool {
        self.compared.take_if(|(old, _)| !(0..2).all(|it| Arc::ptr_eq(&old[it], both[it])));
        let compare = || (both.map(Arc::clone), !both[0].is_wired_like(both[1]));
        self.compared.get_or_insert_with(compare).1
    }

    /// Returns whether one of the parts has the keyboard.
    fn paint(&mut self, ui: &mut Ui, ground: &Response, simulation: &Simulation) -> bool {
        let pointer =
            ui.input(|input| input.pointer.latest_pos()).map(|it| self.view.in_diagram(it));
        let is_over = ground.contains_pointer() && !Popup::is_any_open(ui.ctx());
        let is_idle = matches!(self.gesture, Gesture::None) && ui.ctx().dragged_id().is_none();
        let hit = pointer.filter(|_| is_over && is_idle).and_then(|at| self.hit(at));
        let probed = match hit {
            Some(Hit::Leg(spot)) => Some(spot),
            Some(Hit::Line(line, _)) => Some(self.scene.lines[line].ends[0]),
            _ => pointer.filter(|_| is_over).and_then(|at| self.target(at)),
        };
        if ground.hovered() || ground.dragged() {
            ui.ctx().set_cursor_icon(match (&self.gesture, hit) {
                (Gesture::Pan | Gesture::Move { .. } | Gesture::Bend { .. }, _) => {
                    CursorIcon::Grabbing
                }
                (Gesture::Wire { .. } | Gesture::End { .. }, _) => CursorIcon::Crosshair,
                _ if self.is_locked => CursorIcon::Default,
                (_, Some(Hit::Leg(_))) => CursorIcon::Crosshair,
                (_, Some(_)) => CursorIcon::Grab,
                (_, None) => CursorIcon::Default,
            });
        }

        self.paint_ground(ui);
        let has_focus = self.show_parts(ui, simulation);
        self.paint_wires(ui, probed.map(|spot| self.scene.nets.of(spot)));
        let is_wiring = matches!(self.gesture, Gesture::Wire { is_dragged: false, .. });
        if self.pins.show(ui, &self.scene, &self.view, simulation, is_wiring) {
            self.drag_from_pin(ui);
        }
        self.paint_gesture(ui, pointer);
        self.mark_hazards(ui, simulation);
        probed.into_iter().for_each(|spot| self.show_probe(ui, spot, simulation));
        has_focus
    }

    fn follow_keys(
        &mut self,
        ui: &Ui,
        ground: &Response,
        card: Rect,
        has_focus: bool,
        actions: &mut Vec<Action>,
    ) {
        let pressed_at =
            ui.input(|it| it.pointer.interact_pos().filter(|_| it.pointer.any_pressed()));
        self.is_active =
            pressed_at.map_or(self.is_active, |at| card.contains(at)) || self.change.is_some();
        if ground.clicked() || ground.drag_started() {
            ground.request_focus();
        }
        let arrows = EventFilter {
            horizontal_arrows: true,
            vertical_arrows: true,
            ..EventFilter::default()
        };
        let (focus, is_modal) = ui.memory_mut(|memory| {
            memory.set_focus_lock_filter(ground.id, arrows);
            (memory.focused(), memory.top_modal_layer().is_some())
        });
        let is_meant = has_focus || ground.has_focus() || focus.is_none() && self.is_active;
        if is_meant && !is_modal && !Popup::is_any_open(ui.ctx()) && !self.inspector.is_typing() {
            commands::pressed(ui).into_iter().for_each(|command| self.carry_out(command, actions));
        }
    }
}

/// A part as it stands on the board, once the board has it.
fn state_of<'a>(item: &Item, simulation: &'a Simulation) -> Option<PartState<'a>> {
    simulation.circuit.part(item.id()).filter(|state| Some(state.kind()) == item.kind)
}

fn banner(ui: &mut Ui, runs_scenario: bool, actions: &mut Vec<Action>) {
    let button = |ui: &mut Ui| {
        if runs_scenario && ui.add(Button::new("Back to my circuit").compact()).clicked() {
            actions.push(Action::Restart);
        }
    };
    let text = match runs_scenario {
        true => "This is the test's own circuit.",
        false => "This is the circuit as it was then. Run goes on with yours.",
    };
    look::bar(ui, button, |ui| drop(ui.colored_label(look::palette(ui).signal, text)));
}
