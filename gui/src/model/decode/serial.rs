//! Asynchronous serial: a start bit, the data from its lowest bit, perhaps a parity, and a stop bit.

use std::collections::{BTreeSet, VecDeque};

use unosim_board::chip::Chip;
use unosim_board::chip::io::{CLKPR, UBRR0H, UBRR0L, UCSR0A, UCSR0B, UCSR0C};
use unosim_board::{CLOCK_HZ, Cycles};

use super::{Moment, Symbol, Trace, Word, edges_to};

pub const USUAL_RATES: [u32; 19] = [
    300, 600, 1200, 2400, 4800, 9600, 14_400, 19_200, 28_800, 31_250, 38_400, 57_600, 74_880,
    115_200, 230_400, 250_000, 500_000, 1_000_000, 2_000_000,
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Parity {
    None,
    Even,
    Odd,
}

/// A second stop bit is only silence, and needs no setting.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Format {
    pub baud: u32,
    pub data_bits: u8,
    pub parity: Parity,
}

/// That of BASIC and the small languages.
impl Default for Format {
    fn default() -> Self {
        Self { baud: 115_200, data_bits: 8, parity: Parity::None }
    }
}

impl Format {
    /// The USART's, while it is on.
    pub(super) fn of(chip: &Chip) -> Option<Self> {
        const U2X0: u8 = 0x02;
        const RXEN0_AND_TXEN0: u8 = 0x18;
        const UCSZ02: u8 = 0x04;
        let read = |register: u8| chip.peek(register.into());
        let divisor = u64::from(u16::from_le_bytes([read(UBRR0L), read(UBRR0H)])) + 1;
        let samples = if read(UCSR0A) & U2X0 != 0 { 8 } else { 16 };
        let exact = (CLOCK_HZ / ((divisor * samples) << (read(CLKPR) & 0x0F).min(8))).max(1) as u32;
        // 16 MHz makes 117,647 of 115,200, which any receiver bears.
        let usual = USUAL_RATES.into_iter().find(|usual| usual.abs_diff(exact) < usual / 40);
        (read(UCSR0B) & RXEN0_AND_TXEN0 != 0).then(|| Self {
            baud: usual.unwrap_or(exact),
            data_bits: if read(UCSR0B) & UCSZ02 != 0 { 9 } else { 5 + (read(UCSR0C) >> 1 & 3) },
            parity: match read(UCSR0C) >> 4 & 3 {
                2 => Parity::Even,
                3 => Parity::Odd,
                _ => Parity::None,
            },
        })
    }

    /// The stop bit's place, where the start bit's is 0.
    fn stop_bit(self) -> u8 {
        1 + self.data_bits + u8::from(self.parity != Parity::None)
    }

    fn middle_of(self, bit: u8, start: Cycles) -> Cycles {
        start + Cycles((2 * u64::from(bit) + 1) * CLOCK_HZ / (2 * u64::from(self.baud)))
    }

    fn symbol(self, levels: u16) -> Symbol {
        let data = levels >> 1 & ((1 << self.data_bits) - 1);
        // The start bit is a zero, and the stop bit a one.
        let is_odd = levels.count_ones().is_multiple_of(2);
        match self.parity {
            _ if levels >> self.stop_bit() == 0 => Symbol::NoStopBit,
            Parity::Even if is_odd => Symbol::WrongParity(data),
            Parity::Odd if !is_odd => Symbol::WrongParity(data),
            _ => Symbol::Character(data),
        }
    }
}

#[derive(Clone, Copy)]
struct Frame {
    start: Cycles,
    /// Those of the bits so far, the start bit's lowest.
    levels: u16,
    count: u8,
}

#[derive(Clone)]
pub(super) struct Decoder {
    format: Format,
    frame: Option<Frame>,
}

impl Decoder {
    pub fn new(format: Format) -> Self {
        Self { format, frame: None }
    }

    pub fn step(&mut self, moment: Moment, words: &mut VecDeque<Word>) {
        let (format, was_high) = (self.format, moment.before[0]);
        while let Some(frame) = &mut self.frame
            && let end = format.middle_of(frame.count, frame.start)
            && end <= moment.at
        {
            frame.levels |= u16::from(was_high) << frame.count;
            frame.count += 1;
            if frame.levels & 1 != 0 {
                // A pulse that is over by the middle of the start bit is noise.
                self.frame = None;
            } else if frame.count > format.stop_bit() {
                words.push_back(Word {
                    start: frame.start,
                    end,
                    symbol: format.symbol(frame.levels),
                });
                self.frame = None;
            }
        }
        if self.frame.is_none() && was_high && !moment.after[0] {
            self.frame = Some(Frame { start: moment.at, levels: 0, count: 0 });
        }
    }

    /// Any fall within the first frame's time might be a start bit. Each is followed from frame to
    /// frame, until all have met or have run into a missing stop bit.
    pub fn first_start_bit(&self, line: &Trace) -> Option<Cycles> {
        const MOST_FRAMES: usize = 500;
        let stop_bit = |start| self.format.middle_of(self.format.stop_bit(), start);
        let next_fall = |after| edges_to(line, false, after).next();
        let reach = stop_bit(line.known_from());
        let early = edges_to(line, false, line.known_from()).take_while(|at| *at <= reach);
        let mut starts: BTreeSet<_> = early.chain(next_fall(reach)).collect();
        for _ in 0..MOST_FRAMES {
            if starts.len() <= 1 {
                break;
            }
            let end = stop_bit(starts.pop_first()?);
            if line.level_at(end).is_high() {
                starts.extend(next_fall(end));
            }
        }
        starts.pop_first()
    }
}
