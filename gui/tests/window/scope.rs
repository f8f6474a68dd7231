//! The scope and the plot.

use std::fs;

use egui::{Key, PointerButton, Shape, vec2};
use egui_kittest::kittest::Queryable;
use unosim_board::EngineKind;
use unosim_gui::{Launch, Start};

use crate::support::{ENGINES, Window, on, paused};

#[test]
fn the_scope_zooms_measures_between_edges_and_exports() {
    let program = "DELAY 200:OUTP 7,1:DELAY 100:OUTP 7,0:DELAY 300\nEND";
    let mut window = Window::with("a.bas", program, paused(EngineKind::Native));
    window.click("Breakpoint at line 2");
    window.click("Run");
    window.sees("Paused at line 2");
    window.click("Scope");
    window.sees("Trace of D7: 2 edges");
    assert!(!window.shows("Trace of D8"));
    window.click("Pins in the scope");
    window.click("D8");
    window.press(Key::Escape);
    window.sees("Trace of D8: 0 edges");

    (0..3).for_each(|_| window.click("Zoom the scope in"));
    window.sees("The view spans 500 ms");
    let graph = window.rect("Waveforms");
    window.drag(graph.left_center() + vec2(2.0, 0.0), graph.right_center() + vec2(20_000.0, 0.0));
    window.click("Cursors");
    window.sees("A to B: 100");
    let cursor = window.rect("Cursor A").center();
    window.drag(cursor, graph.left_center());
    window.sees("A at 0.000000 s");

    window.click("Export VCD…");
    window.choose(&window.path("a.vcd"));
    window.sees("Saved a.vcd");
    let vcd = fs::read_to_string(window.path("a.vcd")).unwrap();
    let code = vcd.lines().find(|line| line.contains(" D7 ")).unwrap().split(' ').nth(3).unwrap();
    let levels: String = vcd.lines().filter_map(|line| line.strip_suffix(code)).collect();
    assert_eq!(levels, "010");
}

#[test]
fn the_scope_shows_an_analog_input_once_it_is_moved() {
    let mut window = Window::basic("");
    window.click("Scope");
    window.sees("No pin has moved yet");
    window.slide("A3 slider", 0.25);
    window.sees("Trace of A3");
}

#[test]
fn a_greater_duty_is_drawn_fuller_up_to_100_percent() {
    let program = "FOR D=0 TO 255 STEP 85:PWM 9,D:DELAY 1000:NEXT\nEND";
    let launch = Launch { speed: unosim_board::live::Speed::Max, ..paused(EngineKind::Native) };
    let mut window = Window::with("a.bas", program, launch);
    window.click("Breakpoint at line 2");
    window.click("Run");
    window.sees("Paused at line 2");
    window.click("Scope");
    window.sees("Trace of D9");
    let lane = window.harness.get_by_label_contains("Trace of D9").rect();
    let ink_at = |share: f32| -> f32 {
        let x = lane.lerp_inside(vec2(share, 0.0)).x;
        let fills = window.harness.output().shapes.iter().filter_map(|it| match &it.shape {
            Shape::Rect(it) if lane.contains_rect(it.rect) && it.rect.x_range().contains(x) => {
                Some(it.rect.height() * f32::from(it.fill.a()))
            }
            _ => None,
        });
        fills.sum()
    };
    let inks = [0.13, 0.38, 0.63, 0.88].map(ink_at);
    assert!(inks.is_sorted_by(|less, more| less < more), "{inks:?}");
}

fn decode(window: &mut Window, bus: &str) {
    window.click("Scope");
    window.click("Decode");
    window.click(bus);
}

fn set(window: &mut Window, setting: &str, value: &str) {
    window.click(setting);
    window.click(value);
}

#[test]
fn serial_is_decoded_both_ways_and_a_band_of_bytes_is_zoomed_to() {
    for engine in ENGINES {
        let program = "? \"Hello, world\":DO:K=INKEY(0):LOOP";
        let mut window = Window::with("a.bas", program, on(engine));
        window.prints("Hello, world");
        decode(&mut window, "Serial");
        window.sees("world\\r\\n");
        assert!(!window.shows("Bytes on TX: Hello"));
        window.click("Earlier bytes");
        window.sees("Bytes on TX: Hello");
        window.click("Follow");
        window.click("Serial terminal");
        window.type_text("ok");
        window.sees("Bytes on RX: ok");

        window.pause();
        (0..8).for_each(|_| window.click("Zoom the scope out"));
        window.click("Follow");
        let graph = window.rect("Waveforms");
        window.drag(graph.left_top() + vec2(2.0, 2.0), graph.right_top() + vec2(1e6, 2.0));
        window.sees("Bytes on TX: Hello, world");
        let wide = window.after("The view spans ");
        let band = window.harness.get_by_label_contains("Bytes on TX").rect().left_center();
        window.harness.hover_at(band);
        window.harness.run_steps(2);
        for pressed in [true, false] {
            window.mouse(band + vec2(3.0, 0.0), PointerButton::Primary, pressed);
        }
        window.stops_seeing(&format!("The view spans {wide}"));
        assert!(window.after("Bytes on TX: ").contains("Hello, w"));
        set(&mut window, "Baud rate", "57600 baud");
        window.stops_seeing("Bytes on TX: Hello");
    }
}

#[test]
fn a_shift_register_that_basic_drives_is_decoded_on_the_pins_that_are_chosen() {
    let program = "DELAY 5:B=0xC5:GOSUB 10:B=1:GOSUB 10:? \"sent\":END\n\
                   10 FOR I=7 TO 0 STEP -1:OUTP 2,(B>>I)&1:OUTP 3,1:OUTP 3,0:NEXT:RETURN";
    let mut window = Window::basic(program);
    window.prints("sent");
    decode(&mut window, "SPI");
    window.sees("No bytes yet");
    set(&mut window, "MOSI pin", "MOSI D2");
    set(&mut window, "SCK pin", "SCK D3");
    window.sees("Bytes on MOSI: C5, 01");
    set(&mut window, "SPI mode", "Mode 0, LSB");
    window.sees("Bytes on MOSI: A3, 80");
}

#[test]
#[ignore = "needs arduino-builder"]
fn the_chips_own_buses_are_decoded_in_the_format_of_their_registers() {
    let sketch = r#"#include <SPI.h>
#include <Wire.h>
void setup() {
  Wire.begin();
  Wire.beginTransmission(0x68); Wire.write(8); Wire.write(0xA5); Wire.endTransmission();
  delay(50);
  Wire.beginTransmission(0x68); Wire.write(8); Wire.endTransmission(false);
  Wire.requestFrom(0x68, 1);
  SPI.begin();
  SPI.beginTransaction(SPISettings(8000000, LSBFIRST, SPI_MODE3));
  delay(50);
  SPI.transfer(0xC5); SPI.transfer(0x01);
  Serial.begin(9600, SERIAL_7E1);
  Serial.print("done");
}
void loop() {}
"#;
    let diagram = r#"{"version": 1,
  "parts": [{"type": "wokwi-arduino-uno", "id": "uno"}, {"type": "wokwi-ds1307", "id": "rtc"}],
  "connections": [["rtc:SDA", "uno:A4", "", []], ["rtc:SCL", "uno:A5", "", []],
    ["rtc:5V", "uno:5V", "", []], ["rtc:GND", "uno:GND.1", "", []], ["uno:11", "uno:12", "", []]]}"#;
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("a.ino"), sketch).unwrap();
    fs::write(folder.path().join("a.diagram.json"), diagram).unwrap();
    let start = Start::File(folder.path().join("a.ino"));
    let mut window = Window::open_in(folder, Launch { start, ..on(EngineKind::Avr) });
    window.prints("done");
    decode(&mut window, "Serial");
    for text in ["Baud rate: 9600 baud", "Frame: 7E1", "Bytes on TX: done"] {
        window.sees(text);
    }
    decode(&mut window, "I²C");
    window.sees("Bytes on I²C: Start, Write 68, 08, Start, Read 68, A5 NACK, Stop");
    window.click("Earlier bytes");
    window.sees("Bytes on I²C: Start, Write 68, 08, A5, Stop");
    decode(&mut window, "SPI");
    for text in ["Mode 3, LSB", "Bytes on MOSI: C5, 01", "Bytes on MISO: C5, 01"] {
        window.sees(text);
    }
}

#[test]
fn the_plot_names_the_numbers_that_are_printed() {
    let mut window = Window::basic("PAUSE:FOR I=1 TO 20:? \"side \";I;\" area \";I*I:NEXT");
    window.click("Plot");
    window.sees("No numbers yet");
    window.enter("");
    window.sees("side: 20");
    window.sees("area: 400");
}
