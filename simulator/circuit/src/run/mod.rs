//! A running circuit: its devices, and the one queue that orders what they do.

mod feed;
mod memo;
mod nets;
mod outputs;
mod part_set;
mod power;
mod solver;
mod state;
mod strain;
mod topology;
mod whole_bytes;

use std::fmt;
use std::sync::Arc;

use unosim_units::{Cycles, Volts};

pub use self::feed::Probe;
pub use self::nets::{Held, PinLevels};
use self::nets::{Listeners, Nets};
use self::part_set::PartSet;
pub use self::state::PartState;
pub use self::whole_bytes::{I2cPins, SpiPins};
use crate::context::Terminals;
use crate::{Context, Device, Hazard, Leg, Netlist};

/// For this many rounds, all devices that wait are called before the nets answer. After that they
/// take turns, which decides a latch whose halves would otherwise flip together for ever.
const ROUNDS_TOGETHER: usize = 300;
/// A circuit that still changes after this many rounds never settles.
const ROUND_LIMIT: usize = 5000;

/// What a circuit has to tell.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Notice {
    /// A warning.
    Hazard(Hazard),
    /// An I²C target keeps hearing this address, which is not its own.
    OtherAddress(u8),
    /// It never settles, and has stopped. This says where.
    Unsettled(String),
}

/// A netlist with the state of its devices. A clone goes on exactly as the original does.
#[derive(Clone)]
pub struct Circuit {
    netlist: Arc<Netlist>,
    devices: Vec<Box<dyn Device>>,
    terminals: Vec<Terminals>,
    nets: Nets,
    /// The devices that have yet to hear of a change.
    waiting: PartSet,
    /// The devices that may have asked to be woken.
    sleeping: PartSet,
    is_relinked: bool,
    now: Cycles,
    /// No device wakes before this.
    next: Cycles,
    sequence: u64,
    seed: u64,
    start_time: i64,
    notices: Vec<(Cycles, Notice)>,
    is_stuck: bool,
    /// Whether nothing has happened since a whole byte that left the SPI bus as it found it.
    takes_next_spi_byte: bool,
    has_warned_of_short: bool,
    /// A device and the leg of it that needs a pull-up, once the nets have settled.
    released: Option<(usize, Leg)>,
}

/// These are for the board that the circuit is on.
#[doc(hidden)]
impl Circuit {
    /// A circuit at time zero, with the chip's pins floating.
    pub fn new(netlist: Arc<Netlist>, seed: u64) -> Self {
        let mut circuit = Self {
            netlist: Arc::clone(&netlist),
            devices: Vec::new(),
            terminals: Vec::new(),
            nets: Nets::default(),
            waiting: PartSet::default(),
            sleeping: PartSet::default(),
            is_relinked: false,
            now: Cycles::ZERO,
            next: Cycles::MAX,
            sequence: 0,
            seed,
            start_time: 0,
            notices: Vec::new(),
            is_stuck: false,
            takes_next_spi_byte: false,
            has_warned_of_short: false,
            released: None,
        };
        circuit.rewire(netlist);
        circuit
    }

    /// Sets [`Context::start_time`]. Clocks that are already running do not notice.
    pub fn set_start_time(&mut self, start_time: i64) {
        self.start_time = start_time;
    }

    /// What it was made from.
    pub fn netlist(&self) -> &Arc<Netlist> {
        &self.netlist
    }

    /// No device wakes before this time.
    #[inline]
    pub fn next_wake(&self) -> Cycles {
        self.next
    }

    /// Lets time pass, and wakes each device at its time.
    #[inline]
    pub fn advance(&mut self, to: Cycles) {
        while self.next <= to && self.next != Cycles::MAX {
            self.wake_first(to);
        }
        self.now = self.now.max(to);
    }

    /// Sets what the chip does to the pins: its outputs, and which pins are high or pulled up.
    #[inline]
    pub fn drive_pins(&mut self, outputs: u32, raised: u32) {
        let pins = &mut self.nets.pins;
        let changed = (pins.outputs ^ outputs) | (pins.raised ^ raised);
        if changed != 0 {
            (pins.outputs, pins.raised) = (outputs, raised);
            self.follow_pins(changed);
        }
    }

    /// Clips something to a pin, in place of what was.
    pub fn set_probe(&mut self, pin: u8, probe: Probe) {
        let pins = &mut self.nets.pins;
        if std::mem::replace(&mut pins.probes[usize::from(pin)], probe) != probe {
            pins.probed = pins.probed & !(1 << pin) | u32::from(probe != Probe::Open) << pin;
            self.nets.outputs.forget(1 << pin);
            self.nets.touch_pins(1 << pin);
            self.settle();
        }
    }

    /// Moves a control, or sets a register that is named by its address, as `0x3b`.
    pub fn set_control(&mut self, id: &str, name: &str, value: f64) -> Result<(), String> {
        let part = self.index_of(id).ok_or_else(|| format!("there is no part `{id}`"))?;
        let kind = self.netlist.parts[part].kind;
        if kind.has_registers {
            let (address, byte) = register_setting(name, value)?;
            self.devices[part].set_register(address, byte);
            return Ok(());
        }
        let index = kind.control(name, value)?;
        self.terminals[part].controls[index] = value;
        if self.terminals[part].is_on {
            self.call(part, |device, context| device.control_moved(context, name));
            self.settle();
        }
        Ok(())
    }

    /// What [`Circuit::take_levels`] would give.
    #[inline]
    pub fn levels(&self) -> PinLevels {
        self.nets.levels
    }

    /// The levels of the pins. It forgets which have moved or were contended.
    #[inline]
    pub fn take_levels(&mut self) -> PinLevels {
        let levels = self.nets.levels;
        self.nets.levels = PinLevels { moved: 0, contended: 0, ..levels };
        levels
    }

    /// Whether there are notices, or a pin has moved since the levels were taken.
    #[inline]
    pub fn has_news(&self) -> bool {
        self.nets.levels.moved | self.nets.levels.contended != 0 || self.has_notices()
    }

    /// Whether [`Circuit::take_notices`] has any.
    #[inline]
    pub fn has_notices(&self) -> bool {
        !self.notices.is_empty()
    }

    /// What it has to tell, in time order.
    pub fn take_notices(&mut self) -> Vec<(Cycles, Notice)> {
        std::mem::take(&mut self.notices)
    }

    /// The voltage of a pin's net, unless it floats.
    #[inline]
    pub fn pin_volts(&self, pin: u8) -> Option<Volts> {
        self.nets.volts_of_pin(pin)
    }

    /// The I²C targets that have heard an address, each with its own.
    pub fn i2c_targets(&self) -> impl Iterator<Item = (&str, u8)> {
        let parts = self.netlist.parts.iter().zip(&self.terminals).filter(|(_, it)| it.is_on);
        parts.filter_map(|(part, terminals)| Some((&*part.id, terminals.i2c_address?)))
    }

    /// How often an island's voltages have been known without the solver, for tests.
    pub fn solutions_recalled(&self) -> u64 {
        self.nets.recalled
    }

    /// How a pin would be held if the chip let go of it.
    pub fn held(&self, pin: u8) -> Held {
        self.nets.held(pin, &self.terminals)
    }
}

impl Circuit {
    fn index_of(&self, id: &str) -> Option<usize> {
        self.netlist.parts.iter().position(|part| part.id == id)
    }

    fn follow_pins(&mut self, changed: u32) {
        let (terminals, waiting) = (&mut self.terminals, &mut self.waiting);
        let listeners = &mut Listeners { netlist: &self.netlist, terminals, waiting };
        let others = self.nets.recall_outputs(changed, listeners);
        if others != 0 {
            self.resolve_pins(others);
        }
        // Mostly one device hears of it, and does not answer.
        if !self.is_stuck
            && let Some(part) = self.waiting.take_lone()
        {
            self.takes_next_spi_byte = false;
            self.notify(part);
            if self.is_relinked || self.nets.has_stale() || self.released.is_some() {
                self.settle_from(1);
            }
        } else {
            self.settle();
        }
    }

    #[inline(never)]
    fn resolve_pins(&mut self, pins: u32) {
        self.nets.touch_pins(pins);
        self.resolve();
        self.nets.remember_outputs(pins, &self.terminals);
    }

    fn wake_first(&mut self, by: Cycles) {
        let order = self
            .sleeping
            .map(|part| (self.terminals[part].due, self.terminals[part].sequence, part));
        let first = order.min().filter(|(due, ..)| *due <= by && *due != Cycles::MAX);
        if let Some((due, _, part)) = first.filter(|_| !self.is_stuck) {
            self.now = self.now.max(due);
            self.terminals[part].due = Cycles::MAX;
            self.call(part, |device, context| device.wake(context));
            self.settle();
        }
        self.next = Cycles::MAX;
        for part in self.sleeping {
            match self.terminals[part].due {
                Cycles::MAX => self.sleeping.remove(part),
                due if !self.is_stuck => self.next = self.next.min(due),
                _ => {}
            }
        }
    }

    /// Calls a device, and notes what it has done.
    #[inline(always)]
    fn call(&mut self, part: usize, action: impl FnOnce(&mut dyn Device, &mut Context)) {
        let (terminals, placed) = (&mut self.terminals[part], &self.netlist.parts[part]);
        let was_due = terminals.due;
        let mut context = Context {
            terminals,
            part: placed,
            now: self.now,
            start_time: self.start_time,
            notices: &mut self.notices,
        };
        action(&mut *self.devices[part], &mut context);
        (terminals.was_high, terminals.changed) = (terminals.high, 0);
        for leg in crate::set_bits(std::mem::take(&mut terminals.moved)) {
            self.nets.touch_net(placed.nets[leg]);
        }
        if let Some(leg) = terminals.released.take() {
            self.released = Some((part, leg));
        }
        self.is_relinked |= std::mem::take(&mut terminals.is_relinked);
        if terminals.due != was_due {
            self.sleeping.insert(part);
            self.sequence += 1;
            terminals.sequence = self.sequence;
            self.next = self.next.min(terminals.due);
        }
    }

    #[inline]
    fn resolve(&mut self) {
        if self.is_relinked || self.nets.has_stale() {
            self.resolve_changes();
        }
    }

    #[inline(never)]
    fn resolve_changes(&mut self) {
        if std::mem::take(&mut self.is_relinked) {
            self.relink();
        }
        let (terminals, waiting) = (&mut self.terminals, &mut self.waiting);
        self.nets.resolve(&mut Listeners { netlist: &self.netlist, terminals, waiting });
        if !self.nets.overloads.is_empty() {
            self.warn_of_overloads();
        }
    }

    fn relink(&mut self) {
        self.nets.rebuild(&self.netlist, &self.terminals);
        if let Some(part) = self.nets.topology.shorting_part
            && !std::mem::replace(&mut self.has_warned_of_short, true)
        {
            let id = &self.netlist.parts[part].id;
            let message = format!(
                "`{id}` joins two supply rails. On a real board that is a short circuit, which \
                 restarts the chip or trips the fuse"
            );
            let hazard =
                Hazard::new("short-circuit", message).help("put a resistor in series with it");
            self.notices.push((self.now, Notice::Hazard(hazard)));
        }
    }

    /// Lets the nets and the devices answer each other until nothing changes.
    fn settle(&mut self) {
        self.takes_next_spi_byte = false;
        self.settle_from(0);
    }

    #[inline(never)]
    fn settle_from(&mut self, first_round: usize) {
        for round in first_round..ROUND_LIMIT {
            self.resolve();
            if self.waiting.is_empty() || self.is_stuck {
                if let Some((part, leg)) = self.released.take() {
                    self.check_pull_up(part, leg);
                }
                return;
            }
            for part in std::mem::take(&mut self.waiting) {
                self.notify(part);
                if round >= ROUNDS_TOGETHER {
                    self.resolve();
                }
            }
        }
        self.resolve();
        self.give_up();
    }

    #[inline(always)]
    fn notify(&mut self, part: usize) {
        let terminals = &self.terminals[part];
        if terminals.is_on && terminals.changed & self.netlist.parts[part].power == 0 {
            self.call(part, |device, context| device.legs_changed(context));
        } else {
            self.follow_power(part);
        }
    }

    #[cold]
    fn give_up(&mut self) {
        let ids: Vec<_> = self.waiting.take(8).map(|part| &*self.netlist.parts[part].id).collect();
        if !ids.is_empty() {
            let ids = ids.join("`, `");
            let message =
                format!("the circuit never settles: a loop through `{ids}` keeps flipping");
            self.notices.push((self.now, Notice::Unsettled(message)));
            self.is_stuck = true;
        }
    }
}

fn register_setting(name: &str, value: f64) -> Result<(u8, u8), String> {
    let address = name.strip_prefix("0x").and_then(|digits| u8::from_str_radix(digits, 16).ok());
    let address = address.ok_or_else(|| format!("registers go from 0x00 to 0xff, not `{name}`"))?;
    if f64::from(value as u8) != value {
        return Err(format!("a register holds a whole number from 0 to 255, not {value}"));
    }
    Ok((address, value as u8))
}

impl fmt::Debug for Circuit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.parts()).finish()
    }
}
