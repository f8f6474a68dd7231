//! From a diagram.json to a netlist, and what to tell the user about it.

use std::sync::Arc;

use unosim_circuit::{Diagram, Finding, Gravity, Netlist, Part};
use unosim_project::diagnostic::{Grade, SHOWN};
use unosim_project::files::pasted::{advice, with_plain_blanks};
use unosim_project::{Diagnostic, DiagramFile};

use crate::format::Node;
use crate::problem::{Mistake, Position};
use crate::{Problem, ScenarioError};

/// Makes what can be made of a diagram. Parts that unosim lacks are left out, with one warning.
/// The warnings that have a name are hazards, which a board raises again.
pub fn read(file: &DiagramFile) -> Result<(Arc<Netlist>, Vec<Diagnostic>), Box<Diagnostic>> {
    let source = Source::of(file);
    let netlist = source.parse().and_then(|diagram| source.compile(diagram));
    let netlist = netlist.map_err(|problem| problem.diagnostic(Grade::Error))?;
    let (lacking, others): (Vec<_>, Vec<_>) =
        netlist.findings().iter().partition(|finding| finding.gravity == Gravity::UnknownKind);
    let lacking = lacking.first().map(|first| {
        let message =
            format!("unosim lacks these parts, and leaves them out: {}", lacked(&netlist));
        let mistake = Mistake::new(source.position(first), message);
        mistake.help("`unosim parts` lists those that it has").in_file(&file.name, &source.text)
    });
    let others = others.into_iter().map(|finding| {
        let mut warning = source.problem(finding).diagnostic(Grade::Warning);
        warning.name = finding.hazard;
        warning
    });
    let lacking = lacking.map(|problem| problem.diagnostic(Grade::Warning));
    let warnings = lacking.into_iter().chain(others).take(SHOWN).collect();
    Ok((Arc::new(netlist), warnings))
}

/// Gives the memory cards of a diagram their files, as if it were the file `path`.
pub fn load_files(diagram: &mut Diagram, path: &std::path::Path) {
    crate::part_files::load_drawn(diagram, path);
}

/// Each lacking type, with the ids of its first few parts.
fn lacked(netlist: &Netlist) -> String {
    const MOST_IDS: usize = 4;
    let mut types: Vec<(&str, Vec<&str>)> = Vec::new();
    for part in
        netlist.diagram().parts().iter().filter(|it| it.kind(unosim_parts::kinds()).is_none())
    {
        match types.iter_mut().find(|(name, _)| *name == part.type_name()) {
            Some((_, ids)) if ids.len() < MOST_IDS => ids.push(part.id()),
            Some((_, ids)) if ids.len() == MOST_IDS => ids.push("…"),
            Some(_) => {}
            None => types.push((part.type_name(), vec![part.id()])),
        }
    }
    let types: Vec<_> =
        types.iter().map(|(name, ids)| format!("{name} ({})", ids.join(", "))).collect();
    crate::quote::shortened(&types.join(", "), 2000)
}

/// A diagram's text, for saying where things are in it.
pub(crate) struct Source<'a> {
    file: &'a DiagramFile,
    text: String,
}

impl<'a> Source<'a> {
    pub fn of(file: &'a DiagramFile) -> Self {
        Self { file, text: with_plain_blanks(&file.text) }
    }

    pub fn parse(&self) -> Result<Diagram, Box<Problem>> {
        Diagram::parse(&self.text).map_err(|finding| {
            let problem = self.problem(&finding);
            let help = advice(&self.text, problem.line.unwrap_or(1)).map(Into::into);
            Box::new(Problem { help: help.or(problem.help), ..problem })
        })
    }

    fn compile(&self, mut diagram: Diagram) -> Result<Netlist, Box<Problem>> {
        crate::part_files::load_drawn(&mut diagram, &self.file.name);
        let mut netlist =
            unosim_parts::compile(diagram).map_err(|it| Box::new(self.problem(&it)))?;
        netlist.set_file(self.file.name.display().to_string(), &self.text);
        Ok(netlist)
    }

    /// For a test, a lacking part or a wrong value is an error. The rest are warnings.
    pub fn compile_strictly(
        &self,
        diagram: Diagram,
    ) -> Result<(Netlist, Vec<Problem>), ScenarioError> {
        let netlist = self.compile(diagram).map_err(|problem| *problem)?;
        let problems = |is_grave: bool| {
            let findings = netlist.findings().iter().filter(|it| it.hazard.is_none());
            let findings = findings.filter(|it| (it.gravity >= Gravity::Invalid) == is_grave);
            findings.take(SHOWN).map(|finding| self.problem(finding)).collect::<Vec<_>>()
        };
        match (problems(true), problems(false)) {
            (problems, _) if !problems.is_empty() => {
                Err(ScenarioError { problems, in_program: false })
            }
            (_, warnings) => Ok((netlist, warnings)),
        }
    }

    fn position(&self, finding: &Finding) -> Position {
        Position::of_offset(&self.text, finding.offset.unwrap_or(0))
    }

    fn problem(&self, finding: &Finding) -> Problem {
        let mut mistake = mistake(self.position(finding), finding);
        if let (Gravity::UnknownKind, Some((name, _))) =
            (finding.gravity, finding.choices.as_deref())
        {
            mistake = mistake.help(format!(
                "`unosim parts` lists those that it has; to test the rest, add `without: [{name}]`"
            ));
        }
        mistake.in_file(&self.file.name, &self.text)
    }
}

/// Takes out the parts that a scenario's `without` names, by id or by type.
pub(crate) fn leave_out(diagram: &mut Diagram, names: &[Node]) -> Result<(), Mistake> {
    let all = diagram.clone();
    for node in names {
        let name = node.text()?;
        let is_named = |part: &&Part| {
            let bare = part.type_name().split_once('-').map(|(_, rest)| rest);
            [Some(part.id()), Some(part.type_name()), bare].contains(&Some(name))
                || part.kind(unosim_parts::kinds()).is_some_and(|kind| kind.name == name)
        };
        let named: Vec<_> = all.parts().iter().filter(is_named).collect();
        if named.is_empty() {
            let known = all.parts().iter().map(Part::id).take(unosim_circuit::PART_LIMIT);
            return Err(node
                .mistake(format!("the diagram has no part `{name}`"))
                .suggest(name, known));
        }
        named.into_iter().for_each(|part| _ = diagram.remove(part.id()));
    }
    Ok(())
}

pub(crate) fn mistake(at: Position, finding: &Finding) -> Mistake {
    let mistake = Mistake::new(at, &finding.message);
    match (&finding.help, finding.choices.as_deref()) {
        (Some(help), _) => mistake.help(help),
        (_, Some((wrong, known))) => mistake.suggest(wrong, known.iter().map(String::as_str)),
        _ => mistake,
    }
}
