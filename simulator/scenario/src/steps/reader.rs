//! Reading a list of steps, and all that can be checked before they are played.

use std::collections::HashMap;
use std::path::Path;
use std::sync::Arc;

use unosim_board::{Input, Pin, PinSet, Program};

use super::{DESCRIPTION, KINDS, Kind, NAME, Read, Step};
use crate::format::{Node, Value};
use crate::parts::Plan;
use crate::play::Pattern;
use crate::problem::Mistake;
use crate::{limits, quote};

/// Wokwi's step for custom chips.
const WOKWI_ONLY: &str = "expect-chip-output";

pub struct Reader<'a> {
    pub plan: &'a mut Plan,
    /// Where the scenario's files are on disk, and whether that is only a zip's copy.
    pub folder: &'a Path,
    pub is_zipped: bool,
    /// `None` if it did not load.
    pub program: Option<&'a Program>,
    steps: Vec<Step>,
    mistakes: Vec<Mistake>,
    watched: PinSet,
    depth: usize,
    /// How often the step being read will be played.
    times: u64,
    steps_played: u64,
    bytes_sent: u64,
    regexes: HashMap<String, Pattern>,
    regex_bytes: usize,
    /// Set once a limit is passed, after which every step would be a mistake.
    gave_up: bool,
}

impl<'a> Reader<'a> {
    pub fn new(
        plan: &'a mut Plan,
        program: Option<&'a Program>,
        folder: &'a Path,
        is_zipped: bool,
    ) -> Self {
        Self {
            plan,
            folder,
            is_zipped,
            program,
            steps: Vec::new(),
            mistakes: Vec::new(),
            watched: PinSet::NONE,
            depth: 0,
            times: 1,
            steps_played: 0,
            bytes_sent: 0,
            regexes: HashMap::new(),
            regex_bytes: 0,
            gave_up: false,
        }
    }

    /// The steps and the pins that they look at.
    pub fn read_all(mut self, list: &Node) -> Result<(Vec<Step>, PinSet), Vec<Mistake>> {
        self.read_list(list).map_err(|mistake| vec![mistake])?;
        if self.mistakes.is_empty() { Ok((self.steps, self.watched)) } else { Err(self.mistakes) }
    }

    /// Reads the steps inside a `repeat`.
    pub(super) fn read_repeated(&mut self, list: &Node, times: u64) -> Result<(), Mistake> {
        let outside = (self.depth, self.times);
        (self.depth, self.times) = (self.depth + 1, self.times.saturating_mul(times));
        let result = self.read_list(list);
        (self.depth, self.times) = outside;
        result
    }

    fn read_list(&mut self, list: &Node) -> Result<(), Mistake> {
        if list.list()?.is_empty() {
            return Err(list.mistake("with no steps, nothing would be tested").help("add a step"));
        }
        for node in list.list()? {
            if self.gave_up || self.mistakes.len() >= limits::PROBLEMS {
                break;
            }
            if let Err(mistake) = self.read_step(node) {
                self.mistakes.push(mistake);
            }
        }
        Ok(())
    }

    fn read_step(&mut self, node: &Node) -> Result<(), Mistake> {
        self.steps_played = self.steps_played.saturating_add(self.times);
        if self.steps_played > limits::STEPS_PLAYED {
            let limit = limits::STEPS_PLAYED;
            return Err(self.give_up(
                node,
                format!("with its repeats, the scenario passes the limit of {limit} steps"),
            ));
        }
        let Value::Map(pairs) = &node.value else {
            let word = node.text()?.split([' ', ':']).next().unwrap_or_default();
            let example = kind(node, word)?.example;
            return Err(node
                .mistake(format!("`{}` is not a step", node.summary()))
                .help(format!("write it like `{word}: {example}`")));
        };
        let (mut name, mut command) = (None, None::<(&Kind, &Node)>);
        for (key, value) in pairs.iter() {
            match (key.text()?, command) {
                (word, _) if word == NAME.name && name.is_none() => name = Some(value.text()?),
                (word, _) if word == NAME.name => {
                    return Err(key.mistake("`name` is given twice").help("remove one"));
                }
                (word, _) if word == DESCRIPTION.name => drop(value.text()?),
                (word, None) => {
                    let kind = kind(key, word)?;
                    if matches!(value.value, Value::Empty) {
                        let help = format!(
                            "write it like `{word}: {}`, or indent its keys further",
                            kind.example
                        );
                        return Err(key.mistake(format!("`{word}` has no value")).help(help));
                    }
                    command = Some((kind, value));
                }
                (word, Some((first, _))) => return Err(extra_key(key, word, first)),
            }
        }
        let commandless =
            || node.mistake("this step has no command").help("add one, such as `delay: 100ms`");
        let (kind, value) = command.ok_or_else(commandless)?;

        let index = self.steps.len();
        let action = (kind.read)(value, self)?;
        let mut description = match action.times() {
            Some(times) => format!("repeat {}", quote::count(times as usize, "time")),
            None => format!("{}: {}", kind.name, value.summary()),
        };
        if let Some(name) = name {
            description = format!("{} ({description})", quote::shortened(name.trim(), 200));
        }
        let description = quote::line(&description);
        self.steps
            .insert(index, Step { line: node.at.line, depth: self.depth, description, action });
        Ok(())
    }

    fn give_up(&mut self, node: &Node, message: String) -> Mistake {
        self.gave_up = true;
        node.mistake(message)
    }

    pub(super) fn is_repeated(&self) -> bool {
        self.times > 1
    }

    /// Notes a pin whose edges a step needs.
    pub(super) fn watch(&mut self, pin: Pin) -> Pin {
        self.watched.insert(pin);
        pin
    }

    /// The step that queues these bytes.
    pub(super) fn send(&mut self, node: &Node, bytes: Vec<u8>) -> Read {
        self.bytes_sent =
            self.bytes_sent.saturating_add(self.times.saturating_mul(bytes.len() as u64));
        if self.bytes_sent > limits::BYTES_SENT {
            let limit = limits::BYTES_SENT >> 20;
            return Err(self.give_up(
                node,
                format!("with its repeats, the scenario sends more than the limit of {limit} MiB"),
            ));
        }
        Ok(Arc::new(Input::Keys(bytes)))
    }

    pub(super) fn regex(&mut self, node: &Node) -> Result<Pattern, Mistake> {
        let source = node.text()?;
        if let Some(pattern) = self.regexes.get(source) {
            return Ok(pattern.clone());
        }
        let pattern = Pattern::regex(source).map_err(|message| node.refused(message))?;
        self.regex_bytes += pattern.memory_usage();
        if self.regex_bytes > limits::ALL_REGEX_BYTES {
            let limit = limits::ALL_REGEX_BYTES >> 20;
            return Err(self.give_up(
                node,
                format!("together, the regexes pass the limit of {limit} MiB once compiled"),
            ));
        }
        self.regexes.insert(source.to_owned(), pattern.clone());
        Ok(pattern)
    }
}

fn kind(key: &Node, word: &str) -> Result<&'static Kind, Mistake> {
    KINDS.iter().find(|kind| kind.name == word).ok_or_else(|| {
        if word == WOKWI_ONLY {
            let mistake =
                key.mistake(format!("Wokwi's step `{word}` needs a part that unosim lacks"));
            return mistake.help("remove the step");
        }
        let names = KINDS.iter().map(|kind| kind.name).chain([NAME.name]);
        key.mistake(format!("unknown step `{word}`")).suggest(word, names)
    })
}

/// A key beside a step's command.
fn extra_key(key: &Node, word: &str, command: &Kind) -> Mistake {
    if kind(key, word).is_ok() {
        let mistake = key.mistake(format!(
            "a step has one command, and this one has `{}` and `{word}`",
            command.name
        ));
        return mistake.help("start the second with its own `- `");
    }
    let mistake = key.mistake(format!("unknown key `{word}` beside `{}`", command.name));
    match crate::problem::near(word, [NAME.name]) {
        Some(name) => mistake.help(format!("did you mean `{name}`?")),
        None => mistake.help(format!(
            "a command's keys go inside it, as in `{}: {}`",
            command.name, command.example
        )),
    }
}
