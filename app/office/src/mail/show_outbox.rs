use clap::Args;
use dohovir_domain::{ContractId, Day};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::outbox;
use super::outbox::Waiting;
use crate::failure::Failure;
use crate::operation::{Access, Answer, Call, Operation, Page, Route, text};
use crate::paging::Paging;

/// List the letters that are not yet sent, and why
#[derive(Args, Deserialize)]
#[command(after_help = example!("mail outbox", "mail outbox --since 2024-04-01"))]
pub struct ShowOutbox {
    #[arg(long, value_name = "ID")]
    pub contract: Option<ContractId>,
    /// Show what `mail send --since` would send
    #[arg(long, value_name = "DATE")]
    pub since: Option<Day>,
    #[command(flatten)]
    #[serde(flatten)]
    pub paging: Paging,
}

impl Operation for ShowOutbox {
    const NAME: &str = "mail outbox";
    const ROUTES: &[Route] = &[Route::get("/mail/outbox", Access::Staff)];
    const IS_LIST: bool = true;
    type Answer = Outbox;

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        let inquiry = call.inquiry()?;
        let since = self.since.unwrap_or(outbox::first_day(&inquiry));
        let letters = outbox::letters(&inquiry, &inquiry.one_or_all(self.contract.as_ref())?, since)?;
        Ok(Outbox { letters: self.paging.of(letters), since })
    }
}

#[derive(Serialize, JsonSchema)]
#[serde(transparent)]
pub struct Outbox {
    pub letters: Vec<Waiting>,
    #[serde(skip)]
    pub since: Day,
}

impl Answer for Outbox {
    fn show(&self, page: &mut Page) {
        let rows = self.letters.iter().map(|one| {
            let fate = one.fate.map_or(text("new"), text);
            row![one.day, text(&one.contract), text(&one.letter), &one.to, fate, one.next_try, one.detail.as_ref()]
        });
        let headers = ["Date", "Contract", "Letter", "To", "Fate", "Next try (Kyiv)", "Detail"];
        page.table(headers, rows).or_say(nothing_waits(self.since));
    }
}

pub(super) fn nothing_waits(since: Day) -> String {
    format!(
        "No letter waits. The outbox holds what was issued since {since} to consumers with an e-mail; --since moves that day."
    )
}
