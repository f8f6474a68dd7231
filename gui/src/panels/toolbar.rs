//! The top of the window: examples, running, and the choice of engine and firmware.

use egui::{RichText, Theme, Ui};
use unosim_board::debug::SourceStep;
use unosim_board::live::{Command, Speed, State};
use unosim_board::{EngineKind, Firmware, Input, Lang, Reset};

use super::examples;
use super::test::Activity;
use crate::look::{self, Button, GAP, Icon, font, palette};
use crate::model::Simulation;
use crate::model::action::{Action, Purpose};

const FIRMWARE_WIDTH: f32 = 142.0;
const SPEEDS: [f64; 9] = [0.0001, 0.001, 0.01, 0.1, 0.5, 1.0, 2.0, 10.0, 100.0];

pub fn show(
    ui: &mut Ui,
    simulation: &Simulation,
    firmware: &Firmware,
    activity: Activity,
    actions: &mut Vec<Action>,
) {
    let colors = palette(ui);
    let state = &simulation.state;
    let is_narrow = ui.available_width() < 1180.0;
    ui.add_space(4.0);
    if !is_narrow {
        ui.label(RichText::new("unosim").font(font::strong(18.0)).color(colors.accent));
        ui.add_space(GAP);
    }
    examples::menu(ui, actions);
    divider(ui);

    let button = match state.paused {
        true => Button::new("Run").icon(Icon::Play).primary(),
        false => Button::new("Pause").icon(Icon::Pause),
    };
    if ui.add(button.width(84.0)).on_hover_text("Stop or start board time (F6)").clicked() {
        actions.push(Action::TogglePause);
    }
    let step = ui.add(Button::new("Step").icon(Icon::Step));
    if step
        .on_hover_text("Run one line, or one instruction where there is no source (F10)")
        .clicked()
    {
        actions.push(Action::Step(SourceStep::Over));
    }
    if ui
        .add(Button::new("Reset").icon(Icon::Reset))
        .on_hover_text("Press the board's reset button")
        .clicked()
    {
        simulation.apply(Input::Reset(Reset::Button));
    }
    divider(ui);
    let caption = |ui: &mut Ui, text| {
        if !is_narrow {
            ui.add_space(4.0);
            look::muted(ui, text);
        }
    };
    caption(ui, "Speed");
    speed_menu(ui, simulation);
    caption(ui, "Engine");
    engine_menu(ui, state, actions);
    caption(ui, "Firmware");
    if state.program.lang() == Some(Lang::Basic) {
        firmware_menu(ui, firmware, actions);
    } else {
        let none = ui
            .add_enabled(false, Button::new("Firmware").text("None").menu().width(FIRMWARE_WIDTH));
        none.on_disabled_hover_text("Only a BASIC program is typed into a firmware.");
    }

    ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
        let (other, label) = match ui.ctx().theme() {
            Theme::Dark => (Theme::Light, "Light theme"),
            Theme::Light => (Theme::Dark, "Dark theme"),
        };
        if ui.add(Button::symbol(Icon::Theme, label)).clicked() {
            actions.push(Action::SetTheme(other));
        }
        let (label, icon, action) = match activity {
            Activity::Recording { .. } => ("Stop recording", Icon::Stop, Action::StopRecording),
            Activity::Idle | Activity::Writing => ("Record", Icon::Record, Action::Record),
        };
        let button = ui.add_enabled(
            activity != Activity::Writing,
            Button::new(label).icon(icon).icon_color(colors.bad),
        );
        if button.on_hover_text("Restart the program, and turn what you do into a test").clicked() {
            actions.push(action);
        }
    });
}

fn divider(ui: &mut Ui) {
    let (_, rect) = ui.allocate_space(egui::vec2(GAP, 20.0));
    ui.painter().vline(rect.center().x, rect.y_range(), (1.0, palette(ui).line));
}

fn speed_name(speed: Speed) -> String {
    match speed {
        Speed::Times(times) if times < 1.0 && (1.0 / times).fract() == 0.0 => {
            format!("1/{}×", 1.0 / times)
        }
        speed => speed.to_string(),
    }
}

fn speed_menu(ui: &mut Ui, simulation: &Simulation) {
    look::select(
        ui,
        Button::new("Speed").text(&speed_name(simulation.state.speed)).width(70.0),
        |ui| {
            for speed in SPEEDS.map(Speed::Times).into_iter().chain([Speed::Max]) {
                let note = if speed == Speed::default() { "  (real time)" } else { "" };
                if ui
                    .selectable_label(speed == simulation.state.speed, speed_name(speed) + note)
                    .clicked()
                {
                    simulation.send(Command::SetSpeed(speed));
                }
            }
        },
    );
}

fn engine_menu(ui: &mut Ui, state: &State, actions: &mut Vec<Action>) {
    look::select(ui, Button::new("Engine").text(state.engine.name()).width(78.0), |ui| {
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
    });
}

fn firmware_menu(ui: &mut Ui, chosen: &Firmware, actions: &mut Vec<Action>) {
    let name = |firmware: &Firmware| match firmware {
        Firmware::Nanobasic => "nanoBASIC 16-bit",
        Firmware::Nanobasic32 => "nanoBASIC 32-bit",
        Firmware::Image(_) => "From a file",
    };
    look::select(ui, Button::new("Firmware").text(name(chosen)).width(FIRMWARE_WIDTH), |ui| {
        for firmware in [Firmware::Nanobasic, Firmware::Nanobasic32] {
            if ui.selectable_label(name(&firmware) == name(chosen), name(&firmware)).clicked() {
                actions.push(Action::SetFirmware(firmware));
            }
        }
        if ui.selectable_label(matches!(chosen, Firmware::Image(_)), "From a file…").clicked() {
            actions.push(Action::Ask(Purpose::Firmware));
        }
    });
}
