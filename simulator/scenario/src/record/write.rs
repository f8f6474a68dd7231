//! Spelling a recording in YAML.

use std::path::{Path, PathBuf};

use unosim_board::files::text::TextFile;
use unosim_board::{
    BoardTime, CLOCK_HZ, Cycles, EngineKind, Firmware, Input, Lang, Level, Pin, Program, Reset,
    Signal, Source, Volts, counts_to_volts, volts_to_counts,
};
use unosim_project::disk;

use super::diagram::{self, Spelling};
use super::{RecordError, Recorder, parts};
use crate::play::usual_timeout;
use crate::quote;

pub fn scenario(
    recorder: &Recorder,
    name: &str,
    path: &Path,
    circuit: Spelling,
    only: Option<EngineKind>,
    longest_wait: Cycles,
    steps: &[String],
) -> Result<String, RecordError> {
    let folder = path.parent().unwrap_or(path);
    let mut lines = vec![format!("name: {}", word(name))];
    lines.extend(program(&recorder.program, folder)?);
    lines.extend(match (recorder.program.firmware(), &recorder.firmware_file) {
        (Some(Firmware::Nanobasic32), _) => Some("firmware: nanobasic32".into()),
        (Some(Firmware::Image(_)), Some(file)) => {
            Some(format!("firmware: {}", relative(file, folder)))
        }
        (Some(Firmware::Image(_)), None) => {
            return Err(RecordError::new("the firmware has no file to name"));
        }
        (Some(Firmware::Nanobasic) | None, _) => None,
    });
    lines.extend(only.map(|engine| format!("engines: [{engine}]")));
    lines.extend(recorder.baud.map(|rate| format!("baud: {rate}")));
    lines.extend(recorder.is_realistic.then(|| "realistic: true".into()));
    if recorder.setup.seed != 0 {
        lines.push(format!("seed: {}", recorder.setup.seed));
    }
    if recorder.setup.start_time != Default::default() {
        lines.push(format!(
            "start-time: {}",
            unosim_parts::date::spell(recorder.setup.start_time.0)
        ));
    }
    if longest_wait >= usual_timeout() {
        lines.push(format!("timeout: {}s", longest_wait.0 / CLOCK_HZ + 1));
    }
    let netlist = recorder.netlist()?;
    match circuit {
        Spelling::File(file) => lines.extend(diagram::lines(&netlist, Some(file), folder)),
        Spelling::Text => lines.extend(diagram::lines(&netlist, None, folder)),
        Spelling::Parts => {
            let (board, parts) =
                (netlist.board().kind.name, parts::declarations(&netlist, folder)?);
            lines.extend((board != "uno").then(|| format!("board: {board}")));
            lines.extend((!parts.is_empty()).then(|| "parts:".into()));
            lines.extend(parts.iter().map(|part| format!("  - {}", parts::spell(part))));
        }
    }
    lines.push("steps:".into());
    lines.extend(steps.iter().map(|step| format!("  - {step}")));
    Ok(lines.join("\n") + "\n")
}

/// Names the program's file if that holds what ran, and else gives its text.
fn program(program: &Program, folder: &Path) -> Result<Vec<String>, RecordError> {
    let is_saved = |path: &&Path| match program.text() {
        Some(text) => TextFile::read(path).is_ok_and(|file| file.text == text),
        None => disk::exists(path) || unosim_project::Place::zip_of(path).is_some(),
    };
    let file = program.path().filter(is_saved);
    let mut lines = match (file, program.text()) {
        (Some(file), _) => vec![format!("program: {}", relative(file, folder))],
        (None, Some(text))
            if text.trim().is_empty()
                || text.contains(|c: char| c.is_control() && !"\t\n".contains(c)) =>
        {
            vec![format!("source: {}", quote::string(text))]
        }
        (None, Some(text)) => {
            let head =
                if text.starts_with(char::is_whitespace) { "source: |2" } else { "source: |" };
            std::iter::once(head.into())
                .chain(text.lines().map(|line| format!("  {line}")))
                .collect()
        }
        (None, None) if program.lang().is_some() => Vec::new(),
        (None, None) => {
            return Err(RecordError::new(
                "the program was uploaded, and has no file to name; open its HEX or ELF",
            ));
        }
    };
    let implied = file.map_or(Some(Lang::Basic), Lang::of);
    lines.extend(
        program.lang().filter(|lang| Some(*lang) != implied).map(|lang| format!("lang: {lang}")),
    );
    Ok(lines)
}

fn relative(file: &Path, folder: &Path) -> String {
    word(&way_to(file, folder))
}

/// The path from a folder to a file.
pub fn way_to(file: &Path, folder: &Path) -> String {
    let real = |path: &Path| {
        let path = Path::new(".").join(path);
        disk::canonicalize(&path).or_else(|_| disk::absolute(&path)).unwrap_or(path)
    };
    let (file, folder) = (real(file), real(folder));
    let mut ways = folder.ancestors().enumerate().filter(|(_, shared)| shared.parent().is_some());
    let way = ways.find_map(|(ups, shared)| {
        Some(PathBuf::from("../".repeat(ups)).join(file.strip_prefix(shared).ok()?))
    });
    way.unwrap_or(file).to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/")
}

/// Text, in quotes only if it needs them.
pub fn word(text: &str) -> String {
    let is_plain = text.starts_with(|c: char| c.is_alphabetic() || "./".contains(c))
        && !text.ends_with(' ')
        && text.chars().all(|c| c.is_alphanumeric() || " ./_-".contains(c));
    if is_plain { text.into() } else { quote::string(text) }
}

/// A time, exact to the cycle.
pub fn duration(time: Cycles) -> String {
    let milliseconds = time.seconds() * 1e3;
    if time >= Cycles(CLOCK_HZ) {
        format!("{}s", quote::number(time.seconds(), 9))
    } else {
        format!("{}ms", quote::number(milliseconds, 6))
    }
}

pub fn byte_list(bytes: &[u8]) -> String {
    format!("[{}]", bytes.iter().map(|byte| format!("0x{byte:02X}")).collect::<Vec<_>>().join(", "))
}

/// The steps that do the same.
pub fn input(input: &Input) -> Vec<String> {
    vec![match input {
        Input::Connect { pin, source } => return connection(*pin, *source),
        Input::Keys(bytes) | Input::Piped(bytes) => {
            return bytes.split_inclusive(|key| *key == b'\r').map(keys).collect();
        }
        Input::EndOfInput => return Vec::new(),
        Input::Control { part, name, value } if part.is_empty() => {
            format!("set-analog: {{pin: {name}, volts: {value}}}")
        }
        Input::Control { part, name, value } if name.starts_with("0x") => {
            let bytes = byte_list(&[*value as u8]);
            format!("set-register: {{part-id: {}, address: {name}, bytes: {bytes}}}", word(part))
        }
        Input::Control { part, name, value } => {
            format!("set-control: {{part-id: {}, name: {name}, value: {value}}}", word(part))
        }
        Input::AddPart(part) => {
            let declared = part.declaration();
            return declared.iter().map(|it| format!("add-part: {}", parts::spell(it))).collect();
        }
        Input::RemovePart(id) => format!("remove-part: {}", word(id)),
        Input::WriteEeprom { address, bytes } => {
            format!("set-eeprom: {{address: {address}, bytes: {}}}", byte_list(bytes))
        }
        Input::Reset(Reset::Button) => "reset: button".into(),
        Input::Reset(Reset::Power) => "reset: power".into(),
    }]
}

fn keys(bytes: &[u8]) -> String {
    match str::from_utf8(bytes).map(|text| (text, text.strip_suffix('\r'))) {
        Ok((_, Some(line))) => format!("type: {}", quote::string(line)),
        Ok((text, None)) => format!("write-serial: {}", quote::string(text)),
        Err(_) => format!("write-serial: {}", byte_list(bytes)),
    }
}

fn connection(pin: Pin, source: Source) -> Vec<String> {
    let level = |value: &str| format!("set-pin: {{pin: {pin}, value: {value}}}");
    let analog = |volts: Volts, more: &str| match volts_to_counts(volts) {
        counts if counts_to_volts(counts) == volts => {
            format!("set-analog: {{pin: {pin}, value: {counts}{more}}}")
        }
        _ => format!("set-analog: {{pin: {pin}, volts: {}{more}}}", volts.0),
    };
    let wave = |shape: &str, low: Volts, high: Volts, period: Option<Cycles>| {
        let period =
            period.map(|period| format!(", period: {}", duration(period))).unwrap_or_default();
        format!(
            "set-wave: {{pin: {pin}, shape: {shape}{period}, low: {}, high: {}}}",
            low.0, high.0
        )
    };
    vec![match source {
        Source::Open => level("float"),
        Source::Pull(Level::High) => level("pull-up"),
        Source::Pull(Level::Low) => level("pull-down"),
        Source::Level(held) => level(&held.to_string()),
        Source::Analog(Signal::Steady(volts)) => analog(volts, ""),
        Source::Analog(Signal::Ramp { from, to, over, .. }) => {
            return vec![analog(from, ""), analog(to, &format!(", over: {}", duration(over)))];
        }
        Source::Analog(Signal::Sine { low, high, period }) => wave("sine", low, high, Some(period)),
        Source::Analog(Signal::Sawtooth { low, high, period }) => {
            wave("sawtooth", low, high, Some(period))
        }
        Source::Analog(Signal::Noise { low, high }) => wave("noise", low, high, None),
    }]
}
