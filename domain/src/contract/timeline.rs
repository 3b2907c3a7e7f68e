//! When supply starts, renews and ends, as far as is known on a day.

use super::state::Contract;
use crate::inputs::Catalog;
use crate::offer::{Offer, StartRule};
use crate::rating::Deal;
use crate::stop::Stop;
use crate::stories::change_terms::state::Engagement;
use crate::stories::end::state::{End, Ending};
use crate::time::{Day, Days, Month};

/// Terms are worked out this far ahead, which covers next month's advance.
const LOOK_AHEAD_DAYS: i32 = 62;

/// Each term, and whether it is a prolongation.
type TermsOfSupply = Vec<(Days, bool)>;

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Timeline {
    /// None while supply waits for a payment or a restoration.
    pub supply_from: Option<Day>,
    /// When it starts if nothing holds it up; for a contract that moved in, the first day that is billed here.
    pub earliest_start: Day,
    /// Set once nothing but a new notice can move it.
    pub end: Option<End>,
    pub(crate) rejected: Option<Day>,
    pub(crate) lapsed: Option<Day>,
    pub(crate) terms: TermsOfSupply,
    /// The end that its terms come to, whatever else may end it sooner.
    pub(crate) last_term: Option<End>,
    siteless: Option<Siteless>,
    /// Earlier days were billed elsewhere.
    billed_from: Day,
    pub(super) known_on: Day,
}

/// The days on which other contracts have all of a contract's sites.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Siteless {
    days: Vec<Days>,
    known: Day,
    /// A correction settles these months, and their advances stand.
    invoiced: Vec<Month>,
}

impl Siteless {
    fn of(contract: &Contract) -> Option<Siteless> {
        let known =
            contract.sites.iter().filter(|listed| !listed.yielded.is_empty()).filter_map(|one| one.yielded_on).max()?;
        let days = Days::ALL.without(contract.sites.iter().flat_map(|listed| listed.kept_of(listed.listed_days())));
        let invoiced = contract.months.keys().copied().filter(|month| contract.basis(*month).is_some()).collect();
        Some(Siteless { days, known, invoiced })
    }

    /// `days` lie in one month.
    fn covers(&self, days: Days) -> bool {
        !self.invoiced.contains(&days.from.month()) && days.without(self.days.iter().copied()).is_empty()
    }
}

/// The offers of a contract, by the notices given through a day.
#[derive(Clone, Copy)]
pub(crate) struct HeldOffers<'a> {
    pub(crate) contract: &'a Contract,
    pub(crate) catalog: &'a Catalog,
    pub(crate) known_on: Day,
    /// Engagements from a later day are left out.
    pub(crate) counted_through: Day,
}

impl<'a> HeldOffers<'a> {
    fn engagements(self) -> impl DoubleEndedIterator<Item = &'a Engagement> {
        let counts = move |one: &&Engagement| one.noticed <= self.known_on && one.from <= self.counted_through;
        let (first, later) = self.contract.engagements.split_at(self.contract.engagements.len().min(1));
        first.iter().chain(later.iter().filter(counts))
    }

    pub(crate) fn on(self, day: Day) -> Result<Deal<'a>, Stop> {
        let Some(engagement) = self.engagements().rfind(|engagement| engagement.from <= day.max(Day::FIRST)) else {
            refuse!("unknown-contract", "there is no such contract on {day}", "на {day:#} такого договору немає");
        };
        let version = (self.contract.new_versions.iter())
            .filter(|new| new.offer == engagement.offer && new.from <= day && new.published <= self.known_on)
            .fold(engagement.version, |version, new| version.max(new.version));
        let offer = self.catalog.offer_version(&engagement.offer, version)?;
        Ok(Deal { offer, version, terms: &engagement.terms, signed: engagement.signed })
    }

    /// The offer as it was signed.
    pub(crate) fn first(self) -> Result<&'a Offer, Stop> {
        Ok(self.on(Day::FIRST)?.offer)
    }
}

impl Timeline {
    /// As if any first advance were paid in time: [`Timeline::wait_for_payment`] puts that right.
    pub(crate) fn of(offers: HeldOffers<'_>) -> Result<Timeline, Stop> {
        let (contract, day, signed) = (offers.contract, offers.known_on, offers.first()?);
        let by_offer = match signed.start.rule {
            StartRule::DayAfterApplication => contract.start.max(contract.accepted + 1),
            StartRule::OnStart | StartRule::AfterFirstAdvance => contract.start,
        };
        let supply_from =
            contract.sites.iter().filter_map(|site| site.ready_from(signed)).min().map(|ready| ready.max(by_offer));
        let running_since = contract.circumstances.running_since;
        let (supply_from, earliest_start, billed_from) = match running_since {
            Some(since) => (Some(since), contract.start, contract.start),
            None => (supply_from, supply_from.unwrap_or(by_offer), Day::FIRST),
        };

        let distribution = contract.distribution_until.map(|last_day| End {
            last_day,
            why: Ending::DistributionContractEnded,
            known: contract.accepted,
        });
        let termination = (contract.termination.filter(|notice| notice.noticed <= day)).map(|notice| End {
            last_day: notice.from - 1,
            why: Ending::Terminated,
            known: notice.noticed,
        });
        let (terms, last_term) = walk_terms(offers, running_since.unwrap_or(earliest_start))?;
        let end = [last_term, distribution, termination].into_iter().flatten().min_by_key(|end| end.last_day);
        let rejected = contract.rejected.filter(|rejected| *rejected <= day);
        let siteless = Siteless::of(contract);
        Ok(Timeline {
            supply_from,
            earliest_start,
            end,
            rejected,
            lapsed: None,
            terms,
            last_term,
            siteless,
            billed_from,
            known_on: day,
        })
    }

    /// Supply starts the day after the first advance is paid, or the application lapses with the start's month.
    pub(crate) fn wait_for_payment(&mut self, paid: Option<Day>, already_started: Option<Day>, day: Day) {
        let lapse = (self.earliest_start.month() + 1).first_day();
        let by_payment = paid.map(|paid| self.earliest_start.max(paid + 1)).filter(|from| *from < lapse);
        // Electricity that has flowed is billed, even if the payment is reversed later.
        self.supply_from = [by_payment, already_started].into_iter().flatten().min();
        let ended_first = self.end.is_some_and(|end| end.last_day + 1 < lapse);
        self.lapsed = Some(lapse).filter(|lapse| self.supply_from.is_none() && *lapse <= day && !ended_first);
    }

    /// The day on which the application was rejected or lapsed.
    pub(crate) fn voided(&self) -> Option<Day> {
        self.rejected.or(self.lapsed)
    }

    /// The days of supply that are billed here, if it starts on `from`. Without a fixed end they run on for ever.
    pub(crate) fn days_from(&self, from: Day) -> Option<Days> {
        let until = self.end.map_or(Day::LAST, |end| end.last_day);
        Some(Days { from: from.max(self.billed_from), until })
            .filter(|days| days.count() > 0 && self.voided().is_none())
    }

    pub(crate) fn supply(&self) -> Option<Days> {
        self.days_from(self.supply_from?)
    }

    /// The days on which the contract holds its sites, started or not.
    pub fn reserved(&self) -> Option<Days> {
        self.days_from(self.supply_from.unwrap_or(self.earliest_start))
    }

    /// The day from which the month is known to have no supply.
    pub(crate) fn no_supply_from(&self, month: Month) -> Option<Day> {
        if month < self.earliest_start.month() {
            return Some(Day::FIRST);
        }
        let ends_before =
            |end: &End| end.last_day < month.first_day().max(self.supply_from.unwrap_or(self.earliest_start));
        // Supply that is still waiting when the month or the contract is over never came.
        let over = || month.last_day().min(self.end.map_or(Day::LAST, |end| end.last_day)) + 1;
        let never_came = self.supply_from.is_none().then(over).filter(|over| *over <= self.known_on);
        let is_siteless = |siteless: &&Siteless| {
            self.reserved().and_then(|days| days.overlap(month.days())).is_some_and(|days| siteless.covers(days))
        };
        let siteless = self.siteless.as_ref().filter(is_siteless).map(|siteless| siteless.known);
        [self.voided(), self.end.filter(ends_before).map(|end| end.known), never_came, siteless]
            .into_iter()
            .flatten()
            .min()
    }

    /// The last day of the term that holds `day`, or of the first one.
    pub fn term_end(&self, day: Day) -> Day {
        let term = self.terms.iter().rfind(|(days, _)| days.from <= day).or(self.terms.first());
        term.map_or(self.earliest_start, |(days, _)| days.until)
    }
}

/// The terms from the start of supply on, and the end if one of them is the last.
fn walk_terms(offers: HeldOffers<'_>, from: Day) -> Result<(TermsOfSupply, Option<End>), Stop> {
    let contract = offers.contract;
    let declined = contract.declined.filter(|declined| *declined <= offers.known_on);
    let refused = declined.zip(contract.refused_after).map(|(known, last_day)| End {
        last_day,
        why: Ending::NotProlonged,
        known,
    });
    // A term that is cut short after a notice still runs to the end that the notice fixed.
    let terminated = contract.termination.filter(|notice| {
        notice.noticed <= offers.known_on && contract.recorded.ended.is_none_or(|ended| ended + 1 >= notice.from)
    });
    let lasts_until = refused.map(|end| end.last_day).or(terminated.map(|notice| notice.from));
    let horizon = offers.known_on.max(from) + LOOK_AHEAD_DAYS;
    let first_term =
        |from: Day| Ok::<_, Stop>((Days { from, until: offers.on(from)?.offer.term.first_end(from) }, false));
    let mut switches = offers.engagements().filter(|one| one.switch && one.from > from).map(|one| one.from).peekable();

    let mut terms = Vec::new();
    let own_term = contract.circumstances.term_until;
    let mut term = own_term.map_or_else(|| first_term(from), |until| Ok((Days { from, until }, false)))?;
    // Until a switch, a term of the contract's own sets the offer's last day aside.
    let own_until = own_term.map(|_| switches.peek().map_or(Day::LAST, |switch| *switch - 1));
    loop {
        if let Some(switch) = switches.next_if(|switch| *switch <= term.0.until) {
            terms.push(std::mem::replace(&mut term, first_term(switch)?));
            continue;
        }
        let (last_day, rule) = (term.0.until, &offers.on(term.0.until)?.offer.term);
        if let Some(later) = rule.ends.filter(|ends| *ends > last_day && Some(term.0.from) > own_until) {
            // A new version of the offer lengthens the term.
            term.0.until = later;
            continue;
        }
        if let Some(end) = refused.filter(|end| end.last_day <= last_day) {
            term.0.until = end.last_day;
            terms.push(term);
            return Ok((terms, Some(end)));
        }
        let next_end = rule.next_end(last_day);
        let runs_out = next_end.is_none() && switches.peek() != Some(&(last_day + 1));
        if let Some(later) = lasts_until.filter(|until| runs_out && *until > last_day) {
            term.0.until = later;
            continue;
        }
        terms.push(term);
        let is_in_time = |day: &Day| next_end.is_some() && *day <= rule.last_day_to_decline(last_day);
        if let Some(known) = declined.filter(|day| refused.is_none() && is_in_time(day)) {
            return Ok((terms, Some(End { last_day, why: Ending::NotProlonged, known })));
        }
        term = match (switches.next_if_eq(&(last_day + 1)), next_end) {
            (Some(switch), _) => first_term(switch)?,
            (None, None) => return Ok((terms, Some(End { last_day, why: Ending::Expired, known: contract.accepted }))),
            (None, Some(_)) if last_day >= horizon && declined.is_none() && switches.peek().is_none() => {
                return Ok((terms, None));
            }
            (None, Some(until)) => (Days { from: last_day + 1, until }, true),
        };
    }
}
