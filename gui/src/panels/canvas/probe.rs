//! What the canvas says of the net under the pointer, and where it marks hazards.

use egui::{CursorIcon, PopupAnchor, Pos2, Rect, Sense, Tooltip, Ui, Vec2, WidgetInfo, vec2};
use unosim_board::{Pin, SUPPLY};
use unosim_circuit::Role;

use super::scene::Spot;
use super::{Canvas, pins};
use crate::look::{self, Icon, palette};
use crate::model::Simulation;

const MOST_NAMES: usize = 8;
const MARK_RADIUS: f32 = 11.0;

impl Canvas {
    fn pin_at(&self, spot: Spot) -> Option<Pin> {
        let Role::Pin(number) = self.scene.items[spot.item].role(spot.leg)? else { return None };
        Pin::new(number)
    }

    /// A leg, as a person would say it.
    pub(super) fn leg_in_words(&self, spot: Spot) -> String {
        let item = &self.scene.items[spot.item];
        let name = &item.footprint.legs[spot.leg].0;
        let own =
            item.kind.zip(item.kinds_leg(spot.leg)).map(|(kind, leg)| kind.legs[leg.index()].name);
        match (self.pin_at(spot), own) {
            (Some(pin), _) => pin.to_string(),
            (_, Some(own)) if item.is_board() => own.into(),
            (_, Some(own))
                if name.len() == 1 && item.role(spot.leg) == Some(Role::Diode) && own.len() > 3 =>
            {
                format!("{} {name} ({own})", item.id())
            }
            _ => format!("{} {name}", item.id()),
        }
    }

    /// The legs and pins that are joined to a spot, the board's first.
    pub(super) fn joined_to(&self, spot: Spot) -> Vec<String> {
        let scene = &self.scene;
        let is_other = |it: &Spot| {
            let item = &scene.items[it.item];
            let is_twin =
                it.item == spot.item && item.kinds_leg(it.leg) == item.kinds_leg(spot.leg);
            !is_twin && !item.is_breadboard()
        };
        let mut others = Vec::from_iter(scene.on_net(scene.nets.of(spot)).filter(is_other));
        others.sort_by_key(|it| {
            (
                it.item != scene.board(),
                it.item,
                scene.items[it.item].kinds_leg(it.leg).map(|leg| leg.index()),
            )
        });
        // One name serves for a leg's twins, and for all that is on the board's rail.
        others.dedup_by_key(|it| {
            let item = &scene.items[it.item];
            let is_rail = matches!(item.role(it.leg), Some(Role::Rail(_)));
            (it.item, (!is_rail).then(|| item.kinds_leg(it.leg).map_or(it.leg, |leg| leg.index())))
        });
        others.into_iter().map(|it| self.leg_in_words(it)).collect()
    }

    /// The level or the voltage of a spot's net.
    pub(super) fn level_in_words(&self, spot: Spot, simulation: &Simulation) -> String {
        let (scene, state) = (&self.scene, &simulation.state);
        let net = scene.nets.of(spot);
        let pins = scene.on_net(net).filter_map(|it| self.pin_at(it));
        let duty = pins.map(|pin| pins::brightness(state, pin)).find(|it| *it > 0.0 && *it < 1.0);
        match (duty, scene.volts(net, &simulation.circuit)) {
            (Some(duty), _) => format!("PWM, high {:.0}% of the time", duty * 100.0),
            (_, None) => "floating".into(),
            (_, Some(volts)) if volts.0 >= 0.9 * SUPPLY.0 => format!("high, {:.2} V", volts.0),
            (_, Some(volts)) if volts.0 <= 0.1 * SUPPLY.0 => format!("low, {:.2} V", volts.0),
            (_, Some(volts)) => format!("{:.2} V", volts.0),
        }
    }

    pub(super) fn show_probe(&self, ui: &Ui, spot: Spot, simulation: &Simulation) {
        let anchor = PopupAnchor::Pointer;
        let tooltip = Tooltip::always_open(
            ui.ctx().clone(),
            ui.layer_id(),
            ui.make_persistent_id("probe"),
            anchor,
        );
        tooltip.gap(16.0).width(260.0).show(|ui| {
            ui.spacing_mut().item_spacing.y = 2.0;
            look::title(
                ui,
                &format!("{}: {}", self.leg_in_words(spot), self.level_in_words(spot, simulation)),
            );
            let mut names = self.joined_to(spot);
            if names.len() > MOST_NAMES {
                let more = names.split_off(MOST_NAMES - 1).len();
                names.push(format!("{more} more"));
            }
            if !names.is_empty() {
                ui.label(format!("Joined to {}", names.join(", ")));
            }
            if let Some(pin) = self.pin_at(spot) {
                look::muted(
                    ui,
                    format!("The pin is an {}.", pins::in_words(&simulation.state, pin)),
                );
                look::muted(ui, "Drag to wire it. A click works it by hand.");
            }
        });
    }

    /// Marks the pin and the parts that each hazard is about.
    pub(super) fn mark_hazards(&self, ui: &Ui, simulation: &Simulation) {
        let (scene, colors, board) = (&self.scene, palette(ui), self.scene.board());
        let mut marked: Vec<String> = Vec::new();
        for notice in simulation.notices.0.iter().rev() {
            let Some(hazard) = &notice.hazard else { continue };
            let pin = notice.pin().and_then(|pin| Some((pin, pins::spot_of(scene, pin)?)));
            let at_pin = pin.map(|(pin, spot)| {
                let away =
                    scene.items[board].way_out(spot.leg) * (14.0 * self.view.zoom + MARK_RADIUS);
                (pin.to_string(), self.view.on_screen(scene.place(spot)) + away)
            });
            let named = scene.order.iter().map(|index| &scene.items[*index]);
            let at_parts = named
                .filter(|item| hazard.names_part(item.id()))
                .map(|item| (item.id().to_owned(), self.view.on_screen(item.bounds().right_top())));
            let mut places: Vec<(String, Pos2)> = at_pin.into_iter().chain(at_parts).collect();
            if places.is_empty() {
                places.push(("the board".into(), self.view.on_screen(scene.items[board].center())));
            }
            for (name, at) in places.into_iter().filter(|(_, at)| self.view.area.contains(*at)) {
                if marked.contains(&name) {
                    continue;
                }
                ui.painter().circle(at, MARK_RADIUS, colors.card, (1.5, colors.bad));
                Icon::Warning.paint(ui.painter(), at - vec2(0.0, 1.0), colors.bad);
                let rect = Rect::from_center_size(at, Vec2::splat(2.0 * MARK_RADIUS));
                let mark =
                    ui.interact(rect, ui.make_persistent_id(("hazard", &name)), Sense::hover());
                mark.widget_info(|| {
                    WidgetInfo::labeled(egui::Role::Image, true, format!("Hazard at {name}"))
                });
                mark.on_hover_cursor(CursorIcon::Help).on_hover_ui(|ui| {
                    look::title(ui, &notice.title);
                    ui.label(look::prose(ui, &notice.text));
                });
                marked.push(name);
            }
        }
    }
}
