//! What Ctrl-C does. The system takes one handler for the whole run.

use std::sync::atomic::{AtomicBool, Ordering};

use poynting::green::Cancellation;

/// The status with which a shell tells of an interrupt.
const INTERRUPTED: i32 = 130;

static IS_IGNORED: AtomicBool = AtomicBool::new(false);

/// The first interrupt throws a switch, and a second one ends the command.
pub(crate) fn first_cancels(switch: Cancellation) {
    // Without a handler an interrupt ends the command, which loses only the search.
    _ = ctrlc::set_handler(move || {
        if switch.check().is_err() && !IS_IGNORED.load(Ordering::Relaxed) {
            std::process::exit(INTERRUPTED);
        }
        switch.cancel();
    });
}

/// No interrupt ends the command from now on.
pub(crate) fn ignore() {
    IS_IGNORED.store(true, Ordering::Relaxed);
    _ = ctrlc::set_handler(|| ());
}
