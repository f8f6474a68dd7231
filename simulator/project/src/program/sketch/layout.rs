//! Telling how a folder holds a sketch: as Arduino's tools, Wokwi or PlatformIO lay one out.

use std::path::{Path, PathBuf};

use super::platformio::{Config, PLATFORMIO_INI};
use super::sources::read_source;
use crate::disk;
use crate::files::paths::{children, file_in, or_current};
use crate::files::{FileError, extension};

/// The files that are compiled, but for tabs.
pub const UNIT_EXTENSIONS: [&str; 5] = ["c", "cc", "cpp", "cxx", "s"];

/// The files that only PlatformIO compiles, and the extension that has Arduino's tools do so.
const PLATFORMIO_UNITS: [(&str, &str); 6] =
    [("s", "S"), ("asm", "S"), ("ASM", "S"), ("spp", "S"), ("sx", "S"), ("c++", "cpp")];

/// How many of a project's files are searched for its main one.
const SEARCHED: usize = 200;

/// A longer file is data, and is not searched.
const SEARCHED_BYTES: u64 = 1 << 20;

pub enum Layout {
    /// All the sources in the main file's folder.
    Folder,
    /// The same, but some files are sketches of their own.
    SharedFolder,
    /// The main file and what it includes.
    LoneFile,
    PlatformIo(Config),
}

/// The main file of the sketch that a file or a folder stands for, and what goes with it.
pub fn of(path: &Path) -> Result<(PathBuf, Layout), FileError> {
    let is_folder = disk::is_dir(path);
    let file = if is_folder { main_file(path)? } else { path.to_owned() };
    let folder = file.parent().unwrap_or(&file);
    let config = match Config::around(&file) {
        // Arduino's tools build a tab whatever a platformio.ini says.
        Ok(Some(config)) if is_tab(&file) && config.environment().is_err() => None,
        Err(_) if is_tab(&file) => None,
        config => config?,
    };
    // A second tab stands for its sketch, but a whole sketch in the same folder for itself.
    let is_part_of = |main: &PathBuf| *main == file || is_tab(&file) && !is_main(&file);
    let (main, layout) = match (config, ino_named_like(folder).filter(is_part_of)) {
        (_, Some(main)) if !main.parent().is_some_and(|it| it.ends_with("src")) => {
            (main, Layout::Folder)
        }
        (Some(config), _) => (file, Layout::PlatformIo(config)),
        (None, Some(main)) => (main, Layout::Folder),
        _ if is_folder || is_download(&file) => (file, Layout::SharedFolder),
        _ => (file, Layout::LoneFile),
    };
    Ok((main, layout))
}

fn main_file(folder: &Path) -> Result<PathBuf, FileError> {
    match &main_files(folder)[..] {
        [main] => Ok(main.clone()),
        [] => {
            Err(FileError::new(folder, "it is a folder with no .ino file; name a program's file"))
        }
        _ => Err(FileError::new(
            folder,
            "it has several .ino files, and none has the folder's name; name the one to run",
        )),
    }
}

/// The main file of the sketch in a folder, or each file that may be one.
pub fn main_files(folder: &Path) -> Vec<PathBuf> {
    let tabs = tabs(folder);
    let mains: Vec<_> = match ino_named_like(folder) {
        Some(main) => vec![main],
        None => tabs.iter().filter(|tab| tabs.len() == 1 || is_main(tab)).cloned().collect(),
    };
    // People keep an empty tab beside `src/`, since the Arduino IDE needs one.
    let platformio = (!mains.iter().any(|main| is_main(main))).then(|| platformio_main(folder));
    if let Some(main) = platformio.flatten() {
        vec![main]
    } else if let Some(main) = mains.iter().find(|main| is_download(main)) {
        vec![main.clone()]
    } else if !tabs.is_empty() {
        if mains.is_empty() { tabs } else { mains }
    } else {
        let mut units = children(folder);
        units.retain(|path| is_unit(path) && disk::is_file(path) && defines_setup(path));
        units
    }
}

fn platformio_main(folder: &Path) -> Option<PathBuf> {
    let (manifest, sources) = match file_in(folder, PLATFORMIO_INI) {
        Some(manifest) => (manifest, None),
        None if folder.ends_with("src") => {
            (file_in(folder.parent()?, PLATFORMIO_INI)?, Some(folder.to_owned()))
        }
        None => return None,
    };
    // What is wrong with the file comes out in the build.
    let config = Config::read(&manifest).ok();
    let sources = sources.or_else(|| config.as_ref().map(Config::source_folder));
    let sources = sources.unwrap_or_else(|| folder.join("src"));
    let environment = config.and_then(|config| config.environment().ok());
    let filter = environment.map(|it| it.filter).unwrap_or_default();
    let is_compiled = |path: &Path| {
        is_any_unit(path) && filter.takes(path.strip_prefix(&sources).unwrap_or(path))
    };
    let mut files: Vec<_> = disk::files_under(&sources, |_| true)
        .filter(|path| is_tab(path) || is_compiled(path))
        .take(SEARCHED)
        .collect();
    files
        .sort_by_key(|path| (path.components().count(), path.file_stem() != Some("main".as_ref())));
    files.iter().find(|path| is_main(path)).or(files.first()).cloned()
}

/// Wokwi calls every main file sketch.ino, whatever its folder is called.
fn is_download(file: &Path) -> bool {
    let folder = file.parent().unwrap_or(file);
    file.file_name().is_some_and(|name| name.eq_ignore_ascii_case("sketch.ino"))
        && ["diagram.json", "wokwi-project.txt"].iter().any(|name| file_in(folder, name).is_some())
}

/// The `.ino` file that has its folder's name.
fn ino_named_like(folder: &Path) -> Option<PathBuf> {
    let resolved = disk::canonicalize(or_current(folder)).ok()?;
    let names = [folder.file_name(), resolved.file_name()];
    tabs(folder).into_iter().find(|tab| names.contains(&tab.file_stem()))
}

pub fn tabs(folder: &Path) -> Vec<PathBuf> {
    children(folder).into_iter().filter(|path| is_tab(path) && disk::is_file(path)).collect()
}

pub fn is_tab(path: &Path) -> bool {
    extension(path) == "ino"
}

/// A custom chip of Wokwi's is written in C too, but is no part of the firmware.
pub fn is_unit(path: &Path) -> bool {
    UNIT_EXTENSIONS.contains(&extension(path).as_str())
        && extension(&path.with_extension("")) != "chip"
}

/// The extension to add to a file that PlatformIO compiles and Arduino's tools would pass over.
pub fn lacked_extension(path: &Path) -> Option<&'static str> {
    let own = path.extension()?;
    PLATFORMIO_UNITS.into_iter().find(|(it, _)| own == *it).map(|(_, added)| added)
}

/// Whether Arduino's tools or PlatformIO compile it.
pub fn is_any_unit(path: &Path) -> bool {
    is_unit(path) || lacked_extension(path).is_some()
}

/// Whether a file has the function that a program starts with.
pub fn is_main(path: &Path) -> bool {
    defines(path, &["voidsetup(", "intmain("])
}

pub fn defines_setup(path: &Path) -> bool {
    defines(path, &["voidsetup("])
}

fn defines(path: &Path, heads: &[&str]) -> bool {
    if disk::metadata(path).is_ok_and(|file| file.len > SEARCHED_BYTES) {
        return false;
    }
    let bytes = read_source(path).map(|(bytes, _)| bytes).unwrap_or_default();
    let text = String::from_utf8_lossy(&bytes);
    let outside_blocks = text.split("/*").enumerate().map(|(index, piece)| match index {
        0 => piece,
        _ => piece.split_once("*/").map_or(piece, |(_, after)| after),
    });
    let text: String = outside_blocks.collect();
    let code = text.lines().map(|line| line.split("//").next().unwrap_or(line));
    let code: String = code.flat_map(str::split_whitespace).collect();
    heads.iter().any(|head| code.contains(head))
}
