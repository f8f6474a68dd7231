//! Drives the page of `cargo xtask web` in Chromium. Every test also fails if the page asks another
//! host for anything, or has a fault.
#![cfg(unix)]

mod chromium;
mod files;
mod host;
mod links;
mod loading;
mod page;
mod running;

use std::ffi::OsStr;
use std::process::Command;

/// Prints where its potentiometer stands, each time that changes.
const KNOB: &str = "S = -1\nDO\n  V = ADC(0)\n  IF V <> S THEN ? \"knob \"; V; \".\" ENDIF\n  S = V\n  DELAY 20\nLOOP\n";

const KNOB_DIAGRAM: &str = r#"{
  "version": 1,
  "parts": [
    {"type": "wokwi-arduino-uno", "id": "uno"},
    {"type": "wokwi-slide-potentiometer", "id": "pot", "top": 240, "attrs": {"value": "300"}}
  ],
  "connections": [
    ["pot:SIG", "uno:A0", "green", []],
    ["pot:VCC", "uno:5V", "red", []],
    ["pot:GND", "uno:GND.2", "black", []]
  ]
}"#;

fn open_knob() -> page::Page {
    let mut page = page::Page::open();
    let files = [page.write("knob.bas", KNOB), page.write("diagram.json", KNOB_DIAGRAM)];
    page.drop_files(&[&files[0], &files[1]]);
    page.prints("knob 300.");
    page
}

/// What the desktop program prints, which must succeed.
fn desktop(args: &[&dyn AsRef<OsStr>]) -> String {
    let output = Command::new(env!("CARGO_BIN_EXE_unosim")).args(args).output().unwrap();
    assert!(output.status.success(), "{output:?}");
    String::from_utf8(output.stdout).unwrap().replace('\r', "")
}
