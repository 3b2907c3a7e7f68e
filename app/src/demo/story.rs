//! The demo's year, told from its store.

use dohovir_domain::{ContractId, Day, InvoiceKind};
use dohovir_office::Paging;
use dohovir_office::audit::show_history::{HistoryFilter, history};
use dohovir_office::billing::list_invoices::invoices;
use dohovir_office::contracts::list_contracts::summaries;
use dohovir_office::{Failure, Inquiry};
use dohovir_projections::{ContractSummary, InvoiceView, Told};
use schemars::JsonSchema;
use serde::Serialize;

use super::cast::{CAST, GREENHOUSE};

/// Besides fines, corrections and claims, these events are worth telling.
const TOLD: [&str; 7] = [
    "VolumeCorrectionRequested",
    "VolumeCorrected",
    "SwitchNoticed",
    "TerminationNoticed",
    "Ended",
    "WarningIssued",
    "WarningClosed",
];
const MOST_TOLD: usize = 5;

#[derive(Serialize, JsonSchema)]
pub struct Story {
    pub from: Day,
    pub until: Day,
    pub chapters: Vec<Chapter>,
    pub invoices: usize,
    /// The latest final invoice that has every kind of line.
    pub invoice: Option<InvoiceView>,
    pub balances: Vec<ContractSummary>,
}

#[derive(Serialize, JsonSchema)]
pub struct Chapter {
    pub contract: ContractId,
    pub offer: &'static str,
    pub headline: &'static str,
    pub events: Vec<Told>,
}

impl Story {
    pub fn of(inquiry: &Inquiry) -> Result<Story, Failure> {
        let invoices = invoices(inquiry, None, None, None)?;
        let unusual = invoices.iter().filter(|one| !matches!(one.kind, InvoiceKind::Advance | InvoiceKind::Final));
        let unusual: Vec<String> = unusual.map(|one| one.number.to_string()).collect();
        let worth_telling =
            |told: &Told| TOLD.contains(&told.event) || unusual.iter().any(|number| told.text.en.contains(number));
        let mut chapters = Vec::new();
        for member in CAST {
            let contract = member.contract.parse()?;
            let told = history(inquiry, &contract, &HistoryFilter::default())?
                .into_iter()
                .map(|entry| entry.told)
                .filter(worth_telling);
            let events = told.take(MOST_TOLD).collect();
            chapters.push(Chapter { contract, offer: member.offer, headline: member.headline, events });
        }
        Ok(Story {
            from: invoices.first().map_or(inquiry.day, |first| first.issued),
            until: inquiry.day,
            chapters,
            invoices: invoices.len(),
            invoice: invoices
                .into_iter()
                .rfind(|one| one.kind == InvoiceKind::Final && one.contract.as_str() == GREENHOUSE.contract),
            balances: summaries(inquiry, "", None, Paging::default())?,
        })
    }
}
