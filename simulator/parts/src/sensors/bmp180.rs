//! The BMP180 barometer, on I²C.
//!
//! A program turns its raw values into degrees and pascals by the datasheet's arithmetic. The part
//! searches for the raw values for which that arithmetic gives what its controls say.

use std::ops::Range;

use unosim_circuit::bus::{I2c, RegisterPort, Registers};
use unosim_circuit::{BoardTime, Context, Cycles, Device, Kind, Quantity, Settings, legs};

legs! {
    SDA: OpenDrain "sda" => "A4";
    SCL: OpenDrain "scl" => "A5";
    GND: Ground "gnd";
    VCC: Supply "vcc" | "VIN";
    LOW_VCC: Supply "3.3V" | "3V3" => "3.3V";
}

pub(super) static KIND: Kind = Kind::new("bmp180", LEGS, build)
    .types(&["board-bmp180", "wokwi-bmp180", "bmp085"])
    .summary("A BMP180 barometer at I²C address 0x77. It has the calibration of its datasheet's example, and no noise.")
    .controls(&[
        Quantity::new("temperature", -40.0..=85.0, 24.0).unit("°C"),
        Quantity::new("pressure", 30_000.0..=110_000.0, 101_325.0).unit("Pa"),
    ]);

const I2C_ADDRESS: u8 = 0x77;

const CALIBRATION: u8 = 0xaa;
const CALIBRATION_END: u8 = 0xbf;
const ID: u8 = 0xd0;
const VERSION: u8 = 0xd1;
const SOFT_RESET: u8 = 0xe0;
const CTRL_MEAS: u8 = 0xf4;
const OUT_MSB: u8 = 0xf6;
const OUT_XLSB: u8 = 0xf8;

const RESET_CODE: u8 = 0xb6;
/// In `CTRL_MEAS`: starts a conversion, and stays set until it ends.
const SCO: u8 = 0x20;
const MEASURE: u8 = 0x1f;
const MEASURE_TEMPERATURE: u8 = 0x0e;
const MEASURE_PRESSURE: u8 = 0x14;
/// The longest times, for each oversampling. A temperature takes the first.
const CONVERSION_MICROS: [u64; 4] = [4500, 7500, 13_500, 25_500];

const AC1: i64 = 408;
const AC2: i64 = -72;
const AC3: i64 = -14_383;
const AC4: i64 = 32_741;
const AC5: i64 = 32_757;
const AC6: i64 = 23_153;
const B1: i64 = 6190;
const B2: i64 = 4;
const MB: i64 = -32_768;
const MC: i64 = -8711;
const MD: i64 = 2868;
const CALIBRATION_WORDS: [i64; 11] = [AC1, AC2, AC3, AC4, AC5, AC6, B1, B2, MB, MC, MD];
/// Just below these, the arithmetic divides by zero.
const RAW_TEMPERATURES: Range<i64> = 21_000..1 << 16;

/// The datasheet's B5: the temperature, in 160ths of a degree.
fn fine_temperature(raw: i64) -> i64 {
    let linear = ((raw - AC6) * AC5) >> 15;
    linear + (MC << 11) / (linear + MD)
}

fn pascals(raw: i64, fine_temperature: i64, oversampling: u8) -> i64 {
    let warmth = fine_temperature - 4000;
    let square = (warmth * warmth) >> 12;
    let offset = AC1 * 4 + ((B2 * square) >> 11) + ((AC2 * warmth) >> 11);
    let offset = ((offset << oversampling) + 2) / 4;
    let drift = (((AC3 * warmth) >> 13) + ((B1 * square) >> 16) + 2) >> 2;
    let span = (AC4 * (drift + 32_768)) >> 15;
    let rough = (raw - offset) * (50_000 >> oversampling) * 2 / span;
    rough + (((((rough >> 8).pow(2) * 3038) >> 16) + ((-7357 * rough) >> 16) + 3791) >> 4)
}

/// The argument for which a rising function comes nearest to `wanted`.
fn invert(range: Range<i64>, wanted: i64, function: impl Fn(i64) -> i64) -> i64 {
    let (mut low, mut high) = (range.start, range.end - 1);
    while high - low > 1 {
        let middle = low.midpoint(high);
        if function(middle) < wanted { low = middle } else { high = middle }
    }
    if wanted - function(low) < function(high) - wanted { low } else { high }
}

#[derive(Clone)]
struct Bmp180 {
    port: RegisterPort,
    sensor: Sensor,
}

#[derive(Clone)]
struct Sensor {
    control: u8,
    output: [u8; 3],
    /// What the program will compensate its pressures with, once it has asked.
    raw_temperature: Option<i64>,
}

const AT_RESET: Sensor = Sensor { control: 0, output: [0x80, 0, 0], raw_temperature: None };

fn build(_: &Settings) -> Box<dyn Device> {
    Box::new(Bmp180 { port: RegisterPort::new(SDA, SCL, I2C_ADDRESS), sensor: AT_RESET })
}

impl Sensor {
    fn oversampling(&self) -> u8 {
        if self.control & MEASURE == MEASURE_PRESSURE { self.control >> 6 } else { 0 }
    }

    fn conversion_time(&self) -> Cycles {
        Cycles::from_micros(CONVERSION_MICROS[usize::from(self.oversampling())])
    }

    fn finish_conversion(&mut self, context: &Context) {
        self.control &= !SCO;
        let tenths = (context.control("temperature") * 10.0).round() as i64;
        let raw_temperature = invert(RAW_TEMPERATURES, tenths * 16, fine_temperature);
        let oversampling = self.oversampling();
        let raw = match self.control & MEASURE {
            MEASURE_TEMPERATURE => *self.raw_temperature.insert(raw_temperature),
            MEASURE_PRESSURE => {
                let fine = fine_temperature(self.raw_temperature.unwrap_or(raw_temperature));
                let wanted = context.control("pressure").round() as i64;
                invert(0..1 << (16 + oversampling), wanted, |raw| pascals(raw, fine, oversampling))
            }
            _ => return,
        };
        let [.., high, low, extra] = (raw << (8 - oversampling)).to_be_bytes();
        self.output = [high, low, extra];
    }
}

impl Registers for Sensor {
    fn read(&mut self, context: &mut Context, address: u8) -> u8 {
        match address {
            CALIBRATION..=CALIBRATION_END => {
                let index = usize::from(address - CALIBRATION);
                (CALIBRATION_WORDS[index / 2] as u16).to_be_bytes()[index % 2]
            }
            ID => 0x55,
            VERSION => 0x02,
            CTRL_MEAS => self.control,
            OUT_MSB..=OUT_XLSB => {
                if self.control & SCO != 0 {
                    let time = self.conversion_time().describe();
                    let message = format!(
                        "was read during a conversion, and gave the result before it; wait {time} after starting one"
                    );
                    context.warn("part-timing", message);
                }
                self.output[usize::from(address - OUT_MSB)]
            }
            _ => 0,
        }
    }

    fn write(&mut self, context: &mut Context, address: u8, value: u8) {
        match (address, value) {
            (SOFT_RESET, RESET_CODE) => *self = AT_RESET,
            (CTRL_MEAS, _) => {
                self.control = value;
                context.wake_after(self.conversion_time());
            }
            _ => {}
        }
    }
}

impl Device for Bmp180 {
    fn legs_changed(&mut self, context: &mut Context) {
        self.port.poll(context, &mut self.sensor);
    }

    fn i2c(&self) -> Option<&I2c> {
        Some(self.port.i2c())
    }

    fn wake(&mut self, context: &mut Context) {
        if self.sensor.control & SCO != 0 {
            self.sensor.finish_conversion(context);
        }
    }
}
