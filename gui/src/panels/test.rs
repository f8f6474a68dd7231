//! The program's scenario: its text to edit, its steps as they are played, and recording a new one.

use egui::{Color32, Label, RichText, ScrollArea, Ui};
use unosim_board::BoardTime;
use unosim_board::live::Command;
use unosim_scenario::{Step, Verdict};

use super::test_text;
use crate::look::{self, Button, Icon, font, palette};
use crate::model::Simulation;
use crate::model::action::{Action, Purpose};
use crate::model::test::{Mark, Playback, Progress, Test};

const ROW_HEIGHT: f32 = 21.0;

/// What the recorder is doing.
#[derive(Clone, Copy, PartialEq)]
pub enum Activity {
    Idle,
    Recording { inputs: usize },
    Writing,
}

#[derive(Default)]
pub struct TestPanel {
    /// The step that was last scrolled to, and whether the play was over then.
    followed: Option<(usize, bool)>,
    /// Whether the text is shown, though there is a play to show.
    is_editing: bool,
}

impl TestPanel {
    /// A play has begun.
    pub fn show_steps(&mut self) {
        self.is_editing = false;
    }

    pub fn show(
        &mut self,
        ui: &mut Ui,
        test: &Test,
        playback: Option<&Playback>,
        simulation: &Simulation,
        actions: &mut Vec<Action>,
    ) {
        let buttons = |ui: &mut Ui| {
            if playback.is_some_and(Playback::is_under_way) {
                if ui.add(Button::new("Stop the test").icon(Icon::Stop)).clicked() {
                    simulation.send(Command::DismissPilot);
                }
            } else if ui
                .add(Button::new("Play the test").icon(Icon::Play))
                .on_hover_text("Restart the program as it is in the editor, and play these steps")
                .clicked()
            {
                actions.push(Action::PlayTest);
            }
            let (label, text) = match test.is_saved() {
                true => ("Save the test", "Save"),
                false => ("Save the test…", "Save…"),
            };
            if (test.is_edited() || !test.is_saved())
                && ui.add(Button::new(label).text(text).icon(Icon::Save)).clicked()
            {
                actions.push(Action::SaveTest);
            }
            if playback.is_some() && !self.is_editing {
                self.is_editing = ui.add(Button::new("Edit the test").text("Edit")).clicked();
            } else if test.is_edited() {
                let revert = ui.add(Button::new("Revert the test").text("Revert").quiet());
                if revert.on_hover_text("Give up your edits to the test").clicked() {
                    actions.push(Action::EditTest(test.original.clone()));
                }
            }
        };
        look::bar(ui, buttons, |ui| {
            Icon::Page.show(ui, palette(ui).muted);
            look::title(ui, &format!("{}{}", if test.is_edited() { "*" } else { "" }, test.name));
        });
        let Some(playback) = playback.filter(|_| !self.is_editing) else {
            self.followed = None;
            return test_text::show(ui, test, actions);
        };
        let is_under_way = playback.is_under_way();
        let progress = playback.progress().clone();
        verdict(ui, playback.scenario.name(), &progress, is_under_way);
        look::well(ui)
            .show(ui, |ui| self.steps(ui, playback.scenario.steps(), &progress, is_under_way));
    }

    fn steps(&mut self, ui: &mut Ui, steps: &[Step], progress: &Progress, is_under_way: bool) {
        ui.spacing_mut().item_spacing.y = 0.0;
        let mut area = ScrollArea::vertical().auto_shrink(false).min_scrolled_height(ROW_HEIGHT);
        let followed = Some((progress.latest, is_under_way));
        if std::mem::replace(&mut self.followed, followed) != followed {
            area = area.vertical_scroll_offset(
                ((progress.latest + 2) as f32 * ROW_HEIGHT - ui.available_height()).max(0.0),
            );
        }
        area.show_rows(ui, ROW_HEIGHT, steps.len(), |ui, rows| {
            for index in rows {
                let mark = progress.marks[index];
                let mark =
                    if mark == Mark::UnderWay && !is_under_way { Mark::NotReached } else { mark };
                look::row(ui, ROW_HEIGHT, |ui| step(ui, &steps[index], mark));
            }
        });
    }
}

/// What the tab shows while there is no scenario to show.
pub fn placeholder(ui: &mut Ui, activity: Activity, actions: &mut Vec<Action>) {
    match activity {
        Activity::Idle => {
            let advice = "Record what you do and what the board answers, as a scenario that can be played again at any time. Or open one, and watch it play.";
            look::empty_state(ui, "This program has no test yet", advice, |ui| {
                if ui
                    .add(
                        Button::new("Record a test").icon(Icon::Record).icon_color(palette(ui).bad),
                    )
                    .clicked()
                {
                    actions.push(Action::Record);
                }
                if ui.add(Button::new("Open a scenario…").quiet()).clicked() {
                    actions.push(Action::Ask(Purpose::Open));
                }
            });
        }
        Activity::Recording { inputs } => {
            let advice = "Work the pins, the sliders, the parts and the terminal. What the board answers becomes the test's checks.";
            look::empty_state(ui, "Recording", advice, |ui| {
                look::muted(ui, format!("Inputs so far: {inputs}"));
                if ui.add(Button::new("Finish the test").icon(Icon::Stop)).clicked() {
                    actions.push(Action::StopRecording);
                }
            });
        }
        Activity::Writing => look::empty_state(
            ui,
            "Writing the test",
            "The recording is being played back, to make sure that it passes.",
            |_| {},
        ),
    }
}

fn verdict(ui: &mut Ui, name: &str, progress: &Progress, is_under_way: bool) {
    let colors = palette(ui);
    let (icon, color, words) =
        match progress.outcome.as_ref().map(|outcome| (&outcome.verdict, outcome.time)) {
            Some((Verdict::Passed, time)) => {
                (Icon::Check, colors.good, format!("Passed in {} of board time", time.describe()))
            }
            Some((Verdict::Failed(failure), _)) => {
                (Icon::Error, colors.bad, format!("Failed at line {}", failure.line))
            }
            None if is_under_way => (
                Icon::Play,
                colors.signal,
                format!("Playing step {} of {}", progress.latest + 1, progress.marks.len()),
            ),
            _ => (Icon::Stop, colors.muted, "Stopped before its end".into()),
        };
    look::bar(
        ui,
        |_| {},
        |ui| {
            icon.show(ui, color);
            ui.label(RichText::new(words).font(font::strong(13.0)).color(color));
            look::muted(ui, name);
        },
    );
    if let Some(Verdict::Failed(failure)) =
        progress.outcome.as_ref().map(|outcome| &outcome.verdict)
    {
        let height = ui.available_height() * 0.5;
        ScrollArea::both().id_salt("failure").max_height(height).auto_shrink([false, true]).show(
            ui,
            |ui| {
                ui.add(
                    Label::new(RichText::new(failure.to_string()).font(font::figures()))
                        .extend()
                        .selectable(true),
                );
            },
        );
    }
}

fn step(ui: &mut Ui, step: &Step, mark: Mark) {
    let colors = palette(ui);
    let (icon, color, words): (_, Color32, _) = match mark {
        Mark::NotReached => (Icon::Ring, colors.muted, "not reached"),
        Mark::UnderWay => (Icon::Play, colors.signal, "under way"),
        Mark::Passed => (Icon::Check, colors.good, "passed"),
        Mark::Failed => (Icon::Error, colors.bad, "failed"),
    };
    if matches!(mark, Mark::UnderWay | Mark::Failed) {
        ui.painter().rect_filled(ui.max_rect(), 3, color.gamma_multiply(0.15));
    }
    look::describe(ui, ui.max_rect(), step.line, || format!("Step at line {} {words}", step.line));
    super::figure(ui, 24.0, &step.line.to_string(), colors.muted);
    icon.show(ui, color);
    ui.add_space(14.0 * step.depth as f32);
    let ink = if mark == Mark::NotReached { colors.muted } else { colors.text };
    ui.add(
        Label::new(RichText::new(&step.description).font(font::figures()).color(ink)).truncate(),
    );
}
