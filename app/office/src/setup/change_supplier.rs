use std::path::PathBuf;

use clap::Args;
use dohovir_domain::{CatalogEvent, Facts, Supplier, refuse, say};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::catalog;
use crate::failure::Failure;
use crate::operation::{Access, Call, Operation, Route};
use crate::outcome::{Outcome, Receipt};

/// Take new details from a file like that of `init`
#[derive(Args, Deserialize)]
#[command(after_help = example!("supplier change supplier.toml"))]
pub struct ChangeSupplier {
    pub file: PathBuf,
}

impl Operation for ChangeSupplier {
    const NAME: &str = "supplier change";
    const ROUTES: &[Route] = &[Route::post("/supplier", Access::Operator).taking_toml()];
    type Answer = Receipt<SupplierNow>;

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        let supplier = dohovir_files::supplier(&call.input(&self.file)?)?;
        call.record(|books, day| {
            let held = &books.catalog().supplier;
            if held.code != supplier.code {
                refuse!(
                    "other-supplier",
                    "One store holds one supplier, and this one's code is {code}.",
                    "Одне сховище належить одному постачальникові; код цього — {code}.",
                    code = held.code
                );
            }
            let described = (*held != supplier).then(|| CatalogEvent::SupplierDescribed(supplier.clone()));
            catalog::append(books, day, described)?;
            let said = say!("New documents bear these details.", "Нові документи матимуть ці реквізити.");
            Ok(Outcome::of(SupplierNow { supplier }).saying([said]))
        })
    }
}

#[derive(Debug, Serialize, JsonSchema)]
pub struct SupplierNow {
    pub supplier: Supplier,
}
