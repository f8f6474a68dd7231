//! Editing a part's attributes. A value that the part can't have is refused, with the reason.

use egui::{Key, TextEdit, Ui, vec2};
use unosim_circuit::{Gravity, Part};

use super::Inspector;
use crate::look::{self, Button, font, palette};
use crate::panels::canvas::{Canvas, edits, pictures};

const NAME_WIDTH: f32 = 92.0;
/// Diagrams may have these, but they change nothing here, so they are shown only where they are set.
const IGNORED: [&str; 7] = ["key", "xray", "gamma", "volume", "mode", "connector", "fontFamily"];
const COLORS: [&str; 7] = ["red", "orange", "yellow", "green", "blue", "purple", "white"];

impl Inspector {
    pub fn is_typing(&self) -> bool {
        self.typed.is_some() && self.rect.is_some()
    }

    /// A text field. Returns its text once the user has left it, unless by Escape.
    pub(super) fn field(
        &mut self,
        ui: &mut Ui,
        label: &str,
        value: &str,
        hint: &str,
    ) -> Option<String> {
        let typed = self.typed.as_ref().filter(|(field, _)| field == label);
        let mut text = typed.map_or(value, |(_, text)| text).to_owned();
        let field =
            TextEdit::singleline(&mut text).id_salt(label).hint_text(hint).font(font::figures());
        let field = ui.add(field.desired_width(f32::INFINITY).margin(4)).accessible_name(label);
        if field.changed() {
            (self.typed, self.refusal) = (Some((label.into(), text)), None);
        }
        let left = self.typed.take_if(|(typed_in, _)| typed_in == label && !field.has_focus());
        left.filter(|_| !ui.input(|it| it.key_pressed(Key::Escape)))
            .map(|(_, text)| text.trim().into())
    }
}

pub(super) fn named_row(ui: &mut Ui, name: &str, contents: impl FnOnce(&mut Ui)) {
    look::row(ui, 24.0, |ui| {
        let (_, rect) = ui.allocate_space(vec2(NAME_WIDTH, 16.0));
        look::paint_cut(ui, rect.min, NAME_WIDTH, name, font::body(), palette(ui).text);
        contents(ui);
    });
}

impl Canvas {
    pub(super) fn attributes(&mut self, ui: &mut Ui, index: usize) {
        let item = &self.scene.items[index];
        let (part, own) = (&item.part, item.kind.map_or(&[][..], |kind| kind.attributes));
        let given = |names: &[&str]| part.attrs().find(|(name, _)| names.contains(name));
        // Each is its name, its other spellings, its default and its choices.
        let own = own.iter().filter(|it| !(it.is_for_picture() && IGNORED.contains(&it.name)));
        let mut rows = Vec::from_iter(own.map(|it| (it.name, it.aliases, it.default, it.words())));
        for (name, _) in part.attrs() {
            if rows.iter().all(|row| row.0 != name && !row.1.contains(&name)) {
                rows.push((name, &[], "", &[]));
            }
        }
        if !rows.is_empty() {
            look::caption(ui, "Attributes");
        }
        let mut asked = None;
        for (name, aliases, default, words) in rows {
            let set = given(&[name]).or_else(|| given(aliases));
            let (key, value) = set.unwrap_or((name, String::new()));
            let (label, shown) = (
                format!("{} {name} attribute", part.id()),
                if value.is_empty() { default } else { &value },
            );
            let words = if name == "color" && words.is_empty() { &COLORS[..] } else { words };
            named_row(ui, name, |ui| {
                let text = match words {
                    [] => self.inspector.field(ui, &label, &value, default),
                    _ => choice(ui, &label, shown, words),
                };
                asked = asked.take().or(text.map(|text| (key.to_owned(), text)));
            });
        }
        if let Some((name, text)) = asked {
            self.set_attribute(index, &name, &text);
        }
    }

    fn set_attribute(&mut self, index: usize, name: &str, text: &str) {
        let change = |part: &mut Part| match text {
            "" => part.remove_attr(name),
            _ => part.set_attr(name, text),
        };
        let diagram = edits::with_part(&self.scene, index, change);
        let old = self.scene.netlist.findings();
        let mut trial = diagram.clone();
        // Files are looked for when the change is made, and its notice tells of those that are missing.
        trial.parts_mut()[index].remove_attr(unosim_circuit::Files::ATTRIBUTE);
        let fault = unosim_parts::compile(trial).map_or_else(Some, |netlist| {
            let is_new =
                |it: &&unosim_circuit::Finding| old.iter().all(|old| old.message != it.message);
            let is_its = |it: &&unosim_circuit::Finding| {
                it.gravity >= Gravity::UnknownName || it.message.contains(name)
            };
            netlist.findings().iter().filter(is_new).find(is_its).cloned()
        });
        self.inspector.refusal = fault.map(|it| it.message);
        self.change = Some(diagram).filter(|_| self.inspector.refusal.is_none());
    }
}

fn choice(ui: &mut Ui, label: &str, value: &str, words: &[&str]) -> Option<String> {
    let mut chosen = None;
    let mut button = Button::new(label).text(value).compact().width(ui.available_width());
    if let Some(color) = pictures::color(value) {
        button = button.icon(look::Icon::Record).icon_color(color);
    }
    look::select(ui, button, |ui| {
        for word in words {
            let text = if word.is_empty() { "none" } else { word };
            if ui.selectable_label(word.eq_ignore_ascii_case(value), text).clicked() {
                chosen = Some((*word).into());
            }
        }
    });
    chosen
}
