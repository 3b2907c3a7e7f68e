//! What new inputs change: the totals that they replace, and the invoices that the next tick will correct.

use std::collections::BTreeSet;

use dohovir_domain::{Day, Eic, Energy, Invoice, Money, Month, Name, Number, Purpose, Standing, Stop, Text, say};
use dohovir_store::{Books, Ordinal};
use rust_decimal::Decimal;
use schemars::JsonSchema;
use serde::Serialize;

use crate::failure::Failure;
use crate::inquiry::{Audience, Inquiry};

/// An answer names so many changes in words, and so many in JSON.
const MOST_SAID: usize = 20;
const MOST_LISTED: usize = 200;

/// One input's month, as an import or a command leaves it.
#[derive(Clone, Debug, Serialize, JsonSchema)]
pub struct InputChange {
    pub site: Option<Eic>,
    pub series: Option<Name>,
    pub month: Month,
    /// A site's kWh. For a series its value, or the mean of its hours. Null if there was none.
    pub was: Option<Decimal>,
    pub now: Option<Decimal>,
}

impl InputChange {
    pub(crate) fn of_site(site: Eic, month: Month, was: Option<Energy>, now: Energy) -> InputChange {
        InputChange { site: Some(site), series: None, month, was: was.map(Energy::kwh), now: Some(now.kwh()) }
    }

    fn words(&self) -> Text {
        let InputChange { site, series, month, was, now } = self;
        let figure = |value: &Option<Decimal>| {
            value.map_or(say!("none", "немає"), |value| Text::of(Number(value.normalize())))
        };
        let (was, now) = (figure(was), figure(now));
        match series {
            Some(series) => say!("{series}, {month}: {was} → {now}.", "{series}, {month:#}: {was:#} → {now:#}."),
            None => say!(
                "{site}, {month}: {was} → {now} kWh.",
                "{site}, {month:#}: {was:#} → {now:#} кВт·год.",
                site = Text::list(site)
            ),
        }
    }
}

#[derive(Clone, Debug, Default, Serialize, JsonSchema)]
pub struct Effects {
    /// The first 200 of those that had a value before.
    pub changes: Vec<InputChange>,
    /// How many invoiced months the next tick will correct for them.
    pub corrections: usize,
    /// By how much in all, with VAT.
    pub corrections_total: Money,
    #[serde(skip)]
    replaced: usize,
}

impl Effects {
    /// `changes` were recorded after the position `start`.
    pub(crate) fn of(books: &Books, day: Day, start: u64, mut changes: Vec<InputChange>) -> Result<Effects, Failure> {
        let corrections = corrections(books, day, start, &changes)?;
        changes.retain(|change| change.was.is_some());
        let replaced = changes.len();
        changes.truncate(MOST_LISTED);
        Ok(Effects {
            changes,
            corrections: corrections.len(),
            corrections_total: corrections.into_iter().sum(),
            replaced,
        })
    }

    pub(crate) fn words(&self) -> Vec<Text> {
        let Effects { corrections, corrections_total: total, .. } = *self;
        let mut said: Vec<Text> = self.changes.iter().take(MOST_SAID).map(InputChange::words).collect();
        let more = self.replaced - said.len();
        said.extend((more > 0).then(|| say!("… and {more} more changes.", "… та інші зміни: {more}.")));
        said.extend((corrections > 0).then(|| say!(
            "This touches invoiced months: the next tick will correct {corrections} invoice(s), by {total} UAH in all.",
            "Зміни стосуються місяців, за які вже виставлено рахунки. Буде скориговано рахунків — {corrections}, на загальну суму {total:#} грн."
        )));
        said
    }
}

/// The totals of the corrections that the changes bring.
fn corrections(books: &Books, day: Day, start: u64, changes: &[InputChange]) -> Result<Vec<Money>, Failure> {
    let latest_billed = books.root().latest_billed;
    let billed: Vec<&InputChange> = changes.iter().filter(|change| Some(change.month) <= latest_billed).collect();
    let Some(first) = billed.iter().map(|change| change.month).min() else { return Ok(Vec::new()) };
    let mut ordinals = BTreeSet::<Ordinal>::new();
    for site in billed.iter().filter_map(|change| change.site) {
        let holders =
            books.views().sites.look(&site, |row| Vec::from_iter(row.contracts.iter().map(|(one, _)| *one)))?;
        ordinals.extend(holders.into_iter().flatten());
    }
    if billed.iter().any(|change| change.series.is_some()) {
        ordinals.extend(books.ordinals());
    }
    let reads_them = |draft: &Invoice| {
        let of_sites = draft.inputs.readings.iter().chain(&draft.inputs.plans).map(|(.., version)| version);
        of_sites.chain(draft.inputs.series.iter().map(|(.., version)| version)).any(|version| *version > start)
    };
    let of_contract = |standing: &Standing<'_>| {
        let mut totals = Vec::new();
        for month in standing.contract.months.range(first..).map(|(month, _)| *month) {
            if standing.needs_recheck(month)? {
                match standing.draft(month, &Purpose::Correction) {
                    Ok(draft) => totals
                        .extend(draft.filter(|one| !one.lines.is_empty() && reads_them(one)).map(|one| one.total())),
                    Err(Stop::Blocked(_)) => {}
                    Err(other) => return Err(other),
                }
            }
        }
        Ok(totals)
    };
    // An import that is dated back still meets every invoice that is out.
    let day = books.root().last_tick.map_or(day, |ticked| ticked.max(day));
    Ok(Inquiry { books: books.clone(), day, audience: Audience::Staff }
        .each(&Vec::from_iter(ordinals), of_contract)?
        .concat())
}
