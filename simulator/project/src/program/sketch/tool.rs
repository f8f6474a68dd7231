//! Calling arduino-cli or arduino-builder.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus, Stdio};
use std::{env, fs, io};

use super::build_folder::BuildFolder;
use super::missing::{Index, Needs};
use super::profile::SKETCH_YAML;
use super::search::{Kind, Tool, unpack_app_image};
use super::sources::{FLAGS_HEADER, Sources};
use super::{libraries, messages};
use crate::diagnostic::escape_path;

const BOARD: &str = "arduino:avr:uno";

/// Where Debian's packages put the core and the builder's own recipes.
const DEBIAN_HARDWARE: [&str; 2] = ["/usr/share/arduino/hardware", "/usr/share/arduino-builder"];

/// Debian's avr-gcc lacks a macro that Debian's core uses.
const DEBIAN_FLAGS: &str = "-DDECIMAL_DIG=17";

/// Debian's avr-gcc writes stabs unless it is asked for DWARF. The code is the same.
pub(super) const DWARF: &str = "-gdwarf-4";

/// The core's link-time optimisation would inline `setup` and `loop` into `main`.
const DEBUGGING_FLAGS: &str = "-fno-lto -fno-inline -gdwarf-2";

/// How the tools say, in lower case, that they have no core for the UNO.
const NO_CORE: [&str; 4] = [
    "platform not installed",
    "platform 'arduino:avr' not found",
    "unknown package",
    "unknown platform",
];

/// How they say, in lower case, that the disk is full.
const FULL_DISK: [&str; 2] = ["no space left on device", "disk quota exceeded"];

/// arduino-cli would speak the user's language, and ask the network for a newer version of itself.
const CLI_SETTINGS: [(&str, &str); 2] =
    [("ARDUINO_LOCALE", "en"), ("ARDUINO_UPDATER_ENABLE_NOTIFICATION", "false")];

/// Where in the build folder arduino-cli puts its products.
const EXPORTS: &str = "exports";

/// How they say that the sketch is at fault.
const MISTAKES: [&str; 6] = [
    ": error: ",
    ": fatal error: ",
    ": Error: ",
    "undefined reference",
    "Sketch too big",
    "Not enough memory",
];

#[derive(Clone, Copy, Hash)]
pub(super) enum Purpose {
    /// The very build that would go on a real UNO.
    Running,
    Debugging,
}

pub(super) enum Outcome {
    /// What the compiler had to say.
    Built(String),
    /// What it says is wrong with the sketch, and what might mend that.
    Mistakes { said: String, help: Option<String> },
    /// Why the tool could not do its work.
    Broken(String),
}

/// What to compile, and where.
pub(super) struct Job<'a> {
    pub purpose: Purpose,
    pub sources: &'a Sources,
    pub folder: &'a BuildFolder,
    /// Folders that hold libraries, or are one.
    pub libraries: &'a [PathBuf],
    /// Every library in those, and in the tool's own.
    pub installed: &'a [PathBuf],
}

impl Job<'_> {
    /// Whether the copy has a profile, which then names all libraries.
    fn has_profile(&self) -> bool {
        self.sources.files.contains_key(Path::new(SKETCH_YAML))
    }

    /// The build properties, with `more` flags for C and C++.
    fn properties(&self, more: &[&str]) -> Vec<String> {
        let Sources { flags, include_folders, .. } = self.sources;
        // The tools compile a second copy, of some kinds of file. `#pragma once` must see only one.
        let copies = [self.folder.second_copy(), self.folder.copy.clone()];
        let folders = copies.iter().flat_map(|copy| include_folders.iter().map(|it| copy.join(it)));
        let mut shared: Vec<_> = folders.map(|it| format!("\"-I{}\"", it.display())).collect();
        if !flags.header.is_empty() {
            shared.push(format!("-include \"{}\"", self.folder.copy.join(FLAGS_HEADER).display()));
        }
        let debugging = matches!(self.purpose, Purpose::Debugging).then_some(DEBUGGING_FLAGS);
        let more: Vec<_> =
            more.iter().copied().chain([DWARF]).chain(debugging).map(String::from).collect();
        let lists = [
            ("c.extra_flags", [&shared[..], &flags.c, &more].concat()),
            ("cpp.extra_flags", [&shared[..], &flags.cpp, &more].concat()),
            ("S.extra_flags", shared),
            ("c.elf.extra_flags", vec![DWARF.into()]),
            ("libraries.ldflags", flags.linker.clone()),
        ];
        let lists = lists.into_iter().filter(|(_, flags)| !flags.is_empty());
        lists.map(|(key, flags)| format!("compiler.{key}={}", flags.join(" "))).collect()
    }
}

impl Tool {
    pub(super) fn compile(&self, job: &Job<'_>) -> Outcome {
        match self.compile_with(job, "more") {
            // A pragma has made an error of a warning, which the tools by default never give.
            Outcome::Mistakes { said, .. } if said.contains("[-Werror") => {
                self.compile_with(job, "none")
            }
            outcome => outcome,
        }
    }

    /// `warnings` is one of the tools' levels.
    fn compile_with(&self, job: &Job<'_>, warnings: &str) -> Outcome {
        let unpacked =
            match (self.kind == Kind::AppImage).then(|| unpack_app_image(self)).transpose() {
                Ok(unpacked) => unpacked,
                Err(cause) => return Outcome::Broken(cause),
            };
        let program = unpacked.as_ref().map_or(&self.path, |(_, program)| program);
        let mut command = Command::new(program);
        let links = if self.kind == Kind::Builder {
            self.builder_arguments(command.args(["-warnings", warnings]), job)
        } else {
            self.cli_arguments(command.args(["compile", "--warnings", warnings]), job);
            Ok(Vec::new())
        };
        // The messages are told apart by their English words.
        command.env("NO_COLOR", "1").env("LC_ALL", "C").stdin(Stdio::null());
        let (output, links) = match links.and_then(|links| Ok((command.output()?, links))) {
            Ok(done) => done,
            Err(error) => {
                return Outcome::Broken(format!("cannot run {}: {error}", escape_path(program)));
            }
        };
        let said = String::from_utf8_lossy(&[output.stderr, output.stdout].concat()).into_owned();
        let said = links.iter().rev().fold(without_noise(&said), |said, (link, folder)| {
            said.replace(&*link.to_string_lossy(), &escape_path(folder))
        });
        if !output.status.success() {
            self.failure(job, program, &said, output.status)
        } else if job.folder.elf(&job.sources.name).is_file() {
            Outcome::Built(said)
        } else {
            let (tool, name) = (self.kind.name(), &job.sources.name);
            Outcome::Broken(format!("{tool} succeeded, but left no {name}.ino.elf"))
        }
    }

    fn failure(&self, job: &Job<'_>, program: &Path, whole: &str, status: ExitStatus) -> Outcome {
        let (tool, said) = (self.kind.name(), &messages::without_warnings(whole));
        // Its troubles with ports and indexes have nothing to do with a sketch's mistakes.
        let own = whole.lines().filter(|line| !line.starts_with("Error initializing instance"));
        let own = own.collect::<Vec<_>>().join("\n");
        if let Some(folder) = full_folder(said, &job.folder.build) {
            Outcome::Broken(format!(
                "it was not compiled: the disk is full (no space left in {})",
                escape_path(&folder)
            ))
        } else if let Some(header) = missing_header(said) {
            let help = Some(self.library_advice(job, program, header));
            Outcome::Mistakes { said: own, help }
        } else if MISTAKES.iter().any(|mark| said.contains(mark)) {
            Outcome::Mistakes { said: own, help: size_advice(said) }
        } else if job.has_profile() {
            let name = &job.sources.profile.name;
            Outcome::Broken(format!(
                "{tool} failed with the profile `{name}` of {SKETCH_YAML}\n{said}"
            ))
        } else if NO_CORE.iter().any(|mark| said.to_lowercase().contains(mark)) {
            let cure = match self.kind {
                Kind::Builder => "run `apt install arduino-core-avr`".into(),
                _ => self.cure(program, "core install arduino:avr", "Boards Manager"),
            };
            Outcome::Broken(format!("{tool} has no core for the UNO; {cure}"))
        } else {
            Outcome::Broken(format!("{tool} failed ({status})\n{said}"))
        }
    }

    fn library_advice(&self, job: &Job<'_>, program: &Path, header: &str) -> String {
        let Job { sources, installed, .. } = *job;
        if job.has_profile() {
            return format!(
                "under the profile `{}` of {SKETCH_YAML}, installed libraries are not used; if \
                 {header} is a library's, add that to the profile's `libraries`",
                sources.profile.name
            );
        }
        let own = sources.library_folders.iter().flat_map(|it| libraries::folders_in(it));
        let installed: Vec<_> = own.chain(installed.iter().cloned()).collect();
        let needs =
            Needs { sources, installed: &installed, index: Index::in_folder(&self.settings.data) };
        needs.advice(header, |names| {
            let quoted: Vec<_> = names.iter().map(|name| format!("\"{name}\"")).collect();
            let folders = if names.len() == 1 { "its folder" } else { "their folders" };
            match (self.kind, self.settings.sketchbooks.first()) {
                (Kind::Builder, Some(sketchbook)) => {
                    format!("put {folders} in {}", escape_path(sketchbook))
                }
                _ => self.cure(
                    program,
                    &format!("lib install {}", quoted.join(" ")),
                    "Library Manager",
                ),
            }
        })
    }

    /// Advice to run arduino-cli with these `arguments`, or to use a `manager` of the IDE.
    fn cure(&self, program: &Path, arguments: &str, manager: &str) -> String {
        let program = if self.is_on_path { self.kind.name().into() } else { shell_word(program) };
        let file = self.settings.ide_file.as_deref();
        let option =
            file.map(|it| format!(" --config-file {}", shell_word(it))).unwrap_or_default();
        let run = format!("run `{program}{option} {arguments}`");
        if self.kind.is_ide() { format!("use the IDE's {manager}, or {run}") } else { run }
    }

    fn cli_arguments(&self, command: &mut Command, job: &Job<'_>) {
        command.envs(CLI_SETTINGS);
        // It looks there by itself only when the IDE runs it.
        command.envs(
            self.settings.bundled.iter().map(|it| ("ARDUINO_DIRECTORIES_BUILTIN_LIBRARIES", it)),
        );
        command.args(["--fqbn", BOARD]);
        if let Some(file) = &self.settings.ide_file {
            command.arg("--config-file").arg(file);
        }
        // Its own cache of the core knows nothing of build properties, so the folder serves instead.
        command.arg("--build-path").arg(&job.folder.build);
        for property in job.properties(&[]) {
            command.arg("--build-property").arg(property);
        }
        for folder in job.libraries.iter().filter(|_| !job.has_profile()) {
            command.arg(if libraries::is_library(folder) { "--library" } else { "--libraries" });
            // It reads these as a line of CSV.
            match folder.to_str().filter(|name| name.contains([',', '"'])) {
                Some(name) => command.arg(format!("\"{}\"", name.replace('"', "\"\""))),
                None => command.arg(folder),
            };
        }
        // Else its settings may have it export into the copy.
        command.arg("--output-dir").arg(job.folder.build.join(EXPORTS)).arg(&job.folder.copy);
    }

    /// It takes only folders of libraries, and splits their names at commas, so it is given links.
    /// Returns each link with its folder.
    fn builder_arguments(
        &self,
        command: &mut Command,
        job: &Job<'_>,
    ) -> io::Result<Vec<(PathBuf, PathBuf)>> {
        command.args(DEBIAN_HARDWARE.into_iter().flat_map(|hardware| ["-hardware", hardware]));
        command.args(["-tools", "/usr/bin", "-fqbn", BOARD]);
        command.args(job.properties(&[DEBIAN_FLAGS]).iter().map(|it| format!("-prefs={it}")));
        let named = job.libraries.iter().map(|it| ("-libraries", it, libraries::is_library(it)));
        let sketchbooks = self.settings.sketchbooks.iter().map(|it| ("-libraries", it, false));
        let bundled = self.settings.bundled.iter().map(|it| ("-built-in-libraries", it, false));
        let folders = named.chain(sketchbooks).chain(bundled).filter(|(_, it, _)| it.is_dir());
        let mut links = Vec::new();
        // Of two libraries with one name, it takes the later.
        for (index, (option, folder, is_library)) in folders.rev().enumerate() {
            let parent = job.folder.links().join(format!("{index}-libraries"));
            let link = if is_library {
                parent.join(folder.canonicalize()?.file_name().unwrap_or("library".as_ref()))
            } else {
                parent.clone()
            };
            if !link.is_symlink() {
                fs::create_dir_all(link.parent().unwrap_or(&link))?;
                #[cfg(unix)]
                std::os::unix::fs::symlink(folder, &link)?;
                #[cfg(windows)]
                std::os::windows::fs::symlink_dir(folder, &link)?;
            }
            command.arg(option).arg(parent);
            links.push((link, folder.clone()));
        }
        let main = job.folder.copy.join(format!("{}.ino", job.sources.name));
        command.arg("-build-path").arg(&job.folder.build).arg(main);
        Ok(links)
    }
}

/// A path as it would be typed.
fn shell_word(path: &Path) -> String {
    let text = escape_path(path);
    if text.chars().all(|c| c.is_alphanumeric() || "-_./\\:".contains(c)) {
        text
    } else if cfg!(windows) {
        format!("\"{text}\"")
    } else {
        format!("'{}'", text.replace('\'', r"'\''"))
    }
}

/// Leaves out what the tools say of themselves, such as arduino-cli's tables of what it has used.
fn without_noise(said: &str) -> String {
    let mut is_in_table = false;
    let mut is_noise = |line: &str| {
        let starts_table = line.starts_with("Used library") || line.starts_with("Used platform");
        is_in_table = starts_table || is_in_table && !line.is_empty() && !line.starts_with("Error");
        let is_status = line.trim_start_matches("Error during build: ").starts_with("exit status");
        is_in_table || is_status || line.is_empty() || line.contains("Spurious .")
    };
    said.lines().filter(|line| !is_noise(line)).collect::<Vec<_>>().join("\n")
}

/// The linker speaks of regions.
fn size_advice(said: &str) -> Option<String> {
    let advice = [
        ("region `data'", "the variables need more than the UNO's 2,048 bytes of RAM"),
        ("region `text'", "the program needs more than the UNO's 32,768 bytes of flash"),
    ];
    advice.into_iter().find(|(region, _)| said.contains(region)).map(|(_, advice)| advice.into())
}

fn missing_header(said: &str) -> Option<&str> {
    said.split_once("fatal error: ")?.1.lines().next()?.strip_suffix(": No such file or directory")
}

/// A folder on a disk that is full. The tools may say so, or only trip over a file cut short.
fn full_folder(said: &str, scratch: &Path) -> Option<PathBuf> {
    const PROBE_BYTES: usize = 256 << 10;
    let is_full = |folder: &&Path| {
        let written =
            tempfile::tempfile_in(folder).and_then(|mut it| it.write_all(&[1; PROBE_BYTES]));
        written.is_err_and(|error| {
            matches!(error.kind(), io::ErrorKind::StorageFull | io::ErrorKind::QuotaExceeded)
        })
    };
    // The sketch's own text is quoted on lines that start with a space.
    let says_so = |line: &str| {
        !line.starts_with(' ') && FULL_DISK.iter().any(|mark| line.to_lowercase().contains(mark))
    };
    let (cache, temporary) = (scratch.ancestors().nth(2).unwrap_or(scratch), env::temp_dir());
    let probed =
        [(scratch, cache), (&temporary, &temporary)].into_iter().find(|(it, _)| is_full(it));
    probed.map(|(_, shown)| shown).or(said.lines().any(says_so).then_some(cache)).map(Into::into)
}
