//! The supplier's own details, settings and calendar.

use std::collections::BTreeMap;

use dohovir_domain::{CatalogEvent, Day, Facts, Settings, Stop, Supplier, Tally, Text, refuse, say};
use dohovir_store::{Books, Event};

use super::{Office, Outcome, Request};
use crate::failure::Failure;

pub(super) fn append(
    books: &mut Books,
    day: Day,
    events: impl IntoIterator<Item = CatalogEvent>,
) -> Result<(), Failure> {
    Ok(books.append_all(events.into_iter().map(|event| (day, Event::Catalog(event))).collect())?)
}

/// `if_same` is said when they are the settings that hold already.
fn record_settings(books: &mut Books, day: Day, settings: Settings, if_same: Option<Text>) -> Result<Outcome, Failure> {
    let mut outcome = Outcome::default().with("settings", &settings);
    if settings == books.catalog().settings {
        outcome.said.extend(if_same);
    } else {
        append(books, day, [CatalogEvent::SettingsChanged(settings)])?;
        let said =
            say!("The settings hold from the next tick or claim.", "Налаштування діють із наступного розрахунку.");
        outcome.said.push(said);
    }
    Ok(outcome)
}

impl Office {
    pub fn init(&self, request: &Request, supplier: Supplier) -> Result<Outcome, Failure> {
        self.write(request, |books| {
            let (held, name) = (&books.catalog().supplier, supplier.name.clone());
            if books.position() > 0 && *held != supplier {
                refuse!(
                    "store-exists",
                    "This store belongs to {held} already. Use `supplier change` for new details, or --data for another store.",
                    "Це сховище вже належить {held}. Щоб змінити реквізити, скористайтеся «supplier change».",
                    held = held.name
                );
            }
            let described = (*held != supplier).then_some(CatalogEvent::SupplierDescribed(supplier));
            let built_in = books.catalog().built_in_news()?;
            append(books, request.day, described.into_iter().chain(built_in))?;
            let said = say!(
                "The store of {name} is ready, with the built-in offers, rates and calendar.",
                "Сховище {name} готове; у ньому є вбудовані пропозиції, ставки й календар."
            );
            Ok(Outcome::saying(said).with("supplier", &books.catalog().supplier).then("contract accept APPLICATION.toml"))
        })
    }

    pub fn change_supplier(&self, request: &Request, supplier: Supplier) -> Result<Outcome, Failure> {
        self.write(request, |books| {
            let held = &books.catalog().supplier;
            if held.code != supplier.code {
                refuse!(
                    "other-supplier",
                    "One store holds one supplier, and this one's code is {code}.",
                    "Одне сховище належить одному постачальникові; код цього — {code}.",
                    code = held.code
                );
            }
            let described = (*held != supplier).then_some(CatalogEvent::SupplierDescribed(supplier));
            append(books, request.day, described)?;
            let said = say!("New documents bear these details.", "Нові документи матимуть ці реквізити.");
            Ok(Outcome::saying(said).with("supplier", &books.catalog().supplier))
        })
    }

    pub fn change_settings(
        &self,
        request: &Request,
        change: impl FnOnce(&mut Settings) -> Result<(), Stop>,
    ) -> Result<Outcome, Failure> {
        self.write(request, |books| {
            let mut settings = books.catalog().settings.clone();
            change(&mut settings)?;
            record_settings(books, request.day, settings, None)
        })
    }

    /// `from` is the first day with penalty and fines again.
    pub fn resume_sanctions(&self, request: &Request, from: Day) -> Result<Outcome, Failure> {
        self.write(request, |books| {
            let mut settings = books.catalog().settings.clone();
            settings.resume(from);
            let nothing = say!(
                "No suspension holds on {from}, so there is nothing to resume; nothing is recorded.",
                "На {from:#} нарахування пені та штрафів не призупинено, тож відновлювати нічого."
            );
            record_settings(books, request.day, settings, Some(nothing))
        })
    }

    /// `days` says whether each is worked. Due dates that have been issued stay.
    pub fn amend_calendar(&self, request: &Request, mut days: BTreeMap<Day, bool>) -> Result<Outcome, Failure> {
        self.write(request, |books| {
            let mut tally = Tally::default();
            days.retain(|day, worked| tally.count(books.catalog().calendar.listed.get(day).copied(), *worked));
            append(books, request.day, (!days.is_empty()).then_some(CatalogEvent::CalendarAmended { days }))?;
            Ok(Outcome::of_import(say!("Days of the calendar", "Дні календаря"), tally))
        })
    }
}
