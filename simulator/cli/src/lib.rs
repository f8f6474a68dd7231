//! The unosim command line: arguments and terminal I/O.

mod check;
mod circuit;
mod completions;
mod exit;
mod hazards;
mod new;
mod options;
mod parts;
mod ports;
mod run;
mod signals;
mod test;
mod usage;
mod window;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use crate::exit::{Error, Exit};

const EXAMPLES: &str = "\
Examples:
  unosim                          open the window on an example
  unosim blink.bas                open it on a program
  unosim run                      BASIC's prompt on this terminal
  unosim run lamp.bas --set A0=300 --for 2s
  unosim run project.zip          a folder or a zip, as Wokwi or PlatformIO saves it
  unosim check lamp.bas           find mistakes without running
  unosim test scenarios/          run scripted hardware tests
  unosim parts                    what can be wired to the board
  unosim new lamp                 a program and a scenario to start from
  unosim Blink.ino --pty uno      an Arduino sketch, with a port for screen or avrdude

Exit codes: 0 success; 1 the program or a test failed, or check found an error;
2 bad usage, or a file that is unreadable or malformed.";

/// An Arduino UNO that you don't have to own. With no command, it opens the window.
#[derive(Parser)]
#[command(name = "unosim", version, args_conflicts_with_subcommands = true, after_help = EXAMPLES)]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    window: options::BoardOptions,
}

#[derive(Subcommand)]
enum Command {
    /// Run a program, with the board's serial port on this terminal
    #[command(after_help = run::EXAMPLES)]
    Run(Box<options::BoardOptions>),
    /// Run scenarios: scripted tests of a program on the board
    #[command(after_help = test::EXAMPLES)]
    Test(Box<test::Args>),
    /// Find mistakes in programs and scenarios without running them
    #[command(after_help = check::EXAMPLES)]
    Check(check::Args),
    /// List the parts that can be wired to the board
    #[command(after_help = parts::EXAMPLES)]
    Parts(parts::Args),
    /// Print the JSON Schema of scenario files, for editors
    #[command(after_help = "Examples:\n  unosim schema > scenario.schema.json")]
    Schema,
    /// Make a starter folder, with a program and a scenario that it passes
    #[command(after_help = new::NEW_EXAMPLES)]
    New(new::NewArgs),
    /// List the built-in examples, or write them into a folder
    #[command(after_help = new::EXAMPLES_EXAMPLES)]
    Examples(new::ExamplesArgs),
    /// Print a completion script for a shell
    #[command(after_help = completions::EXAMPLES)]
    Completions(completions::Args),
}

/// Does what the process's arguments ask for.
pub fn main() -> ExitCode {
    let exit = parse().and_then(carry_out).unwrap_or_else(Error::tell);
    ExitCode::from(exit.code())
}

fn parse() -> Result<Cli, Error> {
    let parsed = Cli::try_parse();
    // Any first word that is not a command is taken for the window's file.
    match &parsed {
        Ok(Cli { command: None, window }) => {
            if let Some(file) = window.file.as_deref().filter(|file| !file.exists()) {
                usage::refuse_late_command(&Cli::command())?;
                usage::refuse_misspelt_command(&Cli::command(), file)?;
            }
        }
        Err(error) if error.use_stderr() => usage::refuse_late_command(&Cli::command())?,
        _ => {}
    }
    Ok(parsed.unwrap_or_else(|error| error.exit()))
}

fn carry_out(cli: Cli) -> Result<Exit, Error> {
    match cli.command {
        None => window::open(&cli.window),
        Some(Command::Run(options)) => run::run(&options),
        Some(Command::Test(args)) => test::run(&args),
        Some(Command::Parts(args)) => parts::run(&args),
        Some(Command::Schema) => test::print_schema(),
        Some(Command::Check(args)) => check::run(&args),
        Some(Command::New(args)) => new::starter(&args),
        Some(Command::Examples(args)) => new::examples(&args),
        Some(Command::Completions(args)) => completions::run(&args, Cli::command()),
    }
}
