//! An RFID reader and its cards. A card is on the reader while the mouse is down on it.

use super::prelude::*;

pub const PICTURE: Picture = Picture::new(&["mfrc522"], footprint, paint)
    .live(show)
    .words(|part| card_on(part).map_or("no card".into(), |card| format!("card {card}")))
    .card(|card| card.whole_field("card"))
    .entries(&[Entry::new(STORAGE, "MFRC522 RFID reader", "board-mfrc522", "rfid")]);

const CARDS: [Color32; 6] =
    [CASE_BLUE, rgb(0x26A05B), rgb(0xD9A514), rgb(0xD43C3C), rgb(0x7C858F), PLASTIC];
const COIL: Pos2 = pos2(152.0, 64.0);

fn footprint(_: &Form) -> Footprint {
    Footprint::new(224.9, 151.0).down((6.2, 41.0), "SDA SCK MOSI MISO IRQ GND RST 3.3V")
}

/// Where a card waits.
fn place(index: usize) -> Area {
    around((89.5 + 24.0 * index as f32, 136.0), 21.0, 15.0)
}

fn paint(pen: &Pen, _: &Form, footprint: &Footprint) {
    pen.board(footprint.area(), MODULE_BLUE);
    pen.pads(&footprint.legs, Vec2::RIGHT);
    [13.0, 138.0].into_iter().for_each(|y| pen.mount((24.0, y), 4.8));
    pen.square_chip((58.0, 75.0), 19.0, 8, "RC522");
    pen.can([42.0, 28.0, 32.0, 13.0], 6.5);
    pen.passives((46.0, 104.0), (6.0, 0.0), 5);
    for turn in 0..4u8 {
        let coil = inset(around(COIL, 128.0, 112.0), 4.5 * f32::from(turn));
        pen.frame(coil, 16.0 - 3.5 * f32::from(turn), 1.8, lighter(MODULE_BLUE, 0.2));
    }
    pen.disc(COIL, 3.5, SILK);
    for radius in [11.0, 19.0, 27.0] {
        [55.0, 235.0]
            .into_iter()
            .for_each(|from| pen.wire(&pen.arc(COIL, radius, from, from + 70.0), 2.2, SILK));
    }
    for (index, color) in CARDS.into_iter().enumerate() {
        pen.block(place(index), 2.5, color);
        pen.frame(place(index), 2.5, 0.9, SILK);
        pen.text(rect(place(index)).center(), &index.to_string(), 9.0, Color32::WHITE);
    }
}

fn show(stage: &mut Stage) {
    for (index, key) in stage.keys().iter().enumerate() {
        stage.hold(place(index), "Press", key);
    }
    stage.lamp((58.0, 14.0), GREEN, stage.is_on("antenna"));
    if let Some(color) = stage.subject.state.and_then(card_on).and_then(|card| CARDS.get(card)) {
        let (pen, card) = (stage.pen.turned(COIL, -8.0), around(Pos2::ZERO, 112.0, 72.0));
        pen.body(card, 6.0, *color);
        pen.frame(card, 6.0, 1.2, SILK);
        pen.block([-42.0, -16.0, 20.0, 15.0], 2.5, GOLD);
    }
}

fn card_on(part: PartState) -> Option<usize> {
    match (value(part, "tap"), value(part, "tagPresent")) {
        (card @ 0.0.., _) => Some(card as usize),
        (_, 0.5..) => Some(value(part, "card") as usize),
        _ => None,
    }
}
