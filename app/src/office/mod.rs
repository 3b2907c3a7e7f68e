//! The use cases. The command line, the web pages and the scheduler are thin callers of these. The API reaches them
//! through `cli`, for which it builds a command line.
//!
//! Commands are methods of [`Office`] and give an [`Outcome`]. Queries are methods of an [`Inquiry`].

mod archive;
mod audit;
mod bank;
mod catalog;
mod check;
mod compare;
mod contracts;
mod debt_check;
mod history;
mod inquiry;
mod invoices;
mod late_charges;
mod magnitude;
mod merge;
mod offers;
mod outcome;
pub mod papers;
mod plans;
mod readings;
mod register;
mod scenario;
mod series;
mod sites;
mod tick;

use std::sync::Arc;

use chrono::{DateTime, Utc};
use dohovir_domain::{Catalog, Day, refuse};
use dohovir_store::Backend;
use dohovir_store::{Author, Books, Event, OfficeEvent, Store, Writing};

pub use self::bank::Unmatched;
pub use self::check::TheirBill;
pub use self::compare::Blank;
pub use self::history::HistoryFilter;
pub use self::inquiry::{Inquiry, Paging};
pub use self::offers::{Review, read_offer};
pub use self::outcome::Outcome;
pub use self::scenario::{NamedOffer, Scenario};
pub use self::series::DayOrMonth;
pub use self::sites::VolumeFiles;
use crate::failure::Failure;

pub type Clock = Arc<dyn Fn() -> DateTime<Utc> + Send + Sync>;

/// Told how much of a long job is done, and of how much.
pub type Progress<'a> = &'a (dyn Fn(u64, u64) + Sync);

/// One supplier's store, and all that can be done with it.
pub struct Office {
    pub store: Store,
    pub clock: Clock,
}

/// What every command and query comes with.
#[derive(Clone, Debug)]
pub struct Request {
    /// The business day.
    pub day: Day,
    pub actor: String,
    pub key: Option<Key>,
    pub dry_run: bool,
    /// A query sees only what was recorded by then.
    pub known_at: Option<DateTime<Utc>>,
}

#[derive(Clone, Debug)]
pub struct Key {
    pub text: String,
    /// Tells a repeat of a command from another command.
    pub request: String,
}

impl Request {
    pub fn new(day: Day, actor: &str) -> Request {
        Request { day, actor: actor.into(), key: None, dry_run: false, known_at: None }
    }
}

impl Office {
    pub fn new(backend: Arc<dyn Backend>, clock: Clock) -> Office {
        Office { store: Store::new(backend), clock }
    }

    /// An empty store that is gone with the process.
    pub fn in_memory() -> Result<Office, Failure> {
        Ok(Office::new(dohovir_store::in_memory(), Arc::new(Utc::now)))
    }

    /// The same, with the built-in offers, rates and calendar, and no supplier.
    pub fn built_in() -> Result<Office, Failure> {
        let office = Office::in_memory()?;
        let (request, news) = (Request::new(office.today(), "dohovir"), Catalog::default().built_in_news()?);
        office.write(&request, |books| catalog::append(books, request.day, news).map(|()| Outcome::default()))?;
        Ok(office)
    }

    pub fn today(&self) -> Day {
        Day::at((self.clock)())
    }

    /// Runs a command under the write lock. Its events, views and key go in one commit, or nothing does.
    pub fn write(
        &self,
        request: &Request,
        work: impl FnOnce(&mut Books) -> Result<Outcome, Failure>,
    ) -> Result<Outcome, Failure> {
        self.require_come(request, request.day)?;
        let mut writing = self.lock(request, None)?;
        if let Some(first) = first_answer(&writing.books, request)? {
            return Ok(first);
        }
        let mut outcome = work(&mut writing.books)?;
        outcome.count(writing.books.staged(), request.dry_run);
        outcome.notes.extend(writing.books.take_notes());
        if request.dry_run {
            return Ok(outcome);
        }
        if let Some(Key { text, request: hash }) = request.key.clone() {
            let answered = OfficeEvent::CommandAnswered { key: text, request: hash, answer: outcome.stored() };
            writing.books.append(request.day, Event::Office(answered))?;
        }
        writing.commit()?;
        Ok(outcome)
    }

    fn lock(&self, request: &Request, read: Option<&Books>) -> Result<Writing, Failure> {
        Ok(self.store.write(|| Author { actor: request.actor.clone(), now: (self.clock)() }, read)?)
    }

    fn require_come(&self, request: &Request, day: Day) -> Result<(), Failure> {
        let today = self.today();
        if day > today && !request.dry_run {
            refuse!(
                "future-date",
                "{day} has not come, and nothing is recorded ahead of its day. The last day allowed is {today}; --dry-run can look further.",
                "День {day:#} ще не настав, а наперед нічого не записують. Останній можливий день — {today:#}."
            );
        }
        Ok(())
    }
}

/// The answer that the request's key was given before, if it has been used.
fn first_answer(books: &Books, request: &Request) -> Result<Option<Outcome>, Failure> {
    let Some(key) = &request.key else { return Ok(None) };
    let Some(position) = books.views().keys.get(&key.text)? else { return Ok(None) };
    match books.office_event(position)? {
        (_, OfficeEvent::CommandAnswered { request, answer, .. }) if request == key.request => {
            Ok(Some(Outcome::repeated(answer)))
        }
        (header, _) => refuse!(
            "key-reused",
            "The key {text} was used for another command, by {actor} at {recorded}. Give this one a new key.",
            "Ключ {text} уже використано для іншої команди ({actor}, {recorded}). Дайте цій команді новий ключ.",
            text = key.text,
            actor = header.actor,
            recorded = header.recorded.format("%F %T UTC")
        ),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn half_past_midnight_in_kyiv_is_kyivs_new_day() {
        let clock = || "2024-06-30T21:30:00Z".parse().unwrap();
        let office = Office { clock: Arc::new(clock), ..Office::built_in().unwrap() };
        let tick = |day: &str| office.tick(&Request::new(day.parse().unwrap(), "test"), None, &|_, _| ());
        assert_eq!(office.today().to_string(), "2024-07-01");
        assert!(tick("2024-07-01").is_ok());
        assert_eq!(tick("2024-07-02").unwrap_err().code(), "future-date");
    }
}
