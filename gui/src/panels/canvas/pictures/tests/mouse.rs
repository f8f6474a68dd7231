//! Working parts with the mouse, on pictures that are turned.

use egui::{Event, Modifiers, PointerButton, Rect, Role};
use egui_kittest::kittest::{Queryable, by};

use super::*;

fn button(harness: &mut Harness<Bench>, pos: Pos2, pressed: bool) {
    let (button, modifiers) = (PointerButton::Primary, Modifiers::NONE);
    harness.event(Event::PointerButton { pos, button, pressed, modifiers });
    harness.run_steps(4);
}

/// Presses at the first of these points of the part, moves along the others, and stays down.
fn hold(harness: &mut Harness<Bench>, path: &[(f32, f32)]) -> Pos2 {
    let path = Vec::from_iter(path.iter().map(|point| harness.state().on_screen(*point)));
    for (index, at) in path.iter().enumerate() {
        harness.hover_at(*at);
        harness.run_steps(2);
        if index == 0 {
            button(harness, *at, true);
        }
    }
    path[path.len() - 1]
}

#[test]
fn controls_follow_the_mouse_however_the_part_is_turned() {
    // The mouse's path, a control, and its value while the mouse is down and afterwards.
    type Case = (&'static str, &'static [(f32, f32)], &'static str, [f64; 2]);
    let cases: [Case; 13] = [
        ("wokwi-pushbutton", &[(33.0, 22.0)], "pressed", [1.0, 0.0]),
        ("wokwi-potentiometer", &[(37.8, 20.0), (67.8, 29.5)], "position", [0.833; 2]),
        ("wokwi-slide-potentiometer", &[(50.0, 53.0), (132.3, 70.0)], "position", [0.75; 2]),
        ("wokwi-analog-joystick", &[(51.4, 43.0), (51.4, 29.0)], "y", [0.5, 0.0]),
        ("wokwi-ky-040", &[(38.0, 17.0), (55.0, 29.0), (38.0, 49.0)], "position", [10.0; 2]),
        ("wokwi-membrane-keypad", &[(161.0, 115.0)], "r2c3", [1.0, 0.0]),
        ("wokwi-ir-remote", &[(31.6, 38.0)], "command", [162.0, -1.0]),
        ("wokwi-slide-switch", &[(16.0, 5.0)], "position", [0.0, 1.0]),
        ("wokwi-dip-switch-8", &[(27.3, 27.0)], "3", [0.0, 1.0]),
        ("wokwi-pir-motion-sensor", &[(45.0, 28.0)], "motion", [1.0, 0.0]),
        ("wokwi-mpu6050", &[(40.8, 42.0), (70.8, 42.0)], "accelX", [1.0; 2]),
        ("board-ili9341-cap-touch", &[(8.6, 230.0)], "x", [239.0; 2]),
        ("board-mfrc522", &[(137.5, 136.0)], "tap", [2.0, -1.0]),
    ];
    for (type_name, path, control, expected) in cases {
        let mut harness = Bench::open(Part::new(ID, type_name), 270.0);
        let end = hold(&mut harness, path);
        let held = harness.state().value(control);
        button(&mut harness, end, false);
        assert_eq!([held, harness.state().value(control)], expected, "{type_name}");
    }
}

#[test]
fn a_gauge_rises_to_the_right_or_upwards() {
    let (right, up) = (vec2(0.75, 0.5), vec2(0.5, 0.25));
    for (degrees, share) in [(0.0, right), (90.0, up), (180.0, right), (270.0, up)] {
        let mut harness = Bench::open(Part::new(ID, "wokwi-dht22"), degrees);
        let at = harness.get_by_label("Adjust it humidity").rect().lerp_inside(share);
        harness.hover_at(at);
        button(&mut harness, at, true);
        assert_eq!(
            ["humidity", "temperature"].map(|name| harness.state().value(name)),
            [75.0, 24.0]
        );
    }
}

#[test]
fn every_part_with_a_control_can_be_worked_and_leaves_its_legs_free() {
    let mut harness = Bench::open(Part::new(ID, "led"), 0.0);
    for part in catalog().map(part_of) {
        let (footprint, name) = (footprint(&part, None, &[]), part.type_name().to_owned());
        let kind = part.kind(unosim_parts::kinds()).unwrap();
        harness.state_mut().replace(part);
        harness.step();
        let grips: Vec<Rect> =
            harness.query_all_by_role(Role::Button).map(|it| it.rect()).collect();
        // A receiver is worked by its remote control.
        assert_eq!(
            grips.is_empty(),
            kind.controls.is_empty() || kind.name == "ir-receiver",
            "{name}"
        );
        for (leg, at) in &footprint.legs {
            let at = harness.state().on_screen(*at);
            assert!(grips.iter().all(|grip| grip.distance_to_pos(at) > 4.0), "{name}:{leg}");
        }
    }
}

#[test]
fn the_inspector_reaches_every_control() {
    for kind in unosim_parts::kinds().iter().filter(|kind| !kind.controls.is_empty()) {
        let mut harness = Bench::open(Part::new(ID, kind.name), 0.0);
        harness.state_mut().has_card = true;
        harness.run_steps(2);
        let values =
            |bench: &Bench| Vec::from_iter(kind.controls.iter().map(|it| bench.value(it.name)));
        let is_row = by().predicate(|node| node.label().is_some_and(|it| it.starts_with("it ")));
        let rows = Vec::from_iter(harness.query_all(is_row).map(|it| it.rect()));
        let (at_first, mut unmoved) =
            (values(harness.state()), Vec::from_iter(kind.controls.iter().enumerate()));
        // Each is dragged, and then clicked.
        for (row, way) in [20.0, 0.0].iter().flat_map(|way| rows.iter().map(|row| (row, *way))) {
            let from = row.lerp_inside(vec2(0.7, 0.5));
            for (at, is_down) in [(from, true), (from + vec2(way, 0.0), false)] {
                if !unmoved.is_empty() {
                    harness.hover_at(at);
                    button(&mut harness, at, is_down);
                    let now = values(harness.state());
                    unmoved.retain(|(index, _)| now[*index] == at_first[*index]);
                }
            }
        }
        assert_eq!(Vec::from_iter(unmoved.iter().map(|it| it.1.name)), [""; 0], "{}", kind.name);
    }
}
