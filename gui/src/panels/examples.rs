//! The menu of lessons and examples.

use std::collections::BTreeSet;

use egui::{Context, Id, Popup, PopupCloseBehavior, ScrollArea, Ui};
use unosim_scenario::examples::{ALL, Group};

use crate::look::{self, Button, Icon};
use crate::model::action::{Action, LessonAction};
use crate::model::lesson::{LESSONS, Language, Lesson};

const COLUMN_WIDTH: f32 = 330.0;

/// Ticks a lesson in the menu, now and in later windows.
pub fn tick(ctx: &Context, lesson: &Lesson) {
    with_ticked(ctx, |names| names.insert(lesson.name.into()));
}

fn with_ticked(ctx: &Context, ask: impl FnOnce(&mut BTreeSet<String>) -> bool) -> bool {
    ctx.data_mut(|data| ask(data.get_persisted_mut_or_default(Id::unique("passed lessons"))))
}

/// Has the menu offer this language, until the user chooses the other.
pub fn prefer(ctx: &Context, language: Language) {
    ctx.data_mut(|data| {
        data.insert_persisted(Id::unique("sketches"), language == Language::Sketch)
    });
}

fn preferred(ctx: &Context) -> Language {
    let is_sketch = ctx.data_mut(|data| data.get_persisted(Id::unique("sketches")));
    if is_sketch == Some(true) { Language::Sketch } else { Language::Basic }
}

pub fn menu(ui: &mut Ui, actions: &mut Vec<Action>) {
    let button = ui.add(Button::new("Examples").icon(Icon::Book).menu());
    let menu = Popup::menu(&button).close_behavior(PopupCloseBehavior::CloseOnClickOutside);
    menu.gap(4.0).show(|ui| {
        let mut language = preferred(ui.ctx());
        ui.horizontal(|ui| {
            ui.set_min_height(look::CONTROL_HEIGHT);
            ui.add_space(8.0);
            look::muted(ui, "Open them");
            let options = [(Language::Basic, "In BASIC"), (Language::Sketch, "As sketches")];
            look::choices(ui, &mut language, &options);
        });
        prefer(ui.ctx(), language);
        let screen = ui.ctx().content_rect();
        let height = screen.bottom() - button.rect.bottom() - 64.0;
        let before = actions.len();
        ScrollArea::vertical().max_height(height).min_scrolled_height(height).show(ui, |ui| {
            ui.horizontal_top(|ui| {
                for group in Group::ALL {
                    ui.vertical(|ui| {
                        ui.set_width(COLUMN_WIDTH.min(screen.width() / 3.3));
                        column(ui, group, language, actions);
                    });
                }
            });
        });
        if actions.len() > before {
            ui.close();
        }
    });
}

fn column(ui: &mut Ui, group: Group, language: Language, actions: &mut Vec<Action>) {
    ui.spacing_mut().item_spacing.y = 0.0;
    look::row(ui, 24.0, |ui| {
        ui.add_space(8.0);
        look::caption(ui, group.title());
    });
    if group == Group::Lessons {
        return actions.extend(LESSONS.iter().filter_map(|it| lesson(ui, it, language)));
    }
    let mut examples: Vec<_> = ALL.iter().filter(|example| example.group == group).collect();
    examples.sort_by_key(|example| example.file_name.rsplit('.').next());
    if (group, language) == (Group::Examples, Language::Sketch) {
        examples = examples.into_iter().filter_map(|example| example.sketch()).collect();
    }
    for example in examples {
        // There the extension is what tells the language.
        let (title, about) = match group {
            Group::Languages => (example.file_name, example.title),
            Group::Lessons | Group::Examples => (example.title, example.description),
        };
        if is_chosen(ui, title, example.file_name, about) {
            actions.push(Action::OpenExample(example));
        }
    }
}

fn lesson(ui: &mut Ui, lesson: &'static Lesson, language: Language) -> Option<Action> {
    let has_passed = with_ticked(ui.ctx(), |names| names.contains(lesson.name));
    let title = format!("{}{}", lesson.title(), if has_passed { "  ✓" } else { "" });
    is_chosen(ui, &title, lesson.start(language).file_name, lesson.summary())
        .then_some(Action::Lesson(LessonAction::Open(lesson, language)))
}

fn is_chosen(ui: &mut Ui, title: &str, file: &str, about: &str) -> bool {
    let item = look::menu_item(ui, title, file, about);
    if item.gained_focus() {
        item.scroll_to_me(None);
    }
    item.clicked()
}
