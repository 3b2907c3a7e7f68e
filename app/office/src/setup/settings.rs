//! What the operations on the settings share.

use dohovir_domain::{CatalogEvent, Day, Facts, Settings, Stop, Text, say};
use dohovir_store::Books;
use schemars::JsonSchema;
use serde::Serialize;

use crate::catalog;
use crate::failure::Failure;
use crate::outcome::Outcome;

#[derive(Debug, Serialize, JsonSchema)]
pub struct SettingsNow {
    pub settings: Settings,
}

/// Records the settings as `change` leaves them. It says nothing if they held already.
pub(super) fn change(
    books: &mut Books,
    day: Day,
    change: impl FnOnce(&mut Settings) -> Result<(), Stop>,
) -> Result<Outcome<SettingsNow>, Failure> {
    let mut settings = books.catalog().settings.clone();
    change(&mut settings)?;
    let outcome = Outcome::of(SettingsNow { settings: settings.clone() });
    if settings == books.catalog().settings {
        return Ok(outcome);
    }
    catalog::append(books, day, [CatalogEvent::SettingsChanged(settings)])?;
    Ok(outcome.saying([when_they_hold()]))
}

pub(super) fn when_they_hold() -> Text {
    say!("The settings hold from the next tick or claim.", "Налаштування діють із наступного розрахунку.")
}
