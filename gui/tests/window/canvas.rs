//! Drawing a circuit: parts, wires, breadboards, the view, and undoing it all.

use egui::{Event, Key, Modifiers, MouseWheelUnit, PointerButton, Pos2, TouchPhase, vec2};
use serde_json::{Value, json};

use crate::parts::{place, select};
use crate::projects::{diagram, open};
use crate::support::Window;

/// Drags from one leg to another. Each is written `part:leg`.
#[track_caller]
pub fn wire(window: &mut Window, from: &str, to: &str) {
    let [from, to] = [from, to].map(|leg| leg_at(window, leg));
    window.drag(from, to);
    window.harness.run_steps(2);
}

#[track_caller]
fn leg_at(window: &mut Window, leg: &str) -> Pos2 {
    window.rect(&format!("Leg {leg}")).center()
}

/// An LED and its resistor, from a pin to ground.
pub fn wire_an_led(window: &mut Window, pin: &str) {
    place(window, "Resistor");
    place(window, "LED");
    window.click("Close the card");
    wire(window, &format!("uno:{pin}"), "r1:1");
    wire(window, "r1:2", "led1:A");
    wire(window, "led1:C", "uno:GND.1");
}

/// The diagram as Save writes it, in a window of [`open`].
fn saved(window: &mut Window) -> Value {
    window.command(Key::S);
    window.stops_seeing("not saved");
    serde_json::from_slice(&std::fs::read(window.path("one/diagram.json")).unwrap()).unwrap()
}

fn laid_out(parts: &[(&str, &str, f64, f64)], wires: Value) -> String {
    let part = |(id, kind, left, top): &(&str, &str, f64, f64)| json!({"id": id, "type": format!("wokwi-{kind}"), "left": left, "top": top});
    let parts = Vec::from_iter([("uno", "arduino-uno", 0.0, 0.0)].iter().chain(parts).map(part));
    json!({"version": 1, "parts": parts, "connections": wires}).to_string()
}

/// Points of the screen to one of the diagram's px.
fn zoom(window: &mut Window) -> f32 {
    window.rect("uno").width() / 274.3
}

/// Where a point of the diagram is, while the board is at its origin.
fn on_screen(window: &mut Window, x: f32, y: f32) -> Pos2 {
    window.rect("uno").min + vec2(x, y) * zoom(window)
}

fn click_at(window: &mut Window, at: Pos2) {
    window.mouse(at, PointerButton::Primary, true);
    window.mouse(at, PointerButton::Primary, false);
    window.harness.run_steps(2);
}

#[test]
fn rewiring_does_not_restart_the_program_and_can_be_undone_and_redone() {
    let mut window = Window::basic("OUTP 9,1:INPUT A:? -A:INPUT B:? A*B:PAUSE");
    window.enter("2");
    window.prints("-2");
    wire_an_led(&mut window, "9");
    window.sees("led1: on");
    window.command(Key::Z);
    window.sees("led1: off");
    window.command(Key::Y);
    window.sees("led1: on");
    for _ in 0..5 {
        window.click("Undo (Ctrl-Z)");
    }
    window.stops_seeing("not saved");
    assert!(!window.shows("led1") && !window.shows("r1:"));
    window.enter("21");
    window.prints("42");
}

#[test]
fn a_wire_is_made_by_two_clicks_or_by_a_menu_and_escape_drops_it() {
    let mut window = open("OUTP 9,1:PAUSE", &laid_out(&[("lamp", "led", 60.0, -90.0)], json!([])));
    let [anode, cathode, pin] = ["lamp:A", "lamp:C", "uno:9"].map(|leg| leg_at(&mut window, leg));
    click_at(&mut window, cathode);
    window.press(Key::Escape);
    click_at(&mut window, anode);
    click_at(&mut window, pin);
    select(&mut window, "lamp");
    window.click("Wire lamp:C");
    window.click("To GND");
    window.sees("lamp: on");
    let wires = json!([["lamp:A", "uno:9", "green", []], ["lamp:C", "uno:GND.1", "black", []]]);
    assert_eq!(saved(&mut window)["connections"], wires);
}

#[test]
fn parts_lie_where_the_diagram_says_and_turn_about_their_centres() {
    let mut text: Value =
        serde_json::from_str(&laid_out(&[("r", "resistor", 300.0, 50.0)], json!([]))).unwrap();
    text["parts"][1]["rotate"] = 90.into();
    let mut window = open("", &text.to_string());
    // The resistor is 59.1 by 11.3, and its first leg is in the middle of its left edge.
    let expected = on_screen(&mut window, 300.0 + 29.55, 50.0 + 5.65 - 29.55);
    assert!(leg_at(&mut window, "r:1").distance(expected) < 1.5);
}

#[test]
fn a_part_is_moved_turned_copied_renamed_and_deleted() {
    let wires = json!([["t:SDA", "uno:2", "blue", ["v5"]]]);
    let mut window = open("", &laid_out(&[("t", "dht22", 300.0, 0.0)], wires));
    let (from, way) =
        (window.rect("t").lerp_inside(vec2(0.2, 0.1)), vec2(0.0, 48.0) * zoom(&mut window));
    window.drag(from, from + way);
    let top = saved(&mut window)["parts"][1]["top"].as_f64().unwrap();
    assert!((top - 48.0).abs() < 2.5, "{top}");

    select(&mut window, "t");
    window.press(Key::R);
    window.replace_text("Part's name", "uno");
    window.press(Key::Enter);
    window.sees("There is a part uno already");
    window.replace_text("Part's name", "air");
    window.press(Key::Enter);
    window.click("Duplicate (Ctrl-D)");
    window.sees("air1: 24.0 °C");
    let both = saved(&mut window);
    assert_eq!([&both["parts"][1]["rotate"], &both["parts"][2]["rotate"]], [90, 90]);
    assert_eq!(both["connections"][0][0], "air:SDA");

    window.click("Close the card");
    select(&mut window, "air");
    window.press(Key::Delete);
    window.stops_seeing("air: ");
    window.command(Key::A);
    window.press(Key::Delete);
    let rest = saved(&mut window);
    assert_eq!((rest["parts"].as_array().unwrap().len(), &rest["connections"]), (1, &json!([])));
}

#[test]
fn an_attribute_is_edited_and_a_wrong_value_is_refused() {
    let mut window = open("", &laid_out(&[("r", "resistor", 100.0, -60.0)], json!([])));
    select(&mut window, "r");
    window.replace_text("r value attribute", "plenty");
    window.press(Key::Enter);
    window.sees("value of r");
    assert!(!window.shows("not saved"));
    window.replace_text("r value attribute", "4700");
    window.press(Key::Enter);
    window.sees("r: 4.7 kΩ");
    assert_eq!(saved(&mut window)["parts"][1]["attrs"], json!({"value": "4700"}));
}

#[test]
fn a_wire_is_bent_recoloured_taken_to_another_pin_and_deleted() {
    let wires = json!([["uno:7", "uno:2", "green", ["v-40"]]]);
    let mut window = open("", &laid_out(&[("r", "resistor", 0.0, -120.0)], wires));
    let [low, high] = [-31.0, -72.0].map(|y| on_screen(&mut window, 210.0, y));
    window.drag(low, high);
    click_at(&mut window, high);
    window.click("Make it purple");
    let wire = json!(["uno:7", "uno:2", "purple", ["v-81", "*", "v-81"]]);
    assert_eq!(saved(&mut window)["connections"][0], wire);

    let [from, to] = ["uno:7", "uno:4"].map(|leg| leg_at(&mut window, leg));
    window.drag(from, to);
    assert_eq!(saved(&mut window)["connections"], json!([["uno:4", "uno:2", "purple", []]]));
    window.click("Delete (Del)");
    assert_eq!(saved(&mut window)["connections"], json!([]));
}

#[test]
fn legs_plug_into_a_breadboard_go_along_with_it_and_come_out_again() {
    let parts = [("bb", "breadboard-mini", 0.0, -150.0), ("lamp", "led", 220.0, -120.0)];
    let wires = json!([["uno:9", "bb:6t.e", "green", []], ["uno:GND.1", "bb:5t.e", "black", []]]);
    let mut window = open("OUTP 9,1:PAUSE", &laid_out(&parts, wires));
    window.sees("lamp: off");
    // Near the hole in column 5, row c.
    let way = on_screen(&mut window, 12.0 + 4.0 * 9.6 + 2.0, -150.0 + 11.0 + 19.2 - 2.0)
        - leg_at(&mut window, "lamp:C");
    let body = window.rect("lamp").center();
    window.drag(body, body + way);
    window.sees("lamp: on");
    assert_eq!(saved(&mut window)["connections"][2], json!(["lamp:C", "bb:5t.c", "", ["$bb"]]));

    let (gap, way) = (on_screen(&mut window, 150.0, -86.0), vec2(60.0, 0.0));
    window.drag(gap, gap + way);
    assert_eq!(saved(&mut window)["connections"].as_array().unwrap().len(), 4);
    let carried = window.rect("lamp").center();
    window.drag(carried, body + vec2(40.0, 0.0));
    window.sees("lamp: off");
}

#[test]
fn hovering_tells_a_nets_voltage_and_all_that_is_on_it() {
    let parts = [("a", "resistor"), ("b", "resistor"), ("bb", "breadboard-mini")];
    let wires = ["mcu:5V a:1", "a:2 bb:1t.a", "bb:1t.c b:1", "b:2 mcu:GND.1", "bb:1t.e mcu:A0"];
    let mut window = open("", &diagram("arduino-uno", &parts, &wires));
    for (leg, said) in [
        ("a:2", "a 2: 2.50 V"),
        ("a:1", "a 1: high, 5.00 V"),
        ("mcu:3", "D3: floating"),
        ("b:1", "Joined to A0, a 2"),
    ] {
        let at = leg_at(&mut window, leg);
        window.harness.hover_at(at);
        window.sees(said);
    }
}

#[test]
fn a_hazard_marks_its_place_until_the_wiring_mends_it() {
    let wires = json!([["lamp:A", "uno:9", "green", []], ["lamp:C", "uno:GND.1", "black", []]]);
    let parts = [("lamp", "led", 60.0, -90.0), ("r", "resistor", 180.0, -80.0)];
    let mut window = open("OUTP 9,1:PAUSE", &laid_out(&parts, wires));
    window.sees("Hazard at D9");
    select(&mut window, "lamp");
    window.click("Wire lamp:A");
    window.click("Take its wires off");
    window.click("Close the card");
    wire(&mut window, "lamp:A", "r:1");
    wire(&mut window, "r:2", "uno:9");
    window.sees("lamp: on");
    assert!(!window.shows("Hazard at"));
    (0..3).for_each(|_| window.command(Key::Z));
    window.sees("Hazard at D9");
}

#[test]
fn the_view_is_panned_zoomed_about_the_pointer_and_fitted() {
    let mut window = Window::basic("");
    let (fitted, empty) = (window.rect("uno"), window.rect("Circuit").min + vec2(15.0, 15.0));
    window.drag(empty, empty + vec2(50.0, 30.0));
    assert!(window.rect("uno").min.distance(fitted.min + vec2(50.0, 30.0)) < 1.0);
    let pin = leg_at(&mut window, "uno:A0");
    window.harness.hover_at(pin);
    let (unit, modifiers, phase) = (MouseWheelUnit::Point, Modifiers::NONE, TouchPhase::Move);
    window.send(Event::MouseWheel {
        unit,
        delta: vec2(0.0, 120.0),
        modifiers,
        phase,
        source: egui::MouseWheelSource::Trackpad,
    });
    assert!(window.rect("uno").width() > 1.2 * fitted.width());
    assert!(leg_at(&mut window, "uno:A0").distance(pin) < 1.0);
    window.click("Fit the circuit (F)");
    assert_eq!(window.rect("uno"), fitted);
    assert!(!window.shows("not saved"));
}

#[test]
fn parts_with_no_position_overlap_nothing_and_stay_put_when_one_goes() {
    let kinds = ["resistor", "led", "lcd2004", "servo", "pushbutton", "dht22", "membrane-keypad"];
    let ids = Vec::from_iter((0..30).map(|number| format!("p{number}")));
    let parts = Vec::from_iter(ids.iter().map(String::as_str).zip(kinds.into_iter().cycle()));
    let mut window = open("", &diagram("arduino-uno", &parts, &["p0:1 mcu:A0", "p1:A mcu:2"]));
    let boxes =
        Vec::from_iter(ids.iter().map(String::as_str).chain(["mcu"]).map(|id| window.rect(id)));
    for (index, one) in boxes.iter().enumerate() {
        assert!(window.rect("Circuit").contains_rect(*one));
        assert!(boxes[..index].iter().all(|other| !one.intersects(*other)), "part {index}");
    }
    select(&mut window, "p2");
    window.press(Key::Delete);
    window.stops_seeing("p2: ");
    assert!(window.rect("p29").min.distance(boxes[29].min) < 0.1);
}

#[test]
fn the_board_is_changed_for_a_nano_with_its_wires() {
    let mut window = Window::basic("OUTP 9,1:PAUSE");
    wire_an_led(&mut window, "9");
    window.click("Board");
    window.click("Arduino Nano");
    window.rect("A7 slider");
    window.sees("led1: on");
}

#[test]
fn a_rewind_shows_the_circuit_of_then_and_running_on_brings_the_drawn_one_back() {
    let mut window = Window::basic("OUTP 9,1:DO:DELAY 10:LOOP");
    window.sees("Pin D9: output, high");
    wire_an_led(&mut window, "9");
    window.sees("led1: on");
    window.set("Rewind", 0.0);
    window.sees("the circuit as it was then");
    assert!(!window.shows("led1"));
    window.press(Key::F6);
    window.sees("led1: on");
}

#[test]
fn whatever_is_done_at_random_can_be_undone_to_the_very_diagram() {
    let parts = [
        ("bb", "breadboard-half", 0.0, -220.0),
        ("r", "resistor", 340.0, -90.0),
        ("odd", "thing", 320.0, 30.0),
    ];
    let text = laid_out(
        &parts,
        json!([["r:1", "uno:9", "red", ["h-9"]], ["odd:X", "bb:3t.a", "blue", []]]),
    );
    let mut window = open("DO:OUTP 9,1:DELAY 9:OUTP 9,0:DELAY 9:LOOP", &text);
    let mut random = fastrand::Rng::with_seed(17);
    let keys = [Key::R, Key::Delete, Key::ArrowLeft, Key::Escape, Key::F];
    for _ in 0..150 {
        let canvas = window.rect("Circuit");
        let is_drawn = |label: &str| label.starts_with("Leg ") || !label.contains(' ');
        let mut targets = window.control_rects();
        targets.retain(|(label, rect)| is_drawn(label) && canvas.contains(rect.center()));
        let mut point = || random.choice(&targets).unwrap().1.center();
        let (from, to) = (point(), point());
        match random.u8(..8) {
            0..3 => window.drag(from, to),
            3..5 => click_at(&mut window, from),
            5 => window.command(random.choice([Key::D, Key::A, Key::Z]).unwrap()),
            _ => window.press(random.choice(keys).unwrap()),
        }
    }
    let drawn = saved(&mut window);
    let original: Value = serde_json::from_str(&text).unwrap();
    assert_ne!(drawn["connections"], original["connections"]);
    window.focus("Circuit");
    (0..150).for_each(|_| window.command(Key::Z));
    let mut undone = saved(&mut window);
    undone["parts"]
        .as_array_mut()
        .unwrap()
        .iter_mut()
        .for_each(|it| drop(it.as_object_mut().unwrap().remove("attrs")));
    assert_eq!(undone, original);
}
