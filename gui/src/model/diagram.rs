//! The diagram of the open program's project.

use std::path::Path;
use std::sync::Arc;

use unosim_circuit::{Diagram, Netlist};
use unosim_project::{Diagnostic, DiagramFile, Place, disk};

use super::document::file_name;
use super::notices::{Notice, Tone, Topic};

/// The circuit of a diagram, unless it is missing or damaged, and what to say about it.
pub fn read(path: &Path) -> (Option<Arc<Netlist>>, Option<Notice>) {
    if !disk::exists(path) && Place::zip_of(path).is_none() {
        return (None, None);
    }
    let name = file_name(path);
    let notice = |title: &str, diagnostics: Vec<Diagnostic>| {
        let lines = diagnostics.into_iter().map(|mut diagnostic| {
            (diagnostic.grade, diagnostic.file) = (None, Some(name.as_str().into()));
            diagnostic.to_string()
        });
        let text = lines.collect::<Vec<_>>().join("\n");
        Some(Notice::new(Tone::Hint, Topic::Diagram, format!("{name} {title}"), text))
    };
    let file = DiagramFile::read(path).map_err(|error| Box::new(error.into()));
    let mut read = file.and_then(|file| unosim_scenario::diagram::read(&file));
    // The board raises the hazards among them.
    read.iter_mut().for_each(|(_, warnings)| warnings.retain(|it| it.name.is_none()));
    match read {
        Ok((netlist, warnings)) if warnings.is_empty() => (Some(netlist), None),
        Ok((netlist, warnings)) => (Some(netlist), notice("is wired up, with warnings", warnings)),
        Err(damage) => (None, notice("can't be read, and is not used", vec![*damage])),
    }
}

/// An UNO with nothing on it.
pub fn bare() -> Arc<Netlist> {
    Arc::new(unosim_parts::compile(Diagram::new("uno")).expect("a lone board is a circuit"))
}

/// Whether a circuit came from a diagram, and so belongs to a project.
pub fn is_drawn(netlist: &Netlist) -> bool {
    let is_named_as_in_a_file = netlist.board().settings.type_name() != "uno";
    is_named_as_in_a_file || netlist.parts().iter().any(|part| part.settings.is_drawn())
}
