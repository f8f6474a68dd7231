//! Rows of 7-segment digits: bare, or on a TM1637 module.

use unosim_circuit::Rgb;

use super::prelude::*;

pub const BARE: Picture = Picture::new(&["7segment"], footprint, paint)
    .live(|stage| Row::bare(&stage.form).show(stage))
    .words(|_| String::new())
    .entries(&[
        Entry::new(DISPLAYS, "7-segment digit", "wokwi-7segment", "digits"),
        Entry::new(DISPLAYS, "7-segment, 4 digits", "wokwi-7segment", "digits")
            .with(&[("digits", "4")]),
    ]);
pub const MODULE: Picture = Picture::new(&["tm1637"], module_footprint, paint_module)
    .live(|stage| MODULE_ROW.show(stage))
    .words(|_| String::new())
    .entries(&[Entry::new(DISPLAYS, "TM1637 7-segment module", "wokwi-tm1637-7segment", "digits")]);

/// The room of one digit.
const WIDTH: f32 = 47.4;
const HALF_STROKE: f32 = 2.7;
const FACE: Color32 = rgb(0x121418);
/// The index of the point, after the segments.
const POINT: usize = 7;

/// The middle of each of the segments A to G in a digit, and the way to one of its ends.
const SEGMENTS: [(Vec2, Vec2); 7] = {
    let (across, down) = (vec2(10.6, 0.0), vec2(0.0, 10.9));
    [
        (vec2(0.0, -23.0), across),
        (vec2(11.3, -11.5), down),
        (vec2(11.3, 11.5), down),
        (vec2(0.0, 23.0), across),
        (vec2(-11.3, 11.5), down),
        (vec2(-11.3, -11.5), down),
        (vec2(0.0, 0.0), across),
    ]
};

const MODULE_ROW: Row = Row { count: 4, has_colon: true, start: pos2(17.0, 43.6), scale: 0.68 };

struct Row {
    count: usize,
    has_colon: bool,
    /// The middle of its left end.
    start: Pos2,
    scale: f32,
}

impl Row {
    fn bare(form: &Form) -> Self {
        // As the part itself decides it.
        let wired = ["dig1", "dig2", "dig3", "dig4"].iter().rposition(|leg| form.is_wired(leg));
        let given = form.text("digits").parse().ok().filter(|count| (2..=4).contains(count));
        let count = given.or(wired.map(|index| index + 1)).unwrap_or(1);
        let has_colon = form.flag("colon") || form.is_wired("cln");
        Self { count, has_colon, start: pos2(0.0, 37.8), scale: 1.0 }
    }

    /// Draws what `color` gives a colour. It takes a segment and a digit; the colon follows the last.
    fn draw(&self, pen: &Pen, color: impl Fn(usize, usize) -> Option<Color32>) {
        let pen = pen.turned(self.start, 0.0).scaled(self.scale);
        for digit in 0..self.count {
            let middle = pos2(WIDTH * (digit as f32 + 0.5) - 2.0, 0.0);
            let at = |place: Vec2| middle + place - vec2(0.1 * place.y, 0.0);
            for (segment, (center, half)) in SEGMENTS.into_iter().enumerate() {
                let Some(color) = color(segment, digit) else { continue };
                let tip = half.normalized() * HALF_STROKE;
                let (body, side) = (half - tip, tip.rot90());
                let corners = [half, body - side, -body - side, -half, side - body, body + side];
                pen.polygon(&corners.map(|corner| at(center + corner)), color);
            }
            color(POINT, digit).inspect(|color| pen.disc(at(vec2(20.0, 23.0)), 2.9, *color));
            let colon = color(0, self.count).filter(|_| self.has_colon);
            if let Some(color) = colon.filter(|_| digit == (self.count - 1) / 2) {
                [-10.0, 10.0].into_iter().for_each(|y| pen.disc(at(vec2(23.0, y)), 2.9, color));
            }
        }
    }

    fn show(&self, stage: &Stage) {
        let (pixels, glow) = (stage.pixels(), 0.6 + 0.4 * stage.value("brightness").sqrt());
        let lit = UNLIT.lerp_to_gamma(stage.form.color("color", RED), glow);
        let is_lit = |segment, digit| pixels.get(segment, digit).is_some_and(|it| it != Rgb::BLACK);
        self.draw(&stage.pen, |segment, digit| is_lit(segment, digit).then_some(lit));
    }
}

fn footprint(form: &Form) -> Footprint {
    let count = Row::bare(form).count;
    let [top, bottom] = match count {
        1 => ["G F COM.2 A B", "E D COM.1 C DP"],
        2 => ["A B DIG1 DIG2 F", "C DP E D G"],
        3 => ["DIG1 A F DIG2 DIG3 B", "E D DP C G _"],
        _ => ["DIG1 A F DIG2 DIG3 B CLN", "E D DP C G DIG4 COM"],
    };
    Footprint::new(WIDTH * count as f32, 83.1).centered(3.8, top).centered(71.8, bottom)
}

fn paint(pen: &Pen, form: &Form, footprint: &Footprint) {
    pen.body([0.0, 0.0, footprint.size.x, 75.6], 1.5, form.color("background", FACE));
    footprint.legs.iter().for_each(|leg| pen.disc(leg.1, 2.0, TIN));
    let unlit = form.color("offColor", UNLIT);
    Row::bare(form).draw(pen, |_, _| Some(unlit));
}

fn module_footprint(_: &Form) -> Footprint {
    Footprint::new(175.4, 87.3).down((174.0, 28.8), "CLK DIO VCC GND")
}

fn paint_module(pen: &Pen, _: &Form, footprint: &Footprint) {
    let board = [0.0, 0.0, 172.0, 87.3];
    pen.board(board, MODULE_BLUE);
    pen.mounts(board, 3.6);
    pen.leads(&footprint.legs, 7.0 * Vec2::LEFT);
    pen.names(&footprint.legs, Vec2::LEFT, 10.0, SILK);
    pen.body([15.0, 17.6, 133.0, 52.0], 1.5, FACE);
    pen.text((82.0, 79.0), "TM1637", 7.0, SILK);
    MODULE_ROW.draw(pen, |_, _| Some(UNLIT));
}
