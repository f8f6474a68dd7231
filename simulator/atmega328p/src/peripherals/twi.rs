//! The two-wire interface as a master, bit by bit on its open-drain pins.
//!
//! It goes by the levels on the lines, and a line that nothing holds is high. Every job is made of
//! clock pulses: SCL is low for half a period, is released, and is high for half a period from
//! when it really rises. Most edges of a byte can be [put off](super::whole_bytes).

use super::ports::{Owner, Takeover};
use crate::cycles::Clocks;
use crate::hazards::Sign;
use crate::io::*;
use crate::schedule::Alarm;
use crate::wires::TwiByte;
use crate::{Chip, Cycles, Port, PortPin};

// TWCR
const TWINT: u8 = 0x80;
const TWEA: u8 = 0x40;
const TWSTA: u8 = 0x20;
const TWSTO: u8 = 0x10;
const TWWC: u8 = 0x08;
const TWEN: u8 = 0x04;
// TWSR
const TWPS: u8 = 0x03;

// Status codes. Each refusal is the acknowledged code plus NOT_ACKNOWLEDGED.
const BUS_ERROR: u8 = 0x00;
const START: u8 = 0x08;
const REPEATED_START: u8 = 0x10;
const WRITE_ADDRESS: u8 = 0x18;
const DATA_SENT: u8 = 0x28;
const ARBITRATION_LOST: u8 = 0x38;
const READ_ADDRESS: u8 = 0x40;
const DATA_RECEIVED: u8 = 0x50;
const NOT_ACKNOWLEDGED: u8 = 0x08;
const NO_STATUS: u8 = 0xf8;

const SDA: PortPin = PortPin::new(Port::C, 4);
const SCL: PortPin = PortPin::new(Port::C, 5);
const LINES: u32 = SDA.mask() | SCL.mask();

/// How long SDA stays as it is after SCL falls. The shortest half period is twice this.
const DATA_HOLD: Clocks = 4;
/// Eight bits and an acknowledgement.
const PULSES: u8 = 9;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Job {
    Start,
    Stop,
    /// A byte, which ends in this status if it is acknowledged.
    Byte(u8),
}

/// What is going on, until the alarm or a change on the bus ends it.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Phase {
    #[default]
    Idle,
    /// A START waits for the bus.
    BusBusy,
    /// The bus must stay free for a period before a START.
    BusFree,
    /// SDA has fallen for a START, and SCL is still high.
    Started,
    /// SCL is low, and SDA is about to change.
    Hold,
    Low,
    /// SCL is released, but something else holds it low.
    Stretched,
    High,
}

#[derive(Clone, Default)]
pub(super) struct Twi {
    job: Option<Job>,
    phase: Phase,
    /// The clock pulses of this byte that are over.
    pulses: u8,
    /// Nine bits: those to send leave at the top, as those on the bus enter at the bottom.
    shifter: u16,
    /// The last status, while it owns the bus.
    status: Option<u8>,
    /// Between anyone's START and the next STOP.
    bus_is_taken: bool,
    sda_low: bool,
    scl_low: bool,
}

impl Twi {
    /// Whether SDA is to be low for the coming clock pulse.
    fn wants_sda_low(&self) -> bool {
        match self.job {
            Some(Job::Byte(_)) => self.shifter & 0x100 == 0,
            Some(Job::Stop) => true,
            Some(Job::Start) | None => false,
        }
    }

    /// Whether this pulse's bit is the master's to send, and not the target's.
    fn is_sending(&self) -> bool {
        match self.job {
            Some(Job::Byte(status)) => (status == DATA_RECEIVED) == (self.pulses == PULSES - 1),
            _ => true,
        }
    }
}

impl Chip {
    /// SDA and SCL, while the TWI has them.
    pub(super) fn twi_lines(&self) -> u32 {
        self.takeover(Owner::Twi).valued
    }

    pub(crate) fn write_twi(&mut self, address: u8, value: u8) {
        match address {
            TWSR => self.core[TWSR] = self.core[TWSR] & !TWPS | value & TWPS,
            TWDR => {
                self.assign(TWCR, TWWC, !self.any(TWCR, TWINT));
                if self.any(TWCR, TWINT) {
                    self.core[TWDR] = value;
                }
            }
            TWCR => self.write_twi_control(value),
            _ => self.core[address] = value,
        }
        let answers = self.core[TWCR] & (TWEA | TWEN) == TWEA | TWEN;
        if answers && !matches!(self.core[TWAR], 0 | 0xfe) {
            self.warn_unmodelled("TWI as a slave");
        }
    }

    fn write_twi_control(&mut self, value: u8) {
        let was_on = self.any(TWCR, TWEN);
        self.core[TWCR] = value & !(TWINT | TWWC) | self.core[TWCR] & (TWWC | TWINT & !value);
        if value & TWEN == 0 || !was_on {
            self.end_twi_job();
            self.units.twi = Twi::default();
            self.show_twi_status(NO_STATUS);
            self.drive_twi_pins();
            // What the lines did as it took them over was no START.
            self.units.twi.bus_is_taken = false;
        }
        if self.units.twi.phase == Phase::BusBusy && value & TWSTA == 0 {
            self.end_twi_job();
        }
        if value & (TWINT | TWEN) == TWINT | TWEN && self.units.twi.job.is_none() {
            self.start_twi_job();
        }
    }

    fn show_twi_status(&mut self, status: u8) {
        self.core[TWSR] = self.core[TWSR] & TWPS | status;
    }

    fn twi_half_period(&self) -> Clocks {
        8 + (Clocks::from(self.core[TWBR]) << (2 * (self.core[TWSR] & TWPS)))
    }

    fn enter_twi_phase(&mut self, phase: Phase, length: Clocks) {
        self.units.twi.phase = phase;
        self.set_alarm(Alarm::Twi, length);
    }

    fn start_twi_job(&mut self) {
        self.show_twi_status(NO_STATUS);
        if self.units.twi.status.is_none() {
            self.core[TWCR] &= !TWSTO;
        }
        let byte = self.core[TWDR];
        let job = match self.units.twi.status {
            _ if self.any(TWCR, TWSTO) => Job::Stop,
            _ if self.any(TWCR, TWSTA) => Job::Start,
            None => return,
            Some(START | REPEATED_START) if byte & 1 == 0 => Job::Byte(WRITE_ADDRESS),
            Some(START | REPEATED_START) => Job::Byte(READ_ADDRESS),
            Some(..READ_ADDRESS) => Job::Byte(DATA_SENT),
            Some(_) => Job::Byte(DATA_RECEIVED),
        };
        self.units.twi.shifter = match job {
            Job::Byte(DATA_RECEIVED) => 0x1fe | u16::from(!self.any(TWCR, TWEA)),
            _ => u16::from(byte) << 1 | 1,
        };
        (self.units.twi.job, self.units.twi.pulses) = (Some(job), 0);
        if self.units.twi.status.is_some() {
            self.begin_twi_pulse();
            if let Job::Byte(status) = job {
                self.put_off_twi_bits(status == DATA_RECEIVED);
            }
        } else {
            self.await_free_bus();
        }
    }

    /// Puts off all edges until SCL falls after the eighth bit, where a target may answer.
    fn put_off_twi_bits(&mut self, is_read: bool) {
        if !(is_read && self.units.twi.sda_low)
            && self.may_put_off(LINES, 0)
            && self.link.wires().is_some_and(|wires| wires.takes_twi_byte(is_read))
            && let Some(first_wait) = self.schedule.remaining(Alarm::Twi, self.core.clock)
        {
            self.put_off_edges(Alarm::Twi, first_wait, 16 * self.twi_half_period());
        }
    }

    /// Skips seven pulses, and makes the eighth rise of SCL. That sets the alarm for now again.
    fn skip_twi_bits(&mut self) {
        let (now, half) = (self.core.clock, self.twi_half_period());
        let (clock, twi) = (&self.system_clock, &self.units.twi);
        let byte = TwiByte {
            start: clock.cycles_at(now - 16 * half),
            half_period: clock.cycles_in(half),
            hold: if twi.is_sending() { clock.cycles_in(DATA_HOLD) } else { Cycles::ZERO },
            bits: (twi.shifter >> 1) as u8,
        };
        let Some((wires, _)) = self.link.at(byte.start) else { return };
        let seen = wires.skip_twi_bits(byte);
        let twi = &mut self.units.twi;
        (twi.shifter, twi.pulses) = (twi.shifter << 7 | u16::from(seen >> 1), 7);
        (twi.sda_low, twi.scl_low, twi.phase) = (twi.wants_sda_low(), false, Phase::Stretched);
        self.core.clock = now - half;
        self.drive_twi_pins();
        self.core.clock = now;
    }

    fn end_twi_job(&mut self) {
        (self.units.twi.job, self.units.twi.phase) = (None, Phase::Idle);
        self.schedule.cancel(Alarm::Twi);
    }

    fn await_free_bus(&mut self) {
        if !self.units.twi.bus_is_taken && self.level(SDA) && self.level(SCL) {
            self.enter_twi_phase(Phase::BusFree, 2 * self.twi_half_period());
        } else {
            self.units.twi.phase = Phase::BusBusy;
            self.schedule.cancel(Alarm::Twi);
        }
    }

    fn begin_twi_pulse(&mut self) {
        let twi = &mut self.units.twi;
        twi.scl_low = true;
        if twi.wants_sda_low() != twi.sda_low {
            self.enter_twi_phase(Phase::Hold, DATA_HOLD);
        } else {
            self.enter_twi_phase(Phase::Low, self.twi_half_period());
        }
    }

    /// Ends a START or a byte. SCL stays low until the program says how to go on.
    fn complete_twi_job(&mut self, status: u8) {
        let twi = &mut self.units.twi;
        (twi.job, twi.status, twi.scl_low) = (None, Some(status), true);
        if twi.sda_low && !matches!(status, START | REPEATED_START) {
            self.enter_twi_phase(Phase::Hold, DATA_HOLD);
        } else {
            twi.phase = Phase::Idle;
        }
        self.show_twi_status(status);
        self.core[TWCR] |= TWINT;
    }

    /// Gives up the bus. Both lines are released already, or the cause could not have been seen.
    fn fail_twi_job(&mut self, status: u8) {
        self.end_twi_job();
        self.units.twi.status = None;
        self.show_twi_status(status);
        self.core[TWCR] |= TWINT;
        self.refresh_interrupts();
    }

    /// The end of a phase. The pins move last, as the bus may answer at once.
    pub(crate) fn on_twi(&mut self) {
        if self.ends_whole_byte() {
            return self.skip_twi_bits();
        }
        let half_period = self.twi_half_period();
        let twi = &mut self.units.twi;
        match (twi.phase, twi.job) {
            (Phase::Hold, None) => (twi.sda_low, twi.phase) = (false, Phase::Idle),
            (Phase::Hold, Some(_)) => {
                twi.sda_low = twi.wants_sda_low();
                self.enter_twi_phase(Phase::Low, half_period - DATA_HOLD);
            }
            (Phase::Low, _) => (twi.scl_low, twi.phase) = (false, Phase::Stretched),
            (Phase::BusFree, _) | (Phase::High, Some(Job::Start)) => {
                twi.sda_low = true;
                self.enter_twi_phase(Phase::Started, half_period);
            }
            (Phase::Started, _) => {
                let status = twi.status.map_or(START, |_| REPEATED_START);
                self.complete_twi_job(status);
            }
            (Phase::High, Some(Job::Stop)) => return self.finish_stop(),
            (Phase::High, Some(Job::Byte(acknowledged))) => {
                twi.pulses += 1;
                if twi.pulses == PULSES {
                    let status = acknowledged + NOT_ACKNOWLEDGED * (twi.shifter & 1) as u8;
                    self.core[TWDR] = (twi.shifter >> 1) as u8;
                    self.complete_twi_job(status);
                    if status != acknowledged
                        && matches!(acknowledged, WRITE_ADDRESS | READ_ADDRESS)
                    {
                        self.give_sign(Sign::Refused(self.core[TWDR] >> 1));
                    }
                } else {
                    self.begin_twi_pulse();
                }
            }
            (Phase::Idle | Phase::BusBusy | Phase::Stretched, _) | (Phase::High, None) => {}
        }
        self.drive_twi_pins();
    }

    fn finish_stop(&mut self) {
        self.end_twi_job();
        (self.units.twi.status, self.units.twi.sda_low) = (None, false);
        self.core[TWCR] &= !TWSTO;
        self.drive_twi_pins();
        self.start_twi_job();
    }

    /// Follows the bus. It never moves a pin itself, since it is called as the pins move.
    pub(super) fn sense_twi_lines(&mut self, changed: u32) {
        let (sda, scl) = (self.level(SDA), self.level(SCL));
        let is_start_or_stop = scl && changed & SCL.mask() == 0;
        let twi = &mut self.units.twi;
        if is_start_or_stop {
            twi.bus_is_taken = !sda;
        }
        match (twi.phase, twi.job) {
            (Phase::BusBusy | Phase::BusFree, _) => self.await_free_bus(),
            (Phase::Stretched, _) if scl => {
                if twi.is_sending() && !twi.sda_low && !sda {
                    return self.fail_twi_job(ARBITRATION_LOST);
                }
                twi.shifter = twi.shifter << 1 | u16::from(sda);
                self.enter_twi_phase(Phase::High, self.twi_half_period());
            }
            (Phase::High, Some(Job::Byte(_))) if is_start_or_stop => self.fail_twi_job(BUS_ERROR),
            // A START or a STOP can only be made while SCL is high.
            (Phase::High, Some(Job::Start | Job::Stop)) if !scl => {
                twi.phase = Phase::Stretched;
                self.schedule.cancel(Alarm::Twi);
            }
            // The master with the shortest high time ends the pulse for all.
            (Phase::High | Phase::Started, _) if !scl => self.set_alarm(Alarm::Twi, 0),
            _ => {}
        }
    }

    fn drive_twi_pins(&mut self) {
        let twi = &self.units.twi;
        let low = (SDA.mask() * u32::from(twi.sda_low)) | (SCL.mask() * u32::from(twi.scl_low));
        let both = if self.any(TWCR, TWEN) { LINES } else { 0 };
        self.take_over(Owner::Twi, Takeover { valued: both, high: 0, inputs: both, outputs: low });
    }
}
