//! The built-in examples.

use unosim_board::{Firmware, Lang, Program};
use unosim_scenario::examples::{ALL, Example, FILES, Group, named};
use unosim_scenario::{Scenario, StandIns, Verdict};

/// With the sketches and the lessons' starting points.
fn programs(extension: &str) -> impl Iterator<Item = &'static Example> {
    FILES.iter().filter(move |(name, _)| name.ends_with(extension)).filter_map(|it| named(it.0))
}

fn is_start(example: &Example) -> bool {
    example.group == Group::Lessons && !example.file_name.contains(".solution.")
}

fn scenario(example: &Example, program: Option<Program>, diagram: Option<String>) -> Scenario {
    let mut stand_ins = StandIns::default();
    (stand_ins.program, stand_ins.diagram) = (program, diagram);
    example.read_scenario(example.scenario_text.unwrap(), stand_ins).unwrap()
}

/// What failed on each engine. A run that passes must give no warning.
fn failures(scenario: &Scenario) -> Vec<Option<String>> {
    let play = |engine| {
        let outcome = scenario.play(&mut scenario.board(engine).unwrap(), |_, _| {});
        let Verdict::Failed(failure) = outcome.verdict else {
            assert_eq!((outcome.verdict, outcome.warnings), (Verdict::Passed, Vec::new()));
            return None;
        };
        Some(failure.to_string())
    };
    scenario.engines().into_iter().map(play).collect()
}

/// Says what is wrong, unless a starting point fails and anything else passes.
fn surprise(example: &Example, program: Option<Program>) -> Option<String> {
    let failures = failures(&scenario(example, program, None));
    let wrong = failures.into_iter().find(|failure| failure.is_some() != is_start(example))?;
    Some(format!("{}: {}", example.file_name, wrong.unwrap_or("it passes".into())))
}

#[test]
fn every_example_has_a_description_and_a_scenario_that_needs_no_file() {
    assert!(ALL.iter().filter(|example| example.group == Group::Lessons).count() >= 12);
    for example in ALL {
        let scenario = example.scenario().expect(example.file_name).unwrap();
        assert_eq!(scenario.name(), example.title);
        assert_eq!(example.program().unwrap().text(), Some(example.text));
        assert!(example.group == Group::Languages || !example.description.is_empty());
    }
}

#[test]
fn check_has_nothing_to_say_of_the_basic_examples() {
    for example in programs(".bas") {
        let findings = Lang::Basic.check(example.text, &Firmware::default()).findings;
        assert_eq!(findings, [], "{}", example.file_name);
    }
}

#[test]
fn every_program_for_the_board_has_a_diagram_with_a_place_for_each_part() {
    for example in programs(".bas").chain(programs(".ino")) {
        let text = example.diagram_text().expect(example.file_name);
        let json: serde_json::Value = serde_json::from_str(text).unwrap();
        for part in json["parts"].as_array().unwrap() {
            assert!(part["left"].is_number() && part["top"].is_number(), "{part}");
        }
    }
}

#[test]
fn in_basic_each_lesson_fails_as_it_starts_and_passes_when_solved() {
    let lessons: Vec<_> = programs(".bas").filter(|it| it.group == Group::Lessons).collect();
    assert_eq!(lessons.iter().filter(|it| is_start(it)).count() * 2, lessons.len());
    assert!(lessons.iter().all(|lesson| lesson.sketch().is_some()));
    let surprises: Vec<_> = lessons.iter().filter_map(|it| surprise(it, None)).collect();
    assert!(surprises.is_empty(), "{}", surprises.join("\n"));
}

#[test]
#[ignore = "needs arduino-builder"]
fn as_a_sketch_each_lesson_fails_as_it_starts_and_all_else_passes() {
    // One file serves for all, so that the core is compiled once.
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("example.ino");
    let surprise = |sketch: &Example| {
        std::fs::write(&path, sketch.text).unwrap();
        let program = Program::open(&path, None, Firmware::default()).unwrap();
        assert_eq!(program.compiler_warnings(), [], "{}", sketch.file_name);
        surprise(sketch, Some(program))
    };
    assert!(programs(".ino").count() >= 24);
    let surprises: Vec<_> = programs(".ino").filter_map(surprise).collect();
    assert!(surprises.is_empty(), "{}", surprises.join("\n"));
}

#[test]
fn the_hunt_fails_while_any_one_hazard_is_left() {
    let solution = named("15-hazards.solution.bas").unwrap();
    let text = solution.diagram_text().unwrap();
    for (cure, mistake, hazard) in [
        (r#""220""#, r#""10""#, "overcurrent"),
        (r#""pull-up:2", "uno:5V""#, r#""pull-up:2", "pull-up:1""#, "floating-read"),
        (r#""knob:VCC", "uno:5V""#, r#""uno:IOREF", "uno:5V""#, "unpowered"),
    ] {
        assert!(text.contains(cure), "{cure}");
        for failure in failures(&scenario(solution, None, Some(text.replace(cure, mistake)))) {
            assert!(
                failure.as_ref().is_some_and(|it| it.contains(hazard)),
                "{hazard}: {failure:?}"
            );
        }
    }
}

#[test]
fn each_scenario_fails_a_program_with_a_mistake() {
    let mistakes = [
        ("autorun.bas", "DELAY 100", "DELAY 150"),
        ("barrier.bas", "1 + O", "1"),
        ("blink.bas", "DELAY 500", "DELAY 510"),
        ("button.bas", "L = !L", "L = 1"),
        ("fade.bas", "STEP -5", "STEP 5"),
        ("joystick.bas", "Y > 768", "Y > 500"),
        ("keypad.bas", "L = K :", "L = 0 :"),
        ("lcd.bas", "0xC0 :", "0x80 :"),
        ("night-light.bas", "255 - L / 4", "L / 4"),
        ("seven-segment.bas", "DELAY 4", "DELAY 400"),
        ("traffic-light.bas", "L = 4", "L = 5"),
        ("01-output.solution.bas", "DELAY 800", "DELAY 500"),
        ("03-order.solution.bas", "OUTP 11, 0", "OUTP 11, 1"),
        ("03-order.solution.bas", "DELAY 1000", "DELAY 100"),
        ("04-variables.solution.bas", "N + 5", "N * 2 + 5"),
        ("05-input.solution.bas", "= 0 THEN", "= 1 THEN"),
        ("06-repeat.solution.bas", "TO 5", "TO 6"),
        ("06-repeat.solution.bas", "; I", "; 1"),
        ("07-pwm.solution.bas", "STEP -5", "STEP -51"),
        ("08-adc.solution.bas", "K / 4", "K"),
        ("09-serial.solution.bas", "N > 5", "N > 4"),
        ("09-serial.solution.bas", "N > 5", "N > 6"),
        ("10-timing.solution.bas", "  IF INP", "  DELAY 500\n  IF INP"),
        ("11-servo.solution.bas", "INP(2) = 0", "INP(2) = 1"),
        ("12-distance.solution.bas", "D < 100", "D < 50"),
        ("13-lcd.solution.bas", "GOSUB 200\n", ""),
        ("14-power.solution.bas", "F = 300", "F = 30"),
        ("16-testing.solution.bas", "T < 18", "T <= 18"),
        ("16-testing.solution.bas", "T > 22", "T >= 22"),
    ];
    for (name, right, wrong) in mistakes {
        let example = named(name).unwrap();
        assert!(example.text.contains(right), "{name}");
        let mutant = Program::basic(&example.text.replace(right, wrong)).unwrap();
        let failures = failures(&scenario(example, Some(mutant), None));
        assert!(failures.iter().all(Option::is_some), "{name} passes with `{wrong}`");
    }
}
