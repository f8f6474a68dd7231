//! A colour display. The mouse is a finger on its touch screen.

use unosim_parts::displays::Ili9341;

use super::prelude::*;

pub const PICTURE: Picture =
    Picture::new(&["ili9341", TOUCH], footprint, paint).live(show).words(words).card(card).entries(
        &[
            Entry::new(DISPLAYS, "Colour TFT, ILI9341", "wokwi-ili9341", "tft"),
            Entry::new(DISPLAYS, "Colour TFT with touch", "board-ili9341-cap-touch", "tft"),
        ],
    );

const TOUCH: &str = "ili9341-cap-touch";
const SCREEN: Area = [8.35, 26.5, 159.0, 212.0];
const DOTS: Vec2 = vec2(240.0, 320.0);

fn footprint(form: &Form) -> Footprint {
    let footprint = Footprint::new(175.7, 293.3);
    match form.kind_name() {
        TOUCH => footprint.across((38.8, 287.2), "VCC GND CS RST D/C MOSI SCK LED MISO SCL SDA"),
        _ => footprint.across((48.3, 287.2), "VCC GND CS RST D/C MOSI SCK LED MISO"),
    }
}

fn paint(pen: &Pen, form: &Form, footprint: &Footprint) {
    pen.board(footprint.area(), if form.kind_name() == TOUCH { MODULE_BLUE } else { MODULE_RED });
    pen.mounts(footprint.area(), 4.6);
    pen.body([2.5, 20.0, 170.7, 240.0], 1.5, IVORY);
    pen.block([4.5, 22.0, 166.7, 236.0], 1.0, rgb(0x191B20));
    pen.pads(&footprint.legs, Vec2::UP);
}

fn show(stage: &mut Stage) {
    if !stage.is_seen() {
        return;
    }
    // Its pixels are as the program sees them. Where the first is says how they lie on the glass.
    let device = stage.subject.state.and_then(|state| state.device::<Ili9341>());
    let [_, _, width, height] = SCREEN;
    let (angle, width, height) = match device.map(|it| it.touch_at(0, 0)) {
        Some([0, 0]) => (180.0, width, height),
        Some([0, _]) => (90.0, height, width),
        Some([_, 0]) => (270.0, height, width),
        _ => (0.0, width, height),
    };
    let (pen, pixels) = (stage.pen.turned(rect(SCREEN).center(), angle), stage.pixels());
    stage.screen.paint(&pen, around(Pos2::ZERO, width, height), pixels, None);
    if stage.form.kind_name() == TOUCH {
        touch(stage);
    }
}

/// The touch screen counts from the bottom right corner.
fn touch(stage: &Stage) {
    let Some(grip) = stage.grip(SCREEN, "Touch", "") else { return };
    let (corner, dot) = (rect(SCREEN).max, rect(SCREEN).size() / DOTS);
    if let Some(pointer) = grip.pointer {
        let place = ((corner - pointer) / dot).floor().clamp(Vec2::ZERO, DOTS - Vec2::splat(1.0));
        grip.hand.set("x", place.x.into());
        grip.hand.set("y", place.y.into());
    }
    grip.hand.hold(stage.ui, &grip.response, &Key::new("", "pressed", 1.0));
    if stage.is_on("pressed") {
        let finger = corner - vec2(stage.value("x"), stage.value("y")) * dot;
        stage.pen.disc(finger, 6.0, gloss(0.35));
        stage.pen.ring(finger, 6.0, 1.0, Color32::BLACK);
    }
}

fn words(part: PartState) -> String {
    match value(part, "pressed") {
        0.5.. => format!("touched at {}, {}", value(part, "x"), value(part, "y")),
        _ => either(part, "on", "", "off"),
    }
}

fn card(card: &mut Card) {
    ["x", "y"].into_iter().for_each(|name| card.whole_field(name));
}
