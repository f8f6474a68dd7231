//! A stand-in for any I²C part that is a page of registers.

use unosim_circuit::bus::{I2c, RegisterPort, Registers};
use unosim_circuit::{Attribute, Context, Device, Kind, Settings, legs};

legs! {
    SDA: OpenDrain "sda" => "A4";
    SCL: OpenDrain "scl" => "A5";
    GND: Ground "gnd";
    VCC: Supply "vcc";
}

pub(super) static KIND: Kind = Kind::new("i2c-device", LEGS, build)
    .summary(
        "Any other I²C part, as 256 registers that a scenario sets and checks. The first byte \
         written picks one, and reads and writes go on from there. They start at 0, and need no power.",
    )
    .attributes(&[Attribute::number("address", 1.0..=127.0, "0x50").aliases(&["i2cAddress", "i2c-address"])])
    .with_registers()
    .nonvolatile();

#[derive(Clone)]
struct I2cDevice {
    port: RegisterPort,
    page: Page,
}

#[derive(Clone)]
struct Page([u8; 256]);

fn build(settings: &Settings) -> Box<dyn Device> {
    let port = RegisterPort::new(SDA, SCL, settings.number("address") as u8);
    Box::new(I2cDevice { port, page: Page([0; 256]) })
}

impl Registers for Page {
    fn read(&mut self, _: &mut Context, address: u8) -> u8 {
        self.0[usize::from(address)]
    }

    fn write(&mut self, _: &mut Context, address: u8, value: u8) {
        self.0[usize::from(address)] = value;
    }
}

impl Device for I2cDevice {
    fn start(&mut self, _: &mut Context) {
        self.port.reset();
    }

    fn legs_changed(&mut self, context: &mut Context) {
        // Only a stop raises SDA while SCL is high.
        if context.rose(SDA) && context.was_high(SCL) && context.is_high(SCL) {
            context.expect_pull_up(SDA);
        }
        self.port.poll(context, &mut self.page);
    }

    fn i2c(&self) -> Option<&I2c> {
        Some(self.port.i2c())
    }

    fn register(&self, address: u8) -> u8 {
        self.page.0[usize::from(address)]
    }

    fn set_register(&mut self, address: u8, value: u8) {
        self.page.0[usize::from(address)] = value;
    }
}
