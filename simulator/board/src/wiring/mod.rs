//! What is connected to the pins, and the levels that result: the circuit, and the user's probes.

mod host;
mod probes;
mod sampling;
mod whole_bytes;

use std::sync::Arc;

use atmega328p::Cycles;
use atmega328p::wires::{Driven, Outside, SpiByte, TwiByte, Wires};
use unosim_circuit::{Circuit, Diagram, Netlist, Notice, PinLevels, Probe};
use unosim_hal::Pin;
use unosim_languages::StartTime;
use unosim_parts::wiring::board::RESET;
use unosim_units::Meter;

pub(crate) use self::host::{Baud, Heard, Host};
pub(crate) use self::probes::Probes;
use crate::{Drive, Event, Level, PinSet, Pwm, Warning};

/// The id of the board in a circuit that has no diagram.
pub(crate) const BOARD_ID: &str = "uno";

/// Something that the wiring saw.
#[derive(Clone, Debug)]
pub(crate) enum Sighting {
    Event(Event),
    Warning(Warning),
    Notice(Notice),
    Host(Heard),
}

/// Masks are by pin number, and times are the board's.
#[derive(Clone)]
pub(crate) struct Wiring {
    pub circuit: Circuit,
    pub probes: Probes,
    pub host: Host,
    /// The engine's clock at board time zero.
    pub origin: Cycles,
    /// Pins whose edges the caller wants as events, and those after which it wants to stop.
    pub reported: PinSet,
    pub stop_on: PinSet,
    /// What it has seen, in time order. The board takes these.
    pub sightings: Vec<(Cycles, Sighting)>,
    /// Whether RESET has been low since the board last looked.
    pub was_reset: bool,
    /// When the chip last changed what it does to a wired pin.
    pub driven_at: Cycles,
    /// Pins whose every change the circuit must hear of.
    wired: PinSet,
    /// Pins whose drive is known: `outputs`, `raised`, `levels` and `meters` hold only for these.
    followed: PinSet,
    outputs: u32,
    raised: u32,
    /// Whether the host's frame holds D0 low.
    rx_low: bool,
    outside: PinLevels,
    levels: u32,
    meters: [Meter; Pin::COUNT],
    /// Header channels that were converted while open.
    open_reads: PinSet,
    warned_floating: PinSet,
    warned_contention: PinSet,
}

/// An UNO with nothing on it.
pub(crate) fn bare_netlist() -> Arc<Netlist> {
    Arc::new(
        unosim_parts::compile(Diagram::new(BOARD_ID)).expect("a diagram of just a board compiles"),
    )
}

impl Wiring {
    pub fn new(seed: u64, start_time: StartTime) -> Self {
        let mut circuit = Circuit::new(bare_netlist(), seed);
        circuit.set_start_time(start_time.0);
        circuit.set_probe(RESET, Probe::Resistor(Level::High));
        Self {
            circuit,
            probes: Probes::new(seed),
            host: Host::new(),
            origin: Cycles::ZERO,
            reported: PinSet::NONE,
            stop_on: PinSet::NONE,
            sightings: Vec::new(),
            was_reset: false,
            driven_at: Cycles::MAX,
            wired: PinSet::NONE,
            followed: PinSet::NONE,
            outputs: 0,
            raised: 0,
            rx_low: false,
            outside: PinLevels::default(),
            levels: 0,
            meters: [Meter::default(); Pin::COUNT],
            open_reads: PinSet::NONE,
            warned_floating: PinSet::NONE,
            warned_contention: PinSet::NONE,
        }
    }

    /// Takes note of a change to the diagram or the probes.
    pub fn rewired(&mut self, now: Cycles) {
        self.host.rewired(self.circuit.netlist());
        self.wired = PinSet::from_mask(self.circuit.netlist().wired_pins())
            | self.probes.pins()
            | self.host.pins();
        self.probes.host = self.host.talks.map(|pin| (pin, self.host.given));
        self.probes.clip(&mut self.circuit, now, self.rx_low);
    }

    pub fn wired(&self) -> PinSet {
        self.wired
    }

    /// Whether a run has anything to tell the circuit, or to hear from it.
    pub fn is_active(&self) -> bool {
        self.wired != PinSet::NONE || !self.circuit.netlist().parts().is_empty()
    }

    /// Starts to follow the wired and the reported pins, given what those that are new do now.
    pub fn follow(&mut self, state: impl Fn(Pin) -> (Drive, Level)) {
        let pins = self.wired | self.reported | self.host.overheard();
        for pin in pins.without(self.followed).iter() {
            let (drive, level) = state(pin);
            self.note_drive(pin, drive);
            self.levels = self.levels & !bit(pin) | if level.is_high() { bit(pin) } else { 0 };
            self.meters[pin.index()] = Meter::starting_at(level);
        }
        self.followed = pins;
    }

    pub fn followed(&self) -> PinSet {
        self.followed
    }

    pub fn pwm(&self, pin: Pin, now: Cycles) -> Pwm {
        self.meters[pin.index()].read(now)
    }

    /// Notes what the chip does to a pin. [`Wiring::update`] must follow.
    pub fn note_drive(&mut self, pin: Pin, drive: Drive) {
        let assign = |mask: u32, set: bool| mask & !bit(pin) | if set { bit(pin) } else { 0 };
        self.outputs = assign(self.outputs, Level::of_output(drive).is_some());
        self.raised = assign(self.raised, matches!(drive, Drive::High | Drive::PullUp));
    }

    /// Notes the level that the host's frame gives D0. [`Wiring::update`] must follow.
    pub fn note_rx_line(&mut self, high: bool) {
        self.rx_low = !high;
    }

    /// Brings the circuit to a moment, waking each device on the way.
    #[inline]
    pub fn advance(&mut self, to: Cycles) {
        if self.due() <= to {
            self.wake_until(to);
        }
        self.circuit.advance(to);
    }

    #[inline(never)]
    fn wake_until(&mut self, to: Cycles) {
        while self.due() <= to && self.due() != Cycles::MAX {
            self.wake_at(self.due());
        }
    }

    /// When a device or the host next wakes.
    #[inline]
    pub fn due(&self) -> Cycles {
        self.circuit.next_wake().min(self.host.due())
    }

    /// Wakes them, and says whether a run should stop.
    #[inline]
    fn wake_at(&mut self, at: Cycles) -> bool {
        self.circuit.advance(at);
        let mut has_byte = false;
        if self.host.due() <= at {
            let heard = self.host.wake(at);
            has_byte = self.note_heard(at, heard);
            self.probes.host = self.host.talks.map(|pin| (pin, self.host.given));
            self.probes.clip_host(&mut self.circuit);
        }
        self.listen(at) | has_byte
    }

    fn note_heard(&mut self, at: Cycles, heard: Option<Heard>) -> bool {
        self.sightings.extend(heard.map(|heard| (at, Sighting::Host(heard))));
        heard.is_some()
    }

    /// Gives the circuit the drives that were noted, and finds the edges that result.
    #[inline]
    pub fn update(&mut self, at: Cycles) -> bool {
        self.advance(at);
        self.driven_at = at;
        if self.wired.contains(Pin::RX) {
            self.probes.clip_bridge(&mut self.circuit, self.rx_low);
        }
        self.circuit.drive_pins(self.outputs & self.wired.mask(), self.raised & self.wired.mask());
        self.listen(at)
    }

    /// Takes the circuit's answer, and says whether a run should stop for it.
    #[inline(always)]
    fn listen(&mut self, at: Cycles) -> bool {
        let levels = self.circuit.take_levels();
        self.outside = PinLevels { moved: self.outside.moved | levels.moved, ..levels };
        let stops = self.observe(at, self.wired);
        let is_plain = levels.contended | levels.moved & 1 << RESET == 0
            && self.host.listens.is_none()
            && !self.circuit.has_notices();
        stops | (!is_plain && self.listen_closely(at, levels))
    }

    #[inline(never)]
    fn listen_closely(&mut self, at: Cycles, levels: PinLevels) -> bool {
        let mut stops = false;
        if let Some(pin) = self.host.listens {
            // A line that floats is idle.
            let heard = self.host.hear(at, (levels.held & !levels.high & bit(pin) == 0).into());
            self.note_heard(at, heard);
        }
        if levels.contended & !self.warned_contention.mask() != 0 {
            self.warn_of_contention(at, PinSet::from_mask(levels.contended));
            stops = true;
        }
        if levels.moved >> RESET & 1 != 0 {
            self.was_reset |= self.holds_reset();
            stops = true;
        }
        if self.circuit.has_notices() {
            let notices = self.circuit.take_notices().into_iter();
            self.sightings.extend(notices.map(|(at, notice)| (at, Sighting::Notice(notice))));
            stops = true;
        }
        stops
    }

    /// Finds the edges on these pins, and says whether a run should stop for one.
    #[inline(always)]
    pub fn observe(&mut self, at: Cycles, pins: PinSet) -> bool {
        let PinLevels { held, high, .. } = self.outside;
        let inputs = (high | !held & self.raised) & !u32::from(self.rx_low);
        let levels = self.outputs & self.raised | !self.outputs & inputs;
        let moved = (levels ^ self.levels) & pins.mask() & self.followed.mask();
        self.note_edges(at, moved);
        moved & self.stop_on.mask() != 0
    }

    #[inline(always)]
    fn note_edges(&mut self, at: Cycles, moved: u32) {
        self.levels ^= moved;
        for pin in PinSet::from_mask(moved).iter() {
            self.meters[pin.index()].observe(at, Level::from(self.levels & bit(pin) != 0));
        }
        if moved & (self.reported.mask() | bit(Pin::TX)) != 0 {
            self.report_edges(at, PinSet::from_mask(moved));
        }
    }

    #[inline(never)]
    fn report_edges(&mut self, at: Cycles, pins: PinSet) {
        for pin in pins.iter() {
            let level = Level::from(self.levels & bit(pin) != 0);
            if self.host.overheard().contains(pin) {
                let heard = self.host.overhear(at, level);
                self.note_heard(at, heard);
            }
            if self.reported.contains(pin) {
                self.sightings.push((at, Sighting::Event(Event::Edge { pin, level })));
            }
        }
    }

    /// Whether the circuit holds RESET low.
    pub fn holds_reset(&self) -> bool {
        (self.outside.held & !self.outside.high) >> RESET & 1 != 0
    }

    /// What the circuit does to the chip's pins, for an engine.
    #[inline]
    pub fn take_outside(&mut self, stop: bool) -> Outside {
        let ports = |mask| PinSet::from_mask(mask).port_mask();
        Outside {
            connected: ports(self.outside.held),
            high: ports(self.outside.high),
            moved: ports(std::mem::take(&mut self.outside.moved)),
            next: self.next_wake(),
            stop,
        }
    }

    /// [`Wiring::due`], on the engine's clock.
    pub fn next_wake(&self) -> Cycles {
        self.due().saturating_add(self.origin)
    }

    #[cold]
    fn warn_of_contention(&mut self, at: Cycles, pins: PinSet) {
        for pin in pins.iter() {
            if self.warned_contention.insert(pin) {
                self.warn(at, Warning::Contention(pin, Level::from(self.raised & bit(pin) != 0)));
            }
        }
    }

    /// Lets each warning be given again.
    pub fn forget_warnings(&mut self) {
        (self.warned_floating, self.warned_contention) = (PinSet::NONE, PinSet::NONE);
        self.circuit.forget_warnings();
    }

    pub fn read_floating(&mut self, at: Cycles, pin: Pin) {
        if self.warned_floating.insert(pin) {
            self.warn(at, Warning::FloatingRead(pin));
        }
    }

    /// The analog pins that were converted while nothing outside held them.
    pub fn take_open_reads(&mut self) -> PinSet {
        std::mem::take(&mut self.open_reads)
    }

    fn warn(&mut self, at: Cycles, warning: Warning) {
        self.sightings.push((at, Sighting::Warning(warning)));
    }
}

fn bit(pin: Pin) -> u32 {
    PinSet::of(pin).mask()
}

impl Wires for Wiring {
    fn driven(&mut self, at: Cycles, driven: Driven) -> Outside {
        // The other pins' changes come as reports, once the run is over.
        let wired = self.wired.mask();
        let merge = |old: u32, new| old & !wired | PinSet::from_port_mask(new).mask() & wired;
        self.outputs = merge(self.outputs, driven.outputs);
        self.raised = merge(self.raised, driven.raised);
        if self.wired.contains(Pin::RX) {
            self.rx_low = driven.rx_low;
        }
        let stops = self.update(at.saturating_sub(self.origin));
        self.take_outside(stops)
    }

    fn toggled(&mut self, at: Cycles, _: Driven, pins: u32) -> Option<Outside> {
        let (at, moved) = (at.saturating_sub(self.origin), PinSet::from_port_mask(pins).mask());
        let (wired, next_wake) = (self.wired.mask(), self.circuit.next_wake());
        self.raised ^= moved;
        self.driven_at = at;
        // The chip has already woken all that was due.
        self.circuit.advance(at);
        self.circuit.drive_pins(self.outputs & wired, self.raised & wired);
        let PinLevels { held, high, .. } = self.outside;
        let is_plain = self.circuit.levels()
            == PinLevels { held, high: high ^ moved, moved, contended: 0 }
            && self.circuit.next_wake() == next_wake
            && !self.circuit.has_notices()
            && !self.must_hear_each_edge(moved);
        if !is_plain {
            let stops = self.listen(at);
            return Some(self.take_outside(stops));
        }
        self.outside.high = self.circuit.take_levels().high;
        self.note_edges(at, moved);
        None
    }

    fn wake(&mut self, at: Cycles) -> Outside {
        let stops = self.wake_at(at.saturating_sub(self.origin));
        self.take_outside(stops)
    }

    fn takes_spi_byte(&self) -> bool {
        self.takes_spi()
    }

    fn pass_spi_byte(&mut self, byte: SpiByte) -> (Option<u8>, Option<Outside>) {
        self.pass_spi(byte)
    }

    fn takes_twi_byte(&self, is_read: bool) -> bool {
        self.takes_twi(is_read)
    }

    fn skip_twi_bits(&mut self, byte: TwiByte) -> u8 {
        self.skip_twi(byte)
    }
}
