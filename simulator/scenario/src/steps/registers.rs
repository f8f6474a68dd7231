//! Setting and checking the registers of an `i2c-device`.

use std::sync::Arc;

use async_trait::async_trait;
use unosim_board::Input;

use super::memory::{compare, one_or_more_bytes};
use super::parts::{PART_ID, part_on};
use super::{Action, Kind, Reader};
use crate::format::{Fields, Form, Key, Node};
use crate::play::{Halt, Player};
use crate::problem::Mistake;

const KEYS: &[Key] = &[
    PART_ID,
    Key::required("address", Form::Integer(0, 255), "The register of the first byte."),
    Key::required("bytes", Form::Bytes, "A list of bytes, or text."),
];

pub const SET_REGISTER: Kind = Kind {
    name: "set-register",
    about: "Overwrite registers of an i2c-device.",
    form: Form::Map(KEYS),
    example: "{part-id: sensor, address: 0x10, bytes: [1, 2]}",
    read: |node, reader| Ok(Arc::new(Set(Registers::read(node, "`set-register`", reader)?))),
};

pub const EXPECT_REGISTER: Kind = Kind {
    name: "expect-register",
    about: "Check registers of an i2c-device.",
    form: Form::Map(KEYS),
    example: "{part-id: sensor, address: 0x10, bytes: [1, 2]}",
    read: |node, reader| Ok(Arc::new(Expect(Registers::read(node, "`expect-register`", reader)?))),
};

#[derive(Debug)]
struct Registers {
    id: String,
    first: u8,
    bytes: Vec<u8>,
}

impl Registers {
    fn read(node: &Node, owner: &str, reader: &Reader<'_>) -> Result<Self, Mistake> {
        let fields = Fields::read(node, owner, KEYS)?;
        let (id, list) = (fields.need("part-id")?, fields.need("bytes")?);
        let part = reader.plan.find(id)?;
        let (first, bytes) =
            (fields.need("address")?.integer(0..=u8::MAX)?, one_or_more_bytes(list)?);
        let at_fault = if part.kind.has_registers { list } else { id };
        part.kind.registers(first, bytes.len()).map_err(|why| at_fault.mistake(why))?;
        Ok(Self { id: part.id.clone(), first, bytes })
    }
}

#[derive(Debug)]
struct Set(Registers);

#[async_trait(?Send)]
impl Action for Set {
    async fn play(&self, player: &mut Player<'_>) -> Result<(), Halt> {
        let Registers { id, first, bytes } = &self.0;
        for (address, value) in (*first..=u8::MAX).zip(bytes) {
            player.apply(Input::register(id, address, *value)).await?;
        }
        Ok(())
    }
}

#[derive(Debug)]
struct Expect(Registers);

#[async_trait(?Send)]
impl Action for Expect {
    async fn play(&self, player: &mut Player<'_>) -> Result<(), Halt> {
        let Registers { id, first, bytes } = &self.0;
        let seen = part_on(player, id)?.registers(*first, bytes.len());
        let seen = seen.map_err(|why| Halt::missed(format!("registers in `{id}`"), why))?;
        compare(usize::from(*first), bytes, &seen)
    }
}
