//! The CPU: its state, its instructions and their interpreters.

mod alu;
pub(crate) mod decode;
pub(crate) mod disassemble;
mod execute;
pub(crate) mod op;
pub(crate) mod ports;
mod quick;

use std::ops::RangeInclusive;

use self::ports::{Care, PORT_REGISTERS};
use crate::cycles::{Clocks, NEVER};
use crate::{DATA_SIZE, FLASH_SIZE, RAM_END, RAM_START};

/// Words of flash.
pub(crate) const FLASH_WORDS: usize = FLASH_SIZE / 2;
/// The program counter has 14 bits, and wraps.
pub(crate) const PC_MASK: u16 = FLASH_WORDS as u16 - 1;
pub(crate) const RAM_SIZE: u16 = RAM_END + 1 - RAM_START;
/// Where the stack pointer can be, from a full stack to an empty one.
pub(crate) const STACK_RANGE: RangeInclusive<u16> = RAM_START - 1..=RAM_END;

/// The bits of SREG.
pub(crate) mod flag {
    pub const C: usize = 0;
    pub const Z: usize = 1;
    pub const N: usize = 2;
    pub const V: usize = 3;
    pub const S: usize = 4;
    pub const H: usize = 5;
    pub const T: usize = 6;
    pub const I: usize = 7;
}

/// All that an instruction can touch without involving a peripheral.
#[derive(Clone)]
#[repr(C)]
pub(crate) struct Core {
    /// SREG, a byte per bit, so that writing one flag never has to read the others.
    pub flags: [bool; 8],
    pub clock: Clocks,
    /// Instructions start without a look at anything else until this moment.
    pub limit: Clocks,
    /// No interrupt is taken at this moment: the end of the last SEI or RETI.
    pub interrupts_held_at: Clocks,
    /// A bit for each vector whose flag and enable bit are both set.
    pub pending: u32,
    /// The word address of the last return or `ijmp`, which a crash may have left no other trace of.
    pub last_jump: u32,
    /// In words.
    pub pc: u16,
    /// This keeps `pc` and `sp` apart. Side by side they get read as one word, which stalls the host.
    pub lowest_sp: u16,
    pub sp: u16,
    /// A stack pointer below this needs a closer look: it is a new depth, or a collision.
    pub stack_mark: u16,
    /// Whether RETI needs a closer look, since an interrupt has split a read.
    pub checks_return: bool,
    /// The flags that a read of SPSR saw, which the next use of SPDR clears.
    pub spi_flags_seen: u8,
    /// Puts `data` on a cache line's edge, which makes it quicker to copy and compare.
    _alignment: [CacheLine; 0],
    pub data: [u8; DATA_SIZE],
    /// While the chip is traced, a bit for each word of flash that has run.
    pub reached: [u8; FLASH_WORDS / 8],
    pub port_care: [Care; PORT_REGISTERS],
}

#[derive(Clone)]
#[repr(align(64))]
struct CacheLine;

impl Core {
    pub fn new() -> Self {
        Self {
            flags: [false; 8],
            clock: 0,
            limit: 0,
            interrupts_held_at: NEVER,
            pending: 0,
            last_jump: 0,
            pc: 0,
            sp: RAM_END,
            lowest_sp: RAM_END,
            stack_mark: RAM_END,
            checks_return: false,
            spi_flags_seen: 0,
            _alignment: [],
            data: [0; DATA_SIZE],
            reached: [0; FLASH_WORDS / 8],
            port_care: [0; PORT_REGISTERS],
        }
    }

    pub fn sreg(&self) -> u8 {
        self.flags.iter().rev().fold(0, |sreg, &flag| sreg << 1 | u8::from(flag))
    }

    pub fn set_sreg(&mut self, value: u8) {
        let was_enabled = self.flags[flag::I];
        self.flags = std::array::from_fn(|bit| value >> bit & 1 != 0);
        if self.flags[flag::I] && !was_enabled {
            self.enable_interrupts();
        }
    }

    /// Sets I. One more instruction runs before any interrupt.
    pub fn enable_interrupts(&mut self) {
        self.flags[flag::I] = true;
        self.interrupts_held_at = self.clock;
        if self.pending != 0 {
            self.limit = 0;
        }
    }

    /// The 16 bits at `low` and the address after it.
    pub fn pair(&self, low: u8) -> u16 {
        let low = usize::from(low);
        u16::from_le_bytes([self.data[low], self.data[low + 1]])
    }

    pub fn set_pair(&mut self, low: u8, value: u16) {
        let low = usize::from(low);
        [self.data[low], self.data[low + 1]] = value.to_le_bytes();
    }
}

/// A register or an I/O register, by its address.
impl std::ops::Index<u8> for Core {
    type Output = u8;

    fn index(&self, address: u8) -> &u8 {
        &self.data[usize::from(address)]
    }
}

impl std::ops::IndexMut<u8> for Core {
    fn index_mut(&mut self, address: u8) -> &mut u8 {
        &mut self.data[usize::from(address)]
    }
}
