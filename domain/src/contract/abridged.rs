//! A contract without its settled months, so that the cost of a close grows little with age.
//!
//! It gives the decision that the whole contract would, or [`Stop::Unreadable`]: whatever is not the routine of a
//! month is left to the whole one.

use serde::{Deserialize, Serialize};

use super::slots::Kept;
use super::{Action, Contract, End, Happened, Standing, Timeline};
use crate::{Account, Day, Eic, Facts, Invoice, InvoiceIndex, Ledger, Month, Pins, Purpose, Settings, Stop, Version};

/// What a store caches.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Abridged {
    contract: Contract,
    /// With `settings`, it stands in for the pins of the months that are left out.
    latest_input: Version,
    settings: Settings,
}

/// What an abridged contract has in place of its settled months.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Settled {
    /// In order. Each is billed and paid by `through`, and leaves a tick nothing to do.
    months: Vec<Month>,
    pub through: Day,
    /// At the end of `through`. Of the settled months' debts it has only those that bear charges.
    pub ledger: Ledger,
    pub(crate) kept: Kept,
    /// The day on which this was worked out, and the start and end that were known then.
    made: Day,
    supply: (Option<Day>, Option<End>),
    /// An event has come that may touch what is left out.
    spoiled: bool,
}

impl Abridged {
    pub fn new(whole: &Contract, facts: &dyn Facts) -> Result<Abridged, Stop> {
        let standing = Standing::new(whole.clone(), facts, whole.latest_day)?;
        // Last month's inputs are still being corrected, and its payments recorded.
        let through = (standing.day.month() - 1).first_day() - 1;
        let mut ledger = standing.ledger_through(through)?;
        let months = standing.settled_months(through, &ledger)?;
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
        contract
            .movements
            .retain(|movement| movement.day > through || movement.kind.month().as_ref().is_some_and(kept));
        let supply = (timeline.supply_from, timeline.end);
        let settled =
            Settled { months, through, ledger, kept: Kept { indexes, issued }, made: day, supply, spoiled: false };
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

impl Standing<'_> {
    /// `ledger` is that of the end of `through`.
    fn settled_months(&self, through: Day, ledger: &Ledger) -> Result<Vec<Month>, Stop> {
        let contract = &self.contract;
        // The start of supply reads the first advance, and a termination fine the notice's month and the one before.
        let mut needed: Vec<Month> =
            contract.first_invoice_for(&Purpose::Advance).iter().map(|(_, advance)| advance.month).collect();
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
                && !self.needs_recheck(month)?
                && matches!(self.draft(month, &Purpose::VolumeFine), Ok(None));
            months.extend(settled.then_some(month));
        }
        // An advance can be priced by the last month with any use.
        let used = |month: &Month| contract.basis(*month).is_some_and(|(usage, _)| usage.kwh.is_positive());
        if let Some(last_used) = months.iter().rposition(used) {
            months.remove(last_used);
        }
        Ok(months)
    }
}

impl Contract {
    pub(super) fn leaves_out(&self, month: Month) -> bool {
        self.settled.as_ref().is_some_and(|settled| settled.months.binary_search(&month).is_ok())
    }

    /// Before an event is applied.
    pub(super) fn spoil_unless_routine(&mut self, day: Day, happened: &Happened) {
        use Happened::*;
        let Some(through) = self.settled.as_ref().map(|settled| settled.through) else { return };
        let routine = match happened {
            VolumeDeclared { month, .. }
            | VolumeCorrected { month, .. }
            | VolumeCorrectionRequested { month, .. }
            | VolumeCorrectionWithdrawn { month, .. }
            | VolumeCorrectionLapsed { month, .. }
            | MonthRechecked { month, .. } => !self.leaves_out(*month),
            InvoiceIssued(invoice) => !self.leaves_out(invoice.month),
            PaymentReceived { month, .. } => month.is_none_or(|month| !self.leaves_out(month)),
            InvoiceDelivered { invoice, .. } => self.invoice_at(*invoice).is_some_and(|one| one.issued > through),
            Prolonged { .. } | WarningIssued { .. } | WarningClosed { .. } => true,
            _ => false,
        };
        self.settled.iter_mut().for_each(|settled| settled.spoiled |= !routine || day <= through);
    }

    pub(super) fn require_enough_on(&self, day: Day, timeline: &Timeline) -> Result<(), Stop> {
        let enough = |settled: &Settled| {
            !settled.spoiled && day >= settled.made && settled.supply == (timeline.supply_from, timeline.end)
        };
        self.require_whole_unless(self.settled.as_deref().is_none_or(enough))
    }

    pub(super) fn require_enough_for(&self, action: &Action) -> Result<(), Stop> {
        self.require_whole_unless(match action {
            Action::Plan { month, .. } | Action::DeclareVolume { month, .. } => !self.leaves_out(*month),
            Action::Tick { .. } | Action::RecordPayment { .. } => true,
            _ => false,
        })
    }

    pub(super) fn require_whole_unless(&self, enough: bool) -> Result<(), Stop> {
        if enough || self.settled.is_none() {
            Ok(())
        } else {
            Err(Stop::Unreadable(format!("{} is abridged", self.id)))
        }
    }
}
