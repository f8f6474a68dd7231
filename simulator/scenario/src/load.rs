//! Reading a scenario: its top-level keys, and the files that they name.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use unosim_board::languages::StartTime;
use unosim_board::parts::parts_of;
use unosim_board::{Eeprom, EngineKind, Firmware, Input, Lang, LoadError, Program, Setup};
use unosim_circuit::Diagram;
use unosim_project::files::text::TextFile;
use unosim_project::files::{FileError, SCENARIO_EXTENSIONS, extension, resolve};
use unosim_project::{Diagnostic, DiagramFile, Place, WokwiFiles, disk};

use crate::format::{Fields, Form, Key, Node, yaml};
use crate::parts::{self, Plan};
use crate::play::Rules;
use crate::problem::Mistake;
use crate::programs::{Programs, Request};
use crate::steps::Reader;
use crate::{Problem, Scenario, ScenarioError, StandIns, diagram, hazards};

const FASTEST_BAUD: u64 = 2_000_000;

pub const KEYS: &[Key] = &[
    Key::optional("name", Form::Text, "What the scenario shows."),
    Key::optional(
        "program",
        Form::Text,
        "The program's file, folder or zip, relative to this file.",
    ),
    Key::optional("source", Form::Text, "The program itself."),
    Key::optional("lang", Form::Lang, "The program's language, where no extension names it."),
    Key::optional(
        "firmware",
        Form::Text,
        "nanobasic, nanobasic32, or any nanoBASIC build as HEX or ELF.",
    ),
    Key::optional(
        "engines",
        Form::Either(&[Form::Engine, Form::List(&Form::Engine)]),
        "Where to run it. By default, those of native and avr that can run the program.",
    ),
    Key::optional(
        "timeout",
        Form::Duration,
        "The board time allowed to each wait; 10s by default.",
    ),
    Key::optional(
        "baud",
        Form::Integer(1, FASTEST_BAUD),
        "The rate at which the host listens to the pin D1 and talks on D0, whatever drives them.",
    ),
    Key::optional(
        "uptime",
        Form::Duration,
        "The time from which a sketch's millis and micros start, such as 49d.",
    ),
    Key::optional("seed", Form::Integer(0, u64::MAX), "Seeds all that is random; 0 by default."),
    Key::optional(
        "start-time",
        Form::Text,
        "The date at board time zero, for real-time clocks; 2025-01-01T00:00:00 by default.",
    ),
    Key::optional(
        "eeprom",
        Form::Text,
        "A file with the EEPROM's first contents; it is never written.",
    ),
    Key::optional("parts", Form::List(&Form::Map(parts::KEYS)), "What is wired to the pins."),
    Key::optional(
        "diagram",
        Form::Text,
        "A diagram.json to take parts from: its path, or its text as a block.",
    ),
    Key::optional(
        "without",
        Form::List(&Form::Text),
        "The ids or types of the diagram's parts to leave out.",
    ),
    Key::optional(
        "board",
        Form::Choice(&BOARDS),
        "uno or nano; by default the diagram's, or else uno.",
    ),
    hazards::REALISTIC,
    hazards::DENY,
    hazards::ALLOW,
    Key::optional("version", Form::Integer(1, 1), "The version of the format."),
    Key::optional("description", Form::Text, "More about it."),
    Key::optional("author", Form::Text, "Who wrote it."),
    Key::required("steps", Form::List(&Form::Step), "What to do and to check, in order."),
];

const BOARDS: [&str; 2] = ["uno", "nano"];

/// Why reading stopped.
enum Refusal {
    Here(Vec<Mistake>),
    Elsewhere(ScenarioError),
}

impl From<Mistake> for Refusal {
    fn from(mistake: Mistake) -> Self {
        Self::Here(vec![mistake])
    }
}

impl From<Box<Diagnostic>> for Refusal {
    fn from(error: Box<Diagnostic>) -> Self {
        Self::Elsewhere(Problem::from(*error).into())
    }
}

impl From<ScenarioError> for Refusal {
    fn from(error: ScenarioError) -> Self {
        Self::Elsewhere(error)
    }
}

/// Whether the file is a scenario, by its extension.
pub fn is_scenario_file(path: &Path) -> bool {
    SCENARIO_EXTENSIONS.contains(&extension(path).as_str())
}

impl Scenario {
    /// Reads a scenario file and the files that it names. The path may lead through a zip.
    pub fn load(path: &Path) -> Result<Self, ScenarioError> {
        Self::load_with(path, &Programs::default())
    }

    pub(crate) fn load_with(path: &Path, programs: &Programs) -> Result<Self, ScenarioError> {
        if Lang::of(path).is_some() || matches!(extension(path).as_str(), "hex" | "elf" | "ino") {
            let help = "name it under `program` in a .yaml file with `steps`, or use `unosim run`";
            let problem = Problem::about(path, "this is a program, not a scenario".into());
            return Err(Problem { help: Some(help.into()), ..problem }.into());
        }
        let place = Place::of(path)?;
        let (file, guess) = TextFile::read_noting(place.real())
            .map_err(|error| FileError { path: path.to_owned(), ..error })?;
        let mut scenario = scenario(&file.text, path, programs)?;
        scenario.warnings.extend(guess.map(|it| Problem { file: path.to_owned(), ..it.into() }));
        Ok(scenario)
    }

    /// Reads a scenario's text as if it were the file `path`, which need not exist.
    pub fn parse(text: &str, path: &Path) -> Result<Self, ScenarioError> {
        scenario(text, path, &Programs::default())
    }

    /// [`Scenario::load`], for a program or a circuit that is being edited.
    #[doc(hidden)]
    pub fn load_with_stand_ins(path: &Path, stand_ins: StandIns) -> Result<Self, ScenarioError> {
        Self::load_with(path, &Programs::default().with(stand_ins))
    }

    /// [`Scenario::parse`], for a program or a circuit that is being edited.
    #[doc(hidden)]
    pub fn parse_with_stand_ins(
        text: &str,
        path: &Path,
        stand_ins: StandIns,
    ) -> Result<Self, ScenarioError> {
        scenario(text, path, &Programs::default().with(stand_ins))
    }
}

pub fn scenario(text: &str, path: &Path, programs: &Programs) -> Result<Scenario, ScenarioError> {
    let place = &Place::of(path)?;
    let folder = place.real().parent().unwrap_or(path);
    let read = || {
        let (root, traps) = yaml::parse(text)?;
        let fields = Fields::read(&root, "a scenario", KEYS)?;
        let mut scenario = Loader { fields, text, path, place, folder, programs }.scenario()?;
        scenario.warnings.extend(traps.into_iter().map(|trap| trap.in_file(path, text)));
        Ok(scenario)
    };
    let mut scenario = read().map_err(|refusal| {
        let mut error = match refusal {
            Refusal::Elsewhere(error) => error,
            Refusal::Here(mistakes) => {
                let problems = mistakes.into_iter().map(|mistake| mistake.in_file(path, text));
                ScenarioError { problems: problems.collect(), in_program: false }
            }
        };
        error.problems.iter_mut().for_each(|problem| problem.rename(place));
        error
    })?;
    scenario.warnings.extend(scenario.program.warnings().iter().cloned().map(Problem::from));
    scenario.warnings.iter_mut().for_each(|problem| problem.rename(place));
    Ok(scenario)
}

struct Loader<'a> {
    fields: Fields<'a>,
    text: &'a str,
    path: &'a Path,
    place: &'a Place,
    /// On disk, which `path` is not if it leads into a zip.
    folder: &'a Path,
    programs: &'a Programs,
}

impl Loader<'_> {
    fn scenario(&self) -> Result<Scenario, Refusal> {
        let fields = &self.fields;
        fields.not_both("program", "source")?;
        fields.maybe("version", |node| node.integer(1..=1))?;
        fields.maybe("author", Node::text)?;
        fields.maybe("description", Node::text)?;
        let name = fields.maybe("name", Node::text)?.map(|name| name.trim().to_owned());
        let timeout = fields.maybe("timeout", Node::duration)?;
        let seed = fields.maybe("seed", |node| node.integer(0..=u64::MAX))?.unwrap_or(0);
        let start_time = fields.maybe("start-time", |node| {
            let seconds = unosim_parts::date::parse(node.text()?);
            seconds.map(StartTime).map_err(|why| node.refused(format!("`start-time` {why}")))
        })?;
        let start_time = start_time.unwrap_or_default();
        let baud = fields.maybe("baud", |node| {
            Input::baud(node.integer(1..=FASTEST_BAUD)? as u32)
                .map_err(|error| node.refused(error.0))
        })?;
        let eeprom = fields.maybe("eeprom", |node| {
            Eeprom::read(&resolve(self.folder, node.text()?))
                .map_err(|error| node.refused(error.to_string()))
        })?;

        let stands_alone =
            ["program", "source", "firmware"].iter().any(|key| fields.get(key).is_some());
        let project = (!stands_alone).then(|| WokwiFiles::around(self.place, self.folder));
        let (mut plan, mut warnings) = self.plan(project.as_ref())?;
        let netlist = Arc::clone(&plan.netlist);
        let program = self.program(project.as_ref());
        // A mistake in the steps is worth hearing of even while the program is not built.
        let steps =
            Reader::new(&mut plan, program.as_ref().ok(), self.folder, self.place.is_zipped())
                .read_all(fields.need("steps")?);
        let (steps, watched) = steps.map_err(Refusal::Here)?;
        let program = program?;
        let uptime = fields.maybe("uptime", |node| {
            unosim_board::Board::clocks_of(&program).map_err(|cause| node.refused(cause))?;
            node.duration()
        })?;
        warnings.extend(plan.doubts.into_iter().map(|it| it.in_file(self.path, self.text)));

        Ok(Scenario {
            path: self.path.to_owned(),
            _files: Arc::new(self.place.clone()),
            name,
            lines_above_source: self.lines_above_source(),
            setup: Setup { seed, eeprom, start_time, ..Setup::default() },
            baud,
            uptime,
            is_realistic: hazards::is_realistic(fields)?,
            rulings: hazards::rulings(fields)?,
            parts: parts_of(&netlist),
            netlist,
            updates_screenshots: self.programs.updates_screenshots,
            engines: fields.maybe("engines", |node| engines(node, &program, self.programs))?,
            timeout,
            rules: if project.is_some_and(|it| it.exist()) {
                Rules::OursInWokwiProject
            } else {
                Rules::Ours
            },
            steps: steps.into(),
            watched,
            warnings,
            program,
        })
    }

    fn plan(&self, project: Option<&WokwiFiles>) -> Result<(Plan, Vec<Problem>), Refusal> {
        let inline = self.stand_in_diagram().or_else(|| self.inline_diagram());
        let named = self.fields.get("diagram").filter(|_| inline.is_none());
        let named = named.map(|node| self.existing(node)).transpose()?;
        let path = named.or_else(|| project?.diagram.clone()).filter(|_| inline.is_none());
        let file =
            path.as_deref().map(DiagramFile::read).transpose().map_err(ScenarioError::from)?;
        let board =
            self.fields.maybe("board", |node| Ok(BOARDS[node.choice("a board", &BOARDS)?]))?;
        let without = self.fields.maybe("without", Node::list)?.unwrap_or_default();
        let (netlist, warnings) = match inline.or(file) {
            Some(file) => {
                let source = diagram::Source::of(&file);
                let mut drawn = source.parse().map_err(|problem| ScenarioError::from(*problem))?;
                diagram::leave_out(&mut drawn, without)?;
                source.compile_strictly(drawn)?
            }
            None if let Some(node) = without.first() => {
                let mistake =
                    node.mistake("`without` leaves parts out of a diagram, and there is none");
                return Err(mistake.help("name one under `diagram`").into());
            }
            None => {
                let bare = unosim_parts::compile(Diagram::new(board.unwrap_or(BOARDS[0])));
                (bare.expect("a diagram of just a board compiles"), Vec::new())
            }
        };
        let drawn = netlist.board().kind.name;
        if let Some(node) = self.fields.get("board").filter(|_| board != Some(drawn)) {
            let mistake = node.mistake(format!("the diagram's board is `{drawn}`"));
            return Err(mistake.help("remove `board`").into());
        }
        let mut plan = Plan::new(netlist, self.folder);
        plan.add(self.fields.maybe("parts", Node::list)?.unwrap_or_default())?;
        Ok((plan, warnings))
    }

    /// A diagram that is written out in the scenario. Blank lines keep it on its own lines.
    fn inline_diagram(&self) -> Option<DiagramFile> {
        let node = self.fields.get("diagram")?;
        let text = node.text().ok()?.trim_start();
        let above = "\n".repeat(node.at.line.saturating_sub(1));
        let is_json = text.starts_with('{') && text.contains('\n');
        is_json.then(|| DiagramFile::new(self.path.into(), above + text))
    }

    fn existing(&self, node: &Node) -> Result<PathBuf, Mistake> {
        let path = resolve(self.folder, node.text()?);
        if disk::exists(&path) { Ok(path) } else { Err(missing(node, &path)) }
    }

    /// The diagram that it names, if that is built in or being edited.
    fn stand_in_diagram(&self) -> Option<DiagramFile> {
        let path = resolve(self.folder, self.fields.get("diagram")?.text().ok()?);
        self.programs.diagram(&path).map(|text| DiagramFile::new(path.clone(), text.into()))
    }

    fn lines_above_source(&self) -> Option<usize> {
        let node = self.fields.get("source")?;
        // A block's place is that of its first line with text.
        let blank_lines =
            node.text().ok()?.lines().take_while(|line| line.trim().is_empty()).count();
        Some(node.at.line.saturating_sub(1 + blank_lines))
    }

    fn program(&self, project: Option<&WokwiFiles>) -> Result<Program, Refusal> {
        if let Some(program) = &self.programs.stand_ins.program {
            return Ok(program.clone());
        }
        let lang = self.fields.maybe("lang", |node| {
            Ok(Lang::ALL[node.choice("a language", &Lang::ALL.map(Lang::name))?])
        })?;
        let firmware_name = self.fields.maybe("firmware", Node::text)?;
        let firmware = self.fields.maybe("firmware", |node| {
            Firmware::open(node.text()?, self.folder)
                .map_err(|error| node.refused(error.to_string()))
        })?;
        let firmware = self.programs.firmware.clone().or(firmware).unwrap_or_default();
        let request = |path| {
            let firmware = firmware_name.map(|name| (self.folder.to_owned(), name.to_owned()));
            Request { path, lang, firmware }
        };

        let program = if let Some(node) = self.fields.get("program") {
            let path = resolve(self.folder, node.text()?);
            match self.programs.open(request(path.clone()), firmware) {
                Err(LoadError::File(_))
                    if !disk::exists(&path) && Place::zip_of(&path).is_none() =>
                {
                    return Err(missing(node, &path).into());
                }
                opened => opened,
            }
        } else if let Some(node) = self.fields.get("source") {
            let name = self.path.to_string_lossy();
            let program =
                Program::from_source(&name, node.text()?, lang.unwrap_or(Lang::Basic), firmware);
            // The register language reads the files beside it.
            let is_basic = lang.is_none_or(|lang| lang == Lang::Basic);
            program.map(|it| it.located_at(if is_basic { self.path } else { self.place.real() }))
        } else if let Some(node) = self.fields.get("lang").filter(|_| lang != Some(Lang::Basic)) {
            return Err(node
                .mistake("only BASIC has a prompt")
                .help("add `program` or `source`")
                .into());
        } else if let Some(folder) = project.map(WokwiFiles::project).transpose()?.flatten() {
            self.programs.open(request(folder), firmware)
        } else {
            Ok(Program::prompt(firmware))
        };
        let lines_above = self.lines_above_source().unwrap_or(0);
        let program =
            program.map_err(|error| ScenarioError::of_program(error, self.path, lines_above))?;
        match self.fields.get("firmware") {
            Some(node) if program.lang() != Some(Lang::Basic) => {
                let mistake = node.mistake(
                    "`firmware` is the interpreter for BASIC, and this program is not BASIC",
                );
                Err(mistake.help("remove it").into())
            }
            _ => Ok(program),
        }
    }
}

/// Says that a file is not there, and which of its neighbours may be meant.
fn missing(node: &Node, path: &Path) -> Mistake {
    let folder = path.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."));
    let neighbours = disk::read_dir(folder).unwrap_or_default();
    let mut names: Vec<_> =
        neighbours.iter().filter_map(|path| Some(path.file_name()?.to_str()?.to_owned())).collect();
    names.sort();
    let wanted = path.file_name().unwrap_or_default().to_string_lossy();
    let others = names.iter().map(String::as_str).filter(|name| !is_scenario_file(name.as_ref()));
    let help = match crate::problem::near(&wanted, others) {
        Some(name) => format!("did you mean `{name}`?"),
        None => "a path is relative to the scenario's file".into(),
    };
    node.mistake(format!("there is no file {}", crate::quote::line(&path.to_string_lossy())))
        .help(help)
}

fn engines(
    node: &Node,
    program: &Program,
    programs: &Programs,
) -> Result<Vec<EngineKind>, Mistake> {
    let mut engines = Vec::new();
    for item in node.list().unwrap_or(std::slice::from_ref(node)) {
        let engine =
            EngineKind::ALL[item.choice("an engine", &EngineKind::ALL.map(EngineKind::name))?];
        // An engine that this build or `--firmware` rules out is no mistake of the file's.
        let is_overridden = programs.firmware.is_some() && program.firmware().is_some();
        if engine.availability().is_ok() && !is_overridden {
            program.runs_on(engine).map_err(|error| item.refused(error.to_string()))?;
        }
        if !engines.contains(&engine) {
            engines.push(engine);
        }
    }
    if engines.is_empty() {
        return Err(node
            .mistake("with no engine, nothing would run")
            .help("list native, avr or simavr"));
    }
    Ok(engines)
}
