//! The page in a browser, and a user to work it. Things are found by their labels.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use serde::Deserialize;
use serde_json::{Value, json};
use tempfile::TempDir;

use crate::chromium::{Chromium, PATIENCE};
use crate::host::Host;

const CONTROL: u8 = 2;

#[derive(Clone, Debug, Deserialize, PartialEq)]
pub struct Widget {
    role: String,
    label: String,
    value: String,
    rect: [f64; 4],
}

impl Widget {
    /// The point at a share of its width.
    fn at(&self, share: f64) -> [f64; 2] {
        let [left, top, right, bottom] = self.rect;
        [left + share * (right - left), (top + bottom) / 2.0]
    }
}

pub struct Page {
    pub browser: Chromium,
    pub tab: Value,
    pub host: Host,
    /// The user's own computer, where downloads arrive.
    pub folder: TempDir,
    /// What the board has printed and no test has looked at.
    printed: Vec<u8>,
    /// A browser that draws in software needs every core.
    _turn: MutexGuard<'static, ()>,
}

impl Page {
    /// A browser that has not gone anywhere yet.
    pub fn blank() -> Self {
        static TURN: Mutex<()> = Mutex::new(());
        let _turn = TURN.lock().unwrap_or_else(PoisonError::into_inner);
        let (host, mut browser) = (Host::start(), Chromium::start());
        let (tab, folder) = (browser.new_tab(), tempfile::tempdir().unwrap());
        Self { browser, tab, host, folder, printed: Vec::new(), _turn }
    }

    pub fn open() -> Self {
        let mut page = Self::blank();
        page.visit(&page.host.address());
        page
    }

    pub fn take_fresh_profile(&mut self) {
        self.check();
        self.browser = Chromium::start();
        self.tab = self.browser.new_tab();
    }

    #[track_caller]
    pub fn call(&mut self, method: &str, params: Value) -> Value {
        self.browser.call(&self.tab, method, params)
    }

    /// What a script gives; `Null` if it fails, as between two pages.
    pub fn script(&mut self, script: &str) -> Value {
        let params = json!({"expression": script, "awaitPromise": true, "returnByValue": true});
        let answer = self.browser.try_call(&self.tab, "Runtime.evaluate", params);
        answer.map_or(Value::Null, |mut answer| answer["result"]["value"].take())
    }

    pub fn visit(&mut self, address: &str) {
        self.call("Page.navigate", json!({"url": address}));
        self.has_started();
    }

    pub fn reload(&mut self) {
        self.script("delete window.unosim");
        self.call("Page.reload", json!({}));
        self.has_started();
    }

    pub fn has_started(&mut self) {
        self.until("the page starts", |page| page.script("'unosim' in window") == true);
        self.listen();
    }

    #[track_caller]
    pub fn until(&mut self, what: &str, mut has_happened: impl FnMut(&mut Self) -> bool) {
        let started = Instant::now();
        while !has_happened(self) {
            self.check();
            if started.elapsed() > PATIENCE {
                let cover = self.script("document.body.innerText");
                panic!("gave up on {what:?}; the page shows {cover} and {:?}", self.texts());
            }
            std::thread::sleep(Duration::from_millis(50));
        }
    }

    /// The page has asked no other host for anything, and has had no fault.
    fn check(&self) {
        let requests = self.browser.events_of("Network.requestWillBeSent");
        for address in requests.map(|it| it["request"]["url"].as_str().unwrap()) {
            assert!(address.starts_with(&self.host.address()), "it asked for {address}");
        }
        let refusals = self
            .browser
            .events_of("Log.entryAdded")
            .filter(|it| it["entry"]["source"] == "security");
        let errors =
            self.browser.events_of("Runtime.consoleAPICalled").filter(|it| it["type"] == "error");
        let exceptions = self.browser.events_of("Runtime.exceptionThrown");
        let faults = Vec::from_iter(refusals.chain(errors).chain(exceptions));
        assert!(faults.is_empty(), "{faults:#?}");
    }

    fn widgets(&mut self) -> Vec<Widget> {
        serde_json::from_value(self.script("window.unosim?.widgets()")).unwrap_or_default()
    }

    /// All that a screen reader could say.
    fn texts(&mut self) -> Vec<String> {
        let widgets = self.widgets().into_iter().filter(|it| it.role != "TextRun");
        widgets.map(|it| format!("{}: {}", it.label, it.value)).collect()
    }

    #[track_caller]
    pub fn sees(&mut self, text: &str) {
        self.until(text, |page| page.texts().iter().any(|shown| shown.contains(text)));
    }

    /// Waits until the control is there, and at rest.
    #[track_caller]
    fn find(&mut self, label: &str) -> Widget {
        let is_it = |it: &Widget| it.label == label && !["Label", "TextRun"].contains(&&*it.role);
        let mut last: Option<Widget> = None;
        self.until(label, |page| {
            let found = page.widgets().into_iter().find(is_it);
            let before = std::mem::replace(&mut last, found);
            before.zip(last.as_ref()).is_some_and(|(before, now)| before.rect == now.rect)
        });
        last.unwrap()
    }

    #[track_caller]
    pub fn value(&mut self, label: &str) -> String {
        self.find(label).value
    }

    fn mouse(&mut self, kind: &str, [x, y]: [f64; 2], is_down: bool) {
        let button = if kind == "mouseMoved" && !is_down { "none" } else { "left" };
        let buttons = u8::from(is_down);
        let event = json!({"type": kind, "x": x, "y": y, "button": button, "buttons": buttons, "clickCount": 1});
        self.call("Input.dispatchMouseEvent", event);
    }

    #[track_caller]
    pub fn click(&mut self, label: &str) {
        let point = self.find(label).at(0.5);
        self.mouse("mouseMoved", point, false);
        self.mouse("mousePressed", point, true);
        self.mouse("mouseReleased", point, false);
        self.widgets();
    }

    /// Drags a slider from its middle to a share of its width.
    #[track_caller]
    pub fn slide(&mut self, label: &str, share: f64) {
        let slider = self.find(label);
        self.mouse("mouseMoved", slider.at(0.5), false);
        for (kind, share) in
            [("mousePressed", 0.5), ("mouseMoved", share), ("mouseReleased", share)]
        {
            self.mouse(kind, slider.at(share), kind != "mouseReleased");
            self.widgets();
        }
    }

    /// Presses a key with the code that Windows gives it, by which the browser knows its own keys.
    pub fn press(&mut self, key: &str, code: u8, modifiers: u8) {
        for kind in ["rawKeyDown", "keyUp"] {
            let event = json!({"type": kind, "key": key, "windowsVirtualKeyCode": code, "modifiers": modifiers});
            self.call("Input.dispatchKeyEvent", event);
        }
        self.widgets();
    }

    fn type_over(&mut self, label: &str, text: &str) {
        self.click(label);
        self.press("a", b'A', CONTROL);
        let paste = format!(
            "{{const clipboardData = new DataTransfer(); clipboardData.setData('text', {});
             document.dispatchEvent(new ClipboardEvent('paste', {{clipboardData}}))}}",
            json!(text)
        );
        self.script(&paste);
        self.until(text, |page| page.value(label) == text);
    }

    /// Pastes over the text in the editor.
    pub fn edit(&mut self, text: &str) {
        self.type_over("Program", text);
    }

    /// Types a line at BASIC's prompt, and waits for the next prompt.
    pub fn enter(&mut self, line: &str) {
        self.click("Serial terminal");
        self.listen();
        self.call("Input.insertText", json!({"text": line}));
        self.widgets();
        self.press("Enter", 0x0D, 0);
        self.until(line, |page| {
            page.hear();
            String::from_utf8_lossy(&page.printed).contains("OK")
        });
    }

    pub fn save(&mut self) {
        self.press("s", b'S', CONTROL);
    }

    /// Opens a file that the page keeps.
    pub fn open_stored(&mut self, path: &str) {
        self.press("o", b'O', CONTROL);
        self.type_over("Path", path);
        self.press("Enter", 0x0D, 0);
    }

    pub fn run(&mut self) {
        self.press("F5", 0x74, 0);
    }

    /// Forgets what has been printed so far.
    pub fn listen(&mut self) {
        self.take_printed();
    }

    pub fn take_printed(&mut self) -> Vec<u8> {
        self.hear();
        std::mem::take(&mut self.printed)
    }

    fn hear(&mut self) {
        let bytes = self.script("[...unosim.serial()]");
        self.printed.extend(serde_json::from_value::<Vec<u8>>(bytes).unwrap());
    }

    /// Waits until the terminal shows this.
    #[track_caller]
    pub fn prints(&mut self, text: &str) {
        self.until(text, |page| page.value("Serial terminal").contains(text));
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> PathBuf {
        let path = self.folder.path().join(name);
        fs::write(&path, contents).unwrap();
        path
    }

    /// Drags files onto the page.
    pub fn drop_files(&mut self, paths: &[&Path]) {
        let data = json!({"items": [], "files": paths, "dragOperationsMask": 1});
        for kind in ["dragEnter", "dragOver", "drop"] {
            let event = json!({"type": kind, "x": 600, "y": 400, "data": data});
            self.call("Input.dispatchDragEvent", event);
        }
    }

    pub fn drop_file(&mut self, name: &str, contents: impl AsRef<[u8]>) {
        self.drop_files(&[&self.write(name, contents)]);
    }

    /// Opens a file through the window's dialog, and then the browser's.
    pub fn choose(&mut self, path: &Path) {
        self.call("Page.setInterceptFileChooserDialog", json!({"enabled": true}));
        self.press("o", b'O', CONTROL);
        self.click("From this computer…");
        let chooser =
            |page: &Self| page.browser.events_of("Page.fileChooserOpened").last().cloned();
        self.until("the browser's dialog", |page| page.script("1") == 1 && chooser(page).is_some());
        let node = chooser(self).unwrap()["backendNodeId"].take();
        self.call("DOM.setFileInputFiles", json!({"files": [path], "backendNodeId": node}));
    }

    /// Clicks Download, and waits for the file of this name.
    pub fn download(&mut self, name: &str) -> PathBuf {
        let downloads = self.folder.path().join("downloads");
        let allow = json!({"behavior": "allow", "downloadPath": downloads});
        self.browser.call(&Value::Null, "Browser.setDownloadBehavior", allow);
        self.click("Download");
        self.until(name, |_| downloads.join(name).exists());
        downloads.join(name)
    }

    pub fn share(&mut self) -> String {
        self.click("Share");
        self.until("the link", |page| page.script("document.getElementById('share').open") == true);
        let link = self.script("document.getElementById('link').value");
        self.press("Escape", 0x1B, 0);
        link.as_str().unwrap().into()
    }
}

impl Drop for Page {
    fn drop(&mut self) {
        if !std::thread::panicking() {
            self.check();
        }
    }
}
