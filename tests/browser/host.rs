//! A plain host that has the page in a folder, and sends no header but each file's type.

use std::fs;
use std::io::{self, BufRead, BufReader, Write};
use std::net::{SocketAddr, TcpListener, TcpStream};
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};

const FOLDER: &str = "/a%20class/uno/";

pub struct Host {
    socket: SocketAddr,
    state: Arc<State>,
}

#[derive(Default)]
pub struct State {
    pub is_down: AtomicBool,
    /// While this is locked, the program's second half is held back.
    pub gate: Mutex<()>,
}

impl Host {
    /// Each connection has a thread, since a browser opens several at once and leaves some idle.
    pub fn start() -> Self {
        let page = Path::new(env!("CARGO_MANIFEST_DIR")).join("target/web");
        assert!(page.join("index.html").exists(), "there is no page; run `cargo xtask web`");
        let (listener, state) = (TcpListener::bind("127.0.0.1:0").unwrap(), Arc::default());
        let host = Self { socket: listener.local_addr().unwrap(), state: Arc::clone(&state) };
        std::thread::spawn(move || {
            std::thread::scope(|scope| {
                for stream in listener.incoming().flatten() {
                    scope.spawn(|| state.answer(&page, stream));
                }
            })
        });
        host
    }

    pub fn address(&self) -> String {
        format!("http://{}{FOLDER}", self.socket)
    }

    pub fn state(&self) -> Arc<State> {
        Arc::clone(&self.state)
    }
}

impl State {
    fn answer(&self, page: &Path, mut stream: TcpStream) -> io::Result<()> {
        let lines = BufReader::new(&stream).lines().map_while(Result::ok);
        let head = Vec::from_iter(lines.take_while(|line| !line.is_empty()));
        let url = head.first().and_then(|line| line.split(' ').nth(1));
        let Some(url) = url.filter(|_| !self.is_down.load(Ordering::Relaxed)) else {
            return Ok(());
        };
        let name = url.strip_prefix(FOLDER).filter(|name| !name.contains(".."));
        let name = name.map(|name| if name.is_empty() { "index.html" } else { name });
        let bytes = name.and_then(|name| fs::read(page.join(name)).ok());
        let status = if bytes.is_some() { "200 OK" } else { "404 Not Found" };
        let (bytes, extension) =
            (bytes.unwrap_or_default(), name.and_then(|it| it.rsplit('.').next()));
        let kind = match extension {
            Some("html") => "text/html",
            Some("js") => "text/javascript",
            Some("svg") => "image/svg+xml",
            _ => "application/octet-stream",
        };
        let headers = format!("Content-Type: {kind}\r\nContent-Length: {}", bytes.len());
        write!(stream, "HTTP/1.1 {status}\r\n{headers}\r\nConnection: close\r\n\r\n")?;
        let (first, second) = bytes.split_at(bytes.len() / 2);
        stream.write_all(first)?;
        if extension == Some("gz") {
            drop(self.gate.lock());
        }
        stream.write_all(second)
    }
}
