//! What the fast ways to run may do with the ports by themselves: read them while the answer is
//! known, and write what they hold already.

use super::op::{Op, Reg};
use super::{Core, PC_MASK};
use crate::io::{PINB, PINC, PIND, PORTD};
use crate::program::Ops;

/// How many constants may be loaded between a read of PINx and the test of one of its bits.
pub(crate) const LOOK_AHEAD: u16 = 3;

/// PINB to PORTD.
pub(crate) const PORT_REGISTERS: usize = (PORTD - PINB + 1) as usize;

/// Why an access to a port's register needs the plain interpreter. The low byte holds the pins whose
/// test must be reported, since they float.
pub(crate) type Care = u16;
/// The byte in the data space may be out of date.
pub(crate) const UNKNOWN: Care = 0x100;
/// Even a write of the same value does something: it toggles pins, or is watched.
pub(crate) const WRITES_ACT: Care = 0x200;

/// The bits that a program goes on to test in a byte that it has loaded.
#[derive(Clone, Copy)]
pub(crate) enum Tested {
    Bits(u8),
    /// Those that are set in this register.
    Mask(Reg),
}

impl Tested {
    /// By the instructions from `pc` on, just after a load of `register`.
    pub fn at(ops: &Ops, pc: u16, register: Reg) -> Self {
        let mut overwritten = 0_u32;
        for ahead in 0..=LOOK_AHEAD {
            match ops[usize::from((pc + ahead) & PC_MASK)] {
                Op::Ldi(other, _) if other != register => overwritten |= 1 << other,
                Op::Andi(d, mask) if d == register => return Self::Bits(mask),
                Op::Sbrc(r, bit) | Op::Sbrs(r, bit) if r == register => {
                    return Self::Bits(1 << bit);
                }
                Op::And(d, r) if (d == register) != (r == register) => {
                    let other = d ^ r ^ register;
                    let is_kept = overwritten >> other & 1 == 0;
                    return if is_kept { Self::Mask(other) } else { Self::Bits(0) };
                }
                _ => break,
            }
        }
        Self::Bits(0)
    }

    pub fn bits(self, core: &Core) -> u8 {
        match self {
            Self::Bits(bits) => bits,
            Self::Mask(register) => core[register],
        }
    }
}

/// Whether the address is that of a PINx.
pub(crate) fn is_input_register(address: u16) -> bool {
    matches!(u8::try_from(address), Ok(PINB | PINC | PIND))
}

impl Core {
    fn care(&self, address: u16) -> Option<Care> {
        self.port_care.get(usize::from(address.wrapping_sub(PINB.into()))).copied()
    }

    /// Call when what a PINx reads may have changed, or may come to without an event.
    #[inline]
    pub fn forget_pins(&mut self) {
        for address in [PINB, PINC, PIND] {
            self.port_care[usize::from(address - PINB)] = UNKNOWN | WRITES_ACT;
        }
    }

    /// PINx reads as `value` until the next [`Core::forget_pins`].
    pub fn know_pins(&mut self, address: u8, value: u8, floating: u8) {
        self[address] = value;
        self.port_care[usize::from(address - PINB)] = WRITES_ACT | Care::from(floating);
    }

    pub fn watch_port_writes(&mut self, is_watched: impl Fn(u16) -> bool) {
        for (address, care) in (PINB.into()..).zip(&mut self.port_care) {
            *care = if is_watched(address) { WRITES_ACT } else { 0 };
        }
        self.forget_pins();
    }

    /// Whether this is a port's register, and reading it to test those bits is only a fetch.
    #[inline]
    pub(super) fn can_read_port(&self, address: u16, tested: Tested) -> bool {
        self.care(address).is_some_and(|care| care & (UNKNOWN | Care::from(tested.bits(self))) == 0)
    }

    /// Whether this is a port's register, and writing that to it does nothing.
    #[inline]
    pub(super) fn repeats_port(&self, address: u16, value: u8) -> bool {
        self.care(address).is_some_and(|care| care & WRITES_ACT == 0)
            && self[address as u8] == value
    }
}
