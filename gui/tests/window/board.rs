//! The drawn board, the PWM bars and the analog inputs.

use egui::PointerButton;
use unosim_board::{EngineKind, Input};
use unosim_gui::Launch;

use crate::support::{ENGINES, SCREEN, Window, at_max_speed, on};

#[test]
fn the_window_opens_on_a_blinking_led_with_every_control_in_view() {
    let mut window = Window::open(Launch::default());
    for state in ["on", "off", "on"] {
        window.sees(&format!("L light is {state}"));
    }
    window.sees("Running line");
    let screen = egui::Rect::from_min_size(egui::Pos2::ZERO, SCREEN);
    for label in [
        "Pin D0",
        "Pin A5",
        "Reset button",
        "A5 slider",
        "Serial terminal",
        "Pause",
        "Step",
        "Speed",
        "Board",
        "Rewind",
    ] {
        assert!(screen.contains_rect(window.rect(label)), "{label}");
    }
}

#[test]
fn dragging_a_slider_changes_what_the_program_prints_and_the_pwm_duty() {
    for engine in ENGINES {
        let program =
            "DO\nA=ADC(0):PWM 9,A/4\nIF A<>B THEN ? \"light \";A:B=A ENDIF\nDELAY 5\nLOOP";
        let mut window = Window::with("a.bas", program, on(engine));
        window.slide("A0 slider", 1.0);
        window.prints("light 1023");
        window.sees("A0: 1023, 5.00 V");
        window.sees("PWM D9: 100.0%, steady");
        window.slide("A0 slider", 0.5);
        window.prints("light 512");
        window.sees("PWM D9: 50.2%, 490.2 Hz");
        window.sees("Pin D9: output, PWM at 50%");
    }
}

#[test]
fn serial_bits_are_not_shown_as_pwm() {
    let program = "DO:? \"UUUUUUUU\";:LOOP";
    let mut window = Window::with("a.bas", program, on(EngineKind::Avr));
    window.prints("UUUU");
    let mut frames = 0;
    window.until("fifty frames", |window| {
        assert!(window.shows("Pin D1: output") && !window.shows("Pin D1: output, PWM"));
        frames += 1;
        frames == 50
    });
}

#[test]
fn an_analog_input_follows_a_wave() {
    let program = "DO:LOOP WHILE ADC(1)<900\nDO:LOOP WHILE ADC(1)>100\n? \"swung\"";
    for wave in ["Sine", "Ramp", "Noise"] {
        let mut window = Window::with("a.bas", program, at_max_speed(EngineKind::Native));
        window.click("A1 source");
        window.click(wave);
        window.sees(&format!("A1 source: {wave}"));
        window.prints("swung");
    }
}

#[test]
fn a_pin_is_toggled_held_pulled_and_let_go() {
    let mut window = Window::basic("DO:OUTP 13,INP(2):DELAY 1:LOOP");
    window.click("Pin D2");
    window.sees("Pin D2: input, high, held high from outside");
    window.sees("L light is on");
    window.click("Pin D2");
    window.sees("L light is off");

    window.click("A click on a pin");
    window.click("Hold");
    window.hold("Pin D2", |window| window.sees("L light is on"));
    window.sees("Pin D2: input, low, held low from outside");

    window.click("A click on a pin");
    window.click("Let go");
    window.click("Pin D2");
    window.sees("Pin D2: input, floating");
    window.click_with("Pin D2", PointerButton::Secondary);
    window.click("Pull-up resistor");
    window.sees("Pin D2: input, high, pulled high from outside");
}

#[test]
fn the_reset_button_restarts_the_chip_and_the_program_can_be_loaded_again() {
    let mut window = Window::basic("OUTP 13,1:PAUSE");
    window.sees("L light is on");
    window.click("Reset button");
    window.prints("nanoBASIC");
    window.sees("L light is off");
    window.sees("Not on the board");
    window.click("Load it again");
    window.sees("L light is on");
}

#[test]
fn beginners_mistakes_get_hints_that_go_once_they_are_mended() {
    let mut window = Window::basic("OUTP 7,1:A=INP(4):PAUSE");
    window.sees("D4 is read while floating");
    window.click("Pin D4");
    window.stops_seeing("is read while floating");
    window.click("Pin D7");
    window.sees("D7 is driven high against an outside source");
    window.click("Dismiss");
    window.stops_seeing("A short circuit");
}

#[test]
fn inputs_that_are_set_at_launch_come_before_the_first_statement() {
    let inputs = vec![Input::parse_setting("A2=300").unwrap()];
    let mut window = Window::with("a.bas", "? ADC(2)", Launch { inputs, ..Launch::default() });
    window.prints("300");
    window.sees("A2: 300, 1.46 V");
}

#[test]
fn a_hazard_names_its_line_and_a_denied_one_stops_the_board() {
    use unosim_board::hazards::{Ruling, Rulings};
    let program = "OUTP 7,1\nA=INP(4)\nPAUSE";
    Window::basic(program).sees("line 2: D4 is read while floating");
    let mut rulings = Rulings::default();
    rulings.add(Ruling::Deny, "all").unwrap();
    let launch = Launch { inputs: rulings.inputs(), ..on(EngineKind::Avr) };
    Window::with("a.bas", program, launch).sees("error[floating-read]");
}
