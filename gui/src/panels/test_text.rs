//! The editor of a scenario's text.

use egui::{Align2, Frame, ScrollArea, TextBuffer, TextEdit, Ui, pos2, vec2};

use super::editor::syntax;
use crate::look::{self, font, palette};
use crate::model::action::Action;
use crate::model::test::Test;

const GUTTER: f32 = 30.0;

pub fn show(ui: &mut Ui, test: &Test, actions: &mut Vec<Action>) {
    if test.is_outdated {
        let words = "The file has changed since these edits began. Saving them replaces it.";
        ui.colored_label(palette(ui).signal, words);
    }
    look::well(ui).show(ui, |ui| {
        let size = ui.available_size() - vec2(GUTTER + 8.0, 1.0);
        let area = ScrollArea::vertical().auto_shrink(false).min_scrolled_height(0.0);
        area.show(ui, |ui| ui.horizontal_top(|ui| actions.extend(text(ui, test, size))));
    });
}

fn text(ui: &mut Ui, test: &Test, size: egui::Vec2) -> Option<Action> {
    let mut layouter = |ui: &Ui, text: &dyn TextBuffer, width: f32| {
        let mut job = syntax::yaml(text.as_str(), palette(ui));
        job.wrap.max_width = width;
        ui.painter().layout_job(job)
    };
    let mut text = test.text.clone();
    ui.add_space(GUTTER);
    // YAML has no tabs, so that key moves the focus. The id keeps each test's undo steps apart.
    let output = TextEdit::multiline(&mut text)
        .id_salt((&test.name, &test.original))
        .cursor_at_end(false)
        .font(font::figures())
        .frame(Frame::NONE)
        .desired_width(size.x)
        .desired_rows(1)
        .min_size(size)
        .layouter(&mut layouter)
        .show(ui);
    let lines = output.galley.rows.split_inclusive(|row| row.ends_with_newline);
    for (number, rows) in (1_usize..).zip(lines) {
        let corner = pos2(output.galley_pos.x - 10.0, output.galley_pos.y + rows[0].pos.y);
        if ui.clip_rect().y_range().expand(20.0).contains(corner.y) {
            let (font, ink) = (font::figures(), palette(ui).muted);
            ui.painter().text(corner, Align2::RIGHT_TOP, number, font, ink);
        }
    }
    let response = output.response.response.accessible_name("Scenario");
    response.changed().then_some(Action::EditTest(text))
}
