//! What the same load would have cost under each offer.

mod answer;
mod needs;
mod subject;
mod trial;

use std::collections::BTreeMap;

use self::answer::BilledRun;
pub use self::answer::{Comparison, Cost, OfferCost};
pub use self::subject::{Candidate, Subject};
use self::trial::{Trial, distribution_alone};
use crate::ids::Name;
use crate::inputs::{Facts, MemoryFacts};
use crate::invoice::{Invoice, Line, Purpose};
use crate::offer::Offer;
use crate::parties::Site;
use crate::rating::mean_price;
use crate::stop::Stop;
use crate::text::Text;
use crate::time::Day;
use crate::units::{Exact, Money, Price};

const DISTRIBUTION: Name = Name::fixed("distribution");

impl Subject<'_> {
    /// `facts` must hold the readings, plans and hourly series of the period and of the months before it.
    pub fn compare(&self, mut candidates: Vec<Candidate>, facts: &mut MemoryFacts) -> Result<Comparison, Stop> {
        let mut comparison = Comparison {
            from: self.from,
            until: self.until,
            offers: Vec::new(),
            billed: self.billed(),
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
        let grid = candidates.first().map(|any| {
            let alone = Candidate { offer: distribution_alone(&any.offer, DISTRIBUTION), version: None };
            Trial::run(self, &alone, &BTreeMap::new(), facts)
        });
        let grid = match grid.transpose() {
            Err(Stop::Blocked(gap)) => {
                comparison.distribution_left_out = Some(gap);
                None
            }
            other => other?,
        };
        let joins = comparison.switch_from.unwrap_or(self.today);
        for candidate in &mut candidates {
            // A tariff that is not known is left out for all, so that the totals stay alike.
            candidate
                .offer
                .price
                .retain(|key, part| grid.is_some() || !part.is_distribution(part.item.as_ref().unwrap_or(key)));
            comparison.offers.push(self.price(candidate, joins, grid.as_ref(), facts)?);
        }
        comparison.offers.sort_by_key(|one| (one.cost.is_none(), one.cost.as_ref().map(|cost| cost.total)));
        Ok(comparison)
    }

    fn price(
        &self,
        candidate: &Candidate,
        joins: Day,
        grid: Option<&Trial>,
        facts: &mut MemoryFacts,
    ) -> Result<OfferCost, Stop> {
        let (offer, holder) = (&candidate.offer, self.holder(candidate)?);
        let mut terms: BTreeMap<Name, Price> =
            self.contract.engagements.iter().flat_map(|one| one.terms.clone()).collect();
        terms.extend(self.terms.clone());
        let sites: Vec<&Site> = self.contract.sites.iter().map(|listed| &listed.site).collect();
        // The contract's past months keep their versions, which may have billed other items.
        let versions = holder.and_then(|standing| standing.facts.catalog().offers.get(&offer.id));
        let billing = versions.into_iter().flatten().map(|published| &*published.offer).chain([offer]);
        let titles =
            billing.flat_map(|one| one.billed_items().into_iter().map(|item| (item.clone(), one.item_title(&item))));
        let mut priced = OfferCost {
            offer: offer.id.clone(),
            offer_version: candidate.version,
            title: offer.title.clone(),
            own: holder.is_some(),
            signed: offer.indexes().next().map(|_| self.signed(candidate)).transpose()?,
            not_open: None,
            missing: None,
            cost: None,
            item_titles: titles.collect(),
        };
        if let Err(wrong_group) = sites.iter().try_for_each(|site| offer.require_group(site)) {
            let Stop::Refused { message, .. } = wrong_group else { return Err(wrong_group) };
            return Ok(OfferCost { not_open: Some(message), ..priced });
        }
        priced.not_open = if priced.own { None } else { self.bar(offer, joins, &sites, &terms, facts)? };
        let lacking = offer.stand_in_for_terms(&sites, &mut terms);
        match (Trial::run(self, candidate, &terms, facts), lacking) {
            // Months that were really billed need no term of a later version.
            (Ok(trial), Some(lacking))
                if trial.bills.keys().any(|month| self.billed_under(candidate, *month).is_none()) =>
            {
                priced.missing = Some(lacking)
            }
            (Ok(trial), _) => priced.cost = Some(self.cost(&trial, grid)?),
            (Err(Stop::Blocked(gap)), lacking) => priced.missing = Some(Text::join(lacking.iter().chain([&gap]), "; ")),
            (Err(other), _) => return Err(other),
        }
        Ok(priced)
    }

    /// Why the consumer could not join the offer on that day.
    fn bar(
        &self,
        offer: &Offer,
        joins: Day,
        sites: &[&Site],
        terms: &BTreeMap<Name, Price>,
        facts: &dyn Facts,
    ) -> Result<Option<Text>, Stop> {
        let (id, rule, clause) = (&offer.id, &offer.joining, &offer.joining.clause);
        let (consumer, facts) = (&self.contract.consumer, self.standing.map_or(facts, |standing| standing.facts));
        Ok(match (offer.admits(joins, (consumer, sites), terms), rule.from, rule.until) {
            (Err(Stop::Refused { code: "offer-not-open", .. }), Some(from), _) => {
                Some(say!("The offer {id} opens on {from}.", "Пропозиція {id} відкриється {from:#}."))
            }
            (Err(Stop::Refused { code: "offer-closed", .. }), _, Some(until)) => Some(match until < self.today {
                true => say!("The offer {id} closed on {until}.", "Пропозиція {id} діяла по {until:#}."),
                false => say!(
                    "The offer {id} closes on {until}, before a switch can hold.",
                    "Пропозиція {id} діє по {until:#}, а перейти на неї до цього дня вже не можна."
                ),
            }),
            (Err(Stop::Refused { code, message }), ..) if code != "missing-term" => Some(message),
            // The refusal's own words name the consumer's other contracts, which this reader may not see.
            _ if offer.bars_for_debts(facts, self.today, consumer)? => Some(say!(
                "The offer {id} is for consumers with no debts ({clause}).",
                "Пропозиція {id} — для споживачів без заборгованості ({clause:#})."
            )),
            _ => None,
        })
    }

    fn cost(&self, trial: &Trial, grid: Option<&Trial>) -> Result<Cost, Stop> {
        let mut cost = Cost::default();
        for (month, bill) in &trial.bills {
            // Distribution counts alike for all: an offer's own line stands, and the grid operator's bill fills in.
            let is_collected = |line: &Line| line.site.is_some_and(|site| trial.collected.contains(&(*month, site)));
            let tariffs = grid.and_then(|grid| grid.bills.get(month)).into_iter().flat_map(|grid| &grid.lines);
            let apart: Vec<&Line> = tariffs.filter(|line| !is_collected(line)).collect();
            let apart_net: Money = apart.iter().map(|line| line.amount).sum();
            let (net, vat) = (bill.net + apart_net, bill.vat + (Exact::from(apart_net) * bill.vat_rate).to_money()?);
            bill.lines
                .iter()
                .chain(apart)
                .for_each(|line| *cost.items.entry(line.item.clone()).or_default() += line.amount);
            (cost.net, cost.vat) = (cost.net + net, cost.vat + vat);
            cost.months.insert(*month, net + vat);
            cost.kwh += bill.usage.kwh;
            cost.invoiced += bill.net + bill.vat;
        }
        cost.total = cost.net + cost.vat;
        cost.mean_price = mean_price(cost.net, cost.kwh);
        match &trial.instalments {
            Ok(instalments) => {
                let days: i32 = trial.bills.values().map(|bill| bill.usage.days.count()).sum();
                let hryvnia_days: Exact =
                    instalments.iter().map(|(amount, days_ahead)| Exact::from(*amount) * *days_ahead).sum();
                cost.advances = Some(instalments.iter().map(|(amount, _)| *amount).sum());
                cost.tied_up = Some((hryvnia_days / days.max(1)).to_money()?);
            }
            Err(gap) => cost.advances_missing = Some(gap.clone()),
        }
        Ok(cost)
    }

    fn billed(&self) -> Vec<BilledRun> {
        let mut runs: Vec<BilledRun> = Vec::new();
        for month in self.from.through(self.until) {
            let Some(last) = self.contract.invoice_for(month, &Purpose::Final) else { continue };
            let total = self.contract.invoices_of(month).filter(|one| one.usage.is_some()).map(Invoice::total).sum();
            match runs.last_mut().filter(|run| run.offer == last.offer.0 && run.until + 1 == month) {
                Some(run) => (run.until, run.total) = (month, run.total + total),
                None => runs.push(BilledRun { offer: last.offer.0.clone(), from: month, until: month, total }),
            }
        }
        runs
    }
}
