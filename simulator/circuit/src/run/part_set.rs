//! Sets of devices.

use crate::PART_LIMIT;

/// A set of devices, by their places in the netlist.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct PartSet([u64; PART_LIMIT.div_ceil(64)]);

impl PartSet {
    #[inline]
    pub fn insert(&mut self, part: usize) {
        self.0[part / 64] |= 1 << (part % 64);
    }

    pub fn remove(&mut self, part: usize) {
        self.0[part / 64] &= !(1 << (part % 64));
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }
}

impl Iterator for PartSet {
    type Item = usize;

    /// Takes out the first.
    #[inline]
    fn next(&mut self) -> Option<usize> {
        let (index, word) = self.0.iter_mut().enumerate().find(|(_, word)| **word != 0)?;
        let bit = word.trailing_zeros() as usize;
        *word &= *word - 1;
        Some(index * 64 + bit)
    }
}
