//! A lesson: its text, its task, and how its check went.

use egui::{Color32, Frame, Label, Panel, Rect, RichText, ScrollArea, Ui};

use super::markdown;
use crate::look::{self, Button, Icon, RADIUS, font, palette};
use crate::model::action::{Action, LessonAction};
use crate::model::lesson::{LESSONS, Language, Lesson, LessonText};

/// How the lesson's check stands.
#[derive(Clone, Default, PartialEq)]
pub enum Check {
    #[default]
    NotTried,
    /// Its program is being built.
    Starting,
    Playing,
    Passed,
    /// What should have happened, and more about it.
    Failed(String, String),
}

pub struct LessonPanel {
    pub lesson: &'static Lesson,
    pub language: Language,
    pub check: Check,
    text: LessonText,
    shows_hint: bool,
    /// Whether it has yet to be scrolled to its top.
    is_new: bool,
}

impl LessonPanel {
    pub fn new(lesson: &'static Lesson, language: Language) -> Self {
        let text = lesson.text(language);
        Self { lesson, language, check: Check::NotTried, text, shows_hint: false, is_new: true }
    }

    pub fn show(&mut self, ui: &mut Ui, actions: &mut Vec<Action>) {
        self.header(ui, actions);
        let margin = egui::Margin { top: 8, ..Default::default() };
        let footer = Panel::bottom("check").frame(Frame::new().inner_margin(margin));
        let height = ui.available_height();
        footer.resizable(false).show(ui, |ui| {
            self.result(ui, height * 0.4);
            self.buttons(ui, actions);
        });
        let mut page = ScrollArea::vertical().auto_shrink(false);
        if std::mem::take(&mut self.is_new) {
            page = page.vertical_scroll_offset(0.0);
        }
        page.show(ui, |ui| {
            // The scroll bar floats over this.
            ui.set_width(ui.available_width() - 8.0);
            if cfg!(target_family = "wasm") && self.language == Language::Sketch {
                let words =
                    "A browser can't build a sketch. Choose BASIC, or use the desktop program.";
                tinted(ui, palette(ui).signal, |ui| drop(ui.add(Label::new(words).wrap())));
            }
            markdown::show(ui, &self.text.explanation);
            ui.add_space(4.0);
            tinted(ui, palette(ui).accent, |ui| markdown::show(ui, &self.text.task));
            self.hint(ui, actions);
            ui.add_space(8.0);
        });
    }

    fn is_idle(&self) -> bool {
        !matches!(self.check, Check::Starting | Check::Playing)
    }

    fn header(&self, ui: &mut Ui, actions: &mut Vec<Action>) {
        let right = |ui: &mut Ui| {
            if ui.add(Button::symbol(Icon::Cross, "Close the lesson")).clicked() {
                actions.push(Action::Lesson(LessonAction::Close));
            }
            let mut language = self.language;
            let options = [(Language::Basic, "BASIC"), (Language::Sketch, "Sketch")];
            look::choices(ui, &mut language, &options);
            if language != self.language {
                actions.push(Action::Lesson(LessonAction::Open(self.lesson, language)));
            }
        };
        let place = format!("Lesson {} of {}", self.lesson.number(), LESSONS.len());
        look::bar(ui, right, |ui| drop(look::caption(ui, &place)));
    }

    fn hint(&mut self, ui: &mut Ui, actions: &mut Vec<Action>) {
        let icon = if self.shows_hint { Icon::Chevron } else { Icon::ChevronRight };
        let toggle = ui.add(Button::new("Hint").icon(icon).quiet());
        self.shows_hint ^= toggle.clicked();
        if !self.shows_hint {
            return;
        }
        markdown::show(ui, &self.text.hint);
        let row = ui.horizontal_wrapped(|ui| {
            for (label, example) in [
                ("Show the solution", self.lesson.solution(self.language)),
                ("Start again", self.lesson.start(self.language)),
            ] {
                let button = ui.add(Button::new(label));
                if button.on_hover_text("What you have now is kept as a draft").clicked() {
                    actions.push(Action::OpenExample(example));
                }
            }
        });
        if toggle.clicked() {
            ui.scroll_to_rect(toggle.rect.union(row.response.rect), None);
        }
    }

    fn result(&self, ui: &mut Ui, most_height: f32) {
        let colors = palette(ui);
        let (icon, color, title, more) = match &self.check {
            Check::NotTried => return,
            Check::Starting | Check::Playing => {
                (Icon::Play, colors.signal, "Checking…", "Watch the circuit.")
            }
            Check::Passed if self.lesson.next().is_none() => {
                (Icon::Check, colors.good, "It works!", "That was the last lesson.")
            }
            Check::Passed => (Icon::Check, colors.good, "It works!", "Go on when you like."),
            Check::Failed(title, more) => (Icon::Error, colors.bad, &**title, &**more),
        };
        let rect = tinted(ui, color, |ui| {
            ui.horizontal_top(|ui| {
                icon.show(ui, color);
                let title = RichText::new(title).font(font::strong(13.0)).color(color);
                ui.add(Label::new(title).wrap());
            });
            // A panel offers only the room that it had in the last frame.
            let area = ScrollArea::vertical().max_height(most_height);
            area.min_scrolled_height(most_height)
                .show(ui, |ui| ui.add(Label::new(look::prose(ui, more)).wrap()));
        });
        if self.is_idle() {
            look::describe(ui, rect, "result", || format!("Result: {title} {more}"));
        }
    }

    fn buttons(&self, ui: &mut Ui, actions: &mut Vec<Action>) {
        let has_passed = self.check == Check::Passed;
        let mut opened = None;
        let turn = |ui: &mut Ui| {
            let next = if has_passed { Button::new("Next").primary() } else { Button::new("Next") };
            for (button, lesson) in
                [(next, self.lesson.next()), (Button::new("Back").quiet(), self.lesson.previous())]
            {
                if lesson.is_some() && ui.add(button).clicked() {
                    opened = lesson;
                }
            }
        };
        look::bar(ui, turn, |ui| {
            let check = Button::new("Check").icon(Icon::Check).width(96.0);
            if ui
                .add_enabled(self.is_idle(), if has_passed { check } else { check.primary() })
                .on_hover_text("Try your program and your circuit against the task")
                .clicked()
            {
                actions.push(Action::Lesson(LessonAction::Check));
            }
        });
        actions.extend(opened.map(|it| Action::Lesson(LessonAction::Open(it, self.language))));
    }
}

fn tinted(ui: &mut Ui, color: Color32, contents: impl FnOnce(&mut Ui)) -> Rect {
    let frame = Frame::new().fill(palette(ui).tint(color)).corner_radius(RADIUS).inner_margin(8);
    let shown = frame.show(ui, |ui| {
        ui.set_width(ui.available_width());
        contents(ui);
    });
    shown.response.rect
}
