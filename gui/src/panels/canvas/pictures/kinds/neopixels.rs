//! WS2812 LEDs: alone, in a strip, in a matrix, in a ring, or on a meter.

use unosim_circuit::{Pixels, Rgb};

use super::prelude::*;

pub const SINGLE: Picture = Picture::new(&["neopixel"], single_footprint, paint_single)
    .live(|stage| shine(stage, 21.0, |_| pos2(10.7, 9.45)))
    .words(single_words)
    .entries(&[Entry::new(LIGHTS, "NeoPixel", "wokwi-neopixel", "pixel")]);
pub const RING: Picture = Picture::new(&["led-ring"], ring_footprint, paint_ring)
    .live(show_ring)
    .words(count_lit)
    .entries(&[Entry::new(LIGHTS, "NeoPixel ring", "wokwi-led-ring", "ring")]);
pub const GRID: Picture = Picture::new(&["led-strip", "led-matrix"], grid_footprint, paint_grid)
    .live(show_grid)
    .words(count_lit)
    .entries(&[
        Entry::new(LIGHTS, "NeoPixel strip", "wokwi-led-strip", "strip"),
        Entry::new(LIGHTS, "NeoPixel matrix", "wokwi-led-matrix", "matrix"),
    ]);
pub const METER: Picture = Picture::new(&["neopixel-meter"], meter_footprint, paint_meter)
    .live(show_meter)
    .words(|part| format!("{:.1} frames a second", value(part, "rate")))
    .entries(&[Entry::new(LIGHTS, "NeoPixel meter", "wokwi-neopixel-meter", "meter")]);

/// With more LEDs than this, each is a plain dot.
const MOST_CASES: usize = 512;
/// With more LEDs than this, none has a halo.
const MOST_HALOS: usize = 256;
const LENS: Color32 = rgb(0x3B3E44);
const RING_WIDTH: f32 = 23.0;

/// An unlit LED that has `pitch` to itself.
fn case(pen: &Pen, center: Pos2, pitch: f32) {
    pen.block(around(center, 0.78 * pitch, 0.78 * pitch), 0.0, darker(IVORY, 0.14));
    pen.disc(center, 0.33 * pitch, LENS);
}

/// The hue of a pixel, and how bright it looks.
fn light(Rgb(bytes): Rgb, gain: f32) -> (Color32, f32) {
    let (hue, glow) = of_light(bytes.map(|byte| f32::from(byte) / 255.0 * gain));
    (hue, if glow > 0.0 { (0.25 + 0.75 * glow).min(1.0) } else { 0.0 })
}

fn gain(form: &Form) -> f32 {
    form.number("brightness", 0.01..=255.0, 1.0)
}

/// Lights the LEDs, each at the place for its index.
fn shine(stage: &Stage, pitch: f32, place: impl Fn(usize) -> Pos2) {
    if !stage.is_seen() {
        return;
    }
    let (pixels, gain) = (stage.pixels(), gain(&stage.form));
    let lit = || pixels.colors().iter().enumerate().filter(|it| *it.1 != Rgb::BLACK);
    let lights = || lit().map(|(index, pixel)| (place(index), light(*pixel, gain)));
    if pixels.colors().len() <= MOST_HALOS {
        for (center, (hue, glow)) in lights() {
            stage.pen.glow(center, 1.1 * pitch, hue.gamma_multiply(glow));
        }
    }
    for (center, (hue, glow)) in lights() {
        stage.pen.disc(center, 0.37 * pitch, LENS.lerp_to_gamma(hue, glow));
    }
}

fn count_lit(part: PartState) -> String {
    let Some(pixels) = part.pixels() else { return String::new() };
    let count = pixels.colors().iter().filter(|pixel| **pixel != Rgb::BLACK).count();
    format!("{count} of {} lit", pixels.colors().len())
}

fn single_footprint(_: &Form) -> Footprint {
    let down = (0.0, 10.5);
    Footprint::new(21.4, 18.9).run((1.0, 3.5), down, "VDD DOUT").run((21.0, 3.5), down, "DIN VSS")
}

fn paint_single(pen: &Pen, _: &Form, footprint: &Footprint) {
    footprint.legs.iter().for_each(|leg| pen.lead(&[leg.1, pos2(10.7, leg.1.y)]));
    pen.body([2.0, 0.5, 17.4, 17.9], 1.0, IVORY);
    pen.disc((10.7, 9.45), 7.0, LENS);
}

fn single_words(part: PartState) -> String {
    let lit = part.pixels().and_then(|it| it.get(0, 0)).filter(|it| *it != Rgb::BLACK);
    lit.map_or_else(|| "off".into(), |pixel| pixel.to_string())
}

/// The count of a ring's LEDs, and its outer radius.
fn ring(form: &Form) -> (usize, f32) {
    let (count, spacing) =
        (form.count("pixels", 4096), form.number("pixelSpacing", 0.0..=50.0, 0.0));
    (count, ((6.02 + 1.2 * spacing) * count as f32 + 45.4) / 2.0)
}

fn ring_footprint(form: &Form) -> Footprint {
    let side = 2.0 * ring(form).1;
    Footprint::new(side, side + 11.3).centered(side + 11.3, "GND VCC DIN DOUT")
}

fn paint_ring(pen: &Pen, form: &Form, footprint: &Footprint) {
    let ((count, radius), color) = (ring(form), form.color("background", MODULE_BLACK));
    let (center, middle) = (pos2(radius, radius), radius - RING_WIDTH / 2.0);
    pen.leads(&footprint.legs, 24.0 * Vec2::UP);
    pen.ring(center, middle, RING_WIDTH, pen.edge(color));
    pen.ring(center, middle, RING_WIDTH - 1.4, color);
    if radius > 50.0 {
        pen.names(&footprint.legs, Vec2::UP, RING_WIDTH + 16.0, pen.theme.muted);
    }
    for index in (0..count).filter(|_| count <= MOST_CASES) {
        let angle = 360.0 * index as f32 / count as f32;
        case(&pen.turned(polar(center, middle, angle), angle), Pos2::ZERO, 20.0);
    }
}

fn show_ring(stage: &mut Stage) {
    let (count, radius) = ring(&stage.form);
    let angle = |index| 360.0 * index as f32 / count as f32;
    shine(stage, 20.0, |index| polar((radius, radius), radius - RING_WIDTH / 2.0, angle(index)));
}

/// The LEDs of a strip or a matrix.
struct Grid {
    columns: usize,
    rows: usize,
    pitch: Vec2,
    /// From the box's left and top to the first LED's cell.
    margin: Vec2,
}

impl Grid {
    fn of(form: &Form) -> Self {
        let side = match &*form.text("pixelSize") {
            "3535" => 16.0,
            "2020" => 9.0,
            _ if form.is("canvas") => 9.0,
            _ => 23.0,
        };
        let pitch = Vec2::splat(side);
        if is_strip(form) {
            let margin = vec2(29.0, (44.0 - side) / 2.0);
            return Self { columns: form.count("pixels", 4096), rows: 1, pitch, margin };
        }
        let (pitch, margin) =
            if is_old_matrix(form) { (vec2(25.2, 22.7), -1.9) } else { (pitch, 4.5) };
        let (columns, rows) = (form.count("cols", 256), form.count("rows", 256));
        Self { columns, rows, pitch, margin: Vec2::splat(margin) }
    }

    fn size(&self) -> Vec2 {
        self.pitch * vec2(self.columns as f32, self.rows as f32) + 2.0 * self.margin
    }

    fn center(&self, index: usize) -> Pos2 {
        let cell = vec2((index % self.columns) as f32 + 0.5, (index / self.columns) as f32 + 0.5);
        (self.margin + cell * self.pitch).to_pos2()
    }

    /// Whether each LED is drawn, where otherwise it is a pixel of one picture.
    fn has_cases(&self, pen: &Pen) -> bool {
        self.columns * self.rows <= MOST_CASES && pen.pixels(self.pitch.y) >= 5.0
    }
}

fn is_strip(form: &Form) -> bool {
    form.kind_name() == "led-strip"
}

fn is_old_matrix(form: &Form) -> bool {
    form.is("neopixel-matrix")
}

fn grid_footprint(form: &Form) -> Footprint {
    let size = Grid::of(form).size();
    if is_strip(form) {
        Footprint::new(size.x, size.y)
            .down((4.0, 12.4), "VDD DIN VSS")
            .down((size.x - 4.0, 12.4), "VDD.2 DOUT VSS.2")
    } else if is_old_matrix(form) {
        Footprint::new(size.x, size.y).centered(size.y + 5.0, "GND VCC DIN DOUT")
    } else {
        Footprint::new(size.x, size.y + 10.0).centered(size.y + 10.0, "DIN VDD VSS DOUT")
    }
}

fn paint_grid(pen: &Pen, form: &Form, footprint: &Footprint) {
    let (grid, color) = (Grid::of(form), form.color("background", MODULE_BLACK));
    let size = grid.size();
    if is_strip(form) {
        pen.body([0.0, 4.0, size.x, size.y - 8.0], 1.5, color);
        pen.pads(&footprint.legs[..3], Vec2::RIGHT);
        pen.pads(&footprint.legs[3..], Vec2::LEFT);
    } else {
        pen.leads(&footprint.legs, 12.0 * Vec2::UP);
        // Beside the legs, where no wire covers them.
        let beside = pen.turned((-4.6, size.y - footprint.legs[0].1.y), 0.0);
        beside.names(&footprint.legs, Vec2::DOWN, 2.0, pen.theme.muted);
        pen.body([0.0, 0.0, size.x, size.y], 2.0, color);
    }
    if grid.has_cases(pen) {
        (0..grid.columns * grid.rows).for_each(|index| case(pen, grid.center(index), grid.pitch.y));
    }
}

fn show_grid(stage: &mut Stage) {
    let grid = Grid::of(&stage.form);
    if grid.has_cases(&stage.pen) {
        return shine(stage, grid.pitch.y, |index| grid.center(index));
    }
    let corner = grid.margin.max(Vec2::ZERO);
    let size = grid.size() - 2.0 * corner;
    show_dots(stage, [corner.x, corner.y, size.x, size.y], grid.columns);
}

/// Shows the LEDs as the pixels of one picture.
fn show_dots(stage: &mut Stage, area: Area, columns: usize) {
    if !stage.is_seen() {
        return;
    }
    let (pixels, gain) = (stage.pixels(), gain(&stage.form));
    let dot = |x, y| {
        let (hue, glow) =
            light(pixels.colors().get(y * columns + x).copied().unwrap_or_default(), gain);
        to_pixel(UNLIT.lerp_to_gamma(hue, glow))
    };
    let dots = Pixels::from_fn(columns, pixels.colors().len().div_ceil(columns), dot);
    stage.display(area, dots, Some(GLASS));
}

fn meter_footprint(_: &Form) -> Footprint {
    Footprint::new(134.4, 48.0).across((0.0, 19.2), "DIN")
}

fn paint_meter(pen: &Pen, _: &Form, footprint: &Footprint) {
    pen.module(footprint, MODULE_BLACK, Vec2::RIGHT);
    pen.block([40.0, 5.0, 89.0, 38.0], 2.0, GLASS);
}

fn show_meter(stage: &mut Stage) {
    let columns = stage.form.count("pixels", 4096).min(64);
    show_dots(stage, [43.0, 30.0, 83.0, 10.0], columns);
    stage.pen.text((84.5, 17.0), &format!("{:.1} fps", stage.value("rate")), 13.0, GREEN);
}
