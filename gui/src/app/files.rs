//! Opening files, and asking for them.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use unosim_board::files::{FileError, Output, write_atomically};
use unosim_board::{Eeprom, Firmware, Image, Input};
use unosim_project::diagnostic::Grade;
use unosim_project::{Diagnostic, Place, disk};
use unosim_scenario::examples::Example;
use unosim_scenario::suite::is_scenario_file;

use super::App;
use super::layout::Tab;
use crate::model::action::{Action, Purpose};
use crate::model::document::{Document, Kind};
use crate::model::file_name;
use crate::model::notices::{Notice, Tone, Topic};
use crate::model::test::Test;
use crate::panels::file_dialog::{Answer, FileDialog};

/// A zip is opened as a lasting copy in the data folder, where edits can be saved.
pub(super) fn unzipped(
    path: &Path,
    data_folder: &Path,
) -> Result<(PathBuf, Option<Notice>), FileError> {
    let copy = Place::unpack_into(path, &data_folder.join("projects"))?;
    let notice = Place::zip_of(path).map(|zip| {
        let title = format!("This is a copy of {}", file_name(zip));
        let text = format!("The zip stays as it is. Your edits are kept in {}", copy.display());
        Notice::new(Tone::News, Topic::Conflict, title, text)
    });
    Ok((copy, notice))
}

impl App {
    pub(super) fn open_file(&mut self, path: &Path) {
        let unzipped = unzipped(path, &self.data_folder);
        let Some((path, notice)) = self.succeeded("The file was not opened", unzipped) else {
            return;
        };
        self.open_unzipped(&path);
        notice.into_iter().for_each(|notice| self.simulation.notices.add(notice));
    }

    fn open_unzipped(&mut self, path: &Path) {
        if is_scenario_file(path) {
            return self.open_scenario(path);
        }
        if let Some(document) =
            self.succeeded("The file was not opened", Document::open(path, None))
            && self.replace_document(document)
        {
            self.run();
        }
    }

    pub(super) fn open_example(&mut self, example: &'static Example) {
        if self.replace_document(Document::of_example(example)) {
            self.test = Test::of_example(example);
            self.run();
        }
    }

    /// Edits become a draft. If they can't, the old document stays and this is false.
    pub(super) fn replace_document(&mut self, document: Document) -> bool {
        if !self.shelve_edits() {
            return false;
        }
        self.test = document.main.path.as_deref().and_then(Test::beside);
        self.playback = None;
        let was_bare = std::mem::replace(&mut self.document, document).circuit.is_bare();
        self.expect_board(was_bare);
        self.panels.canvas.reset();
        #[cfg(target_family = "wasm")]
        self.enter_document();
        self.panels.editor.reset();
        self.panels.tab = if self.document.kind == Kind::Image { Tab::Chip } else { Tab::Program };
        self.watch_files();
        self.warn_of_document();
        true
    }

    pub(super) fn add_file(&mut self, name: &str) {
        let added = self.document.add_file(name);
        if self.succeeded("The file was not added", added).is_none() {
            return;
        }
        self.simulation.notices.withdraw(Topic::Outcome);
        self.panels.editor.file_was_added();
        self.keep_watching();
        let (main, added) = (&self.document.main, self.document.shown());
        if self.document.leaves_out(added) {
            let title = format!("{} is not built yet", added.name);
            let text = format!(
                "{} is not in a folder of its name, so only the files that it includes are built with it. Saving it under another name makes such a folder.",
                main.name
            );
            let notice = Notice::new(Tone::Hint, Topic::Outcome, title, text);
            self.simulation
                .notices
                .add(notice.offering("Save as…", Action::Ask(Purpose::SaveProgram)));
        }
    }

    pub(super) fn warn_of_document(&mut self) {
        self.warn_once(&self.document.warnings());
    }

    /// Each build repeats its warnings.
    pub(super) fn warn_once(&mut self, warnings: &[Diagnostic]) {
        for warning in warnings {
            if self.document.told.contains(warning) {
                continue;
            }
            self.document.told.push(warning.clone());
            let name = warning.file.as_deref().map_or(self.document.main.name.clone(), file_name);
            let tone = if warning.grade == Some(Grade::Note) { Tone::News } else { Tone::Hint };
            let help = warning.help.as_ref().map(|help| format!("; {help}")).unwrap_or_default();
            let text = format!("{}{help}", warning.message);
            self.simulation.notices.add(Notice::new(tone, Topic::Other, name, text));
        }
    }

    pub(super) fn open_firmware(&mut self, path: &Path) -> Result<(), FileError> {
        self.set_firmware(Firmware::Image(Arc::new(Image::open(path)?)), Some(path.into()));
        Ok(())
    }

    pub(super) fn ask(&mut self, purpose: Purpose) {
        let like_document =
            |extension| file_name(&Path::new(&self.document.main.name).with_extension(extension));
        let name = match purpose {
            Purpose::SaveProgram if self.document.kind == Kind::Image => return,
            Purpose::Open | Purpose::Firmware | Purpose::ImportEeprom => String::new(),
            Purpose::SaveProgram => self.document.main.name.clone(),
            Purpose::SaveDiagram => like_document("diagram.json"),
            Purpose::SaveScenario => like_document("yaml"),
            Purpose::ExportEeprom => "eeprom.bin".into(),
            Purpose::ExportVcd => like_document("vcd"),
        };
        #[cfg(target_family = "wasm")]
        if purpose.writes() && !matches!(purpose, Purpose::SaveProgram | Purpose::SaveScenario) {
            return self.download_export(purpose, &name);
        }
        let folder = match purpose {
            Purpose::SaveProgram => self.document.folder_for_copies(),
            _ => self.document.main.path.as_deref().and_then(Path::parent),
        };
        let folder =
            folder.map(PathBuf::from).or_else(|| disk::current_dir().ok()).unwrap_or_default();
        self.dialog = Some(FileDialog::new(purpose, &folder, &name));
    }

    pub(super) fn show_dialog(&mut self) {
        let Some(dialog) = &mut self.dialog else { return };
        let purpose = dialog.purpose;
        match dialog.show(&self.ctx) {
            Answer::Pending => return,
            Answer::Cancelled => self.dialog = None,
            Answer::Chosen(path) => match self.use_file(purpose, &path) {
                Ok(()) => self.dialog = None,
                Err(error) => self.dialog.iter_mut().for_each(|dialog| dialog.refuse(&error)),
            },
        }
        self.ctx.request_repaint();
    }

    pub(super) fn use_file(&mut self, purpose: Purpose, path: &Path) -> Result<(), FileError> {
        match purpose {
            Purpose::Open => {
                disk::metadata(path).map_err(|error| FileError::reading(path, error))?;
                self.open_file(path);
                return Ok(());
            }
            Purpose::Firmware => return self.open_firmware(path),
            Purpose::ImportEeprom => {
                self.simulation
                    .apply(Input::WriteEeprom { address: 0, bytes: Eeprom::read(path)?.0.into() });
                return Ok(());
            }
            Purpose::SaveProgram => return self.save_as(path),
            Purpose::SaveScenario => return self.save_scenario(path),
            Purpose::SaveDiagram => {
                write_atomically(path, self.document.circuit.json().as_bytes())?
            }
            Purpose::ExportEeprom => {
                Output::Eeprom.vet(path)?;
                self.simulation.state.eeprom.write(path)?;
            }
            Purpose::ExportVcd => {
                Output::Waveforms.vet(path)?;
                self.simulation.past.traces.write_vcd(path, self.simulation.state.now)?;
            }
        }
        self.simulation.notices.add(Notice::saved(&file_name(path)));
        Ok(())
    }
}
