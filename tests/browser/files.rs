//! Files that come and go, and those that stay.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::page::Page;
use crate::{KNOB, desktop, open_knob};

const GREETER: &str = r#"
#include <avr/io.h>
int main(void) {
  UBRR0 = 103;
  UCSR0B = _BV(TXEN0);
  for (const char *next = "from C\n"; *next; next++) {
    loop_until_bit_is_set(UCSR0A, UDRE0);
    UDR0 = *next;
  }
  for (;;) {}
}
"#;

#[test]
#[ignore = "needs Chromium, and `cargo xtask web`"]
fn a_reload_keeps_an_edit_and_the_eeprom() {
    let mut page = Page::open();
    page.edit("? \"saved \"; 6 * 7\n");
    page.run();
    page.prints("saved 42");
    page.enter("SAVE");
    page.edit("? \"edited\"\n");
    page.reload();
    assert_eq!(page.value("Program"), "? \"edited\"\n");
    page.prints("edited");
    page.enter("LOAD");
    page.enter("RUN");
    page.prints("saved 42");
}

#[test]
#[ignore = "needs Chromium, and `cargo xtask web`"]
fn a_download_opens_on_the_desktop_and_in_another_browser() {
    let mut page = open_knob();
    page.edit(&KNOB.replace("knob", "dial"));
    let zip = page.download("knob.zip");
    assert!(desktop(&[&"run", &zip, &"--for", &"100ms"]).contains("dial 300."));

    page.take_fresh_profile();
    page.visit(&page.host.address());
    page.choose(&zip);
    page.prints("dial 300.");
    page.reload();
    page.prints("dial 300.");
    page.drop_file("cut.zip", &fs::read(zip).unwrap()[..200]);
    page.sees("cut.zip: it is not a zip, or is damaged");
}

#[test]
#[ignore = "needs Chromium, avr-gcc, and `cargo xtask web`"]
fn images_run_and_a_sketch_says_what_it_needs() {
    let mut page = Page::open();
    let (source, elf) = (page.write("hi.c", GREETER), page.folder.path().join("hi.elf"));
    let mut gcc = Command::new("avr-gcc");
    gcc.args(["-mmcu=atmega328p", "-Os", "-gdwarf-2", "-o"]).args([&elf, &source]);
    assert!(gcc.status().unwrap().success());
    page.drop_files(&[&elf]);
    page.prints("from C");

    let images = Path::new(env!("CARGO_MANIFEST_DIR")).join("firmware/uno/images");
    page.drop_files(&[&images.join("nanobasic.hex")]);
    page.prints("nanoBASIC");
    page.drop_file("cut.hex", ":1000");
    page.sees("cut.hex:1");

    page.drop_file("Blink.ino", "void setup() {}\nvoid loop() {}\n");
    page.sees("needs the desktop program to compile it");
}
