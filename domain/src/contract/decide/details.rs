//! The consumer's details and sites change.

use super::Desk;
use super::criteria::{Applicant, require_consumer, require_site};
use super::points::require_points_free;
use crate::{Consumer, ContractSite, Day, Days, Eic, Happened, Site, Standing, Stop, Text};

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
}

impl Desk<'_> {
    fn applicant(&self) -> Applicant<'_> {
        Applicant { id: &self.contract.id, consumer: &self.contract.consumer, facts: self.facts, day: self.day }
    }

    /// Holds a site to every offer that it would be under from the day on.
    fn require_site_fits(&self, site: &Site, from: Day) -> Result<(), Stop> {
        let later = self.contract.engagements.iter().map(|engagement| engagement.from).filter(|day| *day > from);
        later
            .chain([from])
            .try_for_each(|day| self.deal_on(day).and_then(|deal| require_site(deal.offer, deal.terms, site)))
    }

    pub(super) fn change_consumer(&mut self, consumer: Box<Consumer>) -> Result<(), Stop> {
        if *consumer == self.contract.consumer {
            return Ok(());
        }
        if consumer.code != self.contract.consumer.code {
            refuse!(
                "other-consumer",
                "Another code is another consumer, who needs a contract of their own.",
                "Інший код означає іншого споживача, якому потрібен власний договір."
            );
        }
        if consumer.household {
            require_consumer(self.offer()?, &consumer)?;
        }
        self.require_latest()?;
        self.record(Happened::ConsumerChanged { consumer })
    }

    pub(super) fn change_distribution_contract(&mut self, until: Option<Day>) -> Result<(), Stop> {
        if until == self.contract.distribution_until {
            return Ok(());
        }
        self.require_running()?;
        let [old, new] = [self.contract.distribution_until, until].map(|until| until.unwrap_or(Day::LAST));
        self.require_nothing_rests_on(old.min(new) + 1)?;
        self.record(Happened::DistributionContractChanged { until })?;
        for listed in &self.contract.sites {
            if let Some(days) = self.timeline.reserved().and_then(|days| self.site_days(listed, days)) {
                self.applicant().require_site_free(listed.site.eic, days)?;
            }
        }
        Ok(())
    }

    pub(super) fn add_site(&mut self, site: Box<Site>, from: Day) -> Result<(), Stop> {
        let (id, eic) = (&self.contract.id, site.eic);
        let earlier = self.contract.sites.iter().rfind(|listed| listed.site.eic == eic);
        if earlier.is_some_and(|listed| listed.site == *site && listed.from == Some(from)) {
            return Ok(());
        }
        self.require_running()?;
        // A month has one line for each site and item, so a site comes back in a later month.
        if let Some(earlier) = earlier.filter(|listed| listed.until.is_none_or(|until| until.month() >= from.month())) {
            let back = earlier.until.map(|until| (until.month() + 1).first_day());
            let remedy = back.map(|day| say!(" The first day allowed is {day}.", " Перший можливий день — {day:#}."));
            refuse!(
                "site-supplied",
                "{id} has the site {eic} in that month already.{remedy}",
                "У тому місяці об’єкт {eic} уже входить до договору {id}.{remedy:#}",
                remedy = remedy.unwrap_or_default()
            );
        }
        let Some(days) = self.timeline.reserved().and_then(|days| days.overlap(Days { from, until: Day::LAST })) else {
            refuse!("ends-first", "{id} ends before {from}.", "Договір {id} закінчується раніше за {from:#}.");
        };
        self.require_nothing_rests_on(from)?;
        require_points_free(self.facts, [&*site])?;
        self.require_site_fits(&site, from)?;
        self.applicant().require_site_free(eic, days)?;
        self.record(Happened::SiteAdded { site, from })
    }

    /// Mends a site's details for all its time since it last joined. The next tick corrects any month that they change.
    pub(super) fn change_site(&mut self, site: Box<Site>) -> Result<(), Stop> {
        let listed = self.site(Some(site.eic))?;
        if listed.site == *site {
            return Ok(());
        }
        self.require_latest()?;
        require_points_free(self.facts, [&*site])?;
        // Past months are priced again, so a site that fitted their offers must still fit them.
        let joined = listed.from.unwrap_or(self.contract.start).min(self.day);
        let fitted = self.require_site_fits(&listed.site, joined).is_ok();
        self.require_site_fits(&site, if fitted { joined } else { self.day })?;
        self.record(Happened::SiteChanged { site })
    }

    pub(super) fn remove_site(&mut self, site: Eic, from: Day) -> Result<(), Stop> {
        let (id, listed) = (&self.contract.id, self.site(Some(site))?);
        if listed.until == Some(from - 1) {
            return Ok(());
        }
        self.require_running()?;
        if let Some(until) = listed.until.filter(|until| *until < from) {
            refuse!(
                "site-removed",
                "The site {site} leaves {id} after {until} already.",
                "Об’єкт {site} уже вилучено з договору {id} після {until:#}."
            );
        }
        let stays = |other: &ContractSite| other.site.eic != site && other.until.is_none() && other.from <= Some(from);
        if !self.contract.sites.iter().any(stays) {
            refuse!(
                "last-site",
                "Without {site}, {id} would have no site from {from}. Terminate the contract instead.",
                "Без об’єкта {site} договір {id} не матиме жодного об’єкта з {from:#}. Натомість розірвіть договір."
            );
        }
        self.require_nothing_rests_on(from)?;
        self.record(Happened::SiteRemoved { site, from })
    }

    pub(super) fn restore_site(&mut self, named: Option<Eic>) -> Result<(), Stop> {
        self.require_running()?;
        let listed = self.site(named)?;
        let site = listed.site.eic;
        if !listed.site.disconnected {
            refuse!(
                "not-disconnected",
                "The site {site} was not disconnected when it joined. After a disconnection for debt, use `disconnection reconnect`.",
                "Об’єкт {site} не був відключений на час приєднання. Після відключення за борг скористайтеся «disconnection reconnect»."
            );
        }
        if listed.restored.is_some() {
            return Ok(());
        }
        self.require_nothing_rests_on(self.day)?;
        self.record(Happened::SiteRestored { site })
    }
}
