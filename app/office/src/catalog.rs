//! Recording what holds for all contracts: the supplier, settings, offers, series and the calendar.

use dohovir_domain::{CatalogEvent, Day};
use dohovir_store::{Books, Event};

use crate::failure::Failure;

pub(crate) fn append(
    books: &mut Books,
    day: Day,
    events: impl IntoIterator<Item = CatalogEvent>,
) -> Result<(), Failure> {
    Ok(books.append_all(events.into_iter().map(|event| (day, Event::Catalog(event))).collect())?)
}
