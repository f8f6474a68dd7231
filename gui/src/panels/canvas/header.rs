//! Above the canvas: the board's menu, what a click on a pin does, undo, zoom and the palette.

use egui::{Popup, PopupCloseBehavior, Ui};
use unosim_board::live::State;
use unosim_board::{EngineKind, Firmware, Lang};

use super::commands::{Command, ZOOM_STEP};
use super::{Canvas, edits, marks, pins};
use crate::look::{self, Button, Icon};
use crate::model::Simulation;
use crate::model::action::{Action, Purpose};
use crate::model::drawing::Drawing;

/// Each board's kind, title and type.
const BOARDS: [(&str, &str, &str); 2] =
    [("uno", "Arduino UNO", "wokwi-arduino-uno"), ("nano", "Arduino Nano", "wokwi-arduino-nano")];

/// With less width than this, the wheel and the keys must do the zooming.
const WIDTH_FOR_ZOOM: f32 = 500.0;

impl Canvas {
    pub(super) fn header(
        &mut self,
        ui: &mut Ui,
        drawing: &Drawing,
        simulation: &Simulation,
        firmware: &Firmware,
        actions: &mut Vec<Action>,
    ) {
        let (state, is_wide) = (&simulation.state, ui.available_width() > WIDTH_FOR_ZOOM);
        let (mut command, mut added, is_free) = (None, None, !self.is_locked);
        let (palette, tool, scene) = (&mut self.palette, &mut self.pins.tool, &self.scene);
        let buttons = |ui: &mut Ui| {
            let add = Button::new("Add a part").icon(Icon::Plus).primary();
            let add = ui.add_enabled(is_free, if is_wide { add } else { add.text("Add") });
            added = palette.show(&add, simulation);
            ui.spacing_mut().item_spacing.x = 0.0;
            let buttons = [
                (Icon::Redo, "Redo (Ctrl-Y)", Command::Redo, is_free && drawing.can_redo()),
                (Icon::Undo, "Undo (Ctrl-Z)", Command::Undo, is_free && drawing.can_undo()),
                (Icon::Fit, "Fit the circuit (F)", Command::Fit, true),
                (Icon::Plus, "Zoom in (+)", Command::Zoom(ZOOM_STEP), true),
                (Icon::Minus, "Zoom out (-)", Command::Zoom(1.0 / ZOOM_STEP), true),
            ];
            for (icon, label, its, is_enabled) in
                buttons.into_iter().take(if is_wide { 5 } else { 3 })
            {
                if ui.add_enabled(is_enabled, Button::symbol(icon, label)).clicked() {
                    command = Some(its);
                }
            }
        };
        let (kind, mut other_board) = (scene.netlist.board().kind.name, None);
        look::bar(ui, buttons, |ui| {
            ui.spacing_mut().item_spacing.x = 2.0;
            let title = BOARDS.iter().find(|board| board.0 == kind).map_or(kind, |board| board.1);
            let title = if is_wide {
                format!("{title}, {}", state.engine.name())
            } else {
                title.trim_start_matches("Arduino ").into()
            };
            look::select(ui, Button::new("Board").text(&title).quiet(), |ui| {
                look::caption(ui, "Board");
                for (name, title, type_name) in BOARDS {
                    let item =
                        ui.add_enabled(is_free, egui::Button::selectable(name == kind, title));
                    other_board =
                        other_board.or((item.clicked() && name != kind).then_some(type_name));
                }
                engines(ui, state, actions);
                if state.program.lang() == Some(Lang::Basic) {
                    firmwares(ui, firmware, actions);
                }
            });
            pins_menu(ui, tool);
        });
        if let Some(type_name) = other_board {
            self.change = Some(edits::with_board(&self.scene, type_name));
        }
        added.into_iter().for_each(|entry| self.add(entry));
        command.into_iter().for_each(|command| self.carry_out(command, actions));
    }
}

fn pins_menu(ui: &mut Ui, tool: &mut pins::Tool) {
    let name = pins::TOOLS.iter().find(|it| it.0 == *tool).map_or("", |it| it.1);
    let button =
        ui.add(Button::new("A click on a pin").text(&format!("Pins: {name}")).quiet().menu());
    Popup::menu(&button).gap(4.0).close_behavior(PopupCloseBehavior::CloseOnClick).show(|ui| {
        ui.set_width(210.0);
        look::caption(ui, "A click on a pin does this");
        ui.horizontal(|ui| look::choices(ui, tool, &pins::TOOLS));
        look::muted(ui, "A right-click offers more.\nA drag starts a wire.");
        ui.separator();
        look::caption(ui, "What the marks mean");
        ui.spacing_mut().item_spacing.y = 0.0;
        marks::legend(ui);
    });
}

fn engines(ui: &mut Ui, state: &State, actions: &mut Vec<Action>) {
    ui.separator();
    look::caption(ui, "Engine");
    for engine in EngineKind::ALL {
        let label = match engine {
            EngineKind::Native => "native: the interpreter alone, fastest",
            EngineKind::Avr => "avr: the whole chip, cycle by cycle",
            EngineKind::Simavr => "simavr: a second opinion, without rewind",
        };
        let refusal = state.program.runs_on(engine).err().map(|error| error.to_string());
        let item = ui.add_enabled(
            refusal.is_none(),
            egui::Button::selectable(engine == state.engine, label),
        );
        if item.on_disabled_hover_text(refusal.unwrap_or_default()).clicked() {
            actions.push(Action::SetEngine(engine));
        }
    }
}

fn firmwares(ui: &mut Ui, chosen: &Firmware, actions: &mut Vec<Action>) {
    ui.separator();
    look::caption(ui, "Firmware");
    let built_in = [
        (Firmware::Nanobasic, "nanoBASIC 16-bit", matches!(chosen, Firmware::Nanobasic)),
        (Firmware::Nanobasic32, "nanoBASIC 32-bit", matches!(chosen, Firmware::Nanobasic32)),
    ];
    for (firmware, name, is_chosen) in built_in {
        if ui.selectable_label(is_chosen, name).clicked() {
            actions.push(Action::SetFirmware(firmware));
        }
    }
    if ui.selectable_label(matches!(chosen, Firmware::Image(_)), "From a file…").clicked() {
        actions.push(Action::Ask(Purpose::Firmware));
    }
}
