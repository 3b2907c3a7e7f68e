//! Keeps sled's panics and hangs from the user. On damaged files it has both.

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::SeqCst};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;
use std::{io, thread};

/// Waiting is counted in seconds that this process lived through, so that a pause of the process does not count.
const SECOND: Duration = Duration::from_secs(1);
const LEAST_PATIENCE_SECONDS: u64 = 60;
const SLOWEST_DISK_BYTES_A_SECOND: u64 = 1 << 20;
/// After a panic of one of sled's own threads, whoever waits for that thread waits for ever.
const PATIENCE_AFTER_PANIC_SECONDS: u64 = 3;

static BACKGROUND_PANICS: AtomicU64 = AtomicU64::new(0);
static HAS_GIVEN_UP: AtomicBool = AtomicBool::new(false);

thread_local! {
    static IS_IN_SLED: Cell<bool> = const { Cell::new(false) };
}

/// Runs a call into sled. None if it panicked.
pub fn caught<T>(call: impl FnOnce() -> T) -> Option<T> {
    static HOOK: Once = Once::new();
    HOOK.call_once(silence_sled);
    let was_in_sled = IS_IN_SLED.replace(true);
    let result = panic::catch_unwind(AssertUnwindSafe(call));
    IS_IN_SLED.set(was_in_sled);
    result.ok()
}

/// Runs a call that waits for sled's own threads to move about `bytes`. None if it panicked or was given up on.
/// `nudge` is called each second that it takes.
pub fn watched<T: Send + 'static>(
    bytes: u64,
    call: impl FnOnce() -> T + Send + 'static,
    nudge: impl Fn(),
) -> io::Result<Option<T>> {
    let panics_before = BACKGROUND_PANICS.load(SeqCst);
    let (sender, receiver) = mpsc::channel();
    thread::Builder::new().spawn(move || caught(|| drop(sender.send(call()))))?;

    let mut seconds_left = LEAST_PATIENCE_SECONDS + bytes / SLOWEST_DISK_BYTES_A_SECOND;
    while seconds_left > 0 {
        match receiver.recv_timeout(SECOND) {
            Ok(result) => return Ok(Some(result)),
            Err(RecvTimeoutError::Disconnected) => return Ok(None),
            Err(RecvTimeoutError::Timeout) => seconds_left -= 1,
        }
        nudge();
        if BACKGROUND_PANICS.load(SeqCst) != panics_before {
            seconds_left = seconds_left.min(PATIENCE_AFTER_PANIC_SECONDS);
        }
    }
    HAS_GIVEN_UP.store(true, SeqCst);
    Ok(None)
}

/// Whether a thread of this process may be stuck in sled, holding its files.
pub fn has_given_up() -> bool {
    HAS_GIVEN_UP.load(SeqCst)
}

fn silence_sled() {
    let report = panic::take_hook();
    panic::set_hook(Box::new(move |panic| {
        if thread::current().name().is_some_and(|name| name.starts_with("sled-io")) {
            BACKGROUND_PANICS.fetch_add(1, SeqCst);
        } else if !IS_IN_SLED.get() {
            report(panic);
        }
    }));
}
