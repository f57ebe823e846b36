//! The server of `poynting view`, on a port that it has just been given. The tests in browser/ drive the page itself.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{Shutdown, TcpStream};
use std::process::{Child, Stdio};
use std::time::Duration;

use serde_json::{Value, json};

use crate::Folder;

struct Server {
    child: Child,
    host: String,
}

impl Drop for Server {
    fn drop(&mut self) {
        _ = self.child.kill();
        _ = self.child.wait();
    }
}

impl Server {
    fn start(folder: &Folder, arguments: &str) -> Self {
        let mut command = folder.command(&format!("view {arguments} --no-open"));
        let (mut child, mut address) =
            (command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap(), String::new());
        BufReader::new(child.stdout.take().unwrap()).read_line(&mut address).unwrap();
        let port = address.strip_prefix("http://127.0.0.1:").unwrap().trim_end().trim_end_matches('/');
        Self { child, host: format!("127.0.0.1:{port}") }
    }

    fn send(&self, request: &str) -> TcpStream {
        let mut stream = TcpStream::connect(&self.host).unwrap();
        stream.write_all(request.replace("{host}", &self.host).as_bytes()).unwrap();
        stream
    }

    fn post(&self, path: &str, serial: u64, symbols: Value) -> TcpStream {
        let body = json!({ "client": 7, "serial": serial, "settings": { "symbols": symbols } }).to_string();
        self.send(&format!("POST {path} HTTP/1.1\r\nHost: {{host}}\r\nOrigin: http://{{host}}\r\nContent-Length: {}\r\n\r\n{body}", body.len()))
    }
}

fn response(mut stream: TcpStream) -> String {
    let mut text = String::new();
    stream.read_to_string(&mut text).unwrap();
    text
}

fn reply(stream: TcpStream) -> Value {
    serde_json::from_str(response(stream).split_once("\r\n\r\n").unwrap().1).unwrap()
}

#[test]
fn it_serves_only_its_own_page_to_its_own_site() {
    let folder = Folder::new();
    let server = Server::start(&folder, "examples/yagi.nec");
    let (long, port) = ("a".repeat(20_000), server.host.rsplit(':').next().unwrap());
    let cases = [
        ("GET / HTTP/1.1\nHost: {host}".to_owned(), 200),
        (format!("GET /?x HTTP/1.1\nHost: localhost:{port}"), 200),
        (format!("GET / HTTP/1.1\nHost: example.test:{port}"), 403),
        ("GET / HTTP/1.1\nHost: 127.0.0.1".into(), 403),
        ("GET / HTTP/1.1\nHost: {host}\nHost: example.test".into(), 403),
        ("GET / HTTP/1.0".into(), 403),
        ("GET /version HTTP/1.1\nHost: {host}\nOrigin: http://example.test".into(), 403),
        ("POST /deck HTTP/1.1\nHost: {host}\nOrigin: null".into(), 403),
        ("POST /deck HTTP/1.1\nHost: {host}\nOrigin: http://localhost:1".into(), 403),
        ("GET /examples/yagi.nec HTTP/1.1\nHost: {host}".into(), 404),
        ("GET /../examples/dipole.toml HTTP/1.1\nHost: {host}".into(), 404),
        ("PUT / HTTP/1.1\nHost: {host}".into(), 404),
        (format!("GET /{long} HTTP/1.1\nHost: {{host}}"), 431),
        (format!("GET / HTTP/1.1\nHost: {{host}}{}", "\nA: b".repeat(100)), 431),
        ("POST /answer HTTP/1.1\nHost: {host}\nContent-Length: 99999999999999999999999".into(), 413),
        ("POST /answer HTTP/1.1\nHost: {host}\nTransfer-Encoding: chunked".into(), 411),
        ("POST /answer HTTP/1.1\nHost: {host}".into(), 400),
        ("no request".into(), 400),
    ];
    for (head, status) in cases {
        let text = response(server.send(&format!("{head}\n\n").replace('\n', "\r\n")));
        assert!(text.starts_with(&format!("HTTP/1.1 {status} ")), "{head:.80}\n{text:.80}");
    }
    folder.refuses(&format!("view examples/yagi.nec --no-open --port {port}"), &["--port", "cannot listen"]);
    folder.refuses("view nothing.nec --no-open", &["cannot read it"]);
}

/// With 6,000 segments it would take many minutes on one thread, so these tests end only if that is stopped.
const LONG: &str = "SY n=11\nGW 1 n 0 0 1 n/30 0 2 1mm\nGN 2 0 0 0 13 0.005\nEX 0 1 3\nFR 0 1 0 0 300";

fn segments(count: u32) -> Value {
    json!([{ "name": "n", "definition": "11", "value": count }])
}

#[test]
fn a_newer_request_cancels_an_older_one() {
    let folder = Folder::new();
    let server = Server::start(folder.write("long.nec", LONG), "long.nec --threads 1");
    let slow = server.post("/answer", 1, segments(6000));
    std::thread::sleep(Duration::from_millis(500));
    let quick = reply(server.post("/answer", 2, segments(15)));
    assert!(
        quick["sections"]["answer"].as_str().unwrap().contains("dBi") && reply(slow)["isSuperseded"] == true
    );
    assert_eq!(reply(server.post("/details", 1, json!([])))["isSuperseded"], true);
    assert!(
        response(server.post("/deck", 2, json!([])))
            .ends_with(&folder.read("long.nec").replace("n=11", "n=15"))
    );
}

#[test]
fn a_page_that_is_closed_stops_its_work() {
    let folder = Folder::new();
    let server = Server::start(folder.write("long.nec", LONG), "long.nec --threads 1");
    let closed = server.post("/answer", 1, segments(6000));
    std::thread::sleep(Duration::from_millis(500));
    closed.shutdown(Shutdown::Write).unwrap();
    assert_eq!(reply(closed)["isSuperseded"], true);
}

#[test]
fn a_file_that_is_broken_from_the_start_is_shown_once_it_is_mended() {
    let folder = Folder::new();
    let server = Server::start(folder.write("a.nec", "GW 1 oops"), "a.nec");
    let broken = reply(server.post("/answer", 1, json!([])));
    assert!(broken["error"].as_str().unwrap().contains("line 1") && broken["sections"].is_null());
    folder.write("a.nec", folder.read("examples/yagi.nec"));
    let mended = reply(server.post("/answer", 2, json!([])));
    assert!(
        mended["error"].is_null()
            && mended["version"] != broken["version"]
            && mended["controls"]["method"] == "nec2"
    );
}
