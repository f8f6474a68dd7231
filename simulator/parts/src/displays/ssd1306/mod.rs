//! A 128×64 OLED module with an SSD1306 on I²C.

mod ram;
mod scan;
mod scroll;

use unosim_circuit::bus::I2c;
use unosim_circuit::{Context, Cycles, Device, Kind, Pixels, Quantity, Rgb, Settings, legs};

use self::ram::{Addressing, COLUMNS, Ram};
use self::scan::{ROWS, Scan};
use self::scroll::Scroll;
use super::oled_bus::{self, OledBus, Request};

legs! {
    SDA: OpenDrain "sda" | "DATA" => "A4";
    SCL: OpenDrain "scl" | "CLK" => "A5";
    VCC: Supply "vcc" | "VIN";
    GND: Ground "gnd";
    REGULATOR: Unused "3v3";
    DC: Unused "dc";
    RST: Unused "rst";
    CS: Unused "cs";
}

pub(super) static KIND: Kind = Kind::new("ssd1306", LEGS, build)
    .types(&["board-ssd1306", "wokwi-ssd1306"])
    .summary("A 128×64 OLED display on I²C. Its contrast is a reading, and dims no pixel.")
    .readings(&[Quantity::switch("on"), Quantity::new("contrast", 0.0..=255.0, 127.0)])
    .attributes(&[oled_bus::ADDRESS])
    .uses_leg(|settings, leg| leg.index() <= GND.index() || settings.type_name() == "wokwi-ssd1306")
    .with_pixels();

/// In the status byte.
const DISPLAY_OFF: u8 = 0x40;
/// The status byte's other bits, by which libraries tell this chip from an SH1106.
const CHIP_ID: u8 = 0x06;
/// A fade goes from full brightness to dark in this many steps.
const FADE_STEPS: u64 = 16;

#[derive(Clone)]
struct Ssd1306 {
    bus: OledBus,
    ram: Ram,
    scan: Scan,
    scroll: Scroll,
    fade: Option<Fade>,
    contrast: u8,
    is_on: bool,
    is_inverted: bool,
    is_all_lit: bool,
    has_charge_pump: bool,
}

#[derive(Clone, Copy)]
struct Fade {
    since: Cycles,
    frames_per_step: u64,
    blinks: bool,
}

fn build(settings: &Settings) -> Box<dyn Device> {
    Box::new(Ssd1306 {
        bus: OledBus::new(SDA, SCL, settings, arguments_of),
        ram: Ram::default(),
        scan: Scan::default(),
        scroll: Scroll::default(),
        fade: None,
        contrast: 0x7f,
        is_on: false,
        is_inverted: false,
        is_all_lit: false,
        has_charge_pump: false,
    })
}

fn arguments_of(command: u8) -> usize {
    match command {
        0x20 | 0x23 | 0x81 | 0x8d | 0xa8 | 0xad | 0xd3 | 0xd5 | 0xd6 | 0xd9..=0xdb => 1,
        0x21 | 0x22 | 0xa3 => 2,
        0x29 | 0x2a => 5,
        0x26 | 0x27 | 0x2c | 0x2d => 6,
        _ => 0,
    }
}

impl Ssd1306 {
    fn execute(&mut self, now: Cycles, [command, arguments @ ..]: [u8; 7]) {
        let [a, b, ..] = arguments;
        let low_bit = command & 1 != 0;
        match command {
            // The datasheet keeps these three for page addressing, but they work in every mode,
            // and U8g2 counts on it.
            0x00..=0x0f => self.ram.column.at = self.ram.column.at & 0x70 | command,
            0x10..=0x1f => self.ram.column.at = self.ram.column.at & 0x0f | (command & 7) << 4,
            0xb0..=0xb7 => self.ram.page.at = command & 7,
            0x20 => match a & 3 {
                0 => self.ram.addressing = Addressing::Horizontal,
                1 => self.ram.addressing = Addressing::Vertical,
                2 => self.ram.addressing = Addressing::Page,
                _ => {}
            },
            0x21 => self.ram.column.set_range(a, b),
            0x22 => self.ram.page.set_range(a, b),
            0x23 => {
                let frames_per_step = 8 * (u64::from(a & 0x0f) + 1);
                let fade = Fade { since: now, frames_per_step, blinks: a & 0x10 != 0 };
                self.fade = (a & 0x20 != 0).then_some(fade);
            }
            0x26 | 0x27 => self.scroll.set_horizontal(!low_bit, arguments),
            0x29 | 0x2a => self.scroll.set_diagonal(low_bit, arguments),
            0x2c | 0x2d => scroll::once(&mut self.ram, !low_bit, arguments),
            0x2e => self.scroll.stop(),
            0x2f => self.scroll.start(now),
            0x40..=0x7f => self.scan.start_line = command & 0x3f,
            0x81 => self.contrast = a,
            0x8d => self.has_charge_pump = a & 0x04 != 0,
            0xa0 | 0xa1 => self.ram.is_remapped = low_bit,
            0xa3 => self.scroll.set_area(a, b),
            0xa4 | 0xa5 => self.is_all_lit = low_bit,
            0xa6 | 0xa7 => self.is_inverted = low_bit,
            0xa8 if a & 0x3f >= 15 => self.scan.last_row = a & 0x3f,
            0xae | 0xaf => self.is_on = low_bit,
            0xc0..=0xcf => self.scan.is_reversed = command & 0x08 != 0,
            0xd3 => self.scan.offset = a & 0x3f,
            0xd5 => self.scan.clock = a,
            0xd6 => self.scan.is_zoomed = a & 1 != 0,
            0xd9 => self.scan.precharge = a,
            0xda => {
                (self.scan.is_alternating, self.scan.is_swapped) = (a & 0x10 != 0, a & 0x20 != 0);
            }
            _ => {}
        }
    }

    /// The share of the contrast that a fade leaves.
    fn unfaded(&self, now: Cycles) -> f64 {
        let Some(fade) = self.fade else { return 1.0 };
        let steps = now.saturating_sub(fade.since).0 / (self.scan.frame().0 * fade.frames_per_step);
        let steps = if fade.blinks { steps % (2 * FADE_STEPS) } else { steps.min(FADE_STEPS) };
        steps.abs_diff(FADE_STEPS) as f64 / FADE_STEPS as f64
    }
}

impl Device for Ssd1306 {
    fn legs_changed(&mut self, context: &mut Context) {
        let Some(request) = self.bus.poll(context) else { return };
        self.scroll.catch_up(&mut self.ram, self.scan.frame(), context.now());
        match request {
            Request::Command(bytes) => self.execute(context.now(), bytes),
            Request::Write(byte) => {
                self.ram.write(byte);
                if self.is_on && !self.has_charge_pump {
                    let message = "has its charge pump off, so a real one would stay dark; \
                                   send it the command 0x8D, 0x14";
                    context.warn("unpowered", message);
                }
            }
            // Its RAM can't be read on a serial bus.
            Request::ReadStatus | Request::ReadData => {
                self.bus.send(context, CHIP_ID | if self.is_on { 0 } else { DISPLAY_OFF });
            }
        }
    }

    fn i2c(&self) -> Option<&I2c> {
        Some(&self.bus.i2c)
    }

    fn reading(&self, name: &str, now: Cycles) -> f64 {
        match name {
            "on" => f64::from(self.is_on),
            _ => f64::from(self.contrast) * self.unfaded(now),
        }
    }

    fn pixels(&self, now: Cycles) -> Option<Pixels> {
        let (mut ram, mut scroll) = (self.ram.clone(), self.scroll.clone());
        scroll.catch_up(&mut ram, self.scan.frame(), now);
        let is_shown = self.is_on && self.unfaded(now) > 0.0;
        let ram_rows: [_; ROWS] = std::array::from_fn(|y| {
            let row = self.scan.row_at(y).filter(|_| is_shown)?;
            Some((scroll.moved(row) + usize::from(self.scan.start_line)) % ROWS)
        });
        // The module's glass has the last segment on its left.
        Some(Pixels::from_fn(COLUMNS, ROWS, |x, y| {
            Rgb::mono(ram_rows[y].is_some_and(|row| {
                self.is_all_lit || ram.bit(COLUMNS - 1 - x, row) != self.is_inverted
            }))
        }))
    }
}
