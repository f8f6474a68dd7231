//! The counting logic that the three timers share, in ticks of the timer's own clock.
//!
//! As in the datasheet's timing diagrams, a compare match acts on the tick that takes the counter
//! *off* the matching value.

// The bits of TIFRn and TIMSKn.
pub(super) const OVERFLOW: u8 = 0x01;
pub(super) const MATCH: [u8; 2] = [0x02, 0x04];
pub(super) const CAPTURE: u8 = 0x20;

/// After this many passes through BOTTOM, every period is like the last.
const LAPS_TO_SETTLE: u8 = 3;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Waveform {
    /// Normal and CTC.
    #[default]
    Plain,
    Fast,
    PhaseCorrect,
    PhaseAndFrequencyCorrect,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Top {
    Fixed(u16),
    CompareA,
    Capture,
}

impl Default for Top {
    fn default() -> Self {
        Self::Fixed(0xff)
    }
}

/// What a compare match does to an output; in PWM modes, a match on the way up.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Action {
    #[default]
    Disconnected,
    Toggle,
    Clear,
    Set,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Channel {
    pub compare: u16,
    /// What the program last wrote, which PWM modes copy to `compare` once a period.
    pub buffer: u16,
    pub action: Action,
    pub output: bool,
}

impl Channel {
    /// Acts on a match; the opposite action is for the way down, and for BOTTOM in fast PWM.
    pub fn act(&mut self, opposite: bool) {
        match self.action {
            Action::Disconnected => {}
            Action::Toggle => self.output = !self.output,
            Action::Clear => self.output = opposite,
            Action::Set => self.output = !opposite,
        }
    }

    fn force(&mut self, opposite: bool) {
        if self.action != Action::Toggle {
            self.act(opposite);
        }
    }
}

#[derive(Clone, Copy, Default)]
pub(super) struct Counter {
    pub count: u16,
    pub max: u16,
    pub capture: u16,
    pub top: Top,
    pub waveform: Waveform,
    pub channels: [Channel; 2],
    pub falling: bool,
    /// A write to TCNTn hides any match on the next tick.
    pub blocked: bool,
}

/// What a run of ticks did.
#[derive(Default)]
pub(super) struct Progress {
    pub flags: u8,
    /// For each output that moved, how many ticks before the end it last did.
    pub last_edges: [Option<u64>; 2],
}

impl Counter {
    pub fn is_dual_slope(&self) -> bool {
        matches!(self.waveform, Waveform::PhaseCorrect | Waveform::PhaseAndFrequencyCorrect)
    }

    fn top(&self) -> u16 {
        match self.top {
            Top::Fixed(top) => top,
            Top::CompareA => self.channels[0].compare,
            Top::Capture => self.capture,
        }
    }

    fn period(&self) -> u64 {
        let top = u64::from(self.top());
        if self.is_dual_slope() { (2 * top).max(1) } else { top + 1 }
    }

    pub fn load_buffers(&mut self) {
        self.channels.iter_mut().for_each(|channel| channel.compare = channel.buffer);
    }

    fn outputs(&self) -> [bool; 2] {
        self.channels.map(|channel| channel.output)
    }

    /// How many ticks from now do nothing but count.
    pub fn quiet_ticks(&self) -> u64 {
        let [a, b] = self.channels.map(|channel| channel.compare);
        let count = self.count;
        // A mark that lies behind wraps to a distance beyond the end of the slope.
        let quiet = if self.blocked {
            0
        } else if self.falling {
            count.saturating_sub(1).min(count.wrapping_sub(a)).min(count.wrapping_sub(b))
        } else {
            let ahead = |mark: u16| mark.wrapping_sub(count);
            ahead(self.max).min(ahead(self.top())).min(ahead(a)).min(ahead(b))
        };
        quiet.into()
    }

    /// How many ticks from now go on counting the same way, whatever else they do.
    pub fn straight_ticks(&self) -> u64 {
        let ahead = |mark: u16| mark.wrapping_sub(self.count);
        if self.falling { self.count } else { ahead(self.max).min(ahead(self.top())) }.into()
    }

    /// For no more than [`Counter::quiet_ticks`].
    pub fn count_quietly(&mut self, ticks: u64) {
        let ticks = ticks as u16;
        self.count = if self.falling { self.count - ticks } else { self.count + ticks };
    }

    /// One tick. Returns the flags that it sets.
    #[inline(always)]
    pub fn tick(&mut self) -> u8 {
        let blocked = std::mem::take(&mut self.blocked);
        let hidden = blocked && !matches!(self.top, Top::Fixed(_));
        let at_top = self.count == self.top() && !self.falling && !hidden;
        if self.is_dual_slope() {
            self.falling = (self.falling || at_top) && self.count != 0;
        }
        let mut flags = if at_top && self.top == Top::Capture { CAPTURE } else { 0 };
        for (channel, flag) in self.channels.iter_mut().zip(MATCH) {
            if channel.compare == self.count && !blocked {
                flags |= flag;
                channel.act(self.falling);
            }
        }
        let overflows =
            if self.is_dual_slope() { self.climb_or_fall(at_top) } else { self.climb(at_top) };
        flags | if overflows { OVERFLOW } else { 0 }
    }

    fn climb(&mut self, at_top: bool) -> bool {
        let at_max = self.count == self.max;
        if !at_top && !at_max {
            self.count += 1;
            return false;
        }
        self.count = 0;
        if self.waveform == Waveform::Plain {
            return at_max;
        }
        // A counter that was above TOP wraps unnoticed: only a match with TOP ends a period.
        if at_top {
            self.load_buffers();
            self.channels.iter_mut().for_each(|channel| channel.force(true));
        }
        at_top
    }

    fn climb_or_fall(&mut self, at_top: bool) -> bool {
        if at_top {
            if self.waveform == Waveform::PhaseCorrect {
                self.load_buffers();
            }
            // For symmetry around BOTTOM, an output leaves TOP as if it had matched on the way up.
            let top = self.top();
            for channel in self.channels.iter_mut().filter(|channel| channel.compare <= top) {
                channel.force(channel.compare == top && top != 0);
            }
        }
        self.count = match self.count {
            count if self.falling => count - 1,
            count if at_top || count == self.max => 0,
            count => count + 1,
        };
        if self.count == 0 {
            self.falling = false;
            if self.waveform == Waveform::PhaseAndFrequencyCorrect {
                self.load_buffers();
            }
        }
        self.count == 0
    }

    /// How long it is to the overflow, where that is simple. Nearly every Arduino program waits for
    /// just this, a thousand times a second.
    fn ticks_left_in_fast_period(&self) -> Option<u64> {
        let is_simple = self.waveform == Waveform::Fast && !self.blocked;
        self.top().checked_sub(self.count).filter(|_| is_simple).map(|left| u64::from(left) + 1)
    }

    /// [`Counter::advance`], if those ticks end such a period and no output follows them.
    #[inline]
    pub fn end_fast_period(&mut self, ticks: u64) -> Option<u8> {
        let has_outputs = self.channels.iter().any(|it| it.action != Action::Disconnected);
        if has_outputs || self.ticks_left_in_fast_period() != Some(ticks) {
            return None;
        }
        let mut flags = if self.top == Top::Capture { OVERFLOW | CAPTURE } else { OVERFLOW };
        for (channel, flag) in self.channels.iter().zip(MATCH) {
            flags |= if (self.count..=self.top()).contains(&channel.compare) { flag } else { 0 };
        }
        self.count = 0;
        self.load_buffers();
        Some(flags)
    }

    /// Any number of ticks, in bounded time.
    pub fn advance(&mut self, mut ticks: u64) -> Progress {
        let mut progress = Progress::default();
        let mut laps = 0_u8;
        loop {
            let quiet = self.quiet_ticks().min(ticks);
            self.count_quietly(quiet);
            if ticks == quiet {
                return progress;
            }
            ticks -= quiet + 1;
            let before = self.outputs();
            progress.flags |= self.tick();
            for (index, output) in self.outputs().into_iter().enumerate() {
                if output != before[index] {
                    progress.last_edges[index] = Some(ticks);
                }
            }
            laps += u8::from(self.count == 0);
            // A toggled output repeats after two periods. The last two are played for their edges.
            if self.count == 0 && laps == LAPS_TO_SETTLE && ticks > 4 * self.period() {
                ticks = ticks % (2 * self.period()) + 2 * self.period();
            }
        }
    }

    /// How many ticks it takes until one of `flags` is set or one of `outputs` moves.
    #[inline]
    pub fn ticks_until(&self, flags: u8, outputs: [bool; 2]) -> Option<u64> {
        if flags == OVERFLOW
            && outputs == [false; 2]
            && let Some(ticks) = self.ticks_left_in_fast_period()
        {
            return Some(ticks);
        }
        self.search(flags, outputs)
    }

    #[inline(never)]
    fn search(mut self, flags: u8, outputs: [bool; 2]) -> Option<u64> {
        let start = self.outputs();
        let (mut ticks, mut laps) = (0, 0);
        while laps <= LAPS_TO_SETTLE {
            let quiet = self.quiet_ticks();
            self.count_quietly(quiet);
            ticks += quiet + 1;
            let raised = self.tick();
            let moved =
                |index: usize| outputs[index] && self.channels[index].output != start[index];
            if raised & flags != 0 || moved(0) || moved(1) {
                return Some(ticks);
            }
            laps += u8::from(self.count == 0);
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_short_ways_to_an_overflow_agree_with_single_ticks() {
        const TOP: u16 = 5;
        let values = || 0..=TOP + 1;
        let counts = values().flat_map(|a| values().map(move |count| (a, count)));
        let mut short_ways = 0;
        for (compare, count) in counts {
            for (top, blocked) in [Top::Fixed(TOP), Top::CompareA, Top::Capture]
                .into_iter()
                .flat_map(|top| [(top, false), (top, true)])
            {
                let channels = [compare, 3].map(|compare| Channel {
                    compare,
                    buffer: 2,
                    ..Channel::default()
                });
                let (waveform, falling) = (Waveform::Fast, false);
                let start = Counter {
                    count,
                    max: 0xff,
                    capture: TOP,
                    top,
                    waveform,
                    channels,
                    falling,
                    blocked,
                };
                let (mut ticked, mut short, mut flags, mut ticks) = (start, start, 0, 0);
                while flags & OVERFLOW == 0 {
                    (flags, ticks) = (flags | ticked.tick(), ticks + 1);
                }
                assert_eq!(start.ticks_until(OVERFLOW, [false; 2]), Some(ticks));
                assert_eq!(short.end_fast_period(ticks + 1), None);
                if let Some(short_flags) = short.end_fast_period(ticks) {
                    let state =
                        |it: Counter| (it.count, it.channels.map(|channel| channel.compare));
                    assert_eq!((short_flags, state(short)), (flags, state(ticked)));
                    short_ways += 1;
                }
            }
        }
        assert!(short_ways > 100);
    }
}
