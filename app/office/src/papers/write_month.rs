use std::path::PathBuf;

use clap::Args;
use dohovir_domain::{Month, Standing};
use rayon::prelude::*;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::gather::Issue;
use super::saving::Saved;
use crate::failure::Failure;
use crate::inquiry::Inquiry;
use crate::operation::{Answer, Call, Operation, Page, Route};

/// So many of a month's documents are made side by side, and held in memory.
const AT_ONCE: usize = 32;

/// Write a month's invoices, acts, annexes, calculations and warnings into a folder
#[derive(Args, Deserialize)]
#[command(after_help = example!("document month 2024-03 march"))]
pub struct WriteMonth {
    #[arg(value_name = "YYYY-MM")]
    pub month: Month,
    pub folder: PathBuf,
}

impl Operation for WriteMonth {
    const NAME: &str = "document month";
    const ROUTES: &[Route] = &[];
    type Answer = SavedMonth;

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        let (inquiry, mut saved) = (call.inquiry()?, Saved::none(call));
        let issues = issues_of(&inquiry, self.month)?;
        for (chunk, done) in issues.chunks(AT_ONCE).zip((0..).step_by(AT_ONCE)) {
            call.terminal.progress(done, issues.len() as u64);
            for document in chunk.par_iter().map(|issue| issue.make(&inquiry)).collect::<Result<Vec<_>, _>>()? {
                saved.add(call, &self.folder.join(&document.file_name), &document)?;
            }
        }
        Ok(SavedMonth { saved, month: self.month, folder: self.folder.clone() })
    }
}

/// The papers of every invoice that bills the month, and the warnings that were issued in it.
fn issues_of(inquiry: &Inquiry, month: Month) -> Result<Vec<Issue>, Failure> {
    let of_contract = |standing: &Standing<'_>| {
        let invoices = standing.invoices().map(|(_, invoice)| invoice).filter(|invoice| invoice.month == month);
        let warned = standing.contract.warnings.iter().map(|warning| warning.issued).filter(|day| day.month() == month);
        let warnings = warned.map(|day| Issue::Warning(standing.contract.id.clone(), day));
        Ok(invoices.flat_map(Issue::of).chain(warnings).collect::<Vec<_>>())
    };
    let mut issues = inquiry.each(&inquiry.books.ordinals(), of_contract)?.concat();
    issues.dedup();
    Ok(issues)
}

#[derive(Serialize, JsonSchema)]
#[serde(transparent)]
pub struct SavedMonth {
    pub saved: Saved,
    #[serde(skip)]
    month: Month,
    #[serde(skip)]
    folder: PathBuf,
}

impl Answer for SavedMonth {
    fn show(&self, page: &mut Page) {
        let SavedMonth { saved, month, folder } = self;
        match saved.files.len() {
            0 => page.say(format!("{month} has no documents.")),
            count => page.say(format!("{} {count} document(s) into {}.", saved.wrote(), folder.display())),
        };
    }
}
