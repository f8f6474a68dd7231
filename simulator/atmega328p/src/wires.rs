//! A circuit that answers the chip on an edge's own cycle. It is for `unosim-board`, and is no
//! part of the stable API.
//!
//! All masks are of [`PortPin::mask`](crate::PortPin::mask).

use std::any::Any;
use std::panic::AssertUnwindSafe;

use crate::peripherals::whole_bytes::WholeByte;
use crate::schedule::Alarm;
use crate::{AnalogInput, AnalogSource, Chip, Cycles, NoAnalog, ResetCause, Stop, Volts};

/// What the chip does to its pins. During a run, a timer's output is up to date only if it is
/// followed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Driven {
    /// The outputs.
    pub outputs: u32,
    /// The outputs that are high, and the inputs with their pull-up on.
    pub raised: u32,
    /// Whether the host's frame holds RXD low.
    pub rx_low: bool,
}

/// What the circuit does to the pins, from now on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Outside {
    /// The pins that it holds. This replaces all that [`Chip::set_external`] has set.
    pub connected: u32,
    /// Those of them that are high.
    pub high: u32,
    /// The pins whose voltage has changed, for the comparator.
    pub moved: u32,
    /// When to call [`Wires::wake`], or [`Cycles::MAX`].
    pub next: Cycles,
    /// Whether to end the run with [`Stop::Attention`].
    pub stop: bool,
}

/// A byte that the SPI has sent with no edges, in mode 0 or 3.
#[derive(Clone, Copy, Debug)]
pub struct SpiByte {
    /// When the clock's sixteenth edge comes.
    pub end: Cycles,
    /// The time from one edge of the clock to the next.
    pub half_period: Cycles,
    /// The highest goes first.
    pub bits: u8,
    /// Whether the mode is 3.
    pub clock_idles_high: bool,
}

/// A byte of which the TWI has clocked seven bits with no edges.
#[derive(Clone, Copy, Debug)]
pub struct TwiByte {
    /// When it began. SCL rises half a period later.
    pub start: Cycles,
    /// The time from one edge of SCL to the next.
    pub half_period: Cycles,
    /// How long after SCL falls SDA changes. A target that is read changes it at once.
    pub hold: Cycles,
    /// What the chip sends, which is 0xff in a read.
    pub bits: u8,
}

/// A circuit. The times that it is given in one run, [`AnalogSource::sample`]'s too, never go back.
pub trait Wires: AnalogSource + Any + Send + Sync {
    /// The chip drives at least one followed pin differently.
    fn driven(&mut self, at: Cycles, driven: Driven) -> Outside;

    /// [`Wires::driven`], where the only change is that these followed outputs have flipped. `None`
    /// says that the circuit's levels have flipped with them, and that nothing else is new.
    fn toggled(&mut self, at: Cycles, driven: Driven, _pins: u32) -> Option<Outside> {
        Some(self.driven(at, driven))
    }

    /// The time in [`Outside::next`] has come. This is called before anything else on that cycle,
    /// and the next call is at least a cycle later.
    fn wake(&mut self, at: Cycles) -> Outside;

    /// Whether the SPI's next byte may come through [`Wires::pass_spi_byte`]. If any other call
    /// comes first, the byte comes as edges after all.
    fn takes_spi_byte(&self) -> bool {
        false
    }

    /// Gives the byte that was on MISO, unless that stayed as it was, and what the circuit does
    /// after the last edge, if that is new.
    fn pass_spi_byte(&mut self, _: SpiByte) -> (Option<u8>, Option<Outside>) {
        (None, None)
    }

    /// [`Wires::takes_spi_byte`] for [`Wires::skip_twi_bits`].
    fn takes_twi_byte(&self, _is_read: bool) -> bool {
        false
    }

    /// Gives the byte that is on SDA. [`Wires::driven`] follows, for the eighth rise of SCL.
    fn skip_twi_bits(&mut self, byte: TwiByte) -> u8 {
        byte.bits
    }
}

/// The chip's end of the wires.
#[derive(Default)]
pub(crate) struct Link {
    /// The pins whose changes the wires hear of.
    pub followed: u32,
    /// Only there during a run, when nothing else can see the chip.
    wires: AssertUnwindSafe<Option<Box<dyn Wires>>>,
    next: Cycles,
    /// The latest time that the wires were given.
    told: Cycles,
    /// Only there during a run.
    pub whole_byte: Option<WholeByte>,
    pub whole_bytes: [u64; 2],
    quiet_toggles: u64,
}

impl Clone for Link {
    fn clone(&self) -> Self {
        let Self { followed, whole_bytes, quiet_toggles, .. } = *self;
        Self { followed, whole_bytes, quiet_toggles, ..Self::default() }
    }
}

impl Link {
    pub fn is_wired(&self) -> bool {
        self.wires.is_some()
    }

    pub fn wires(&self) -> Option<&dyn Wires> {
        self.wires.as_deref()
    }

    /// The wires, and the time to give them.
    pub fn at(&mut self, time: Cycles) -> Option<(&mut dyn Wires, Cycles)> {
        let wires = self.wires.as_deref_mut()?;
        self.told = self.told.max(time);
        Some((wires, self.told))
    }
}

impl Chip {
    /// [`Chip::run`] with a circuit on the pins. It hears of each change to a pin in `followed`,
    /// and is first woken at `next`. It does not hear of changes between runs: see
    /// [`Chip::driven`].
    #[doc(hidden)]
    pub fn run_wired<W: Wires>(
        &mut self,
        until: Cycles,
        followed: u32,
        next: Cycles,
        wires: Box<W>,
    ) -> (Stop, Box<W>) {
        self.with_wires(followed, next, wires, |chip| chip.run_with(until, &mut NoAnalog, false))
    }

    /// [`Chip::step`] with a circuit on the pins, as in [`Chip::run_wired`].
    #[doc(hidden)]
    pub fn step_wired<W: Wires>(
        &mut self,
        followed: u32,
        next: Cycles,
        wires: Box<W>,
    ) -> (Stop, Box<W>) {
        self.with_wires(followed, next, wires, |chip| chip.step_with(&mut NoAnalog))
    }

    /// Takes what the circuit does to the pins, between runs. `next` and `stop` are ignored.
    #[doc(hidden)]
    pub fn set_outside(&mut self, outside: Outside) {
        self.connect_pins(outside.connected, outside.high);
        if outside.moved != 0 {
            self.analog_changed();
        }
    }

    /// Holds the reset pin low, or lets it go. While it is low the pins float and a run only lets
    /// time pass, whatever else resets the chip. Letting go is an external reset.
    #[doc(hidden)]
    pub fn hold_in_reset(&mut self, held: bool) {
        match (std::mem::replace(&mut self.is_held_in_reset, held), held) {
            (false, true) => {
                self.sync_timers();
                self.restart(ResetCause::External);
            }
            (true, false) => self.reset(ResetCause::External),
            _ => {}
        }
    }

    /// How often outputs have flipped with no more to the wires' answer, for tests.
    #[doc(hidden)]
    pub fn quiet_toggles(&self) -> u64 {
        self.link.quiet_toggles
    }

    fn with_wires<W: Wires>(
        &mut self,
        followed: u32,
        next: Cycles,
        wires: Box<W>,
        run: impl FnOnce(&mut Self) -> Stop,
    ) -> (Stop, Box<W>) {
        self.follow(followed);
        *self.link.wires = Some(wires);
        (self.link.next, self.link.told) = (next, self.now());
        self.schedule_wires();
        let stop = run(self);
        if self.catch_up_on_edges() {
            self.publish_registers();
        }
        self.schedule.cancel(Alarm::Wires);
        let wires: Box<dyn Any> = self.link.wires.take().expect("only this takes the wires");
        (stop, wires.downcast().expect("the wires keep their type"))
    }

    /// The timers must be in sync, as they are between runs.
    pub(crate) fn follow(&mut self, pins: u32) {
        if std::mem::replace(&mut self.link.followed, pins) != pins {
            self.schedule_timers();
        }
    }

    /// Sets the alarm for the wires again, after the time or the clock's rate has changed.
    pub(crate) fn schedule_wires(&mut self) {
        if self.link.is_wired() && self.link.next != Cycles::MAX {
            let due = self.system_clock.clock_at(self.link.next);
            self.set_alarm(Alarm::Wires, due.saturating_sub(self.core.clock));
        } else {
            self.schedule.cancel(Alarm::Wires);
        }
    }

    /// Tells the wires of the new drive, and takes their answer. The caller works out the levels.
    #[inline(never)]
    pub(crate) fn tell_wires(&mut self) {
        debug_assert!(self.link.whole_byte.is_none(), "its edges come first");
        let (now, driven) = (self.now(), self.driven());
        let Some((wires, at)) = self.link.at(now) else { return };
        let outside = wires.driven(at, driven);
        self.take_answer(outside);
    }

    /// [`Chip::tell_wires`] of outputs that have flipped. Says whether the answer holds any more.
    #[inline]
    pub(crate) fn tell_wires_of_toggle(&mut self, pins: u32) -> bool {
        let (now, driven) = (self.now(), self.driven());
        let Some((wires, at)) = self.link.at(now) else { return false };
        if let Some(outside) = wires.toggled(at, driven, pins) {
            self.take_answer(outside);
            return true;
        }
        self.link.quiet_toggles += 1;
        self.pins.toggle_connected(pins);
        self.notice_moved_voltages(pins);
        false
    }

    /// The caller works out the levels.
    #[inline]
    pub(crate) fn take_answer(&mut self, outside: Outside) {
        let is_rescheduled = outside.next != self.link.next;
        self.accept(outside);
        if is_rescheduled {
            self.schedule_wires();
        }
    }

    pub(crate) fn on_wires(&mut self) {
        let Some((wires, at)) = self.link.at(self.link.next) else { return };
        let outside = wires.wake(at);
        self.accept(Outside { next: outside.next.max(at + Cycles(1)), ..outside });
        self.schedule_wires();
        self.update_pins();
        self.check_slave_select();
        self.sample_for_comparator_at(at, &mut NoAnalog);
    }

    fn accept(&mut self, outside: Outside) {
        self.pins.connect(outside.connected, outside.high);
        self.link.next = outside.next;
        self.notice_moved_voltages(outside.moved);
        if outside.stop {
            self.request_stop(Stop::Attention);
        }
    }

    /// A voltage from the wires, or from `analog` if there are none.
    pub(crate) fn sample(
        &mut self,
        input: AnalogInput,
        at: Cycles,
        analog: &mut dyn AnalogSource,
    ) -> Option<Volts> {
        match self.link.at(at) {
            Some((wires, at)) => wires.sample(input, at),
            None => analog.sample(input, at),
        }
    }
}
