use clap::Args;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::held::{Unmatched, dismissed};
use super::list_unmatched::table;
use crate::failure::Failure;
use crate::operation::{Access, Answer, Call, Operation, Page, Route};

/// List the imported payments that were dismissed
#[derive(Args, Deserialize)]
#[command(after_help = example!("payment dismissed"))]
pub struct ListDismissed {}

impl Operation for ListDismissed {
    const NAME: &str = "payment dismissed";
    const ROUTES: &[Route] = &[Route::get("/payments/dismissed", Access::Staff)];
    const IS_LIST: bool = true;
    type Answer = Dismissed;

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        dismissed(&call.inquiry()?).map(Dismissed)
    }
}

/// Each one's `reason` is that of its dismissal.
#[derive(Serialize, JsonSchema)]
pub struct Dismissed(pub Vec<Unmatched>);

impl Answer for Dismissed {
    fn show(&self, page: &mut Page) {
        table(page, &self.0, "Why it was dismissed").or_say("No payment is dismissed.");
        if let Some(last) = self.0.last() {
            page.next(format!("payment restore {}", last.id));
        }
    }
}
