//! The top of the window: examples, running, speed and recording.

use egui::{RichText, Theme, Ui};
use unosim_board::debug::SourceStep;
use unosim_board::live::{Command, Speed};
use unosim_board::{Input, Reset};

use super::examples;
use super::test::Activity;
use crate::look::{self, Button, GAP, Icon, font, palette};
use crate::model::Simulation;
use crate::model::action::Action;

const SPEEDS: [f64; 9] = [0.0001, 0.001, 0.01, 0.1, 0.5, 1.0, 2.0, 10.0, 100.0];

pub fn show(ui: &mut Ui, simulation: &Simulation, activity: Activity, actions: &mut Vec<Action>) {
    let colors = palette(ui);
    let state = &simulation.state;
    ui.add_space(4.0);
    ui.label(RichText::new("unosim").font(font::strong(18.0)).color(colors.accent));
    ui.add_space(GAP);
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
    look::muted(ui, "Speed");
    speed_menu(ui, simulation);

    ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
        let (other, label) = match ui.ctx().theme() {
            Theme::Dark => (Theme::Light, "Light theme"),
            Theme::Light => (Theme::Dark, "Dark theme"),
        };
        if ui.add(Button::symbol(Icon::Theme, label)).clicked() {
            actions.push(Action::SetTheme(other));
        }
        #[cfg(target_family = "wasm")]
        page_buttons(ui, actions);
        if ui.add(Button::new("Help").quiet()).on_hover_text("The manual (F1)").clicked() {
            actions.push(Action::ToggleHelp);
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

/// From right to left.
#[cfg(target_family = "wasm")]
fn page_buttons(ui: &mut Ui, actions: &mut Vec<Action>) {
    let share = ui.add(Button::new("Share"));
    if share.on_hover_text("Make a link that holds the program and its circuit").clicked() {
        actions.push(Action::Share);
    }
    let download = ui.add(Button::new("Download"));
    if download.on_hover_text("Save the project on this computer, as a zip").clicked() {
        actions.push(Action::Download);
    }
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
