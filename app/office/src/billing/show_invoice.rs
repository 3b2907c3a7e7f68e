use clap::Args;
use dohovir_domain::{Facts, Iban, InvoiceNumber};
use dohovir_projections::InvoiceView;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::issued;
use crate::failure::Failure;
use crate::operation::{Access, Answer, Call, Operation, Page, Route};

/// Show an invoice
#[derive(Args, Deserialize)]
#[command(after_help = example!("invoice show 2024-000017"))]
pub struct ShowInvoice {
    pub number: InvoiceNumber,
}

impl Operation for ShowInvoice {
    const NAME: &str = "invoice show";
    const ROUTES: &[Route] = &[Route::get("/invoices/{invoice}", Access::Users).consumer_gives(&["on"])];
    const IS_LIST: bool = true;
    type Answer = ShownInvoice;

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        let inquiry = call.inquiry()?;
        let view = issued::invoice(&inquiry, self.number)?;
        Ok(ShownInvoice { iban: inquiry.books.catalog().supplier.iban(view.account).clone(), view })
    }
}

#[derive(Serialize, JsonSchema)]
#[serde(transparent)]
pub struct ShownInvoice {
    pub view: InvoiceView,
    #[serde(skip)]
    iban: Iban,
}

impl Answer for ShownInvoice {
    fn show(&self, page: &mut Page) {
        issued::show(page, &self.view);
        let ShownInvoice { view: InvoiceView { number, unpaid, to_pay, account, .. }, iban } = self;
        if to_pay.is_positive() {
            let with_advance = match to_pay == unpaid {
                true => String::new(),
                false => format!(" With the unpaid advance, {to_pay} UAH is to pay."),
            };
            page.say(format!("{unpaid} UAH is unpaid.{with_advance} The {account} account is {iban}."));
        }
        page.next(format!("invoice explain {number}"));
    }
}
