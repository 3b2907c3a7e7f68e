//! The supplier's file, and what it changes in a store.

use std::path::Path;

use dohovir_domain::{Account, CatalogEvent, Facts, Iban, Invalid, Supplier, say};
use dohovir_files::{Place, SupplierFile};
use dohovir_store::Books;

use super::set_settings::SetSettings;
use crate::failure::Failure;
use crate::operation::Call;

pub(super) struct Description {
    pub supplier: Supplier,
    other_ibans: Vec<(Iban, Account)>,
    settings: Vec<(SetSettings, Place)>,
}

impl Description {
    /// A bad setting is found here, before any store is made.
    pub fn read(call: &Call<'_>, file: &Path) -> Result<Description, Failure> {
        let SupplierFile { supplier, other_ibans, settings } = dohovir_files::supplier(&call.input(file)?)?;
        let read = |(key, value, place): (String, String, Place)| {
            let setting = SetSettings::of_key(&key, &value).map_err(|Invalid(cause)| place.clone().error(cause))?;
            setting.apply(&mut Default::default()).map_err(|stop| Failure::from(stop).in_file(&place))?;
            Ok((setting, place))
        };
        let settings = settings.into_iter().map(read).collect::<Result<_, Failure>>()?;
        Ok(Description { supplier, other_ibans, settings })
    }

    pub fn new_details(&self, books: &Books) -> Vec<CatalogEvent> {
        let catalog = books.catalog();
        let described =
            (catalog.supplier != self.supplier).then(|| CatalogEvent::SupplierDescribed(self.supplier.clone()));
        let new =
            self.other_ibans.iter().filter(|(iban, account)| catalog.ibans.account_of(iban.as_str()) != Some(*account));
        described
            .into_iter()
            .chain(new.cloned().map(|(iban, account)| CatalogEvent::IbanAdded { iban, account }))
            .collect()
    }

    /// A setting that the file does not name stays as it is.
    pub fn new_settings(&self, books: &Books) -> Result<Option<CatalogEvent>, Failure> {
        let mut settings = books.catalog().settings.clone();
        for (setting, place) in &self.settings {
            setting.apply(&mut settings).map_err(|stop| Failure::from(stop).in_file(place))?;
        }
        Ok((settings != books.catalog().settings).then_some(CatalogEvent::SettingsChanged(settings)))
    }

    /// `init` is run again after an upgrade, and must not then undo what `settings set` has changed since.
    pub fn events_at_init(&self, books: &Books) -> Result<Vec<CatalogEvent>, Failure> {
        let mut settings = self.new_settings(books)?;
        if books.catalog().supplier != Supplier::default() && settings.take().is_some() {
            books.tell(say!(
                "The store's settings differ from the file's, and stay as they are. `supplier change` takes the file's.",
                "Налаштування сховища відрізняються від указаних у файлі й залишаються без змін. Застосувати файл можна командою «supplier change»."
            ));
        }
        Ok(self.new_details(books).into_iter().chain(settings).collect())
    }
}
