//! Icons, drawn as lines on a grid of 16 so that they are sharp at any zoom and need no font.

use std::f32::consts::TAU;

use egui::{Color32, Painter, Pos2, Sense, Shape, Stroke, Ui, Vec2, vec2};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Icon {
    Play,
    Pause,
    Stop,
    Step,
    StepOver,
    StepInto,
    StepOut,
    StepBack,
    Search,
    ChevronUp,
    ChevronLeft,
    ChevronRight,
    Reset,
    Rewind,
    Record,
    Upload,
    Book,
    Folder,
    Save,
    Page,
    Copy,
    Plus,
    Minus,
    Cross,
    Check,
    Chevron,
    Ring,
    Theme,
    Warning,
    Error,
    Info,
    Undo,
    Redo,
    Fit,
    Rotate,
    Bin,
}

type Points<'a> = &'a [(f32, f32)];

impl Icon {
    pub const SIZE: f32 = 16.0;

    /// Adds the icon to a layout, as an ornament.
    pub fn show(self, ui: &mut Ui, color: Color32) {
        let (rect, _) = ui.allocate_exact_size(Vec2::splat(Self::SIZE), Sense::hover());
        self.paint(ui.painter(), rect.center(), color);
    }

    pub fn paint(self, painter: &Painter, center: Pos2, color: Color32) {
        let stroke = Stroke::new(1.5, color);
        let at = |&(x, y): &(f32, f32)| center + vec2(x - 8.0, y - 8.0);
        let path = |points: Points| points.iter().map(at).collect::<Vec<_>>();
        let draw = |shape: Shape| {
            painter.add(shape);
        };
        let line = |points: Points| draw(Shape::line(path(points), stroke));
        let outline = |points: Points| draw(Shape::closed_line(path(points), stroke));
        let solid = |points: Points| draw(Shape::convex_polygon(path(points), color, Stroke::NONE));
        let block = |left, top, right, bottom| {
            solid(&[(left, top), (right, top), (right, bottom), (left, bottom)])
        };
        let ring = |radius| draw(Shape::circle_stroke(center, radius, stroke));
        let dot = |y, radius| draw(Shape::circle_filled(at(&(8.0, y)), radius, color));
        let arc = |from: f32, to: f32, radius: f32| -> Vec<Pos2> {
            let turn = |step: u8| from + (to - from) * f32::from(step) / 16.0;
            (0..=16).map(|step| center + radius * Vec2::angled(TAU * turn(step))).collect()
        };
        match self {
            Self::Play => solid(&[(4.0, 2.5), (13.5, 8.0), (4.0, 13.5)]),
            Self::Pause => {
                [3.5, 9.5].into_iter().for_each(|left| block(left, 3.0, left + 3.0, 13.0))
            }
            Self::Stop => block(3.5, 3.5, 12.5, 12.5),
            Self::Step => {
                solid(&[(3.0, 3.0), (10.5, 8.0), (3.0, 13.0)]);
                block(11.0, 3.0, 13.0, 13.0);
            }
            Self::StepOver | Self::StepBack => {
                let x = |x: f32| if self == Self::StepOver { x } else { 16.0 - x };
                draw(Shape::line(arc(0.5, 1.0, 5.5), stroke));
                solid(&[(x(10.5), 6.5), (x(16.0), 6.5), (x(13.5), 10.5)]);
                dot(11.0, 1.9);
            }
            Self::StepInto | Self::StepOut => {
                let (tip, wings) = if self == Self::StepInto { (9.5, 6.0) } else { (1.5, 5.0) };
                line(&[(8.0, 1.5), (8.0, 9.5)]);
                line(&[(4.5, wings), (8.0, tip), (11.5, wings)]);
                dot(13.5, 1.9);
            }
            Self::Search => {
                draw(Shape::circle_stroke(at(&(7.0, 7.0)), 4.2, stroke));
                line(&[(10.0, 10.0), (14.0, 14.0)]);
            }
            Self::ChevronUp => line(&[(4.5, 10.0), (8.0, 6.5), (11.5, 10.0)]),
            Self::ChevronLeft => line(&[(9.5, 4.5), (6.0, 8.0), (9.5, 11.5)]),
            Self::ChevronRight => line(&[(6.5, 4.5), (10.0, 8.0), (6.5, 11.5)]),
            Self::Reset => {
                draw(Shape::line(arc(-0.42, 0.42, 5.2), stroke));
                solid(&[(1.6, 2.2), (6.6, 6.8), (1.6, 7.0)]);
            }
            Self::Rewind => {
                [1.0, 8.0]
                    .into_iter()
                    .for_each(|tip| solid(&[(tip, 8.0), (tip + 6.5, 3.5), (tip + 6.5, 12.5)]));
            }
            Self::Undo | Self::Redo => {
                let x = |x: f32| if self == Self::Undo { x } else { 16.0 - x };
                let bend = [
                    (3.0, 6.0),
                    (10.0, 6.0),
                    (12.5, 7.2),
                    (13.5, 9.5),
                    (12.5, 11.8),
                    (10.0, 13.0),
                    (7.0, 13.0),
                ];
                line(&bend.map(|(along, y)| (x(along), y)));
                line(&[(x(6.0), 2.5), (x(2.5), 6.0), (x(6.0), 9.5)]);
            }
            Self::Fit => {
                for (x, y) in [(2.5, 2.5), (13.5, 2.5), (2.5, 13.5), (13.5, 13.5)] {
                    let inward = |edge: f32| edge + 3.5 * (8.0 - edge).signum();
                    line(&[(inward(x), y), (x, y), (x, inward(y))]);
                }
            }
            Self::Rotate => {
                draw(Shape::line(arc(0.08, 0.92, 5.2), stroke));
                solid(&[(14.4, 2.2), (14.4, 7.0), (9.4, 6.8)]);
            }
            Self::Bin => {
                line(&[(2.5, 4.5), (13.5, 4.5)]);
                line(&[(6.0, 4.5), (6.5, 2.0), (9.5, 2.0), (10.0, 4.5)]);
                line(&[(4.0, 4.5), (4.8, 14.0), (11.2, 14.0), (12.0, 4.5)]);
            }
            Self::Record => dot(8.0, 5.0),
            Self::Upload => {
                line(&[(8.0, 11.0), (8.0, 2.5)]);
                line(&[(4.0, 6.5), (8.0, 2.5), (12.0, 6.5)]);
                line(&[(3.0, 13.5), (13.0, 13.5)]);
            }
            Self::Book => {
                outline(&[
                    (1.5, 3.0),
                    (5.5, 3.0),
                    (8.0, 4.5),
                    (10.5, 3.0),
                    (14.5, 3.0),
                    (14.5, 12.0),
                    (10.5, 12.0),
                    (8.0, 13.5),
                    (5.5, 12.0),
                    (1.5, 12.0),
                ]);
                line(&[(8.0, 4.5), (8.0, 13.5)]);
            }
            Self::Folder => outline(&[
                (2.0, 3.0),
                (6.0, 3.0),
                (8.0, 5.0),
                (14.0, 5.0),
                (14.0, 13.0),
                (2.0, 13.0),
            ]),
            Self::Save => {
                outline(&[(2.5, 2.5), (11.0, 2.5), (13.5, 5.0), (13.5, 13.5), (2.5, 13.5)]);
                line(&[(5.0, 13.5), (5.0, 9.0), (11.0, 9.0), (11.0, 13.5)]);
                line(&[(5.0, 5.5), (9.5, 5.5)]);
            }
            Self::Page => {
                outline(&[(3.5, 2.0), (9.0, 2.0), (12.5, 5.5), (12.5, 14.0), (3.5, 14.0)]);
                line(&[(8.5, 2.0), (8.5, 6.0), (12.5, 6.0)]);
            }
            Self::Copy => {
                outline(&[(6.0, 6.0), (13.5, 6.0), (13.5, 13.5), (6.0, 13.5)]);
                line(&[(2.5, 10.5), (2.5, 2.5), (10.5, 2.5)]);
            }
            Self::Plus => {
                line(&[(3.0, 8.0), (13.0, 8.0)]);
                line(&[(8.0, 3.0), (8.0, 13.0)]);
            }
            Self::Minus => line(&[(3.0, 8.0), (13.0, 8.0)]),
            Self::Cross => {
                line(&[(4.0, 4.0), (12.0, 12.0)]);
                line(&[(12.0, 4.0), (4.0, 12.0)]);
            }
            Self::Check => line(&[(3.0, 8.5), (6.5, 12.0), (13.0, 4.5)]),
            Self::Chevron => line(&[(4.5, 6.5), (8.0, 10.0), (11.5, 6.5)]),
            Self::Ring => ring(4.0),
            Self::Theme => {
                ring(6.0);
                draw(Shape::convex_polygon(arc(-0.25, 0.25, 6.0), color, Stroke::NONE));
            }
            Self::Warning => {
                outline(&[(8.0, 2.0), (14.5, 13.5), (1.5, 13.5)]);
                line(&[(8.0, 6.0), (8.0, 9.5)]);
                dot(11.3, 0.9);
            }
            Self::Error => {
                ring(6.5);
                line(&[(5.5, 5.5), (10.5, 10.5)]);
                line(&[(10.5, 5.5), (5.5, 10.5)]);
            }
            Self::Info => {
                ring(6.5);
                line(&[(8.0, 7.0), (8.0, 11.5)]);
                dot(4.9, 0.9);
            }
        }
    }
}

/// The desktop's icon for the window: a board with two headers and a lit LED.
#[cfg(not(target_family = "wasm"))]
pub fn window_icon() -> egui::IconData {
    const SIDE: u32 = 64;
    let pixel = |x: u32, y: u32| {
        let is_socket = (14..58).contains(&x) && x % 8 >= 3 && matches!(y, 13..18 | 46..51);
        match (x, y) {
            (_, ..9 | 55..) => [0; 4],
            _ if is_socket => [0xF1, 0xF8, 0xF9, 0xFF],
            _ if x.abs_diff(32).pow(2) + y.abs_diff(32).pow(2) < 80 => [0xFF, 0xC2, 0x3D, 0xFF],
            _ => [0x0A, 0x62, 0x70, 0xFF],
        }
    };
    let rgba = (0..SIDE * SIDE).flat_map(|index| pixel(index % SIDE, index / SIDE)).collect();
    egui::IconData { rgba, width: SIDE, height: SIDE }
}
