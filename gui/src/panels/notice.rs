//! The newest hint, error or piece of news.

use egui::text::LayoutJob;
use egui::{Label, Rect, ScrollArea, StrokeKind, Ui, UiBuilder, Vec2, vec2};

use crate::look::{self, Button, CONTROL_HEIGHT, Icon, font, palette};
use crate::model::action::Action;
use crate::model::notices::{Notices, Tone};

const MARGIN: Vec2 = vec2(12.0, 4.0);

/// A longer text scrolls.
const TALLEST_TEXT: f32 = 90.0;

/// Shows it at the foot of `area`, and returns the room that it takes.
pub fn show(
    ui: &mut Ui,
    area: Rect,
    notices: &mut Notices,
    actions: &mut Vec<Action>,
) -> Option<Rect> {
    let notice = notices.0.last()?;
    let colors = palette(ui);
    let (icon, color) = match notice.tone {
        Tone::News => (Icon::Info, colors.accent),
        Tone::Hint => (Icon::Warning, colors.signal),
        Tone::Error => (Icon::Error, colors.bad),
    };
    // Several lines are a report, whose columns must line up.
    let mut job = match notice.text.contains('\n') {
        true => LayoutJob::simple(notice.text.clone(), font::figures(), colors.text, 0.0),
        false => look::prose(ui, &notice.text),
    };
    job.wrap.max_width = area.width() - 2.0 * MARGIN.x;
    let text = ui.painter().layout_job(job);
    let text_height =
        if notice.text.is_empty() { 0.0 } else { text.size().y.min(TALLEST_TEXT) + MARGIN.y };
    let rect =
        area.with_min_y(area.bottom() - (CONTROL_HEIGHT + text_height + 2.0 * MARGIN.y).ceil());
    ui.painter().rect(rect, 10, colors.tint(color), (1.0, color), StrokeKind::Inside);
    let mut ui = ui.new_child(UiBuilder::new().id_salt("notice").max_rect(rect.shrink2(MARGIN)));
    ui.spacing_mut().item_spacing.y = 0.0;

    let mut dismissed = false;
    let buttons = |ui: &mut Ui| {
        dismissed = ui.add(Button::symbol(Icon::Cross, "Dismiss").compact()).clicked();
        if let Some((label, action)) = &notice.offer
            && ui.add(Button::new(label).primary().compact()).clicked()
        {
            actions.push(action.clone());
            dismissed = true;
        }
        if notices.0.len() > 1 {
            look::muted(ui, format!("{} more", notices.0.len() - 1));
        }
    };
    look::bar(&mut ui, buttons, |ui| {
        icon.show(ui, color);
        look::title(ui, &notice.title);
    });
    if !notice.text.is_empty() {
        let area = ScrollArea::vertical().min_scrolled_height(0.0).auto_shrink(false);
        area.show(&mut ui, |ui| ui.add(Label::new(text).selectable(true)));
    }
    if dismissed {
        notices.0.pop();
    }
    Some(rect)
}
