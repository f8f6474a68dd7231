//! Pairs the statements that open and close blocks.
//!
//! The pairs are those that the interpreter's searches find: each kind of block is counted on its
//! own. A statement that has no partner in the text may still find one through jumps, so
//! [`Flow`] decides.

use super::Labels;
use super::flow::Flow;
use super::statement::{Kind, Statement};
use crate::finding::Finding;

/// How a statement stands in the text. Numbers are indexes of statements.
#[derive(Clone, Copy, Default)]
pub(super) struct Links {
    /// The `NEXT` or `LOOP` of a loop's head, or what follows a branch: `ELSEIF`, `ELSE` or `ENDIF`.
    pub end: Option<usize>,
    /// The statement whose `end` this is.
    start: Option<usize>,
    /// The head of the innermost loop around it.
    innermost: Option<usize>,
}

pub(super) fn check(statements: &[Statement], labels: &Labels, findings: &mut Vec<Finding>) {
    let links = link(statements);
    let flow = Flow::explore(statements, &links, labels);
    for (index, Statement { kind, place }) in statements.iter().enumerate() {
        let Links { end, start, innermost } = links[index];
        let error = |message: &str| Some(place.error(message));
        findings.extend(match kind {
            Kind::If(_) => unclosed_if(index, statements, &links),
            Kind::ElseIf(_) if start.is_none() => error("`ELSEIF` without `IF`"),
            Kind::Else if start.is_none() => error("`ELSE` without `IF`"),
            Kind::EndIf if start.is_none() => {
                Some(place.warning("`ENDIF` without `IF` does nothing"))
            }
            Kind::ElseIf(_) | Kind::Else
                if start.is_some_and(|start| statements[start].kind == Kind::Else) =>
            {
                Some(place.warning("this branch never runs, since it follows an `ELSE`"))
            }
            Kind::Return if flow.returns_from_main(index) => Some(
                place
                    .warning("`RETURN` can be reached without a `GOSUB`")
                    .with_help("put `END` between the main program and its subroutines"),
            ),
            _ if flow.finds_partner(index) => None,
            Kind::For if end.is_none() => error("unclosed block: `FOR` has no `NEXT`"),
            Kind::Do if end.is_none() => error("unclosed block: `DO` has no `LOOP`"),
            Kind::While(_) if end.is_none() => error("unclosed block: `WHILE` has no `LOOP`"),
            Kind::Next if start.is_none() => error("`NEXT` without `FOR`"),
            Kind::Loop(_) if start.is_none() => error("`LOOP` without `DO` or `WHILE`"),
            Kind::Exit if innermost.is_none() => error("`EXIT` outside a loop"),
            Kind::Continue if innermost.is_none() => error("`CONTINUE` outside a loop"),
            // An inner loop that never ends has an error of its own.
            Kind::Next | Kind::Loop(_) => innermost
                .filter(|&inner| Some(inner) != start && links[inner].end.is_some())
                .map(|inner| statements[inner].place.line)
                .map(|line| {
                    place.error(format!("loops overlap: the one from line {line} is still open"))
                }),
            _ => None,
        });
    }
}

fn link(statements: &[Statement]) -> Vec<Links> {
    let mut links = vec![Links::default(); statements.len()];
    let (mut branches, mut fors, mut dos) = (Vec::new(), Vec::new(), Vec::new());
    for (index, Statement { kind, .. }) in statements.iter().enumerate() {
        links[index].innermost = fors.last().max(dos.last()).copied();
        let start = match kind {
            Kind::ElseIf(_) | Kind::Else | Kind::EndIf => branches.pop(),
            Kind::Next => fors.pop(),
            Kind::Loop(_) => dos.pop(),
            _ => None,
        };
        if let Some(start) = start {
            (links[start].end, links[index].start) = (Some(index), Some(start));
        }
        match kind {
            Kind::If(_) | Kind::ElseIf(_) | Kind::Else => branches.push(index),
            Kind::For => fors.push(index),
            Kind::Do | Kind::While(_) => dos.push(index),
            _ => {}
        }
    }
    links
}

fn unclosed_if(head: usize, statements: &[Statement], links: &[Links]) -> Option<Finding> {
    let branches: Vec<_> = std::iter::successors(Some(head), |&branch| links[branch].end).collect();
    let last = statements[*branches.last()?].kind;
    let jumps = |kind| matches!(kind, Kind::Goto(_) | Kind::Return | Kind::End);
    let place = &statements[head].place;
    let finding = match last {
        Kind::EndIf => return None,
        // In `IF A THEN 10 ELSE 20`, nothing ever looks for the `ENDIF`.
        Kind::Else if branches[1..].iter().all(|next| jumps(statements[next - 1].kind)) => {
            place.warning("`IF` has no `ENDIF`, and works only because its branches jump away")
        }
        _ => place.error("unclosed block: `IF` has no `ENDIF`"),
    };
    let is_else_if = branches.iter().any(|&branch| match &statements[branch..] {
        [
            Statement { kind: Kind::Else, place },
            Statement { kind: Kind::If(_), place: inner },
            ..,
        ] => place.line == inner.line,
        _ => false,
    });
    Some(finding.with_help(if is_else_if {
        "write `ELSEIF` as one word: `ELSE IF` opens a second `IF`"
    } else {
        "every `IF` ends with `ENDIF`, even on one line: `IF A>0 THEN PRINT A ENDIF`"
    }))
}
