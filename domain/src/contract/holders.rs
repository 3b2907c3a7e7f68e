//! Who has a site on a day. Every command, import and invoice goes by this one answer.

use std::cmp::Reverse;

use super::standing::Standing;
use super::state::Contract;
use crate::ids::{ContractId, Eic};
use crate::inputs::{Facts, HourlyEnergy};
use crate::stop::Stop;
use crate::stories::sites::state::Holding;
use crate::time::{Day, Month};

impl Holding {
    /// The contracts that have the site, in order of day. No day is in two of them.
    ///
    /// It goes by all that the contracts have recorded, and by the calendar through `day` at least.
    pub fn all(facts: &dyn Facts, site: Eic, day: Day) -> Result<Vec<Holding>, Stop> {
        share_out(facts.contracts_at(site)?, facts, site, day)
    }
}

fn share_out(contracts: Vec<Contract>, facts: &dyn Facts, site: Eic, day: Day) -> Result<Vec<Holding>, Stop> {
    let day = contracts.iter().map(|contract| contract.latest_day).fold(day, Day::max);
    let standings: Vec<Standing<'_>> =
        contracts.into_iter().map(|contract| Standing::new(contract, facts, day)).collect::<Result<_, _>>()?;
    let mut claims = Vec::new();
    for standing in &standings {
        let listings = standing.contract.sites.iter().filter(|listed| listed.site.eic == site);
        claims.extend(listings.filter_map(|listed| Some((&standing.contract, listed, standing.claim_on(listed)?))));
    }
    // Where neither has yielded, the later one was let in while the days were free, and the earlier has grown since.
    claims.sort_by_key(|(contract, _, days)| (Reverse((days.from, contract.accepted)), &contract.id));

    let kept = claims
        .iter()
        .flat_map(|(contract, listed, days)| listed.kept_of(*days).into_iter().map(move |days| (contract, days)));
    // A day that was yielded comes back once its keeper has let it go.
    let claimed = claims.iter().map(|(contract, _, days)| (contract, *days));
    let mut holdings: Vec<Holding> = Vec::new();
    for (contract, days) in kept.chain(claimed) {
        let free = days.without(holdings.iter().map(|held| held.days));
        holdings.extend(free.into_iter().map(|days| Holding { contract: contract.id.clone(), days }));
    }
    holdings.sort_by_key(|held| held.days.from);
    holdings.dedup_by(|next, held| {
        let goes_on = held.contract == next.contract && held.days.until + 1 == next.days.from;
        if goes_on {
            held.days.until = next.days.until;
        }
        goes_on
    });
    Ok(holdings)
}

impl HourlyEnergy {
    /// A site's plan without the days that have passed to another contract since it was given; none if all have.
    ///
    /// `givers` are the contracts that listed the site then, as they stood.
    #[doc(hidden)]
    pub fn kept_by(
        self,
        givers: Vec<Contract>,
        facts: &dyn Facts,
        site: Eic,
        month: Month,
    ) -> Result<Option<HourlyEnergy>, Stop> {
        let listed: Vec<ContractId> = givers.iter().map(|contract| contract.id.clone()).collect();
        let (then, now) = (share_out(givers, facts, site, Day::FIRST)?, Holding::all(facts, site, Day::FIRST)?);
        // Days that nobody had are the plan of those who had the month's other days, if any did.
        let in_month = then.iter().filter(|held| held.days.overlap(month.days()).is_some());
        let holders: Vec<ContractId> = in_month.map(|held| held.contract.clone()).collect();
        let listed = if holders.is_empty() { listed } else { holders };
        // It is billed after its month, by when an application that was not paid for has lapsed, recorded or not.
        let when_billed = Holding::all(facts, site, month.last_day() + 1)?;
        let holder = |holdings: &[Holding], day: Day| {
            holdings.iter().find(|held| held.days.contains(day)).map(|held| held.contract.clone())
        };
        // None for a day that nobody has.
        let has_passed = |day: Day| {
            let (giver, present) = (holder(&then, day), holder(&when_billed, day).or_else(|| holder(&now, day))?);
            Some(giver.map_or(!listed.contains(&present), |giver| giver != present))
        };
        if !month.days().iter().any(|day| has_passed(day) == Some(true)) {
            return Ok(Some(self));
        }
        let kept = |(wh, (day, _)): (&i32, (Day, usize))| if has_passed(day) == Some(false) { *wh } else { -1 };
        let plan = HourlyEnergy::from_wh(self.wh().iter().zip(month.each_hour()).map(kept).collect());
        Ok(Some(plan).filter(|plan| plan.missing(0..month.hours()).len() < month.hours()))
    }
}
