//! Parts: added, worked with the mouse, and removed.

use egui::{Key, PointerButton, vec2};
use unosim_board::EngineKind;
use unosim_board::circuit::{Diagram, Part};
use unosim_gui::{Attach, Launch};

use crate::canvas::wire_an_led;
use crate::projects::{diagram, open};
use crate::support::{Window, on};

/// Adds what the palette finds first for these words, and returns its id. Its card is open then.
pub fn place(window: &mut Window, search: &str) -> String {
    window.click("Add a part");
    window.replace_text("Search the parts", search);
    window.press(Key::Enter);
    window.harness.run_steps(2);
    window.after("Part's name: ")
}

/// The same, wired in the usual way.
pub fn add(window: &mut Window, search: &str) -> String {
    let id = place(window, search);
    window.click("Wire it up");
    window.harness.run_steps(2);
    id
}

/// Opens a part's card, as the Tab key would.
pub fn select(window: &mut Window, id: &str) {
    window.focus(id);
    window.sees(&format!("Part's name: {id}"));
}

#[test]
fn a_button_lights_an_led_and_both_can_be_removed() {
    let mut window = Window::basic("OUTP 3,1:DO:PWM 5,INP(2)*64:DELAY 1:LOOP");
    wire_an_led(&mut window, "5");
    add(&mut window, "Push button");
    window.click("Wire btn1:2.l");
    window.click("To 5V");
    window.click("Close the card");
    window.click_with("Pin D2", PointerButton::Secondary);
    window.click("Pull-down resistor");
    window.sees("led1: off");
    window.hold("Press btn1", |window| window.sees("led1: 25%"));
    window.sees("led1: off");
    for id in ["led1", "r1", "btn1"] {
        select(&mut window, id);
        window.click("Delete (Del)");
        window.stops_seeing(&format!("{id}: "));
    }
    assert!(window.close().1.parts().is_empty());
}

#[test]
fn a_knob_a_stick_and_a_light_sensor_move_with_their_sliders() {
    let mut window = Window::basic("");
    window.slide("A0 slider", 0.7);
    window.sees("A0 source: Slider");
    for kind in ["potentiometer", "joystick", "light sensor"] {
        add(&mut window, kind);
    }
    window.sees("A0 source: Part");
    window.slide("light1 lux", 1.0);
    window.sees("light1: 100000 lux");
    window.sees("A3: 8,");
    window.set("A3 slider", 300.0);
    window.sees("A3: 300,");
    assert!(!window.shows("100000 lux") && window.shows("A3 source: Part"));
    window.click("Close the card");

    window.slide("A0 slider", 1.0);
    window.sees("pot1: 100%");
    window.set("A0 slider", 256.0);
    window.sees("pot1: 25%");
    window.sees("A0: 256,");
    let knob = window.rect("Turn pot1");
    window.drag(knob.center() - vec2(knob.width() * 0.4, 0.0), knob.center_top());
    window.sees("A0: 512");

    let stick = window.rect("Move joystick1").center();
    window.hold("Move joystick1", |window| {
        window.harness.hover_at(stick + vec2(80.0, 0.0));
        window.sees("A1: 1023");
    });
    window.sees("A1: 512");
}

#[test]
fn a_servo_shows_its_angle_and_a_buzzer_its_pitch() {
    let mut window = Window::basic("PWM 9,184:PWM 10,128:PAUSE");
    add(&mut window, "servo");
    add(&mut window, "buzzer");
    window.sees("servo1: 90°");
    window.sees("buzzer1: 490.2 Hz");
}

#[test]
fn every_kind_can_be_added_and_removed() {
    let mut window = Window::basic("");
    for kind in unosim_parts::kinds().iter().filter(|kind| !kind.is_board()) {
        let id = place(&mut window, kind.name);
        window.sees(&kind.summary.split(". ").next().unwrap().replace('`', ""));
        assert!(!window.shows("too few free pins"), "{}", kind.name);
        window.press(Key::Delete);
        window.stops_seeing(&format!("Part's name: {id}"));
    }
    window.harness.run_steps(2);
    assert_eq!(window.close().1.circuit().diagram().parts().len(), 1);
}

#[test]
fn the_list_is_searched_by_any_word_and_new_parts_keep_off_each_others_pins() {
    let mut window = Window::basic("");
    window.click("Add a part");
    window.replace_text("Search the parts", "humidity");
    assert!(window.shows("DHT11") && !window.shows("Servo"));
    window.click("Add DHT11 temperature and humidity");
    window.click("Wire it up");
    add(&mut window, "ssd1306");
    add(&mut window, "keypad");
    place(&mut window, "keypad");
    window.sees("too few free pins");

    let (_, board) = window.close();
    let pins = Vec::from_iter(board.parts().iter().map(|it| it.part().pins().iter().count()));
    assert_eq!(pins, [1, 2, 8, 0]);
    assert_eq!(board.circuit().netlist().wired_pins().count_ones(), 11);
}

#[test]
fn a_keypads_key_is_down_while_the_mouse_is_or_after_a_right_click() {
    let mut window = Window::basic("OUTP 3,1:DO:OUTP 13,INP(8):LOOP");
    add(&mut window, "keypad");
    window.click("Close the card");
    window.hold("Press keypad1 6", |window| window.sees("L light is on"));
    window.sees("L light is off");
    window.click_with("Press keypad1 6", PointerButton::Secondary);
    window.hold("Press keypad1 D", |window| window.sees("keypad1: 6 D"));
    window.stops_seeing("keypad1: 6 D");
    window.sees("L light is on");
}

#[test]
fn controls_are_dragged_or_typed_and_survive_a_new_program_and_a_reset() {
    let mut window = Window::basic("? 1");
    add(&mut window, "dht22");
    window.slide("dht1 temperature", 1.0);
    window.replace_text("dht1 humidity value", "63");
    window.press(Key::Enter);
    window.sees("dht1: 80.0 °C, 63%");
    window.replace_text("Program", "? 6*7");
    window.press(Key::F5);
    window.prints("42");
    window.click("Reset");
    window.sees("The board has restarted");
    assert_eq!(window.close().1.circuit().part("dht1").unwrap().value("humidity"), Some(63.0));
}

#[test]
fn switches_an_encoder_a_remote_and_a_touch_screen_answer_the_mouse() {
    let mut window = Window::basic("");
    let mut try_out = |kind: &str, id: &str, work: &dyn Fn(&mut Window)| {
        assert_eq!(place(&mut window, kind), id);
        if window.shows("Wire it up") {
            window.click("Wire it up");
        }
        window.click("Close the card");
        work(&mut window);
        select(&mut window, id);
        window.click("Delete (Del)");
    };
    try_out("slide-switch", "switch1", &|window| {
        window.click("Slide switch1");
        window.sees("Pin D2: input, high");
    });
    try_out("dip-switch-8", "dip1", &|window| {
        window.click("Flip dip1 3");
        window.sees("dip1: 00100000");
    });
    try_out("ky-040", "encoder1", &|window| {
        window.click("Turn encoder1 anticlockwise");
        window.sees("encoder1: -1 clicks");
        let knob = window.rect("Press encoder1").shrink(4.0);
        window.drag(knob.center_top(), knob.right_center());
        window.sees("encoder1: 4 clicks");
    });
    try_out("ir-remote", "remote1", &|window| {
        window.hold("Press remote1 play", |window| window.sees("remote1: command 168"));
        window.stops_seeing("command 168");
    });
    try_out("ili9341-cap-touch", "tft1", &|window| {
        let screen = window.rect("Touch tft1");
        let corner = screen.right_bottom();
        window.mouse(
            corner - screen.size() * vec2(10.5 / 240.0, 20.5 / 320.0),
            PointerButton::Primary,
            true,
        );
        window.sees("tft1: touched at 10, 20");
        window.mouse(corner, PointerButton::Primary, false);
        window.stops_seeing("touched");
    });
}

#[test]
fn a_display_says_its_text_and_goes_back_with_a_rewind() {
    let program =
        "FOR P=2 TO 9:OUTP P,1:NEXT\nINPUT A\nOUTP 3,0:OUTP 4,0\nDELAY 500:INPUT A\nOUTP 2,0:PAUSE";
    let wires =
        Vec::from_iter(('A'..='G').zip(2..).map(|(leg, pin)| format!("digits1:{leg} mcu:{pin}")));
    let wires = Vec::from_iter(wires.iter().map(String::as_str).chain(["digits1:COM.1 mcu:5V"]));
    let mut window = open(program, &diagram("arduino-uno", &[("digits1", "7segment")], &wires));
    window.enter("1");
    window.sees("digits1: 1");
    window.sees("Waiting for input");
    let cycles: f64 = window.after("Board time: ").trim_end_matches(" cycles").parse().unwrap();
    window.enter("1");
    window.sees("digits1: 7");
    window.set("Rewind", cycles / 16e6);
    window.sees("digits1: 1");
}

mod gauge {
    use unosim_board::Cycles;
    use unosim_board::circuit::{Context, Device, Kind, Quantity, legs};

    legs! {
        SENSE: Input "sense";
    }

    pub static KIND: Kind = Kind::new("gauge", LEGS, |_| Box::new(Gauge(0.0)))
        .controls(&[Quantity::new("depth", 0.0..=50.0, 0.0).unit("m"), Quantity::switch("stuck")])
        .readings(&[Quantity::new("pressure", 0.0..=5.0, 0.0).unit("bar")])
        .with_text();

    #[derive(Clone)]
    struct Gauge(f64);

    impl Device for Gauge {
        fn legs_changed(&mut self, context: &mut Context) {
            self.0 = context.control("depth") / 10.0;
            if context.is_on("stuck") {
                context.warn("part-timing", "has stuck");
            }
        }

        fn reading(&self, _: &str, _: Cycles) -> f64 {
            self.0
        }

        fn text(&self, _: Cycles) -> Option<Vec<String>> {
            Some(vec![if self.0 > 3.0 { "DEEP" } else { "SAFE" }.into()])
        }
    }
}

#[test]
fn a_kind_with_no_picture_gets_a_card_and_its_hazards_are_shown() {
    let attach: Attach = Box::new(|remote| {
        let mut diagram = Diagram::new("uno");
        diagram.add(Part::of_kind("dial", &gauge::KIND)).connect("dial:sense", "uno:7");
        remote.call(|session| session.edit(|board| board.wire(diagram))).unwrap().unwrap();
        Box::new(())
    });
    let launch = Launch { attach: Some(attach), ..on(EngineKind::Native) };
    let mut window = Window::with("a.bas", "PAUSE", launch);
    window.sees("dial: SAFE\n0 bar");
    select(&mut window, "dial");
    window.set("dial depth", 35.0);
    window.sees("dial: DEEP\n3.5 bar");
    window.click("dial stuck");
    window.sees("On a real board: part-timing");
    window.sees("has stuck");
}
