//! The Nokia 5110's 84×48 LCD, with its PCD8544.

use unosim_circuit::bus::{Spi, SpiEvent};
use unosim_circuit::{Context, Cycles, Device, Kind, Light, Pixels, Quantity, Rgb, Settings, legs};

legs! {
    CE: Input "ce" | "CS" | "SCE";
    DC: Input "dc" | "D/C";
    RST: Input "rst";
    DIN: Input "din" | "MOSI" => "11";
    CLK: Input "clk" | "SCK" => "13";
    BACKLIGHT: Input "bl";
    VCC: Supply "vcc";
    GND: Ground "gnd";
}

pub(super) static KIND: Kind = Kind::new("nokia-5110", LEGS, build)
    .types(&["wokwi-nokia-5110-screen", "board-nokia-5110", "nokia-5110-screen"])
    .summary(
        "An 84×48 LCD with a PCD8544 on SPI. A dark dot is a pixel that is on, whatever the \
         contrast. The backlight shines while `bl` is high.",
    )
    .readings(&[
        Quantity::switch("on"),
        Quantity::new("contrast", 0.0..=127.0, 0.0),
        Quantity::new("backlight", 0.0..=1.0, 0.0),
    ])
    .with_pixels();

const COLUMNS: usize = 84;
const BANKS: usize = 6;

#[derive(Clone)]
struct Nokia5110 {
    spi: Spi,
    ram: [[u8; COLUMNS]; BANKS],
    registers: Registers,
    backlight: Light,
    is_reset: bool,
}

/// All that a reset clears.
#[derive(Clone, Default)]
struct Registers {
    column: usize,
    bank: usize,
    is_on: bool,
    is_vertical: bool,
    is_extended: bool,
    /// The bit D: without it, all dots are alike.
    shows_ram: bool,
    /// The bit E.
    is_inverted: bool,
    contrast: u8,
}

fn build(_: &Settings) -> Box<dyn Device> {
    Box::new(Nokia5110 {
        spi: Spi::new(CLK, DIN, CE),
        ram: [[0; COLUMNS]; BANKS],
        registers: Registers::default(),
        backlight: Light::default(),
        is_reset: false,
    })
}

impl Registers {
    fn execute(&mut self, command: u8) {
        let bit = |number: u8| command >> number & 1 != 0;
        match (self.is_extended, command) {
            (_, 0x20..=0x27) => {
                (self.is_on, self.is_vertical, self.is_extended) = (!bit(2), bit(1), bit(0));
            }
            (false, 0x08..=0x0f) => (self.shows_ram, self.is_inverted) = (bit(2), bit(0)),
            (false, 0x40..=0x47) => self.bank = usize::from(command & 7),
            (false, 0x80..) => self.column = usize::from(command & 0x7f),
            (true, 0x80..) => self.contrast = command & 0x7f,
            // The bias and the temperature coefficient change nothing here.
            _ => {}
        }
    }

    fn advance(&mut self) {
        let (column, bank) = ((&mut self.column, COLUMNS), (&mut self.bank, BANKS));
        for (at, count) in if self.is_vertical { [bank, column] } else { [column, bank] } {
            *at += 1;
            if *at < count {
                return;
            }
            *at = 0;
        }
    }
}

impl Device for Nokia5110 {
    fn legs_changed(&mut self, context: &mut Context) {
        self.backlight.set(context.now(), context.is_high(BACKLIGHT));
        self.is_reset = context.is_low(RST);
        if self.is_reset {
            (self.registers, self.spi) = (Registers::default(), Spi::new(CLK, DIN, CE));
        } else if let Some(SpiEvent::Received(byte)) = self.spi.poll(context) {
            if !context.is_high(DC) {
                return self.registers.execute(byte);
            }
            let Registers { bank, column, .. } = self.registers;
            if bank < BANKS && column < COLUMNS {
                self.ram[bank][column] = byte;
            }
            self.registers.advance();
        }
    }

    fn spi(&self) -> Option<&Spi> {
        (!self.is_reset).then_some(&self.spi)
    }

    fn reading(&self, name: &str, now: Cycles) -> f64 {
        match name {
            "on" => self.registers.is_on.into(),
            "contrast" => self.registers.contrast.into(),
            _ => self.backlight.brightness(now),
        }
    }

    fn pixels(&self, _: Cycles) -> Option<Pixels> {
        let Registers { is_on, shows_ram, is_inverted, .. } = self.registers;
        Some(Pixels::from_fn(COLUMNS, BANKS * 8, |x, y| {
            let is_set = shows_ram && self.ram[y / 8][x] >> (y % 8) & 1 != 0;
            Rgb::mono(is_on && is_set != is_inverted)
        }))
    }
}
