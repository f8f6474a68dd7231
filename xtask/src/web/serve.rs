//! Serves the page to this machine alone.

use std::net::Ipv4Addr;

use anyhow::{Result, anyhow};
use tiny_http::{Header, Request, Response, Server};

use super::Files;

pub fn run(site: &Files, port: u16) -> Result<()> {
    let server = listen(port)?;
    println!("serving http://{}/ until Ctrl-C", server.server_addr());
    server.incoming_requests().for_each(|request| answer(site, request));
    Ok(())
}

fn listen(port: u16) -> Result<Server> {
    Server::http((Ipv4Addr::LOCALHOST, port)).map_err(|error| {
        anyhow!("can't listen on port {port}: {error}; name another, as in `--serve 8000`")
    })
}

fn answer(site: &Files, request: Request) {
    let path = request.url().split('?').next().unwrap_or_default().trim_start_matches('/');
    let name = if path.is_empty() { "index.html" } else { path };
    let kind = match name.rsplit('.').next() {
        Some("html") => "text/html",
        Some("js") => "text/javascript",
        Some("svg") => "image/svg+xml",
        Some("gz") => "application/gzip",
        _ => "text/plain",
    };
    let response = match site.get(name) {
        Some(bytes) => Response::from_data(bytes.clone())
            .with_header(Header::from_bytes("Content-Type", kind).expect("it is ASCII")),
        None => Response::from_string("not found").with_status_code(404),
    };
    // The browser may have gone meanwhile.
    let _ = request.respond(response);
}

#[cfg(test)]
mod tests {
    use std::io::{Read, Write};
    use std::net::TcpStream;

    use super::*;

    #[test]
    fn it_serves_the_page_and_nothing_else_on_loopback() {
        let (site, server) =
            (Files::from([("index.html".into(), "hi".into())]), listen(0).unwrap());
        let address = server.server_addr().to_ip().unwrap();
        assert!(address.ip().is_loopback());
        let get = |path: &str| {
            let (mut stream, mut text) = (TcpStream::connect(address).unwrap(), String::new());
            write!(stream, "GET {path} HTTP/1.1\r\nConnection: close\r\n\r\n").unwrap();
            answer(&site, server.recv().unwrap());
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
