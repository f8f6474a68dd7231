//! Character LCDs with an HD44780, on their own legs or behind a PCF8574.

mod controller;
mod rom;
mod screenshot;

use unosim_circuit::bus::{I2c, I2cEvent};
use unosim_circuit::{
    Attribute, BoardTime, Context, Cycles, Device, Kind, Leg, Light, Link, Output, Path, Pixels,
    Quantity, Rgb, Settings, Volts, legs,
};

use self::controller::{Controller, Register, TooSoon};
use self::screenshot::Colors;

legs! {
    RS: Input "rs";
    RW: Input "rw" | "R/W" => "GND";
    ENABLE: Input "e" | "EN" | "enable";
    D0: ThreeState "d0";
    D1: ThreeState "d1";
    D2: ThreeState "d2";
    D3: ThreeState "d3";
    D4: ThreeState "d4";
    D5: ThreeState "d5";
    D6: ThreeState "d6";
    D7: ThreeState "d7";
    CONTRAST: Unused "v0" | "VO";
    ANODE: Diode "a" => "5V";
    CATHODE: Diode "k" => "GND";
    SDA: OpenDrain "sda" => "A4";
    SCL: OpenDrain "scl" => "A5";
    VCC: Supply "vcc" | "VDD";
    GND: Ground "gnd" | "VSS";
}

const ATTRIBUTES: &[Attribute] = &[
    Attribute::choice("pins", &["auto", "full", "i2c", "none"]),
    Attribute::number("i2cAddress", 0.0..=127.0, "0x27").aliases(&["i2c-address", "address"]),
    Attribute::choice("variant", &["A00", "A02"]),
    Attribute::picture("color", "black"),
    Attribute::picture("background", "green"),
];
const READINGS: &[Quantity] = &[Quantity::new("backlight", 0.0..=1.0, 0.0)];

const fn lcd(kind: Kind) -> Kind {
    kind.attributes(ATTRIBUTES)
        .readings(READINGS)
        .with_text()
        .with_pixels()
        .uses_leg(uses_leg)
        .compared_by(screenshot::compare)
}

pub(super) static KIND_1602: Kind =
    lcd(Kind::new("lcd1602", LEGS, |it| build(it, 16, 2))).types(&["wokwi-lcd1602"]).summary(
        "A 16×2 character LCD with an HD44780. It is parallel, with 4 or 8 data legs, if those \
         are wired or `pins` is `full`, and otherwise on I²C behind a PCF8574. The contrast is \
         always right.",
    );

pub(super) static KIND_2004: Kind = lcd(Kind::new("lcd2004", LEGS, |it| build(it, 20, 4)))
    .types(&["wokwi-lcd2004"])
    .summary("A 20×4 character LCD, and otherwise the same as `lcd1602`.");

/// The backlight's LED, with the module's own resistor.
const BACKLIGHT: Path = Path::Diode { forward: Volts(2.8), ohms: 120.0 };
/// The datasheet asks for 230 ns.
const SHORTEST_PULSE: Cycles = Cycles(3);

fn has_backpack(settings: &Settings) -> bool {
    let is_parallel = (RS.index()..=D7.index()).any(|leg| settings.is_wired(Leg::at(leg)));
    let is_on_i2c = settings.is_wired(SDA) || settings.is_wired(SCL);
    match settings.text("pins") {
        "i2c" => true,
        "full" => false,
        _ => !is_parallel && (is_on_i2c || !settings.is_drawn()),
    }
}

fn uses_leg(settings: &Settings, leg: Leg) -> bool {
    [VCC, GND].contains(&leg) || [SDA, SCL].contains(&leg) == has_backpack(settings)
}

/// The levels on the HD44780's legs while E is high.
#[derive(Clone, Copy)]
struct Bus {
    register: Register,
    is_reading: bool,
    data: u8,
}

impl Bus {
    fn new(rs: bool, is_reading: bool, data: u8) -> Self {
        Self { register: if rs { Register::Data } else { Register::Instruction }, is_reading, data }
    }

    /// The backpack has RS, RW, E and the backlight on P0 to P3, and D4 to D7 on P4 to P7.
    fn of_port(port: u8) -> Option<Self> {
        (port & 0b100 != 0).then(|| Self::new(port & 1 != 0, port & 0b10 != 0, port | 0x0f))
    }
}

/// The backpack's backlight bit. A transistor's base holds it low, so it reads as 0.
const PORT_BACKLIGHT: u8 = 0b1000;

#[derive(Clone)]
enum Interface {
    /// `unwired` has the data legs that only the chip's own pull-ups hold.
    Parallel {
        unwired: u8,
        backlight: Link,
        rose_at: Cycles,
    },
    Backpack {
        i2c: I2c,
        port: u8,
    },
}

#[derive(Clone)]
struct Lcd {
    columns: usize,
    rows: usize,
    colors: Colors,
    interface: Interface,
    /// The transfer that is under way.
    bus: Option<Bus>,
    controller: Controller,
    backlight: Light,
}

fn build(settings: &Settings, columns: usize, rows: usize) -> Box<dyn Device> {
    let interface = if has_backpack(settings) {
        let i2c = I2c::new(SDA, SCL, settings.number("i2cAddress") as u8);
        Interface::Backpack { i2c, port: 0xff }
    } else {
        let unwired = data_bits(|leg| !settings.is_wired(leg));
        Interface::Parallel { unwired, backlight: Link::default(), rose_at: Cycles::ZERO }
    };
    let rom = if settings.text("variant") == "A02" { &rom::A02 } else { &rom::A00 };
    Box::new(Lcd {
        columns,
        rows,
        colors: Colors::of(settings),
        interface,
        bus: None,
        controller: Controller::new(rom),
        backlight: Light::default(),
    })
}

fn data_bits(is_set: impl Fn(Leg) -> bool) -> u8 {
    (0..8).fold(0, |byte, bit| byte | u8::from(is_set(D0.plus(bit))) << bit)
}

impl Lcd {
    /// Follows the bus. When E falls, the levels from just before count.
    fn follow(&mut self, context: &mut Context, bus: Option<Bus>) {
        let (Some(ended), None) = (std::mem::replace(&mut self.bus, bus), bus) else { return };
        if ended.is_reading {
            self.controller.end_read(ended.register, context.now());
        } else if let Some(TooSoon { waited, needed }) =
            self.controller.write(ended.register, ended.data, context.now())
        {
            let (waited, needed) = (waited.describe(), needed.describe());
            let message = format_args!(
                "was written to {waited} into an instruction that takes {needed}, and a real one \
                 would lose the byte; wait longer, or read the busy flag"
            );
            context.warn("part-timing", message);
        }
    }

    /// What the HD44780 puts on its data legs, while it is being read.
    fn output(&self, now: Cycles) -> Option<u8> {
        let bus = self.bus.filter(|bus| bus.is_reading)?;
        Some(self.controller.output(bus.register, now))
    }

    fn follow_legs(&mut self, context: &mut Context, unwired: u8) {
        let was_reading = self.bus.is_some_and(|bus| bus.is_reading);
        let bus = context.is_high(ENABLE).then(|| {
            let data = data_bits(|leg| context.is_high(leg)) | unwired;
            Bus::new(context.is_high(RS), context.is_high(RW), data)
        });
        self.follow(context, bus);
        if was_reading || bus.is_some_and(|bus| bus.is_reading) {
            self.drive_data(context);
        }
    }

    fn drive_data(&self, context: &mut Context) {
        let output = self.output(context.now());
        for bit in 0..8 {
            match output.filter(|_| bit >= 4 || !self.controller.is_four_bit()) {
                Some(byte) => context.set(D0.plus(bit), byte >> bit & 1 != 0),
                None => context.drive(D0.plus(bit), Output::Open),
            }
        }
        // A program may hold E high and watch the busy flag fall.
        match self.controller.ready_at() {
            at if output.is_some() && at > context.now() => context.wake_at(at),
            _ => context.cancel_wake(),
        }
    }

    fn follow_port(&mut self, context: &mut Context, port: u8) {
        self.backlight.set(context.now(), port & PORT_BACKLIGHT != 0);
        self.follow(context, Bus::of_port(port));
    }

    /// The line and the position on it of a character. Rows 2 and 3 continue rows 0 and 1.
    fn position(&self, column: usize, row: usize) -> (usize, usize) {
        (row % 2, row / 2 * self.columns + column)
    }

    fn dots(&self, now: Cycles) -> Pixels {
        Pixels::from_fn(self.columns * 5, self.rows * 8, |x, y| {
            let (line, position) = self.position(x / 5, y / 8);
            Rgb::mono(self.controller.dots(line * 8 + y % 8, position, now) << (x % 5) & 0x10 != 0)
        })
    }
}

impl Device for Lcd {
    fn start(&mut self, context: &mut Context) {
        match &mut self.interface {
            Interface::Parallel { backlight, .. } => {
                *backlight = context.link(ANODE, CATHODE, BACKLIGHT);
                self.legs_changed(context);
            }
            &mut Interface::Backpack { port, .. } => self.follow_port(context, port),
        }
    }

    fn legs_changed(&mut self, context: &mut Context) {
        let now = context.now();
        match &mut self.interface {
            &mut Interface::Parallel { unwired, backlight, ref mut rose_at } => {
                self.backlight.set(now, context.conducts(backlight));
                if context.rose(ENABLE) {
                    *rose_at = now;
                } else if context.fell(ENABLE) && (now - *rose_at) < SHORTEST_PULSE {
                    let length = (now - *rose_at).describe();
                    let message = format_args!(
                        "got a pulse of {length} on E, and a real one needs 0.23 us; wait a \
                         microsecond before E falls"
                    );
                    context.warn("part-timing", message);
                }
                self.follow_legs(context, unwired);
            }
            Interface::Backpack { i2c, port } => match i2c.poll(context) {
                Some(I2cEvent::Received(byte)) => {
                    *port = byte;
                    self.follow_port(context, byte);
                }
                Some(I2cEvent::Requested) => {
                    // A port bit of 1 is only a pull-up, which the HD44780 can hold low.
                    let read = self.bus.filter(|bus| bus.is_reading);
                    let data = read.map_or(0xff, |bus| self.controller.output(bus.register, now));
                    i2c.send(context, *port & (data | 0x0f) & !PORT_BACKLIGHT);
                }
                _ => {}
            },
        }
    }

    fn i2c(&self) -> Option<&I2c> {
        match &self.interface {
            Interface::Backpack { i2c, .. } => Some(i2c),
            Interface::Parallel { .. } => None,
        }
    }

    fn wake(&mut self, context: &mut Context) {
        self.drive_data(context);
    }

    fn reading(&self, _: &str, now: Cycles) -> f64 {
        self.backlight.brightness(now)
    }

    fn text(&self, _: Cycles) -> Option<Vec<String>> {
        let character = |column, row| {
            let (line, position) = self.position(column, row);
            self.controller.character(line, position)
        };
        let row = |row| (0..self.columns).map(|column| character(column, row)).collect();
        Some((0..self.rows).map(row).collect())
    }

    fn pixels(&self, now: Cycles) -> Option<Pixels> {
        Some(self.dots(now))
    }

    fn screenshot(&self, now: Cycles) -> Option<Pixels> {
        Some(screenshot::draw(&self.dots(now), self.colors, self.backlight.brightness(now)))
    }
}
