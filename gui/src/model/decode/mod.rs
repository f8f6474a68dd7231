//! Reading the bytes of a bus from its pins' edges alone, as a logic analyzer does. So a bus that a
//! program drives by itself reads the same as the chip's hardware.

mod i2c;
pub mod serial;
pub mod spi;
#[cfg(test)]
mod tests;
mod word;

use std::collections::VecDeque;

use unosim_board::chip::Chip;
use unosim_board::{Cycles, Pin};

pub use self::word::{Symbol, Word, summary};
use super::traces::{Trace, Traces};

/// A bus, with the pins that it is on.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Bus {
    Serial { tx: Pin, rx: Pin, format: serial::Format },
    I2c { sda: Pin, scl: Pin },
    Spi { sck: Pin, mosi: Pin, miso: Pin, select: Option<Pin>, format: spi::Format },
}

fn pin(number: u8) -> Pin {
    Pin::new(number).expect("the buses are on header pins")
}

impl Bus {
    /// Each kind, on the pins of the chip's own hardware.
    pub fn all() -> [Self; 3] {
        let (sck, mosi, miso) = (pin(13), pin(11), pin(12));
        [
            Self::Serial { tx: Pin::TX, rx: Pin::RX, format: Default::default() },
            Self::I2c { sda: pin(18), scl: pin(19) },
            Self::Spi { sck, mosi, miso, select: None, format: Default::default() },
        ]
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Serial { .. } => "Serial",
            Self::I2c { .. } => "I²C",
            Self::Spi { .. } => "SPI",
        }
    }

    /// Takes the format of the chip's hardware, if the program has switched that on.
    pub fn adopt_format(&mut self, chip: &Chip) {
        match self {
            Self::Serial { format, .. } => *format = serial::Format::of(chip).unwrap_or(*format),
            Self::Spi { format, .. } => *format = spi::Format::of(chip).unwrap_or(*format),
            Self::I2c { .. } => {}
        }
    }

    pub fn pins(self) -> Vec<Pin> {
        match self {
            Self::Serial { tx, rx, .. } => vec![tx, rx],
            Self::I2c { sda, scl } => vec![scl, sda],
            Self::Spi { sck, mosi, miso, select, .. } => {
                select.into_iter().chain([sck, mosi, miso]).collect()
            }
        }
    }
}

/// A time at which one of a decoder's pins moves, and all their levels around it.
#[derive(Clone, Copy)]
struct Moment {
    at: Cycles,
    before: [bool; 3],
    after: [bool; 3],
}

/// Reads one line of data.
#[derive(Clone)]
enum Decoder {
    Serial(serial::Decoder),
    I2c(i2c::Decoder),
    Spi(spi::Decoder),
}

impl Decoder {
    fn step(&mut self, moment: Moment, words: &mut VecDeque<Word>) {
        match self {
            Self::Serial(decoder) => decoder.step(moment, words),
            Self::I2c(decoder) => decoder.step(moment, words),
            Self::Spi(decoder) => decoder.step(moment, words),
        }
    }
}

/// The words on one line of data. Each edge is read once, but for the newest.
pub struct Channel {
    pub name: &'static str,
    /// The data, the clock and the select, as far as there are any.
    pins: Vec<Pin>,
    fresh: Decoder,
    /// The decoder, and the time up to which it has read. `None` before it has begun.
    progress: Option<(Decoder, Cycles)>,
    cuts: usize,
    words: VecDeque<Word>,
    /// How many of the last words rest on edges or on a silence that may not be all there is.
    provisional: usize,
}

impl Channel {
    pub fn all_of(bus: Bus) -> Vec<Self> {
        let channel = |name, pins, fresh| Self {
            name,
            pins,
            fresh,
            progress: None,
            cuts: 0,
            words: VecDeque::new(),
            provisional: 0,
        };
        match bus {
            Bus::Serial { tx, rx, format } => [("TX", tx), ("RX", rx)]
                .map(|(name, pin)| {
                    channel(name, vec![pin], Decoder::Serial(serial::Decoder::new(format)))
                })
                .into(),
            Bus::I2c { sda, scl } => {
                vec![channel("I²C", vec![sda, scl], Decoder::I2c(Default::default()))]
            }
            Bus::Spi { sck, mosi, miso, select, format } => [("MOSI", mosi), ("MISO", miso)]
                .map(|(name, data)| {
                    let pins = [data, sck].into_iter().chain(select).collect();
                    channel(name, pins, Decoder::Spi(spi::Decoder::new(format)))
                })
                .into(),
        }
    }

    pub fn data_pin(&self) -> Pin {
        self.pins[0]
    }

    /// In order of time.
    pub fn words(&self) -> &VecDeque<Word> {
        &self.words
    }

    /// Reads the edges that are new.
    pub fn follow(&mut self, all: &Traces, now: Cycles) {
        let traces: Vec<_> = self.pins.iter().map(|pin| all.of(*pin)).collect();
        let known_from = traces.iter().map(|it| it.known_from()).max().unwrap_or_default();
        self.words.truncate(self.words.len() - self.provisional);
        let is_same_past = std::mem::replace(&mut self.cuts, all.cuts()) == all.cuts();
        let progress = self.progress.take().filter(|(_, at)| is_same_past && *at >= known_from);
        let (mut decoder, mut read_to) = progress.unwrap_or_else(|| {
            self.words.clear();
            (self.fresh.clone(), self.beginning(&traces, known_from))
        });
        while self.words.pop_front_if(|word| word.start < known_from).is_some() {}

        let mut moments = moments(&traces, read_to).peekable();
        // More edges may yet come on the cycle of the last one.
        let mut last = None;
        while let Some(moment) = moments.next() {
            if moments.peek().is_some() {
                decoder.step(moment, &mut self.words);
                read_to = moment.at;
            } else {
                last = Some(moment);
            }
        }
        let (settled, mut ahead) = (self.words.len(), decoder.clone());
        if let Some(moment) = last {
            ahead.step(moment, &mut self.words);
            let silence = Moment { at: now.max(moment.at), before: moment.after, ..moment };
            ahead.step(silence, &mut self.words);
        }
        self.provisional = self.words.len() - settled;
        self.progress = Some((decoder, read_to));
    }

    /// The time after which to read. Once old edges are forgotten, the first may be in mid-byte.
    fn beginning(&self, traces: &[&Trace], known_from: Cycles) -> Cycles {
        let first = match &self.fresh {
            _ if known_from == Cycles::ZERO => None,
            Decoder::Serial(decoder) => decoder.first_start_bit(traces[0]),
            Decoder::Spi(decoder) => decoder.first_byte(traces[1], known_from),
            Decoder::I2c(_) => None,
        };
        first.map_or(known_from, |edge| edge.saturating_sub(Cycles(1)).max(known_from))
    }
}

/// The moments after a time. A pin that is not given reads low.
fn moments(traces: &[&Trace], after: Cycles) -> impl Iterator<Item = Moment> {
    let mut counts: Vec<_> = traces.iter().map(|trace| trace.edges_by(after)).collect();
    let levels = |counts: &[usize]| {
        std::array::from_fn(|index| {
            traces.get(index).is_some_and(|trace| trace.level_after(counts[index]).is_high())
        })
    };
    std::iter::from_fn(move || {
        let at =
            traces.iter().zip(&counts).filter_map(|(trace, count)| trace.edge(*count)).min()?;
        let before = levels(&counts);
        for (trace, count) in traces.iter().zip(&mut counts) {
            while trace.edge(*count) == Some(at) {
                *count += 1;
            }
        }
        Some(Moment { at, before, after: levels(&counts) })
    })
}

/// The edges after a time that lead to this level.
fn edges_to(trace: &Trace, high: bool, after: Cycles) -> impl Iterator<Item = Cycles> {
    let count = trace.edges_by(after);
    let first = count + usize::from(trace.level_after(count).is_high() == high);
    (first..).step_by(2).map_while(|index| trace.edge(index))
}
