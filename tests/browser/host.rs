//! A plain host that has the page in a folder, and sends no header but each file's type.

use std::fs;
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};

use tiny_http::{Header, Request, Response, Server};

const FOLDER: &str = "/a%20class/uno/";

pub struct Host {
    server: Arc<Server>,
    state: Arc<State>,
}

#[derive(Default)]
pub struct State {
    pub is_down: AtomicBool,
    /// While this is locked, the program's second half is held back.
    pub gate: Mutex<()>,
}

impl Host {
    pub fn start() -> Self {
        let page = Path::new(env!("CARGO_MANIFEST_DIR")).join("target/web");
        assert!(page.join("index.html").exists(), "there is no page; run `cargo xtask web`");
        let (server, state) = (Arc::new(Server::http("127.0.0.1:0").unwrap()), Arc::default());
        let host = Self { server: Arc::clone(&server), state: Arc::clone(&state) };
        std::thread::spawn(move || {
            std::thread::scope(|scope| {
                for request in server.incoming_requests() {
                    scope.spawn(|| state.answer(&page, request));
                }
            })
        });
        host
    }

    pub fn address(&self) -> String {
        format!("http://{}{FOLDER}", self.server.server_addr())
    }

    pub fn state(&self) -> Arc<State> {
        Arc::clone(&self.state)
    }
}

impl Drop for Host {
    fn drop(&mut self) {
        self.server.unblock();
    }
}

impl State {
    fn answer(&self, page: &Path, request: Request) -> std::io::Result<()> {
        if self.is_down.load(Ordering::Relaxed) {
            // To a browser, two lengths are a failure of the network.
            let nonsense = b"HTTP/1.1 200 OK\r\nContent-Length: 1\r\nContent-Length: 2\r\n\r\n";
            let mut out = request.into_writer();
            return out.write_all(nonsense).and_then(|()| out.flush());
        }
        let name = request.url().strip_prefix(FOLDER).filter(|name| !name.contains(".."));
        let name = name.map(|name| if name.is_empty() { "index.html" } else { name });
        let Some(bytes) = name.and_then(|name| fs::read(page.join(name)).ok()) else {
            return request.respond(Response::empty(404));
        };
        let kind = match name.and_then(|name| name.rsplit('.').next()) {
            Some("html") => "text/html",
            Some("js") => "text/javascript",
            Some("svg") => "image/svg+xml",
            _ => return self.send_in_halves(request, &bytes),
        };
        let kind = Header::from_bytes("Content-Type", kind).unwrap();
        request.respond(Response::from_data(bytes).with_header(kind))
    }

    fn send_in_halves(&self, request: Request, bytes: &[u8]) -> std::io::Result<()> {
        let (mut out, (first, second)) = (request.into_writer(), bytes.split_at(bytes.len() / 2));
        write!(out, "HTTP/1.1 200 OK\r\nContent-Length: {}\r\n\r\n", bytes.len())?;
        out.write_all(first).and_then(|()| out.flush())?;
        drop(self.gate.lock());
        out.write_all(second).and_then(|()| out.flush())
    }
}
