//! `unosim [FILE]`: the window, or the terminal where there can be none.

use crate::exit::{Error, Exit, say};
use crate::options::BoardOptions;

pub fn open(options: &BoardOptions) -> Result<Exit, Error> {
    if options.profile {
        return Err(Error::bad_input("the window keeps no profile; use `unosim run --profile`"));
    }
    #[cfg(feature = "gui")]
    let reason = match desktop::open(options)? {
        Ok(exit) => return Ok(exit),
        Err(reason) => reason,
    };
    #[cfg(not(feature = "gui"))]
    let reason = "this build has no window";
    say!("unosim: {reason}, so the board runs on this terminal");
    crate::run::run(options)
}

#[cfg(feature = "gui")]
mod desktop {
    use std::path::PathBuf;
    use std::time::Instant;

    use unosim_board::live::TextWatch;
    use unosim_board::{Board, InputError, Setup, Sketch};
    use unosim_gui::{DiagramChoice, Extras, Launch, Start};
    use unosim_project::{Diagnostic, Project};
    use unosim_scenario::suite::is_scenario_file;

    use super::{BoardOptions, Error, Exit};
    use crate::circuit::{Hazards, check_displays, named_diagram};
    use crate::exit::tell;
    use crate::ports::{Ports, debuggable_sketch};
    use crate::signals;

    /// The inner error is the reason why there can be no window.
    pub fn open(options: &BoardOptions) -> Result<Result<Exit, String>, Error> {
        let started = Instant::now();
        if let Err(reason) = unosim_gui::find_display() {
            return Ok(Err(reason.to_string()));
        }
        signals::catch();
        let is_scenario = options.file.as_deref().is_some_and(is_scenario_file);
        if is_scenario && (options.circuit.diagram.is_some() || options.circuit.no_diagram) {
            return Err(Error::bad_input(
                "a scenario is wired by its own `diagram` and `parts`, so it takes no --diagram or --no-diagram",
            ));
        }
        let project = options.project()?.filter(|_| !is_scenario);
        let sketch =
            project.as_ref().map(|it| debuggable_sketch(it, options)).transpose()?.flatten();
        let file = sketch.as_ref().map(Sketch::elf).or_else(|| options.file.clone());
        let extras = extras(options, project.as_ref().filter(|_| sketch.is_some()))?;
        let text_watch = options.circuit.text_watch(file.is_none());
        let closed =
            unosim_gui::open_with_extras(launch(options, file, text_watch.clone())?, extras);
        let saved = closed.as_ref().map_or(Ok(()), |board| options.circuit.save_screenshots(board));
        signals::die_if_caught();
        let denied = closed.as_ref().ok().and_then(Board::denied).map(ToString::to_string);
        match closed {
            Ok(board) if options.stats => crate::run::print_stats(&board, started),
            Ok(_) => {}
            Err(unosim_gui::Error::NoDisplay(reason)) => return Ok(Err(reason)),
            Err(unosim_gui::Error::Load(error)) => return Err(error.into()),
            Err(unosim_gui::Error::File(error)) => return Err(error.into()),
            Err(error) => return Err(Error::bad_input(error)),
        }
        saved?;
        let complaint = text_watch.complaint().inspect(|it| tell(&Diagnostic::error(it)));
        denied.iter().for_each(|it| tell(&Diagnostic::failure(it)));
        Ok(Ok(if complaint.or(denied).is_some() { Exit::Failure } else { Exit::Success }))
    }

    /// `debugged` is a project whose build is opened in its place, far from its diagram.
    fn extras(options: &BoardOptions, debugged: Option<&Project>) -> Result<Extras, Error> {
        let mut extras = Extras::default();
        extras.diagram = match (&options.circuit.diagram, debugged.and_then(Project::diagram_name))
        {
            (Some(path), _) => {
                named_diagram(path, Hazards::Left).map(|_| DiagramChoice::File(path.clone()))?
            }
            _ if options.circuit.no_diagram => DiagramChoice::None,
            (None, Some(path)) => DiagramChoice::File(path),
            (None, None) => DiagramChoice::OfProject,
        };
        extras.resumes = std::env::args_os().len() == 1;
        let screenshots = options.circuit.screenshots.clone();
        extras.vet = Some(Box::new(move |board: &Board| {
            check_displays(&screenshots, board).map_err(InputError)
        }));
        Ok(extras)
    }

    fn launch(
        options: &BoardOptions,
        file: Option<PathBuf>,
        text_watch: TextWatch,
    ) -> Result<Launch, Error> {
        // With an EEPROM, a diagram or a port, the board starts as it powers on, with no lesson.
        let is_bare = options.eeprom.is_some()
            || options.pty.is_some()
            || options.gdb.is_some()
            || options.circuit.diagram.is_some();
        let speed = options.speed.unwrap_or_default();
        let setup = Setup { echo: true, ..options.setup(speed)? };
        let (firmware, ports) = (options.program.firmware()?, Ports::open(options)?);
        Ok(Launch {
            start: match file {
                Some(path) => Start::File(path),
                None if is_bare => Start::Prompt,
                None => Start::Example,
            },
            lang: options.program.lang,
            firmware,
            firmware_file: options.program.firmware_file().map(Into::into),
            setup,
            inputs: options.inputs()?,
            speed,
            paused: options.gdb.is_some(),
            stop_after: options.stop_after,
            eeprom: options.eeprom.clone(),
            vcd: options.vcd.clone(),
            attach: Some(Box::new(|remote| {
                remote.call(|session| session.set_text_watch(text_watch));
                Box::new(ports.serve(remote))
            })),
            data_folder: None,
            is_interrupted: Some(signals::is_caught),
        })
    }
}
