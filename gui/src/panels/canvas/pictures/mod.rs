//! How each part looks on the canvas, where its legs are, and how the mouse works it.
//!
//! Lengths are in a diagram's px, 96 to the inch. Only [`kinds`] names particular parts.

mod backdrop;
mod card;
mod colors;
mod components;
mod footprint;
mod form;
mod gauge;
mod hand;
mod kinds;
mod pen;
mod picture;
mod scale;
mod screen;
mod stage;
#[cfg(test)]
mod tests;
mod words;

use egui::Ui;
use unosim_circuit::{Part, PartState, Placed};

use self::backdrop::Backdrop;
use self::card::Card;
pub use self::colors::{ground, parse as color};
pub use self::footprint::Footprint;
use self::form::Form;
use self::hand::Hand;
use self::pen::Pen;
pub use self::pen::Placement;
pub use self::picture::Entry;
use self::screen::Screen;
use self::stage::{Spin, Stage};
use crate::model::Simulation;

/// What is kept of a picture from frame to frame. Each part needs its own.
#[derive(Default)]
pub struct Memory {
    backdrop: Backdrop,
    screen: Screen,
    spin: Spin,
}

/// A part to be shown.
pub struct Subject<'a> {
    pub part: &'a Part,
    pub footprint: &'a Footprint,
    /// Only devices have one.
    pub state: Option<PartState<'a>>,
    pub simulation: &'a Simulation,
    /// False for a thumbnail, which takes no mouse and has nothing to do with the simulation.
    pub is_interactive: bool,
}

/// A part's box and legs. `wired_legs` are the names that wires use, which only an unknown part needs.
pub fn footprint(part: &Part, placed: Option<&Placed>, wired_legs: &[&str]) -> Footprint {
    let form = Form::new(part, placed);
    let Some(kind) = form.kind else { return kinds::plain_footprint(&form, wired_legs) };
    let footprint = (kinds::of(Some(kind)).footprint)(&form);
    match placed {
        Some(placed) => footprint.with_wired_legs(placed),
        None => footprint,
    }
}

/// Paints a part, and lets the mouse work its caps, knobs, keys and screen.
pub fn show(ui: &mut Ui, subject: &Subject, placement: Placement, memory: &mut Memory) {
    let form = Form::new(subject.part, subject.state.map(PartState::placed));
    let (picture, footprint) = (kinds::of(form.kind), subject.footprint);
    let pen = Pen::new(ui, placement);
    // Leads and shadows reach a little beyond the box.
    if pen.can_see(footprint.bounds().expand(20.0)) {
        memory.backdrop.show(&pen, &form, footprint, picture);
    }
    let Memory { screen, spin, .. } = memory;
    (picture.show)(&mut Stage { ui, pen, form, subject, screen, spin });
}

/// What a part shows and does now: the rows of its text, if it has any, and then a few words.
pub fn state_in_words(state: PartState) -> String {
    let words = kinds::of(Some(state.kind())).words;
    let words = if state.is_on() { words(state) } else { "no power".into() };
    let mut rows = state.text().unwrap_or_default();
    rows.extend(Some(words).filter(|words| !words.is_empty()));
    rows.join("\n")
}

/// Widgets for all of a part's controls and keys, and its readings.
pub fn controls(ui: &mut Ui, state: PartState, simulation: &Simulation) {
    ui.push_id(state.id(), |ui| {
        let mut card = Card::new(ui, Hand { part: state, simulation });
        (kinds::of(Some(state.kind())).card)(&mut card);
        card.remaining_controls();
        card.readings();
    });
}

/// All that can be added to a circuit, group by group.
pub fn catalog() -> impl Iterator<Item = &'static Entry> {
    picture::GROUPS.into_iter().flat_map(|group| {
        kinds::PICTURES.iter().flat_map(|it| it.entries).filter(move |it| it.group == group)
    })
}
