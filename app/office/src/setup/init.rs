use std::path::PathBuf;

use clap::Args;
use dohovir_domain::{Facts, refuse, say};
use serde::Deserialize;

use super::change_supplier::SupplierNow;
use super::description::Description;
use crate::catalog;
use crate::failure::Failure;
use crate::operation::{Call, Operation, Route};
use crate::outcome::{Outcome, Receipt};

/// Make a supplier's store
#[derive(Args, Deserialize)]
#[command(after_help = example!("init supplier.toml"))]
pub struct Init {
    /// The supplier's name, code and two IBANs, as TOML
    pub file: PathBuf,
}

impl Operation for Init {
    const NAME: &str = "init";
    const ROUTES: &[Route] = &[];
    type Answer = Receipt<SupplierNow>;

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        let file = Description::read(call, &self.file)?;
        let supplier = file.supplier.clone();
        let occasion = call.occasion()?;
        call.new_office()?.write(&occasion, |books| {
    let (held, name) = (&books.catalog().supplier, supplier.name.clone());
    if books.link().head()?.position > 0 && *held != supplier {
        refuse!(
            "store-exists",
            "There is a store at {place} (the place comes from --data or DOHOVIR_DATA). This store belongs to {held} already. Use `supplier change` for new details, or --data for another store.",
            "За адресою {place} (її задає --data або DOHOVIR_DATA) уже є сховище. Це сховище вже належить {held}. Щоб змінити реквізити, скористайтеся «supplier change».",
            held = held.name,
            place = call.store_place()?
        );
    }
    let described = file.events_at_init(books)?;
    let built_in = books.catalog().built_in_news()?;
    catalog::append(books, occasion.day, described.into_iter().chain(built_in))?;
    let said = say!(
        "The store of {name} is ready, with the built-in offers, rates and calendar.",
        "Сховище {name} готове; у ньому є вбудовані пропозиції, ставки й календар."
    );
    let supplier = books.catalog().supplier.clone();
    Ok(Outcome::of(SupplierNow { supplier }).saying([said]).then("contract accept APPLICATION.toml"))
})
    }
}
