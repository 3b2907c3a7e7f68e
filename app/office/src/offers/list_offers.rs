use clap::Args;
use dohovir_domain::{Day, Name, Published, Text};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::sold;
use crate::failure::Failure;
use crate::operation::{Access, Answer, Call, Operation, Page, Route, text};

/// List the offers, and whether each is open and is shown to consumers
#[derive(Args, Deserialize)]
#[command(after_help = example!("offer list"))]
pub struct ListOffers {}

impl Operation for ListOffers {
    const NAME: &str = "offer list";
    const ROUTES: &[Route] = &[Route::get("/offers", Access::Users).consumer_gives(&["on"])];
    const IS_LIST: bool = true;
    type Answer = Vec<ListedOffer>;

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        let inquiry = call.inquiry_or_built_in()?;
        let day = inquiry.day;
        let listed = |Published { version, day: published, offer }: &Published| ListedOffer {
            offer: offer.id.clone(),
            title: offer.title.clone(),
            offer_version: *version,
            published: *published,
            is_open: offer.is_open(day),
            is_sold: sold::is_sold(&inquiry, &offer.id),
            open_from: offer.joining.from,
            open_until: offer.joining.until,
        };
        Ok(sold::on_offer(&inquiry).into_iter().map(listed).collect())
    }
}

#[derive(Serialize, JsonSchema)]
pub struct ListedOffer {
    pub offer: Name,
    pub title: String,
    pub offer_version: u32,
    /// None for a built-in version.
    pub published: Option<Day>,
    pub is_open: bool,
    /// The supplier has published it or put a contract on it, and has not closed it. Consumers see only these.
    pub is_sold: bool,
    pub open_from: Option<Day>,
    pub open_until: Option<Day>,
}

impl Answer for Vec<ListedOffer> {
    fn show(&self, page: &mut Page) {
        let rows = self.iter().map(|one| {
            row![text(&one.offer), one.offer_version as usize, one.is_open, one.open_from, one.open_until, &one.title]
        });
        page.table(["Offer", "Version", "Open", "From", "Until", "Title"], rows);
        let sold = Vec::from_iter(self.iter().filter(|one| one.is_sold).map(|one| &one.offer));
        page.lines(sold.first().map(|_| format!("Consumers see only those that you sell: {}.", Text::list(&sold))));
        page.next("offer show ID");
    }
}
