//! Push buttons of 12 mm and 6 mm, which are down while the mouse is.

use super::prelude::*;

pub const PICTURE: Picture = Picture::new(&["button"], footprint, paint)
    .live(show)
    .words(|part| either(part, "pressed", "pressed", "released"))
    .card(|card| card.keys(&[Key::new("press", "pressed", 1.0)], 1))
    .entries(&[
        Entry::new(BASICS, "Push button", "wokwi-pushbutton", "btn").with(&[("color", "green")]),
        Entry::new(INPUTS, "Push button, small", "wokwi-pushbutton-6mm", "btn"),
    ]);

fn footprint(form: &Form) -> Footprint {
    let (size, width, [top, bottom]) = match form.is("6mm") {
        true => ((28.0, 22.7), 28.0, [2.2, 21.0]),
        false => ((67.3, 45.4), 67.0, [13.0, 32.0]),
    };
    Footprint::new(size.0, size.1).run((0.0, top), (width, 0.0), "1.l 1.r").run(
        (0.0, bottom),
        (width, 0.0),
        "2.l 2.r",
    )
}

fn paint(pen: &Pen, form: &Form, footprint: &Footprint) {
    let (center, side) = (footprint.bounds().center(), footprint.size.y);
    footprint.legs.chunks(2).for_each(|pair| pen.lead(&[pair[0].1, pair[1].1]));
    pen.body(around(center, side, side), 0.07 * side, PLASTIC);
    pen.block(around(center, 0.88 * side, 0.88 * side), 0.04 * side, METAL);
    for corner in [45.0, 135.0, 225.0, 315.0] {
        pen.disc(polar(center, 0.49 * side, corner), 0.048 * side, PLASTIC);
    }
    pen.disc(center, 0.35 * side, darker(form.color("color", RED), 0.55));
    pen.text((center.x, side + 8.0), &form.text("label"), 9.0, pen.theme.text);
}

fn show(stage: &mut Stage) {
    let (center, radius) = ((stage.size() / 2.0).to_pos2(), 0.32 * stage.size().y);
    let cap = around(center, 2.0 * radius, 2.0 * radius);
    let is_down = stage.hold(cap, "Press", &Key::new("", "pressed", 1.0));
    let (pen, color) = (&stage.pen, stage.form.color("color", RED));
    if is_down {
        pen.disc(center, 0.82 * radius, darker(color, 0.28));
    } else {
        let top = center - vec2(0.0, 0.06 * radius);
        pen.disc(top, radius, darker(color, 0.08));
        pen.line(&pen.arc(top, 0.76 * radius, -80.0, -10.0), 0.13 * radius, gloss(0.45));
    }
}
