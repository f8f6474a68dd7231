//! What the window does only in a web page: files come and go through the browser, and as links.

use std::path::{Path, PathBuf};
use std::time::Duration;

use unosim_board::files::{FileError, extension, read_bytes, write_atomically};
use unosim_board::live::Remote;
use unosim_board::{Firmware, Lang};
use unosim_project::{Place, Project, disk};

use super::App;
use crate::model::action::Purpose;
use crate::model::bundle::Bundle;
use crate::model::bundle::link::Link;
use crate::model::document::Kind;
use crate::model::file_name;
use crate::model::notices::{Notice, Tone, Topic};
use crate::model::test::Test;
use crate::model::{host, page_files};

/// In a link's folder: its own EEPROM, so that a stranger's program never writes the user's.
const LINK_EEPROM: &str = ".eeprom.bin";
/// In a link's folder: an empty file, if its BASIC is 32 bits wide.
const LINK_IS_WIDE: &str = ".nanobasic32";

const LIMIT_MIB: u64 = 256;

/// What comes from the page between frames.
pub enum Arrival {
    Files(Bundle),
    /// A link's fragment.
    Link(String),
    Error {
        title: String,
        text: String,
    },
}

impl App {
    pub(crate) fn remote(&self) -> &Remote {
        self.simulation.remote()
    }

    /// Gives the board, which here has no thread, its share of a frame.
    pub(crate) fn run_board(&self, budget: Duration) {
        // Until the jobs have been followed up, the board may be that of a program that is closed.
        if !self.loader.is_busy() {
            self.simulation.poll(budget);
        }
        if !self.simulation.state.paused {
            self.ctx.request_repaint();
        }
    }

    pub(crate) fn take_in(&mut self, arrival: Arrival) {
        match arrival {
            Arrival::Files(files) => {
                let opened = self.open_files(&files);
                self.succeeded("The file was not opened", opened);
            }
            Arrival::Link(fragment) => {
                const TITLE: &str = "The link was not opened";
                if let Some(link) = self.succeeded(TITLE, Link::read(&fragment)) {
                    let opened = self.open_link(&link);
                    self.succeeded(TITLE, opened);
                }
            }
            Arrival::Error { title, text } => {
                self.simulation.notices.add(Notice::new(Tone::Error, Topic::Other, title, text))
            }
        }
    }

    /// Several files are a project. One serves the dialog that is open, if any is.
    fn open_files(&mut self, bundle: &Bundle) -> Result<(), FileError> {
        let purpose = self.dialog.take().map(|it| it.purpose).filter(|it| !it.writes());
        let purpose = purpose.unwrap_or(Purpose::Open);
        let is_program = |name: &&PathBuf| {
            Lang::of(name).is_some() || matches!(extension(name).as_str(), "hex" | "elf" | "ino")
        };
        let names = bundle.files.keys();
        let Some(first) = names.clone().find(is_program).or(names.clone().next()) else {
            return Ok(());
        };
        // A zip is unpacked into a lasting folder, and an EEPROM's image is read once.
        let is_zip = bundle.files.len() == 1 && extension(first) == "zip";
        let passing = disk::TempDir::new().map_err(|error| FileError::writing(first, error))?;
        let is_kept = !is_zip && purpose != Purpose::ImportEeprom;
        let parent = if is_kept { page_files::HOME.as_ref() } else { passing.path() };
        let folder = bundle.place(parent, &stem(first))?;
        let path = if bundle.files.len() == 1 { folder.join(first) } else { folder };
        // The message then names the zip as the user knows it.
        if is_zip {
            Place::unpack_into(&path, &Path::new(page_files::DATA).join("projects"))
                .map_err(|error| FileError { path: first.clone(), ..error })?;
        }
        self.use_file(purpose, &path)
    }

    fn open_link(&mut self, Link { bundle, main, is_wide }: &Link) -> Result<(), FileError> {
        let folder = bundle.place(page_files::LINKS.as_ref(), &stem(main))?;
        match folder.join(LINK_IS_WIDE) {
            mark if *is_wide => write_atomically(&mark, &[])?,
            mark => drop(disk::remove_file(&mark)),
        }
        self.dialog = None;
        let main = folder.join(main);
        self.open_file(if runs(&folder, &main) { &folder } else { &main });
        Ok(())
    }

    /// Gives a document that has just been opened its EEPROM, and a link's its firmware.
    pub(super) fn enter_document(&mut self) {
        let link = self.document.main.path.as_deref().and_then(page_files::link_of);
        let eeprom = link.map_or_else(page_files::eeprom, |folder| folder.join(LINK_EEPROM));
        if let Some(is_wide) = link.map(|folder| disk::exists(&folder.join(LINK_IS_WIDE))) {
            let firmware = if is_wide { Firmware::Nanobasic32 } else { Firmware::Nanobasic };
            self.document.firmware = Some(firmware);
        }
        self.loader.order(move |builder| builder.use_eeprom(&eeprom));
    }

    pub(super) fn share(&mut self) {
        const TITLE: &str = "No link was made";
        let files = self.program_and_circuit();
        let Some((bundle, main)) = self.succeeded(TITLE, files) else { return };
        let is_basic = self.document.lang() == Some(Lang::Basic);
        if is_basic && matches!(self.firmware(), Firmware::Image(_)) {
            let cause = "A link can't hold a firmware from a file. Choose one of the others.";
            return self.simulation.notices.add(Notice::error(TITLE, cause));
        }
        let is_wide = is_basic && matches!(self.firmware(), Firmware::Nanobasic32);
        if let Some(fragment) = self.succeeded(TITLE, Link { bundle, main, is_wide }.fragment()) {
            host::show_link(&fragment);
        }
    }

    pub(super) fn download_project(&mut self) {
        let name = format!("{}.zip", stem(self.document.main.name.as_ref()));
        let zip = self.whole_project().and_then(|project| {
            project.to_zip().map_err(|error| FileError::new(name.as_ref(), error))
        });
        if let Some(zip) = self.succeeded("The project was not downloaded", zip) {
            host::download(&name, &zip);
        }
    }

    /// What the desktop would write to a file of the user's choice.
    pub(super) fn download_export(&mut self, purpose: Purpose, name: &str) {
        let path = disk::temp_dir().join(name);
        let bytes = disk::create_dir_all(&disk::temp_dir())
            .map_err(|error| FileError::writing(&path, error))
            .and_then(|()| self.use_file(purpose, &path))
            .and_then(|()| read_bytes(&path, LIMIT_MIB));
        let _ = disk::remove_file(&path);
        if let Some(bytes) = self.succeeded("The file was not downloaded", bytes) {
            host::download(name, &bytes);
        }
    }

    /// The folder that stands for the open program, if one does.
    fn project_folder(&self) -> Option<&Path> {
        let main = self.document.main.path.as_deref()?;
        page_files::project_of(main).filter(|folder| runs(folder, main))
    }

    /// What a file is called within the project.
    fn name_within(&self, path: Option<&Path>, name: &str) -> PathBuf {
        let beside = self.document.main.path.as_deref().and_then(Path::parent);
        let within = |folder| path?.strip_prefix(folder).ok();
        self.project_folder().or(beside).and_then(within).unwrap_or(name.as_ref()).into()
    }

    /// Both as they are in the window, saved or not. Also gives the main file's name.
    fn program_and_circuit(&self) -> Result<(Bundle, PathBuf), FileError> {
        let (document, mut bundle) = (&self.document, Bundle::default());
        let main = self.name_within(document.main.path.as_deref(), &document.main.name);
        if document.kind == Kind::Image {
            let lost = || FileError::new(&main, "it came with a scenario, and is in no file");
            let path = document.main.path.as_deref().ok_or_else(lost)?;
            bundle.files.insert(main.clone(), read_bytes(path, LIMIT_MIB)?);
        } else {
            for buffer in document.buffers() {
                let name = self.name_within(buffer.path.as_deref(), &buffer.name);
                bundle.files.insert(name, buffer.text.clone().into_bytes());
            }
        }
        let path = &document.circuit.path;
        if path.is_some() || !document.circuit.is_bare() {
            let usual = main.with_extension("diagram.json");
            let name = self.name_within(path.as_deref(), &usual.to_string_lossy());
            bundle.files.insert(name, document.circuit.json().into());
        }
        Ok((bundle, main))
    }

    /// With its scenario, and all else that its folder holds.
    fn whole_project(&self) -> Result<Bundle, FileError> {
        let folder = self.project_folder().map(Bundle::of_folder);
        let mut project = folder.transpose()?.unwrap_or_default();
        project.files.extend(self.program_and_circuit()?.0.files);
        // A lesson's test names its solution, and a recording's names files by where it is kept.
        let has_its_files = |test: &&Test| {
            let named = |line| {
                ["program: ", "diagram: "].iter().find_map(|key| str::strip_prefix(line, key))
            };
            test.text
                .lines()
                .filter_map(named)
                .all(|name| project.files.contains_key(Path::new(name)))
        };
        if let Some(test) = self.test.as_ref().filter(has_its_files) {
            let name = self.name_within(test.path().map(PathBuf::as_path), &test.name);
            project.files.insert(name, test.text.clone().into_bytes());
        }
        Ok(project)
    }
}

/// Whether a folder's program is this file.
fn runs(folder: &Path, file: &Path) -> bool {
    Project::open(folder).is_ok_and(|project| project.file() == file)
}

/// A file's name up to its first dot: `Blink.ino.hex` is a build of `Blink`.
fn stem(path: &Path) -> String {
    let name = file_name(path);
    name.split('.').find(|part| !part.is_empty()).unwrap_or("project").into()
}
