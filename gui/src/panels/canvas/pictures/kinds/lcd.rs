//! A character LCD, dot by dot.

use unosim_circuit::{Pixels, Rgb};

use super::prelude::*;

pub const PICTURE: Picture = Picture::new(&["lcd1602", "lcd2004"], footprint, paint)
    .live(show)
    .words(|part| if value(part, "backlight") > 0.0 { "" } else { "backlight off" }.into())
    .entries(&[
        Entry::new(DISPLAYS, "LCD 16×2, I²C", "wokwi-lcd1602", "lcd").with(&[("pins", "i2c")]),
        Entry::new(DISPLAYS, "LCD 16×2", "wokwi-lcd1602", "lcd"),
        Entry::new(DISPLAYS, "LCD 20×4, I²C", "wokwi-lcd2004", "lcd").with(&[("pins", "i2c")]),
        Entry::new(DISPLAYS, "LCD 20×4", "wokwi-lcd2004", "lcd"),
    ]);

/// The dots of a character, across and down.
const CELL: [usize; 2] = [5, 8];

fn has_backpack(form: &Form) -> bool {
    match form.placed {
        Some(placed) => placed.legs().any(|leg| placed.kind.legs[leg.index()].name == "sda"),
        None => form.text("pins") == "i2c",
    }
}

/// The size of the box, and of the characters' field in its middle.
fn sizes(form: &Form) -> (Vec2, Vec2) {
    match form.kind_name() {
        "lcd2004" => (vec2(355.5, 179.5), vec2(266.0, 87.0)),
        _ => (vec2(302.4, 136.1), vec2(212.0, 43.5)),
    }
}

fn field(form: &Form) -> Area {
    let (size, field) = sizes(form);
    around((size / 2.0).to_pos2(), field.x, field.y)
}

fn footprint(form: &Form) -> Footprint {
    let size = sizes(form).0;
    let footprint = Footprint::new(size.x, size.y);
    if has_backpack(form) {
        return footprint.down((4.0, 32.0), "GND VCC SDA SCL");
    }
    footprint.run(
        (32.0, size.y - 5.1),
        (9.55, 0.0),
        "VSS VDD V0 RS RW E D0 D1 D2 D3 D4 D5 D6 D7 A K",
    )
}

fn paint(pen: &Pen, form: &Form, footprint: &Footprint) {
    pen.board(footprint.area(), MODULE_GREEN);
    pen.mounts(footprint.area(), 4.6);
    let frame = inset(field(form), -21.5);
    pen.body(frame, 3.0, rgb(0x15171B));
    for y in [frame[1] + 5.5, frame[1] + frame[3] - 5.5] {
        pen.block(around((footprint.size.x / 2.0, y), frame[2] - 30.0, 2.2), 1.1, PLASTIC);
    }
    pen.pads(&footprint.legs, if has_backpack(form) { Vec2::RIGHT } else { Vec2::UP });
}

fn show(stage: &mut Stage) {
    if !stage.is_seen() {
        return;
    }
    let (form, green) = (stage.form, rgb(0x8CC62B));
    let glass = match &*form.text("background") {
        "green" => green,
        "blue" => rgb(0x1F3FE0),
        _ => form.color("background", green),
    };
    let ink = form.color("color", Color32::BLACK);
    let backlight = if stage.subject.is_interactive { stage.value("backlight") } else { 1.0 };
    let [gap, off, on] = [0.0, 0.09, 1.0]
        .map(|share| darker(glass.lerp_to_gamma(ink, share), 0.45 * (1.0 - backlight)));
    stage.pen.block(inset(field(&form), -10.0), 4.0, gap);

    let (columns, rows) = if form.kind_name() == "lcd2004" { (20, 4) } else { (16, 2) };
    // The dot at a place, unless that is between characters.
    let dot =
        |place: usize, cell: usize| (place % (cell + 1) < cell).then(|| place - place / (cell + 1));
    let (dots, shades) = (stage.pixels(), [gap, off, on].map(to_pixel));
    let shade = |x, y| match dot(x, CELL[0]).zip(dot(y, CELL[1])) {
        None => shades[0],
        Some((x, y)) if dots.get(x, y).is_none_or(|it| it == Rgb::BLACK) => shades[1],
        Some(_) => shades[2],
    };
    let picture = Pixels::from_fn(columns * (CELL[0] + 1) - 1, rows * (CELL[1] + 1) - 1, shade);
    stage.display(field(&form), picture, Some(gap));
}
