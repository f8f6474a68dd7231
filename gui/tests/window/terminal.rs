//! The serial terminal.

use egui::{Event, Key, Modifiers, OutputCommand, vec2};
use egui_kittest::kittest::Queryable;
use unosim_board::EngineKind;
use unosim_gui::{Launch, Start};

use crate::support::{ENGINES, Window, at_max_speed, on};

fn copied(window: &Window) -> String {
    let commands = &window.harness.output().platform_output.commands;
    let texts = commands.iter().filter_map(|command| match command {
        OutputCommand::CopyText(text) => Some(text.as_str()),
        _ => None,
    });
    texts.collect()
}

#[test]
fn the_firmwares_line_editor_works() {
    for engine in ENGINES {
        let mut window = Window::open(Launch { start: Start::Prompt, ..on(engine) });
        window.prints("OK");
        window.click("Serial terminal");
        window.type_text("? 6*9");
        window.press(Key::Backspace);
        window.type_text("7");
        (0..2).for_each(|_| window.press(Key::ArrowLeft));
        window.type_text("0");
        window.press(Key::Enter);
        window.prints("? 60*7\n420\nOK");
        window.press(Key::ArrowUp);
        window.press(Key::Enter);
        window.prints("420\nOK\n? 60*7\n420");
    }
}

#[test]
fn the_keyboard_leaves_it_both_ways_and_only_a_plain_tab_reaches_the_board() {
    let mut window = Window::basic("DO:K=INKEY(0):? \"key \";K:LOOP");
    let has_focus = |window: &Window| window.harness.get_by_label("Serial terminal").is_focused();
    window.click("Serial terminal");
    window.sees("Shift-Tab leaves");
    window.press(Key::Tab);
    window.prints("key 9");
    assert!(has_focus(&window));
    for (out, back) in [(Modifiers::SHIFT, Modifiers::NONE), (Modifiers::CTRL, Modifiers::SHIFT)] {
        for (modifiers, is_inside) in [(out, false), (back, true)] {
            window.harness.key_press_modifiers(modifiers, Key::Tab);
            window.harness.run_steps(3);
            assert_eq!(has_focus(&window), is_inside, "{modifiers:?}");
        }
    }
    window.type_text("A");
    window.prints("key 65");
    assert_eq!(window.terminal(), "key 9\nkey 65");
}

#[test]
#[ignore = "needs a Japanese font, such as fonts-vlgothic"]
fn japanese_is_drawn_with_a_font_of_the_system_in_the_editor_and_the_terminal() {
    let mut window = Window::basic("? \"「日本語」です\"");
    window.prints("「日本語」です");
    // A missing character is always the same box, so each must have a picture of its own.
    let mut pictures = std::collections::BTreeMap::<char, Vec<[u16; 2]>>::new();
    for shape in &window.harness.output().shapes {
        let egui::Shape::Text(text) = &shape.shape else { continue };
        for glyph in text.galley.rows.iter().flat_map(|row| &row.glyphs) {
            if "「日本語」です".contains(glyph.chr) {
                pictures.entry(glyph.chr).or_default().push(glyph.uv_rect.min);
            }
        }
    }
    assert!(pictures.len() == 7 && pictures.values().all(|it| it.len() == 2), "{pictures:?}");
    for (character, own) in &pictures {
        let others = pictures.iter().filter(|(other, _)| *other != character);
        assert!(others.flat_map(|(_, it)| it).all(|it| !own.contains(it)), "{character}");
    }
}

#[test]
fn a_paste_of_many_lines_loses_nothing() {
    for engine in ENGINES {
        let mut window = Window::open(Launch { start: Start::Prompt, ..at_max_speed(engine) });
        window.click("Serial terminal");
        let lines: String = (1..=200).map(|term| format!("A=A+{term}:DELAY 2\r\n")).collect();
        window.send(Event::Paste(lines + "? A\n"));
        window.prints("20100");
    }
}

#[test]
fn text_is_scrolled_back_to_selected_copied_and_cleared() {
    let mut window = Window::basic("FOR I=1 TO 300:? \"row \";I:NEXT");
    window.prints("row 300\nOK");
    window.click("Copy");
    let rows: String = (1..=300).map(|row| format!("row {row}\n")).collect();
    assert_eq!(copied(&window), rows + "OK");

    let bar = window.rect("Scrollback");
    window.drag(bar.center_bottom() - vec2(0.0, 2.0), bar.center_top());
    window.prints("row 1\nrow 2\n");
    let corner = window.rect("Serial terminal").min + vec2(8.0, 10.0);
    window.drag(corner, corner + vec2(200.0, 15.0));
    window.send(Event::Copy);
    assert_eq!(copied(&window), "row 1\nrow 2");

    window.click("Clear");
    window.until("it is blank", |window| window.terminal().is_empty());
}

#[test]
fn ctrl_c_breaks_into_a_flood() {
    let mut window = Window::with("a.bas", "DO:? \"flood\":LOOP", at_max_speed(EngineKind::Native));
    window.prints("flood");
    window.sees("TX light is on");
    window.click("Serial terminal");
    window.send(Event::Copy);
    window.prints("Break");
    window.sees("At the prompt");
}

#[test]
fn snh_moves_the_cursor_and_chooses_colours() {
    let mut window = Window::open(Launch::default());
    window.click("Examples");
    window.click("palette.snh");
    window.prints(&format!("{:42}colour 14 \n{:45}colour 15", "", ""));
    let ink = |shape: &egui::epaint::ClippedShape| match &shape.shape {
        egui::Shape::Text(text) if text.galley.text().starts_with(" colour") => {
            Some(text.galley.job.sections[0].format.color)
        }
        _ => None,
    };
    let mut inks: Vec<_> = window.harness.output().shapes.iter().filter_map(ink).collect();
    inks.dedup();
    assert!(inks.len() > 1, "{inks:?}");
}

#[test]
fn basic_gets_cr_and_echoes_for_itself_unless_local_echo_is_chosen() {
    let mut window = Window::open(Launch { start: Start::Prompt, ..on(EngineKind::Native) });
    window.prints("OK");
    assert!(window.texts().contains(&"Line ending: CR".into()));
    window.enter("? 6*7");
    window.prints("OK\n? 6*7\n42");
    for choice in ["Local echo", "Send whole lines"] {
        window.click("Line ending");
        window.click(choice);
    }
    window.click("Serial terminal");
    window.type_text("? 7*8");
    window.sees("To be sent: ? 7*8");
    window.press(Key::Enter);
    window.prints("OK\n? 7*8\n? 7*8\n56");
}
