//! Asks for a file: by a typed path, from a list, or through the desktop's own dialog.

use std::path::{MAIN_SEPARATOR, Path, PathBuf};
use std::sync::mpsc::{Receiver, TryRecvError};

use egui::{Id, Key, Modal, RichText, ScrollArea, TextEdit, Ui};
use unosim_board::Lang;
use unosim_board::files::{FileError, extension};
use unosim_project::disk;
use unosim_scenario::suite::is_scenario_file;

use crate::look::{self, Button, palette};
use crate::model::action::Purpose;
use crate::model::document::is_diagram;
use crate::model::file_name;

const MOST_ENTRIES: usize = 5000;

/// The library does not tell a dialog that was cancelled from one that could not open.
const NO_ANSWER: &str = if cfg!(target_os = "linux") {
    "The desktop's dialog gave no file. If it did not open, install xdg-desktop-portal or zenity, or choose the file here."
} else {
    "The desktop's dialog gave no file. If it did not open, choose the file here."
};

impl Purpose {
    fn title(self) -> &'static str {
        match self {
            Self::Open => "Open a program, a project, a diagram or a scenario",
            Self::Firmware => "Open a build of nanoBASIC",
            Self::ImportEeprom => "Import an EEPROM image",
            Self::SaveProgram => "Save the program",
            Self::SaveDiagram => "Export the circuit as a diagram",
            Self::SaveScenario => "Save the scenario",
            Self::ExportEeprom => "Export the EEPROM: raw, or Intel HEX as .eep",
            Self::ExportVcd => "Export the waveforms",
        }
    }

    pub fn writes(self) -> bool {
        !matches!(self, Self::Open | Self::Firmware | Self::ImportEeprom)
    }

    fn lists(self, file: &Path) -> bool {
        let is_one_of = |extensions: &[&str]| extensions.contains(&extension(file).as_str());
        match self {
            Self::Open | Self::SaveProgram => {
                Lang::of(file).is_some()
                    || is_scenario_file(file)
                    || is_one_of(&["hex", "elf", "ino", "cpp"])
                    || self == Self::Open && (is_one_of(&["zip"]) || is_diagram(file))
            }
            Self::Firmware => is_one_of(&["hex", "elf"]),
            Self::ImportEeprom | Self::ExportEeprom => is_one_of(&["bin", "eep", "hex"]),
            Self::SaveDiagram => is_diagram(file),
            Self::SaveScenario => is_scenario_file(file),
            Self::ExportVcd => is_one_of(&["vcd"]),
        }
    }
}

pub enum Answer {
    Pending,
    Cancelled,
    Chosen(PathBuf),
}

pub struct FileDialog {
    pub purpose: Purpose,
    typed: String,
    /// Given to a name that is typed without one.
    extension: String,
    /// The folder that is listed, and its entries; the names of folders end in a separator.
    listed: (PathBuf, Vec<String>),
    desktop: Option<Receiver<Option<PathBuf>>>,
    wants_focus: bool,
    /// Why the last choice did not work.
    refusal: Option<String>,
}

impl FileDialog {
    pub fn new(purpose: Purpose, folder: &Path, name: &str) -> Self {
        let typed = folder.join(name).display().to_string();
        Self {
            purpose,
            typed,
            extension: extension(name.as_ref()),
            listed: Default::default(),
            desktop: None,
            wants_focus: true,
            refusal: None,
        }
    }

    /// Keeps the dialog open, with the reason.
    pub fn refuse(&mut self, error: &FileError) {
        (self.refusal, self.wants_focus) = (Some(error.to_string()), true);
    }

    fn path(&self) -> PathBuf {
        let typed = self.typed.trim();
        let at_home =
            typed.strip_prefix("~/").zip(disk::home_dir()).map(|(rest, home)| home.join(rest));
        let path = at_home.unwrap_or_else(|| typed.into());
        if path.extension().is_none() && !disk::exists(&path) {
            path.with_extension(&self.extension)
        } else {
            path
        }
    }

    pub fn show(&mut self, ctx: &egui::Context) -> Answer {
        let answer = self.desktop.as_ref().map(Receiver::try_recv);
        if let Some(answer) = answer.filter(|it| *it != Err(TryRecvError::Empty)) {
            self.desktop = None;
            match answer {
                Ok(Some(path)) => return Answer::Chosen(path),
                _ => (self.refusal, self.wants_focus) = (Some(NO_ANSWER.into()), true),
            }
        }
        let frame = egui::Frame::popup(&ctx.global_style()).inner_margin(16);
        let modal =
            Modal::new(Id::unique("file dialog")).frame(frame).show(ctx, |ui| self.contents(ui));
        if modal.should_close() { Answer::Cancelled } else { modal.inner }
    }

    fn contents(&mut self, ui: &mut Ui) -> Answer {
        ui.set_width(540.0);
        ui.heading(self.purpose.title());
        let field = TextEdit::singleline(&mut self.typed)
            .desired_width(f32::INFINITY)
            .margin(6)
            .font(look::font::figures());
        let mut output = field.show(ui);
        let field = output.response.response.accessible_name("Path");
        if self.wants_focus && !ui.is_sizing_pass() {
            self.wants_focus = false;
            field.request_focus();
            let end = egui::text::CCursor::end_of_str(&self.typed);
            output.state.cursor.set_char_range(Some(egui::text::CCursorRange::one(end)));
            output.state.store(ui.ctx(), field.id);
        }
        let is_entered = field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
        let is_picked = self.list(ui);

        let path = self.path();
        let replaces = self.purpose.writes() && disk::is_file(&path);
        let marks = [&(file_name(&path) + ".ino"), "diagram.json", "platformio.ini", "wokwi.toml"];
        let is_project = self.purpose == Purpose::Open
            && marks.iter().any(|name| disk::is_file(&path.join(name)));
        let is_folder = disk::is_dir(&path);
        let is_valid =
            !self.typed.trim().is_empty() && (!is_folder || self.purpose == Purpose::Open);
        self.refusal.take_if(|_| field.changed());
        if self.desktop.is_some() {
            look::muted(ui, "Waiting for the desktop's dialog, which may be behind this window.");
        } else if let Some(refusal) = &self.refusal {
            ui.label(RichText::new(refusal).color(palette(ui).bad));
        } else if replaces {
            ui.label(
                RichText::new(format!("{} exists already.", file_name(&path)))
                    .color(palette(ui).signal),
            );
        } else if self.purpose == Purpose::SaveProgram {
            look::muted(ui, "The extension sets the language: .bas is BASIC, and .ino a sketch.");
        }
        // Replacing a file takes a click on the button that says so.
        let mut answer =
            if is_valid && !replaces && (!is_folder || is_project) && (is_entered || is_picked) {
                Answer::Chosen(path.clone())
            } else {
                Answer::Pending
            };
        self.wants_focus |= is_entered;
        let verb = match (self.purpose.writes(), replaces) {
            (false, _) if is_folder => "Open this folder",
            (false, _) => "Open this file",
            (true, false) => "Save here",
            (true, true) => "Replace it",
        };
        let buttons = |ui: &mut Ui| {
            if ui.add_enabled(is_valid, Button::new(verb).primary()).clicked() {
                answer = Answer::Chosen(path);
            }
            if ui.add(Button::new("Cancel")).clicked() {
                answer = Answer::Cancelled;
            }
        };
        look::bar(ui, buttons, |ui| {
            #[cfg(target_family = "wasm")]
            if self.purpose.writes() {
                look::muted(ui, "It is kept in this browser.");
            } else if ui.add(Button::new("From this computer…")).clicked() {
                crate::model::host::pick_files(self.purpose == Purpose::Open);
            }
            #[cfg(not(target_family = "wasm"))]
            if ui
                .add_enabled(
                    self.desktop.is_none(),
                    Button::new("Use the desktop's dialog…").quiet(),
                )
                .clicked()
            {
                self.ask_desktop(ui.ctx().clone());
            }
        });
        answer
    }

    /// Says whether a file was double-clicked.
    fn list(&mut self, ui: &mut Ui) -> bool {
        let path = self.path();
        let folder = if disk::is_dir(&path) { &path } else { path.parent().unwrap_or(&path) };
        if self.listed.0 != folder {
            self.listed = (folder.to_owned(), entries(folder, self.purpose));
        }
        let (mut is_picked, names) = (false, &self.listed.1);
        let kept_name = if self.purpose.writes() && !disk::is_dir(&path) {
            file_name(&path)
        } else {
            String::new()
        };
        look::well(ui).show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            let area = ScrollArea::vertical()
                .auto_shrink(false)
                .max_height(220.0)
                .min_scrolled_height(220.0);
            area.show_rows(ui, 22.0, names.len(), |ui, rows| {
                for name in &names[rows] {
                    let item = ui.selectable_label(*name == file_name(&path), name);
                    is_picked |= item.double_clicked() && !name.ends_with(MAIN_SEPARATOR);
                    if item.clicked() {
                        let chosen = match name.strip_suffix(MAIN_SEPARATOR) {
                            Some("..") => folder.parent().unwrap_or(folder).join(&kept_name),
                            Some(inner) => folder.join(inner).join(&kept_name),
                            None => folder.join(name),
                        };
                        (self.typed, self.wants_focus) = (chosen.display().to_string(), true);
                    }
                }
            });
        });
        is_picked
    }

    #[cfg(not(target_family = "wasm"))]
    fn ask_desktop(&mut self, ctx: egui::Context) {
        let (purpose, path) = (self.purpose, self.path());
        let dialog =
            rfd::AsyncFileDialog::new().set_title(purpose.title()).set_directory(&self.listed.0);
        let (reply, answer) = std::sync::mpsc::channel();
        self.desktop = Some(answer);
        std::thread::spawn(move || {
            let file = match purpose.writes() {
                true => pollster::block_on(dialog.set_file_name(file_name(&path)).save_file()),
                false => pollster::block_on(dialog.pick_file()),
            };
            let _ = reply.send(file.map(|file| file.path().to_owned()));
            ctx.request_repaint();
        });
    }
}

fn entries(folder: &Path, purpose: Purpose) -> Vec<String> {
    let paths = disk::read_dir(folder).unwrap_or_default().into_iter();
    let names = paths.filter_map(|path| match disk::is_dir(&path) {
        true => Some(format!("{}{MAIN_SEPARATOR}", file_name(&path))),
        false => purpose.lists(&path).then(|| file_name(&path)),
    });
    let mut names: Vec<_> =
        names.filter(|name| !name.starts_with('.')).take(MOST_ENTRIES).collect();
    names.sort_by_cached_key(|name| (!name.ends_with(MAIN_SEPARATOR), name.to_lowercase()));
    names.insert(0, format!("..{MAIN_SEPARATOR}"));
    names
}

#[cfg(test)]
mod tests {
    use egui_kittest::Harness;
    use egui_kittest::kittest::Queryable;

    use super::*;

    #[test]
    fn a_desktop_dialog_that_gives_nothing_or_dies_is_reported() {
        for answers in [true, false] {
            let folder = tempfile::tempdir().unwrap();
            let (reply, answer) = std::sync::mpsc::channel();
            let mut dialog = FileDialog::new(Purpose::Open, folder.path(), "");
            dialog.desktop = Some(answer);
            let builder = Harness::builder().with_context_setup(look::install);
            let mut harness = builder.build_ui(|ui| drop(dialog.show(ui.ctx())));
            harness.run_steps(2);
            assert!(harness.query_by_label_contains("Waiting for the desktop's").is_some());
            if answers {
                reply.send(None).unwrap();
            }
            drop(reply);
            harness.run_steps(2);
            assert!(harness.query_by_label_contains("gave no file").is_some());
        }
    }
}
