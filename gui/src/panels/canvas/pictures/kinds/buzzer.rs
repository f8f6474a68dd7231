//! A buzzer, with waves while it sounds.

use super::prelude::*;

pub const PICTURE: Picture = Picture::new(&["buzzer"], footprint, paint)
    .live(show)
    .words(words)
    .entries(&[Entry::new(BASICS, "Buzzer", "wokwi-buzzer", "buzzer")]);

const CENTER: Pos2 = pos2(32.0, 42.0);
const RADIUS: f32 = 31.0;

fn footprint(_: &Form) -> Footprint {
    Footprint::new(75.0, 84.0).across((27.0, 84.0), "1 2")
}

fn paint(pen: &Pen, _: &Form, footprint: &Footprint) {
    pen.leads(&footprint.legs, 14.0 * Vec2::UP);
    pen.round_body(CENTER, RADIUS, darker(PLASTIC, 0.25));
    pen.disc(CENTER, RADIUS - 4.0, PLASTIC);
    pen.line(&pen.arc(CENTER, RADIUS - 7.0, -80.0, -20.0), 1.4, gloss(0.18));
    pen.disc(CENTER, 5.2, Color32::BLACK);
    pen.disc(CENTER, 2.6, darker(GOLD, 0.35));
    pen.text((39.0, 62.0), "+", 10.0, ETCHING);
}

fn show(stage: &mut Stage) {
    if stage.value("frequency") > 0.0 {
        let pen = &stage.pen;
        for radius in [RADIUS + 4.5, RADIUS + 9.5] {
            pen.wire(&pen.arc(CENTER, radius, 25.0, 85.0), 2.0, pen.theme.glow);
        }
        stage.caption((CENTER.x, 27.0));
    }
}

fn words(part: PartState) -> String {
    match value(part, "frequency") {
        0.0 => "silent".into(),
        frequency => crate::panels::hertz(frequency),
    }
}
