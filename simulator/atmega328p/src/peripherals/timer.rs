//! The three timers: their registers, clocks and pins, around a [`Counter`] each.
//!
//! A timer is only brought up to date when something looks at it. Its alarm is set for the next
//! tick that raises an enabled interrupt or moves a pin that someone is waiting on.

use super::counter::{Action, CAPTURE, Counter, MATCH, OVERFLOW, Top, Waveform};
use super::ports::{Owner, Takeover};
use super::power;
use crate::cycles::{Clocks, NEVER};
use crate::io::*;
use crate::schedule::Alarm;
use crate::{Chip, Port, PortPin};

// GTCCR
const TSM: u8 = 0x80;
const PSRASY: u8 = 0x02;
const PSRSYNC: u8 = 0x01;
// TCCR1B
const ICNC1: u8 = 0x80;
const ICES1: u8 = 0x40;
// ASSR
const EXCLK: u8 = 0x40;
const AS2: u8 = 0x20;

const FORCE_COMPARE: [u8; 2] = [0x80, 0x40];
const ICP1: PortPin = PortPin::new(Port::B, 0);
const CLOCK_PINS: [PortPin; 2] = [PortPin::new(Port::D, 4), PortPin::new(Port::D, 5)];
pub(super) const INPUT_PINS: u32 = CLOCK_PINS[0].mask() | CLOCK_PINS[1].mask() | ICP1.mask();
const NOISE_CANCELLER_DELAY: Clocks = 4;

/// How the timers differ.
struct Layout {
    /// TCCRnA, which TCCRnB follows.
    control: u8,
    outputs: [PortPin; 2],
    /// For each clock select from 1 on, the division as a power of two.
    divisions: &'static [u8],
    /// Its bit in GTCCR.
    prescaler: u8,
    clock: u16,
    alarm: Alarm,
}

const LAYOUTS: [Layout; 3] = [
    Layout {
        control: TCCR0A,
        outputs: [PortPin::new(Port::D, 6), PortPin::new(Port::D, 5)],
        divisions: &[0, 3, 6, 8, 10],
        prescaler: PSRSYNC,
        clock: power::TIMER0,
        alarm: Alarm::Timer0,
    },
    Layout {
        control: TCCR1A,
        outputs: [PortPin::new(Port::B, 1), PortPin::new(Port::B, 2)],
        divisions: &[0, 3, 6, 8, 10],
        prescaler: PSRSYNC,
        clock: power::TIMER1,
        alarm: Alarm::Timer1,
    },
    Layout {
        control: TCCR2A,
        outputs: [PortPin::new(Port::B, 3), PortPin::new(Port::D, 3)],
        divisions: &[0, 3, 5, 6, 7, 8, 10],
        prescaler: PSRASY,
        clock: power::TIMER2,
        alarm: Alarm::Timer2,
    },
];

#[derive(Clone, Copy, Default)]
struct Timer {
    counter: Counter,
    /// The division of the system clock as a power of two, while it counts that clock.
    division: Option<u8>,
    /// When its prescaler was last reset.
    origin: Clocks,
    /// Whether sleep has stopped its prescaler too, which `PRR` doesn't.
    is_frozen: bool,
    /// The moment that `counter` describes.
    synced: Clocks,
    /// How many more ticks are known to do nothing but count. It spares a polled timer the search.
    quiet_ticks: u64,
    /// Set while an edge on its clock pin moves its outputs, which may be wired back to that pin.
    is_counting_edge: bool,
}

impl Timer {
    /// The moment of that tick from now, counting from 1.
    fn time_of_tick(&self, tick: u64, division: u8) -> Clocks {
        self.origin + ((((self.synced - self.origin) >> division) + tick) << division)
    }

    /// When one of `flags` is next set, or one of `outputs` next moves.
    #[inline]
    fn time_of(&self, flags: u8, outputs: [bool; 2]) -> Option<Clocks> {
        let division = self.division.filter(|_| flags != 0 || outputs != [false; 2])?;
        Some(self.time_of_tick(self.counter.ticks_until(flags, outputs)?, division))
    }
}

/// A timer's count over the time in which it goes straight on.
#[derive(Clone, Copy)]
pub(crate) struct Ramp {
    /// The last tick, and the count since then.
    start: (Clocks, u16),
    division: u8,
    /// What a tick adds.
    slope: i16,
    pub end: Clocks,
}

impl Ramp {
    /// Gives a byte of the counts at `first` and every `interval` after it. Those from the end on
    /// are nonsense.
    #[inline(always)]
    pub fn fill<const N: usize>(
        &self,
        bytes: &mut [u8; N],
        first: Clocks,
        interval: Clocks,
        shift: u8,
    ) {
        // A ramp that moves at all is over within 26 bits.
        let (mut time, mut ticks) = ((first - self.start.0) as u32, [0; N]);
        for ticks in &mut ticks {
            *ticks = (time >> self.division) as i16;
            time = time.wrapping_add(interval as u32);
        }
        let count = |ticks: i16| self.start.1.wrapping_add_signed(ticks.wrapping_mul(self.slope));
        *bytes = ticks.map(|ticks| (count(ticks) >> (shift & 8)) as u8);
    }
}

#[derive(Clone, Default)]
pub(super) struct Timers {
    each: [Timer; 3],
    /// The high byte of every 16-bit access to timer 1.
    temp: u8,
    /// The direction of the edge that the noise canceller is sampling.
    sampled_edge_rises: bool,
}

fn mode(is_wide: bool, wgm: u8) -> (Waveform, Top) {
    use Waveform::*;
    let bits = |count: u8| Top::Fixed(u16::MAX >> (16 - count));
    match (is_wide, wgm) {
        (false, 1) => (PhaseCorrect, bits(8)),
        (false, 2) | (true, 4) => (Plain, Top::CompareA),
        (false, 3) => (Fast, bits(8)),
        (false, 5) | (true, 11) => (PhaseCorrect, Top::CompareA),
        (false, 7) | (true, 15) => (Fast, Top::CompareA),
        (false, _) => (Plain, bits(8)),
        (true, 1..=3) => (PhaseCorrect, bits(7 + wgm)),
        (true, 5..=7) => (Fast, bits(3 + wgm)),
        (true, 8) => (PhaseAndFrequencyCorrect, Top::Capture),
        (true, 9) => (PhaseAndFrequencyCorrect, Top::CompareA),
        (true, 10) => (PhaseCorrect, Top::Capture),
        (true, 12) => (Plain, Top::Capture),
        (true, 14) => (Fast, Top::Capture),
        (true, _) => (Plain, bits(16)),
    }
}

impl Chip {
    /// The counter, to change.
    fn counter(&mut self, index: usize) -> &mut Counter {
        let timer = &mut self.units.timers.each[index];
        timer.quiet_ticks = 0;
        &mut timer.counter
    }

    fn clock_select(&self, index: usize) -> u8 {
        self.core[LAYOUTS[index].control + 1] & 7
    }

    pub(crate) fn reset_timers(&mut self) {
        for index in 0..3 {
            self.units.timers.each[index].origin = self.core.clock;
            self.counter(index).max = if index == 1 { 0xffff } else { 0xff };
            self.configure_timer(index);
        }
    }

    pub(crate) fn on_timer(&mut self, index: usize) {
        self.sync_timer(index);
        self.schedule_timer(index);
    }

    pub(crate) fn sync_timers(&mut self) {
        (0..3).for_each(|index| self.sync_timer(index));
    }

    /// Brings up to date the timers that drive any of these pins.
    pub(super) fn sync_timers_on(&mut self, pins: u32) {
        let driven = pins & self.takeover(Owner::Timers).valued;
        for (index, Layout { outputs: [a, b], .. }) in LAYOUTS.iter().enumerate() {
            if driven & (a.mask() | b.mask()) != 0 {
                self.sync_timer(index);
            }
        }
    }

    #[inline]
    pub(super) fn sync_timer(&mut self, index: usize) {
        let timer = &mut self.units.timers.each[index];
        let since = timer.synced;
        timer.synced = since.max(self.core.clock);
        let Some(division) = timer.division else {
            if timer.is_frozen {
                timer.origin += timer.synced - since;
            }
            return;
        };
        let total = (timer.synced - timer.origin) >> division;
        let ticks = total - ((since - timer.origin) >> division);
        if ticks <= timer.quiet_ticks {
            timer.quiet_ticks -= ticks;
            timer.counter.count_quietly(ticks);
        } else {
            let last_tick = timer.origin + (total << division);
            self.advance_timer(index, ticks, last_tick, division);
        }
    }

    #[inline(never)]
    fn advance_timer(&mut self, index: usize, ticks: u64, last_tick: Clocks, division: u8) {
        if let Some(flags) = self.counter(index).end_fast_period(ticks) {
            self.core[TIFR0 + index as u8] |= flags;
            return;
        }
        let progress = self.counter(index).advance(ticks);
        self.core[TIFR0 + index as u8] |= progress.flags;
        // Edges on the same tick are one change.
        let [a, b] = progress.last_edges;
        let together = a == b;
        for (ticks_ago, channels) in
            [(a, [true, together]), (b.filter(|_| !together), [false, true])]
        {
            let Some(ticks_ago) = ticks_ago else { continue };
            let at = last_tick - (ticks_ago << division);
            // PINx must see the last edge even if the edges that were skipped cancel it.
            self.drive_channels(index, channels, true, at - 1);
            self.drive_channels(index, channels, false, at);
        }
        let timer = &mut self.units.timers.each[index];
        timer.quiet_ticks = timer.counter.quiet_ticks();
    }

    /// Puts the chosen channels' outputs on their pins, or the opposite.
    fn drive_channels(&mut self, index: usize, chosen: [bool; 2], inverted: bool, at: Clocks) {
        let Takeover { mut valued, mut high, .. } = self.takeover(Owner::Timers);
        for number in (0..2).filter(|&number| chosen[number]) {
            let channel = self.counter(index).channels[number];
            let pin = LAYOUTS[index].outputs[number].mask();
            let connected = if channel.action == Action::Disconnected { 0 } else { pin };
            valued = valued & !pin | connected;
            high = high & !pin | if channel.output != inverted { connected } else { 0 };
        }
        let new = Takeover { valued, high, ..Takeover::default() };
        self.take_over_at(Owner::Timers, new, at);
    }

    fn drive_outputs(&mut self, index: usize) {
        self.drive_channels(index, [true; 2], false, self.core.clock);
    }

    /// Sets the alarms again after a change to what is waited on. The timers must be in sync.
    pub(crate) fn schedule_timers(&mut self) {
        (0..3).for_each(|index| self.schedule_timer(index));
    }

    /// The pins whose every edge has an effect, inside the chip or outside.
    fn awaited_pins(&self) -> u32 {
        let counted = if self.clock_select(1) >= 6 { CLOCK_PINS[1].mask() } else { 0 };
        let outside = self.attention.edges | self.attention.stop_on_edges | self.link.followed;
        outside | counted | self.interrupt_pins() | self.comparator_pins()
    }

    fn schedule_timer(&mut self, index: usize) {
        let (layout, number) = (&LAYOUTS[index], index as u8);
        let enabled = self.core[TIMSK0 + number] | self.adc_trigger_in(TIFR0 + number);
        let flags = enabled & !self.core[TIFR0 + number];
        let driven = self.takeover(Owner::Timers).valued;
        let awaited = if driven == 0 { 0 } else { driven & self.awaited_pins() };
        let outputs = layout.outputs.map(|pin| awaited & pin.mask() != 0);
        match self.units.timers.each[index].time_of(flags, outputs) {
            Some(due) => self.set_alarm(layout.alarm, due.saturating_sub(self.core.clock)),
            None => self.schedule.cancel(layout.alarm),
        }
    }

    /// Reads the mode and the output actions from the control registers.
    fn configure_timer(&mut self, index: usize) {
        let control = LAYOUTS[index].control;
        let (a, b) = (self.core[control], self.core[control + 1]);
        let wgm = a & 3 | b >> 1 & 0x0c;
        let counter = self.counter(index);
        (counter.waveform, counter.top) = mode(index == 1, wgm);
        counter.falling &= counter.is_dual_slope();
        let is_pwm = counter.waveform != Waveform::Plain;
        if !is_pwm {
            counter.load_buffers();
        }
        let a_toggles = counter.top == Top::CompareA || wgm == 14;
        for (number, channel) in counter.channels.iter_mut().enumerate() {
            channel.action = match a >> (6 - 2 * number) & 3 {
                1 if !is_pwm || (number == 0 && a_toggles) => Action::Toggle,
                2 => Action::Clear,
                3 => Action::Set,
                _ => Action::Disconnected,
            };
        }
        self.select_timer_clock(index);
    }

    fn select_timer_clock(&mut self, index: usize) {
        let layout = &LAYOUTS[index];
        let select = usize::from(self.clock_select(index));
        let has_clock = self.is_clocked(layout.clock) && !(index == 2 && self.any(ASSR, AS2));
        let is_held = self.any(GTCCR, layout.prescaler);
        let division = select.checked_sub(1).and_then(|at| layout.divisions.get(at).copied());
        let is_frozen = !self.is_clocked(power::IO_CLOCK) && !self.is_clocked(layout.clock);
        let timer = &mut self.units.timers.each[index];
        timer.is_frozen = is_frozen;
        // The undivided clock bypasses the prescaler.
        timer.division = division.filter(|&division| has_clock && (division == 0 || !is_held));
        timer.synced = timer.synced.max(self.core.clock);
    }

    /// Call with the timers in sync, after their clocks may have stopped or started.
    pub(super) fn select_timer_clocks(&mut self) {
        (0..3).for_each(|index| self.select_timer_clock(index));
        self.schedule_timers();
    }

    #[inline]
    pub(crate) fn read_timer(&mut self, index: usize, address: u8) -> u8 {
        self.sync_timer(index);
        let counter = &self.units.timers.each[index].counter;
        let value = match address {
            TCNT0 | TCNT1L | TCNT2 => counter.count,
            ICR1L => counter.capture,
            TCNT1H | ICR1H => return self.units.timers.temp,
            _ => return self.core[address],
        };
        let [low, high] = value.to_le_bytes();
        if index == 1 {
            self.units.timers.temp = high;
        }
        low
    }

    /// The hidden high byte of timer 1's 16-bit registers.
    pub(crate) fn timer_high_byte(&self) -> u8 {
        self.units.timers.temp
    }

    /// Whether writing this to OCR1AL or OCR1BL would change nothing.
    pub(crate) fn repeats_wide_compare(&self, address: u8, low: u8) -> bool {
        self.core.pair(address) == u16::from_le_bytes([low, self.units.timers.temp])
    }

    /// Whether the timer counts the system clock, and so moves between events.
    pub(crate) fn is_counting(&self, index: usize) -> bool {
        self.units.timers.each[index].division.is_some()
    }

    /// The count from the moment that the timer was last in sync.
    pub(crate) fn ramp(&self, index: usize) -> Ramp {
        let timer = &self.units.timers.each[index];
        let Counter { count, falling, .. } = timer.counter;
        let Some(division) = timer.division else {
            return Ramp { start: (0, count), division: 0, slope: 0, end: NEVER };
        };
        let start = (timer.time_of_tick(0, division), count);
        let end = timer.time_of_tick(timer.counter.straight_ticks() + 1, division);
        Ramp { start, division, slope: if falling { -1 } else { 1 }, end }
    }

    /// When a flag in TIFRn is next set without an alarm. The timer must be in sync.
    pub(crate) fn flags_steady_until(&self, index: usize) -> Clocks {
        let (timer, number) = (&self.units.timers.each[index], index as u8);
        let capture = if timer.counter.top == Top::Capture { CAPTURE } else { 0 };
        let flags = (OVERFLOW | MATCH[0] | MATCH[1] | capture)
            & !(self.core[TIFR0 + number] | self.core[TIMSK0 + number]);
        timer.time_of(flags, [false; 2]).unwrap_or(NEVER)
    }

    /// When a timer next moves one of these pins. Those that drive them must be in sync.
    pub(super) fn outputs_steady_until(&self, pins: u32) -> Clocks {
        let driven = pins & self.takeover(Owner::Timers).valued;
        let edges = self.units.timers.each.iter().zip(&LAYOUTS).filter_map(|(timer, layout)| {
            timer.time_of(0, layout.outputs.map(|pin| driven & pin.mask() != 0))
        });
        edges.min().unwrap_or(NEVER)
    }

    pub(crate) fn publish_timers(&mut self) {
        let [zero, one, two] = &self.units.timers.each;
        self.core[TCNT0] = zero.counter.count as u8;
        self.core.set_pair(TCNT1L, one.counter.count);
        self.core.set_pair(ICR1L, one.counter.capture);
        self.core[TCNT2] = two.counter.count as u8;
    }

    pub(crate) fn write_timer(&mut self, index: usize, address: u8, value: u8) {
        self.sync_timer(index);
        let wide = u16::from_le_bytes([value, if index == 1 { self.units.timers.temp } else { 0 }]);
        match address {
            TIFR0..=TIFR2 => self.core[address] &= !value,
            TIMSK0..=TIMSK2 => self.core[address] = value,
            TCNT1H | ICR1H | OCR1AH | OCR1BH => self.units.timers.temp = value,
            TCNT0 | TCNT1L | TCNT2 => {
                let counter = self.counter(index);
                (counter.count, counter.blocked) = (wide, true);
            }
            ICR1L if self.counter(1).top == Top::Capture => self.counter(1).capture = wide,
            OCR0A | OCR1AL | OCR2A => self.write_compare(index, 0, address, wide),
            OCR0B | OCR1BL | OCR2B => self.write_compare(index, 1, address, wide),
            TCCR0A | TCCR1A | TCCR2A | TCCR1B => self.write_control(index, address, value, 0),
            TCCR0B | TCCR2B => self.write_control(index, address, value & 0x3f, value),
            TCCR1C => self.write_control(index, address, 0, value),
            ASSR => {
                if value & AS2 != 0 {
                    self.warn_unmodelled("timer 2's asynchronous clock (it has no crystal)");
                }
                self.write_control(index, address, value & (EXCLK | AS2), 0);
            }
            _ => {}
        }
        self.schedule_timer(index);
    }

    fn write_compare(&mut self, index: usize, channel: usize, address: u8, value: u16) {
        let counter = self.counter(index);
        // With a fixed TOP, the bits above it are dropped.
        let value = if let Top::Fixed(top) = counter.top { value & top } else { value };
        counter.channels[channel].buffer = value;
        if counter.waveform == Waveform::Plain {
            counter.load_buffers();
        }
        if index == 1 {
            self.core.set_pair(address, value);
        } else {
            self.core[address] = value as u8;
        }
    }

    fn write_control(&mut self, index: usize, address: u8, value: u8, strobes: u8) {
        // Timer 1 may start or stop counting the edges of one of timer 0's outputs.
        let involves_timer_0 = address == TCCR1B && (value & 7 >= 6 || self.clock_select(1) >= 6);
        if involves_timer_0 {
            self.sync_timer(0);
        }
        self.core[address] = value;
        self.configure_timer(index);
        let counter = self.counter(index);
        for (channel, strobe) in counter.channels.iter_mut().zip(FORCE_COMPARE) {
            if strobes & strobe != 0 && counter.waveform == Waveform::Plain {
                channel.act(false);
            }
        }
        self.drive_outputs(index);
        if involves_timer_0 {
            self.schedule_timer(0);
        }
    }

    pub(crate) fn write_timer_prescalers(&mut self, value: u8) {
        self.sync_timers();
        let in_reset = value | self.core[GTCCR];
        for (timer, layout) in self.units.timers.each.iter_mut().zip(&LAYOUTS) {
            if in_reset & layout.prescaler != 0 {
                timer.origin = timer.synced;
            }
        }
        self.core[GTCCR] = if value & TSM != 0 { value } else { 0 };
        self.select_timer_clocks();
    }

    /// Counts edges on T0 and T1, and captures on ICP1.
    pub(super) fn sense_timer_inputs(&mut self, changed: u32) {
        for (index, pin) in CLOCK_PINS.into_iter().enumerate() {
            let counts = changed & pin.mask() != 0
                && self.clock_select(index) == 6 + u8::from(self.level(pin));
            let is_ready = !self.units.timers.each[index].is_counting_edge;
            if counts && is_ready && self.is_clocked(LAYOUTS[index].clock) {
                self.core[TIFR0 + index as u8] |= self.counter(index).tick();
                self.units.timers.each[index].is_counting_edge = true;
                self.drive_outputs(index);
                self.units.timers.each[index].is_counting_edge = false;
                self.refresh_interrupts();
            }
        }
        if changed & ICP1.mask() != 0 && !self.comparator_captures() {
            self.sense_capture_edge(self.level(ICP1));
        }
    }

    pub(super) fn sense_capture_edge(&mut self, rising: bool) {
        self.units.timers.sampled_edge_rises = rising;
        if self.schedule.is_armed(Alarm::Capture) || !self.is_clocked(power::TIMER1) {
            // A glitch: the input is back before the canceller's output has followed it.
            self.schedule.cancel(Alarm::Capture);
        } else if self.any(TCCR1B, ICNC1) {
            self.set_alarm(Alarm::Capture, NOISE_CANCELLER_DELAY);
        } else {
            self.capture();
        }
    }

    pub(crate) fn capture(&mut self) {
        if self.units.timers.sampled_edge_rises != self.any(TCCR1B, ICES1) {
            return;
        }
        self.sync_timer(1);
        let counter = self.counter(1);
        if counter.top != Top::Capture {
            counter.capture = counter.count;
            self.core[TIFR1] |= CAPTURE;
            self.refresh_interrupts();
        }
    }
}
