//! Unsaved work, kept in the user's data folder so that no close, reload or crash loses it.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};
use unosim_board::files::text::TextFile;
use unosim_board::files::{FileError, read_bytes, write_atomically};
use unosim_circuit::Diagram;
use unosim_project::{Project, disk};
use unosim_scenario::examples;
use web_time::{SystemTime, UNIX_EPOCH};

use super::buffer::Buffer;
use super::document::{Document, Kind};
use super::drawing::Drawing;

/// The versions of a draft's JSON. Drafts of another are left alone, so a release that knows only
/// the first does not restore half of a sketch, or a program without its circuit.
const ONE_FILE: u32 = 1;
const SEVERAL_FILES: u32 = 2;
const WITH_CIRCUIT: u32 = 3;
const LIMIT_MIB: u64 = 64;

#[derive(Clone, PartialEq, Serialize, Deserialize)]
struct DraftFile {
    name: String,
    path: Option<PathBuf>,
    text: String,
}

impl DraftFile {
    fn of(buffer: &Buffer) -> Self {
        Self { name: buffer.name.clone(), path: for_json(&buffer.path), text: buffer.text.clone() }
    }
}

/// JSON can't hold every path, and the text matters more.
fn for_json(path: &Option<PathBuf>) -> Option<PathBuf> {
    path.clone().filter(|path| path.to_str().is_some())
}

/// A document's unsaved edits.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
struct Edits {
    version: u32,
    #[serde(flatten)]
    main: DraftFile,
    /// `None` for a sketch.
    lang: Option<String>,
    /// Whether only other files have edits, so that the main file's own text counts.
    #[serde(default)]
    is_main_saved: bool,
    /// A sketch's other files, as far as they are not saved.
    #[serde(default)]
    others: Vec<DraftFile>,
    /// What the user opened: a folder may stand for more files than its main file does.
    #[serde(default)]
    project: Option<PathBuf>,
    /// The text of its diagram, as far as that is not saved.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    circuit: Option<String>,
    /// The diagram's file.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    diagram: Option<PathBuf>,
}

impl Edits {
    fn of(document: &Document) -> Option<Self> {
        if !document.is_edited() {
            return None;
        }
        let is_unsaved = |buffer: &&Buffer| buffer.is_edited() || for_json(&buffer.path).is_none();
        let others: Vec<_> = document.others.iter().filter(is_unsaved).map(DraftFile::of).collect();
        let circuit = &document.circuit;
        let has_circuit = circuit.is_edited() || circuit.path.is_none() && !circuit.is_bare();
        Some(Self {
            version: match (has_circuit, others.is_empty()) {
                (true, _) => WITH_CIRCUIT,
                (false, false) => SEVERAL_FILES,
                (false, true) => ONE_FILE,
            },
            circuit: has_circuit.then(|| circuit.json().into()),
            diagram: for_json(&circuit.path),
            main: DraftFile::of(&document.main),
            lang: document.lang().map(|lang| lang.name().into()),
            is_main_saved: !is_unsaved(&&document.main),
            others,
            project: for_json(&document.project.as_ref().map(Project::name)),
        })
    }
}

#[derive(Clone)]
pub struct Draft {
    /// The file that holds it.
    pub file: PathBuf,
    edits: Edits,
}

impl Draft {
    fn read(file: PathBuf) -> Option<Self> {
        let edits: Edits = serde_json::from_slice(&read_bytes(&file, LIMIT_MIB).ok()?).ok()?;
        let compiles = |json| Diagram::parse(json).and_then(unosim_parts::compile).is_ok();
        let is_whole = edits.circuit.as_deref().is_none_or(compiles);
        let is_known = (ONE_FILE..=WITH_CIRCUIT).contains(&edits.version);
        (is_known && is_whole).then_some(Self { file, edits })
    }

    pub fn name(&self) -> &str {
        &self.edits.main.name
    }

    /// The text of its first edited file.
    pub fn text(&self) -> &str {
        let other = self.edits.others.first().filter(|_| self.edits.is_main_saved);
        &other.unwrap_or(&self.edits.main).text
    }

    /// The document, as edited against what its files hold now.
    pub fn document(&self) -> Document {
        let Edits { main, lang, is_main_saved, others, project, circuit, diagram, .. } =
            &self.edits;
        let lang = lang.as_ref().and_then(|lang| lang.parse().ok());
        let opened = project.iter().chain(&main.path).map(|path| Document::open(path, lang));
        let on_disk = opened.flatten().find(|document| document.main.path == main.path);
        let is_main_saved = *is_main_saved && on_disk.is_some();
        let kind = lang.map_or(Kind::Sketch, Kind::Source);
        let example = || examples::named(&main.name).map(Document::of_example);
        let known =
            on_disk.or_else(|| example().filter(|it| it.kind == kind && main.path.is_none()));
        let mut document = known.unwrap_or_else(|| Document::loose(&main.name, "", kind));
        if !is_main_saved {
            (document.main.path, document.main.text) = (main.path.clone(), main.text.clone());
        }
        for DraftFile { name, path, text } in others {
            let is_it = |it: &Buffer| it.path == *path && it.name == *name;
            let index = document.others.iter().position(is_it).unwrap_or_else(|| {
                let saved = path.as_deref().and_then(|path| TextFile::read(path).ok());
                let TextFile { text, line_end } = saved.unwrap_or_default();
                let beside = || Some(main.path.as_ref()?.with_file_name(name));
                let path = path.clone().or_else(beside);
                document.others.push(Buffer { path, line_end, ..Buffer::loose(name, &text) });
                document.others.len() - 1
            });
            document.others[index].text.clone_from(text);
        }
        if let Some(path) = diagram.as_deref().filter(|path| disk::exists(path)) {
            document.circuit = Drawing::open(path);
        }
        // `Draft::read` has seen that it compiles.
        let _ = circuit.as_deref().map(|it| document.circuit.restore(it));
        let edited = document.buffers().find(|buffer| buffer.is_edited());
        document.shown = edited.unwrap_or(&document.main).id;
        document
    }
}

pub struct Drafts {
    folder: PathBuf,
    /// Those of other documents than the open one, newest first.
    pub others: Vec<Draft>,
    /// The open document's file, and what is in it.
    current: Option<Draft>,
}

impl Drafts {
    pub fn open(folder: PathBuf) -> Self {
        let mut drafts = Self { folder, others: Vec::new(), current: None };
        drafts.list();
        drafts
    }

    fn list(&mut self) {
        let mut files = disk::read_dir(&self.folder).unwrap_or_default();
        files.sort_by(|a, b| b.cmp(a));
        self.others = files.into_iter().filter_map(Draft::read).collect();
    }

    /// Whether [`Drafts::keep`] has anything to do.
    pub fn lags(&self, document: &Document) -> bool {
        self.current.as_ref().map(|draft| &draft.edits) != Edits::of(document).as_ref()
    }

    /// Whether it is the circuit that [`Drafts::keep`] has yet to write.
    pub fn lags_in_circuit(&self, document: &Document) -> bool {
        let kept = self.current.as_ref().and_then(|draft| draft.edits.circuit.as_deref());
        document.circuit.is_edited() && kept != Some(document.circuit.json())
    }

    /// The open document's draft, if it has one.
    pub fn current_file(&self) -> Option<&Path> {
        self.current.as_ref().map(|draft| &*draft.file)
    }

    /// Writes the open document's edits, or removes its draft once it has none.
    pub fn keep(&mut self, document: &Document) -> Result<(), FileError> {
        let Some(edits) = Edits::of(document) else {
            // One that stays behind does no harm.
            let _ = self.current.take().map(|draft| disk::remove_file(&draft.file));
            return Ok(());
        };
        let file = self.current.as_ref().map_or_else(|| self.new_file(), |it| it.file.clone());
        self.write(&file, &edits)?;
        self.current = Some(Draft { file, edits });
        Ok(())
    }

    /// Keeps the edits of another document than the open one, and returns their file.
    pub fn keep_other(&mut self, document: &Document) -> Result<Option<PathBuf>, FileError> {
        let Some(edits) = Edits::of(document) else { return Ok(None) };
        let file = self.new_file();
        self.write(&file, &edits)?;
        self.others.insert(0, Draft { file: file.clone(), edits });
        Ok(Some(file))
    }

    fn write(&self, file: &Path, edits: &Edits) -> Result<(), FileError> {
        let json = serde_json::to_vec_pretty(edits).map_err(|error| FileError::new(file, error))?;
        disk::create_dir_all(&self.folder)
            .map_err(|error| FileError::writing(&self.folder, error))?;
        write_atomically(file, &json)
    }

    /// Keeps the edits of a document that is about to be closed, and returns their file.
    pub fn shelve(&mut self, document: &Document) -> Result<Option<PathBuf>, FileError> {
        self.keep(document)?;
        self.list();
        Ok(self.current.take().map(|draft| draft.file))
    }

    /// Makes a draft the open document's.
    pub fn adopt(&mut self, draft: &Draft) {
        self.others.retain(|other| other.file != draft.file);
        // Under a new name, since the window that wrote it may still be open.
        let file = self.new_file();
        let file = disk::rename(&draft.file, &file).map_or(draft.file.clone(), |()| file);
        self.current = Some(Draft { file, edits: draft.edits.clone() });
    }

    pub fn delete(&mut self, file: &Path) -> Result<(), FileError> {
        self.others.retain(|draft| draft.file != file);
        disk::remove_file(file).map_err(|error| FileError::writing(file, error))
    }

    /// A name that no other window will choose.
    fn new_file(&self) -> PathBuf {
        let now = SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default().as_micros();
        #[cfg(not(target_family = "wasm"))]
        let window = std::process::id();
        #[cfg(target_family = "wasm")]
        let window = 0_u32;
        // A browser's clock counts only milliseconds.
        let numbered =
            |number: u32| self.folder.join(format!("{now}-{}.json", window.wrapping_add(number)));
        (0..).map(numbered).find(|file| !disk::exists(file)).unwrap_or_default()
    }
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    #[test]
    fn drafts_that_are_damaged_or_of_a_later_version_are_left_alone() {
        let folder = tempfile::tempdir().unwrap();
        let json =
            |version| format!(r#"{{"version": {version}, "name": "v{version}", "text": ""}}"#);
        for (name, text) in [("1.json", json(1)), ("2.json", json(4)), ("3.json", "{".into())] {
            fs::write(folder.path().join(name), text).unwrap();
        }
        let drafts = Drafts::open(folder.path().into());
        assert_eq!(Vec::from_iter(drafts.others.iter().map(Draft::name)), ["v1"]);
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 3);
    }
}
