//! Cutting the window into panes, with gaps that can be dragged and that remember where they were.

use egui::{CursorIcon, Id, Rangef, Rect, Sense, Ui, Vec2, vec2};

use crate::look::{GAP, palette};

/// Where an area is cut in two.
pub struct Split {
    /// What a screen reader calls the gap. It is also its key in the settings.
    pub label: &'static str,
    /// Whether the panes are one above the other.
    pub is_stacked: bool,
    /// The first pane's size until the user changes it.
    pub usual: f32,
    /// The least sizes of the two.
    pub least: [f32; 2],
}

impl Split {
    /// A double click on the gap puts it back.
    pub fn cut(self, ui: &Ui, area: Rect) -> (Rect, Rect) {
        let (axis, id) = (usize::from(self.is_stacked), Id::unique(self.label));
        let (start, whole) = (area.min[axis], area.size()[axis]);
        let share: Option<f32> = ui.data_mut(|data| data.get_persisted(id));
        let size = share.filter(|it| it.is_finite()).map_or(self.usual, |share| share * whole);
        let edge = (start + size.min(whole - GAP - self.least[1]).max(self.least[0])).round();
        let between = |range: Rangef| {
            let mut rect = area;
            (rect.min[axis], rect.max[axis]) = (range.min, range.max);
            rect
        };

        let gap = between(Rangef::new(edge, edge + GAP));
        let grip = ui.interact(gap, id, Sense::CLICK | Sense::DRAG);
        grip.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Splitter, true, self.label));
        if grip.double_clicked() {
            ui.data_mut(|data| data.remove::<f32>(id));
        } else if let Some(pointer) = grip.interact_pointer_pos().filter(|_| grip.dragged()) {
            ui.data_mut(|data| {
                data.insert_persisted(id, (pointer[axis] - GAP / 2.0 - start) / whole)
            });
        }
        let color = match grip.hovered() || grip.dragged() {
            true => palette(ui).accent,
            false => palette(ui).muted.gamma_multiply(0.5),
        };
        let (mark, cursor): (Vec2, _) = match self.is_stacked {
            true => (vec2(32.0, 2.0), CursorIcon::ResizeVertical),
            false => (vec2(2.0, 32.0), CursorIcon::ResizeHorizontal),
        };
        ui.painter().rect_filled(Rect::from_center_size(gap.center(), mark), 1, color);
        grip.on_hover_cursor(cursor);
        (between(Rangef::new(start, edge)), between(Rangef::new(edge + GAP, start + whole)))
    }
}
