//! Colours, type and spacing, for the light theme and the dark one.

use std::sync::Arc;

use egui::epaint::text::VariationCoords;
use egui::{
    Color32, Context, CornerRadius, FontData, FontDefinitions, FontFamily, Margin, Shadow, Stroke,
    Style, TextStyle, Theme, Ui, vec2,
};

/// The space between cards, and between groups within one.
pub const GAP: f32 = 8.0;
/// The height of a button or a field.
pub const CONTROL_HEIGHT: f32 = 26.0;
/// The corners of a control.
pub const RADIUS: u8 = 6;

/// The colours of one theme, named by their use.
pub struct Palette {
    pub page: Color32,
    pub card: Color32,
    /// The ground of code, tables and graphs.
    pub well: Color32,
    pub control: Color32,
    pub hover: Color32,
    pub line: Color32,
    pub text: Color32,
    pub muted: Color32,
    pub accent: Color32,
    pub on_accent: Color32,
    /// A high level, the running line, and whatever else is live.
    pub signal: Color32,
    /// The same for bars and grounds, where no text has to be read in it.
    pub glow: Color32,
    pub good: Color32,
    pub bad: Color32,
    /// Colours that only have to differ: syntax, and a plot's lines.
    pub inks: [Color32; 6],
}

const fn rgb(hex: u32) -> Color32 {
    let [_, red, green, blue] = hex.to_be_bytes();
    Color32::from_rgb(red, green, blue)
}

const DARK: Palette = Palette {
    page: rgb(0x0E1318),
    card: rgb(0x1A2129),
    well: rgb(0x12181E),
    control: rgb(0x27313C),
    hover: rgb(0x33404D),
    line: rgb(0x2F3A46),
    text: rgb(0xE7ECF1),
    muted: rgb(0x9DABB9),
    accent: rgb(0x3CCBCD),
    on_accent: rgb(0x04282A),
    signal: rgb(0xFFBA3B),
    glow: rgb(0xFFBA3B),
    good: rgb(0x5BD693),
    bad: rgb(0xFF8585),
    inks: [
        rgb(0x5CCFE0),
        rgb(0xFFB86B),
        rgb(0xC5A3FF),
        rgb(0x92D98A),
        rgb(0xFF94C2),
        rgb(0x8AB4FF),
    ],
};

const LIGHT: Palette = Palette {
    page: rgb(0xE9EDF1),
    card: rgb(0xFFFFFF),
    well: rgb(0xF6F8FA),
    control: rgb(0xF4F6F9),
    hover: rgb(0xDCE3E9),
    line: rgb(0xD3DAE1),
    text: rgb(0x16202A),
    muted: rgb(0x53616F),
    accent: rgb(0x00747B),
    on_accent: rgb(0xFFFFFF),
    signal: rgb(0xA35700),
    glow: rgb(0xF29D00),
    good: rgb(0x14753F),
    bad: rgb(0xC0262D),
    inks: [
        rgb(0x006C87),
        rgb(0xA84D00),
        rgb(0x6F3CC9),
        rgb(0x24722C),
        rgb(0xB42270),
        rgb(0x2257C5),
    ],
};

impl Palette {
    /// A faint ground in a colour, on which text in that colour can be read.
    pub fn tint(&self, color: Color32) -> Color32 {
        self.card.lerp_to_gamma(if color == self.signal { self.glow } else { color }, 0.13)
    }
}

/// The colours of the theme in use.
pub fn palette(ui: &Ui) -> &'static Palette {
    if ui.visuals().dark_mode { &DARK } else { &LIGHT }
}

/// The type scale.
pub mod font {
    use egui::{FontFamily, FontId};

    pub(super) const STRONG_FAMILY: &str = "strong";

    pub fn body() -> FontId {
        FontId::proportional(13.0)
    }

    pub fn small() -> FontId {
        FontId::proportional(11.5)
    }

    pub fn strong(size: f32) -> FontId {
        FontId::new(size, FontFamily::Name(STRONG_FAMILY.into()))
    }

    pub fn code() -> FontId {
        FontId::monospace(12.5)
    }

    /// For numbers that change, and for tables.
    pub fn figures() -> FontId {
        FontId::monospace(12.0)
    }
}

/// Gives a context the fonts and both themes. The fonts arrive with its next pass.
pub fn install(ctx: &Context) {
    ctx.set_fonts(fonts());
    #[cfg(not(target_family = "wasm"))]
    ctx.add_font_provider(Arc::new(super::system_fonts::SystemFonts::default()));
    ctx.style_mut_of(Theme::Dark, |style| restyle(style, &DARK));
    ctx.style_mut_of(Theme::Light, |style| restyle(style, &LIGHT));
}

fn fonts() -> FontDefinitions {
    let mut fonts = FontDefinitions::default();
    let fallbacks = fonts.families.get(&FontFamily::Monospace).cloned().unwrap_or_default();
    let strong = FontFamily::Name(font::STRONG_FAMILY.into());
    for (family, weight) in [(FontFamily::Proportional, 430.0), (strong, 620.0)] {
        let name = format!("Inter {weight}");
        let mut data = FontData::from_static(ttf_inter::REGULAR);
        data.tweak.coords = VariationCoords::new([(b"wght", weight)]);
        fonts.font_data.insert(name.clone(), Arc::new(data));
        fonts.families.insert(family, [name].into_iter().chain(fallbacks.clone()).collect());
    }
    fonts
}

fn restyle(style: &mut Style, colors: &Palette) {
    style.text_styles = [
        (TextStyle::Small, font::small()),
        (TextStyle::Body, font::body()),
        (TextStyle::Button, font::body()),
        (TextStyle::Heading, font::strong(16.0)),
        (TextStyle::Monospace, font::figures()),
    ]
    .into();
    style.interaction.selectable_labels = false;
    style.spacing.item_spacing = vec2(6.0, 6.0);
    style.spacing.button_padding = vec2(8.0, 3.0);
    style.spacing.interact_size = vec2(36.0, 22.0);
    style.spacing.menu_margin = Margin::same(8);
    style.spacing.tooltip_width = 340.0;
    style.spacing.scroll.dormant_handle_opacity = 0.35;
    style.spacing.scroll.floating_width = 4.0;

    let visuals = &mut style.visuals;
    // A blinking cursor would keep a paused window drawing.
    visuals.text_cursor.blink = false;
    visuals.text_cursor.stroke = Stroke::new(2.0, colors.accent);
    visuals.panel_fill = colors.page;
    visuals.window_fill = colors.card;
    visuals.window_stroke = Stroke::new(1.0, colors.line.lerp_to_gamma(colors.muted, 0.4));
    visuals.window_corner_radius = CornerRadius::same(10);
    visuals.menu_corner_radius = CornerRadius::same(10);
    visuals.popup_shadow =
        Shadow { offset: [0, 6], blur: 20, spread: 0, color: Color32::from_black_alpha(60) };
    visuals.extreme_bg_color = colors.well;
    visuals.faint_bg_color = colors.well;
    visuals.weak_text_color = Some(colors.muted);
    visuals.selection.bg_fill = colors.card.lerp_to_gamma(colors.accent, 0.28);
    visuals.selection.stroke = Stroke::new(1.0, colors.text);
    let widgets = &mut visuals.widgets;
    for (widget, fill, outline) in [
        (&mut widgets.noninteractive, colors.card, colors.line),
        (&mut widgets.inactive, colors.control, colors.line),
        (&mut widgets.hovered, colors.hover, colors.line),
        (&mut widgets.active, colors.hover, colors.accent),
        (&mut widgets.open, colors.hover, colors.line),
    ] {
        (widget.bg_fill, widget.weak_bg_fill) = (fill, fill);
        widget.bg_stroke = Stroke::new(1.0, outline);
        widget.fg_stroke = Stroke::new(1.4, colors.text);
        widget.corner_radius = CornerRadius::same(RADIUS - 1);
        widget.expansion = 0.0;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn contrast(a: Color32, b: Color32) -> f32 {
        let [a, b] = [a, b].map(|color| {
            let linear = egui::Rgba::from(color);
            0.2126 * linear.r() + 0.7152 * linear.g() + 0.0722 * linear.b() + 0.05
        });
        a.max(b) / a.min(b)
    }

    #[test]
    fn all_text_has_the_contrast_that_wcag_aa_asks_for() {
        for colors in [&DARK, &LIGHT] {
            let named =
                [colors.text, colors.muted, colors.accent, colors.signal, colors.good, colors.bad];
            for ink in named.into_iter().chain(colors.inks) {
                for ground in [colors.card, colors.well, colors.page] {
                    assert!(contrast(ink, ground) >= 4.5, "{ink:?} on {ground:?}");
                }
            }
            assert!(contrast(colors.on_accent, colors.accent) >= 4.5);
        }
    }
}
