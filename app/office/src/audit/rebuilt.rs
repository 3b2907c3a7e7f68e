//! Reads the log from its first event: builds the views again, and checks what needs no contract's state.

use dohovir_domain::{CatalogEvent, Facts, Happened, RULES_REVISION, Versioned};
use dohovir_store::{Books, Event, Record, StoreError};

use super::findings::{BrokenRule, Findings};
use super::past::Trail;
use super::placings::Placings;
use super::references;
use crate::failure::Failure;

/// The views as the events imply them.
pub(super) struct Rebuilt {
    pub books: Books,
    pub trail: Trail,
    /// The position from which today's rules hold. None if an earlier release recorded it all.
    pub rules_since: Option<u64>,
    findings: Findings,
    placings: Placings,
}

impl Rebuilt {
    pub fn new(books: Books) -> Rebuilt {
        Rebuilt {
            books,
            trail: Trail::default(),
            rules_since: None,
            findings: Findings::default(),
            placings: Placings::default(),
        }
    }

    pub fn follow(&mut self, lines: &[Vec<u8>]) -> Result<(), Failure> {
        let Rebuilt { books, trail, rules_since, findings, placings } = self;
        let look = |books: &Books, record: &Record| -> Result<(), StoreError> {
            trail.note(books, record)?;
            if trail.starts_commit(record.position) {
                note_lost(std::mem::take(placings).close(), books, *rules_since, findings)?;
            }
            placings.note(books, record)?;
            let is_mark = matches!(record.event, Event::Catalog(CatalogEvent::RulesBegan { .. }));
            if record.event == Event::Catalog(CatalogEvent::RulesBegan { revision: RULES_REVISION }) {
                rules_since.get_or_insert(record.position);
            }
            let in_force = books.catalog().rules.max(1);
            if let Event::Contract(_, Happened::InvoiceIssued(invoice)) = &record.event
                && invoice.rules != in_force
            {
                let why =
                    format!("it states revision {} of the rules, and revision {in_force} was in force", invoice.rules);
                findings.differs(broken(record.position, &record.event, &why));
            }
            match references::breach(books, record)?.map(|why| broken(record.position, &record.event, &why)) {
                Some(broken) if rules_since.is_some() || is_mark => findings.differs(broken),
                broken => findings.before_these_rules.extend(broken),
            }
            Ok(())
        };
        let catalogs = books.follow_looking(lines, look).map_err(|error| Failure::Difference(error.to_string()))?;
        trail.catalogs.extend(catalogs);
        Ok(())
    }

    /// Once the last event has been read.
    pub fn take_findings(&mut self) -> Result<Findings, Failure> {
        let lost = std::mem::take(&mut self.placings).close_at_the_end();
        note_lost(lost, &self.books, self.rules_since, &mut self.findings)?;
        Ok(std::mem::take(&mut self.findings))
    }
}

fn note_lost(
    lost: Option<(u64, String)>,
    books: &Books,
    rules_since: Option<u64>,
    findings: &mut Findings,
) -> Result<(), StoreError> {
    let Some((position, why)) = lost else { return Ok(()) };
    for broken in books.records(&[position])?.iter().map(|record| broken(position, &record.event, &why)) {
        if rules_since.is_some() { findings.differs(broken) } else { findings.before_these_rules.push(broken) }
    }
    Ok(())
}

/// Names the event, and says what is wrong with it.
pub(super) fn broken(position: u64, event: &Event, why: &str) -> BrokenRule {
    let (contract, what) = match event {
        Event::Contract(id, Happened::InvoiceIssued(invoice)) => {
            (Some(id), format!("the invoice {} of {id}", invoice.number))
        }
        Event::Contract(id, happened) => (Some(id), format!("{} of {id}", happened.type_name())),
        Event::Site(site, event) => (None, format!("{} of {site}", event.type_name())),
        Event::Catalog(event) => (None, event.type_name().into()),
        Event::Office(event) => (None, event.type_name().into()),
    };
    let message = format!("{what} (event {position}) does not follow from the events before it: {why}");
    BrokenRule { position, contract: contract.cloned(), message }
}
