//! The supplier's own details, settings, calendar and offers.

use std::collections::BTreeMap;

use dohovir_domain::offer::Offer;
use dohovir_domain::{Action, Catalog, CatalogEvent, Day, Facts, Name, Settings, Supplier, Tally, Text, refuse, say};

use super::contracts::{Task, decide_all};
use super::{Office, Outcome, Request};
use crate::failure::Failure;
use crate::import::{self, Input};
use crate::store::{Books, Event};

pub(super) fn append(
    books: &mut Books,
    day: Day,
    events: impl IntoIterator<Item = CatalogEvent>,
) -> Result<(), Failure> {
    books.append_all(events.into_iter().map(|event| (day, Event::Catalog(event))).collect())
}

/// Reads an offer's file. It can extend the latest version of any offer in the catalog.
pub fn read_offer(input: &Input, catalog: &Catalog) -> Result<Offer, Failure> {
    let base = |id: &Name| Some((*catalog.offers.get(id)?.last()?.offer).clone());
    Offer::parse(&import::text(input)?, &base).map_err(|mistakes| {
        let mut errors = mistakes.into_iter().map(|mistake| {
            let place = input.place().at_row(mistake.line as u64);
            if mistake.key.is_empty() { place } else { place.in_column(mistake.key) }.error(mistake.cause)
        });
        let mut first = errors.next().unwrap_or_else(|| input.place().error(Text::default()));
        first.cause = Text::join(&[first.cause].into_iter().chain(errors.map(Text::of)).collect::<Vec<_>>(), "\n");
        first.into()
    })
}

/// An item or a series that has no Ukrainian title reaches consumers under its name.
fn untranslated(offer: &Offer) -> Option<Text> {
    let said: Vec<Text> = offer.provisions().into_iter().flat_map(|one| [one.topic, one.terms]).collect();
    let mut words = said.iter().flat_map(|text| text.uk.split([' ', '«', '»', ',', ';', '(', ')']));
    let name = words.find(|word| word.is_ascii() && word.contains(char::is_alphabetic))?;
    Some(say!(
        "Consumers' papers will show the name `{name}` as it is. An item or a series can be named in Ukrainian, with _ for a space.",
        "У документах для споживачів назва «{name}» залишиться як є. Позицію чи ряд можна назвати українською, зі знаком _ замість пробілу."
    ))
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
        change: impl FnOnce(&mut Settings) -> Result<(), Failure>,
    ) -> Result<Outcome, Failure> {
        self.write(request, |books| {
            let mut settings = books.catalog().settings.clone();
            change(&mut settings)?;
            let changed = (settings != books.catalog().settings).then_some(CatalogEvent::SettingsChanged(settings));
            append(books, request.day, changed)?;
            let said =
                say!("The settings hold from the next tick or claim.", "Налаштування діють із наступного розрахунку.");
            Ok(Outcome::saying(said).with("settings", &books.catalog().settings))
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

    pub fn publish_offer(&self, request: &Request, input: &Input) -> Result<Outcome, Failure> {
        self.write(request, |books| {
            let offer = read_offer(input, books.catalog())?;
            let id = offer.id.clone();
            let Some(published) = books.catalog().publish(offer, request.day)? else {
                let said =
                    say!("This is the latest version of {id} already.", "Це вже остання редакція пропозиції {id}.");
                return Ok(Outcome::saying(said)
                    .with("offer", &id)
                    .with("version", books.catalog().offers.get(&id).map(Vec::len)));
            };
            let (version, binds_from) = (published.version, published.binds_from());
            untranslated(&published.offer).into_iter().for_each(|note| books.tell(note));
            append(books, request.day, [CatalogEvent::OfferPublished(published)])?;
            let mut outcome = Outcome::saying(say!(
                "Version {version} of {id} is published.",
                "Опубліковано редакцію {version} пропозиції {id}."
            ));
            let running = if version > 1 { books.ordinals() } else { Vec::new() };
            let tasks = running.into_iter().map(|contract| Task {
                contract,
                day: request.day,
                action: Action::FollowNewVersions,
                place: None,
            });
            let (story, bound) = decide_all(books, tasks.collect(), &|_, _| ())?;
            outcome.said.extend(binds_from.filter(|_| bound > 0).map(|from| {
                say!(
                    "It binds {bound} running contract(s) from {from}.",
                    "З {from:#} вона діє для чинних договорів (кількість — {bound})."
                )
            }));
            Ok(outcome
                .with("offer", &id)
                .with("version", version)
                .with("binds_from", binds_from)
                .with("contracts", bound)
                .telling(story, true))
        })
    }
}
