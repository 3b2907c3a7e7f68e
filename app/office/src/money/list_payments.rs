use clap::Args;
use dohovir_domain::ContractId;
use dohovir_projections::PaymentView;
use serde::Deserialize;

use crate::failure::Failure;
use crate::operation::{Access, Answer, Call, Operation, Page, Route, text};

/// List a contract's payments and refunds, with their numbers
#[derive(Args, Deserialize)]
#[command(after_help = example!("payment list K-17"))]
pub struct ListPayments {
    pub id: ContractId,
}

impl Operation for ListPayments {
    const NAME: &str = "payment list";
    const ROUTES: &[Route] = &[Route::get("/contracts/{contract}/payments", Access::Users).consumer_gives(&["on"])];
    const IS_LIST: bool = true;
    type Answer = Vec<PaymentView>;

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        Ok(PaymentView::all(&call.inquiry()?.standing(&self.id)?))
    }
}

impl Answer for Vec<PaymentView> {
    fn show(&self, page: &mut Page) {
        let rows = self.iter().map(|one| {
            row![one.number, one.date, text(one.account), one.amount, text(&one.what), one.reversed.then_some(true)]
        });
        page.table(["No.", "Date", "Account", "Amount", "What", "Reversed"], rows).or_say("No payments.");
    }
}
