use clap::Args;
use dohovir_domain::{Facts, Month, Name, refuse};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::sold;
use super::terms::OfferTerms;
use crate::failure::Failure;
use crate::operation::{Access, Answer, Call, Operation, Page, Route};

/// Give an offer's terms in plain words
#[derive(Args, Deserialize)]
#[command(after_help = example!("offer show volyn-loyalna-2"))]
pub struct ShowOffer {
    pub id: Name,
    /// An earlier version [default: the one that holds on the day]
    #[arg(long, value_name = "N")]
    pub offer_version: Option<u32>,
    /// The month of the sample calendar [default: next month]
    #[arg(long, value_name = "YYYY-MM")]
    pub month: Option<Month>,
}

impl Operation for ShowOffer {
    const NAME: &str = "offer show";
    const ROUTES: &[Route] =
        &[Route::get("/offers/{offer}", Access::Users).consumer_gives(&["on", "offer_version", "month"])];
    const IS_LIST: bool = true;
    type Answer = ShownOffer;

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        let (inquiry, id) = (call.inquiry_or_built_in()?, &self.id);
        let catalog = inquiry.books.catalog();
        let latest = sold::shown(&inquiry, id)?.version;
        let offer_version = self.offer_version.unwrap_or(latest);
        if !(1..=latest).contains(&offer_version) {
            refuse!(
                "unknown-offer",
                "{id} has versions 1 to {latest}.",
                "Пропозиція {id} має редакції з 1 по {latest}."
            );
        }
        Ok(ShownOffer {
            terms: OfferTerms::of(&inquiry, catalog.offer_version(id, offer_version)?, self.month),
            offer_version,
        })
    }
}

#[derive(Serialize, JsonSchema)]
pub struct ShownOffer {
    #[serde(flatten)]
    pub terms: OfferTerms,
    pub offer_version: u32,
}

impl Answer for ShownOffer {
    fn show(&self, page: &mut Page) {
        let ShownOffer { terms, offer_version } = self;
        terms.show(page.say(format!("{}: {} (version {offer_version})", terms.offer, terms.title)));
    }
}
