use std::collections::BTreeMap;

use dohovir_domain::{
    Account, Consumer, ContractId, ContractSite, Day, Eic, Ending, Energy, Holding, Money, Month, Name, Price,
    RefundRequest, Site, Standing, Status, Stop, TaxCode,
};
use schemars::JsonSchema;
use serde::Serialize;

/// A contract as it stands on a day.
///
#[doc = example_on_contract!()]
/// use dohovir_projections::ContractView;
///
/// let standing = Standing::new(contract, &facts, "2025-02-26".parse()?)?;
/// let view = ContractView::of(&standing)?;
/// assert_eq!((view.status, view.supply_until), (Status::Pending, "2025-12-31".parse()?));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Serialize, JsonSchema)]
#[schemars(description = "A contract as it stands on a day.")]
#[non_exhaustive]
pub struct ContractView {
    pub contract: ContractId,
    pub on: Day,
    pub status: Status,
    pub consumer: Consumer,
    pub accepted: Day,
    /// The contract's date.
    pub signed: Day,
    /// For a contract that moved in: the first day that is billed here.
    pub billed_from: Option<Day>,
    /// The last day of its own first term, if it has one.
    pub term_until: Option<Day>,
    /// In force on the day.
    pub offer: Name,
    pub offer_version: u32,
    pub terms: BTreeMap<Name, Price>,
    pub coming_switch: Option<ComingSwitch>,
    /// Published versions that will bind it, in order.
    pub coming_versions: Vec<ComingVersion>,
    /// None while supply waits for a payment or a restoration.
    pub supply_from: Option<Day>,
    /// The last day of supply if an end is fixed, else of the current term.
    pub supply_until: Day,
    /// Why it ends on that day; none if it will be prolonged.
    pub ending: Option<Ending>,
    pub distribution_until: Option<Day>,
    pub sites: Vec<SiteView>,
    /// All sites together.
    pub declared: BTreeMap<Month, Energy>,
    pub pending_corrections: Vec<PendingCorrection>,
    pub refund_requests: Vec<RefundRequest>,
    pub warning: Option<WarningView>,
    pub disconnected: bool,
    /// Why no tick issues an invoice, while that lasts.
    pub held: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct ComingSwitch {
    pub offer: Name,
    pub from: Day,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct ComingVersion {
    pub offer: Name,
    pub offer_version: u32,
    pub from: Day,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct SiteView {
    /// As on the day.
    #[serde(flatten)]
    pub site: Site,
    pub from: Option<Day>,
    pub until: Option<Day>,
    pub(crate) restored: Option<Day>,
    /// Its details from later days.
    pub coming_changes: Vec<SiteChange>,
    /// The days on which another contract has it, so that this one does not supply it.
    pub held_elsewhere: Vec<Holding>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct SiteChange {
    pub from: Day,
    #[serde(flatten)]
    pub site: Site,
}

impl SiteView {
    fn of(standing: &Standing<'_>, listed: &ContractSite) -> SiteView {
        let (day, &ContractSite { from, until, restored, .. }) = (standing.day, listed);
        let coming = listed.changes().filter(|(from, _)| *from > day);
        let is_own =
            |site: Eic, held: &Holding| site == listed.site.eic && listed.listed_days().contains(held.days.from);
        SiteView {
            site: listed.on(day).clone(),
            from,
            until,
            restored,
            coming_changes: coming.map(|(from, site)| SiteChange { from, site: site.clone() }).collect(),
            held_elsewhere: standing
                .yielded()
                .filter_map(|(site, held, _)| is_own(site, &held).then_some(held))
                .collect(),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct PendingCorrection {
    pub month: Month,
    pub site: Eic,
    pub kwh: Energy,
    pub to_pay: Money,
    pub cut_off: Day,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct WarningView {
    pub issued: Day,
    /// The first day for which it has given its full notice, by its delivery and the calendar as it stands.
    pub disconnect_from: Day,
    /// The same, or a later day if the warning was dated back.
    pub allowed_from: Day,
    pub delivered: Option<Day>,
    /// What it named, and what is still open of that.
    pub(crate) amount: Money,
    #[serde(rename = "unpaid")]
    pub open: Money,
}

/// A contract's row in a list.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct ContractSummary {
    pub contract: ContractId,
    #[serde(rename = "consumer_name")]
    pub name: String,
    #[serde(rename = "consumer_code")]
    pub code: TaxCode,
    pub offer: Name,
    pub status: Status,
    #[serde(rename = "site_count")]
    pub sites: usize,
    /// On both accounts.
    pub owed: Money,
    pub overdue: Money,
}

impl ContractView {
    pub fn of(standing: &Standing<'_>) -> Result<ContractView, Stop> {
        let (contract, day) = (&standing.contract, standing.day);
        let last_day = standing.timeline.end.map_or(day, |end| end.last_day.min(day));
        let (deal, supply_until) = (standing.deal_on(last_day)?, standing.supply_until()?);
        let coming = contract.coming_switch(day);
        Ok(ContractView {
            contract: contract.id.clone(),
            on: day,
            status: standing.status(),
            consumer: contract.consumer.clone(),
            accepted: contract.accepted,
            signed: contract.signed(),
            billed_from: contract.circumstances.running_since.map(|_| standing.timeline.earliest_start),
            term_until: contract.circumstances.term_until,
            offer: deal.offer.id.clone(),
            offer_version: deal.version,
            terms: deal.terms.clone(),
            coming_switch: (coming
                .filter(|one| standing.timeline.reserved().is_some_and(|days| days.until >= one.from)))
            .map(|one| ComingSwitch { offer: one.offer.clone(), from: one.from }),
            coming_versions: ComingVersion::all(standing)?,
            supply_from: standing.timeline.supply_from,
            supply_until,
            ending: standing.timeline.end.filter(|end| end.last_day == supply_until).map(|end| end.why),
            distribution_until: contract.distribution_until,
            sites: contract.sites.iter().map(|listed| SiteView::of(standing, listed)).collect(),
            declared: contract
                .months
                .keys()
                .filter_map(|month| Some((*month, standing.declared_in(*month)?)))
                .collect(),
            pending_corrections: PendingCorrection::all(standing)?,
            refund_requests: contract.refund_requests.clone(),
            warning: WarningView::open(standing)?,
            disconnected: standing.is_disconnected(),
            held: contract.held.clone(),
        })
    }
}

impl ComingVersion {
    /// One that a later version, a switch or the contract's end overtakes is left out.
    fn all(standing: &Standing<'_>) -> Result<Vec<ComingVersion>, Stop> {
        let mut coming = Vec::new();
        for new in standing.contract.new_versions.iter().filter(|new| new.from > standing.day) {
            let (deal, runs) = (standing.deal_on(new.from)?, standing.timeline.reserved());
            if (&deal.offer.id, deal.version) == (&new.offer, new.version)
                && runs.is_some_and(|days| days.until >= new.from)
            {
                coming.push(ComingVersion { offer: new.offer.clone(), offer_version: new.version, from: new.from });
            }
        }
        Ok(coming)
    }
}

impl PendingCorrection {
    pub(crate) fn all(standing: &Standing<'_>) -> Result<Vec<PendingCorrection>, Stop> {
        let mut pending = Vec::new();
        for (&month, record) in &standing.contract.months {
            for request in record.requests.iter().filter(|request| !request.lapsed && request.cut_off >= standing.day) {
                let to_pay = standing.correction_shortfall(month, request)?;
                pending.push(PendingCorrection {
                    month,
                    site: request.site,
                    kwh: request.kwh,
                    to_pay,
                    cut_off: request.cut_off,
                });
            }
        }
        Ok(pending)
    }
}

impl WarningView {
    pub(crate) fn open(standing: &Standing<'_>) -> Result<Option<WarningView>, Stop> {
        let Some(warning) = standing.open_warning() else { return Ok(None) };
        let named = standing
            .book(Account::Energy)
            .open_debts()
            .filter(|debt| warning.debts.iter().any(|(id, _)| *id == debt.id));
        Ok(Some(WarningView {
            issued: warning.issued,
            disconnect_from: standing.notice_ends(warning)?,
            allowed_from: standing.disconnection_allowed_from(warning)?,
            delivered: warning.delivered,
            amount: warning.debts.iter().map(|(_, amount)| *amount).sum(),
            open: named.map(|debt| debt.open).sum(),
        }))
    }
}

impl ContractSummary {
    pub fn of(standing: &Standing<'_>) -> Result<ContractSummary, Stop> {
        let (contract, day) = (&standing.contract, standing.day);
        let [energy, sanctions] = Account::BOTH.map(|account| standing.book(account).balance(day));
        Ok(ContractSummary {
            contract: contract.id.clone(),
            name: contract.consumer.name.clone(),
            code: contract.consumer.code.clone(),
            offer: standing.offer()?.id.clone(),
            status: standing.status(),
            sites: contract.sites.iter().filter(|listed| listed.until.is_none_or(|until| until >= day)).count(),
            owed: energy.owed + sanctions.owed,
            overdue: energy.overdue + sanctions.overdue,
        })
    }
}
