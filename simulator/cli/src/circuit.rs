//! The options for what is wired to the board, and for what a run must show.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use clap::builder::NonEmptyStringValueParser;
use unosim_board::live::TextWatch;
use unosim_board::{Board, Program};
use unosim_circuit::Netlist;
use unosim_project::diagnostic::Grade;
use unosim_project::files::FileError;
use unosim_project::{Diagnostic, DiagramFile};
use unosim_scenario::{diagram, display};

use crate::exit::{Error, Exit, tell};

#[derive(clap::Args)]
pub struct CircuitOptions {
    /// Wire the board by this Wokwi diagram [default: NAME.diagram.json beside the program, else
    /// its project's diagram.json]
    #[arg(long, value_name = "FILE")]
    pub diagram: Option<PathBuf>,
    /// Leave the board bare, whatever diagram there is
    #[arg(long, conflicts_with = "diagram")]
    pub no_diagram: bool,
    /// Save a display's picture when the run ends; repeatable
    #[arg(long = "screenshot", value_name = "PART=FILE.png", value_parser = parse_screenshot)]
    pub screenshots: Vec<(String, PathBuf)>,
    /// End with 0 once TEXT is printed, and with 1 if it never is
    #[arg(long, value_name = "TEXT", value_parser = NonEmptyStringValueParser::new(), allow_hyphen_values = true)]
    expect_text: Option<String>,
    /// End with 1 once TEXT is printed; repeatable
    #[arg(long, value_name = "TEXT", value_parser = NonEmptyStringValueParser::new(), allow_hyphen_values = true)]
    fail_text: Vec<String>,
}

fn parse_screenshot(text: &str) -> Result<(String, PathBuf), String> {
    let pair = text.split_once('=').filter(|(part, file)| !part.is_empty() && !file.is_empty());
    let (part, file) = pair.ok_or("write PART=FILE, as in lcd=lcd.png")?;
    Ok((part.into(), file.into()))
}

impl CircuitOptions {
    /// The circuit for a program, if it has one. Its warnings are told.
    pub fn netlist(&self, program: &Program) -> Result<Option<Arc<Netlist>>, Error> {
        match &self.diagram {
            Some(path) => named_diagram(path, Hazards::Left).map(Some),
            None if self.no_diagram => Ok(None),
            None => Ok(found_diagram(program.diagram(), Hazards::Left)),
        }
    }

    /// BASIC's own words count only at its bare prompt, where they are all that there is.
    pub fn text_watch(&self, is_prompt: bool) -> TextWatch {
        TextWatch::new(self.expect_text.as_deref(), &self.fail_text, is_prompt)
    }

    /// Refuses a screenshot of what is no display, before the run.
    pub fn check_screenshots(&self, board: &Board) -> Result<(), Error> {
        check_displays(&self.screenshots, board).map_err(Error::bad_input)
    }

    pub fn save_screenshots(&self, board: &Board) -> Result<(), Error> {
        self.check_screenshots(board)?;
        for (id, path) in &self.screenshots {
            let picture = board.circuit().part(id).and_then(|part| part.screenshot());
            picture.iter().try_for_each(|picture| display::write_png(path, picture))?;
        }
        Ok(())
    }
}

/// See [`CircuitOptions::check_screenshots`].
pub fn check_displays(screenshots: &[(String, PathBuf)], board: &Board) -> Result<(), String> {
    let displays =
        || board.circuit().parts().filter(|part| part.kind().has_pixels).map(|it| it.id());
    let Some((id, _)) = screenshots.iter().find(|(id, _)| displays().all(|it| it != id)) else {
        return Ok(());
    };
    let known = displays().collect::<Vec<_>>().join(", ");
    let known = if known.is_empty() {
        "the board has none".into()
    } else {
        format!("the board has {known}")
    };
    Err(format!("--screenshot: there is no display `{id}`; {known}"))
}

/// Whether a diagram's hazards are told with its other warnings, or left for the board to raise.
#[derive(Clone, Copy, PartialEq)]
pub enum Hazards {
    Told,
    Left,
}

fn tell_warnings(warnings: &[Diagnostic], hazards: Hazards) {
    warnings.iter().filter(|it| it.name.is_none() || hazards == Hazards::Told).for_each(tell);
}

/// Reads a diagram that the user has named, and tells its warnings.
pub fn named_diagram(path: &Path, hazards: Hazards) -> Result<Arc<Netlist>, Error> {
    let refused =
        |error: Box<Diagnostic>| Error { exit: Exit::BadInput, diagnostics: vec![*error] };
    let (netlist, warnings) = diagram::read(&DiagramFile::read(path)?).map_err(refused)?;
    tell_warnings(&warnings, hazards);
    Ok(netlist)
}

/// Reads a project's diagram, and prints its warnings. The user did not name the file, so damage
/// is a warning too.
pub fn found_diagram(
    file: Option<Result<&DiagramFile, &FileError>>,
    hazards: Hazards,
) -> Option<Arc<Netlist>> {
    let file = file?
        .map_err(|error| Box::new(Diagnostic::error(&error.cause).at(&error.path, error.line)));
    match file.and_then(diagram::read) {
        Ok((netlist, warnings)) => {
            tell_warnings(&warnings, hazards);
            Some(netlist)
        }
        Err(mut damage) => {
            damage.grade = Some(Grade::Warning);
            damage.message += "; the board is left bare";
            tell(&damage);
            None
        }
    }
}
