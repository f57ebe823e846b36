//! As much of HTTP as one page on this computer needs: one request on each connection, within limits.

use std::io::{self, Read, Write};
use std::net::{Shutdown, TcpStream};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

/// The most bytes of a request's head, which leaves room for other local programs' cookies, and of its body.
const LARGEST_HEAD: usize = 16 << 10;
const LARGEST_BODY: usize = 64 << 10;
const MOST_HEADERS: usize = 64;

/// A request must arrive whole within this time, and a response must keep moving.
const PATIENCE: Duration = Duration::from_secs(10);

/// How long the rest of a request is passed over. Closing on unread bytes would make the client lose the response.
const LINGER: Duration = Duration::from_millis(500);

/// How often a long answer looks whether it is still awaited.
const GLANCE: Duration = Duration::from_millis(200);

/// The page takes nothing from anywhere else, runs no script from its own text, and cannot be framed.
const POLICY: &str = "default-src 'none'; script-src 'self'; connect-src 'self'; style-src 'self' 'unsafe-inline'; \
    img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

pub(super) struct Request {
    pub(super) method: String,
    /// Without any query.
    pub(super) path: String,
    pub(super) body: Vec<u8>,
}

pub(super) struct Response {
    status: &'static str,
    kind: &'static str,
    body: Vec<u8>,
}

impl Response {
    pub(super) fn new(kind: &'static str, body: impl Into<Vec<u8>>) -> Self {
        Self { status: "200 OK", kind, body: body.into() }
    }

    pub(super) fn refusal(status: &'static str, reason: &str) -> Self {
        Self { status, ..Self::new("text/plain; charset=utf-8", format!("{reason}\n")) }
    }

    pub(super) fn send(&self, mut stream: &TcpStream) -> io::Result<()> {
        let Self { status, kind, body } = self;
        let head = format!(
            "HTTP/1.1 {status}\r\nContent-Type: {kind}\r\nContent-Length: {}\r\nConnection: close\r\nCache-Control: no-store\r\n\
             Content-Security-Policy: {POLICY}\r\nX-Content-Type-Options: nosniff\r\nCross-Origin-Resource-Policy: same-origin\r\n\r\n",
            body.len()
        );
        stream.set_nodelay(true)?;
        stream.set_write_timeout(Some(PATIENCE))?;
        stream.write_all(&[head.as_bytes(), body].concat())?;
        stream.shutdown(Shutdown::Write)?;
        let (deadline, mut rest) = (Instant::now() + LINGER, Vec::new());
        while read_more(stream, &mut rest, deadline).is_ok() {
            rest.clear();
        }
        Ok(())
    }
}

/// Does some work, and calls `abandon` if the other end closes the connection meanwhile.
pub(super) fn while_connected<T: Send>(
    stream: &TcpStream,
    work: impl FnOnce() -> T + Send,
    abandon: impl FnOnce(),
) -> Option<T> {
    let is_closed = || {
        let peeked = stream.set_nonblocking(true).and_then(|()| stream.peek(&mut [0]));
        stream
            .set_nonblocking(false)
            .and(peeked)
            .map_or_else(|error| error.kind() != io::ErrorKind::WouldBlock, |count| count == 0)
    };
    std::thread::scope(|scope| {
        let (sender, receiver) = mpsc::channel::<()>();
        let worker = scope.spawn(move || (work(), drop(sender)).0);
        while receiver.recv_timeout(GLANCE) == Err(RecvTimeoutError::Timeout) {
            if is_closed() {
                abandon();
                break;
            }
        }
        worker.join().ok()
    })
}

/// Appends some bytes. It fails at the end of the stream, and past the deadline.
fn read_more(mut stream: &TcpStream, bytes: &mut Vec<u8>, deadline: Instant) -> io::Result<()> {
    let mut chunk = [0; 4096];
    stream.set_read_timeout(Some(deadline.saturating_duration_since(Instant::now())))?;
    match stream.read(&mut chunk)? {
        0 => Err(io::ErrorKind::UnexpectedEof.into()),
        count => bytes.write_all(&chunk[..count]),
    }
}

/// The request on a connection to this port, or its refusal. It is an error if none comes.
pub(super) fn read(stream: &TcpStream, port: u16) -> io::Result<Result<Request, Response>> {
    let (deadline, mut bytes) = (Instant::now() + PATIENCE, Vec::new());
    let too_large =
        || Response::refusal("431 Request Header Fields Too Large", "the request's head is too large");
    let (mut request, body) = loop {
        read_more(stream, &mut bytes, deadline)?;
        let mut headers = [httparse::EMPTY_HEADER; MOST_HEADERS];
        let mut head = httparse::Request::new(&mut headers);
        match head.parse(&bytes[..bytes.len().min(LARGEST_HEAD)]) {
            Ok(httparse::Status::Complete(start)) => match check(&head, port) {
                Ok((request, length)) => break (request, start..start + length),
                Err(refusal) => return Ok(Err(refusal)),
            },
            Ok(httparse::Status::Partial) if bytes.len() < LARGEST_HEAD => {}
            Ok(httparse::Status::Partial) | Err(httparse::Error::TooManyHeaders) => {
                return Ok(Err(too_large()));
            }
            Err(error) => return Ok(Err(Response::refusal("400 Bad Request", &error.to_string()))),
        }
    };
    while bytes.len() < body.end {
        read_more(stream, &mut bytes, deadline)?;
    }
    request.body = bytes[body].to_vec();
    Ok(Ok(request))
}

/// A request that may be answered, with the length of its body.
fn check(head: &httparse::Request<'_, '_>, port: u16) -> Result<(Request, usize), Response> {
    let values = |name: &str| -> Vec<String> {
        let named = head.headers.iter().filter(|header| header.name.eq_ignore_ascii_case(name));
        named.map(|header| String::from_utf8_lossy(header.value).trim().to_lowercase()).collect()
    };
    let is_own = |host: &str| {
        let (name, number) = host.split_once(':').unwrap_or((host, "80"));
        matches!(name, "127.0.0.1" | "localhost") && number == port.to_string()
    };
    // Another site can give its own name this address, and can make a browser post here.
    if !matches!(&values("host")[..], [host] if is_own(host)) {
        return Err(Response::refusal("403 Forbidden", "the request is not addressed to this server"));
    }
    if !values("origin").iter().all(|origin| origin.strip_prefix("http://").is_some_and(is_own)) {
        return Err(Response::refusal("403 Forbidden", "the request comes from another site"));
    }
    let length = match &values("content-length")[..] {
        [] if values("transfer-encoding").is_empty() => Some(0),
        [length] if values("transfer-encoding").is_empty() => length.parse::<u128>().ok(),
        _ => None,
    };
    let length =
        length.ok_or_else(|| Response::refusal("411 Length Required", "a body needs one plain length"))?;
    if length > LARGEST_BODY as u128 {
        return Err(Response::refusal("413 Content Too Large", "the request's body is too large"));
    }
    let path = head.path.and_then(|path| path.split('?').next()).unwrap_or_default();
    Ok((
        Request { method: head.method.unwrap_or_default().into(), path: path.into(), body: Vec::new() },
        length as usize,
    ))
}
