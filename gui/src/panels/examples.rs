//! The menu of lessons and examples.

use egui::{Popup, ScrollArea, Ui};
use unosim_scenario::examples::{ALL, Group};

use crate::look::{self, Button, Icon};
use crate::model::action::Action;

const COLUMN_WIDTH: f32 = 340.0;

pub fn menu(ui: &mut Ui, actions: &mut Vec<Action>) {
    let button = ui.add(Button::new("Examples").icon(Icon::Book).menu());
    Popup::menu(&button).gap(4.0).show(|ui| {
        let height = ui.ctx().content_rect().bottom() - button.rect.bottom() - 32.0;
        ScrollArea::vertical().max_height(height).min_scrolled_height(height).show(ui, |ui| {
            ui.horizontal_top(|ui| {
                for group in Group::ALL {
                    ui.vertical(|ui| column(ui, group, actions));
                }
            });
        });
    });
}

fn column(ui: &mut Ui, group: Group, actions: &mut Vec<Action>) {
    ui.set_width(COLUMN_WIDTH.min(ui.ctx().content_rect().width() / 3.2));
    ui.spacing_mut().item_spacing.y = 0.0;
    look::row(ui, 24.0, |ui| {
        ui.add_space(8.0);
        look::caption(ui, group.title());
    });
    let mut examples: Vec<_> = ALL.iter().filter(|example| example.group == group).collect();
    examples.sort_by_key(|example| example.file_name.rsplit('.').next());
    for example in examples {
        // There the extension is what tells the language.
        let (title, about) = match group {
            Group::Languages => (example.file_name, example.title),
            Group::Lessons | Group::Examples => (example.title, example.description),
        };
        if look::menu_item(ui, title, example.file_name, about).clicked() {
            actions.push(Action::OpenExample(example));
        }
    }
}
