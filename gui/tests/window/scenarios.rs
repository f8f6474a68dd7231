//! Playing and recording scenarios.

use std::fs;

use unosim_board::EngineKind;
use unosim_gui::Launch;
use unosim_scenario::{Scenario, Verdict};

use crate::support::{Window, at_max_speed};

const DIMMER: &str = "\
source: 'DO:PWM 9,ADC(0)/4:LOOP'
steps:
  - set-analog: {pin: A0, value: 512}
  - delay: 10ms
  - expect-pwm: {pin: 9, duty: 50%}
  - delay: 1ms
";

#[test]
fn an_opened_scenario_plays_and_shows_each_steps_result() {
    let mut window = Window::with("a.yaml", &DIMMER.replace("50%", "20%"), Launch::default());
    window.sees("Failed at line 5");
    for text in
        ["line 4 passed", "line 5 failed", "line 6 not reached", "expected:", "PWM D9: 50.2%"]
    {
        window.sees(text);
    }
    fs::write(window.path("a.yaml"), format!("{DIMMER}\n")).unwrap();
    window.sees("Passed in");
    window.sees("line 6 passed");
}

#[test]
fn a_malformed_scenario_is_refused_with_its_line() {
    let mut window = Window::basic("? 1");
    fs::write(window.path("b.yaml"), DIMMER.replace("delay: 1ms", "dely: 1ms")).unwrap();
    window.click("Open");
    window.choose(&window.path("b.yaml"));
    window.sees("b.yaml:6");
    assert!(window.shows("Program: ? 1"));
}

#[test]
fn an_examples_test_is_played_on_the_program_in_the_editor() {
    let mut window = Window::open(at_max_speed(EngineKind::Native));
    window.choose_example("blink.bas");
    window.click("Test");
    window.click("Play the test");
    window.sees("Passed in");
    window.click("Code");
    window.replace_text("Program", "OUTP 13,0");
    window.click("Test");
    window.click("Play the test");
    window.sees("Failed at line");
}

#[test]
fn a_long_test_can_be_stopped() {
    let mut window = Window::with("a.yaml", "steps:\n  - delay: 1h\n", Launch::default());
    window.sees("line 2 under way");
    window.click("Stop the test");
    window.sees("Stopped before its end");
}

#[test]
fn a_scenario_never_touches_the_users_eeprom() {
    let mut window = Window::basic("? 1");
    window.click("EEPROM");
    window.enter("SAVE");
    window.prints("SAVE\nOK");
    window.sees("Byte 0: 6E");
    fs::write(window.path("b.yaml"), DIMMER).unwrap();
    window.command(egui::Key::O);
    window.choose(&window.path("b.yaml"));
    window.sees("Passed in");
    window.click("EEPROM");
    window.sees("Byte 0: FF");
    assert_eq!(fs::read(window.path("data/eeprom.bin")).unwrap()[0], 0x6E);
    window.click("Load and run");
    window.sees("Byte 0: 6E");
    window.click("Erase…");
    window.click("Erase everything");
    window.sees("Byte 0: FF");
    assert_eq!(fs::read(window.close().0.path().join("data/eeprom.bin")).unwrap()[0], 0xFF);
}

#[test]
fn a_recording_passes_as_a_test_and_fails_on_a_changed_program() {
    let program = "DO\nINPUT N\n? \"sum \";N+ADC(0):OUTP 13,INP(2)\nLOOP";
    let mut window = Window::basic(program);
    window.click("Record");
    window.sees("Inputs so far: 0");
    window.sees("Waiting for input");
    window.slide("A0 slider", 1.0);
    window.click("Pin D2");
    window.enter("7");
    window.prints("sum 1030");
    window.sees("L light is on");
    window.click("Stop recording");
    window.sees("The recording passed");
    window.sees("wait-serial: \"sum 1030");

    let path = window.path("tests/sum.yaml");
    fs::create_dir(window.path("tests")).unwrap();
    window.click("Save the test…");
    window.choose(&path);
    window.sees("Saved sum.yaml");
    assert!(fs::read_to_string(&path).unwrap().contains("program: ../a.bas"));
    let passes = || {
        let scenario = Scenario::load(&path).unwrap();
        scenario.play(&mut scenario.board(None).unwrap(), |_, _| {}).verdict == Verdict::Passed
    };
    assert!(passes());
    window.click("Play the test");
    window.sees("Passed in");
    fs::write(window.path("a.bas"), program.replace('+', "-")).unwrap();
    assert!(!passes());
}

#[test]
fn a_scenario_is_edited_played_and_saved_in_its_tab() {
    let wrong = DIMMER.replace("50%", "20%");
    let mut window = Window::with("a.yaml", &wrong.replace('\n', "\r\n"), Launch::default());
    window.sees("Failed at line 5");
    window.click("Edit the test");
    window.replace_text("Scenario", &DIMMER.replace("delay: 1ms", "dely: 1ms"));
    window.click("Play the test");
    window.sees("a.yaml:6");
    // The program in a scenario is part of its text.
    let edited = wrong.replace("/4", "/10");
    window.replace_text("Scenario", &edited);
    window.click("Play the test");
    window.sees("Passed in");
    assert!(fs::read_to_string(window.path("a.yaml")).unwrap().contains("/4"));
    window.command(egui::Key::S);
    window.sees("Saved a.yaml");
    assert_eq!(fs::read_to_string(window.path("a.yaml")).unwrap(), edited.replace('\n', "\r\n"));
}

#[test]
fn a_scenarios_edits_outlast_the_window_and_a_change_of_its_file() {
    let (folder, mine) = (tempfile::tempdir().unwrap(), "steps: [delay: 7ms]");
    fs::write(folder.path().join("a.bas"), "END").unwrap();
    fs::write(folder.path().join("a.yaml"), "steps: [delay: 1ms]").unwrap();
    let open = |folder: tempfile::TempDir| {
        let start = unosim_gui::Start::File(folder.path().join("a.bas"));
        let mut window = Window::open_in(folder, Launch { start, ..Launch::default() });
        window.click("Test");
        window
    };
    let mut window = open(folder);
    window.replace_text("Scenario", mine);
    let mut window = open(window.close().0);
    window.sees(&format!("Scenario: {mine}"));
    fs::write(window.path("a.yaml"), "steps: [delay: 20ms]").unwrap();
    window.sees("The file has changed");
    assert!(window.shows(&format!("Scenario: {mine}")));
    window.click("Revert the test");
    open(window.close().0).sees("Scenario: steps: [delay: 20ms]");
}

#[test]
fn an_edited_recording_is_saved_with_its_edits_and_finds_its_program() {
    let mut window = Window::basic("? 42");
    window.click("Record");
    window.sees("Inputs so far: 0");
    window.prints("42");
    window.click("Stop recording");
    let recorded = window.after("Scenario: ");
    window.replace_text("Scenario", &format!("{recorded}  - delay: 77ms\n"));
    fs::create_dir_all(window.path("far/away")).unwrap();
    let path = window.path("far/away/b.yaml");
    window.click("Save the test…");
    window.choose(&path);
    window.sees("Saved b.yaml");
    let scenario = Scenario::load(&path).unwrap();
    assert_eq!(scenario.steps().last().unwrap().description, "delay: 77ms");
}
