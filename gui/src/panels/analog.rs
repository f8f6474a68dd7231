//! The analog inputs: a slider each, or a waveform to follow.

use egui::{DragValue, Popup, PopupCloseBehavior, Ui};
use unosim_board::circuit::Role;
use unosim_board::{
    AdcChannel, BoardTime, Cycles, Input, Pin, SUPPLY, Signal, Source, Volts, counts_to_volts,
    volts_to_counts,
};
use unosim_parts::wiring::board::A6;

use super::{cell, figure, row_height};
use crate::look::{self, Button, Icon, Slider, palette};
use crate::model::{Simulation, knob, wiring};

/// The width of a menu that shows only its arrow.
const NARROW_MENU: f32 = 22.0;

#[derive(Clone, Copy, PartialEq)]
enum Mode {
    Open,
    Slider,
    Sine,
    Ramp,
    Noise,
}

const MODES: [(Mode, &str); 5] = [
    (Mode::Open, "None"),
    (Mode::Slider, "Slider"),
    (Mode::Sine, "Sine"),
    (Mode::Ramp, "Ramp"),
    (Mode::Noise, "Noise"),
];

/// A source, as the menu shows it.
#[derive(Clone, Copy, PartialEq)]
struct Generator {
    mode: Mode,
    low: Volts,
    high: Volts,
    seconds: f64,
}

impl Generator {
    fn of(source: Source) -> Self {
        let usual = Self { mode: Mode::Slider, low: Volts(0.0), high: SUPPLY, seconds: 4.0 };
        let periodic =
            |mode, low, high, period: Cycles| Self { mode, low, high, seconds: period.seconds() };
        match source {
            Source::Open => Self { mode: Mode::Open, ..usual },
            Source::Analog(Signal::Sine { low, high, period }) => {
                periodic(Mode::Sine, low, high, period)
            }
            Source::Analog(Signal::Sawtooth { low, high, period }) => {
                periodic(Mode::Ramp, low, high, period)
            }
            Source::Analog(Signal::Noise { low, high }) => {
                Self { mode: Mode::Noise, low, high, ..usual }
            }
            _ => usual,
        }
    }

    fn source(self, present: Volts) -> Source {
        let (low, high, period) = (self.low, self.high, Cycles::from_seconds(self.seconds));
        Source::Analog(match self.mode {
            Mode::Open => return Source::Open,
            Mode::Slider => Signal::Steady(present),
            Mode::Sine => Signal::Sine { low, high, period },
            Mode::Ramp => Signal::Sawtooth { low, high, period },
            Mode::Noise => Signal::Noise { low, high },
        })
    }
}

pub fn show(ui: &mut Ui, simulation: &Simulation) {
    look::header(ui, "Analog inputs", |_| {});
    let legs = simulation.circuit.netlist().board().kind.legs.iter();
    let analog_only = legs.filter_map(|leg| match leg.role {
        Role::Pin(number @ A6..) => Some((leg.name, number)),
        _ => None,
    });
    let height = row_height(ui, AdcChannel::all().count() + analog_only.clone().count());
    for pin in AdcChannel::all().map(AdcChannel::pin) {
        look::row(ui, height, |ui| channel(ui, simulation, pin));
    }
    for (name, number) in analog_only {
        look::row(ui, height, |ui| analog_only_channel(ui, simulation, name, number));
    }
}

/// A Nano's A6 or A7, which takes only a steady voltage.
fn analog_only_channel(ui: &mut Ui, simulation: &Simulation, name: &str, number: u8) {
    let volts = simulation.circuit.pin_volts(number);
    let menu_width = menu_width(ui);
    if let Some(volts) = slider(ui, name, volts.unwrap_or(Volts(0.0)), volts.is_none(), menu_width)
    {
        let of_board = Input::Control { part: String::new(), name: name.into(), value: volts.0 };
        simulation.apply(knob::turn_to(&simulation.circuit, number, volts).unwrap_or(of_board));
    }
}

fn menu_width(ui: &Ui) -> f32 {
    if ui.available_width() < 330.0 { NARROW_MENU } else { 74.0 }
}

/// A pin's name, its slider and its figures. Returns the voltage that the user has asked for.
fn slider(ui: &mut Ui, pin: &str, volts: Volts, is_open: bool, menu_width: f32) -> Option<Volts> {
    let counts = volts_to_counts(volts);
    cell(ui, 22.0, pin);
    let value = (!is_open).then_some(f64::from(counts));
    let slider = Slider { label: &format!("{pin} slider"), value, range: 0.0..=1023.0, step: 1.0 };
    let asked = slider.show(ui, ui.available_width() - 106.0 - menu_width);
    let ink = if is_open { palette(ui).muted } else { palette(ui).text };
    let shown = figure(ui, 34.0, &counts.to_string(), ink)
        | figure(ui, 50.0, &format!("{:.2} V", volts.0), ink);
    look::describe(ui, shown.rect, pin, || format!("{pin}: {counts}, {:.2} V", volts.0));
    asked.map(|counts| counts_to_volts(counts.round() as u16))
}

fn channel(ui: &mut Ui, simulation: &Simulation, pin: Pin) {
    let (state, menu_width) = (&simulation.state, menu_width(ui));
    let (volts, is_open) = (state.volts[pin.index()], state.pins[pin.index()].is_floating());
    if let Some(volts) = slider(ui, &pin.to_string(), volts, is_open, menu_width) {
        match knob::turn_to(&simulation.circuit, pin.number(), volts) {
            Some(turn) => {
                if state.by_hand[pin.index()] != Source::Open {
                    simulation.connect(pin, Source::Open);
                }
                simulation.apply(turn);
            }
            None => simulation.connect(pin, Source::Analog(Signal::Steady(volts))),
        }
    }

    ui.add_space(4.0);
    let before = Generator::of(state.by_hand[pin.index()]);
    let has_part = wiring::taken_pins(&simulation.circuit).contains(pin);
    let name = MODES.iter().find(|(mode, _)| *mode == before.mode).map_or("", |(_, name)| name);
    let name = if has_part && before.mode == Mode::Open { "Part" } else { name };
    let label = format!("{pin} source");
    let button = if menu_width == NARROW_MENU {
        Button::symbol(Icon::Chevron, &label)
    } else {
        Button::new(&label).text(name).menu()
    };
    let button = ui.add(button.height((ui.max_rect().height() - 1.0).min(22.0)).width(menu_width));
    let mut generator = before;
    Popup::menu(&button)
        .close_behavior(PopupCloseBehavior::CloseOnClickOutside)
        .show(|ui| menu(ui, &mut generator));
    if generator != before {
        simulation.connect(pin, generator.source(volts));
    }
}

fn menu(ui: &mut Ui, generator: &mut Generator) {
    ui.horizontal(|ui| look::choices(ui, &mut generator.mode, &MODES));
    if matches!(generator.mode, Mode::Open | Mode::Slider) {
        return;
    }
    ui.horizontal(|ui| {
        // In a menu's style, fields would look like plain text.
        ui.reset_style();
        for (label, volts) in [("From", &mut generator.low), ("to", &mut generator.high)] {
            let label = ui.label(label);
            let field = DragValue::new(&mut volts.0).range(0.0..=SUPPLY.0).speed(0.02).suffix(" V");
            ui.add(field.fixed_decimals(2).update_while_editing(false)).labelled_by(label.id);
        }
        if generator.mode != Mode::Noise {
            let label = ui.label("every");
            let field = DragValue::new(&mut generator.seconds)
                .range(0.001..=3600.0)
                .speed(0.02)
                .suffix(" s");
            ui.add(field.update_while_editing(false)).labelled_by(label.id);
        }
    });
}
