use std::io::Write;
use std::net::{Ipv4Addr, TcpListener};

use poynting::formats::Quantity;

use crate::console::Console;
use crate::failure::{Failure, Result};
use crate::view::{Site, WatchedFile};
use crate::{arguments, flags};

pub(crate) fn run(arguments: &arguments::View, console: &Console) -> Result<()> {
    let common = &arguments.common;
    if let Some(threads) = common.threads {
        // This thread waits for the browser, so it cannot be one of them.
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.into());
        pool.build_global().map_err(|error| Failure::in_flag("threads", error))?;
    }
    let reference = flags::positive("reference", &arguments.reference, Quantity::Resistance)?;
    let file = WatchedFile::open(&common.file, flags::options(common, console)?)?;
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, arguments.port.unwrap_or(0)));
    let listener =
        listener.map_err(|error| Failure::in_flag("port", format_args!("cannot listen on it: {error}")))?;
    let address = listener.local_addr()?;

    console.bar.finish_and_clear();
    let url = format!("http://{address}/");
    writeln!(std::io::stdout(), "{url}")?;
    flags::warn_if_idle(
        "timings",
        common.timings.is_some(),
        "the command runs until it is interrupted",
        console,
    );
    console.say(format_args!(
        "The page follows {} as you save it. Press Ctrl-C to stop.",
        common.file.display()
    ));
    if !arguments.no_open
        && let Err(error) = open::that_detached(&url)
    {
        console.say(format_args!(
            "warning: no browser could be opened ({error}); open the address above yourself"
        ));
    }
    Site::new(file, reference).serve(&listener, address.port());
    Ok(())
}
