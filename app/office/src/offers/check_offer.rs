use std::path::PathBuf;

use clap::Args;
use dohovir_domain::{Day, Facts, Month};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::review::Review;
use super::review::read_offer;
use super::terms::OfferTerms;
use crate::failure::Failure;
use crate::operation::{Access, Answer, Call, Operation, Page, Route};

/// Find the mistakes in an offer's file, or give its terms back in plain words
#[derive(Args, Deserialize)]
#[command(after_help = example!("offer check my-offer.toml"))]
pub struct CheckOffer {
    pub file: PathBuf,
    /// The month of the sample calendar [default: next month]
    #[arg(long, value_name = "YYYY-MM")]
    pub month: Option<Month>,
}

impl Operation for CheckOffer {
    const NAME: &str = "offer check";
    const ROUTES: &[Route] = &[Route::post("/checks/offer", Access::Operator).taking_toml()];
    const IS_LIST: bool = true;
    type Answer = CheckedOffer;

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        let (input, inquiry) = (call.input(&self.file)?, call.inquiry_or_built_in()?);
        let (catalog, day) = (inquiry.books.catalog(), inquiry.day);
        let offer = read_offer(&input, catalog)?;
        Ok(CheckedOffer {
            terms: OfferTerms::of(&inquiry, &offer, self.month),
            review: Review::of(&offer, catalog, day),
            day,
        })
    }
}

#[derive(Serialize, JsonSchema)]
pub struct CheckedOffer {
    #[serde(flatten)]
    pub terms: OfferTerms,
    #[serde(flatten)]
    pub review: Review,
    #[serde(skip)]
    day: Day,
}

impl Answer for CheckedOffer {
    fn show(&self, page: &mut Page) {
        let CheckedOffer { terms, review, day } = self;
        let (id, Review { version, latest_version, binds_from, notes, .. }) = (&terms.offer, review);
        let noted = if notes.is_empty() { "" } else { ", but see the notes at the end" };
        terms.show(page.say(format!("{id}: {} (the file has no mistakes{noted})", terms.title)));
        let (verdict, next) = match (latest_version, binds_from) {
            (None, _) => {
                (format!("There is no offer {id} yet, so this would be its version 1."), Some("offer publish FILE"))
            }
            (_, None) => (format!("This is version {version} of {id}, as it is published."), None),
            (_, Some(from)) => (
                format!(
                    "This would be version {version} of {id}. Published on {day}, it would bind running contracts from {from}."
                ),
                Some("offer publish FILE --dry-run"),
            ),
        };
        page.lines([verdict.into()].into_iter().chain(review.differences()));
        page.lines(notes.iter().map(|note| format!("Note: {note}")));
        if let Some(command) = next {
            page.next(command);
        }
    }
}
