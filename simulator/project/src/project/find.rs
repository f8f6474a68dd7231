//! Which program a folder stands for.

use std::collections::VecDeque;
use std::path::{Path, PathBuf};
use std::time::Duration;

use super::wokwi::{self, NoFirmware};
use crate::diagnostic::{Grade, escape_path};
use crate::files::paths::{children, file_in};
use crate::files::{FileError, extension};
use crate::program::is_image;
use crate::{Diagnostic, Lang, Sketch, disk};

/// How far below a folder its only program is looked for, and in how many folders.
const DEPTH: usize = 4;
const FOLDERS: usize = 2000;

/// How many candidates a message lists.
const LISTED: usize = 20;

/// A checkout or an unpacking gives files times that differ by less than this.
const SAME_TIME: Duration = Duration::from_secs(60);

/// Folders that hold other people's code, or a project's by-products.
const PASSED_OVER: [&str; 5] = ["__MACOSX", "lib", "libraries", "node_modules", "target"];

/// A folder's program.
pub struct Found {
    pub file: PathBuf,
    pub warnings: Vec<Diagnostic>,
}

pub fn program(folder: &Path) -> Result<Found, FileError> {
    let (mut unused_manifest, mut warnings) = (None, Vec::new());
    match file_in(folder, wokwi::MANIFEST).map(|manifest| wokwi::firmware(&manifest)) {
        Some(Ok(file)) => {
            let warnings = staleness(&file, folder).into_iter().collect();
            return Ok(Found { file, warnings });
        }
        Some(Err(NoFirmware::Malformed(mut error))) => {
            unused_manifest = Some(error.clone());
            error.grade = Some(Grade::Warning);
            warnings.push(*error);
        }
        Some(Err(NoFirmware::NotBuilt(error))) => unused_manifest = Some(error),
        None => {}
    }
    match (&candidates(folder)[..], unused_manifest) {
        ([only], _) if disk::is_dir(only) => program(only),
        ([only], _) => Ok(Found { file: only.clone(), warnings }),
        ([], Some(error)) => {
            let Diagnostic { file, line, message, help, .. } = *error;
            let cause = help.iter().fold(message, |message, help| format!("{message}; {help}"));
            Err(FileError { path: file.unwrap_or_default(), line, cause })
        }
        ([], None) => Err(FileError::new(
            folder,
            "it holds no program: no .ino file, wokwi.toml or platformio.ini, and no .bas, .hex, \
             .elf, .nano7, .atto, .snh or .regvm file",
        )),
        (several, _) => Err(FileError::new(folder, listing(several))),
    }
}

/// Whether the folder's program, firmware apart, is a sketch.
pub fn has_sketch(folder: &Path) -> bool {
    matches!(&candidates(folder)[..], [only] if Sketch::is_source(only))
}

fn listing(candidates: &[PathBuf]) -> String {
    let mut text = String::from("it holds several programs; name the one to run:");
    text.extend(candidates.iter().take(LISTED).map(|path| format!("\n  {}", escape_path(path))));
    if candidates.len() > LISTED {
        text += &format!("\n  and {} more", candidates.len() - LISTED);
    }
    text
}

/// The programs right in the folder, or else those below it. A folder among them has a wokwi.toml.
fn candidates(top: &Path) -> Vec<PathBuf> {
    let (mut found, mut unsearched) = (Vec::new(), VecDeque::from([(top.to_owned(), 0)]));
    for _ in 0..FOLDERS {
        let Some((folder, depth)) = unsearched.pop_front() else { break };
        let own = if depth > 0 && file_in(&folder, wokwi::MANIFEST).is_some() {
            vec![folder.clone()]
        } else {
            programs_in(&folder)
        };
        if own.is_empty() && depth < DEPTH {
            let below = children(&folder).into_iter().filter(|path| is_searched(path));
            unsearched.extend(below.map(|folder| (folder, depth + 1)));
        }
        found.extend(own);
    }
    // An image elsewhere in the tree is what the sources were built into.
    if found.iter().any(|path| Sketch::is_source(path)) {
        found.retain(|path| !is_image(path));
    }
    found.sort();
    found
}

fn is_searched(path: &Path) -> bool {
    disk::is_dir(path)
        && !disk::is_symlink(path)
        && !PASSED_OVER.iter().any(|name| path.ends_with(name))
}

fn programs_in(folder: &Path) -> Vec<PathBuf> {
    let sketches = Sketch::main_files(folder);
    if !sketches.is_empty() {
        return sketches;
    }
    // Arduino's tools leave one program as an ELF, a HEX, and a HEX with the bootloader.
    let is_copy = |path: &Path| {
        extension(path) == "hex"
            && (disk::is_file(&path.with_extension("elf"))
                || path.to_string_lossy().ends_with(".with_bootloader.hex"))
    };
    let is_image =
        |path: &Path| matches!(extension(path).as_str(), "hex" | "elf") || path.ends_with("a.out");
    let is_program = |path: &Path| Lang::of(path).is_some() || is_image(path) && !is_copy(path);
    children(folder).into_iter().filter(|path| disk::is_file(path) && is_program(path)).collect()
}

/// Testing an old build would pass or fail for the wrong reason.
fn staleness(firmware: &Path, folder: &Path) -> Option<Diagnostic> {
    let time = |path: &Path| disk::metadata(path).ok()?.modified;
    let [sketch] = &Sketch::main_files(folder)[..] else { return None };
    let files = Sketch::files(sketch).unwrap_or_default();
    let sketch = files.iter().max_by_key(|file| time(file)).unwrap_or(sketch);
    let lead = time(sketch)?.duration_since(time(firmware)?).ok()?;
    let sketch = escape_path(sketch);
    (lead > SAME_TIME).then(|| {
        Diagnostic::warning(format!("wokwi.toml names this firmware, which is older than {sketch}"))
            .at(firmware, None)
            .help("build it again, or name the sketch itself")
    })
}
