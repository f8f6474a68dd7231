//! Above the code: the program's name, the File menu, and a tab for each file.

use std::path::PathBuf;

use egui::{Key, RichText, ScrollArea, TextEdit, Ui};
use unosim_board::{Lang, Severity};

use crate::look::{self, Button, Icon, font, palette};
use crate::model::action::{Action, Purpose};
use crate::model::buffer::{Buffer, BufferId};
use crate::model::document::{Document, Kind};
use crate::model::drafts::Draft;
use crate::model::file_name;

/// More tabs than fit this height scroll.
const TABS_HEIGHT: f32 = 60.0;

#[derive(Default)]
pub struct FileBar {
    /// The name of a file to add, while it is being typed.
    pub new_name: Option<String>,
    wants_focus: bool,
    /// The tab that was last brought into view.
    scrolled_to: Option<BufferId>,
}

impl FileBar {
    /// Says whether the user has asked for a search.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        document: &mut Document,
        drafts: &[Draft],
        recent: &[PathBuf],
        actions: &mut Vec<Action>,
    ) -> bool {
        let (mut finds, mut adds) = (false, false);
        let buttons = |ui: &mut Ui| {
            ui.spacing_mut().item_spacing.x = 0.0;
            look::select(ui, Button::new("File").quiet(), |ui| {
                file_menu(ui, document, drafts, recent, actions)
            });
            let save = Button::new("Save").icon(Icon::Save).quiet();
            let can_save = document.kind != Kind::Image || document.is_edited();
            if ui.add_enabled(can_save, save).clicked() {
                actions.push(Action::Save);
            }
            if ui.add(Button::new("Open").icon(Icon::Folder).quiet()).clicked() {
                actions.push(Action::Ask(Purpose::Open));
            }
            let has_text = document.buffers().next().is_some();
            finds = has_text && ui.add(Button::symbol(Icon::Search, "Find (Ctrl-F)")).clicked();
            adds = document.kind == Kind::Sketch
                && ui.add(Button::symbol(Icon::Plus, "Add a file")).clicked();
        };
        look::bar(ui, buttons, |ui| {
            Icon::Page.show(ui, palette(ui).muted);
            let name = look::title(ui, &document.main.name);
            if let Some(path) = &document.main.path {
                name.on_hover_text(path.display().to_string());
            }
            if document.is_edited() {
                look::muted(ui, "not saved");
            }
        });
        if adds {
            (self.new_name, self.wants_focus) = (Some(String::new()), true);
        }
        if !document.others.is_empty() {
            self.tabs(ui, document);
        }
        self.name_field(ui, actions);
        finds
    }

    fn tabs(&mut self, ui: &mut Ui, document: &mut Document) {
        let (shown, mut chosen) = (document.shown().id, None);
        let area = ScrollArea::vertical().id_salt("files").auto_shrink([false, true]);
        area.max_height(TABS_HEIGHT).min_scrolled_height(0.0).show(ui, |ui| {
            ui.spacing_mut().item_spacing = egui::Vec2::splat(2.0);
            ui.spacing_mut().interact_size.y = 22.0;
            ui.horizontal_wrapped(|ui| {
                for buffer in document.buffers() {
                    let tab = tab(ui, buffer, buffer.id == shown);
                    if buffer.id == shown && self.scrolled_to.replace(shown) != Some(shown) {
                        tab.scroll_to_me(None);
                    }
                    chosen = tab.clicked().then_some(buffer.id).or(chosen);
                }
            });
        });
        document.shown = chosen.unwrap_or(shown);
    }

    fn name_field(&mut self, ui: &mut Ui, actions: &mut Vec<Action>) {
        let Some(name) = &mut self.new_name else { return };
        let (mut is_clicked, mut is_entered, mut is_cancelled) = (false, false, false);
        let mut is_escaped = false;
        let buttons = |ui: &mut Ui| {
            is_cancelled = ui.add(Button::new("Cancel").compact()).clicked();
            is_clicked = ui.add(Button::new("Add the file").primary().compact()).clicked();
        };
        look::bar(ui, buttons, |ui| {
            let field = TextEdit::singleline(name).font(font::figures());
            let field = field.hint_text("A name, such as motor.ino or pins.h");
            let field = ui.add(field.desired_width(f32::INFINITY)).accessible_name("File name");
            let left_by = |key| {
                field.lost_focus() && ui.input_mut(|it| it.consume_key(egui::Modifiers::NONE, key))
            };
            (is_entered, is_escaped) = (left_by(Key::Enter), left_by(Key::Escape));
            if std::mem::replace(&mut self.wants_focus, is_entered) {
                field.request_focus();
            }
        });
        if is_cancelled || is_escaped {
            self.new_name = None;
        } else if (is_clicked || is_entered) && !name.trim().is_empty() {
            actions.push(Action::AddFile(name.trim().into()));
        }
    }
}

fn tab(ui: &mut Ui, buffer: &Buffer, is_shown: bool) -> egui::Response {
    let label = format!("Tab {}", buffer.name);
    let text = format!("{}{}", buffer.name, if buffer.is_edited() { " *" } else { "" });
    let mut button = Button::new(&label).text(&text).quiet().compact().selected(is_shown);
    let severities = buffer.findings.iter().map(|finding| finding.severity);
    if let Some(worst) = severities.min_by_key(|severity| *severity != Severity::Error) {
        let (icon, color) = super::symbol(ui, worst);
        button = button.icon(icon).icon_color(color);
    }
    let tab = ui.add(button);
    match &buffer.path {
        Some(path) => tab.on_hover_text(path.display().to_string()),
        None => tab,
    }
}

fn file_menu(
    ui: &mut Ui,
    document: &Document,
    drafts: &[Draft],
    recent: &[PathBuf],
    actions: &mut Vec<Action>,
) {
    ui.menu_button("New", |ui| {
        if ui.button("Arduino sketch").clicked() {
            actions.push(Action::NewSketch);
        }
        for lang in Lang::ALL {
            if ui.button(lang.name()).clicked() {
                actions.push(Action::New(lang));
            }
        }
    });
    if ui.add_enabled(document.kind != Kind::Image, egui::Button::new("Save as…")).clicked() {
        actions.push(Action::Ask(Purpose::SaveProgram));
    }
    if ui.button("Export the circuit…").clicked() {
        actions.push(Action::Ask(Purpose::SaveDiagram));
    }
    if !recent.is_empty() {
        ui.separator();
        look::caption(ui, "Recent projects");
    }
    for path in recent.iter().filter(|path| unosim_project::disk::exists(path)) {
        // Many projects have a sketch.ino or a main.bas.
        let folder = path.parent().map(file_name).unwrap_or_default();
        let item = ui.button(format!("{} in {folder}", file_name(path)));
        if item.on_hover_text(path.display().to_string()).clicked() {
            actions.push(Action::Open(path.clone()));
        }
    }
    if !drafts.is_empty() {
        ui.separator();
        look::caption(ui, "Unsaved drafts");
    }
    ScrollArea::vertical().max_height(300.0).show(ui, |ui| {
        for draft in drafts {
            ui.horizontal(|ui| {
                if ui
                    .add(
                        Button::symbol(
                            Icon::Cross,
                            &format!("Delete the draft of {}", draft.name()),
                        )
                        .compact(),
                    )
                    .clicked()
                {
                    actions.push(Action::DeleteDraft(draft.file.clone()));
                }
                let preview: String = draft.text().chars().take(400).collect();
                let item = ui.button(format!("Draft of {}", draft.name()));
                if item.on_hover_text(RichText::new(preview).monospace()).clicked() {
                    actions.push(Action::RestoreDraft(draft.file.clone()));
                }
            });
        }
    });
}
