//! The infrared remote control, and its receiver.

use super::prelude::*;

pub const REMOTE: Picture =
    Picture::new(&["ir-remote"], |_| Footprint::new(151.2, 316.2), paint_remote)
        .live(show_remote)
        .words(sending)
        .card(|card| card.whole_field("address"))
        .entries(&[Entry::new(INPUTS, "IR remote control", "wokwi-ir-remote", "remote")]);
pub const RECEIVER: Picture = Picture::new(&["ir-receiver"], receiver_footprint, paint_receiver)
    .live(|stage| stage.lamp((48.0, 42.0), RED, stage.value("command") >= 0.0))
    .words(sending)
    .card(receiver_card)
    .entries(&[Entry::new(INPUTS, "IR receiver", "wokwi-ir-receiver", "ir")]);

/// The keys' labels, three to a row. `_` is a gap.
const LAYOUT: &str = "power _ menu test plus back prev play next 0 minus c 1 2 3 4 5 6 7 8 9";
const KEY_RADIUS: f32 = 16.5;

fn layout() -> impl Iterator<Item = (&'static str, Pos2)> {
    let center =
        |index: usize| pos2(31.6 + 44.0 * (index % 3) as f32, 38.0 + 40.5 * (index / 3) as f32);
    LAYOUT.split(' ').enumerate().filter(|it| it.1 != "_").map(move |it| (it.1, center(it.0)))
}

fn paint_remote(pen: &Pen, _: &Form, footprint: &Footprint) {
    pen.body(footprint.area(), 17.0, darker(IVORY, 0.05));
    pen.block([60.6, 0.0, 30.0, 5.0], 2.5, rgb(0x3A1F2B));
    for (label, center) in layout() {
        let color = match label {
            "power" => MODULE_RED,
            digit if digit.parse::<u8>().is_ok() => PLASTIC,
            _ => MODULE_BLUE,
        };
        pen.round_body(center, KEY_RADIUS, color);
        legend(&pen.turned(center, 0.0), label);
    }
}

fn legend(pen: &Pen, label: &str) {
    let arrow = |x: f32, way: f32| pen.polygon(&[(x + 6.5 * way, 0.0), (x, 5.0), (x, -5.0)], SILK);
    match label {
        "power" => {
            pen.wire(&pen.arc(Pos2::ZERO, 7.0, 40.0, 320.0), 1.9, SILK);
            pen.wire(&[(0.0, -8.5), (0.0, -1.0)], 1.9, SILK);
        }
        "play" => pen.polygon(&[(7.5, 0.0), (-4.5, 7.0), (-4.5, -7.0)], SILK),
        "next" => [-5.5, 1.0].into_iter().for_each(|x| arrow(x, 1.0)),
        "prev" => [5.5, -1.0].into_iter().for_each(|x| arrow(x, -1.0)),
        "plus" => pen.text((0.0, -1.0), "+", 19.0, SILK),
        "minus" => pen.text((0.0, -1.0), "−", 19.0, SILK),
        word => pen.text(
            Pos2::ZERO,
            &word.to_uppercase(),
            if word.len() > 1 { 8.0 } else { 16.0 },
            SILK,
        ),
    }
}

fn show_remote(stage: &mut Stage) {
    let keys = stage.keys();
    for (label, center) in layout() {
        let Some(key) = keys.iter().find(|key| key.label == label) else { continue };
        if stage.hold(around(center, 2.0 * KEY_RADIUS, 2.0 * KEY_RADIUS), "Press", key) {
            stage.pen.disc(center, KEY_RADIUS, shade(0.35));
            stage.pen.ring(center, KEY_RADIUS, 2.6, stage.pen.theme.glow);
            stage.pen.glow((75.6, 2.0), 20.0, RED);
        }
    }
}

fn receiver_footprint(_: &Form) -> Footprint {
    Footprint::new(61.1, 88.8).across((21.0, 87.8), "GND VCC DAT")
}

fn paint_receiver(pen: &Pen, _: &Form, footprint: &Footprint) {
    pen.module(footprint, MODULE_BLACK, Vec2::UP);
    [8.0, 53.1].into_iter().for_each(|x| pen.mount((x, 69.0), 3.0));
    [24.5, 30.5, 36.5].into_iter().for_each(|x| pen.lead(&[(x, 30.0), (x, 43.0)]));
    pen.can([17.0, 5.0, 27.0, 29.0], 2.5);
    pen.disc((30.5, 18.0), 9.0, GLASS);
    pen.line(&pen.arc((30.5, 18.0), 6.2, -85.0, -15.0), 1.3, gloss(0.45));
    pen.passives((10.0, 38.0), (0.0, 6.0), 2);
}

/// It can be sent any code, with no remote control.
fn receiver_card(card: &mut Card) {
    card.whole_field("address");
    let id = card.ui.make_persistent_id("command");
    let before = card.ui.data(|data| data.get_temp(id)).unwrap_or(0.0);
    let command = card.number("command", before, 0.0..=255.0, 1.0).round();
    card.ui.data_mut(|data| data.insert_temp(id, command));
    card.keys(&[Key::new("send", "command", command)], 1);
}

fn sending(part: PartState) -> String {
    let command = value(part, "command");
    if command < 0.0 { String::new() } else { format!("command {command}") }
}
