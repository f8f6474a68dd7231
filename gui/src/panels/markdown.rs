//! Draws a page of the manual, in the window's own type and colours.

use egui::text::LayoutJob;
use egui::{Align, Align2, Label, Rect, RichText, TextFormat, Ui, UiBuilder, vec2};
use unosim_board::Lang;

use super::editor::syntax;
use crate::look::{self, font, palette};
use crate::model::markdown::{Block, Style, Text};

const LINE_HEIGHT: f32 = 18.5;
const INDENT: f32 = 18.0;
const COLUMN_GAP: f32 = 12.0;

pub fn show(ui: &mut Ui, blocks: &[Block]) {
    for (index, block) in blocks.iter().enumerate() {
        match block {
            Block::Heading(level, title) => {
                ui.add_space(if index == 0 { 0.0 } else { 8.0 });
                let size = [17.0, 14.5].get(level - 1).copied().unwrap_or(13.0);
                ui.add(Label::new(RichText::new(title).font(font::strong(size))).wrap());
            }
            Block::Paragraph(text) => label(ui, styled(ui, text, false)),
            Block::Item(number, text) => item(ui, *number, text),
            Block::Code { language, text } => code(ui, language, text),
            Block::Table(rows) => table(ui, rows),
        }
    }
}

fn label(ui: &mut Ui, job: LayoutJob) {
    ui.add(Label::new(job).wrap().selectable(true));
}

fn styled(ui: &Ui, text: &Text, is_head: bool) -> LayoutJob {
    let (colors, mut job) = (palette(ui), LayoutJob::default());
    for (style, words) in &text.0 {
        let (font, color) = match style {
            _ if is_head => (font::strong(12.0), colors.muted),
            Style::Plain => (font::body(), colors.text),
            Style::Strong => (font::strong(13.0), colors.text),
            Style::Code => (font::code(), colors.accent),
        };
        let (line_height, valign) = (Some(LINE_HEIGHT), Align::Center);
        job.append(
            words,
            0.0,
            TextFormat { line_height, valign, ..TextFormat::simple(font, color) },
        );
    }
    job
}

fn item(ui: &mut Ui, number: Option<u64>, text: &Text) {
    let area = ui.available_rect_before_wrap();
    let mark = number.map_or("•".into(), |number| format!("{number}."));
    ui.painter().text(area.min, Align2::LEFT_TOP, mark, font::body(), palette(ui).muted);
    let inside = UiBuilder::new().max_rect(area.with_min_x(area.left() + INDENT));
    ui.scope_builder(inside, |ui| label(ui, styled(ui, text, false)));
}

fn code(ui: &mut Ui, language: &str, text: &str) {
    let colors = palette(ui);
    let job = match language {
        "basic" => syntax::highlighted(text, Some(Lang::Basic), colors),
        "cpp" => syntax::highlighted(text, None, colors),
        "yaml" => syntax::yaml(text, colors),
        _ => LayoutJob::simple(text.into(), font::code(), colors.text, f32::INFINITY),
    };
    look::well(ui).show(ui, |ui| {
        ui.set_width(ui.available_width());
        label(ui, job);
    });
}

fn table(ui: &mut Ui, rows: &[Vec<Text>]) {
    let job = |row: usize, cell| styled(ui, cell, row == 0);
    let jobs = rows.iter().enumerate().map(|(row, cells)| cells.iter().map(move |it| job(row, it)));
    let jobs: Vec<Vec<_>> = jobs.map(Iterator::collect).collect();
    let mut wanted = vec![0.0_f32; jobs.first().map_or(0, Vec::len)];
    for row in &jobs {
        for (wanted, job) in wanted.iter_mut().zip(row) {
            *wanted = wanted.max(ui.painter().layout_job(job.clone()).size().x.ceil() + 1.0);
        }
    }
    let width = ui.available_width();
    let widths = share(&wanted, width - COLUMN_GAP * (wanted.len() as f32 - 1.0));
    for row in jobs {
        let (corner, mut height) = (ui.cursor().min, 0.0_f32);
        let mut left = 0.0;
        for (job, width) in row.into_iter().zip(&widths) {
            let rect = Rect::from_min_size(corner + vec2(left, 0.0), vec2(*width, 0.0));
            let mut cell = ui.new_child(UiBuilder::new().max_rect(rect));
            label(&mut cell, job);
            (left, height) = (left + width + COLUMN_GAP, height.max(cell.min_rect().height()));
        }
        let (_, rect) = ui.allocate_space(vec2(width, height));
        ui.painter().hline(rect.x_range(), rect.bottom() + 1.0, (1.0, palette(ui).line));
    }
    ui.add_space(2.0);
}

/// Narrow columns get the width that they want, and the others share the rest equally.
fn share(wanted: &[f32], room: f32) -> Vec<f32> {
    let mut sorted = wanted.to_vec();
    sorted.sort_by(f32::total_cmp);
    let (mut rest, mut widest) = (room, 0.0);
    for (index, width) in sorted.iter().enumerate() {
        widest = width.min(rest / (sorted.len() - index) as f32);
        rest -= widest;
    }
    wanted.iter().map(|width| width.min(widest).max(1.0)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_wide_columns_wrap() {
        assert_eq!(share(&[500.0, 20.0, 300.0], 220.0), [100.0, 20.0, 100.0]);
        assert_eq!(share(&[50.0, 20.0], 220.0), [50.0, 20.0]);
    }
}
