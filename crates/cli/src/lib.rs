//! The `poynting` command, which the Python package runs too. This library is no part of the stable API.

mod advice;
mod arguments;
mod commands;
mod console;
mod failure;
mod flags;
mod interrupt;
mod output;
mod status;
mod view;

use std::ffi::OsString;

use clap::{CommandFactory, Parser};

pub use advice::sentences;
use arguments::{Arguments, Command, Common, Timings};
use console::Console;
use failure::{Failure, Result};
use status::Status;

/// Runs the command, whose name is the first argument, and gives its exit status. It may be called once in a process.
pub fn run(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    keep_freed_memory();
    let console = Console::start();
    let result = dispatch(&Arguments::parse_from(arguments).command, &console);
    console.bar.finish_and_clear();
    let status = match result {
        Ok(status) => status,
        Err(Failure::ClosedPipe) => Status::Done,
        Err(Failure::Message(message)) => {
            console.say(message);
            Status::BadInput
        }
    };
    status as u8
}

/// GNU's allocator hands every large block back to the system, whose fresh pages then cost more than the work that is done
/// on them. It stops that for blocks up to the size of the largest that it has freed, and this one is never touched.
fn keep_freed_memory() {
    drop(std::hint::black_box(Vec::<u8>::with_capacity(31 << 20)));
}

fn dispatch(command: &Command, console: &Console) -> Result<Status> {
    let done = |result: Result<()>| result.map(|()| Status::Done);
    match command {
        Command::Report(own) => with(&own.common, console, || done(commands::report::run(own, console))),
        Command::Pattern(own) => with(&own.common, console, || done(commands::pattern::run(own, console))),
        Command::Field(own) => with(&own.common, console, || done(commands::field::run(own, console))),
        Command::Sweep(own) => with(&own.common, console, || done(commands::sweep::run(own, console))),
        Command::Currents(own) => with(&own.common, console, || done(commands::currents::run(own, console))),
        Command::Audit(own) => with(&own.common, console, || commands::audit::run(own, console)),
        Command::Optimize(own) => with(&own.common, console, || commands::optimize::run(own, console)),
        Command::View(own) => done(commands::view::run(own, console)),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Arguments::command(), "poynting", &mut script);
            done(output::Output::open(None, &["txt"], &[], console)?.finish_with(script))
        }
    }
}

/// Runs a command under `--threads` and `--timings`.
fn with(common: &Common, console: &Console, command: impl FnOnce() -> Result<Status>) -> Result<Status> {
    if let Some(threads) = common.threads {
        // The main thread joins the pool, so that no job has to be handed over and waited for.
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.into()).use_current_thread();
        pool.build_global().map_err(|error| Failure::in_flag("threads", error))?;
    }
    let status = command()?;
    if let Some(detail) = common.timings {
        console.print_timings(detail == Timings::Full);
    }
    Ok(status)
}
