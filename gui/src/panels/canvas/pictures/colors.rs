//! The colours of parts, which are the same in both themes.

use egui::Color32;
use unosim_circuit::Rgb;

use crate::look::Palette;

pub const fn rgb(hex: u32) -> Color32 {
    let [_, red, green, blue] = hex.to_be_bytes();
    Color32::from_rgb(red, green, blue)
}

pub const METAL: Color32 = rgb(0xC3CAD1);
/// Leads and solder, which are dark enough to be seen on white.
pub const TIN: Color32 = rgb(0x969FA9);
pub const GOLD: Color32 = rgb(0xD9B863);
pub const PLASTIC: Color32 = rgb(0x292D33);
pub const CERAMIC: Color32 = rgb(0xB8925C);
pub const IVORY: Color32 = rgb(0xEEEEE8);
pub const SILK: Color32 = rgb(0xF4F8FA);
/// What is etched into a chip.
pub const ETCHING: Color32 = rgb(0xB4BAC1);
pub const GLASS: Color32 = rgb(0x0B0D10);
/// An LED that is off, on [`GLASS`].
pub const UNLIT: Color32 = rgb(0x2B2F35);
pub const MODULE_BLUE: Color32 = rgb(0x1F5BB0);
pub const MODULE_GREEN: Color32 = rgb(0x1B7A48);
pub const MODULE_RED: Color32 = rgb(0xB92B30);
pub const MODULE_BLACK: Color32 = rgb(0x20242B);
/// Trimmers, relays and screw terminals.
pub const CASE_BLUE: Color32 = rgb(0x2F80E0);

pub const RED: Color32 = rgb(0xFF3B30);
pub const YELLOW: Color32 = rgb(0xFFD21F);
pub const GREEN: Color32 = rgb(0x2FD158);
pub const BLUE: Color32 = rgb(0x2F7DFF);
pub const ORANGE: Color32 = rgb(0xFF8A1F);
pub const CYAN: Color32 = rgb(0x35D6E0);

/// What parts lie on. Black parts and wires must show on it.
pub fn ground(theme: &Palette, is_dark: bool) -> Color32 {
    if is_dark { theme.hover } else { theme.well }
}

/// A colour by its name, or as `#rrggbb`.
pub fn parse(text: &str) -> Option<Color32> {
    Some(match text.trim().to_ascii_lowercase().as_str() {
        "red" | "crimson" => RED,
        "yellow" => YELLOW,
        "gold" => rgb(0xE8B923),
        "green" | "lime" | "limegreen" | "lightgreen" => GREEN,
        "blue" => BLUE,
        "lightblue" | "skyblue" => rgb(0x87CEEB),
        "orange" => ORANGE,
        "cyan" | "aqua" | "turquoise" => CYAN,
        "purple" | "violet" => rgb(0xA85CF0),
        "magenta" | "fuchsia" | "pink" => rgb(0xF55CC0),
        "brown" => rgb(0x8B5A2B),
        "white" => rgb(0xF2F5F8),
        "silver" => METAL,
        "gray" | "grey" => rgb(0x8A9099),
        "black" => rgb(0x141414),
        hex => Color32::from_hex(hex).ok()?.to_opaque(),
    })
}

pub fn lighter(color: Color32, share: f32) -> Color32 {
    color.lerp_to_gamma(Color32::WHITE, share)
}

pub fn darker(color: Color32, share: f32) -> Color32 {
    color.lerp_to_gamma(Color32::BLACK, share)
}

/// See-through white, for a reflection.
pub fn gloss(strength: f32) -> Color32 {
    Color32::WHITE.gamma_multiply(strength)
}

/// See-through black.
pub fn shade(strength: f32) -> Color32 {
    Color32::BLACK.gamma_multiply(strength)
}

pub fn of_pixel(Rgb([red, green, blue]): Rgb) -> Color32 {
    Color32::from_rgb(red, green, blue)
}

pub fn to_pixel(color: Color32) -> Rgb {
    Rgb([color.r(), color.g(), color.b()])
}

/// The hue that three lights mix to, and how bright it looks, from their shares of the time.
pub fn of_light(shares: [f32; 3]) -> (Color32, f32) {
    let most = shares.into_iter().fold(0.0, f32::max);
    if most == 0.0 {
        return (Color32::WHITE, 0.0);
    }
    let [red, green, blue] = shares.map(|share| (255.0 * (share / most).sqrt()) as u8);
    (Color32::from_rgb(red, green, blue), most.sqrt())
}
