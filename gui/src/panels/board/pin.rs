//! One header pin: its marks, and what the mouse does to it.

use egui::{
    Color32, CursorIcon, Popup, Pos2, Role, Sense, Stroke, StrokeKind, Ui, Vec2, WidgetInfo, vec2,
};
use unosim_board::live::State;
use unosim_board::{Drive, Level, Pin, Pwm, Source};

use super::drawing::{AMBER, Canvas, HOLE, Model};
use crate::look::{Icon, Momentary, Palette, palette};
use crate::model::Simulation;

/// What a click on a pin does.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Tool {
    #[default]
    Toggle,
    Hold,
    LetGo,
}

pub const TOOLS: [(Tool, &str); 3] =
    [(Tool::Toggle, "Toggle"), (Tool::Hold, "Hold"), (Tool::LetGo, "Let go")];

const SOURCES: [(Source, &str); 5] = [
    (Source::Level(Level::High), "Wire to 5 V"),
    (Source::Level(Level::Low), "Wire to ground"),
    (Source::Pull(Level::High), "Pull-up resistor"),
    (Source::Pull(Level::Low), "Pull-down resistor"),
    (Source::Open, "Not connected"),
];

pub const LEGEND: [(Mark, &str); 8] = [
    (Mark::Direction(Drive::High), "output"),
    (Mark::Direction(Drive::Floating), "input"),
    (Mark::Direction(Drive::PullUp), "pull-up"),
    (Mark::Socket("1", 1.0), "high"),
    (Mark::Socket("0", 0.0), "low"),
    (Mark::Socket("~", 0.5), "PWM"),
    (Mark::Socket("", 0.0), "floating"),
    (Mark::Outside(Source::Level(Level::High)), "held outside"),
];

/// Each says by its shape or its letter what its colour says.
#[derive(Clone, Copy)]
pub enum Mark {
    /// A symbol for the level, and how bright it is.
    Socket(&'static str, f32),
    Direction(Drive),
    Outside(Source),
}

impl Mark {
    pub fn paint(self, canvas: &Canvas, colors: &Palette, at: Pos2, outward: f32) {
        let points = |points: &[(f32, f32)]| -> Vec<Pos2> {
            points.iter().map(|(x, y)| at + vec2(*x, y * outward)).collect()
        };
        match self {
            Self::Socket(symbol, brightness) => {
                let fill = Color32::from_rgb(0x3A, 0x44, 0x4F).lerp_to_gamma(AMBER, brightness);
                canvas.block(at, Vec2::splat(17.0), 3.0, fill);
                if symbol.is_empty() {
                    canvas.block(at, Vec2::splat(8.0), 1.0, HOLE);
                }
                canvas.text(at, symbol, 12.0, if brightness > 0.4 { HOLE } else { Color32::WHITE });
            }
            Self::Direction(Drive::High | Drive::Low) => {
                canvas.polygon(&points(&[(-6.0, -4.0), (6.0, -4.0), (0.0, 5.0)]), colors.signal);
            }
            Self::Direction(Drive::Floating) => {
                canvas.line(&points(&[(-4.0, 2.0), (0.0, -2.5), (4.0, 2.0)]), 1.5, colors.muted);
            }
            Self::Direction(Drive::PullUp) => {
                canvas.line(&points(&[(-4.0, -1.0), (0.0, -5.0), (4.0, -1.0)]), 1.5, colors.text);
                let resistor =
                    [(-7.0, 3.5), (-4.5, 1.5), (-1.5, 5.5), (1.5, 1.5), (4.5, 5.5), (7.0, 3.5)];
                canvas.line(&points(&resistor), 1.3, colors.text);
            }
            Self::Outside(source) => {
                let letter = |level: Level| if level.is_high() { "H" } else { "L" };
                let (symbol, fill, ink) = match source {
                    Source::Open => return,
                    Source::Level(level) => (letter(level), colors.accent, colors.on_accent),
                    Source::Pull(level) => (letter(level), colors.card, colors.accent),
                    Source::Analog(_) => ("V", colors.accent, colors.on_accent),
                };
                canvas.disc(at, 8.5, colors.accent);
                canvas.disc(at, 7.2, fill);
                canvas.text(at, symbol, 10.5, ink);
            }
        }
    }
}

#[derive(Default)]
pub struct Hand {
    pub tool: Tool,
    /// What each pin that is being held was connected to.
    before_hold: [Option<Source>; Pin::COUNT],
}

impl Hand {
    pub fn show(
        &mut self,
        ui: &Ui,
        canvas: &Canvas,
        model: &Model,
        simulation: &Simulation,
        pin: Pin,
    ) {
        let (colors, state) = (palette(ui), &simulation.state);
        let now = state.pins[pin.index()];
        let (at, outward) = (model.socket)(pin);
        let away = |distance: f32| at + vec2(0.0, outward * distance);

        let area = canvas.rect(away(11.0), vec2(21.0, 78.0));
        let response = ui.interact(area, ui.make_persistent_id(pin), Sense::click_and_drag());
        response.widget_info(|| WidgetInfo {
            current_text_value: Some(in_words(state, pin)),
            ..WidgetInfo::labeled(Role::Button, true, format!("Pin {pin}"))
        });

        let brightness = brightness(state, pin) as f32;
        let symbol = match now.level {
            _ if now.is_floating() => "",
            _ if brightness > 0.0 && brightness < 1.0 => "~",
            Level::High => "1",
            Level::Low => "0",
        };
        Mark::Socket(symbol, brightness).paint(canvas, colors, at, outward);
        Mark::Direction(now.drive).paint(canvas, colors, away(24.0), outward);
        if simulation.notices.mention(pin) {
            Icon::Warning.paint(canvas.painter, canvas.at(away(41.0)), colors.bad);
        } else {
            Mark::Outside(now.source).paint(canvas, colors, away(41.0), outward);
        }
        if response.hovered() || response.has_focus() {
            let outline = Stroke::new(2.0, Color32::WHITE);
            canvas.painter.rect_stroke(
                canvas.rect(at, Vec2::splat(18.0)),
                3,
                outline,
                StrokeKind::Outside,
            );
        }

        let by_hand = state.by_hand[pin.index()];
        let level = if let Source::Level(level) = by_hand { level } else { now.level };
        let opposite = Source::Level(!level);
        let before_hold = &mut self.before_hold[pin.index()];
        if self.tool == Tool::Hold || before_hold.is_some() {
            match Momentary::of(ui, &response) {
                Some(Momentary::Pressed) => {
                    *before_hold = Some(by_hand);
                    simulation.connect(pin, opposite);
                }
                Some(Momentary::Released) => {
                    simulation.connect(pin, before_hold.take().unwrap_or_default())
                }
                None => {}
            }
        } else if response.clicked() {
            simulation
                .connect(pin, if self.tool == Tool::Toggle { opposite } else { Source::Open });
        }
        Popup::context_menu(&response).show(|ui| {
            for (source, label) in SOURCES {
                if ui.selectable_label(by_hand == source, label).clicked() {
                    simulation.connect(pin, source);
                }
            }
        });
        response.on_hover_cursor(CursorIcon::PointingHand).on_hover_ui(|ui| {
            ui.label(format!("{pin}: {}", in_words(state, pin)));
            crate::look::muted(ui, "Right-click to wire it or pull it.");
        });
    }
}

pub fn brightness(state: &State, pin: Pin) -> f64 {
    // The bits of a serial frame would pass for PWM.
    let is_serial = pin == Pin::RX || pin == Pin::TX;
    let pwm = if is_serial { Pwm::default() } else { state.pwm[pin.index()] };
    pwm.brightness(state.pins[pin.index()].level)
}

fn in_words(state: &State, pin: Pin) -> String {
    let now = state.pins[pin.index()];
    let direction = match now.drive {
        Drive::Floating => "input",
        Drive::PullUp => "input with pull-up",
        Drive::Low | Drive::High => "output",
    };
    let brightness = brightness(state, pin);
    let level = match now.level {
        _ if now.is_floating() => "floating".into(),
        _ if brightness > 0.0 && brightness < 1.0 => format!("PWM at {:.0}%", brightness * 100.0),
        level => level.to_string(),
    };
    let outside = match now.source {
        Source::Open => String::new(),
        Source::Level(level) => format!(", held {level} from outside"),
        Source::Pull(level) => format!(", pulled {level} from outside"),
        Source::Analog(_) => format!(", at {:.2} V", state.volts[pin.index()].0),
    };
    format!("{direction}, {level}{outside}")
}
