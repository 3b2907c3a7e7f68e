use std::collections::BTreeSet;

use dohovir_domain::offer::{Offer, Provision};
use dohovir_domain::{Facts, Month, Name, Text};
use dohovir_projections::{SampleDate, sample_month};
use schemars::JsonSchema;
use serde::Serialize;

use crate::inquiry::Inquiry;
use crate::operation::{Page, text};

/// An offer in plain words, with a sample month.
#[derive(Serialize, JsonSchema)]
pub struct OfferTerms {
    pub offer: Name,
    pub title: String,
    provisions: Vec<Provision>,
    series: BTreeSet<Name>,
    blank_terms: BTreeSet<Name>,
    month: Month,
    calendar: Vec<SampleDate>,
    /// In the shape of the file, with every default filled in.
    blocks: Offer,
}

impl OfferTerms {
    pub(super) fn of(inquiry: &Inquiry, offer: &Offer, month: Option<Month>) -> OfferTerms {
        let month = month.unwrap_or(inquiry.day.month() + 1);
        OfferTerms {
            offer: offer.id.clone(),
            title: offer.title.clone(),
            provisions: offer.provisions(),
            series: offer.series(),
            blank_terms: offer.blank_terms().cloned().collect(),
            month,
            calendar: sample_month(offer, &inquiry.books.catalog().calendar, month),
            blocks: offer.clone(),
        }
    }

    pub(super) fn show(&self, page: &mut Page) {
        let provision =
            |one: &Provision| format!("{} ({})\n  {}", one.topic, one.clause, one.text.en.replace("; ", ";\n  "));
        page.lines(self.provisions.iter().map(provision));
        let listed = |names: Text| Some(text(&names)).filter(|_| !names.en.is_empty());
        page.facts([
            row!["Series that it reads", listed(Text::list(&self.series))],
            row!["Each contract fills in", listed(Text::list(&self.blank_terms))],
        ]);
        page.table(
            ["Date".into(), format!("The calendar of {}", self.month)],
            self.calendar.iter().map(|one| row![one.date, text(&one.what)]),
        );
    }
}
