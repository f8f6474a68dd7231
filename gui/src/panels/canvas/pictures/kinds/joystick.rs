//! A thumb stick, which follows a drag and springs back. A click presses it.

use super::prelude::*;

pub const PICTURE: Picture = Picture::new(&["joystick"], footprint, paint)
    .live(show)
    .words(words)
    .entries(&[Entry::new(INPUTS, "Joystick", "wokwi-analog-joystick", "joystick")]);

const CENTER: Pos2 = pos2(51.4, 43.0);
/// How far the mouse moves for the stick's whole way, and how far the stick then does.
const DRAG: f32 = 28.0;
const TRAVEL: f32 = 14.0;

fn footprint(_: &Form) -> Footprint {
    Footprint::new(102.8, 120.2).across((33.0, 115.8), "VCC VERT HORZ SEL GND")
}

fn paint(pen: &Pen, _: &Form, footprint: &Footprint) {
    let board = [0.0, 0.0, 102.8, 109.2];
    pen.board(board, MODULE_RED);
    pen.mounts(board, 4.2);
    pen.header(&footprint.legs, Vec2::UP);
    pen.can(around(CENTER, 62.0, 62.0), 3.0);
    pen.round_body(CENTER, 33.0, darker(PLASTIC, 0.45));
}

fn show(stage: &mut Stage) {
    if let Some(grip) = stage.grip(around(CENTER, 56.0, 56.0), "Move", "") {
        let grip = grip.hint("Drag to move the stick; click to press it");
        if let Some(pointer) = grip.pointer.filter(|_| grip.response.dragged()) {
            let share =
                |way: f32| 0.0 + (f64::from(way / DRAG).clamp(-1.0, 1.0) * 100.0).round() / 100.0;
            grip.hand.set("x", share(pointer.x - CENTER.x));
            grip.hand.set("y", share(CENTER.y - pointer.y));
        } else if grip.response.drag_stopped() {
            grip.hand.send("x", 0.0);
            grip.hand.send("y", 0.0);
        }
        grip.press_at_click(stage.ui, "pressed");
    }
    let thumb = CENTER + TRAVEL * vec2(stage.value("x"), -stage.value("y"));
    let (pen, radius) = (&stage.pen, if stage.is_on("pressed") { 19.0 } else { 23.0 });
    pen.round_body(thumb, radius, lighter(PLASTIC, 0.14));
    pen.disc(thumb, 0.68 * radius, lighter(PLASTIC, 0.04));
    for angle in [0.0, 90.0, 180.0, 270.0] {
        pen.disc(polar(thumb, 0.83 * radius, angle), 1.3, TIN);
    }
}

fn words(part: PartState) -> String {
    either(part, "pressed", "pressed", &format!("{:.1}, {:.1}", value(part, "x"), value(part, "y")))
}
