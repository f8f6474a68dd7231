//! Temperature sensors: in a transistor's case, behind a grille, or a thermistor on a module.

use super::prelude::*;

pub const IN_A_CASE: Picture = Picture::new(&["ds18b20", "lm35"], case_footprint, paint_case)
    .live(|stage| stage.gauges((16.2, -9.0), &["temperature"]))
    .words(degrees)
    .entries(&[
        Entry::new(SENSORS, "DS18B20 thermometer", "board-ds18b20", "temp"),
        Entry::new(SENSORS, "LM35 thermometer", "board-lm35", "temp"),
    ]);
pub const DHT: Picture = Picture::new(&["dht22", "dht11"], dht_footprint, paint_dht)
    .live(|stage| stage.gauges((28.55, 50.0), &["temperature", "humidity"]))
    .words(|part| format!("{:.1} °C, {:.0}%", value(part, "temperature"), value(part, "humidity")))
    .entries(&[
        Entry::new(SENSORS, "DHT22 temperature and humidity", "wokwi-dht22", "dht"),
        Entry::new(SENSORS, "DHT11 temperature and humidity", "wokwi-dht11", "dht"),
    ]);
pub const THERMISTOR: Picture = Picture::new(&["ntc"], ntc_footprint, paint_ntc)
    .live(|stage| stage.gauges((66.0, 60.0), &["temperature"]))
    .words(degrees)
    .entries(&[Entry::new(SENSORS, "NTC thermistor", "wokwi-ntc-temperature-sensor", "ntc")]);

fn degrees(part: PartState) -> String {
    with_unit(value(part, "temperature"), "°C")
}

fn case_footprint(form: &Form) -> Footprint {
    let legs = if form.kind_name() == "lm35" { "VCC OUT GND" } else { "GND DQ VCC" };
    Footprint::new(32.4, 50.6).across((5.5, 49.1), legs)
}

fn paint_case(pen: &Pen, form: &Form, footprint: &Footprint) {
    for ((_, tip), x) in footprint.legs.iter().zip([9.6, 15.1, 20.6]) {
        pen.lead(&[pos2(x, 24.0), pos2(x, 31.0), pos2(tip.x, 37.0), *tip]);
    }
    pen.body([1.1, 0.0, 28.0, 26.0], 4.0, darker(PLASTIC, 0.3));
    pen.block([3.6, 3.5, 23.0, 22.0], 1.0, PLASTIC);
    let name = form.kind_name().trim_start_matches("ds").to_uppercase();
    pen.text((15.1, 14.0), &name, 6.6, SILK);
}

fn dht_footprint(_: &Form) -> Footprint {
    Footprint::new(57.1, 116.7).across((15.0, 114.9), "VCC SDA NC GND")
}

fn paint_dht(pen: &Pen, form: &Form, footprint: &Footprint) {
    let color = if form.kind_name() == "dht11" { rgb(0x4FA3E8) } else { IVORY };
    pen.leads(&footprint.legs, 25.0 * Vec2::UP);
    if form.kind_name() == "dht22" {
        pen.body([12.0, 0.0, 33.1, 24.0], 7.0, darker(color, 0.07));
        pen.disc((28.55, 9.0), 4.8, darker(color, 0.3));
        pen.disc((28.55, 9.0), 4.1, pen.ground());
    }
    pen.body([0.0, 18.0, 57.1, 75.0], 2.5, color);
    for hole in 0..20u8 {
        let center = (10.55 + 12.0 * f32::from(hole % 4), 27.0 + 10.5 * f32::from(hole / 4));
        pen.block(around(center, 7.5, 6.0), 0.8, darker(color, 0.68));
    }
    pen.text((28.55, 83.0), &form.kind_name().to_uppercase(), 9.0, darker(color, 0.68));
}

fn ntc_footprint(_: &Form) -> Footprint {
    Footprint::new(135.4, 71.8).down((135.0, 26.2), "GND VCC OUT")
}

fn paint_ntc(pen: &Pen, _: &Form, footprint: &Footprint) {
    pen.board([30.0, 0.0, 94.4, 71.8], MODULE_BLUE);
    pen.header(&footprint.legs, Vec2::LEFT);
    [10.0, 61.8].into_iter().for_each(|y| pen.mount((112.0, y), 4.2));
    for side in [-1.0, 1.0] {
        pen.lead(&[
            (10.0, 35.9 + 1.6 * side),
            (24.0, 35.9 + 5.0 * side),
            (40.0, 35.9 + 5.0 * side),
        ]);
        pen.disc((40.0, 35.9 + 5.0 * side), 2.8, METAL);
    }
    pen.body([0.0, 29.9, 16.0, 12.0], 6.0, rgb(0x16181F));
    pen.passives((62.0, 35.9), (7.0, 0.0), 2);
    pen.text((66.0, 14.0), "NTC", 9.0, SILK);
}
