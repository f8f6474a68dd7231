//! Finding a global by what a user writes, such as `state.table[2]`, and checking or changing it.

use std::collections::HashSet;

use atmega328p::{Chip, DATA_SIZE};

use super::declarations::{Declaration, declarations, is_in_name};
use super::scopes::Declared;
use super::types::{Number, Shape};
use super::value::{Memory, Object, Storage};
use super::{DebugInfo, RAM_ORIGIN, Variable};
use crate::files::extension;

/// A global, or a part of one, on a chip.
pub struct Global<'a> {
    memory: Memory<'a>,
    path: &'a str,
    object: Object,
    is_const: bool,
}

/// A value in a variable's own terms.
enum Wanted {
    Integer(i128),
    Float(f64),
    Text(Vec<u8>),
}

impl Declared {
    /// Its place or value, if that is the same everywhere.
    pub(super) fn fixed(&self) -> Option<Storage> {
        let constant =
            || Some(Storage::Bytes(self.constant.as_ref()?.iter().copied().map(Some).collect()));
        self.address.map(Storage::At).or_else(constant)
    }
}

impl DebugInfo {
    /// Finds a global. An error's advice follows a semicolon.
    #[doc(hidden)]
    pub fn global<'a>(&'a self, chip: &'a Chip, path: &'a str) -> Result<Global<'a>, String> {
        let (memory, path) = (Memory { types: &self.types, chip }, path.trim());
        let (root, mut rest) = split_root(path);
        let mut object = self.root(root)?;
        let mut is_const = self.types.is_const(object.type_id);
        while !rest.is_empty() {
            let whole = &path[..path.len() - rest.len()];
            let shape = &self.types.plain(object.type_id).shape;
            if matches!(shape, Shape::Pointer { .. }) {
                let nowhere = || format!("`{whole}` does not point into RAM");
                (object, is_const) = (memory.pointee(&object).ok_or_else(nowhere)?, false);
            }
            if let Some(after) = rest.strip_prefix('.').or_else(|| rest.strip_prefix("->")) {
                let name;
                (name, rest) =
                    after.split_at(after.find(|c| !is_in_name(c)).unwrap_or(after.len()));
                object = memory.member(&object, name).ok_or_else(|| {
                    let names: Vec<_> =
                        memory.members(&object).into_iter().map(|it| it.0).collect();
                    let advice = if names.is_empty() {
                        String::new()
                    } else {
                        format!("; it has {}", names.join(", "))
                    };
                    format!("`{whole}` has no member `{name}`{advice}")
                })?;
            } else {
                let index = rest.strip_prefix('[').and_then(|after| after.split_once(']'));
                let index = index
                    .and_then(|(index, after)| Some((index.trim().parse::<u16>().ok()?, after)));
                let (index, after) = index.ok_or_else(|| {
                    format!("`{path}` does not name a variable; write it like count, state.mode or \"table[2]\"")
                })?;
                let of = match *shape {
                    Shape::Array { of, count } if usize::from(index) < count => of,
                    Shape::Array { count, .. } => {
                        return Err(format!("`{whole}` has only {count} elements"));
                    }
                    Shape::Pointer { .. } => object.type_id,
                    _ => return Err(format!("`{whole}` is not an array")),
                };
                (object, rest) = (object.part(of, usize::from(index) * self.types.size(of)), after);
            }
            is_const |= self.types.is_const(object.type_id);
        }
        Ok(Global { memory, path, object, is_const })
    }

    /// Whether a path leads through a pointer, so that only a running program can answer for it.
    #[doc(hidden)]
    pub fn leads_through_pointer(&self, chip: &Chip, path: &str) -> bool {
        let is_pointer = |it: Global<'_>| matches!(it.shape(), Shape::Pointer { .. });
        path.match_indices(['.', '-', '['])
            .any(|(at, _)| self.global(chip, &path[..at]).is_ok_and(is_pointer))
    }

    pub(super) fn is_users(&self, variable: &Declared) -> bool {
        variable.line.is_some_and(|line| self.files[line.file].is_own)
    }

    /// The user's variables come before others, and a whole name before the end of one.
    fn root(&self, name: &str) -> Result<Object, String> {
        let ending = format!("::{name}");
        let rank = |it: &Declared| (!self.is_users(it), it.name != name, it.fixed().is_none());
        let mut found: Vec<_> = self
            .scopes
            .globals
            .iter()
            .filter(|it| it.name == name || it.name.ends_with(&ending))
            .collect();
        found.sort_by_key(|it| rank(it));
        let gone = || {
            format!(
                "`{name}` was optimised away: the program never changes it, or never reads it; \
                 declare it `volatile` to keep it"
            )
        };
        let is_declared = || self.declarations().any(|it| it.name == name && it.is_outermost);
        let has_vanished = self.vanished().iter().any(|(it, _)| it == last_name(name));
        match found[..] {
            // The user's variable was optimised away, and this is another of that name.
            [first, ..] if (first.name != name || !self.is_users(first)) && is_declared() => {
                Err(gone())
            }
            // DWARF may give a variable's initial value, which need not be its current one.
            [first, ..] if first.address.is_none() && !self.types.is_const(first.type_id) => {
                Err(gone())
            }
            [first, second, ..]
                if rank(first) == rank(second) && first.address != second.address =>
            {
                let tell = |it: &Declared| match it.line {
                    Some(line) => format!("`{}` at {}", it.name, self.place(line)),
                    None => format!("`{}`", it.name),
                };
                Err(format!(
                    "`{name}` may be {} or {}; give its whole name, or rename one",
                    tell(first),
                    tell(second)
                ))
            }
            [first, ..] => Ok(Object {
                type_id: first.type_id,
                storage: first.fixed().ok_or_else(gone)?,
                bits: None,
            }),
            [] if has_vanished => Err(gone()),
            [] => {
                let own = self
                    .scopes
                    .globals
                    .iter()
                    .filter(|it| self.is_users(it) && it.address.is_some());
                let names: Vec<_> = own.map(|it| it.name.as_str()).take(20).collect();
                let advice = if names.is_empty() {
                    String::new()
                } else {
                    format!("; it has {}", names.join(", "))
                };
                Err(format!("the program has no global `{name}`, or it was optimised away{advice}"))
            }
        }
    }

    fn declarations(&self) -> impl Iterator<Item = Declaration<'_>> {
        let in_c = self.own_files().filter(|it| !matches!(&*extension(it.path()), "rs" | "s"));
        in_c.filter_map(|file| file.text()).flat_map(declarations)
    }

    /// The user's globals of which the debug information has no trace, and whether each is `const`.
    pub(super) fn vanished(&self) -> &[(String, bool)] {
        self.vanished.get_or_init(|| {
            let own = self.scopes.globals.iter().filter(|it| self.is_users(it));
            let mut known: HashSet<_> = own.map(|it| last_name(&it.name)).collect();
            let gone = self.declarations().filter(|it| known.insert(it.name));
            gone.map(|Declaration { name, is_const, .. }| (name.to_owned(), is_const)).collect()
        })
    }
}

fn last_name(name: &str) -> &str {
    name.rsplit("::").next().unwrap_or(name)
}

fn split_root(path: &str) -> (&str, &str) {
    path.split_at(path.find(|c| !is_in_name(c) && c != ':').unwrap_or(path.len()))
}

impl Global<'_> {
    /// Its type and value.
    pub fn variable(&self) -> Variable {
        self.memory.variable(self.path, &self.object)
    }

    /// Whether it holds the value, or why it never could.
    pub fn equals(&self, value: &str) -> Result<bool, String> {
        let (memory, object) = (self.memory, &self.object);
        Ok(match self.parse(value)? {
            Wanted::Integer(wanted) => memory.integer(object) == Some(wanted),
            Wanted::Text(wanted) => memory.text(object) == Some(wanted),
            Wanted::Float(wanted) => {
                memory.integer(object).is_some_and(|bits| match memory.bits(object).1 {
                    64 => f64::from_bits(bits as u64) == wanted,
                    _ => f32::from_bits(bits as u32) == wanted as f32,
                })
            }
        })
    }

    /// The address in the data space and the bytes that give it the value.
    pub fn assignment(&self, value: &str) -> Result<(u16, Vec<u8>), String> {
        let (memory, object, path) = (self.memory, &self.object, self.path);
        let in_ram = RAM_ORIGIN..RAM_ORIGIN + DATA_SIZE as u64;
        let address = match object.storage {
            Storage::At(address) if in_ram.contains(&address) && !self.is_const => {
                (address - RAM_ORIGIN) as u16
            }
            _ => {
                return Err(format!(
                    "`{path}` is a constant, or is not in RAM, and so can't be set"
                ));
            }
        };
        let (lowest, width) = memory.bits(object);
        let number = match (self.parse(value)?, self.shape()) {
            (Wanted::Integer(number), _) => number.cast_unsigned(),
            (Wanted::Float(number), _) if width == 64 => number.to_bits().into(),
            (Wanted::Float(number), _) => (number as f32).to_bits().into(),
            (Wanted::Text(text), &Shape::Array { count, .. }) if text.len() < count => {
                return Ok((address, [text, vec![0]].concat()));
            }
            (Wanted::Text(_), Shape::Array { count, .. }) => {
                return Err(format!(
                    "`{path}` has room for only {} characters",
                    count.saturating_sub(1)
                ));
            }
            (Wanted::Text(_), _) => {
                return Err(format!(
                    "the text of `{path}` is kept elsewhere, and can't be set; only an array of char can"
                ));
            }
        };
        let mask = ((1u128 << width) - 1) << lowest;
        let raw = memory.raw(object).unwrap_or(0) & !mask | number << lowest & mask;
        Ok((address, raw.to_le_bytes()[..(lowest + width).div_ceil(8) as usize].to_vec()))
    }

    fn shape(&self) -> &Shape {
        &self.memory.types.plain(self.object.type_id).shape
    }

    fn parse(&self, value: &str) -> Result<Wanted, String> {
        let (memory, object, path) = (self.memory, &self.object, self.path);
        let type_name = memory.types.name(object.type_id);
        let unfit =
            |advice: &str| format!("`{path}`, of type {type_name}, can't hold `{value}`; {advice}");
        let named = match self.shape() {
            _ if memory.is_text(object) => return Ok(Wanted::Text(value.into())),
            Shape::Number(Number::Float) => {
                let number = value.parse().ok().filter(|it: &f64| (*it as f32).is_finite());
                return number
                    .map(Wanted::Float)
                    .ok_or_else(|| unfit("write a number, such as 1.5"));
            }
            Shape::Enum(values) => {
                let name = value.rsplit("::").next().unwrap_or(value);
                let found = values.iter().find(|it| it.0 == name).map(|it| i128::from(it.1));
                if found.or_else(|| integer(value)).is_none() {
                    let names: Vec<_> = values.iter().map(|it| it.0.as_str()).collect();
                    return Err(unfit(&format!("use a number, or one of {}", names.join(", "))));
                }
                found
            }
            Shape::Number(Number::Char) if value.len() == 1 && integer(value).is_none() => {
                Some(value.as_bytes()[0].into())
            }
            Shape::Number(_) | Shape::Pointer { .. } => None,
            Shape::Array { .. } => {
                return Err(unfit(&format!("name one element, as in \"{path}[0]\"")));
            }
            _ => return Err(unfit("name one of its members")),
        };
        let width = match self.shape() {
            Shape::Number(Number::Bool) => 1,
            _ => memory.bits(object).1,
        };
        let is_signed = memory.is_signed(object);
        let least = if is_signed { -(1i128 << (width - 1)) } else { 0 };
        let range = least..least + (1 << width);
        match named.or_else(|| integer(value)) {
            Some(number) if range.contains(&number) => Ok(Wanted::Integer(number)),
            // A hexadecimal number may set the sign bit.
            Some(number) if value.starts_with("0x") && number < 1 << width => {
                Ok(Wanted::Integer(number - (1 << width)))
            }
            _ => Err(unfit(&format!("use a whole number from {least} to {}", range.end - 1))),
        }
    }
}

fn integer(text: &str) -> Option<i128> {
    match (text, text.split_at_checked(2)) {
        ("true" | "HIGH", _) => Some(1),
        ("false" | "LOW", _) => Some(0),
        (_, Some(("0x", digits))) => u64::from_str_radix(digits, 16).ok().map(i128::from),
        (_, Some(("0b", digits))) => u64::from_str_radix(digits, 2).ok().map(i128::from),
        _ => text.parse().ok(),
    }
}
