//! Whose a site is in a month. Where `only` is set, a site that is not that contract's alone is refused.

use dohovir_domain::{Day, Days, Eic, Group, Holding, Month, refuse, say};
use dohovir_files::MonthlyVolume;
use dohovir_store::{Books, Ordinal};

use crate::failure::Failure;

#[derive(Clone, Copy)]
pub(crate) struct Holder {
    pub contract: Ordinal,
    pub group: Group,
    /// Set only when the site changes contract within the month.
    pub days: Option<Days>,
}

/// The contracts that hold a site in a month. With several, each comes with its own days.
pub(crate) fn holders_of(
    books: &Books,
    only: Option<Ordinal>,
    site: Eic,
    month: Month,
) -> Result<Vec<Holder>, Failure> {
    let row = books.views().sites.look(&site, |row| (row.contracts.clone(), row.has_changed))?;
    let (listed, has_changed) = row.unwrap_or_default();
    let mut holders: Vec<Holder> = Vec::new();
    for held in if listed.len() > 1 { Holding::all(books, site, Day::FIRST)? } else { Vec::new() } {
        let Some(days) = held.days.overlap(month.days()) else { continue };
        let contract = books.ordinal(&held.contract)?;
        match holders.iter_mut().find(|known| known.contract == contract).and_then(|known| known.days.as_mut()) {
            Some(known) => known.until = days.until,
            None => holders.extend(group_on(books, contract, site, month)?.map(|group| Holder {
                contract,
                group,
                days: Some(days),
            })),
        }
    }
    match (holders.as_mut_slice(), listed.last()) {
        ([one], _) => one.days = None,
        ([], Some(&(contract, last))) => {
            let dated = if has_changed { group_on(books, contract, site, month)? } else { None };
            holders.push(Holder { contract, group: dated.unwrap_or(last), days: None });
        }
        _ => {}
    }
    require_own(only, site, month, holders)
}

fn group_on(books: &Books, contract: Ordinal, site: Eic, month: Month) -> Result<Option<Group>, Failure> {
    let (_, contract) = books.contract(contract)?;
    Ok(contract.listing_on(site, month.first_day()).map(|listed| listed.on(month.last_day()).group))
}

fn require_own(only: Option<Ordinal>, site: Eic, month: Month, holders: Vec<Holder>) -> Result<Vec<Holder>, Failure> {
    if only.is_some_and(|only| holders.iter().any(|holder| holder.contract != only)) {
        refuse!(
            "unknown-site",
            "The site {site} is not this contract's alone in {month}.",
            "За {month:#} об’єкт {site} належить не лише цьому договору."
        );
    }
    Ok(holders)
}

/// The one contract that a monthly figure is for.
pub(crate) fn holder_of(books: &Books, only: Option<Ordinal>, row: &MonthlyVolume) -> Result<Holder, Failure> {
    let (site, month) = (row.site, row.month);
    let named = row
        .contract
        .as_ref()
        .map(|id| books.ordinal(id))
        .transpose()
        .map_err(|error| Failure::from(error).in_file(&row.place))?;
    let mut holders = holders_of(books, only, site, month)?;
    holders.retain(|holder| named.is_none_or(|named| named == holder.contract));
    let cause = match holders.as_slice() {
        [one] => return Ok(*one),
        [] => say!(
            "that contract does not hold the site {site} in {month}",
            "за {month:#} об’єкт {site} не належить цьому договору"
        ),
        _ => say!(
            "the site {site} changes contract within {month}. Give a row for each, with a `contract` column",
            "за {month:#} об’єкт {site} належить кільком договорам. Дайте рядок для кожного, зі стовпцем «contract»"
        ),
    };
    Err(row.place.clone().error(cause).into())
}
