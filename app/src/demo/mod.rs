//! A made-up supplier's year, lived through the same use cases as any operator's.

mod cast;
mod market;
mod papers;
mod story;
mod users;
mod year;

use std::sync::Arc;
use std::sync::atomic::{AtomicI64, Ordering};

use chrono::{DateTime, NaiveTime, Utc};
use dohovir_domain::Day;
use dohovir_files::Input;
use dohovir_store::{Event, OfficeEvent};

pub use self::story::{Chapter, Story};
pub use self::users::{DemoUser, add_users};
use crate::failure::Failure;
use crate::office::{Office, Outcome, Progress, Request};

/// Lives the year that ends on `last_day` in memory, and gives its events as an export.
pub fn live(last_day: Day, progress: Progress<'_>) -> Result<Input, Failure> {
    // Each event is recorded on its own business day, so that `--known-at` has a past to look into.
    let (seconds, now) = (Arc::new(AtomicI64::new(0)), Utc::now());
    let hand = seconds.clone();
    let clock = move || DateTime::from_timestamp(hand.load(Ordering::Relaxed), 0).unwrap_or(now).min(now);
    let office = Office { clock: Arc::new(clock), ..Office::in_memory()? };
    let morning = NaiveTime::from_hms_opt(7, 0, 0).unwrap_or_default();
    year::live(&office, last_day, progress, &|day| {
        seconds.store(day.date().and_time(morning).and_utc().timestamp(), Ordering::Relaxed)
    })?;

    let mut export = Vec::new();
    office.inquire(&Request::new(last_day, "demo"))?.export(&mut export, &|_, _| ())?;
    Ok(Input::from_bytes("the demo", export))
}

impl Office {
    /// By this a later `demo` knows that it may replace the store.
    fn mark_as_demo(&self, request: &Request) -> Result<Outcome, Failure> {
        let started = Event::Office(OfficeEvent::DemoStarted {});
        self.write(request, |books| Ok(books.append(request.day, started).map(|()| Outcome::default())?))
    }
}
