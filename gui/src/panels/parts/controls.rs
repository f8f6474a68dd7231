//! Working a part with the mouse: sliders, switches and keys.

use std::ops::RangeInclusive;

use egui::{
    Color32, CursorIcon, DragValue, Rect, Response, Role, Sense, StrokeKind, Vec2, WidgetInfo, vec2,
};
use unosim_board::circuit::{Key, Quantity};
use unosim_board::{Input, Source};

use super::colors::PLASTIC;
use super::stage::{ICON_SIZE, Stage};
use crate::look::{self, Button, Momentary, Slider, font, palette};
use crate::model::wiring;

/// Where a slider over powers of ten starts.
const FAINTEST: f64 = 0.1;

impl Stage<'_> {
    /// Moves a control, unless it is there already.
    pub fn set(&self, name: &str, value: f64) {
        if value != self.value(name) {
            self.send(name, value);
        }
    }

    pub fn send(&self, name: &str, value: f64) {
        // A slider or a wire on one of its pins would hide what the part does.
        for pin in wiring::pins(self.part).iter() {
            if matches!(
                self.simulation.state.by_hand[pin.index()],
                Source::Level(_) | Source::Analog(_)
            ) {
                self.simulation.connect(pin, Source::Open);
            }
        }
        self.simulation.apply(Input::Control {
            part: self.part.id().into(),
            name: name.into(),
            value,
        });
    }

    /// Says that the picture sees to these controls.
    pub fn claim(&mut self, names: &[&'static str]) {
        self.claimed.extend(names);
    }

    /// Makes the icon take the mouse, under a label that starts with `verb`.
    pub fn grip(&self, verb: &str) -> Response {
        self.grip_at(Rect::from_center_size(self.center, Vec2::splat(ICON_SIZE)), verb, "")
    }

    /// Makes a piece of the picture take the mouse.
    pub fn grip_at(&self, rect: Rect, verb: &str, piece: &str) -> Response {
        let id = self.ui.auto_id_with((verb, piece, (rect.min - self.center).round().to_string()));
        let response = self.ui.interact(rect, id, Sense::click_and_drag());
        response.widget_info(|| {
            let label = format!("{verb} {} {piece}", self.part.id());
            WidgetInfo::labeled(Role::Button, true, label.trim_end())
        });
        if response.has_focus() {
            self.painter.rect_stroke(rect, 4, (1.5, palette(self.ui).text), StrokeKind::Outside);
        }
        response.on_hover_cursor(CursorIcon::PointingHand)
    }

    /// Holds a key down while `response` is. A right-click leaves it down.
    pub fn hold(&mut self, response: &Response, key: &Key) -> bool {
        self.claim(&[key.control]);
        let is_down = self.value(key.control) == key.down;
        let up = self.control(key.control).map_or(0.0, |control| control.initial);
        let goes_down = match Momentary::of(self.ui, response) {
            Some(change) => Some(change == Momentary::Pressed),
            None => response.secondary_clicked().then_some(!is_down),
        };
        goes_down.inspect(|down| self.send(key.control, if *down { key.down } else { up }));
        is_down
    }

    /// Holds the switch `name` on while `response` is down.
    pub fn push_button(&mut self, response: &Response, name: &'static str) -> bool {
        self.hold(response, &Key::new("", name, 1.0));
        self.is_on(name)
    }

    /// Flips the switch `name` at a click.
    pub fn toggle(&mut self, response: &Response, name: &'static str) -> bool {
        self.claim(&[name]);
        if response.clicked() || response.drag_stopped() {
            self.send(name, f64::from(!self.is_on(name)));
        }
        self.is_on(name)
    }

    /// A key's cap with `legend` on it, which sinks while it is down.
    pub fn key_cap(&mut self, rect: Rect, key: &Key, legend: &str, color: Color32) {
        let is_down = self.hold(&self.grip_at(rect, "Press", &key.label), key);
        let shade = color.lerp_to_gamma(Color32::BLACK, 0.45);
        let cap = if is_down { rect.shrink(1.5) } else { rect.with_max_y(rect.bottom() - 2.5) };
        self.painter.rect_filled(rect, 6, shade);
        self.painter.rect_filled(cap, 6, if is_down { palette(self.ui).glow } else { color });
        let ink = if is_down { PLASTIC } else { Color32::WHITE };
        let size = if legend.chars().count() > 2 { 10.5 } else { 14.0 };
        let text = self.painter.layout_no_wrap(legend.into(), font::strong(size), ink);
        self.painter.with_clip_rect(rect).galley(cap.center() - text.size() / 2.0, text, ink);
    }

    /// A slider alone, for a control whose value the tile shows anyway.
    pub fn slider(&mut self, name: &'static str) {
        if let Some(control) = self.control(name) {
            self.rail(control, control.range.clone());
        }
    }

    /// A [field](Stage::named_field), and a slider over `range`.
    pub fn named_slider(&mut self, name: &'static str, range: RangeInclusive<f64>) {
        if let Some(control) = self.control(name) {
            self.named_field(name);
            self.rail(control, range);
        }
    }

    /// A control's name, and its value to read or to type.
    pub fn named_field(&mut self, name: &'static str) {
        if let Some(control) = self.control(name) {
            self.claim(&[name]);
            let value = self.field(name, self.value(name), control.range.clone(), control.unit);
            self.set(name, value);
        }
    }

    /// A row with a name and a number, which it returns as the user leaves it.
    pub fn field(
        &mut self,
        name: &str,
        mut value: f64,
        range: RangeInclusive<f64>,
        unit: &str,
    ) -> f64 {
        let (label, unit) = (format!("{} {name} value", self.part.id()), format!(" {unit}"));
        let field = DragValue::new(&mut value).speed((1.0 / steps(&range)).min(1.0)).range(range);
        let field = field.suffix(unit.trim_end()).custom_formatter(|it, _| number(it));
        let field = field.clamp_existing_to_range(false).update_while_editing(false);
        look::row(self.ui, 20.0, |ui| {
            let (row, ink) = (ui.max_rect(), palette(ui).muted);
            ui.spacing_mut().interact_size.y = 18.0;
            ui.spacing_mut().button_padding = vec2(4.0, 1.0);
            ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
                let width = ui.add(field).accessible_name(&label).rect.left() - row.left() - 6.0;
                look::paint_cut(ui, row.min + vec2(2.0, 3.0), width, name, font::small(), ink);
            });
        });
        value
    }

    fn control(&self, name: &str) -> Option<&'static Quantity> {
        self.part.kind().controls.iter().find(|control| control.name == name)
    }

    fn rail(&mut self, control: &'static Quantity, range: RangeInclusive<f64>) {
        self.claim(&[control.name]);
        let (label, value) =
            (format!("{} {}", self.part.id(), control.name), self.value(control.name));
        let (label, width) = (label.as_str(), self.ui.available_width());
        // A usual value that would be lost at the left end calls for powers of ten, as light does.
        let asked =
            if *range.start() == 0.0 && (1.0..range.end() / 100.0).contains(&control.initial) {
                let (value, range) =
                    (value.max(FAINTEST).log10(), FAINTEST.log10()..=range.end().log10());
                let power =
                    Slider { label, value: Some(value), range, step: 0.05 }.show(self.ui, width);
                power.map(|power| rounded(10f64.powf(power), 10f64.powf(2.0 - power.floor())))
            } else {
                let steps = steps(&range);
                let slider = Slider { label, value: Some(value), range, step: 1.0 / steps };
                slider.show(self.ui, width).map(|value| rounded(value, steps))
            };
        if let Some(value) = asked {
            self.set(control.name, value.clamp(*control.range.start(), *control.range.end()));
        }
    }

    /// Offers the keys and the controls that the picture has not claimed.
    pub fn remaining_controls(&mut self) {
        let mut keys = self.part.placed().keys();
        keys.retain(|key| !self.claimed.contains(&key.control));
        for row in keys.chunks(4) {
            let area = self.area(vec2(self.ui.available_width(), 26.0));
            let size = vec2(area.width() / keys.len().min(4) as f32, area.height());
            for (index, key) in row.iter().enumerate() {
                let rect = Rect::from_min_size(area.min + vec2(size.x * index as f32, 0.0), size);
                let legend = if key.label.is_empty() { key.control } else { &key.label };
                self.key_cap(rect.shrink2(vec2(1.5, 0.0)), key, legend, PLASTIC);
            }
        }
        let controls = self.part.kind().controls.iter();
        let unclaimed = controls.filter(|control| !self.claimed.contains(&control.name));
        let (switches, numbers): (Vec<_>, Vec<_>) = unclaimed.partition(|it| it.is_switch);
        for control in numbers {
            self.named_slider(control.name, control.range.clone());
        }
        for control in switches {
            let label = format!("{} {}", self.part.id(), control.name);
            let button = Button::new(&label).text(control.name).selected(self.is_on(control.name));
            let response = self.ui.add(button.compact());
            self.toggle(&response, control.name);
        }
    }

    /// Its first readings, or else its first control, in a few words.
    pub fn summary(&self) -> String {
        let kind = self.part.kind();
        let quantities = if kind.readings.is_empty() { kind.controls } else { kind.readings };
        quantities.first().map(|it| in_words(it, self.value(it.name))).unwrap_or_default()
    }
}

/// A value with its unit, or else with its name.
pub fn in_words(quantity: &Quantity, value: f64) -> String {
    match (quantity.name, quantity.unit) {
        ("on", _) => if value >= 0.5 { "on" } else { "off" }.into(),
        (name, _) if quantity.is_switch => format!("{name} {}", u8::from(value >= 0.5)),
        (name, "") => format!("{name} {}", number(value)),
        (_, unit @ ("°" | "%")) => format!("{}{unit}", number(value)),
        (_, unit) => format!("{} {unit}", number(value)),
    }
}

/// A number with at most three decimals, and no zeros at their end.
pub fn number(value: f64) -> String {
    rounded(value, 1000.0).to_string()
}

/// How many steps a slider has to one unit: the power of ten that gives it a few hundred in all.
fn steps(range: &RangeInclusive<f64>) -> f64 {
    10f64.powf((200.0 / (range.end() - range.start())).log10().ceil())
}

/// Adding zero turns -0 into 0.
fn rounded(value: f64, steps: f64) -> f64 {
    let count = (value * steps).round();
    0.0 + if steps < 1.0 { count * (1.0 / steps).round() } else { count / steps }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sliders_stop_at_round_values() {
        let cases = [
            (-40.0..=80.0, 23.4567, 23.5),
            (0.0..=1.0, 0.12345, 0.123),
            (3e4..=11e4, 99_949.0, 99_900.0),
        ];
        for (range, asked, expected) in cases {
            assert_eq!(rounded(asked, steps(&range)), expected);
        }
        assert_eq!(number(-0.0001), "0");
    }
}
