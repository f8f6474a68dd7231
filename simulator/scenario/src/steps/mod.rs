//! The steps. A kind of step is a [`Kind`], listed in [`KINDS`], that reads an [`Action`].

mod displays;
mod files;
mod globals;
mod inputs;
mod memory;
mod parts;
mod pins;
mod pwm;
mod reader;
mod registers;
mod screenshot;
mod serial;
mod time;
mod touch;

use std::fmt::Debug;
use std::sync::Arc;

use async_trait::async_trait;
use unosim_board::Input;

pub(crate) use self::reader::Reader;
use crate::format::{Form, Key, Node};
use crate::play::{Halt, Pattern, Player};
use crate::problem::Mistake;

pub(crate) const KINDS: &[Kind] = &[
    time::DELAY,
    inputs::SET_PIN,
    inputs::SET_ANALOG,
    inputs::SET_WAVE,
    parts::SET_CONTROL,
    parts::PRESS,
    touch::TOUCH,
    touch::TOUCH_PRESS,
    touch::TOUCH_MOVE,
    touch::TOUCH_RELEASE,
    serial::WRITE_SERIAL,
    serial::TYPE,
    serial::WAIT_SERIAL,
    serial::EXPECT_NO_SERIAL,
    pins::EXPECT_PIN,
    pins::WAIT_PIN,
    pins::EXPECT_PULSE,
    pwm::EXPECT_PWM,
    parts::EXPECT_PART,
    parts::WAIT_PART,
    displays::EXPECT_TEXT,
    displays::WAIT_TEXT,
    displays::EXPECT_PIXEL,
    screenshot::TAKE_SCREENSHOT,
    files::EXPECT_FILE,
    registers::SET_REGISTER,
    registers::EXPECT_REGISTER,
    parts::ADD_PART,
    parts::REMOVE_PART,
    memory::SET_EEPROM,
    memory::EXPECT_EEPROM,
    memory::SET_VARIABLE,
    memory::EXPECT_VARIABLE,
    inputs::RESET,
    time::REPEAT,
];

/// The key that any step may have beside its command.
pub(crate) const NAME: Key = Key::optional("name", Form::Text, "What reports call this step.");

/// Some Wokwi scenarios have this too.
pub(crate) const DESCRIPTION: Key =
    Key::optional("description", Form::Text, "More about this step.");

const PIN: Key = Key::required("pin", Form::Pin, "A pin, such as 13, D13 or A0.");
const TIMEOUT: Key =
    Key::optional("timeout", Form::Duration, "The board time allowed; by default the scenario's.");

/// One step of a scenario.
#[derive(Clone, Debug)]
pub struct Step {
    /// Its line in the file.
    pub line: usize,
    /// How many `repeat`s are around it.
    pub depth: usize,
    /// Its `name`, if it has one, and its command, on one line.
    pub description: String,
    pub(crate) action: Arc<dyn Action>,
}

/// A kind of step.
pub(crate) struct Kind {
    pub name: &'static str,
    pub about: &'static str,
    pub form: Form,
    /// How it is written, for one who has left its value out.
    example: &'static str,
    read: fn(&Node, &mut Reader<'_>) -> Read,
}

type Read = Result<Arc<dyn Action>, Mistake>;

/// What a step does. It is `async` so that a board with no thread can leave it and come back.
#[async_trait(?Send)]
pub(crate) trait Action: Debug + Send + Sync {
    async fn play(&self, player: &mut Player<'_>) -> Result<(), Halt>;

    /// The output that it waits for.
    fn awaits(&self) -> Option<&Pattern> {
        None
    }

    /// How often the steps inside it are played.
    fn times(&self) -> Option<u64> {
        None
    }
}

#[async_trait(?Send)]
impl Action for Input {
    async fn play(&self, player: &mut Player<'_>) -> Result<(), Halt> {
        player.apply(self.clone()).await
    }
}
