//! A lane of decoded words. The work grows with the width in pixels, not with the number of words.

use std::ops::Range;

use egui::{Align2, Color32, Rangef, Rect, StrokeKind, Ui, vec2};
use unosim_board::{BoardTime, Cycles};

use super::lane::Axis;
use crate::look::{self, font, palette};
use crate::model::decode::{Channel, Symbol, summary};

pub const HEIGHT: f32 = 26.0;

/// A word that is narrower than this has no room for two digits, and joins its neighbours in a band.
const NARROWEST: f32 = 18.0;

/// Returns the index of a word that was clicked in a band.
pub fn show(ui: &Ui, rect: Rect, axis: &Axis, channel: &Channel, now: Cycles) -> Option<usize> {
    let words = channel.words();
    let (from, to) = (axis.time(rect.left()), axis.time(rect.right()));
    let first = words.partition_point(|word| word.end < from);
    let end = words.partition_point(|word| word.start <= to && word.end <= now).max(first);
    let across = |range: &Range<usize>| {
        let (start, end) = (words[range.start].start, words[range.end - 1].end);
        Rangef::new(axis.x(start.seconds()), axis.x(end.seconds()))
    };
    let is_narrow = |index: usize| across(&(index..index + 1)).span() < NARROWEST;
    let mut response = look::describe(ui, rect, channel.name, || {
        format!("Bytes on {}: {}", channel.name, summary(words.range(first..end)))
    });
    let pointer =
        ui.input(|input| input.pointer.hover_pos()).filter(|_| response.contains_pointer());

    let (mut index, mut clicked) = (first, None);
    while index < end {
        let mut run = index..index + 1;
        while is_narrow(index) && run.end < end {
            let reach = axis.time(across(&run).max + NARROWEST / 3.0);
            let next = words.partition_point(|word| word.start <= reach).min(end);
            let next = next - usize::from(next > run.end && !is_narrow(next - 1));
            if next <= run.end {
                break;
            }
            run.end = next;
        }
        index = run.end;
        let area = Rect::from_x_y_ranges(across(&run), rect.y_range().shrink(3.0));
        let area = area.expand2(vec2((3.0 - area.width()).max(0.0) / 2.0, 0.0)).intersect(rect);
        let text = || summary(words.range(run.clone()));
        if run.len() == 1 {
            word(ui, area, words[run.start].symbol);
        } else {
            band(ui, area, text);
        }
        if let Some(pointer) = pointer.filter(|it| area.expand(3.0).contains(*it)) {
            let [label, _] = words[run.start].symbol.labels();
            response =
                response.on_hover_text_at_pointer(if run.len() == 1 { label } else { text() });
            if is_narrow(run.start) && ui.input(|input| input.pointer.primary_clicked()) {
                let nearest = words.partition_point(|word| word.end < axis.time(pointer.x));
                let is_thin = area.width() < NARROWEST;
                clicked =
                    Some(if is_thin { run.start } else { nearest.clamp(run.start, run.end - 1) });
            }
        }
    }
    clicked
}

fn frame(ui: &Ui, area: Rect, color: Color32) {
    ui.painter().rect(area, 3, palette(ui).tint(color), (1.0, color), StrokeKind::Inside);
}

fn word(ui: &Ui, area: Rect, symbol: Symbol) {
    let colors = palette(ui);
    let color = match symbol {
        _ if symbol.is_fault() => colors.bad,
        Symbol::Start | Symbol::Stop | Symbol::Address { .. } => colors.inks[2],
        _ => colors.accent,
    };
    frame(ui, area, color);
    if area.width() >= NARROWEST {
        let lay_out = |label| ui.painter().layout_no_wrap(label, font::figures(), colors.text);
        let mut labels = symbol.labels().into_iter().map(lay_out);
        if let Some(label) = labels.find(|label| label.size().x + 3.0 <= area.width()) {
            let corner = Align2::CENTER_CENTER.anchor_size(area.center(), label.size()).min;
            ui.painter().galley(corner, label, colors.text);
        }
    }
}

fn band(ui: &Ui, area: Rect, text: impl Fn() -> String) {
    frame(ui, area, palette(ui).muted);
    if area.width() >= 2.0 * NARROWEST {
        let corner = area.left_center() + vec2(4.0, -7.0);
        look::paint_cut(ui, corner, area.width() - 8.0, &text(), font::figures(), palette(ui).text);
    }
}
