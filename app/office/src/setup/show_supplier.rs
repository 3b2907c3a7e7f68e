use clap::Args;
use dohovir_domain::{Facts, Supplier};
use serde::Deserialize;

use crate::failure::Failure;
use crate::operation::{Access, Answer, Call, Operation, Page, Route};

/// Show them
#[derive(Args, Deserialize)]
#[command(after_help = example!("supplier show"))]
pub struct ShowSupplier {}

impl Operation for ShowSupplier {
    const NAME: &str = "supplier show";
    const ROUTES: &[Route] = &[Route::get("/supplier", Access::Users)];
    const IS_LIST: bool = true;
    type Answer = Supplier;

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        Ok(call.inquiry()?.books.catalog().supplier.clone())
    }
}

impl Answer for Supplier {
    fn show(&self, page: &mut Page) {
        page.facts([
            row!["Name", &self.name],
            row!["Code", self.code.as_str()],
            row!["Energy IBAN", self.energy_iban.as_str()],
            row!["Sanctions IBAN", self.sanctions_iban.as_str()],
            row!["VAT number", self.vat_number.as_ref()],
            row!["Address", self.address.as_ref()],
            row!["E-mail", self.email.as_ref()],
            row!["Phone", self.phone.as_ref()],
            row!["Signatory", self.signatory.as_ref()],
        ]);
    }
}
