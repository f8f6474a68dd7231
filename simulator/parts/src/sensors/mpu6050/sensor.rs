//! Sampling, the FIFO and interrupts.
//!
//! Samples are alike until a control or a register changes, so they are taken in a batch whenever
//! anything could tell. Only a wired and enabled INT leg wakes the part for each one.

use std::collections::VecDeque;

use unosim_circuit::bus::Registers;
use unosim_circuit::{BoardTime, Context, Cycles, Output};

use super::INT;
use super::map::*;
use super::measure::{Sample, Stimulus, measure};
use super::motion::MotionDetector;

const FIFO_BYTES: usize = 1024;
/// The bit of `FIFO_EN` for each word of a sample.
const FIFO_SOURCES: [u8; 7] = [0x08, 0x08, 0x08, 0x80, 0x40, 0x20, 0x10];
/// In the low-power cycle: 1.25, 5, 20 and 40 Hz.
const CYCLE_MILLIS: [u64; 4] = [800, 200, 50, 25];
const PULSE_MICROS: u64 = 50;

#[derive(Clone)]
pub struct Sensor {
    page: Page,
    stimulus: Stimulus,
    sample: Sample,
    /// The sample as it was when the transfer began.
    latched: Sample,
    last_sample_at: Cycles,
    fifo: VecDeque<u8>,
    motion: MotionDetector,
    is_int_wired: bool,
    pulse_ends: Cycles,
}

impl Sensor {
    pub fn new(stimulus: Stimulus, is_int_wired: bool) -> Self {
        Self {
            page: Page::at_reset(),
            stimulus,
            sample: Sample::default(),
            latched: Sample::default(),
            last_sample_at: Cycles::ZERO,
            fifo: VecDeque::new(),
            motion: MotionDetector::default(),
            is_int_wired,
            pulse_ends: Cycles::ZERO,
        }
    }

    pub fn reset(&mut self, stimulus: Stimulus) {
        *self = Self::new(stimulus, self.is_int_wired);
    }

    pub fn is_awake(&self) -> bool {
        !self.page.has(PWR_MGMT_1, SLEEP) && !self.page.has(PWR_MGMT_1, CLKSEL)
    }

    pub fn set_stimulus(&mut self, context: &mut Context, stimulus: Stimulus) {
        self.catch_up(context);
        self.motion.step(
            &self.page,
            context.now(),
            self.stimulus.acceleration,
            stimulus.acceleration,
        );
        self.stimulus = stimulus;
    }

    /// Takes the samples that are due.
    pub fn catch_up(&mut self, context: &mut Context) {
        let (now, period) = (context.now(), self.sample_period());
        let count = (now - self.last_sample_at).0 / period.0;
        if !self.is_awake() {
            self.last_sample_at = now;
        } else if count > 0 {
            let first = self.last_sample_at + period;
            self.last_sample_at += Cycles(count * period.0);
            measure(&self.page, &self.stimulus, &mut self.sample);
            let events = DATA_RDY_INT | self.fill_fifo(count) | self.detect_motion(first);
            self.page[INT_STATUS] |= events;
            if events & self.page[INT_ENABLE] != 0 {
                self.pulse_ends = self.last_sample_at + Cycles::from_micros(PULSE_MICROS);
            }
        }
        self.drive_int(context);
    }

    fn sample_period(&self) -> Cycles {
        if self.page.has(PWR_MGMT_1, CYCLE) {
            return Cycles::from_millis(CYCLE_MILLIS[usize::from(self.page[PWR_MGMT_2] >> 6)]);
        }
        let is_filtered = (1..7).contains(&(self.page[CONFIG] & 7));
        let micros = if is_filtered { 1000 } else { 125 };
        Cycles::from_micros(micros * (1 + u64::from(self.page[SMPLRT_DIV])))
    }

    /// Gives the interrupt that this causes, if any.
    fn fill_fifo(&mut self, samples: u64) -> u8 {
        if !self.page.has(USER_CTRL, USER_FIFO_EN) {
            return 0;
        }
        let words = self.sample.iter().zip(FIFO_SOURCES).filter(|it| self.page.has(FIFO_EN, it.1));
        let frame: Vec<_> = words.flat_map(|(word, _)| word.to_be_bytes()).collect();
        // Once it overflows, further frames would only replace identical ones.
        let enough = FIFO_BYTES.checked_div(frame.len()).map_or(0, |frames| frames as u64 + 1);
        (0..samples.min(enough)).for_each(|_| self.fifo.extend(&frame));
        let excess = self.fifo.len().saturating_sub(FIFO_BYTES);
        self.fifo.drain(..excess);
        if excess > 0 { FIFO_OFLOW_INT } else { 0 }
    }

    /// Gives the interrupt that this causes, if any.
    fn detect_motion(&mut self, first_sample_at: Cycles) -> u8 {
        if !self.page.has(INT_ENABLE, MOT_INT) {
            return 0;
        }
        let axes = self.motion.detect(&self.page, first_sample_at, self.last_sample_at);
        self.page[MOT_DETECT_STATUS] |= axes;
        if axes != 0 { MOT_INT } else { 0 }
    }

    fn drive_int(&self, context: &mut Context) {
        let is_latching = self.page.has(INT_PIN_CFG, LATCH_INT_EN);
        let is_active = if is_latching {
            self.page[INT_STATUS] & self.page[INT_ENABLE] != 0
        } else {
            context.now() < self.pulse_ends
        };
        let output = match is_active != self.page.has(INT_PIN_CFG, INT_LEVEL) {
            true if self.page.has(INT_PIN_CFG, INT_OPEN) => Output::Open,
            true => Output::High,
            false => Output::Low,
        };
        context.drive(INT, output);
        if is_active && !is_latching {
            context.wake_at(self.pulse_ends);
        } else if !is_active && self.is_int_wired && self.is_awake() && self.page[INT_ENABLE] != 0 {
            context.wake_at(self.last_sample_at + self.sample_period());
        } else {
            context.cancel_wake();
        }
    }
}

impl Registers for Sensor {
    fn latch(&mut self, context: &mut Context) {
        self.catch_up(context);
        self.latched = self.sample;
    }

    fn read(&mut self, context: &mut Context, address: u8) -> u8 {
        let address = address & 0x7f;
        let value = match address {
            ACCEL_XOUT_H..=GYRO_ZOUT_L => {
                let index = usize::from(address - ACCEL_XOUT_H);
                self.latched[index / 2].to_be_bytes()[index % 2]
            }
            MOT_DETECT_STATUS => std::mem::take(&mut self.page[address]),
            FIFO_COUNT_H => {
                let [high, low] = (self.fifo.len() as u16).to_be_bytes();
                self.page[FIFO_COUNT_L] = low;
                high
            }
            FIFO_R_W => {
                // An empty FIFO gives its last byte again.
                self.page[address] = self.fifo.pop_front().unwrap_or(self.page[address]);
                self.page[address]
            }
            _ => self.page[address],
        };
        if address == INT_STATUS || self.page.has(INT_PIN_CFG, INT_RD_CLEAR) {
            self.page[INT_STATUS] = 0;
            self.drive_int(context);
        }
        value
    }

    fn write(&mut self, context: &mut Context, address: u8, value: u8) {
        self.catch_up(context);
        match address & 0x7f {
            PWR_MGMT_1 if value & DEVICE_RESET != 0 => self.reset(self.stimulus),
            USER_CTRL => {
                self.page[USER_CTRL] = value & !USER_RESETS;
                if value & FIFO_RESET != 0 {
                    self.fifo.clear();
                }
                if value & SIG_COND_RESET != 0 {
                    self.sample = Sample::default();
                }
            }
            ACCEL_CONFIG => {
                // The filter goes on from where its old cut-off has brought it.
                self.motion.step(&self.page, context.now(), [0.0; 3], [0.0; 3]);
                self.page[ACCEL_CONFIG] = value;
            }
            MEM_R_W if value != 0 => context.warn(
                "not-simulated",
                "is sent a program for its motion processor (DMP), which unosim does not simulate; \
                 read the accelerations and rotations instead",
            ),
            FIFO_R_W if self.fifo.len() < FIFO_BYTES => self.fifo.push_back(value),
            I2C_MST_STATUS
            | INT_STATUS..=MOT_DETECT_STATUS
            | SIGNAL_PATH_RESET
            | FIFO_COUNT_H.. => {}
            _ => self.page[address] = value,
        }
        self.drive_int(context);
    }

    fn after(&self, address: u8) -> u8 {
        if address & 0x7f == FIFO_R_W { address } else { address.wrapping_add(1) }
    }
}
