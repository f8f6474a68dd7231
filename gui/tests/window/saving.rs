//! The circuit is saved with the program, and nothing that the user has drawn is lost.

use std::fs;
use std::path::Path;

use egui::Key;
use serde_json::{Value, json};
use tempfile::TempDir;
use unosim_board::EngineKind;
use unosim_gui::{Extras, Launch, Start};

use crate::canvas::wire_an_led;
use crate::parts::place;
use crate::projects::{dimmer, open, open_by_dialog};
use crate::support::{Window, on};

const LIGHT: &str = "OUTP 9,1:PAUSE";

fn reopen(folder: TempDir, path: &str) -> Window {
    let start = Start::File(folder.path().join(path));
    Window::open_in(folder, Launch { start, ..on(EngineKind::Native) })
}

fn resume(folder: TempDir) -> Window {
    let mut extras = Extras::default();
    extras.resumes = true;
    Window::with_extras(folder, on(EngineKind::Native), extras)
}

/// Each file's name and text.
fn files(folder: &Path) -> Vec<(String, String)> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let file =
        |path: &Path| Some((path.file_name()?.to_str()?.into(), fs::read_to_string(path).ok()?));
    let mut files = Vec::from_iter(paths.filter_map(|path| file(&path)));
    files.sort();
    files
}

#[test]
fn an_led_is_wired_by_dragging_saved_reopened_and_lit() {
    let mut window = Window::basic(LIGHT);
    wire_an_led(&mut window, "9");
    window.sees("led1: on");
    window.sees("not saved");
    window.command(Key::S);
    window.stops_seeing("not saved");
    assert!(window.path("a.diagram.json").is_file());
    let mut window = reopen(window.close().0, "a.bas");
    window.sees("led1: on");
    assert!(!window.shows("Restore") && !window.shows("On a real board"));
}

#[test]
fn a_drawing_outlives_a_kill_and_the_next_window_comes_back_to_it() {
    let mut window = Window::open(Launch { start: Start::Prompt, ..on(EngineKind::Native) });
    window.replace_text("Program", LIGHT);
    wire_an_led(&mut window, "9");
    // What is on disk now is all that a kill would leave.
    let killed = tempfile::tempdir().unwrap();
    fs::create_dir_all(killed.path().join("data/drafts")).unwrap();
    for folder in ["data", "data/drafts"] {
        for (name, text) in
            files(&window.path(folder)).into_iter().filter(|it| it.0.ends_with("json"))
        {
            let text = text.replace(
                &json!(window.folder.path()).to_string().replace('"', ""),
                &json!(killed.path()).to_string().replace('"', ""),
            );
            fs::write(killed.path().join(folder).join(name), text).unwrap();
        }
    }
    let mut window = resume(killed);
    window.sees("led1: on");
    window.command(Key::S);
    let path = window.path("lamp.bas");
    window.choose(&path);
    window.sees("Saved lamp.bas");
    assert!(files(&window.path("data/drafts")).is_empty());

    let mut window = resume(window.close().0);
    window.sees("On the board: lamp.bas");
    window.sees("led1: on");
}

#[test]
fn a_drawing_becomes_a_draft_when_another_program_is_opened() {
    let mut window = open(LIGHT, &dimmer("lamp"));
    let before = files(&window.path("one"));
    place(&mut window, "Servo");
    let other = window.path("other.bas");
    fs::write(&other, "? 6*7").unwrap();
    open_by_dialog(&mut window, &other);
    window.prints("42");
    assert!(!window.shows("servo1"));
    window.click("Restore");
    window.sees("servo1");
    window.sees("lamp: on");
    let folder = window.close().0;
    assert_eq!(files(&folder.path().join("one")), before);
}

#[test]
fn a_diagram_that_changes_under_a_drawing_replaces_nothing_unasked() {
    let mut window = open(LIGHT, &dimmer("mine"));
    place(&mut window, "Servo");
    window.click("Close the card");
    fs::write(window.path("one/diagram.json"), dimmer("theirs")).unwrap();
    window.sees("diagram.json has changed on disk");
    assert!(window.shows("servo1") && !window.shows("theirs"));
    window.click("Take the file");
    window.sees("theirs: on");
    window.click("Undo (Ctrl-Z)");
    window.sees("servo1");

    fs::write(window.path("one/diagram.json"), dimmer("third")).unwrap();
    window.sees("diagram.json has changed on disk");
    window.command(Key::S);
    window.sees("kept as diagram.json.bak");
    assert_eq!(fs::read_to_string(window.path("one/diagram.json.bak")).unwrap(), dimmer("third"));
    assert!(fs::read_to_string(window.path("one/diagram.json")).unwrap().contains("servo1"));
}

#[test]
fn a_damaged_diagram_is_left_alone_or_else_copied_before_it_is_replaced() {
    let mut window = open(LIGHT, "{\"parts\": [precious");
    window.command(Key::S);
    assert_eq!(files(&window.path("one"))[0].1, "{\"parts\": [precious");
    place(&mut window, "Servo");
    window.command(Key::S);
    window.sees("kept as diagram.json.bak");
    assert_eq!(files(&window.path("one"))[1].1, "{\"parts\": [precious");
}

#[test]
fn unknown_parts_and_keys_survive_saving() {
    let original = json!({
        "version": 1, "author": "A. Maker", "dependencies": {"chip-x": "github:a/b@1"},
        "parts": [
            {"type": "wokwi-arduino-uno", "id": "uno", "top": 0.6, "left": -0.6, "attrs": {}},
            {"type": "chip-x", "id": "odd", "top": -104.58000000000001, "left": 9, "attrs": {"n": [1]}, "z": 2}
        ],
        "connections": [["odd:IN", "uno:2", "#123456", ["v9.6", "*", "h0"]], ["gone:1", "uno:3", "red", []]]
    });
    let mut window = open("", &original.to_string());
    window.sees("odd: chip-x");
    place(&mut window, "LED");
    window.command(Key::S);
    window.stops_seeing("not saved");
    let mut saved: Value = serde_json::from_str(&files(&window.path("one"))[0].1).unwrap();
    assert_eq!(saved["parts"].as_array_mut().unwrap().pop().unwrap()["id"], "led1");
    assert_eq!(saved, original);
}

#[test]
fn a_copy_gets_its_own_diagram_and_a_strangers_stays() {
    let mut window = open(LIGHT, &dimmer("lamp"));
    fs::write(window.path("diagram.json"), dimmer("stranger")).unwrap();
    window.click("File");
    window.click("Save as…");
    let copy = window.path("copy.bas");
    window.choose(&copy);
    window.sees("Saved copy.bas");
    assert_eq!(fs::read_to_string(window.path("diagram.json")).unwrap(), dimmer("stranger"));
    reopen(window.close().0, "copy.bas").sees("lamp: on");
}

#[test]
fn a_diagram_opens_with_its_program_or_alone_and_is_among_the_recent_projects() {
    let mut window = open(LIGHT, &dimmer("lamp"));
    window.sees("lamp: on");
    let (alone, of_project) = (window.path("alone.json"), window.path("one/diagram.json"));
    fs::write(&alone, dimmer("lone")).unwrap();
    open_by_dialog(&mut window, &alone);
    window.sees("lone: off");
    place(&mut window, "Servo");
    window.command(Key::S);
    window.stops_seeing("not saved");
    assert!(fs::read_to_string(&alone).unwrap().contains("servo1"));
    open_by_dialog(&mut window, &of_project);
    window.sees("lamp: on");

    let mut window = Window::open_in(window.close().0, on(EngineKind::Native));
    window.click("File");
    window.sees("alone.json in");
    let item = window.controls().into_iter().find(|it| it.starts_with("alone.json in")).unwrap();
    window.click(&item);
    window.sees("servo1");
}
