//! A 7-segment display of bare LEDs.

mod eye;

use unosim_circuit::{
    Attribute, BoardTime, Context, Cycles, Device, Kind, Leg, Link, Path, Pixels, Quantity,
    Settings, legs,
};

use self::eye::{COLON, Eye, GROUPS, Instant};
use super::segments::{self, Segments};
use crate::lights::led_path;

// The common legs are inputs, since the brightness model must know which digit is on.
legs! {
    A: Diode "a";
    B: Diode "b";
    C: Diode "c";
    D: Diode "d";
    E: Diode "e";
    F: Diode "f";
    G: Diode "g";
    DP: Diode "dp";
    DIG1: Input "dig1";
    DIG2: Input "dig2";
    DIG3: Input "dig3";
    DIG4: Input "dig4";
    COM: Input "com" | "COM.1" | "common";
    COM2: Input "com.2";
    CLN: Diode "cln" | "colon";
}

pub(super) static KIND: Kind = Kind::new("7segment", LEGS, build)
    .types(&["wokwi-7segment"])
    .summary(
        "One to four 7-segment digits of bare LEDs. One digit has the common leg `com`; more have \
         `dig1` to `dig4` from the left, and look steady when they are multiplexed. The colon lies \
         between `cln` and `com`.",
    )
    .readings(&[Quantity::new("brightness", 0.0..=1.0, 0.0)])
    .attributes(&[
        Attribute::choice("common", &["anode", "cathode"]),
        Attribute::choice("digits", &["1", "2", "3", "4"]),
        Attribute::flag("colon", false),
        Attribute::picture("color", "red"),
        Attribute::picture("offColor", ""),
        Attribute::picture("background", ""),
        Attribute::picture("pins", ""),
    ])
    .with_text()
    .with_pixels()
    .uses_leg(uses_leg)
    .compared_by(segments::compare);

/// The attribute, unless that is 1 and the legs of more digits are wired.
fn digit_count(settings: &Settings) -> usize {
    let last_wired = (1..=4).rfind(|digit| settings.is_wired(DIG1.plus(digit - 1)));
    match settings.number("digits") as usize {
        1 => last_wired.unwrap_or(1),
        digits => digits,
    }
}

fn has_colon(settings: &Settings) -> bool {
    settings.flag("colon") || settings.is_wired(CLN)
}

fn uses_leg(settings: &Settings, leg: Leg) -> bool {
    let count = digit_count(settings);
    match leg {
        _ if settings.is_wired(leg) => true,
        DIG1 | DIG2 | DIG3 | DIG4 => count > 1 && leg.index() - DIG1.index() < count,
        COM => count == 1 || count == 4 || has_colon(settings),
        COM2 => count == 1,
        CLN => count == 4 || has_colon(settings),
        _ => true,
    }
}

#[derive(Clone)]
struct SevenSegment {
    count: usize,
    has_colon: bool,
    is_common_anode: bool,
    path: Path,
    /// The common leg of each digit that there is, and of the colon.
    commons: [Option<Leg>; GROUPS],
    joins_commons: bool,
    /// A declared display's `com` is on its rail, unless it is wired.
    feeds_common: bool,
    links: [Option<Link>; COLON + 1],
    eye: Eye,
}

fn build(settings: &Settings) -> Box<dyn Device> {
    let (count, has_colon) = (digit_count(settings), has_colon(settings));
    let wired = [COM, COM2].map(|leg| settings.is_wired(leg));
    let common = if wired == [false, true] { COM2 } else { COM };
    let commons = std::array::from_fn(|group| match group {
        0 if count == 1 && !settings.is_wired(DIG1) => Some(common),
        0..4 => (group < count).then(|| DIG1.plus(group)),
        _ => has_colon.then_some(common),
    });
    // Several digits can only be meant to be read together, however much they flicker.
    let slowest_scan = Cycles::from_millis(if count == 1 { 33 } else { 100 });
    Box::new(SevenSegment {
        count,
        has_colon,
        is_common_anode: settings.text("common") == "anode",
        path: led_path(settings),
        commons,
        joins_commons: wired == [true, true],
        feeds_common: wired == [false, false] && !settings.is_drawn(),
        links: [None; COLON + 1],
        eye: Eye::new(slowest_scan),
    })
}

impl SevenSegment {
    fn segments(&self, now: Cycles) -> Segments {
        let (seen, _) = self.eye.look(now);
        let colon = self.has_colon.then_some(seen >> COLON != 0);
        Segments { digits: (seen as u32).to_le_bytes(), count: self.count, colon }
    }
}

impl Device for SevenSegment {
    fn start(&mut self, context: &mut Context) {
        for (led, link) in self.links.iter_mut().enumerate() {
            let leg = if led == COLON { CLN } else { A.plus(led % 8) };
            *link = self.commons[led / 8].map(|common| match self.is_common_anode {
                true => context.link(common, leg, self.path),
                false => context.link(leg, common, self.path),
            });
        }
        if self.joins_commons {
            context.link(COM, COM2, Path::Closed);
        }
        if self.feeds_common {
            context.set(COM, self.is_common_anode);
        }
    }

    fn legs_changed(&mut self, context: &mut Context) {
        let mut instant = Instant::default();
        for (led, link) in self.links.iter().enumerate() {
            instant.lit |= u64::from(link.is_some_and(|link| context.conducts(link))) << led;
        }
        for (group, common) in self.commons.iter().enumerate() {
            let level = common.and_then(|leg| context.level(leg));
            // Behind a resistor, the current of lit LEDs may pull the leg past half way.
            let is_selected = level == Some(self.is_common_anode.into())
                || instant.lit >> (group * 8) & 0xff != 0;
            instant.selected |= u8::from(is_selected) << group;
        }
        self.eye.set(context.now(), instant);
    }

    fn reading(&self, _: &str, now: Cycles) -> f64 {
        self.eye.look(now).1
    }

    fn text(&self, now: Cycles) -> Option<Vec<String>> {
        Some(self.segments(now).text())
    }

    fn pixels(&self, now: Cycles) -> Option<Pixels> {
        Some(self.segments(now).pixels())
    }

    fn screenshot(&self, now: Cycles) -> Option<Pixels> {
        Some(self.segments(now).screenshot())
    }
}
