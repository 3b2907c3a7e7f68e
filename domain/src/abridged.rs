//! A contract without its settled months, so that the cost of a close grows little with age.
//!
//! It gives the decision that the whole contract would, or none: whatever is not the routine of a month is left to the
//! whole one. See [`Contract::decide_abridged`].

use serde::{Deserialize, Serialize};

use crate::billing;
use crate::contract::settled::{Halt, Settled};
use crate::contract::slots::Kept;
use crate::contract::standing::Standing;
use crate::contract::state::Contract;
use crate::ids::Eic;
use crate::inputs::{Facts, Pins, Settings, Version};
use crate::invoice::{Invoice, InvoiceIndex, Purpose};
use crate::ledger::{Ledger, Movement};
use crate::parties::Account;
use crate::stop::Stop;
use crate::time::{Day, Month};

/// What a store caches.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Abridged {
    contract: Contract,
    /// With `settings`, it stands in for the pins of the months that are left out.
    latest_input: Version,
    settings: Settings,
}

impl Abridged {
    pub fn new(whole: &Contract, facts: &dyn Facts) -> Result<Abridged, Stop> {
        let standing = Standing::new(whole.clone(), facts, whole.latest_day)?;
        // Last month's inputs are still being corrected, and its payments recorded.
        let through = (standing.day.month() - 1).first_day() - 1;
        let mut ledger = standing.ledger_through(through).map_err(Halt::into_stop)?;
        let months = settled_months(&standing, through, &ledger)?;
        ledger.forget(&months);

        let Standing { mut contract, day, timeline, .. } = standing;
        let kept = |month: &Month| months.binary_search(month).is_err();
        let issued = contract.invoices.len();
        // Every later claim nets the earlier ones.
        let needed = |(_, one): &(InvoiceIndex, Invoice)| kept(&one.month) || one.kind.account() == Account::Sanctions;
        let indexes: Vec<InvoiceIndex>;
        (indexes, contract.invoices) = contract.invoices.into_iter().enumerate().filter(needed).unzip();
        contract.deliveries.retain(|index, _| indexes.binary_search(index).is_ok());
        contract.months.retain(|month, _| kept(month));
        let warned = contract.warnings.last().filter(|warning| warning.closed.is_none());
        let (all, since_warning) = (contract.movements.len(), warned.map_or(usize::MAX, |one| one.earlier_movements));
        let needed = |(place, movement): &(usize, Movement)| {
            *place >= since_warning || movement.day > through || movement.kind.month().as_ref().is_some_and(kept)
        };
        contract.movements = contract.movements.into_iter().enumerate().filter(needed).map(|(_, one)| one).collect();
        let movements_left_out = all - contract.movements.len();
        let supply = (timeline.supply_from, timeline.end);
        let settled = Settled {
            months,
            through,
            ledger,
            kept: Kept { indexes, issued },
            movements_left_out,
            made: day,
            supply,
            spoiled: false,
        };
        contract.settled = Some(Box::new(settled));
        let settings = facts.catalog().settings.clone();
        Ok(Abridged { latest_input: latest_input(&contract, facts)?, settings, contract })
    }

    /// Opening it reads their versions.
    pub fn sites(&self) -> impl Iterator<Item = &Eic> {
        self.contract.sites.iter().map(|listed| &listed.site.eic)
    }

    /// None if anything that a settled month rests on has changed. What it gives is fit only to evolve and decide.
    pub fn open(self, facts: &dyn Facts) -> Result<Option<Contract>, Stop> {
        Ok(self.holds(facts)?.then_some(self.contract))
    }

    /// Whether it would open, and is not what this contract gives.
    pub fn misstates(&self, whole: &Contract, facts: &dyn Facts) -> Result<bool, Stop> {
        Ok(self.holds(facts)? && *self != Abridged::new(whole, facts)?)
    }

    fn holds(&self, facts: &dyn Facts) -> Result<bool, Stop> {
        Ok(self.settings == facts.catalog().settings && self.latest_input == latest_input(&self.contract, facts)?)
    }
}

/// The latest version of any series, reading or plan of the months that had ended by the cut.
fn latest_input(contract: &Contract, facts: &dyn Facts) -> Result<Version, Stop> {
    let Some(Settled { months, through, .. }) = contract.settled.as_deref() else { return Ok(0) };
    let entries = facts.catalog().series.values().flat_map(|series| series.entries.range(..=*through));
    let mut latest = entries.map(|(_, entry)| entry.version).max().unwrap_or(0);
    for month in months.iter().chain(contract.months.range(..=through.month()).map(|(month, _)| month)) {
        for listed in &contract.sites {
            let (readings, plan) = facts.site_versions(listed.site.eic, *month)?;
            latest = latest.max(readings).max(plan);
        }
    }
    Ok(latest)
}

/// `ledger` is that of the end of `through`.
fn settled_months(standing: &Standing<'_>, through: Day, ledger: &Ledger) -> Result<Vec<Month>, Stop> {
    let contract = &standing.contract;
    // The start of supply reads the first advance, and a termination fine the notice's month and the one before.
    let mut needed: Vec<Month> = contract
        .invoices
        .iter()
        .filter(|one| one.purpose == Purpose::Advance)
        .take(1)
        .map(|advance| advance.month)
        .collect();
    needed.extend(
        contract
            .movements
            .iter()
            .filter(|movement| movement.day > through)
            .filter_map(|movement| movement.kind.month()),
    );
    let fined_from = contract.termination.map(|notice| notice.noticed.month() - 1);

    let mut months = Vec::new();
    for (&month, record) in contract.months.range(..=through.month()) {
        let watched = |pins: &Pins| {
            pins.series.iter().all(|(_, of, _)| *of <= through.month())
                && pins.readings.iter().chain(&pins.plans).all(|(_, of, _)| *of == month)
        };
        let settled = !needed.contains(&month)
            && fined_from.is_none_or(|from| month < from)
            && record.requests.iter().all(|request| request.lapsed)
            && contract.invoices_of(month).all(|invoice| invoice.issued <= through)
            && ledger.book(Account::Energy).debts_of(month).all(|debt| debt.open.is_zero())
            && contract.basis(month).is_some_and(|(_, pins)| watched(pins))
            && !standing.needs_recheck(month)?
            && matches!(billing::draft(standing, month, &Purpose::VolumeFine), Ok(None));
        months.extend(settled.then_some(month));
    }
    // An advance can be priced by the last month with any use.
    let used = |month: &Month| contract.basis(*month).is_some_and(|(usage, _)| usage.kwh.is_positive());
    if let Some(last_used) = months.iter().rposition(used) {
        months.remove(last_used);
    }
    Ok(months)
}
