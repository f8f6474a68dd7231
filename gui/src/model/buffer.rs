//! One file in the editor: its text, its breakpoints, and what the compiler says of it.

use std::collections::BTreeSet;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};

use unosim_board::files::FileError;
use unosim_board::files::text::{LineEnd, TextFile};
use unosim_board::{Finding, Program, Severity};
use unosim_project::diagnostic::Grade;
use unosim_project::{Diagnostic, disk};

use super::file_name;

/// Tells buffers apart while their names and their order change.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct BufferId(u64);

#[derive(Clone)]
pub struct Buffer {
    pub id: BufferId,
    pub name: String,
    pub path: Option<PathBuf>,
    pub text: String,
    /// The text as it was opened or last saved.
    pub original: String,
    pub line_end: LineEnd,
    /// Whether its file has changed under unsaved edits.
    pub is_outdated: bool,
    /// Lines, counted from 1.
    pub breakpoints: BTreeSet<usize>,
    /// The compiler's messages, on the lines to which edits have moved them.
    pub findings: Vec<Finding>,
    /// The path and the text that the compiler was last given.
    pub built: Option<(PathBuf, String)>,
}

impl Buffer {
    /// A text that is in no file.
    pub fn loose(name: &str, text: &str) -> Self {
        static NEXT_ID: AtomicU64 = AtomicU64::new(0);
        Self {
            id: BufferId(NEXT_ID.fetch_add(1, Ordering::Relaxed)),
            name: name.into(),
            path: None,
            text: text.into(),
            original: text.into(),
            line_end: LineEnd::default(),
            is_outdated: false,
            breakpoints: BTreeSet::new(),
            findings: Vec::new(),
            built: None,
        }
    }

    pub fn of_file(path: &Path, file: TextFile) -> Self {
        let loose = Self::loose(&file_name(path), &file.text);
        let built = Some((path.into(), file.text));
        Self { path: Some(path.into()), line_end: file.line_end, built, ..loose }
    }

    pub fn is_edited(&self) -> bool {
        self.text != self.original
    }

    pub fn write(&self, path: &Path) -> Result<(), FileError> {
        TextFile { text: self.text.clone(), line_end: self.line_end }.write(path)
    }

    /// Notes that this file holds its text.
    pub fn was_saved(&mut self, path: &Path) {
        (self.path, self.name) = (disk::absolute(path).ok(), file_name(path));
        (self.original, self.is_outdated) = (self.text.clone(), false);
    }

    /// What its file holds, if another program has changed that.
    pub fn newer_file(&self) -> Result<Option<TextFile>, FileError> {
        let file = self.path.as_deref().map(TextFile::read).transpose()?;
        Ok(file.filter(|file| file.text != self.original))
    }

    /// Drops its edits for the file's text.
    pub fn take(&mut self, file: TextFile) {
        let before = std::mem::replace(&mut self.text, file.text.clone());
        (self.original, self.line_end, self.is_outdated) = (file.text, file.line_end, false);
        self.follow_edit(&before);
    }

    /// The path by which compiler messages and debug information know it.
    pub fn built_path(&self) -> Option<&Path> {
        self.built.as_ref().map(|(path, _)| path.as_path())
    }

    /// Whether a build means it by this path, which is relative if a scenario's path is.
    pub fn is_built_as(&self, path: &Path) -> bool {
        self.built_path()
            .is_some_and(|own| own == path || disk::absolute(path).is_ok_and(|it| it == own))
    }

    /// The text of it that a compiled program was built from.
    pub fn text_in<'a>(&self, program: &'a Program) -> Option<&'a str> {
        let mut files = program.debug_info().ok()?.own_files();
        files.find(|file| self.is_built_as(file.path()))?.text()
    }

    /// Whether a compiled program was built from this very text.
    pub fn is_in(&self, program: &Program) -> bool {
        // A build mends the letter case and the slashes of includes.
        let is_same = |(a, b): (&str, &str)| a == b || a.len() == b.len() && a.contains("include");
        self.text_in(program).is_some_and(|text| {
            text == self.text
                || text.len() == self.text.len() && text.lines().zip(self.text.lines()).all(is_same)
        })
    }

    /// Takes those of a build's messages that are about it.
    pub fn mark(&mut self, diagnostics: &[Diagnostic]) {
        let Some((_, built)) = &self.built else { return };
        let own = diagnostics
            .iter()
            .filter(|it| it.file.as_deref().is_some_and(|it| self.is_built_as(it)));
        self.findings = own.filter_map(|it| finding(it, built)).collect();
        Edit::between(built, &self.text).move_findings(&mut self.findings);
    }

    /// Keeps breakpoints and findings on their lines after an edit of the text `before`.
    pub fn follow_edit(&mut self, before: &str) {
        let edit = Edit::between(before, &self.text);
        let moved = |&line: &usize| edit.moved(line).or((line <= edit.new_end).then_some(line));
        self.breakpoints = self.breakpoints.iter().filter_map(moved).collect();
        edit.move_findings(&mut self.findings);
    }
}

fn finding(diagnostic: &Diagnostic, text: &str) -> Option<Finding> {
    let severity = match diagnostic.grade? {
        Grade::Error => Severity::Error,
        Grade::Warning => Severity::Warning,
        _ => return None,
    };
    let line = diagnostic.line?.clamp(1, text.split('\n').count());
    let source = text.split('\n').nth(line - 1)?;
    let byte = |index: usize| source.char_indices().nth(index).map_or(source.len(), |(at, _)| at);
    let start = diagnostic.column.and_then(|column| column.checked_sub(1));
    let columns = start.map(|start| byte(start)..byte(start.saturating_add(diagnostic.length)));
    let columns = columns.map(|columns| widened(columns, source, &diagnostic.message));
    let (columns, message) = (columns.filter(|it| !it.is_empty()), diagnostic.message.clone());
    Some(Finding { severity, line, columns, message, help: None })
}

/// Older compilers mark one character, which for an unknown function is its call's last.
fn widened(marked: Range<usize>, line: &str, message: &str) -> Range<usize> {
    let rest = line[marked.start..].trim_start_matches(|c: char| c.is_alphanumeric() || c == '_');
    let word = marked.start..marked.end.max(line.len() - rest.len());
    let name = message.strip_prefix('\'').and_then(|rest| Some(rest.split_once('\'')?.0));
    let named = name.and_then(|name| line[..word.end].rfind(name).map(|at| at..at + name.len()));
    named.filter(|_| line[marked.start..].starts_with(')')).unwrap_or(word)
}

/// The one stretch of lines in which two texts differ.
struct Edit {
    /// How many lines come before it.
    start: usize,
    /// Its last line in each text.
    old_end: usize,
    new_end: usize,
}

impl Edit {
    fn between(before: &str, after: &str) -> Self {
        let [old, new] = [before, after].map(|text| Vec::from_iter(text.split('\n')));
        let start = old.iter().zip(&new).take_while(|(old, new)| old == new).count();
        let ends = old[start..].iter().rev().zip(new[start..].iter().rev());
        let tail = ends.take_while(|(old, new)| old == new).count();
        Self { start, old_end: old.len() - tail, new_end: new.len() - tail }
    }

    /// Where a line is now, unless it has been changed.
    fn moved(&self, line: usize) -> Option<usize> {
        if line > self.old_end {
            Some(line - self.old_end + self.new_end)
        } else {
            (line <= self.start).then_some(line)
        }
    }

    /// What was said of a changed line may no longer hold.
    fn move_findings(&self, findings: &mut Vec<Finding>) {
        findings.retain_mut(|it| self.moved(it.line).map(|line| it.line = line).is_some());
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn breakpoints_stay_with_their_lines() {
        let cases: [(&str, &[usize]); 4] =
            [("x\na\nb\nc", &[2, 4]), ("a\nc", &[1, 2]), ("a\nb\ncc", &[1, 3]), ("b\nc", &[2])];
        for (after, expected) in cases {
            let mut buffer = Buffer::loose("a.bas", after);
            buffer.breakpoints = [1, 3].into();
            buffer.follow_edit("a\nb\nc");
            assert_eq!(Vec::from_iter(buffer.breakpoints), expected, "{after:?}");
        }
    }

    #[test]
    fn a_mark_of_one_character_grows_to_its_name() {
        let line = "x = dely(cuont);";
        assert_eq!(&line[widened(9..10, line, "'cuont' was not declared")], "cuont");
        assert_eq!(&line[widened(14..15, line, "'dely' was not declared")], "dely");
        assert_eq!(&line[widened(15..16, line, "expected ')' before ';'")], ";");
    }

    #[test]
    fn a_finding_follows_edits_made_during_the_build_and_goes_when_its_line_changes() {
        let file = TextFile { text: "a\né = bad;".into(), ..TextFile::default() };
        let mut buffer = Buffer::of_file("a.ino".as_ref(), file);
        let mut error = Diagnostic::error("no").at("a.ino", 2);
        (error.column, error.length) = (Some(5), 3);
        buffer.text.insert_str(0, "new\n");
        buffer.mark(&[error.clone(), error.at("b.ino", 2)]);
        let places = buffer.findings.iter().map(|it| (it.line, it.columns.clone()));
        assert_eq!(Vec::from_iter(places), [(3, Some(5..8))]);

        let before = std::mem::replace(&mut buffer.text, "new\na\né = 1;".into());
        buffer.follow_edit(&before);
        assert_eq!(buffer.findings, []);
    }
}
