//! One pass over the outbox.
//!
//! A letter is recorded as taken in hand, then sent with no lock held, and then its fate is recorded. So two senders
//! never send the same one, and a crash can repeat a letter but never lose it.

use std::collections::{BTreeMap, VecDeque};

use chrono::{DateTime, Utc};
use dohovir_domain::{Day, Facts, refuse};
use dohovir_files::email;
use dohovir_store::{Books, Event, Fate, OfficeEvent, Ordinal, Posting};
use lettre::Address;

use super::outbox::Waiting;
use super::smtp::{MailSettings, Server};
use super::{message, outbox};
use crate::failure::Failure;
use crate::office::{Occasion, Office};
use crate::outcome::Outcome;

/// Stands in a file's `From` when the supplier has no address.
const NO_SENDER: &str = "billing@supplier.invalid";

/// Writes a message under that name, and says where.
pub type Save<'a> = &'a mut dyn FnMut(&str, &[u8]) -> Result<String, Failure>;

/// Where letters go.
pub enum Carrier<'a> {
    Server(&'a mut Server),
    Files(Save<'a>),
}

/// Which letters a round tries.
#[derive(Clone, Copy, Default)]
pub struct Scope {
    /// Moves the first day whose letters go out. The first round fixes that day, if nothing else does.
    pub since: Option<Day>,
    /// Also the letters that are paused, refused or written already.
    pub retry: bool,
}

pub struct Round {
    pub(super) occasion: Occasion,
    from: Address,
    since: Day,
    retry: bool,
    /// The contracts that are still to be visited.
    pub queue: VecDeque<Ordinal>,
    /// All that was in the outbox at the start.
    pub waiting: Vec<Waiting>,
    pub fates: BTreeMap<String, usize>,
    /// The letters that were deferred or refused, for any of their addresses.
    pub failures: Vec<Posting>,
}

impl Round {
    pub fn start(
        office: &Office,
        occasion: &Occasion,
        settings: &MailSettings,
        Scope { since, retry }: Scope,
    ) -> Result<Round, Failure> {
        // A repeat sends nothing twice as it is, and one key cannot stand for many commits.
        let occasion = Occasion { key: None, ..occasion.clone() };
        let (inquiry, has_server) = (office.inquire(&occasion)?, settings.server()?.is_some());
        let own = inquiry
            .books
            .catalog()
            .supplier
            .email
            .as_deref()
            .and_then(|list| email::addresses(list).ok()?.into_iter().next());
        let Some(from) = settings.mail_from.clone().or(own).or(NO_SENDER.parse().ok().filter(|_| !has_server)) else {
            refuse!(
                "no-sender",
                "Mail has no sender. Give the supplier an `email`, or set --mail-from or DOHOVIR_MAIL_FROM.",
                "Немає адреси відправника. Вкажіть `email` постачальника, --mail-from або DOHOVIR_MAIL_FROM."
            );
        };
        let (held, unstarted) = (outbox::first_day(&inquiry), inquiry.books.root().mail_started.is_none());
        let since = since.unwrap_or(held);
        if unstarted || since != held {
            record(office, &occasion, OfficeEvent::MailStarted { since })?;
        }
        let waiting = outbox::letters(&inquiry, &inquiry.books.ordinals(), since)?;
        let (queue, fates, failures) = Default::default();
        let mut round = Round { occasion, from, since, retry, queue, waiting, fates, failures };
        let mut queue: Vec<Ordinal> = round.due(office, has_server).map(|one| one.ordinal).collect();
        queue.dedup();
        round.queue = queue.into();
        Ok(round)
    }

    pub fn since(&self) -> Day {
        self.since
    }

    /// The letters that this round is to try.
    pub fn due(&self, office: &Office, has_server: bool) -> impl Iterator<Item = &Waiting> {
        let now = (office.clock)();
        self.waiting.iter().filter(move |one| self.wants(one, now, has_server))
    }

    fn wants(&self, one: &Waiting, now: DateTime<Utc>, has_server: bool) -> bool {
        self.retry || one.is_due(now) && (has_server || one.fate != Some(Fate::Written))
    }

    /// Posts the next contract's letters, as they stand now. It fails if the server or the store cannot be used.
    ///
    /// After a repair of the store, each reading and each record is tried again by itself, so nothing is sent twice.
    pub fn step(&mut self, office: &Office, carrier: &mut Carrier<'_>) -> Result<(), Failure> {
        let Some(ordinal) = self.queue.pop_front() else { return Ok(()) };
        let (link, has_server) = (office.store.link(), matches!(carrier, Carrier::Server(_)));
        for one in link.retrying(|| outbox::letters(&office.inquire(&self.occasion)?, &[ordinal], self.since))? {
            if !self.wants(&one, (office.clock)(), has_server) {
                continue;
            }
            let (contract, letter, to) = (one.contract.clone(), one.letter.clone(), one.to.clone());
            let mut posting =
                Posting { contract, letter, to, fate: Fate::Sending, detail: String::new(), attachments: Vec::new() };
            let mut missed_some = false;
            let composed = link.retrying(|| message::compose(&office.inquire(&self.occasion)?, &one, &self.from));
            (posting.fate, posting.detail) = match (composed, &mut *carrier) {
                (Err(refusal @ Failure::Refused { .. }), _) => (Fate::Refused, refusal.to_string()),
                (Err(failure), _) => (Fate::Deferred, format!("the letter cannot be made: {failure}")),
                (Ok(_), Carrier::Server(_)) if !self.take_in_hand(office, &one, &posting)? => continue,
                (Ok(composed), Carrier::Server(server)) => {
                    posting.attachments = composed.attachments;
                    let answer = server.send(&composed.message);
                    missed_some = answer.missed_some;
                    (answer.fate, answer.detail)
                }
                (Ok(composed), Carrier::Files(save)) => {
                    posting.attachments = composed.attachments;
                    let letter = one.letter.to_string().replace([' ', '/'], "-");
                    let name = dohovir_papers::file_name("letter", letter, &one.contract, "eml");
                    (Fate::Written, save(&name, &composed.message.formatted())?)
                }
            };
            record(office, &self.occasion, OfficeEvent::LetterPosted(posting.clone()))?;
            *self.fates.entry(posting.fate.to_string()).or_default() += 1;
            match posting.fate {
                Fate::Unreached => {
                    return Err(Failure::Fault(format!(
                        "the mail server cannot be used ({}). What is not sent stays in `dohovir mail outbox`",
                        posting.detail
                    )));
                }
                Fate::Deferred | Fate::Refused => self.failures.push(posting),
                Fate::Sent if missed_some => self.failures.push(posting),
                Fate::Sending | Fate::Sent | Fate::Written => {}
            }
        }
        Ok(())
    }

    /// False if another sender has touched the letter since this one looked.
    fn take_in_hand(&self, office: &Office, one: &Waiting, posting: &Posting) -> Result<bool, Failure> {
        let take = |books: &mut Books| {
            if outbox::postings(books, one.ordinal, &one.letter)?.last().map(|(_, at)| *at) == one.last {
                books.append(self.occasion.day, Event::Office(OfficeEvent::LetterPosted(posting.clone())))?;
            }
            Ok(Outcome::plain())
        };
        Ok(office.store.link().retrying(|| office.write(&self.occasion, take))?.events() > 0)
    }
}

fn record(office: &Office, occasion: &Occasion, event: OfficeEvent) -> Result<(), Failure> {
    office.store.link().retrying(|| office.note_down(occasion, event.clone()))
}
