//! Giving a recording its circuit as it was drawn: by the diagram's file, or else by its text.

use std::path::Path;

use unosim_board::{Cycles, Input};
use unosim_circuit::Netlist;
use unosim_project::DiagramFile;

use super::Recorder;
use super::write::{way_to, word};

/// How a recording says what is wired to the board.
#[derive(Clone, Copy)]
pub enum Spelling<'a> {
    File(&'a Path),
    Text,
    Parts,
}

impl Recorder {
    /// The same recording on the circuit in a file, if that differs only in where its controls
    /// start. They are moved at time zero.
    pub(super) fn on_diagram_file(&self, path: &Path) -> Option<Self> {
        let (saved, _) = crate::diagram::read(&DiagramFile::read(path).ok()?).ok()?;
        let own = self.netlist().ok().filter(|own| own.is_wired_like(&saved))?;
        let moves = own.parts().iter().zip(saved.parts()).flat_map(|(own, saved)| {
            own.kind.controls.iter().filter_map(|control| {
                let value = own.start_of(control.name)?;
                let input =
                    Input::Control { part: own.id.clone(), name: control.name.into(), value };
                (saved.start_of(control.name) != Some(value)).then_some((Cycles::ZERO, input))
            })
        });
        let inputs = moves.chain(self.inputs.iter().cloned()).collect();
        Some(Self { diagram: saved.diagram().clone(), inputs, ..self.clone() })
    }

    /// Whether the circuit has a layout that a list of `parts` would lose. A diagram's text has no
    /// folder for a card's files.
    pub(super) fn is_laid_out(&self) -> bool {
        let has_files = |part: &unosim_circuit::Part| {
            part.kind(unosim_parts::kinds()).is_some_and(|kind| kind.has_files())
        };
        let parts = self.diagram.parts();
        parts.len() > 1
            && parts.iter().any(|it| it.number("left").is_some())
            && !parts.iter().any(has_files)
    }
}

/// The key `diagram`, and `without` for the parts that unosim lacks.
pub fn lines(netlist: &Netlist, file: Option<&Path>, folder: &Path) -> Vec<String> {
    let diagram = netlist.diagram();
    let mut lines = match file {
        Some(file) => vec![format!("diagram: {}", word(&way_to(file, folder)))],
        None => {
            let json = diagram.to_json();
            let text = json.lines().map(|line| format!("  {line}"));
            std::iter::once("diagram: |".into()).chain(text).collect()
        }
    };
    let lacking = diagram.parts().iter().filter(|it| it.kind(unosim_parts::kinds()).is_none());
    let lacking = Vec::from_iter(lacking.map(|part| word(part.id())));
    lines.extend((!lacking.is_empty()).then(|| format!("without: [{}]", lacking.join(", "))));
    lines
}
