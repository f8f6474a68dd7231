//! The options that `run` and the window share.

use std::hash::{BuildHasher, RandomState};
use std::path::{Path, PathBuf};

use unosim_board::languages::StartTime;
use unosim_board::live::Speed;
use unosim_board::{BoardTime, Cycles, EngineKind, Firmware, Input, Lang, Setup};
use unosim_project::files::FileError;
use unosim_project::{Output, Project, Sketch};

use crate::circuit::CircuitOptions;
use crate::exit::Error;
use crate::hazards::HazardOptions;

/// Where sketches find their libraries.
#[derive(clap::Args)]
pub struct LibraryOptions {
    /// A folder of Arduino libraries, or one library, for sketches; repeatable
    #[arg(long = "library", value_name = "DIR")]
    pub folders: Vec<PathBuf>,
}

impl LibraryOptions {
    pub fn apply(&self) -> Result<(), Error> {
        Ok(Sketch::use_libraries(&self.folders)?)
    }
}

/// How to read a program's file.
#[derive(clap::Args)]
pub struct ProgramOptions {
    /// The file's language, whatever its extension: nanobasic, nano7, atto, atto-plus, atto-minus,
    /// snh or regvm
    #[arg(long)]
    pub lang: Option<Lang>,

    /// The interpreter that a .bas file is typed into: nanobasic, nanobasic32, or any nanoBASIC
    /// build as HEX or ELF
    #[arg(long, value_name = "NAME|IMAGE", default_value = "nanobasic")]
    firmware: String,

    #[command(flatten)]
    pub libraries: LibraryOptions,
}

impl ProgramOptions {
    pub fn firmware(&self) -> Result<Firmware, Error> {
        Ok(Firmware::open(&self.firmware, Path::new(""))?)
    }

    pub fn firmware_file(&self) -> Option<&Path> {
        Some(Path::new(&self.firmware)).filter(|path| path.is_file())
    }
}

#[derive(clap::Args)]
pub struct BoardOptions {
    /// A .bas, .hex, .elf, .ino, .nano7, .atto, .snh or .regvm file, or a project's folder or .zip
    pub file: Option<PathBuf>,

    /// What plays the chip: avr, native or simavr [default: avr where it can run the program]
    #[arg(long)]
    pub engine: Option<EngineKind>,

    #[command(flatten)]
    pub program: ProgramOptions,

    #[command(flatten)]
    pub circuit: CircuitOptions,
    /// Drive an input or work a part; repeatable: A0=512, A1=3.3V, D2=high, AREF=3.3V,
    /// dht.temperature=30
    #[arg(long = "set", value_name = "PIN=VALUE", value_parser = Input::parse_setting)]
    inputs: Vec<Input>,

    /// Listen to the pin D1 and talk on D0 at this rate, whatever drives them [default: follow the
    /// USART]
    #[arg(long, value_name = "N", value_parser = parse_baud)]
    baud: Option<Input>,

    #[command(flatten)]
    hazards: HazardOptions,

    /// Keep the EEPROM in FILE: 1,024 raw bytes, or Intel HEX if .eep or .hex; created if missing
    #[arg(long, value_name = "FILE")]
    pub eeprom: Option<PathBuf>,

    /// Stop after this much board time, such as 500ms or 2min
    #[arg(long = "for", value_name = "DURATION", value_parser = Cycles::parse)]
    pub stop_after: Option<Cycles>,

    /// Times real time, or max [default: 1 in the window, on a terminal or with --pty, else max]
    #[arg(long, value_name = "N|max")]
    pub speed: Option<Speed>,

    /// Seeds all that is random [default: 0 at max speed, else fresh]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,

    /// Write the pins' waveforms as a Value Change Dump
    #[arg(long, value_name = "FILE")]
    pub vcd: Option<PathBuf>,

    /// The only folder that the register language can read and write [default: a copy in memory of
    /// the small files beside the program]
    #[arg(long, value_name = "DIR")]
    files: Option<PathBuf>,

    /// Put the serial port on a pseudo-terminal, linked at PATH, instead of stdin and stdout
    #[arg(long, value_name = "PATH")]
    pub pty: Option<PathBuf>,

    /// Reset the board whenever a client opens the pseudo-terminal, as on an UNO
    #[arg(long, requires = "pty")]
    pub pty_reset: bool,

    /// Wait for gdb on 127.0.0.1:PORT
    #[arg(long, value_name = "PORT")]
    pub gdb: Option<u16>,

    /// Print cycles, board time and wall time on stderr
    #[arg(long)]
    pub stats: bool,

    /// When `run` ends, print cycles by function, time in and without interrupts, and the peaks of
    /// stack and heap
    #[arg(long)]
    pub profile: bool,
}

fn parse_baud(text: &str) -> Result<Input, String> {
    let rate = text.parse().map_err(|_| "write a whole number of bits a second, such as 9600")?;
    Input::baud(rate).map_err(|error| error.0)
}

impl BoardOptions {
    /// What is done to the board before it starts.
    pub fn inputs(&self) -> Result<Vec<Input>, Error> {
        let realistic = self.hazards.realistic.then(unosim_board::hazards::realistic);
        let given = self.inputs.iter().chain(&self.baud).cloned();
        Ok(given.chain(realistic).chain(self.hazards.rulings()?.inputs()).collect())
    }

    /// The project of FILE, once the options about files have been vetted.
    pub fn project(&self) -> Result<Option<Project>, Error> {
        self.program.libraries.apply()?;
        let project = self.file.as_deref().map(Project::open).transpose()?;
        self.refuse_overwriting(project.as_ref())?;
        Ok(project)
    }

    /// Whether the program is in a language that runs only natively.
    pub fn names_small_language(&self) -> bool {
        let lang = self.program.lang.or_else(|| Lang::of(self.file.as_deref()?));
        matches!(lang, Some(Lang::Script(_)))
    }

    /// The board's set-up for a run at `speed`, but for its EEPROM.
    pub fn setup(&self, speed: Speed) -> Result<Setup, Error> {
        // For the small languages, a build with simavr would be no help.
        if let Some(engine) = self.engine.filter(|_| !self.names_small_language()) {
            engine.availability().map_err(Error::bad_input)?;
        }
        let fresh_seed = || if speed == Speed::Max { 0 } else { RandomState::new().hash_one(0) };
        Ok(Setup {
            engine: self.engine,
            seed: self.seed.unwrap_or_else(fresh_seed),
            files: self.files.clone(),
            start_time: StartTime(chrono::Local::now().naive_local().and_utc().timestamp()),
            ..Setup::default()
        })
    }

    /// The files that the run will write, each with its option.
    fn outputs(&self) -> Vec<(&'static str, Output, &Path)> {
        let eeprom = self.eeprom.as_deref().map(|path| ("--eeprom", Output::Eeprom, path));
        let vcd = self.vcd.as_deref().map(|path| ("--vcd", Output::Waveforms, path));
        let screenshots = self.circuit.screenshots.iter();
        let screenshots =
            screenshots.map(|(_, path)| ("--screenshot", Output::Screenshot, &**path));
        eeprom.into_iter().chain(vcd).chain(screenshots).collect()
    }

    /// A mistyped path must not replace an input, or one output by another.
    fn refuse_overwriting(&self, project: Option<&Project>) -> Result<(), FileError> {
        let real = |path: &Path| path.canonicalize().or_else(|_| std::path::absolute(path)).ok();
        let inputs = [
            ("the program", project.map(Project::file)),
            ("--firmware", self.program.firmware_file()),
            ("--diagram", self.circuit.diagram.as_deref()),
        ];
        let mut taken: Vec<_> =
            inputs.into_iter().filter_map(|(name, it)| Some((name, it?))).collect();
        for (option, output, path) in self.outputs() {
            if let Some((other, _)) = taken.iter().find(|(_, other)| real(other) == real(path)) {
                return Err(FileError::new(
                    path,
                    format!("{option} would overwrite the file of {other}"),
                ));
            }
            output.vet(path)?;
            taken.push((option, path));
        }
        Ok(())
    }
}
