//! The open program's circuit, as the user has drawn it, with all that can be undone.

mod controls;
mod file;

use std::path::PathBuf;
use std::sync::Arc;

use unosim_circuit::{Diagram, Finding, Netlist, Part};

pub use self::controls::carry_controls;
use super::notices::Notice;

const MOST_UNDOS: usize = 500;

#[derive(Clone)]
struct Revision {
    netlist: Arc<Netlist>,
    json: Arc<str>,
}

impl Revision {
    fn of(netlist: Arc<Netlist>) -> Self {
        Self { json: netlist.diagram().to_json().into(), netlist }
    }
}

#[derive(Clone)]
pub struct Drawing {
    now: Revision,
    undos: Vec<Revision>,
    redos: Vec<Revision>,
    /// Its JSON as it was opened or last saved.
    saved: Arc<str>,
    /// Its file, if it has one.
    pub path: Option<PathBuf>,
    /// What its file held when that was last read or written. A damaged file's text is not here.
    on_disk: Option<String>,
    /// What was wrong with its file.
    pub complaint: Option<Notice>,
}

/// An UNO with nothing on it.
impl Default for Drawing {
    fn default() -> Self {
        let mut diagram = Diagram::default();
        diagram.add(Part::new("uno", "wokwi-arduino-uno"));
        Self::of(Arc::new(unosim_parts::compile(diagram).expect("a lone board is a circuit")))
    }
}

impl Drawing {
    /// A circuit that is in no file.
    pub fn of(netlist: Arc<Netlist>) -> Self {
        let now = Revision::of(netlist);
        let (undos, redos, saved) = (Vec::new(), Vec::new(), Arc::clone(&now.json));
        Self { now, undos, redos, saved, path: None, on_disk: None, complaint: None }
    }

    pub fn netlist(&self) -> &Arc<Netlist> {
        &self.now.netlist
    }

    pub fn diagram(&self) -> &Diagram {
        self.now.netlist.diagram()
    }

    /// The text of its diagram.json.
    pub fn json(&self) -> &str {
        &self.now.json
    }

    pub fn is_edited(&self) -> bool {
        self.now.json != self.saved
    }

    /// Whether it is what a program with no diagram gets.
    pub fn is_bare(&self) -> bool {
        let (diagram, board) = (self.diagram(), self.netlist().board());
        diagram.parts().len() == 1 && diagram.wires().is_empty() && board.kind.name == "uno"
    }

    /// Takes a circuit that came from elsewhere as its starting point.
    pub fn start_from(&mut self, netlist: Arc<Netlist>) {
        *self = Self {
            path: self.path.take(),
            on_disk: self.on_disk.take(),
            complaint: self.complaint.take(),
            ..Self::of(netlist)
        };
    }

    /// Makes one change that can be undone, unless no circuit can be made of it.
    pub fn change_to(&mut self, mut diagram: Diagram) -> Result<(), Finding> {
        let cards = |diagram: &Diagram| Vec::from_iter(diagram.parts().iter().filter_map(card_of));
        if cards(&diagram) != cards(self.diagram()) {
            self.load_files(&mut diagram);
        }
        self.push(Revision::of(Arc::new(unosim_parts::compile(diagram)?)));
        Ok(())
    }

    /// The same, from a diagram's text.
    pub fn restore(&mut self, json: &str) -> Result<(), Finding> {
        let mut diagram = Diagram::parse(json)?;
        self.load_files(&mut diagram);
        self.change_to(diagram)
    }

    /// Gives memory cards their files, which are named from the diagram's folder.
    fn load_files(&self, diagram: &mut Diagram) {
        self.path.iter().for_each(|path| unosim_scenario::diagram::load_files(diagram, path));
    }

    fn push(&mut self, revision: Revision) {
        if revision.json == self.now.json {
            return;
        }
        if self.undos.len() == MOST_UNDOS {
            self.undos.remove(0);
        }
        self.undos.push(std::mem::replace(&mut self.now, revision));
        self.redos.clear();
    }

    pub fn can_undo(&self) -> bool {
        !self.undos.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.redos.is_empty()
    }

    pub fn undo(&mut self) {
        self.redos.extend(self.undos.pop().map(|it| std::mem::replace(&mut self.now, it)));
    }

    pub fn redo(&mut self) {
        self.undos.extend(self.redos.pop().map(|it| std::mem::replace(&mut self.now, it)));
    }
}

/// A memory card's id, and the files that it names.
fn card_of(part: &Part) -> Option<(String, Option<Vec<String>>)> {
    let kind = part.kind(unosim_parts::kinds())?;
    kind.has_files().then(|| (part.id().into(), part.named_files()))
}
