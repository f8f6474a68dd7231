//! The I/O ports. All three are handled at once, as masks of [`PortPin::mask`].

use super::timer::INPUT_PINS;
use crate::cpu::ports::is_input_register;
use crate::cycles::Clocks;
use crate::interrupts::PUD;
use crate::io::*;
use crate::wires::Driven;
use crate::{Chip, Drive, Event, External, Port, PortPin, Stop};

/// PB6 and PB7 hold the crystal, and PC6 is the reset pin.
const GENERAL_PINS: u32 = 0x3f_3f_ff;
pub(super) const RXD: PortPin = PortPin::new(Port::D, 0);

/// A peripheral that can take pins over. A later one outranks an earlier one.
#[derive(Clone, Copy)]
pub(super) enum Owner {
    Timers,
    Usart,
    Spi,
    Twi,
}

/// What a peripheral imposes on its pins.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Takeover {
    /// The pins whose output value it supplies, and those of them that are high.
    pub valued: u32,
    pub high: u32,
    /// The pins that it makes inputs and outputs, whatever DDRx says.
    pub inputs: u32,
    pub outputs: u32,
}

#[derive(Clone, Default)]
pub(crate) struct Pins {
    takeovers: [Takeover; 4],
    outputs: u32,
    /// Outputs that are high, and inputs with their pull-up on.
    raised: u32,
    connected: u32,
    connected_high: u32,
    /// The pins that are high while they float.
    floating_high: u32,
    /// Whether the sender of a frame holds RXD low.
    rx_line_low: bool,
    pub(super) levels: u32,
    /// The pins that changed at the last moment at which any did. PINx lags them by a clock.
    unsynchronised: (Clocks, u32),
    pub(super) reported_floating: u32,
}

impl Pins {
    pub(crate) fn connect(&mut self, connected: u32, high: u32) {
        (self.connected, self.connected_high) = (connected, connected & high);
    }

    pub(crate) fn toggle_connected(&mut self, pins: u32) {
        self.connected_high ^= pins;
    }

    #[inline]
    pub(super) fn note_change(&mut self, at: Clocks, changed: u32) {
        let (when, mask) = &mut self.unsynchronised;
        if at > *when {
            (*when, *mask) = (at, changed);
        } else if at == *when {
            *mask ^= changed;
        }
    }

    /// Moves an output of a peripheral, and tells nothing of it.
    #[inline]
    pub(super) fn move_unheard(&mut self, owner: Owner, pin: PortPin, high: bool) {
        let moved = (self.raised ^ if high { u32::MAX } else { 0 }) & pin.mask();
        self.takeovers[owner as usize].high ^= moved;
        self.raised ^= moved;
        self.levels ^= moved;
    }

    pub(super) fn floating(&self) -> u32 {
        GENERAL_PINS & !(self.outputs | self.raised | self.connected)
    }
}

impl Chip {
    /// What the chip does to the pin.
    pub fn drive(&self, pin: PortPin) -> Drive {
        match (self.pins.outputs & pin.mask() != 0, self.pins.raised & pin.mask() != 0) {
            (false, false) => Drive::Floating,
            (false, true) => Drive::PullUp,
            (true, false) => Drive::Low,
            (true, true) => Drive::High,
        }
    }

    /// What the chip does to all of its pins.
    #[doc(hidden)]
    pub fn driven(&self) -> Driven {
        let pins = &self.pins;
        Driven { outputs: pins.outputs, raised: pins.raised, rx_low: pins.rx_line_low }
    }

    /// Whether the pin is high. A floating pin is low, but RXD idles high while the receiver is
    /// on, as SDA and SCL do while the TWI is.
    pub fn level(&self, pin: PortPin) -> bool {
        self.pins.levels & pin.mask() != 0
    }

    /// Connects something to the pin, from now on.
    pub fn set_external(&mut self, pin: PortPin, external: External) {
        let assign =
            |mask: u32, set: bool| if set { mask | pin.mask() } else { mask & !pin.mask() };
        let high = matches!(external, External::WeakHigh | External::High);
        let connected = assign(self.pins.connected, external != External::Open);
        self.connect_pins(connected, assign(self.pins.connected_high, high));
    }

    /// [`Chip::set_external`] for all pins at once: those that are held, and those held high.
    pub(crate) fn connect_pins(&mut self, connected: u32, high: u32) {
        self.pins.connect(connected, high);
        self.update_pins();
        self.check_slave_select();
        self.refresh_interrupts();
        self.publish_pins();
    }

    /// Says which pins are high while they float, in place of none.
    #[doc(hidden)]
    pub fn set_floating_levels(&mut self, high: u32) {
        self.pins.floating_high = high;
        self.connect_pins(self.pins.connected, self.pins.connected_high);
    }

    /// Whether the pin is high only by [chance](Chip::set_floating_levels).
    #[doc(hidden)]
    pub fn floats_high(&self, pin: PortPin) -> bool {
        self.pins.floating() & self.pins.floating_high & !self.idling_high() & pin.mask() != 0
    }

    /// Whether something outside pulls the pin low.
    pub(super) fn is_held_low(&self, pin: PortPin) -> bool {
        self.pins.connected & !self.pins.connected_high & pin.mask() != 0
    }

    pub(super) fn take_over(&mut self, owner: Owner, takeover: Takeover) {
        self.take_over_at(owner, takeover, self.core.clock);
    }

    /// A change in the past is for pins that nothing was waiting on.
    pub(super) fn take_over_at(&mut self, owner: Owner, takeover: Takeover, at: Clocks) {
        if std::mem::replace(&mut self.pins.takeovers[owner as usize], takeover) != takeover {
            self.update_pins_at(at, 0);
        }
    }

    pub(super) fn takeover(&self, owner: Owner) -> Takeover {
        self.pins.takeovers[owner as usize]
    }

    pub(crate) fn release_pins(&mut self) {
        self.pins.takeovers = Default::default();
        self.drive_rx_line(true);
        self.update_pins();
    }

    pub(crate) fn drive_rx_line(&mut self, high: bool) {
        if self.pins.rx_line_low == high {
            self.pins.rx_line_low = !high;
            self.report_edges(RXD.mask(), |_, _| Event::RxLine(high));
            self.update_pins_at(self.core.clock, RXD.mask());
        }
    }

    fn gather(&self, b: u8, c: u8, d: u8) -> u32 {
        u32::from_le_bytes([self.core[d], self.core[b], self.core[c], 0])
    }

    pub(crate) fn update_pins(&mut self) {
        self.update_pins_at(self.core.clock, 0);
    }

    /// The pins that are high when nothing holds them.
    pub(super) fn idling_high(&self) -> u32 {
        self.twi_lines() | if self.receiver_is_on() { RXD.mask() } else { 0 }
    }

    /// `moved_by_host` is RXD if the host's frame has just moved it.
    fn update_pins_at(&mut self, at: Clocks, moved_by_host: u32) {
        self.core.forget_pins();
        let port = self.gather(PORTB, PORTC, PORTD);
        let (mut outputs, mut values) = (self.gather(DDRB, DDRC, DDRD), port);
        for takeover in &self.pins.takeovers {
            outputs = outputs & !takeover.inputs | takeover.outputs;
            values = values & !takeover.valued | takeover.high;
        }
        outputs &= GENERAL_PINS;
        let pull_ups = if self.any(MCUCR, PUD) { 0 } else { port };
        let raised = (outputs & values | !outputs & pull_ups) & GENERAL_PINS;

        let redriven = (outputs ^ self.pins.outputs) | (raised ^ self.pins.raised);
        (self.pins.outputs, self.pins.raised) = (outputs, raised);
        let is_followed = (redriven | moved_by_host) & self.link.followed != 0;
        if is_followed {
            self.tell_wires();
        }
        self.follow_drive(at, redriven, is_followed);
    }

    /// A write to PORTx has flipped these outputs, and no peripheral has any of them.
    #[inline]
    fn toggle_outputs(&mut self, pins: u32) {
        self.core.forget_pins();
        self.pins.raised ^= pins;
        let followed = pins & self.link.followed;
        let has_news = followed != 0 && self.tell_wires_of_toggle(followed);
        let reported = self.attention.edges | self.attention.stop_on_edges;
        let sensed = self.interrupt_pins() | self.comparator_pins() | INPUT_PINS | RXD.mask();
        if has_news || pins & (reported | sensed) != 0 {
            return self.follow_drive(self.core.clock, pins, followed != 0);
        }
        self.pins.levels ^= pins;
        self.pins.note_change(self.core.clock, pins);
    }

    /// Works out the levels, once the wires have answered, and tells all that listens to them.
    fn follow_drive(&mut self, at: Clocks, redriven: u32, is_followed: bool) {
        let (outputs, raised) = (self.pins.outputs, self.pins.raised);
        let idling = self.idling_high() | self.pins.floating_high;
        let low_line = if self.pins.rx_line_low { RXD.mask() } else { 0 };
        let pins = &mut self.pins;
        let inputs = (pins.connected_high | !pins.connected & (raised | idling)) & !low_line;
        let levels = (outputs & raised | !outputs & inputs) & GENERAL_PINS;
        let changed = levels ^ pins.levels;
        pins.levels = levels;

        self.report_edges(redriven, |chip, pin| Event::Pin { pin, drive: chip.drive(pin) });
        self.notice_comparator_pins(redriven);
        if changed != 0 {
            self.pins.note_change(at, changed);
            if changed & self.twi_lines() != 0 {
                self.sense_twi_lines(changed);
            }
            self.sense_pin_interrupts(changed);
            self.sense_timer_inputs(changed);
            self.sense_start_bit(changed);
        }
        if is_followed {
            self.check_slave_select();
        }
    }

    fn report_edges(&mut self, pins: u32, event: impl Fn(&Self, PortPin) -> Event) {
        for pin in PortPin::each(pins & self.attention.edges) {
            self.emit(event(self, pin));
        }
        if pins & self.attention.stop_on_edges != 0 {
            self.request_stop(Stop::Attention);
        }
    }

    /// The pins whose input buffer is on.
    pub(super) fn digital_inputs(&self) -> u32 {
        !(u32::from(self.core[DIDR0]) << Port::C.shift() | u32::from(self.core[DIDR1]) << 6)
    }

    pub(super) fn port_at(address: u8) -> Port {
        match address {
            PINB..=PORTB => Port::B,
            PINC..=PORTC => Port::C,
            _ => Port::D,
        }
    }

    pub(crate) fn read_pins(&mut self, address: u8) -> u8 {
        self.catch_up_on_edges();
        let shift = Self::port_at(address).shift();
        self.sync_timers_on(0xff << shift);
        let (when, mask) = self.pins.unsynchronised;
        let levels = self.pins.levels ^ if when == self.core.clock { mask } else { 0 };
        let value = ((levels & self.digital_inputs()) >> shift) as u8;
        if when != self.core.clock && self.takeover(Owner::Timers).valued >> shift & 0xff == 0 {
            self.core.know_pins(address, value, (self.suspects(address) >> shift) as u8);
        }
        value
    }

    /// Call after a read of PINx. But for an event, it reads the same until then.
    pub(crate) fn pins_steady_until(&self, address: u8) -> Clocks {
        if self.pins.unsynchronised.0 == self.core.clock {
            return self.core.clock;
        }
        self.outputs_steady_until(0xff << Self::port_at(address).shift())
    }

    pub(crate) fn publish_pins(&mut self) {
        let [d, b, c, _] = (self.pins.levels & self.digital_inputs()).to_le_bytes();
        (self.core[PINB], self.core[PINC], self.core[PIND]) = (b, c, d);
    }

    pub(crate) fn write_port(&mut self, address: u8, value: u8) {
        if value == self.core[address] && !is_input_register(address.into()) {
            return;
        }
        self.catch_up_on_edges();
        let flipped = u32::from(self.core[address] ^ value) << Self::port_at(address).shift();
        let taken = self.pins.takeovers.iter().fold(0, |pins, takeover| pins | takeover.valued);
        if matches!(address, PORTB | PORTC | PORTD) && flipped & (taken | !self.pins.outputs) == 0 {
            self.core[address] = value;
            return self.toggle_outputs(flipped);
        }
        match address {
            PINB | PINC | PIND => self.core[address + 2] ^= value,
            DDRB | DDRC | DDRD => {
                self.sync_timers_on(0xff << Self::port_at(address).shift());
                self.core[address] = value;
                self.check_slave_select();
            }
            _ => self.core[address] = value,
        }
        self.update_pins();
    }
}
