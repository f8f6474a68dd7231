//! The guard that keeps an output from replacing a program, a scenario or a diagram.

use std::io::Read;
use std::path::Path;

use crate::files::{FileError, SCENARIO_EXTENSIONS, destination, extension};
use crate::{Lang, Sketch, disk};

/// The other files that make up a project.
const PROJECT_EXTENSIONS: [&str; 7] = ["elf", "h", "hpp", "ini", "json", "toml", "zip"];

/// A kind of file that an option or a step writes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Output {
    /// A Value Change Dump.
    Waveforms,
    /// What the board printed.
    SerialLog,
    /// A PNG of a display.
    Screenshot,
    /// A JUnit report.
    Junit,
    /// An lcov tracefile.
    Coverage,
    /// An EEPROM image.
    Eeprom,
}

impl Output {
    /// Refuses a `path` at which this output would replace something else of the user's. With an
    /// option's value left out, the program's name takes its place, so this is an easy mistake.
    pub fn vet(self, path: &Path) -> Result<(), FileError> {
        let real = destination(path).unwrap_or_else(|_| path.to_owned());
        let what = if is_source(path) || is_source(&real) {
            "a program or a scenario"
        } else if path.starts_with("/dev") || !disk::is_file(&real) || self.may_replace(&real) {
            return Ok(());
        } else {
            "a file of another kind, such as a program or a diagram"
        };
        let (name, extensions, _) = self.traits();
        let usual = extensions[0];
        let cause = format!("{name} would overwrite {what}; name a .{usual} file for that");
        Err(FileError::new(path, cause))
    }

    fn may_replace(self, file: &Path) -> bool {
        let (_, extensions, starts) = self.traits();
        let (mut start, kind) = (Vec::new(), extension(file));
        let is_read = disk::open(file).and_then(|it| it.take(16).read_to_end(&mut start)).is_ok();
        if is_read && start.is_empty() || starts.iter().any(|it| start.starts_with(it)) {
            true
        } else if start.starts_with(b"\x7FELF") || PROJECT_EXTENSIONS.contains(&kind.as_str()) {
            false
        } else {
            // An EEPROM file is read first, and refused unless it is an image.
            self == Self::Eeprom || extensions.contains(&kind.as_str())
        }
    }

    /// What messages call it, its usual extensions, and how such a file starts.
    fn traits(self) -> (&'static str, &'static [&'static str], &'static [&'static [u8]]) {
        match self {
            Self::Waveforms => ("the waveforms", &["vcd"], &[b"$date", b"$timescale", b"$version"]),
            Self::SerialLog => ("the serial log", &["log"], &[]),
            Self::Screenshot => ("the screenshot", &["png"], &[b"\x89PNG"]),
            Self::Junit => ("the report", &["xml"], &[b"<?xml"]),
            Self::Coverage => ("the coverage report", &["info", "lcov"], &[b"TN:"]),
            Self::Eeprom => ("the EEPROM's image", &["eep"], &[]),
        }
    }
}

fn is_source(path: &Path) -> bool {
    Lang::of(path).is_some()
        || Sketch::is_source(path)
        || SCENARIO_EXTENSIONS.contains(&extension(path).as_str())
}
