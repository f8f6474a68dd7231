//! The recent past of every pin, for the scope.

use std::collections::VecDeque;
use std::path::Path;

use unosim_board::files::FileError;
use unosim_board::files::vcd::VcdFile;
use unosim_board::live::State;
use unosim_board::{Cycles, Level, Pin, Source};

use super::KEPT;

/// The most edges kept of one pin: two minutes of the fastest PWM, in 2 MB.
pub(super) const MOST_EDGES: usize = 1 << 18;

/// The most changes kept of what is connected to one pin.
const MOST_SOURCES: usize = 1 << 13;

/// One pin's past. Levels alternate, so only the times of its edges are kept.
#[derive(Default)]
pub struct Trace {
    edges: VecDeque<Cycles>,
    /// The level before the first edge that is kept.
    first: Level,
    /// Nothing is known before this.
    known_from: Cycles,
    has_moved: bool,
    sources: VecDeque<(Cycles, Source)>,
}

impl Trace {
    pub fn push_edge(&mut self, at: Cycles, level: Level) {
        if !std::mem::replace(&mut self.has_moved, true) {
            self.first = !level;
        }
        if self.level_after(self.edges.len()) != level {
            if self.edges.len() == MOST_EDGES {
                self.forget_oldest();
            }
            self.edges.push_back(at);
        }
    }

    pub fn push_source(&mut self, at: Cycles, source: Source) {
        let (last_at, last) = self.sources.back().copied().unwrap_or_default();
        if last != source {
            if self.sources.len() == MOST_SOURCES {
                self.sources.pop_front();
            }
            self.sources.push_back((at.max(last_at), source));
        }
    }

    pub(super) fn forget_oldest(&mut self) {
        if let Some(at) = self.edges.pop_front() {
            (self.first, self.known_from) = (!self.first, at);
        }
    }

    pub fn known_from(&self) -> Cycles {
        self.known_from
    }

    /// Whether it has had an edge or a voltage.
    pub fn is_active(&self) -> bool {
        self.has_moved || self.is_analog()
    }

    pub fn is_analog(&self) -> bool {
        self.sources.iter().any(|(_, source)| matches!(source, Source::Analog(_)))
    }

    /// How many of the kept edges came by this time.
    pub fn edges_by(&self, time: Cycles) -> usize {
        self.edges.partition_point(|at| *at <= time)
    }

    pub fn edge(&self, index: usize) -> Option<Cycles> {
        self.edges.get(index).copied()
    }

    /// The level after this many of the kept edges.
    pub fn level_after(&self, edges: usize) -> Level {
        if edges.is_multiple_of(2) { self.first } else { !self.first }
    }

    pub fn level_at(&self, time: Cycles) -> Level {
        self.level_after(self.edges_by(time))
    }

    pub fn source_at(&self, time: Cycles) -> Source {
        let count = self.sources.partition_point(|(at, _)| *at <= time);
        count.checked_sub(1).map_or(Source::Open, |index| self.sources[index].1)
    }
}

#[derive(Default)]
pub struct Traces {
    pins: [Trace; Pin::COUNT],
    cuts: usize,
}

impl Traces {
    pub fn of(&self, pin: Pin) -> &Trace {
        &self.pins[pin.index()]
    }

    pub fn of_mut(&mut self, pin: Pin) -> &mut Trace {
        &mut self.pins[pin.index()]
    }

    /// Takes from a state what no event tells: the level of a pin that has never moved, and what
    /// parts have put on the pins since the last input.
    pub fn observe(&mut self, state: &State, last_input: Cycles) {
        let horizon = state.now.saturating_sub(KEPT);
        for (trace, pin) in self.pins.iter_mut().zip(state.pins) {
            if !trace.has_moved {
                trace.first = pin.level;
            }
            if state.now > last_input {
                trace.push_source(last_input, pin.source);
            }
            while trace.edges.front().is_some_and(|at| *at < horizon) {
                trace.forget_oldest();
            }
        }
    }

    /// How often [`Traces::cut`] has changed the past.
    pub fn cuts(&self) -> usize {
        self.cuts
    }

    /// Forgets all that came after this time.
    pub fn cut(&mut self, time: Cycles) {
        self.cuts += 1;
        for trace in &mut self.pins {
            if time < trace.known_from {
                *trace = Trace {
                    known_from: time,
                    sources: std::mem::take(&mut trace.sources),
                    ..Trace::default()
                };
            }
            trace.edges.truncate(trace.edges_by(time));
            trace.sources.retain(|(at, _)| *at <= time);
        }
    }

    /// Writes the time up to `end` for which every pin is known.
    pub fn write_vcd(&self, path: &Path, end: Cycles) -> Result<(), FileError> {
        let start = self.pins.iter().map(Trace::known_from).max().unwrap_or_default().min(end);
        let mut edges = Vec::new();
        for pin in Pin::all() {
            let trace = self.of(pin);
            let indexes = trace.edges_by(start)..trace.edges_by(end);
            edges.extend(
                indexes.map(|index| (trace.edges[index], pin, trace.level_after(index + 1))),
            );
        }
        edges.sort_by_key(|(at, ..)| *at);
        let mut file = VcdFile::create(path, start, |pin| self.of(pin).level_at(start))?;
        edges.into_iter().try_for_each(|(at, pin, level)| file.edge(at, pin, level))?;
        file.finish(end)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_busy_pin_forgets_its_oldest_edges_and_keeps_its_levels_right() {
        let mut trace = Trace::default();
        let edges = MOST_EDGES as u64 + 3;
        (0..edges).for_each(|edge| trace.push_edge(Cycles(10 * edge), Level::from(edge % 2 == 0)));
        assert_eq!((trace.edges.len(), trace.known_from()), (MOST_EDGES, Cycles(20)));
        assert_eq!([25, 35].map(|at| trace.level_at(Cycles(at))), [Level::High, Level::Low]);
    }
}
