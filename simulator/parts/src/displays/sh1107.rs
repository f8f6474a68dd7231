//! A 128×128 OLED module with an SH1107 on I²C.

use unosim_circuit::bus::I2c;
use unosim_circuit::{Context, Cycles, Device, Kind, Pixels, Quantity, Rgb, Settings, legs};

use super::oled_bus::{self, OledBus, Request};

legs! {
    SDA: OpenDrain "sda" => "A4";
    SCL: OpenDrain "scl" => "A5";
    VCC: Supply "vcc";
    GND: Ground "gnd";
}

pub(super) static KIND: Kind = Kind::new("sh1107", LEGS, build)
    .types(&["board-grove-oled-sh1107", "grove-oled-sh1107"])
    .summary(
        "A 128×128 OLED display on I²C, whose left edge shows column 96 of its RAM. \
         Its contrast is a reading, and dims no pixel.",
    )
    .readings(&[Quantity::switch("on"), Quantity::new("contrast", 0.0..=255.0, 128.0)])
    .attributes(&[oled_bus::ADDRESS])
    .with_pixels();

const SIDE: usize = 128;
const PAGES: usize = SIDE / 8;
/// The common line at the left edge of the glass.
const FIRST_LINE: usize = 96;
/// In the status byte.
const DISPLAY_OFF: u8 = 0x40;
const CHIP_ID: u8 = 0x07;

/// Unlike an SSD1306, it scans its RAM a column at a time. So the start line, the offset and the
/// multiplex ratio all act sideways.
#[derive(Clone)]
struct Sh1107 {
    bus: OledBus,
    ram: [[u8; SIDE]; PAGES],
    page: usize,
    column: usize,
    is_vertical: bool,
    /// Where a read-modify-write began, while one goes on.
    modifying_from: Option<(usize, usize)>,
    /// A read gives what the read before it fetched.
    read_latch: u8,
    last_line: usize,
    offset: usize,
    start_line: usize,
    contrast: u8,
    is_remapped: bool,
    is_reversed: bool,
    is_on: bool,
    is_inverted: bool,
    is_all_lit: bool,
}

fn build(settings: &Settings) -> Box<dyn Device> {
    Box::new(Sh1107 {
        bus: OledBus::new(SDA, SCL, settings, arguments_of),
        ram: [[0; SIDE]; PAGES],
        page: 0,
        column: 0,
        is_vertical: false,
        modifying_from: None,
        read_latch: 0,
        last_line: SIDE - 1,
        offset: 0,
        start_line: 0,
        contrast: 0x80,
        is_remapped: false,
        is_reversed: false,
        is_on: false,
        is_inverted: false,
        is_all_lit: false,
    })
}

fn arguments_of(command: u8) -> usize {
    // 0xDA is the SSD1306's, but U8g2 sends it to this chip too.
    usize::from(matches!(command, 0x81 | 0xa8 | 0xad | 0xd3 | 0xd5 | 0xd9..=0xdc))
}

impl Sh1107 {
    fn execute(&mut self, command: u8, argument: u8) {
        let (low_bit, nibble) = (command & 1 != 0, usize::from(command & 0x0f));
        let line = usize::from(argument) % SIDE;
        match command {
            0x00..=0x0f => self.column = self.column & 0x70 | nibble,
            0x10..=0x1f => self.column = self.column & 0x0f | (nibble & 7) << 4,
            0x20 | 0x21 => self.is_vertical = low_bit,
            0x81 => self.contrast = argument,
            0xa0 | 0xa1 => self.is_remapped = low_bit,
            0xa4 | 0xa5 => self.is_all_lit = low_bit,
            0xa6 | 0xa7 => self.is_inverted = low_bit,
            0xa8 => self.last_line = line,
            0xae | 0xaf => self.is_on = low_bit,
            0xb0..=0xbf => self.page = nibble,
            0xc0..=0xcf => self.is_reversed = command & 0x08 != 0,
            0xd3 => self.offset = line,
            0xdc => self.start_line = line,
            0xe0 => self.modifying_from = Some((self.page, self.column)),
            0xee => {
                if let Some(address) = self.modifying_from.take() {
                    (self.page, self.column) = address;
                }
            }
            _ => {}
        }
    }

    fn advance(&mut self) {
        if self.is_vertical {
            self.page = (self.page + 1) % PAGES;
        } else {
            self.column = (self.column + 1) % SIDE;
        }
    }

    fn read(&mut self) -> u8 {
        let byte = std::mem::replace(&mut self.read_latch, self.ram[self.page][self.column]);
        if self.modifying_from.is_none() {
            self.advance();
        }
        byte
    }

    fn is_lit(&self, x: usize, y: usize) -> bool {
        let flip = |place, is_flipped| if is_flipped { SIDE - 1 - place } else { place };
        let line = (flip(x, self.is_reversed) + FIRST_LINE + self.offset) % SIDE;
        let (column, row) = ((line + self.start_line) % SIDE, flip(y, self.is_remapped));
        let is_set = self.ram[row / 8][column] >> (row % 8) & 1 != 0;
        self.is_on && line <= self.last_line && (self.is_all_lit || is_set != self.is_inverted)
    }
}

impl Device for Sh1107 {
    fn legs_changed(&mut self, context: &mut Context) {
        match self.bus.poll(context) {
            Some(Request::Command([command, argument, ..])) => self.execute(command, argument),
            Some(Request::Write(byte)) => {
                self.ram[self.page][self.column] = byte;
                self.advance();
            }
            Some(Request::ReadStatus) => {
                self.bus.send(context, CHIP_ID | if self.is_on { 0 } else { DISPLAY_OFF });
            }
            Some(Request::ReadData) => {
                let byte = self.read();
                self.bus.send(context, byte);
            }
            None => {}
        }
    }

    fn i2c(&self) -> Option<&I2c> {
        Some(&self.bus.i2c)
    }

    fn reading(&self, name: &str, _: Cycles) -> f64 {
        if name == "on" { self.is_on.into() } else { self.contrast.into() }
    }

    fn pixels(&self, _: Cycles) -> Option<Pixels> {
        Some(Pixels::from_fn(SIDE, SIDE, |x, y| Rgb::mono(self.is_lit(x, y))))
    }
}
