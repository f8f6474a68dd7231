//! The one document that says what is wired to what. It is Wokwi's diagram.json, with nothing lost.

mod drawing;
mod json;

use std::collections::BTreeMap;

use serde_json::{Map, Value};

use crate::{Files, Kind};

/// Parts, and the wires between their legs.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Diagram {
    parts: Vec<Part>,
    wires: Vec<Wire>,
    /// The keys that the simulation has no use for.
    rest: Map<String, Value>,
}

/// A part in a diagram.
#[derive(Clone, Debug, PartialEq)]
pub struct Part {
    id: String,
    type_name: String,
    attrs: BTreeMap<String, (Value, Place)>,
    rest: Map<String, Value>,
    pub(crate) own_kind: Option<&'static Kind>,
    /// What it starts with, if it holds files. They are no part of the text.
    pub(crate) files: Option<Result<Files, String>>,
    pub(crate) is_drawn: bool,
    pub(crate) place_of_id: Place,
    pub(crate) place_of_type: Place,
}

/// A wire in a diagram.
#[derive(Clone, Debug, PartialEq)]
pub struct Wire {
    /// Its two ends.
    pub ends: [End; 2],
    /// Its colour and its route.
    rest: Vec<Value>,
}

/// One end of a wire, written `part:leg`.
#[derive(Clone, Debug, PartialEq)]
pub struct End {
    text: String,
    pub(crate) place: Place,
}

/// Where something was in the text that it was read from. It is no part of a diagram's value.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Place(pub Option<usize>);

impl PartialEq for Place {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Diagram {
    /// A diagram of just a board: `uno` or `nano`. That is also the board's id.
    pub fn new(board: &str) -> Self {
        let mut diagram = Self::default();
        diagram.add(Part::new(board, board));
        diagram
    }

    /// Its parts, the board among them.
    pub fn parts(&self) -> &[Part] {
        &self.parts
    }

    /// The part with this id.
    pub fn part(&self, id: &str) -> Option<&Part> {
        self.parts.iter().find(|part| part.id == id)
    }

    /// The part with this id, to be changed.
    pub fn part_mut(&mut self, id: &str) -> Option<&mut Part> {
        self.parts.iter_mut().find(|part| part.id == id)
    }

    /// A word under `serialMonitor`, such as its `newline`.
    #[doc(hidden)]
    pub fn monitor_setting(&self, name: &str) -> Option<&str> {
        self.rest.get("serialMonitor")?.get(name)?.as_str()
    }

    /// Its wires.
    #[doc(hidden)]
    pub fn wires(&self) -> &[Wire] {
        &self.wires
    }

    /// Adds a part.
    pub fn add(&mut self, part: Part) -> &mut Self {
        self.parts.push(part);
        self
    }

    /// Joins two legs, each written `part:leg`, as in `uno:13`.
    pub fn connect(&mut self, from: &str, to: &str) -> &mut Self {
        self.wires.push(Wire::new(from, to, "green"));
        self
    }

    /// Takes a part out with its wires, and says whether it was there.
    pub fn remove(&mut self, id: &str) -> bool {
        let count = self.parts.len();
        self.parts.retain(|part| part.id != id);
        self.wires.retain(|wire| wire.ends.iter().all(|end| !end.is_on(id)));
        self.parts.len() < count
    }

    /// Gives a part another id. Its wires follow.
    #[doc(hidden)]
    pub fn rename(&mut self, id: &str, new_id: &str) {
        self.part_mut(id).into_iter().for_each(|part| part.id = new_id.into());
        for end in self.wires.iter_mut().flat_map(|wire| &mut wire.ends).filter(|it| it.is_on(id)) {
            end.text = format!("{new_id}:{}", end.split().1);
        }
    }

    /// An id that no part has yet, made from `stem`.
    #[doc(hidden)]
    pub fn free_id(&self, stem: &str) -> String {
        let numbered = (2..).map(|number| format!("{stem}{number}"));
        let mut ids = std::iter::once(stem.to_owned()).chain(numbered);
        ids.find(|id| self.part(id).is_none()).unwrap_or_default()
    }
}

impl Part {
    /// A part of one of unosim's kinds, by our name for it or Wokwi's.
    pub fn new(id: &str, type_name: &str) -> Self {
        Self {
            id: id.into(),
            type_name: type_name.into(),
            attrs: BTreeMap::new(),
            rest: Map::new(),
            own_kind: None,
            files: None,
            is_drawn: true,
            place_of_id: Place::default(),
            place_of_type: Place::default(),
        }
    }

    /// A part of a kind of your own.
    pub fn of_kind(id: &str, kind: &'static Kind) -> Self {
        Self { own_kind: Some(kind), ..Self::new(id, kind.name) }
    }

    /// The part with an attribute set.
    pub fn with_attr(mut self, name: &str, value: impl ToString) -> Self {
        self.set_attr(name, value);
        self
    }

    /// The part as a scenario declares it: with its series resistors taken for granted.
    #[doc(hidden)]
    pub fn declared(self) -> Self {
        Self { is_drawn: false, ..self }
    }

    /// Sets the files that it starts with, if it is a memory card.
    pub fn set_files(&mut self, files: Files) {
        self.files = Some(Ok(files));
    }

    /// Says why the files that it names could not be read.
    #[doc(hidden)]
    pub fn set_files_error(&mut self, why: String) {
        self.files = Some(Err(why));
    }

    /// The files and folders on disk that it names, if it has the attribute.
    #[doc(hidden)]
    pub fn named_files(&self) -> Option<Vec<String>> {
        let text = scalar(&self.attrs.get(Files::ATTRIBUTE)?.0);
        (!text.is_empty()).then(|| crate::attribute::items(&text))
    }

    /// Sets an attribute.
    pub fn set_attr(&mut self, name: &str, value: impl ToString) {
        self.attrs.insert(name.into(), (value.to_string().into(), Place::default()));
    }

    /// What wires and scenarios call it.
    pub fn id(&self) -> &str {
        &self.id
    }

    /// The name of its kind.
    pub fn type_name(&self) -> &str {
        &self.type_name
    }

    /// Its attributes, by name.
    pub fn attrs(&self) -> impl Iterator<Item = (&str, String)> {
        self.attrs.iter().map(|(name, (value, _))| (name.as_str(), scalar(value)))
    }

    /// Its kind: its own, or one of `kinds`.
    #[doc(hidden)]
    pub fn kind(&self, kinds: &[&'static Kind]) -> Option<&'static Kind> {
        self.own_kind.or_else(|| kinds.iter().copied().find(|kind| kind.is_called(&self.type_name)))
    }

    /// Whether it is of a kind that unosim does not know by name.
    #[doc(hidden)]
    pub fn has_own_kind(&self) -> bool {
        self.own_kind.is_some()
    }

    pub(crate) fn place_of_attr(&self, name: &str) -> Option<usize> {
        self.attrs.get(name).and_then(|(_, place)| place.0)
    }
}

impl End {
    /// The part's id and the leg's name. An id may hold colons, but no leg's name does.
    pub fn split(&self) -> (&str, &str) {
        self.text.rsplit_once(':').unwrap_or((&self.text, ""))
    }

    fn is_on(&self, id: &str) -> bool {
        self.split().0 == id
    }
}

/// A string's contents, or any other value as JSON.
pub(crate) fn scalar(value: &Value) -> String {
    match value {
        Value::String(text) => text.clone(),
        Value::Null => String::new(),
        other => other.to_string(),
    }
}
