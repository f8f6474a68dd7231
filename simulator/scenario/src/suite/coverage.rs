//! Which lines of their programs the scenarios reached.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::{self, Write};
use std::path::{Path, PathBuf};

use unosim_board::Board;
use unosim_board::basic_tools::{Token, highlight};

use crate::{Scenario, quote};

/// For each program, how many runs reached each of its lines. It displays as a report.
#[derive(Debug, Default)]
pub struct Coverage {
    files: BTreeMap<PathBuf, BTreeMap<usize, Line>>,
    /// The compiled programs that have no debug information, each with the reason.
    unseen: BTreeSet<String>,
}

#[derive(Debug, Default)]
struct Line {
    runs: u64,
    text: String,
}

impl Coverage {
    /// Notes a run. Another project's firmware does not tell where it is, and so counts for nothing.
    pub(super) fn note(&mut self, scenario: &Scenario, board: &Board) {
        let program = scenario.program();
        if program.lang().is_none() {
            return self.note_compiled(board);
        }
        let Some(source) = program.basic_source().filter(|_| program.is_inspectable()) else {
            return;
        };
        let lines =
            self.files.entry(one_spelling(program.path().unwrap_or(scenario.path()))).or_default();
        for stored in source.lines().iter().filter(|line| does_something(&line.typed)) {
            let line = lines.entry(scenario.file_line(stored.file_line)).or_default();
            line.runs += u64::from(board.lines_reached().contains(&stored.file_line));
            line.text.clone_from(&stored.typed);
        }
    }

    fn note_compiled(&mut self, board: &Board) {
        let (_, info, chip) = match board.debugged() {
            Ok(debugged) => debugged,
            Err(reason) => {
                self.unseen.insert(format!("{}: not covered: {reason}", board.program().name()));
                return;
            }
        };
        for file in info.own_files() {
            let texts: Vec<_> = file.text().unwrap_or_default().lines().collect();
            let path = one_spelling(file.path());
            for (_, number, starts) in info.own_lines().filter(|(it, ..)| std::ptr::eq(*it, file)) {
                let text = texts.get(number - 1).copied().unwrap_or_default();
                // A closing brace's code is whichever return the compiler did not give another line.
                if text.split("//").next().map(str::trim) != Some("}") {
                    let line =
                        self.files.entry(path.clone()).or_default().entry(number).or_default();
                    line.runs += u64::from(starts.iter().any(|start| chip.has_reached(*start)));
                    line.text = text.into();
                }
            }
        }
    }

    /// Adds the runs of another.
    pub fn merge(&mut self, other: Self) {
        self.unseen.extend(other.unseen);
        for (path, lines) in other.files {
            let known = self.files.entry(path).or_default();
            for (number, Line { runs, text }) in lines {
                known.entry(number).or_insert(Line { runs: 0, text }).runs += runs;
            }
        }
    }

    /// An lcov tracefile.
    pub fn lcov(&self) -> String {
        let mut text = String::new();
        for (path, lines) in &self.files {
            let _ =
                writeln!(text, "TN:\nSF:{}", path.display().to_string().replace(['\n', '\r'], " "));
            text.extend(lines.iter().map(|(number, line)| format!("DA:{number},{}\n", line.runs)));
            let _ = writeln!(text, "LF:{}\nLH:{}\nend_of_record", lines.len(), reached(lines));
        }
        text
    }
}

/// Whether a line has more than labels, comments, `DATA`, `ELSE` and `ENDIF`, which the interpreter
/// may pass over on a way that takes in every statement.
fn does_something(line: &str) -> bool {
    let pieces = highlight(line).into_iter().enumerate();
    let code = pieces.filter(|(index, (_, token))| {
        !matches!((index, token), (_, Token::Comment) | (0, Token::Label))
    });
    let words: Vec<_> = code.map(|(_, (span, _))| line[span].to_ascii_uppercase()).collect();
    words.split(|word| word == ":").any(|statement| {
        statement
            .iter()
            .find(|word| !matches!(word.as_str(), "ELSE" | "ENDIF"))
            .is_some_and(|word| word != "DATA")
    })
}

fn reached(lines: &BTreeMap<usize, Line>) -> usize {
    lines.values().filter(|line| line.runs > 0).count()
}

/// Scenarios in different folders name one program differently.
fn one_spelling(path: &Path) -> PathBuf {
    let real = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let here = Path::new(".").canonicalize().unwrap_or_default();
    real.strip_prefix(here).unwrap_or(&real).to_owned()
}

impl fmt::Display for Coverage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let share = |hit: usize, all: usize| {
            // Rounded down, so that 100% means all.
            let percent = (100 * hit).checked_div(all).unwrap_or(100);
            format!("{hit} of {} reached ({percent}%)", quote::count(all, "line"))
        };
        self.unseen.iter().try_for_each(|note| writeln!(f, "note: {}", quote::line(note)))?;
        if self.files.is_empty() && !self.unseen.is_empty() {
            return f.write_str("coverage: no program could be covered");
        } else if self.files.is_empty() {
            return f
                .write_str("coverage: no BASIC program ran on one of unosim's own interpreters, and no sketch ran");
        }
        let (hit, all) =
            self.files.values().fold((0, 0), |(hit, all), it| (hit + reached(it), all + it.len()));
        write!(f, "coverage: {}", share(hit, all))?;
        for (path, lines) in &self.files {
            let path = quote::line(&path.display().to_string());
            write!(f, "\n  {path}: {}", share(reached(lines), lines.len()))?;
            for (number, line) in lines.iter().filter(|(_, line)| line.runs == 0) {
                write!(f, "\n    {path}:{number}: not reached: {}", quote::line(line.text.trim()))?;
            }
        }
        Ok(())
    }
}
