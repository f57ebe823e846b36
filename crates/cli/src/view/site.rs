//! What the server answers, and to whom.

use std::collections::VecDeque;
use std::net::{TcpListener, TcpStream};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use poynting::plot::{Page, Stage};
use serde::Deserialize;
use serde_json::{Value, json};

use super::client::Client;
use super::file::WatchedFile;
use super::http::{self, Request, Response};
use super::lock::lock;
use super::settings::Settings;

/// The most connections at once. A browser opens six. Any more wait for their turn.
const MOST_CONNECTIONS: usize = 64;

/// The most open pages whose results are kept. The one that has been quiet for longest gives way.
const MOST_CLIENTS: usize = 8;

/// How long to wait before trying to take a connection again.
const PAUSE: Duration = Duration::from_millis(20);

pub(crate) struct Site {
    file: WatchedFile,
    reference: f64,
    clients: Mutex<VecDeque<(u32, Arc<Client>)>>,
}

/// The body of a request from the page's script.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Message {
    /// A number that the page has drawn for itself.
    client: u32,
    /// It rises with each change of the settings.
    serial: u64,
    #[serde(default)]
    settings: Settings,
}

/// What answers one kind of message.
type Work<'a> = dyn Fn(&Client, Message) -> Response + Sync + 'a;

impl Site {
    pub(crate) fn new(file: WatchedFile, reference: f64) -> Self {
        Self { file, reference, clients: Mutex::default() }
    }

    /// Answers each connection on a thread of its own, until the command is interrupted.
    pub(crate) fn serve(&self, listener: &TcpListener, port: u16) {
        let open = &AtomicUsize::new(0);
        std::thread::scope(|scope| {
            loop {
                let Some(Ok((stream, _))) =
                    (open.load(Ordering::Relaxed) < MOST_CONNECTIONS).then(|| listener.accept())
                else {
                    std::thread::sleep(PAUSE);
                    continue;
                };
                open.fetch_add(1, Ordering::Relaxed);
                scope.spawn(move || {
                    // A browser that has gone away needs no answer.
                    _ = self.converse(&stream, port);
                    open.fetch_sub(1, Ordering::Relaxed);
                });
            }
        });
    }

    fn converse(&self, stream: &TcpStream, port: u16) -> std::io::Result<()> {
        http::read(stream, port)?
            .map_or_else(|refusal| refusal, |request| self.respond(&request, stream))
            .send(stream)
    }

    fn respond(&self, request: &Request, stream: &TcpStream) -> Response {
        let reply = |value: Value| Response::new("application/json", value.to_string());
        let for_client = |work: &Work<'_>| self.for_client(request, stream, work);
        let pin = |client: &Client, is_pinned| {
            reply(
                json!({ "error": client.pin(is_pinned, self.reference).err().map(|failure| failure.to_string()) }),
            )
        };
        match (request.method.as_str(), request.path.as_str()) {
            ("GET", "/") => Response::new("text/html; charset=utf-8", self.shell()),
            ("GET", "/page.css") => {
                Response::new("text/css; charset=utf-8", [Page::STYLE, include_str!("live.css")].concat())
            }
            ("GET", "/page.js") => Response::new(
                "text/javascript; charset=utf-8",
                [Page::SCRIPT, include_str!("controls.js"), include_str!("live.js")].concat(),
            ),
            ("GET", "/version") => reply(json!({ "version": self.file.version() })),
            ("POST", "/answer") => for_client(&|client, message| {
                reply(client.answer(
                    message.serial,
                    &message.settings,
                    || self.file.reading(),
                    self.reference,
                ))
            }),
            ("POST", "/details") => {
                for_client(&|client, message| reply(client.sections(message.serial, Stage::Details)))
            }
            ("POST", "/audit") => {
                for_client(&|client, message| reply(client.sections(message.serial, Stage::Audit)))
            }
            ("POST", "/pin") => for_client(&|client, _| pin(client, true)),
            ("POST", "/unpin") => for_client(&|client, _| pin(client, false)),
            ("POST", "/deck") => for_client(&|client, _| match client.deck() {
                Ok(bytes) => Response::new("application/octet-stream", bytes),
                Err(failure) => Response::refusal("409 Conflict", &failure.to_string()),
            }),
            _ => Response::refusal("404 Not Found", "there is only the page of one file here"),
        }
    }

    /// Does the work for the page that has sent a request, for as long as that waits for the answer.
    fn for_client(&self, request: &Request, stream: &TcpStream, work: &Work<'_>) -> Response {
        let message: Message = match serde_json::from_slice(&request.body) {
            Ok(message) => message,
            Err(error) => return Response::refusal("400 Bad Request", &error.to_string()),
        };
        let (client, serial) = (self.client(message.client), message.serial);
        let failed =
            || Response::refusal("500 Internal Server Error", "the work failed; the terminal says why");
        http::while_connected(stream, || work(&client, message), || client.abandon(serial))
            .unwrap_or_else(failed)
    }

    /// The page before its script has filled it in.
    fn shell(&self) -> String {
        let parts = format!("{}<footer>poynting {}</footer>", Page::body(&[]), env!("CARGO_PKG_VERSION"));
        include_str!("live.html")
            .replace("{sections}", &parts)
            .replace("{name}", &Page::name_in_html(self.file.path()))
    }

    fn client(&self, number: u32) -> Arc<Client> {
        let mut clients = lock(&self.clients);
        let known =
            clients.iter().position(|(own, _)| *own == number).and_then(|index| clients.remove(index));
        let client = known.map(|(_, client)| client).unwrap_or_default();
        clients.push_front((number, Arc::clone(&client)));
        let kept = MOST_CLIENTS.min(clients.len());
        clients.drain(kept..).for_each(|(_, quiet)| quiet.close());
        client
    }
}
