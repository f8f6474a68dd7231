//! Reading and writing diagram.json.

use std::collections::BTreeMap;

use serde_json::value::RawValue;
use serde_json::{Map, Value};

use super::{Diagram, End, Part, Place, Wire, scalar};
use crate::Finding;

/// The most parts and wires in one file.
const ENTRY_LIMIT: usize = 10_000;
/// Marks a part that came from a scenario's `parts`, and so has its series resistors built in.
const DECLARED: &str = "declared";
const SHAPE: &str = "it is JSON, with no comments, and has a list `parts` and a list `connections`";

/// Raw values borrow from the file's text, and so tell where in it they are.
type Fields<'a> = BTreeMap<String, &'a RawValue>;

impl Diagram {
    /// Reads the text of a diagram.json.
    pub fn parse(text: &str) -> Result<Self, Finding> {
        Reader { text }.diagram()
    }

    /// Writes it as a diagram.json, with all that it was read with. Each part and each wire has a
    /// line, so that a change makes a short diff.
    pub fn to_json(&self) -> String {
        let list = |lines: Vec<String>| match lines.is_empty() {
            true => "[]".into(),
            false => format!("[\n    {}\n  ]", lines.join(",\n    ")),
        };
        let mut fields =
            Vec::from_iter(self.rest.iter().map(|(key, it)| (&**key, on_one_line(it))));
        fields.extend((!self.rest.contains_key("version")).then(|| ("version", "1".into())));
        fields.push(("parts", list(self.parts.iter().map(part_line).collect())));
        let wires = self.wires.iter().map(|wire| on_one_line(&wire_value(wire)));
        fields.push(("connections", list(wires.collect())));
        let order = ["version", "author", "editor", "parts", "connections"];
        format!("{{\n  {}\n}}\n", in_order(fields, &order).join(",\n  "))
    }
}

fn part_line(part: &Part) -> String {
    let mut fields = part.rest.clone();
    fields.insert("type".into(), part.type_name.as_str().into());
    fields.insert("id".into(), part.id.as_str().into());
    let attrs = part.attrs.iter().map(|(name, (value, _))| (name.clone(), value.clone()));
    fields.insert("attrs".into(), Value::Object(attrs.collect()));
    fields.extend((!part.is_drawn).then(|| (DECLARED.into(), true.into())));
    let fields = fields.iter().map(|(key, value)| (&**key, on_one_line(value))).collect();
    let order = ["type", "id", "top", "left", "rotate", "attrs"];
    format!("{{ {} }}", in_order(fields, &order).join(", "))
}

/// Each field as `"key": value`: first those in `order`, as Wokwi writes them, and then the rest.
fn in_order(mut fields: Vec<(&str, String)>, order: &[&str]) -> Vec<String> {
    fields.sort_by_key(|(key, _)| order.iter().position(|it| it == key).unwrap_or(order.len()));
    fields.into_iter().map(|(key, value)| format!("{}: {value}", Value::from(key))).collect()
}

fn on_one_line(value: &Value) -> String {
    match value {
        Value::Array(items) if !items.is_empty() => {
            format!("[ {} ]", Vec::from_iter(items.iter().map(on_one_line)).join(", "))
        }
        Value::Object(fields) if !fields.is_empty() => {
            let fields = fields.iter().map(|(key, value)| (&**key, on_one_line(value)));
            format!("{{ {} }}", in_order(fields.collect(), &[]).join(", "))
        }
        other => other.to_string(),
    }
}

fn wire_value(wire: &Wire) -> Value {
    let ends = wire.ends.iter().map(|end| Value::from(end.text.as_str()));
    ends.chain(wire.rest.iter().cloned()).collect()
}

struct Reader<'a> {
    text: &'a str,
}

impl<'a> Reader<'a> {
    fn diagram(&self) -> Result<Diagram, Finding> {
        let mut fields = self.fields(self.text)?;
        let parts = self.list(self.need(&mut fields, "parts", self.text)?.get())?;
        let wires = fields.remove("connections").map(|raw| self.list(raw.get())).transpose()?;
        let wires = wires.unwrap_or_default();
        if parts.len() + wires.len() > ENTRY_LIMIT {
            let message = format!("the diagram passes the limit of {ENTRY_LIMIT} parts and wires");
            return Err(Finding::fatal(message).at(Some(0)));
        }
        Ok(Diagram {
            parts: parts.into_iter().map(|raw| self.part(raw)).collect::<Result<_, _>>()?,
            wires: wires.into_iter().map(|raw| self.wire(raw)).collect::<Result<_, _>>()?,
            rest: self.values(fields)?,
        })
    }

    fn part(&self, raw: &'a RawValue) -> Result<Part, Finding> {
        let mut fields = self.fields(raw.get())?;
        let type_name = self.need(&mut fields, "type", raw.get())?;
        let id = self.need(&mut fields, "id", raw.get())?;
        let mut part = Part::new(&scalar(&self.value(id)?), &scalar(&self.value(type_name)?));
        (part.place_of_id, part.place_of_type) =
            (self.place(id.get()), self.place(type_name.get()));
        if let Some(attrs) = fields.remove("attrs").filter(|raw| raw.get() != "null") {
            for (name, raw) in self.fields(attrs.get())? {
                part.attrs.insert(name, (self.value(raw)?, self.place(raw.get())));
            }
        }
        if fields.get(DECLARED).is_some_and(|raw| raw.get() == "true") {
            fields.remove(DECLARED);
            part = part.declared();
        }
        part.rest = self.values(fields)?;
        Ok(part)
    }

    fn wire(&self, raw: &'a RawValue) -> Result<Wire, Finding> {
        let fields = self.list(raw.get()).unwrap_or_default();
        let [from, to, ref rest @ ..] = fields[..] else {
            return Err(Finding::fatal("a connection is a list that starts with its two ends")
                .at(self.place(raw.get()).0)
                .help(r#"write it like ["led1:A", "uno:13", "green", []]"#));
        };
        let end = |raw: &RawValue| {
            self.value(raw).map(|value| End { text: scalar(&value), place: self.place(raw.get()) })
        };
        let rest = rest.iter().map(|raw| self.value(raw)).collect::<Result<_, _>>()?;
        Ok(Wire { ends: [end(from)?, end(to)?], rest })
    }

    fn need(&self, fields: &mut Fields<'a>, key: &str, of: &str) -> Result<&'a RawValue, Finding> {
        fields.remove(key).ok_or_else(|| invalid(&format!("missing field `{key}`"), self.place(of)))
    }

    fn fields(&self, json: &'a str) -> Result<Fields<'a>, Finding> {
        serde_json::from_str(json).map_err(|error| self.malformed(json, &error))
    }

    fn list(&self, json: &'a str) -> Result<Vec<&'a RawValue>, Finding> {
        serde_json::from_str(json).map_err(|error| self.malformed(json, &error))
    }

    fn value(&self, raw: &RawValue) -> Result<Value, Finding> {
        serde_json::from_str(raw.get()).map_err(|error| self.malformed(raw.get(), &error))
    }

    fn values(&self, fields: Fields<'a>) -> Result<Map<String, Value>, Finding> {
        fields.into_iter().map(|(key, raw)| Ok((key, self.value(raw)?))).collect()
    }

    fn place(&self, json: &str) -> Place {
        Place(Some(json.as_ptr().addr().saturating_sub(self.text.as_ptr().addr())))
    }

    /// `error` counts its lines from the start of `json`, which is a piece of the text.
    fn malformed(&self, json: &str, error: &serde_json::Error) -> Finding {
        let lines = json.split_inclusive('\n').take(error.line().saturating_sub(1));
        let within = lines.map(str::len).sum::<usize>() + error.column().saturating_sub(1);
        let offset = self.place(json).0.map(|start| self.text.floor_char_boundary(start + within));
        let cause = error.to_string();
        invalid(cause.rsplit_once(" at line ").map_or(&*cause, |(cause, _)| cause), Place(offset))
    }
}

fn invalid(cause: &str, place: Place) -> Finding {
    Finding::fatal(format!("this is not a valid diagram: {cause}")).at(place.0).help(SHAPE)
}

#[cfg(test)]
mod tests {
    use super::*;

    const TEXT: &str = r#"{
        "version": 1.01, "author": "A", "serialMonitor": {"newline": "cr"},
        "parts": [
            {"type": "chip-x", "id": "x", "top": -3.5, "rotate": 90, "attrs": {"keys": ["1", 2]}}
        ],
        "connections": [["x:A", "x:B", "", ["v10", "*", "h-9.6"]], ["x:A", "gone:1"]]
    }"#;

    #[test]
    fn a_diagram_is_written_with_all_that_it_was_read_with() {
        let written = Diagram::parse(TEXT).unwrap().to_json();
        let value = |text| serde_json::from_str::<Value>(text).unwrap();
        assert_eq!(value(&written), value(TEXT));
    }

    #[test]
    fn a_declared_part_is_still_one_when_it_is_read_again() {
        let mut diagram = Diagram::parse(TEXT).unwrap();
        diagram.add(Part::new("lamp", "led").declared());
        assert_eq!(Diagram::parse(&diagram.to_json()).unwrap(), diagram);
    }

    #[test]
    fn a_position_keeps_its_last_digit() {
        for top in ["3.3333333333333326e+52", "-211.20000000000002", "95.99999999999999"] {
            let written = Diagram::parse(&TEXT.replace("-3.5", top)).unwrap().to_json();
            assert!(written.contains(top), "{top}: {written}");
        }
    }

    #[test]
    fn damage_is_found_where_it_is() {
        for (old, new, at) in [
            (r#""id": "x","#, "", r#"{"type""#),
            (r#"{"keys": ["1", 2]}"#, "7", "7}"),
            (r#"["x:A", "gone:1"]"#, r#"["é"]"#, r#"["é"]"#),
            (r#""top""#, "top", "top"),
        ] {
            let text = TEXT.replace(old, new);
            assert_eq!(Diagram::parse(&text).unwrap_err().offset, text.find(at), "{new}");
        }
    }

    #[test]
    fn no_cut_of_a_diagram_is_taken_for_a_whole_one() {
        assert!((0..TEXT.len()).all(|length| Diagram::parse(&TEXT[..length]).is_err()));
    }
}
