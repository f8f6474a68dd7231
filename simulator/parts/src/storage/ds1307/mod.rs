//! The DS1307 real-time clock, on I²C. It counts board time.

mod calendar;

use unosim_circuit::bus::{I2c, RegisterPort, Registers};
use unosim_circuit::{Attribute, CLOCK_HZ, Context, Cycles, Device, Kind, Settings, legs};

use self::calendar::Calendar;
use crate::date;

legs! {
    SDA: OpenDrain "sda" => "A4";
    SCL: OpenDrain "scl" => "A5";
    SQW: OpenDrain "sqw";
    GND: Ground "gnd";
    VCC: Supply "vcc" | "5V";
}

pub(super) static KIND: Kind = Kind::new("ds1307", LEGS, build)
    .types(&["wokwi-ds1307"])
    .summary(
        "A DS1307 real-time clock at I²C address 0x68, with its battery. It counts board time from \
         `initTime`: `now`, `0` for the start of 2000, or a time such as `2024-02-29T12:00:00`.",
    )
    .attributes(&[Attribute::parsed("initTime", "now", read_time)])
    .with_date()
    .nonvolatile();

const I2C_ADDRESS: u8 = 0x68;

const SECONDS: u8 = 0x00;
const YEAR: u8 = 0x06;
const CONTROL: u8 = 0x07;
const RAM: u8 = 0x08;
const LAST: u8 = 0x3f;

// In `CONTROL`.
const OUT: u8 = 0x80;
const SQWE: u8 = 0x10;
const RATE: u8 = 0x03;
const RATES_HZ: [u64; 4] = [1, 4096, 8192, 32_768];

/// What `initTime` reads as when it is `now`. Other times are seconds since the start of 1970.
const NOW: f64 = 0.0;

fn read_time(text: &str) -> Result<f64, String> {
    if text.eq_ignore_ascii_case("now") {
        return Ok(NOW);
    }
    date::parse(if text == "0" { "2000-01-01" } else { text }).map(|seconds| seconds as f64)
}

/// The clock chip.
#[derive(Clone)]
pub struct Ds1307 {
    port: RegisterPort,
    clock: Clock,
    /// Whether the calendar has yet to take the board's start time.
    awaits_start_time: bool,
}

#[derive(Clone)]
struct Clock {
    /// The time as it was when it was last latched.
    calendar: Calendar,
    second_began: Cycles,
    control: u8,
    ram: [u8; (LAST + 1 - RAM) as usize],
    is_sqw_wired: bool,
}

fn build(settings: &Settings) -> Box<dyn Device> {
    let time = settings.number("initTime");
    let clock = Clock {
        calendar: Calendar::at(time as i64),
        second_began: Cycles::ZERO,
        control: RATE,
        ram: [0; _],
        is_sqw_wired: settings.is_wired(SQW),
    };
    Box::new(Ds1307 {
        port: RegisterPort::new(SDA, SCL, I2C_ADDRESS),
        clock,
        awaits_start_time: time == NOW,
    })
}

impl Clock {
    /// The square wave falls as each second begins.
    fn drive_sqw(&self, context: &mut Context) {
        context.cancel_wake();
        if self.control & SQWE == 0 {
            return context.set(SQW, self.control & OUT != 0);
        }
        if self.calendar.is_halted() || !self.is_sqw_wired {
            return context.set(SQW, true);
        }
        let edges_a_second = 2 * RATES_HZ[usize::from(self.control & RATE)];
        let into_second = (context.now() - self.second_began).0 % CLOCK_HZ;
        let edges = into_second * edges_a_second / CLOCK_HZ;
        context.set(SQW, edges % 2 == 1);
        context.wake_after(Cycles(((edges + 1) * CLOCK_HZ).div_ceil(edges_a_second) - into_second));
    }
}

impl Registers for Clock {
    fn latch(&mut self, context: &mut Context) {
        let seconds = (context.now() - self.second_began).0 / CLOCK_HZ;
        self.second_began += Cycles(seconds * CLOCK_HZ);
        if !self.calendar.is_halted() {
            self.calendar.add_seconds(seconds);
        }
    }

    fn read(&mut self, context: &mut Context, address: u8) -> u8 {
        if address == LAST {
            self.latch(context);
        }
        match address & LAST {
            address @ SECONDS..=YEAR => self.calendar.read(address),
            CONTROL => self.control,
            address => self.ram[usize::from(address - RAM)],
        }
    }

    fn write(&mut self, context: &mut Context, address: u8, value: u8) {
        match address & LAST {
            SECONDS => {
                self.calendar.write(SECONDS, value);
                self.second_began = context.now();
            }
            address @ ..=YEAR => self.calendar.write(address, value),
            CONTROL => self.control = value & (OUT | SQWE | RATE),
            address => self.ram[usize::from(address - RAM)] = value,
        }
        self.drive_sqw(context);
    }

    fn after(&self, address: u8) -> u8 {
        address.wrapping_add(1) & LAST
    }
}

impl Ds1307 {
    /// The date and the time that it would give now.
    pub fn time(&self, now: Cycles) -> [String; 2] {
        let mut calendar = self.clock.calendar;
        if !calendar.is_halted() {
            calendar.add_seconds(now.saturating_sub(self.clock.second_began).0 / CLOCK_HZ);
        }
        calendar.in_words()
    }
}

impl Device for Ds1307 {
    fn start(&mut self, context: &mut Context) {
        if std::mem::take(&mut self.awaits_start_time) {
            self.clock.calendar = Calendar::at(context.start_time());
        }
        self.port.reset();
        self.clock.drive_sqw(context);
    }

    fn legs_changed(&mut self, context: &mut Context) {
        self.port.poll(context, &mut self.clock);
    }

    fn i2c(&self) -> Option<&I2c> {
        Some(self.port.i2c())
    }

    fn wake(&mut self, context: &mut Context) {
        self.clock.drive_sqw(context);
    }
}
