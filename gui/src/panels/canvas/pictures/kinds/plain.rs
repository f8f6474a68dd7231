//! A labelled box, for an unknown part and for a kind with no picture of its own.

use super::prelude::*;

pub static PICTURE: Picture = Picture::new(&[], |form| footprint(form, &[]), paint).live(show);

/// The length of a leg.
const REACH: f32 = 9.6;
/// The room for the type, above the legs.
const HEAD: f32 = 28.8;
/// The room for a display, below them.
const GLASS_HEIGHT: f32 = 67.2;
const LONGEST_TITLE: usize = 32;

/// Its kind's legs, or else those that are wired: down the left side, and then down the right.
pub fn footprint(form: &Form, wired_legs: &[&str]) -> Footprint {
    let mut names: Vec<_> = wired_legs.to_vec();
    // So that a leg keeps its place whatever the order of the wires.
    names.sort_by_key(|name| {
        let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
        (stem, name.len(), *name)
    });
    names.dedup();
    names.extend(form.kind.into_iter().flat_map(|kind| kind.legs).map(|leg| leg.name));
    let longest = names.iter().map(|name| name.chars().count()).max().unwrap_or(0);
    let inside = (5.0 * title(form).chars().count() as f32).max(7.6 * longest as f32) + 14.0;
    let width = (inside.max(57.6) / PITCH).ceil() * PITCH + 2.0 * REACH;
    let rows = names.len().div_ceil(2);
    let glass = if has_glass(form) { GLASS_HEIGHT } else { 0.0 };
    let mut footprint = Footprint::new(width, HEAD + PITCH * rows as f32 + glass);
    for (index, name) in names.into_iter().enumerate() {
        let x = if index < rows { 0.0 } else { width };
        footprint.legs.push((name.into(), pos2(x, HEAD + PITCH * (index % rows) as f32)));
    }
    footprint
}

fn has_glass(form: &Form) -> bool {
    form.kind.is_some_and(|kind| kind.has_pixels || kind.has_text)
}

fn title(form: &Form) -> String {
    let name = form.part.type_name();
    let short = ["wokwi-", "board-", "chip-"].iter().find_map(|start| name.strip_prefix(start));
    short.unwrap_or(name).chars().take(LONGEST_TITLE).collect()
}

fn paint(pen: &Pen, form: &Form, footprint: &Footprint) {
    let (size, theme) = (footprint.size, pen.theme);
    let (left, right) = footprint.legs.split_at(footprint.legs.len().div_ceil(2));
    let (case, ink) = if form.kind.is_some() {
        (MODULE_GREEN, SILK)
    } else {
        (pen.ground().lerp_to_gamma(theme.muted, 0.2), theme.text)
    };
    for (legs, inward) in [(left, Vec2::RIGHT), (right, Vec2::LEFT)] {
        pen.leads(legs, REACH * inward);
        pen.names(legs, inward, REACH + 3.0, ink);
    }
    pen.board([REACH, 0.0, size.x - 2.0 * REACH, size.y], case);
    pen.text((size.x / 2.0, 9.0), &title(form), 8.0, ink);
    if form.kind.is_none() {
        pen.text((size.x / 2.0, 18.5), "not simulated", 6.0, ink);
    }
}

fn show(stage: &mut Stage) {
    let Some(state) = stage.subject.state.filter(|_| has_glass(&stage.form)) else { return };
    let size = stage.size();
    let glass =
        [REACH + 4.0, size.y - GLASS_HEIGHT, size.x - 2.0 * REACH - 8.0, GLASS_HEIGHT - 4.0];
    let (center, room) = (rect(glass).center(), rect(glass).size());
    stage.pen.block(glass, 1.5, GLASS);
    if let Some(pixels) = state.pixels() {
        let count = vec2(pixels.width() as f32, pixels.height() as f32);
        let size = count * (room / count).min_elem();
        stage.display(around(center, size.x, size.y), pixels, Some(GLASS));
    } else if let Some(rows) = state.text() {
        let columns = rows.iter().map(|row| row.chars().count()).max().unwrap_or(0);
        let fit = (room / vec2(0.7 * columns as f32, 1.4 * rows.len() as f32)).min_elem();
        stage.pen.text(center, &rows.join("\n"), fit.min(12.0), GREEN);
    }
}
