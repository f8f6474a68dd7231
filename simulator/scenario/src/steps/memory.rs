//! The EEPROM and the program's variables.

use std::sync::Arc;

use async_trait::async_trait;
use unosim_board::nanobasic::Width;
use unosim_board::nanobasic::inspect::Variable;
use unosim_board::{EEPROM_SIZE, Input, Lang, Program};
use unosim_project::Code;

use super::{Action, Kind, Read, Reader, globals};
use crate::format::{Fields, Form, Key, Node, Value};
use crate::play::{Halt, Player};
use crate::problem::Mistake;
use crate::quote;

const EEPROM_KEYS: &[Key] = &[
    Key::required(
        "address",
        Form::Integer(0, EEPROM_SIZE as u64 - 1),
        "The address of the first byte.",
    ),
    Key::required("bytes", Form::Bytes, "A list of bytes, or text."),
];

/// A bare number is a byte here, and not the text of its digits.
pub(super) fn one_or_more_bytes(list: &Node) -> Result<Vec<u8>, Mistake> {
    let is_one_number = matches!(&list.value, Value::Scalar { text, quoted: false, .. } if text.starts_with(|c: char| c.is_ascii_digit()));
    Ok(if is_one_number {
        vec![
            list.integer(0..=u8::MAX)
                .map_err(|mistake| mistake.help("write a list, such as [0x6E, 66]"))?,
        ]
    } else {
        list.bytes()?
    })
}

fn stretch(node: &Node, owner: &str) -> Result<(u16, Vec<u8>), Mistake> {
    let fields = Fields::read(node, owner, EEPROM_KEYS)?;
    let (address, list) =
        (fields.need("address")?.integer(0..=EEPROM_SIZE as u16 - 1)?, fields.need("bytes")?);
    let bytes = one_or_more_bytes(list)?;
    let room = EEPROM_SIZE - usize::from(address);
    if !(1..=room).contains(&bytes.len()) {
        let message = if bytes.is_empty() {
            "there are no bytes here"
        } else {
            "these bytes go past the end of the EEPROM"
        };
        return Err(list
            .mistake(message)
            .help(format!("from address {address} there is room for 1 to {room}")));
    }
    Ok((address, bytes))
}

pub const SET_EEPROM: Kind = Kind {
    name: "set-eeprom",
    about: "Overwrite bytes of the EEPROM.",
    form: Form::Map(EEPROM_KEYS),
    example: "{address: 0, bytes: [1, 2]}",
    read: |node, _| {
        let (address, bytes) = stretch(node, "`set-eeprom`")?;
        Ok(Arc::new(Input::WriteEeprom { address, bytes }))
    },
};

pub const EXPECT_EEPROM: Kind = Kind {
    name: "expect-eeprom",
    about: "Check bytes of the EEPROM.",
    form: Form::Map(EEPROM_KEYS),
    example: "{address: 0, bytes: [0x6E, 0x42]}",
    read: |node, _| {
        let (address, bytes) = stretch(node, "`expect-eeprom`")?;
        Ok(Arc::new(Contents { address: address.into(), bytes }))
    },
};

#[derive(Debug)]
struct Contents {
    address: usize,
    bytes: Vec<u8>,
}

#[async_trait(?Send)]
impl Action for Contents {
    async fn play(&self, player: &mut Player<'_>) -> Result<(), Halt> {
        let eeprom = player.board().eeprom();
        compare(self.address, &self.bytes, &eeprom.0[self.address..][..self.bytes.len()])
    }
}

/// Checks the bytes from an address on, and shows the row of the first difference.
pub(super) fn compare(address: usize, wanted: &[u8], seen: &[u8]) -> Result<(), Halt> {
    const SHOWN: usize = 16;
    let Some(first) = seen.iter().zip(wanted).position(|(a, b)| a != b) else {
        return Ok(());
    };
    let row = first / SHOWN * SHOWN;
    let show = |bytes: &[u8]| {
        let hex: Vec<_> =
            bytes[row..].iter().take(SHOWN).map(|byte| format!("0x{byte:02X}")).collect();
        format!("[{}] at address {}", hex.join(", "), address + row)
    };
    let seen = format!("{}; the first difference is at {}", show(seen), address + first);
    Err(Halt::missed(show(wanted), seen))
}

const VARIABLE_KEYS: &[Key] = &[
    Key::required(
        "name",
        Form::Text,
        "A variable, such as A or \"@[3]\" in BASIC, or count, state.mode or \"table[2]\" in a sketch.",
    ),
    Key::required("value", Form::Either(&[Form::Number, Form::Level, Form::Text]), "Its value."),
];

pub const EXPECT_VARIABLE: Kind = Kind {
    name: "expect-variable",
    about: "Check one of the program's variables.",
    form: Form::Map(VARIABLE_KEYS),
    example: "{name: A, value: 1}",
    read: read_variable,
};

fn read_variable(node: &Node, reader: &mut Reader<'_>) -> Read {
    let fields = Fields::read(node, "`expect-variable`", VARIABLE_KEYS)?;
    let (name, value) = (fields.need("name")?, fields.need("value")?);
    match reader.program {
        Some(Program { code: Code::Image(image), .. }) => globals::read(node, name, value, image, false),
        Some(program) if !program.is_inspectable() => Err(node
            .mistake("`expect-variable` can't see inside this firmware: it needs one of unosim's own interpreters")
            .help("print the value, and use `wait-serial`")),
        Some(program) if program.lang() == Some(Lang::Basic) => {
            Ok(Arc::new(BasicVariable { variable: basic_variable(name, program)?, value: basic_value(value, program)? }))
        }
        _ => Ok(Arc::new(ScriptVariable { name: name.text()?.to_owned(), value: value.text()?.to_owned() })),
    }
}

pub const SET_VARIABLE: Kind = Kind {
    name: "set-variable",
    about: "Change a variable of BASIC's, or a global of a sketch.",
    form: Form::Map(VARIABLE_KEYS),
    example: "{name: A, value: 1}",
    read: read_assignment,
};

fn read_assignment(node: &Node, reader: &mut Reader<'_>) -> Read {
    let fields = Fields::read(node, "`set-variable`", VARIABLE_KEYS)?;
    let (name, value) = (fields.need("name")?, fields.need("value")?);
    match reader.program {
        Some(Program { code: Code::Image(image), .. }) => globals::read(node, name, value, image, true),
        Some(program) if program.lang() == Some(Lang::Basic) && program.is_inspectable() => {
            Ok(Arc::new(BasicAssignment(basic_variable(name, program)?, basic_value(value, program)?)))
        }
        Some(_) => Err(node
            .mistake("`set-variable` needs a sketch, an ELF, or BASIC on one of unosim's own interpreters")
            .help("have the program read the value, and use `write-serial`")),
        // The program did not load, so no step will be played.
        None => Ok(Arc::new(Input::Keys(Vec::new()))),
    }
}

#[derive(Debug)]
struct BasicAssignment(Variable, i32);

#[async_trait(?Send)]
impl Action for BasicAssignment {
    async fn play(&self, player: &mut Player<'_>) -> Result<(), Halt> {
        player.edit(&|board| board.set_basic_variable(self.0, self.1)).await
    }
}

fn basic_variable(node: &Node, program: &Program) -> Result<Variable, Mistake> {
    /// The size of the array, unless a build chooses another.
    const USUAL_ELEMENTS: u8 = 64;
    let name = node.text()?.replace(' ', "").to_ascii_uppercase();
    let is_custom = matches!(program.firmware(), Some(unosim_board::Firmware::Image(_)));
    let index = name.strip_prefix("@[").and_then(|rest| rest.strip_suffix(']')?.parse().ok());
    match (name.as_bytes(), index) {
        (&[letter @ b'A'..=b'Z'], _) => Ok(Variable::Letter(letter.into())),
        (_, Some(index)) if index < USUAL_ELEMENTS || is_custom => Ok(Variable::Element(index)),
        _ => Err(node
            .mistake(format!("BASIC has no variable `{name}`"))
            .help("use A to Z, or \"@[0]\" to \"@[63]\"")),
    }
}

/// As in BASIC, a hexadecimal number may set the sign bit.
fn basic_value(node: &Node, program: &Program) -> Result<i32, Mistake> {
    let is_wide = program.firmware().is_some_and(|firmware| firmware.width() == Width::Bits32);
    Ok(match (is_wide, node.text()?.to_ascii_lowercase().starts_with("0x")) {
        (true, true) => node.integer(0..=u32::MAX)?.cast_signed(),
        (true, false) => node.integer(i32::MIN..=i32::MAX)?,
        (false, true) => node.integer(0..=u16::MAX)?.cast_signed().into(),
        (false, false) => node.integer(i16::MIN..=i16::MAX)?.into(),
    })
}

#[derive(Debug)]
struct BasicVariable {
    variable: Variable,
    value: i32,
}

#[async_trait(?Send)]
impl Action for BasicVariable {
    async fn play(&self, player: &mut Player<'_>) -> Result<(), Halt> {
        let Self { variable, value } = *self;
        let seen = player.board().basic().map(|view| match variable {
            Variable::Letter(letter) => ('A'..)
                .zip(view.variables())
                .find(|(name, _)| *name == letter)
                .map(|(_, value)| value),
            Variable::Element(index) => view.array().nth(index.into()),
        });
        let seen = match seen {
            Some(Some(seen)) if seen == value => return Ok(()),
            Some(Some(seen)) => format!("{variable} = {seen}"),
            Some(None) => format!("this firmware has no {variable}"),
            None => {
                format!("the {} engine can't show BASIC's variables now", player.board().engine())
            }
        };
        Err(Halt::missed(format!("{variable} = {value}"), seen))
    }
}

/// A variable of one of the small languages, whose values may be text or fractions.
#[derive(Debug)]
struct ScriptVariable {
    name: String,
    value: String,
}

#[async_trait(?Send)]
impl Action for ScriptVariable {
    async fn play(&self, player: &mut Player<'_>) -> Result<(), Halt> {
        let Self { name, value } = self;
        let variables =
            player.board().script().map(|machine| machine.variables()).unwrap_or_default();
        let exact = variables.iter().find(|(known, _)| known == name);
        let found =
            exact.or_else(|| variables.iter().find(|(known, _)| known.eq_ignore_ascii_case(name)));
        let is_equal = |seen: &str| {
            let as_number = |text: &str| text.parse::<f64>().ok();
            seen == value
                || seen.trim_matches('"') == value
                || as_number(seen).is_some_and(|seen| as_number(value) == Some(seen))
        };
        let seen = match found {
            Some((_, seen)) if is_equal(seen) => return Ok(()),
            Some((_, seen)) => format!("{name} = {}", quote::shortened(seen, 200)),
            None => format!("the program has no variable `{name}`"),
        };
        Err(Halt::missed(format!("{name} = {value}"), seen))
    }
}
