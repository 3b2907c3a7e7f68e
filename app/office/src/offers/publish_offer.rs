use std::path::PathBuf;

use clap::Args;
use dohovir_domain::offer::Change;
use dohovir_domain::{Action, CatalogEvent, Contract, ContractId, Day, Facts, Name, Standing, Text, say};
use dohovir_projections::Told;
use dohovir_store::Books;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::review::Review;
use super::review::read_offer;
use super::unready::Unready;
use crate::catalog;
use crate::deciding::many::Task;
use crate::deciding::many::decide_all;
use crate::failure::Failure;
use crate::inquiry::Inquiry;
use crate::operation::{Access, Call, Operation, Route};
use crate::outcome::{Outcome, Receipt};

/// Record an offer, or a new version of one. That binds its running contracts after 20 days' notice
#[derive(Args, Deserialize)]
#[command(after_help = example!("offer publish my-offer.toml"))]
pub struct PublishOffer {
    pub file: PathBuf,
}

impl Operation for PublishOffer {
    const NAME: &str = "offer publish";
    const ROUTES: &[Route] = &[Route::post("/offers", Access::Operator).taking_toml()];
    type Answer = Receipt<Publication>;

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        let input = call.input(&self.file)?;
        call.record(|books, day| {
            let offer = read_offer(&input, books.catalog())?;
            let (id, review) = (offer.id.clone(), Review::of(&offer, books.catalog(), day));
            let (version, published) = (review.version, books.catalog().publish(offer, day)?);
            let mut said = vec![match published {
                None => say!("This is the latest version of {id} already.", "Це вже остання редакція пропозиції {id}."),
                Some(_) if call.is_dry_run() => {
                    say!("This would be version {version} of {id}.", "Це була б редакція {version} пропозиції {id}.")
                }
                Some(_) => {
                    say!("Version {version} of {id} is published.", "Опубліковано редакцію {version} пропозиції {id}.")
                }
            }];
            said.extend(review.differences());
            catalog::append(books, day, published.map(CatalogEvent::OfferPublished))?;

            let running = if review.binds_from.is_some() { books.ordinals() } else { Vec::new() };
            let task = |contract| Task { contract, day, action: Action::FollowNewVersions, place: None };
            let (story, bound) = decide_all(books, running.into_iter().map(task).collect(), &|_, _| ())?;
            let mut unready = Vec::new();
            if let Some(from) = review.binds_from.filter(|_| bound > 0) {
                said.push(say!(
                    "It binds {bound} running contract(s) from {from}.",
                    "З {from:#} вона діє для чинних договорів (кількість — {bound})."
                ));
                unready = Unready::all(books, (&id, version), day)?;
                said.extend(unready.iter().map(|one| one.text.clone()));
            }
            let unreached = match review.binds_from {
                Some(from) => unreached(books, (&id, version), day, from)?,
                None => Vec::new(),
            };
            let too_late = review.binds_from.filter(|_| !unreached.is_empty()).map(|from| {
                say!(
                    "It binds only from {from}, which is too late for these running contracts: {named}. Each ends first, or has been billed for that month.",
                    "Вона діє лише з {from:#}, а це запізно для таких чинних договорів: {named}. Кожен із них закінчується раніше або вже має рахунок за той місяць.",
                    named = Text::list(&unreached)
                )
            });
            said.extend(story.lines_naming_contracts());
            let publication = Publication {
                offer: id,
                offer_version: version,
                binds_from: review.binds_from,
                contract_count: bound,
                changes: review.changes,
                unready,
                unreached,
                happened: story.told,
            };
            Ok(Outcome::of(publication).saying(said).noting(review.notes).noting(too_late))
        })
    }
}

fn unreached(books: &Books, (offer, version): (&Name, u32), day: Day, from: Day) -> Result<Vec<ContractId>, Failure> {
    let is_unreached = |standing: &Standing<'_>| {
        let Contract { id, new_versions, .. } = &standing.contract;
        let is_bound = new_versions.iter().any(|new| (&new.offer, new.version) == (offer, version) && new.from <= from);
        let held = standing.deal_on(day)?;
        Ok((standing.is_running() && held.offer.id == *offer && held.version < version && !is_bound)
            .then(|| id.clone()))
    };
    let inquiry = Inquiry { books: books.clone(), day, audience: Default::default() };
    Ok(inquiry.each(&books.ordinals(), is_unreached)?.into_iter().flatten().collect())
}

#[derive(Serialize, JsonSchema)]
pub struct Publication {
    pub offer: Name,
    pub offer_version: u32,
    /// Set for a new version of an offer.
    pub binds_from: Option<Day>,
    /// The running contracts that it binds.
    pub contract_count: usize,
    pub changes: Vec<Change>,
    pub unready: Vec<Unready>,
    /// The running contracts on this offer that it does not bind from that day.
    pub unreached: Vec<ContractId>,
    pub happened: Vec<Told>,
}
