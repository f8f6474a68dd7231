//! When each peripheral next needs to act.

use crate::cycles::{Clocks, NEVER};
use crate::pin::set_bits;

macro_rules! alarms {
    ($($name:ident),* $(,)?) => {
        /// Something that can be due. Alarms due at the same moment ring in this order.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Alarm {
            $($name),*
        }

        const ALARMS: &[Alarm] = &[$(Alarm::$name),*];
    };
}

alarms! {
    Wires,
    Timer0,
    Timer1,
    Timer2,
    Capture,
    Transmitter,
    RxLine,
    Receiver,
    Adc,
    Spi,
    Twi,
    Eeprom,
    Spm,
    Watchdog,
    Resume,
    EepromWindow,
    SpmWindow,
    WatchdogWindow,
    PrescalerWindow,
    VectorWindow,
    BrownOutWindow,
}

/// A timed sequence's second write may end four clocks after the first; on the fifth it is late.
pub(crate) const TIMED_SEQUENCE: Clocks = 5;

#[derive(Clone)]
pub(crate) struct Schedule {
    /// The moment of each armed alarm; for a paused one, the time that it has left.
    due: [Clocks; ALARMS.len()],
    armed: u32,
    paused: u32,
    next: Clocks,
    first: Alarm,
}

impl Default for Schedule {
    fn default() -> Self {
        Self { due: [0; ALARMS.len()], armed: 0, paused: 0, next: NEVER, first: Alarm::Timer0 }
    }
}

impl Alarm {
    fn mask(self) -> u32 {
        1 << self as u32
    }
}

impl Schedule {
    /// The moment of the earliest alarm.
    pub fn next(&self) -> Clocks {
        self.next
    }

    /// The earliest alarm, if any is armed.
    pub fn first(&self) -> Alarm {
        self.first
    }

    pub fn is_armed(&self, alarm: Alarm) -> bool {
        self.armed & alarm.mask() != 0
    }

    pub fn set(&mut self, alarm: Alarm, now: Clocks, delay: Clocks) {
        self.armed |= alarm.mask();
        self.due[alarm as usize] =
            if self.paused & alarm.mask() == 0 { now + delay } else { delay };
        self.find_first();
    }

    pub fn cancel(&mut self, alarm: Alarm) {
        if self.is_armed(alarm) {
            self.armed &= !alarm.mask();
            self.find_first();
        }
    }

    /// The time left on an armed alarm that is not paused.
    pub fn remaining(&self, alarm: Alarm, now: Clocks) -> Option<Clocks> {
        self.is_armed(alarm).then(|| self.due[alarm as usize].saturating_sub(now))
    }

    /// Stops or restarts the alarm's countdown, along with its peripheral's clock.
    pub fn set_paused(&mut self, alarm: Alarm, paused: bool, now: Clocks) {
        if paused != (self.paused & alarm.mask() != 0) {
            self.paused ^= alarm.mask();
            let due = &mut self.due[alarm as usize];
            *due = if paused { due.saturating_sub(now) } else { due.saturating_add(now) };
            self.find_first();
        }
    }

    /// Disarms and returns the earliest alarm, if it is due by `now`.
    pub fn take_due(&mut self, now: Clocks) -> Option<(Clocks, Alarm)> {
        let due = (self.next <= now).then_some((self.next, self.first))?;
        self.cancel(self.first);
        Some(due)
    }

    fn find_first(&mut self) {
        self.next = NEVER;
        for index in set_bits(self.armed & !self.paused) {
            if self.due[index] < self.next {
                (self.next, self.first) = (self.due[index], ALARMS[index]);
            }
        }
    }
}
