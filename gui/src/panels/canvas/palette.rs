//! The list of parts that can be added, and its search.

use std::collections::HashMap;

use egui::emath::Rot2;
use egui::{
    Align, Key, Layout, Modifiers, Popup, PopupCloseBehavior, Response, ScrollArea, Sense,
    TextEdit, Ui, Vec2, vec2,
};
use unosim_circuit::{Kind, Part};

use super::pictures::{self, Entry, Footprint, Memory, Placement, Subject};
use crate::look;
use crate::model::Simulation;

const WIDTH: f32 = 360.0;
const THUMBNAIL: Vec2 = vec2(52.0, 40.0);
const TALLEST_LIST: f32 = 380.0;

#[derive(Default)]
pub struct Palette {
    search: String,
    /// Which of the matches Enter would add.
    marked: usize,
    wants_focus: bool,
    /// The small pictures, by their entries' titles.
    thumbnails: HashMap<&'static str, Thumbnail>,
}

struct Thumbnail {
    part: Part,
    footprint: Footprint,
    memory: Memory,
}

impl Palette {
    /// Opens under its button, and returns what is chosen.
    pub fn show(&mut self, button: &Response, simulation: &Simulation) -> Option<&'static Entry> {
        if button.clicked() {
            *self = Self { wants_focus: true, ..Self::default() };
        }
        let popup = Popup::menu(button)
            .align(egui::RectAlign::BOTTOM_END)
            .gap(4.0)
            .close_behavior(PopupCloseBehavior::CloseOnClickOutside);
        popup.show(|ui| self.contents(ui, simulation).inspect(|_| ui.close()))?.inner
    }

    fn contents(&mut self, ui: &mut Ui, simulation: &Simulation) -> Option<&'static Entry> {
        ui.set_width(WIDTH);
        let taken = |key| ui.input_mut(|input| input.consume_key(Modifiers::NONE, key));
        let (goes_down, goes_up, is_entered) =
            (taken(Key::ArrowDown), taken(Key::ArrowUp), taken(Key::Enter));
        let field = TextEdit::singleline(&mut self.search)
            .hint_text("Search: LED, display, distance…")
            .margin(6);
        let field = ui.add(field.desired_width(f32::INFINITY)).accessible_name("Search the parts");
        // The Enter that has opened it chooses nothing.
        let is_entered = is_entered && !self.wants_focus;
        if self.wants_focus && !ui.is_sizing_pass() {
            self.wants_focus = false;
            field.request_focus();
        }
        let found = matches(&self.search);
        let marked = if field.changed() { 0 } else { self.marked + usize::from(goes_down) };
        self.marked = marked.saturating_sub(goes_up.into()).min(found.len().saturating_sub(1));
        let mut chosen = found.get(self.marked).copied().filter(|_| is_entered);

        let height = TALLEST_LIST.min(ui.ctx().content_rect().height() - 170.0);
        let list = ScrollArea::vertical()
            .auto_shrink(false)
            .max_height(height)
            .min_scrolled_height(height);
        list.show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            if found.is_empty() {
                look::muted(ui, "No part has those words in its description.");
            }
            for (index, entry) in found.iter().enumerate() {
                let is_first = index == 0 || found[index - 1].group != entry.group;
                if is_first && self.search.trim().is_empty() {
                    ui.add_space(6.0);
                    ui.with_layout(Layout::top_down(Align::Min), |ui| {
                        look::caption(ui, entry.group)
                    });
                }
                let about = kind_of(entry).map(in_short).unwrap_or_default();
                let row = ui.horizontal(|ui| {
                    let picture = self.thumbnail(ui, entry, simulation);
                    look::menu_item(ui, entry.title, &format!("Add {}", entry.title), &about)
                        | picture
                });
                let item = row.inner;
                if index == self.marked {
                    let stroke = (1.0, look::palette(ui).accent);
                    ui.painter().rect_stroke(
                        item.rect,
                        look::RADIUS,
                        stroke,
                        egui::StrokeKind::Inside,
                    );
                    if goes_down || goes_up || field.changed() {
                        item.scroll_to_me(None);
                    }
                }
                chosen = chosen.or(item.on_hover_text(about).clicked().then_some(*entry));
            }
        });
        chosen
    }

    fn thumbnail(
        &mut self,
        ui: &mut Ui,
        entry: &'static Entry,
        simulation: &Simulation,
    ) -> Response {
        let (rect, response) = ui.allocate_exact_size(THUMBNAIL, Sense::CLICK);
        if ui.is_rect_visible(rect) {
            let Thumbnail { part, footprint, memory } =
                self.thumbnails.entry(entry.title).or_insert_with(|| {
                    let part = part_of(entry, "");
                    Thumbnail {
                        footprint: pictures::footprint(&part, None, &[]),
                        part,
                        memory: Memory::default(),
                    }
                });
            let scale = ((THUMBNAIL - vec2(6.0, 6.0)) / footprint.size).min_elem().min(0.8);
            let origin = rect.center() - footprint.size * scale / 2.0;
            let subject =
                Subject { part, footprint, state: None, simulation, is_interactive: false };
            pictures::show(
                ui,
                &subject,
                Placement { origin, scale, rotation: Rot2::IDENTITY },
                memory,
            );
        }
        response
    }
}

pub fn part_of(entry: &Entry, id: &str) -> Part {
    let with = |part: Part, (name, value): &(&str, &str)| part.with_attr(name, value);
    entry.attrs.iter().fold(Part::new(id, entry.type_name), with)
}

/// The first sentence of a kind's summary. The rest is for those who write scenarios.
pub fn in_short(kind: &Kind) -> String {
    kind.summary.split_inclusive(". ").next().unwrap_or_default().trim().replace('`', "")
}

fn kind_of(entry: &Entry) -> Option<&'static Kind> {
    unosim_parts::kinds().iter().copied().find(|kind| kind.is_called(entry.type_name))
}

/// The entries whose names, group or summary hold all the words. One that is called so goes before
/// one that only mentions it.
fn matches(search: &str) -> Vec<&'static Entry> {
    let search = search.trim().to_lowercase();
    let is_match = |entry: &&Entry| {
        let (name, summary) = kind_of(entry).map_or(("", ""), |kind| (kind.name, kind.summary));
        let about = format!("{} {} {} {name} {summary}", entry.title, entry.type_name, entry.group);
        let about = format!("{about} {}", about.replace('-', "").replace('²', "2")).to_lowercase();
        search.split_whitespace().all(|word| about.contains(word))
    };
    let mut found = Vec::from_iter(pictures::catalog().filter(is_match));
    found.sort_by_cached_key(|entry| {
        let (title, name) =
            (entry.title.to_lowercase(), kind_of(entry).map_or("", |kind| kind.name));
        (title != search, name != search, !title.contains(&search))
    });
    found
}
