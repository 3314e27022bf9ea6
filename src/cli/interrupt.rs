//! Stopping at the time-out and on Ctrl-C.
//!
//! Both spend the budget, so that a command can end in order. Work that does not look at the budget, such as waiting
//! for input, is given a moment and then ended with the process, though never while a file is being written.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use crate::common::{Options, Status, WRITING, report};

const GRACE: Duration = Duration::from_millis(500);

/// The exit code by which shells know that Ctrl-C ended a program.
const INTERRUPTED: u8 = 130;

static PRESSED: AtomicBool = AtomicBool::new(false);

pub fn watch(options: &mut Options) {
    if let Some(timeout) = options.timeout {
        options.budget = options.budget.clone().with_timeout(timeout);
        let _ = std::thread::Builder::new().spawn(move || end_after(timeout.saturating_add(GRACE), "out of time"));
    }
    let budget = options.budget.clone();
    // Without a handler, Ctrl-C still ends the process.
    let _ = ctrlc::set_handler(move || {
        PRESSED.store(true, Ordering::Relaxed);
        budget.cancel();
        end_after(GRACE, "cancelled");
    });
}

fn end_after(wait: Duration, cause: &str) {
    std::thread::sleep(wait);
    let _guard = WRITING.lock();
    report(format_args!("error: {cause}"));
    std::process::exit(exit_code(Status::Undecided).into());
}

pub fn exit_code(status: Status) -> u8 {
    if PRESSED.load(Ordering::Relaxed) { INTERRUPTED } else { status.code() }
}
