//! A part's controls and readings as ordinary widgets.

use std::ops::RangeInclusive;

use egui::{Align, DragValue, Layout, Ui, vec2};
use unosim_circuit::{Key, Quantity};

use super::Hand;
use super::scale::{Scale, steps};
use super::words::{self, number, with_unit};
use crate::look::{self, Button, Slider, font, palette};

pub struct Card<'a> {
    pub ui: &'a mut Ui,
    pub hand: Hand<'a>,
    /// The controls and readings that have been seen to.
    claimed: Vec<&'static str>,
}

impl<'a> Card<'a> {
    pub fn new(ui: &'a mut Ui, hand: Hand<'a>) -> Self {
        ui.spacing_mut().item_spacing = vec2(3.0, 3.0);
        Self { ui, hand, claimed: Vec::new() }
    }

    pub fn value(&self, name: &str) -> f64 {
        words::value(self.hand.part, name)
    }

    pub fn claim(&mut self, names: impl IntoIterator<Item = &'static str>) {
        self.claimed.extend(names);
    }

    /// A [field](Card::field), and a slider over `range`.
    pub fn slider(&mut self, name: &'static str, range: RangeInclusive<f64>) {
        if let Some(control) = self.hand.control(name) {
            self.field(name);
            self.rail(control, range);
        }
    }

    /// A control's name, and its value to read or to type.
    pub fn field(&mut self, name: &'static str) {
        if let Some(control) = self.hand.control(name) {
            let steps = steps(&control.range).max(1.0);
            let value = self.number(name, self.value(name), control.range.clone(), steps);
            self.hand.set(name, value);
        }
    }

    /// A [field](Card::field) for a whole number.
    pub fn whole_field(&mut self, name: &'static str) {
        if let Some(control) = self.hand.control(name) {
            let before = self.value(name);
            let value = self.number(name, before, control.range.clone(), 1.0);
            if value != before {
                self.hand.set(name, value.round());
            }
        }
    }

    /// A row with a name and a number, which it returns as the user leaves it.
    pub fn number(
        &mut self,
        name: &'static str,
        mut value: f64,
        range: RangeInclusive<f64>,
        steps: f64,
    ) -> f64 {
        self.claim([name]);
        let label = format!("{} {name} value", self.hand.part.id());
        let unit = format!(" {}", self.hand.control(name).map_or("", |it| it.unit));
        let mut field = DragValue::new(&mut value).speed(1.0 / steps).range(range);
        field = field.suffix(unit.trim_end()).custom_formatter(|it, _| number(it));
        field = field.clamp_existing_to_range(false).update_while_editing(false);
        named_row(self.ui, name, |ui| ui.add(field).accessible_name(&label).rect.left());
        value
    }

    fn rail(&mut self, control: &'static Quantity, range: RangeInclusive<f64>) {
        let label = &format!("{} {}", self.hand.part.id(), control.name);
        let (value, width) = (self.value(control.name), self.ui.available_width());
        let scale = Scale::new(control, range);
        let (value, range, step) = (Some(scale.position(value)), scale.span(), scale.step());
        if let Some(position) = (Slider { label, value, range, step }).show(self.ui, width) {
            self.hand.set(control.name, scale.value(position));
        }
    }

    /// Rows of buttons, each of which is down while the mouse is.
    pub fn keys(&mut self, keys: &[Key], columns: usize) {
        let columns = columns.min(keys.len()).max(1);
        let width = ((self.ui.available_width() + 3.0) / columns as f32 - 3.0).floor();
        for row in keys.chunks(columns) {
            self.claim(row.iter().map(|key| key.control));
            let hand = self.hand;
            self.ui.horizontal(|ui| {
                for key in row {
                    let label = format!("{} key {}", hand.part.id(), key.label);
                    let is_down = words::value(hand.part, key.control) == key.down;
                    let button = Button::new(&label).text(&key.label).selected(is_down);
                    let response = ui.add(button.compact().width(width));
                    hand.hold(ui, &response, key);
                }
            });
        }
    }

    /// Offers the keys and the controls that have not been claimed.
    pub fn remaining_controls(&mut self) {
        let (part, hand) = (self.hand.part, self.hand);
        let mut keys = part.placed().keys();
        keys.retain(|key| !key.label.is_empty() && !self.claimed.contains(&key.control));
        self.keys(&keys, 3);
        let unclaimed = part.kind().controls.iter().filter(|it| !self.claimed.contains(&it.name));
        let (switches, numbers): (Vec<_>, Vec<_>) = unclaimed.partition(|it| it.is_switch);
        for control in numbers {
            self.slider(control.name, control.range.clone());
        }
        if switches.is_empty() {
            return;
        }
        self.ui.horizontal_wrapped(|ui| {
            for Quantity { name, .. } in switches {
                let (label, is_on) =
                    (format!("{} {name}", part.id()), words::value(part, name) >= 0.5);
                hand.toggle(
                    &ui.add(Button::new(&label).text(name).selected(is_on).compact()),
                    name,
                );
            }
        });
    }

    pub fn readings(&mut self) {
        for reading in self.hand.part.kind().readings {
            let text = match self.value(reading.name) {
                _ if self.claimed.contains(&reading.name) => continue,
                value if reading.is_switch => if value >= 0.5 { "yes" } else { "no" }.into(),
                value => with_unit(value, reading.unit),
            };
            self.reading(reading.name, &text);
        }
    }

    pub fn reading(&mut self, name: &str, text: &str) {
        named_row(self.ui, name, |ui| ui.label(text).rect.left());
    }
}

/// A name, and at the right a widget, which returns where it starts.
fn named_row(ui: &mut Ui, name: &str, widget: impl FnOnce(&mut Ui) -> f32) {
    look::row(ui, 20.0, |ui| {
        let (row, ink) = (ui.max_rect(), palette(ui).muted);
        ui.spacing_mut().interact_size.y = 18.0;
        ui.spacing_mut().button_padding = vec2(4.0, 1.0);
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            let width = widget(ui) - row.left() - 6.0;
            look::paint_cut(ui, row.min + vec2(0.0, 3.0), width, name, font::small(), ink);
        });
    });
}
