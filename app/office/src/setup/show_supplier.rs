use clap::Args;
use dohovir_domain::{Account, Facts, Iban, Supplier, Text};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::set_numbering::next_number;
use crate::failure::Failure;
use crate::inquiry::{Audience, Inquiry};
use crate::operation::{Access, Answer, Call, Operation, Page, Route, text};

/// Show them
#[derive(Args, Deserialize)]
#[command(after_help = example!("supplier show"))]
pub struct ShowSupplier {}

impl Operation for ShowSupplier {
    const NAME: &str = "supplier show";
    const ROUTES: &[Route] = &[Route::get("/supplier", Access::Users)];
    const IS_LIST: bool = true;
    type Answer = ShownSupplier;

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        Ok(ShownSupplier::of(&call.inquiry()?))
    }
}

#[derive(Serialize, JsonSchema)]
pub struct ShownSupplier {
    #[serde(flatten)]
    pub supplier: Supplier,
    /// Former and further IBANs. They take payments, and papers do not show them. A consumer is told none.
    pub other_energy_ibans: Vec<Iban>,
    pub other_sanctions_ibans: Vec<Iban>,
    /// The number of the next invoice in the day's year, as its papers will print it. Null for a consumer.
    pub next_invoice: Option<String>,
}

impl ShownSupplier {
    pub fn of(inquiry: &Inquiry) -> ShownSupplier {
        let (catalog, is_for_staff) = (inquiry.books.catalog(), inquiry.audience == Audience::Staff);
        let [other_energy_ibans, other_sanctions_ibans] = Account::BOTH.map(|account| {
            let all = catalog.ibans.of(account).filter(|_| is_for_staff);
            all.filter(|iban| *iban != catalog.supplier.iban(account)).cloned().collect()
        });
        let next_invoice = is_for_staff.then(|| next_number(&inquiry.books, inquiry.day.year() as u16));
        ShownSupplier { supplier: catalog.supplier.clone(), other_energy_ibans, other_sanctions_ibans, next_invoice }
    }
}

impl Answer for ShownSupplier {
    fn show(&self, page: &mut Page) {
        let (own, list) = (&self.supplier, |ibans: &[Iban]| ibans.first().map(|_| text(Text::list(ibans))));
        page.facts([
            row!["Name", &own.name],
            row!["Code", own.code.as_str()],
            row!["Energy IBAN", own.energy_iban.as_str()],
            row!["Sanctions IBAN", own.sanctions_iban.as_str()],
            row!["Other energy IBANs", list(&self.other_energy_ibans)],
            row!["Other sanctions IBANs", list(&self.other_sanctions_ibans)],
            row!["VAT number", own.vat_number.as_ref()],
            row!["Address", own.address.as_ref()],
            row!["E-mail", own.email.as_ref()],
            row!["Phone", own.phone.as_ref()],
            row!["Signatory", own.signatory.as_ref()],
        ]);
        page.lines(self.next_invoice.as_ref().map(|number| format!("The next invoice will be {number}.")));
    }
}
