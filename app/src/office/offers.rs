//! Reading an offer's file, and publishing it.

use std::collections::BTreeMap;

use dohovir_domain::offer::{Change, Lack, Offer};
use dohovir_domain::{
    Action, Catalog, CatalogEvent, Contract, ContractId, Day, Facts, Group, Name, Published, Standing, Stop, Text, say,
};
use dohovir_files::Input;
use dohovir_store::Books;
use rayon::prelude::*;
use serde::Serialize;

use super::catalog::append;
use super::contracts::{CHUNK, Task, decide_all};
use super::{Office, Outcome, Request, magnitude};
use crate::failure::Failure;

/// A sentence names so many contracts, and counts the rest.
const MOST_NAMED: usize = 20;

/// Reads an offer's file. It can extend the latest version of any offer in the catalog.
pub fn read_offer(input: &Input, catalog: &Catalog) -> Result<Offer, Failure> {
    Offer::parse(&dohovir_files::text(input)?, catalog).map_err(|mistakes| input.place().mistakes(mistakes).into())
}

/// What publishing an offer on a day would come to.
#[derive(Serialize)]
pub struct Review {
    #[serde(rename = "offer_version")]
    pub version: u32,
    /// None for a new offer.
    pub latest_version: Option<u32>,
    /// Set for a new version of an offer.
    pub binds_from: Option<Day>,
    changes: Vec<Change>,
    /// Likely slips.
    pub notes: Vec<Text>,
}

impl Review {
    pub fn of(offer: &Offer, catalog: &Catalog, day: Day) -> Review {
        let latest = catalog.latest_offer(&offer.id);
        let (held, differs) =
            (latest.map(|latest| latest.version), latest.is_none_or(|latest| !latest.offer.repeats(offer)));
        Review {
            version: held.unwrap_or(0) + u32::from(differs),
            latest_version: held,
            binds_from: (differs && held.is_some()).then(|| Published::binding_day(day)),
            changes: latest.map(|latest| offer.changes_from(&latest.offer)).unwrap_or_default(),
            notes: magnitude::of_offer(offer).chain(offer.doubts(catalog)).collect(),
        }
    }

    /// How a new version differs from the latest one, as lines.
    pub fn differences(&self) -> Vec<Text> {
        let Some(old) = self.latest_version.filter(|latest| *latest < self.version) else { return Vec::new() };
        if self.changes.is_empty() {
            return vec![say!(
                "No provision differs from version {old}; only titles, clause numbers, the order of lines or keys with no effect do.",
                "Положення ті самі, що й у редакції {old}; відрізняються лише назви, номери пунктів, порядок рядків або ключі, що ні на що не впливають."
            )];
        }
        let heading = say!("It differs from version {old} in:", "Відмінності від редакції {old}:");
        let line = |change: &Change| say!("- {summary}", "— {summary:#}", summary = change.summary());
        [heading].into_iter().chain(self.changes.iter().map(line)).collect()
    }
}

impl Office {
    pub fn publish_offer(&self, request: &Request, input: &Input) -> Result<Outcome, Failure> {
        self.write(request, |books| {
            let offer = read_offer(input, books.catalog())?;
            let (id, review) = (offer.id.clone(), Review::of(&offer, books.catalog(), request.day));
            let (version, published) = (review.version, books.catalog().publish(offer, request.day)?);
            let mut outcome = Outcome::saying(match (&published, request.dry_run) {
                (None, _) => {
                    say!("This is the latest version of {id} already.", "Це вже остання редакція пропозиції {id}.")
                }
                (_, true) => {
                    say!("This would be version {version} of {id}.", "Це була б редакція {version} пропозиції {id}.")
                }
                (_, false) => {
                    say!("Version {version} of {id} is published.", "Опубліковано редакцію {version} пропозиції {id}.")
                }
            });
            outcome.said.extend(review.differences());
            append(books, request.day, published.map(CatalogEvent::OfferPublished))?;

            let running = if review.binds_from.is_some() { books.ordinals() } else { Vec::new() };
            let task = |contract| Task { contract, day: request.day, action: Action::FollowNewVersions, place: None };
            let (story, bound) = decide_all(books, running.into_iter().map(task).collect(), &|_, _| ())?;
            let mut unready = Vec::new();
            if let Some(from) = review.binds_from.filter(|_| bound > 0) {
                outcome.said.push(say!(
                    "It binds {bound} running contract(s) from {from}.",
                    "З {from:#} вона діє для чинних договорів (кількість — {bound})."
                ));
                unready = Unready::all(books, (&id, version), request.day)?;
                outcome.said.extend(unready.iter().map(|one| one.text.clone()));
            }
            Ok(outcome
                .with("offer", &id)
                .with("offer_version", version)
                .with("binds_from", review.binds_from)
                .with("contract_count", bound)
                .with("changes", review.changes)
                .with("unready", unready)
                .noting(review.notes)
                .telling(story, true))
        })
    }
}

/// Why a version cannot bill a contract that it binds.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Obstacle {
    Lacks(Lack),
    /// The version is for this group alone, and a site is not in it.
    OutsideGroup(Group),
}

/// The contracts that have one obstacle from one day.
#[derive(Serialize)]
struct Unready {
    from: Day,
    /// Set if the obstacle is a price that they must agree.
    term: Option<Name>,
    contracts: Vec<ContractId>,
    text: Text,
}

impl Unready {
    fn all(books: &Books, version: (&Name, u32), day: Day) -> Result<Vec<Unready>, Failure> {
        let mut found: BTreeMap<(Day, Obstacle), Vec<ContractId>> = BTreeMap::new();
        for ordinals in books.ordinals().chunks(CHUNK) {
            let judge =
                |(_, contract): (_, Contract)| Ok((contract.id.clone(), obstacles(contract, books, version, day)?));
            for (id, obstacles) in
                books.contracts(ordinals)?.into_par_iter().map(judge).collect::<Result<Vec<_>, Stop>>()?
            {
                obstacles
                    .into_iter()
                    .for_each(|(obstacle, from)| found.entry((from, obstacle)).or_default().push(id.clone()));
            }
            books.forget_contracts();
        }
        Ok(found.into_iter().map(|((from, obstacle), contracts)| Unready::new(from, obstacle, contracts)).collect())
    }

    fn new(from: Day, obstacle: Obstacle, contracts: Vec<ContractId>) -> Unready {
        let more = contracts.len().saturating_sub(MOST_NAMED);
        let rest = (more > 0).then(|| say!("and {more} more", "та інші ({more})"));
        let (named, month) = (Text::list(contracts.iter().take(MOST_NAMED).map(Text::of).chain(rest)), from.month());
        let text = match &obstacle {
            Obstacle::Lacks(Lack::Term(term)) => say!(
                "From {month}, invoices will wait for the term {term} in: {named}. Give it with `contract amend ID --term {term}=PRICE --from {month}`.",
                "З {from:#} рахунки чекатимуть на ціну «{term}» в договорах: {named:#}. Узгодьте її та внесіть у кожен договір."
            ),
            Obstacle::Lacks(Lack::DistributionTariff) => say!(
                "From {month}, invoices will wait for a site's distribution tariff in: {named}. Name it with `site change ID EIC --distribution NAME`.",
                "З {from:#} рахунки чекатимуть на тариф на розподіл для об’єкта в договорах: {named:#}. Укажіть його в даних об’єкта."
            ),
            Obstacle::Lacks(_) => say!(
                "From {month}, invoices will wait for details that the version needs in: {named}.",
                "З {from:#} рахунки чекатимуть на дані, яких потребує нова редакція, в договорах: {named:#}."
            ),
            Obstacle::OutsideGroup(group) => say!(
                "From {month} the offer is for group {group} only, and may have no price for a site of: {named}. Move them with `contract switch`, or keep a price for both groups.",
                "З {from:#} пропозиція — лише для групи {group:#}, тож може не мати ціни для об’єкта в договорах: {named:#}. Змініть їм пропозицію або залиште ціну для обох груп."
            ),
        };
        let term = if let Obstacle::Lacks(Lack::Term(term)) = obstacle { Some(term) } else { None };
        Unready { from, term, contracts, text }
    }
}

/// Each with the first day on which it stands in the way.
fn obstacles(
    contract: Contract,
    books: &Books,
    version: (&Name, u32),
    day: Day,
) -> Result<BTreeMap<Obstacle, Day>, Stop> {
    let mut found = BTreeMap::new();
    let binding = contract.new_versions.iter().find(|new| (&new.offer, new.version) == version);
    let Some(first) = binding.map(|new| new.from) else { return Ok(found) };
    let standing = Standing::new(contract, books, day)?;
    let later = standing.contract.engagements.iter().map(|one| one.from).filter(|from| *from > first);
    for from in [first].into_iter().chain(later) {
        let deal = standing.deal_on(from)?;
        if (&deal.offer.id, deal.version) != version {
            continue;
        }
        for listed in standing.contract.sites.iter().filter(|listed| listed.until.is_none_or(|until| until >= from)) {
            let outside = deal.offer.joining.group.filter(|group| *group != listed.site.group);
            let lacks = deal.offer.lacks(&listed.site, deal.terms).map(|(lack, _)| Obstacle::Lacks(lack));
            for obstacle in lacks.chain(outside.map(Obstacle::OutsideGroup)) {
                found.entry(obstacle).or_insert(from);
            }
        }
    }
    Ok(found)
}
