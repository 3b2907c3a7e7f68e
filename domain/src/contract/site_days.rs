//! The sites that a contract supplies, on which days and with which details.

use super::standing::Standing;
use crate::ids::Eic;
use crate::inputs::Reader;
use crate::parties::Site;
use crate::rating::{Job, metered_total};
use crate::stop::Stop;
use crate::stories::sites::state::{ContractSite, Holding};
use crate::text::Text;
use crate::time::{Day, Days, Month};
use crate::units::Energy;

impl Standing<'_> {
    /// The site that is named, or the contract's only one.
    pub fn site(&self, named: Option<Eic>) -> Result<&ContractSite, Stop> {
        let (id, sites) = (&self.contract.id, &self.contract.sites);
        let listed = || Text::list(sites.iter().map(|listed| listed.site.eic));
        let Some(eic) = named else {
            let current = || sites.iter().filter(|listed| listed.until.is_none_or(|until| until >= self.day));
            match current().next().filter(|_| current().count() == 1) {
                Some(only) => return Ok(only),
                None => refuse!(
                    "which-site",
                    "{id} has several sites; name one with --site: {listed}.",
                    "Договір {id} має кілька об’єктів; вкажіть один із них: {listed}.",
                    listed = listed()
                ),
            }
        };
        match sites.iter().rfind(|listed| listed.site.eic == eic) {
            Some(site) => Ok(site),
            None => refuse!(
                "unknown-site",
                "{id} has no site {eic}. Its sites are: {listed}.",
                "У договорі {id} немає об’єкта {eic}. Його об’єкти: {listed}.",
                listed = listed()
            ),
        }
    }

    /// The days that the contract would have a site for, were there no other contract.
    pub(crate) fn claim_on(&self, listed: &ContractSite) -> Option<Days> {
        self.timeline.reserved()?.overlap(listed.listed_days())
    }

    /// The days of its sites that the contract does not supply, since another had them first. Each comes with the day
    /// on which that was recorded.
    pub fn yielded(&self) -> impl Iterator<Item = (Eic, Holding, Day)> {
        self.contract.sites.iter().flat_map(move |listed| {
            listed.yielded.iter().filter_map(move |held| {
                let days = held.days.overlap(self.claim_on(listed)?)?;
                Some((listed.site.eic, Holding { days, ..held.clone() }, listed.yielded_on?))
            })
        })
    }

    /// The runs of `within` on which a site is supplied.
    pub(crate) fn site_runs(&self, listed: &ContractSite, within: Days) -> Vec<Days> {
        let from = match listed.site.disconnected {
            true => self.offers().first().ok().and_then(|signed| listed.ready_from(signed)),
            false => Some(listed.listed_days().from),
        };
        let days = from.and_then(|from| within.overlap(Days { from, ..listed.listed_days() }));
        days.map(|days| listed.kept_of(days)).unwrap_or_default()
    }

    /// From the first day of `within` on which a site is supplied to the last.
    pub fn site_days(&self, listed: &ContractSite, within: Days) -> Option<Days> {
        self.site_runs(listed, within).into_iter().reduce(Days::span)
    }

    fn sites_within(&self, days: Option<Days>, month: Month) -> Vec<(&Site, Days)> {
        let Some(within) = days.and_then(|days| days.overlap(month.days())) else { return Vec::new() };
        let sites = self.contract.sites.iter();
        sites.filter_map(|listed| self.site_days(listed, within).map(|days| (listed.on(days.from), days))).collect()
    }

    /// The sites that are supplied in a month, each once: with its days, and its details on the first of them.
    pub fn supplied_in(&self, month: Month) -> Vec<(&Site, Days)> {
        self.sites_within(self.timeline.supply(), month)
    }

    /// The same, but a contract that waits for its first advance counts as supplied from `start`, in that month only.
    pub fn expected_in(&self, month: Month) -> Vec<(&Site, Days)> {
        let counts = self.timeline.supply_from.is_some() || month == self.timeline.earliest_start.month();
        self.sites_within(self.timeline.reserved().filter(|_| counts), month)
    }

    /// The sites that were supplied in a month before the contract moved in.
    pub(crate) fn supplied_elsewhere_in(&self, month: Month) -> Vec<(&Site, Days)> {
        self.sites_within(self.contract.billed_elsewhere(), month)
    }

    /// Each site's days of supply in a month, cut wherever its price changes or another contract has it.
    fn stretches_in(&self, month: Month) -> Vec<(&Site, Days)> {
        let Some(within) = self.timeline.supply().and_then(|days| days.overlap(month.days())) else {
            return Vec::new();
        };
        let mut stretches = Vec::new();
        for listed in &self.contract.sites {
            for mut run in self.site_runs(listed, within) {
                for (from, site) in listed.changes() {
                    let before = listed.on(run.from);
                    if run.from < from && from <= run.until && !site.is_priced_as(before) {
                        stretches.push((before, Days { until: from - 1, ..run }));
                        run.from = from;
                    }
                }
                stretches.push((listed.on(run.from), run));
            }
        }
        stretches
    }

    /// The volume in force, all sites together; none if nothing is declared.
    pub fn declared_in(&self, month: Month) -> Option<Energy> {
        let is_yielded = |listed: &ContractSite| {
            let claimed = self.claim_on(listed).and_then(|days| days.overlap(month.days()));
            !listed.yielded.is_empty() && claimed.is_some_and(|days| listed.kept_of(days).is_empty())
        };
        let counts =
            |listed: &ContractSite| listed.listed_days().overlap(month.days()).is_some() && !is_yielded(listed);
        let declared = self.contract.months.get(&month)?.declared.iter();
        let counted =
            declared.filter(|one| self.contract.sites.iter().any(|site| site.site.eic == one.site && counts(site)));
        counted.map(|one| one.kwh).reduce(|sum, kwh| sum + kwh)
    }

    /// The whole contract's volume by the latest readings, invoiced or not.
    pub(crate) fn metered_in(&self, month: Month) -> Result<Energy, Stop> {
        metered_total(&mut Reader::new(self.facts), &self.contract.id, &self.stretches_in(month))
    }

    /// The days on which the contract has the site in a month, and its hourly plan lacks an hour.
    pub fn unplanned_days(&self, site: Eic, month: Month) -> Result<Vec<Days>, Stop> {
        let Some(within) = self.timeline.reserved().and_then(|days| days.overlap(month.days())) else {
            return Ok(Vec::new());
        };
        let plan = self.facts.plan(site, month)?;
        let is_planned =
            |day: &Day| plan.as_ref().is_some_and(|plan| plan.missing(month.hour_range((*day).into())).is_empty());
        let listings = self.contract.sites.iter().filter(|listed| listed.site.eic == site);
        let runs = listings.flat_map(|listed| self.site_runs(listed, within));
        Ok(runs.flat_map(|run| run.without(run.iter().filter(is_planned).map(Days::from))).collect())
    }

    /// The month as its final invoice prices it.
    pub fn job(&self, month: Month) -> Result<Job<'_>, Stop> {
        let deal = self.deal_in(month)?;
        let paid_late = self.paid_late(month, deal.offer);
        Ok(Job { contract: &self.contract.id, deal, month, sites: self.stretches_in(month), paid_late })
    }

    /// Whether an invoiced month rests on anything that has changed since.
    pub fn needs_recheck(&self, month: Month) -> Result<bool, Stop> {
        let Some((usage, pins)) = self.contract.basis(month) else { return Ok(false) };
        // Only the start can move under an invoiced month: by a first advance that is recorded late.
        let is_sooner = |from: Day| from < usage.days.from && from.month() == month;
        let starts_sooner = self.timeline.supply_from.is_some_and(is_sooner)
            && self.supplied_in(month).iter().any(|(_, days)| is_sooner(days.from));
        Ok(starts_sooner
            || self.contract.months.get(&month).is_some_and(|record| record.outdated)
            || usage.paid_late != self.paid_late(month, self.deal_in(month)?.offer)
            || !pins.hold(self.facts)?)
    }
}
