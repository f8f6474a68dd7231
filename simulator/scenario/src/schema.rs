//! The JSON Schema, from the tables that the reader uses.

use serde_json::{Map, Value, json};
use unosim_board::{EngineKind, Lang, Pin};

use crate::format::{Form, Key};
use crate::{load, steps};

const NUMBER: &str = r"\s*([0-9]+\.?[0-9]*|\.[0-9]+)\s*";

/// The JSON Schema of scenario files, for editors.
pub fn json_schema() -> String {
    let mut schema = object(load::KEYS);
    schema["$schema"] = json!("http://json-schema.org/draft-07/schema#");
    schema["title"] = json!("unosim scenario");
    schema["definitions"] =
        json!({"step": step(), "pin": pin(), "duration": duration(), "level": level()});
    format!("{schema:#}\n")
}

fn step() -> Value {
    let commands = steps::KINDS.iter().map(|kind| Key::optional(kind.name, kind.form, kind.about));
    let mut step = object(&commands.chain([steps::NAME, steps::DESCRIPTION]).collect::<Vec<_>>());
    step["oneOf"] = steps::KINDS.iter().map(|kind| json!({"required": [kind.name]})).collect();
    step
}

fn pin() -> Value {
    json!({"anyOf": [
        {"type": "integer", "minimum": 0, "maximum": Pin::COUNT - 1},
        {"enum": Pin::all().map(|pin| pin.to_string()).collect::<Vec<_>>()},
        {"type": "string", "pattern": "^([Dd]?~?1?[0-9]~?|[Aa][0-5]|LED_BUILTIN|RX|TX|SDA|SCL|SS|MOSI|MISO|SCK)$"},
    ]})
}

fn duration() -> Value {
    let short = "[NnUuµμMm]?[Ss]|[Mm][Ii][Nn]|[HhDd]";
    let spelled = "((n|u|m|nano|micro|milli)?sec(ond)?|min(ute)?|h(ou)?r|day)s?";
    let pattern = format!("^({NUMBER}({short}|{spelled})|0)$");
    json!({"type": ["string", "integer"], "minimum": 0, "maximum": 0, "pattern": pattern})
}

fn level() -> Value {
    json!({"enum": ["high", "low", "HIGH", "LOW", "on", "off", 1, 0, "1", "0", true, false]})
}

fn object(keys: &[Key]) -> Value {
    let mut properties = Map::new();
    let (mut required, mut either) = (Vec::new(), Vec::new());
    for key in keys {
        let mut property = form(key.form);
        // Draft 7 ignores all that stands beside a reference.
        if property.get("$ref").is_some() {
            property = json!({"allOf": [property]});
        }
        property["description"] = json!(key.about);
        properties.extend(
            key.alias.into_iter().chain([key.name]).map(|name| (name.into(), property.clone())),
        );
        match (key.required, key.alias) {
            (true, None) => required.push(json!(key.name)),
            (true, Some(alias)) => {
                either.push(json!({"oneOf": [{"required": [key.name]}, {"required": [alias]}]}))
            }
            (false, _) => {}
        }
    }
    let mut object =
        json!({"type": "object", "properties": properties, "additionalProperties": false});
    for (keyword, list) in [("required", required), ("allOf", either)] {
        if !list.is_empty() {
            object[keyword] = Value::Array(list);
        }
    }
    object
}

fn form(shape: Form) -> Value {
    let defined = |name: &str| json!({"$ref": format!("#/definitions/{name}")});
    let with_unit = |unit: &str, most: f64| json!({"type": ["number", "string"], "minimum": 0, "maximum": most, "pattern": format!("^{NUMBER}{unit}$")});
    match shape {
        Form::Text | Form::Number => json!({"type": ["string", "number", "boolean"]}),
        Form::Duration => defined("duration"),
        Form::Pin => defined("pin"),
        Form::Level => defined("level"),
        Form::Flag => json!({"type": "boolean"}),
        Form::Step => defined("step"),
        Form::Integer(least, most) => json!({"type": "integer", "minimum": least, "maximum": most}),
        Form::Volts => with_unit("(m?[Vv])?", 5.0),
        Form::Percentage => with_unit("%", 0.0),
        Form::Frequency => with_unit("([kKM]?[Hh][Zz])?", 8e6),
        Form::Bytes => form(Form::Either(&[Form::Text, Form::List(&Form::Integer(0, 255))])),
        Form::Choice(words) => json!({"enum": words}),
        Form::Engine => json!({"enum": EngineKind::ALL.map(EngineKind::name)}),
        Form::Lang => json!({"enum": Lang::ALL.map(Lang::name)}),
        Form::PartType => {
            let names = unosim_parts::kinds().iter().filter(|kind| kind.is_device());
            let names = names.flat_map(|kind| [&kind.name].into_iter().chain(kind.types));
            json!({"enum": names.collect::<Vec<_>>()})
        }
        Form::List(item) => json!({"type": "array", "items": form(*item)}),
        Form::Map(keys) => object(keys),
        Form::Table(value) => json!({"type": "object", "additionalProperties": form(*value)}),
        Form::Either(forms) => {
            json!({"anyOf": forms.iter().copied().map(form).collect::<Vec<_>>()})
        }
    }
}
