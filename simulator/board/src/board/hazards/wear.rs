//! An EEPROM cell that is written often enough to wear out.

use std::collections::BTreeMap;

use atmega328p::Cycles;
use unosim_circuit::Hazard;

use crate::{Board, BoardTime, CLOCK_HZ};

/// The writes that the datasheet promises for a cell.
const ENDURANCE: u64 = 100_000;
/// Writes this far apart use them up in 30 days.
const SAFE_INTERVAL: Cycles = Cycles(30 * 24 * 3600 * CLOCK_HZ / ENDURANCE);

/// A short burst shows no rate. It takes one of these counts of writes, over that many seconds.
const PROOFS: [(u64, u64); 3] = [(100, 0), (10, 1), (5, 20)];

#[derive(Clone, Default)]
pub(super) struct Wear {
    cells: BTreeMap<u16, Writes>,
    /// When the user last did something.
    input_at: Option<Cycles>,
    is_reported: bool,
}

/// A row of writes to one cell.
#[derive(Clone, Copy)]
struct Writes {
    first: Cycles,
    last: Cycles,
    /// Those that followed no input. A person does not go on pressing a button for a month.
    unprompted: u64,
}

impl Wear {
    /// Notes a write, and gives the mean time between them once that is known to be too short.
    fn note(&mut self, at: Cycles, address: u16) -> Option<Cycles> {
        let fresh = Writes { first: at, last: at, unprompted: 0 };
        let writes = self.cells.entry(address).or_insert(fresh);
        if at.saturating_sub(writes.last) > SAFE_INTERVAL {
            *writes = fresh;
        }
        let is_prompted = self.input_at.is_some_and(|input| input >= writes.last);
        writes.unprompted += u64::from(at > writes.last && !is_prompted);
        writes.last = at;
        let (count, span) = (writes.unprompted, at.saturating_sub(writes.first));
        let is_steady = PROOFS
            .iter()
            .any(|(least, seconds)| count + 1 >= *least && span.0 >= seconds * CLOCK_HZ);
        let interval = Cycles(span.0 / count.max(1));
        (is_steady && interval <= SAFE_INTERVAL).then_some(interval)
    }
}

impl Board {
    pub(in crate::board) fn note_input(&mut self) {
        self.hazards.wear.input_at = Some(self.now());
    }

    pub(in crate::board) fn note_eeprom_write(&mut self, at: Cycles, address: u16) {
        let wear = &mut self.hazards.wear;
        if wear.is_reported {
            return;
        }
        let Some(interval) = wear.note(at, address) else { return };
        wear.is_reported = true;
        let life = match interval.0 * ENDURANCE / CLOCK_HZ {
            seconds @ ..7200 => format!("{} minutes", seconds / 60),
            seconds @ ..172_800 => format!("{} hours", seconds / 3600),
            seconds => format!("{} days", seconds / 86_400),
        };
        let message = format!(
            "the EEPROM's byte {address} is written every {}. A real cell lasts 100,000 writes, and \
             would wear out in {life}",
            interval.describe()
        );
        let help = "write only when the value changes, as `EEPROM.update` does, and not more than \
                    once a minute";
        self.raise(at, self.with_line(at, Hazard::new("eeprom-wear", message).help(help)));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// How many writes, this many milliseconds apart, it takes to be reported.
    fn noticed_after(millis: u64, is_prompted: bool) -> Option<u64> {
        let mut wear = Wear::default();
        (1..1000).find(|index| {
            let at = Cycles::from_millis(index * millis);
            wear.input_at = is_prompted.then_some(at - Cycles(1));
            wear.note(at, 7).is_some()
        })
    }

    #[test]
    fn the_limit_is_a_month_and_writes_that_a_person_asks_for_do_not_count() {
        assert_eq!(noticed_after(4, false), Some(100));
        assert_eq!(noticed_after(200, false), Some(10));
        assert_eq!(noticed_after(25_900, false), Some(5));
        assert_eq!(noticed_after(26_000, false), None);
        assert_eq!(noticed_after(1000, true), None);
    }
}
