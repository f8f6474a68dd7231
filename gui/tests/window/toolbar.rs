//! Running, pausing, speed, the engine, the firmware, the theme and the examples.

use egui::{Key, Theme};
use unosim_board::{BoardTime, Cycles, EngineKind};
use unosim_gui::Launch;
use unosim_scenario::examples;

use crate::support::{Window, on};

#[test]
fn a_paused_window_stands_still_and_asks_for_no_frames() {
    let mut window = Window::basic("DO:A=A+1:? A:DELAY 10:LOOP");
    window.prints("3");
    window.pause();
    window.harness.remove_cursor();
    window.until("it rests", |window| {
        let mut viewports = window.harness.output().viewport_output.values();
        viewports.all(|viewport| viewport.repaint_delay == std::time::Duration::MAX)
    });
    let before = window.texts();
    window.harness.run_steps(10);
    assert_eq!(window.texts(), before);
    window.press(Key::F6);
    window.until("time passes", |window| window.texts() != before && window.shows("Running line"));
}

#[test]
fn max_speed_passes_an_hour() {
    let mut window = Window::basic("FOR I=1 TO 120:DELAY 30000:NEXT:? \"late\"");
    window.click("Speed");
    window.click("max");
    window.prints("late");
    assert!(window.close().1.now() >= Cycles::from_seconds(3600.0));
}

#[test]
fn another_engine_or_firmware_restarts_the_program_with_the_same_wiring() {
    let mut window = Window::basic("DO:LOOP WHILE INP(2)=0\n? 300*300:PAUSE");
    window.click("Pin D2");
    window.prints("24464");
    window.click("Board");
    window.click("nanoBASIC 32-bit");
    window.prints("90000");
    window.click("Board");
    window.click("avr: the whole chip, cycle by cycle");
    window.sees("Board: Arduino UNO, avr");
    window.prints("90000");
    assert_eq!(window.close().1.engine(), EngineKind::Avr);
}

#[test]
fn a_firmware_is_taken_from_a_file_and_reloaded_when_that_changes() {
    let mut window = Window::basic("? 300*300");
    let file = window.path("build.hex");
    std::fs::write(&file, include_str!("../../../firmware/uno/images/nanobasic32.hex")).unwrap();
    window.click("Board");
    window.click("From a file…");
    window.choose(&file);
    window.prints("90000");
    window.sees("Board: Arduino UNO, avr");
    std::fs::write(&file, include_str!("../../../firmware/uno/images/nanobasic.hex")).unwrap();
    window.prints("24464");
}

#[test]
fn the_theme_changes_both_ways() {
    let mut window = Window::basic("");
    for (label, theme) in [("Light theme", Theme::Light), ("Dark theme", Theme::Dark)] {
        window.click(label);
        assert_eq!(window.harness.ctx.theme(), theme);
    }
}

#[test]
fn every_example_opens_from_the_menu_whatever_the_engine() {
    let mut window = Window::open(on(EngineKind::Avr));
    for example in examples::ALL.iter().filter(|it| it.group != examples::Group::Lessons) {
        window.click("Examples");
        window.click(example.file_name);
        window.sees(&format!("Program: {}", example.text));
        window.sees(&format!("On the board: {}", example.file_name));
        assert!(!window.shows("was not"), "{:?}", window.texts());
    }
}

#[test]
fn the_window_closes_when_its_board_time_is_up() {
    let stop_after = Some(Cycles::from_millis(150));
    let mut window = Window::open(Launch { stop_after, ..on(EngineKind::Native) });
    window.until("it closes", |window| {
        let mut viewports = window.harness.output().viewport_output.values();
        viewports.any(|viewport| viewport.commands.contains(&egui::ViewportCommand::Close))
    });
    assert_eq!(Some(window.close().1.now()), stop_after);
}
