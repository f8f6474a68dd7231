//! The part of a picture that never moves, kept as one mesh and its print.

use std::cell::RefCell;
use std::sync::Arc;

use egui::epaint::{Tessellator, text::Galley};
use egui::{Color32, Mesh, Shape, Vec2};
use unosim_circuit::{Leg, Part};

use super::footprint::PITCH;
use super::picture::Picture;
use super::{Footprint, Form, Pen, Placement};
use crate::look::font;

#[derive(Default)]
pub struct Backdrop(Option<Drawn>);

/// Shapes, and all that they were drawn from.
struct Drawn {
    shapes: Vec<Shape>,
    placement: Placement,
    is_dark: bool,
    /// egui lays this out anew when it rebuilds its font atlas, which spoils the print too.
    probe: Arc<Galley>,
    part: Part,
    settings: Vec<String>,
    wired: Vec<bool>,
    footprint: Footprint,
}

impl Backdrop {
    pub fn show(&mut self, pen: &Pen, form: &Form, footprint: &Footprint, picture: &Picture) {
        let probe = pen.painter.layout_no_wrap(String::new(), font::small(), Color32::WHITE);
        let placement = pen.placement;
        let is_current = |drawn: &Drawn| {
            Placement { origin: placement.origin, ..drawn.placement } == placement
                && drawn.is_dark == pen.is_dark
                && Arc::ptr_eq(&drawn.probe, &probe)
                && drawn.part == *form.part
                && settings(form).eq(&drawn.settings)
                && wired(form).eq(drawn.wired.iter().copied())
                && drawn.footprint == *footprint
        };
        self.0.take_if(|drawn| !is_current(drawn));
        let drawn = self.0.get_or_insert_with(|| Drawn {
            shapes: draw(pen, form, footprint, picture),
            placement,
            is_dark: pen.is_dark,
            probe,
            part: form.part.clone(),
            settings: settings(form).map(String::from).collect(),
            wired: wired(form).collect(),
            footprint: footprint.clone(),
        });
        let shift = placement.origin - drawn.placement.origin;
        if shift != Vec2::ZERO {
            drawn.placement = placement;
            for shape in &mut drawn.shapes {
                match shape {
                    Shape::Text(text) => text.pos += shift,
                    shape => shape.translate(shift),
                }
            }
        }
        pen.painter.extend(drawn.shapes.iter().cloned());
    }
}

/// The circuit reads a changed part a moment after the canvas has it.
fn settings<'a>(form: &Form<'a>) -> impl Iterator<Item = &'a str> {
    form.placed.into_iter().flat_map(|placed| {
        let names =
            placed.kind.attributes.iter().map(|it| it.name).chain(["color", "label", "flip"]);
        names.map(|name| placed.settings.text(name))
    })
}

/// Wiring can choose a part's form.
fn wired(form: &Form) -> impl Iterator<Item = bool> {
    form.placed.into_iter().flat_map(|placed| {
        (0..placed.kind.legs.len()).map(|index| placed.settings.is_wired(Leg::at(index)))
    })
}

fn draw(pen: &Pen, form: &Form, footprint: &Footprint, picture: &Picture) -> Vec<Shape> {
    let record = RefCell::default();
    let recorder = Pen { record: Some(&record), ..*pen };
    let own = form.kind.map_or_else(|| footprint.clone(), |_| (picture.footprint)(form));
    // These are wired although this form of the part lacks them.
    let added = footprint.legs.get(own.legs.len()..).unwrap_or_default();
    recorder.leads(added, PITCH * Vec2::UP);
    recorder.names(added, Vec2::DOWN, 3.0, pen.theme.muted);
    (picture.paint)(&recorder, form, &own);
    let options = pen.painter.ctx().tessellation_options(|options| *options);
    let mut tessellator = Tessellator::new(pen.pixels_per_point, options, [1, 1], Vec::new());
    let (mut mesh, mut shapes) = (Mesh::default(), vec![Shape::Noop]);
    for shape in record.into_inner() {
        match shape {
            Shape::Text(_) => shapes.push(shape),
            shape => tessellator.tessellate_shape(shape, &mut mesh),
        }
    }
    shapes[0] = mesh.into();
    shapes
}
