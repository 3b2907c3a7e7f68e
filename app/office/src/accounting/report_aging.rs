use clap::Args;
use dohovir_domain::{ContractId, Day, Money, Standing};
use dohovir_projections::Aging;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::failure::Failure;
use crate::inquiry::Inquiry;
use crate::operation::{Access, Answer, Call, Cell, Operation, Page, Route, text};

/// Open debt by the days that it is overdue
#[derive(Args, Deserialize)]
#[command(after_help = example!("report aging --on 2024-06-30"))]
pub struct ReportAging {}

impl Operation for ReportAging {
    const NAME: &str = "report aging";
    const ROUTES: &[Route] = &[Route::get("/reports/aging", Access::Staff)];
    const IS_LIST: bool = true;
    type Answer = AgingReport;

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        aging(&call.inquiry()?)
    }
}

#[derive(Clone, Debug, Default, Serialize, JsonSchema)]
pub struct AgingReport {
    pub on: Day,
    pub total: Aging,
    /// Those that owe anything, the longest overdue first.
    pub contracts: Vec<AgingRow>,
}

#[derive(Clone, Debug, Serialize, JsonSchema)]
pub struct AgingRow {
    pub contract: ContractId,
    #[serde(rename = "consumer_name")]
    pub name: String,
    #[serde(flatten)]
    pub aging: Aging,
}

pub fn aging(inquiry: &Inquiry) -> Result<AgingReport, Failure> {
    let row = |standing: &Standing<'_>| {
        let (contract, aging) = (&standing.contract, Aging::of(standing));
        Ok(aging.total.is_positive().then(|| AgingRow {
            contract: contract.id.clone(),
            name: contract.consumer.name.clone(),
            aging,
        }))
    };
    let mut report = AgingReport { on: inquiry.day, ..AgingReport::default() };
    report.contracts = inquiry.each(&inquiry.books.ordinals(), row)?.into_iter().flatten().collect();
    report.contracts.iter().for_each(|row| report.total += row.aging);
    let oldest_first =
        |row: &AgingRow| row.aging.columns().into_iter().rev().skip(1).map(|amount| -amount).collect::<Vec<Money>>();
    report.contracts.sort_by_cached_key(oldest_first);
    Ok(report)
}

impl Answer for AgingReport {
    fn show(&self, page: &mut Page) {
        let named = self.contracts.iter().map(|one| (row![text(&one.contract), &one.name], one.aging));
        let rows = named.chain([(row!["Total", Cell::Empty], self.total)]);
        let rows = rows.map(|(names, aging)| names.into_iter().chain(aging.columns().map(Cell::from)).collect());
        page.table(["Contract", "Consumer", "Not due", "1–30 days", "31–60", "61–90", "Over 90", "Total"], rows);
    }
}
