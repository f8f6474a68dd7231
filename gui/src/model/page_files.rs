//! Where a web page keeps what.

use std::io;
use std::path::{Path, PathBuf};

use unosim_project::disk;

/// What the user saves, and a folder for each drop of files.
pub const HOME: &str = "/files";
pub const DATA: &str = "/files/unosim";
/// A folder for each link that has been opened.
pub const LINKS: &str = "/files/links";
/// A folder for each zip.
const ZIPS: &str = "/files/unosim/projects";

pub fn prepare() -> io::Result<()> {
    [DATA, LINKS].into_iter().try_for_each(|folder| disk::create_dir_all(folder.as_ref()))
}

/// The user's own EEPROM.
pub fn eeprom() -> PathBuf {
    Path::new(DATA).join("eeprom.bin")
}

/// The folder that came with a file.
pub fn project_of(file: &Path) -> Option<&Path> {
    let holds_projects = |it: &Path| [ZIPS, LINKS, HOME].into_iter().any(|shelf| it == shelf);
    file.ancestors().skip(1).find(|folder| folder.parent().is_some_and(holds_projects))
}

/// The folder of the link that a file came from.
pub fn link_of(file: &Path) -> Option<&Path> {
    project_of(file).filter(|folder| folder.parent() == Some(LINKS.as_ref()))
}
