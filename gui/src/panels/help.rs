//! The manual, in a window that floats over the others.

use egui::{Align2, Context, Id, Key, Modifiers, ScrollArea, TextEdit, Ui, vec2};

use super::markdown;
use crate::look::{self, Button, Icon};
use crate::model::document::Kind;
use crate::model::help::Page;
use crate::model::markdown::{Block, search};

/// What the user is working on.
#[derive(Clone, Copy, PartialEq)]
pub struct Subject {
    pub program: Kind,
    /// The kind of the selected part.
    pub part: Option<&'static str>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Topic {
    Language,
    Parts,
    Scenarios,
    Hazards,
}

#[derive(Default)]
pub struct HelpPanel {
    /// `None` while it is closed.
    topic: Option<Topic>,
    is_beside_circuit: bool,
    words: String,
    /// What is shown, and the page and the search that it was made for.
    shown: Option<(Vec<Block>, Page, String)>,
}

impl HelpPanel {
    /// Opens it on a topic, or closes it if it shows that already.
    pub fn toggle(&mut self, topic: Topic) {
        self.topic = (self.topic != Some(topic)).then_some(topic);
        self.is_beside_circuit = topic == Topic::Parts;
        self.words.clear();
    }

    pub fn show(&mut self, ctx: &Context, subject: Subject) {
        let Some(topic) = self.topic else { return };
        let screen = ctx.content_rect();
        let size = vec2(480.0, 560.0).min(screen.size() - vec2(40.0, 90.0));
        // It starts where it does not hide what it is about.
        let (pivot, corner) = match self.is_beside_circuit {
            true => (Align2::RIGHT_TOP, screen.right_top() + vec2(-12.0, 52.0)),
            false => (Align2::LEFT_TOP, screen.left_top() + vec2(12.0, 52.0)),
        };
        let window = egui::Window::new("Help").id(Id::unique(("help", self.is_beside_circuit)));
        let window = window.title_bar(false).pivot(pivot).default_pos(corner).min_width(380.0);
        window.default_size(size).max_height(screen.height() - 40.0).show(ctx, |ui| {
            self.header(ui, topic, subject);
            self.page(ui, topic, subject);
        });
    }

    fn header(&mut self, ui: &mut Ui, topic: Topic, subject: Subject) {
        // Escape means something else to the editor and the terminal.
        let is_escaped = ui.memory(|memory| memory.focused().is_none())
            && ui.input_mut(|input| input.consume_key(Modifiers::NONE, Key::Escape));
        let (mut is_closed, mut chosen) = (is_escaped, topic);
        let close = |ui: &mut Ui| {
            is_closed |= ui.add(Button::symbol(Icon::Cross, "Close the help")).clicked();
        };
        let part = if subject.part.is_some() { "This part" } else { "Parts" };
        let topics = [
            (Topic::Language, "Language"),
            (Topic::Parts, part),
            (Topic::Scenarios, "Scenarios"),
            (Topic::Hazards, "Hazards"),
        ];
        look::bar(ui, close, |ui| look::choices(ui, &mut chosen, &topics));
        self.topic = (!is_closed).then_some(chosen);
        let field = TextEdit::singleline(&mut self.words).hint_text("Search this page");
        ui.add(field.desired_width(f32::INFINITY)).accessible_name("Search the help");
    }

    fn page(&mut self, ui: &mut Ui, topic: Topic, subject: Subject) {
        let page = match topic {
            Topic::Language => Page::Language(subject.program),
            Topic::Parts => Page::Parts(subject.part),
            Topic::Scenarios => Page::Scenarios,
            Topic::Hazards => Page::Hazards,
        };
        self.shown.take_if(|(_, shown, words)| (*shown, &*words) != (page, &self.words));
        let mut area = ScrollArea::vertical().auto_shrink(false);
        if self.shown.is_none() {
            area = area.vertical_scroll_offset(0.0);
        }
        let found = || (search(&page.blocks(), &self.words), page, self.words.clone());
        let (blocks, ..) = self.shown.get_or_insert_with(found);
        area.show(ui, |ui| {
            ui.set_width(ui.available_width() - 8.0);
            if blocks.is_empty() {
                look::muted(ui, "Nothing on this page has these words.");
            }
            markdown::show(ui, blocks);
        });
    }
}
