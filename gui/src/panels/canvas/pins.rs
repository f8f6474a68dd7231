//! The board's header pins: their state, and what a click does to them.

use egui::{
    Color32, CursorIcon, Popup, Rect, Response, Role, Sense, StrokeKind, Ui, Vec2, WidgetInfo,
};
use unosim_board::live::State;
use unosim_board::{Drive, Level, Pin, Pwm, Source};

use super::marks::{Mark, UNITS_TO_A_PITCH};
use super::scene::{PITCH, Scene, Spot};
use super::view::View;
use crate::look::{Momentary, palette};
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

#[derive(Default)]
pub struct Pins {
    pub tool: Tool,
    /// What each pin that is being held was connected to.
    before_hold: [Option<Source>; Pin::COUNT],
}

pub fn spot_of(scene: &Scene, pin: Pin) -> Option<Spot> {
    let (item, name) = (scene.board(), pin.to_string());
    Some(Spot { item, leg: scene.items[item].leg_called(name.trim_start_matches('D'))? })
}

impl Pins {
    /// Returns whether a drag has begun on one of them. While a wire is loose they take no clicks.
    pub fn show(
        &mut self,
        ui: &Ui,
        scene: &Scene,
        view: &View,
        simulation: &Simulation,
        is_wiring: bool,
    ) -> bool {
        let (colors, state, board) = (palette(ui), &simulation.state, &scene.items[scene.board()]);
        let mut is_dragged = false;
        for pin in Pin::all().filter(|_| !board.part.is_hidden()) {
            let Some(spot) = spot_of(scene, pin) else { continue };
            let (now, at) = (state.pins[pin.index()], view.on_screen(scene.place(spot)));
            let is_on_top = board.footprint.legs[spot.leg].1.y < board.footprint.size.y / 2.0;
            let way = board.rotation() * if is_on_top { Vec2::UP } else { Vec2::DOWN };
            let outward = way * PITCH * view.zoom / UNITS_TO_A_PITCH;

            let brightness = brightness(state, pin) as f32;
            let symbol = match now.level {
                _ if now.is_floating() => "",
                _ if brightness > 0.0 && brightness < 1.0 => "~",
                Level::High => "1",
                Level::Low => "0",
            };
            let paint = |mark: Mark, away: f32| {
                mark.paint(ui.painter(), colors, at + outward * away, outward)
            };
            paint(Mark::Socket(symbol, brightness), 0.0);
            paint(Mark::Direction(now.drive), 28.0);
            paint(Mark::Outside(state.by_hand[pin.index()]), 46.0);

            let rect = Rect::from_center_size(at, Vec2::splat(PITCH * view.zoom));
            let sense = if is_wiring { Sense::hover() } else { Sense::click_and_drag() };
            let response = ui.interact(rect, ui.make_persistent_id(pin), sense);
            response.widget_info(|| WidgetInfo {
                current_text_value: Some(in_words(state, pin)),
                ..WidgetInfo::labeled(Role::Button, true, format!("Pin {pin}"))
            });
            if response.has_focus() {
                ui.painter().rect_stroke(rect, 2, (2.0, Color32::WHITE), StrokeKind::Outside);
            }
            is_dragged |=
                response.drag_started_by(egui::PointerButton::Primary) && self.tool != Tool::Hold;
            self.work(ui, response.on_hover_cursor(CursorIcon::PointingHand), simulation, pin);
        }
        is_dragged
    }

    fn work(&mut self, ui: &Ui, response: Response, simulation: &Simulation, pin: Pin) {
        let (state, now) = (&simulation.state, simulation.state.pins[pin.index()]);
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
    }
}

pub fn brightness(state: &State, pin: Pin) -> f64 {
    // The bits of a serial frame would pass for PWM.
    let is_serial = pin == Pin::RX || pin == Pin::TX;
    let pwm = if is_serial { Pwm::default() } else { state.pwm[pin.index()] };
    pwm.brightness(state.pins[pin.index()].level)
}

pub fn in_words(state: &State, pin: Pin) -> String {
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
