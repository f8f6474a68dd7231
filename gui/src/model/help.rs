//! The pages of the manual that the window shows.

use unosim_board::Lang;

use super::document::Kind;
use super::markdown::{self, Block};

macro_rules! manual {
    ($name:literal) => {
        include_str!(concat!("../../../docs/", $name, ".md"))
    };
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Page {
    /// The reference for this kind of program.
    Language(Kind),
    /// One kind of part, or all.
    Parts(Option<&'static str>),
    Scenarios,
    Hazards,
}

impl Page {
    pub fn blocks(self) -> Vec<Block> {
        markdown::parse(match self {
            Self::Language(Kind::Source(Lang::Basic)) => manual!("nanobasic"),
            Self::Language(Kind::Source(lang)) => match lang.extension() {
                "atto" => manual!("languages/atto"),
                "nano7" => manual!("languages/nano7"),
                "snh" => manual!("languages/snh"),
                "regvm" => manual!("languages/regvm"),
                _ => manual!("languages/README"),
            },
            Self::Language(Kind::Sketch | Kind::Image) => manual!("sketch-reference"),
            Self::Parts(Some(kind)) => return part(kind),
            Self::Parts(None) => manual!("parts-reference"),
            Self::Scenarios => manual!("scenarios"),
            Self::Hazards => manual!("hazards"),
        })
    }
}

/// The headings of the notes on parts, and the kinds that each is about.
const NOTES: [(&str, &[&str]); 21] = [
    ("LCD", &["lcd1602", "lcd2004"]),
    ("7-segment display", &["7segment"]),
    ("TM1637", &["tm1637"]),
    ("Keypad", &["keypad"]),
    ("SSD1306", &["ssd1306"]),
    ("ILI9341", &["ili9341", "ili9341-cap-touch"]),
    ("WS2812", &["neopixel", "led-ring", "led-strip", "led-matrix"]),
    ("DHT22 and DHT11", &["dht22", "dht11"]),
    ("DS18B20", &["ds18b20"]),
    ("HC-SR04", &["hc-sr04"]),
    ("MPU-6050", &["mpu6050"]),
    ("BMP180", &["bmp180"]),
    ("HX711", &["hx711"]),
    ("KY-040", &["ky-040"]),
    ("Infrared", &["ir-receiver", "ir-remote"]),
    (
        "Motors and relays",
        &["stepper-motor", "biaxial-stepper", "a4988", "dc-motor", "relay-module", "ks2e-m-dc5"],
    ),
    ("Shift registers and gates", &["74hc595", "74hc165", "nlsf595"]),
    ("Logic analyzer", &["logic-analyzer"]),
    ("DS1307", &["ds1307"]),
    ("MFRC522", &["mfrc522"]),
    ("microSD card", &["microsd-card"]),
];

/// Its entry in the reference, and the notes on it.
fn part(kind: &str) -> Vec<Block> {
    let mut blocks = vec![Block::Heading(1, kind.into())];
    blocks.extend(under(manual!("parts-reference"), kind));
    if let Some((title, _)) = NOTES.iter().find(|(_, kinds)| kinds.contains(&kind)) {
        blocks.push(Block::Heading(2, "Notes".into()));
        blocks.extend(under(manual!("part-notes"), title));
    }
    blocks
}

fn under(page: &str, heading: &str) -> Vec<Block> {
    let blocks = markdown::parse(page);
    let section = markdown::sections(&blocks).find(|(title, _)| *title == heading);
    section.map(|(_, section)| section[1..].to_vec()).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_kind_of_part_has_a_page() {
        for kind in unosim_parts::kinds() {
            let page = Page::Parts(Some(kind.name)).blocks();
            assert!(matches!(page[..], [_, Block::Paragraph(_), ..]), "{}", kind.name);
        }
    }

    #[test]
    fn every_note_belongs_to_kinds_that_exist() {
        let notes = markdown::parse(manual!("part-notes"));
        let titles: Vec<_> = markdown::sections(&notes).skip(1).map(|(title, _)| title).collect();
        assert_eq!(titles, NOTES.map(|(title, _)| title));
        for name in NOTES.iter().flat_map(|(_, kinds)| *kinds) {
            assert!(unosim_parts::kinds().iter().any(|kind| kind.name == *name), "{name}");
        }
    }

    #[test]
    fn every_language_has_a_page_of_its_own() {
        let overview = markdown::parse(manual!("languages/README"));
        for lang in Lang::ALL {
            assert_ne!(Page::Language(Kind::Source(lang)).blocks(), overview, "{lang:?}");
        }
    }
}
