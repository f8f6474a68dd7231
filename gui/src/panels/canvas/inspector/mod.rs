//! The card beside the selection: a part's name, controls, attributes and legs, or a wire's colour.

mod attributes;
mod legs;
mod wire;

use egui::{Align2, Area, Frame, Order, Rect, ScrollArea, Ui, UiKind, vec2};

use super::commands::Command;
use super::gestures::Gesture;
use super::palette::in_short;
use super::selection::Selection;
use super::{Canvas, edits, pictures};
use crate::look::{self, Button, Icon, palette};
use crate::model::Simulation;
use crate::model::action::Action;

const WIDTH: f32 = 232.0;
const MARGIN: f32 = 8.0;

#[derive(Default)]
pub struct Inspector {
    /// The label of the field that is being typed in, and its text.
    typed: Option<(String, String)>,
    refusal: Option<String>,
    /// What it was last shown for, and whether at the left. It does not jump while that stays.
    shown: (Selection, bool),
    /// Where it is, while it is shown.
    pub rect: Option<Rect>,
}

impl Canvas {
    pub(super) fn inspect(&mut self, ui: &Ui, simulation: &Simulation, actions: &mut Vec<Action>) {
        let (items, line) = (self.selection.items(&self.scene), self.selection.line(&self.scene));
        self.inspector.rect = None;
        if items.is_empty() && line.is_none() || !matches!(self.gesture, Gesture::None) {
            return;
        }
        let area = self.view.area.shrink(6.0);
        if self.inspector.shown.0 != self.selection {
            let parts = items.iter().map(|index| self.scene.items[*index].bounds());
            let wires = line.map(|line| Rect::from_points(&self.scene.lines[line].points));
            let chosen =
                self.view.rect_on_screen(parts.chain(wires).fold(Rect::NOTHING, Rect::union));
            let room = (chosen.left() - area.left(), area.right() - chosen.right());
            let is_left = room.1 < WIDTH + 2.0 * MARGIN && room.0 > room.1;
            self.inspector =
                Inspector { shown: (self.selection.clone(), is_left), ..Inspector::default() };
        }
        let pivot = if self.inspector.shown.1 { Align2::LEFT_TOP } else { Align2::RIGHT_TOP };
        let card = Area::new(ui.make_persistent_id("inspector"))
            .kind(UiKind::GenericArea)
            .order(Order::Middle);
        let card =
            card.pivot(pivot).fixed_pos(pivot.pos_in_rect(&area)).constrain(false).fade_in(false);
        let frame = Frame::popup(ui.style()).fill(palette(ui).card).inner_margin(MARGIN);
        let mut command = None;
        let shown = card.show(ui.ctx(), |ui| {
            frame.show(ui, |ui| {
                ui.set_width(WIDTH);
                ui.set_max_height(area.height() - 2.0 * MARGIN);
                ui.spacing_mut().item_spacing = vec2(4.0, 4.0);
                match (line, &items[..]) {
                    (Some(line), _) => command = self.inspect_wire(ui, line, simulation),
                    (_, [item]) => {
                        command = self.part_heading(ui, *item);
                        let room = area.height() - 2.0 * MARGIN - 34.0;
                        let list =
                            ScrollArea::vertical().max_height(room).auto_shrink([false, true]);
                        list.show(ui, |ui| self.inspect_part(ui, *item, simulation));
                    }
                    _ => look::bar(
                        ui,
                        |ui| command = part_buttons(ui, !self.is_locked, true),
                        |ui| {
                            look::title(ui, &format!("{} parts", items.len()));
                        },
                    ),
                }
            })
        });
        self.inspector.rect = Some(shown.response.rect);
        command.into_iter().for_each(|command| self.carry_out(command, actions));
    }

    fn part_heading(&mut self, ui: &mut Ui, item: usize) -> Option<Command> {
        let (is_free, part) = (!self.is_locked, &self.scene.items[item]);
        let (mut command, mut typed) = (None, None);
        look::bar(
            ui,
            |ui| command = part_buttons(ui, is_free, !part.is_board()),
            |ui| {
                ui.add_enabled_ui(is_free, |ui| {
                    typed = self.inspector.field(ui, "Part's name", part.id(), "")
                });
            },
        );
        let id = typed.filter(|id| id != part.id());
        match id {
            Some(id) if id.is_empty() || id.contains(':') || id.starts_with('$') => {
                self.inspector.refusal =
                    Some("A name has no colon, and does not start with $.".into())
            }
            Some(id) if self.scene.find(&id).is_some() => {
                self.inspector.refusal = Some(format!("There is a part `{id}` already."))
            }
            Some(id) => {
                self.change = Some(edits::renamed(&self.scene, item, &id));
                self.selection = Selection::Parts(vec![id]);
            }
            None => {}
        }
        command
    }

    fn inspect_part(&mut self, ui: &mut Ui, index: usize, simulation: &Simulation) {
        if let Some(refusal) = &self.inspector.refusal {
            ui.colored_label(palette(ui).bad, refusal.replace('`', ""));
        }
        let item = &self.scene.items[index];
        let Some(kind) = item.kind else {
            let text = format!(
                "unosim has no part `{}`. It does nothing here, and is saved as it is.",
                item.part.type_name()
            );
            ui.label(look::prose(ui, &text));
            return;
        };
        look::muted(ui, format!("{} F1 tells more.", in_short(kind)));
        if let Some(state) = super::state_of(item, simulation) {
            pictures::controls(ui, state, simulation);
        }
        ui.add_enabled_ui(!self.is_locked, |ui| {
            self.attributes(ui, index);
            if kind.is_device() {
                self.legs(ui, index);
            }
        });
    }
}

/// From right to left.
fn part_buttons(ui: &mut Ui, is_free: bool, can_go: bool) -> Option<Command> {
    let buttons = [
        (Icon::Cross, "Close the card", Command::Deselect, true),
        (Icon::Bin, "Delete (Del)", Command::Delete, is_free && can_go),
        (Icon::Copy, "Duplicate (Ctrl-D)", Command::Duplicate, is_free && can_go),
        (Icon::Rotate, "Rotate (R)", Command::Rotate, is_free),
    ];
    ui.spacing_mut().item_spacing.x = 0.0;
    let clicked = buttons.map(|(icon, label, command, is_enabled)| {
        ui.add_enabled(is_enabled, Button::symbol(icon, label)).clicked().then_some(command)
    });
    clicked.into_iter().flatten().next()
}
