//! A whole month's bill: a line for each site and item, each rounded once.

use super::component::Pricing;
use super::load::Load;
use super::usage::{GroupUse, Usage, mean_price};
use super::{Deal, Notebook, Working};
use crate::ids::{ContractId, Name};
use crate::inputs::{Facts, Reader, names};
use crate::invoice::{Line, items};
use crate::parties::Site;
use crate::stop::{Gaps, Stop};
use crate::time::{Days, Month};
use crate::units::{Energy, Exact, Money, Percent};

/// A month to be priced.
#[derive(Clone, Debug)]
pub struct Job<'a> {
    pub contract: &'a ContractId,
    pub deal: Deal<'a>,
    pub month: Month,
    /// Each site with its days of supply in the month. One whose details change, or that another contract has for a
    /// time, is here for each stretch of days, in a row.
    pub sites: Vec<(&'a Site, Days)>,
    pub paid_late: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Bill {
    pub lines: Vec<Line>,
    pub net: Money,
    pub(crate) vat_rate: Percent,
    pub vat: Money,
    pub usage: Usage,
}

impl<'a> Job<'a> {
    /// The bill, and how each line of it comes about.
    pub fn bill(&self, facts: &dyn Facts) -> Result<(Bill, Vec<Working>), Stop> {
        let mut notebook = Notebook::open();
        let bill = self.rate(&mut Reader::under(self.deal.offer, facts), &mut notebook)?;
        Ok((bill, notebook.close()))
    }

    /// From the first day of supply at any site to the last.
    pub(crate) fn days(&self) -> Days {
        self.sites.iter().map(|(_, days)| *days).reduce(Days::span).unwrap_or(self.month.days())
    }

    pub(super) fn loads(&self, reader: &mut Reader<'_>, gaps: &mut Gaps) -> Result<Vec<Load<'_>>, Stop> {
        let mut loads: Vec<Load<'_>> = Load::unread(&self.sites).collect();
        for load in &mut loads {
            gaps.keep(self.deal.offer.require_price(load.site))?;
            gaps.keep(load.read(reader, self.contract))?;
        }
        for load in &mut loads {
            if self.deal.offer.needs_plan(load.site) {
                load.plan = gaps.keep(reader.plan(load.site.eic, self.month, load.hours.clone()))?;
            }
        }
        Ok(loads)
    }

    /// The items that a fine replaces in a month when the whole contract consumed nothing.
    pub(super) fn replaced(&self, loads: &[Load<'_>]) -> &'a [Name] {
        let idle = loads.iter().all(|load| load.volume.is_zero());
        self.deal.offer.no_consumption.as_ref().filter(|_| idle).map_or(&[], |fine| &fine.replaces)
    }

    pub(crate) fn rate(&self, reader: &mut Reader<'_>, notebook: &mut Notebook) -> Result<Bill, Stop> {
        let mut gaps = Gaps::default();
        let loads = self.loads(reader, &mut gaps)?;
        let replaced = self.replaced(&loads);
        let mut lines = Vec::new();
        let mut groups: Vec<GroupUse> = Vec::new();
        for stretches in loads.chunk_by(|one, next| one.site.eic == next.site.eic) {
            let mut items: Vec<(Name, Energy, Exact)> = Vec::new();
            for load in stretches {
                for (item, cost) in self.costs(load, replaced, reader, notebook, &mut gaps)? {
                    match items.iter_mut().find(|(known, ..)| *known == item) {
                        Some((_, kwh, sum)) => (*kwh, *sum) = (*kwh + load.volume, *sum + cost),
                        None => items.push((item, load.volume, cost)),
                    }
                }
            }
            let Some(&Site { eic, group, .. }) = stretches.first().map(|load| load.site) else { continue };
            let (kwh, mut net) = (stretches.iter().map(|load| load.volume).sum(), Money::ZERO);
            for (item, kwh, cost) in items {
                let amount = cost.to_money()?;
                net += amount;
                lines.push(Line { site: Some(eic), item, kwh: Some(kwh), amount });
            }
            match groups.iter_mut().find(|known| known.group == group) {
                Some(known) => (known.kwh, known.net) = (known.kwh + kwh, known.net + net),
                None => groups.push(GroupUse { group, kwh, net, mean_price: None }),
            }
        }
        let days = self.days();
        let vat_rate = gaps.keep(reader.on(&names::VAT, days.until))?.map(Percent::new).unwrap_or_default();
        gaps.none()?;

        groups.sort_by_key(|used| used.group);
        groups.iter_mut().for_each(|used| used.mean_price = mean_price(used.net, used.kwh));
        let net: Money = groups.iter().map(|used| used.net).sum();
        let usage = Usage {
            days,
            kwh: groups.iter().map(|used| used.kwh).sum(),
            planned_kwh: loads.iter().map(Load::planned).sum(),
            paid_late: self.paid_late,
            groups,
        };
        Ok(Bill { lines, net, vat_rate, vat: (Exact::from(net) * vat_rate).to_money()?, usage })
    }

    /// One stretch's exact cost, by item.
    fn costs(
        &self,
        load: &Load<'_>,
        replaced: &[Name],
        reader: &mut Reader<'_>,
        notebook: &mut Notebook,
        gaps: &mut Gaps,
    ) -> Result<Vec<(Name, Exact)>, Stop> {
        let mut costs: Vec<(Name, Exact)> = Vec::new();
        for (item, component) in self.deal.offer.components(load.site).filter(|(item, _)| !replaced.contains(item)) {
            let cost = Pricing { reader, notebook, deal: self.deal, load, item, component }.cost(&costs);
            let cost = gaps.keep(cost)?.unwrap_or(Exact::ZERO);
            match costs.iter_mut().find(|(known, _)| known == item) {
                Some((_, sum)) => *sum = *sum + cost,
                None => costs.push((item.clone(), cost)),
            }
        }
        if let Some(rule) = self.deal.offer.late_margin.as_ref().filter(|_| self.paid_late) {
            let ((kwh, volume), price) = (load.exact(), rule.price);
            let cost = kwh * price;
            notebook.note(Some(load.site.eic), &items::LATE_MARGIN, &rule.clause, || {
                say!(
                    "the month was paid late: {volume} × {price} = {cost} UAH",
                    "оплату за місяць прострочено: {volume:#} × {price:#} = {cost:#} грн",
                    volume = volume()
                )
            });
            costs.push((items::LATE_MARGIN, cost));
        }
        Ok(costs)
    }
}
