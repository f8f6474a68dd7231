//! Telling what a firmware waits for, by the loop that it is in.
//!
//! Each kind of wait is tried at the prompt, and its instructions are noted one by one. Samples
//! taken some cycles apart would not do: they can fall into step with the loop, and miss part of it.

use std::collections::BTreeSet;

use atmega328p::Cycles;

use crate::BoardTime;
use crate::board::Board;
use crate::board::keyboard::Delivery;

/// The instructions in one look: several rounds of a loop, yet fewer than pass between two bytes.
const STEPS: usize = 256;

/// The looks from which a loop is learnt.
const LESSONS: usize = 12;

/// Time enough to take a short line and to answer it.
const ANSWER_MS: u64 = 60;

/// What a firmware may wait for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Wait {
    /// A line at the prompt.
    Command,
    /// Any line, as for `INPUT` or after `PROG`.
    Line,
    /// One key, with no time-out.
    Key,
    TimedKey,
    Delay,
}

/// The keys that start each wait, and those that end it. No variable is left changed.
const TRIALS: [(Wait, &str, &str); 8] = [
    (Wait::Command, "", ""),
    (Wait::Command, "? 1/0\r", ""),
    (Wait::Line, "INPUT A\r", "0\r"),
    (Wait::Line, "PROG\r", "#\r"),
    (Wait::Key, "PAUSE\r", "\r"),
    (Wait::Key, "? INKEY(0)\r", "\r"),
    (Wait::TimedKey, "? INKEY(999)\r", "\r"),
    (Wait::Delay, "DELAY 90\r", ""),
];

/// The program counter and the stack pointer.
type Place = (u32, u16);

struct Loop {
    wait: Wait,
    /// The addresses that a look at it may pass, interrupt handlers among them.
    any: BTreeSet<u32>,
    /// Where it was in every look.
    every: BTreeSet<Place>,
}

impl Wait {
    /// Only the stack tells the prompt from other uses of the line editor.
    fn place(self, (pc, sp): Place) -> Place {
        (pc, if self == Self::Command { sp } else { 0 })
    }
}

/// A firmware's waiting loops.
pub(super) struct Loops(Vec<Loop>);

impl Loops {
    /// Learns each wait's loop from looks at it.
    fn new(trials: Vec<(Wait, Vec<Vec<Place>>)>) -> Self {
        let learn = |(wait, looks): (Wait, Vec<Vec<Place>>)| {
            let any = looks.iter().flatten().map(|(pc, _)| *pc).collect();
            let sets = looks.iter().map(|look| look.iter().map(|at| wait.place(*at)).collect());
            let every = sets.reduce(|all: BTreeSet<_>, look| &all & &look).unwrap_or_default();
            Loop { wait, any, every }
        };
        let mut loops: Vec<Loop> = trials.into_iter().map(learn).collect();
        // A handler that one trial happened to meet can interrupt any loop. Were it known to
        // that one alone, an interrupt would make the prompt look like `INPUT`.
        let usual: BTreeSet<u32> = loops.iter().flat_map(|it| &it.every).map(|at| at.0).collect();
        let rare: Vec<u32> = loops.iter().flat_map(|it| &it.any - &usual).collect();
        loops.iter_mut().for_each(|it| it.any.extend(&rare));
        Self(loops)
    }
}

/// The waits that a look fits. A firmware may use one loop for several.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Matches(u8);

impl Matches {
    pub fn has(self, wait: Wait) -> bool {
        self.0 & 1 << wait as u8 != 0
    }

    pub fn is_empty(self) -> bool {
        self.0 == 0
    }
}

/// A look at the chip, one instruction at a time.
#[derive(Clone)]
pub(super) struct Look {
    pub started: Cycles,
    places: Vec<Place>,
    /// The indexes of the loops that the chip has not left.
    candidates: Vec<usize>,
}

impl Look {
    pub fn new(loops: &Loops, now: Cycles) -> Self {
        Self { started: now, places: Vec::new(), candidates: (0..loops.0.len()).collect() }
    }

    /// Notes where the chip is, and gives the result once there is one. It is empty unless keys
    /// may be wanted.
    pub fn step(&mut self, Loops(loops): &Loops, place: Option<Place>) -> Option<Matches> {
        let place = place.unwrap_or_default();
        self.places.push(place);
        self.candidates.retain(|&index| loops[index].any.contains(&place.0));
        let candidates = || self.candidates.iter().map(|&index| &loops[index]);
        if candidates().all(|it| it.wait == Wait::Delay) {
            return Some(Matches::default());
        }
        if self.places.len() < STEPS {
            return None;
        }
        let is_whole = |it: &&Loop| {
            it.every.is_subset(&self.places.iter().map(|place| it.wait.place(*place)).collect())
        };
        Some(Matches(candidates().filter(is_whole).fold(0, |bits, it| bits | 1 << it.wait as u8)))
    }
}

impl Board {
    pub(super) fn learn_loops(&mut self) -> Loops {
        let look_at = |(wait, start, end): (Wait, &str, &str)| {
            self.type_and_wait(start);
            let looks = (0..LESSONS)
                .map(|_| (0..STEPS).map(|_| self.step().unwrap_or_default()).collect())
                .collect();
            self.type_and_wait(end);
            (wait, looks)
        };
        Loops::new(TRIALS.into_iter().map(look_at).collect())
    }

    fn type_and_wait(&mut self, keys: &str) {
        self.keyboard.queue(keys.as_bytes(), Delivery::TypedAhead);
        self.run_for(Cycles::from_millis(ANSWER_MS));
    }

    fn step(&mut self) -> Option<Place> {
        self.run_for(Cycles(1));
        self.engine.pc_and_sp()
    }

    /// Whether a key that is sent now would arrive before `INKEY`'s time-out. A copy of the board
    /// runs ahead to see; where there can be none, the key is risked.
    pub(super) fn would_take_key(&self) -> bool {
        let Some((listener, frame)) =
            self.conversation.foreign.as_ref().zip(self.engine.serial_frame())
        else {
            return false;
        };
        let Some(mut copy) = self.snapshot() else { return true };
        let loops = &listener.loops;
        copy.conversation.foreign = None;
        copy.keyboard.clear();
        // A receiver has the byte in the middle of the stop bit.
        copy.run_for(Cycles(frame.0 * 19 / 20));
        let mut look = Look::new(loops, copy.now());
        loop {
            if let Some(matches) = look.step(loops, copy.step()) {
                return matches.has(Wait::TimedKey);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const PROMPT_STACK: u16 = 0x8f0;
    const INPUT_STACK: u16 = 0x8d0;

    /// Rounds of a loop over these addresses, perhaps with a handler in the middle.
    fn rounds(addresses: u32, stack: u16, is_interrupted: bool) -> Vec<Place> {
        let place = |step: u32| match step {
            100..140 if is_interrupted => (0x700 + step, stack - 9),
            _ => (0x100 + step % addresses, stack),
        };
        (0..STEPS as u32).map(place).collect()
    }

    #[test]
    fn an_interrupt_does_not_change_what_a_wait_looks_like() {
        let waits = [
            (Wait::Command, 20, PROMPT_STACK),
            (Wait::Line, 20, INPUT_STACK),
            (Wait::TimedKey, 30, INPUT_STACK),
        ];
        for (lucky, ..) in waits {
            let trial = |(wait, length, stack)| {
                (wait, vec![rounds(length, stack, false), rounds(length, stack, wait == lucky)])
            };
            let loops = Loops::new(waits.map(trial).into());
            for (wait, length, stack) in waits {
                let see = |is_interrupted| {
                    let mut look = Look::new(&loops, Cycles::ZERO);
                    let mut places = rounds(length, stack, is_interrupted).into_iter();
                    places.find_map(|place| look.step(&loops, Some(place))).unwrap()
                };
                assert!(see(true) == see(false) && see(true).has(wait));
                assert_eq!(see(true).has(Wait::Command), wait == Wait::Command);
            }
        }
    }
}
