//! A scenario's keys about hazards, and hazards as its warnings.

use std::path::Path;

use unosim_board::circuit::Hazard;
use unosim_board::hazards::{ALL, NAMES, Ruling, Rulings};

use crate::format::{Fields, Form, Key, Value};
use crate::problem::Mistake;
use crate::{Problem, Scenario};

const NAME: Form = Form::Either(&[Form::Choice(&NAMES), Form::Choice(&[ALL])]);
const CHOICE: Form = Form::Either(&[NAME, Form::List(&NAME)]);

pub const DENY: Key = Key::optional("deny", CHOICE, "The hazards that fail it, or all.");
pub const ALLOW: Key = Key::optional("allow", CHOICE, "The hazards that are not shown.");
pub const REALISTIC: Key = Key::optional(
    "realistic",
    Form::Flag,
    "Whether RAM at power-on, floating pins, ADC noise and the watchdog's rate follow the seed.",
);

pub fn rulings(fields: &Fields) -> Result<Rulings, Mistake> {
    let (mut rulings, known) = (Rulings::default(), [&NAMES[..], &[ALL]].concat());
    for ruling in [Ruling::Deny, Ruling::Allow] {
        let Some(node) = fields.get(ruling.word()) else { continue };
        let nodes = match &node.value {
            Value::List(_) => node.list()?,
            _ => std::slice::from_ref(node),
        };
        for node in nodes {
            let name = known[node.choice("a hazard", &known)?];
            rulings.add(ruling, name).map_err(|error| node.refused(error.0))?;
        }
    }
    Ok(rulings)
}

pub fn is_realistic(fields: &Fields) -> Result<bool, Mistake> {
    let choice =
        fields.maybe(REALISTIC.name, |node| node.choice("true or false", &["false", "true"]))?;
    Ok(choice == Some(1))
}

/// A [`Problem`] has no field for a hazard's name, so its message starts with that, in brackets.
pub fn problem(hazard: &Hazard, scenario: &Scenario) -> Problem {
    let (file, line) = match &hazard.place {
        Some((file, line)) if file == scenario.program.name() => {
            (Path::new(file), Some(scenario.file_line(*line)))
        }
        Some((file, line)) => (Path::new(file), Some(*line)),
        None => (scenario.path(), None),
    };
    let problem = Problem::about(file, format!("[{}] {}", hazard.name, hazard.message));
    Problem { line, help: hazard.help.clone(), source: hazard.source.clone(), ..problem }
}
