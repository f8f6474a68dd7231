//! Where a part's legs go. Menus wire them to the board without a drag.

use egui::Ui;

use super::attributes::named_row;
use crate::look::{self, Button};
use crate::panels::canvas::scene::Spot;
use crate::panels::canvas::{Canvas, autowire, edits};

/// The board's pins and rails, in the menu's rows.
const PLACES: [&str; 4] =
    ["0 1 2 3 4 5 6", "7 8 9 10 11 12 13", "A0 A1 A2 A3 A4 A5 A6 A7", "GND 5V 3.3V"];
const LONGEST_NAME: usize = 16;

impl Canvas {
    pub(super) fn legs(&mut self, ui: &mut Ui, index: usize) {
        let (scene, item) = (&self.scene, &self.scene.items[index]);
        let is_first =
            |spot: &Spot| (0..spot.leg).all(|it| item.kinds_leg(it) != item.kinds_leg(spot.leg));
        let spots = Vec::from_iter(scene.spots(index).filter(is_first));
        if spots.is_empty() {
            return;
        }
        look::caption(ui, "Legs");
        let mut change = None;
        if scene.lines.iter().flat_map(|line| line.ends).all(|end| end.item != index) {
            match autowire::plan(scene, index) {
                Ok(wires) => {
                    let button =
                        ui.add(Button::new("Wire it up").primary().width(ui.available_width()));
                    let clicked = button
                        .on_hover_text("Power, its bus, and free pins for the rest")
                        .clicked();
                    change = clicked.then(|| edits::wired(scene, &wires));
                }
                Err("") => {}
                Err(why) => drop(look::muted(ui, why)),
            }
        }
        for spot in spots {
            let name = &item.footprint.legs[spot.leg].0;
            let joined = self.joined_to(spot).into_iter().next().unwrap_or("not wired".into());
            let joined = String::from_iter(joined.chars().take(LONGEST_NAME));
            let words = self.leg_in_words(spot);
            named_row(ui, words.strip_prefix(item.id()).unwrap_or(name).trim(), |ui| {
                let label = format!("Wire {}:{name}", item.id());
                let button =
                    Button::new(&label).text(&joined).compact().width(ui.available_width());
                look::select(ui, button, |ui| {
                    if let Some(to) = self.places(ui, spot) {
                        change = Some(edits::rewired(scene, spot, to));
                    }
                });
            });
        }
        self.change = self.change.take().or(change);
    }

    /// Returns the pin that is chosen, or `None` inside for no wire.
    fn places(&self, ui: &mut Ui, leg: Spot) -> Option<Option<Spot>> {
        let (scene, mut chosen) = (&self.scene, None);
        for row in PLACES {
            ui.horizontal(|ui| {
                ui.spacing_mut().item_spacing.x = 2.0;
                for name in row.split(' ') {
                    let Some(pin) = autowire::nearest_pin(scene, name, leg) else { continue };
                    let label = format!("To {}", self.leg_in_words(pin));
                    let is_joined = scene.nets.of(pin) == scene.nets.of(leg);
                    if ui
                        .add(Button::new(&label).text(name).width(34.0).selected(is_joined))
                        .clicked()
                    {
                        chosen = Some(Some(pin));
                    }
                }
            });
        }
        if ui.button("Take its wires off").clicked() {
            chosen = Some(None);
        }
        chosen
    }
}
