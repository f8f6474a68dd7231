//! The card of a wire: its ends, its level and its colour.

use egui::{Role, Sense, Ui, Vec2, WidgetInfo};

use crate::look::{self, Button, Icon, palette};
use crate::model::Simulation;
use crate::panels::canvas::commands::Command;
use crate::panels::canvas::{Canvas, edits, pictures};

impl Canvas {
    pub(super) fn inspect_wire(
        &mut self,
        ui: &mut Ui,
        line: usize,
        simulation: &Simulation,
    ) -> Option<Command> {
        let (scene, mut command, mut change) = (&self.scene, None, None);
        let line = &scene.lines[line];
        let wire = &scene.netlist.diagram().wires()[line.wire];
        let buttons = |ui: &mut Ui| {
            ui.spacing_mut().item_spacing.x = 0.0;
            if ui.add(Button::symbol(Icon::Cross, "Close the card")).clicked() {
                command = Some(Command::Deselect);
            }
            if ui.add_enabled(!self.is_locked, Button::symbol(Icon::Bin, "Delete (Del)")).clicked()
            {
                command = Some(Command::Delete);
            }
        };
        look::header(ui, "Wire", buttons);
        let [from, to] = line.ends.map(|end| self.leg_in_words(end));
        ui.label(format!("From {from} to {to}: {}", self.level_in_words(line.ends[0], simulation)));
        ui.add_enabled_ui(!self.is_locked, |ui| {
            ui.horizontal(|ui| {
                ui.spacing_mut().item_spacing.x = 1.0;
                for color in edits::COLORS {
                    if swatch(ui, color, wire.color() == color) {
                        change =
                            Some(edits::with_wire(scene, line.wire, |wire| wire.set_color(color)));
                    }
                }
            });
            if ui.add_enabled(!wire.route().is_empty(), Button::new("Find its own way")).clicked() {
                change =
                    Some(edits::with_wire(scene, line.wire, |wire| wire.set_route(Vec::new())));
            }
            look::muted(ui, "Drag the wire to bend it, or an end to another leg.");
        });
        self.change = self.change.take().or(change);
        command
    }
}

/// Says whether it was clicked.
fn swatch(ui: &mut Ui, name: &str, is_chosen: bool) -> bool {
    let (rect, response) = ui.allocate_exact_size(Vec2::splat(22.0), Sense::click());
    response.widget_info(|| {
        WidgetInfo::selected(Role::Button, true, is_chosen, format!("Make it {name}"))
    });
    let (colors, fill) = (palette(ui), pictures::color(name).unwrap_or_default());
    ui.painter().circle(rect.center(), 7.5, fill, (1.0, colors.muted));
    if is_chosen || response.hovered() || response.has_focus() {
        ui.painter().circle_stroke(rect.center(), 10.0, (1.5, colors.accent));
    }
    response.on_hover_text(name).clicked()
}
