//! Sets of devices.

use crate::PART_LIMIT;

/// A set of devices, by their places in the netlist.
#[derive(Clone, Copy, Default)]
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
        self.0.iter().fold(0, |any, word| any | word) == 0
    }

    /// Takes out its device, if it has just one and that is among the first 64.
    #[inline]
    pub fn take_lone(&mut self) -> Option<usize> {
        let others = self.0[1..].iter().fold(0, |any, word| any | word);
        (others == 0 && self.0[0].is_power_of_two())
            .then(|| std::mem::take(&mut self.0[0]).trailing_zeros() as usize)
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
