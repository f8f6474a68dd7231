//! A headless Chromium, spoken to in the DevTools protocol over a pair of pipes.

use std::io::{BufRead, BufReader, Write};
use std::os::unix::fs::MetadataExt;
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use serde_json::{Value, json};
use tempfile::TempDir;

/// Only keeps a hang from lasting for ever; no test depends on speed.
pub const PATIENCE: Duration = Duration::from_secs(180);

const FLAGS: [&str; 10] = [
    "--headless",
    "--remote-debugging-pipe",
    "--no-first-run",
    // WebGL is drawn in software, so that no graphics card is needed.
    "--disable-gpu",
    "--enable-unsafe-swiftshader",
    // It would otherwise call its maker.
    "--disable-quic",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-dev-shm-usage",
];

/// A browser with a profile that has seen nothing yet.
pub struct Chromium {
    process: Child,
    commands: ChildStdin,
    messages: Receiver<Value>,
    last_id: u64,
    /// All that it has said unasked.
    pub events: Vec<Value>,
    _profile: TempDir,
}

impl Chromium {
    pub fn start() -> Self {
        let profile = tempfile::tempdir().unwrap();
        let is_root = profile.path().metadata().unwrap().uid() == 0;
        // It reads commands from descriptor 3, and answers on 4.
        let mut process = Command::new("sh")
            .args(["-c", r#"exec chromium "$@" 3<&0 4>&1 </dev/null >/dev/null 2>&1"#, "sh"])
            .args(FLAGS)
            .args(is_root.then_some("--no-sandbox"))
            .arg(format!("--user-data-dir={}", profile.path().display()))
            .arg("about:blank")
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let (commands, answers) = (process.stdin.take().unwrap(), process.stdout.take().unwrap());
        let (sender, messages) = channel();
        std::thread::spawn(move || {
            let mut texts = BufReader::new(answers).split(0).map_while(Result::ok);
            texts.try_for_each(|text| sender.send(serde_json::from_slice(&text).unwrap()))
        });
        Self { process, commands, messages, last_id: 0, events: Vec::new(), _profile: profile }
    }

    /// Gives a command to a tab, or with `Null` to the browser, and waits for its result or error.
    pub fn try_call(&mut self, tab: &Value, method: &str, params: Value) -> Result<Value, Value> {
        self.last_id += 1;
        let mut command = json!({"id": self.last_id, "method": method, "params": params});
        if !tab.is_null() {
            command["sessionId"] = tab.clone();
        }
        // If it has gone, the wait below says so.
        let _ = self.commands.write_all(format!("{command}\0").as_bytes());
        loop {
            let mut message = self.messages.recv_timeout(PATIENCE).unwrap_or_else(|error| {
                panic!("no answer to {method} ({error}); is `chromium` on the PATH?")
            });
            match message["id"].as_u64() {
                None => self.events.push(message),
                Some(_) if message["error"].is_null() => return Ok(message["result"].take()),
                Some(_) => return Err(message["error"].take()),
            }
        }
    }

    #[track_caller]
    pub fn call(&mut self, tab: &Value, method: &str, params: Value) -> Value {
        self.try_call(tab, method, params).expect(method)
    }

    /// Opens an empty tab that reports its requests and its errors.
    pub fn new_tab(&mut self) -> Value {
        let blank = json!({"url": "about:blank"});
        let target = self.call(&Value::Null, "Target.createTarget", blank)["targetId"].take();
        let attach = json!({"targetId": target, "flatten": true});
        let tab = self.call(&Value::Null, "Target.attachToTarget", attach)["sessionId"].take();
        for domain in ["Page", "Network", "Runtime", "Log"] {
            self.call(&tab, &format!("{domain}.enable"), json!({}));
        }
        let screen = json!({"width": 1366, "height": 768, "deviceScaleFactor": 1, "mobile": false});
        self.call(&tab, "Emulation.setDeviceMetricsOverride", screen);
        // The browser's first tab may come up after this one, and a hidden tab gets no frames.
        self.call(&tab, "Emulation.setFocusEmulationEnabled", json!({"enabled": true}));
        tab
    }

    pub fn events_of(&self, method: &str) -> impl Iterator<Item = &Value> {
        self.events.iter().filter(move |it| it["method"] == method).map(|it| &it["params"])
    }
}

impl Drop for Chromium {
    /// Asked to close, it ends its helper processes too.
    fn drop(&mut self) {
        let _ = self.commands.write_all(b"{\"id\": 0, \"method\": \"Browser.close\"}\0");
        while self.messages.recv_timeout(Duration::from_secs(10)).is_ok() {}
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}
