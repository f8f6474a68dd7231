//! The bottom of the window: what the board is doing, its time, and the way back through it.

use std::ops::RangeInclusive;

use egui::{Label, RichText, Ui};
use unosim_board::live::State;
use unosim_board::{BoardTime, Cycles, Status};

use super::{figure, stopwatch};
use crate::look::{self, Button, Icon, Slider, font, palette};
use crate::model::Simulation;
use crate::model::file_name;

pub fn show(ui: &mut Ui, simulation: &mut Simulation, is_loading: bool) {
    let colors = palette(ui);
    let (now, history) = (simulation.state.now, simulation.state.history.clone());

    ui.add_space(4.0);
    let (icon, color, status) = if is_loading {
        (Icon::Ring, colors.muted, "Loading…")
    } else {
        status(ui, &simulation.state)
    };
    icon.show(ui, color);
    let label = ui.label(RichText::new(status).font(font::strong(13.0)));
    let name = file_name(simulation.state.program.name().as_ref());
    ui.allocate_ui(egui::vec2(250.0 - label.rect.width(), 20.0), |ui| {
        ui.set_width(ui.available_width());
        let shown = ui.add(Label::new(RichText::new(&name).color(colors.muted)).truncate());
        look::describe(ui, shown.rect, "program", || format!("On the board: {name}"));
    });
    look::muted(ui, "Board time");
    let clock = ui.label(RichText::new(stopwatch(now)).font(font::code()));
    let cycles = format!("Board time: {} cycles", now.0);
    look::describe(ui, clock.rect, "clock", || cycles.clone()).on_hover_text(&cycles);
    ui.add_space(20.0);

    match history {
        Some(history) => rewind(ui, simulation, history),
        None => {
            drop(look::muted(ui, "No rewind: this board is on simavr, or works on real files."))
        }
    }
}

fn rewind(ui: &mut Ui, simulation: &mut Simulation, history: RangeInclusive<Cycles>) {
    let (now, (start, end)) = (simulation.state.now, history.into_inner());
    let back = ui.add(Button::new("Back one second").text("Rewind").icon(Icon::Rewind).quiet());
    if back
        .on_hover_text("Go back one second, or drag the slider. Run goes on from there.")
        .clicked()
    {
        simulation.rewind(now.saturating_sub(Cycles::from_millis(1000)));
    }
    figure(ui, 52.0, &format!("-{:.1} s", (end - start).seconds()), palette(ui).muted);
    let slider = Slider {
        label: "Rewind",
        value: Some(now.seconds()),
        range: start.seconds()..=end.seconds(),
        step: 0.1,
    };
    if let Some(seconds) = slider.show(ui, ui.available_width() - 114.0) {
        simulation.rewind(Cycles::from_seconds(seconds));
    }
    let label =
        if now < end { format!("{:.2} s back", (end - now).seconds()) } else { "Now".into() };
    let button = Button::new("Return to the present").text(&label).width(108.0);
    if ui.add_enabled(now < end, button).on_hover_text("Return to the present").clicked() {
        simulation.rewind(end);
    }
}

fn status(ui: &Ui, state: &State) -> (Icon, egui::Color32, &'static str) {
    let colors = palette(ui);
    let is_rewound = state.history.as_ref().is_some_and(|history| state.now < *history.end());
    match state.status {
        _ if is_rewound => (Icon::Rewind, colors.signal, "Rewound"),
        Status::Crashed => (Icon::Error, colors.bad, "Crashed"),
        _ if state.paused => (Icon::Pause, colors.signal, "Paused"),
        Status::Running => (Icon::Play, colors.good, "Running"),
        Status::AtPrompt => (Icon::Ring, colors.good, "At the prompt"),
        Status::AwaitingInput => (Icon::Ring, colors.good, "Waiting for input"),
        Status::Ended => (Icon::Stop, colors.muted, "Ended"),
    }
}
