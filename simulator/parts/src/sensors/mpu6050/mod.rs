//! The MPU-6050 accelerometer and gyroscope, on I²C.

mod map;
mod measure;
mod motion;
mod sensor;

use unosim_circuit::bus::{I2c, RegisterPort};
use unosim_circuit::{Context, Cycles, Device, Kind, Quantity, Settings, legs};

use self::measure::Stimulus;
use self::sensor::Sensor;

legs! {
    SDA: OpenDrain "sda" => "A4";
    SCL: OpenDrain "scl" => "A5";
    INT: ThreeState "int";
    AD0: Input "ad0";
    XDA: Unused "xda";
    XCL: Unused "xcl";
    GND: Ground "gnd";
    VCC: Supply "vcc";
}

pub(super) static KIND: Kind = Kind::new("mpu6050", LEGS, build)
    .types(&["wokwi-mpu6050"])
    .summary(
        "An MPU-6050 accelerometer and gyroscope at I²C address 0x68, or 0x69 with `ad0` high. It \
         starts asleep, and has no noise. Its motion processor (DMP) and second bus are not simulated.",
    )
    .controls(&[
        acceleration("accelX", 0.0),
        acceleration("accelY", 0.0),
        acceleration("accelZ", 1.0),
        rotation("rotationX"),
        rotation("rotationY"),
        rotation("rotationZ"),
        Quantity::new("temperature", -40.0..=85.0, 24.0).unit("°C"),
    ])
    .readings(&[Quantity::switch("awake")]);

const I2C_ADDRESS: u8 = 0x68;

const fn acceleration(name: &'static str, initial: f64) -> Quantity {
    Quantity::new(name, -16.0..=16.0, initial).unit("g")
}

const fn rotation(name: &'static str) -> Quantity {
    Quantity::new(name, -2000.0..=2000.0, 0.0).unit("°/s")
}

#[derive(Clone)]
struct Mpu6050 {
    port: RegisterPort,
    sensor: Sensor,
}

fn build(settings: &Settings) -> Box<dyn Device> {
    let sensor = Sensor::new(Stimulus::default(), settings.is_wired(INT));
    Box::new(Mpu6050 { port: RegisterPort::new(SDA, SCL, I2C_ADDRESS), sensor })
}

fn stimulus(context: &Context) -> Stimulus {
    Stimulus {
        acceleration: ["accelX", "accelY", "accelZ"].map(|name| context.control(name)),
        rotation: ["rotationX", "rotationY", "rotationZ"].map(|name| context.control(name)),
        celsius: context.control("temperature"),
    }
}

impl Device for Mpu6050 {
    fn start(&mut self, context: &mut Context) {
        self.sensor.reset(stimulus(context));
        self.wake(context);
        self.legs_changed(context);
    }

    fn legs_changed(&mut self, context: &mut Context) {
        self.port.set_address(I2C_ADDRESS | u8::from(context.is_high(AD0)));
        self.port.poll(context, &mut self.sensor);
    }

    fn i2c(&self) -> Option<&I2c> {
        Some(self.port.i2c())
    }

    fn wake(&mut self, context: &mut Context) {
        self.sensor.catch_up(context);
    }

    fn control_moved(&mut self, context: &mut Context, _: &str) {
        self.sensor.set_stimulus(context, stimulus(context));
    }

    fn reading(&self, _: &str, _: Cycles) -> f64 {
        f64::from(self.sensor.is_awake())
    }
}
