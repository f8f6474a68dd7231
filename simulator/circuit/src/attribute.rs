//! The attributes of a kind, and their values in one part.

use std::ops::RangeInclusive;

use serde_json::Value;

use crate::kind::check_range;
use crate::{Files, Finding, Gravity, Kind, Leg, Part};

/// Attributes that any part may have, which change only its picture.
const FOR_ANY_PICTURE: [&str; 6] = ["color", "label", "flip", "width", "height", "fps"];

/// Something about a part that is fixed when it is wired up.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Attribute {
    /// Its name.
    pub name: &'static str,
    /// Other spellings of its name.
    pub aliases: &'static [&'static str],
    /// Its value when the part gives none.
    pub default: &'static str,
    form: Form,
    starts: Option<&'static str>,
    is_lenient: bool,
}

#[derive(Clone, Debug)]
enum Form {
    Number(RangeInclusive<f64>),
    Choice(&'static [&'static str]),
    Parsed(fn(&str) -> Result<f64, String>),
    Text,
    Picture,
}

impl Attribute {
    const fn new(name: &'static str, default: &'static str, form: Form) -> Self {
        Self { name, aliases: &[], default, form, starts: None, is_lenient: false }
    }

    /// A number in a range, which may be written in hexadecimal, as `0x27`.
    pub const fn number(
        name: &'static str,
        range: RangeInclusive<f64>,
        default: &'static str,
    ) -> Self {
        Self::new(name, default, Form::Number(range))
    }

    /// One of some words, in any letter case. The first is the default.
    pub const fn choice(name: &'static str, words: &'static [&'static str]) -> Self {
        Self::new(name, words[0], Form::Choice(words))
    }

    /// On, unless it is `0`, `false`, `no` or `off`.
    pub const fn flag(name: &'static str, default: bool) -> Self {
        Self::parsed(name, if default { "1" } else { "0" }, |text| {
            let is_off = |word: &&str| word.eq_ignore_ascii_case(text);
            Ok(f64::from(!["0", "0.0", "false", "no", "off"].iter().any(is_off)))
        })
    }

    /// Any text.
    pub const fn text(name: &'static str, default: &'static str) -> Self {
        Self::new(name, default, Form::Text)
    }

    /// Text that `parse` checks and turns into a number. Its error continues "the NAME of ID".
    pub const fn parsed(
        name: &'static str,
        default: &'static str,
        parse: fn(&str) -> Result<f64, String>,
    ) -> Self {
        Self::new(name, default, Form::Parsed(parse))
    }

    /// Text that changes only the part's picture.
    #[doc(hidden)]
    pub const fn picture(name: &'static str, default: &'static str) -> Self {
        Self::new(name, default, Form::Picture)
    }

    /// Gives it other spellings.
    pub const fn aliases(mut self, aliases: &'static [&'static str]) -> Self {
        self.aliases = aliases;
        self
    }

    /// Makes it set where a control starts. The ranges of the two are laid over each other.
    #[doc(hidden)]
    pub const fn starts(mut self, control: &'static str) -> Self {
        self.starts = Some(control);
        self
    }

    /// Makes a value that can't be read a warning, and never an error.
    #[doc(hidden)]
    pub const fn lenient(mut self) -> Self {
        self.is_lenient = true;
        self
    }

    /// The values that it takes, for a manual; `None` where any text might do.
    #[doc(hidden)]
    pub fn values(&self) -> Option<String> {
        match &self.form {
            Form::Number(range) => Some(format!("{} to {}", range.start(), range.end())),
            Form::Choice(words) => Some(words.join(", ")),
            Form::Parsed(_) | Form::Text | Form::Picture => None,
        }
    }

    /// The words that it takes, if it is a choice.
    #[doc(hidden)]
    pub fn words(&self) -> &'static [&'static str] {
        if let Form::Choice(words) = self.form { words } else { &[] }
    }

    /// The numbers that it takes, if it is a number that starts no control.
    #[doc(hidden)]
    pub fn range(&self) -> Option<RangeInclusive<f64>> {
        let Form::Number(range) = &self.form else { return None };
        self.starts.is_none().then(|| range.clone())
    }

    /// A value as a number. A word of a choice that is no numeral counts as its place, from 0.
    #[doc(hidden)]
    pub fn number_for(&self, text: &str) -> Option<f64> {
        let place = self.words().iter().position(|word| word.eq_ignore_ascii_case(text.trim()));
        read_number(self.name, text).ok().or(place.map(|place| place as f64))
    }

    /// The reverse of [`Attribute::number_for`].
    #[doc(hidden)]
    pub fn text_for(&self, number: f64) -> String {
        let word = self.words().iter().find(|word| self.number_for(word) == Some(number));
        word.map_or_else(|| number.to_string(), |word| (*word).into())
    }

    /// Whether it changes only the picture.
    #[doc(hidden)]
    pub fn is_for_picture(&self) -> bool {
        matches!(self.form, Form::Picture)
    }

    fn read(&self, id: &str, text: &str) -> Result<Setting, String> {
        let name = self.name;
        let (number, text) = match &self.form {
            Form::Number(range) => {
                let number = read_number(name, text)?;
                (check_range(name, range, number).map(|()| number)?, text)
            }
            Form::Choice(words) => {
                let index = words.iter().position(|word| word.eq_ignore_ascii_case(text.trim()));
                let wrong = || format!("`{name}` is one of {}, not `{text}`", words.join(", "));
                let word = words[index.ok_or_else(wrong)?];
                (word.parse().unwrap_or_default(), word)
            }
            Form::Parsed(parse) => {
                (parse(text.trim()).map_err(|why| format!("the {name} of `{id}` {why}"))?, text)
            }
            Form::Text | Form::Picture => (0.0, text),
        };
        Ok(Setting { name, number, text: text.into() })
    }
}

/// The items of a JSON list, or else of text with commas.
pub(crate) fn items(text: &str) -> Vec<String> {
    match (serde_json::from_str::<Vec<Value>>(text), text) {
        (Ok(items), _) => items.iter().map(crate::diagram::scalar).collect(),
        (_, "") => Vec::new(),
        (_, text) => text.split(',').map(|item| item.trim().into()).collect(),
    }
}

fn read_number(name: &str, text: &str) -> Result<f64, String> {
    let digits = text.trim().to_ascii_lowercase();
    let number = match digits.strip_prefix("0x") {
        Some(digits) => u32::from_str_radix(digits, 16).ok().map(f64::from),
        None => digits.parse().ok().filter(|number: &f64| number.is_finite()),
    };
    number.ok_or_else(|| format!("the attribute `{name}` takes a number, not `{text}`"))
}

#[derive(Clone, Debug, PartialEq)]
struct Setting {
    name: &'static str,
    number: f64,
    text: String,
}

/// A part's attributes, checked and with their defaults filled in.
#[derive(Clone, Debug, PartialEq)]
pub struct Settings {
    values: Vec<Setting>,
    type_name: String,
    /// Where each control starts.
    pub(crate) controls: Vec<f64>,
    pub(crate) wired: u64,
    is_drawn: bool,
    files: Files,
}

impl Settings {
    /// Reads a part's attributes. One that is wrong keeps its default, or its nearest limit.
    pub(crate) fn read(kind: &Kind, part: &Part, findings: &mut Vec<Finding>) -> Self {
        let default = |it: &Attribute| {
            let blank = || Setting { name: it.name, number: 0.0, text: it.default.into() };
            it.read(part.id(), it.default).unwrap_or_else(|_| blank())
        };
        let mut settings = Self {
            values: kind.attributes.iter().map(default).collect(),
            type_name: part.type_name().into(),
            controls: kind.controls.iter().map(|control| control.initial).collect(),
            wired: 0,
            is_drawn: part.is_drawn,
            files: Files::default(),
        };
        // A control's own name comes last, so that it overrides its other spellings.
        let is_control = |name: &str| kind.controls.iter().any(|control| control.name == name);
        let (controls, others): (Vec<_>, Vec<_>) = part.attrs().partition(|it| is_control(it.0));
        for (name, text) in others.into_iter().chain(controls).filter(|it| !it.1.is_empty()) {
            if let Err(finding) = settings.set(kind, part.id(), name, &text) {
                findings.push(finding.at(part.place_of_attr(name)));
            }
        }
        if let Err(why) = settings.take_files(kind, part) {
            let finding = Finding::new(Gravity::Invalid, format!("`{}` {why}", part.id()));
            findings.push(finding.at(part.place_of_attr(Files::ATTRIBUTE).or(part.place_of_id.0)));
        }
        settings
    }

    fn take_files(&mut self, kind: &Kind, part: &Part) -> Result<(), String> {
        match (kind.check_files, &part.files) {
            (Some(check), Some(Ok(files))) => check(files).map(|()| self.files = files.clone()),
            (Some(_), Some(Err(why))) => Err(format!("can't be given its files: {why}")),
            (Some(_), None) if !self.list(Files::ATTRIBUTE).is_empty() => {
                Err("names files, but there is no folder to read them from".into())
            }
            _ => Ok(()),
        }
    }

    fn set(&mut self, kind: &Kind, id: &str, name: &str, text: &str) -> Result<(), Finding> {
        let invalid = |message| Finding::new(Gravity::Invalid, message);
        let control = |name: &str| kind.controls.iter().position(|control| control.name == name);
        let is_it = |it: &Attribute| it.name == name || it.aliases.contains(&name);
        if let Some(index) = kind.attributes.iter().position(is_it) {
            let attribute = &kind.attributes[index];
            self.values[index] = attribute.read(id, text).map_err(|message| {
                if attribute.is_lenient {
                    let message = format!("{message}, so it counts as {}", attribute.default);
                    return Finding::new(Gravity::Odd, message);
                }
                invalid(message)
            })?;
            if let Some(started) = attribute.starts.and_then(control) {
                let (number, to) = (self.values[index].number, &kind.controls[started].range);
                self.controls[started] = match &attribute.form {
                    Form::Number(from) => {
                        let share = (number - from.start()) / (from.end() - from.start());
                        to.start() + share * (to.end() - to.start())
                    }
                    _ => number.clamp(*to.start(), *to.end()),
                };
            }
        } else if let Some(index) = control(name) {
            let (number, control) =
                (read_number(name, text).map_err(invalid)?, &kind.controls[index]);
            self.controls[index] = number.clamp(*control.range.start(), *control.range.end());
            control.check(number).map_err(invalid)?;
        } else if let Some(name) = FOR_ANY_PICTURE.iter().find(|known| **known == name) {
            self.values.push(Setting { name, number: 0.0, text: text.into() });
        } else {
            let message = format!("a {} has no attribute `{name}`", kind.name);
            let known = kind.controls.iter().map(|it| it.name);
            let known = known.chain(kind.attributes.iter().map(|it| it.name)).chain(["color"]);
            return Err(Finding::new(Gravity::UnknownName, message).among(name, known));
        }
        Ok(())
    }

    fn find(&self, name: &str) -> Option<&Setting> {
        self.values.iter().find(|setting| setting.name == name)
    }

    /// An attribute's number, or 0 if the kind has no such attribute.
    pub fn number(&self, name: &str) -> f64 {
        self.find(name).map_or(0.0, |setting| setting.number)
    }

    /// Whether a flag is on.
    pub fn flag(&self, name: &str) -> bool {
        self.number(name) != 0.0
    }

    /// An attribute's text, or nothing. A choice is spelled as its kind spells it.
    pub fn text(&self, name: &str) -> &str {
        self.find(name).map_or("", |setting| &setting.text)
    }

    /// The items of an attribute that is a JSON list, or else text with commas.
    pub fn list(&self, name: &str) -> Vec<String> {
        items(self.text(name))
    }

    /// The files that the part starts with.
    #[doc(hidden)]
    pub fn files(&self) -> &Files {
        &self.files
    }

    /// Which of the kind's names the part goes by.
    pub fn type_name(&self) -> &str {
        &self.type_name
    }

    /// Whether a wire ends at this leg.
    pub fn is_wired(&self, leg: Leg) -> bool {
        self.wired & leg.mask() != 0
    }

    /// Whether the part is from a drawn diagram. A declared one is taken to have its series
    /// resistors.
    #[doc(hidden)]
    pub fn is_drawn(&self) -> bool {
        self.is_drawn
    }

    /// Whether a device built from `other` would differ only in where its controls start.
    pub(crate) fn builds_the_same(&self, other: &Self) -> bool {
        (&self.values, &self.type_name, self.wired, self.is_drawn)
            == (&other.values, &other.type_name, other.wired, other.is_drawn)
            && self.files == other.files
    }
}
