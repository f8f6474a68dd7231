//! I²C: between a start and a stop, an address and then data, each with its acknowledgement.

use std::collections::VecDeque;

use unosim_board::Cycles;

use super::{Moment, Symbol, Word};

/// The bits of a byte so far, with the acknowledgement as the ninth.
#[derive(Clone, Copy)]
struct Byte {
    start: Cycles,
    is_address: bool,
    levels: u16,
    count: u8,
}

#[derive(Clone, Default)]
pub(super) struct Decoder {
    /// `None` outside a transfer.
    byte: Option<Byte>,
}

impl Decoder {
    pub fn step(&mut self, moment: Moment, words: &mut VecDeque<Word>) {
        let Moment { at, before: [old_sda, old_scl, _], after: [sda, scl, _] } = moment;
        let empty = |is_address| Byte { start: at, is_address, levels: 0, count: 0 };
        if old_scl && scl && old_sda != sda {
            // The clock's rise before a condition has been counted as a bit.
            if let Some(Byte { start, count: count @ 2.., .. }) = self.byte {
                words.push_back(Word { start, end: at, symbol: Symbol::Bits(count - 1) });
            }
            if !sda || self.byte.is_some() {
                let symbol = if sda { Symbol::Stop } else { Symbol::Start };
                words.push_back(Word { start: at, end: at, symbol });
            }
            self.byte = (!sda).then(|| empty(true));
        } else if let Some(byte) = self.byte.as_mut().filter(|_| scl && !old_scl) {
            if byte.count == 0 {
                byte.start = at;
            }
            (byte.levels, byte.count) = (byte.levels << 1 | u16::from(sda), byte.count + 1);
            if byte.count == 9 {
                words.push_back(Word { start: byte.start, end: at, symbol: byte.symbol() });
                *byte = empty(false);
            }
        }
    }
}

impl Byte {
    fn symbol(self) -> Symbol {
        let (byte, is_acknowledged) = ((self.levels >> 1) as u8, self.levels & 1 == 0);
        match self.is_address {
            true => Symbol::Address { address: byte >> 1, reads: byte & 1 != 0, is_acknowledged },
            false => Symbol::Data { byte, is_acknowledged },
        }
    }
}
