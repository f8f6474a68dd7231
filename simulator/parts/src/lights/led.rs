//! An LED.

use unosim_circuit::{
    Attribute, Context, Cycles, Device, Kind, Light, Link, Path, Quantity, Settings, legs,
};

legs! {
    ANODE: Diode "anode" | "A";
    CATHODE: Diode "cathode" | "C" | "K" => "GND";
}

pub(super) static KIND: Kind = Kind::new("led", LEGS, build)
    .types(&["wokwi-led"])
    .summary("An LED with a forward voltage of 2 V. In a diagram it needs a resistor in series.")
    .readings(&[Quantity::new("brightness", 0.0..=1.0, 0.0)])
    .attributes(&[
        Attribute::picture("color", "red"),
        Attribute::picture("lightColor", ""),
        Attribute::picture("gamma", "2.8"),
    ]);

#[derive(Clone)]
struct Led {
    path: Path,
    link: Link,
    light: Light,
}

fn build(settings: &Settings) -> Box<dyn Device> {
    Box::new(Led {
        path: super::led_path(settings),
        link: Link::default(),
        light: Light::default(),
    })
}

impl Device for Led {
    fn start(&mut self, context: &mut Context) {
        self.link = context.link(ANODE, CATHODE, self.path);
    }

    fn legs_changed(&mut self, context: &mut Context) {
        self.light.set(context.now(), context.conducts(self.link));
    }

    fn reading(&self, _: &str, now: Cycles) -> f64 {
        self.light.brightness(now)
    }
}
