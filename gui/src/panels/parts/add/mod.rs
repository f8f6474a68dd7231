//! The dialog that wires up a new part.

mod form;
mod plan;

use egui::{Align, Context, Id, Key, Layout, Modal, ScrollArea, TextEdit, Ui, UiBuilder, vec2};
use unosim_board::Input;
use unosim_board::circuit::{Circuit, Kind};
use unosim_parts::FAMILIES;

use self::plan::Plan;
use crate::look::{self, Button};
use crate::model::Simulation;

const SIZE: egui::Vec2 = vec2(880.0, 440.0);
const LIST_WIDTH: f32 = 196.0;

pub struct AddDialog {
    search: String,
    plan: Option<Plan>,
    wants_focus: bool,
}

impl AddDialog {
    pub fn new(circuit: &Circuit) -> Self {
        let plan = best_match("").and_then(|kind| Plan::new(kind, 0, circuit));
        Self { search: String::new(), plan, wants_focus: true }
    }

    /// Says whether it is still open.
    pub fn show(&mut self, ctx: &Context, simulation: &Simulation) -> bool {
        let frame = egui::Frame::popup(&ctx.global_style()).inner_margin(16);
        let modal = Modal::new(Id::unique("add a part")).frame(frame);
        let modal = modal.show(ctx, |ui| self.contents(ui, simulation));
        modal.inner && !modal.should_close()
    }

    fn contents(&mut self, ui: &mut Ui, simulation: &Simulation) -> bool {
        // At a high zoom the buttons must stay on the screen.
        let size = SIZE.min(ui.ctx().content_rect().size() - vec2(48.0, 90.0));
        ui.set_width(size.x);
        let (_, area) = ui.allocate_space(size);
        let column = |ui: &mut Ui, name: &str, rect| {
            let builder = UiBuilder::new().id_salt(name).max_rect(rect);
            ui.new_child(builder.layout(Layout::top_down(Align::Min)))
        };
        let mut left = column(ui, "kinds", area.with_max_x(area.left() + LIST_WIDTH));
        let mut is_confirmed = self.search_field(&mut left, &simulation.circuit);
        is_confirmed |= self.list(&mut left, &simulation.circuit);
        let mut right = column(ui, "form", area.with_min_x(area.left() + LIST_WIDTH + 16.0));
        match &mut self.plan {
            Some(plan) => drop(ScrollArea::both().auto_shrink(false).show(&mut right, |ui| {
                ui.set_width(SIZE.x - LIST_WIDTH - 18.0);
                form::show(ui, plan, &simulation.circuit);
            })),
            None => drop(look::muted(&mut right, "No part has those words in its description.")),
        }

        let mut is_cancelled = false;
        let buttons = |ui: &mut Ui| {
            let button = Button::new("Wire it up").primary();
            is_confirmed |= ui.add_enabled(self.plan.is_some(), button).clicked();
            is_cancelled = ui.add(Button::new("Cancel")).clicked();
        };
        look::bar(ui, buttons, |ui| {
            look::muted(
                ui,
                "Power goes to 5 V and ground. To wire one part to another, use a diagram.",
            );
        });
        let Some(plan) = self.plan.take_if(|_| is_confirmed) else { return !is_cancelled };
        simulation.apply(Input::AddPart(plan.into_part()));
        false
    }

    /// Says whether Enter was pressed.
    fn search_field(&mut self, ui: &mut Ui, circuit: &Circuit) -> bool {
        let field = TextEdit::singleline(&mut self.search).hint_text("Search").margin(6);
        let field = ui.add(field.desired_width(f32::INFINITY)).accessible_name("Search the parts");
        if self.wants_focus && !ui.is_sizing_pass() {
            self.wants_focus = false;
            field.request_focus();
        }
        if field.changed() {
            self.plan = best_match(&self.search).and_then(|kind| Plan::new(kind, 0, circuit));
        }
        field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter))
    }

    /// Says whether a kind was double-clicked.
    fn list(&mut self, ui: &mut Ui, circuit: &Circuit) -> bool {
        let mut is_picked = false;
        look::well(ui).show(ui, |ui| {
            ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
                ui.spacing_mut().item_spacing.y = 0.0;
                ui.with_layout(Layout::top_down_justified(Align::Min), |ui| {
                    for (family, kinds) in matches(&self.search) {
                        ui.add_space(4.0);
                        look::caption(ui, family);
                        for kind in kinds {
                            let is_chosen = self.plan.as_ref().is_some_and(|it| it.kind == kind);
                            let item = ui.selectable_label(is_chosen, kind.name);
                            is_picked |= item.double_clicked() && is_chosen;
                            if item.clicked() && !is_chosen {
                                self.plan = Plan::new(kind, 0, circuit);
                            }
                        }
                    }
                });
            });
        });
        is_picked
    }
}

/// The kinds whose names, family or summary hold all the words, by family. Wiring comes last.
fn matches(search: &str) -> impl Iterator<Item = (&'static str, Vec<&'static Kind>)> {
    let search = search.to_lowercase();
    let (wiring, others): (Vec<_>, Vec<_>) =
        FAMILIES.iter().copied().partition(|(_, kinds)| kinds.iter().any(|kind| kind.is_board()));
    let families = others.into_iter().chain(wiring).map(move |(family, kinds)| {
        let is_match = |kind: &&Kind| {
            let (name, types, summary) = (kind.name, kind.types.join(" "), kind.summary);
            let about = format!("{name} {types} {family} {summary}").to_lowercase();
            let about = format!("{about} {}", about.replace('-', "").replace('²', "2"));
            kind.is_device() && search.split_whitespace().all(|word| about.contains(word))
        };
        (family, kinds.iter().copied().filter(is_match).collect::<Vec<_>>())
    });
    families.filter(|(_, kinds)| !kinds.is_empty())
}

/// A kind that is called so goes before one that only mentions it.
fn best_match(search: &str) -> Option<&'static Kind> {
    let name = search.trim().to_lowercase();
    let kinds = matches(search).flat_map(|(_, kinds)| kinds);
    kinds.min_by_key(|kind| (kind.name != name, !kind.name.contains(&name)))
}
