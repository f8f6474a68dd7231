//! LEDs with a dome: of one colour, or of three.

use super::prelude::*;

pub const PLAIN: Picture = Picture::new(&["led"], footprint, paint)
    .live(show)
    .words(words)
    .entries(&[Entry::new(BASICS, "LED", "wokwi-led", "led").with(&[("color", "red")])]);
pub const RGB: Picture = Picture::new(&["rgb-led"], rgb_footprint, rgb_paint)
    .live(rgb_show)
    .words(rgb_words)
    .entries(&[Entry::new(LIGHTS, "RGB LED", "wokwi-rgb-led", "rgb")]);

/// The middle of the foot of each dome.
const FOOT: (f32, f32) = (20.0, 29.0);
const RGB_FOOT: (f32, f32) = (22.1, 29.0);
const CHANNELS: [&str; 3] = ["red", "green", "blue"];

fn footprint(form: &Form) -> Footprint {
    let legs = if form.flag("flip") { "A C" } else { "C A" };
    Footprint::new(40.0, 50.0).run((15.0, 42.0), (10.0, 0.0), legs)
}

fn paint(pen: &Pen, form: &Form, _: &Footprint) {
    // The anode is the leg with a knee.
    let (foot, side) = (pen.turned(FOOT, 0.0), if form.flag("flip") { -1.0 } else { 1.0 });
    foot.lead(&[(-5.0 * side, 0.0), (-5.0 * side, 13.0)]);
    foot.lead(&[(1.8 * side, 0.0), (1.8 * side, 3.6), (5.0 * side, 7.4), (5.0 * side, 13.0)]);
    foot.text((10.5 * side, 6.5), "+", 7.5, pen.theme.muted);
    dome(&foot, darker(form.color("color", RED), 0.38));
    let label = form.text("label");
    let below = pos2(20.0, 50.0 + 5.5 * label.lines().count().saturating_sub(1) as f32);
    pen.text(below, &label, 9.0, pen.theme.text);
}

fn show(stage: &mut Stage) {
    let brightness = stage.value("brightness");
    if brightness > 0.0 {
        let color = stage.form.color("color", RED);
        let light = stage.form.color("lightColor", color);
        shine(&stage.pen.turned(FOOT, 0.0), darker(color, 0.38), light, brightness.sqrt());
    }
}

fn words(part: PartState) -> String {
    match value(part, "brightness") {
        0.0 => "off".into(),
        1.0 => "on".into(),
        brightness => format!("{:.0}%", brightness * 100.0),
    }
}

fn rgb_footprint(form: &Form) -> Footprint {
    let common = ["anode", "cathode"].into_iter().find(|leg| form.is_wired(leg));
    Footprint::new(42.1, 72.6)
        .across((8.5, 44.0), "R")
        .across((18.0, 54.0), common.filter(|_| !form.is_wired("COM")).unwrap_or("COM"))
        .run((26.4, 44.0), (9.3, 0.0), "G B")
}

const MILKY: Color32 = rgb(0xB9BFC7);

fn rgb_paint(pen: &Pen, _: &Form, footprint: &Footprint) {
    let marks = [Some(RED), None, Some(GREEN), Some(BLUE)];
    for (((_, tip), x), mark) in footprint.legs.iter().zip([15.5, 19.9, 24.3, 28.7]).zip(marks) {
        pen.lead(&[pos2(x, 29.0), pos2(x, 32.0), pos2(tip.x, 38.0), *tip]);
        mark.inspect(|color| pen.disc((tip.x, 39.5), 1.7, *color));
    }
    dome(&pen.turned(RGB_FOOT, 0.0), MILKY);
}

fn rgb_show(stage: &mut Stage) {
    let (color, glow) = of_light(CHANNELS.map(|name| stage.value(name)));
    if glow > 0.0 {
        shine(&stage.pen.turned(RGB_FOOT, 0.0), MILKY, color, glow);
    }
}

fn rgb_words(part: PartState) -> String {
    match CHANNELS.map(|name| value(part, name)) {
        [0.0, 0.0, 0.0] => "off".into(),
        shares => shares.map(|share| format!("{:.0}", share * 255.0)).join(" "),
    }
}

/// The dome, with the middle of its foot at (0, 0).
fn dome(pen: &Pen, color: Color32) {
    let mut outline = pen.arc((0.0, -15.0), 8.8, -90.0, 90.0);
    outline.extend([pos2(8.8, -2.0), pos2(-8.8, -2.0)]);
    pen.polygon(&outline, color);
    pen.border(&outline, 0.6, pen.edge(color));
    pen.polygon(&[(-5.0, -3.0), (-5.0, -11.0), (2.4, -11.0), (-1.6, -3.0)], shade(0.14));
    pen.polygon(&[(1.2, -3.0), (4.8, -10.0), (4.8, -3.0)], shade(0.14));
    pen.block([-10.4, -3.4, 20.8, 3.8], 1.2, darker(color, 0.14));
    pen.line(&pen.arc((0.0, -15.0), 6.0, -100.0, -25.0), 1.7, gloss(0.5));
}

/// A lit dome, with rays so that it differs by more than colour.
fn shine(pen: &Pen, unlit: Color32, color: Color32, glow: f32) {
    const HEART: Pos2 = pos2(0.0, -13.0);
    // White light would be lost on a white ground.
    let is_lost = !pen.is_dark && color.r().min(color.g()).min(color.b()) > 200;
    let ray = if is_lost { rgb(0x7FA6F0) } else { color };
    pen.glow(HEART, 20.0 + 14.0 * glow, ray.gamma_multiply(glow));
    for angle in [-80.0, -40.0, 0.0, 40.0, 80.0] {
        let ends = [14.0, 15.0 + 5.0 * glow].map(|radius| polar(HEART, radius, angle));
        pen.line(&ends, 1.3, ray.gamma_multiply(0.3 + 0.7 * glow));
    }
    dome(pen, unlit.lerp_to_gamma(color, 0.3 + 0.7 * glow));
    pen.glow(HEART, 10.0, gloss(glow));
}
