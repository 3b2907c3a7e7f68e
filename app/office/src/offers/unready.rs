//! The contracts that a new version of an offer binds and cannot bill.

use std::collections::BTreeMap;

use dohovir_domain::offer::Lack;
use dohovir_domain::{Contract, ContractId, Day, Group, Name, Standing, Stop, Text, say};
use dohovir_store::Books;
use rayon::prelude::*;
use schemars::JsonSchema;
use serde::Serialize;

use crate::failure::Failure;
use crate::inquiry::CHUNK;

/// A sentence names so many contracts, and counts the rest.
const MOST_NAMED: usize = 20;

/// Why a version cannot bill a contract that it binds.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Obstacle {
    Lacks(Lack),
    /// The version is for this group alone, and a site is not in it.
    OutsideGroup(Group),
}

/// The contracts that have one obstacle from one day.
#[derive(Serialize, JsonSchema)]
pub struct Unready {
    from: Day,
    /// Set if the obstacle is a price that they must agree.
    term: Option<Name>,
    contracts: Vec<ContractId>,
    pub text: Text,
}

impl Unready {
    pub(super) fn all(books: &Books, version: (&Name, u32), day: Day) -> Result<Vec<Unready>, Failure> {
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
