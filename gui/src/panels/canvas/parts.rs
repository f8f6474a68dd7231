//! Showing the scene's parts, and naming them and their legs for the keyboard and a screen reader.

use egui::{EventFilter, Rect, Role, Sense, Ui, Vec2, WidgetInfo};

use super::pictures::{self, Subject};
use super::scene::PITCH;
use super::selection::Selection;
use super::{Canvas, state_of};
use crate::model::Simulation;

impl Canvas {
    /// Returns whether one of them has the keyboard.
    pub(super) fn show_parts(&mut self, ui: &mut Ui, simulation: &Simulation) -> bool {
        let (scene, mut has_focus) = (&self.scene, false);
        for index in scene.order.iter().copied() {
            let (item, id) = (&scene.items[index], ui.make_persistent_id(("part", index)));
            let state = state_of(item, simulation);
            let body = ui.interact(self.view.rect_on_screen(item.bounds()), id, Sense::FOCUSABLE);
            body.widget_info(|| {
                let is_known = item.kind.is_some();
                let words = state.map(pictures::state_in_words);
                WidgetInfo {
                    current_text_value: words.or((!is_known).then(|| item.part.type_name().into())),
                    ..WidgetInfo::labeled(Role::Image, true, item.id())
                }
            });
            if body.gained_focus() {
                self.selection = Selection::of(scene, index);
            }
            if body.has_focus() {
                has_focus = true;
                let arrows = EventFilter {
                    horizontal_arrows: true,
                    vertical_arrows: true,
                    ..EventFilter::default()
                };
                ui.memory_mut(|memory| memory.set_focus_lock_filter(id, arrows));
            }
            let subject = Subject {
                part: &item.part,
                footprint: &item.footprint,
                state,
                simulation,
                is_interactive: true,
            };
            if !self.memories.contains_key(item.id()) {
                self.memories.insert(item.id().into(), pictures::Memory::default());
            }
            if let Some(memory) = self.memories.get_mut(item.id()) {
                ui.push_id(index, |ui| {
                    pictures::show(ui, &subject, self.view.placement(item), memory)
                });
            }
            // Only a screen reader has a use for a widget on each leg.
            let is_read = ui.ctx().accesskit_node_builder(id, |_| ()).is_some();
            for spot in scene.spots(index).filter(|_| is_read && !item.is_breadboard()) {
                let at = self.view.on_screen(scene.place(spot));
                let rect = Rect::from_center_size(at, Vec2::splat(PITCH * self.view.zoom));
                let leg = ui.interact(rect, id.with(spot.leg), Sense::hover());
                leg.widget_info(|| {
                    WidgetInfo::labeled(Role::Image, true, format!("Leg {}", scene.name(spot)))
                });
            }
        }
        has_focus
    }
}
