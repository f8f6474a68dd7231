//! The marks that tell a pin's state. Each says by its shape or its letter what its colour says.

use egui::{Align2, Color32, Painter, Pos2, Rect, Shape, Stroke, Ui, Vec2, vec2};
use unosim_board::{Drive, Level, Signal, Source, Volts};

use crate::look::{self, Icon, Palette, font, palette};

const SOCKET: Color32 = Color32::from_rgb(0x3A, 0x44, 0x4F);
const HOLE: Color32 = Color32::from_rgb(0x0B, 0x0D, 0x10);
const AMBER: Color32 = Color32::from_rgb(0xFF, 0xBA, 0x3B);

/// A mark's own units from one pin to the next.
pub const UNITS_TO_A_PITCH: f32 = 19.0;

const LEGEND: [(Mark, &str); 11] = [
    (Mark::Socket("1", 1.0), "high"),
    (Mark::Socket("0", 0.0), "low"),
    (Mark::Socket("~", 0.5), "PWM"),
    (Mark::Socket("", 0.0), "floating"),
    (Mark::Direction(Drive::High), "output"),
    (Mark::Direction(Drive::Floating), "input"),
    (Mark::Direction(Drive::PullUp), "input with pull-up"),
    (Mark::Outside(Source::Level(Level::High)), "held from outside"),
    (Mark::Outside(Source::Pull(Level::High)), "pulled from outside"),
    (Mark::Outside(Source::Analog(Signal::Steady(Volts(0.0)))), "at a voltage from outside"),
    (Mark::Hazard, "a hazard"),
];

#[derive(Clone, Copy)]
pub enum Mark {
    /// A symbol for the level, and how bright it is.
    Socket(&'static str, f32),
    Direction(Drive),
    Outside(Source),
    Hazard,
}

impl Mark {
    /// `outward` is one of the mark's units, pointing away from the board.
    pub fn paint(self, painter: &Painter, colors: &Palette, at: Pos2, outward: Vec2) {
        let unit = outward.length();
        let points = |points: &[(f32, f32)]| -> Vec<Pos2> {
            points.iter().map(|(x, y)| at + outward.rot90() * *x + outward * *y).collect()
        };
        let line = |corners: &[(f32, f32)], color| {
            painter.add(Shape::line(points(corners), ((1.8 * unit).max(1.0), color)));
        };
        let letter = |text: &str, color| {
            // Whole sizes keep the number of fonts small while the user zooms.
            let size = (14.0 * unit).round();
            if size >= 6.0 {
                painter.text(at, Align2::CENTER_CENTER, text, font::strong(size), color);
            }
        };
        let block = |size: f32, color| {
            painter.rect_filled(
                Rect::from_center_size(at, Vec2::splat(size * unit)),
                2.5 * unit,
                color,
            );
        };
        match self {
            Self::Socket("", _) => {
                block(17.0, SOCKET);
                block(8.0, HOLE);
            }
            Self::Socket(symbol, brightness) => {
                block(17.0, SOCKET.lerp_to_gamma(AMBER, brightness));
                letter(symbol, if brightness > 0.4 { HOLE } else { Color32::WHITE });
            }
            Self::Direction(Drive::High | Drive::Low) => {
                let corners = points(&[(-7.0, -4.0), (7.0, -4.0), (0.0, 6.0)]);
                painter.add(Shape::convex_polygon(corners, colors.signal, Stroke::NONE));
            }
            Self::Direction(Drive::Floating) => {
                line(&[(-4.0, 2.0), (0.0, -2.5), (4.0, 2.0)], colors.muted)
            }
            Self::Direction(Drive::PullUp) => {
                line(&[(-4.0, -1.0), (0.0, -5.0), (4.0, -1.0)], colors.text);
                line(
                    &[(-7.0, 3.5), (-4.5, 1.5), (-1.5, 5.5), (1.5, 1.5), (4.5, 5.5), (7.0, 3.5)],
                    colors.text,
                );
            }
            Self::Outside(source) => {
                let of_level = |level: Level| if level.is_high() { "H" } else { "L" };
                let (symbol, fill, ink) = match source {
                    Source::Open => return,
                    Source::Level(level) => (of_level(level), colors.accent, colors.on_accent),
                    Source::Pull(level) => (of_level(level), colors.card, colors.accent),
                    Source::Analog(_) => ("V", colors.accent, colors.on_accent),
                };
                painter.circle(at, 8.2 * unit, fill, (1.3 * unit, colors.accent));
                letter(symbol, ink);
            }
            Self::Hazard => Icon::Warning.paint(painter, at, colors.bad),
        }
    }
}

pub fn legend(ui: &mut Ui) {
    for (mark, meaning) in LEGEND {
        look::row(ui, 18.0, |ui| {
            let (_, rect) = ui.allocate_space(Vec2::splat(18.0));
            mark.paint(ui.painter(), palette(ui), rect.center(), vec2(0.0, -0.85));
            ui.label(meaning);
        });
    }
}
