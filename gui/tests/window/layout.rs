//! The panes: what fits where, resizing them, and notices.

use egui::{Pos2, Rect, vec2};
use unosim_board::EngineKind;
use unosim_gui::Launch;

use crate::support::{SCREEN, Window, on};

#[test]
fn nothing_is_cut_off_at_one_and_a_half_times_the_size() {
    let mut window = Window::open(Launch::default());
    window.harness.set_size(SCREEN / 1.5);
    window.sees("Running line");
    window.harness.run_steps(3);
    let screen = Rect::from_min_size(Pos2::ZERO, SCREEN / 1.5).expand(0.5);
    let labels = window.controls();
    for label in
        ["Pin D13", "A5 slider", "A5 source", "EEPROM", "Serial terminal", "Record", "Test"]
    {
        assert!(labels.iter().any(|it| it == label), "{label}");
    }
    let canvas = window.rect("Circuit");
    assert!(
        canvas.contains_rect(window.rect("Pin A5")) && canvas.contains_rect(window.rect("Pin D0"))
    );
    let rects = window.control_rects();
    for (label, rect) in rects.iter().filter(|(label, _)| label != "Program") {
        assert!(screen.contains_rect(*rect), "{label} is at {rect}");
    }
    let row = ["Board", "A click on a pin", "Fit the circuit (F)", "Add a part", "Code", "Test"]
        .map(|it| window.rect(it));
    assert!(row.windows(2).all(|pair| pair[0].right() <= pair[1].left()), "{row:?}");
}

#[test]
fn notices_leave_the_editor_its_twenty_lines_and_go_together() {
    let mut window = Window::basic("OUTP 7,1:A=INP(4)+INP(5)+INP(6):PAUSE");
    window.sees("is read while floating");
    assert!(window.rect("Pin A0").bottom() < window.rect("Dismiss").top());
    let editor = window.rect("Program");
    let line = window.harness.ctx.fonts_mut(|it| it.row_height(&egui::FontId::monospace(12.5)));
    assert!(editor.height() / line >= 20.0, "{editor} in lines of {line}");
    assert_eq!(window.controls().iter().filter(|label| *label == "Dismiss").count(), 1);
    window.click("Dismiss all");
    window.stops_seeing("is read while floating");
    assert_eq!(window.rect("Program"), editor);
}

#[test]
fn news_goes_by_itself() {
    let mut window = Window::open(Launch { lang: "nano7".parse().ok(), ..on(EngineKind::Native) });
    window.sees("The board is running this program");
    window.pause();
    // Each step is a fiftieth of a second to the window.
    window.harness.run_steps(50 * 30);
    assert!(!window.shows("The board is running this program"));
}

#[test]
fn each_gap_can_be_dragged() {
    let mut window = Window::basic("");
    for (gap, way) in [
        ("Tabs' width", vec2(-90.0, 0.0)),
        ("Terminal's height", vec2(0.0, -70.0)),
        ("Terminal's width", vec2(60.0, 0.0)),
        ("Analog inputs' width", vec2(30.0, 0.0)),
    ] {
        let before = window.rect(gap).center();
        window.drag(before, before + way);
        assert!((window.rect(gap).center() - before - way).length() < 1.5, "{gap}");
    }
}
