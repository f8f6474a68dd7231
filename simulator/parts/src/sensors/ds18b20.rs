//! The DS18B20 thermometer, on 1-Wire.

use unosim_circuit::bus::{OneWire, OneWireEvent};
use unosim_circuit::{
    Attribute, BoardTime, Context, Cycles, Device, Kind, Quantity, Settings, legs,
};

legs! {
    DQ: OpenDrain "dq" | "data" | "signal";
    GND: Ground "gnd";
    VCC: Supply "vcc" | "VDD";
}

pub(super) static KIND: Kind = Kind::new("ds18b20", LEGS, build)
    .types(&["wokwi-ds18b20", "board-ds18b20"])
    .summary(
        "A DS18B20 1-Wire thermometer. Several share a pin if each has its own `deviceID`, of 12 \
         hexadecimal digits. It reads 85 °C until its first conversion has ended.",
    )
    .controls(&[Quantity::new("temperature", -55.0..=125.0, 22.0).unit("°C")])
    .readings(&[Quantity::new("resolution", 9.0..=12.0, 12.0).unit("bits")])
    .attributes(&[
        Attribute::parsed("deviceID", "010203040506", |text| hexadecimal(text, 12))
            .aliases(&["deviceId"]),
        Attribute::parsed("familyCode", "28", |text| hexadecimal(text, 2)),
    ])
    .identified_by(&["deviceID", "familyCode"])
    .parasitic()
    .nonvolatile();

const CONVERT_T: u8 = 0x44;
const WRITE_SCRATCHPAD: u8 = 0x4e;
const READ_SCRATCHPAD: u8 = 0xbe;
const COPY_SCRATCHPAD: u8 = 0x48;
const RECALL_EEPROM: u8 = 0xb8;
const READ_POWER_SUPPLY: u8 = 0xb4;

/// The older thermometer, which counts half degrees and has no choice of resolution.
const DS18S20_FAMILY: u8 = 0x10;
const POWER_ON_SIXTEENTHS: i16 = 85 * 16;
const FULL_CONVERSION_MILLIS: u64 = 750;
const COPY_MILLIS: u64 = 10;
/// The bits of the configuration that choose the resolution; the lower ones read 1.
const RESOLUTION: u8 = 0x60;

fn hexadecimal(text: &str, most_digits: usize) -> Result<f64, String> {
    let digits = text.strip_prefix("0x").unwrap_or(text);
    let fits = digits.len() <= most_digits && digits.chars().all(|it| it.is_ascii_hexdigit());
    let number = u64::from_str_radix(digits, 16).ok().filter(|_| fits);
    let wrong = || format!("takes up to {most_digits} hexadecimal digits, not `{text}`");
    number.map(|number| number as f64).ok_or_else(wrong)
}

/// The three bytes of the scratchpad that the EEPROM keeps.
#[derive(Clone, Copy)]
struct Config {
    alarm_high: i8,
    alarm_low: i8,
    resolution: u8,
}

const FACTORY_CONFIG: Config = Config { alarm_high: 75, alarm_low: 70, resolution: RESOLUTION };

impl Config {
    /// How many bits short of twelve a conversion is.
    fn dropped_bits(self) -> u8 {
        3 - (self.resolution >> 5)
    }
}

#[derive(Clone)]
struct Ds18b20 {
    bus: OneWire,
    family: u8,
    serial: [u8; 6],
    config: Config,
    eeprom: Config,
    /// The temperature around it, in sixteenths of a degree.
    actual: i16,
    measured: Option<i16>,
    conversion_ends: Option<Cycles>,
    bytes_written: u8,
}

fn build(settings: &Settings) -> Box<dyn Device> {
    let family = settings.number("familyCode") as u8;
    let [_, _, serial @ ..] = (settings.number("deviceID") as u64).to_be_bytes();
    Box::new(Ds18b20 {
        bus: OneWire::new(DQ, family, serial),
        family,
        serial,
        config: FACTORY_CONFIG,
        eeprom: FACTORY_CONFIG,
        actual: 0,
        measured: None,
        conversion_ends: None,
        bytes_written: 0,
    })
}

impl Ds18b20 {
    /// The bus has the timer, so a conversion's end is noticed at whatever next happens.
    fn finish_conversion(&mut self, now: Cycles) {
        if self.conversion_ends.take_if(|end| *end <= now).is_some() {
            let measured = self.actual & -1 << self.config.dropped_bits();
            let degrees = (measured >> 4) as i8;
            self.bus
                .set_alarm(degrees >= self.config.alarm_high || degrees <= self.config.alarm_low);
            self.measured = Some(measured);
        }
    }

    fn scratchpad(&self) -> [u8; 9] {
        let sixteenths = self.measured.unwrap_or(POWER_ON_SIXTEENTHS);
        let (temperature, config, remainder) = if self.family == DS18S20_FAMILY {
            ((sixteenths + 4) >> 3, 0xff, 16 - ((sixteenths + 4) & 15))
        } else {
            // Drivers tell the power-on value from a true 85 °C by this byte.
            let remainder = self.measured.map_or(12, |it| 16 - (it & 15));
            (sixteenths, self.config.resolution | 0x1f, remainder)
        };
        let [low, high] = temperature.to_le_bytes();
        let (alarm_high, alarm_low) = (self.config.alarm_high as u8, self.config.alarm_low as u8);
        let mut bytes = [low, high, alarm_high, alarm_low, config, 0xff, remainder as u8, 0x10, 0];
        bytes[8] = OneWire::crc(&bytes[..8]);
        bytes
    }

    fn run(&mut self, context: &Context, command: u8) {
        let is_parasite = context.is_low(VCC);
        // On parasite power the line is its supply, so it can't pull that low while it is busy.
        let busy_until = |end| if is_parasite { Cycles::ZERO } else { end };
        match command {
            CONVERT_T => {
                let time =
                    Cycles::from_millis(FULL_CONVERSION_MILLIS).0 >> self.config.dropped_bits();
                let end = *self.conversion_ends.get_or_insert(context.now() + Cycles(time));
                self.bus.send_zeros_until(busy_until(end));
            }
            WRITE_SCRATCHPAD => self.bytes_written = 0,
            READ_SCRATCHPAD => self.bus.send(&self.scratchpad()),
            COPY_SCRATCHPAD => {
                self.eeprom = self.config;
                self.bus
                    .send_zeros_until(busy_until(context.now() + Cycles::from_millis(COPY_MILLIS)));
            }
            RECALL_EEPROM => {
                self.config = self.eeprom;
                self.bus.deselect();
            }
            READ_POWER_SUPPLY if is_parasite => self.bus.send_zeros_until(Cycles::MAX),
            _ => self.bus.deselect(),
        }
    }

    fn write(&mut self, byte: u8) {
        match self.bytes_written {
            0 => self.config.alarm_high = byte as i8,
            1 => self.config.alarm_low = byte as i8,
            2 if self.family != DS18S20_FAMILY => self.config.resolution = byte & RESOLUTION,
            _ => return,
        }
        self.bytes_written += 1;
    }
}

impl Device for Ds18b20 {
    fn start(&mut self, context: &mut Context) {
        self.bus = OneWire::new(DQ, self.family, self.serial);
        (self.config, self.measured, self.conversion_ends) = (self.eeprom, None, None);
        self.control_moved(context, "temperature");
    }

    fn legs_changed(&mut self, context: &mut Context) {
        self.finish_conversion(context.now());
        match self.bus.poll(context) {
            Some(OneWireEvent::Command(command)) => self.run(context, command),
            Some(OneWireEvent::Received(byte)) => self.write(byte),
            _ => {}
        }
    }

    fn wake(&mut self, context: &mut Context) {
        self.bus.wake(context);
    }

    fn control_moved(&mut self, context: &mut Context, _: &str) {
        self.finish_conversion(context.now());
        self.actual = (context.control("temperature") * 16.0).round() as i16;
    }

    fn reading(&self, _: &str, _: Cycles) -> f64 {
        f64::from(12 - self.config.dropped_bits())
    }
}
