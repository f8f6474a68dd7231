//! F1.

use egui::Key;
use unosim_gui::Launch;

use crate::parts::place;
use crate::support::Window;

#[test]
fn f1_opens_the_reference_of_the_programs_language_which_can_be_searched() {
    let mut window = Window::basic("? 1");
    window.press(Key::F1);
    window.sees("Leaves the innermost loop");
    window.replace_text("Search the help", "random number");
    window.stops_seeing("Leaves the innermost loop");
    assert!(window.shows("RND(n)"));
    window.press(Key::F1);
    window.stops_seeing("RND(n)");

    let mut window = Window::with("a.nano7", "", Launch::default());
    window.press(Key::F1);
    window.sees("Robo Hw");
    window.click("Hazards");
    window.sees("floating-read");
    window.click("Close the help");
    window.stops_seeing("floating-read");
}

#[test]
fn f1_opens_the_page_of_the_selected_part() {
    let mut window = Window::basic("");
    place(&mut window, "Servo");
    window.press(Key::F1);
    window.sees("Also called: wokwi-servo");
    assert!(!window.shows("wokwi-buzzer"));
    window.click("Language");
    window.sees("Leaves the innermost loop");
}
