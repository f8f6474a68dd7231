//! The way between the host and the program: whole bytes through the USART, or bits on the pins.

use atmega328p::Cycles;
use atmega328p::io::{CLKPR, EIMSK, PCICR, PCMSK0, TIMSK1, UBRR0H, UBRR0L, UCSR0A};
use unosim_circuit::Hazard;

use super::Board;
use super::keyboard::Delivery;
use crate::wiring::{Baud, Heard};
use crate::{BoardTime, Input, InputError, Pin};

/// The board's control that holds the host's rate.
pub(super) const BAUD_CONTROL: &str = "baud";

/// The USART's fastest rate.
const FASTEST: u32 = 2_000_000;

/// A program that shows no sign of listening gets its input this long after it has started.
const START_UP_MS: u64 = 2000;

/// How often such a sign is looked for.
const POLL_MS: u64 = 1;

#[derive(Clone, Default)]
pub(super) struct SerialLink {
    started_at: Cycles,
    /// Whether the program is taken to listen to the host's pin.
    is_open: bool,
    has_warned_of_rate: bool,
    has_usart_spoken: bool,
}

impl SerialLink {
    pub fn restarted(&mut self, at: Cycles) {
        (self.started_at, self.is_open) = (at, false);
    }
}

impl Input {
    /// Has the host listen to the pin D1 and talk on D0 at this rate, whatever drives them.
    pub fn baud(rate: u32) -> Result<Self, InputError> {
        let value = checked(rate.into())?.0.into();
        Ok(Self::Control { part: String::new(), name: BAUD_CONTROL.into(), value })
    }
}

fn checked(rate: f64) -> Result<Baud, InputError> {
    if (1.0..=FASTEST.into()).contains(&rate) && rate.fract() == 0.0 {
        return Ok(Baud(rate as u32));
    }
    Err(InputError(format!("a baud rate is a whole number from 1 to {FASTEST}, and not {rate}")))
}

impl Board {
    /// The rate that [`Input::baud`] has set.
    pub fn baud(&self) -> Option<u32> {
        self.wiring.host.chosen_baud.map(|baud| baud.0)
    }

    pub(super) fn set_baud(&mut self, rate: f64) -> Result<(), InputError> {
        self.wiring.host.chosen_baud = Some(checked(rate)?);
        Ok(())
    }

    /// Whether a receiver would take a byte that is sent now.
    pub(super) fn is_listening(&self) -> bool {
        self.wiring.host.talks.is_some() || self.engine.serial_frame().is_some()
    }

    /// Starts the next queued byte if it may go, and says when to come back.
    pub(super) fn send_keys(&mut self, now: Cycles) -> Option<Cycles> {
        self.keyboard.tidy(&mut *self.engine);
        if self.keyboard.len() == 0 {
            return None;
        }
        let (usart, host) = (self.engine.serial_frame(), self.wiring.host.baud());
        let meets_usart =
            usart.is_some() && self.wiring.host.talks.is_none_or(|pin| pin == Pin::RX);
        // Only the chip's own USART samples the pin.
        let pin = self.wiring.host.talks.filter(|_| !meets_usart || self.engine.chip().is_some());
        if let Some(pin) = pin
            && !(meets_usart || self.is_listening_on(pin, now))
        {
            let poll = Cycles::from_millis(POLL_MS).0;
            return Some(Cycles((now.0 / poll + 1) * poll));
        }
        let frame = if pin.is_some() { host.frame() } else { usart? };
        if let Some((mut byte, delivery)) = self.keyboard.take(now, frame) {
            self.note_input();
            let other_rate = if meets_usart { self.check_usart_rate(now) } else { None };
            if pin.is_some() {
                self.wiring.host.send(now, byte);
            } else {
                byte = other_rate.map_or(byte, |rate| rate.misread(byte, host));
                match delivery {
                    Delivery::TypedAhead => self.engine.serial_receive(byte),
                    Delivery::OnRequest => self.engine.serial_pipe(byte),
                }
            }
        }
        self.keyboard.busy_until(now)
    }

    /// Bytes that are sent before a software receiver has begun would be lost.
    fn is_listening_on(&mut self, pin: Pin, now: Cycles) -> bool {
        self.serial.is_open |= self.has_interrupt_on(pin)
            || now >= self.serial.started_at + Cycles::from_millis(START_UP_MS);
        self.serial.is_open
    }

    fn has_interrupt_on(&self, pin: Pin) -> bool {
        const ICIE1: u8 = 5;
        let Some(chip) = self.engine.chip() else { return false };
        let is_set = |register: u8, bit: u8| chip.peek(register.into()) >> bit & 1 != 0;
        let (group, bit) = match pin.number() {
            number @ ..8 => (2, number),
            number @ ..14 => (0, number - 8),
            number => (1, number - 14),
        };
        (is_set(PCICR, group) && is_set(PCMSK0 + group, bit))
            || match pin.number() {
                number @ (2 | 3) => is_set(EIMSK, number - 2),
                8 => is_set(TIMSK1, ICIE1),
                _ => false,
            }
    }

    /// The USART has finished a byte.
    pub(super) fn usart_sent(&mut self, at: Cycles, byte: u8) {
        self.wiring.host.heard_usart();
        let is_first = !std::mem::replace(&mut self.serial.has_usart_spoken, true);
        match self.wiring.host.listens {
            None => self.heard(at, byte),
            Some(Pin::TX) => drop(self.check_usart_rate(at)),
            Some(pin) if is_first => {
                let message = format!(
                    "the USART's output on D1 is not shown, since the diagram's serial monitor \
                     listens to {pin}"
                );
                self.note_hazard(at, "unheard-serial", message);
            }
            Some(_) => {}
        }
    }

    /// What the program has printed and the host is yet to hear, as far as that can be told.
    pub(crate) fn unsent_serial(&self) -> Vec<u8> {
        let host = &self.wiring.host;
        let is_understood = |rate: &Baud| match host.listens {
            None => true,
            Some(pin) => pin == Pin::TX && host.baud().agrees_with(*rate),
        };
        let rate = self.usart_rate().filter(is_understood);
        rate.map(|rate| self.engine.unsent_serial(rate.frame())).unwrap_or_default()
    }

    pub(super) fn host_heard(&mut self, at: Cycles, heard: Heard) {
        match (heard, self.wiring.host.listens) {
            (Heard::Byte(byte), _) => {
                // A program that speaks has set its port up.
                self.serial.is_open = true;
                self.heard(at, byte);
            }
            (Heard::OtherRate(rate), Some(pin)) => self.warn_of_rate(at, &pin.to_string(), rate),
            // The wiring may have seen these edges before the USART's bytes were reported.
            (Heard::OtherRate(_), None) if self.serial.has_usart_spoken => {}
            (Heard::OtherRate(Baud(rate)), None) => {
                let message = format!(
                    "D1 carries text at {rate} baud that does not come from the USART, and so is \
                     not shown; to hear it, give `--baud {rate}`, or `baud: {rate}` in a scenario"
                );
                self.note_hazard(at, "unheard-serial", message);
            }
        }
    }

    /// A program may halt as soon as its last stop bit has begun.
    pub(super) fn finish_hearing(&mut self, at: Cycles) {
        if let Some(byte) = self.wiring.host.finish_frame() {
            self.heard(at, byte);
        }
    }

    /// The USART's rate, if the host has one of its own that is too far from it.
    fn check_usart_rate(&mut self, at: Cycles) -> Option<Baud> {
        let host = self.wiring.host.chosen_baud?;
        let rate = self.usart_rate().filter(|rate| !host.agrees_with(*rate))?;
        self.warn_of_rate(at, "the USART", rate);
        Some(rate)
    }

    fn usart_rate(&self) -> Option<Baud> {
        const U2X: u8 = 0x02;
        let Some(chip) = self.engine.chip() else {
            return Some(Baud::of_bit(self.engine.serial_bit()?.0 as f64));
        };
        let read = |register: u8| chip.peek(register.into());
        let divisor = u32::from(u16::from_le_bytes([read(UBRR0L), read(UBRR0H)])) + 1;
        let samples = if read(UCSR0A) & U2X != 0 { 8 } else { 16 };
        Some(Baud::of_bit(f64::from((divisor * samples) << (read(CLKPR) & 0x0F).min(8))))
    }

    fn warn_of_rate(&mut self, at: Cycles, speaker: &str, Baud(rate): Baud) {
        if !std::mem::replace(&mut self.serial.has_warned_of_rate, true) {
            let message = format!(
                "{speaker} runs at {rate} baud and the host at {}, so bytes are garbled; give both \
                 one rate, with `--baud` or a scenario's `baud` for the host",
                self.wiring.host.baud().0
            );
            self.note_hazard(at, "baud-mismatch", message);
        }
    }

    fn note_hazard(&mut self, at: Cycles, name: &'static str, message: String) {
        self.raise(at, Hazard::with_cure(name, message));
    }
}
