use std::path::PathBuf;

use clap::Args;
use dohovir_domain::{Facts, Supplier, refuse, say};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::description::Description;
use super::settings;
use crate::catalog;
use crate::failure::Failure;
use crate::operation::{Access, Call, Form, Operation, Route};
use crate::outcome::{Outcome, Receipt};

/// Take new details and settings from a file like that of `init`
#[derive(Args, Deserialize)]
#[command(after_help = example!("supplier change supplier.toml"))]
pub struct ChangeSupplier {
    pub file: PathBuf,
}

impl Operation for ChangeSupplier {
    const NAME: &str = "supplier change";
    const ROUTES: &[Route] = &[Route::post("/supplier", Access::Operator).taking_toml()];
    type Answer = Receipt<SupplierNow>;

    fn form() -> Option<Form> {
        Some(Form::new("supplier", say!("Change the supplier's details", "Змінити реквізити постачальника")))
    }

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        let file = Description::read(call, &self.file)?;
        let supplier = file.supplier.clone();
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
            let (details, settings) = (file.new_details(books), file.new_settings(books)?);
            let of_settings = settings.as_ref().map(|_| settings::when_they_hold());
            catalog::append(books, day, details.into_iter().chain(settings))?;
            let said = say!("New documents bear these details.", "Нові документи матимуть ці реквізити.");
            Ok(Outcome::of(SupplierNow { supplier }).saying([said]).saying(of_settings))
        })
    }
}

#[derive(Debug, Serialize, JsonSchema)]
pub struct SupplierNow {
    pub supplier: Supplier,
}
