use clap::Args;
use dohovir_domain::ContractId;
use dohovir_store::{Fate, Ordinal};
use serde::Deserialize;

use super::outbox::Logged;
use super::outbox::logged;
use crate::failure::Failure;
use crate::inquiry::Inquiry;
use crate::operation::{Access, Answer, Call, Operation, Page, Route, text};
use crate::paging::Paging;

/// List what was sent or tried, to whom and when
#[derive(Args, Deserialize)]
#[command(after_help = example!("mail log --contract K-17"))]
pub struct ShowLog {
    #[arg(long, value_name = "ID")]
    pub contract: Option<ContractId>,
    #[command(flatten)]
    #[serde(flatten)]
    pub paging: Paging,
}

impl Operation for ShowLog {
    const NAME: &str = "mail log";
    const ROUTES: &[Route] = &[Route::get("/mail/log", Access::Staff)];
    const IS_LIST: bool = true;
    type Answer = Vec<Logged>;

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        let inquiry = call.inquiry()?;
        Ok(self.paging.of(log(&inquiry, &inquiry.one_or_all(self.contract.as_ref())?)?))
    }
}

impl Answer for Vec<Logged> {
    fn show(&self, page: &mut Page) {
        let rows = self.iter().map(|Logged { recorded, posting: of, .. }| {
            row![*recorded, text(&of.contract), text(&of.letter), &of.to, text(of.fate), &of.detail]
        });
        page.table(["Recorded (Kyiv)", "Contract", "Letter", "To", "Fate", "Detail"], rows);
        page.or_say("No letter has been sent or tried.");
    }
}

/// In the order recorded. That a letter was taken in hand shows only if nothing followed.
pub(super) fn log(inquiry: &Inquiry, ordinals: &[Ordinal]) -> Result<Vec<Logged>, Failure> {
    let (view, mut positions) = (&inquiry.books.views().letters, Vec::new());
    view.load(ordinals)?;
    for ordinal in ordinals {
        let mut steps = view.get(ordinal)?.unwrap_or_default();
        steps.retain(|(.., at)| *at <= inquiry.books.position());
        for (place, (letter, fate, at)) in steps.iter().enumerate() {
            let next = steps.iter().skip(place + 1).find(|(other, ..)| other == letter);
            let ended = *fate == Fate::Sending && next.is_some_and(|(_, next, _)| *next != Fate::Sending);
            positions.extend(Some(*at).filter(|_| !ended));
        }
    }
    positions.sort_unstable();
    let records = inquiry.books.records(&positions)?.into_iter().filter(|record| record.day <= inquiry.day);
    Ok(records.filter_map(logged).collect())
}
