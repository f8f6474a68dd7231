//! The newest hint, error or piece of news. It floats over the canvas, so that nothing else moves.

use std::time::Duration;

use egui::text::LayoutJob;
use egui::{Align2, Area, Frame, Id, Label, Margin, Order, Rect, ScrollArea, Ui};

use crate::look::{self, Button, Icon, font, palette};
use crate::model::action::Action;
use crate::model::notices::{Notice, Notices, Tone};

const MARGIN: Margin = Margin::symmetric(10, 3);

/// A longer text scrolls.
const TALLEST_TEXT: f32 = 90.0;
/// News goes after this many seconds, and one more for each so many of its letters.
const NEWS_SECONDS: f32 = 6.0;
const LETTERS_A_SECOND: f32 = 10.0;

/// Shows it at the foot of `area`, and returns the room that it takes.
pub fn show(ui: &Ui, area: Rect, notices: &mut Notices, actions: &mut Vec<Action>) -> Option<Rect> {
    let others = notices.0.len().saturating_sub(1);
    let notice = notices.0.last_mut()?;
    let colors = palette(ui);
    let (icon, color) = match notice.tone {
        Tone::News => (Icon::Info, colors.accent),
        Tone::Hint => (Icon::Warning, colors.signal),
        Tone::Error => (Icon::Error, colors.bad),
    };
    let (mut is_dismissed, mut are_all_dismissed) = (false, false);
    let buttons = |ui: &mut Ui| {
        is_dismissed = ui.add(Button::symbol(Icon::Cross, "Dismiss").compact()).clicked();
        if let Some((label, action)) = &notice.offer
            && ui.add(Button::new(label).primary().compact()).clicked()
        {
            actions.push(action.clone());
            is_dismissed = true;
        }
        if others > 0 {
            let text = format!("Clear all {}", others + 1);
            are_all_dismissed =
                ui.add(Button::new("Dismiss all").text(&text).quiet().compact()).clicked();
        }
    };
    let frame = Frame::new().fill(colors.tint(color)).stroke((1.0, color)).corner_radius(8);
    let card = Area::new(Id::unique("notice")).order(Order::Middle).constrain(false).fade_in(false);
    let shown =
        card.pivot(Align2::LEFT_BOTTOM).fixed_pos(area.left_bottom()).show(ui.ctx(), |ui| {
            frame.inner_margin(MARGIN).show(ui, |ui| {
                ui.set_width(area.width() - MARGIN.sum().x - 2.0);
                ui.spacing_mut().item_spacing.y = 0.0;
                look::bar(ui, buttons, |ui| {
                    icon.show(ui, color);
                    look::title(ui, &notice.title);
                });
                text(ui, notice, TALLEST_TEXT.min(area.height() / 4.0));
            });
        });

    let now = ui.input(|input| input.time);
    let since =
        if shown.response.contains_pointer() { now } else { notice.shown_at.unwrap_or(now) };
    notice.shown_at = Some(since);
    if notice.is_passing() {
        let left =
            NEWS_SECONDS + notice.text.len() as f32 / LETTERS_A_SECOND - (now - since) as f32;
        is_dismissed |= left <= 0.0;
        ui.ctx().request_repaint_after(Duration::from_secs_f32(left.max(0.0)));
    }
    if are_all_dismissed {
        notices.0.clear();
    } else if is_dismissed {
        notices.0.pop();
    }
    Some(shown.response.rect)
}

fn text(ui: &mut Ui, notice: &Notice, tallest: f32) {
    if notice.text.is_empty() {
        return;
    }
    // Several lines are a report, whose columns must line up. A hazard's second line is advice.
    let mut job = match notice.text.contains('\n') && notice.hazard.is_none() {
        true => LayoutJob::simple(notice.text.clone(), font::figures(), palette(ui).text, 0.0),
        false => look::prose(ui, &notice.text),
    };
    job.wrap.max_width = ui.available_width();
    let text = ui.painter().layout_job(job);
    let height = text.size().y.min(tallest);
    let area = ScrollArea::vertical().max_height(height).min_scrolled_height(height);
    area.auto_shrink(false).show(ui, |ui| ui.add(Label::new(text).selectable(true)));
    ui.add_space(4.0);
}
