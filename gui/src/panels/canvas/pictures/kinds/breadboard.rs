//! Breadboards of three sizes.

use super::prelude::*;

pub const PICTURE: Picture = Picture::new(&["breadboard"], footprint, paint).entries(&[
    Entry::new(BASICS, "Breadboard", "wokwi-breadboard-half", "bb"),
    Entry::new(WIRING, "Breadboard, long", "wokwi-breadboard", "bb"),
    Entry::new(WIRING, "Breadboard, mini", "wokwi-breadboard-mini", "bb"),
]);

const CASE: Color32 = rgb(0xECEAE3);
const PRINT: Color32 = rgb(0x77756E);
/// From row a to row f.
const LOWER_HALF: f32 = 67.2;
/// The name and the height of each rail, and the height and the colour of its stripe.
const RAILS: [(&str, f32, f32, Color32); 4] = [
    ("tp", 12.3, 5.3, rgb(0xDC4A44)),
    ("tn", 22.3, 29.3, rgb(0x3D74D4)),
    ("bp", 186.3, 179.3, rgb(0xDC4A44)),
    ("bn", 196.3, 203.3, rgb(0x3D74D4)),
];

struct Model {
    size: (f32, f32),
    columns: u8,
    /// Hole a of column 1.
    first: Pos2,
    rail_holes: u8,
    rail_start: f32,
}

impl Model {
    fn of(form: &Form) -> Self {
        let (size, columns, first, rail_holes, rail_start) = if form.is("mini") {
            ((178.0, 128.0), 17, pos2(12.0, 11.0), 0, 0.0)
        } else if form.is("half") {
            ((330.0, 208.0), 30, pos2(26.0, 51.0), 25, 34.0)
        } else {
            ((647.0, 208.0), 63, pos2(26.0, 51.0), 50, 44.0)
        };
        Self { size, columns, first, rail_holes, rail_start }
    }

    fn x(&self, column: u8) -> f32 {
        self.first.x + PITCH * f32::from(column - 1)
    }

    /// Each row's half, letter and height.
    fn rows(&self) -> impl Iterator<Item = (char, char, f32)> {
        ('a'..='j').zip(0u8..).map(|(letter, index)| {
            let (half, top) = if index < 5 { ('t', 0.0) } else { ('b', LOWER_HALF) };
            (half, letter, self.first.y + top + PITCH * f32::from(index % 5))
        })
    }
}

fn footprint(form: &Form) -> Footprint {
    let model = Model::of(form);
    let mut footprint = Footprint::new(model.size.0, model.size.1);
    for column in 1..=model.columns {
        let hole = |(half, row, y)| (format!("{column}{half}.{row}"), pos2(model.x(column), y));
        footprint.legs.extend(model.rows().map(hole));
    }
    for (rail, y, ..) in RAILS {
        // They come in fives.
        let x = |hole: u8| model.rail_start + PITCH * f32::from(hole + hole / 5);
        let hole = |hole: u8| (format!("{rail}.{}", hole + 1), pos2(x(hole), y));
        footprint.legs.extend((0..model.rail_holes).map(hole));
    }
    footprint
}

fn paint(pen: &Pen, form: &Form, footprint: &Footprint) {
    let (model, width) = (Model::of(form), footprint.size.x);
    let case = if pen.is_dark { darker(CASE, 0.12) } else { CASE };
    pen.body(footprint.area(), 4.0, case);
    pen.fade([0.7, model.first.y + 48.3, width - 1.4, 9.0], darker(case, 0.2), darker(case, 0.05));
    if model.rail_holes > 0 {
        for y in [34.5, 173.5] {
            pen.line(&[(0.7, y), (width - 0.7, y)], 0.6, darker(case, 0.14));
        }
        for (rail, y, stripe, color) in RAILS {
            pen.line(&[(22.0, stripe), (width - 22.0, stripe)], 1.1, color);
            for x in [13.0, width - 13.0] {
                pen.text((x, y), if rail.ends_with('p') { "+" } else { "−" }, 10.0, color);
            }
        }
        for column in (1..=model.columns).filter(|it| *it == 1 || it % 5 == 0) {
            for y in [42.0, 165.6] {
                pen.text((model.x(column), y), &column.to_string(), 6.2, PRINT);
            }
        }
        for (_, letter, y) in model.rows() {
            for x in [model.x(1) - 11.0, model.x(model.columns) + 11.0] {
                pen.text((x, y), &letter.to_string(), 6.2, PRINT);
            }
        }
    }
    let has_bevels = pen.pixels(PITCH) > 14.0;
    for (_, at) in &footprint.legs {
        if has_bevels {
            pen.block(around(*at, 5.6, 5.6), 0.0, darker(case, 0.13));
        }
        pen.block(around(*at, 3.4, 3.4), 0.0, rgb(0x4A4945));
    }
}
