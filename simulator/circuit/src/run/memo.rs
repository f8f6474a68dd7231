//! The solutions of islands, kept so that a state which comes again needs no solver.

use rustc_hash::FxHashMap;
use unosim_units::{SUPPLY, Volts};

use super::feed::Pins;
use super::topology::Island;
use crate::Output;
use crate::context::Terminals;

/// All is forgotten once this many voltages are kept, which take 2 MB.
const MOST_VOLTAGES: usize = 1 << 17;
/// The outputs that a key tells apart.
const OUTPUTS: u64 = 5;
const MOST_DRIVERS: usize = u64::MAX.ilog(OUTPUTS) as usize;

/// All that fixes the voltages of one island.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Key {
    island: usize,
    pins: u64,
    drivers: u64,
}

impl Key {
    /// There is none while a probe or an analog voltage is on the island.
    #[inline]
    pub fn of(index: usize, island: &Island, pins: &Pins, terminals: &[Terminals]) -> Option<Self> {
        if island.pins & pins.probed != 0 || island.drivers.len() > MOST_DRIVERS {
            return None;
        }
        let mut drivers = 0;
        for driver in &island.drivers {
            let terminals = &terminals[driver.part];
            drivers = drivers * OUTPUTS
                + match terminals.outputs[driver.leg.index()] {
                    Output::Open => 0,
                    Output::Low => 1,
                    Output::PullDown => 2,
                    Output::High if terminals.supply == SUPPLY => 3,
                    Output::PullUp if terminals.supply == SUPPLY => 4,
                    _ => return None,
                };
        }
        let [outputs, raised] = [pins.outputs, pins.raised].map(|it| u64::from(it & island.pins));
        Some(Self { island: index, pins: outputs << 32 | raised, drivers })
    }
}

/// Where an island's solution is in a [`Memo`].
#[derive(Clone, Copy)]
pub(super) struct Solution {
    volts: usize,
    conducting: usize,
    /// The outputs that are driven against something.
    pub contended: u32,
}

/// It changes only the speed, so a clone starts empty.
#[derive(Default)]
pub(super) struct Memo {
    known: FxHashMap<Key, Solution>,
    volts: Vec<Option<Volts>>,
    conducting: Vec<u64>,
}

impl Clone for Memo {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl Memo {
    pub fn clear(&mut self) {
        self.known.clear();
        self.volts.clear();
        self.conducting.clear();
    }

    #[inline]
    pub fn recall(&self, key: Key) -> Option<Solution> {
        self.known.get(&key).copied()
    }

    /// Starts a solution. [`Memo::finish`] must follow.
    pub fn begin(&mut self, volts: &[Option<Volts>], contended: u32) -> Solution {
        if self.volts.len() + self.conducting.len() > MOST_VOLTAGES {
            self.clear();
        }
        let solution =
            Solution { volts: self.volts.len(), conducting: self.conducting.len(), contended };
        self.volts.extend_from_slice(volts);
        solution
    }

    /// Adds whether each of the island's diodes conducts.
    pub fn finish(&mut self, diodes: impl Iterator<Item = bool>) {
        let first = self.conducting.len();
        for (index, conducts) in diodes.enumerate() {
            self.conducting.extend((index % 64 == 0).then_some(0));
            self.conducting[first + index / 64] |= u64::from(conducts) << (index % 64);
        }
    }

    pub fn remember(&mut self, key: Key, solution: Solution) {
        self.known.insert(key, solution);
    }

    /// Drops the last solution, which has no key.
    pub fn forget(&mut self, solution: Solution) {
        self.volts.truncate(solution.volts);
        self.conducting.truncate(solution.conducting);
    }

    /// Starts with the voltage of each of the island's nodes.
    #[inline]
    pub fn volts(&self, solution: Solution) -> &[Option<Volts>] {
        &self.volts[solution.volts..]
    }

    /// Starts with a bit for each of the island's diodes.
    #[inline]
    pub fn conducting(&self, solution: Solution) -> &[u64] {
        &self.conducting[solution.conducting..]
    }
}
