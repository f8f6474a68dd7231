//! Lessons: their checks, moving between them, and the menu.

use std::fs;

use egui::Key;
use unosim_board::EngineKind;
use unosim_scenario::examples::{self, Group};

use crate::canvas::wire;
use crate::support::{SCREEN, Window, at_max_speed};

fn text(name: &str) -> &'static str {
    examples::named(name).unwrap().text
}

fn open(window: &mut Window, name: &str) {
    window.choose_example(name);
    window.sees(&format!("On the board: {name}"));
}

/// What the pane says once the check has ended.
fn check(window: &mut Window) -> String {
    window.click("Check");
    window.harness.step();
    window.rect("Check");
    window.after("Result: ")
}

#[test]
fn the_first_lesson_fails_until_its_task_is_done_and_is_then_ticked() {
    let mut window = Window::open(at_max_speed(EngineKind::Avr));
    window.sees("Lesson 1 of");
    assert!(check(&mut window).starts_with("Not yet: The light is on for 200 ms"));
    window.replace_text("Program", "OTUP 13, 1");
    assert!(check(&mut window).starts_with("The program does not run"));
    window.replace_text("Program", "? 1 / A");
    assert!(check(&mut window).contains("Division by 0"));
    window.click("Examples");
    window.sees("01-output.bas");
    assert!(!window.shows("✓"));
    window.press(Key::Escape);

    window.replace_text("Program", text("01-output.solution.bas"));
    assert!(check(&mut window).starts_with("It works!"));
    window.click("Examples");
    window.sees("1. Blink a light  ✓");
}

#[test]
fn next_leads_through_every_lesson_and_each_fails_until_its_solution_is_shown() {
    let mut window = Window::open(at_max_speed(EngineKind::Native));
    let solutions = examples::ALL.iter().filter(|example| example.group == Group::Lessons);
    for (index, solution) in solutions.enumerate() {
        if index > 0 {
            window.click("Next");
        }
        window.sees(&format!("On the board: {}", solution.file_name.replace(".solution", "")));
        window.sees(solution.title);
        let result = check(&mut window);
        assert!(result.starts_with("Not yet") || result.contains("hazard"), "{result}");
        window.activate("Hint");
        window.activate("Show the solution");
        window.sees(&format!("On the board: {}", solution.file_name));
        let result = check(&mut window);
        assert!(result.starts_with("It works!"), "{}: {result}", solution.title);
    }
    assert!(!window.controls().contains(&"Next".into()));
}

#[test]
fn a_lesson_comes_back_as_it_was_left_until_it_is_started_again() {
    let mut window = Window::open(at_max_speed(EngineKind::Native));
    window.replace_text("Program", "? \"mine\"");
    window.click("Next");
    window.sees("Lesson 2 of");
    assert!(!window.shows("kept as a draft"));
    window.click("Back");
    window.prints("mine");
    window.activate("Hint");
    window.activate("Start again");
    window.sees(&format!("Program: {}", text("01-output.bas")));
    window.sees("kept as a draft");
    window.click("Close the lesson");
    window.stops_seeing("Lesson 1 of");
    open(&mut window, "01-output.bas");
    window.sees("Lesson 1 of");
}

#[test]
fn the_check_is_of_the_learners_circuit_and_not_of_an_edited_test() {
    let file = |name| examples::FILES.iter().find(|file| file.0 == name).unwrap().1;
    let mut window = Window::open(at_max_speed(EngineKind::Native));
    open(&mut window, "02-wiring.bas");
    window.click("Test");
    window.replace_text("Scenario", "program: 02-wiring.bas\nsteps: [delay: 1ms]");
    window.click("Play the test");
    window.sees("Passed in");
    assert!(check(&mut window).starts_with("Not yet: The LED lights"));

    let wired = file("02-wiring.solution.diagram.json");
    let diagrams = [
        (wired.replace("\"led", "\"led7"), "It works!"),
        (wired.replace("wokwi-led", "wokwi-buzzer"), "A part is missing"),
        (wired.replace("\"220\"", "\"10\""), "There is a hazard"),
    ];
    for (index, (diagram, result)) in diagrams.into_iter().enumerate() {
        let folder = window.path(&index.to_string());
        fs::create_dir(&folder).unwrap();
        fs::write(folder.join("02-wiring.bas"), text("02-wiring.bas")).unwrap();
        fs::write(folder.join("02-wiring.diagram.json"), diagram).unwrap();
        window.command(Key::O);
        window.choose(&folder.join("02-wiring.bas"));
        window.stops_seeing("Result: ");
        let seen = check(&mut window);
        assert!(seen.starts_with(result), "{seen}");
    }
}

#[test]
fn the_wiring_lesson_is_passed_by_dragging_and_its_wires_come_back() {
    let mut window = Window::open(at_max_speed(EngineKind::Native));
    open(&mut window, "02-wiring.bas");
    wire(&mut window, "uno:8", "resistor:1");
    assert!(check(&mut window).starts_with("Not yet"));
    window.click("Next");
    window.sees("On the board: 03-order.bas");
    window.click("Back");
    window.sees("On the board: 02-wiring.bas");
    wire(&mut window, "led:C", "uno:GND.1");
    assert!(check(&mut window).starts_with("It works!"));
}

#[test]
fn in_a_narrow_window_the_lesson_is_a_tab() {
    let mut window = Window::open(at_max_speed(EngineKind::Native));
    assert!(!window.controls().contains(&"Lesson".into()));
    window.harness.set_size(SCREEN / 1.5);
    window.click("Lesson");
    assert!(check(&mut window).starts_with("Not yet"));
    window.click("Close the lesson");
    window.sees("Program: ");
}

#[test]
fn after_a_check_hazards_are_only_warnings_again() {
    let mut window = Window::open(at_max_speed(EngineKind::Native));
    open(&mut window, "15-hazards.bas");
    assert!(check(&mut window).contains("To mend it, wire vcc to 5V"));
    window.replace_text("Program", "OUTP 9, 1 : DELAY 100 : ? \"still running\"");
    window.press(Key::F5);
    window.prints("still running");
}

#[test]
fn enter_opens_an_example_and_closes_the_menu() {
    let mut window = Window::open(at_max_speed(EngineKind::Native));
    window.click("Examples");
    window.focus("fade.bas");
    window.press(Key::Enter);
    window.sees("On the board: fade.bas");
    assert!(!window.controls().contains(&"blink.bas".into()));
    assert!(!window.shows("Lesson 1 of"));
}

#[test]
#[ignore = "needs arduino-builder"]
fn a_lesson_can_be_taken_as_a_sketch() {
    let mut window = Window::open(at_max_speed(EngineKind::Avr));
    window.sees("OUTP 13, 1 switches pin 13 on");
    window.click("Sketch");
    window.sees("digitalWrite(13, HIGH); switches it on");
    assert!(!window.shows("OUTP 13, 1 switches"));
    assert!(check(&mut window).starts_with("Not yet"));
    window.replace_text("Program", text("01-output.solution.ino"));
    assert!(check(&mut window).starts_with("It works!"));
    window.click("Examples");
    window.click("blink.ino");
    window.sees("On the board: blink.ino");
    window.click("Test");
    window.click("Play the test");
    window.sees("Passed in");
}

#[test]
#[ignore = "needs arduino-builder"]
fn a_sketch_that_shares_its_scenario_with_basic_is_what_gets_tested() {
    let idle = "void setup() {}\nvoid loop() {}\n";
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in examples::FILES.iter().filter(|(name, _)| name.starts_with("blink.")) {
        fs::write(folder.path().join(name), if name.ends_with("ino") { idle } else { text })
            .unwrap();
    }
    let start = unosim_gui::Start::File(folder.path().join("blink.ino"));
    let launch = unosim_gui::Launch { start, ..at_max_speed(EngineKind::Avr) };
    let mut window = Window::open_in(folder, launch);
    window.click("Test");
    window.click("Play the test");
    window.sees("Failed at line");
}
