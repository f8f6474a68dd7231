//! A 240×320 colour display with an ILI9341 on SPI, with or without a touch screen.

mod controller;
mod frame;
mod picture;
mod replies;
mod touch;

use unosim_circuit::bus::{I2c, Spi, SpiEvent};
use unosim_circuit::{
    Attribute, CLOCK_HZ, Context, Cycles, Device, Key, Kind, Light, Pixels, Quantity, Settings,
    legs,
};

use self::controller::Controller;
use self::picture::Mounting;
use self::touch::Touch;

legs! {
    CS: Input "cs";
    DC: Input "dc" | "D/C";
    RST: Input "rst" | "RESET";
    MOSI: Input "mosi" => "11";
    MISO: ThreeState "miso" => "12";
    SCK: Input "sck" => "13";
    LED: Input "led";
    VCC: Supply "vcc";
    GND: Ground "gnd";
    SDA: OpenDrain "sda" => "A4";
    SCL: OpenDrain "scl" => "A5";
}

const READINGS: &[Quantity] = &[Quantity::switch("on"), Quantity::new("backlight", 0.0..=1.0, 1.0)];
const ATTRIBUTES: &[Attribute] = &[
    Attribute::flag("flipHorizontal", false),
    Attribute::flag("flipVertical", false),
    Attribute::flag("swapXY", false),
];

pub(super) static KIND: Kind =
    Kind::new("ili9341", LEGS.split_at(SDA.index()).0, |settings| build(settings, None))
        .types(&["wokwi-ili9341"])
        .summary(
            "A 240×320 colour display on SPI. Its pixels turn with the program's rotation. \
             The backlight is a reading, and dims no pixel.",
        )
        .readings(READINGS)
        .attributes(ATTRIBUTES)
        .with_pixels();

pub(super) static WITH_TOUCH: Kind =
    Kind::new("ili9341-cap-touch", LEGS, |settings| build(settings, Some(Touch::new(SDA, SCL))))
        .types(&["board-ili9341-cap-touch"])
        .summary(
            "An `ili9341` with an FT6206 touch screen at the I²C address 0x38, for one finger. \
             `x` and `y` are what the FT6206 reports: they start at the bottom right corner. \
             Setting `tap` touches it for that long.",
        )
        .controls(&[
            Quantity::new("x", 0.0..=239.0, 0.0),
            Quantity::new("y", 0.0..=319.0, 0.0),
            Quantity::switch("pressed"),
            Quantity::new("tap", 0.0..=3600.0, 0.0).unit("s"),
        ])
        .keys(|_| vec![Key::new("", "pressed", 1.0)])
        .readings(READINGS)
        .attributes(ATTRIBUTES)
        .with_pixels();

/// The display.
#[derive(Clone)]
pub struct Ili9341 {
    spi: Spi,
    controller: Controller,
    mounting: Mounting,
    touch: Option<Touch>,
    backlight: Light,
    is_reset_low: bool,
    is_tapped: bool,
}

fn build(settings: &Settings, touch: Option<Touch>) -> Box<dyn Device> {
    Box::new(Ili9341 {
        spi: Spi::new(SCK, MOSI, CS).with_output(MISO),
        controller: Controller::new(settings.flag("swapXY")),
        mounting: Mounting {
            flips_x: settings.flag("flipHorizontal"),
            flips_y: settings.flag("flipVertical"),
        },
        touch,
        backlight: Light::default(),
        is_reset_low: false,
        is_tapped: false,
    })
}

impl Ili9341 {
    /// The controls `x` and `y` that put a finger on one of its pixels.
    pub fn touch_at(&self, x: usize, y: usize) -> [usize; 2] {
        picture::from_bottom_right(&self.controller, self.mounting, x, y)
    }

    fn follow_finger(&mut self, context: &Context) {
        if let Some(touch) = &mut self.touch {
            let place = ["x", "y"].map(|name| context.control(name).round() as u16);
            touch.set_finger((self.is_tapped || context.is_on("pressed")).then_some(place));
        }
    }
}

impl Device for Ili9341 {
    fn start(&mut self, context: &mut Context) {
        self.legs_changed(context);
        self.follow_finger(context);
    }

    fn legs_changed(&mut self, context: &mut Context) {
        self.backlight.set(context.now(), !context.is_low(LED));
        // Only the end of a pulse resets it, since Wokwi's works with this leg held low.
        if std::mem::replace(&mut self.is_reset_low, context.is_low(RST)) && context.is_high(RST) {
            self.controller.hardware_reset();
        }
        match self.spi.poll(context) {
            Some(SpiEvent::Received(byte)) => {
                if let Some(reply) = self.controller.receive(byte, context.is_high(DC)) {
                    self.spi.reply(context, reply);
                }
            }
            Some(SpiEvent::Deselected) => self.controller.deselect(),
            _ => {}
        }
        if let Some(touch) = &mut self.touch {
            touch.poll(context);
        }
    }

    fn spi(&self) -> Option<&Spi> {
        Some(&self.spi)
    }

    fn i2c(&self) -> Option<&I2c> {
        self.touch.as_ref().map(|touch| &touch.i2c)
    }

    fn control_moved(&mut self, context: &mut Context, name: &str) {
        if name == "tap" {
            context.wake_after(Cycles((context.control(name) * CLOCK_HZ as f64).round() as u64));
        }
        self.is_tapped = name == "tap" || self.is_tapped && name != "pressed";
        self.follow_finger(context);
    }

    fn wake(&mut self, context: &mut Context) {
        self.is_tapped = false;
        self.follow_finger(context);
    }

    fn reading(&self, name: &str, now: Cycles) -> f64 {
        match name {
            "on" => self.controller.registers.shows_picture().into(),
            _ => self.backlight.brightness(now),
        }
    }

    fn pixels(&self, _: Cycles) -> Option<Pixels> {
        Some(picture::upright(&self.controller, self.mounting))
    }
}
