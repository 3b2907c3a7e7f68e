//! The letters that are owed and not yet sent. Nothing queues them: they follow from the contracts' events.

use chrono::{DateTime, TimeDelta, Utc};
use dohovir_domain::{Account, ContractId, Day, Invoice, InvoiceIndex, Standing, Stop};
use dohovir_store::{Books, Event, Fate, Letter, OfficeEvent, Ordinal, Posting, Record};
use schemars::JsonSchema;
use serde::Serialize;

use crate::failure::Failure;
use crate::inquiry::Inquiry;

/// An older letter is no news. So a consumer who gives an address at last does not get years of them.
const FRESH_DAYS: i32 = 60;

/// The pause after a deferral doubles from the first to the longest.
const FIRST_PAUSE: TimeDelta = TimeDelta::minutes(5);
const LONGEST_PAUSE: TimeDelta = TimeDelta::hours(6);

/// A sender that has said nothing for so long has died.
const LEASE: TimeDelta = TimeDelta::minutes(15);

#[derive(Clone, Debug, Serialize, JsonSchema)]
pub struct Waiting {
    #[serde(skip)]
    pub ordinal: Ordinal,
    pub contract: ContractId,
    pub letter: Letter,
    /// Since when it is owed.
    #[serde(rename = "date")]
    pub day: Day,
    pub to: String,
    /// Of the last try at this address.
    pub fate: Option<Fate>,
    pub detail: Option<String>,
    pub next_try: Option<DateTime<Utc>>,
    /// The position of its last posting.
    #[serde(skip)]
    pub last: Option<u64>,
}

#[derive(Clone, Debug, Serialize, JsonSchema)]
pub struct Logged {
    pub recorded: DateTime<Utc>,
    pub actor: String,
    #[serde(flatten)]
    pub posting: Posting,
}

impl Waiting {
    pub fn is_due(&self, now: DateTime<Utc>) -> bool {
        self.fate != Some(Fate::Refused) && self.next_try.is_none_or(|next| next <= now)
    }
}

/// The first day whose letters go out. Until mail has been used, that is the day itself.
pub fn first_day(inquiry: &Inquiry) -> Day {
    match inquiry.books.root().mail_started {
        Some((set_on, since)) if inquiry.day - set_on > FRESH_DAYS => since.max(inquiry.day - FRESH_DAYS),
        Some((_, since)) => since,
        None => inquiry.day,
    }
}

/// By contract, and oldest first within each.
pub fn letters(inquiry: &Inquiry, ordinals: &[Ordinal], since: Day) -> Result<Vec<Waiting>, Failure> {
    let of_contract = |standing: &Standing<'_>| -> Result<Vec<Waiting>, Stop> {
        let Some(to) = standing.contract.consumer.email.as_deref() else { return Ok(Vec::new()) };
        let each = |(day, letter)| waiting(&inquiry.books, &standing.contract.id, to, day, letter).transpose();
        Ok(owed(standing, since, &cancelled_and_seen(&inquiry.books, standing)?)
            .into_iter()
            .filter_map(each)
            .collect::<Result<_, Failure>>()?)
    };
    Ok(inquiry.each(ordinals, of_contract)?.concat())
}

pub(super) fn logged(Record { recorded, actor, event, .. }: Record) -> Option<Logged> {
    match event {
        Event::Office(OfficeEvent::LetterPosted(posting)) => Some(Logged { recorded, actor, posting }),
        _ => None,
    }
}

/// The cancelled invoices that have reached the consumer, by mail or otherwise.
fn cancelled_and_seen(books: &Books, standing: &Standing<'_>) -> Result<Vec<InvoiceIndex>, Failure> {
    let (contract, mut known) = (&standing.contract, Vec::new());
    for (index, invoice) in standing.invoices().filter(|(index, _)| contract.is_cancelled(*index)) {
        let postings = postings(books, books.ordinal(&contract.id)?, &Letter::Invoice(invoice.number))?;
        let has_gone = postings.iter().any(|(fate, _)| matches!(fate, Fate::Sent | Fate::Sending));
        known.extend((has_gone || contract.deliveries.contains_key(&index)).then_some(index));
    }
    Ok(known)
}

/// A warning that has closed is not sent, nor a reminder of what has been paid or is past due. Nor is a cancelled
/// invoice, and its twin goes only if the consumer has `seen` that one.
fn owed(standing: &Standing<'_>, since: Day, seen: &[InvoiceIndex]) -> Vec<(Day, Letter)> {
    let is_news = |(index, invoice): &(InvoiceIndex, &Invoice)| {
        !standing.contract.is_cancelled(*index) && invoice.purpose.cancels().is_none_or(|other| seen.contains(&other))
    };
    let invoices =
        standing.invoices().filter(is_news).map(|(_, invoice)| (invoice.issued, Letter::Invoice(invoice.number)));
    let warning = standing.open_warning().map(|warning| (warning.issued, Letter::Warning(warning.issued)));
    let versions = standing.contract.new_versions.iter().filter(|_| standing.is_running());
    let terms = versions.map(|new| (new.published, Letter::Terms(new.offer.clone(), new.version)));
    let mut letters: Vec<_> = invoices.chain(warning).chain(terms).filter(|(day, _)| *day >= since).collect();

    let ahead = i32::from(standing.facts.catalog().settings.reminder_days);
    for debt in Account::BOTH.into_iter().flat_map(|account| standing.book(account).open_debts()) {
        let (from, reminder) = (debt.due - ahead, Letter::Reminder(debt.due));
        // An invoice that has only just come is its own reminder.
        let wanted = ahead > 0 && debt.invoice().is_some() && debt.arose < from;
        if wanted && (from..=debt.due).contains(&standing.day) && !letters.iter().any(|(_, other)| *other == reminder) {
            letters.push((from, reminder));
        }
    }
    letters.sort_by_key(|(day, _)| *day);
    letters
}

/// Each posting of a letter, with its position.
pub(crate) fn postings(books: &Books, ordinal: Ordinal, letter: &Letter) -> Result<Vec<(Fate, u64)>, Failure> {
    let seen = books.position();
    let own = |steps: &Vec<(Letter, Fate, u64)>| {
        steps.iter().filter(|(of, _, at)| of == letter && *at <= seen).map(|(_, fate, at)| (*fate, *at)).collect()
    };
    Ok(books.views().letters.look(&ordinal, own)?.unwrap_or_default())
}

/// None if it has been sent.
fn waiting(books: &Books, id: &ContractId, to: &str, day: Day, letter: Letter) -> Result<Option<Waiting>, Failure> {
    let ordinal = books.ordinal(id)?;
    let postings = postings(books, ordinal, &letter)?;
    if postings.iter().any(|(fate, _)| *fate == Fate::Sent) {
        return Ok(None);
    }
    let last = postings.last().map(|(_, at)| *at);
    let latest = books.records(last.as_slice())?.pop().and_then(logged).filter(|latest| latest.posting.to == to);
    let deferrals = postings.iter().filter(|(fate, _)| *fate == Fate::Deferred).count();
    let next_try = latest.as_ref().and_then(|Logged { recorded, posting, .. }| match posting.fate {
        Fate::Sending => Some(*recorded + LEASE),
        Fate::Deferred => Some(*recorded + (FIRST_PAUSE * (1 << (deferrals.clamp(1, 10) - 1))).min(LONGEST_PAUSE)),
        _ => None,
    });
    let (fate, detail) = latest.map(|latest| (latest.posting.fate, latest.posting.detail)).unzip();
    Ok(Some(Waiting { ordinal, contract: id.clone(), letter, day, to: to.into(), fate, detail, next_try, last }))
}
