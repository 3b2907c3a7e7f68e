//! Whose a site is in a month. Where `only` is set, a site that is not that contract's alone is refused.

use dohovir_domain::{Days, Eic, Group, Month, Standing, refuse, say};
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
    let mut listed = books.views().sites.look(&site, |row| row.contracts.clone())?.unwrap_or_default();
    let holder = |(contract, group): (Ordinal, Group), days: Option<Days>| Holder { contract, group, days };
    if listed.len() > 1 {
        let mut holders = Vec::new();
        for &(ordinal, group) in &listed {
            let (_, contract) = books.contract(ordinal)?;
            let day = contract.latest_day;
            let standing = Standing::new(contract, books, day)?;
            let within = standing.timeline.reserved().and_then(|days| days.overlap(month.days()));
            let mut own = standing.contract.sites.iter().filter(|one| one.site.eic == site);
            let days = own.find_map(|one| standing.site_days(one, within?));
            holders.extend(days.map(|days| holder((ordinal, group), Some(days))));
        }
        match holders.as_slice() {
            [] => listed = listed.split_off(listed.len() - 1),
            [one] => listed = vec![(one.contract, one.group)],
            _ => return require_own(only, site, month, holders),
        }
    }
    require_own(only, site, month, listed.into_iter().map(|one| holder(one, None)).collect())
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
