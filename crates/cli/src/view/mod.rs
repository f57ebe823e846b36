//! The server of the live page.
//!
//! `http` reads and guards a request, and `site` routes it. `file` follows the user's file, `settings` applies the page's
//! controls to it, and `client` holds what one open page has asked for. No request names a file.

mod client;
mod file;
mod http;
mod lock;
mod settings;
mod site;

pub(crate) use file::WatchedFile;
pub(crate) use site::Site;
