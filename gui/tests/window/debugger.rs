//! The debugger beside the code, and the Chip tab.

use egui::Key;
use unosim_board::EngineKind;

use crate::editor::LED_ON;
use crate::support::{ENGINES, Window, on, paused};

#[test]
fn basic_stops_at_a_breakpoint_steps_and_shows_its_state() {
    let program = "FOR I=1 TO 9 STEP 2\n\nGOSUB 10\nNEXT\nEND\n10 @[2]=I*100\nS=S+I\nRETURN";
    for engine in ENGINES {
        let mut window = Window::with("a.bas", program, paused(engine));
        window.click("Breakpoint at line 7");
        window.click("Run");
        window.sees("Paused at line 7");
        for text in ["I = 1", "S = 0", "@[2] = 100", "GOSUB, line 3", "FOR I TO 9 STEP 2, line 1"] {
            assert!(window.shows(text), "{text} in {:?}", window.texts());
        }
        window.click("Step");
        window.sees("Paused at line 8");
        assert!(window.shows("S = 1"));
        window.click("Run");
        window.sees("@[2] = 300");
        window.sees("Paused at line 7");
        window.click("Remove all");
        window.click("Run");
        window.sees("S = 25");
    }
}

#[test]
fn a_step_over_a_print_shows_all_of_it_and_nothing_of_the_next() {
    let basic = "A=1\n? \"Hello, world\"\n? \"again\"\n? \"last\"\nEND";
    for engine in ENGINES {
        let mut window = Window::with("a.bas", basic, paused(engine));
        window.click("Breakpoint at line 2");
        window.click("Run");
        window.sees("Paused at line 2");
        for (place, text) in [("line 3", "Hello, world"), ("line 4", "Hello, world\nagain")] {
            window.press(Key::F10);
            window.sees(&format!("Paused at {place}"));
            window.prints(text);
            assert_eq!(window.terminal(), text);
        }
        window.click("Run");
        window.prints("OK");
        assert_eq!(window.terminal(), "Hello, world\nagain\nlast\nOK");
    }
}

#[test]
fn a_small_language_shows_what_it_has_printed_at_a_breakpoint() {
    let mut window = Window::with("a.nano7", "B = 123\nPRN B\nPRN C\n", paused(EngineKind::Native));
    window.click("Breakpoint at line 3");
    window.click("Run");
    window.prints("123");
    assert_eq!(window.terminal(), "123");
}

#[test]
#[ignore = "needs arduino-builder"]
fn a_step_over_a_sketchs_println_shows_all_of_it() {
    let sketch = "void setup() {\n  Serial.begin(9600);\n  Serial.println(\"Hello, world\");\n  \
                  Serial.println(\"again\");\n}\nvoid loop() {}\n";
    let mut window = Window::with("a.ino", sketch, paused(EngineKind::Avr));
    window.click("Breakpoint at line 3");
    window.click("Load and run");
    window.sees("Paused at");
    window.press(Key::F10);
    window.prints("Hello, world");
    assert_eq!(window.terminal(), "Hello, world");
    window.click("Run");
    window.prints("Hello, world\nagain");
}

#[test]
fn a_breakpoint_on_the_first_line_holds_a_program_that_is_loaded_again() {
    for engine in ENGINES {
        let mut window = Window::with("a.bas", "A=5\n? A", on(engine));
        window.prints("5");
        window.click("Breakpoint at line 1");
        window.click("Load and run");
        window.sees("Paused at line 1");
        assert!(window.shows("A = 0"));
    }
}

#[test]
fn the_other_languages_show_their_line_and_variables() {
    let mut window =
        Window::with("a.nano7", "C = 4\nB = C + 3\nPRN B\n", paused(EngineKind::Native));
    window.click("Breakpoint at line 2");
    window.click("Run");
    window.sees("Paused at line 2");
    window.sees("C = 4");
    window.press(Key::F10);
    window.sees("Paused at line 3");
    window.sees("B = 7");
}

#[test]
fn the_chip_is_stepped_by_instruction_and_shows_named_bits() {
    let mut window = Window::with("a.hex", LED_ON, paused(EngineKind::Avr));
    window.sees("Next, at 0000: sbi DDRB, 5");
    window.sees("Deepest stack: 0 of 2048 bytes");
    window.click("Register group");
    window.click("Ports");
    window.sees("DDRB = 00");
    window.click("One instruction");
    window.sees("Next, at 0002: sbi PORTB, 5");
    window.sees("DDRB = 20 DDB5");
}

#[test]
fn the_chip_tab_offers_the_avr_engine_and_then_shows_the_deepest_stack() {
    let mut window = Window::basic("? 1");
    window.click("Chip");
    window.click("Restart on avr");
    let deepest: u16 = window.after("Deepest stack: ").split(' ').next().unwrap().parse().unwrap();
    assert!((2..512).contains(&deepest), "{deepest}");

    window.prints("OK");
    window.pause();
    window.click("One instruction");
    window.stops_seeing("asleep");
}
