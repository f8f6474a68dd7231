//! The file format. Tables of [`Key`]s drive both the reading of a file and its JSON Schema.

mod blanks;
mod traps;
mod values;
pub mod yaml;

pub use unosim_project::files::pasted;
pub use values::{Tolerance, percent};
pub use yaml::{Node, Value};

use crate::problem::Mistake;

/// What a value looks like.
#[derive(Clone, Copy)]
pub enum Form {
    Text,
    Duration,
    Pin,
    Level,
    Flag,
    Integer(u64, u64),
    /// A number, perhaps with a unit.
    Number,
    Volts,
    Percentage,
    Frequency,
    Bytes,
    Choice(&'static [&'static str]),
    Engine,
    Lang,
    PartType,
    Step,
    List(&'static Form),
    Map(&'static [Key]),
    /// A map whose keys depend on the part.
    Table(&'static Form),
    Either(&'static [Form]),
}

/// A key of a map.
#[derive(Clone, Copy)]
pub struct Key {
    pub name: &'static str,
    /// Another spelling.
    pub alias: Option<&'static str>,
    pub form: Form,
    pub required: bool,
    pub about: &'static str,
}

impl Key {
    pub const fn required(name: &'static str, form: Form, about: &'static str) -> Self {
        Self { name, alias: None, form, required: true, about }
    }

    pub const fn optional(name: &'static str, form: Form, about: &'static str) -> Self {
        Self { required: false, ..Self::required(name, form, about) }
    }

    pub const fn or(self, alias: &'static str) -> Self {
        Self { alias: Some(alias), ..self }
    }
}

/// A map whose keys are all known, and given once.
pub struct Fields<'a> {
    node: &'a Node,
    owner: &'a str,
    entries: Vec<(&'static str, &'a Node, &'a Node)>,
}

impl<'a> Fields<'a> {
    /// Reads the map; `owner` is what messages call it.
    pub fn read(node: &'a Node, owner: &'a str, keys: &[Key]) -> Result<Self, Mistake> {
        let names = || keys.iter().map(|key| key.name);
        let Value::Map(pairs) = &node.value else {
            let mistake = node.mistake(format!("{owner} takes keys with values"));
            return Err(
                mistake.help(format!("its keys are {}", names().collect::<Vec<_>>().join(", ")))
            );
        };
        let mut fields = Self { node, owner, entries: Vec::new() };
        for (name_node, value) in pairs.iter() {
            let name = name_node.text()?;
            let Some(key) = keys.iter().find(|key| key.name == name || key.alias == Some(name))
            else {
                let unknown = name_node.mistake(format!("unknown key `{name}` in {owner}"));
                return Err(match name.split_once(':') {
                    Some((key, value)) => {
                        unknown.help(format!("put a space after the colon: `{key}: {value}`"))
                    }
                    None => unknown.suggest(name, names()),
                });
            };
            if fields.get(key.name).is_some() {
                return Err(name_node
                    .mistake(format!("`{}` is given twice", key.name))
                    .help("remove one"));
            }
            // An empty value has no place of its own to point at.
            if matches!(value.value, Value::Empty) {
                return Err(name_node.mistake(format!("`{name}` has no value")).help(key.about));
            }
            fields.entries.push((key.name, name_node, value));
        }
        for key in keys.iter().filter(|key| key.required) {
            fields
                .need(key.name)
                .map_err(|mistake| mistake.help(format!("add `{}`. {}", key.name, key.about)))?;
        }
        Ok(fields)
    }

    pub fn get(&self, name: &str) -> Option<&'a Node> {
        self.entries.iter().find(|entry| entry.0 == name).map(|entry| entry.2)
    }

    pub fn need(&self, name: &str) -> Result<&'a Node, Mistake> {
        let missing = || self.node.mistake(format!("{} needs `{name}`", self.owner));
        self.get(name).ok_or_else(|| missing().help(format!("add `{name}`")))
    }

    /// Reads a value that may be left out.
    pub fn maybe<T>(
        &self,
        name: &str,
        read: impl FnOnce(&'a Node) -> Result<T, Mistake>,
    ) -> Result<Option<T>, Mistake> {
        self.get(name).map(read).transpose()
    }

    /// Refuses two keys together.
    pub fn not_both(&self, first: &str, second: &str) -> Result<(), Mistake> {
        match self.entries.iter().filter(|entry| [first, second].contains(&entry.0)).nth(1) {
            Some((_, key, _)) => {
                let mistake =
                    key.mistake(format!("{} takes `{first}` or `{second}`, not both", self.owner));
                Err(mistake.help("remove one"))
            }
            None => Ok(()),
        }
    }

    /// Whichever of the two keys is given, with its value.
    pub fn one_of(
        &self,
        first: &'static str,
        second: &'static str,
    ) -> Result<(&'static str, &'a Node), Mistake> {
        self.not_both(first, second)?;
        let given = [first, second].into_iter().find_map(|name| Some((name, self.get(name)?)));
        let missing = || self.node.mistake(format!("{} needs `{first}` or `{second}`", self.owner));
        given.ok_or_else(|| missing().help("add one of them"))
    }
}
