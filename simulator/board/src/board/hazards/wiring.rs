//! The hazards of what is wired to the pins, which serve every language.

use atmega328p::Cycles;
use unosim_circuit::{Hazard, Placed, Reach, Role};

use crate::{Board, EngineKind, Level, Pin, PinSet, PwmPin, Source};

/// A line with a word that ends in one of these reads a floating pin for its noise.
const SEEDERS: [&str; 5] = ["seed", "srand", "srandom", "randomize", "entropy"];

const SCL_PIN: u8 = 19;

impl Board {
    /// Raises what can be told from the wiring alone.
    pub(in crate::board) fn check_wiring(&mut self) {
        let netlist = std::sync::Arc::clone(self.circuit().netlist());
        netlist.hazards().for_each(|hazard| self.raise(self.now(), hazard));
    }

    /// Raises what a part or the circuit has found.
    pub(in crate::board) fn circuit_warned(&mut self, at: Cycles, hazard: Hazard) {
        self.raise(at, self.with_driving_line(at, hazard));
    }

    /// Adds the line, if it was the program's own write to a pin that did this.
    fn with_driving_line(&self, at: Cycles, hazard: Hazard) -> Hazard {
        let is_pwm = PwmPin::all().any(|it| Some(it.pin().number()) == hazard.pin)
            && (self.engine.has_waveforms() || self.kind == EngineKind::Native);
        if self.wiring.driven_at == at && !is_pwm { self.with_line(at, hazard) } else { hazard }
    }

    pub(super) fn floating_read(&self, at: Cycles, pin: Pin) -> Option<Hazard> {
        let legs = self.legs_on(PinSet::of(pin));
        let (netlist, board) = (self.circuit().netlist(), self.circuit().netlist().board());
        let is_wired =
            |leg| board.role(leg) == Role::Pin(pin.number()) && board.settings.is_wired(leg);
        // The wire leads to a part that was left out, which would have held the pin.
        if legs.is_empty() && netlist.lacks_parts() && board.legs().any(is_wired) {
            return None;
        }
        // The original nanoBASIC seeds `RND` from A0.
        let is_seed = self.conversation.is_foreign() && !self.program.may_use("ADC");
        if is_seed && unosim_hal::AdcChannel::all().any(|it| it.pin() == pin) {
            return None;
        }
        let switch = legs.iter().find(|(part, leg)| part.role(*leg) == Role::Contact);
        let cause = match (switch, legs.first()) {
            (Some((part, _)), _) => format!("the {} `{}` on it is open", part.kind.name, part.id),
            (_, Some((part, leg))) => format!(
                "`{}`'s {} leg is on it, but gives it no level",
                part.id,
                part.kind.legs[leg.index()].name
            ),
            (None, None) => "nothing is connected to it".into(),
        };
        let here = if self.is_realistic() { "As here," } else { "It reads 0 here, but" };
        let message =
            format!("{pin} is read while floating: {cause}. {here} a real pin would pick up noise");
        let closes_to_supply = switch.is_some_and(|(part, _)| {
            let reach = |leg| netlist.reach(part, leg);
            part.legs().any(|leg| matches!(reach(leg), Reach::Rail(volts) if volts.0 > 0.0))
        });
        let help = match (switch, self.program.lang()) {
            (Some(_), _) if closes_to_supply => {
                "wire a pull-down resistor of 10 kΩ from the pin to GND"
            }
            (Some(_), None) => {
                "use INPUT_PULLUP, or wire a pull-up resistor of 10 kΩ from the pin to 5V"
            }
            (Some(_), Some(_)) => "wire a pull-up resistor of 10 kΩ from the pin to 5V",
            (None, _) => "drive the pin, or give it a pull-up or pull-down resistor",
        };
        let hazard = Hazard::new("floating-read", message).help(help).on_pin(pin.number());
        let hazard = self.with_line(at, hazard);
        let line = hazard.source.as_deref().unwrap_or_default().to_lowercase();
        let mut words = line.split(|letter: char| !letter.is_ascii_alphabetic());
        words.all(|word| SEEDERS.iter().all(|end| !word.ends_with(end))).then_some(hazard)
    }

    pub(super) fn contention(&self, at: Cycles, pin: Pin, level: Level) -> Hazard {
        let legs = self.legs_on(PinSet::of(pin));
        let mut holders = legs.iter().filter(|(part, leg)| {
            matches!(
                part.role(*leg),
                Role::Contact | Role::PushPull | Role::ThreeState | Role::Analog
            )
        });
        let (holder, help) = match holders.next() {
            _ if self.hand_on(pin) != Source::Open => {
                ("an outside source".into(), "let go of the pin, or keep it an input")
            }
            Some((part, _)) => (format!("`{}`", part.id), "keep the pin an input"),
            None => ("a wire".into(), "keep the pin an input, or remove the wire"),
        };
        let message = format!(
            "{pin} is driven {level} against {holder} that holds it {}. On a real board that is a \
             short circuit, which damages the chip",
            !level
        );
        let hazard = Hazard::new("short-circuit", message).help(help).on_pin(pin.number());
        self.with_driving_line(at, hazard)
    }

    /// The program keeps calling an I²C address that some target has not answered.
    pub(in crate::board) fn raise_unanswered_address(&mut self, at: Cycles, address: u8) {
        let (circuit, netlist) = (self.circuit(), self.circuit().netlist());
        let targets: Vec<_> = circuit.i2c_targets().collect();
        // It may be one of the parts that were left out.
        if netlist.lacks_parts() || targets.iter().any(|(_, own)| *own == address) {
            return;
        }
        let is_swapped = |part: &&Placed| {
            part.kind.leg("SDA").is_some_and(|sda| {
                part.role(sda) == Role::OpenDrain && netlist.reach(part, sda) == Reach::Pin(SCL_PIN)
            })
        };
        let names: Vec<_> =
            targets.iter().map(|(id, own)| format!("`{id}` at {own:#04x}")).collect();
        let (there, help) = match netlist.parts().iter().find(is_swapped) {
            Some(part) => {
                (format!("`{}` has SDA and SCL swapped", part.id), "wire SDA to A4, and SCL to A5")
            }
            None if names.is_empty() => (
                "there is no part on the bus".into(),
                "wire the part's SDA to A4, and its SCL to A5",
            ),
            None => {
                (format!("the bus has {}", names.join(", ")), "give the program the part's address")
            }
        };
        let message = format!(
            "the program keeps calling the I²C address {address:#04x}, and nothing answers: {there}. \
             On a real board too, what it writes is lost, and what it reads is wrong"
        );
        self.raise(at, self.with_line(at, Hazard::new("no-answer", message).help(help)));
    }
}
