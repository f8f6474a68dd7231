//! SPI and shift registers: eight bits to a byte, on a clock.

use std::collections::VecDeque;

use unosim_board::Cycles;
use unosim_board::chip::Chip;
use unosim_board::chip::io::SPCR;

use super::{Moment, Symbol, Trace, Word, edges_to};

/// A byte is given up when its clock rests this many times as long as the bit before took.
const LONGEST_REST: u64 = 200;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Format {
    /// From 0 to 3: the clock's polarity, and then its phase.
    pub mode: u8,
    pub is_lsb_first: bool,
}

impl Format {
    /// The SPI's, while it is on.
    pub(super) fn of(chip: &Chip) -> Option<Self> {
        const SPE: u8 = 0x40;
        const DORD: u8 = 0x20;
        let control = chip.peek(SPCR.into());
        (control & SPE != 0)
            .then_some(Self { mode: control >> 2 & 3, is_lsb_first: control & DORD != 0 })
    }

    fn idles_high(self) -> bool {
        self.mode & 2 != 0
    }

    fn samples_on_trailing_edge(self) -> bool {
        self.mode & 1 != 0
    }
}

#[derive(Clone, Default)]
pub(super) struct Decoder {
    format: Format,
    /// When the byte's first pulse began, and its latest. `None` between bytes.
    pulses: Option<(Cycles, Cycles)>,
    /// The time between the last two pulses of this byte.
    period: Option<Cycles>,
    levels: u8,
    count: u8,
}

impl Decoder {
    pub fn new(format: Format) -> Self {
        Self { format, ..Self::default() }
    }

    /// Data is taken as it stood before the clock's edge, since a part may answer on that very cycle.
    pub fn step(&mut self, moment: Moment, words: &mut VecDeque<Word>) {
        let Moment {
            at,
            before: [data, old_clock, was_deselected],
            after: [_, clock, is_deselected],
        } = moment;
        if clock != old_clock && !(was_deselected && is_deselected) {
            let is_leading = clock != self.format.idles_high();
            if is_leading {
                self.begin_pulse(at, words);
            }
            // A clock that only goes to its idle level has had no leading edge.
            if let Some((start, _)) = self.pulses
                && is_leading != self.format.samples_on_trailing_edge()
            {
                (self.levels, self.count) = (self.levels << 1 | u8::from(data), self.count + 1);
                if self.count == 8 {
                    let is_reversed = self.format.is_lsb_first;
                    let byte = if is_reversed { self.levels.reverse_bits() } else { self.levels };
                    words.push_back(Word { start, end: at, symbol: Symbol::Byte(byte) });
                    *self = Self::new(self.format);
                }
            }
        }
        if is_deselected {
            self.give_up(words);
        }
    }

    fn begin_pulse(&mut self, at: Cycles, words: &mut VecDeque<Word>) {
        let rest = self.pulses.map(|(_, latest)| at - latest);
        if rest.zip(self.period).is_some_and(|(rest, period)| rest.0 > LONGEST_REST * period.0) {
            self.give_up(words);
        } else if let Some((first, latest)) = self.pulses
            && self.count == 2
            && (latest - first).0 > LONGEST_REST * (at - latest).0
        {
            // The first pulse was a stray one, as from setting the pins up.
            words.push_back(Word { start: first, end: first, symbol: Symbol::Bits(1) });
            (self.pulses, self.count) = (Some((latest, latest)), 1);
        }
        self.period = self.pulses.map(|(_, latest)| at - latest);
        self.pulses = Some((self.pulses.map_or(at, |(first, _)| first), at));
    }

    fn give_up(&mut self, words: &mut VecDeque<Word>) {
        if let Some((start, end)) = self.pulses.filter(|_| self.count > 0) {
            words.push_back(Word { start, end, symbol: Symbol::Bits(self.count) });
        }
        *self = Self::new(self.format);
    }

    /// Bytes have longer gaps between them than their bits have. So of the first eight pulses, a
    /// byte starts at the one that has a gap before it, and before every eighth after it.
    pub fn first_byte(&self, clock: &Trace, after: Cycles) -> Option<Cycles> {
        let leading = edges_to(clock, !self.format.idles_high(), after).take(64);
        let times: Vec<_> = [after].into_iter().chain(leading).collect();
        let gaps: Vec<_> = times.windows(2).map(|pair| pair[1] - pair[0]).collect();
        // The very first gap may be known only in part.
        let shortest = |phase: &usize| {
            let own = gaps.iter().skip(*phase).step_by(8);
            own.skip(usize::from(*phase == 0 && gaps.len() > 8)).min()
        };
        (0..gaps.len().min(8)).rev().max_by_key(shortest).map(|phase| times[phase + 1])
    }
}
