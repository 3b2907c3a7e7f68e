use clap::Args;
use dohovir_domain::ContractId;
use dohovir_projections::Deadline;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::failure::Failure;
use crate::inquiry::Inquiry;
use crate::money::held::unmatched;
use crate::operation::{Access, Answer, Call, Operation, Page, Route, text};
use crate::paging::Paging;

/// The morning list: what is late or coming, and who must act
#[derive(Args, Deserialize)]
#[command(after_help = example!("deadlines", "deadlines --contract K-17 --days 60"))]
pub struct ListDeadlines {
    /// Only this contract's
    #[arg(long, value_name = "ID")]
    pub contract: Option<ContractId>,
    /// How far to look ahead
    #[arg(long, default_value_t = 31, value_name = "N")]
    pub days: u16,
    #[command(flatten)]
    #[serde(flatten)]
    pub paging: Paging,
}

impl Operation for ListDeadlines {
    const NAME: &str = "deadlines";
    const ROUTES: &[Route] = &[
        Route::get("/deadlines", Access::Staff),
        Route::get("/contracts/{contract}/deadlines", Access::Users).consumer_gives(&["days", "offset", "limit"]),
    ];
    const IS_LIST: bool = true;
    type Answer = Deadlines;

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        let inquiry = call.inquiry()?;
        let rows = self.paging.of(deadlines(&inquiry, self.contract.as_ref(), self.days)?);
        Ok(Deadlines { rows, days: self.days, unmatched: unmatched(&inquiry)?.len() })
    }
}

/// Soonest first.
pub fn deadlines(inquiry: &Inquiry, only: Option<&ContractId>, days_ahead: u16) -> Result<Vec<Deadline>, Failure> {
    let ordinals = inquiry.one_or_all(only)?;
    let last_day = inquiry.day + i32::from(days_ahead);
    let mut all: Vec<Deadline> = inquiry
        .each(&ordinals, |standing| dohovir_projections::deadlines(standing, last_day))?
        .into_iter()
        .flatten()
        .collect();
    all.sort_by_key(|deadline| deadline.date);
    Ok(all)
}

#[derive(Serialize, JsonSchema)]
#[serde(transparent)]
pub struct Deadlines {
    pub rows: Vec<Deadline>,
    #[serde(skip)]
    days: u16,
    #[serde(skip)]
    unmatched: usize,
}

impl Answer for Deadlines {
    fn show(&self, page: &mut Page) {
        let Deadlines { rows: all, days, unmatched } = self;
        let rows =
            all.iter().map(|one| row![one.date, text(&one.contract), text(one.who), one.amount, text(&one.what)]);
        page.table(["Date", "Contract", "Who", "UAH", "What"], rows)
            .or_say(format!("Nothing is late, or due within {days} days."));
        if *unmatched > 0 {
            page.say(format!("{unmatched} payment(s) wait in `dohovir payment unmatched`."));
        }
    }
}
