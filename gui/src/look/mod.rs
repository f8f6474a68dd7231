//! The visual system: colours, type, icons, and the widgets that every panel is made of.

mod button;
mod icon;
mod slider;
#[cfg(not(target_family = "wasm"))]
mod system_fonts;
mod theme;
mod widgets;

pub use button::Button;
pub use icon::Icon;
#[cfg(not(target_family = "wasm"))]
pub use icon::window_icon;
pub use slider::Slider;
pub use theme::{CONTROL_HEIGHT, GAP, Palette, RADIUS, font, install, palette};
pub use widgets::{
    Momentary, bar, caption, card, choices, describe, empty_state, header, menu_item, meter, muted,
    paint_cut, pointer, prose, row, select, title, well,
};
