use clap::Args;
use dohovir_domain::Status;
use dohovir_projections::ContractSummary;
use dohovir_store::Ordinal;
use rayon::prelude::*;
use serde::Deserialize;

use crate::failure::Failure;
use crate::inquiry::{BATCH, CHUNK, Inquiry};
use crate::operation::{Access, Answer, Call, Operation, Page, Route, by_name, text};
use crate::paging::Paging;

/// List contracts, in the order of acceptance
#[derive(Args, Deserialize)]
#[command(after_help = example!("contract list", "contract list --search млин --status active"))]
pub struct ListContracts {
    /// Part of a number, name, code or EIC
    #[arg(long, value_name = "TEXT")]
    pub search: Option<String>,
    /// pending, active, ended, rejected or lapsed
    #[arg(long, value_parser = by_name::<Status>)]
    pub status: Option<Status>,
    #[command(flatten)]
    #[serde(flatten)]
    pub paging: Paging,
}

impl Operation for ListContracts {
    const NAME: &str = "contract list";
    const ROUTES: &[Route] = &[Route::get("/contracts", Access::Staff)];
    const IS_LIST: bool = true;
    type Answer = Vec<ContractSummary>;

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        summaries(&call.inquiry()?, self.search.as_deref().unwrap_or_default(), self.status, self.paging)
    }
}

impl Answer for Vec<ContractSummary> {
    fn show(&self, page: &mut Page) {
        let rows = self.iter().map(|one| {
            let ContractSummary { contract, name, code, offer, .. } = one;
            row![text(contract), name, text(code), text(offer), text(one.status), one.sites, one.owed, one.overdue]
        });
        let headers = ["Contract", "Consumer", "Code", "Offer", "Status", "Sites", "Owed", "Overdue"];
        page.table(headers, rows).or_say("No contracts.");
    }
}

/// In the order of acceptance. Only as many contracts are read as the page needs.
pub fn summaries(
    inquiry: &Inquiry,
    search: &str,
    status: Option<Status>,
    mut page: Paging,
) -> Result<Vec<ContractSummary>, Failure> {
    let mut ordinals = found_by(inquiry, search)?;
    // A page can be cut before reading only if every contract will be listed.
    if status.is_none() && inquiry.books.root().latest_acceptance <= inquiry.day {
        ordinals.drain(..std::mem::take(&mut page.offset).min(ordinals.len()));
    }
    let (wanted, mut rows) = (page.limit.map_or(usize::MAX, |limit| limit.saturating_add(page.offset)), Vec::new());
    for chunk in ordinals.chunks(wanted.clamp(BATCH, CHUNK)) {
        rows.extend(
            inquiry
                .each(chunk, ContractSummary::of)?
                .into_iter()
                .filter(|row| status.is_none_or(|status| row.status == status)),
        );
        if rows.len() >= wanted {
            break;
        }
    }
    Ok(page.of(rows))
}

/// The contracts whose number, consumer's name, code or any EIC holds the text on the day, in any case.
fn found_by(inquiry: &Inquiry, text: &str) -> Result<Vec<Ordinal>, Failure> {
    let (mut ordinals, wanted) = (inquiry.books.ordinals(), text.trim().to_lowercase());
    if wanted.is_empty() {
        return Ok(ordinals);
    }
    let directory = &inquiry.books.views().directory;
    directory.load(&ordinals)?;
    let holds = |text: &str| text.to_lowercase().contains(&wanted);
    let position = inquiry.books.position();
    let found = |ordinal: &Ordinal| directory.look(ordinal, |row| row.words(inquiry.day, position).any(holds));
    let mut found = ordinals.par_iter().map(found).collect::<Result<Vec<_>, _>>()?.into_iter();
    ordinals.retain(|_| found.next().flatten() == Some(true));
    Ok(ordinals)
}
