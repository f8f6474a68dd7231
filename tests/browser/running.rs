//! The board in a page.

use std::fs;

use crate::page::Page;
use crate::{desktop, open_knob};

const SCENARIO: &str = r#"
source: |
  DO
    INPUT N
    FOR I = 1 TO N : ? TICK; " "; ADC(0); " "; RND(1000) : DELAY 7 : NEXT
    ? "done"
  LOOP
seed: 7
engines: [ENGINE]
steps:
  - set-wave: {pin: A0, shape: sine, period: 130ms}
  - type: "20"
  - wait-serial: done
  - set-wave: {pin: A0, shape: noise}
  - type: "20"
  - wait-serial: done
"#;

#[test]
#[ignore = "needs Chromium, and `cargo xtask web`"]
fn a_dragged_slider_changes_what_is_printed_even_at_full_speed() {
    let mut page = open_knob();
    page.slide("A0 slider", 1.0);
    page.prints("knob 1023.");
    page.click("Speed");
    page.click("max");
    page.slide("A0 slider", 0.0);
    page.prints("knob 0.");
}

#[test]
#[ignore = "needs Chromium, and `cargo xtask web`"]
fn a_scenario_prints_the_same_bytes_as_on_the_desktop() {
    let mut page = Page::open();
    page.drop_file("quiet.bas", "? \"quiet\"\n");
    page.prints("quiet");
    for engine in ["avr", "native"] {
        let path = page.write(&format!("{engine}.yaml"), SCENARIO.replace("ENGINE", engine));
        let logs = page.folder.path().join(engine);
        desktop(&[&"test", &path, &"--vcd-dir", &logs]);
        let mut files = fs::read_dir(logs).unwrap().map(|entry| entry.unwrap().path());
        let log = files.find(|path| path.extension() != Some("vcd".as_ref())).unwrap();
        let log = fs::read_to_string(log).unwrap();
        assert!(log.lines().count() > 40, "{log}");

        page.listen();
        page.drop_files(&[&path]);
        page.sees(&format!("{engine}.yaml"));
        page.sees("Passed in");
        assert_eq!(String::from_utf8(page.take_printed()).unwrap(), log, "on {engine}");
    }
}

#[test]
#[ignore = "needs Chromium, and `cargo xtask web`"]
fn the_board_steps_and_rewinds() {
    let mut page = Page::open();
    page.drop_file("count.bas", "DO\n  N = N + 1\n  ? \"n \"; N; \".\"\n  DELAY 100\nLOOP\n");
    page.prints("n 10.");
    page.click("Pause");
    let seconds = |page: &mut Page| page.script("unosim.seconds()").as_f64().unwrap();
    let paused_at = seconds(&mut page);
    page.press("F10", 0x79, 0);
    page.until("a step", |page| seconds(page) > paused_at);
    page.slide("Rewind", 0.0);
    page.until("the past", |page| !page.value("Serial terminal").contains("n 10."));
    assert!(seconds(&mut page) < paused_at);
}

#[test]
#[ignore = "needs Chromium, and `cargo xtask web`"]
fn the_first_lesson_is_checked() {
    let mut page = Page::open();
    page.click("Check");
    page.sees("Not yet");
    page.edit(include_str!("../../scenarios/lessons/01-output.solution.bas"));
    page.click("Check");
    page.sees("It works!");
}
