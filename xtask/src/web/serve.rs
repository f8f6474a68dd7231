//! Serves the page to this machine alone.

use std::io::{self, BufRead, BufReader, Write};
use std::net::{Ipv4Addr, TcpListener, TcpStream};

use anyhow::{Result, anyhow};

use super::Files;

/// Each connection has a thread: a browser opens several at once, and a pool can leave one waiting
/// behind those that it keeps open.
pub fn run(site: &Files, port: u16) -> Result<()> {
    let server = listen(port)?;
    println!("serving http://{}/ until Ctrl-C", server.local_addr()?);
    std::thread::scope(|scope| {
        for stream in server.incoming().flatten() {
            // An error means that the browser has gone.
            scope.spawn(move || answer(site, &stream));
        }
    });
    Ok(())
}

fn listen(port: u16) -> Result<TcpListener> {
    TcpListener::bind((Ipv4Addr::LOCALHOST, port)).map_err(|error| {
        anyhow!("can't listen on port {port}: {error}; name another, as in `--serve 8000`")
    })
}

fn answer(site: &Files, mut stream: &TcpStream) -> io::Result<()> {
    let lines = BufReader::new(stream).lines().map_while(Result::ok);
    let head = Vec::from_iter(lines.take_while(|line| !line.is_empty()));
    let Some(url) = head.first().and_then(|line| line.split(' ').nth(1)) else { return Ok(()) };
    let path = url.split('?').next().unwrap_or_default().trim_start_matches('/');
    let name = if path.is_empty() { "index.html" } else { path };
    let kind = match name.rsplit('.').next() {
        Some("html") => "text/html",
        Some("js") => "text/javascript",
        Some("svg") => "image/svg+xml",
        Some("gz") => "application/gzip",
        _ => "text/plain",
    };
    let (status, body) = match site.get(name) {
        Some(bytes) => ("200 OK", &bytes[..]),
        None => ("404 Not Found", &b"not found"[..]),
    };
    let headers = format!("Content-Type: {kind}\r\nContent-Length: {}", body.len());
    write!(stream, "HTTP/1.1 {status}\r\n{headers}\r\nConnection: close\r\n\r\n")?;
    stream.write_all(body)
}

#[cfg(test)]
mod tests {
    use std::io::Read;

    use super::*;

    #[test]
    fn it_serves_the_page_and_nothing_else_on_loopback() {
        let (site, server) =
            (Files::from([("index.html".into(), "hi".into())]), listen(0).unwrap());
        let address = server.local_addr().unwrap();
        assert!(address.ip().is_loopback());
        let get = |path: &str| {
            let (mut stream, mut text) = (TcpStream::connect(address).unwrap(), String::new());
            write!(stream, "GET {path} HTTP/1.1\r\nConnection: close\r\n\r\n").unwrap();
            answer(&site, &server.accept().unwrap().0).unwrap();
            stream.read_to_string(&mut text).unwrap();
            text
        };
        let page = get("/?from=class");
        assert!(page.contains("text/html") && page.ends_with("hi"), "{page}");
        assert!(get("/../Cargo.toml").starts_with("HTTP/1.1 404"));
        let taken = listen(address.port()).err().unwrap();
        assert!(taken.to_string().contains("name another"), "{taken}");
    }
}
