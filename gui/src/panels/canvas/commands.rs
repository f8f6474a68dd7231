//! What keys and the inspector's buttons do to the selection.

use egui::{Event, Key, Modifiers, Rect, Ui, Vec2};

use super::gestures::Gesture;
use super::pictures::Entry;
use super::scene::PITCH;
use super::selection::Selection;
use super::{Canvas, edits};
use crate::model::action::Action;

#[derive(Clone, Copy)]
pub enum Command {
    Undo,
    Redo,
    Rotate,
    Duplicate,
    Delete,
    SelectAll,
    Deselect,
    Nudge(Vec2),
    Zoom(f32),
    Fit,
}

pub const ZOOM_STEP: f32 = 1.25;

/// With more modifiers first, since egui lets Shift pass where it is not asked for.
const KEYS: [(Modifiers, Key, Command); 17] = [
    (Modifiers::COMMAND.plus(Modifiers::SHIFT), Key::Z, Command::Redo),
    (Modifiers::COMMAND, Key::Y, Command::Redo),
    (Modifiers::COMMAND, Key::Z, Command::Undo),
    (Modifiers::COMMAND, Key::D, Command::Duplicate),
    (Modifiers::COMMAND, Key::A, Command::SelectAll),
    (Modifiers::NONE, Key::R, Command::Rotate),
    (Modifiers::NONE, Key::Delete, Command::Delete),
    (Modifiers::NONE, Key::Backspace, Command::Delete),
    (Modifiers::NONE, Key::Escape, Command::Deselect),
    (Modifiers::NONE, Key::F, Command::Fit),
    (Modifiers::NONE, Key::Plus, Command::Zoom(ZOOM_STEP)),
    (Modifiers::NONE, Key::Equals, Command::Zoom(ZOOM_STEP)),
    (Modifiers::NONE, Key::Minus, Command::Zoom(1.0 / ZOOM_STEP)),
    (Modifiers::NONE, Key::ArrowLeft, Command::Nudge(Vec2::LEFT)),
    (Modifiers::NONE, Key::ArrowRight, Command::Nudge(Vec2::RIGHT)),
    (Modifiers::NONE, Key::ArrowUp, Command::Nudge(Vec2::UP)),
    (Modifiers::NONE, Key::ArrowDown, Command::Nudge(Vec2::DOWN)),
];

/// The first key of this frame that the canvas takes. One change is made a frame.
pub fn pressed(ui: &Ui) -> Option<Command> {
    ui.input_mut(|input| {
        let is_key = |event: &Event| matches!(event, Event::Key { pressed: true, .. });
        input.events.iter().any(is_key).then_some(())?;
        KEYS.into_iter()
            .find(|(modifiers, key, _)| input.consume_key(*modifiers, *key))
            .map(|it| it.2)
    })
}

impl Canvas {
    pub(super) fn carry_out(&mut self, command: Command, actions: &mut Vec<Action>) {
        let was_busy = !matches!(self.gesture, Gesture::None);
        if !matches!(command, Command::Zoom(_) | Command::Fit) {
            self.cancel_gesture();
        }
        let (scene, items) = (&self.scene, self.selection.items(&self.scene));
        match command {
            Command::Zoom(factor) => self.view.zoom_about(self.view.area.center(), factor),
            Command::Fit => self.view.fit(scene.bounds()),
            Command::Nudge(way) if items.is_empty() => self.view.pan(-40.0 * way),
            Command::Deselect if was_busy => {}
            Command::Deselect => self.selection = Selection::Nothing,
            _ if self.is_locked => {}
            Command::Undo | Command::Redo => {
                let is_undo = matches!(command, Command::Undo);
                actions.push(if is_undo { Action::UndoDrawing } else { Action::RedoDrawing });
                // A wire is known only by its place in the list.
                if matches!(self.selection, Selection::Wire(_)) {
                    self.selection = Selection::Nothing;
                }
            }
            Command::SelectAll => {
                let ids = scene.order.iter().map(|index| scene.items[*index].id().into());
                self.selection = Selection::Parts(ids.collect());
            }
            Command::Delete => {
                self.change = match self.selection.line(scene) {
                    Some(line) => Some(edits::without_wire(scene, scene.lines[line].wire)),
                    None if items.iter().all(|index| scene.items[*index].is_board()) => return,
                    None => Some(edits::deleted(scene, &items)),
                };
                self.selection = Selection::Nothing;
            }
            _ if items.is_empty() => {}
            Command::Rotate => self.change = Some(edits::rotated(scene, &items)),
            Command::Nudge(way) => self.change = Some(edits::shifted(scene, &items, way * PITCH)),
            Command::Duplicate => {
                let (diagram, ids, place) = edits::duplicated(scene, &items, self.view.visible());
                if !ids.is_empty() {
                    (self.change, self.selection) = (Some(diagram), Selection::Parts(ids));
                    self.bring_into_view(place);
                }
            }
        }
    }

    pub(super) fn add(&mut self, entry: &Entry) {
        let (diagram, id, place) = edits::added(&self.scene, entry, self.view.visible());
        (self.change, self.selection) = (Some(diagram), Selection::Parts(vec![id]));
        self.bring_into_view(place);
    }

    fn bring_into_view(&mut self, place: Rect) {
        if !self.view.visible().contains_rect(place) {
            self.view.fit(self.scene.bounds() | place);
        }
    }
}
