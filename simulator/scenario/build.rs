//! Embeds the files under `scenarios/`, and lists their programs for `examples`.

#![allow(clippy::disallowed_methods, reason = "it runs on the host, even for a web page")]

use std::collections::BTreeMap;
use std::error::Error;
use std::fmt::Write;
use std::path::Path;
use std::{env, fs};

const GROUPS: [(&str, &str); 3] =
    [("Lessons", "lessons"), ("Examples", ""), ("Languages", "languages")];
const PROGRAMS: [&str; 6] = [".bas", ".ino", ".nano7", ".atto", ".snh", ".regvm"];
const COMPANIONS: [&str; 2] = [".yaml", ".diagram.json"];
const COMMENT_MARKS: [&str; 6] = ["'", "//", "#", ";", "REM ", "--"];

/// Texts by their files' names.
type Files = BTreeMap<String, String>;

fn main() -> Result<(), Box<dyn Error>> {
    let root = Path::new(&env::var("CARGO_MANIFEST_DIR")?).join("../../scenarios");
    println!("cargo::rerun-if-changed={}", root.display());
    let [mut all, mut others, mut embedded] = [const { String::new() }; 3];
    for (group, folder) in GROUPS {
        let files = read(&root.join(folder))?;
        for (name, text) in &files {
            writeln!(embedded, "({name:?}, {text:?}),")?;
            if PROGRAMS.iter().any(|ending| name.ends_with(ending)) {
                let is_start = group == "Lessons" && !name.contains(".solution.");
                let list = if is_start || name.ends_with(".ino") { &mut others } else { &mut all };
                writeln!(list, "{},", example(group, name, &files))?;
            }
        }
    }
    for (name, list) in [("all.rs", all), ("others.rs", others), ("files.rs", embedded)] {
        fs::write(Path::new(&env::var("OUT_DIR")?).join(name), format!("&[\n{list}]"))?;
    }
    Ok(())
}

fn read(folder: &Path) -> std::io::Result<Files> {
    let mut files = Files::new();
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        let name = entry.file_name().to_string_lossy().into_owned();
        if PROGRAMS.iter().chain(&COMPANIONS).any(|ending| name.ends_with(ending)) {
            files.insert(name, fs::read_to_string(entry.path())?.replace("\r\n", "\n"));
        }
    }
    Ok(files)
}

fn example(group: &str, file_name: &str, files: &Files) -> String {
    let (text, scenario) = (&files[file_name], scenario(file_name, files));
    let mut lines = scenario.iter().flat_map(|text| text.lines());
    let name = lines.find_map(|line| line.strip_prefix("name:"));
    let title = name.map_or(file_name, |name| name.trim().trim_matches(['"', '\'']));
    // SNH's opening comment has no mark.
    let opening = text.lines().next().filter(|_| file_name.ends_with(".snh"));
    let description = opening.or_else(|| text.lines().find_map(comment)).unwrap_or_default();
    format!(
        "Example {{ group: Group::{group}, file_name: {file_name:?}, title: {title:?}, \
         description: {description:?}, text: {text:?}, scenario_text: {scenario:?} }}"
    )
}

/// Programs of one name share a scenario. Each gets a copy that names it and its own diagram.
fn scenario(program: &str, files: &Files) -> Option<String> {
    let (name, stem) = (program.split_once('.')?.0, program.rsplit_once('.')?.0);
    let diagrams = [stem, name].map(|stem| format!("{stem}.diagram.json"));
    let diagram = diagrams.iter().find(|name| files.contains_key(*name));
    let own = |line: &str| match (line.split_once(':'), diagram) {
        (Some(("program", _)), _) => format!("program: {program}\n"),
        (Some(("diagram", _)), Some(diagram)) => format!("diagram: {diagram}\n"),
        _ => format!("{line}\n"),
    };
    Some(files.get(&format!("{name}.yaml"))?.lines().map(own).collect())
}

fn comment(line: &str) -> Option<&str> {
    let mark = COMMENT_MARKS.into_iter().find(|mark| line.starts_with(mark))?;
    Some(line.trim_start_matches(mark).trim())
}
