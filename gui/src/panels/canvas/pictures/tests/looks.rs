//! What is painted, and when it is painted anew.

use egui::epaint::Primitive;
use egui::{Color32, Rect, Theme};

use super::*;

fn vertices(harness: &Harness<Bench>) -> Vec<(Pos2, Color32)> {
    // The first shape is the harness's own ground.
    let primitives = harness.ctx.tessellate(harness.output().shapes[1..].to_vec(), 1.0);
    let meshes = primitives.into_iter().filter_map(|it| match it.primitive {
        Primitive::Mesh(mesh) => Some(mesh.vertices),
        Primitive::Callback(_) => None,
    });
    meshes.flatten().map(|vertex| (vertex.pos, vertex.color)).collect()
}

fn become_part(harness: &mut Harness<Bench>, part: Part) {
    harness.state_mut().replace(part);
    harness.step();
}

#[test]
fn every_picture_stays_by_its_box_at_any_zoom() {
    let mut harness = Bench::open(Part::new(ID, "led"), 90.0);
    for part in catalog().map(part_of).chain(["uno", "nano", "chip-x"].map(|it| Part::new(ID, it)))
    {
        let near = footprint(&part, None, &[]).bounds().expand(40.0);
        for scale in [0.2, 6.0] {
            harness.state_mut().placement.scale = scale;
            become_part(&mut harness, part.clone());
            let bench = harness.state();
            let near = Rect::from_two_pos(bench.on_screen(near.min), bench.on_screen(near.max));
            let vertices = vertices(&harness);
            assert!(!vertices.is_empty(), "{} at {scale}", part.type_name());
            assert!(
                vertices.iter().all(|it| near.contains(it.0)),
                "{} at {scale}",
                part.type_name()
            );
        }
    }
}

#[test]
fn no_attribute_spoils_a_picture() {
    let mut harness = Bench::open(Part::new(ID, "led"), 0.0);
    for kind in unosim_parts::kinds().iter().filter(|kind| !kind.attributes.is_empty()) {
        for text in ["0", "-1", "1e30", "NaN", "é\n#"] {
            let names = kind.attributes.iter().map(|it| it.name).chain(["color", "label"]);
            let part =
                names.fold(Part::new(ID, kind.name), |part, name| part.with_attr(name, text));
            // The canvas shows a part also while the circuit refuses it.
            harness.state_mut().simulation = simulate(Diagram::new("uno"));
            harness.state_mut().part = part;
            harness.step();
            assert!(vertices(&harness).iter().all(|it| it.0.is_finite()), "{} {text}", kind.name);
        }
    }
}

#[test]
fn what_is_kept_is_what_would_be_drawn_anew() {
    let changes: [fn(&mut Harness<Bench>); 7] = [
        |it| it.state_mut().placement.origin += vec2(-64.0, 32.0),
        |it| it.state_mut().placement.scale = 2.0,
        |it| it.state_mut().placement.rotation = Rot2::from_angle(1.0),
        |it| it.ctx.set_theme(Theme::Light),
        |it| become_part(it, Part::new(ID, "led").with_attr("color", "blue")),
        |it| become_part(it, Part::new(ID, "7segment").with_attr("digits", 4)),
        |it| {
            // A wire to this leg gives it a colon.
            let mut diagram = diagram_of(&it.state().part);
            diagram.connect("it:CLN", "uno:2");
            it.state_mut().simulation = simulate(diagram);
        },
    ];
    let mut harness = Bench::open(Part::new(ID, "led").with_attr("label", "Go"), 0.0);
    for (index, change) in changes.into_iter().enumerate() {
        let before = vertices(&harness);
        change(&mut harness);
        harness.step();
        let kept = vertices(&harness);
        harness.state_mut().memory = Memory::default();
        harness.step();
        let anew = vertices(&harness);
        assert!(kept != before && kept.len() == anew.len(), "change {index}");
        let is_same = |(a, b): (&(Pos2, _), &(Pos2, _))| a.0.distance(b.0) < 0.01 && a.1 == b.1;
        assert!(kept.iter().zip(&anew).all(is_same), "change {index}");
    }
}
