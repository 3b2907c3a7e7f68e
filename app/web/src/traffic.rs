//! How many requests this process has answered, and how fast.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::Duration;

use axum::http::StatusCode;

pub const BUCKETS_MS: [u32; 8] = [1, 5, 25, 100, 250, 1000, 5000, 30_000];

#[derive(Default)]
pub struct Traffic {
    /// By the first digit of the status.
    pub answers: [AtomicU64; 6],
    /// Those that took no longer than each of [`BUCKETS_MS`].
    pub within: [AtomicU64; BUCKETS_MS.len()],
    pub micros: AtomicU64,
}

impl Traffic {
    pub fn count(&self, status: StatusCode, took: Duration) {
        self.answers[usize::from(status.as_u16() / 100).min(5)].fetch_add(1, Relaxed);
        self.micros.fetch_add(took.as_micros() as u64, Relaxed);
        let buckets = self.within.iter().zip(BUCKETS_MS).filter(|(_, ms)| took <= Duration::from_millis((*ms).into()));
        buckets.for_each(|(count, _)| _ = count.fetch_add(1, Relaxed));
    }
}
