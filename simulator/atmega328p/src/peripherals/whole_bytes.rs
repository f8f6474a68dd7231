//! Putting off the edges of a byte on SPI or TWI, so that the wires can take them all at once.
//!
//! The byte's alarm is moved to its end. Whatever could see or change its edges before then calls
//! [`Chip::catch_up_on_edges`] first, and the byte goes bit by bit after all, on the same cycles.

use crate::Chip;
use crate::cycles::Clocks;
use crate::schedule::Alarm;

/// A byte whose edges are put off.
#[derive(Clone, Copy)]
pub(crate) struct WholeByte {
    alarm: Alarm,
    start: Clocks,
    /// The time from the start to the alarm that it would have had.
    first_wait: Clocks,
}

impl Chip {
    /// How many bytes of the SPI and of the TWI have passed without their edges, for tests.
    #[doc(hidden)]
    pub fn whole_bytes(&self) -> [u64; 2] {
        self.link.whole_bytes
    }

    /// Whether only the wires would notice edges on a bus's pins: those that it drives, and those
    /// that it reads.
    #[inline]
    pub(super) fn may_put_off(&self, driven: u32, read: u32) -> bool {
        let reported = self.attention.edges | self.attention.stop_on_edges;
        driven & (reported | !self.link.followed) == 0
            && (driven | read) & (self.interrupt_pins() | self.comparator_pins()) == 0
            && !self.units.watchdog.has_bitten
    }

    /// Puts off a byte that starts now, for `length`.
    #[inline]
    pub(super) fn put_off_edges(&mut self, alarm: Alarm, first_wait: Clocks, length: Clocks) {
        self.link.whole_byte = Some(WholeByte { alarm, start: self.core.clock, first_wait });
        self.core.forget_pins();
        self.set_alarm(alarm, length);
    }

    /// Whether the alarm that rings is the end of a byte that was put off.
    #[inline]
    pub(super) fn ends_whole_byte(&mut self) -> bool {
        let Some(byte) = self.link.whole_byte.take() else { return false };
        self.link.whole_bytes[usize::from(byte.alarm == Alarm::Twi)] += 1;
        true
    }

    /// Makes the edges that were put off until now. Says whether there was such a byte.
    #[inline]
    pub(crate) fn catch_up_on_edges(&mut self) -> bool {
        let Some(byte) = self.link.whole_byte else { return false };
        self.schedule_edges(byte);
        self.ring_alarms();
        true
    }

    /// Alarms are about to ring. Any other than the byte's own must find its edges in order.
    #[inline]
    pub(crate) fn mind_whole_byte(&mut self) {
        if let Some(byte) = self.link.whole_byte
            && byte.alarm != self.schedule.first()
        {
            self.schedule_edges(byte);
        }
    }

    #[inline(never)]
    fn schedule_edges(&mut self, byte: WholeByte) {
        self.link.whole_byte = None;
        self.waits.watch.is_disturbed = true;
        let now = std::mem::replace(&mut self.core.clock, byte.start);
        self.set_alarm(byte.alarm, byte.first_wait);
        if byte.alarm == Alarm::Spi {
            self.drive_spi_pins();
        }
        self.core.clock = now;
    }
}
