//! Telling a program that keeps calling one I²C address from one that scans the bus.

/// This many calls to one address are no probe.
const INSISTENT: u8 = 5;
/// This many different addresses are a scan.
const SCAN: usize = 8;

/// Counts calls to addresses that may have no target.
#[derive(Clone, Debug, Default)]
pub struct Attempts {
    counts: Vec<(u8, u8)>,
}

impl Attempts {
    /// Notes a call, and says whether the program keeps calling this address.
    pub fn keeps_calling(&mut self, address: u8) -> bool {
        // The general call wants no answer.
        if address == 0 {
            return false;
        }
        if let Some((_, count)) = self.counts.iter_mut().find(|(known, _)| *known == address) {
            *count = count.saturating_add(1);
            return *count == INSISTENT;
        }
        if self.counts.len() == SCAN {
            self.counts.clear();
        }
        self.counts.push((address, 1));
        false
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn scans_pass_and_absent_targets_are_named_once_each() {
        let insisted = |calls: &[u8]| {
            let mut attempts = Attempts::default();
            calls
                .iter()
                .copied()
                .filter(|address| attempts.keeps_calling(*address))
                .collect::<Vec<_>>()
        };
        assert_eq!(insisted(&(0..128).collect::<Vec<_>>().repeat(20)), [0; 0]);
        assert_eq!(insisted(&[0x3c, 0x3d].repeat(4)), [0; 0]);
        assert_eq!(insisted(&[0x27, 0x68].repeat(300)), [0x27, 0x68]);
    }
}
