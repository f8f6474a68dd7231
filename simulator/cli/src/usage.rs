//! Mistakes on the command line that clap can't explain, since a command and a file share one place.

use std::env;
use std::ffi::OsStr;
use std::path::Path;

use clap::Command;

use crate::exit::{Error, shell_word};

/// Refuses `unosim --for 1s run a.bas`, and spells it out in the right order.
pub fn refuse_late_command(cli: &Command) -> Result<(), Error> {
    let mut words: Vec<_> = env::args_os().skip(1).collect();
    let is_command = |&place: &usize| {
        let is_value = words[..place].last().is_some_and(|word| takes_value(cli, word));
        !is_value && cli.find_subcommand(&words[place]).is_some()
    };
    let Some(place @ 1..) = (0..words.len()).find(is_command) else { return Ok(()) };
    words[..=place].rotate_right(1);
    let words: Vec<_> = words.iter().map(|word| shell_word(word.as_ref())).collect();
    Err(Error::bad_input(format!("the command comes first: `unosim {}`", words.join(" "))))
}

fn takes_value(cli: &Command, word: &OsStr) -> bool {
    let Some(name) = word.to_str().and_then(|word| word.strip_prefix("--")) else { return false };
    let mut options = cli.get_arguments();
    options.any(|option| option.get_long() == Some(name) && option.get_action().takes_values())
}

/// Refuses a missing file whose name is nearly that of a command.
pub fn refuse_misspelt_command(cli: &Command, file: &Path) -> Result<(), Error> {
    let word = unosim_project::diagnostic::escape_path(file);
    let mut names = cli.get_subcommands().map(Command::get_name);
    match names.find(|name| strsim::damerau_levenshtein(name, &word) <= 1) {
        Some(name) => Err(Error::bad_input(format!(
            "{word}: there is no such file or command; did you mean `unosim {name}`?"
        ))),
        None => Ok(()),
    }
}
