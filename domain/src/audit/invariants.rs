//! What must hold of a contract at any moment, whichever events made it. The rules see to each in their own way, and
//! this looks only at the result.

use std::collections::BTreeMap;

use crate::contract::standing::Standing;
use crate::contract::state::Contract;
use crate::ids::Eic;
use crate::inputs::Facts;
use crate::invoice::{Invoice, InvoiceKind};
use crate::parties::Account;
use crate::stop::Stop;
use crate::time::{Day, Days};
use crate::units::Money;

/// A sentence on each thing that is wrong with the contract, on the day or its latest one.
pub fn broken_invariants(contract: &Contract, facts: &dyn Facts, day: Day) -> Result<Vec<String>, Stop> {
    let mut broken = sites_supplied_twice(contract, facts, day)?;
    broken.extend(negative_advances(contract));
    broken.extend(negative_sanctions(contract));
    let twins = facts.numbers_like(&contract.id)?.into_iter().filter(|other| *other != contract.id);
    broken.extend(twins.map(|other| format!("its number reads the same as {other}")));
    Ok(broken)
}

fn sites_supplied_twice(contract: &Contract, facts: &dyn Facts, day: Day) -> Result<Vec<String>, Stop> {
    let mut sites: Vec<Eic> = contract.sites.iter().map(|listed| listed.site.eic).collect();
    sites.sort_unstable();
    sites.dedup();
    let mut broken = Vec::new();
    for site in sites {
        let others = if facts.may_be_shared(site)? { facts.contracts_at(site)? } else { Vec::new() };
        for other in others.into_iter().filter(|other| other.id != contract.id) {
            let (id, day) = (other.id.clone(), day.max(contract.latest_day).max(other.latest_day));
            let [own, theirs] = [supplied(contract.clone(), facts, day, site)?, supplied(other, facts, day, site)?];
            let both = own.iter().find_map(|own| theirs.iter().find_map(|theirs| own.overlap(*theirs)));
            broken.extend(both.map(|days| format!("{id} supplies its site {site} too, from {}", days.from)));
        }
    }
    Ok(broken)
}

/// The days for which the contract bills the site.
fn supplied(contract: Contract, facts: &dyn Facts, day: Day, site: Eic) -> Result<Vec<Days>, Stop> {
    let standing = Standing::new(contract, facts, day)?;
    let listings = standing.contract.sites.iter().filter(|listed| listed.site.eic == site);
    let runs = |listed| standing.timeline.supply().map(|days| standing.site_runs(listed, days)).unwrap_or_default();
    Ok(listings.flat_map(runs).collect())
}

fn negative_advances(contract: &Contract) -> impl Iterator<Item = String> {
    contract.months.keys().filter_map(|&month| {
        let advances = contract.invoices_of(month).filter(|invoice| invoice.kind == InvoiceKind::Advance);
        let sum = advances.map(Invoice::total).sum::<Money>() + contract.advanced_elsewhere(month);
        (sum < Money::ZERO).then(|| format!("its advances for {month} sum to {sum}"))
    })
}

/// More taken back or waived than was ever charged would be credit that nobody has paid.
fn negative_sanctions(contract: &Contract) -> Vec<String> {
    let mut sums = BTreeMap::new();
    for (_, invoice) in contract.invoices_in_force().filter(|(_, one)| one.kind.account() == Account::Sanctions) {
        invoice.lines.iter().for_each(|line| *sums.entry(&line.item).or_insert(Money::ZERO) += line.amount);
    }
    let negative = sums.into_iter().filter(|(_, sum)| *sum < Money::ZERO);
    negative.map(|(item, sum)| format!("its sanctions of {item} sum to {sum}")).collect()
}
