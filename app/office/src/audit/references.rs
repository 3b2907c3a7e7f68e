//! Holds an event outside any contract to the books as they were just before it.

use dohovir_domain::audit::{catalog_breach, site_breach};
use dohovir_domain::{CatalogEvent, ContractId, Day, Eic, Facts, SiteEvent};
use dohovir_store::{Books, Event, Letter, OfficeEvent, Posting, Record, StoreError};

use super::statements;
use crate::layouts::saved;
use crate::setup::set_numbering::last_issued;

type Breach = Result<Option<String>, StoreError>;

/// Why no command could have recorded it. `books` stand just before it.
pub(super) fn breach(books: &Books, record: &Record) -> Breach {
    let recorded_on = Day::at(record.recorded);
    if record.day > recorded_on {
        return Ok(Some(format!("it is dated {}, and was recorded on {recorded_on}", record.day)));
    }
    match &record.event {
        Event::Catalog(CatalogEvent::NumbersSkipped { after, .. }) if *after != last_issued(books, after.year())? => {
            Ok(Some(format!("{after} was not the last number issued")))
        }
        Event::Catalog(event) => Ok(catalog_breach(books.catalog(), record.day, event)),
        Event::Site(site, event) => of_site(books, *site, event),
        Event::Office(event) => of_office(books, record.day, event),
        Event::Contract(..) => Ok(None),
    }
}

fn unless(holds: bool, why: impl FnOnce() -> String) -> Breach {
    Ok((!holds).then(why))
}

fn of_site(books: &Books, site: Eic, event: &SiteEvent) -> Breach {
    let listed = books.views().sites.look(&site, |row| row.contracts.clone())?.unwrap_or_default();
    let mut ids = Vec::new();
    for (ordinal, _) in listed {
        ids.extend(books.views().contracts.look(&ordinal, |row| row.id.clone())?);
    }
    if ids.is_empty() {
        return Ok(Some(format!("no contract lists the site {site}")));
    }
    Ok(site_breach(event, |id| ids.contains(id)))
}

fn of_office(books: &Books, day: Day, event: &OfficeEvent) -> Breach {
    let views = books.views();
    match event {
        OfficeEvent::TickRan { passed_over } => {
            for id in passed_over {
                if books.find(id)?.is_none() {
                    return Ok(Some(format!("there is no contract {id}")));
                }
            }
            unless(passed_over.is_sorted(), || "its contracts are out of order".into())
        }
        OfficeEvent::CommandAnswered { key, .. } => {
            unless(views.keys.get(key)?.is_none(), || format!("the key {key} was used before"))
        }
        OfficeEvent::PaymentImported { .. }
        | OfficeEvent::PaymentAssigned { .. }
        | OfficeEvent::PaymentDismissed { .. }
        | OfficeEvent::PaymentRestored { .. }
        | OfficeEvent::PaymentReturned { .. } => statements::breach(books, day, event),
        OfficeEvent::LetterPosted(Posting { contract, letter, .. }) => {
            unless(has_ground(books, contract, letter)?, || format!("{contract} has no {letter}"))
        }
        OfficeEvent::DemoStarted {} => unless(books.root().contracts == 0, || "the store had contracts already".into()),
        OfficeEvent::MailStarted { .. } => Ok(None),
        OfficeEvent::LayoutSaved { name, flags } => {
            unless(saved::are_known(flags), || format!("the layout {name} has a flag that no import takes"))
        }
        OfficeEvent::LayoutRemoved { name } => {
            unless(saved::all(books)?.contains_key(name), || format!("there was no layout {name} then"))
        }
    }
}

fn has_ground(books: &Books, id: &ContractId, letter: &Letter) -> Result<bool, StoreError> {
    let ordinal = books.ordinal(id)?;
    Ok(match letter {
        Letter::Invoice(number) => books.views().invoices.get(number)?.is_some_and(|row| row.contract == ordinal),
        Letter::Warning(day) => books.contract(ordinal)?.1.warnings.iter().any(|warning| warning.issued == *day),
        Letter::Terms(offer, version) => books.catalog().offer_version(offer, *version).is_ok(),
        Letter::Reminder(_) => true,
    })
}
