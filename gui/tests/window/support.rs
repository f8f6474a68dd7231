//! A window without a screen, and a user to work it.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use egui::{Event, Key, Modifiers, PointerButton, Pos2, Rect, Role, vec2};
use egui_kittest::kittest::{NodeT, Queryable, by};
use egui_kittest::{Harness, Node};
use tempfile::TempDir;
use unosim_board::live::Speed;
use unosim_board::{Board, EngineKind, Setup};
use unosim_gui::{App, Extras, Launch, Start};

/// Only keeps a hang from lasting for ever; no test depends on speed.
const PATIENCE: Duration = Duration::from_secs(120);

pub const ENGINES: [EngineKind; 2] = [EngineKind::Native, EngineKind::Avr];
pub const SCREEN: egui::Vec2 = vec2(1366.0, 768.0);

pub struct Window {
    pub harness: Harness<'static, Option<App>>,
    pub folder: TempDir,
}

pub fn on(engine: EngineKind) -> Launch {
    Launch {
        setup: Setup { engine: Some(engine), echo: true, ..Setup::default() },
        ..Launch::default()
    }
}

pub fn paused(engine: EngineKind) -> Launch {
    Launch { paused: true, ..on(engine) }
}

pub fn at_max_speed(engine: EngineKind) -> Launch {
    Launch { speed: Speed::Max, ..on(engine) }
}

impl Window {
    /// On a BASIC program, on the native engine.
    pub fn basic(text: &str) -> Self {
        Self::with("a.bas", text, on(EngineKind::Native))
    }

    pub fn with(name: &str, contents: &str, launch: Launch) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join(name);
        fs::write(&path, contents).unwrap();
        Self::open_in(folder, Launch { start: Start::File(path), ..launch })
    }

    pub fn open(launch: Launch) -> Self {
        Self::open_in(tempfile::tempdir().unwrap(), launch)
    }

    /// The folder also holds the user's data.
    pub fn open_in(folder: TempDir, launch: Launch) -> Self {
        Self::with_extras(folder, launch, Extras::default())
    }

    pub fn with_extras(folder: TempDir, launch: Launch, extras: Extras) -> Self {
        let builder =
            Harness::builder().with_size(SCREEN).with_step_dt(0.02).allow_missing_glyphs();
        let frame = |ui: &mut egui::Ui, app: &mut Option<App>| {
            if let Some(app) = app {
                app.update(ui.ctx());
                app.show(ui);
            }
        };
        let mut harness = builder.with_context_setup(App::prepare).build_ui_state(frame, None);
        let data_folder = launch.data_folder.clone().or(Some(folder.path().join("data")));
        let launch = Launch { data_folder, ..launch };
        *harness.state_mut() = Some(App::with_extras(&harness.ctx, launch, extras).unwrap());
        harness.run_steps(2);
        Self { harness, folder }
    }

    pub fn close(mut self) -> (TempDir, Board) {
        (self.folder, self.harness.state_mut().take().unwrap().finish().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    /// All that a screen reader could say: each widget's label, then its value.
    pub fn texts(&self) -> Vec<String> {
        let nodes = self.harness.query_all(by()).map(|node| node.accesskit_node());
        let texts = nodes
            .filter(|node| node.role() != Role::TextRun)
            .map(|node| Vec::from_iter(node.label().into_iter().chain(node.value())).join(": "));
        texts.filter(|text| !text.is_empty()).collect()
    }

    pub fn shows(&self, text: &str) -> bool {
        self.texts().iter().any(|shown| shown.contains(text))
    }

    /// What follows `start` in the first text that begins so.
    #[track_caller]
    pub fn after(&mut self, start: &str) -> String {
        let find = |window: &Self| {
            window.texts().iter().find_map(|text| Some(text.strip_prefix(start)?.to_owned()))
        };
        self.until(start, |window| find(window).is_some());
        find(self).unwrap()
    }

    #[track_caller]
    pub fn until(&mut self, what: &str, mut has_happened: impl FnMut(&Self) -> bool) {
        let started = Instant::now();
        loop {
            self.harness.step();
            if has_happened(self) {
                return;
            }
            assert!(
                started.elapsed() < PATIENCE,
                "gave up on {what:?}; the window shows {:?}",
                self.texts()
            );
            std::thread::sleep(Duration::from_millis(10));
        }
    }

    #[track_caller]
    pub fn sees(&mut self, text: &str) {
        self.until(text, |window| window.shows(text));
    }

    #[track_caller]
    pub fn stops_seeing(&mut self, text: &str) {
        self.until(&format!("no {text}"), |window| !window.shows(text));
    }

    pub fn terminal(&self) -> String {
        self.find("Serial terminal").and_then(|node| node.value()).unwrap_or_default()
    }

    /// The text in the editor.
    pub fn program(&self) -> String {
        self.find("Program").and_then(|node| node.value()).unwrap_or_default()
    }

    /// The labels of all that can be worked.
    pub fn controls(&self) -> Vec<String> {
        let nodes = self.harness.query_all(by()).map(|node| node.accesskit_node());
        let controls = nodes.filter(|node| !matches!(node.role(), Role::Label | Role::TextRun));
        controls.filter_map(|node| node.label()).collect()
    }

    pub fn control_rects(&self) -> Vec<(String, Rect)> {
        let is_control =
            |node: &Node| !matches!(node.accesskit_node().role(), Role::Label | Role::TextRun);
        let nodes = self.harness.query_all(by()).filter(is_control);
        let placed = nodes.filter(|node| node.accesskit_node().bounding_box().is_some());
        placed.filter_map(|node| Some((node.accesskit_node().label()?, node.rect()))).collect()
    }

    #[track_caller]
    pub fn prints(&mut self, text: &str) {
        self.until(text, |window| window.terminal().contains(text));
    }

    fn find<'a>(&'a self, label: &'a str) -> Option<Node<'a>> {
        let is_control =
            |node: &Node| !matches!(node.accesskit_node().role(), Role::Label | Role::TextRun);
        self.harness
            .query_all_by_label(label)
            .filter(is_control)
            .find(|node| !node.accesskit_node().is_disabled())
    }

    /// Waits until the control is there, enabled, and at rest.
    #[track_caller]
    pub fn rect(&mut self, label: &str) -> Rect {
        let mut last = None;
        self.until(label, |window| {
            let rect = window.find(label).map(|node| node.rect());
            std::mem::replace(&mut last, rect) == rect && rect.is_some()
        });
        last.unwrap()
    }

    pub fn mouse(&mut self, pos: Pos2, button: PointerButton, pressed: bool) {
        self.harness.input_mut().events.push(Event::PointerMoved(pos));
        self.harness.event(Event::PointerButton {
            pos,
            button,
            pressed,
            modifiers: Modifiers::NONE,
        });
        self.harness.step();
    }

    #[track_caller]
    pub fn click_with(&mut self, label: &str, button: PointerButton) {
        let center = self.rect(label).center();
        self.mouse(center, button, true);
        self.mouse(center, button, false);
    }

    #[track_caller]
    pub fn click(&mut self, label: &str) {
        self.click_with(label, PointerButton::Primary);
    }

    /// Works a control as a screen reader would, though it may be scrolled out of view.
    #[track_caller]
    pub fn activate(&mut self, label: &str) {
        self.rect(label);
        self.find(label).unwrap().click_accesskit();
        self.harness.step();
    }

    #[track_caller]
    pub fn choose_example(&mut self, file_name: &str) {
        self.click("Examples");
        self.activate(file_name);
    }

    /// Clicks a line of text.
    #[track_caller]
    pub fn click_text(&mut self, text: &str) {
        self.sees(text);
        let center = self.harness.get_by_label(text).rect().center();
        self.mouse(center, PointerButton::Primary, true);
        self.mouse(center, PointerButton::Primary, false);
    }

    /// Holds the mouse down on a control for as long as `meanwhile` takes.
    #[track_caller]
    pub fn hold(&mut self, label: &str, meanwhile: impl FnOnce(&mut Self)) {
        let center = self.rect(label).center();
        self.mouse(center, PointerButton::Primary, true);
        meanwhile(self);
        self.mouse(center, PointerButton::Primary, false);
    }

    pub fn drag(&mut self, from: Pos2, to: Pos2) {
        self.mouse(from, PointerButton::Primary, true);
        self.harness.hover_at(from.lerp(to, 0.5));
        self.harness.hover_at(to);
        self.harness.step();
        self.mouse(to, PointerButton::Primary, false);
    }

    /// Drags a slider from its middle to a share of its width.
    #[track_caller]
    pub fn slide(&mut self, label: &str, share: f32) {
        let rect = self.rect(label);
        self.drag(rect.center(), rect.lerp_inside(vec2(share, 0.5)));
    }

    /// Sets a slider exactly, as a screen reader would.
    #[track_caller]
    pub fn set(&mut self, label: &str, value: f64) {
        self.rect(label);
        self.find(label).unwrap().set_value_accesskit(value);
        self.harness.step();
    }

    #[track_caller]
    pub fn focus(&mut self, label: &str) {
        self.rect(label);
        self.find(label).unwrap().focus();
        self.harness.run_steps(2);
    }

    pub fn press(&mut self, key: Key) {
        self.harness.key_press(key);
        self.harness.step();
    }

    pub fn command(&mut self, key: Key) {
        self.harness.key_press_modifiers(Modifiers::COMMAND, key);
        self.harness.step();
    }

    pub fn shifted(&mut self, key: Key) {
        self.harness.key_press_modifiers(Modifiers::SHIFT, key);
        self.harness.step();
    }

    pub fn send(&mut self, event: Event) {
        self.harness.event(event);
        self.harness.step();
    }

    pub fn type_text(&mut self, text: &str) {
        self.send(Event::Text(text.into()));
    }

    /// Types a line into the terminal.
    #[track_caller]
    pub fn enter(&mut self, line: &str) {
        self.click("Serial terminal");
        self.type_text(line);
        self.press(Key::Enter);
    }

    #[track_caller]
    pub fn replace_text(&mut self, label: &str, text: &str) {
        self.click(label);
        self.command(Key::A);
        self.send(Event::Paste(text.into()));
    }

    /// Answers the file dialog with a typed path.
    #[track_caller]
    pub fn choose(&mut self, path: &Path) {
        self.replace_text("Path", path.to_str().unwrap());
        self.press(Key::Enter);
    }

    #[track_caller]
    pub fn pause(&mut self) {
        self.click("Pause");
        self.rect("Run");
    }
}
