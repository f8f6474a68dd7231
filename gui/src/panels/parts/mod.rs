//! The parts that are wired to the board, each on a tile.
//!
//! Only the files in `pictures` name particular parts.

mod add;
mod colors;
mod controls;
mod pictures;
mod screen;
mod stage;
mod tile;

use std::collections::HashMap;

use egui::{Rect, ScrollArea, Ui, UiBuilder, vec2};
use unosim_board::circuit::{Circuit, PartState};

use self::add::AddDialog;
use self::pictures::Size;
use self::screen::Screen;
use crate::look::{self, Button, Icon};
use crate::model::Simulation;

const TILE_GAP: f32 = 6.0;
/// The least widths of tiles that stand side by side.
const TILE: f32 = 190.0;
const SMALL_TILE: f32 = 132.0;

/// More tiles than this do not fit the narrow panel.
const FEW_TILES: usize = 5;
/// With more tiles than this, those that can be are made small.
const MANY_TILES: usize = 10;
/// More parts than this with nothing to show or to work are folded away.
const FEW_PASSIVES: usize = 2;

/// A circuit's parts, in the order in which they are shown.
struct Groups<'a> {
    displays: Vec<PartState<'a>>,
    others: Vec<PartState<'a>>,
    folded: Vec<PartState<'a>>,
}

impl<'a> Groups<'a> {
    fn of(circuit: &'a Circuit) -> Self {
        let is_display = |part: &PartState| pictures::of(part.kind()).size == Size::Display;
        let is_passive = |part: &PartState| {
            let kind = part.kind();
            kind.controls.is_empty()
                && kind.readings.is_empty()
                && !kind.has_pixels
                && !pictures::of(kind).is_live
        };
        let (displays, rest): (Vec<_>, Vec<_>) = circuit.parts().partition(is_display);
        let (mut folded, mut others): (Vec<_>, Vec<_>) = rest.into_iter().partition(is_passive);
        others.sort_by_key(|part| pictures::of(part.kind()).size == Size::Icon);
        if folded.len() <= FEW_PASSIVES {
            others.append(&mut folded);
        }
        Self { displays, others, folded }
    }
}

fn fits_a_small_tile(part: PartState) -> bool {
    let kind = part.kind();
    pictures::of(kind).size == Size::Icon && kind.controls.iter().all(|control| control.is_switch)
}

/// Whether the parts need more than a narrow panel beside the board.
pub fn need_room(circuit: &Circuit) -> bool {
    let Groups { displays, others, .. } = Groups::of(circuit);
    let is_big = |part: &PartState| {
        pictures::of(part.kind()).size != Size::Icon || part.kind().controls.len() > 3
    };
    !displays.is_empty() || others.len() > FEW_TILES || others.iter().any(is_big)
}

#[derive(Default)]
pub struct PartsPanel {
    dialog: Option<AddDialog>,
    is_unfolded: bool,
    /// The displays' textures, by the part's id.
    screens: HashMap<String, Screen>,
}

impl PartsPanel {
    pub fn show(&mut self, ui: &mut Ui, simulation: &Simulation) {
        look::header(ui, "Parts", |ui| {
            if ui.add(Button::new("Add a part").text("Add").icon(Icon::Plus)).clicked() {
                self.dialog = Some(AddDialog::new(&simulation.circuit));
            }
        });
        self.dialog.take_if(|dialog| !dialog.show(ui.ctx(), simulation));
        self.screens.retain(|id, _| simulation.circuit.part(id).is_some());
        if simulation.circuit.parts().len() == 0 {
            let advice = "Add an LED, a button, a display or a sensor, or open a project that has a diagram.";
            look::muted(ui, advice);
        }
        // The tiles reach into the card's margin, and the scroll bar lies beyond them.
        let area = ui.available_rect_before_wrap().expand2(vec2(4.0, 0.0));
        let mut ui = ui.new_child(UiBuilder::new().max_rect(area.with_max_x(area.right() + 6.0)));
        ScrollArea::vertical().auto_shrink(false).show(&mut ui, |ui| {
            ui.set_width(area.width());
            let Groups { displays, others, folded } = Groups::of(&simulation.circuit);
            self.grid(
                ui,
                simulation,
                &displays,
                if displays.len() > 3 { TILE } else { 2.0 * TILE },
            );
            let is_crowded = others.len() > MANY_TILES;
            let (small, others): (Vec<_>, Vec<_>) =
                others.into_iter().partition(|part| is_crowded && fits_a_small_tile(*part));
            self.grid(ui, simulation, &others, TILE);
            self.grid(ui, simulation, &small, SMALL_TILE);
            if !folded.is_empty() {
                self.fold_button(ui, &folded);
                if self.is_unfolded {
                    self.grid(ui, simulation, &folded, SMALL_TILE);
                }
            }
        });
    }

    /// Puts each tile in the column that is shortest so far.
    fn grid(
        &mut self,
        ui: &mut Ui,
        simulation: &Simulation,
        parts: &[PartState],
        least_width: f32,
    ) {
        if parts.is_empty() {
            return;
        }
        let (corner, room) = (ui.cursor().min, ui.available_width());
        let count = ((room + TILE_GAP) / (least_width + TILE_GAP)).floor().max(1.0);
        let pitch = (room + TILE_GAP) / count;
        let mut heights = vec![0.0_f32; count as usize];
        for part in parts {
            let by_height = |a: &usize, b: &usize| heights[*a].total_cmp(&heights[*b]);
            let column = (0..heights.len()).min_by(by_height).unwrap_or(0);
            let start = (corner + vec2(pitch * column as f32, heights[column])).round();
            let rect = Rect::from_min_size(start, vec2((pitch - TILE_GAP).floor(), 0.0));
            let mut ui = ui.new_child(UiBuilder::new().id_salt(part.id()).max_rect(rect));
            let screen = self.screens.entry(part.id().into()).or_default();
            tile::show(&mut ui, simulation, *part, screen);
            heights[column] += ui.min_rect().height() + TILE_GAP;
        }
        ui.allocate_space(vec2(room, heights.into_iter().fold(0.0, f32::max) - TILE_GAP));
    }

    fn fold_button(&mut self, ui: &mut Ui, parts: &[PartState]) {
        let (count, first) = (parts.len(), parts[0].kind());
        let label = match parts.iter().all(|part| part.kind() == first) {
            true => format!("{count} × {}", first.name),
            false => format!("{count} more parts"),
        };
        let icon = if self.is_unfolded { Icon::Minus } else { Icon::Plus };
        let button = ui.add(Button::new(&label).icon(icon).quiet().compact());
        self.is_unfolded ^= button.on_hover_text("These have nothing to show or to work").clicked();
    }
}
