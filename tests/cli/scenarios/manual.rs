//! The examples, the manual and the schema hold.

use std::fs;
use std::process::Command;

use serde_json::Value;
use unosim_scenario::examples;

use super::{PASSING, ours, test_everywhere};
use crate::support::{ENGINES, Folder};

fn page(name: &str) -> String {
    fs::read_to_string(ours("docs").join(name)).unwrap().replace('\r', "")
}

fn blocks(page: &str, language: &str) -> Vec<String> {
    let fenced = page.split("```").skip(1).step_by(2);
    fenced
        .filter_map(|block| block.strip_prefix(&format!("{language}\n")).map(str::to_owned))
        .collect()
}

/// The scenarios of the reference pages, each in a file.
fn reference_examples() -> (Folder, usize) {
    let (folder, examples) =
        (Folder::new(), blocks(&(page("scenarios.md") + &page("parts.md")), "yaml"));
    (0..)
        .zip(&examples)
        .for_each(|(index, text)| drop(folder.write(&format!("{index}.yaml"), text)));
    folder.write("settings.txt", "volume=3\n");
    (folder, examples.len())
}

fn schema() -> Value {
    serde_json::from_str(&Folder::new().unosim(&["schema"]).stdout).unwrap()
}

#[test]
fn every_scenario_that_we_ship_passes_on_every_engine_that_can_run_it() {
    let answer = test_everywhere(&Folder::new(), &[ours("scenarios").to_str().unwrap()]);
    answer.exits(0, &ENGINES.iter().map(|engine| &**engine).collect::<Vec<_>>());
    let ignored = answer.stderr.lines().filter(|line| line.contains("... ignored"));
    assert_eq!(ignored.filter(|line| !line.contains("languages")).count(), 0, "{}", answer.stderr);
    assert!(!answer.stderr.contains("warning"), "{}", answer.stderr);
}

#[test]
fn the_references_examples_pass_and_show_every_step() {
    let (folder, count) = reference_examples();
    test_everywhere(&folder, &[]).exits(0, &[&format!("ok. {} passed", count * ENGINES.len())]);
    let (reference, schema) = (page("scenarios.md"), schema());
    let examples = blocks(&reference, "yaml").concat();
    for step in schema["definitions"]["step"]["properties"].as_object().unwrap().keys() {
        assert!(examples.contains(&format!(" {step}:")), "no example of `{step}`");
    }
    for key in schema["properties"].as_object().unwrap().keys() {
        assert!(reference.contains(&format!("`{key}`")), "no word of `{key}`");
    }
}

#[test]
fn the_lessons_page_lists_each_lesson_and_their_links_lead_to_files() {
    let index = page("lessons.md");
    let lessons = examples::ALL.iter().filter(|it| it.group == examples::Group::Lessons);
    for lesson in lessons {
        let path = format!("lessons/{}.md", lesson.file_name.split('.').next().unwrap());
        assert!(index.contains(&format!("[{}]({path})", lesson.title)), "{path}");
        let text = page(&path);
        assert!(text.starts_with(&format!("# {}\n", lesson.title)), "{path}");
        for link in text.split("](").skip(1).filter_map(|rest| rest.split(')').next()) {
            assert!(ours("docs/lessons").join(link).is_file(), "{path}: {link}");
        }
    }
}

#[test]
fn the_workflows_command_leaves_its_reports() {
    let workflow = blocks(&page("ci.md"), "yaml").concat().replace("${{ matrix.shard }}", "1");
    let command = workflow.lines().find_map(|line| line.split_once("run: unosim ")).unwrap().1;
    let folder = Folder::with("scenarios/a.yaml", PASSING);
    folder.unosim(&command.split(' ').collect::<Vec<_>>()).exits(0, &["2 passed"]);
    assert!(
        !folder.read("reports/junit.xml").is_empty()
            && !folder.read("reports/a.avr.vcd").is_empty()
    );
}

#[test]
fn the_committed_parts_reference_is_the_codes() {
    let is_current =
        page("parts-reference.md") == Folder::new().unosim(&["parts", "--markdown"]).stdout;
    assert!(is_current, "run `cargo run -- parts --markdown > docs/parts-reference.md`");
}

#[test]
#[ignore = "needs arduino-builder"]
fn every_part_works_end_to_end_with_a_driver_of_our_own() {
    let folder = Folder::new();
    for family in ours("tests/parts").read_dir().unwrap() {
        let answer = folder.unosim(&["test", family.unwrap().path().to_str().unwrap()]);
        answer.exits(0, &["0 failed; 0 ignored"]);
        assert!(!answer.stderr.contains("warning"), "{}", answer.stderr);
    }
}

#[test]
fn the_committed_schema_is_the_codes() {
    let committed: Value = serde_json::from_str(&page("scenario.schema.json")).unwrap();
    assert!(committed == schema(), "run `cargo run -- schema > docs/scenario.schema.json`");
}

#[test]
#[ignore = "needs python3-jsonschema and python3-yaml"]
fn a_validator_takes_our_scenarios_and_refuses_wrong_ones() {
    const PRINT_INVALID: &str = "
import json, jsonschema, pathlib, sys, yaml
schema: dict = json.load(open(sys.argv[1]))
jsonschema.Draft7Validator.check_schema(schema)
for folder in sys.argv[2:]:
    for path in sorted(pathlib.Path(folder).rglob('*.yaml')):
        if not jsonschema.Draft7Validator(schema).is_valid(yaml.safe_load(path.read_bytes())):
            print(path.stem)
";
    let (folder, _) = reference_examples();
    let wrong = [
        "dealy: 1s",
        "delay: 100",
        "wait-pin: {pin: 3}",
        "set-pin: {pin: A6, value: 1}",
        "{delay: 1s, reset: power}",
    ];
    (0..).zip(wrong).for_each(|(index, step)| {
        drop(folder.write(&format!("wrong{index}.yaml"), format!("steps: [{step}]")))
    });
    let mut python = Command::new("/usr/bin/python3");
    python.args(["-c", PRINT_INVALID]).args([
        ours("docs/scenario.schema.json"),
        ours("scenarios"),
        folder.path().into(),
    ]);
    let output = python.output().unwrap();
    let invalid = String::from_utf8_lossy(&output.stdout);
    assert_eq!(invalid, "wrong0\nwrong1\nwrong2\nwrong3\nwrong4\n", "{output:?}");
}
