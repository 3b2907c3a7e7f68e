//! What the same load would have cost under each offer.

mod trial;

use std::collections::BTreeMap;

use indexmap::IndexMap;
use rust_decimal::Decimal;
use serde::Serialize;

use self::trial::{Trial, distribution_alone};
use crate::offer::{Offer, Rate};
use crate::units::Exact;
use crate::{
    Account, Contract, Day, Energy, Facts, MemoryFacts, Money, Month, Name, Price, Purpose, Site, Standing, Stop, Text,
};

/// The load to compare offers on.
pub struct Subject<'a> {
    /// A real contract as it stands, or a made-up one that holds just the sites and the consumer.
    pub contract: &'a Contract,
    /// Set for a real contract: its own months are priced as its invoices are.
    pub standing: Option<&'a Standing<'a>>,
    pub from: Month,
    pub until: Month,
    /// For the offers' blanks. They go over the contract's own.
    pub terms: &'a BTreeMap<Name, Price>,
    pub today: Day,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Comparison {
    pub from: Month,
    pub until: Month,
    /// Cheapest first; those that cannot be priced come last.
    pub offers: Vec<OfferCost>,
    /// For a running contract: the next day from which another offer can hold, and the last day for that notice.
    pub switch_from: Option<Day>,
    pub last_notice_day: Option<Day>,
    /// Why distribution is in no total, if it is not.
    pub distribution_left_out: Option<Text>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct OfferCost {
    pub offer: Name,
    pub title: String,
    /// The contract's offer today.
    pub own: bool,
    /// Why this consumer cannot join it now.
    pub not_open: Option<Text>,
    /// What it would take to price it.
    pub missing: Option<Text>,
    pub cost: Option<Cost>,
}

/// Fines and late charges are not in it.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Cost {
    pub kwh: Energy,
    /// Without VAT. Distribution is there whoever collects it.
    pub items: IndexMap<Name, Money>,
    pub(crate) net: Money,
    pub vat: Money,
    pub total: Money,
    /// The part of the total that the supplier invoices; the rest goes to the grid operator.
    pub invoiced: Money,
    /// UAH/kWh without VAT.
    pub mean_price: Option<Decimal>,
    /// With VAT. None if a price for them is missing.
    pub advances: Option<Money>,
    /// The mean amount that is paid ahead of the final invoices' due dates, over the period's days.
    pub tied_up: Option<Money>,
    /// With VAT.
    pub(crate) months: BTreeMap<Month, Money>,
}

const DISTRIBUTION: Name = Name::fixed("distribution");

impl Subject<'_> {
    /// `facts` must hold the readings, plans and hourly series of the period and of the months before it.
    pub fn compare(&self, facts: &mut MemoryFacts) -> Result<Comparison, Stop> {
        let mut offers: Vec<Offer> = (facts.catalog().offers.keys())
            .filter_map(|id| Some((*facts.catalog().offer_on(id, self.today).ok()?.offer).clone()))
            .collect();
        let mut comparison = Comparison {
            from: self.from,
            until: self.until,
            offers: Vec::new(),
            switch_from: None,
            last_notice_day: None,
            distribution_left_out: None,
        };
        if let Some(standing) = self.standing.filter(|standing| standing.is_running()) {
            let rule = &standing.offer()?.switch;
            let from = rule.takes_effect(standing.calendar(), self.today);
            comparison.switch_from =
                Some(from).filter(|from| standing.timeline.end.is_none_or(|end| *from <= end.last_day + 1));
            comparison.last_notice_day =
                comparison.switch_from.map(|from| standing.calendar().last_notice_day(rule.notice, from));
        }
        let grid =
            offers.first().map(|any| Trial::run(self, &distribution_alone(any, DISTRIBUTION), &BTreeMap::new(), facts));
        let grid = match grid.transpose() {
            Err(Stop::Blocked(gap)) => {
                comparison.distribution_left_out = Some(gap);
                None
            }
            other => other?,
        };
        for offer in &mut offers {
            // A tariff that is not known is left out for all, so that the totals stay alike.
            offer.price.retain(|_, component| grid.is_some() || component.rate != Rate::Distribution);
            comparison.offers.push(self.price(
                offer,
                comparison.switch_from.unwrap_or(self.today),
                grid.as_ref(),
                facts,
            )?);
        }
        comparison.offers.sort_by_key(|one| (one.cost.is_none(), one.cost.as_ref().map(|cost| cost.total)));
        Ok(comparison)
    }

    fn price(
        &self,
        offer: &Offer,
        joins: Day,
        grid: Option<&Trial>,
        facts: &mut MemoryFacts,
    ) -> Result<OfferCost, Stop> {
        let own = self.standing.map(Standing::offer).transpose()?.is_some_and(|own| own.id == offer.id);
        let mut terms: BTreeMap<Name, Price> =
            self.contract.engagements.iter().flat_map(|one| one.terms.clone()).collect();
        terms.extend(self.terms.clone());
        let sites: Vec<&Site> = self.contract.sites.iter().map(|listed| &listed.site).collect();
        let not_open = match offer.admits(facts, joins, (&self.contract.consumer, &sites), &terms) {
            Err(Stop::Refused { code, message }) if code != "missing-term" => Some(message),
            _ => self.debts_bar(offer),
        };
        let mut priced = OfferCost {
            offer: offer.id.clone(),
            title: offer.title.clone(),
            own,
            not_open: not_open.filter(|_| !own),
            missing: None,
            cost: None,
        };
        if let Some(group) = offer.joining.group.filter(|group| sites.iter().any(|site| site.group != *group)) {
            priced.missing =
                Some(say!("it has a price for group {group} only", "вона має ціну лише для групи {group:#}"));
            return Ok(priced);
        }
        match Trial::run(self, offer, &terms, facts) {
            Ok(trial) => priced.cost = Some(self.cost(&trial, grid)?),
            Err(Stop::Blocked(gap)) => priced.missing = Some(gap),
            Err(other) => return Err(other),
        }
        Ok(priced)
    }

    fn debts_bar(&self, offer: &Offer) -> Option<Text> {
        let overdue = |standing: &Standing<'_>| {
            Account::BOTH.iter().any(|account| standing.book(*account).balance(self.today).overdue.is_positive())
        };
        (offer.joining.no_debts && (self.contract.consumer.has_debts || self.standing.is_some_and(overdue))).then(
            || {
                say!(
                    "It is for consumers with no debts ({clause}).",
                    "Вона — для споживачів без заборгованості ({clause:#}).",
                    clause = offer.joining.clause
                )
            },
        )
    }

    fn cost(&self, trial: &Trial, grid: Option<&Trial>) -> Result<Cost, Stop> {
        let mut cost = Cost::default();
        for (month, bill) in &trial.bills {
            // Distribution counts alike for all: an offer's own line stands, and the grid operator's bill fills in.
            let collected = bill.lines.iter().any(|line| line.item == DISTRIBUTION);
            let apart = grid.filter(|_| !collected).and_then(|grid| grid.bills.get(month));
            for part in [bill].into_iter().chain(apart) {
                part.lines.iter().for_each(|line| *cost.items.entry(line.item.clone()).or_default() += line.amount);
                (cost.net, cost.vat) = (cost.net + part.net, cost.vat + part.vat);
                *cost.months.entry(*month).or_default() += part.net + part.vat;
            }
            cost.kwh += bill.usage.kwh;
            cost.invoiced += bill.net + bill.vat;
        }
        cost.total = cost.net + cost.vat;
        cost.mean_price = (Exact::from(cost.net) / cost.kwh.kwh()).round(5).ok();
        if let Some(instalments) = &trial.instalments {
            let days: i32 = trial.bills.values().map(|bill| bill.usage.days.count()).sum();
            let hryvnia_days: Exact =
                instalments.iter().map(|(amount, days_ahead)| Exact::from(*amount) * *days_ahead).sum();
            cost.advances = Some(instalments.iter().map(|(amount, _)| *amount).sum());
            cost.tied_up = Some((hryvnia_days / days.max(1)).to_money()?);
        }
        Ok(cost)
    }

    /// Whether the real contract has been billed for the month under this offer.
    fn billed_under(&self, offer: &Offer, month: Month) -> Option<&Standing<'_>> {
        let billed = |standing: &&Standing<'_>| {
            standing.contract.invoice_for(month, &Purpose::Final).is_some_and(|last| last.offer.0 == offer.id)
        };
        self.standing.filter(billed)
    }
}
