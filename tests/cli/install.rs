//! Getting started: the binary far from its checkout, starter folders, completions and help.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::avr::tool;
use crate::support::Folder;

const CHECKOUT: &str = env!("CARGO_MANIFEST_DIR");
const SCRATCH: &str = env!("CARGO_TARGET_TMPDIR");

/// Runs cargo in the checkout, with its compiled crates in `build`. It leaves its binary
/// elsewhere, so that the one under test is not replaced.
fn cargo(build: &Path, args: &[&str]) -> String {
    let output = Command::new(env!("CARGO"))
        .args(args)
        .current_dir(CHECKOUT)
        .env("CARGO_BUILD_BUILD_DIR", build)
        .env("CARGO_TARGET_DIR", Path::new(SCRATCH).join(args[0]))
        .output()
        .unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

#[track_caller]
fn assert_works_by_itself(binary: &Path) {
    let folder = Folder::new();
    let unosim = |args: &[&str]| tool(&folder, binary.to_str().unwrap(), args);
    unosim(&["new", "lamp"]).exits(0, &[]);
    unosim(&["test", "lamp"]).exits(0, &[]);
    unosim(&["examples", "tour"]).exits(0, &[]);
    unosim(&["test", "tour", "--engine", "native"]).exits(0, &[]);
    let answer = unosim(&["lamp/main.bas", "--set", "A0=7"]);
    answer.prints("Hello from the UNO\nA0 reads 7\nDone\n");
    answer.exits(0, &["no window"]);
}

fn files(folder: &Path) -> Vec<PathBuf> {
    fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect()
}

#[test]
#[ignore = "needs a git checkout, and builds the last commit"]
fn cargo_installs_it_from_git() {
    let root = Folder::new();
    let url = format!("file://{CHECKOUT}");
    let place = ["--git", &url, "unosim", "--root", root.path().to_str().unwrap()];
    let args = [&["install", "--locked", "--no-default-features", "--debug"], &place[..]].concat();
    // In a shared build folder, cargo would take the commit's crates for the working tree's.
    cargo(&root.path().join("build"), &args);
    let installed = files(&root.path().join("bin"));
    assert_eq!(installed.len(), 1);
    assert_works_by_itself(&installed[0]);
}

#[test]
#[ignore = "needs tar, and builds the binary again"]
fn the_release_archive_holds_a_binary_its_examples_and_its_licences() {
    let folder = Folder::new();
    let out = folder.path().to_str().unwrap();
    let args = ["xtask", "dist", "--no-default-features", "--profile", "dev", "--out", out];
    let archive = cargo(Path::new(SCRATCH).parent().unwrap(), &args);
    tool(&folder, "tar", &["xzf", archive.trim(), "--strip-components=1"]).exits(0, &[]);
    let binary = folder.path().join("unosim");
    assert_works_by_itself(&binary);
    tool(&folder, binary.to_str().unwrap(), &["check", "firmware/uno/images/nanobasic.hex"])
        .exits(0, &["ok"]);
    for (file, text) in [
        ("LICENSE-MIT", "Permission is hereby granted"),
        ("THIRD-PARTY.txt", "\ngdbstub-"),
        ("completions/_unosim", "#compdef unosim"),
        ("docs/install.md", "cargo install"),
    ] {
        assert!(String::from_utf8_lossy(&folder.read(file)).contains(text), "{file}");
    }
    assert!(files(&folder.path().join("scenarios")).len() > 2);
}

#[test]
fn a_starter_is_clean_and_its_scenario_tests_it() {
    let folder = Folder::new();
    folder.unosim(&["new", "my work/first: try"]).exits(0, &["unosim test 'my work/first: try'"]);
    folder.unosim(&["new", "lamp"]).prints("");
    folder.unosim(&["check", "lamp/main.bas", "lamp/main.yaml"]).exits(0, &["main.bas: ok"]);
    folder.unosim(&["test"]).exits(0, &[]);
    let program = String::from_utf8(folder.read("lamp/main.bas")).unwrap();
    folder.write("lamp/main.bas", program.replace("250", "200"));
    folder.unosim(&["test", "lamp"]).exits(1, &[]);
}

#[test]
#[ignore = "needs arduino-builder"]
fn a_starter_sketch_passes_its_scenario() {
    let folder = Folder::new();
    folder.unosim(&["new", "Lamp.v2", "--sketch"]).exits(0, &["Lamp.v2.ino"]);
    folder.unosim(&["test", "Lamp.v2"]).exits(0, &[]);
}

#[test]
fn only_a_new_or_an_empty_folder_is_written_into() {
    let folder = Folder::with("taken/main.bas", "mine");
    for command in ["new", "examples"] {
        folder.unosim(&[command, "taken"]).exits(2, &["taken: it exists already"]);
        folder.unosim(&[command, "taken/main.bas"]).exits(2, &["exists already"]);
        folder.unosim(&[command, "taken/main.bas/inside"]).exits(2, &["cannot write"]);
        fs::create_dir(folder.path().join(command)).unwrap();
        folder.unosim(&[command, command]).exits(0, &[]);
    }
    assert_eq!(folder.read("taken/main.bas"), b"mine");
}

#[test]
fn every_listed_example_is_written_out_and_loads() {
    let folder = Folder::new();
    let list = folder.unosim(&["examples"]).stdout;
    folder.unosim(&["examples", "."]).exits(0, &[]);
    let rows = list.lines().filter(|line| line.starts_with(' '));
    let names: Vec<_> = rows.filter_map(|row| row.split_whitespace().next()).collect();
    assert!(names.len() > 5, "{list}");
    for name in names {
        let scenario = Path::new(&name.replace(".solution", "")).with_extension("yaml");
        folder.unosim(&["check", scenario.to_str().unwrap()]).exits(0, &[]);
    }
}

#[test]
fn each_shell_gets_a_script_that_knows_the_options() {
    let folder = Folder::new();
    for shell in ["bash", "elvish", "fish", "powershell", "zsh"] {
        let script = folder.unosim(&["completions", shell]).stdout;
        assert!(script.contains("eeprom") && script.contains("junit"), "{shell}: {script}");
    }
    folder.unosim(&["completions", "csh"]).exits(2, &["bash"]);
}

#[test]
#[ignore = "needs bash"]
fn bash_completes_commands_options_and_their_values() {
    let folder = Folder::new();
    folder.write("script", folder.unosim(&["completions", "bash"]).stdout);
    let complete = r#". ./script; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1))
        _unosim unosim "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"; echo -n "${COMPREPLY[*]}""#;
    for (line, offered) in [
        ("unosim che", "check"),
        ("unosim run --ee", "--eeprom"),
        ("unosim test --engine n", "native"),
        ("unosim --lang atto-", "atto-plus atto-minus"),
    ] {
        let args: Vec<_> = ["-c", complete, "bash"].into_iter().chain(line.split(' ')).collect();
        tool(&folder, "bash", &args).prints(offered);
    }
}

#[test]
fn every_commands_help_has_examples() {
    let folder = Folder::new();
    let overview = folder.unosim(&["--help"]).stdout;
    assert!(overview.contains("Examples:\n  unosim "), "{overview}");
    let rows = overview.split_once("Commands:\n").unwrap().1.split_once("\n\n").unwrap().0;
    let commands = rows.lines().filter_map(|row| row.split_whitespace().next());
    for command in commands.filter(|command| *command != "help") {
        let help = folder.unosim(&[command, "--help"]).stdout;
        let examples = help.split_once("Examples:\n").unwrap_or_default().1;
        assert!(examples.contains(&format!("unosim {command}")), "{help}");
    }
}
