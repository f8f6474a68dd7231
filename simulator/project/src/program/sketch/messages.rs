//! Reading what the compiler, the assembler and the linker say.

use std::path::Path;

use crate::diagnostic::{Grade, SHOWN};
use crate::{Diagnostic, LoadError};

/// What stands between a place and its message.
const MARKS: [(&str, Grade); 6] = [
    (": error: ", Grade::Error),
    (": fatal error: ", Grade::Error),
    (": Error: ", Grade::Error),
    (": warning: ", Grade::Warning),
    (": Warning: ", Grade::Warning),
    (": note: ", Grade::Note),
];

/// How the linker's errors begin. It gives them no grade.
const LINKER_ERRORS: [&str; 4] =
    ["undefined reference to ", "multiple definition of ", "region `", "relocation truncated"];

/// How it goes on after the name of a section that is too big.
const OVERFLOWS: [&str; 2] = ["' is not within region `", "' will not fit in region `"];

/// How the tools begin to say that the program does not fit.
const TOO_BIG: [&str; 2] = ["Sketch too big", "Not enough memory"];

/// A line of the form `file:line:column: rest`, whose column may be missing.
struct Located<'a> {
    file: &'a str,
    line: usize,
    column: Option<usize>,
    /// From the colon on.
    rest: &'a str,
}

impl<'a> Located<'a> {
    /// A file's name may hold colons, so the place ends at the first numbers before `: `.
    fn of(text: &'a str) -> Option<Self> {
        let numbered = |text: &'a str| {
            let (before, number) = text.rsplit_once(':')?;
            Some((before, number.parse::<usize>().ok()?))
        };
        // The sketch's own text is quoted on lines that start with a space.
        let mut ends = text.match_indices(": ").filter(|_| !text.starts_with(' '));
        ends.find_map(|(end, _)| {
            let (before, last) = numbered(&text[..end])?;
            let ((file, line), column) =
                numbered(before).map_or(((before, last), None), |it| (it, Some(last)));
            Some(Self { file, line, column, rest: &text[end..] })
        })
    }

    fn mark(&self, finding: Diagnostic) -> Diagnostic {
        let finding = finding.at(Path::new(self.file), (self.line > 0).then_some(self.line));
        Diagnostic { column: self.column.filter(|it| *it > 0), ..finding }
    }
}

impl Diagnostic {
    /// The errors of a compiler that its message quotes, each at its own file and line.
    pub fn compiler_errors(&self) -> Vec<Self> {
        let quoted = self.message.split_once('\n').map_or("", |(_, quoted)| quoted);
        let findings = findings(quoted).into_iter();
        findings
            .filter(|it| it.grade == Some(Grade::Error) && it.line.is_some())
            .take(SHOWN)
            .collect()
    }
}

impl LoadError {
    /// The errors and warnings of a sketch that does not compile, each at its file, line and column
    /// as far as the tools give them.
    pub fn compiler_findings(&self) -> Vec<Diagnostic> {
        match self {
            Self::Compiler { output, .. } => findings(output),
            _ => Vec::new(),
        }
    }
}

/// The errors and warnings in a tool's output, in its order and each once. An error in a template or
/// a macro of another file is also given where that is used.
pub fn findings(output: &str) -> Vec<Diagnostic> {
    let lines: Vec<_> = output.lines().collect();
    let mut found: Vec<Diagnostic> = Vec::new();
    let mut add = |finding: Diagnostic| {
        if !found.contains(&finding) {
            found.push(finding);
        }
    };
    let (mut last, mut user, mut help) = (None::<Diagnostic>, None, None);
    for (index, line) in lines.iter().enumerate() {
        let quoted = |finding| quoting(finding, &lines[index + 1..]);
        let rest = Located::of(line).map_or("", |it| it.rest);
        let echo = |error: &Diagnostic, user: &str| {
            let echo = Located::of(user)?.mark(Diagnostic::error(&error.message));
            (error.grade == Some(Grade::Error) && echo.file != error.file).then_some(echo)
        };
        if let Some(text) = line.strip_prefix("  help: ").filter(|_| index + 1 == lines.len()) {
            help = Some(text.to_owned());
        } else if rest.ends_with("  required from here") {
            user = Some(*line);
        } else if rest.starts_with(": note: in expansion of macro ") {
            last.as_ref().and_then(|it| echo(it, line)).map(quoted).into_iter().for_each(&mut add);
        } else if let Some(finding) = finding(line).map(quoted)
            && finding.grade != Some(Grade::Note)
        {
            let echo = user.take().and_then(|user| echo(&finding, user));
            [last.insert(finding).clone()].into_iter().chain(echo).for_each(&mut add);
        }
    }
    if let Some(error) = found.iter_mut().rfind(|it| it.grade == Some(Grade::Error)) {
        error.help = help;
    }
    found
}

/// The output without its warnings, nor the lines that lead up to them or explain them.
pub fn without_warnings(output: &str) -> String {
    let (mut kept, mut lead, mut is_in_warning) = (Vec::new(), Vec::new(), false);
    for line in output.lines() {
        let is_lead = line.starts_with("In file included from ")
            || !lead.is_empty() && (line.starts_with(' ') || line.contains(":   "))
            || !line.starts_with(' ') && line.ends_with(':');
        let grade = finding(line).and_then(|it| it.grade);
        if is_lead && grade.is_none() {
            lead.push(line);
            continue;
        }
        if !line.starts_with(' ') && grade != Some(Grade::Note) {
            is_in_warning = grade == Some(Grade::Warning);
        }
        if !is_in_warning {
            kept.append(&mut lead);
            kept.push(line);
        }
        lead.clear();
    }
    [kept, lead].concat().join("\n")
}

fn finding(text: &str) -> Option<Diagnostic> {
    let is_linkers = |message: &&str| LINKER_ERRORS.iter().any(|it| message.starts_with(it));
    // From version 2.31, the linker puts its own name first.
    let text =
        ["/ld: ", "ld.exe: "].iter().find_map(|it| text.split_once(it)).map_or(text, |it| it.1);
    let Some(place @ Located { rest, .. }) = Located::of(text) else {
        if text.starts_with(' ') {
            return None;
        }
        let is_too_big = TOO_BIG.iter().any(|it| text.starts_with(it));
        let mut tails = text.match_indices(": ").map(|(at, _)| &text[at + 2..]);
        let overflow = text.rfind("section `").map(|at| &text[at..]);
        let overflow = overflow.filter(|text| OVERFLOWS.iter().any(|it| text.contains(it)));
        let message = tails.find(is_linkers).or(overflow).or(is_too_big.then_some(text));
        return message.map(Diagnostic::error);
    };
    let graded = MARKS.iter().find_map(|(mark, grade)| Some((rest.strip_prefix(mark)?, *grade)));
    let linkers = || rest.strip_prefix(": ").filter(is_linkers).map(|it| (it, Grade::Error));
    let (message, grade) = graded.or_else(linkers)?;
    Some(Diagnostic { grade: Some(grade), ..place.mark(Diagnostic::error(message)) })
}

/// Takes the line that the compiler quotes below its message, and the length of the mark there.
fn quoting(finding: Diagnostic, below: &[&str]) -> Diagnostic {
    let [source, marks, ..] = below else { return finding };
    // From version 9, gcc has a margin with the line's number.
    let margin = marks.split_once("| ").filter(|(margin, _)| margin.trim().is_empty());
    let margin = margin.map_or(1, |(margin, _)| margin.len() + 2);
    let (Some(source), Some(marks)) = (source.get(margin..), marks.get(margin..)) else {
        return finding;
    };
    match marks.trim_start_matches([' ', '~']).strip_prefix('^') {
        Some(after) if below[0].starts_with(' ') => {
            let length = 1 + after.chars().take_while(|c| *c == '~').count();
            // gcc counts bytes.
            let characters =
                |bytes: usize| source.get(..bytes - 1).map(|it| it.chars().count() + 1);
            let column = finding.column.and_then(characters).or(finding.column);
            Diagnostic { source: Some(source.into()), length, column, ..finding }
        }
        _ => finding,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn told(output: &str) -> Vec<String> {
        findings(output).iter().map(Diagnostic::to_string).collect()
    }

    #[test]
    fn a_message_has_its_place_its_line_of_text_and_its_mark() {
        let expected = "C:\\a b.ino:3:3: error: no 'dely'\n    3 |   dely(1);\n      |   ^^^^";
        for quote in ["   dely(1);\n   ^~~~", "    3 |   dely(1);\n      |   ^~~~"] {
            let output = format!(
                "C:\\a b.ino: In function 'void loop()':\nC:\\a b.ino:3:3: error: no 'dely'\n\
                 {quote}\nC:\\a b.ino:3:3: note: suggested alternative: 'delay'"
            );
            assert_eq!(told(&output), [expected]);
        }
    }

    #[test]
    fn the_assembler_the_linker_and_the_size_check_are_understood() {
        let output = "a.S:2: Error: unknown opcode `lid'\n/tmp/cc.o: In function `main':\n\
            a.ino:4: undefined reference to `f()'\na.ino:4: undefined reference to `f()'\n\
            <artificial>:(.text+0x8): undefined reference to `loop'\n\
            /bin/ld: address 0x800cc1 of a.elf section `.bss' is not within region `data'\n\
            collect2: error: ld returned 1 exit status\nSketch too big; see the tips";
        let expected = [
            "a.S:2: error: unknown opcode `lid'",
            "a.ino:4: error: undefined reference to `f()'",
            "error: undefined reference to `loop'",
            "error: section `.bss' is not within region `data'",
            "error: Sketch too big; see the tips",
        ];
        assert_eq!(told(output), expected);
    }

    #[test]
    fn a_column_counts_characters() {
        let found = findings("a.ino:1:8: error: no\n f(\"é\",x);\n        ^");
        assert_eq!(found[0].column, Some(7));
    }

    #[test]
    fn an_error_in_anothers_template_or_macro_is_also_marked_where_it_is_used() {
        let output = "L.h: In instantiation of 'void f(T)':\na.ino:5:4:   required from here\n\
            L.h:2:1: error: one\nL.h:3:1: error: two\na.ino:6:2: note: in expansion of macro 'F'";
        let expected = [
            "L.h:2:1: error: one",
            "a.ino:5:4: error: one",
            "L.h:3:1: error: two",
            "a.ino:6:2: error: two",
        ];
        assert_eq!(told(output), expected);
    }

    #[test]
    fn warnings_go_with_all_that_belongs_to_them() {
        let warning = "In file included from a.h:1:0,\n        from a.ino:1:\nL.h: In function 'f':\n\
            L.h:2:1: warning: odd\n case 1:\n ^\nL.h:1:1: note: here\n int a;\n ^\n";
        let error =
            "a.ino: In function 'g':\na.ino:3:1: error: no\n x:\n ^\na.ino:1:1: note: there\n";
        let output = format!("{warning}{error}{warning}Sketch too big");
        assert_eq!(without_warnings(&output), format!("{error}Sketch too big"));
    }

    #[test]
    fn text_that_only_looks_like_a_message_is_none() {
        let output = "a.ino:1:2: warning: #warning b.h:7: error: x\n #warning b.h:7: error: x";
        assert_eq!(told(output), ["a.ino:1:2: warning: #warning b.h:7: error: x"]);
    }
}
