//! The values of one turn, each as an operation on earlier ones. A flag is a byte of 0 or 0xff.

use crate::DATA_SIZE;
use crate::cycles::Clocks;

/// An address in the data space, or from [`FLAGS`] on, a bit of SREG.
pub(super) type Location = u16;
pub(super) const FLAGS: Location = DATA_SIZE as Location;

/// A term's place in [`Terms`].
pub(super) type Id = usize;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Operation {
    /// Of two bytes and a carry.
    Add,
    Subtract,
    /// Of two bytes.
    And,
    Or,
    Xor,
    ProductLow,
    ProductHigh,
    /// Of a byte, and the flag that becomes its top bit.
    ShiftRight,
    /// Of a byte.
    IsZero,
    Bit(u8),
}

#[derive(Clone, Copy)]
pub(super) enum Term {
    Constant(u8),
    /// What the location holds before that step, which is the same on every turn.
    Seen {
        step: usize,
        location: Location,
    },
    /// A byte of a timer's count, that long into the turn.
    Count {
        timer: usize,
        offset: Clocks,
        is_high: bool,
    },
    /// Operands that it doesn't take repeat the first.
    Apply(Operation, [Id; 3]),
    /// The carry out of an addition or a subtraction.
    Carry(Id),
    /// SREG, which is only worked out bit by bit.
    Status([Id; 8]),
    Unknown,
}

/// How a value differs from turn to turn. A result is as bad as its worst operand.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Change {
    Steady,
    /// It can be worked out from this turn's counts.
    Counted,
    /// It is not worked out, and depends on counts from up to this many turns back.
    Unknown(u8),
}

#[derive(Default)]
pub(super) struct Terms(Vec<(Term, Change)>);

impl Terms {
    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn term(&self, id: Id) -> Term {
        self.0[id].0
    }

    pub fn change(&self, id: Id) -> Change {
        self.0[id].1
    }

    pub fn add(&mut self, term: Term, change: Change) -> Id {
        self.0.push((term, change));
        self.0.len() - 1
    }

    pub fn constant(&mut self, value: u8) -> Id {
        self.add(Term::Constant(value), Change::Steady)
    }

    fn worst(&self, operands: &[Id]) -> Change {
        operands.iter().map(|&id| self.change(id)).max().unwrap_or(Change::Steady)
    }

    pub fn apply<const N: usize>(&mut self, operation: Operation, operands: [Id; N]) -> Id {
        let all = std::array::from_fn(|index| *operands.get(index).unwrap_or(&operands[0]));
        self.add(Term::Apply(operation, all), self.worst(&operands))
    }

    pub fn xor(&mut self, a: Id, b: Id) -> Id {
        self.apply(Operation::Xor, [a, b])
    }

    pub fn bit(&mut self, byte: Id, bit: u8) -> Id {
        match self.term(byte) {
            Term::Status(flags) => flags[usize::from(bit)],
            _ => self.apply(Operation::Bit(bit), [byte]),
        }
    }

    /// A result that is not worked out. If it is steady, it must go straight to a location.
    pub fn opaque(&mut self, term: Term, operands: &[Id]) -> Id {
        match self.worst(operands) {
            Change::Steady => self.add(term, Change::Steady),
            worst => self.add(term, worst.max(Change::Unknown(0))),
        }
    }
}
