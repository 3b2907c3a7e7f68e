//! One supplier's store, and the one way of recording in it.

use std::sync::Arc;

use chrono::{DateTime, Utc};
use dohovir_domain::{Catalog, Day, refuse};
use dohovir_store::{Author, Backend, Books, Event, OfficeEvent, Store, Writing};

use crate::catalog;
use crate::failure::Failure;
use crate::inquiry::{Audience, Inquiry};
use crate::outcome::{Details, Outcome, Receipt};

pub type Clock = Arc<dyn Fn() -> DateTime<Utc> + Send + Sync>;

/// Told how much of a long job is done, and of how much.
pub type Progress<'a> = &'a (dyn Fn(u64, u64) + Sync);

/// One supplier's store, and all that can be done with it.
pub struct Office {
    pub store: Store,
    pub clock: Clock,
}

/// When and by whom something is done or asked.
#[derive(Clone, Debug)]
pub struct Occasion {
    /// The business day.
    pub day: Day,
    pub actor: String,
    pub key: Option<Key>,
    pub dry_run: bool,
    /// A query sees only what was recorded by then.
    pub known_at: Option<DateTime<Utc>>,
}

/// An idempotency key.
#[derive(Clone, Debug)]
pub struct Key {
    pub text: String,
    /// Tells a repeat of a request from another request.
    pub request: String,
}

impl Occasion {
    pub fn new(day: Day, actor: &str) -> Occasion {
        Occasion { day, actor: actor.into(), key: None, dry_run: false, known_at: None }
    }
}

impl Office {
    pub fn new(backend: Arc<dyn Backend>, clock: Clock) -> Office {
        Office { store: Store::new(backend), clock }
    }

    /// An empty store that is gone with the process.
    pub fn in_memory() -> Office {
        Office::new(dohovir_store::in_memory(), Arc::new(Utc::now))
    }

    /// The same, with the built-in offers, rates and calendar, and no supplier.
    pub fn built_in() -> Result<Office, Failure> {
        let office = Office::in_memory();
        let (occasion, news) = (Occasion::new(office.today(), "dohovir"), Catalog::default().built_in_news()?);
        office.write(&occasion, |books| catalog::append(books, occasion.day, news).map(|()| Outcome::plain()))?;
        Ok(office)
    }

    pub fn today(&self) -> Day {
        Day::at((self.clock)())
    }

    pub fn inquire(&self, occasion: &Occasion) -> Result<Inquiry, Failure> {
        let books = self.store.read()?;
        Ok(Inquiry {
            audience: Audience::Staff,
            books: occasion.known_at.map_or(Ok(books.clone()), |moment| books.known_at(moment))?,
            day: occasion.day,
        })
    }

    /// Does `work` under the write lock. Its events, views and key go in one commit, or nothing does.
    pub fn write<T: Details>(
        &self,
        occasion: &Occasion,
        work: impl FnOnce(&mut Books) -> Result<Outcome<T>, Failure>,
    ) -> Result<Receipt<T>, Failure> {
        self.require_come(occasion, occasion.day)?;
        let mut writing = self.lock(occasion, None)?;
        if let Some(first) = first_answer(&writing.books, occasion)? {
            return Ok(first);
        }
        // Ahead of the work, which may count on the position that its first event will take.
        writing.books.begin_rules(occasion.day)?;
        let outcome = work(&mut writing.books)?.noting(writing.books.take_notes());
        let receipt = Receipt::of(outcome.counting(writing.books.staged()), occasion.dry_run);
        if occasion.dry_run {
            return Ok(receipt);
        }
        if let Some(Key { text, request }) = occasion.key.clone() {
            let answered = OfficeEvent::CommandAnswered { key: text, request, answer: receipt.stored()? };
            writing.books.append(occasion.day, Event::Office(answered))?;
        }
        writing.commit()?;
        Ok(receipt)
    }

    /// Records one event of the office's own, which no rule decides.
    pub fn note_down(&self, occasion: &Occasion, event: OfficeEvent) -> Result<(), Failure> {
        let append = |books: &mut Books| {
            books.append(occasion.day, Event::Office(event))?;
            Ok(Outcome::plain())
        };
        self.write(occasion, append).map(drop)
    }

    pub(crate) fn lock(&self, occasion: &Occasion, read: Option<&Books>) -> Result<Writing, Failure> {
        Ok(self.store.write(|| Author { actor: occasion.actor.clone(), now: (self.clock)() }, read)?)
    }

    pub(crate) fn require_come(&self, occasion: &Occasion, day: Day) -> Result<(), Failure> {
        let today = self.today();
        if day > today && !occasion.dry_run {
            refuse!(
                "future-date",
                "{day} has not come, and nothing is recorded ahead of its day. The last day allowed is {today}; --dry-run can look further.",
                "День {day:#} ще не настав, а наперед нічого не записують. Останній можливий день — {today:#}."
            );
        }
        Ok(())
    }
}

/// The answer that the occasion's key was given before, if it has been used.
pub(crate) fn first_answer<T>(books: &Books, occasion: &Occasion) -> Result<Option<Receipt<T>>, Failure> {
    let Some(key) = &occasion.key else { return Ok(None) };
    let Some(position) = books.views().keys.get(&key.text)? else { return Ok(None) };
    match books.office_event(position)? {
        (_, OfficeEvent::CommandAnswered { request, answer, .. }) if request == key.request => {
            Ok(Some(Receipt::repeated(answer, occasion.dry_run)))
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
