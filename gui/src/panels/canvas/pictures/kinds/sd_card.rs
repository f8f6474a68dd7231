//! A microSD socket. A click pulls the card out, or puts it back.

use super::prelude::*;

pub const PICTURE: Picture = Picture::new(&["microsd-card"], footprint, paint)
    .live(show)
    .words(|part| either(part, "removed", "no card", "card in"))
    .entries(&[Entry::new(STORAGE, "microSD card", "wokwi-microsd-card", "sd")]);

/// What sticks out of the socket.
const CARD: Area = [1.0, 19.5, 17.0, 38.0];

fn footprint(_: &Form) -> Footprint {
    Footprint::new(81.6, 77.1).down((76.7, 9.4), "CD DO GND SCK VCC DI CS")
}

fn paint(pen: &Pen, _: &Form, footprint: &Footprint) {
    pen.board(footprint.area(), MODULE_BLUE);
    pen.pads(&footprint.legs, Vec2::LEFT);
    [8.0, 69.1].into_iter().for_each(|y| pen.mount((8.0, y), 3.2));
    pen.can([18.0, 16.5, 37.0, 44.0], 1.5);
    pen.text((36.5, 38.5), "microSD", 7.0, darker(METAL, 0.45));
}

fn show(stage: &mut Stage) {
    if let Some(grip) = stage.grip(CARD, "Eject", "") {
        let grip = grip.hint("Click to pull the card out, or to put it back");
        grip.hand.toggle(&grip.response, "removed");
    }
    if stage.is_on("removed") {
        stage.pen.frame(inset(CARD, 0.8), 2.0, 0.7, gloss(0.55));
    } else {
        stage.pen.body(CARD, 2.0, GLASS);
        stage.pen.block([3.0, 21.5, 4.0, 34.0], 1.0, MODULE_RED);
    }
}
