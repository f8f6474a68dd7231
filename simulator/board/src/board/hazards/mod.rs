//! Raising hazards: each once, with its line, and as the user has ruled.

mod program;
mod wear;
mod wiring;

use atmega328p::Cycles;
use unosim_circuit::Hazard;
use unosim_circuit::bus::Attempts;
use unosim_units::Undefined;

use self::wear::Wear;
use super::{Board, Status};
use crate::hazards::{self, DENIAL, REALISTIC, Ruling, Rulings};
use crate::{EngineKind, Event, Failure, Input, InputError, Pin, PinSet, Warning};

/// More of one sort would only bury the first.
const MOST_OF_A_SORT: usize = 20;

/// The hazards that only our own chip sees.
const IN_THE_CHIP: [&str; 4] =
    ["stack-collision", "unhandled-interrupt", "torn-read", "serial-overrun"];

/// An engine that stops for a hazard has only its instruction to finish.
const STOPPING: Cycles = Cycles(16);

#[derive(Clone, Default)]
pub(super) struct Hazards {
    raised: Vec<(Cycles, Hazard)>,
    rulings: Rulings,
    denied: Option<Box<Failure>>,
    wear: Wear,
    attempts: Attempts,
    /// Whether the program is running, and so may be the cause of what is seen.
    pub is_running: bool,
    undefined: Option<Undefined>,
    /// When floating pins next wander.
    pub wanders_at: Option<Cycles>,
}

impl Board {
    /// What would have gone wrong on a real board, and when. Each is given once.
    pub fn hazards(&self) -> &[(Cycles, Hazard)] {
        &self.hazards.raised
    }

    /// The first hazard that was denied.
    #[doc(hidden)]
    pub fn denied(&self) -> Option<&Failure> {
        self.hazards.denied.as_deref()
    }

    /// Whether it leaves to its seed what a real board leaves to chance.
    #[doc(hidden)]
    pub fn is_realistic(&self) -> bool {
        self.hazards.undefined.is_some()
    }

    /// The inputs that give a new board this one's rulings, and make it as realistic.
    #[doc(hidden)]
    pub fn hazard_inputs(&self) -> Vec<Input> {
        let realistic = self.is_realistic().then(hazards::realistic);
        realistic.into_iter().chain(self.hazards.rulings.inputs()).collect()
    }

    /// Forgets the hazards that other wiring may mend. Those that still hold are raised again.
    pub(super) fn forget_wiring_hazards(&mut self) {
        self.hazards.raised.retain(|(_, hazard)| !hazards::is_of_wiring(hazard.name));
        self.hazards.attempts = Attempts::default();
        self.wiring.forget_warnings();
    }

    /// Takes a control of the board, if it is about hazards.
    pub(super) fn set_hazard_control(&mut self, name: &str) -> Option<Result<(), InputError>> {
        if name == REALISTIC {
            return Some(self.make_realistic());
        }
        let (ruling, name) = Ruling::of_control(name)?;
        if ruling == Ruling::Deny && self.kind == EngineKind::Simavr && IN_THE_CHIP.contains(&name)
        {
            return Some(Err(InputError(format!("the simavr engine can't see `{name}`; use avr"))));
        }
        self.hazards.rulings.0.insert(name, ruling);
        if hazards::NAMES.iter().all(|name| self.hazards.rulings.on(name) == Some(Ruling::Allow)) {
            self.engine.chip_mut().into_iter().for_each(|chip| chip.ignore_hazards());
        }
        // The wiring may have raised some already.
        for (at, hazard) in std::mem::take(&mut self.hazards.raised) {
            self.raise(at, hazard);
        }
        Some(Ok(()))
    }

    fn make_realistic(&mut self) -> Result<(), InputError> {
        let undefined = Undefined::new(self.setup.seed);
        if !self.engine.make_realistic(undefined) {
            let engine = self.kind;
            return Err(InputError(format!("the {engine} engine can't be realistic; use avr")));
        }
        self.hazards.undefined = Some(undefined);
        self.wander(self.now());
        Ok(())
    }

    /// Gives floating pins their next levels.
    pub(super) fn wander(&mut self, now: Cycles) {
        let Some(undefined) = self.hazards.undefined else { return };
        // The USB bridge holds the serial pins.
        let held = PinSet::of(Pin::RX) | PinSet::of(Pin::TX);
        let high = PinSet::from_mask(undefined.floating_levels(now) & PinSet::ALL.mask());
        self.engine.set_floating_levels(high.without(held));
        self.hazards.wanders_at = Some(Cycles((now.0 + 1).next_multiple_of(Undefined::STEP.0)));
    }

    pub(super) fn raise(&mut self, at: Cycles, hazard: Hazard) {
        match self.hazards.rulings.on(hazard.name) {
            Some(Ruling::Allow) => {}
            Some(Ruling::Deny) => self.deny(at, hazard),
            None => {
                let known = || self.hazards.raised.iter().filter(|(_, it)| it.name == hazard.name);
                if known().count() < MOST_OF_A_SORT
                    && known().all(|(_, it)| it.message != hazard.message)
                {
                    self.hazards.raised.push((at, hazard));
                }
            }
        }
    }

    fn deny(&mut self, at: Cycles, Hazard { name, message, help, place, source, .. }: Hazard) {
        if std::mem::replace(&mut self.is_stopped, true) {
            return;
        }
        let mut failure = self.failure(format!("{DENIAL}{name}]: {message}"), None);
        if let Some((file, line)) = place {
            (failure.file, failure.line, failure.source) = (file, Some(line), source);
        }
        failure.help = help;
        let failure = Box::new(failure);
        self.conversation.status = Status::Crashed;
        self.events.push((at, Event::Failed(failure.clone())));
        self.hazards.denied.get_or_insert(failure);
    }

    /// Passes on one of the two warnings that are hazards too.
    pub(super) fn raise_warning(&mut self, at: Cycles, warning: Warning) {
        let hazard = match warning {
            Warning::FloatingRead(pin) => self.floating_read(at, pin),
            Warning::Contention(pin, level) => Some(self.contention(at, pin, level)),
            _ => None,
        };
        if warning.hazard_name().and_then(|name| self.hazards.rulings.on(name)).is_none() {
            self.warn(at, warning);
        }
        hazard.into_iter().for_each(|hazard| self.raise(at, hazard));
    }

    /// Adds the line that is running, if the program has only just done this.
    pub(super) fn with_line(&self, at: Cycles, hazard: Hazard) -> Hazard {
        let is_fresh = self.hazards.is_running && self.now().saturating_sub(at) <= STOPPING;
        if !is_fresh || self.kind == EngineKind::Simavr {
            return hazard;
        }
        if let Ok((image, _, chip)) = self.debugged() {
            return self.with_place(image.own_place(chip), hazard);
        }
        let line = self.engine.acting_line().and_then(|line| self.file_line(line));
        let Failure { file, source, .. } = self.failure(String::new(), line);
        hazard.at(line.map(|line| (file, line)), source)
    }

    fn with_place(&self, place: Option<crate::debug::Place>, hazard: Hazard) -> Hazard {
        let source =
            place.as_ref().and_then(|place| self.program.debug_info().ok()?.text_of(place));
        let source = source.map(str::to_owned);
        hazard.at(place.map(|it| (it.file.display().to_string(), it.line)), source)
    }
}
