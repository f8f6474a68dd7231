//! Projects, whose diagrams wire the board.

use std::fs;
use std::path::PathBuf;

use egui::Key;
use serde_json::json;
use tempfile::TempDir;
use unosim_board::{EngineKind, Input};
use unosim_gui::{DiagramChoice, Extras, Launch, Start};
use unosim_scenario::{Scenario, Verdict};

use crate::support::{Window, on};

const METER: &str = "DO:PWM 9,ADC(0)/4:DELAY 5:LOOP";

/// A diagram of a board `mcu` and these parts, each an id and a type, with wires such as `a:1 b:2`.
pub fn diagram(board: &str, parts: &[(&str, &str)], wires: &[&str]) -> String {
    let part = |(id, kind): &(&str, &str)| json!({"id": id, "type": format!("wokwi-{kind}")});
    let parts = Vec::from_iter([("mcu", board)].iter().chain(parts).map(part));
    let wire = |wire: &&str| json!(Vec::from_iter(wire.split(' ').chain(["green"])));
    json!({"version": 1, "parts": parts, "connections": Vec::from_iter(wires.iter().map(wire))})
        .to_string()
}

pub fn dimmer(lamp: &str) -> String {
    let parts = [("knob", "potentiometer"), ("r", "resistor"), (lamp, "led")];
    let (anode, cathode) = (format!("r:2 {lamp}:A"), format!("{lamp}:C mcu:GND.1"));
    diagram("arduino-uno", &parts, &["knob:SIG mcu:A0", "mcu:9 r:1", &anode, &cathode])
}

fn project(folder: &TempDir, name: &str, program: &str, diagram: &str) -> PathBuf {
    let path = folder.path().join(name);
    fs::create_dir(&path).unwrap();
    fs::write(path.join("main.bas"), program).unwrap();
    fs::write(path.join("diagram.json"), diagram).unwrap();
    path
}

fn open_with(program: &str, diagram: &str, launch: Launch) -> Window {
    let folder = tempfile::tempdir().unwrap();
    let start = Start::File(project(&folder, "one", program, diagram));
    Window::open_in(folder, Launch { start, ..launch })
}

pub fn open(program: &str, diagram: &str) -> Window {
    open_with(program, diagram, on(EngineKind::Native))
}

pub fn open_by_dialog(window: &mut Window, path: &std::path::Path) {
    window.command(Key::O);
    window.choose(path);
}

#[test]
fn a_project_brings_its_parts_and_takes_them_away_again() {
    let inputs = vec![Input::parse_setting("knob.position=1").unwrap()];
    let mut window =
        open_with(METER, &dimmer("first"), Launch { inputs, ..on(EngineKind::Native) });
    window.sees("first: on");
    window.sees("r: 1 kΩ");

    let other = project(&window.folder, "two", "OUTP 9,1:PAUSE", &dimmer("second"));
    open_by_dialog(&mut window, &other);
    window.sees("second: on");
    assert!(!window.shows("first") && window.shows("knob: 0%"));

    let plain = window.path("plain.bas");
    fs::write(&plain, "? 111").unwrap();
    open_by_dialog(&mut window, &plain);
    window.stops_seeing("knob");
}

#[test]
fn a_changed_program_keeps_the_parts_and_a_changed_diagram_replaces_them() {
    let mut window = open(METER, &dimmer("first"));
    window.slide("A0 slider", 1.0);
    window.sees("knob: 100%");
    fs::write(window.path("one/main.bas"), "? ADC(0)+1000").unwrap();
    window.prints("2023");

    fs::write(window.path("one/diagram.json"), "{\n\"parts\": [,").unwrap();
    window.sees("diagram.json can't be read");
    assert!(window.shows("diagram.json:2:") && window.shows("first"));

    fs::write(window.path("one/diagram.json"), dimmer("second")).unwrap();
    window.prints("1000");
    window.sees("second: off");
    assert!(!window.shows("first") && !window.shows("can't be read"));
}

#[test]
fn a_damaged_diagram_and_a_lacking_part_are_warnings() {
    let mut window = open("? 6*7", "[");
    window.sees("diagram.json can't be read");
    window.prints("42");

    let parts = [("lamp", "led"), ("flux", "capacitor")];
    let mut window = open(
        "OUTP 9,1:PAUSE",
        &diagram("arduino-uno", &parts, &["mcu:9 lamp:A", "lamp:C mcu:GND"]),
    );
    window.sees("lacks these parts, and leaves them out: wokwi-capacitor (flux)");
    window.sees("lamp: on");
}

#[test]
fn a_projects_circuit_waits_for_its_program_to_be_mended() {
    let mut window = Window::basic("? 1");
    let other = project(&window.folder, "two", "PRNT 3", &dimmer("lamp"));
    open_by_dialog(&mut window, &other);
    window.sees("was not run");
    window.replace_text("Program", "OUTP 9,1:PAUSE");
    window.press(Key::F5);
    window.sees("lamp: on");
}

#[test]
fn a_nano_is_named_and_its_a6_can_be_set() {
    let mut window =
        open("PAUSE", &diagram("arduino-nano", &[("knob", "potentiometer")], &["knob:SIG mcu:A7"]));
    window.sees("Arduino Nano");
    window.set("A6 slider", 300.0);
    window.sees("A6: 300,");
    window.slide("A7 slider", 1.0);
    window.sees("A7: 1023,");
    window.sees("knob: 100%");
    let uno = Window::basic("");
    assert!(uno.shows("Arduino UNO") && !uno.shows("A6"));
}

#[test]
fn a_project_is_recorded_and_its_circuit_outlasts_a_test_with_other_parts() {
    let mut window = open("DO:INPUT N:? \"got \";ADC(0):LOOP", &dimmer("lamp"));
    window.click("Record");
    window.sees("Inputs so far: 0");
    window.set("A0 slider", 1023.0);
    window.enter("1");
    window.prints("got 1023");
    window.click("Stop recording");
    window.click("Save the test…");
    let path = window.path("one/main.yaml");
    window.choose(&path);
    window.sees("Saved main.yaml");
    let scenario = Scenario::load(&path).unwrap();
    let mut board = scenario.board(None).unwrap();
    assert_eq!(scenario.play(&mut board, |_, _| {}).verdict, Verdict::Passed);
    assert_eq!(board.circuit().parts().len(), 3);
    let text = fs::read_to_string(&path).unwrap();
    assert!(text.contains("program: main.bas") && text.contains("diagram: diagram.json"), "{text}");

    let other = "program: main.bas\nparts: [{id: arm, type: servo, pin: 3}]\nsteps: [delay: 1ms]\n";
    fs::write(&path, other).unwrap();
    window.sees("id: arm");
    window.click("Play the test");
    window.sees("arm: ");
    window.sees("the test's own circuit");
    window.press(Key::F5);
    window.sees("knob: 100%");
    assert!(!window.shows("arm: "));
}

#[test]
fn a_zip_brings_its_diagram_unless_another_or_none_is_asked_for() {
    for lamp in [Some("zipped"), Some("named"), None] {
        let folder = tempfile::tempdir().unwrap();
        let (path, named) = (folder.path().join("one.zip"), folder.path().join("named.json"));
        let mut zip = zip::ZipWriter::new(fs::File::create(&path).unwrap());
        for (name, text) in
            [("main.bas", "OUTP 9,1:? 42:PAUSE"), ("diagram.json", &dimmer("zipped"))]
        {
            zip.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
            std::io::Write::write_all(&mut zip, text.as_bytes()).unwrap();
        }
        zip.finish().unwrap();
        fs::write(&named, dimmer("named")).unwrap();
        let mut extras = Extras::default();
        extras.diagram = match lamp {
            Some("zipped") => DiagramChoice::OfProject,
            Some(_) => DiagramChoice::File(named),
            None => DiagramChoice::None,
        };
        let launch = Launch { start: Start::File(path), ..on(EngineKind::Native) };
        let mut window = Window::with_extras(folder, launch, extras);
        window.prints("42");
        window.replace_text("Program", "OUTP 9,1:? 43:PAUSE");
        window.press(Key::F5);
        window.prints("43");
        let board = window.close().1;
        let lamps = board.circuit().parts().filter(|part| part.kind().name == "led");
        assert_eq!(Vec::from_iter(lamps.map(|part| part.id())), Vec::from_iter(lamp));
    }
}
