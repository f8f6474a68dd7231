//! White OLED displays.

use super::prelude::*;

pub const PICTURE: Picture = Picture::new(&["ssd1306", "sh1107"], footprint, paint)
    .live(show)
    .words(|part| either(part, "on", "", "off"))
    .entries(&[
        Entry::new(DISPLAYS, "OLED 128×64, SSD1306", "board-ssd1306", "oled"),
        Entry::new(DISPLAYS, "OLED 128×128, SH1107", "board-grove-oled-sh1107", "oled"),
    ]);

enum Model {
    FourPins,
    EightPins,
    Square,
}

impl Model {
    fn of(form: &Form) -> Self {
        match form.part.type_name() {
            "wokwi-ssd1306" => Self::EightPins,
            _ if form.kind_name() == "sh1107" => Self::Square,
            _ => Self::FourPins,
        }
    }

    fn screen(&self) -> Area {
        match self {
            Self::FourPins => [5.5, 26.6, 93.7, 46.85],
            Self::EightPins => [11.0, 36.5, 128.0, 64.0],
            Self::Square => [8.0, 19.75, 128.0, 128.0],
        }
    }
}

fn footprint(form: &Form) -> Footprint {
    match Model::of(form) {
        Model::FourPins => Footprint::new(104.7, 85.4).across((38.2, 6.5), "GND VCC SCL SDA"),
        Model::EightPins => {
            Footprint::new(150.0, 116.0).across((36.5, 12.5), "DATA CLK DC RST CS 3V3 VIN GND")
        }
        Model::Square => Footprint::new(169.9, 167.5).down((169.7, 77.0), "GND.1 VCC SDA SCL.1"),
    }
}

fn paint(pen: &Pen, form: &Form, footprint: &Footprint) {
    let (model, legs) = (Model::of(form), &footprint.legs);
    pen.board(footprint.area(), rgb(0x173F86));
    pen.mounts(inset(footprint.area(), -0.8), 2.4);
    pen.block(inset(model.screen(), -1.8), 1.0, GLASS);
    match model {
        Model::FourPins | Model::EightPins => pen.pads(legs, Vec2::DOWN),
        Model::Square => {
            pen.body([159.0, 69.4, 10.9, 44.0], 1.0, IVORY);
            pen.leads(legs, 7.0 * Vec2::LEFT);
            pen.names(legs, Vec2::LEFT, 13.0, SILK);
        }
    }
}

fn show(stage: &mut Stage) {
    if stage.is_seen() {
        stage.display(Model::of(&stage.form).screen(), stage.pixels(), Some(Color32::BLACK));
    }
}
