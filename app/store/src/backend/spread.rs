//! Work on all cores.
//!
//! This does not use rayon: a rayon worker that waits for its subtasks runs other tasks meanwhile, and one of those
//! could wait for a lock that the worker holds.

use std::cell::Cell;
use std::{panic, thread};

/// Fewer items than this are not worth starting threads for.
const FEWEST_ITEMS: usize = 16;

thread_local! {
    static IS_WORKER: Cell<bool> = const { Cell::new(false) };
}

/// Maps the items, keeping their order, and fails if any of them fails.
pub fn spread<T: Sync, R: Send, E: Send>(items: &[T], work: impl Fn(&T) -> Result<R, E> + Sync) -> Result<Vec<R>, E> {
    let run = |part: &[T]| part.iter().map(&work).collect::<Result<Vec<R>, E>>();
    if items.len() < FEWEST_ITEMS || IS_WORKER.get() {
        return run(items);
    }
    let cores = thread::available_parallelism().map_or(1, usize::from);
    thread::scope(|scope| {
        let start = |part| {
            scope.spawn(move || {
                IS_WORKER.set(true);
                run(part)
            })
        };
        let workers: Vec<_> = items.chunks(items.len().div_ceil(cores)).map(start).collect();
        let mut results = Vec::with_capacity(items.len());
        for worker in workers {
            results.extend(joined(worker)?);
        }
        Ok(results)
    })
}

/// What a thread returned. Its panic goes on in this thread.
pub fn joined<T>(thread: thread::ScopedJoinHandle<'_, T>) -> T {
    thread.join().unwrap_or_else(|panic| panic::resume_unwind(panic))
}
