//! `unosim new` and `unosim examples`: folders to start from.

use std::fs;
use std::path::{Path, PathBuf};

use unosim_board::files::{FileError, write_atomically};
use unosim_project::diagnostic::escape_path;
use unosim_scenario::examples::{self, Example, Group};

use crate::exit::{Error, Exit, print, say, shell_word};

pub const NEW_EXAMPLES: &str = "\
Examples:
  unosim new lamp               lamp/main.bas and lamp/main.yaml
  unosim new Lamp --sketch      Lamp/Lamp.ino and Lamp/main.yaml";

pub const EXAMPLES_EXAMPLES: &str = "\
Examples:
  unosim examples               list them
  unosim examples tour          write them into tour/
  unosim test tour              then run their scenarios";

const BASIC: &str = include_str!("../starter/main.bas");
const SKETCH: &str = include_str!("../starter/main.ino");
const SCENARIO: &str = include_str!("../starter/main.yaml");

#[derive(clap::Args)]
pub struct NewArgs {
    /// The folder to make
    name: PathBuf,

    /// Start with an Arduino sketch instead of a BASIC program
    #[arg(long)]
    sketch: bool,
}

#[derive(clap::Args)]
pub struct ExamplesArgs {
    /// The folder to write them into, with their sketches, diagrams and scenarios
    #[arg(value_name = "DIR")]
    folder: Option<PathBuf>,
}

pub fn starter(args: &NewArgs) -> Result<Exit, Error> {
    let folder = &args.name;
    make_empty(folder)?;
    // A sketch's main file has the name of its folder, and the folder stands for it.
    let (program, text, in_scenario) = if args.sketch {
        let real = folder.canonicalize().map_err(|error| FileError::reading(folder, error))?;
        (Path::new(real.file_name().unwrap_or_default()).with_added_extension("ino"), SKETCH, ".")
    } else {
        ("main.bas".into(), BASIC, "main.bas")
    };
    let (program, scenario) = (folder.join(program), folder.join("main.yaml"));
    write_atomically(&program, text.as_bytes())?;
    write_atomically(&scenario, SCENARIO.replace("PROGRAM", in_scenario).as_bytes())?;
    say!("made {} and {}; next:", escape_path(&program), escape_path(&scenario));
    say!("  unosim {}", shell_word(&program));
    say!("  unosim test {}", shell_word(folder));
    Ok(Exit::Success)
}

pub fn examples(args: &ExamplesArgs) -> Result<Exit, Error> {
    let Some(folder) = &args.folder else {
        print(catalogue().as_bytes())?;
        say!("`unosim examples DIR` writes them into a folder");
        return Ok(Exit::Success);
    };
    make_empty(folder)?;
    for (name, text) in examples::FILES {
        write_atomically(&folder.join(name), text.as_bytes())?;
    }
    say!("wrote {} examples into {}; next:", examples::ALL.len(), escape_path(folder));
    say!("  unosim test {}", shell_word(folder));
    Ok(Exit::Success)
}

fn catalogue() -> String {
    let width = examples::ALL.iter().map(|example| example.file_name.len()).max().unwrap_or(0);
    let row = |example: &Example| format!("  {:width$}  {}\n", example.file_name, example.title);
    let section = |group: Group| {
        let members = examples::ALL.iter().filter(|example| example.group == group);
        format!("{}\n{}", group.title(), members.map(row).collect::<String>())
    };
    Group::ALL.map(section).concat()
}

/// Makes the folder, or takes one that has nothing in it to lose.
fn make_empty(folder: &Path) -> Result<(), FileError> {
    let is_empty = || fs::read_dir(folder).is_ok_and(|mut entries| entries.next().is_none());
    if folder.symlink_metadata().is_ok() && !is_empty() {
        return Err(FileError::new(folder, "it exists already; name a new or an empty folder"));
    }
    fs::create_dir_all(folder).map_err(|error| FileError::writing(folder, error))
}
