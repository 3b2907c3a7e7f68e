use clap::Args;
use serde::Deserialize;

use super::held::Unmatched;
use super::held::unmatched;
use crate::failure::Failure;
use crate::operation::{Access, Answer, Call, Operation, Page, Route, text};

/// List the imported payments that could not be placed for certain
#[derive(Args, Deserialize)]
#[command(after_help = example!("payment unmatched"))]
pub struct ListUnmatched {}

impl Operation for ListUnmatched {
    const NAME: &str = "payment unmatched";
    const ROUTES: &[Route] = &[Route::get("/payments/unmatched", Access::Staff)];
    const IS_LIST: bool = true;
    type Answer = Vec<Unmatched>;

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        unmatched(&call.inquiry()?)
    }
}

impl Answer for Vec<Unmatched> {
    fn show(&self, page: &mut Page) {
        table(page, self, "Why it is held").or_say("Every payment is placed.");
        if let Some(first) = self.first() {
            page.next(format!("payment assign {} CONTRACT", first.id));
        }
    }
}

pub(super) fn table<'a>(page: &'a mut Page, payments: &[Unmatched], why: &str) -> &'a mut Page {
    let rows = payments.iter().map(|Unmatched { id, payment: paid, reason, .. }| {
        row![
            *id,
            paid.date,
            paid.amount,
            text(paid.account),
            &paid.payer,
            &paid.payer_code,
            &paid.purpose,
            text(reason)
        ]
    });
    page.table(["Id", "Date", "Amount", "Account", "Payer", "Code", "Purpose", why], rows)
}
