//! The firmware that PlatformIO has built, if it is certain to be of the sources as they are now.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use walkdir::WalkDir;

use super::super::includes::includes;
use super::{Config, Environment};
use crate::disk::is_hidden;
use crate::files::paths::{children, or_current};
use crate::files::{extension, read_bytes};

/// PlatformIO writes its checksum and then compiles, which takes longer than this. A copy or a
/// checkout writes both at once, and then the files' times tell nothing.
const SHORTEST_BUILD: Duration = Duration::from_millis(250);

/// A project with more files is not searched to its end, and so is built anew.
const SEARCHED: usize = 100_000;

/// A larger file is data, and includes nothing.
const SOURCE_MIB: u64 = 1;

pub fn fresh(config: &Config, environment: &Environment) -> Option<PathBuf> {
    let folder = &environment.build_folder;
    let mut images = ["firmware.elf", "firmware.hex"].into_iter().map(|name| folder.join(name));
    let (built, firmware) = images.find_map(|path| Some((time(&path)?, path)))?;
    let started = time(&folder.with_file_name("project.checksum"));
    let is_copy = started.is_some_and(|started| built < started + SHORTEST_BUILD);
    // `pio test` leaves its test program under the same name.
    let is_doubtful = is_copy || built > SystemTime::now() || folder.join("test").exists();
    (!is_doubtful && is_newest(config, environment, built)).then_some(firmware)
}

/// A folder's own time shows that a file has been removed or moved in.
fn is_newest(config: &Config, environment: &Environment, built: SystemTime) -> bool {
    let source_folder = config.source_folder();
    let settings = children(config.root()).into_iter().filter(|it| extension(it) == "ini");
    let Environment { include_folders, library_folders, libraries, unfollowed, .. } = environment;
    let folders = [&source_folder].into_iter().chain(include_folders).chain(library_folders);
    let before_wildcard = |path: &PathBuf| {
        path.iter().take_while(|name| !name.to_string_lossy().contains(['*', '?'])).collect()
    };
    let inputs = settings.chain(folders.chain(libraries).cloned());
    let inputs = inputs.chain(unfollowed.iter().map(before_wildcard));
    let walk = |input: PathBuf| {
        let walk = WalkDir::new(or_current(&input)).follow_links(true).into_iter();
        walk.filter_entry(|entry| entry.depth() == 0 || !is_hidden(entry.path()))
    };
    let entries = inputs.filter(|it| or_current(it).exists()).flat_map(walk);
    let is_older = |path: &Path| {
        // A file that was saved during the build is older than the firmware, but not its object.
        let inside = path.strip_prefix(or_current(&source_folder)).ok();
        let object = inside.map(|it| environment.build_folder.join("src").join(it));
        let compiled = object.and_then(|it| time(&it.with_added_extension("o")));
        time(path).is_some_and(|saved| saved < built && compiled.is_none_or(|it| saved < it))
    };
    let mut unread = Vec::new();
    for (count, entry) in entries.enumerate() {
        match entry {
            Ok(entry) if count < SEARCHED && is_older(entry.path()) => {
                let is_own = |it: &PathBuf| entry.path().starts_with(or_current(it));
                let is_own = is_own(&source_folder) || include_folders.iter().any(is_own);
                unread.extend(is_own.then(|| entry.into_path()));
            }
            _ => return false,
        }
    }
    included_by(unread).iter().all(|path| is_older(path))
}

/// What these files include from beside them, which `..` may lead anywhere.
fn included_by(mut unread: Vec<PathBuf>) -> BTreeSet<PathBuf> {
    let mut found = BTreeSet::new();
    while let Some(file) = unread.pop() {
        let source = file.is_file().then(|| read_bytes(&file, SOURCE_MIB).ok()).flatten();
        for include in includes(&source.unwrap_or_default()) {
            let real = file.with_file_name(include.path()).canonicalize().ok();
            unread.extend(real.filter(|real| found.insert(real.clone())));
        }
    }
    found
}

fn time(path: &Path) -> Option<SystemTime> {
    path.metadata().and_then(|file| file.modified()).ok()
}
