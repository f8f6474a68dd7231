//! Recordings become scenarios that are readable, that pass, and that notice a changed program.

use std::path::Path;

use unosim_board::circuit::{self, Diagram};
use unosim_board::live::Update;
use unosim_board::parts::{Kind, Net, Part};
use unosim_board::{
    Board, BoardTime, Cycles, EngineKind, Firmware, Input, Pin, Program, Reset, Setup, Signal,
    Source, Volts,
};
use unosim_scenario::{Recorder, Scenario, Verdict, examples};

/// A person is never on the millisecond.
fn at(milliseconds: u64) -> Cycles {
    Cycles::from_millis(milliseconds) - Cycles(777)
}

fn set(setting: &str) -> Input {
    Input::parse_setting(setting).unwrap()
}

fn typing(from: u64, text: &str) -> Vec<(u64, Input)> {
    (from..).step_by(90).zip(text.bytes().map(|key| Input::Keys(vec![key]))).collect()
}

fn passes(text: &str) -> bool {
    let scenario = Scenario::parse(text, Path::new("a.yaml")).unwrap();
    let play = |engine| scenario.play(&mut scenario.board(engine).unwrap(), |_, _| {}).verdict;
    scenario.engines().into_iter().all(|engine| play(engine) == Verdict::Passed)
}

fn record_on(board: &Board, inputs: &[(u64, Input)], end: u64) -> String {
    let mut recorder = Recorder::new(board);
    inputs.iter().for_each(|(time, input)| recorder.applied(at(*time), input));
    let text = recorder.scenario("A recording", Path::new("a.yaml"), at(end)).unwrap();
    println!("{text}");
    assert!(passes(&text));
    text
}

fn record(program: &str, inputs: &[(u64, Input)], end: u64) -> String {
    record_on(&Board::start(&Program::basic(program).unwrap()).unwrap(), inputs, end)
}

#[test]
fn a_session_reads_as_a_person_would_have_written_it() {
    let program = "? \"Level? \"; : INPUT L\nPWM 9,L\nWHILE !INP(2) : DELAY 5 : LOOP\nOUTP 13,1 : ? \"done\"\n";
    let inputs = [typing(200, "64\r"), vec![(1000, set("D2=high"))]].concat();
    let text = record(program, &inputs, 1200);
    let expected = r#"steps:
  - wait-serial: "Level? "
  - delay: {until: 380ms}
  - type: "64"
  - delay: 606ms
  - expect-pwm: {pin: D9, duty: 25.1%, frequency: 490.2Hz}
  - delay: {until: 1s}
  - set-pin: {pin: D2, value: high}
  - wait-pin: {pin: D13, value: high}
  - wait-serial: "done\n"
  - wait-serial: "OK\n"
  - delay: {until: 1.186s}
  - expect-pwm: {pin: D9, duty: 25.1%, frequency: 490.2Hz}
  - delay: {until: 1.2s}
  - expect-pin: {pin: D13, value: high}
"#;
    assert!(
        text.starts_with("name: A recording\nsource: |\n  ? \"Level? \"")
            && text.ends_with(expected)
    );
    for (right, wrong) in
        [("PWM 9,L", "PWM 9,L*2"), ("OUTP 13,1", "OUTP 13,0"), ("? \"done", "? \"over")]
    {
        assert!(!passes(&text.replace(right, wrong)), "{wrong}");
    }
}

#[test]
fn a_blink_is_recorded_with_its_timing() {
    let text = record("DO : OUTP 13,1 : DELAY 200 : OUTP 13,0 : DELAY 300 : LOOP", &[], 1600);
    assert!(!passes(&text.replace("DELAY 300", "DELAY 260")));
}

#[test]
fn a_drag_is_one_step_unless_the_board_answered_on_the_way() {
    let drag: Vec<_> =
        (1..=20).map(|step| (100 + 16 * step, set(&format!("A0={}", 40 * step)))).collect();
    let count = |text: String| text.matches("set-analog").count();
    assert_eq!(count(record("DO : PWM 9,ADC(0)/4 : DELAY 5 : LOOP", &drag, 700)), 1);
    assert_eq!(count(record("DO : ? ADC(0) : DELAY 50 : LOOP", &drag, 700)), 20);
}

#[test]
fn a_program_that_times_the_user_keeps_its_answer_and_its_engine() {
    let text = record("WHILE !INP(2) : N++ : LOOP : ? N", &[(300, set("D2=high"))], 400);
    assert!(text.contains("engines: [avr]"));
}

#[test]
fn errors_editing_saving_and_resets_are_recorded() {
    let board = Board::start(&Program::prompt(Firmware::Nanobasic32)).unwrap();
    let inputs = [
        typing(100, "? 1/1\x080\r"),
        vec![
            (1000, Input::Keys(b"PROG\r? 100000\r#\rSAVE !\r".into())),
            (1500, Input::Reset(Reset::Power)),
        ],
    ];
    let text = record_on(&board, &inputs.concat(), 4700);
    for step in [
        "firmware: nanobasic32",
        "\"Division by 0 error\"",
        "type: \"SAVE !\"",
        "reset: power",
        "expect-eeprom",
    ] {
        assert!(text.contains(step), "no {step}");
    }
}

#[test]
fn every_kind_of_input_and_the_boards_first_state_are_kept() {
    let mut servo = Part::new("my arm: 1", Kind::named("servo").unwrap());
    servo.nets[0] = Net::Pin(Pin::LED);
    let mut knob = Part::new("knob", Kind::named("potentiometer").unwrap());
    (knob.nets[0], knob.nets[2]) =
        (Net::Pin(unosim_board::parse_pin("A1").unwrap()), Net::Rail(Volts(1.1)));
    let setup =
        Setup { engine: Some(EngineKind::Native), seed: 9, parts: vec![knob], ..Setup::default() };
    let program = Program::basic("  DO : ? ADC(0)/100,ADC(1),RND(99) : DELAY 100 : LOOP").unwrap();
    let mut board = Board::new(&program, &setup).unwrap();
    board.apply(Input::WriteEeprom { address: 40, bytes: vec![1] }).unwrap();
    board.apply(set("A0=3.3V")).unwrap();
    let wave = Signal::Sine { low: Volts(1.0), high: Volts(4.0), period: Cycles::from_millis(700) };
    let inputs = [
        (
            150,
            Input::Connect {
                pin: unosim_board::parse_pin("A0").unwrap(),
                source: Source::Analog(wave),
            },
        ),
        (350, Input::Control { part: "knob".into(), name: "position".into(), value: 0.7 }),
        (450, Input::AddPart(servo)),
        (550, Input::RemovePart("my arm: 1".into())),
        (650, Input::Keys(vec![0xFF])),
    ];
    let text = record_on(&board, &inputs, 900);
    for step in [
        "seed: 9",
        "vcc: 1.1V",
        "set-eeprom",
        "volts: 3.3",
        "set-wave",
        "add-part",
        "remove-part",
        "[0xFF]",
    ] {
        assert!(text.contains(step), "no {step}");
    }
}

#[test]
fn what_was_rewound_over_is_forgotten() {
    let mut recorder = Recorder::new(&Board::start(&Program::basic("END").unwrap()).unwrap());
    let updates = [
        Update::Applied(at(100), set("D2=high").into()),
        Update::Applied(at(300), set("D3=high").into()),
        Update::Rewound { to: at(200), serial_bytes: 0 },
        Update::Branched,
        Update::Applied(at(250), set("D4=high").into()),
    ];
    updates.iter().for_each(|update| recorder.hear(update));
    let text = recorder.scenario("x", Path::new("a.yaml"), at(400)).unwrap();
    assert_eq!(["D2", "D3", "D4"].map(|pin| text.contains(pin)), [true, false, true]);
}

#[test]
fn a_saved_program_is_named_by_its_path_from_the_scenario() {
    let folder = tempfile::tempdir().unwrap();
    let (file, saved) = (folder.path().join("my lamp.bas"), folder.path().join("tests/lamp.yaml"));
    std::fs::write(&file, "? 1").unwrap();
    std::fs::create_dir(saved.parent().unwrap()).unwrap();
    let recorder = Recorder::new(
        &Board::start(&Program::open(&file, None, Firmware::default()).unwrap()).unwrap(),
    );
    recorder.save("Lamp", &saved, at(100)).unwrap();
    assert!(std::fs::read_to_string(&saved).unwrap().contains("program: ../my lamp.bas\n"));
    std::fs::write(&file, "? 2").unwrap();
    assert!(recorder.scenario("Lamp", &saved, at(100)).unwrap().contains("source: |\n  ? 1\n"));
}

#[test]
fn random_handling_of_every_example_plays_back() {
    let mut random = fastrand::Rng::with_seed(1);
    for example in examples::ALL {
        let board = example.scenario().unwrap().unwrap().board(None).unwrap();
        let mut time = 0;
        let inputs = std::iter::repeat_with(|| {
            time += random.u64(1..300);
            let input = match random.u8(..4) {
                0 => set(&format!("D2={}", random.u8(..2))),
                1 => set(&format!("A0={}", random.u16(..1024))),
                _ => Input::Keys(vec![*random.choice(b"12x\r\r\r\x03").unwrap()]),
            };
            (time, input)
        });
        let inputs: Vec<_> = inputs.take(8).collect();
        record_on(&board, &inputs, time + 200);
    }
}

#[test]
fn the_hosts_rate_is_recorded_as_a_key() {
    let mut board = Board::start(&Program::basic("? \"hello\"").unwrap()).unwrap();
    board.apply(Input::baud(115_200).unwrap()).unwrap();
    let text = record_on(&board, &[], 50);
    assert!(text.contains("\nbaud: 115200\n") && text.contains("hello"));
    assert_eq!(text.matches("baud").count(), 1);
}

#[test]
fn a_drawn_circuit_is_recorded_with_its_keys_and_its_displays() {
    let mut diagram = Diagram::new("nano");
    for (id, kind) in [("pad", "keypad"), ("bb", "breadboard"), ("lcd", "lcd1602")] {
        diagram.add(circuit::Part::new(id, kind));
    }
    diagram.add(circuit::Part::new("digit", "wokwi-7segment").with_attr("common", "cathode"));
    diagram.add(circuit::Part::new("up", "resistor").with_attr("value", "4k7"));
    diagram.add(circuit::Part::new("r", "resistor"));
    for wire in [
        "pad:R1 nano:GND",
        "pad:C1 bb:3t.a",
        "bb:3t.e nano:5",
        "nano:5 nano:6",
        "up:1 bb:3t.b",
        "up:2 nano:5V",
        "digit:B nano:2",
        "digit:C nano:3",
        "digit:COM.1 r:1",
        "r:2 nano:GND.2",
    ] {
        let (from, to) = wire.split_once(' ').unwrap();
        diagram.connect(from, to);
    }
    let program = Program::basic("WHILE INP(6) : LOOP : OUTP 2,1 : OUTP 3,1").unwrap();
    let mut board = Board::start(&program).unwrap();
    board.wire(diagram).unwrap();
    let key = board.circuit().part("pad").unwrap().placed().keys()[0].control;
    let press = |time, value| (time, set(&format!("pad.{key}={value}")));
    let text = record_on(&board, &[press(200, 1), press(300, 0), (400, set("A7=1V"))], 600);
    for line in
        ["board: nano", "set-analog: {pin: A7, volts: 1}", "{part-id: digit, lines: [\"1\"]}"]
    {
        assert!(text.contains(line), "no {line}");
    }
    assert!(!passes(&text.replace("OUTP 3,1", "OUTP 3,0")));
}

#[test]
fn a_laid_out_circuit_is_recorded_by_its_file_or_else_by_its_text() {
    let json = r#"{"parts": [
        {"type": "wokwi-arduino-uno", "id": "uno"}, {"type": "chip-x", "id": "odd"},
        {"type": "wokwi-potentiometer", "id": "knob", "left": 123.5, "top": 0}
    ], "connections": [["knob:SIG", "uno:A0", "gold", ["v10"]]]}"#;
    let folder = tempfile::tempdir().unwrap();
    let (file, path) = (folder.path().join("a.diagram.json"), folder.path().join("a.yaml"));
    let mut board = Board::start(&Program::basic("DELAY 5:? ADC(0)").unwrap()).unwrap();
    board.wire_netlist(unosim_parts::compile(Diagram::parse(json).unwrap()).unwrap().into());
    board.apply(set("knob.position=0.5")).unwrap();
    let recorder = Recorder::new(&board).with_files(None, Some(&file));

    std::fs::write(&file, json).unwrap();
    let text = recorder.scenario("Knob", &path, at(100)).unwrap();
    for line in ["diagram: a.diagram.json", "without: [odd]", "position, value: 0.5", "512"] {
        assert!(text.contains(line), "no {line} in {text}");
    }

    std::fs::write(&file, json.replace("A0", "A1")).unwrap();
    let text = recorder.scenario("Knob", &path, at(100)).unwrap();
    assert!(text.contains("123.5") && text.contains("512") && passes(&text), "{text}");
    assert!(!passes(&text.replace("uno:A0", "uno:A1")));
    let error = Scenario::parse(&text.replace("\"gold\"", "gold"), &path).unwrap_err();
    let line = text.lines().position(|line| line.contains("gold")).map(|index| index + 1);
    assert_eq!(error.problems[0].line, line);
}
