//! A contract without the lines and pins of its old months. They are most of its size, and few decisions read them.

use serde::{Deserialize, Serialize};

use super::Contract;
use crate::{Account, Day, Facts, Month, Pins, Stop, Version};

/// What a store caches, so that a close does not slow down with a contract's age.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Abridged {
    contract: Contract,
    before: Month,
    /// The latest version of any input of the months before. It stands in for the pins that are left out.
    inputs: Version,
}

impl Abridged {
    /// Last month stays whole, since its inputs are still being corrected.
    pub fn new(contract: &Contract, day: Day, facts: &dyn Facts) -> Result<Abridged, Stop> {
        Abridged::before(day.month() - 1, contract.clone(), facts)
    }

    fn before(before: Month, mut contract: Contract, facts: &dyn Facts) -> Result<Abridged, Stop> {
        let inputs = latest_input(&contract, before, facts)?;
        for month in contract.months.range(..before).map(|(month, _)| *month).collect::<Vec<_>>() {
            let watched = |pins: &Pins| {
                pins.series.iter().all(|(_, of, _)| *of < before)
                    && pins.readings.iter().chain(&pins.plans).all(|(_, of, _)| *of == month)
            };
            match contract.basis(month) {
                Some((_, pins)) if watched(pins) && pins.hold(facts)? => contract.abridge(month),
                _ => {}
            }
        }
        Ok(Abridged { contract, before, inputs })
    }

    /// None if an input of an old month has changed. On what it gives, a decision is that of the whole contract, or
    /// [`Stop::Unreadable`]. It is fit for nothing but deciding.
    pub fn open(self, facts: &dyn Facts) -> Result<Option<Contract>, Stop> {
        Ok((latest_input(&self.contract, self.before, facts)? == self.inputs).then_some(self.contract))
    }

    /// Whether it can be opened, and is not what this contract gives.
    pub fn misstates(&self, whole: &Contract, facts: &dyn Facts) -> Result<bool, Stop> {
        let opens = latest_input(&self.contract, self.before, facts)? == self.inputs;
        Ok(opens && *self != Abridged::before(self.before, whole.clone(), facts)?)
    }
}

fn latest_input(contract: &Contract, before: Month, facts: &dyn Facts) -> Result<Version, Stop> {
    let entries = facts.catalog().series.values().flat_map(|series| series.entries.range(..before.first_day()));
    let mut latest = entries.map(|(_, entry)| entry.version).max().unwrap_or(0);
    for listed in &contract.sites {
        for (month, _) in contract.months.range(..before) {
            let (readings, plan) = facts.site_versions(listed.site.eic, *month)?;
            latest = latest.max(readings).max(plan);
        }
    }
    Ok(latest)
}

impl Contract {
    /// Sanctions keep their lines, which every later fine and claim nets.
    fn abridge(&mut self, month: Month) {
        let Some(record) = self.months.get_mut(&month) else { return };
        record.abridged = true;
        record.rechecked.iter_mut().for_each(|basis| basis.1 = Pins::default());
        for at in &record.invoices {
            if let Some(invoice) = self.invoices.get_mut(*at).filter(|one| one.kind.account() == Account::Energy) {
                (invoice.lines, invoice.prices, invoice.inputs) = Default::default();
            }
        }
    }

    /// Whatever reads the lines or prices of a month's energy invoices asks this first.
    pub(crate) fn require_whole(&self, month: Month) -> Result<(), Stop> {
        match self.months.get(&month) {
            Some(record) if record.abridged => Err(Stop::Unreadable(format!("{month} of {} is abridged", self.id))),
            _ => Ok(()),
        }
    }
}
