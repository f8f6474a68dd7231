//! A device's view of the circuit.

use std::sync::Arc;

use unosim_units::{Cycles, Level, SUPPLY, Volts, random_fraction};

use crate::netlist::Placed;
use crate::{Device, Hazard, Leg, Notice, Role};

/// What a device does to one of its legs.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Output {
    /// Nothing.
    #[default]
    Open,
    /// Holds it at 0 V.
    Low,
    /// Holds it at the device's supply.
    High,
    /// Pulls it towards the device's supply through 10 kΩ.
    PullUp,
    /// Pulls it towards 0 V through 10 kΩ.
    PullDown,
    /// Holds it at a voltage.
    Volts(Volts),
}

/// What lies between two legs of a device.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Path {
    /// Nothing: an open switch.
    Open,
    /// A wire: a closed switch.
    Closed,
    /// A resistor of this many ohms.
    Ohms(f64),
    /// A diode from the first leg to the second.
    Diode {
        /// The voltage above which it conducts.
        forward: Volts,
        /// Its resistance while it does.
        ohms: f64,
    },
}

impl Path {
    /// A switch.
    pub fn switch(is_closed: bool) -> Self {
        if is_closed { Self::Closed } else { Self::Open }
    }
}

/// A path that [`Context::link`] has made.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Link(usize);

#[derive(Clone, Copy, Debug)]
pub(crate) struct LinkState {
    pub legs: [Leg; 2],
    pub path: Path,
    pub conducts: bool,
}

/// All that passes between one device and the circuit. Masks are of legs.
#[derive(Clone)]
pub(crate) struct Terminals {
    pub volts: Vec<Option<Volts>>,
    pub high: u64,
    /// `high` as the device last saw it.
    pub was_high: u64,
    pub changed: u64,
    pub outputs: Vec<Output>,
    /// The outputs that the circuit has yet to notice.
    pub moved: u64,
    pub links: Vec<LinkState>,
    pub is_relinked: bool,
    pub controls: Vec<f64>,
    pub due: Cycles,
    /// Orders wakes that fall on one cycle: the one that was asked for first is first.
    pub sequence: u64,
    pub supply: Volts,
    pub is_on: bool,
    /// The device as built, kept after a power loss. A clone shares its pixels, so a supply
    /// that flickers does not make a new screen each time.
    pub blank: Option<Arc<dyn Device>>,
    pub seed: u64,
    /// The address that it last listened for on an I²C bus.
    pub i2c_address: Option<u8>,
    /// A leg that it has just left to a pull-up.
    pub released: Option<Leg>,
    pub has_checked_pull_up: bool,
    /// A byte whose edges have been skipped, for the device's end of the bus to take.
    pub whole_i2c_byte: Option<u8>,
    pub whole_spi_byte: Option<u8>,
    /// What it has put out on SPI meanwhile, and on which leg.
    pub whole_reply: Option<(Leg, u8)>,
    warned: Vec<&'static str>,
}

impl Terminals {
    pub fn new(part: &Placed, seed: u64) -> Self {
        let legs = part.kind.legs.len();
        Self {
            volts: vec![None; legs],
            high: 0,
            was_high: 0,
            changed: 0,
            outputs: vec![Output::Open; legs],
            moved: 0,
            links: Vec::new(),
            is_relinked: false,
            controls: part.settings.controls.clone(),
            due: Cycles::MAX,
            sequence: 0,
            supply: SUPPLY,
            is_on: false,
            blank: None,
            seed,
            i2c_address: None,
            released: None,
            has_checked_pull_up: false,
            whole_i2c_byte: None,
            whole_spi_byte: None,
            whole_reply: None,
            warned: Vec::new(),
        }
    }

    /// True the first time that it is asked about a hazard.
    pub fn may_warn(&mut self, name: &'static str) -> bool {
        let is_first = !self.warned.contains(&name);
        self.warned.extend(is_first.then_some(name));
        is_first
    }

    pub fn forget_warnings(&mut self) {
        self.warned.clear();
        self.has_checked_pull_up = false;
    }

    /// Notes a leg's voltage, and says whether it is new.
    #[inline]
    pub fn sense(&mut self, leg: Leg, volts: Option<Volts>) -> bool {
        if std::mem::replace(&mut self.volts[leg.index()], volts) == volts {
            return false;
        }
        self.changed |= leg.mask();
        self.high &= !leg.mask();
        self.high |= if volts.is_some_and(is_high) { leg.mask() } else { 0 };
        true
    }
}

/// Logic is high above half the board's supply.
#[inline]
pub(crate) fn is_high(volts: Volts) -> bool {
    volts.0 > SUPPLY.0 / 2.0
}

/// What a device can see and do while it is called.
pub struct Context<'a> {
    pub(crate) terminals: &'a mut Terminals,
    pub(crate) part: &'a Placed,
    pub(crate) now: Cycles,
    pub(crate) start_time: i64,
    pub(crate) notices: &'a mut Vec<(Cycles, Notice)>,
}

impl Context<'_> {
    /// The board's time.
    #[inline]
    pub fn now(&self) -> Cycles {
        self.now
    }

    /// The local date and time at board time zero, in seconds since the start of 1970.
    #[doc(hidden)]
    pub fn start_time(&self) -> i64 {
        self.start_time
    }

    /// The voltage of a leg, unless it floats.
    #[inline]
    pub fn volts(&self, leg: Leg) -> Option<Volts> {
        self.terminals.volts.get(leg.index()).copied().flatten()
    }

    /// The level of a leg, unless it floats.
    #[inline]
    pub fn level(&self, leg: Leg) -> Option<Level> {
        self.volts(leg).map(|volts| is_high(volts).into())
    }

    /// Whether a leg is high. One that floats is not.
    #[inline]
    pub fn is_high(&self, leg: Leg) -> bool {
        self.terminals.high & leg.mask() != 0
    }

    /// Whether a leg is held low. One that floats is not.
    #[inline]
    pub fn is_low(&self, leg: Leg) -> bool {
        self.level(leg) == Some(Level::Low)
    }

    /// Whether a leg was high before the change that this call is for.
    #[inline]
    pub fn was_high(&self, leg: Leg) -> bool {
        self.terminals.was_high & leg.mask() != 0
    }

    /// Whether a leg has just gone high.
    #[inline]
    pub fn rose(&self, leg: Leg) -> bool {
        self.is_high(leg) && !self.was_high(leg)
    }

    /// Whether a leg has just ceased to be high.
    #[inline]
    pub fn fell(&self, leg: Leg) -> bool {
        self.was_high(leg) && !self.is_high(leg)
    }

    /// Whether a leg's voltage has just changed at all.
    #[inline]
    pub fn changed(&self, leg: Leg) -> bool {
        self.terminals.changed & leg.mask() != 0
    }

    /// Whether wires alone join two of its legs.
    pub fn are_joined(&self, one: Leg, other: Leg) -> bool {
        let net = |leg: Leg| self.part.nets.get(leg.index());
        net(one).is_some() && net(one) == net(other)
    }

    /// The voltage that the device runs on.
    pub fn supply(&self) -> Volts {
        self.terminals.supply
    }

    /// Sets what the device does to a leg. The nets answer when the call has returned.
    #[inline]
    pub fn drive(&mut self, leg: Leg, output: Output) {
        let output = match output {
            Output::Volts(volts) if !volts.0.is_finite() => Output::Open,
            output => output,
        };
        if let Some(slot) = self.terminals.outputs.get_mut(leg.index())
            && std::mem::replace(slot, output) != output
        {
            self.terminals.moved |= leg.mask();
        }
    }

    /// Puts out a bit. An open-drain leg lets go for a one.
    #[inline]
    pub fn set(&mut self, leg: Leg, high: bool) {
        let output = match (high, self.part.kind.legs.get(leg.index()).map(|leg| leg.role)) {
            (false, _) => Output::Low,
            (true, Some(Role::OpenDrain)) => Output::Open,
            (true, _) => Output::High,
        };
        self.drive(leg, output);
    }

    /// Sets what lies between two legs, in place of what did.
    pub fn link(&mut self, from: Leg, to: Leg, path: Path) -> Link {
        let path = match path {
            Path::Ohms(ohms) if ohms <= 0.0 => Path::Closed,
            Path::Ohms(ohms) if !ohms.is_finite() => Path::Open,
            path => path,
        };
        let links = &mut self.terminals.links;
        let index = links.iter().position(|link| link.legs == [from, to]).unwrap_or_else(|| {
            links.push(LinkState { legs: [from, to], path: Path::Open, conducts: false });
            links.len() - 1
        });
        if std::mem::replace(&mut links[index].path, path) != path {
            links[index].conducts = false;
            self.terminals.is_relinked = true;
        }
        Link(index)
    }

    /// Whether current flows through a diode. The chip's pull-ups are too weak to count.
    #[inline]
    pub fn conducts(&self, link: Link) -> bool {
        self.terminals.links.get(link.0).is_some_and(|link| link.conducts)
    }

    /// Asks for [`Device::wake`](crate::Device::wake), in place of any earlier request. It comes
    /// on the next cycle at the soonest.
    pub fn wake_at(&mut self, at: Cycles) {
        self.terminals.due = at.max(self.now + Cycles(1));
    }

    /// [`Context::wake_at`], this long from now.
    pub fn wake_after(&mut self, delay: Cycles) {
        self.wake_at(self.now.saturating_add(delay));
    }

    /// Takes back the request to be woken.
    pub fn cancel_wake(&mut self) {
        self.terminals.due = Cycles::MAX;
    }

    /// Where a control stands, or 0 if the kind has no such control.
    pub fn control(&self, name: &str) -> f64 {
        let index = self.part.kind.controls.iter().position(|control| control.name == name);
        index.map_or(0.0, |index| self.terminals.controls[index])
    }

    /// Whether a control that is a switch is on.
    pub fn is_on(&self, name: &str) -> bool {
        self.control(name) >= 0.5
    }

    /// The `index`th number from 0 up to 1 of this part's sequence, which the board's seed fixes.
    pub fn random(&self, index: u64) -> f64 {
        random_fraction(self.terminals.seed, index)
    }

    /// Tells the user of something that would go wrong on a real board, once for each `name`.
    /// The message follows the part's id, as in "`lcd` was written to while busy; wait longer".
    /// What follows its last semicolon is the cure.
    pub fn warn(&mut self, name: &'static str, message: impl std::fmt::Display) {
        if self.terminals.may_warn(name) {
            let hazard = Hazard::with_cure(name, format!("`{}` {message}", self.part.id));
            self.notices.push((self.now, Notice::Hazard(hazard)));
        }
    }

    /// Says that an open-drain leg, which it has just let go of, has no pull-up in the real part.
    #[doc(hidden)]
    pub fn expect_pull_up(&mut self, leg: Leg) {
        self.terminals.released = Some(leg).filter(|_| !self.terminals.has_checked_pull_up);
    }
}
